/* The least of a model's advertisements that shows which routes one failure loses. */
#include "libspf/analysis/costs/loss_classes.h"

struct reduction {
    struct pool *pool;
    const struct loss_classes *classes;
    const struct model *whole;
    struct model *model;
    const bool *wanted;
    uint32_t **components; /* after the failure */
    bool **touched;        /* by area, then vertex: the failure may change or need its prefixes */
};

static void touch_router(const struct reduction *reduction, uint32_t id)
{
    const struct router *router = model_router(reduction->whole, id);
    for (size_t i = 0; router && i < router->attachment_count; i++) {
        const struct attachment *in = &router->attachments[i];
        reduction->touched[in->area - reduction->whole->areas.at][in->node - in->area->nodes.at] =
            true;
    }
}

static void touch_link(const struct reduction *reduction, const struct area *area,
                       const struct link *link)
{
    const struct lan *lan = link_lan(area, link);
    touch_router(reduction, link->router);
    if (!lan) {
        touch_router(reduction, link->neighbor);
        return;
    }
    reduction->touched[area - reduction->whole->areas.at][lan_vertex(area, lan->id, lan->dr)] =
        true;
    VEC_EACH (const uint32_t, router, lan->routers)
        touch_router(reduction, *router);
}

/* For a router or an SRLG. */
static bool takes_down(const struct element *failed, const struct link *link)
{
    if (failed->kind == ELEMENT_SRLG)
        return link_in_srlg(link, failed->srlg);
    return failed->router && (link->router == failed->router->id ||
                              (link->type != LINK_TRANSIT && link->neighbor == failed->router->id));
}

static void touch_failure(const struct reduction *reduction, const struct element *failed)
{
    const struct model *whole = reduction->whole;
    for (size_t i = 0; failed->shared_prefix && i < whole->areas.count; i++)
        memset(reduction->touched[i], true,
               reduction->classes->topology->graphs[i][0]->vertex_count);
    if (failed->link)
        touch_link(reduction, failed->area, failed->link);
    VEC_EACH (const struct area, area, whole->areas)
        VEC_EACH (const struct link, link, area->links)
            if (takes_down(failed, link))
                touch_link(reduction, area, link);
    VEC_EACH (const struct router, router, whole->routers) {
        if (!reduction->classes->forwarding[router - whole->routers.at])
            continue;
        for (size_t i = 0; i < router->attachment_count; i++) {
            const struct attachment *in = &router->attachments[i];
            if (!reduction->touched[in->area - whole->areas.at][in->node - in->area->nodes.at])
                continue;
            for (size_t j = 0; j < in->node->link_count; j++)
                touch_link(reduction, in->area, &in->node->links[j]);
        }
    }
}

/* With no advertisements yet, and in the one topology. */
static struct model *bare_copy(struct pool *pool, const struct topology *topology)
{
    const struct model *whole = topology->model;
    struct model *model = pool_copy(pool, whole, sizeof *whole);
    model->pool = pool;
    model->externals = (struct adverts){0};
    memset(model->has_topology, 0, sizeof model->has_topology);
    model->has_topology[topology->id] = true;
    model->areas.at = pool_copy(pool, whole->areas.at, whole->areas.count * sizeof(struct area));
    VEC_EACH (struct area, area, model->areas)
        area->adverts = (struct adverts){0};
    model->routers.at =
        pool_copy(pool, whole->routers.at, whole->routers.count * sizeof(struct router));
    VEC_EACH (struct router, router, model->routers) {
        struct attachment *in =
            pool_copy(pool, router->attachments, router->attachment_count * sizeof *in);
        for (size_t i = 0; i < router->attachment_count; i++)
            in[i].area = &model->areas.at[in[i].area - whole->areas.at];
        router->attachments = in;
    }
    return model;
}

static void keep(const struct reduction *reduction, const struct candidate *candidates,
                 size_t count)
{
    struct model *model = reduction->model;
    for (size_t i = 0; i < count; i++) {
        uint32_t area = candidates[i].area;
        struct adverts *adverts =
            area == NO_INDEX ? &model->externals : &model->areas.at[area].adverts;
        VEC_PUSH(reduction->pool, *adverts, *candidates[i].advert);
    }
}

/* Those of other topologies, too, tell a link's subnet and whether an ABR stays in an area. */
static void keep_other_topologies(const struct reduction *reduction)
{
    for (size_t i = 0; i < reduction->whole->areas.count; i++) {
        const struct area *area = &reduction->whole->areas.at[i];
        VEC_EACH (const struct advert, advert, area->adverts) {
            if (advert->kind > ADVERT_STUB ||
                metric_in_topology(&advert->metric, reduction->classes->topology->id))
                continue;
            uint32_t vertex = advert->kind == ADVERT_LAN
                                  ? lan_vertex(area, advert->lan_id, advert->target)
                                  : router_vertex(area, advert->target);
            if (vertex != NO_VERTEX && reduction->touched[i][vertex])
                VEC_PUSH(reduction->pool, reduction->model->areas.at[i].adverts, *advert);
        }
    }
}

/* Sets the one component of its LANs and stubs, if any; false if it must stand by itself. */
static bool find_component(const struct reduction *reduction, const struct destination *destination,
                           uint32_t *component)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind > ADVERT_STUB)
            break;
        if (candidate->vertex == NO_VERTEX ||
            reduction->touched[candidate->area][candidate->vertex])
            return false;
        uint32_t own = reduction->components[candidate->area][candidate->vertex];
        if (*component && own != *component)
            return false;
        *component = own;
    }
    return true;
}

static void keep_destinations(const struct reduction *reduction, struct partial_model *partial)
{
    struct seen {
        struct seen_key {
            uint32_t class, component;
        } key;
        size_t position;
    };
    const struct topology *topology = reduction->classes->topology;
    struct map seen = MAP_OF(reduction->pool, struct seen, key);
    partial->destinations = pool_resize(reduction->pool, NULL, topology->destinations.count,
                                        sizeof *partial->destinations);
    for (size_t i = 0; i < topology->destinations.count; i++) {
        const struct destination *destination = &topology->destinations.at[i];
        struct seen_key key = {reduction->classes->class_of[i], 0};
        if (!(reduction->wanted && reduction->wanted[i]) &&
            find_component(reduction, destination, &key.component)) {
            bool first = false;
            struct seen *class = map_intern(&seen, &key, &first);
            if (!first) {
                partial->destinations[class->position].count++;
                continue;
            }
            class->position = partial->destination_count;
        }
        partial->destinations[partial->destination_count++] =
            (struct destination_class){destination, 1};
        keep(reduction, destination->candidates, destination->candidate_count);
    }
}

static struct reduction reduction_new(struct pool *pool, const struct loss_classes *classes,
                                      uint32_t **components, const bool *wanted)
{
    const struct topology *topology = classes->topology;
    const struct model *whole = topology->model;
    struct reduction reduction = {.pool = pool,
                                  .classes = classes,
                                  .whole = whole,
                                  .wanted = wanted,
                                  .model = bare_copy(pool, topology),
                                  .components = components,
                                  .touched = POOL_ARRAY(pool, bool *, whole->areas.count)};
    for (size_t i = 0; i < whole->areas.count; i++)
        reduction.touched[i] = POOL_ARRAY(pool, bool, topology->graphs[i][0]->vertex_count);
    return reduction;
}

static struct partial_model reduce(const struct reduction *reduction)
{
    struct partial_model partial = {.model = reduction->model};
    keep_destinations(reduction, &partial);
    keep_other_topologies(reduction);
    VEC_EACH (const struct boundary_router, asbr, reduction->classes->topology->boundary_routers)
        keep(reduction, asbr->summaries, asbr->summary_count);
    return partial;
}

struct partial_model partial_model_for(struct pool *pool, const struct loss_classes *classes,
                                       const struct element *failed, const bool *wanted)
{
    struct reduction reduction =
        reduction_new(pool, classes, components_without(pool, classes->topology, failed), wanted);
    touch_failure(&reduction, failed);
    struct partial_model partial = reduce(&reduction);
    partial.routers = router_classes_of(pool, classes, reduction.components);
    return partial;
}

const struct model *partial_model_within(struct pool *pool, const struct loss_classes *classes,
                                         const struct area *area, const bool *wanted)
{
    struct reduction reduction = reduction_new(pool, classes, classes->components, wanted);
    memset(reduction.touched[area - reduction.whole->areas.at], true,
           area->nodes.count + area->lans.count);
    VEC_EACH (const struct node, node, area->nodes)
        touch_router(&reduction, node->id);
    return reduce(&reduction).model;
}
