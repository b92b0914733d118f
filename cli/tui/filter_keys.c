/* The keys that filter a pane, and the work on a long list between keys. */
#include "cli/tui/job.h"
#include "cli/tui/keys.h"

enum { SLICES_BETWEEN_PICTURES = 16 };

static void filter_as_typed(struct browser *browser, const char *text)
{
    struct pane *pane = browser_focused_pane(browser);
    if (pane)
        pane_set_filter(pane, text, true, pane->filter.changed_only);
}

static void finish(void *pane, struct pool *unused)
{
    (void)unused;
    pane_finish_filter(pane);
}

/* The keys that follow Enter act on the whole result. */
static bool take_filter(struct browser *browser, const char *text)
{
    struct pane *pane = browser_focused_pane(browser);
    if (!pane)
        return true;
    pane_set_filter(pane, text, false, pane->filter.changed_only);
    struct pool *pool = job_run(browser->pool, "Filtering", finish, pane);
    if (!pool)
        filter_as_typed(browser, "");
    pool_free(pool);
    pane_select(pane, pane->cursor);
    if (pane_is_filtered(pane) && filter_remark(pane->filter.terms))
        browser_say(browser, "%s", filter_remark(pane->filter.terms));
    return true;
}

void start_filter(struct browser *browser, size_t which)
{
    static const struct question question = {.prompt = "Filter: ", .typed = take_filter};
    const struct pane *pane = browser_focused_pane(browser);
    (void)which;
    browser->highlights = false; /* or Esc would clear them first */
    if (pane)
        dialog_ask(browser, &question,
                   (struct typing){.first_text = pane->filter.text,
                                   .edited = filter_as_typed,
                                   .remembers = true});
}

void toggle_changed_only(struct browser *browser, size_t which)
{
    struct pane *pane = browser_focused_pane(browser);
    (void)which;
    browser->highlights = false;
    if (pane && pane->type->changed)
        pane_set_filter(pane, pane->filter.text, false, !pane->filter.changed_only);
    else
        browser_say(browser, "This pane does not mark changes");
}

/* What Enter has opened on a filtered list closes first. */
bool can_clear_filter(struct browser *browser)
{
    const struct page *page = browser_page(browser);
    const struct pane *pane = browser_focused_pane(browser);
    return pane && pane_is_filtered(pane) && (!page->opened || page->focus);
}

bool clear_filter(struct browser *browser)
{
    struct pane *pane = browser_focused_pane(browser);
    if (!can_clear_filter(browser))
        return false;
    /* The row that the filter has led to stays selected. */
    pane_select(pane, pane->cursor);
    pane_set_filter(pane, "", false, *pane->filter.text && pane->filter.changed_only);
    return true;
}

bool filter_between_keys(struct browser *browser, struct press *press)
{
    const struct page *page = browser_page(browser);
    for (size_t i = 0; i <= browser_open_panes(browser); i++) {
        struct pane *pane = i ? page->panes[i - 1] : browser->dialog.pane;
        if (!pane || !pane_is_filtering(pane))
            continue;
        for (size_t slices = 0; slices < SLICES_BETWEEN_PICTURES && pane_is_filtering(pane);
             slices++) {
            if ((*press = screen_read(false)).key != PRESS_NONE)
                break;
            pane_test_rows(pane);
        }
        pane_arrange(pane);
        press->key = press->key == PRESS_NONE ? PRESS_OTHER : press->key;
        return true;
    }
    return false;
}
