/* The search for a text in the focused pane's whole rows. */
#include <stdio.h>

#include "cli/tui/job.h"
#include "cli/tui/keys.h"

struct search {
    struct pane *pane;
    const char *needle;
    bool forward;
    bool hidden;  /* what it found is not on the screen */
    size_t found; /* a row of a tree, and else a position; or NO_ROW */
};

/* A tree is searched by its rows, to find those that are folded away too. */
static void find_next(void *context, struct pool *pool)
{
    struct search *search = context;
    struct pane *pane = search->pane;
    pane_finish_filter(pane);
    struct out *line = out_to_memory(pool, pane->text);
    const struct filter *needle = filter_of_search(pool, search->needle, line->names);
    bool is_tree = pane->type->depth != NULL;
    size_t count = is_tree && pane->shown.count ? pane->count : pane->shown.count;
    size_t at = is_tree ? pane_row(pane) : pane->cursor;
    for (size_t tried = 0; tried < count && search->found == NO_ROW; tried++) {
        job_progress(tried, count);
        at = (at + (search->forward ? 1 : count - 1)) % count;
        size_t row = is_tree ? at : pane->shown.at[at];
        if (!pane_row_is_listed(pane, row) ||
            !filter_match(needle, pane_whole_row(pane, row, line)))
            continue;
        search->found = at;
        search->hidden = !filter_match(needle, pane_plain_row(pane, row, line));
    }
}

void search_again(struct browser *browser, size_t which)
{
    struct pane *pane = browser_focused_pane(browser);
    struct search search = {pane, browser->needle, which == 0, .found = NO_ROW};
    if (!*browser->needle)
        browser_say(browser, "Nothing has been searched for: / starts a search");
    struct pool *pool =
        pane && *browser->needle ? job_run(browser->pool, "Searching", find_next, &search) : NULL;
    if (!pool)
        return;
    pool_free(pool);
    browser->highlights = search.found != NO_ROW;
    if (search.hidden)
        browser_say(browser, "'%s' is in the part of this row that is left out", browser->needle);
    if (search.found == NO_ROW)
        browser_say(browser, "No row here has '%s'", browser->needle);
    else if (pane->type->depth)
        pane_reveal(pane, search.found);
    else
        pane_select(pane, search.found);
}

/* With no text, it is the last search again. */
static bool take_needle(struct browser *browser, const char *text)
{
    if (*text)
        (void)snprintf(browser->needle, sizeof browser->needle, "%s", text);
    search_again(browser, 0);
    return true;
}

void start_search(struct browser *browser, size_t which)
{
    static const struct question question = {.prompt = "/", .typed = take_needle};
    (void)which;
    dialog_ask(browser, &question, (struct typing){.remembers = true});
}
