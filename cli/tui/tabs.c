/* Going from view to view: the tab bar, and the list of all views. */
#include <strings.h>

#include "cli/tui/keys.h"

enum { NUMBERED_VIEWS = 9, ROOMY = 160 };

static const char *const descriptions[VIEWS] = {
#define VIEW(NAME, name, shows) shows,
#include "cli/tui/views.def"
#undef VIEW
};

static const char *view_name(const struct browser *browser, size_t view)
{
    return browser->pages[view].view->name;
}

static const char *view_digit(struct pool *pool, size_t view)
{
    return view < NUMBERED_VIEWS ? pool_printf(pool, "%zu", view + 1) : "";
}

static void write_tab(const struct browser *browser, struct out *line, size_t view)
{
    const char *gap = browser->screen.width >= ROOMY ? " " : "";
    const char *digit = pool_printf(line->pool, "%s%s", gap, view_digit(line->pool, view));
    if (view == browser->view)
        out_printf(line, STYLE_CODE_MARKED "%s", digit);
    else
        out_styled(line, STYLE_NAME, digit);
    out_printf(line, "%s%s", view_name(browser, view), gap);
    out_styled(line, STYLE_PLAIN, "");
}

/* Says that there are more tabs on that side. */
static void write_mark(struct browser *browser, struct out *line, const char *mark)
{
    int start = line_width(line);
    out_styled(line, STYLE_NAME, mark);
    frame_mark_hotspot(browser, line, start, TABS_LINE, ':');
}

/* Gives whether they fit, with their marks. */
static bool write_tab_range(struct browser *browser, struct out *line, size_t first, size_t end)
{
    static const char more[] = " 0More›";
    out_clear(line);
    if (first)
        write_mark(browser, line, "‹ ");
    for (size_t view = first; view < end; view++) {
        out_text(line, view > first ? " " : "");
        int start = line_width(line);
        write_tab(browser, line, view);
        frame_mark_hotspot(browser, line, start, TABS_LINE, PRESS_TAB_OF_VIEW + (int)view);
    }
    bool has_room = line_width(line) + (int)text_width(more, strlen(more)) <= browser->screen.width;
    if (end < VIEWS)
        write_mark(browser, line, has_room ? more : "›");
    return line_width(line) <= browser->screen.width;
}

/* The first tabs if the present one is among those that fit, and else the last that include it. */
void tabs_write(struct browser *browser, struct out *line)
{
    size_t hotspots = browser->hotspots.count;
    for (size_t end = VIEWS; end > browser->view; end--) {
        browser->hotspots.count = hotspots;
        if (write_tab_range(browser, line, 0, end))
            return;
    }
    for (size_t end = VIEWS; end > browser->view; end--)
        for (size_t first = 1; first <= browser->view; first++) {
            browser->hotspots.count = hotspots;
            if (write_tab_range(browser, line, first, end))
                return;
        }
}

void switch_view(struct browser *browser, size_t which)
{
    if (which < VIEWS && which != browser->view)
        (void)browser_jump(browser, (enum view_id)which);
}

void cycle_view(struct browser *browser, size_t which)
{
    switch_view(browser, (browser->view + (which ? VIEWS - 1 : 1)) % VIEWS);
}

enum match { MATCH_START, MATCH_NAME, MATCH_DESCRIPTION, MATCH_NONE };

static bool contains(const char *text, const char *part)
{
    while (*text && strncasecmp(text, part, strlen(part)) != 0)
        text++;
    return *text;
}

static enum match match_view(const struct pane *pane, size_t view, const char *typed)
{
    const char *name = view_name(pane->browser, view);
    if (strncasecmp(name, typed, strlen(typed)) == 0 ||
        strcmp(view_digit(pane->pool, view), typed) == 0)
        return MATCH_START;
    if (contains(name, typed))
        return MATCH_NAME;
    /* A letter or two are in nearly every description. */
    return strlen(typed) > 2 && contains(descriptions[view], typed) ? MATCH_DESCRIPTION
                                                                    : MATCH_NONE;
}

/* Only the best kind of match is listed, so that "out" gives Outages and not Routes. */
static void fill_views(struct pane *pane)
{
    const char *typed = pane->browser->dialog.input;
    size_t *views = pane->data = POOL_ARRAY(pane->pool, size_t, VIEWS);
    out_text(pane->title, "Views");
    pane->when_empty = "No view matches.";
    for (enum match match = MATCH_START; match < MATCH_NONE && !pane->count; match++)
        for (size_t view = 0; view < VIEWS; view++)
            if (match_view(pane, view, typed) == match)
                views[pane->count++] = view;
    pane->top = 0;
    pane->cursor = *typed ? 0 : pane->browser->view;
}

static void write_view(const struct pane *pane, size_t row, struct out *out)
{
    size_t view = ((const size_t *)pane->data)[row];
    out_styled(out, STYLE_NAME, view < NUMBERED_VIEWS ? number_text(view + 1).text : " ");
    out_printf(out, " %s\t", view_name(pane->browser, view));
    out_styled(out, STYLE_DIM, descriptions[view]);
}

static void choose_view(struct pane *pane, size_t row)
{
    switch_view(pane->browser, ((const size_t *)pane->data)[row]);
}

/* As in vi and k9s. */
static bool take_quit(struct browser *browser, const char *text)
{
    browser->quits = strcmp(text, "q") == 0 || strcmp(text, "quit") == 0;
    return browser->quits;
}

void pick_view(struct browser *browser, size_t which)
{
    static const struct pane_type list = {
        .fill = fill_views, .write = write_view, .enter = choose_view};
    static const struct question question = {":", &list, take_quit, "a view"};
    (void)which;
    dialog_open(browser, &question);
    browser->dialog.refills = true;
}
