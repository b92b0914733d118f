/*
 * A command yields its rows once, and they become aligned text, JSON Lines or CSV.
 *
 *     struct table *table = table_new(out, columns, COUNT_OF(columns));
 *     cell_prefix(table, &route->prefix);      one call for each column, in their order
 *     cell_number(table, route->cost);
 *     table_end_row(table);
 *     table_finish(table);
 */
#ifndef CLI_OUTPUT_TABLE_H
#define CLI_OUTPUT_TABLE_H

#include "cli/output/json.h"

enum column_flag {
    COLUMN_RIGHT = 1,     /* aligned to the right */
    COLUMN_TEXT_ONLY = 2, /* not in JSON or CSV */
    COLUMN_DATA_ONLY = 4, /* not in text */
    COLUMN_JSON_ONLY = 8,
};

struct column {
    const char *key;     /* in JSON, and in CSV's header */
    const char *heading; /* in text */
    unsigned flags;      /* enum column_flag */
};

struct table;

/* The columns are copied. JSON and CSV stream; text is held until a flush. */
struct table *table_new(struct out *out, const struct column *columns, size_t count);
/* Indents the text. */
void table_indent(struct table *table, size_t indent);
/* Cells that were not given are absent. */
void table_end_row(struct table *table);
/* Writes the text held so far, under its headings; a column that is empty throughout is dropped. */
void table_flush(struct table *table);
/* In text: flushes, and writes a title for the rows to come. The title may be untrusted. */
void table_section(struct table *table, const char *format, ...) PRINTF_LIKE(2, 3);
/* For some thousand rows that another thread makes. Joining adds them, and ends the fork. */
struct table *table_fork(const struct table *table);
void table_join(struct table *table, struct table *fork);
/* Flushes and frees the table, and gives the number of rows that it had. */
size_t table_finish(struct table *table);

/* The style, in text, of the next cell. */
void cell_style(struct table *table, enum style style);

/* Empty in text and CSV; JSON has no such key. */
void cell_absent(struct table *table);
/* Untrusted text. NULL is absent, as are an address and a prefix of no family. */
void cell_text(struct table *table, const char *text);
void cell_number(struct table *table, uint64_t number);
/* Rounded to `decimals` in text alone. */
void cell_real(struct table *table, double number, int decimals);
void cell_boolean(struct table *table, bool value);
/* A boolean that text shows as `word`, or not at all. */
void cell_flag(struct table *table, bool value, const char *word);
void cell_id(struct table *table, uint32_t id);
/* As area_id_text in text, and dotted in JSON and CSV. */
void cell_area(struct table *table, uint32_t area);
void cell_router(struct table *table, uint32_t router);
void cell_address(struct table *table, const struct ip_address *address);
void cell_prefix(struct table *table, const struct ip_prefix *prefix);
void cell_time(struct table *table, int64_t time);
void cell_ids(struct table *table, const uint32_t *ids, size_t count);
void cell_routers(struct table *table, const uint32_t *routers, size_t count);

static inline void cell_number_if(struct table *table, bool present, uint64_t number)
{
    if (present)
        cell_number(table, number);
    else
        cell_absent(table);
}

/* Untrusted `text` for text and CSV, and `json`, which it takes over. Either may be NULL. */
void cell_custom(struct table *table, const char *text, json_t *json);

/*
 * A custom cell without the cost of the form that is not needed:
 *
 *     if (table_is_json(table)) {
 *         cell_custom(table, NULL, nexthops_json(route));
 *     } else {
 *         write_nexthops(cell_open(table), route);
 *         cell_close(table);
 *     }
 *
 * A newline written to the cell continues it on the next line in text, and is "; " in CSV.
 * In JSON, what was written becomes a string.
 */
bool table_is_json(const struct table *table);
struct out *cell_open(struct table *table);
void cell_close(struct table *table);

#endif
