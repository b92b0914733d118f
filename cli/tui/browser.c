#include "cli/tui/browser.h"

#include "cli/tui/job.h"
#include "cli/tui/keys.h"

enum { WIDEST_PARAGRAPH = 100, WHEEL_ROWS = 3 };

static const struct view *const views[VIEWS] = {
#define VIEW(NAME, name, shows) &name##_view,
#include "cli/tui/views.def"
#undef VIEW
};

const char *browser_obstacle(const struct browser *browser)
{
    const struct browse_state *state = browser->state;
    enum view_needs needs = views[browser->view]->needs;
    const struct network *network = state_network(state);
    if (needs == NEEDS_NOTHING || (network && needs == NEEDS_INSTANCE))
        return NULL;
    if (!network)
        return state_final_model(state) ? "No packet of this instance has been seen by this time."
                                        : "The capture has no OSPF packet that can be used.";
    if (!state->has_root || !network->captured->routers.count)
        return "There is no router-LSA. Capture for 30 minutes, or as an adjacency comes up.";
    if (!model_router(network->model, state->root))
        return model_router(network->captured, state->root)
                   ? "The root is down in this simulation: r picks another, and u undoes."
                   : "The root has no router-LSA at this time, so its table is unknown: r picks "
                     "another.";
    return NULL;
}

size_t browser_open_panes(const struct browser *browser)
{
    const struct page *page = &browser->pages[browser->view];
    if (browser_obstacle(browser))
        return 0;
    bool is_empty = !page->panes[0]->stale && !page->panes[0]->count;
    return is_empty || (page->view->opens_on_enter && !page->opened) ? 1 : page->pane_count;
}

struct pane *browser_focused_pane(struct browser *browser)
{
    const struct page *page = browser_page(browser);
    return browser_open_panes(browser) ? page->panes[page->focus] : NULL;
}

struct pane *browser_pane(struct browser *browser)
{
    return browser->dialog.question ? browser->dialog.pane : browser_focused_pane(browser);
}

struct target browser_target(struct browser *browser)
{
    const struct pane *pane = browser_focused_pane(browser);
    struct target target = {0};
    while (pane && (!pane->type->target || pane_row(pane) == NO_ROW))
        pane = pane->parent;
    if (pane)
        pane->type->target(pane, pane_row(pane), &target);
    return target;
}

void browser_changed(struct browser *browser)
{
    for (size_t view = 0; view < VIEWS; view++)
        browser->pages[view].panes[0]->stale = true;
}

struct pane *browser_jump(struct browser *browser, enum view_id view)
{
    const struct page *page = browser_page(browser);
    if (browser->history_count == HISTORY_SIZE)
        memmove(browser->history, browser->history + 1,
                --browser->history_count * sizeof *browser->history);
    browser->history[browser->history_count++] = (struct bookmark){
        browser->view, page->focus, page->panes[0]->has_wanted, page->panes[0]->wanted};
    browser->view = view;
    browser->highlights = false;
    struct pane *first = browser_page(browser)->panes[0];
    first->stale |= !first->count; /* its filling may have been cancelled */
    return first;
}

void browser_jump_to(struct browser *browser, enum view_id view, struct row_key key)
{
    struct pane *pane = browser_jump(browser, view);
    pane_want(pane, key);
    pane->must_show_wanted = true;
}

/* The last step that was taken: a zoom, an opened pane, a walk within a view, focus, a jump. */
void browser_back(struct browser *browser)
{
    struct page *page = browser_page(browser);
    const struct bookmark *last =
        browser->history_count ? &browser->history[browser->history_count - 1] : NULL;
    if (page->zoomed) {
        page->zoomed = false;
    } else if (page->opened || (page->focus && (!last || last->view != browser->view))) {
        page->opened = false;
        page->focus = 0;
    } else if (last) {
        browser->history_count--;
        browser->view = last->view;
        page = browser_page(browser);
        page->focus = page->view->opens_on_enter && !page->opened ? 0 : last->focus;
        if (last->has_wanted)
            pane_want(page->panes[0], last->wanted);
    }
}

void browser_say(struct browser *browser, const char *format, ...)
{
    struct pool *scratch = pool_new(browser->pool);
    va_list arguments;
    va_start(arguments, format);
    out_clear(browser->message);
    out_untrusted(browser->message, pool_vprintf(scratch, format, arguments));
    va_end(arguments);
    pool_free(scratch);
}

static void fill_in_job(void *pane, struct pool *unused)
{
    (void)unused;
    pane_fill(pane, ((struct pane *)pane)->browser->like);
}

static void fill_nothing(struct pane *pane)
{
    (void)pane;
}

/* Leaves no row of a filling that was cancelled. */
static void empty_pane(struct pane *pane)
{
    const struct pane_type *type = pane->type;
    struct pane_type emptied = *type;
    emptied.fill = fill_nothing;
    pane->type = &emptied;
    pane_fill(pane, pane->browser->like);
    pane->type = type;
}

/* False if the user cancelled. */
static bool fill_pane(struct pane *pane)
{
    struct pool *pool = job_run(pane->browser->pool, "Working", fill_in_job, pane);
    if (!pool) {
        empty_pane(pane);
        pane->when_empty = "Cancelled. Press Enter to try again.";
        return false;
    }
    pool_free(pool);
    return true;
}

static void fill_panes(struct browser *browser)
{
    struct page *page = browser_page(browser);
    for (size_t i = 0; i < browser_open_panes(browser); i++) {
        struct pane *pane = page->panes[i];
        size_t followed = pane->parent ? pane_row(pane->parent) : 0;
        if (followed != page->followed[i])
            pane->cursor = pane->top = 0;
        else if (!pane->stale)
            continue;
        page->followed[i] = followed;
        page->cancelled[i] = !fill_pane(pane);
        if (i + 1 < page->pane_count)
            page->panes[i + 1]->stale = true;
    }
}

/* After state_make_room. On a large network, their rows are freed too. */
static void forget_hidden_pages(struct browser *browser)
{
    struct browse_state *state = browser->state;
    for (size_t view = 0; state->panes_are_stale && view < VIEWS; view++) {
        struct page *page = &browser->pages[view];
        if (view == browser->view)
            continue;
        for (size_t i = 0; state_is_large(state) && i < page->pane_count; i++)
            if (page->panes[i]->pool)
                empty_pane(page->panes[i]);
        page->panes[0]->stale = true;
    }
    state->panes_are_stale = false;
}

/* What the first pane holds decides whether there are others, and so how wide it is. */
static void refresh_page(struct browser *browser)
{
    struct page *page = browser_page(browser);
    for (size_t count = SIZE_MAX; count != browser_open_panes(browser);) {
        count = browser_open_panes(browser);
        frame_lay_out(browser);
        fill_panes(browser);
    }
    if (page->focus >= browser_open_panes(browser))
        page->focus = 0;
    if (page->strip && page->cancelled[0])
        empty_pane(page->strip);
    else if (page->strip)
        (void)fill_pane(page->strip);
    forget_hidden_pages(browser);
}

static struct pane *pane_under(struct browser *browser, struct press press)
{
    struct page *page = browser_page(browser);
    struct pane *listed = browser->dialog.pane;
    if (browser->dialog.question)
        return listed && rect_holds(listed->rect, press.x, press.y) ? listed : NULL;
    for (size_t i = 0; i < browser_open_panes(browser); i++) {
        if ((page->zoomed && i != page->focus) ||
            !rect_holds(page->panes[i]->rect, press.x, press.y))
            continue;
        page->focus = press.key == PRESS_CLICK ? i : page->focus;
        return page->panes[i];
    }
    return NULL;
}

/* Gives the key that it amounts to. A click on the selected row is Enter. */
static int take_mouse(struct browser *browser, struct press press)
{
    const struct pane *focused = browser_pane(browser);
    struct pane *pane = pane_under(browser, press);
    size_t position = pane && pane->type->write ? pane_position_at(pane, press.y) : NO_ROW;
    if (press.key != PRESS_CLICK) {
        if (pane)
            pane_scroll(pane, press.key == PRESS_WHEEL_UP ? -WHEEL_ROWS : WHEEL_ROWS);
        return PRESS_NONE;
    }
    if (position != NO_ROW && position == pane->cursor && pane == focused)
        return PRESS_ENTER;
    if (position != NO_ROW)
        pane_select(pane, position);
    if (browser->dialog.question)
        return pane ? PRESS_NONE : PRESS_ESCAPE;
    VEC_EACH (const struct hotspot, hotspot, browser->hotspots)
        if (rect_holds(hotspot->rect, press.x, press.y))
            return hotspot->key;
    return PRESS_NONE;
}

static bool retry_cancelled(struct browser *browser)
{
    struct page *page = browser_page(browser);
    for (size_t i = 0; !browser->dialog.question && i < browser_open_panes(browser); i++)
        if (page->cancelled[i])
            return page->panes[i]->stale = true;
    return false;
}

static void take(struct browser *browser, struct press press)
{
    if (press.key == PRESS_OTHER)
        return;
    out_clear(browser->message);
    browser->quits = press.key == PRESS_HANGUP;
    if (press.key >= PRESS_CLICK && press.key <= PRESS_WHEEL_DOWN)
        press.key = take_mouse(browser, press);
    if (press.key == PRESS_ENTER && retry_cancelled(browser))
        return;
    if (press.key != PRESS_NONE && !dialog_take(browser, press.key))
        keys_take(browser, press.key);
    if (jobs_cancelled())
        browser_say(browser, "Cancelled. Nothing has changed.");
}

/* After a cancel, to fill the panes again could take as long as what was cancelled. */
static bool can_keep_picture(const struct browser *browser)
{
    return browser->state->panes_are_stale && jobs_cancelled() && !browser->dialog.question;
}

static void take_and_refresh(struct browser *browser, struct press press)
{
    if (browser->shows_kept_picture)
        refresh_page(browser);
    if (press.key == PRESS_TRY_PLAN)
        try_plan(browser);
    else if (!jobs_cancelled())
        take(browser, press);
    browser->shows_kept_picture = press.key != PRESS_TRY_PLAN && can_keep_picture(browser);
    if (browser->state->panes_are_stale)
        browser_changed(browser);
    forget_hidden_pages(browser);
    if (!browser->quits && !browser->shows_kept_picture)
        refresh_page(browser);
}

static void respond(struct browser *browser, struct press press)
{
    if (browser->shows_kept_picture && press.key == PRESS_OTHER && screen_kept_picture_fits())
        return;
    jobs_begin_key();
    take_and_refresh(browser, press);
    jobs_end_key();
    if (browser->shows_kept_picture)
        screen_show_kept_picture(out_string(browser->message));
    else if (!browser->quits)
        frame_draw(browser);
    if (!browser->shows_kept_picture && !browser->dialog.question)
        screen_keep_picture();
}

static struct press next_press(struct browser *browser)
{
    if (plan_is_due(browser))
        return (struct press){.key = PRESS_TRY_PLAN};
    struct press press = screen_read(browser->shows_kept_picture);
    while (press.key == PRESS_NONE && !filter_between_keys(browser, &press))
        press = screen_read(!state_prepare(browser->state));
    return press;
}

static void make_page(struct browser *browser, struct page *page, const struct view *view)
{
    page->view = view;
    page->strip = view->strip ? pane_new(browser->pool, view->strip, browser) : NULL;
    for (size_t i = 0; i < MOST_PANES && view->panes[i]; i++, page->pane_count++) {
        page->panes[i] = pane_new(browser->pool, view->panes[i], browser);
        page->panes[i]->parent = i ? page->panes[i - 1] : NULL;
        page->panes[i]->leads = i + 1 < MOST_PANES && view->panes[i + 1];
    }
}

void browser_run(struct invocation *invocation, struct browse_state *state)
{
    struct pool *pool = pool_new(invocation->pool);
    struct browser *browser = POOL_NEW(pool, struct browser);
    *browser = (struct browser){.pool = pool, .invocation = invocation, .state = state};
    browser->like = out_to_memory(pool, invocation->out);
    browser->like->color = true; /* the screen keeps of the styles what it can show */
    browser->like->terminal = false;
    browser->like->width = WIDEST_PARAGRAPH;
    browser->message = out_to_memory(pool, browser->like);
    for (size_t view = 0; view < VIEWS; view++)
        make_page(browser, &browser->pages[view], views[view]);
    browser->view = state->plan_path ? VIEW_PLAN : VIEW_OVERVIEW;
    screen_open();
    jobs_open();
    respond(browser, (struct press){.key = PRESS_OTHER});
    while (!browser->quits)
        respond(browser, next_press(browser));
    jobs_close();
    screen_close();
    pool_free(pool);
}
