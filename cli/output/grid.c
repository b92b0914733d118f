#include "cli/output/grid.h"

/* A cell beyond WIDEST_COLUMN pushes its own row along, rather than widening every row. */
enum { GAP = 2, WIDEST_COLUMN = 100 };

struct grid grid_make(struct out *text, const struct column *columns, size_t count)
{
    return (struct grid){.text = text,
                         .columns = columns,
                         .states = POOL_ARRAY(text->pool, struct grid_column, count),
                         .column_count = count};
}

static size_t line_size(const char *text, size_t size)
{
    const char *end = size ? memchr(text, '\n', size) : NULL;
    return end ? (size_t)(end - text) : size;
}

static uint16_t line_width(const char *text, size_t size)
{
    size_t width = text_width(text, size);
    return width < WIDEST_COLUMN ? (uint16_t)width : WIDEST_COLUMN;
}

void grid_add(struct grid *grid, size_t column, size_t start, enum style style)
{
    const char *text = grid->text->start + start;
    size_t size = out_size(grid->text) - start;
    struct grid_cell cell = {.size = (uint32_t)size, .style = (uint8_t)style};
    for (size_t at = 0; at < size;) {
        size_t line = line_size(text + at, size - at);
        cell.width = line_width(text + at, line);
        cell.multiline |= line < size;
        if (cell.width > grid->states[column].width)
            grid->states[column].width = cell.width;
        at += line + 1;
    }
    VEC_PUSH(grid->text->pool, grid->cells, cell);
}

/* Writes a cell's next line. Spaces are `owed` until text follows, so no line ends in any. */
static size_t write_cell_line(struct out *out, struct grid_column *state, bool right, size_t owed)
{
    struct grid_cell *cell = &state->cell;
    size_t size = cell->multiline ? line_size(state->rest, cell->size) : cell->size;
    size_t width = cell->multiline ? line_width(state->rest, size) : cell->width;
    size_t padding = size ? state->width - width : state->width;
    if (size) {
        out_spaces(out, owed + (right ? padding : 0));
        if (cell->style)
            out_style(out, cell->style);
        out_bytes(out, state->rest, size);
        if (cell->style)
            out_style(out, STYLE_PLAIN);
        owed = 0;
    }
    size_t taken = size + (size < cell->size);
    state->rest += taken;
    cell->size -= (uint32_t)taken;
    return owed + GAP + (size && right ? 0 : padding);
}

static void write_delimited_row(const struct grid *grid, struct out *out, enum table_mark mark)
{
    out_char(out, (char)mark);
    for (size_t i = 0; i < grid->column_count; i++) {
        const struct grid_column *state = &grid->states[i];
        if (!state->width)
            continue;
        out_char(out, grid->columns[i].flags & COLUMN_RIGHT ? MARK_RIGHT_CELL : MARK_CELL);
        out_style(out, state->cell.style);
        out_bytes(out, state->rest, state->cell.size);
    }
    out_char(out, MARK_ROW_END);
}

static void write_row(struct grid *grid, struct out *out, enum table_mark mark)
{
    if (out->delimited) {
        write_delimited_row(grid, out, mark);
        return;
    }
    for (bool more = true; more;) {
        size_t owed = grid->indent;
        more = false;
        for (size_t i = 0; i < grid->column_count; i++) {
            struct grid_column *state = &grid->states[i];
            if (!state->width)
                continue;
            owed = write_cell_line(out, state, grid->columns[i].flags & COLUMN_RIGHT, owed);
            more |= state->cell.size > 0;
        }
        out_char(out, '\n');
    }
}

static void write_headings(struct grid *grid, struct out *out)
{
    bool any = false;
    for (size_t i = 0; i < grid->column_count; i++) {
        struct grid_column *state = &grid->states[i];
        const char *heading = grid->columns[i].heading;
        state->rest = heading && state->width ? heading : "";
        size_t size = strlen(state->rest);
        state->cell =
            (struct grid_cell){(uint32_t)size, line_width(state->rest, size), STYLE_HEADING, false};
        if (state->cell.width > state->width)
            state->width = state->cell.width;
        any |= size > 0;
    }
    if (any)
        write_row(grid, out, MARK_HEADINGS);
}

void grid_write(struct grid *grid, struct out *out)
{
    if (!grid->cells.count)
        return;
    write_headings(grid, out);
    const char *text = grid->text->start;
    size_t column = 0;
    VEC_EACH (const struct grid_cell, cell, grid->cells) {
        grid->states[column].rest = text;
        grid->states[column].cell = *cell;
        text += cell->size;
        if (++column == grid->column_count) {
            write_row(grid, out, MARK_ROW);
            column = 0;
        }
    }
    memset(grid->states, 0, grid->column_count * sizeof *grid->states);
    grid->cells.count = 0;
    out_clear(grid->text);
}
