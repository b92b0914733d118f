#include "cli/output/grid.h"

/* A cell beyond WIDEST_COLUMN pushes its own row along, rather than widening every row. */
enum { GAP = 2, WIDEST_COLUMN = 100, MOST_CELLS_HELD = 1 << 20 };

struct grid grid_make(struct out *text, const struct column *columns, size_t count)
{
    if (count > UINT16_MAX)
        pool_refuse(text->pool, "a table of %zu columns is too wide to show; use --json", count);
    return (struct grid){.text = text,
                         .columns = columns,
                         .states = POOL_ARRAY(text->pool, struct grid_column, count),
                         .headings = POOL_ARRAY(text->pool, struct grid_cell, count),
                         .column_count = count};
}

static size_t line_size(const char *text, size_t size)
{
    const char *end = size ? memchr(text, '\n', size) : NULL;
    return end ? (size_t)(end - text) : size;
}

/* Whether eight bytes are all printable ASCII. */
static bool are_printable(const char *text)
{
    const uint64_t each = 0x0101010101010101;
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return !((word | (word - ' ' * each) | (word + each)) & 0x80 * each);
}

/* One line, with a column for each byte. */
static bool is_plain(const char *text, size_t size)
{
    enum { WORD = sizeof(uint64_t) };
    bool plain = size <= WIDEST_COLUMN;
    for (size_t at = 0; size < WORD && at < size; at++)
        plain &= (uint8_t)(text[at] - ' ') <= '~' - ' ';
    for (size_t at = 0; at + WORD < size; at += WORD)
        plain &= are_printable(text + at);
    return plain && (size < WORD || are_printable(text + size - WORD));
}

static uint8_t line_width(const char *text, size_t size)
{
    size_t width = is_plain(text, size) ? size : text_width(text, size);
    return width < WIDEST_COLUMN ? (uint8_t)width : WIDEST_COLUMN;
}

static size_t widest_line(const char *text, size_t size)
{
    size_t width = 0;
    for (size_t at = 0, line = 0; at < size; at += line + 1) {
        line = line_size(text + at, size - at);
        size_t next = line_width(text + at, line);
        width = next > width ? next : width;
    }
    return width;
}

struct grid_cell grid_measure(struct grid *grid, size_t column, const char *text, size_t size,
                              enum style style)
{
    bool plain = is_plain(text, size);
    grid_widen(grid, column, plain ? size : widest_line(text, size));
    return (struct grid_cell){(uint32_t)size, (uint16_t)column, (uint8_t)style, plain};
}

/* Writes a cell's next line, on a line that has reached `position`; gives the new position. */
static inline size_t write_cell_line(struct out *out, struct grid_column *state,
                                     struct grid_cell *cell, size_t position)
{
    size_t size = cell->plain ? cell->size : line_size(state->rest, cell->size);
    if (size) { /* else no spaces either, so that no line ends in any */
        size_t width = cell->plain ? size : line_width(state->rest, size);
        size_t start = state->start + (state->right ? state->width - width : 0);
        out_spaces(out, start - position);
        if (cell->style && out->color)
            out_style(out, cell->style);
        out_bytes(out, state->rest, size);
        if (cell->style && out->color)
            out_style(out, STYLE_PLAIN);
        position = start + width;
    }
    size_t taken = size + (size < cell->size);
    state->rest += taken;
    cell->size -= (uint32_t)taken;
    return position;
}

static void write_delimited_row(const struct grid *grid, struct out *out,
                                const struct grid_cell *cell, enum table_mark mark)
{
    out_char(out, (char)mark);
    for (size_t i = 0; i < grid->column_count; i++) {
        const struct grid_column *state = &grid->states[i];
        struct grid_cell own = cell->column == i ? *cell++ : (struct grid_cell){0};
        if (!state->width)
            continue;
        out_char(out, state->right ? MARK_RIGHT_CELL : MARK_CELL);
        out_style(out, own.style);
        out_bytes(out, own.size ? state->rest : "", own.size);
    }
    out_char(out, MARK_ROW_END);
}

/* It uses the cells up. The last is that of the last column. */
static void write_row(const struct grid *grid, struct out *out, struct grid_cell *cells,
                      size_t count, enum table_mark mark)
{
    if (out->delimited) {
        write_delimited_row(grid, out, cells, mark);
        return;
    }
    for (bool more = true; more;) {
        size_t position = 0;
        more = false;
        for (struct grid_cell *cell = cells; cell < cells + count; cell++) {
            position = write_cell_line(out, &grid->states[cell->column], cell, position);
            more |= cell->size > 0;
        }
        out_char(out, '\n');
    }
}

/* They settle where each column starts, and come again in a table only if a column has grown. */
static void write_headings(struct grid *grid, struct out *out)
{
    bool any = false;
    size_t width = 0, start = grid->indent;
    for (size_t i = 0; i < grid->column_count; i++) {
        struct grid_column *state = &grid->states[i];
        const char *heading = grid->columns[i].heading;
        state->rest = heading && state->width ? heading : "";
        grid->headings[i] = grid_measure(grid, i, state->rest, strlen(state->rest), STYLE_HEADING);
        state->right = grid->columns[i].flags & COLUMN_RIGHT;
        state->start = start;
        start += state->width ? state->width + GAP : 0;
        any |= grid->headings[i].size > 0;
        width += state->width;
    }
    if (any && width != grid->headed_width)
        write_row(grid, out, grid->headings, grid->column_count, MARK_HEADINGS);
    grid->headed_width = width;
}

static void write_cells(const struct grid *grid, const struct grid *source, struct out *out)
{
    const char *text = source->text->start;
    struct grid_cell *first = source->cells.at;
    VEC_EACH (struct grid_cell, cell, source->cells) {
        grid->states[cell->column].rest = text;
        text += cell->size;
        if (cell->column + 1U < grid->column_count)
            continue;
        write_row(grid, out, first, (size_t)(cell - first) + 1, MARK_ROW);
        first = cell + 1;
    }
}

static void write_held(struct grid *grid, struct out *out)
{
    if (grid->cells.count + grid->joined_cells)
        write_headings(grid, out);
    for (size_t i = 0; i < grid->joined.count; i++) {
        write_cells(grid, grid->joined.at[i], out);
        pool_free(grid->joined.at[i]->text->pool);
    }
    write_cells(grid, grid, out);
    grid->cells.count = grid->joined.count = grid->joined_cells = 0;
    out_clear(grid->text);
}

void grid_join(struct grid *grid, const struct grid *other, struct out *out)
{
    if (grid->cells.count)
        write_held(grid, out);
    for (size_t i = 0; i < grid->column_count; i++)
        grid_widen(grid, i, other->states[i].width);
    VEC_PUSH(grid->text->pool, grid->joined, other);
    grid->joined_cells += other->cells.count;
    grid_write_if_full(grid, out);
}

void grid_write_if_full(struct grid *grid, struct out *out)
{
    if (grid->cells.count + grid->joined_cells >= MOST_CELLS_HELD && !out->delimited)
        write_held(grid, out);
}

void grid_write(struct grid *grid, struct out *out)
{
    write_held(grid, out);
    memset(grid->states, 0, grid->column_count * sizeof *grid->states);
    grid->headed_width = 0;
}
