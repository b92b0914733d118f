/*
 * Whether virtual links and transit areas (RFC 2328 15 and 16.3) leave a route's rank improving at
 * every hop, as class_keeps_to_hierarchy argues. Backbone routes and the inter-area routes of a
 * transit area's internal routers have one rank, within which the cost must fall.
 */
#ifndef LIBSPF_ANALYSIS_LOOPS_TRANSIT_H
#define LIBSPF_ANALYSIS_LOOPS_TRANSIT_H

#include "libspf/spf/route.h"

enum transit_role {
    TRANSIT_NONE,    /* the ABR has no virtual link, and is in no transit area */
    TRANSIT_REGULAR, /* ask route_crosses_safely about each of its routes */
    TRANSIT_BROKEN,  /* its routes may cost more than its neighbors reckon */
};

enum transit_role transit_role_of(const struct calculation *calculation);
/* For an intra-area route or a backbone route. It ends the validity of the latest route. */
bool route_crosses_safely(struct calculation *calculation, const struct destination *destination);

#endif
