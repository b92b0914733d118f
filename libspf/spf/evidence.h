/* Areas that were not captured: what shows that a router is in one, and what is then unknown. */
#ifndef LIBSPF_SPF_EVIDENCE_H
#define LIBSPF_SPF_EVIDENCE_H

#include "libspf/model/evidence.h"
#include "libspf/model/unseen_areas.h"
#include "libspf/spf/calculation.h"

/* Sets the calculation's `beyond_capture` and `transit_area_missing`, once it has its trees. */
void find_missing_areas(struct calculation *calculation, const struct router *root);
/* Whether the root summarizes a destination that no captured area holds. */
bool origin_beyond_capture(const struct calculation *calculation,
                           const struct destination *destination);
/* Whether the root reaches an ASBR or forwarding address of it by an area that we lack. */
bool exit_beyond_capture(const struct calculation *calculation,
                         const struct destination *destination);

/* doubt.c */
/*
 * Whether what the input lacks could change the root's route, or its lack of one. `route` is from
 * route_to. For a prefix that nobody advertises, `destination` and `route` are NULL.
 */
struct doubt route_doubt(const struct calculation *calculation,
                         const struct destination *destination, const struct path *route);
/* Whether the root may have routes that we do not list. It may be a router that has no LSA. */
struct doubt table_doubt(struct calculation *calculation);
/* Whether it may have a route that we cannot see to a longer prefix within this one. */
struct doubt longer_match_doubt(const struct calculation *calculation,
                                const struct destination *match);
/* The doubt of route_to_router. */
struct doubt router_path_doubt(const struct calculation *calculation);

#endif
