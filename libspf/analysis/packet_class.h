/* Sorts the packets that a topology can carry into classes that every router treats alike. */
#ifndef LIBSPF_ANALYSIS_PACKET_CLASS_H
#define LIBSPF_ANALYSIS_PACKET_CLASS_H

#include "libspf/spf/topology.h"

struct destinations {
    const struct destination **at;
    size_t count, capacity;
};

struct packet_class {
    struct ip_address address, source; /* of one such packet; the source may be of no family */
    struct destinations matches;       /* what that packet matches, best first */
    struct destinations members;       /* the best matches of all its packets, in table order */
};

struct packet_classes {
    struct packet_class *at;
    size_t count, capacity;
};

/* Leaves out the packets that provably can neither loop nor be lost. The pool owns the result. */
struct packet_classes classes_at_risk(struct pool *pool, const struct topology *topology);

#endif
