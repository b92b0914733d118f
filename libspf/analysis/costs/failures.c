#include "libspf/analysis/costs/failures.h"

#include "libspf/analysis/costs/trial.h"
#include "libspf/parallel.h"

/* A router that a failure cuts off. */
struct casualty {
    uint32_t failure, router;
};

struct inquiry {
    struct pool *pool;
    const struct docket *docket;
    struct failures_request request;
    struct failures failures; /* as the docket's */
    /* While one failure is tried in full: */
    uint32_t failure;
    const struct reach *after;
};

struct worker {
    struct pool *pool;
    const struct inquiry *inquiry;
    struct failure_trial *trial;
    struct vantage *after;
    size_t peers; /* the other routers that the root reaches */
    struct damage *damages;
    VEC(struct casualty) casualties;
};

static void add_damage(struct damage *damage, const struct damage *more)
{
    damage->cut_pairs += more->cut_pairs;
    damage->rerouted_pairs += more->rerouted_pairs;
    if (more->max_increase > damage->max_increase)
        damage->max_increase = more->max_increase;
}

static void count_peers(struct worker *worker)
{
    const struct vantage *vantage = worker->trial->vantage;
    worker->peers = 0;
    for (uint32_t router = 0; router < vantage->reach->model->routers.count; router++)
        worker->peers += router != vantage->root && vantage->row[router] != UNREACHABLE;
}

static void assess(struct worker *worker, uint32_t failure, const struct new_costs *changes)
{
    const struct vantage *vantage = worker->trial->vantage;
    const struct router *routers = vantage->reach->model->routers.at;
    struct damage damage = {0};
    VEC_EACH (const struct new_cost, change, *changes) {
        uint32_t before = vantage->row[change->router];
        if (change->cost == UNREACHABLE) {
            damage.cut_pairs++;
        } else if (before != UNREACHABLE) {
            uint32_t increase = change->cost > before ? change->cost - before : 0;
            damage.rerouted_pairs++;
            damage.max_increase = increase > damage.max_increase ? increase : damage.max_increase;
        }
    }
    add_damage(&worker->damages[failure], &damage);
    if (!damage.cut_pairs)
        return;
    const struct router *failed = worker->inquiry->failures.at[failure].element.router;
    size_t peers = worker->peers - (failed && vantage->row[failed - routers] != UNREACHABLE);
    if (2 * damage.cut_pairs > peers)
        VEC_PUSH(worker->pool, worker->casualties,
                 (struct casualty){failure, routers[vantage->root].id});
}

static void try_all(void *state, size_t root)
{
    struct worker *worker = state;
    const struct docket *docket = worker->inquiry->docket;
    trial_move(worker->trial, (uint32_t)root, docket->reach->last_stage);
    count_peers(worker);
    for (uint32_t failure = 0; failure < docket->failures.count; failure++) {
        if (docket->sites[failure].moves_virtual_link)
            continue;
        trial_run(worker->trial, failure);
        if (worker->trial->changes.count)
            assess(worker, failure, &worker->trial->changes);
    }
    if (worker->inquiry->request.progress)
        worker->inquiry->request.progress(1);
}

/* An edit in one topology removes no router, so positions are the same before and after. */
static void compare_rows(void *state, size_t root)
{
    struct worker *worker = state;
    const struct inquiry *inquiry = worker->inquiry;
    const struct model *model = inquiry->docket->reach->model;
    const struct router *failed = inquiry->failures.at[inquiry->failure].element.router;
    struct vantage *before = worker->trial->vantage;
    struct new_costs *changes = &worker->trial->changes;
    if (failed == &model->routers.at[root])
        return;
    vantage_move(before, (uint32_t)root, before->reach->last_stage);
    vantage_move(worker->after, (uint32_t)root, inquiry->after->last_stage);
    count_peers(worker);
    changes->count = 0;
    for (uint32_t router = 0; router < model->routers.count; router++)
        if (worker->after->row[router] != before->row[router] &&
            failed != &model->routers.at[router])
            changes->at[changes->count++] = (struct new_cost){router, worker->after->row[router]};
    assess(worker, inquiry->failure, changes);
}

static void *prepare(void *context, struct pool *pool)
{
    const struct inquiry *inquiry = context;
    struct worker worker = {.pool = pool,
                            .inquiry = inquiry,
                            .trial = trial_new(pool, inquiry->docket),
                            .after = inquiry->after ? vantage_new(pool, inquiry->after) : NULL,
                            .damages = POOL_ARRAY(pool, struct damage, inquiry->failures.count)};
    return pool_copy(pool, &worker, sizeof worker);
}

static void gather(void *context, void *state)
{
    struct inquiry *inquiry = context;
    const struct worker *worker = state;
    for (size_t i = 0; i < inquiry->failures.count; i++)
        add_damage(&inquiry->failures.at[i].damage, &worker->damages[i]);
    VEC_EACH (const struct casualty, casualty, worker->casualties)
        VEC_PUSH(inquiry->pool, inquiry->failures.at[casualty->failure].cut_off, casualty->router);
}

static void for_each_root(struct pool *pool, struct inquiry *inquiry,
                          void (*perform)(void *, size_t))
{
    work_run(pool, &(struct work){inquiry->docket->reach->model->routers.count,
                                  inquiry->request.jobs, inquiry, prepare, perform, gather});
}

static void try_in_full(struct pool *scratch, struct inquiry inquiry, uint32_t failure)
{
    struct pool *pool = pool_new(scratch);
    struct edit edit = element_failure(&inquiry.failures.at[failure].element);
    edit.one_topology = true;
    edit.topology = (uint8_t)inquiry.request.topology;
    const struct model *model = what_if_apply(pool, inquiry.docket->reach->model, &edit, 1).model;
    inquiry.failure = failure;
    inquiry.after = reach_new(pool, model, edit.topology);
    for_each_root(pool, &inquiry, compare_rows);
    pool_free(pool);
}

static int compare_failures(const void *left, const void *right)
{
    const struct failure *a = left, *b = right;
    if (a->damage.cut_pairs != b->damage.cut_pairs)
        return ORDER(b->damage.cut_pairs, a->damage.cut_pairs);
    if (a->lost_summaries != b->lost_summaries)
        return ORDER(b->lost_summaries, a->lost_summaries);
    if (a->damage.rerouted_pairs != b->damage.rerouted_pairs)
        return ORDER(b->damage.rerouted_pairs, a->damage.rerouted_pairs);
    return ORDER(a->serial, b->serial);
}

struct failures failures_of(struct pool *pool, const struct model *model,
                            struct failures_request request)
{
    struct pool *scratch = pool_new(pool);
    struct inquiry inquiry = {
        .pool = pool, .docket = docket_new(scratch, model, request.topology), .request = request};
    VEC_EACH (const struct failure, failure, inquiry.docket->failures)
        VEC_PUSH(pool, inquiry.failures, *failure);
    for_each_root(scratch, &inquiry, try_all);
    for (uint32_t failure = 0; failure < inquiry.failures.count; failure++)
        if (inquiry.docket->sites[failure].moves_virtual_link)
            try_in_full(scratch, inquiry, failure);
    pool_free(scratch);
    VEC_EACH (struct failure, failure, inquiry.failures)
        VEC_SORT(failure->cut_off, compare_u32);
    count_lost_prefixes(pool, model, request.topology, &inquiry.failures);
    VEC_SORT(inquiry.failures, compare_failures);
    return inquiry.failures;
}

static bool cuts_more(const struct failure *failure, const struct failure *same)
{
    if (!same || !same->damage.cut_pairs)
        return failure->damage.cut_pairs > 0;
    VEC_EACH (const uint32_t, router, failure->cut_off)
        if (!VEC_FIND(same->cut_off, router, compare_u32))
            return true;
    return false;
}

void failures_compare(struct pool *pool, struct failures *failures, const struct failures *other)
{
    struct pool *scratch = pool_new(pool);
    size_t serials = 0;
    VEC_EACH (const struct failure, failure, *other)
        serials = failure->serial >= serials ? failure->serial + 1 : serials;
    const struct failure **by_serial = POOL_ARRAY(scratch, const struct failure *, serials);
    VEC_EACH (const struct failure, failure, *other)
        by_serial[failure->serial] = failure;
    VEC_EACH (struct failure, failure, *failures)
        failure->only_here =
            cuts_more(failure, failure->serial < serials ? by_serial[failure->serial] : NULL);
    pool_free(scratch);
}

struct edit element_failure(const struct element *element)
{
    if (element->kind == ELEMENT_ROUTER)
        return (struct edit){.kind = EDIT_FAIL_ROUTER, .router = element->router->id};
    return (struct edit){.kind = EDIT_FAIL_LINK, .link = element->link};
}
