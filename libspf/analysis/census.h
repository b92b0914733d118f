/* What is in a topology, and whether it hangs together. */
#ifndef LIBSPF_ANALYSIS_CENSUS_H
#define LIBSPF_ANALYSIS_CENSUS_H

#include "libspf/spf/topology.h"

/* Routers that two-way links of the topology join. */
struct island {
    VEC(uint32_t) routers; /* sorted */
};

/*
 * A router is in a topology if it advertises a link or a destination there; all are in the default
 * one. A link is a two-way point-to-point or virtual link, or a LAN with a router on it.
 */
struct census {
    size_t routers, links, one_sided_links;
    size_t prefixes;            /* distinct, with each dst/src pair as one */
    size_t externals;           /* those of them that come only from outside OSPF */
    VEC(struct island) islands; /* the largest first */
};

/* Of the whole topology, in which a border router joins its areas. The pool owns the result. */
struct census census_of(struct pool *pool, const struct topology *topology);
/* One for each of the model's areas, in their order. An area's externals are its NSSA-LSAs. */
struct census *census_by_area(struct pool *pool, const struct topology *topology);

#endif
