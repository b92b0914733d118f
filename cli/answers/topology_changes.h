/* The two tables in which `plan` and `audit --before` tell what became of a topology's routes. */
#ifndef CLI_ANSWERS_TOPOLOGY_CHANGES_H
#define CLI_ANSWERS_TOPOLOGY_CHANGES_H

#include "cli/output/table.h"
#include "libspf/analysis/audit/migration.h"

/* Each table is indented, and takes the heading of one of its columns. The caller finishes it. */
struct table *change_counts_table(struct out *out, const char *lost_heading);
void write_change_counts(struct table *table, const struct model *model,
                         const struct topology_change *change);

struct table *changed_destinations_table(struct out *out, const char *routers_heading);
void write_changed_destination(struct table *table, const struct changed_destination *destination,
                               enum style style, const char *change);

#endif
