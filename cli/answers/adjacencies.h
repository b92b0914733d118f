/* What `neighbors` says of an interface's neighbors. */
#ifndef CLI_ANSWERS_ADJACENCIES_H
#define CLI_ANSWERS_ADJACENCIES_H

#include "cli/output/table.h"
#include "libspf/analysis/segments/segments.h"

/* A line for each neighbor, with its state; in JSON, an object for each. */
void cell_adjacencies(struct table *table, const struct member *member, bool verbose);

#endif
