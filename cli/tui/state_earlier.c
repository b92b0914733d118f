/* The earlier networks that the views compare the present ones with. */
#include <unistd.h>

#include "cli/tui/job.h"
#include "cli/tui/state.h"

enum { TIME_DECIMALS = 3 };

/* A file's name counts for more than a time of the same spelling. */
void state_load_before(struct browse_state *state)
{
    struct invocation *invocation = state->end->session->invocation;
    struct text_list old = option_list(invocation, "before");
    if (!old.count)
        return;
    state->earlier_kind = EARLIER_BEFORE;
    if (old.count == 1 && access(old.at[0], F_OK) != 0 &&
        moment_parse(old.at[0]).kind != MOMENT_NONE) {
        state->before = state_networks_at(state, old.at[0]);
        if (!state->before->session->engine->networks.count)
            die("--before %s: there is no OSPF packet as early as that", old.at[0]);
        return;
    }
    if (reads_a_pipe(old) &&
        reads_a_pipe((struct text_list){invocation->files.at, invocation->files.count}))
        die("standard input cannot be read twice; save it to a file");
    struct session *session = session_of_files(invocation, old.at, old.count);
    state->before = POOL_NEW(session->pool, struct network_set);
    *state->before = (struct network_set){.session = session, .diagnosis = diagnosis_new(session)};
    session->at.kind = MOMENT_NONE;
    session->ignores_edits = true;
    session_load(session);
    network_set_clear_caches(state->before);
}

void state_compare_with_moment(struct browse_state *state, const char *time_option, int64_t time)
{
    const char *kept = state->moment_set ? state->moment_set->time_option : NULL;
    if (kept && (!time_option || strcmp(kept, time_option) != 0)) {
        if (state->spare && state->spare->base == state->moment_set)
            network_set_free(&state->spare);
        network_set_free(&state->moment_set);
    }
    state->has_moment = true;
    state->moment_option = time_option;
    state->moment_time = time;
    if (!state->before || state->earlier_kind != EARLIER_BEFORE)
        state->earlier_kind = EARLIER_MOMENT;
}

bool state_has_earlier(const struct browse_state *state, enum earlier_kind kind)
{
    return kind == EARLIER_BEFORE    ? state->before != NULL
           : kind == EARLIER_STEP    ? state->step > 0
           : kind == EARLIER_CAPTURE ? state->step > 1
                                     : kind == EARLIER_MOMENT && state->has_moment;
}

enum earlier_kind state_earlier_kind(const struct browse_state *state)
{
    enum earlier_kind kind = 0;
    if (state_has_earlier(state, state->earlier_kind))
        return state->earlier_kind;
    if (state->earlier_kind == EARLIER_CAPTURE && state->step)
        return EARLIER_STEP;
    while (kind < EARLIER_NONE && !state_has_earlier(state, kind))
        kind++;
    return kind;
}

struct network_set *state_earlier_captured(struct browse_state *state)
{
    enum earlier_kind kind = state_earlier_kind(state);
    if (kind != EARLIER_MOMENT)
        return kind == EARLIER_BEFORE ? state->before : NULL;
    if (state->moment_option && !state->moment_set)
        state->moment_set = state_networks_at(state, state->moment_option);
    return state->moment_option ? state->moment_set : state->end;
}

struct network *state_earlier_network(struct browse_state *state)
{
    enum earlier_kind kind = state_earlier_kind(state);
    if (kind == EARLIER_NONE)
        return NULL;
    struct network_set *base = kind == EARLIER_STEP || kind == EARLIER_CAPTURE
                                   ? state_captured_networks(state)
                                   : state_earlier_captured(state);
    size_t step = kind == EARLIER_STEP ? state->step - 1 : kind == EARLIER_MOMENT ? state->step : 0;
    struct network_set *set = base ? state_simulate(state, base, state->draft, step) : NULL;
    return set ? state_network_in(state, set) : NULL;
}

void out_earlier(struct out *out, const struct browse_state *state, enum earlier_kind kind)
{
    if (kind == EARLIER_STEP && state->step > 1) {
        out_printf(out, "step %zu", state->step - 1);
    } else if (kind == EARLIER_MOMENT) {
        out_text(out, state->moment_option ? clock_text(state->moment_time, TIME_DECIMALS).text
                                           : "the end");
    } else if (kind != EARLIER_BEFORE) {
        out_text(out, "the capture");
    } else if (state->before->time_option) {
        out_short(out, clock_text(state->before->time, TIME_DECIMALS));
    } else {
        const struct capture_options *files = &state->before->session->input->options.capture;
        const char *slash = strrchr(files->paths[0], '/');
        out_untrusted(out, slash ? slash + 1 : files->paths[0]);
        out_text(out, files->path_count > 1 ? " and others" : "");
    }
}

struct migration_job {
    struct browse_state *state;
    const struct audit *audit;
    struct migration *migrations;
};

static void compare_audits(void *context, struct pool *pool)
{
    struct migration_job *job = context;
    const struct network_set *before = job->state->before;
    const struct network *old = state_network_in(job->state, before);
    struct audit earlier =
        old ? audit_model(pool, old->model, before->diagnosis->watch) : (struct audit){0};
    job_progress(0, migration_tables(&earlier, job->audit));
    job->migrations =
        migrations_between(pool, &earlier, job->audit,
                           (struct migration_request){before->session->jobs, job_progress_add});
}

const struct migration *state_migration(struct browse_state *state, const struct area_audit *area)
{
    struct network_set *set = state_networks(state);
    struct migration_job job = {state, state_audit(state), NULL};
    if (!state->before)
        return NULL;
    if (set->migrated != job.audit) {
        if (!state_run_job(state, set->cache_pool, "Comparing routes", compare_audits, &job))
            return NULL;
        set->migrations = job.migrations;
        set->migrated = job.audit;
    }
    return &set->migrations[area - job.audit->at];
}
