#include "cli/tui/keys.h"

#include "cli/tui/no_packets.h"
#include "libspf/analysis/inventory.h"

enum { MOST_KEYS = 9, LABEL_WIDTH = 18 };

struct binding {
    const char *label; /* NULL for a heading of the help */
    int keys[MOST_KEYS];
    key_action *act;
    const char *help;
    /* The footer shows the first key, in the order of `rank`, while `applies` or if that is NULL.
     */
    const char *hint;
    int rank;
    bool (*applies)(struct browser *browser);
    bool in_dialogs;
};

static bool has_rows(struct browser *browser)
{
    return browser_pane(browser) && pane_row(browser_pane(browser)) != NO_ROW;
}

static bool can_filter(struct browser *browser)
{
    return browser_pane(browser) && browser_pane(browser)->count;
}

static bool has_changes(struct browser *browser)
{
    const struct pane *pane = browser_pane(browser);
    return pane && pane->type->changed &&
           (pane->filter.changed_only || state_earlier_kind(browser->state) != EARLIER_NONE);
}

static bool can_enter(struct browser *browser)
{
    return has_rows(browser) && browser_pane(browser)->type->enter_does;
}

static bool can_fold(struct browser *browser)
{
    return has_rows(browser) && browser_pane(browser)->type->depth;
}

static bool can_sort(struct browser *browser)
{
    return has_rows(browser) && browser_pane(browser)->type->orders;
}

static bool has_panes(struct browser *browser)
{
    return browser_open_panes(browser) > 1;
}

static bool can_go_back(struct browser *browser)
{
    const struct page *page = browser_page(browser);
    if (can_clear_filter(browser))
        return false;
    return page->zoomed || page->opened || page->focus || browser->history_count;
}

static bool is_searching(struct browser *browser)
{
    return browser->highlights;
}

static bool has_topologies(struct browser *browser)
{
    const struct model *model = state_final_model(browser->state);
    return model && has_other_topologies(model);
}

static bool has_instances(struct browser *browser)
{
    return browser->state->end->session->engine->networks.count > 1;
}

static bool has_areas(struct browser *browser)
{
    const struct model *model = state_final_model(browser->state);
    return model && model->areas.count > 1;
}

static bool has_root(struct browser *browser)
{
    return browser->state->has_root;
}

static bool on_router(struct browser *browser)
{
    return browser->view == VIEW_TOPOLOGY && browser_target(browser).has_router;
}

static bool on_link(struct browser *browser)
{
    return browser_target(browser).link;
}

static bool can_fail(struct browser *browser)
{
    return on_link(browser) || on_router(browser) ||
           (browser->view == VIEW_FAILURES && has_rows(browser));
}

static bool in_path(struct browser *browser)
{
    return browser->view == VIEW_PATH && has_root(browser);
}

static bool in_routes(struct browser *browser)
{
    return browser->view == VIEW_ROUTES && has_root(browser);
}

static bool is_in_time(struct browser *browser)
{
    return (browser->view == VIEW_TIMELINE && !has_only_printouts(browser->state)) ||
           browser->state->time_option;
}

static bool is_simulating(struct browser *browser)
{
    return browser->state->simulated;
}

static bool can_undo(struct browser *browser)
{
    return browser->state->draft->earlier;
}

static bool has_plan(struct browser *browser)
{
    const struct browse_state *state = browser->state;
    return state->draft->plan.count > 1 || state->plan_path ||
           (state->draft->plan.count && !state->step);
}

static bool can_edit(struct browser *browser)
{
    return browser->view == VIEW_PLAN || has_plan(browser) || can_fail(browser);
}

static bool can_save_plan(struct browser *browser)
{
    const struct browse_state *state = browser->state;
    return (state->draft->last_planned || browser->view == VIEW_PLAN) && state->draft->plan.count &&
           !state_plan_is_saved(state);
}

static key_action show_help;

/* clang-format off */
static const struct binding bindings[] = {
    {.help = "Moving"},
    {"1 to 9", {'1', '2', '3', '4', '5', '6', '7', '8', '9'}, switch_view, .help = "show a view"},
    {": 0", {':', '0'}, pick_view, "pick any view by its name", "views", 3, NULL, false},
    {") (", {')', '('}, cycle_view, .help = "the next view, the previous"},
    {"j k Down Up", {'j', 'k', PRESS_DOWN, PRESS_UP, CONTROL('n'), CONTROL('p')}, move_by_row,
     "a row down, up", .in_dialogs = true},
    {"PgDn PgUp", {PRESS_PAGE_DOWN, PRESS_PAGE_UP, CONTROL('f'), CONTROL('b')}, move_by_page,
     "a page down, up", .in_dialogs = true},
    {"G g End Home", {'G', 'g', PRESS_END, PRESS_HOME}, move_to_end,
     "the last row, the first", .in_dialogs = true},
    {"l h Right Left", {'l', 'h', PRESS_RIGHT, PRESS_LEFT}, move_sideways,
     "unfold, fold a tree; elsewhere scroll sideways", .in_dialogs = true},
    {"> <", {'>', '<'}, scroll_sideways, .help = "scroll sideways"},
    {"Space", {' '}, toggle_fold, "fold or unfold; elsewhere a page down", "fold", 5, can_fold, true},
    {"Enter", {PRESS_ENTER}, enter_row, "open or follow the selection", "", 1, can_enter, false},
    {"Tab", {PRESS_TAB, PRESS_BACK_TAB}, next_pane, "the next pane", "pane", 4, has_panes, false},
    {"z", {'z'}, zoom_pane, "zoom the pane to the whole screen, and back", "zoom", 7, has_panes, false},
    {"Esc", {PRESS_ESCAPE, PRESS_BACKSPACE}, go_back, "go back", "back", 5, can_go_back, false},
    {"/", {'/'}, start_search, "search the pane", "search", 3, has_rows, false},
    {"n N", {'n', 'N'}, search_again, "the next match, the previous", "next", 1, is_searching, false},
    {"F \\", {'F', '\\'}, start_filter,
     "filter: word !word a|b column:word cost:>100", "filter", 3, can_filter, false},
    {"C", {'C'}, toggle_changed_only,
     "show only the changed rows, or all again", "changed", 1, has_changes, false},
    {"Esc", {PRESS_ESCAPE}, go_back, "clear the filter", "clear", 1, can_clear_filter, false},
    {"s S", {'s', 'S'}, sort_rows, "sort by the next column; reverse the order", "sort", 5, can_sort, false},

    {.help = "What the views show"},
    {"t T", {'t', 'T'}, cycle_topology,
     "the next topology, the previous", "topology", 3, has_topologies, false},
    {"m", {'m'}, pick_topology, .help = "pick a topology"},
    {"r", {'r'}, pick_root, "pick the root router", "root", 5, has_root, false},
    {"R", {'R'}, root_at_selection,
     "make the selected router the root", "as root", 2, on_router, false},
    {"a", {'a'}, pick_area, "pick an area", "area", 4, has_areas, false},
    {"i", {'i'}, pick_instance, "pick an OSPF instance", "instance", 4, has_instances, false},
    {"] [", {']', '['}, step_in_time,
     "go to the next event, the previous", "next event", 2, is_in_time, false},
    {"@", {'@'}, pick_time, "pick a time", "time", 4, is_in_time, false},

    {.help = "Questions"},
    {"p", {'p'}, path_to_selection,
     "the path to the selected router or route", "path", 4, in_routes, false},
    {"d", {'d'}, pick_destination, "pick the path's destination", "destination", 1, in_path, false},
    {"f", {'f'}, ask_source, "set the path's source address", "source", 2, in_path, false},
    {"w", {'w'}, ask_why, "explain the route to any prefix or address", "why", 4, in_routes, false},

    {.help = "Simulation and plans"},
    {"x", {'x'}, fail_selection, "fail the selected link or router", "fail", 2, can_fail, false},
    {"c", {'c'}, ask_cost,
     "change the selected link's cost in this topology", "cost", 2, on_link, false},
    {"e", {'e'}, pick_edit, "add any edit, expectation or step to the plan", "edit", 2, can_edit, false},
    {"D", {'D'}, delete_plan_row, "delete the selected line or step, in Plan", "delete", 4, on_plan_row, false},
    {"u", {'u'}, undo_edit, "undo the last edit", "undo", 0, can_undo, false},
    {"X", {'X'}, show_edits,
     "list the edits and their assumptions", "edits", 6, is_simulating, false},
    {". ,", {'.', ','}, step_in_plan,
     "the plan's next step, the previous", "next step", 0, has_plan, false},
    {"b", {'b'}, cycle_earlier, .help = "compare with another step, time or file"},
    {"W", {'W'}, save_plan, "save the plan to a file", "save plan", 1, can_save_plan, false},

    {.help = "Other"},
    {"o", {'o'}, save_pane, "save the pane as text, CSV or JSON", "save", 7, has_rows, false},
    {"!", {'!'}, show_command_line, "the command line that gives this view", "command", 7, NULL, false},
    {"Ctrl-L", {CONTROL('l')}, redraw, "draw the screen again", .in_dialogs = true},
    {"?", {'?'}, show_help, "this list", "keys", 8, NULL, false},
    {"q", {'q'}, quit_browser, "quit", "quit", 8, NULL, false},
};
/* clang-format on */

enum { LAST_RANK = 8 };

void keys_take(struct browser *browser, int key)
{
    if (key >= PRESS_TAB_OF_VIEW)
        switch_view(browser, (size_t)(key - PRESS_TAB_OF_VIEW));
    for (const struct binding *row = bindings; row < bindings + COUNT_OF(bindings); row++)
        for (size_t i = 0; i < MOST_KEYS; i++)
            if (row->keys[i] == key && (row->in_dialogs || !browser->dialog.question)) {
                row->act(browser, i);
                return;
            }
}

static struct hints dialog_hints(const struct question *question, struct pool *pool)
{
    struct hints hints = {0};
    VEC_PUSH(pool, hints, (struct hint){PRESS_DOWN, "Down Up", "move"});
    if (question->prompt)
        VEC_PUSH(pool, hints, (struct hint){PRESS_ENTER, "Enter", "choose"});
    VEC_PUSH(pool, hints, (struct hint){PRESS_ESCAPE, "Esc", "close"});
    return hints;
}

struct hints keys_hints(struct browser *browser, struct pool *pool)
{
    struct hints hints = {0};
    if (browser->dialog.question)
        return dialog_hints(browser->dialog.question, pool);
    for (int rank = 0; rank <= LAST_RANK; rank++) {
        for (const struct binding *row = bindings; row < bindings + COUNT_OF(bindings); row++) {
            if (!row->hint || row->rank != rank || (row->applies && !row->applies(browser)))
                continue;
            const char *label =
                pool_printf(pool, "%.*s", (int)strcspn(row->label, " "), row->label);
            const char *does = *row->hint ? row->hint : browser_pane(browser)->type->enter_does;
            VEC_PUSH(pool, hints, (struct hint){row->keys[0], label, does});
        }
    }
    return hints;
}

static void fill_help(struct pane *pane)
{
    struct out *out = pane->text;
    out_text(pane->title, "Keys");
    for (const struct binding *row = bindings; row < bindings + COUNT_OF(bindings); row++) {
        if (row->label) {
            out_style(out, STYLE_NAME);
            out_printf(out, "  %-*s", LABEL_WIDTH, row->label);
        } else if (row != bindings) {
            out_char(out, '\n');
        }
        out_styled(out, row->label ? STYLE_PLAIN : STYLE_HEADING, row->help);
        out_char(out, '\n');
    }
    out_text(out, "\nThe mouse scrolls and selects. A second click is the same as Enter.\n");
}

static void show_help(struct browser *browser, size_t which)
{
    static const struct pane_type list = {.fill = fill_help};
    static const struct question help = {.list = &list};
    (void)which;
    dialog_open(browser, &help);
}
