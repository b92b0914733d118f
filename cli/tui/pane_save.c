/* A pane as a file of text, CSV or JSON: its rows whole, as filtered and sorted. */
#include <ctype.h>

#include "cli/output/csv.h"
#include "cli/output/json.h"
#include "cli/tui/job.h"
#include "cli/tui/keys.h"
#include "cli/tui/save.h"

enum { GAP = 2, INDENT = 2, LONGEST_NUMBER = 15, LONGEST_LINE = 10000 };

struct saved_column {
    const char *heading, *key;
    bool numeric; /* and so aligned to the right */
    size_t width; /* 0 if it is empty throughout */
};

struct sheet {
    const struct pane *pane;
    struct pool *pool;
    struct out *out, *scratch;
    struct row_list rows;
    VEC(struct saved_column) columns;
    bool has_headings;
    VEC(const char *) cells; /* of the row that was read last */
    size_t depth;
};

/* "Next hops" is "next_hops". A key that is taken, or has no letters, gets the column's number. */
static const char *key_for(const struct sheet *sheet, const char *heading)
{
    struct out *key = out_to_memory(sheet->pool, NULL);
    bool apart = false;
    for (const char *at = heading; *at; at++) {
        if (isalnum((unsigned char)*at)) {
            out_text(key, apart && out_size(key) ? "_" : "");
            out_char(key, (char)tolower((unsigned char)*at));
        }
        apart = !isalnum((unsigned char)*at);
    }
    bool taken =
        !out_size(key) || (sheet->pane->type->depth && strcmp(out_string(key), "depth") == 0);
    VEC_EACH (const struct saved_column, column, sheet->columns)
        taken |= strcmp(column->key, out_string(key)) == 0;
    if (taken)
        out_printf(key, "%s_%zu", out_size(key) ? "" : "column", sheet->columns.count + 1);
    return out_string(key);
}

static void add_column(struct sheet *sheet, const char *heading, bool numeric)
{
    struct saved_column column = {heading, key_for(sheet, heading), numeric, 0};
    VEC_PUSH(sheet->pool, sheet->columns, column);
}

static void read_row(struct sheet *sheet, size_t position)
{
    const struct pane *pane = sheet->pane;
    size_t row = sheet->rows.at[position];
    sheet->depth = pane->type->depth ? pane->type->depth(pane, row) : 0;
    sheet->cells.count = 0;
    for (char *cell = pane_whole_row(pane, row, sheet->scratch), *next; cell; cell = next) {
        size_t size = strcspn(cell, "\t");
        next = cell[size] ? cell + size + 1 : NULL;
        while (size && cell[size - 1] == ' ')
            size--;
        cell[size] = '\0';
        VEC_PUSH(sheet->pool, sheet->cells, cell);
    }
    while (sheet->cells.count && !**VEC_LAST(sheet->cells))
        sheet->cells.count--;
}

/* In text, the first column that is not a number is indented by a tree's depth. */
static size_t indent_of(const struct sheet *sheet, size_t column)
{
    for (size_t i = 0; i <= column; i++)
        if (!sheet->columns.at[i].numeric && strcmp(sheet->columns.at[i].key, "mark") != 0)
            return i == column ? INDENT * sheet->depth : 0;
    return 0;
}

static void find_columns(struct sheet *sheet)
{
    struct column_names names = pane_columns(sheet->pane, sheet->pool);
    for (size_t i = 0; i < names.count; i++)
        add_column(sheet, names.at[i], pane_column_is_numeric(sheet->pane, i));
    sheet->has_headings = names.count > 0;
    if (!names.count && !sheet->pane->type->write)
        add_column(sheet, "Line", false);
    for (size_t position = 0; position < sheet->rows.count; position++) {
        job_progress(position, 2 * sheet->rows.count);
        read_row(sheet, position);
        for (size_t i = 0; i < sheet->cells.count; i++) {
            if (i == sheet->columns.count)
                add_column(sheet, "", false);
            size_t width = text_width(sheet->cells.at[i], strlen(sheet->cells.at[i]));
            width += width ? indent_of(sheet, i) : 0;
            if (width > sheet->columns.at[i].width)
                sheet->columns.at[i].width = width;
        }
    }
    VEC_EACH (struct saved_column, column, sheet->columns) {
        size_t width = text_width(column->heading, strlen(column->heading));
        column->width = column->width && width > column->width ? width : column->width;
    }
}

static void write_text(const struct sheet *sheet)
{
    size_t spaces = 0;
    for (size_t i = 0; i < sheet->cells.count; i++) {
        const struct saved_column *column = &sheet->columns.at[i];
        const char *cell = sheet->cells.at[i];
        size_t indent = *cell ? indent_of(sheet, i) : 0;
        if (!column->width)
            continue;
        size_t rest = column->width - indent - text_width(cell, strlen(cell));
        spaces += column->numeric ? rest : indent;
        if (*cell) {
            out_spaces(sheet->out, spaces);
            out_text(sheet->out, cell);
            spaces = 0;
        }
        spaces += GAP + (column->numeric ? 0 : rest);
    }
    out_char(sheet->out, '\n');
}

static void write_csv(const struct sheet *sheet, const char *depth)
{
    if (sheet->pane->type->depth)
        out_printf(sheet->out, "%s,", depth);
    for (size_t i = 0; i < sheet->columns.count; i++) {
        out_text(sheet->out, i ? "," : "");
        if (i < sheet->cells.count)
            csv_field(sheet->out, sheet->cells.at[i], strlen(sheet->cells.at[i]));
    }
    out_char(sheet->out, '\n');
}

static bool is_integer(const char *text)
{
    size_t size = strspn(text, "0123456789");
    return !text[size] && size <= LONGEST_NUMBER && (*text != '0' || size == 1);
}

/* An empty cell has no key. */
static void write_json(const struct sheet *sheet)
{
    struct out *out = sheet->out;
    bool begun = sheet->pane->type->depth != NULL;
    out_text(out, begun ? "{\"depth\":" : "{");
    if (begun)
        out_number(out, sheet->depth);
    for (size_t i = 0; i < sheet->cells.count; i++) {
        const char *cell = sheet->cells.at[i];
        if (!*cell && sheet->pane->type->write)
            continue;
        out_text(out, begun ? "," : "");
        out_json_text(out, sheet->columns.at[i].key);
        out_char(out, ':');
        (sheet->columns.at[i].numeric && is_integer(cell) ? out_text : out_json_text)(out, cell);
        begun = true;
    }
    out_char(out, '}');
}

static void write_headings(struct sheet *sheet, enum format format)
{
    sheet->cells.count = sheet->depth = 0;
    VEC_EACH (const struct saved_column, column, sheet->columns)
        VEC_PUSH(sheet->pool, sheet->cells, format == FORMAT_CSV ? column->key : column->heading);
    if (format == FORMAT_CSV)
        write_csv(sheet, "depth");
    else if (format == FORMAT_JSON)
        out_char(sheet->out, '[');
    else if (sheet->has_headings && sheet->rows.count)
        write_text(sheet);
}

static void pass_on(struct out *out, FILE *file)
{
    (void)fwrite(out->start, 1, out_size(out), file); /* the caller asks ferror */
    out_clear(out);
}

/* A text is written again, so that the file does not have the screen's line breaks. */
static struct pane *unwrapped(struct pane *pane, struct pool *pool)
{
    if (pane->type->write)
        return pane;
    struct pane *copy = pane_new(pool, pane->type, pane->browser);
    struct out *like = out_to_memory(pool, pane->browser->like);
    like->width = LONGEST_LINE;
    copy->parent = pane->parent;
    copy->rect.width = LONGEST_LINE;
    memcpy(copy->filter.text, pane->filter.text, sizeof copy->filter.text);
    pane_fill(copy, like);
    return copy;
}

static const char *write_pane(struct browser *browser, struct pool *pool, FILE *file,
                              const char *path)
{
    struct pane *pane = unwrapped(browser_focused_pane(browser), pool);
    enum format format = has_extension(path, "csv")    ? FORMAT_CSV
                         : has_extension(path, "json") ? FORMAT_JSON
                                                       : FORMAT_TEXT;
    pane_finish_filter(pane);
    struct sheet sheet = {.pane = pane,
                          .pool = pool,
                          .out = out_to_memory(pool, NULL),
                          .scratch = out_to_memory(pool, pane->text),
                          .rows = pane_unfolded_rows(pane, pool)};
    find_columns(&sheet);
    write_headings(&sheet, format);
    for (size_t position = 0; position < sheet.rows.count && !ferror(file); position++) {
        job_progress(sheet.rows.count + position, 2 * sheet.rows.count);
        read_row(&sheet, position);
        if (format == FORMAT_JSON) {
            out_text(sheet.out, position ? ",\n" : "\n");
            write_json(&sheet);
        } else if (format == FORMAT_CSV) {
            write_csv(&sheet, number_text(sheet.depth).text);
        } else {
            write_text(&sheet);
        }
        pass_on(sheet.out, file);
    }
    out_text(sheet.out, format == FORMAT_JSON ? "\n]\n" : "");
    pass_on(sheet.out, file);
    out_count(sheet.out, sheet.rows.count, pane->type->write ? "row" : "line");
    return out_string(sheet.out);
}

void save_pane(struct browser *browser, size_t which)
{
    static const struct saving saving = SAVING("Save as (.txt, .csv or .json): ", write_pane);
    (void)which;
    if (browser_focused_pane(browser))
        save_ask(browser, &saving);
}
