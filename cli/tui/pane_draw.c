/* A pane's visible rows, in columns. */
#include "cli/answers/doubt.h"
#include "cli/tui/pane.h"
#include "cli/tui/wrap.h"

enum { GUTTER = 1, GAP = 2, USUAL_CELL = 44 };

struct drawing {
    struct pane *pane;
    struct out *line;
    VEC(const char *) headings;
};

static int first_line(const struct pane *pane)
{
    return pane->rect.y + 1 + (pane->headings && pane->count);
}

size_t pane_height(const struct pane *pane)
{
    int height = pane->rect.y + pane->rect.height - pane->doubt_lines - first_line(pane);
    return height > 0 ? (size_t)height : 0;
}

size_t pane_width(const struct pane *pane)
{
    return pane->rect.width > GUTTER ? (size_t)(pane->rect.width - GUTTER) : 1;
}

size_t pane_position_at(const struct pane *pane, int y)
{
    size_t position = pane->top + (size_t)(y - first_line(pane));
    bool is_row = y >= first_line(pane) && position < pane->top + pane_height(pane);
    return is_row && position < pane->shown.count ? position : NO_ROW;
}

/* A selection that has jumped comes to the middle; one that has stepped stays at the edge. */
static void follow_cursor(struct pane *pane)
{
    size_t height = pane_height(pane), cursor = pane->cursor;
    if (!pane->type->write || cursor + 1 == pane->top)
        pane->top = cursor;
    else if (cursor < pane->top || cursor > pane->top + height)
        pane->top = cursor > height / 2 ? cursor - height / 2 : 0;
    else if (height && cursor == pane->top + height)
        pane->top++;
    if (pane->top + height > pane->shown.count)
        pane->top = pane->shown.count > height ? pane->shown.count - height : 0;
}

static const char *next_cell(const char *cell)
{
    const char *tab = strchr(cell, '\t');
    return tab ? tab + 1 : NULL;
}

static size_t cell_size(const char *cell)
{
    return strcspn(cell, "\t");
}

/* One long name must not push the other cells out, until the user scrolls to see it. */
static size_t column_width(const struct pane *pane, size_t column)
{
    size_t widest = pane_width(pane) / 2 > USUAL_CELL ? pane_width(pane) / 2 : USUAL_CELL;
    return pane->shift || pane->widths.at[column] < widest ? pane->widths.at[column] : widest;
}

/* A line with no tab spans the columns. */
static void measure(struct pane *pane, const char *line)
{
    size_t column = 0;
    for (const char *cell = next_cell(line) ? line : NULL; cell; cell = next_cell(cell), column++) {
        size_t width = text_width(cell, cell_size(cell));
        if (column == pane->widths.count)
            VEC_PUSH(pane->pool, pane->widths, 0);
        if (width > pane->widths.at[column])
            pane->widths.at[column] = width;
    }
}

static bool is_right_aligned(const struct drawing *drawing, size_t column)
{
    return column < drawing->headings.count && *drawing->headings.at[column] == '>';
}

/* Gives the headings as a line. A column that has been empty so far is left out. */
static const char *measure_headings(struct drawing *drawing, struct pool *pool)
{
    struct pane *pane = drawing->pane;
    struct out *line = out_to_memory(pool, pane->title);
    for (const char *cell = pane->headings; cell; cell = next_cell(cell)) {
        size_t column = drawing->headings.count;
        const char *words = cell + (*cell == '>');
        VEC_PUSH(pool, drawing->headings, cell);
        out_text(line, column ? "\t" : "");
        out_style(line, STYLE_HEADING);
        if (column < pane->widths.count && pane->widths.at[column])
            out_bytes(line, words, cell_size(words));
    }
    measure(pane, out_string(line));
    return out_string(line);
}

/* The start of a cell that has room for an ellipsis after it. */
static size_t fitting_size(const char *cell, size_t width)
{
    size_t size = 0;
    for (size_t used = 0; used + 2 < width && cell[size];) {
        size_t step = cell[size] == '\033' ? strcspn(cell + size, "m") + 1 : 1;
        while (((unsigned char)cell[size + step] & 0xC0) == 0x80)
            step++;
        used += text_width(cell + size, step);
        size += step;
    }
    return size;
}

static const char *aligned(struct drawing *drawing, const char *line)
{
    struct out *out = drawing->line;
    size_t column = 0, pending_spaces = 0;
    out_clear(out);
    if (!next_cell(line))
        return line;
    for (const char *cell = line; cell; cell = next_cell(cell), column++) {
        size_t room = column_width(drawing->pane, column), size = cell_size(cell);
        size_t width = text_width(cell, size);
        bool cut = width > room && next_cell(cell);
        if (cut) {
            drawing->pane->overflows = true;
            size = fitting_size(cell, room);
            width = text_width(cell, size) + 1;
        }
        pending_spaces += width < room && is_right_aligned(drawing, column) ? room - width : 0;
        if (width) {
            out_spaces(out, pending_spaces);
            out_bytes(out, cell, size);
            out_styled(out, STYLE_PLAIN, cut ? "…" : "");
            pending_spaces = 0;
        }
        pending_spaces += width < room && !is_right_aligned(drawing, column) ? room - width : 0;
        pending_spaces += room ? GAP : 0;
    }
    return out_string(out);
}

static void show_column(struct pane *pane)
{
    size_t end = 0;
    if (!pane->column_to_show)
        return;
    for (size_t i = 0; i < pane->column_to_show && i < pane->widths.count; i++)
        end += pane->widths.at[i] + GAP;
    pane->shift = 0;
    for (size_t i = 0; i + 1 < pane->column_to_show && i < pane->widths.count; i++)
        if (end > pane->shift + pane_width(pane) + GAP)
            pane->shift += pane->widths.at[i] + GAP;
    pane->column_to_show = 0;
}

static void write_rule(struct out *out, size_t width)
{
    out_style(out, STYLE_DIM);
    while (width--)
        out_text(out, "─");
}

/*
 * The filter is first, where a narrow pane does not cut it off. Where room is short, a title such
 * as "16 routes, against step 1: 2 lost" loses its count, and then what is before the colon.
 */
static struct out *title_of(const struct pane *pane, bool focused, size_t room, struct pool *pool)
{
    struct out *title = out_to_memory(pool, pane->text);
    const char *rest = out_string(pane->title);
    const char *after_count = rest + pane->title_count_size;
    const char *colon = pane->title_count_size ? strstr(after_count, ": ") : NULL;
    after_count += strspn(after_count, ",; ");
    if (pane_is_filtered(pane) && !pane->is_picker) {
        rest = after_count;
        out_text(title, STYLE_CODE_MARKED " ");
        out_pane_filter(title, pane);
        out_char(title, ' ');
        out_style(title, focused ? STYLE_HEADING : STYLE_PLAIN);
        out_text(title, *rest ? " " : "");
    }
    size_t used = text_width(title->start, out_size(title));
    if (colon && used + text_width(rest, strlen(rest)) > room)
        rest = after_count;
    if (colon && used + text_width(rest, strlen(rest)) > room)
        rest = colon + strlen(": ");
    out_text(title, rest);
    return title;
}

static const char *why_empty(const struct pane *pane)
{
    if (!pane->count || !pane_is_filtered(pane))
        return pane->when_empty;
    if (pane_is_filtering(pane))
        return NULL;
    if (pane->is_picker)
        return pane->when_empty ? pane->when_empty : "No row matches.";
    return *pane->filter.text ? "No row matches the filter. Esc clears it."
                              : "No row has changed. C shows them all.";
}

/* ─ Title ──────── more > by cost, 12/340. A title that is too long scrolls with the rows. */
static void draw_title(struct pane *pane, bool focused, struct out *out)
{
    struct out *end = out_to_memory(out->pool, out);
    size_t room = pane_width(pane) + GUTTER;
    if (pane->order || pane->reversed)
        out_printf(end, " by %s%s,", pane->type->orders[pane->order].name,
                   pane->reversed ? ", reversed" : "");
    if (pane->shown.count > pane_height(pane) && !pane->type->write)
        out_printf(end, " %zu-%zu/%zu ", pane->top + 1, pane->top + pane_height(pane),
                   pane->shown.count);
    else if (pane->shown.count > pane_height(pane) || out_size(end))
        out_printf(end, " %zu/%zu ", pane->cursor + (pane->shown.count > 0), pane->shown.count);
    size_t taken = out_size(end) + strlen("- ") + (pane->overflows ? strlen(" more >") : 0);
    struct out *title = title_of(pane, focused, room > taken ? room - taken : 0, out->pool);
    size_t title_width = text_width(title->start, out_size(title)) + strlen("- ");
    size_t beside = out_size(end) + (pane->shift ? strlen(" < more >") : 0);
    pane->overflows |= title_width + beside > room + pane->shift;
    const char *place = pool_printf(out->pool, "%s", out_string(end));
    out_clear(end);
    if (pane->shift || pane->overflows)
        out_printf(end, " %smore%s%s", pane->shift ? "< " : "", pane->overflows ? " >" : "",
                   *place ? "" : " ");
    out_text(end, place);
    size_t end_width = out_size(end) < room ? out_size(end) : 0;
    size_t excess = title_width + end_width > room ? title_width + end_width - room : 0;
    out_clear(out);
    write_rule(out, 1);
    if (out_size(title)) {
        out_style(out, focused ? STYLE_HEADING : STYLE_PLAIN);
        out_printf(out, " %s ", out_string(title));
    }
    size_t used = text_width(out->start, out_size(out)) + end_width;
    write_rule(out, room > used ? room - used : 0);
    int split = (int)(room - end_width);
    screen_text(pane->rect.x, pane->rect.y, split, out_string(out),
                (struct text_look){.shift = pane->shift < excess ? pane->shift : excess});
    screen_text(pane->rect.x + split, pane->rect.y, (int)end_width, out_string(end),
                (struct text_look){0});
}

static void draw_line(struct pane *pane, int y, const char *line, struct text_look look)
{
    static const char *const marks[] = {
        [EMPHASIS_NONE] = "", [EMPHASIS_UNDERLINE] = "·", [EMPHASIS_BAR] = ">"};
    if (y >= pane->rect.y + pane->rect.height)
        return;
    pane->overflows |= text_width(line, strlen(line)) > look.shift + pane_width(pane);
    screen_text(pane->rect.x, y, GUTTER, marks[look.emphasis],
                (struct text_look){.emphasis = look.emphasis});
    screen_text(pane->rect.x + GUTTER, y, pane->rect.width - GUTTER, line, look);
}

void out_row_doubt(struct out *out, bool uncertain)
{
    if (uncertain)
        out_styled(out, STYLE_WARNING, out->whole ? DOUBT_WORD : "?");
}

/* It leaves the rows at least a third of the pane. */
static void draw_doubt(struct pane *pane, struct out *out)
{
    struct rect rect = pane->rect;
    const char *doubt =
        pane->type->doubt && pane->data ? pane->type->doubt(pane, pane_row(pane), out->pool) : NULL;
    out_clear(out);
    if (doubt) {
        out_styled(out, STYLE_WARNING, "? Uncertain: ");
        out_untrusted(out, doubt);
    }
    int lines = wrapped_height(out->pool, out_string(out), rect.width - GUTTER);
    int most = rect.height * 2 / 3;
    lines = lines > pane->doubt_lines ? lines : pane->doubt_lines;
    pane->doubt_lines = lines = lines < most ? lines : most;
    draw_wrapped(
        out->pool,
        (struct rect){rect.x + GUTTER, rect.y + rect.height - lines, rect.width - GUTTER, lines},
        out_string(out));
}

void pane_draw(struct pane *pane, bool focused, const char *needle)
{
    if (pane->rect.width <= 0 || pane->rect.height <= 0)
        return;
    struct pool *pool = pool_new(pane->pool);
    struct drawing drawing = {.pane = pane, .line = out_to_memory(pool, pane->title)};
    VEC(const char *) rows = {0};
    draw_doubt(pane, drawing.line);
    follow_cursor(pane);
    pane->overflows = false;
    for (size_t i = pane->top; i < pane->shown.count && rows.count < pane_height(pane); i++) {
        struct out *row = out_to_memory(pool, pane->text);
        pane_write(pane, pane->shown.at[i], row);
        VEC_PUSH(pool, rows, out_string(row));
        measure(pane, out_string(row));
    }
    const char *headings = pane->headings && pane->count ? measure_headings(&drawing, pool) : NULL;
    show_column(pane);
    if (headings)
        draw_line(pane, pane->rect.y + 1, aligned(&drawing, headings),
                  (struct text_look){.shift = pane->shift});
    for (size_t i = 0; i < rows.count; i++) {
        struct text_look look = {.shift = pane->shift, .needle = needle};
        if (pane->type->write && pane->top + i == pane->cursor && (focused || pane->leads))
            look.emphasis = focused ? EMPHASIS_BAR : EMPHASIS_UNDERLINE;
        draw_line(pane, first_line(pane) + (int)i, aligned(&drawing, rows.at[i]), look);
    }
    if (!pane->shown.count && why_empty(pane))
        draw_wrapped(pool,
                     (struct rect){pane->rect.x + GUTTER, first_line(pane),
                                   pane->rect.width - GUTTER, (int)pane_height(pane)},
                     why_empty(pane));
    draw_title(pane, focused, drawing.line);
    pool_free(pool);
}
