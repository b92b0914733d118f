/* The tables of bits: one calculation for each class of routers. */
#include "libspf/analysis/costs/loss_classes.h"
#include "libspf/analysis/costs/router_costs.h"
#include "libspf/analysis/outages/presence_state.h"
#include "libspf/spf/route.h"

void set_presence_table(struct router_entry *entry, struct presence_table *table)
{
    if (table)
        table->users++;
    if (entry->table && --entry->table->users == 0)
        pool_free(entry->table->pool);
    entry->table = table;
}

/* With the exits, all that decides whether there is a route to a destination that is not touched.
 */
static struct words describe_reach(struct pool *pool, const struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    struct words reach = {0};
    uint32_t facts[] = {calculation->anonymous,
                        calculation->dst_src,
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
        VEC_PUSH(pool, reach, tree->area->kind);
        VEC_PUSH(pool, reach, tree->graph->vertex_count);
        for (uint32_t vertex = 0; vertex < tree->graph->vertex_count; vertex++) {
            if (vertex % 32 == 0)
                VEC_PUSH(pool, reach, 0);
            *VEC_LAST(reach) |= (uint32_t)(tree->distance[vertex] != UNREACHABLE) << vertex % 32;
        }
    }
    VEC_EACH (const struct boundary_router, router, topology->boundary_routers)
        VEC_PUSH(pool, reach, router->id);
    return reach;
}

/* A word for each boundary router, and then for each forwarding address. */
static struct words describe_exits(struct pool *pool, const struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    struct words exits = {0};
    for (size_t i = 0; i < topology->boundary_routers.count; i++)
        VEC_PUSH(pool, exits, calculation->boundary_paths[i].type != ROUTE_NONE);
    for (size_t i = 0; i < topology->forwarding_addresses.count; i++) {
        const struct path *way = &calculation->forwarding_paths[i].path;
        uint32_t area = way->area ? (uint32_t)(way->area - topology->model->areas.at) : 0;
        VEC_PUSH(pool, exits,
                 (area * (ROUTE_NONE + 1) + way->type) * 2 +
                     owns_forwarding_address(calculation, i));
    }
    return exits;
}

static bool has_route(struct calculation *calculation, const struct numbered_destination *numbered)
{
    if (!numbered->current)
        return false;
    struct path route = route_to(calculation, numbered->current);
    return route_listed(&route);
}

static void list_exit_uses(struct presence_update *update)
{
    const struct numbered_list *order = &update->presence->order;
    size_t routers = update->topology->boundary_routers.count;
    for (size_t i = 0; i < order->count; i++) {
        const struct destination *destination = order->at[i]->current;
        for (uint32_t k = 0; k < destination->candidate_count; k++) {
            const struct candidate *candidate = &destination->candidates[k];
            if (candidate->area == NO_INDEX)
                VEC_PUSH(update->pool, update->exit_uses,
                         (struct exit_use){candidate->vertex, order->at[i]});
            if (candidate->forwarding != NO_INDEX)
                VEC_PUSH(update->pool, update->exit_uses,
                         (struct exit_use){routers + candidate->forwarding, order->at[i]});
        }
    }
}

static void follow_changed_exits(struct presence_update *update, struct presence_table *table,
                                 const struct words *old)
{
    if (same_words(old, &table->exits))
        return;
    if (!update->exit_uses.count)
        list_exit_uses(update);
    VEC_EACH (const struct exit_use, use, update->exit_uses)
        if (old->at[use->exit] != table->exits.at[use->exit])
            bitset_put(table->pool, &table->listed, use->destination->number,
                       has_route(update->calculation, use->destination));
}

/* `old` is the table that the calculation's root had, or NULL. */
static struct presence_table *calculate_table(struct presence_update *update,
                                              const struct presence_table *old)
{
    struct pool *pool = pool_new(update->presence->pool);
    struct presence_table *table = POOL_NEW(pool, struct presence_table);
    table->pool = pool;
    table->reach = describe_reach(pool, update->calculation);
    table->exits = describe_exits(pool, update->calculation);
    const struct numbered_list *stale = &update->presence->order;
    if (old && !update->addresses_changed && same_words(&old->reach, &table->reach)) {
        bitset_add_all(pool, &table->listed, &old->listed);
        follow_changed_exits(update, table, &old->exits);
        stale = &update->touched;
    }
    for (size_t i = 0; i < stale->count; i++)
        bitset_put(pool, &table->listed, stale->at[i]->number,
                   has_route(update->calculation, stale->at[i]));
    return table;
}

/* Of the table's destinations, those that the calculation's root lacks. */
static struct bitset find_withheld(const struct presence_update *update,
                                   const struct presence_table *table)
{
    struct route_presence *presence = update->presence;
    const struct own_externals *own =
        map_find(&presence->own_externals, &update->calculation->root);
    struct bitset withheld = {0};
    for (size_t word = 0; own && word < own->destinations.count; word++) {
        uint64_t bits = own->destinations.at[word] & bitset_word(&table->listed, word);
        for (; bits; bits &= bits - 1) {
            size_t number = word * 64 + (size_t)__builtin_ctzll(bits);
            if (!has_route(update->calculation, map_at(&presence->destinations, number)))
                bitset_put(presence->pool, &withheld, number, true);
        }
    }
    return withheld;
}

static uint64_t routes_in_word(const struct router_entry *entry, size_t word)
{
    return entry->table
               ? bitset_word(&entry->table->listed, word) & ~bitset_word(&entry->withheld, word)
               : 0;
}

static void tell_differences(const struct presence_update *update,
                             const struct router_entry *before, const struct router_entry *after,
                             const struct bitset *routers)
{
    const struct route_presence *presence = update->presence;
    for (size_t word = 0, count = map_count(&presence->destinations); word * 64 < count; word++) {
        uint64_t had = routes_in_word(before, word);
        for (uint64_t bits = had ^ routes_in_word(after, word); bits; bits &= bits - 1) {
            size_t bit = (size_t)__builtin_ctzll(bits);
            const struct numbered_destination *subject =
                map_at(&presence->destinations, word * 64 + bit);
            presence->listener(presence->context,
                               &(struct presence_change){subject, subject->current, routers,
                                                         update->calculation, had >> bit & 1});
        }
    }
}

/* `router` is a position in the model, here and below. */
static struct router_entry *entry_of(const struct presence_update *update, size_t router)
{
    return &update->presence->entries.at[update->presence->numbers.at[router]];
}

static void update_alone(const struct presence_update *update, uint32_t router,
                         struct presence_table *table)
{
    struct router_entry *entry = entry_of(update, router);
    struct bitset routers = {0};
    bitset_put(update->pool, &routers, update->presence->numbers.at[router], true);
    calculation_stand_in(update->calculation, &update->presence->ids.at[router]);
    struct router_entry after = {.table = table, .withheld = find_withheld(update, table)};
    tell_differences(update, entry, &after, &routers);
    set_presence_table(entry, table);
    pool_release(entry->withheld.at);
    entry->withheld = after.withheld;
}

/* They may have had several tables before. It uses up the list. */
static void update_together(const struct presence_update *update, struct words *members,
                            struct presence_table *table)
{
    calculation_stand_in(update->calculation, &update->presence->ids.at[members->at[0]]);
    while (members->count) {
        struct router_entry before = {.table = entry_of(update, members->at[0])->table};
        struct bitset routers = {0};
        struct words moved = {0};
        size_t kept = 0;
        VEC_EACH (const uint32_t, router, *members) {
            if (entry_of(update, *router)->table != before.table) {
                members->at[kept++] = *router;
                continue;
            }
            bitset_put(update->pool, &routers, update->presence->numbers.at[*router], true);
            VEC_PUSH(update->pool, moved, *router);
        }
        members->count = kept;
        tell_differences(update, &before, &(struct router_entry){.table = table}, &routers);
        VEC_EACH (const uint32_t, router, moved)
            set_presence_table(entry_of(update, *router), table);
    }
}

static void update_class(struct presence_update *update, const struct words *members,
                         const struct loss_classes *marks)
{
    uint32_t first = members->at[0];
    calculation_run(update->calculation, update->presence->ids.at[first]);
    if (!marks->distinct[first])
        calculation_stand_in(update->calculation, NULL);
    struct presence_table *table = calculate_table(update, entry_of(update, first)->table);
    struct words plain = {0};
    VEC_EACH (const uint32_t, router, *members) {
        if (marks->special[*router] || entry_of(update, *router)->withheld.count)
            update_alone(update, *router, table);
        else
            VEC_PUSH(update->pool, plain, *router);
    }
    if (plain.count)
        update_together(update, &plain, table);
}

static bool is_due(const struct presence_update *update, size_t router)
{
    return (update->examines_all || update->examined[router]) && entry_of(update, router)->followed;
}

void update_presence_tables(struct presence_update *update)
{
    struct pool *pool = update->pool;
    const struct model *model = update->topology->model;
    bool *areas = POOL_ARRAY(pool, bool, model->areas.count);
    VEC_EACH (const struct router, router, model->routers)
        if (router->attachment_count == 1 && is_due(update, (size_t)(router - model->routers.at)))
            areas[attachment_area(model, router->attachments)] = true;
    struct loss_classes *marks = loss_classes_for_routers(pool, update->topology, areas);
    struct router_classes classes =
        router_classes_with(pool, model, marks->distinct, marks->components);
    struct words *members = POOL_ARRAY(pool, struct words, classes.count);
    for (uint32_t router = 0; router < model->routers.count; router++)
        if (is_due(update, router))
            VEC_PUSH(pool, members[classes.class_of[router]], router);
    for (size_t i = 0; i < classes.count; i++)
        if (members[i].count)
            update_class(update, &members[i], marks);
}
