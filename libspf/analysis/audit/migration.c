#include "libspf/analysis/audit/migration.h"

#include "libspf/analysis/diff/shortlists.h"
#include "libspf/cancel.h"
#include "libspf/parallel.h"

/* The routers at which one class of routes changed in one way. */
struct affected {
    uint32_t routers, first_router;
};

struct change_counts {
    size_t routers;
    struct affected (*by_class)[ROUTE_CHANGE_KINDS];
};

/* One area in one topology. */
struct area_comparison {
    struct pool *pool;
    const struct migration_request *request;
    const struct topology *before, *after;
    struct route_classes classes;
    const struct shortlists *shortlists;
    VEC(uint32_t) routers; /* those with a router-LSA both times */
    struct change_counts counts;
};

struct root_comparison {
    const struct area_comparison *comparison;
    struct calculation *before, *after;
    struct change_counts counts;
    const struct shortlist *list;                    /* of the latest routers */
    struct affected (*by_group)[ROUTE_CHANGE_KINDS]; /* theirs, and not yet in `counts` */
};

static struct change_counts new_counts(struct pool *pool, const struct area_comparison *comparison)
{
    struct change_counts counts = {0};
    counts.by_class = pool_alloc(pool, comparison->classes.count, sizeof *counts.by_class);
    return counts;
}

static void *new_tally(void *context, struct pool *pool)
{
    const struct area_comparison *comparison = context;
    struct root_comparison tally = {comparison,
                                    calculation_new(pool, comparison->before),
                                    calculation_new(pool, comparison->after),
                                    new_counts(pool, comparison),
                                    NULL,
                                    new_counts(pool, comparison).by_class};
    return pool_copy(pool, &tally, sizeof tally);
}

static void add_affected(struct affected *sum, struct affected more)
{
    if (more.routers && (!sum->routers || more.first_router < sum->first_router))
        sum->first_router = more.first_router;
    sum->routers += more.routers;
}

static void count_groups(struct root_comparison *tally)
{
    const struct shortlist *list = tally->list;
    if (!list || !list->count)
        return;
    for (size_t i = 0; i < tally->comparison->classes.count; i++)
        for (size_t kind = 0; list->group_of[i] != NO_INDEX && kind < ROUTE_CHANGE_KINDS; kind++)
            add_affected(&tally->counts.by_class[i][kind],
                         tally->by_group[list->group_of[i]][kind]);
    memset(tally->by_group, 0, list->count * sizeof *tally->by_group);
}

static void compare_tables(void *worker, size_t position)
{
    struct root_comparison *tally = worker;
    const struct area_comparison *comparison = tally->comparison;
    uint32_t router = comparison->routers.at[position];
    bool changed = false;
    const struct shortlist *list = shortlist_for(comparison->shortlists, router);
    if (list->count) {
        if (list != tally->list)
            count_groups(tally);
        tally->list = list;
        calculation_run(tally->before, router);
        calculation_run(tally->after, router);
    }
    for (size_t i = 0; i < list->count; i++) {
        const struct destination_pair *pair = &list->at[i];
        enum route_change_kind kind =
            route_change_at(tally->before, pair->before, tally->after, pair->after);
        if (kind == ROUTE_CHANGE_KINDS)
            continue;
        add_affected(&tally->by_group[i][kind], (struct affected){1, router});
        changed = true;
    }
    tally->counts.routers += changed;
    if (comparison->request->progress)
        comparison->request->progress(1);
}

static void add_tally(void *context, void *worker)
{
    struct area_comparison *comparison = context;
    struct root_comparison *tally = worker;
    count_groups(tally);
    comparison->counts.routers += tally->counts.routers;
    for (size_t i = 0; i < comparison->classes.count; i++)
        for (size_t kind = 0; kind < ROUTE_CHANGE_KINDS; kind++)
            add_affected(&comparison->counts.by_class[i][kind], tally->counts.by_class[i][kind]);
}

static void add_class(struct pool *pool, struct topology_change *change,
                      const struct route_class *class, const struct affected *affected)
{
    for (uint32_t kind = 0; kind < ROUTE_CHANGE_KINDS; kind++) {
        bool listed = affected[kind].routers && (kind == ROUTE_LOST || kind == ROUTE_MOVED);
        change->routes[kind] += affected[kind].routers * class->count;
        for (size_t i = 0; listed && i < class->count; i++) {
            const struct destination *member = either_of(&class->members[i]);
            struct changed_destination changed = {.key = {.prefix = member->prefix, .kind = kind},
                                                  .routers = affected[kind].routers,
                                                  .first_router = affected[kind].first_router};
            if (destination_source(member)->length)
                changed.key.source = *destination_source(member);
            VEC_PUSH(pool, change->destinations, changed);
        }
    }
}

static int compare_destinations(const void *left, const void *right)
{
    const struct changed_destination *a = left, *b = right;
    int order = ORDER(a->key.kind, b->key.kind);
    if (!order)
        order = prefix_compare(&a->key.prefix, &b->key.prefix);
    return order ? order : prefix_compare(&a->key.source, &b->key.source);
}

static struct topology_change compare_listed(struct pool *pool, struct area_comparison *comparison)
{
    uint8_t id = comparison->after->id;
    comparison->counts = new_counts(comparison->pool, comparison);
    work_run(comparison->pool, &(struct work){comparison->routers.count, comparison->request->jobs,
                                              comparison, new_tally, compare_tables, add_tally});
    struct topology_change change = {.id = id,
                                     .existed = comparison->before->model->has_topology[id],
                                     .exists = comparison->after->model->has_topology[id],
                                     .routers = comparison->counts.routers};
    for (size_t i = 0; i < comparison->classes.count; i++)
        add_class(pool, &change, &comparison->classes.at[i], comparison->counts.by_class[i]);
    VEC_SORT(change.destinations, compare_destinations);
    return change;
}

struct topology_change topology_change_between(struct pool *pool, const struct topology *before,
                                               const struct topology *after, unsigned jobs)
{
    struct migration_request request = {.jobs = jobs};
    struct area_comparison comparison = {
        .pool = pool_new(pool), .request = &request, .before = before, .after = after};
    cancel_point();
    comparison.classes = route_classes_between(comparison.pool, before, after);
    comparison.shortlists = shortlists_of(comparison.pool, before, after, &comparison.classes);
    VEC_EACH (const struct router, router, after->model->routers)
        if (comparison.classes.count && model_router(before->model, router->id))
            VEC_PUSH(comparison.pool, comparison.routers, router->id);
    struct topology_change change = compare_listed(pool, &comparison);
    pool_free(comparison.pool);
    return change;
}

static void compare_area(struct pool *pool, struct area_comparison comparison,
                         const struct area_audit *after, struct migration *migration)
{
    comparison.pool = pool_new(comparison.pool);
    VEC_EACH (const struct audit_router, router, after->routers) {
        const struct audit_router *old =
            VEC_FIND(migration->before->routers, &router->id, compare_u32);
        if (comparison.classes.count && router->has_lsa && old && old->has_lsa)
            VEC_PUSH(comparison.pool, comparison.routers, router->id);
    }
    struct topology_change change = compare_listed(pool, &comparison);
    if (comparison.request->progress)
        comparison.request->progress(after->routers.count - comparison.routers.count);
    VEC_PUSH(pool, migration->topologies, change);
    pool_free(comparison.pool);
}

static int compare_area_with_id(const void *element, const void *key)
{
    return compare_u32(&((const struct area_audit *)element)->area->id, key);
}

static struct migration compare_routers(struct pool *pool, const struct audit *before,
                                        const struct area_audit *after)
{
    struct migration migration = {.before =
                                      VEC_FIND(*before, &after->area->id, compare_area_with_id)};
    if (!migration.before)
        return migration;
    VEC_EACH (const struct audit_router, router, after->routers)
        if (!VEC_FIND(migration.before->routers, &router->id, compare_u32))
            VEC_PUSH(pool, migration.joined, router->id);
    VEC_EACH (const struct audit_router, router, migration.before->routers)
        if (!VEC_FIND(after->routers, &router->id, compare_u32))
            VEC_PUSH(pool, migration.left, router->id);
    return migration;
}

static bool either_has(const struct audit *before, const struct audit *after, unsigned id)
{
    return before->count && after->count &&
           (before->at->model->has_topology[id] || after->at->model->has_topology[id]);
}

uint64_t migration_tables(const struct audit *before, const struct audit *after)
{
    uint64_t routers = 0, topologies = 0;
    VEC_EACH (const struct area_audit, area, *after)
        if (VEC_FIND(*before, &area->area->id, compare_area_with_id))
            routers += area->routers.count;
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        topologies += either_has(before, after, id);
    return routers * topologies;
}

struct migration *migrations_between(struct pool *pool, const struct audit *before,
                                     const struct audit *after, struct migration_request request)
{
    struct migration *all = POOL_ARRAY(pool, struct migration, after->count);
    for (size_t i = 0; i < after->count; i++)
        all[i] = compare_routers(pool, before, &after->at[i]);
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!either_has(before, after, id))
            continue;
        struct pool *scratch = pool_new(pool);
        struct area_comparison comparison = {
            .pool = scratch,
            .request = &request,
            .before = topology_build(scratch, before->at->model, id),
            .after = topology_build(scratch, after->at->model, id)};
        comparison.classes = route_classes_between(scratch, comparison.before, comparison.after);
        comparison.shortlists =
            shortlists_of(scratch, comparison.before, comparison.after, &comparison.classes);
        for (size_t i = 0; i < after->count; i++)
            if (all[i].before)
                compare_area(pool, comparison, &after->at[i], &all[i]);
        pool_free(scratch);
    }
    return all;
}
