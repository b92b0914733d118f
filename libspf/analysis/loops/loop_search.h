/* Follows every packet from every router, by each router's own table, to any loop or drop. */
#ifndef LIBSPF_ANALYSIS_LOOPS_LOOP_SEARCH_H
#define LIBSPF_ANALYSIS_LOOPS_LOOP_SEARCH_H

#include "libspf/analysis/loops/packet_class.h"
#include "libspf/model/evidence.h"

enum forwarding_fault_kind {
    FORWARDING_LOOP,     /* each router forwards to the next, and the last to the first */
    FORWARDING_NO_ROUTE, /* the first of two routers forwards to the second, which has no route */
    FORWARDING_DISCARD,  /* the same, and the second drops it by its own area range */
    FORWARDING_POSSIBLE_LOOP, /* a loop if some of the routers changed RFC1583Compatibility */
};

/* Valid during the call that reports it. */
struct forwarding_fault {
    enum forwarding_fault_kind kind;
    const struct packet_class *class;
    const uint32_t *routers;
    size_t router_count;
    struct doubt doubt; /* of the first of them whose decision is uncertain */
    /* If it loops only with RFC1583Compatibility mixed: what each router needs, if anything. */
    const enum choice *rfc1583;
};

struct loop_search {
    const struct topology *topology;
    const bool *absent; /* NULL, or for each of the model's routers: do not go by its table */
    unsigned jobs;
    size_t memory; /* for the routers' decisions, in bytes; 0 for the usual */
    /* On the caller's thread, in an order that neither `jobs` nor `memory` moves. */
    void (*report)(void *context, const struct forwarding_fault *forwarding_fault);
    void *context;
    const struct area *area; /* if not NULL, only the faults with a router of this area */
    bool no_shortcuts;       /* ask every router about every class; the reports are the same */
    bool only_networks;      /* no FORWARDING_DISCARD for what no area has as a network */
};

/*
 * A packet is followed no further at a router whose table depends on an area that the capture
 * lacks. One that a default route draws to a border router has arrived, whatever happens there.
 */
void search_for_loops(struct pool *pool, const struct loop_search *search);

#endif
