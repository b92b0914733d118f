/* The text form of a table: cells held until their columns' widths are known. */
#ifndef CLI_OUTPUT_GRID_H
#define CLI_OUTPUT_GRID_H

#include "cli/output/table.h"

struct grid_cell {
    uint32_t size; /* its text follows that of the cell before */
    uint16_t column;
    uint8_t style;
    bool plain; /* one line of ASCII, so that its size is its width */
};

struct grid_column {
    size_t width; /* 0 while all its cells are empty */
    size_t start;
    bool right;
    const char *rest; /* what is left to write of the current row's cell */
};

struct grid {
    struct out *text; /* to memory; its pool owns the grid */
    const struct column *columns;
    struct grid_column *states;
    struct grid_cell *headings;
    size_t column_count, indent;
    size_t headed_width; /* of all columns, when the headings of this table were last written */
    VEC(struct grid_cell) cells;     /* of the empty ones, only those that end a row */
    VEC(const struct grid *) joined; /* their rows come before its own */
    size_t joined_cells;
};

struct grid grid_make(struct out *text, const struct column *columns, size_t count);

static inline void grid_widen(struct grid *grid, size_t column, size_t width)
{
    if (width > grid->states[column].width)
        grid->states[column].width = width;
}

/* It also widens the column to suit. */
struct grid_cell grid_measure(struct grid *grid, size_t column, const char *text, size_t size,
                              enum style style);

/*
 * The next cell is what `text` holds from `start` on. If it is known to be `plain`, it is one short
 * line of ASCII, such as a number or an address.
 */
static inline void grid_add(struct grid *grid, size_t column, size_t start, enum style style,
                            bool plain)
{
    size_t size = out_size(grid->text) - start;
    if (!size && column + 1 < grid->column_count)
        return;
    struct grid_cell cell = {(uint32_t)size, (uint16_t)column, (uint8_t)style, true};
    if (plain)
        grid_widen(grid, column, size);
    else
        cell = grid_measure(grid, column, grid->text->start + start, size, style);
    VEC_PUSH(grid->text->pool, grid->cells, cell);
}

/* Between rows: takes on the rows of another, whose text's pool it frees once they are written. */
void grid_join(struct grid *grid, const struct grid *other, struct out *out);
/* Between rows: writes those that it holds if they are very many, so that memory is bounded. */
void grid_write_if_full(struct grid *grid, struct out *out);
/* Writes the headings and the rows, if there are any, and empties the grid. */
void grid_write(struct grid *grid, struct out *out);

#endif
