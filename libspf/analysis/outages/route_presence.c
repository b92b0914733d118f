/* Which routers an update may have changed. */
#include "libspf/analysis/costs/router_costs.h"
#include "libspf/analysis/outages/presence_state.h"

struct route_presence *route_presence_new(struct pool *pool, struct map *routers,
                                          presence_listener *listener, void *context)
{
    struct route_presence *presence = POOL_NEW(pool, struct route_presence);
    *presence =
        (struct route_presence){pool,
                                listener,
                                context,
                                routers,
                                .destinations = MAP_OF(pool, struct numbered_destination, key),
                                .own_externals = MAP_OF(pool, struct own_externals, router)};
    return presence;
}

void route_presence_keep_to(struct route_presence *presence, uint32_t area)
{
    presence->area = pool_copy(presence->pool, &area, sizeof area);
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
static bool is_in_rebuilt_area(const struct presence_update *update, struct router_entry *entry,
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

static void match_routers(struct presence_update *update)
{
    struct route_presence *presence = update->presence;
    const struct model *model = update->topology->model;
    struct words ids = presence->ids, numbers = presence->numbers;
    size_t next = 0;
    presence->ids = presence->numbers = (struct words){0};
    VEC_EACH (const struct router, router, model->routers) {
        for (; next < ids.count && ids.at[next] < router->id; next++)
            set_presence_table(&presence->entries.at[numbers.at[next]], NULL);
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
        set_presence_table(&presence->entries.at[numbers.at[next]], NULL);
    pool_release(ids.at);
    pool_release(numbers.at);
}

/* What is assumed of an ABR's other areas depends on the backbone, and without it on any area. */
static void find_wide_changes(struct presence_update *update)
{
    const struct model *model = update->topology->model;
    const struct area *backbone = model_area(model, BACKBONE);
    update->examines_all |= !update->change || !backbone || !backbone->nodes.count;
    if (update->examines_all || !update->change->area_rebuilt[backbone - model->areas.at])
        return;
    VEC_EACH (const struct router, router, model->routers)
        update->examined[router - model->routers.at] |= router->attachment_count > 1;
}

void route_presence_update(struct route_presence *presence, const struct topology *topology,
                           const struct model_change *change)
{
    if (change && topology == presence->topology && !change->added.count &&
        !change->withdrawn.count)
        return;
    struct pool *pool = pool_new(presence->pool);
    struct presence_update update = {presence,
                                     pool,
                                     topology,
                                     change,
                                     calculation_new(pool, topology),
                                     .examined =
                                         POOL_ARRAY(pool, bool, topology->model->routers.count)};
    find_touched_destinations(&update);
    find_wide_changes(&update);
    match_routers(&update);
    update_presence_tables(&update);
    pool_free(pool);
}

bool route_presence_lacks(const struct route_presence *presence, uint32_t router,
                          const struct destination *destination)
{
    const struct numbered_router *known = map_find(presence->routers, &router);
    const struct router_entry *entry = known && known->number < presence->entries.count
                                           ? &presence->entries.at[known->number]
                                           : NULL;
    uint32_t number = presence->order.at[destination - presence->topology->destinations.at]->number;
    return entry && entry->table &&
           (!bitset_has(&entry->table->listed, number) || bitset_has(&entry->withheld, number));
}
