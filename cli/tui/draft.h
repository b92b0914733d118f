/*
 * The user's changes, as the text of a plan file. Keys add lines to the text, and the plan is read
 * from it, so a saved file means what the screen showed.
 */
#ifndef CLI_TUI_DRAFT_H
#define CLI_TUI_DRAFT_H

#include "cli/query/plan_file.h"

/* Its text and plan never change: an edit makes another draft. */
struct draft {
    struct pool *pool; /* owns it */
    const char *text;
    struct plan plan;
    struct draft *earlier; /* what undo returns to, or NULL */
    size_t earlier_step;
    size_t step;                    /* where the edit that made it is */
    uint64_t last_planned;          /* when a key other than x and c last changed it, or 0 */
    struct step_verdicts *verdicts; /* the Plan view's; NULL at first */
};

/* `text` is that of a sound plan, or NULL for an empty one. The session names the routers. */
struct draft *draft_new(struct pool *parent, const struct session *session, const char *text);
/*
 * With one more line at the end of a step. A `step` line, and any line after step 0, begins a new
 * step. For a bad line it gives NULL and sets `error`, which is untrusted and in `parent`.
 */
struct draft *draft_with_line(struct pool *parent, const struct session *session,
                              struct draft *draft, size_t step, const char *line,
                              const char **error);
/* Without one line of a step, or with NULL without the whole step. */
struct draft *draft_without(struct pool *parent, const struct session *session, struct draft *draft,
                            size_t step, const struct plan_line *line);

bool edits_are_equal(const struct edit *a, const struct edit *b);
/* How many edits at the start of both lists are the same. */
size_t edits_in_common(struct plan_edits a, struct plan_edits b);

#endif
