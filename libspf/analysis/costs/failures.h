/* What each single failure of a link or a router does to routes and to the costs of matrix.h. */
#ifndef LIBSPF_ANALYSIS_COSTS_FAILURES_H
#define LIBSPF_ANALYSIS_COSTS_FAILURES_H

#include "libspf/whatif/what_if.h"

enum element_kind { ELEMENT_LINK, ELEMENT_LAN, ELEMENT_ROUTER, ELEMENT_SRLG };

/* Something that can fail. It points into the model. */
struct element {
    enum element_kind kind;
    const struct area *area; /* NULL for a router and an SRLG */
    const struct link *link; /* one direction of the link, or any link to the LAN */
    const struct lan *lan;
    const struct router *router;
    bool shared_prefix; /* other LANs or stubs have the LAN's prefix, and fail with it */
    uint32_t srlg;
};

/* Over ordered pairs of routers that had a way, neither being the failed one. */
struct damage {
    uint64_t cut_pairs;
    uint64_t rerouted_pairs; /* their cost changes: an equal-cost way that remains does not count */
    uint32_t max_increase;
};

struct failure {
    struct element element;
    size_t serial;           /* the element's, the same in every topology */
    struct ip_prefix prefix; /* the link's or the LAN's, or of no family */
    VEC(uint32_t) ends;      /* of an SRLG: the routers of its links, sorted */
    struct damage damage;
    VEC(uint32_t) cut_off;  /* ids of the routers that lose most of the others, sorted */
    uint64_t lost_routes;   /* from the tables of all routers but the failed one */
    uint64_t lost_defaults; /* the default routes among them */
    size_t lost_prefixes;   /* advertised by none but those and the failed router */
    size_t lost_summaries;  /* those of them that only summaries tell of */
    bool splits_area;       /* border routers lose each other inside an area, which breaks ranges */
    bool only_here;         /* set by failures_compare */
};

/* The worst first: those that lose a default route, then by lost routes, cut and rerouted pairs. */
struct failures {
    struct failure *at;
    size_t count, capacity;
};

struct failures_request {
    unsigned topology, jobs;
    void (*progress)(uint64_t more); /* called on any thread as routers are done; may be NULL */
    bool srlgs;                      /* each shared risk link group is tried too */
};

/* Of every element that takes part in the topology. */
struct failures failures_of(struct pool *pool, const struct model *model,
                            struct failures_request request);
/* The same but for SRLGs, with only `element`, `serial` and `prefix`, in no order. */
struct failures failures_untried(struct pool *pool, const struct model *model, unsigned id);
/* Marks those that cut off what the same failure does not in another topology of the model. */
void failures_compare(struct pool *pool, struct failures *failures, const struct failures *other);

/* The edit that fails an element in every topology. */
struct edit element_failure(const struct element *element);

#endif
