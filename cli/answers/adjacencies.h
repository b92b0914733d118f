/* What `neighbors` says of an interface's neighbors. */
#ifndef CLI_ANSWERS_ADJACENCIES_H
#define CLI_ANSWERS_ADJACENCIES_H

#include "cli/output/table.h"
#include "libspf/analysis/segments/segments.h"

/* A line for each neighbor, with its state; in JSON, an object for each. */
void cell_adjacencies(struct table *table, const struct member *member, bool verbose);
/* "full", "2-way or later"; `verbose` adds how that is known, and the counts of packets. */
void out_adjacency_state(struct out *out, const struct member *member,
                         const struct adjacency *adjacency, bool verbose);

#endif
