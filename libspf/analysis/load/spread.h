/* One topology's traffic, accumulated for each destination. */
#ifndef LIBSPF_ANALYSIS_LOAD_SPREAD_H
#define LIBSPF_ANALYSIS_LOAD_SPREAD_H

#include "libspf/analysis/load/load.h"

/* The demands with one target. */
struct demand_group {
    struct traffic_target to;
    const struct demand *demands; /* without these, a unit from each other member */
    size_t count;
};

struct offered_traffic {
    VEC(struct demand_group) groups;
    VEC(uint32_t) members; /* routers' ids */
};

/* The pool owns the results. */
struct offered_traffic offered_in(struct pool *pool, const struct load *load, unsigned id);
struct routed_traffic spread_traffic(struct pool *pool, const struct load *load,
                                     const struct topology *topology,
                                     const struct offered_traffic *offered);
struct routed_traffic traffic_new(struct pool *pool, const struct load *load);
void traffic_add(const struct load *load, struct routed_traffic *sum,
                 const struct routed_traffic *more);

#endif
