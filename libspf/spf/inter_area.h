/*
 * The rules of inter-area routing, for the route calculation and for whatever originates summaries
 * or works out costs between routers. Areas go by their ids.
 */
#ifndef LIBSPF_SPF_INTER_AREA_H
#define LIBSPF_SPF_INTER_AREA_H

#include "libspf/spf/calculation.h"

/* RFC 2328 16.2, or RFC 3509 2.2: whether a router examines an area's summaries. */
static inline bool examines_summaries(bool standard_abr, bool backbone_connection, uint32_t area)
{
    return area == BACKBONE || !(standard_abr || backbone_connection);
}

static inline bool root_examines_summaries(const struct calculation *calculation, uint32_t area)
{
    return examines_summaries(calculation->standard_abr, calculation->backbone_connection, area);
}

/* RFC 2328 16.3: whether a transit area's summaries may shorten a route of this type and area. */
static inline bool transit_may_shorten(enum route_type type, uint32_t area)
{
    return type <= ROUTE_INTER && area == BACKBONE;
}

/* RFC 3509 2.2 (3). */
static inline bool summarizes_inter_area_routes(bool backbone_connection)
{
    return backbone_connection;
}

/* RFC 2328 12.4.3: whether an ABR passes on routes of this type into an area. */
static inline bool summarizes_type(bool backbone_connection, enum route_type type, uint32_t into)
{
    return type == ROUTE_INTRA ||
           (type == ROUTE_INTER && summarizes_inter_area_routes(backbone_connection) &&
            into != BACKBONE);
}

/* The same for one of the root's routes, before ranges, filters and split horizon. */
static inline bool summarizes_route(const struct calculation *calculation, const struct path *route,
                                    const struct area *into)
{
    return summarizes_type(calculation->backbone_connection, route->type, into->id) &&
           route->area != into && route->cost < LS_INFINITY;
}

/* RFC 2328 12.4.3, split horizon: whether one of the route's next hops is in the area. */
static inline bool leaves_through(const struct calculation *calculation, const struct path *route,
                                  const struct area *area)
{
    for (size_t word = 0; word < calculation->words; word++) {
        for (uint64_t bits = route->hops[word]; bits; bits &= bits - 1) {
            const struct link *out =
                calculation->hops.at[word * 64 + (size_t)__builtin_ctzll(bits)].link;
            if (out && (uintptr_t)out - (uintptr_t)area->links.at < area->links.count * sizeof *out)
                return true;
        }
    }
    return false;
}

#endif
