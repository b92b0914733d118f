/* The networks after some steps of the user's plan. */
#include "cli/query/lookup.h"
#include "cli/tui/job.h"
#include "cli/tui/state.h"

struct simulation_job {
    const struct network_set *base;
    struct plan_edits edits;
    struct network_set *set;
};

static void simulate(void *context, struct pool *pool)
{
    struct simulation_job *job = context;
    const struct network_set *base = job->base;
    struct network_set *set = job->set = network_set_like(pool, base);
    struct session *session = set->session;
    set->base = base;
    VEC_EACH (const struct edit, edit, job->edits)
        VEC_PUSH(pool, set->edits, *edit);
    set->diagnosis = pool_copy(pool, base->diagnosis, sizeof *base->diagnosis);
    set->diagnosis->session = session;
    set->diagnosis->findings = (struct findings){0};
    session_use_engine(session, engine_what_if(pool, base->session->engine));
    set->outcomes = POOL_ARRAY(pool, struct what_if, session->engine->networks.count);
    for (size_t i = 0; i < session->engine->networks.count; i++) {
        set->outcomes[i] =
            network_edit(&session->engine->networks.at[i], set->edits.at, set->edits.count);
        VEC_EACH (const struct assumption, assumption, set->outcomes[i].assumptions)
            VEC_PUSH(pool, set->assumptions, *assumption);
    }
    network_set_clear_caches(set);
}

static bool is_result_of(const struct network_set *set, const struct network_set *base,
                         struct plan_edits edits)
{
    return set && set->base == base && set->edits.count == edits.count &&
           edits_in_common(set->edits, edits) == edits.count;
}

struct network_set *state_simulate(struct browse_state *state, struct network_set *base,
                                   const struct draft *draft, size_t step)
{
    struct plan_edits edits = plan_edits(state->pool, &draft->plan, step);
    struct simulation_job job = {base, edits, NULL};
    struct network_set *set = !edits.count                                  ? base
                              : is_result_of(state->simulated, base, edits) ? state->simulated
                              : is_result_of(state->spare, base, edits)     ? state->spare
                                                                            : NULL;
    if (!set) {
        network_set_free(&state->spare);
        state_make_room(state, base);
        if (job_run(state->pool, "Simulating", simulate, &job))
            set = state->spare = job.set;
    }
    pool_release(edits.at);
    return set;
}

void state_use_simulation(struct browse_state *state, struct network_set *set)
{
    struct network_set *next = set->base ? set : NULL, *last = state->simulated;
    if (next == last)
        return;
    if (next != state->spare && last)
        network_set_free(&state->spare);
    if (next == state->spare || last)
        state->spare = last;
    state->simulated = next;
}

bool state_go_to_step(struct browse_state *state, struct draft *draft, size_t step)
{
    struct network_set *set = state_simulate(state, state_captured_networks(state), draft, step);
    if (!set)
        return false;
    state_use_simulation(state, set);
    state->draft = draft;
    state->step = step;
    if (state->earlier_kind == EARLIER_MOMENT)
        state->earlier_kind = EARLIER_STEP;
    return true;
}

/* Why the last edit of a simulation is not applied, or NULL. */
static const char *last_refusal(const struct browse_state *state, const struct network_set *set)
{
    struct session session = *set->base->session;
    const struct edit *edit = VEC_LAST(set->edits);
    struct edit_result result = edit_result_of(&session, edit, set->outcomes, set->edits.count - 1);
    session.pool = state->pool;
    return result.applied ? NULL : refusal_text(&session, edit, result.refusal);
}

static size_t count_edits(const struct draft *draft)
{
    struct plan_edits edits = plan_edits(draft->pool, &draft->plan, draft->plan.count);
    pool_release(edits.at);
    return edits.count;
}

/* The plan is read as at the end of the capture, when some of the present routers may be gone. */
static void allow_present_routers(struct browse_state *state)
{
    struct session *session = state->end->session;
    if (!session->other_routers) {
        session->other_routers = POOL_NEW(state->pool, struct map);
        *session->other_routers = map_make(state->pool, sizeof(uint32_t), sizeof(uint32_t));
    }
    note_named_routers(session->other_routers, state->past->session->engine);
}

bool state_add_line(struct browse_state *state, const char *line, const char **error)
{
    if (state->past)
        allow_present_routers(state);
    struct draft *draft =
        draft_with_line(state->pool, state->end->session, state->draft, state->step, line, error);
    if (!draft)
        return false;
    const struct network_set *set =
        state_simulate(state, state_captured_networks(state), draft, draft->step);
    if (set && count_edits(draft) > count_edits(state->draft))
        *error = last_refusal(state, set);
    if (!set || *error) {
        pool_free(draft->pool);
        return false;
    }
    draft->earlier_step = state->step;
    return state_go_to_step(state, draft, draft->step);
}

bool state_add_edit(struct browse_state *state, const struct edit *edit, const char **error)
{
    struct pool *scratch = pool_new(state->pool);
    struct out *text = out_to_memory(scratch, NULL);
    /* With --ospf or --instance, the names of another instance's routers are not known. */
    if (!edit->version && !edit->one_instance)
        text->names = state->end->session->invocation->out->names;
    out_plan_line(text, &(struct plan_line){.kind = PLAN_EDIT, .edit = *edit});
    bool added = state_add_line(state, out_string(text), error);
    pool_free(scratch);
    return added;
}

static void start_plan(struct browse_state *state, const struct session *session)
{
    struct chosen_plan chosen = plan_given(session);
    if (!chosen.path)
        return;
    check_plan(state_captured_networks(state)->session, &chosen);
    state->plan_path = chosen.path;
    state->plan_file = draft_new(state->pool, session, chosen.text);
    (void)state_go_to_step(state, state->plan_file, chosen.steps);
}

void state_add_edits_given(struct browse_state *state)
{
    const struct session *session = state->end->session;
    bool everywhere = topologies_given(session, "all").all;
    if (state->past && edits_given(session->invocation))
        allow_present_routers(state);
    start_plan(state, session);
    VEC_EACH (const struct option_value, value, session->invocation->options) {
        struct edit edit;
        const char *error = NULL;
        if (!edit_of_option(session, value, &edit))
            continue;
        edit.one_topology = !everywhere;
        edit.topology = (uint8_t)state->topology;
        if (!state_add_edit(state, &edit, &error))
            die("--%s %s matches nothing in the network: %s", value->spec->name, value->text,
                error);
    }
}
