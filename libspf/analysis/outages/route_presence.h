/*
 * Which routers have a route to which destinations of one topology, kept up to date. Costs and
 * next hops are not kept, so the routers of one class (loss_classes.h) share a table of bits.
 */
#ifndef LIBSPF_ANALYSIS_OUTAGES_ROUTE_PRESENCE_H
#define LIBSPF_ANALYSIS_OUTAGES_ROUTE_PRESENCE_H

#include "libparse/base/map.h"
#include "libspf/analysis/outages/bitset.h"
#include "libspf/spf/calculation.h"

/* Routers and destinations keep their numbers while topologies come and go. */
struct numbered_router {
    uint32_t id, number;
};

struct numbered_destination {
    struct destination_key {
        struct ip_prefix prefix, source;
    } key;
    uint32_t number;
    uint32_t origin; /* the router that advertised it, before the latest update */
    /* The rest is presence_destinations.c's. */
    uint32_t next_origin;
    bool internal;                     /* it is a LAN or stub in some area */
    bool range;                        /* it may be an area range */
    const struct destination *current; /* NULL while nobody advertises it */
};

/* Some routers lost or gained a route. It is valid during the call. */
struct presence_change {
    const struct numbered_destination *subject;
    const struct destination *destination; /* NULL if nobody advertises it now */
    const struct bitset *routers;          /* by their numbers */
    struct calculation *calculation;       /* of one of them */
    bool lost;
};

struct route_presence;
typedef void presence_listener(void *context, const struct presence_change *change);

/* `routers` holds struct numbered_router. It adds to that map, which several may share. */
struct route_presence *route_presence_new(struct pool *pool, struct map *routers,
                                          presence_listener *listener, void *context);
/* Follows only the routers that are or were in this area. Call it before the first update. */
void route_presence_keep_to(struct route_presence *presence, uint32_t area);
/*
 * Call it after each incremental_update, before incremental_finish. `change` is NULL if the
 * topology was built anew. A router that leaves the model loses nothing.
 */
void route_presence_update(struct route_presence *presence, const struct topology *topology,
                           const struct model_change *change);
/* Whether a followed router had no route to it at the latest update. */
bool route_presence_lacks(const struct route_presence *presence, uint32_t router,
                          const struct destination *destination);

#endif
