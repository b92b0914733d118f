/*
 * One router's view of one topology: its shortest-path trees and its ways to AS boundary routers
 * and forwarding addresses. From these, the route to any one destination follows (route.h).
 */
#ifndef LIBSPF_SPF_CALCULATION_H
#define LIBSPF_SPF_CALCULATION_H

#include "libspf/spf/dijkstra.h"
#include "libspf/spf/topology.h"

struct next_hop {
    bool attached;             /* the destination is on the router's own link */
    bool has_router;           /* false if attached, or for a forwarding address that is a host's */
    uint32_t router;           /* the neighbor */
    struct ip_address address; /* of no family if the capture does not tell */
    const struct link *link;   /* the way out, or NULL */
};

struct next_hops {
    struct next_hop *at;
    size_t count, capacity;
};

/* A set of next hops is `words` 64-bit words, with a bit for each of the calculation's `hops`. */
#define HOP_ATTACHED UINT64_C(1)

struct tree {
    const struct area *area;
    const struct graph *graph;
    uint32_t root;
    uint32_t *distance; /* of each vertex, or UNREACHABLE */
    uint64_t *hops;     /* a set for each vertex */
    uint32_t *order;    /* the reached vertices but the root, nearest first */
    size_t reached;
    size_t first_hop;        /* its first among the calculation's `hops` */
    bool transit_capability; /* RFC 2328 16.1 (2) */
};

enum route_type {
    ROUTE_INTRA,
    ROUTE_INTER,
    ROUTE_EXT1,
    ROUTE_EXT2,
    ROUTE_DISCARD, /* the router's own area range (RFC 2328 11.1), which tables do not list */
    ROUTE_NONE,
};

/* A path that one advertisement offers, or the best of several. */
struct path {
    enum route_type type;
    uint32_t cost, type2_cost;
    const struct area *area; /* for an external, that of the way to its exit */
    bool non_backbone_intra; /* RFC 2328 16.4.1 prefers the way to its exit */
    const uint64_t *hops;
    const struct next_hop *forwarder; /* stands in for HOP_ATTACHED, if not NULL */
    const struct advert *advert;      /* NULL for an intra-area way to a router */
};

struct forwarding_path {
    struct path path;
    struct next_hop forwarder;
};

struct calculation {
    struct pool *pool;
    struct pool *results; /* holds all below; renewed by each run */
    const struct topology *topology;
    struct dijkstra *dijkstra;
    const struct calculation *earlier;       /* during calculation_after */
    const struct doubted_abrs *doubted_abrs; /* doubt.c fills it in once, for all roots */
    struct address_lookups *lookups;         /* and external.c this */
    uint32_t root;
    bool anonymous;            /* see calculation_stand_in */
    bool rfc1583;              /* its RFC1583Compatibility */
    bool dst_src;              /* it matches on sources */
    bool no_mt;                /* it does not read MT-OSPFv3 LSAs */
    bool backbone_connection;  /* RFC 3509 2.1 */
    bool standard_abr;         /* as in struct router */
    bool takes_externals;      /* it is in some area that is neither stub nor NSSA */
    bool beyond_capture;       /* it is a border router of an area that the capture lacks */
    bool transit_area_missing; /* the capture lacks the area of its virtual links */
    struct tree *trees;        /* one for each attached area */
    size_t tree_count;
    const struct tree **tree_of_area; /* NULL where it is not attached */
    struct next_hops hops;
    size_t words;
    struct path *boundary_paths;              /* for each of the topology's boundary routers */
    struct forwarding_path *forwarding_paths; /* for each of its forwarding addresses */
    uint64_t *route_hops;                     /* room for the latest route */
    VEC(const struct next_hop *) route_forwarders;
    struct next_hops listed_hops;
    const struct root_doubts *doubts;  /* doubt.c fills it in on first use */
    struct calculation *other_rfc1583; /* and rfc1583.c this */
};

/* One for each thread. The topology must outlive it. */
struct calculation *calculation_new(struct pool *pool, const struct topology *topology);
/* Forgets the previous root. A router that the model lacks gets no routes. */
void calculation_run(struct calculation *calculation, uint32_t root);
/* The same root in the result of topology_update. Trees whose graphs have stayed are copied. */
struct calculation *calculation_after(struct pool *pool, const struct topology *topology,
                                      const struct calculation *earlier);
/*
 * Makes it answer for another router, or with NULL for one that has no externals and no forwarding
 * address. That router and the root must be in one area alone, reach the same vertices, and differ
 * in nothing but those two things. It tells which routes exist, but not their costs and next hops.
 */
void calculation_stand_in(struct calculation *calculation, const uint32_t *router);

static inline bool is_calculation_root(const struct calculation *calculation, uint32_t router)
{
    return router == calculation->root && !calculation->anonymous;
}

static inline bool owns_forwarding_address(const struct calculation *calculation, size_t position)
{
    const struct next_hop *forwarder = &calculation->forwarding_paths[position].forwarder;
    return forwarder->has_router && is_calculation_root(calculation, forwarder->router);
}

static inline const uint64_t *tree_hops(const struct calculation *calculation,
                                        const struct tree *tree, uint32_t vertex)
{
    return tree->hops + vertex * calculation->words;
}

#endif
