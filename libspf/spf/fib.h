/* A router's table, entry by entry, with those that draft-xu-ospf-multi-homing-ipv6 8 adds. */
#ifndef LIBSPF_SPF_FIB_H
#define LIBSPF_SPF_FIB_H

#include "libspf/spf/route.h"

struct fib_entry {
    const struct destination *destination; /* its route is the entry's */
    const struct ip_prefix *source;        /* the destination's own, unless derived */
    bool derived;
};

struct fib {
    struct fib_entry *at;
    size_t count, capacity;
};

/*
 * The destinations that the calculation's root has a listed route to, by prefix and source; and
 * also (d1, s2) for each pair (d1, s1), (d2, s2) of which neither is the longer in both:
 * then a packet always has one entry that is longest in both. It points into the topology.
 */
struct fib fib_of(struct pool *pool, struct calculation *calculation);

#endif
