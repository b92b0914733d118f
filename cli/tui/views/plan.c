/* Plan: the steps with their lines and verdicts, and what `plan` says of the selected step. */
#include "cli/tui/job.h"
#include "cli/tui/keys.h"
#include "cli/tui/plan_verdicts.h"

struct plan_row {
    size_t step;
    const struct plan_line *line; /* NULL for the step itself */
};

static const struct plan_row *row_at(const struct pane *pane, size_t row)
{
    return &((const struct plan_row *)pane->data)[row];
}

static const struct step_verdict *verdict_of(const struct pane *pane, size_t step)
{
    static const struct step_verdict none = {0};
    const struct step_verdicts *verdicts = known_verdicts(pane_state(pane));
    return verdicts ? &verdicts->steps[step - 1] : &none;
}

static bool has_steps_to_try(const struct browse_state *state)
{
    const struct step_verdicts *verdicts = known_verdicts(state);
    return state->draft->plan.count && (!verdicts || verdicts->tried < verdicts->sound_steps);
}

bool plan_is_due(struct browser *browser)
{
    browser->plan_is_cancelled &= browser->view == VIEW_PLAN;
    return browser->view == VIEW_PLAN && !browser->plan_is_cancelled && !browser->dialog.question &&
           !browser->shows_kept_picture && !browser_obstacle(browser) &&
           has_steps_to_try(browser->state);
}

void try_plan(struct browser *browser)
{
    struct page *page = &browser->pages[VIEW_PLAN];
    judge_steps(browser->state, browser->like, pane_width(page->panes[1]));
    page->panes[0]->stale = true;
    browser->plan_is_cancelled = has_steps_to_try(browser->state);
    if (jobs_cancelled())
        browser_say(browser, "Cancelled. Enter on a step tries the plan again.");
}

static void fill_steps(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct plan *plan = &state->draft->plan;
    VEC(struct plan_row) rows = {0};
    size_t failed = 0;
    out_text(pane->title, "Plan");
    pane->when_empty = "There is no plan: e adds a step or an edit, and --plan FILE opens one.";
    if (!plan->count)
        return;
    VEC_PUSH(pane->pool, rows, (struct plan_row){0});
    for (size_t step = 1; step <= plan->count; step++) {
        pane->suggested = step == state->step ? rows.count : pane->suggested;
        failed += verdict_of(pane, step)->verdict && !verdict_of(pane, step)->ok;
        VEC_PUSH(pane->pool, rows, (struct plan_row){step, NULL});
        VEC_EACH (const struct plan_line, line, plan->at[step - 1].lines)
            VEC_PUSH(pane->pool, rows, (struct plan_row){step, line});
    }
    pane->data = rows.at;
    pane->count = rows.count;
    pane->headings = "\t>Step\tTitle\tResult";
    if (state->plan_path) {
        const char *slash = strrchr(state->plan_path, '/');
        out_char(pane->title, ' ');
        out_untrusted(pane->title, slash ? slash + 1 : state->plan_path);
    }
    out_text(pane->title, state_plan_is_saved(state) ? ": " : ", not saved: ");
    if (failed)
        out_printf(pane->title, "fails in %s%zu of ", has_steps_to_try(state) ? "at least " : "",
                   failed);
    else if (!has_steps_to_try(state))
        out_text(pane->title, "ok in ");
    out_count(pane->title, plan->count, "step");
}

/* On the screen it spans the columns, under its step's title. */
static void write_line(const struct pane *pane, const struct plan_line *line, struct out *out)
{
    out_text(out, out->whole ? "\t\t" : "               ");
    out_plan_line(out, line);
    out_text(out, out->whole ? "\t" : "  ");
    const struct step_verdicts *verdicts = known_verdicts(pane_state(pane));
    if (verdicts && line == verdicts->refused)
        out_styled(out, STYLE_ERROR, "cannot be applied");
}

static void write_row(const struct pane *pane, size_t position, struct out *out)
{
    const struct browse_state *state = pane_state(pane);
    const struct plan_row *row = row_at(pane, position);
    const struct plan_step *step = row->step ? &state->draft->plan.at[row->step - 1] : NULL;
    if (row->line) {
        write_line(pane, row->line, out);
        return;
    }
    out_styled(out, STYLE_NOTE, row->step == state->step ? "now" : "   ");
    out_printf(out, "\t%zu\t", row->step);
    out_styled(out, STYLE_DIM,
               pane_is_folded(pane, position) ? "▸ "
               : step && step->lines.count    ? "▾ "
                                              : "─ ");
    out_style(out, STYLE_NAME);
    out_untrusted(out, !step ? "as captured" : *step->title ? step->title : "(no title)");
    out_char(out, '\t');
    out_style(out, STYLE_PLAIN);
    if (step) {
        const char *verdict = verdict_of(pane, row->step)->verdict;
        out_text(out, verdict ? verdict : has_steps_to_try(state) ? "not tried yet" : "not tried");
    }
}

static struct row_key row_key(const struct pane *pane, size_t position)
{
    const struct plan_row *row = row_at(pane, position);
    return ROW_KEY((uint32_t)row->step, row->line ? (uint32_t)row->line->number : 0);
}

static size_t row_depth(const struct pane *pane, size_t row)
{
    return row_at(pane, row)->line != NULL;
}

static void enter_step(struct pane *pane, size_t row)
{
    pane->browser->plan_is_cancelled = false;
    go_to_step(pane->browser, row_at(pane, row)->step);
}

static void fill_details(struct pane *pane)
{
    size_t step = row_at(pane->parent, pane_row(pane->parent))->step;
    const struct step_verdict *verdict = step ? verdict_of(pane, step) : NULL;
    out_printf(pane->title, "Step %zu", step);
    if (!verdict) {
        out_text(pane->text, "  This is the network as captured.\n");
    } else if (!verdict->verdict && has_steps_to_try(pane_state(pane))) {
        out_text(pane->text, "  This step has not been tried yet.\n");
    } else if (!verdict->verdict) {
        out_text(pane->text, "  It was not tried, because an earlier line cannot be applied.\n");
    } else {
        out_printf(pane->title, " %s%s", verdict->ok ? "is " : "", verdict->verdict);
        out_text(pane->text, verdict->details);
    }
}

void plan_changed(struct browser *browser)
{
    browser_changed(browser);
    pane_want(browser->pages[VIEW_PLAN].panes[0], ROW_KEY((uint32_t)browser->state->step, 0));
}

bool on_plan_row(struct browser *browser)
{
    const struct pane *pane = browser->pages[VIEW_PLAN].panes[0];
    return browser->view == VIEW_PLAN && browser_open_panes(browser) && pane_row(pane) != NO_ROW &&
           row_at(pane, pane_row(pane))->step;
}

void delete_plan_row(struct browser *browser, size_t which)
{
    struct browse_state *state = browser->state;
    const struct pane *pane = browser->pages[VIEW_PLAN].panes[0];
    (void)which;
    if (!on_plan_row(browser)) {
        browser_say(browser, "Select a step or a line to delete, in Plan");
        return;
    }
    struct plan_row row = *row_at(pane, pane_row(pane));
    struct draft *draft =
        draft_without(state->pool, state->end->session, state->draft, row.step, row.line);
    draft->earlier_step = state->step;
    draft->last_planned = ++state->planned_edits;
    if (state_go_to_step(state, draft, draft->step))
        browser_say(browser, "The %s is deleted: u undoes that", row.line ? "line" : "step");
    else
        pool_free(draft->pool);
    plan_changed(browser);
}

static void command(const struct browser *browser, struct command_line *line)
{
    command_line_begin(line, browser->state->draft->plan.count ? "plan" : "summary");
    command_line_use_whole_plan(line);
}

static const struct pane_type steps = {.fill = fill_steps,
                                       .write = write_row,
                                       .key = row_key,
                                       .depth = row_depth,
                                       .enter = enter_step,
                                       .enter_does = "go to step"};
static const struct pane_type details = {.fill = fill_details};

const struct view plan_view = {.name = "Plan",
                               .needs = NEEDS_INSTANCE,
                               .panes = {&steps, &details},
                               .beside_from = 160,
                               .narrow.first = 45,
                               .wide.first = 48,
                               .command = command};
