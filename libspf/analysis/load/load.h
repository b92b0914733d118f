/* The traffic on each link, when every router forwards by its own table and splits ECMP evenly. */
#ifndef LIBSPF_ANALYSIS_LOAD_LOAD_H
#define LIBSPF_ANALYSIS_LOAD_LOAD_H

#include "libspf/analysis/costs/failures.h"
#include "libspf/engine/engine.h"
#include "libspf/model/evidence.h"

struct traffic_target {
    struct ip_prefix prefix; /* of no family if it is `router` */
    uint32_t router;
};

struct demand {
    uint32_t from;
    struct traffic_target to;
    double rate;
    uint8_t topology;
};

struct demands {
    struct demand *at;
    size_t count, capacity;
};

enum load_link_kind { LOAD_LINK, LOAD_TO_LAN, LOAD_FROM_LAN, LOAD_VIRTUAL };

/* One direction of a link, or of a router's interface on a LAN. */
struct load_link {
    struct load_link_key {
        uint32_t router, neighbor; /* no neighbor on a LAN */
        uint32_t interface, kind;  /* enum load_link_kind */
    } key;
    const struct area *area;
    const struct link *link; /* as `router` has it */
    struct ip_prefix prefix; /* or of no family */
    double capacity;         /* in bits per second; 0 if unknown */
    bool down;               /* the edits removed it */
    double worst;            /* the highest total with one failure or none */
    bool worst_has_failure;
    struct failure worst_failure;
};

enum traffic_end {
    TRAFFIC_DELIVERED,
    TRAFFIC_BEYOND_INPUT, /* it enters an area that the input lacks */
    TRAFFIC_DROPPED,
    TRAFFIC_LOOPS,       /* it counts on the links until it comes back to a router of the loop */
    TRAFFIC_ROUTER_DOWN, /* its first or last router is */
    TRAFFIC_ENDS
};

/* The traffic that ends in one way, and the first example of it. */
struct traffic_sum {
    double rate;
    uint32_t at_router;
    struct traffic_target to;
};

struct routed_traffic {
    double *links; /* by position among the load's links */
    double offered;
    struct traffic_sum ends[TRAFFIC_ENDS];
    struct doubt doubt;
};

struct topology_load {
    uint8_t id;
    struct routed_traffic before, after; /* the same if the network is not edited */
};

struct load_request {
    const struct demands *demands; /* NULL: a unit between all routers of each topology */
    bool topologies[TOPOLOGIES];   /* where a model lacks one, topology 0 carries its traffic */
    unsigned jobs;
    bool no_shortcuts; /* repeat all of the calculation for each failure; the result is the same */
};

struct load {
    struct load_request request;
    const struct model *before, *after;
    struct map links; /* struct load_link, of both models */
    VEC(struct topology_load) topologies;
    struct topology_load total;
    size_t failures; /* those that load_find_worst tried */
};

/* With the capacities that TE LSAs give. The pool owns the result, which points into the models. */
struct load *load_of(struct pool *pool, const struct network *network,
                     const struct load_request *request);
/* Fills in each link's `worst`, by failing each link, LAN and router. `progress` may be NULL. */
void load_find_worst(struct pool *pool, struct load *load,
                     void (*progress)(uint64_t done, uint64_t total));

/* Whether `a` is higher by more than the rounding of sums. */
static inline bool load_exceeds(double a, double b)
{
    return a > b * (1 + 1e-9);
}

#endif
