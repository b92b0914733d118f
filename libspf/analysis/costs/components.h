/*
 * The parts of an area whose vertices are sure to reach each other. Virtual links, routers that
 * carry no transit and parallel links with no partner join nothing here, so two parts may still be
 * connected: that costs their users time, and never the right answer.
 */
#ifndef LIBSPF_ANALYSIS_COSTS_COMPONENTS_H
#define LIBSPF_ANALYSIS_COSTS_COMPONENTS_H

#include "libspf/analysis/costs/failures.h"
#include "libspf/spf/topology.h"

/* Each vertex's component, by area and then vertex, unique across areas. `failed` may be NULL. */
uint32_t **components_without(struct pool *pool, const struct topology *topology,
                              const struct element *failed);
/* The same for the areas whose flags are set; the others have NULL. */
uint32_t **components_in(struct pool *pool, const struct topology *topology, const bool *areas,
                         const struct element *failed);

/*
 * By vertex: whether some router reaches it that is not in the area's own mode (node_mode). NULL if
 * all the area's routers read the same graph. The pool owns the result.
 */
const bool *reached_in_other_mode(struct pool *pool, const struct topology *topology,
                                  const struct area *area);

/* Whether all that the element joins in one of its areas is sure to stay connected without it. */
bool stays_connected(struct pool *pool, const struct topology *topology, const struct area *area,
                     const struct element *failed);

#endif
