#include "libspf/analysis/plan/steps.h"

#include <stdatomic.h>

#include "libspf/analysis/costs/router_costs.h"
#include "libspf/parallel.h"

/* The networks after some steps. */
struct planned_state {
    struct pool *pool;
    struct pool *networks; /* within it: holds the engine, which may go before the findings do */
    struct engine *engine;
    struct plan_edits edits;
    struct what_if *outcomes; /* by network */
    struct findings shown;
    struct findings all; /* with those that follow from others, by compare_subjects */
};

static int compare_subjects(const void *left, const void *right)
{
    const struct finding *a = *(const struct finding *const *)left;
    const struct finding *b = *(const struct finding *const *)right;
    const int orders[] = {strcmp(a->check->code, b->check->code),
                          ORDER(a->severity, b->severity),
                          ORDER(a->version, b->version),
                          ORDER(a->instance, b->instance),
                          ORDER(a->area, b->area),
                          ORDER(a->topology, b->topology),
                          prefix_compare(&a->prefix, &b->prefix),
                          ORDER(a->routers.count, b->routers.count)};
    for (size_t i = 0; i < COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i];
    size_t size = a->routers.count * sizeof *a->routers.at;
    return size ? memcmp(a->routers.at, b->routers.at, size) : 0;
}

static void add_with_effects(struct pool *pool, struct findings *all, const struct finding *finding)
{
    VEC_PUSH(pool, *all, finding);
    for (size_t i = 0; i < finding->effects.count; i++)
        add_with_effects(pool, all, finding->effects.at[i]);
}

static struct planned_state *new_state(struct pool *parent, const struct steps_request *request,
                                       size_t steps)
{
    struct pool *pool = pool_new(parent), *networks = pool_new(pool);
    struct planned_state state = {.pool = pool,
                                  .networks = networks,
                                  .engine = engine_what_if(networks, request->engine),
                                  .edits = plan_edits(pool, request->plan, steps)};
    state.outcomes = POOL_ARRAY(pool, struct what_if, state.engine->networks.count);
    return pool_copy(pool, &state, sizeof state);
}

static void edit_state(struct planned_state *state)
{
    for (size_t i = 0; i < state->engine->networks.count; i++)
        state->outcomes[i] =
            network_edit(&state->engine->networks.at[i], state->edits.at, state->edits.count);
}

static void check_state(const struct steps_request *request, struct planned_state *state)
{
    struct check_options options = {.jobs = request->jobs};
    VEC_EACH (const struct network, network, state->engine->networks)
        check_model(state->pool, network->model, request->watch, &options, &state->shown);
    for (size_t i = 0; i < state->shown.count; i++)
        add_with_effects(state->pool, &state->all, state->shown.at[i]);
    VEC_SORT_UNIQUE(state->all, compare_subjects);
}

static bool is_loop(const struct finding *finding)
{
    return finding->check == check_named("forwarding-loop") ||
           finding->check == check_named("dst-src-loop");
}

static bool had_topology(const struct step_result *result, const struct finding *finding)
{
    VEC_EACH (const struct network_step, network, result->networks)
        VEC_EACH (const struct topology_step, step, network->topologies)
            if (network->model->version == finding->version &&
                network->model->instance_id == finding->instance &&
                step->change.id == finding->topology)
                return step->change.existed;
    return true;
}

/*
 * A loop fails each step that leaves it, unless it is old and its prefix is given up. A black hole
 * can appear with no route lost, as when a default route moves. A new topology has no traffic yet.
 */
static size_t *failures_like(const struct plan *plan, const struct finding *finding, bool is_new,
                             struct step_result *result)
{
    bool counts = finding->severity == SEVERITY_ERROR &&
                  !step_allows_loss(plan, result->number, &finding->prefix);
    if (is_loop(finding))
        return is_new || counts ? &result->loops : NULL;
    return is_new && counts && finding->check == check_named("black-hole") &&
                   had_topology(result, finding) && !step_is_temporary(plan, result->number)
               ? &result->black_holes
               : NULL;
}

/* One that fails the step is listed even if it follows from another finding. */
static void add_findings(struct pool *pool, const struct plan *plan,
                         const struct planned_state *before, const struct planned_state *after,
                         struct step_result *result)
{
    for (size_t i = 0; i < after->all.count + after->shown.count; i++) {
        bool failures_first = i < after->all.count;
        const struct finding *finding =
            failures_first ? after->all.at[i] : after->shown.at[i - after->all.count];
        bool is_new = !VEC_FIND(before->all, (const void *)&finding, compare_subjects);
        size_t *failures = failures_like(plan, finding, is_new, result);
        if (failures_first ? !failures : failures || !is_new)
            continue;
        VEC_PUSH(pool, result->findings, finding);
        result->findings.counts[finding->severity]++;
        if (failures)
            ++*failures;
    }
}

struct reach_job {
    const struct router_costs *before, *after;
    uint32_t *old_position; /* of each router of `after`, or NO_INDEX */
    bool *cut_off;
};

struct reach_worker {
    const struct reach_job *job;
    struct root_costs *before, *after;
};

static void *new_reach_worker(void *context, struct pool *pool)
{
    const struct reach_job *job = context;
    struct reach_worker worker = {job, root_costs_new(pool, job->before),
                                  root_costs_new(pool, job->after)};
    return pool_copy(pool, &worker, sizeof worker);
}

static void compare_reach(void *state, size_t root)
{
    struct reach_worker *worker = state;
    const struct reach_job *job = worker->job;
    size_t peers = 0, lost = 0;
    if (job->old_position[root] == NO_INDEX)
        return;
    root_costs_run(worker->before, job->old_position[root], job->before->last_stage);
    root_costs_run(worker->after, (uint32_t)root, job->after->last_stage);
    for (size_t i = 0; i < job->after->model->routers.count; i++) {
        uint32_t old = job->old_position[i];
        if (i == root || old == NO_INDEX || worker->before->row[old] == UNREACHABLE)
            continue;
        peers++;
        lost += worker->after->row[i] == UNREACHABLE;
    }
    job->cut_off[root] = 2 * lost > peers;
}

static void find_cut_off(struct pool *pool, const struct model *before, const struct model *after,
                         unsigned jobs, struct topology_step *step)
{
    struct pool *scratch = pool_new(pool);
    size_t count = after->routers.count;
    struct reach_job job = {router_costs_new(scratch, before, step->change.id),
                            router_costs_new(scratch, after, step->change.id),
                            POOL_ARRAY(scratch, uint32_t, count), POOL_ARRAY(scratch, bool, count)};
    for (size_t i = 0; i < count; i++) {
        const struct router *old = model_router(before, after->routers.at[i].id);
        job.old_position[i] = old ? (uint32_t)(old - before->routers.at) : NO_INDEX;
    }
    work_run(scratch, &(struct work){count, jobs, &job, new_reach_worker, compare_reach, NULL});
    for (size_t i = 0; i < count; i++)
        if (job.cut_off[i])
            VEC_PUSH(pool, step->cut_off, after->routers.at[i].id);
    pool_free(scratch);
}

/* To remove a topology from the whole network is to mean the loss of its routes. */
static bool is_unexpected(const struct plan *plan, const struct topology_change *change,
                          const struct changed_destination *destination, struct step_result *result)
{
    if (destination->key.kind != ROUTE_LOST ||
        step_allows_loss(plan, result->number, &destination->key.prefix) ||
        (!change->exists && step_removes_topology(plan, result->number, change->id)))
        return false;
    result->temporary_loss = step_is_temporary(plan, result->number);
    return !result->temporary_loss;
}

/* A new topology's single points are held against those of the default one. */
static struct topology_step compare_topology(struct pool *pool, const struct steps_request *request,
                                             struct network *before, struct network *after,
                                             unsigned id, struct step_result *step)
{
    unsigned jobs = request->jobs;
    struct pool *scratch = pool_new(pool);
    const struct topology *old = network_topology_in(scratch, before, id);
    const struct topology *new = network_topology_in(scratch, after, id);
    struct topology_step result = {.change = topology_change_between(pool, old, new, jobs)};
    const struct topology_change *change = &result.change;
    result.unexpected = POOL_ARRAY(pool, bool, change->destinations.count);
    for (size_t i = 0; i < change->destinations.count; i++) {
        result.unexpected[i] =
            is_unexpected(request->plan, change, &change->destinations.at[i], step);
        result.unexpected_count += result.unexpected[i];
    }
    if (change->routes[ROUTE_LOST] && (change->exists || !id))
        find_cut_off(pool, before->model, after->model, jobs, &result);
    result.single_points = new_single_points(
        pool, change->existed ? old : network_topology_in(scratch, before, 0), new);
    pool_free(scratch);
    return result;
}

static void add_dropped(struct pool *pool, const struct what_if *before,
                        const struct what_if *after, struct network_step *step)
{
    VEC_EACH (const struct dropped_adjacency, dropped, after->dropped) {
        bool known = false;
        VEC_EACH (const struct dropped_adjacency, old, before->dropped)
            known |= memcmp(old, dropped, sizeof *old) == 0;
        if (!known)
            VEC_PUSH(pool, step->dropped, *dropped);
    }
}

static void compare_networks(struct pool *pool, const struct planned_state *before,
                             const struct planned_state *after, const struct steps_request *request,
                             struct step_result *result)
{
    for (size_t i = 0; i < after->engine->networks.count; i++) {
        struct network *old = &before->engine->networks.at[i],
                       *new = &after->engine->networks.at[i];
        struct network_step step = {.model = new->model,
                                    .outcome = &after->outcomes[i],
                                    .doubt = network_doubt(new->model)};
        for (unsigned id = 0; before != after && id < TOPOLOGIES; id++) {
            if (!old->model->has_topology[id] && !new->model->has_topology[id])
                continue;
            struct topology_step compared = compare_topology(pool, request, old, new, id, result);
            VEC_PUSH(pool, step.topologies, compared);
            result->unexpected_losses += compared.unexpected_count;
        }
        add_dropped(pool, &before->outcomes[i], &after->outcomes[i], &step);
        result->uncertain |= before != after && step.doubt.reason;
        VEC_PUSH(pool, result->networks, step);
    }
}

/* The same networks, whose topologies are kept only as long as the pool. */
static struct engine *engine_in(struct pool *pool, const struct engine *engine)
{
    struct engine *copy = pool_copy(pool, engine, sizeof *engine);
    copy->networks.at =
        pool_copy(pool, engine->networks.at, engine->networks.count * sizeof *engine->networks.at);
    VEC_EACH (struct network, network, copy->networks)
        network->pool = pool;
    return copy;
}

static void try_expectations(struct pool *pool, const struct planned_state *after,
                             struct step_result *result)
{
    struct engine *engine = engine_in(pool, after->engine);
    VEC_EACH (const struct plan_line, line, result->step->lines) {
        if (line->kind != PLAN_EXPECT)
            continue;
        struct expectation_result tried = try_expectation(pool, engine, line);
        VEC_PUSH(pool, result->expectations, tried);
        result->failed_expectations += tried.verdict != EXPECTATION_HOLDS;
        result->uncertain |= tried.doubt.reason != 0;
    }
}

static bool has_edits(const struct plan_step *step)
{
    VEC_EACH (const struct plan_line, line, step->lines)
        if (line->kind == PLAN_EDIT)
            return true;
    return false;
}

/* The states that are in use. Any of them may be the same one. */
struct plan_progress {
    const struct steps_request *request;
    struct planned_state *last;    /* after the last step */
    struct planned_state *settled; /* the one to come back to after an outage */
    struct planned_state *current; /* after this step */
    struct planned_state *next;
};

/* To check this step's networks and to edit the next share nothing that is written. */
struct step_jobs {
    const struct plan_progress *progress;
    size_t workers;
    atomic_bool taken[2];
};

struct step_worker {
    struct step_jobs *jobs;
    bool prefers_check;
};

/* Each thread has its own heap. With all edits on one thread, only one heap grows to hold them. */
static void *new_step_worker(void *context, struct pool *pool)
{
    struct step_jobs *jobs = context;
    struct step_worker worker = {jobs, jobs->workers++ > 0};
    return pool_copy(pool, &worker, sizeof worker);
}

static void check_or_edit(void *state, size_t item)
{
    (void)item;
    const struct step_worker *worker = state;
    const struct plan_progress *progress = worker->jobs->progress;
    bool taken = atomic_exchange(&worker->jobs->taken[worker->prefers_check], true);
    bool checks = worker->prefers_check != taken;
    if (checks && progress->current != progress->last)
        check_state(progress->request, progress->current);
    if (!checks && progress->next != progress->current)
        edit_state(progress->next);
}

static void check_and_edit_next(struct pool *pool, struct plan_progress *progress, size_t number)
{
    const struct steps_request *request = progress->request;
    bool edits = number < request->steps && has_edits(&request->plan->at[number]);
    progress->next = edits ? new_state(pool, request, number + 1) : progress->current;
    struct step_jobs jobs = {.progress = progress};
    work_run(pool, &(struct work){2, request->jobs, &jobs, new_step_worker, check_or_edit, NULL});
}

/* A state holds a copy of every summary, so the earlier networks go before the next are made. */
static void try_step(struct pool *parent, struct plan_progress *progress, size_t number)
{
    const struct steps_request *request = progress->request;
    struct pool *pool = pool_new(parent);
    struct planned_state *current = progress->current;
    bool temporary = step_is_temporary(request->plan, number);
    struct planned_state *before = temporary ? progress->last : progress->settled;
    struct planned_state *ending[] = {
        progress->last != current && progress->last != progress->settled ? progress->last : NULL,
        !temporary && progress->settled != current ? progress->settled : NULL};
    struct step_result result = {.number = number,
                                 .step = &request->plan->at[number - 1],
                                 .compared_with = step_compared_with(request->plan, number)};
    compare_networks(pool, before, current, request, &result);
    for (size_t i = 0; i < COUNT_OF(ending); i++)
        pool_free(ending[i] ? ending[i]->networks : NULL);
    check_and_edit_next(parent, progress, number);
    add_findings(pool, request->plan, before, current, &result);
    try_expectations(pool, current, &result);
    request->report(request->context, &result);
    pool_free(pool);
    for (size_t i = 0; i < COUNT_OF(ending); i++)
        pool_free(ending[i] ? ending[i]->pool : NULL);
    progress->last = current;
    progress->settled = temporary ? progress->settled : current;
}

void try_steps(struct pool *pool, const struct steps_request *request)
{
    pool = pool_new(pool);
    struct plan_progress progress = {.request = request,
                                     .current = new_state(pool, request, request->skipped)};
    if (progress.current->edits.count)
        edit_state(progress.current);
    check_and_edit_next(pool, &progress, request->skipped);
    progress.last = progress.settled = progress.current;
    for (size_t number = request->skipped + 1; number <= request->steps; number++) {
        progress.current = progress.next;
        try_step(pool, &progress, number);
    }
    pool_free(pool);
}
