/* The sources of a timeline's events, ranked by how many each caused. */
#ifndef LIBSPF_ANALYSIS_TIMELINE_CHURN_H
#define LIBSPF_ANALYSIS_TIMELINE_CHURN_H

#include "libspf/analysis/timeline/timeline.h"

/* A link by its two routers and subnet, a prefix or a LAN by one router and the prefix, or a
 * router. */
struct churn_source {
    struct churn_key {
        uint32_t routers[2];
        struct ip_prefix prefix;
        uint8_t router_count, version, instance, padding[3];
    } key;
    uint64_t events, kinds[EVENT_KINDS];
    int64_t first, last;
};

struct churn {
    struct map sources;
    VEC(const struct churn_source *) ranking; /* filled by churn_rank: most events first */
};

/* The pool owns all of it. */
struct churn churn_make(struct pool *pool);
/* First sight of a database is no churn. */
void churn_add(struct churn *churn, const struct event *event);
void churn_rank(struct churn *churn);

#endif
