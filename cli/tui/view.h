/* What a view is. Each file in views/ defines one, and views.def lists them. */
#ifndef CLI_TUI_VIEW_H
#define CLI_TUI_VIEW_H

#include "cli/tui/pane.h"
#include "cli/tui/state.h"

enum { MOST_PANES = 3 };

enum view_id {
#define VIEW(NAME, name, shows) VIEW_##NAME,
#include "cli/tui/views.def"
#undef VIEW
    VIEWS
};

/* What a selected row offers to the keys that work in every view. */
struct target {
    bool has_router, has_srlg;
    uint32_t router, srlg;
    const struct area *area; /* with `link` */
    const struct link *link;
    struct ip_prefix prefix, source; /* each of no family if there is none */
};

/* A command line in the making: command_line.c. The instance, time and inputs are added to it. */
struct command_line;
void command_line_begin(struct command_line *line, const char *command);
/* `value` is untrusted, or NULL for a flag. */
void command_line_add(struct command_line *line, const char *option, const char *value);
/* Each adds its option as the header has it. */
void command_line_add_root(struct command_line *line, const char *option);
void command_line_add_area(struct command_line *line);
void command_line_add_topology(struct command_line *line);
/* For a command that shows all topologies unless told one. It is not told if that would confine an
 * edit. */
void command_line_narrow_to_topology(struct command_line *line);
/* For an answer about one topology that depends on the others too. */
void command_line_compare_topologies(struct command_line *line);
/* For a view that shows the whole capture at any moment. */
void command_line_ignore_time(struct command_line *line);
/* For a view of every step of the plan. */
void command_line_use_whole_plan(struct command_line *line);
/* Whether the edits can be said without --topology, which would confine them all. */
bool user_edits_are_in_every_topology(const struct browse_state *state);

enum view_needs { NEEDS_NOTHING, NEEDS_INSTANCE, NEEDS_ROOT };

/* The first pane is a list, and each later one is about the selection in the one before it. */
struct view {
    const char *name;
    enum view_needs needs;
    const struct pane_type *panes[MOST_PANES];
    const struct pane_type *strip; /* above them, filled anew for each picture; may be NULL */
    int strip_lines;
    bool opens_on_enter; /* the first pane is alone until then */
    int beside_from;     /* the columns from which the others are to its right, and not below */
    /* In percent of the screen, when it is narrower and when it is that wide. */
    struct {
        int first, second; /* the second's is of what the first leaves, if there is a third */
    } narrow, wide;
    void (*command)(const struct browser *browser, struct command_line *line);
};

#define VIEW(NAME, name, shows) extern const struct view name##_view;
#include "cli/tui/views.def"
#undef VIEW

/* As state_go_to_time, for every view: views/timeline.c. */
bool travel(struct browser *browser, const char *time_option);
/* The name alone; the root's stands out. */
void out_router_or_root(struct out *out, const struct browse_state *state, uint32_t router);

/* Jumps, which Esc takes back. Each is in the file of the view that it leads to. */
void show_router(struct browser *browser, uint32_t router);
void show_route(struct browser *browser, const struct ip_prefix *prefix, bool lookup);
void show_frame(struct browser *browser, struct frame_ref frame);

#endif
