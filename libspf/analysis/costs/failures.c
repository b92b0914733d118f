#include "libspf/analysis/costs/failures.h"

#include "libspf/analysis/costs/cost_changes.h"
#include "libspf/analysis/costs/side_effects.h"
#include "libspf/model/sr_te.h"
#include "libspf/parallel.h"

/* A router that a failure cuts off. */
struct cut_off_router {
    uint32_t failure, router;
};

struct failures_job {
    struct pool *pool;
    const struct failure_set *set;
    const struct group_member *groups;
    struct failures_request request;
    struct failures failures; /* as the set's */
    /* While one failure is tried in full: */
    uint32_t failure;
    const struct router_costs *after;
};

struct failure_worker {
    struct pool *pool;
    const struct failures_job *job;
    struct cost_changes *search;
    struct root_costs *after;
    size_t peers; /* the other routers that the root reaches */
    struct damage *damages;
    VEC(struct cut_off_router) cut_off;
};

static void add_damage(struct damage *damage, const struct damage *more)
{
    damage->cut_pairs += more->cut_pairs;
    damage->rerouted_pairs += more->rerouted_pairs;
    if (more->max_increase > damage->max_increase)
        damage->max_increase = more->max_increase;
}

static void count_peers(struct failure_worker *worker)
{
    const struct root_costs *costs = worker->search->costs;
    worker->peers = 0;
    for (uint32_t router = 0; router < costs->network->model->routers.count; router++)
        worker->peers += router != costs->root && costs->row[router] != UNREACHABLE;
}

static struct damage damage_of(const struct cost_changes *search)
{
    struct damage damage = {0};
    VEC_EACH (const struct new_cost, change, search->changes)
        count_change(&damage, search->costs->row[change->router], change->cost);
    return damage;
}

static void assess(struct failure_worker *worker, uint32_t failure, uint32_t root,
                   struct damage damage)
{
    const struct root_costs *costs = worker->search->costs;
    const struct router *routers = costs->network->model->routers.at;
    add_damage(&worker->damages[failure], &damage);
    if (!damage.cut_pairs)
        return;
    const struct router *failed = worker->job->failures.at[failure].element.router;
    size_t peers = worker->peers - (failed && costs->row[failed - routers] != UNREACHABLE);
    if (2 * damage.cut_pairs > peers)
        VEC_PUSH(worker->pool, worker->cut_off, (struct cut_off_router){failure, routers[root].id});
}

static bool is_in_area(const struct element *element, const struct area *area)
{
    for (size_t i = 0; element->router && i < element->router->attachment_count; i++)
        if (element->router->attachments[i].area == area)
            return true;
    return element->area == area;
}

static struct damage damage_by(struct cost_changes *search, uint32_t failure)
{
    const struct damage *known = search->chains ? chain_damage(search, failure) : NULL;
    if (known)
        return *known;
    cost_changes_find(search, failure);
    return damage_of(search);
}

static void try_all(void *state, size_t root)
{
    struct failure_worker *worker = state;
    const struct failure_set *set = worker->job->set;
    const struct group_member *groups = worker->job->groups;
    const struct area *area = set->network->model->routers.at[root].attachments->area;
    bool grouped = groups[root].follows || groups[root].next != NO_INDEX;
    cost_changes_set_root(worker->search, (uint32_t)root, set->network->last_stage);
    count_peers(worker);
    for (uint32_t failure = 0; failure < set->failures.count; failure++) {
        bool shared = grouped && !is_in_area(&set->failures.at[failure].element, area);
        if (set->positions[failure].needs_simulation || (shared && groups[root].follows))
            continue;
        struct damage damage = damage_by(worker->search, failure);
        for (uint32_t member = (uint32_t)root; member != NO_INDEX;
             member = shared ? groups[member].next : NO_INDEX)
            assess(worker, failure, member, damage);
    }
    if (worker->job->request.progress)
        worker->job->request.progress(1);
}

/* An edit in one topology removes no router, so positions are the same before and after. */
static void compare_rows(void *state, size_t root)
{
    struct failure_worker *worker = state;
    const struct failures_job *job = worker->job;
    const struct model *model = job->set->network->model;
    const struct router *failed = job->failures.at[job->failure].element.router;
    struct root_costs *before = worker->search->costs;
    struct new_costs *changes = &worker->search->changes;
    if (failed == &model->routers.at[root])
        return;
    root_costs_run(before, (uint32_t)root, before->network->last_stage);
    root_costs_run(worker->after, (uint32_t)root, job->after->last_stage);
    count_peers(worker);
    changes->count = 0;
    for (uint32_t router = 0; router < model->routers.count; router++)
        if (worker->after->row[router] != before->row[router] &&
            failed != &model->routers.at[router])
            changes->at[changes->count++] = (struct new_cost){router, worker->after->row[router]};
    assess(worker, job->failure, (uint32_t)root, damage_of(worker->search));
}

static void *prepare(void *context, struct pool *pool)
{
    const struct failures_job *job = context;
    struct failure_worker worker = {.pool = pool,
                                    .job = job,
                                    .search = cost_changes_new(pool, job->set),
                                    .after = job->after ? root_costs_new(pool, job->after) : NULL,
                                    .damages =
                                        POOL_ARRAY(pool, struct damage, job->failures.count)};
    return pool_copy(pool, &worker, sizeof worker);
}

static void gather(void *context, void *state)
{
    struct failures_job *job = context;
    const struct failure_worker *worker = state;
    for (size_t i = 0; i < job->failures.count; i++)
        add_damage(&job->failures.at[i].damage, &worker->damages[i]);
    VEC_EACH (const struct cut_off_router, cut, worker->cut_off)
        VEC_PUSH(job->pool, job->failures.at[cut->failure].cut_off, cut->router);
}

static void for_each_root(struct pool *pool, struct failures_job *job,
                          void (*perform)(void *, size_t))
{
    work_run(pool, &(struct work){job->set->network->model->routers.count, job->request.jobs, job,
                                  prepare, perform, gather});
}

static void try_in_full(struct pool *scratch, struct failures_job job, uint32_t failure)
{
    struct pool *pool = pool_new(scratch);
    struct edit edit = element_failure(&job.failures.at[failure].element);
    edit.one_topology = true;
    edit.topology = (uint8_t)job.request.topology;
    /* Only its graphs are needed, and a model with no topologies originates no summaries. */
    struct model base = *job.set->network->model;
    memset(base.has_topology, 0, sizeof base.has_topology);
    const struct model *model = what_if_apply(pool, &base, &edit, 1).model;
    job.failure = failure;
    job.after = router_costs_new(pool, model, edit.topology);
    for_each_root(pool, &job, compare_rows);
    pool_free(pool);
}

static int compare_failures(const void *left, const void *right)
{
    const struct failure *a = left, *b = right;
    if (!a->lost_defaults != !b->lost_defaults)
        return a->lost_defaults ? -1 : 1;
    if (a->lost_routes != b->lost_routes)
        return ORDER(b->lost_routes, a->lost_routes);
    if (a->damage.cut_pairs != b->damage.cut_pairs)
        return ORDER(b->damage.cut_pairs, a->damage.cut_pairs);
    if (a->damage.rerouted_pairs != b->damage.rerouted_pairs)
        return ORDER(b->damage.rerouted_pairs, a->damage.rerouted_pairs);
    return ORDER(a->serial, b->serial);
}

/* As when the database still holds a former DR's network-LSA. */
static bool shares_prefix(const struct topology *topology, const struct lan *lan)
{
    const struct destination *found = lan ? topology_find(topology, &lan->prefix, NULL) : NULL;
    for (uint32_t i = 0; found && i < found->candidate_count; i++) {
        const struct advert *advert = found->candidates[i].advert;
        if (advert->kind == ADVERT_STUB ||
            (advert->kind == ADVERT_LAN &&
             (advert->lan_id != lan->id || advert->target != lan->dr)))
            return true;
    }
    return false;
}

static void add_srlg_link(struct pool *pool, struct failure *failure, const struct area *area,
                          const struct link *link)
{
    const struct lan *lan = link_lan(area, link);
    VEC_PUSH(pool, failure->ends, link->router);
    if (link->type != LINK_TRANSIT)
        VEC_PUSH(pool, failure->ends, link->neighbor);
    for (size_t i = 0; lan && lan->routers.count == 2 && i < 2; i++)
        VEC_PUSH(pool, failure->ends, lan->routers.at[i]);
}

/* Their serials follow those of all links, LANs and routers. */
static void add_srlgs(struct pool *scratch, struct failures_job *job, const struct model *model)
{
    struct group {
        uint32_t srlg;
        struct failure failure;
    };
    struct map groups = MAP_OF(scratch, struct group, srlg);
    size_t serial = model->routers.count;
    VEC_EACH (const struct area, area, model->areas) {
        serial += area->links.count + area->lans.count;
        VEC_EACH (const struct link, link, area->links)
            for (size_t i = 0; link->te && i < link->te->srlgs.count; i++) {
                struct group *group = map_intern(&groups, &link->te->srlgs.at[i], NULL);
                if (link_metric(link, job->request.topology, area->excluding))
                    add_srlg_link(job->pool, &group->failure, area, link);
            }
    }
    MAP_EACH (struct group, group, &groups) {
        group->failure.element = (struct element){.kind = ELEMENT_SRLG, .srlg = group->srlg};
        group->failure.serial = serial++;
        VEC_SORT_UNIQUE(group->failure.ends, compare_u32);
        if (group->failure.ends.count)
            VEC_PUSH(job->pool, job->failures, group->failure);
    }
}

struct failures failures_untried(struct pool *pool, const struct model *model, unsigned id)
{
    struct failures failures = failure_set_new(pool, model, id)->failures;
    const struct topology *topology = topology_build(pool, model, id);
    VEC_EACH (struct failure, failure, failures)
        failure->element.shared_prefix = shares_prefix(topology, failure->element.lan);
    merge_multi_area_failures(model, &failures);
    return failures;
}

struct failures failures_of(struct pool *pool, const struct model *model,
                            struct failures_request request)
{
    struct pool *scratch = pool_new(pool);
    struct failure_set *set = failure_set_new(scratch, model, request.topology);
    struct pool *offers = pool_new(scratch);
    failure_set_record_offers(offers, set);
    struct failures_job job = {.pool = pool, .set = set, .request = request};
    const struct topology *topology = topology_build(scratch, model, request.topology);
    for (size_t i = 0; i < job.set->failures.count; i++) {
        struct failure failure = job.set->failures.at[i];
        failure.element.shared_prefix = shares_prefix(topology, failure.element.lan);
        job.set->positions[i].needs_simulation |= failure.element.shared_prefix;
        VEC_PUSH(pool, job.failures, failure);
    }
    job.groups = root_groups_of(scratch, job.set->network);
    for_each_root(scratch, &job, try_all);
    pool_free(offers);
    if (request.srlgs)
        add_srlgs(scratch, &job, model);
    for (uint32_t failure = 0; failure < job.failures.count; failure++) {
        struct failure *tried = &job.failures.at[failure];
        if (tried->element.kind != ELEMENT_SRLG && !job.set->positions[failure].needs_simulation &&
            !has_side_effects(model, tried))
            continue;
        tried->damage = (struct damage){0};
        tried->cut_off.count = 0;
        try_in_full(scratch, job, failure);
    }
    VEC_EACH (struct failure, failure, job.failures)
        VEC_SORT(failure->cut_off, compare_u32);

    count_lost_prefixes(scratch, topology, &job.failures);
    count_lost_routes(scratch, topology, request.jobs, &job.failures);
    pool_free(scratch);
    merge_multi_area_failures(model, &job.failures);
    VEC_SORT(job.failures, compare_failures);
    return job.failures;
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
    if (element->kind == ELEMENT_SRLG)
        return (struct edit){.kind = EDIT_FAIL_SRLG, .srlg = element->srlg};
    if (element->shared_prefix)
        return (struct edit){.kind = EDIT_FAIL_LINK, .prefix = element->lan->prefix};
    return (struct edit){.kind = EDIT_FAIL_LINK, .link = element->link};
}
