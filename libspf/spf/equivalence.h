/* Equivalent destinations: those for which every router chooses the same next hops. */
#ifndef LIBSPF_SPF_EQUIVALENCE_H
#define LIBSPF_SPF_EQUIVALENCE_H

#include "libspf/spf/topology.h"

/*
 * Orders candidates by all that the route calculation reads of them, except the prefix. Metrics
 * count from a base, because adding one number to all of a destination's changes no choice. The
 * candidates may be of different topologies.
 */
int compare_candidates(const struct candidate *left, uint32_t left_base,
                       const struct candidate *right, uint32_t right_base);
/* The same, but for their forwarding addresses. */
int compare_without_forwarding(const struct candidate *left, uint32_t left_base,
                               const struct candidate *right, uint32_t right_base);
/* As compare_candidates, for all those of two destinations. A NULL destination has none. */
int compare_candidate_lists(const struct destination *a, uint32_t a_base,
                            const struct destination *b, uint32_t b_base);
/* A base for the above. LS_INFINITY if the destination is NULL. */
uint32_t lowest_metric(const struct destination *destination);
/* Whether its prefix bears on its routes too, as for a default route, a source or an area range. */
bool prefix_affects_route(const struct topology *topology, const struct destination *destination);

#endif
