/* The steps of segments_of, in order. */
#ifndef LIBSPF_ANALYSIS_SEGMENTS_GROUPING_H
#define LIBSPF_ANALYSIS_SEGMENTS_GROUPING_H

#include "libspf/analysis/segments/segments.h"

struct members {
    struct member *at; /* in the order of their interfaces */
    size_t count, capacity;
};

/* members.c. The array is in `scratch`, and what the members hold in `pool`. */
struct members members_of(struct pool *pool, struct pool *scratch,
                          const struct neighbors *neighbors, const struct model *model);
/* grouping.c. For each member, the position of the first on its link. It sets `guessed`. */
uint32_t *group_members(struct pool *pool, struct member *members, size_t count);
/* adjacencies.c. Fills in the adjacencies of a segment that is otherwise complete. */
void pair_members(struct pool *pool, struct segment *segment);

#endif
