#include "cli/answers/topology_changes.h"

#include "cli/answers/labels.h"

enum { INDENT = 2 };

static struct table *indented_table(struct out *out, const struct column *columns, size_t count)
{
    struct table *table =
        table_new(out, pool_copy(out->pool, columns, count * sizeof *columns), count);
    table_indent(table, INDENT);
    return table;
}

struct table *change_counts_table(struct out *out, const char *lost_heading)
{
    const struct column columns[] = {{"topology", "Topology", 0},
                                     {"lost", lost_heading, COLUMN_RIGHT},
                                     {"gained", "Gained", COLUMN_RIGHT},
                                     {"moved", "Moved", COLUMN_RIGHT},
                                     {"cost", "New cost", COLUMN_RIGHT},
                                     {"routers", "At routers", COLUMN_RIGHT},
                                     {"note", "Note", 0}};
    return indented_table(out, columns, COUNT_OF(columns));
}

void write_change_counts(struct table *table, const struct model *model,
                         const struct topology_change *change)
{
    cell_text(table, topology_text(model, change->id).text);
    for (enum route_change_kind kind = 0; kind < ROUTE_CHANGE_KINDS; kind++)
        cell_number(table, change->routes[kind]);
    cell_number(table, change->routers);
    cell_text(table, change->existed == change->exists ? NULL
                     : change->exists                  ? "new"
                     : change->id                      ? "removed"
                                                       : "empty");
    table_end_row(table);
}

struct table *changed_destinations_table(struct out *out, const char *routers_heading)
{
    const struct column columns[] = {{"change", "Change", 0},
                                     {"prefix", "Prefix", 0},
                                     {"source", "Source", 0},
                                     {"routers", routers_heading, COLUMN_RIGHT},
                                     {"example", "Example router", 0}};
    return indented_table(out, columns, COUNT_OF(columns));
}

void write_changed_destination(struct table *table, const struct changed_destination *destination,
                               enum style style, const char *change)
{
    cell_style(table, style);
    cell_text(table, change);
    cell_prefix(table, &destination->key.prefix);
    cell_prefix(table, &destination->key.source);
    cell_number(table, destination->routers);
    cell_router(table, destination->first_router);
    table_end_row(table);
}
