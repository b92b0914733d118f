#include "cli/tui/draft.h"

/* Where a line begins, counted from 1 as text_lines_of does; or the end of the text. */
static size_t line_offset(const char *text, size_t number)
{
    const char *at = text;
    for (; *at && number > 1; number--) {
        at += strcspn(at, "\r\n");
        at += at[0] == '\r' && at[1] == '\n' ? 2 : at[0] != '\0';
    }
    return (size_t)(at - text);
}

static size_t first_line_of(const struct plan_step *step)
{
    return step->number ? step->number : step->lines.at[0].number;
}

static size_t last_line_of(const struct plan_step *step)
{
    return step->lines.count ? VEC_LAST(step->lines)->number : step->number;
}

static struct draft *read_draft(struct pool *parent, const struct session *session,
                                const char *text, const char **error)
{
    struct session reading = *session;
    reading.pool = pool_new(parent);
    struct draft *draft = POOL_NEW(reading.pool, struct draft);
    *draft = (struct draft){.pool = reading.pool, .text = pool_printf(reading.pool, "%s", text)};
    *error = plan_parse(&reading, text, &draft->plan);
    return draft;
}

struct draft *draft_new(struct pool *parent, const struct session *session, const char *text)
{
    const char *error = NULL;
    return read_draft(parent, session, text ? text : "version 1\n", &error);
}

/* Puts whole lines in place of those from `first` up to but not including `end`. */
static struct draft *replace_lines(struct pool *parent, const struct session *session,
                                   struct draft *draft, size_t first, size_t end, const char *lines,
                                   const char **error)
{
    const char *text = draft->text;
    const char *newline = strstr(text, "\r\n") ? "\r\n" : "\n";
    size_t start = line_offset(text, first);
    struct pool *scratch = pool_new(parent);
    struct out *out = out_to_memory(scratch, NULL);
    out_bytes(out, text, start);
    out_text(out, start && !strchr("\r\n", text[start - 1]) ? newline : "");
    for (; *lines; lines++)
        out_text(out, *lines == '\n' ? newline : (char[]){*lines, '\0'});
    out_text(out, text + line_offset(text, end));
    struct draft *next = read_draft(parent, session, out_string(out), error);
    pool_free(scratch);
    next->earlier = draft;
    next->last_planned = draft->last_planned;
    return next;
}

struct draft *draft_with_line(struct pool *parent, const struct session *session,
                              struct draft *draft, size_t step, const char *line,
                              const char **error)
{
    const struct plan *plan = &draft->plan;
    bool is_step = plan_step_title(parent, line) != NULL;
    bool untitled_follows = !step && plan->count && !plan->at[0].number;
    size_t place = step          ? last_line_of(&plan->at[step - 1]) + 1
                   : plan->count ? first_line_of(&plan->at[0])
                                 : SIZE_MAX;
    const char *lines = pool_printf(parent, "%s%s\n%s",
                                    is_step ? ""
                                    : step  ? "  "
                                            : "step\n  ",
                                    line + strspn(line, " "), untitled_follows ? "step\n" : "");
    struct draft *next = replace_lines(parent, session, draft, place, place, lines, error);
    next->step = step + (is_step || !step);
    return *error ? NULL : next;
}

struct draft *draft_without(struct pool *parent, const struct session *session, struct draft *draft,
                            size_t step, const struct plan_line *line)
{
    const struct plan_step *from = &draft->plan.at[step - 1];
    const char *error = NULL;
    struct draft *next =
        replace_lines(parent, session, draft, line ? line->number : first_line_of(from),
                      (line ? line->number : last_line_of(from)) + 1, "", &error);
    next->step = step - (next->plan.count < draft->plan.count);
    return next;
}

bool edits_are_equal(const struct edit *a, const struct edit *b)
{
    return a->kind == b->kind && a->router == b->router && a->neighbor == b->neighbor &&
           prefix_compare(&a->prefix, &b->prefix) == 0 && a->cost == b->cost &&
           a->one_topology == b->one_topology && a->topology == b->topology &&
           a->scope == b->scope && a->area == b->area && a->srlg == b->srlg &&
           a->one_interface == b->one_interface && a->interface_id == b->interface_id &&
           a->version == b->version && a->one_instance == b->one_instance &&
           a->instance == b->instance;
}

size_t edits_in_common(struct plan_edits a, struct plan_edits b)
{
    size_t count = 0;
    while (count < a.count && count < b.count && edits_are_equal(&a.at[count], &b.at[count]))
        count++;
    return count;
}
