/* The list of what can fail, and what each failure does to the border routers' offers. */
#include "libspf/analysis/costs/cost_changes.h"
#include "libspf/cancel.h"
#include "libspf/model/subnets.h"

struct set_builder {
    struct pool *pool;
    struct failure_set *set;
    VEC(struct graph_position) positions;
    size_t serial; /* of the first link of the area at hand */
};

/* Both directions of a link have the same; a parallel one with no partner goes with another. */
static const struct link *representative(const struct link *link)
{
    if (!link->reverse)
        return link;
    const struct link *far = link->reverse, *near = far->reverse ? far->reverse : link;
    return near < far ? near : far;
}

static uint32_t add_failure(struct set_builder *builder, struct failure failure,
                            struct graph_position place)
{
    VEC_PUSH(builder->pool, builder->set->failures, failure);
    VEC_PUSH(builder->pool, builder->positions, place);
    return (uint32_t)builder->positions.count - 1;
}

static uint32_t add_link(struct set_builder *builder, uint32_t position,
                         const struct stub_index *stubs, const struct link *link)
{
    const struct area *area = stubs->area;
    struct subnets subnets = link_subnets(builder->pool, stubs, link);
    struct failure failure = {.element = {.kind = ELEMENT_LINK, .area = area, .link = link},
                              .serial = builder->serial + (size_t)(link - area->links.at)};
    if (subnets.count)
        failure.prefix = subnets.at[0];
    return add_failure(builder, failure,
                       (struct graph_position){.area = position,
                                               .ends = {router_vertex(area, link->router),
                                                        router_vertex(area, link->neighbor)}});
}

/* Gives each link that is an edge its element; a LAN is a vertex, and a virtual link has none. */
static void add_graph(struct set_builder *builder, uint32_t position, const struct graph *graph,
                      uint32_t *elements, bool *lans_added)
{
    const struct area *area = graph->area;
    struct stub_index stubs = stub_index_of(builder->pool, builder->set->network->model, area);
    for (uint32_t edge = 0; edge < graph->first_edge[graph->router_count]; edge++) {
        const struct link *link = graph->links[edge];
        uint32_t to = graph->edges[edge].to, lan = to - graph->router_count;
        if (link->type == LINK_POINT_TO_POINT) {
            const struct link *chosen = representative(link);
            uint32_t *element = &elements[chosen - area->links.at];
            if (*element == NO_INDEX)
                *element = add_link(builder, position, &stubs, chosen);
            elements[link - area->links.at] = *element;
        } else if (link->type == LINK_TRANSIT && !lans_added[lan]) {
            lans_added[lan] = true;
            add_failure(
                builder,
                (struct failure){.element = {ELEMENT_LAN, area, link, .lan = &area->lans.at[lan]},
                                 .serial = builder->serial + area->links.count + lan,
                                 .prefix = area->lans.at[lan].prefix},
                (struct graph_position){.area = position, .ends = {to}});
        }
    }
}

static void add_area(struct set_builder *builder, uint32_t position)
{
    struct failure_set *set = builder->set;
    const struct graph *const *graphs = set->network->topology->graphs[position];
    const struct area *area = graphs[0]->area;
    uint32_t *elements = POOL_ARRAY(builder->pool, uint32_t, area->links.count);
    bool *lans_added = POOL_ARRAY(builder->pool, bool, area->lans.count);
    for (size_t i = 0; i < area->links.count; i++)
        elements[i] = NO_INDEX;
    for (size_t i = 0; i < (graphs[0] == graphs[1] ? 1U : 2U); i++) {
        add_graph(builder, position, graphs[i], elements, lans_added);
        set->in_edges[position][i] = in_edges_of(builder->pool, graphs[i], elements);
    }
    builder->serial += area->links.count + area->lans.count;
}

static void record_offer(struct pool *pool, struct failure_set *set, struct cost_changes *search,
                         struct offer_changes *offer)
{
    offer->first = POOL_ARRAY(pool, size_t, set->failures.count + 1);
    for (uint32_t failure = 0; failure < set->failures.count; failure++) {
        cost_changes_find(search, failure);
        VEC_EACH (const struct new_cost, change, search->changes)
            VEC_PUSH(pool, offer->changes, *change);
        offer->first[failure + 1] = offer->changes.count;
        set->failures.at[failure].splits_area |= search->splits_area;
        set->positions[failure].needs_simulation |= search->moves_virtual_link;
    }
    struct new_costs *all = &offer->changes;
    all->at = pool_resize(pool, all->at, all->capacity = all->count, sizeof *all->at);
}

void failure_set_record_offers(struct pool *pool, struct failure_set *set)
{
    const struct router_costs *network = set->network;
    struct pool *scratch = pool_new(pool);
    struct cost_changes *search = cost_changes_new(scratch, set);
    for (unsigned stage = 0; stage < network->last_stage; stage++) {
        set->offer_changes[stage] = POOL_ARRAY(pool, struct offer_changes, network->borders.count);
        for (size_t i = 0; i < network->borders.count; i++) {
            cancel_point();
            cost_changes_set_root(search, network->borders.at[i], stage);
            record_offer(pool, set, search, &set->offer_changes[stage][i]);
        }
    }
    pool_free(scratch);
}

struct failure_set *failure_set_new(struct pool *pool, const struct model *model, unsigned topology)
{
    struct failure_set *set = POOL_NEW(pool, struct failure_set);
    struct set_builder builder = {.pool = pool, .set = set};
    set->network = router_costs_new(pool, model, topology);
    set->in_edges = pool_alloc(pool, model->areas.count, sizeof *set->in_edges);
    for (uint32_t area = 0; area < model->areas.count; area++)
        add_area(&builder, area);
    for (uint32_t at = 0; at < model->routers.count; at++)
        if (router_has_links(set->network, at))
            add_failure(&builder,
                        (struct failure){
                            .element = {.kind = ELEMENT_ROUTER, .router = &model->routers.at[at]},
                            .serial = builder.serial + at},
                        (struct graph_position){0});
    set->positions = builder.positions.at;
    return set;
}
