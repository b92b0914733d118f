#include "libspf/analysis/inventory.h"

#include "libspf/lsdb/printed.h"
struct traffic traffic_of(const struct lsdb *db)
{
    struct traffic traffic = {.first_time = TIME_LIMIT};
    for (size_t i = 0; i < db->instances.count; i++) {
        const struct lsdb_instance *instance = db->instances.at[i];
        for (size_t type = 0; type < PACKET_TYPES; type++)
            traffic.packets[type] += instance->packets[type];
        MAP_EACH (const struct lsdb_area, area, &instance->areas) {
            /* An area that only a printout or a baseline has was never heard. */
            if (area->clock && area->first_time < traffic.first_time)
                traffic.first_time = area->first_time;
            if (area->clock > traffic.last_time)
                traffic.last_time = area->clock;
        }
    }
    traffic.first_time = traffic.last_time ? traffic.first_time : 0;
    return traffic;
}

static struct area_inventory count_routers(const struct area *area)
{
    struct area_inventory counts = {.area = area};
    VEC_EACH (const struct node, node, area->nodes) {
        counts.border_routers += (node->flags & ROUTER_B) != 0;
        counts.boundary_routers += (node->flags & ROUTER_E) != 0;
    }
    return counts;
}

struct inventory inventory_of(struct pool *pool, const struct model *model)
{
    struct inventory inventory = {0};
    VEC_EACH (const struct area, area, model->areas)
        VEC_PUSH(pool, inventory.areas, count_routers(area));
    MAP_EACH (const struct lsdb_entry, entry, &model->instance->entries) {
        const struct lsa_copy *copy = lsdb_live(model->instance, entry);
        if (!copy)
            continue;
        struct lsa lsa = copy_lsa(copy);
        const struct lsa_kind *kind = lsa_kind(model->version, &lsa);
        if (kind->role != ROLE_UNKNOWN && kind->role != ROLE_INFORMATION)
            inventory.encodings |= 1U << kind->encoding;
        inventory.lsas++;
        const struct area *area = model_area(model, entry->key.area);
        if (lsa_scope(model->version, (uint16_t)entry->key.type) == SCOPE_AS)
            inventory.as_scope_lsas++;
        else if (area && inventory.areas.at)
            inventory.areas.at[area - model->areas.at].lsas++;
    }
    VEC_EACH (const struct router, router, model->routers)
        VEC_PUSH(pool, inventory.router_ids, router->id);
    MAP_EACH (const struct sender, sender, &model->instance->senders)
        VEC_PUSH(pool, inventory.router_ids, sender->router);
    VEC_SORT_UNIQUE(inventory.router_ids, compare_u32);
    return inventory;
}

static int compare_speakers(const void *left, const void *right)
{
    const struct speaker_key *a = &(*(const struct speaker *const *)left)->key;
    const struct speaker_key *b = &(*(const struct speaker *const *)right)->key;
    if (a->area != b->area)
        return ORDER(a->area, b->area);
    if (a->router != b->router)
        return ORDER(a->router, b->router);
    int order = address_compare(&a->address, &b->address);
    return order ? order : ORDER(a->interface_id, b->interface_id);
}

struct speakers sorted_speakers(struct pool *pool, const struct lsdb_instance *instance)
{
    struct speakers speakers = {0};
    MAP_EACH (const struct speaker, speaker, &instance->speakers)
        VEC_PUSH(pool, speakers, speaker);
    VEC_SORT(speakers, compare_speakers);
    return speakers;
}

bool only_hellos(const struct lsdb_instance *instance)
{
    for (size_t type = PACKET_DD; type < PACKET_TYPES; type++)
        if (instance->packets[type])
            return false;
    return true;
}

bool has_other_topologies(const struct model *model)
{
    for (unsigned id = 1; id < TOPOLOGIES; id++)
        if (model->has_topology[id])
            return true;
    return false;
}

unsigned router_flags(const struct router *router)
{
    unsigned flags = 0;
    for (size_t i = 0; i < router->attachment_count; i++)
        flags |= router->attachments[i].node->flags;
    return flags;
}

bool router_in_area(const struct router *router, uint32_t area)
{
    for (size_t i = 0; i < router->attachment_count; i++)
        if (router->attachments[i].area->id == area)
            return true;
    return false;
}

uint64_t packets_sent(const struct model *model, uint32_t router)
{
    const struct sender *sender = map_find(&model->instance->senders, &router);
    return sender ? sender->packets : 0;
}

const struct router *busiest_router(const struct model *model, const uint32_t *area)
{
    const struct router *busiest = NULL;
    uint64_t most = 0;
    VEC_EACH (const struct router, router, model->routers) {
        uint64_t packets = packets_sent(model, router->id);
        if ((!busiest || packets > most) && (!area || router_in_area(router, *area))) {
            busiest = router;
            most = packets;
        }
    }
    return busiest;
}

const struct router *printing_router(const struct model *model, const uint32_t *area)
{
    if (!model->instance->printed)
        return NULL;
    VEC_EACH (const uint32_t, id, model->instance->printed->printers) {
        const struct router *router = model_router(model, *id);
        if (router && (!area || router_in_area(router, *area)))
            return router;
    }
    return NULL;
}

const struct router *default_router(const struct model *model, const uint32_t *area)
{
    const struct router *printer = printing_router(model, area);
    return printer ? printer : busiest_router(model, area);
}
