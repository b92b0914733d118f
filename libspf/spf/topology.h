/*
 * Everything about one topology that is the same for all routers: the areas' graphs, and the
 * destinations with their advertisements. Immutable once built, so threads can share it.
 */
#ifndef LIBSPF_SPF_TOPOLOGY_H
#define LIBSPF_SPF_TOPOLOGY_H

#include "libspf/spf/graph.h"

#define NO_INDEX UINT32_MAX

/* An advertisement, with what it refers to looked up. */
struct candidate {
    const struct advert *advert;
    uint32_t area;       /* among the model's; NO_INDEX for AS scope */
    uint32_t vertex;     /* in that area, or NO_VERTEX. For AS scope, among `boundary_routers` */
    uint32_t forwarding; /* among `forwarding_addresses`, or NO_INDEX */
    bool changed;        /* topology_update added it, or took a rival away */
};

struct destination {
    struct ip_prefix prefix;
    uint32_t candidate_count;
    const struct candidate *candidates; /* by kind, area and advertising router */
    const struct destination *shorter;  /* the next to try in a lookup, or NULL */
};

/* Of no family unless the destination is a dst/src one. */
static inline const struct ip_prefix *destination_source(const struct destination *destination)
{
    return &destination->candidates->advert->extra->source;
}

/* A router that originates externals, or that summaries lead to. */
struct boundary_router {
    uint32_t id;
    uint32_t summary_count;
    const struct candidate *summaries;
};

struct topology {
    const struct model *model;
    uint8_t id;
    const struct graph *(*graphs)[2];             /* by area, then by the root's node_mode */
    VEC(struct destination) destinations;         /* by prefix, then source */
    VEC(struct boundary_router) boundary_routers; /* by id */
    VEC(struct ip_address) forwarding_addresses;  /* sorted */
    size_t replaced; /* candidates that topology_patch has left unused in the pool */
};

struct topology *topology_build(struct pool *pool, const struct model *model, unsigned id);
/*
 * With the prefixes of the `wanted` areas alone, by position; NULL means all. A router that has no
 * other area gets the same routes from it, but not the same doubts.
 */
struct topology *topology_of_areas(struct pool *pool, const struct model *model, unsigned id,
                                   const bool *wanted);
/* The same with no destinations, for questions about routers alone. */
struct topology *topology_of_graphs(struct pool *pool, const struct model *model, unsigned id);

struct advert_list {
    const struct advert **at;
    size_t count, capacity;
};

/* How a model differs from the one before it. Both have the same areas, in the same array. */
struct model_change {
    struct pool *const *area_pools; /* by area: what holds its contents, and will hold its graphs */
    const bool *area_rebuilt;
    struct advert_list added, withdrawn; /* AS-externals; the model's own list is not read */
};

/*
 * As topology_build, but what the change does not touch is taken from `old`, which may then be
 * freed. If `old` is NULL every area is read, and `added` must have all the externals.
 */
struct topology *topology_update(struct pool *pool, const struct topology *old,
                                 const struct model *model, unsigned id,
                                 const struct model_change *change);
/*
 * The same in place, for a few externals and no area, so that calculations stay valid. `pool` is
 * the topology's. False, with nothing done, if it takes topology_update.
 */
bool topology_patch(struct pool *pool, struct topology *topology,
                    const struct model_change *change);

/* Shorter first, so that a lookup, which walks backwards, meets the longest first. */
int compare_source_prefixes(const struct ip_prefix *a, const struct ip_prefix *b);

/* Whether another destination lies within it. */
static inline bool destination_has_inner(const struct topology *topology,
                                         const struct destination *destination)
{
    return destination != VEC_LAST(topology->destinations) &&
           prefix_covers(&destination->prefix, &destination[1].prefix);
}

/* Advertisements lie in the order of their arrival, so a walk by prefix waits for each of them. */
enum { ADVERTS_AHEAD = 12 };

static inline const struct advert *advert_ahead(const struct topology *topology,
                                                const struct destination *destination)
{
    bool exists = ADVERTS_AHEAD < VEC_LAST(topology->destinations) - destination;
    return destination[exists ? ADVERTS_AHEAD : 0].candidates->advert;
}

/* NULL if none. `source` may be NULL. */
const struct destination *topology_find(const struct topology *topology,
                                        const struct ip_prefix *prefix,
                                        const struct ip_prefix *source);
const struct boundary_router *topology_boundary_router(const struct topology *topology,
                                                       uint32_t id);

/*
 * The destinations that match a packet, best first: the longest prefix, and within it the longest
 * source. Pass NULL as `after` for the first. With a NULL `source`, no dst/src destination matches.
 */
const struct destination *topology_match(const struct topology *topology,
                                         const struct destination *after,
                                         const struct ip_address *address,
                                         const struct ip_address *source);

#endif
