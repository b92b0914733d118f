/* The full-screen program: its state, and what views and keys can ask of it. */
#ifndef CLI_TUI_BROWSER_H
#define CLI_TUI_BROWSER_H

#include "cli/query/path_query.h"
#include "cli/tui/view.h"

enum { HISTORY_SIZE = 64 };

/* A view's panes. */
struct page {
    const struct view *view;
    struct pane *panes[MOST_PANES];
    struct pane *strip; /* or NULL */
    size_t pane_count, focus;
    bool opened, zoomed;
    size_t followed[MOST_PANES]; /* the parent's row that each pane was filled for */
    bool cancelled[MOST_PANES];  /* the user cancelled its filling */
};

/* A question to the user. With a `list` it is a box, and without one a line in the footer. */
struct question {
    const char *prompt;           /* NULL: it only shows the list */
    const struct pane_type *list; /* filtered by what is typed; `enter` takes the chosen row */
    /* Takes what was typed, before the list does; false if that means nothing. May be NULL. */
    bool (*typed)(struct browser *browser, const char *text);
    const char *expected; /* what to type instead */
};

/* How an answer is typed, where that is not the usual way. */
struct typing {
    const char *first_text; /* may be NULL */
    /* Is told of each change to the text, and of Esc with an empty one. May be NULL. */
    void (*edited)(struct browser *browser, const char *text);
    bool remembers;     /* Up and Down bring back earlier answers */
    bool takes_one_key; /* with no Enter */
};

struct dialog {
    const struct question *question; /* NULL while none is open */
    struct pool *pool;
    struct pane *pane;
    char input[INPUT_SIZE];
    bool refills; /* the list is not filtered, but filled anew from `input` */
    struct typing typing;
    size_t recalled;             /* a position among the browser's answers, or their count */
    char unfinished[INPUT_SIZE]; /* what was typed before Up */
};

struct past_answer {
    const struct question *question;
    const char *text;
};

/* A place that Esc returns to. */
struct bookmark {
    enum view_id view;
    size_t focus;
    bool has_wanted;
    struct row_key wanted;
};

/* No keys of the keyboard. A click on the tab of a view is the last plus the view's id. */
enum { PRESS_TRY_PLAN = 0x1FF, PRESS_TAB_OF_VIEW };

/* A click there is that key. */
struct hotspot {
    struct rect rect;
    int key;
};

struct browser {
    struct pool *pool;
    struct invocation *invocation;
    struct browse_state *state;
    struct out *like;    /* the settings of every writer */
    struct out *message; /* stands in for the footer until the next key */
    struct rect screen, body;
    struct page pages[VIEWS];
    enum view_id view;
    struct dialog dialog;
    struct path_query query; /* of the Path view, but for `from`; no destination at first */
    char needle[INPUT_SIZE];
    VEC(struct past_answer) answers;
    const struct saving *saving; /* save.h */
    char saved_name[INPUT_SIZE];
    struct {
        const char *start, *end;
    } unfinished_line; /* of a plan, around what the user is asked for */
    bool highlights, quits;
    bool plan_is_cancelled;  /* its steps are not tried until the user asks again */
    bool shows_kept_picture; /* the panes are stale, and wait for the next key */
    struct bookmark history[HISTORY_SIZE];
    size_t history_count;
    VEC(struct hotspot) hotspots;
};

/* Until the user quits. */
void browser_run(struct invocation *invocation, struct browse_state *state);

static inline struct page *browser_page(struct browser *browser)
{
    return &browser->pages[browser->view];
}

static inline struct browse_state *pane_state(const struct pane *pane)
{
    return pane->browser->state;
}

/* The one that takes the keys: a dialog's, or the view's. NULL if the view cannot be shown. */
struct pane *browser_pane(struct browser *browser);
/* The view's, even while a dialog is open. */
struct pane *browser_focused_pane(struct browser *browser);
/* The panes of the present view that are on the screen, or would be but for a zoom. */
size_t browser_open_panes(const struct browser *browser);
/* Why the view cannot be shown, or NULL. */
const char *browser_obstacle(const struct browser *browser);
/* Of the focused pane's selection, or of the first pane before it that has one. */
struct target browser_target(struct browser *browser);

/* After any change to the state: every pane is filled again before it is next used. */
void browser_changed(struct browser *browser);
/* Leaves a bookmark and shows a view. Gives its first pane. */
struct pane *browser_jump(struct browser *browser, enum view_id view);
/* The same, to a row. A filter that would hide it is cleared. */
void browser_jump_to(struct browser *browser, enum view_id view, struct row_key key);
void browser_back(struct browser *browser);
/* The arguments may be untrusted. */
void browser_say(struct browser *browser, const char *format, ...) PRINTF_LIKE(2, 3);

/* frame.c: the header, the panes' places and the footer. */
void frame_lay_out(struct browser *browser);
void frame_draw(struct browser *browser);
/* Makes what was written since the column `start` a place to click. */
void frame_mark_hotspot(struct browser *browser, const struct out *line, int start, int y, int key);

static inline int line_width(const struct out *line)
{
    return (int)text_width(line->start, out_size(line));
}

/* tabs.c */
enum { TABS_LINE = 1 };
void tabs_write(struct browser *browser, struct out *line);

/* dialog.c */
void dialog_open(struct browser *browser, const struct question *question);
void dialog_ask(struct browser *browser, const struct question *question, struct typing typing);
/* False for a key that it leaves to the table of keys. */
bool dialog_take(struct browser *browser, int key);
/* Sets the cursor's place, if there is one. */
void dialog_draw(struct browser *browser, int *x, int *y);

/* simulation.c: the header's line for the step and its edits, or for --before. */
bool has_plan_header(const struct browse_state *state);
void out_plan_header(struct out *out, const struct browse_state *state);
void go_to_step(struct browser *browser, size_t step);

/* views/plan.c: browser_changed, which also selects the present step. */
void plan_changed(struct browser *browser);
/* The list of steps is drawn first. Then this is true, and try_plan finds their verdicts. */
bool plan_is_due(struct browser *browser);
void try_plan(struct browser *browser);
/* Whether a step or a line of the plan is selected. */
bool on_plan_row(struct browser *browser);

#endif
