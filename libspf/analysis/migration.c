#include "libspf/analysis/migration.h"

#include "libspf/parallel.h"

/* One area in one topology. */
struct comparison {
    struct pool *pool;
    const struct topology *before, *after;
    VEC(uint32_t) routers; /* those with a router-LSA both times */
    struct topology_change change;
    struct map destinations;
};

struct tally {
    const struct comparison *comparison;
    struct pool *pool;
    struct topology_change change;
    struct map destinations;
};

static void *new_tally(void *context, struct pool *pool)
{
    struct tally tally = {context, pool,
                          .destinations = MAP_OF(pool, struct changed_destination, key)};
    return pool_copy(pool, &tally, sizeof tally);
}

static void add_destination(struct map *destinations, const struct changed_destination *more)
{
    struct changed_destination *sum = map_intern(destinations, &more->key, NULL);
    if (!sum->routers || more->first_router < sum->first_router)
        sum->first_router = more->first_router;
    sum->routers += more->routers;
}

static void compare_tables(void *worker, size_t position)
{
    struct tally *tally = worker;
    struct pool *pool = pool_new(tally->pool);
    uint32_t router = tally->comparison->routers.at[position];
    struct route_table before = route_table_of(pool, tally->comparison->before, router);
    struct route_table after = route_table_of(pool, tally->comparison->after, router);
    struct route_diff diff = route_diff(pool, &before, &after);
    tally->change.routers += diff.changes.count > 0;
    VEC_EACH (const struct route_change, change, diff.changes) {
        const struct kept_route *route = changed_route(change);
        tally->change.routes[change->kind]++;
        if (change->kind == ROUTE_LOST || change->kind == ROUTE_MOVED)
            add_destination(&tally->destinations,
                            &(struct changed_destination){
                                {route->prefix, *route->source, change->kind}, 1, router});
    }
    pool_free(pool);
}

static void add_tally(void *context, void *worker)
{
    struct comparison *comparison = context;
    const struct tally *tally = worker;
    comparison->change.routers += tally->change.routers;
    for (size_t kind = 0; kind < ROUTE_CHANGE_KINDS; kind++)
        comparison->change.routes[kind] += tally->change.routes[kind];
    MAP_EACH (const struct changed_destination, destination, &tally->destinations)
        add_destination(&comparison->destinations, destination);
}

static int compare_destinations(const void *left, const void *right)
{
    const struct changed_destination *a = left, *b = right;
    int order = ORDER(a->key.kind, b->key.kind);
    if (!order)
        order = prefix_compare(&a->key.prefix, &b->key.prefix);
    return order ? order : prefix_compare(&a->key.source, &b->key.source);
}

static void compare_area(struct pool *pool, struct comparison comparison,
                         const struct area_audit *after, struct migration *migration, unsigned jobs)
{
    uint8_t id = comparison.after->id;
    comparison.destinations = MAP_OF(comparison.pool, struct changed_destination, key);
    comparison.change =
        (struct topology_change){.id = id,
                                 .existed = comparison.before->model->has_topology[id],
                                 .exists = after->model->has_topology[id]};
    VEC_EACH (const struct audit_router, router, after->routers) {
        const struct audit_router *old =
            VEC_FIND(migration->before->routers, &router->id, compare_u32);
        if (router->has_lsa && old && old->has_lsa)
            VEC_PUSH(comparison.pool, comparison.routers, router->id);
    }
    work_run(comparison.pool, &(struct work){comparison.routers.count, jobs, &comparison, new_tally,
                                             compare_tables, add_tally});
    MAP_EACH (const struct changed_destination, destination, &comparison.destinations)
        VEC_PUSH(pool, comparison.change.destinations, *destination);
    VEC_SORT(comparison.change.destinations, compare_destinations);
    VEC_PUSH(pool, migration->topologies, comparison.change);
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

struct migration *migrations_between(struct pool *pool, const struct audit *before,
                                     const struct audit *after, unsigned jobs)
{
    struct migration *all = POOL_ARRAY(pool, struct migration, after->count);
    for (size_t i = 0; i < after->count; i++)
        all[i] = compare_routers(pool, before, &after->at[i]);
    for (unsigned id = 0; before->count && after->count && id < TOPOLOGIES; id++) {
        const struct model *old = before->at->model, *new = after->at->model;
        if (!old->has_topology[id] && !new->has_topology[id])
            continue;
        struct pool *scratch = pool_new(pool);
        struct comparison comparison = {.pool = scratch,
                                        .before = topology_build(scratch, old, id),
                                        .after = topology_build(scratch, new, id)};
        for (size_t i = 0; i < after->count; i++)
            if (all[i].before)
                compare_area(pool, comparison, &after->at[i], &all[i], jobs);
        pool_free(scratch);
    }
    return all;
}
