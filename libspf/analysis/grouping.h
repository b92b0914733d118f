/* Which interfaces share a link. A capture point may carry many links, so it is only a hint. */
#ifndef LIBSPF_ANALYSIS_GROUPING_H
#define LIBSPF_ANALYSIS_GROUPING_H

#include "libspf/analysis/segments.h"

/*
 * For each member, the position of one member of its link: the same for all on that link. It sets
 * `guessed`. The members are of one instance, and in the order of their interfaces.
 */
uint32_t *group_members(struct pool *pool, struct member *members, size_t count);

/* Fills in the adjacencies of a segment that is otherwise complete: adjacencies.c. */
void pair_members(struct pool *pool, struct segment *segment);

#endif
