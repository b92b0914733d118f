/* The plan file of docs/migration.md: plan_file.c reads and applies it, and plan_text.c writes it.
 */
#ifndef CLI_QUERY_PLAN_FILE_H
#define CLI_QUERY_PLAN_FILE_H

#include "cli/session.h"
#include "libspf/analysis/plan/plan.h"

/* What may follow a line's first word. */
enum plan_part {
    PART_ROUTER = 1,
    PART_LINK = 2,        /* PREFIX or A,B */
    PART_ROUTER_LINK = 4, /* R,PREFIX or R,NEIGHBOR */
    PART_PAIR = 8,        /* A,B */
    PART_SCOPE = 16,      /* R or area A */
    PART_ID = 32,         /* of a topology */
    PART_COST = 64,
    PART_AREA = 128,
    PART_TOPOLOGY = 256,
    PART_SRLG = 512,
};

struct edit_form {
    const char *word, *usage;
    unsigned required, optional; /* enum plan_part */
};

enum { EDIT_FORMS = EDIT_SWITCH_BACK + 1 };

extern const struct edit_form edit_forms[EDIT_FORMS];

/* Reads a line that is no `step`. Gives NULL, or else what is wrong with it: an untrusted clause.
 */
const char *plan_line_parse(const struct session *session, const char *text,
                            struct plan_line *line);
/* The title, if the line is a `step`; else NULL. */
const char *plan_step_title(struct pool *pool, const char *line);
/* Adds a file's text to the plan, in the session's pool. Gives what is wrong with a line, or NULL.
 */
const char *plan_parse(const struct session *session, const char *text, struct plan *plan);

struct chosen_plan {
    const char *path; /* NULL without --plan */
    const char *text; /* the whole file */
    struct plan plan;
    size_t steps; /* --step, or all */
};

/* It names every bad line, and then ends the run. */
struct chosen_plan plan_given(const struct session *session);
/*
 * Ends the run at a line that no network can follow. There is an outcome for each of the session's
 * networks, whose edits begin with those of the chosen steps.
 */
void require_plan_applied(const struct session *session, const struct chosen_plan *chosen,
                          const struct what_if *outcomes);

/* Whether --ospf or --instance leaves out every instance that the edit is for. */
bool edit_is_unselected(const struct session *session, const struct edit *edit);

/* What the networks made of one edit. */
struct edit_result {
    bool applied;  /* in any of them */
    bool is_error; /* in none, though the input has what it would take */
    struct refusal refusal;
    const struct model *refuser; /* has what the edit names, and refuses it; or NULL */
};

/* `position` is the edit's among those of the outcomes, which are as above. */
struct edit_result edit_result_of(const struct session *session, const struct edit *edit,
                                  const struct what_if *outcomes, size_t position);
/* Why an edit was not applied. Untrusted. */
const char *refusal_text(const struct session *session, const struct edit *edit,
                         struct refusal refusal);

/* As the reader takes it, with no newline. Routers have their names where those are unambiguous. */
void out_plan_line(struct out *out, const struct plan_line *line);
/* A whole file. */
void out_plan(struct out *out, const struct plan *plan);

#endif
