#include "cli/tui/pane.h"

#include "cli/tui/wrap.h"
#include "libspf/radix.h"

struct row_key row_key_of(const void *bytes, size_t size)
{
    struct row_key key = {0};
    memcpy(key.bytes, bytes, size < sizeof key.bytes ? size : sizeof key.bytes);
    return key;
}

struct pane *pane_new(struct pool *pool, const struct pane_type *type, struct browser *browser)
{
    struct pane *pane = POOL_NEW(pool, struct pane);
    *pane = (struct pane){
        .type = type, .browser = browser, .stale = true, .folds = MAP_OF(pool, struct fold, key)};
    return pane;
}

size_t pane_row(const struct pane *pane)
{
    return pane->cursor < pane->shown.count ? pane->shown.at[pane->cursor] : NO_ROW;
}

void pane_write(const struct pane *pane, size_t row, struct out *out)
{
    if (pane->type->write)
        pane->type->write(pane, row, out);
    else
        out_bytes(out, pane->lines.at[row], strcspn(pane->lines.at[row], "\n"));
}

static bool pane_has_children(const struct pane *pane, size_t row)
{
    return pane->type->depth && row + 1 < pane->count &&
           pane->type->depth(pane, row + 1) > pane->type->depth(pane, row);
}

bool pane_is_folded(const struct pane *pane, size_t row)
{
    if (!pane_has_children(pane, row))
        return false;
    struct row_key key = pane->type->key(pane, row);
    const struct fold *fold =
        map_find(pane->filter.pool ? &pane->filter.folds : &pane->folds, &key);
    if (!fold && pane->filter.pool)
        return !pane->filter.above_match[row];
    return fold ? fold->folded : pane->type->starts_folded && pane->type->starts_folded(pane, row);
}

static void set_folded(struct pane *pane, size_t row, bool folded)
{
    struct row_key key = pane->type->key(pane, row);
    struct map *folds = pane->filter.pool ? &pane->filter.folds : &pane->folds;
    ((struct fold *)map_intern(folds, &key, NULL))->folded = folded;
}

static size_t parent_row(const struct pane *pane, size_t row)
{
    size_t depth = pane->type->depth ? pane->type->depth(pane, row) : 0;
    while (depth && row--)
        if (pane->type->depth(pane, row) < depth)
            return row;
    return NO_ROW;
}

static void sort_rows(const struct pane *pane, struct row_list *rows)
{
    const struct sort_order *order = &pane->type->orders[pane->order];
    struct pool *scratch = pool_new(pane->pool);
    size_t count = rows->count;
    struct keyed_place *ranks = POOL_ARRAY(scratch, struct keyed_place, 2 * count);
    for (size_t i = 0; i < count; i++)
        ranks[i] = (struct keyed_place){order->rank(pane, rows->at[i]), rows->at[i]};
    const struct keyed_place *sorted = radix_sort(ranks, ranks + count, count);
    for (size_t i = 0; i < count; i++)
        rows->at[i] = sorted[i].place;
    pool_free(scratch);
}

static void reverse_rows(struct row_list *rows)
{
    for (size_t low = 0, high = rows->count; low + 1 < high; low++, high--) {
        uint32_t row = rows->at[low];
        rows->at[low] = rows->at[high - 1];
        rows->at[high - 1] = row;
    }
}

static void order_rows(const struct pane *pane, struct row_list *rows)
{
    if (pane->order)
        sort_rows(pane, rows);
    if (pane->reversed)
        reverse_rows(rows);
}

struct row_list pane_unfolded_rows(const struct pane *pane, struct pool *pool)
{
    struct row_list rows = {0};
    for (size_t row = 0; row < pane->count; row++)
        if (pane_row_is_listed(pane, row))
            VEC_PUSH(pool, rows, (uint32_t)row);
    order_rows(pane, &rows);
    return rows;
}

/*
 * Lists the rows to show, with the cursor on `selected` if that is one of them. Under a filter, a
 * match with none below it is folded, and has all its children if the user unfolds it.
 */
static void arrange(struct pane *pane, size_t selected)
{
    size_t hidden_below = SIZE_MAX, unfiltered_below = SIZE_MAX;
    pane->shown.count = 0;
    for (size_t row = 0; row < pane->count; row++) {
        size_t depth = pane->type->depth ? pane->type->depth(pane, row) : 0;
        unfiltered_below = depth > unfiltered_below ? unfiltered_below : SIZE_MAX;
        if (depth > hidden_below || (depth <= unfiltered_below && !pane_row_is_listed(pane, row)))
            continue;
        if (depth <= unfiltered_below && pane->filter.pool)
            unfiltered_below = pane->filter.above_match[row] ? SIZE_MAX : depth;
        hidden_below = pane_is_folded(pane, row) ? depth : SIZE_MAX;
        VEC_PUSH(pane->pool, pane->shown, (uint32_t)row);
    }
    order_rows(pane, &pane->shown);
    for (size_t i = 0; selected != NO_ROW && i < pane->shown.count; i++)
        if (pane->shown.at[i] == selected)
            pane->cursor = i;
    if (pane->cursor >= pane->shown.count)
        pane->cursor = pane->shown.count ? pane->shown.count - 1 : 0;
}

size_t pane_find(const struct pane *pane, struct row_key key)
{
    for (size_t row = 0; row < pane->count; row++) {
        struct row_key other = pane->type->key(pane, row);
        if (memcmp(&key, &other, sizeof key) == 0)
            return row;
    }
    return NO_ROW;
}

static void unfold_above(struct pane *pane, size_t row)
{
    while (row != NO_ROW && (row = parent_row(pane, row)) != NO_ROW)
        if (pane_is_folded(pane, row))
            set_folded(pane, row, false);
}

void pane_reveal(struct pane *pane, size_t row)
{
    unfold_above(pane, row);
    arrange(pane, row);
    if (row != NO_ROW)
        pane_select(pane, pane->cursor);
}

/* The user's choice if it passes, and else in a tree the first row that does. */
void pane_arrange(struct pane *pane)
{
    size_t row = pane->has_wanted ? pane_find(pane, pane->wanted) : NO_ROW;
    bool passes = row != NO_ROW && pane_row_passes(pane, row);
    for (size_t at = 0; !passes && pane->type->depth && at < pane->count; at++)
        passes = pane_row_passes(pane, row = at);
    arrange(pane, passes ? row : NO_ROW);
}

static void split_text(struct pane *pane)
{
    struct out *wrapped = out_to_memory(pane->pool, pane->text);
    out_rewrapped(wrapped, out_string(pane->text), pane_width(pane));
    for (const char *line = out_string(wrapped); *line; line += *line != '\0') {
        VEC_PUSH(pane->pool, pane->lines, line);
        line += strcspn(line, "\n");
    }
    pane->count = pane->lines.count;
}

void pane_fill(struct pane *pane, const struct out *like)
{
    pool_free(pane->pool);
    pane->pool = pool_new(pane->folds.pool);
    pane->data = NULL;
    pane->count = pane->title_count_size = 0;
    pane->suggested = NO_ROW;
    pane->doubt_lines = 0;
    pane->headings = pane->when_empty = NULL;
    memset(&pane->lines, 0, sizeof pane->lines);
    memset(&pane->shown, 0, sizeof pane->shown);
    memset(&pane->widths, 0, sizeof pane->widths);
    pane->title = out_to_memory(pane->pool, like);
    pane->text = out_to_memory(pane->pool, like);
    pane->text->columns = pane_width(pane) - 1;
    pane->text->width = pane->text->columns < like->width ? pane->text->columns : like->width;
    pane->stale = false;
    if (!pane->parent || pane_row(pane->parent) != NO_ROW)
        pane->type->fill(pane);
    if (!pane->type->write)
        split_text(pane);
    size_t selected = pane->has_wanted ? pane_find(pane, pane->wanted) : NO_ROW;
    pane_start_filter(pane, pane->must_show_wanted ? selected : NO_ROW);
    pane->must_show_wanted = false;
    selected = selected == NO_ROW ? pane->suggested : selected;
    if (selected != NO_ROW && pane_row_is_listed(pane, selected))
        unfold_above(pane, selected);
    arrange(pane, selected);
    if (!pane->has_wanted && !pane->parent)
        pane_select(pane, pane->cursor);
}

void pane_select(struct pane *pane, size_t position)
{
    if (!pane->shown.count)
        return;
    pane->cursor = position < pane->shown.count ? position : pane->shown.count - 1;
    pane->has_wanted = pane->type->key != NULL;
    if (pane->has_wanted)
        pane->wanted = pane->type->key(pane, pane_row(pane));
}

static size_t moved(size_t position, long rows)
{
    return rows < 0 && position < (size_t)-rows ? 0 : position + (size_t)rows;
}

void pane_move(struct pane *pane, long rows)
{
    if (pane->type->write)
        pane_select(pane, moved(pane->cursor, rows));
    else
        pane_scroll(pane, rows);
}

void pane_scroll(struct pane *pane, long rows)
{
    size_t height = pane_height(pane);
    size_t last_top = pane->shown.count > height ? pane->shown.count - height : 0;
    pane->top = moved(pane->top, rows) < last_top ? moved(pane->top, rows) : last_top;
    if (pane->cursor < pane->top || !pane->type->write)
        pane_select(pane, pane->top);
    else if (height && pane->cursor >= pane->top + height)
        pane_select(pane, pane->top + height - 1);
}

void pane_want(struct pane *pane, struct row_key key)
{
    pane->wanted = key;
    pane->has_wanted = pane->stale = true;
}

void pane_sort(struct pane *pane, size_t order, bool reversed)
{
    pane->order = order;
    pane->reversed = reversed;
    arrange(pane, pane_row(pane));
}

void pane_fold(struct pane *pane)
{
    size_t row = pane_row(pane);
    if (pane_has_children(pane, row) && !pane_is_folded(pane, row))
        set_folded(pane, row, true);
    else
        row = parent_row(pane, row);
    arrange(pane, row);
    pane_select(pane, pane->cursor);
}

void pane_unfold(struct pane *pane)
{
    size_t row = pane_row(pane);
    if (pane_is_folded(pane, row)) {
        set_folded(pane, row, false);
        arrange(pane, row);
    } else if (pane_has_children(pane, row)) {
        pane_move(pane, 1);
    }
}

void pane_toggle_fold(struct pane *pane, size_t row)
{
    if (pane_has_children(pane, row))
        (pane_is_folded(pane, row) ? pane_unfold : pane_fold)(pane);
}
