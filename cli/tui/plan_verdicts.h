/* What `plan` says of each step of a draft, as text. */
#ifndef CLI_TUI_PLAN_VERDICTS_H
#define CLI_TUI_PLAN_VERDICTS_H

#include "cli/tui/browser.h"

struct step_verdict {
    const char *verdict, *details; /* NULL if the step was not tried */
    bool ok;
};

/* Of one draft at one time. */
struct step_verdicts {
    struct pool *pool;
    const char *time_option;
    struct step_verdict *steps;
    const struct plan_line *refused; /* the first that `plan` would refuse, or NULL */
    size_t sound_steps;              /* those before that line's */
    size_t tried;                    /* of those, so far */
};

/* The present draft's, at the present time; NULL before judge_steps. */
const struct step_verdicts *known_verdicts(const struct browse_state *state);
/* Completes the present draft's verdicts. After a cancel or an edit, it repeats few steps. */
void judge_steps(struct browse_state *state, const struct out *like, size_t width);
/* Adds to the footer's message if `plan` would refuse a line of the present draft. */
void warn_of_refused_line(struct browser *browser);

#endif
