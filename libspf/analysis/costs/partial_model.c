/* The least of a model's advertisements that shows which routes one failure loses. */
#include "libspf/analysis/costs/loss_classes.h"

struct reduction {
    struct pool *pool;
    const struct loss_classes *classes;
    const struct model *whole;
    struct model *model;
    const bool *wanted;
    const struct withdrawal *withdrawal; /* or NULL */
    bool *routers_alone;   /* by router: it is distinct, or has a part in a kept external */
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

/* Those of other topologies, too, tell a link's subnet, a router's addresses, and whether an ABR
 * stays in an area. */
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
            if (vertex != NO_VERTEX &&
                (reduction->touched[i][vertex] || reduction->classes->foreign_address[i][vertex]))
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

/* A type 5 LSA may be the translation of a range of type 7 LSAs, which takes all of them to tell.
 */
static bool may_be_affected(const struct reduction *reduction,
                            const struct destination *destination)
{
    const struct withdrawal *withdrawal = reduction->withdrawal;
    if (!withdrawal || destination->candidates->advert->kind < ADVERT_NSSA ||
        destination_has_inner(reduction->classes->topology, destination))
        return true;
    bool nested = destination->shorter && destination->shorter->prefix.length;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if ((nested && candidate->advert->kind == ADVERT_NSSA) ||
            (withdrawal->router && withdrawal->router->id == candidate->advert->adv_router) ||
            (candidate->forwarding != NO_INDEX && withdrawal->addresses[candidate->forwarding]))
            return true;
    }
    return false;
}

/* RFC 3101 2.3: if the network of its forwarding address goes, the ASBR takes another of its own.
 */
static void touch_other_addresses(const struct reduction *reduction, const struct candidate *type7)
{
    const struct topology *topology = reduction->classes->topology;
    const struct area *area = &reduction->whole->areas.at[type7->area];
    const struct ip_address *address = &type7->advert->extra->forwarding;
    bool may_go = false;
    for (const struct destination *match = NULL;
         (match = topology_match(topology, match, address, NULL));)
        may_go |= !find_component(reduction, match, &(uint32_t){0});
    if (!may_go || type7->vertex == NO_VERTEX)
        return;
    const struct node *node = &area->nodes.at[type7->vertex];
    touch_router(reduction, node->id);
    for (size_t i = 0; i < node->link_count; i++)
        touch_link(reduction, area, &node->links[i]);
}

/* An external needs its ASBR, and all the routes that may lead to its forwarding address. */
static void want_exits(const struct reduction *reduction, const struct destination *destination,
                       bool *wanted)
{
    mark_exits(reduction->whole, reduction->routers_alone, destination);
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        const struct advert *advert = candidate->advert;
        if (candidate->forwarding == NO_INDEX)
            continue;
        mark_matches(reduction->classes->topology, &advert->extra->forwarding, wanted);
        if (advert->kind == ADVERT_NSSA)
            touch_other_addresses(reduction, candidate);
    }
}

/* By class. It also marks the destinations that those classes need. */
static bool *choose_classes(const struct reduction *reduction, bool *wanted)
{
    const struct loss_classes *classes = reduction->classes;
    bool *chosen = POOL_ARRAY(reduction->pool, bool, classes->classes.count);
    for (size_t i = 0; i < classes->classes.count; i++) {
        chosen[i] = may_be_affected(reduction, classes->classes.at[i].first);
        if (chosen[i])
            want_exits(reduction, classes->classes.at[i].first, wanted);
    }
    return chosen;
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
    bool *wanted = reduction->wanted
                       ? pool_copy(reduction->pool, reduction->wanted, topology->destinations.count)
                       : POOL_ARRAY(reduction->pool, bool, topology->destinations.count);
    const bool *chosen = choose_classes(reduction, wanted);
    partial->destinations = pool_resize(reduction->pool, NULL, topology->destinations.count,
                                        sizeof *partial->destinations);
    for (size_t i = 0; i < topology->destinations.count; i++) {
        const struct destination *destination = &topology->destinations.at[i];
        struct seen_key key = {reduction->classes->class_of[i], 0};
        if (!chosen[key.class])
            continue;
        if (!wanted[i] && find_component(reduction, destination, &key.component)) {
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
                                  .routers_alone =
                                      pool_copy(pool, classes->distinct, whole->routers.count),
                                  .model = bare_copy(pool, topology),
                                  .components = components,
                                  .touched = POOL_ARRAY(pool, bool *, whole->areas.count)};
    for (size_t i = 0; i < whole->areas.count; i++)
        reduction.touched[i] = POOL_ARRAY(pool, bool, topology->graphs[i][0]->vertex_count);
    return reduction;
}

static struct partial_model reduce(const struct reduction *reduction)
{
    struct partial_model partial = {.model = reduction->model,
                                    .routers_alone = reduction->routers_alone,
                                    .components = reduction->components};
    keep_destinations(reduction, &partial);
    keep_other_topologies(reduction);
    VEC_EACH (const struct boundary_router, asbr, reduction->classes->topology->boundary_routers) {
        const struct router *router = model_router(reduction->whole, asbr->id);
        if (!reduction->withdrawal || !router ||
            reduction->routers_alone[router - reduction->whole->routers.at])
            keep(reduction, asbr->summaries, asbr->summary_count);
    }
    return partial;
}

static struct partial_model reduce_for(struct pool *pool, const struct loss_classes *classes,
                                       const struct element *failed, const bool *wanted,
                                       const struct withdrawal *withdrawal)
{
    struct reduction reduction =
        reduction_new(pool, classes, components_without(pool, classes->topology, failed), wanted);
    reduction.withdrawal = withdrawal;
    touch_failure(&reduction, failed);
    return reduce(&reduction);
}

struct partial_model partial_model_for(struct pool *pool, const struct loss_classes *classes,
                                       const struct element *failed, const bool *wanted)
{
    return reduce_for(pool, classes, failed, wanted, NULL);
}

struct partial_model partial_model_of_withdrawal(struct pool *pool,
                                                 const struct loss_classes *classes,
                                                 const struct element *failed,
                                                 const struct withdrawal *withdrawal)
{
    return reduce_for(pool, classes, failed, NULL, withdrawal);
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
