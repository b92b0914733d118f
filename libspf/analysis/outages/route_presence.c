#include "libspf/analysis/outages/route_presence.h"

#include "libspf/analysis/costs/loss_classes.h"
#include "libspf/analysis/costs/router_costs.h"
#include "libspf/spf/range.h"
#include "libspf/spf/route.h"

struct words {
    uint32_t *at;
    size_t count, capacity;
};

struct presence_table {
    struct pool *pool;
    size_t users;
    struct bitset listed; /* by destination number */
    struct words reach;   /* see describe_reach */
};

struct router_entry {
    struct presence_table *table; /* NULL while it is not in the model */
    struct words areas;           /* their positions in the model */
    bool followed;
};

struct numbered_list {
    struct numbered_destination **at;
    size_t count, capacity;
};

struct route_presence {
    struct pool *pool;
    presence_listener *listener;
    void *context;
    struct map *routers, destinations;
    VEC(struct router_entry) entries; /* by router number */
    struct words ids, numbers;        /* of the model's routers */
    struct numbered_list order;       /* as the topology's destinations */
    const struct topology *topology;  /* for its address alone */
    struct words owners;              /* of the forwarding addresses */
    const uint32_t *area;             /* see route_presence_keep_to */
};

struct update {
    struct route_presence *presence;
    struct pool *pool;
    const struct topology *topology;
    const struct model_change *change;
    struct calculation *calculation;
    struct numbered_list touched; /* the destinations whose advertisements may have changed */
    bool *examined;               /* each router's: its table may have changed */
    bool examines_all;
};

struct route_presence *route_presence_new(struct pool *pool, struct map *routers,
                                          presence_listener *listener, void *context)
{
    struct route_presence *presence = POOL_NEW(pool, struct route_presence);
    *presence =
        (struct route_presence){pool, listener, context, routers,
                                .destinations = MAP_OF(pool, struct numbered_destination, key)};
    return presence;
}

void route_presence_keep_to(struct route_presence *presence, uint32_t area)
{
    presence->area = pool_copy(presence->pool, &area, sizeof area);
}

static bool same_words(const struct words *a, const struct words *b)
{
    return a->count == b->count &&
           (!a->count || memcmp(a->at, b->at, a->count * sizeof *a->at) == 0);
}

static int compare_with_destination(const struct numbered_destination *numbered,
                                    const struct destination *destination)
{
    const struct ip_prefix *prefix = &numbered->key.prefix;
    /* Nearly all are equal, and the compiler inlines a test for that alone. */
    bool same = memcmp(prefix, &destination->prefix, sizeof *prefix) == 0;
    int order = same ? 0 : prefix_compare(prefix, &destination->prefix);
    if (order || destination->prefix.address.family == FAMILY_IPV4)
        return order;
    return compare_source_prefixes(&numbered->key.source, destination_source(destination));
}

static struct numbered_destination *number_destination(struct route_presence *presence,
                                                       const struct destination *destination)
{
    struct destination_key key = {destination->prefix, *destination_source(destination)};
    bool added = false;
    struct numbered_destination *numbered = map_intern(&presence->destinations, &key, &added);
    if (added)
        numbered->number = (uint32_t)map_count(&presence->destinations) - 1;
    return numbered;
}

static bool has_changed_candidate(const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (destination->candidates[i].changed)
            return true;
    return false;
}

/* What an ABR makes of its own summary depends on whether any area holds the network. */
static void examine_advertisers(struct update *update, const struct destination *destination)
{
    const struct model *model = update->topology->model;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct router *router =
            model_router(model, destination->candidates[i].advert->adv_router);
        if (router)
            update->examined[router - model->routers.at] = true;
    }
}

static void touch(struct update *update, struct numbered_destination *numbered)
{
    const struct advert *first = numbered->current ? numbered->current->candidates->advert : NULL;
    VEC_PUSH(update->pool, update->touched, numbered);
    numbered->origin = numbered->next_origin;
    if (!first)
        return;
    if (numbered->internal != (first->kind <= ADVERT_STUB))
        examine_advertisers(update, numbered->current);
    numbered->internal = first->kind <= ADVERT_STUB;
    numbered->next_origin = first->adv_router;
}

static void touch_gone(struct update *update, struct numbered_destination *numbered)
{
    numbered->current = NULL;
    touch(update, numbered);
}

static void touch_externals(struct update *update, const struct advert_list *adverts)
{
    const struct topology *topology = update->topology;
    for (size_t i = 0; i < adverts->count; i++) {
        const struct advert *advert = adverts->at[i];
        const struct destination *destination =
            topology_find(topology, &advert->prefix, &advert->extra->source);
        update->examines_all |= advert->metric.topology == topology->id;
        if (destination)
            VEC_PUSH(update->pool, update->touched,
                     update->presence->order.at[destination - topology->destinations.at]);
    }
}

/* The old destinations and the new have the same order. A patch does not mark what it changes. */
static void match_destinations(struct update *update)
{
    struct route_presence *presence = update->presence;
    const struct topology *topology = update->topology;
    struct numbered_list old = presence->order;
    bool patched = update->change && topology == presence->topology;
    size_t next = 0;
    presence->order = (struct numbered_list){0};
    VEC_RESERVE(presence->pool, presence->order, topology->destinations.count);
    VEC_EACH (const struct destination, destination, topology->destinations) {
        int order = 1;
        while (next < old.count &&
               (order = compare_with_destination(old.at[next], destination)) < 0)
            touch_gone(update, old.at[next++]);
        struct numbered_destination *numbered =
            order ? number_destination(presence, destination) : old.at[next++];
        numbered->current = destination;
        VEC_PUSH(presence->pool, presence->order, numbered);
        if (order || !update->change || (!patched && has_changed_candidate(destination)) ||
            (destination_has_inner(topology, destination) && may_be_range(topology, destination)))
            touch(update, numbered);
    }
    while (next < old.count)
        touch_gone(update, old.at[next++]);
    pool_release((void *)old.at);
    presence->topology = topology;
}

static uint32_t owner_of(const struct topology *topology, const struct ip_address *address)
{
    const struct owned_address *owner = model_owner(topology->model, address);
    return owner ? owner->router : 0;
}

/* A router in no rebuilt area keeps its table, unless the change is one that reaches everyone. */
static void find_wide_changes(struct update *update)
{
    struct route_presence *presence = update->presence;
    const struct topology *topology = update->topology;
    const struct model *model = topology->model;
    const struct area *backbone = model_area(model, BACKBONE);
    struct words owners = {0};
    VEC_EACH (const struct ip_address, address, topology->forwarding_addresses)
        VEC_PUSH(presence->pool, owners, owner_of(topology, address));
    /* Without the backbone, any area may change what is assumed of an ABR's other areas. */
    update->examines_all |= !update->change || !backbone || !backbone->nodes.count ||
                            update->change->area_rebuilt[backbone - model->areas.at] ||
                            !same_words(&owners, &presence->owners);
    pool_release(presence->owners.at);
    presence->owners = owners;
    if (update->change) {
        touch_externals(update, &update->change->added);
        touch_externals(update, &update->change->withdrawn);
    }
}

static void set_table(struct router_entry *entry, struct presence_table *table)
{
    if (table)
        table->users++;
    if (entry->table && --entry->table->users == 0)
        pool_free(entry->table->pool);
    entry->table = table;
}

static uint32_t number_router(struct route_presence *presence, uint32_t id)
{
    bool added = false;
    struct numbered_router *router = map_intern(presence->routers, &id, &added);
    if (added)
        router->number = (uint32_t)map_count(presence->routers) - 1;
    while (presence->entries.count <= router->number)
        VEC_PUSH(presence->pool, presence->entries, (struct router_entry){0});
    return router->number;
}

/* Notes the router's areas, and tells whether one of them, now or before, was rebuilt. */
static bool is_in_rebuilt_area(const struct update *update, struct router_entry *entry,
                               const struct router *router)
{
    bool rebuilt = entry->areas.count != router->attachment_count;
    for (size_t i = 0; update->change && i < entry->areas.count; i++)
        rebuilt |= update->change->area_rebuilt[entry->areas.at[i]];
    entry->areas.count = 0;
    for (size_t i = 0; i < router->attachment_count; i++)
        VEC_PUSH(update->presence->pool, entry->areas,
                 (uint32_t)attachment_area(update->topology->model, &router->attachments[i]));
    return rebuilt;
}

static void match_routers(struct update *update)
{
    struct route_presence *presence = update->presence;
    const struct model *model = update->topology->model;
    struct words ids = presence->ids, numbers = presence->numbers;
    size_t next = 0;
    presence->ids = presence->numbers = (struct words){0};
    VEC_EACH (const struct router, router, model->routers) {
        for (; next < ids.count && ids.at[next] < router->id; next++)
            set_table(&presence->entries.at[numbers.at[next]], NULL);
        uint32_t number = next < ids.count && ids.at[next] == router->id
                              ? numbers.at[next++]
                              : number_router(presence, router->id);
        struct router_entry *entry = &presence->entries.at[number];
        VEC_PUSH(presence->pool, presence->ids, router->id);
        VEC_PUSH(presence->pool, presence->numbers, number);
        for (size_t i = 0; !entry->followed && i < router->attachment_count; i++)
            entry->followed = !presence->area || router->attachments[i].area->id == *presence->area;
        update->examined[router - model->routers.at] |=
            is_in_rebuilt_area(update, entry, router) || !entry->table;
    }
    for (; next < ids.count; next++)
        set_table(&presence->entries.at[numbers.at[next]], NULL);
    pool_release(ids.at);
    pool_release(numbers.at);
}

/* All that decides whether the root has a route to a destination whose advertisements stay. */
static struct words describe_reach(struct pool *pool, const struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    struct words reach = {0};
    uint32_t facts[] = {calculation->dst_src,
                        calculation->no_mt,
                        calculation->backbone_connection,
                        calculation->standard_abr,
                        calculation->takes_externals,
                        calculation->beyond_capture,
                        (uint32_t)calculation->tree_count,
                        (uint32_t)topology->boundary_routers.count};
    for (size_t i = 0; i < COUNT_OF(facts); i++)
        VEC_PUSH(pool, reach, facts[i]);
    for (size_t i = 0; i < calculation->tree_count; i++) {
        const struct tree *tree = &calculation->trees[i];
        VEC_PUSH(pool, reach, tree->area->id);
        VEC_PUSH(pool, reach, tree->graph->vertex_count);
        for (uint32_t vertex = 0; vertex < tree->graph->vertex_count; vertex++) {
            if (vertex % 32 == 0)
                VEC_PUSH(pool, reach, 0);
            *VEC_LAST(reach) |= (uint32_t)(tree->distance[vertex] != UNREACHABLE) << vertex % 32;
        }
    }
    for (size_t i = 0; i < topology->boundary_routers.count; i++) {
        VEC_PUSH(pool, reach, topology->boundary_routers.at[i].id);
        VEC_PUSH(pool, reach, calculation->boundary_paths[i].type != ROUTE_NONE);
    }
    for (size_t i = 0; i < topology->forwarding_addresses.count; i++) {
        const struct forwarding_path *way = &calculation->forwarding_paths[i];
        VEC_PUSH(pool, reach, way->path.area ? way->path.area->id : 0);
        VEC_PUSH(pool, reach, way->path.area ? way->path.area->kind : 0);
        VEC_PUSH(pool, reach, way->path.type * 2 + way->own);
    }
    return reach;
}

/* `old` is the table that the calculation's root had, or NULL. */
static struct presence_table *calculate_table(const struct update *update,
                                              const struct presence_table *old)
{
    struct pool *pool = pool_new(update->presence->pool);
    struct presence_table *table = POOL_NEW(pool, struct presence_table);
    table->pool = pool;
    table->reach = describe_reach(pool, update->calculation);
    const struct numbered_list *stale = &update->presence->order;
    if (old && same_words(&old->reach, &table->reach)) {
        bitset_add_all(pool, &table->listed, &old->listed);
        stale = &update->touched;
    }
    for (size_t i = 0; i < stale->count; i++) {
        const struct numbered_destination *numbered = stale->at[i];
        struct path route = numbered->current ? route_to(update->calculation, numbered->current)
                                              : (struct path){.type = ROUTE_NONE};
        bitset_put(pool, &table->listed, numbered->number, route_listed(&route));
    }
    return table;
}

static void tell_differences(const struct update *update, const struct bitset *before,
                             const struct bitset *after, const struct bitset *routers)
{
    const struct route_presence *presence = update->presence;
    for (size_t word = 0; word < before->count || word < after->count; word++) {
        uint64_t bits = bitset_word(before, word) ^ bitset_word(after, word);
        for (; bits; bits &= bits - 1) {
            size_t number = word * 64 + (size_t)__builtin_ctzll(bits);
            const struct numbered_destination *subject = map_at(&presence->destinations, number);
            presence->listener(presence->context,
                               &(struct presence_change){subject, subject->current, routers,
                                                         update->calculation,
                                                         bitset_has(before, number)});
        }
    }
}

/* The members of one class may have been in several before. It uses up the list. */
static void update_class(const struct update *update, uint32_t root, struct words *members)
{
    struct router_entry *entries = update->presence->entries.at;
    calculation_run(update->calculation, root);
    struct presence_table *table = calculate_table(update, entries[members->at[0]].table);
    while (members->count) {
        const struct presence_table *old = entries[members->at[0]].table;
        struct bitset routers = {0};
        struct words moved = {0};
        size_t kept = 0;
        VEC_EACH (const uint32_t, number, *members) {
            if (entries[*number].table != old) {
                members->at[kept++] = *number;
                continue;
            }
            bitset_put(update->pool, &routers, *number, true);
            VEC_PUSH(update->pool, moved, *number);
        }
        members->count = kept;
        tell_differences(update, old ? &old->listed : &(struct bitset){0}, &table->listed,
                         &routers);
        VEC_EACH (const uint32_t, number, moved)
            set_table(&entries[*number], table);
    }
}

static bool is_due(const struct update *update, size_t router)
{
    const struct route_presence *presence = update->presence;
    return (update->examines_all || update->examined[router]) &&
           presence->entries.at[presence->numbers.at[router]].followed;
}

static void update_tables(struct update *update)
{
    struct pool *pool = update->pool;
    const struct model *model = update->topology->model;
    bool *areas = POOL_ARRAY(pool, bool, model->areas.count);
    VEC_EACH (const struct router, router, model->routers)
        if (router->attachment_count == 1 && is_due(update, (size_t)(router - model->routers.at)))
            areas[attachment_area(model, router->attachments)] = true;
    const struct loss_classes *marks = loss_classes_for_routers(pool, update->topology, areas);
    struct router_classes classes = router_classes_of(pool, marks, marks->components);
    struct words *members = POOL_ARRAY(pool, struct words, classes.count);
    const struct route_presence *presence = update->presence;
    uint32_t *roots = POOL_ARRAY(pool, uint32_t, classes.count);
    for (size_t i = 0; i < presence->numbers.count; i++) {
        uint32_t class = classes.class_of[i];
        if (!is_due(update, i))
            continue;
        if (!members[class].count)
            roots[class] = presence->ids.at[i];
        VEC_PUSH(pool, members[class], presence->numbers.at[i]);
    }
    for (size_t class = 0; class < classes.count; class ++)
        if (members[class].count)
            update_class(update, roots[class], &members[class]);
}

void route_presence_update(struct route_presence *presence, const struct topology *topology,
                           const struct model_change *change)
{
    if (change && topology == presence->topology && !change->added.count &&
        !change->withdrawn.count)
        return;
    struct pool *pool = pool_new(presence->pool);
    struct update update = {presence,
                            pool,
                            topology,
                            change,
                            calculation_new(pool, topology),
                            .examined = POOL_ARRAY(pool, bool, topology->model->routers.count)};
    match_destinations(&update);
    find_wide_changes(&update);
    match_routers(&update);
    update_tables(&update);
    pool_free(pool);
}
