#include "cli/output/table.h"

#include "cli/output/csv.h"
#include "cli/output/grid.h"
#include "libspf/words.h"

struct table {
    struct pool *pool;
    struct out *out;
    struct column *columns;
    size_t column_count;
    size_t column; /* of the next cell */
    size_t rows;
    enum style style;  /* of the next cell */
    bool has_times;    /* a cell_time has been written */
    bool has_sections; /* a title has been written */
    struct out *text;  /* the open cell; in text, after all the cells that the grid holds */
    size_t cell_start;
    struct grid grid; /* text */
    json_t *object;   /* JSON: the row so far */
    size_t fields;    /* CSV: in the row so far */
};

static inline bool is_shown(const struct table *table, size_t column)
{
    static const unsigned hiding[] = {
        [FORMAT_TEXT] = COLUMN_DATA_ONLY | COLUMN_JSON_ONLY,
        [FORMAT_JSON] = COLUMN_TEXT_ONLY,
        [FORMAT_CSV] = COLUMN_TEXT_ONLY | COLUMN_JSON_ONLY,
    };
    return column < table->column_count &&
           !(table->columns[column].flags & hiding[table->out->format]);
}

static void write_csv_header(struct table *table)
{
    for (size_t i = 0; i < table->column_count; i++)
        cell_text(table, table->columns[i].key);
    table_end_row(table);
    table->rows = 0;
}

static struct table *make_table(struct pool *pool, struct out *out, const struct column *columns,
                                size_t count)
{
    struct table *table = POOL_NEW(pool, struct table);
    table->pool = pool;
    table->out = out;
    table->columns = pool_copy(pool, columns, count * sizeof *columns);
    table->column_count = count;
    table->text = out_to_memory(pool, out);
    table->grid = grid_make(table->text, table->columns, count);
    return table;
}

struct table *table_new(struct out *out, const struct column *columns, size_t count)
{
    struct table *table = make_table(pool_new(out->pool), out, columns, count);
    if (out->format == FORMAT_CSV)
        write_csv_header(table);
    return table;
}

struct table *table_fork(const struct table *table)
{
    struct pool *pool = pool_new(table->pool);
    return make_table(pool, out_to_memory(pool, table->out), table->columns, table->column_count);
}

void table_join(struct table *table, struct table *fork)
{
    table->rows += fork->rows;
    out_bytes(table->out, fork->out->start, out_size(fork->out));
    if (table->out->format == FORMAT_TEXT)
        grid_join(&table->grid, &fork->grid, table->out);
    else
        pool_free(fork->pool);
}

void table_indent(struct table *table, size_t indent)
{
    table->grid.indent = indent;
}

bool table_is_json(const struct table *table)
{
    return table->out->format == FORMAT_JSON;
}

void table_end_row(struct table *table)
{
    while (table->column < table->column_count)
        cell_absent(table);
    if (table_is_json(table))
        (table->has_times ? json_emit_with_times
                          : json_emit)(table->out, table->object ? table->object : json_object());
    else if (table->out->format == FORMAT_CSV)
        out_char(table->out, '\n');
    else
        grid_write_if_full(&table->grid, table->out);
    table->object = NULL;
    table->column = table->fields = 0;
    table->rows++;
}

void table_flush(struct table *table)
{
    grid_write(&table->grid, table->out);
}

void table_section(struct table *table, const char *format, ...)
{
    if (table->out->format != FORMAT_TEXT)
        return;
    table_flush(table);
    if (table->has_sections || table->rows)
        out_char(table->out, '\n');
    table->has_sections = true;
    va_list arguments;
    va_start(arguments, format);
    out_style(table->out, STYLE_HEADING);
    out_untrusted(table->out, pool_vprintf(table->pool, format, arguments));
    out_style(table->out, STYLE_PLAIN);
    out_char(table->out, '\n');
    va_end(arguments);
}

size_t table_finish(struct table *table)
{
    size_t rows = table->rows;
    table_flush(table);
    pool_free(table->pool);
    return rows;
}

void cell_style(struct table *table, enum style style)
{
    table->style = style;
}

static void put_json(struct table *table, json_t *value)
{
    if (!table->object)
        table->object = json_object();
    if (value && is_shown(table, table->column))
        json_put(table->object, table->columns[table->column].key, value);
    else
        json_decref(value);
    table->column++;
}

struct out *cell_open(struct table *table)
{
    table->cell_start = out_size(table->text);
    return table->text;
}

void cell_close(struct table *table)
{
    struct out *text = table->text;
    if (table_is_json(table)) {
        put_json(table, json_text_bytes(text->start, out_size(text)));
        out_clear(text);
        return;
    }
    bool shown = is_shown(table, table->column);
    if (table->out->format == FORMAT_CSV) {
        if (shown && table->fields++)
            out_char(table->out, ',');
        if (shown)
            csv_field(table->out, text->start, out_size(text));
        out_clear(text);
    } else if (table->column < table->column_count) {
        if (!shown)
            text->at = text->start + table->cell_start;
        grid_add(&table->grid, table->column, table->cell_start, table->style, false);
    }
    table->style = STYLE_PLAIN;
    table->column++;
}

/* In text, most cells of a wide table are empty or hidden. Only the last tells the grid anything.
 */
static inline bool skips_cell(struct table *table, bool empty)
{
    if (table->out->format != FORMAT_TEXT || table->column + 1 >= table->column_count ||
        (!empty && is_shown(table, table->column)))
        return false;
    table->style = STYLE_PLAIN;
    table->column++;
    return true;
}

/* Evaluates only the form that is needed. `write` is a statement that writes to `out`. */
#define CELL(table, json, write)                                                                   \
    do {                                                                                           \
        if (skips_cell(table, false))                                                              \
            break;                                                                                 \
        if (table_is_json(table)) {                                                                \
            put_json(table, json);                                                                 \
            break;                                                                                 \
        }                                                                                          \
        struct out *out = cell_open(table);                                                        \
        if (is_shown(table, (table)->column))                                                      \
            (write);                                                                               \
        cell_close(table);                                                                         \
    } while (0)

/* The same, for a value that text shows as one short line of ASCII, which needs no measuring. */
#define PLAIN_CELL(table, json, write)                                                             \
    do {                                                                                           \
        if ((table)->out->format != FORMAT_TEXT || !is_shown(table, (table)->column)) {            \
            CELL(table, json, write);                                                              \
            break;                                                                                 \
        }                                                                                          \
        struct out *out = (table)->text;                                                           \
        size_t start = out_size(out);                                                              \
        (write);                                                                                   \
        grid_add(&(table)->grid, (table)->column++, start, (table)->style, true);                  \
        (table)->style = STYLE_PLAIN;                                                              \
    } while (0)

static bool is_text(const struct out *out)
{
    return out->format == FORMAT_TEXT;
}

void cell_absent(struct table *table)
{
    if (!skips_cell(table, true))
        CELL(table, NULL, (void)out);
}

void cell_custom(struct table *table, const char *text, json_t *json)
{
    if (!table_is_json(table))
        json_decref(json);
    CELL(table, json, out_untrusted(out, text ? text : ""));
}

void cell_text(struct table *table, const char *text)
{
    if (skips_cell(table, !text))
        return;
    cell_custom(table, text, text && table_is_json(table) ? json_text(text) : NULL);
}

void cell_number(struct table *table, uint64_t number)
{
    PLAIN_CELL(table, json_unsigned(number), out_number(out, number));
}

void cell_real(struct table *table, double number, int decimals)
{
    CELL(table, json_real(number),
         is_text(out) ? out_printf(out, "%.*f", decimals, number)
                      : out_printf(out, "%.15g", number));
}

void cell_boolean(struct table *table, bool value)
{
    static const char *const words[2][2] = {{"false", "true"}, {"no", "yes"}};
    CELL(table, json_boolean(value), out_text(out, words[is_text(out)][value]));
}

void cell_flag(struct table *table, bool value, const char *word)
{
    const char *const words[2][2] = {{"false", "true"}, {"", word}};
    CELL(table, json_boolean(value), out_text(out, words[is_text(out)][value]));
}

void cell_id(struct table *table, uint32_t id)
{
    PLAIN_CELL(table, json_id(id), out_id(out, id));
}

void cell_area(struct table *table, uint32_t area)
{
    PLAIN_CELL(table, json_id(area),
               is_text(out) && !area_is_dotted(area) ? out_number(out, area) : out_id(out, area));
}

void cell_router(struct table *table, uint32_t router)
{
    CELL(table, json_id(router), out_router(out, router));
}

void cell_address(struct table *table, const struct ip_address *address)
{
    if (address && address->family)
        PLAIN_CELL(table, json_address(address), out_address(out, address));
    else
        cell_absent(table);
}

void cell_prefix(struct table *table, const struct ip_prefix *prefix)
{
    if (prefix && prefix->address.family)
        PLAIN_CELL(table, json_prefix(prefix), out_prefix(out, prefix));
    else
        cell_absent(table);
}

void cell_time(struct table *table, int64_t time)
{
    table->has_times = true;
    CELL(table, json_time(time),
         out_short(out, is_text(out) ? time_text(time, 3) : unix_time_text(time)));
}

static void write_list(struct out *out, const uint32_t *ids, size_t count,
                       void (*write)(struct out *, uint32_t))
{
    for (size_t i = 0; i < count; i++) {
        if (i)
            out_text(out, is_text(out) ? ", " : " ");
        write(out, ids[i]);
    }
}

void cell_ids(struct table *table, const uint32_t *ids, size_t count)
{
    CELL(table, json_ids(ids, count), write_list(out, ids, count, out_id));
}

void cell_routers(struct table *table, const uint32_t *routers, size_t count)
{
    CELL(table, json_ids(routers, count), write_list(out, routers, count, out_router_brief));
}
