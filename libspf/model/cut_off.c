#include "libspf/model/cut_off.h"

#include "libspf/model/sets.h"

/* Routers that two-way links join. */
struct island {
    uint32_t size;
    bool heard;    /* one of them still sends Hellos that list a neighbor */
    bool outdated; /* one of them has not told of the loss of a link to another island */
};

static uint32_t position(const struct area *area, const struct node *node)
{
    return (uint32_t)(node - area->nodes.at);
}

/* The router at the far end, which for a LAN is its DR; NULL if it has no LSA. */
static const struct node *far_node(const struct area *area, const struct link *link, bool *two_way)
{
    const struct lan *lan = link->type == LINK_TRANSIT ? link_lan(area, link) : NULL;
    *two_way = lan ? lan_lists(lan, link->router) : link->reverse != NULL;
    return area_node(area, link->neighbor);
}

static uint32_t *join_islands(struct pool *pool, const struct area *area, struct island *islands)
{
    uint32_t *sets = sets_new(pool, area->nodes.count);
    const struct node *near = NULL;
    for (int pass = 0; pass < 2; pass++)
        VEC_EACH (const struct link, link, area->links) {
            if (pass && link->reverse) /* the first pass joined its ends */
                continue;
            bool two_way = false;
            if (!near || near->id != link->router)
                near = area_node(area, link->router);
            const struct node *far = far_node(area, link, &two_way);
            if (!near || (!far && !pass))
                continue;
            uint32_t own = sets_find(sets, position(area, near));
            if (!pass && two_way)
                sets_join(sets, own, position(area, far));
            else if (pass)
                islands[own].outdated |= !far || sets_find(sets, position(area, far)) != own;
        }
    return sets;
}

static bool mark_heard(const struct model *model, const struct area *area, uint32_t *sets,
                       struct island *islands)
{
    const struct lsdb_area *seen = map_find(&model->instance->areas, &area->id);
    bool any = false;
    MAP_EACH (const struct speaker, speaker, &model->instance->speakers) {
        if (speaker->key.area != area->id || !speaker->neighbors.count ||
            speaker->time + allowed_silence(speaker->hello.hello_interval) < seen->clock)
            continue;
        const struct node *node = area_node(area, speaker->key.router);
        if (node)
            any = islands[sets_find(sets, position(area, node))].heard = true;
    }
    return any;
}

/* Where nobody is heard, the islands that told of their losses are current; else the largest. */
bool *find_cut_off_routers(struct pool *pool, const struct model *model, const struct area *area)
{
    uint32_t count = (uint32_t)area->nodes.count, largest = 0;
    bool *cut_off = POOL_ARRAY(pool, bool, count);
    struct pool *scratch = pool_new(pool);
    struct island *islands = POOL_ARRAY(scratch, struct island, count);
    uint32_t *sets = join_islands(scratch, area, islands);
    bool any_current = false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t own = sets_find(sets, i);
        any_current |= !islands[own].outdated;
        if (++islands[own].size > islands[largest].size)
            largest = own;
    }
    bool divided = count && islands[largest].size < count;
    bool any_heard = divided && mark_heard(model, area, sets, islands);
    for (uint32_t i = 0; divided && i < count; i++) {
        uint32_t own = sets_find(sets, i);
        cut_off[i] = any_heard     ? !islands[own].heard
                     : any_current ? islands[own].outdated
                                   : own != largest;
    }
    pool_free(scratch);
    return cut_off;
}

bool *find_adjacent_routers(struct pool *pool, const struct area *area)
{
    uint32_t count = (uint32_t)area->nodes.count;
    struct island *islands = POOL_ARRAY(pool, struct island, count);
    uint32_t *sets = join_islands(pool, area, islands);
    bool *adjacent = POOL_ARRAY(pool, bool, count), any = false;
    for (uint32_t i = 0; i < count; i++)
        islands[sets_find(sets, i)].size++;
    for (uint32_t i = 0; i < count; i++) {
        const struct island *own = &islands[sets_find(sets, i)];
        any |= adjacent[i] = own->size > 1 && !own->outdated;
    }
    return any ? adjacent : NULL;
}
