/* Keys that move within and between panes. Of a pair of keys, the first goes forward. */
#include "cli/tui/keys.h"

enum { SIDEWAYS_STEP = 16 };

static long direction(size_t which)
{
    return which % 2 ? -1 : 1;
}

/* The focused pane, if it has rows. */
static struct pane *filled_pane(struct browser *browser)
{
    struct pane *pane = browser_pane(browser);
    return pane && pane_row(pane) != NO_ROW ? pane : NULL;
}

void move_by_row(struct browser *browser, size_t which)
{
    struct pane *pane = filled_pane(browser);
    if (pane)
        pane_move(pane, direction(which));
}

void move_by_page(struct browser *browser, size_t which)
{
    struct pane *pane = filled_pane(browser);
    if (!pane)
        return;
    size_t cursor = pane->cursor;
    long rows = direction(which) * (long)pane_height(pane);
    pane_scroll(pane, rows);
    if (pane->type->write) {
        pane->cursor = cursor;
        pane_move(pane, rows);
    }
}

void move_to_end(struct browser *browser, size_t which)
{
    struct pane *pane = filled_pane(browser);
    if (pane)
        pane_move(pane, direction(which) * (long)pane->shown.count);
}

void scroll_sideways(struct browser *browser, size_t which)
{
    struct pane *pane = filled_pane(browser);
    if (pane && direction(which) > 0 && pane->overflows)
        pane->shift += SIDEWAYS_STEP;
    else if (pane && direction(which) < 0)
        pane->shift -= pane->shift < SIDEWAYS_STEP ? pane->shift : SIDEWAYS_STEP;
}

void move_sideways(struct browser *browser, size_t which)
{
    struct pane *pane = filled_pane(browser);
    if (pane && pane->type->depth)
        (direction(which) > 0 ? pane_unfold : pane_fold)(pane);
    else
        scroll_sideways(browser, which);
}

void toggle_fold(struct browser *browser, size_t which)
{
    struct pane *pane = filled_pane(browser);
    if (!pane || !pane->type->depth)
        move_by_page(browser, which);
    else
        pane_toggle_fold(pane, pane_row(pane));
}

/* Unless the pane has another use for it, Enter opens the next pane or goes to it. */
void enter_row(struct browser *browser, size_t which)
{
    struct page *page = browser_page(browser);
    struct pane *pane = filled_pane(browser);
    (void)which;
    if (!pane)
        return;
    if (pane->type->enter)
        pane->type->enter(pane, pane_row(pane));
    else if (page->view->opens_on_enter && !page->opened)
        page->opened = true;
    else if (page->focus + 1 < page->pane_count)
        page->focus++;
}

void next_pane(struct browser *browser, size_t which)
{
    struct page *page = browser_page(browser);
    size_t count = browser_open_panes(browser);
    if (count)
        page->focus = (page->focus + (direction(which) > 0 ? 1 : count - 1)) % count;
}

void zoom_pane(struct browser *browser, size_t which)
{
    (void)which;
    browser_page(browser)->zoomed =
        !browser_page(browser)->zoomed && browser_open_panes(browser) > 1;
}

void go_back(struct browser *browser, size_t which)
{
    (void)which;
    if (browser->highlights)
        browser->highlights = false;
    else if (!clear_filter(browser))
        browser_back(browser);
}

/* A new order starts at its top, which is what one sorts to see. */
void sort_rows(struct browser *browser, size_t which)
{
    struct pane *pane = filled_pane(browser);
    if (!pane || !pane->type->orders) {
        browser_say(browser, "This pane has only the one order");
        return;
    }
    if (direction(which) > 0)
        pane_sort(pane, pane->type->orders[pane->order + 1].name ? pane->order + 1 : 0, false);
    else
        pane_sort(pane, pane->order, !pane->reversed);
    pane_select(pane, 0);
}

void redraw(struct browser *browser, size_t which)
{
    (void)browser, (void)which;
    screen_forget();
}
