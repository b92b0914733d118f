/* The one table of keys, which also makes the help and the footer. */
#ifndef CLI_TUI_KEYS_H
#define CLI_TUI_KEYS_H

#include "cli/tui/browser.h"

void keys_take(struct browser *browser, int key);

struct hint {
    int key;
    const char *label, *does;
};

struct hints {
    struct hint *at;
    size_t count, capacity;
};

/* The keys that apply now, the most useful first; at least two. The pool owns them. */
struct hints keys_hints(struct browser *browser, struct pool *pool);

/* What keys do. `which` is the position of the pressed key in its row of the table. */
typedef void key_action(struct browser *browser, size_t which);

/* navigation.c */
key_action move_by_row, move_by_page, move_to_end, move_sideways, scroll_sideways, toggle_fold,
    enter_row, next_pane, zoom_pane, go_back, sort_rows, redraw;
/* tabs.c */
key_action switch_view, cycle_view, pick_view;
/* search.c, pane_save.c */
key_action start_search, search_again, save_pane;
/* filter_keys.c */
key_action start_filter, toggle_changed_only;
/* A step of Esc. False if the focused pane has no filter to clear. */
bool clear_filter(struct browser *browser);
bool can_clear_filter(struct browser *browser);
/* Tests rows until a key or a new picture is due, and says which. False if no rows are left. */
bool filter_between_keys(struct browser *browser, struct press *press);
/* choices.c */
key_action pick_instance, pick_area, pick_topology, cycle_topology, pick_root, root_at_selection;
/* questions.c */
key_action pick_destination, ask_source, path_to_selection, ask_why;
/* simulation.c */
key_action fail_selection, ask_cost, undo_edit, show_edits, step_in_plan, cycle_earlier;
/* edit_menu.c */
key_action pick_edit;
/* plan_save.c */
key_action save_plan, quit_browser;
/* views/plan.c */
key_action delete_plan_row;
/* views/timeline.c */
key_action step_in_time, pick_time;
/* command_line.c */
key_action show_command_line;

#endif
