#include "cli/tui/plan_verdicts.h"

#include "cli/answers/doubt.h"
#include "cli/answers/plan_page.h"
#include "cli/tui/job.h"

enum { LISTED_ROWS = 200 };

struct trial {
    const struct browse_state *state;
    const struct out *like;
    size_t width;
    struct step_verdicts *verdicts;
    struct finding_setting setting;
};

static struct out *trial_writer(const struct trial *trial)
{
    struct out *out = out_to_memory(trial->verdicts->pool, trial->like);
    out->width = trial->width < out->width ? trial->width : out->width;
    return out;
}

static void keep_step(void *context, const struct step_result *result)
{
    const struct trial *trial = context;
    struct out *verdict = trial_writer(trial), *details = trial_writer(trial);
    out_step_verdict(verdict, result);
    out_step(details, result, &trial->setting, LISTED_ROWS);
    for (size_t i = 0; result->uncertain && i < result->networks.count; i++)
        write_doubt(details, result->networks.at[i].model, result->networks.at[i].doubt);
    trial->verdicts->steps[result->number - 1] =
        (struct step_verdict){out_string(verdict), out_string(details), step_is_ok(result)};
    trial->verdicts->tried = result->number;
    job_progress(result->number, trial->verdicts->sound_steps);
}

static void note_refusal(const struct trial *trial, const struct plan_line *line, const char *why)
{
    struct step_verdicts *verdicts = trial->verdicts;
    struct out *verdict = trial_writer(trial), *details = trial_writer(trial);
    out_styled(verdict, STYLE_ERROR, "fails");
    out_printf(verdict, ": line %zu cannot be applied", line->number);
    out_printf(details, "  line %zu: ", line->number);
    out_plan_line(details, line);
    out_char(details, '\n');
    out_paragraph(details, 4, why);
    out_text(details, "\n  D deletes the selected line, and u undoes the last edit.\n");
    verdicts->refused = line;
    verdicts->steps[verdicts->sound_steps] =
        (struct step_verdict){out_string(verdict), out_string(details), false};
}

/* Counts the sound steps. */
static void find_refusal(const struct trial *trial, const struct session *session,
                         const struct plan *plan)
{
    const struct engine *engine = session->engine;
    struct plan_edits edits = plan_edits(session->pool, plan, plan->count);
    struct what_if *outcomes = POOL_ARRAY(session->pool, struct what_if, engine->networks.count);
    for (size_t i = 0; i < engine->networks.count; i++)
        outcomes[i] =
            what_if_match(session->pool, engine->networks.at[i].captured, edits.at, edits.count);
    size_t position = 0;
    VEC_EACH (const struct plan_step, step, *plan) {
        VEC_EACH (const struct plan_line, line, step->lines) {
            if (line->kind != PLAN_EDIT)
                continue;
            struct edit_result result = edit_result_of(session, &line->edit, outcomes, position++);
            if (result.is_error) {
                note_refusal(trial, line, refusal_text(session, &line->edit, result.refusal));
                return;
            }
        }
        trial->verdicts->sound_steps++;
    }
}

static bool has_verdicts_at(const struct draft *draft, const char *time_option)
{
    return draft->verdicts && draft->verdicts->time_option == time_option;
}

const struct step_verdicts *known_verdicts(const struct browse_state *state)
{
    return has_verdicts_at(state->draft, state->time_option) ? state->draft->verdicts : NULL;
}

/* An edit leaves the steps before its own as they were, unless one of them ceases to be the last.
 */
static void copy_earlier_verdicts(struct step_verdicts *verdicts, const struct draft *draft)
{
    const struct plan *plan = &draft->plan;
    size_t same = verdicts->sound_steps;
    for (; draft && !has_verdicts_at(draft, verdicts->time_option); draft = draft->earlier)
        same = draft->step > same ? same : draft->step - (draft->step > 0);
    if (!draft)
        return;
    same = same < draft->verdicts->tried ? same : draft->verdicts->tried;
    while (step_is_temporary(plan, same) || step_is_temporary(&draft->plan, same))
        same--;
    for (; verdicts->tried < same; verdicts->tried++) {
        const struct step_verdict *old = &draft->verdicts->steps[verdicts->tried];
        verdicts->steps[verdicts->tried] =
            (struct step_verdict){pool_printf(verdicts->pool, "%s", old->verdict),
                                  pool_printf(verdicts->pool, "%s", old->details), old->ok};
    }
}

static void begin_verdicts(void *context, struct pool *pool)
{
    struct trial *trial = context;
    const struct draft *draft = trial->state->draft;
    struct session session = *state_captured_networks(trial->state)->session;
    trial->verdicts = POOL_NEW(pool, struct step_verdicts);
    *trial->verdicts =
        (struct step_verdicts){.pool = pool,
                               .time_option = trial->state->time_option,
                               .steps = POOL_ARRAY(pool, struct step_verdict, draft->plan.count)};
    session.pool = pool_new(pool);
    find_refusal(trial, &session, &draft->plan);
    pool_free(session.pool);
    copy_earlier_verdicts(trial->verdicts, draft);
}

static void try_other_steps(void *context, struct pool *pool)
{
    struct trial *trial = context;
    const struct network_set *captured = state_captured_networks(trial->state);
    const struct session *session = captured->session;
    struct steps_request request = {.engine = session->engine,
                                    .watch = captured->diagnosis->watch,
                                    .plan = &trial->state->draft->plan,
                                    .steps = trial->verdicts->sound_steps,
                                    .jobs = session->jobs,
                                    .report = keep_step,
                                    .context = trial,
                                    .skipped = trial->verdicts->tried};
    trial->setting = (struct finding_setting){
        .planned = true, .several_instances = session->engine->networks.count > 1};
    if (session->invocation->files.count > 1 || session->input->printouts->files)
        trial->setting.paths = session->input->problems.paths;
    while (step_is_temporary(request.plan, request.skipped))
        request.skipped--;
    job_progress(request.skipped, request.steps);
    try_steps(pool, &request);
}

/* False if the user cancelled. */
static bool find_verdicts(struct trial *trial)
{
    struct draft *draft = trial->state->draft;
    trial->verdicts = draft->verdicts;
    if (has_verdicts_at(draft, trial->state->time_option))
        return true;
    if (!job_run(draft->pool, "Trying the plan", begin_verdicts, trial))
        return false;
    pool_free(draft->verdicts ? draft->verdicts->pool : NULL);
    draft->verdicts = trial->verdicts;
    return true;
}

void judge_steps(struct browse_state *state, const struct out *like, size_t width)
{
    struct trial trial = {.state = state, .like = like, .width = width};
    if (find_verdicts(&trial) && trial.verdicts->tried < trial.verdicts->sound_steps) {
        state_make_room(state, NULL);
        pool_free(job_run(state->draft->pool, "Trying the plan", try_other_steps, &trial));
    }
}

void warn_of_refused_line(struct browser *browser)
{
    struct trial trial = {
        .state = browser->state, .like = browser->like, .width = (size_t)browser->screen.width};
    struct out *out = browser->message;
    if (!find_verdicts(&trial) || !trial.verdicts->refused)
        return;
    out_printf(out, "%sStep %zu cannot be applied now: see Plan", out_size(out) ? ". " : "",
               trial.verdicts->sound_steps + 1);
}
