#include "libspf/analysis/diagram/diagram.h"

#include "libspf/analysis/inventory.h"

struct wire_end {
    struct end_key {
        uint32_t area, router, type, neighbor, interface_id;
    } key;
    struct wire *wire;
    unsigned end;
};

/* Without what an edit may change: a LAN's DR, and a virtual link's address. */
static struct end_key end_key(uint32_t area, const struct link *link)
{
    return (struct end_key){area, link->router, link->type,
                            link->type == LINK_TRANSIT ? 0 : link->neighbor,
                            link->type == LINK_VIRTUAL ? 0 : link->interface_id};
}

struct wire *diagram_wire(const struct diagram *diagram, uint32_t area, const struct link *link,
                          unsigned *end)
{
    struct end_key key = end_key(area, link);
    const struct wire_end *found = map_find(&diagram->wire_ends, &key);
    *end = found ? found->end : 0;
    return found ? found->wire : NULL;
}

struct place *diagram_router(const struct diagram *diagram, uint32_t router)
{
    return map_find(&diagram->places, &(struct place_key){.router = router});
}

static struct place *place_at(struct diagram *diagram, struct place_key key,
                              const struct area *area)
{
    bool added = false;
    struct place *place = map_intern(&diagram->places, &key, &added);
    if (added) {
        place->number = map_count(&diagram->places) - 1;
        place->area = area;
        place->shown = true;
        place->unseen = !key.is_lan && !model_router(diagram->captured, key.router);
    }
    return place;
}

static struct place *router_place(struct diagram *diagram, uint32_t router, const struct area *area)
{
    return place_at(diagram, (struct place_key){.router = router}, area);
}

static struct place *far_place(struct diagram *diagram, const struct area *area,
                               const struct link *link)
{
    if (link->type != LINK_TRANSIT)
        return router_place(diagram, link->neighbor, area);
    const struct lan *lan = link_lan(area, link);
    struct place_key key = {link->neighbor, true, area->id, link->neighbor_interface_id};
    struct place *place = place_at(diagram, key, area);
    place->unseen = !lan;
    if (lan)
        place->prefix = lan->prefix;
    return place;
}

static const struct area *home_area(const struct router *router)
{
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct node *node = router->attachments[i].node;
        for (size_t j = 0; j < node->link_count; j++)
            if (node->links[j].type != LINK_VIRTUAL)
                return router->attachments[i].area;
    }
    return router->attachments->area;
}

static bool is_excluded(const struct area *area, const struct link *link)
{
    if (link_metric(link, 0, area->excluding))
        return false;
    for (uint32_t i = 0; i < link->metric_count; i++)
        if (link->metrics[i].topology != 0)
            return true;
    return false;
}

static void attach(struct diagram *diagram, struct wire *wire, unsigned end,
                   const struct link *link)
{
    struct end_key key = end_key(wire->area->id, link);
    struct wire_end *entry = map_intern(&diagram->wire_ends, &key, NULL);
    entry->wire = wire;
    entry->end = end;
    wire->links[end] = link;
    wire->excluded |= is_excluded(wire->area, link);
}

static void add_link(struct diagram *diagram, const struct area *area, const struct link *link)
{
    unsigned end = 0;
    if (diagram_wire(diagram, area->id, link, &end))
        return;
    struct wire *wire = POOL_NEW(diagram->pool, struct wire);
    wire->number = diagram->wires.count;
    wire->area = area;
    wire->ends[0] = router_place(diagram, link->router, area);
    wire->ends[1] = far_place(diagram, area, link);
    attach(diagram, wire, 0, link);
    if (link->reverse && !diagram_wire(diagram, area->id, link->reverse, &end))
        attach(diagram, wire, 1, link->reverse);
    VEC_PUSH(diagram->pool, diagram->wires, wire);
    VEC_PUSH(diagram->pool, wire->ends[0]->wires, wire);
    VEC_PUSH(diagram->pool, wire->ends[1]->wires, wire);
}

struct diagram *diagram_new(struct pool *pool, const struct model *captured,
                            const struct model *model, const struct area *only)
{
    struct diagram *diagram = POOL_NEW(pool, struct diagram);
    *diagram = (struct diagram){.pool = pool,
                                .captured = captured,
                                .places = MAP_OF(pool, struct place, key),
                                .wire_ends = MAP_OF(pool, struct wire_end, key)};
    VEC_EACH (const struct router, router, captured->routers) {
        if (only && !area_node(only, router->id))
            continue;
        struct place *place = router_place(diagram, router->id, only ? only : home_area(router));
        place->flags = router_flags(router);
        place->failed = !model_router(model, router->id);
    }
    VEC_EACH (const struct area, area, captured->areas)
        for (size_t i = 0; (!only || area == only) && i < area->links.count; i++)
            add_link(diagram, area, &area->links.at[i]);
    return diagram;
}

static void mark_router(struct diagram *diagram, uint32_t router, const struct finding *finding)
{
    const struct model *model = diagram->captured;
    if (model_router(model, router) && !diagram_router(diagram, router))
        return; /* it is in another area */
    struct place *place =
        router_place(diagram, router, finding->has_area ? model_area(model, finding->area) : NULL);
    for (size_t i = 0; i < place->findings.count; i++)
        if (place->findings.at[i]->check == finding->check)
            return;
    VEC_PUSH(diagram->pool, place->findings, finding);
}

void diagram_mark(struct diagram *diagram, const struct findings *findings)
{
    for (size_t i = 0; i < findings->count; i++) {
        const struct finding *finding = findings->at[i];
        if (finding->severity == SEVERITY_NOTE || finding->version != diagram->captured->version ||
            finding->instance != diagram->captured->instance_id)
            continue;
        VEC_EACH (const uint32_t, router, finding->routers)
            mark_router(diagram, *router, finding);
    }
}
