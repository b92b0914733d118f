/*
 * Where a few routers are in another exclusion mode, a packet that they forward as they would in
 * the majority's mode goes as in a network of one mode.
 */
#ifndef LIBSPF_ANALYSIS_LOOPS_MAJORITY_H
#define LIBSPF_ANALYSIS_LOOPS_MAJORITY_H

#include "libspf/analysis/loops/packet_class.h"

/*
 * The same destinations, with every router in its areas' usual mode. The topology itself if the
 * modes agree on all graphs, or if too many routers differ. The pool owns the result.
 */
const struct topology *in_majority_modes(struct pool *pool, const struct topology *topology);
/* Clears `safe_within_areas` of the classes that some router treats otherwise in its own mode. */
void mark_minority_classes(struct pool *pool, const struct topology *topology,
                           const struct topology *majority, struct packet_classes *classes);

#endif
