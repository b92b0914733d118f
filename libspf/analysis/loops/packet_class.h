/* Sorts the packets that a topology can carry into classes that every router treats alike. */
#ifndef LIBSPF_ANALYSIS_LOOPS_PACKET_CLASS_H
#define LIBSPF_ANALYSIS_LOOPS_PACKET_CLASS_H

#include "libspf/analysis/loops/transit.h"

struct destinations {
    const struct destination **at;
    size_t count, capacity;
};

struct packet_class {
    struct ip_address address, source; /* of one such packet; the source may be of no family */
    struct destinations matches;       /* what that packet matches, best first */
    struct destinations members;       /* the best matches of all its packets, in table order */
    bool safe_within_areas;            /* if it loops or is dropped, an ABR is on its path */
    bool safe;                         /* for the search: one of its stages has cleared it */
};

struct packet_classes {
    struct packet_class *at;
    size_t count, capacity;
};

/*
 * With one area, it leaves out those that are safe within it, unless it is to give `all`. A safe
 * class may still loop over links of no cost. The pool owns the result.
 */
struct packet_classes classes_at_risk(struct pool *pool, const struct topology *topology, bool all);

/*
 * Whether a border router keeps the class on OSPF's usual path: up to the backbone, along it, and
 * down. If all do, a class that is safe within areas is safe.
 */
bool class_keeps_to_hierarchy(struct calculation *calculation, enum transit_role role,
                              const struct packet_class *class);

#endif
