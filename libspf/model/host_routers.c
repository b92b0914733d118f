/* RFC 8770: the H bit counts only in an area whose routers all say that they honour it. */
#include "libspf/model/building.h"

struct supporter {
    uint32_t area, router;
};

struct capability_sink {
    struct item_sink sink;
    uint32_t capabilities;
};

static void take_capabilities(struct item_sink *sink, const struct item *item)
{
    if (item->kind == ITEM_CAPABILITIES)
        ((struct capability_sink *)sink)->capabilities |= item->capabilities;
}

static struct map find_supporters(const struct building *building)
{
    struct map supporters =
        map_make(building->scratch, sizeof(struct supporter), sizeof(struct supporter));
    VEC_EACH (const struct live_lsa, live, building->lsas) {
        const struct lsa lsa = copy_lsa(live->copy);
        if (live->kind->role != ROLE_INFORMATION || lsa_scope(2, lsa.header.type) != SCOPE_AREA)
            continue;
        struct capability_sink found = {{take_capabilities}, 0};
        (void)lsa_read(&lsa, &building->model->instance->context, &found.sink, NULL);
        if (found.capabilities & CAPABILITY_HOST_ROUTER)
            map_intern(&supporters, &(struct supporter){live->area->id, lsa.header.adv_router},
                       NULL);
    }
    return supporters;
}

static bool all_support(const struct area *area, const struct map *supporters)
{
    VEC_EACH (const struct node, node, area->nodes)
        if (!map_find(supporters, &(struct supporter){area->id, node->id}))
            return false;
    return true;
}

static bool has_host_router(const struct model *model)
{
    VEC_EACH (const struct area, area, model->areas)
        VEC_EACH (const struct node, node, area->nodes)
            if (node->flags & ROUTER_H)
                return true;
    return false;
}

void heed_host_bits(const struct building *building)
{
    if (building->model->version != 2 || !has_host_router(building->model))
        return;
    struct map supporters = find_supporters(building);
    VEC_EACH (struct area, area, building->model->areas) {
        if (!all_support(area, &supporters))
            continue;
        VEC_EACH (struct node, node, area->nodes)
            if (node->flags & ROUTER_H)
                node->transit = false;
    }
}
