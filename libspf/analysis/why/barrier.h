/* Where a shortest-path tree stops short of a router or LAN, and why. */
#ifndef LIBSPF_ANALYSIS_WHY_BARRIER_H
#define LIBSPF_ANALYSIS_WHY_BARRIER_H

#include "libspf/spf/calculation.h"

/* The likeliest cause first. */
enum barrier_kind {
    BARRIER_ONE_SIDED_TOPOLOGY, /* `router` leaves the link out of the topology, `other` does not */
    BARRIER_ONE_SIDED,          /* `router` does not advertise the link at all */
    BARRIER_NOT_ON_LAN,         /* the network-LSA does not list `router` */
    BARRIER_NO_IPV6,            /* `router` has the V6 bit clear */
    BARRIER_NO_TRANSIT,         /* `router` carries no transit traffic */
    BARRIER_NOT_IN_TOPOLOGY,    /* neither end has the link in the topology */
    BARRIER_NONE,               /* no link of any kind leads that way */
};

struct barrier {
    enum barrier_kind kind;
    uint32_t router, other; /* on a LAN, `other` is its DR */
    const struct lan *lan;  /* NULL for a link between two routers */
};

/*
 * For each vertex that the tree misses, a link that would join its side to the tree if it were
 * sound. The pool owns the array, which has an element for every vertex.
 */
const struct barrier *find_barriers(struct pool *pool, const struct calculation *calculation,
                                    const struct tree *tree);

#endif
