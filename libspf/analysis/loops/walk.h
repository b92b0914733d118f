/* Follows classes over the routers' decisions. Absent routers are not asked, and end a path. */
#ifndef LIBSPF_ANALYSIS_LOOPS_WALK_H
#define LIBSPF_ANALYSIS_LOOPS_WALK_H

#include "libspf/analysis/loops/loop_search.h"

/* Reports their faults, in any area. */
void walk_classes(struct pool *pool, const struct loop_search *search,
                  const struct packet_classes *classes);

/*
 * For a search of one area. Marks a class as safe if it has no fault there among the routers that
 * are asked, and if a packet that goes to an absent internal router never leaves that router's
 * area.
 */
void probe_classes(struct pool *pool, const struct loop_search *search,
                   struct packet_classes *classes);

#endif
