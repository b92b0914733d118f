/* The cases in which costs, or other destinations, decide whether a router has a route at all. */
#include "libspf/analysis/costs/loss_classes.h"
#include "libspf/spf/inter_area.h"
#include "libspf/spf/route.h"
#include "libspf/spf/translation.h"

/* No shortest path in the area costs more, whatever fails. */
static uint64_t longest_path(const struct topology *topology, size_t area)
{
    const struct graph *const *graphs = topology->graphs[area];
    uint64_t total = 0;
    for (size_t mode = 0; mode < (graphs[0] == graphs[1] ? 1U : 2U); mode++) {
        const struct graph *graph = graphs[mode];
        for (uint32_t from = 0; from < graph->vertex_count; from++) {
            uint32_t most = 0;
            for (uint32_t at = graph->first_edge[from]; at < graph->first_edge[from + 1]; at++)
                most = graph->edges[at].cost > most ? graph->edges[at].cost : most;
            total += most;
        }
    }
    return total;
}

/* A route crosses at most its first area, the backbone, a transit area and its last area. */
static bool may_reach_infinity(const struct topology *topology)
{
    uint64_t most = 0, metric = 0;
    for (size_t i = 0; i < topology->model->areas.count; i++) {
        uint64_t longest = longest_path(topology, i);
        most = longest > most ? longest : most;
        VEC_EACH (const struct advert, advert, topology->model->areas.at[i].adverts)
            if (advert->kind != ADVERT_NSSA && advert->metric.value < LS_INFINITY &&
                advert->metric.value > metric)
                metric = advert->metric.value;
    }
    return 4 * most + metric >= LS_INFINITY;
}

static bool reads_other_graph(const struct topology *topology, const struct router *router)
{
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct attachment *in = &router->attachments[i];
        const struct graph *const *graphs = topology->graphs[in->area - topology->model->areas.at];
        if (graphs[node_mode(in->node)] != graphs[in->area->excluding])
            return true;
    }
    return false;
}

/* By split horizon, an ABR may then leave a summary to one that has no route, or is not reached. */
static bool has_mixed_transit_area(const struct topology *topology)
{
    const struct model *model = topology->model;
    for (size_t i = 0; i < model->areas.count; i++) {
        const struct area *area = &model->areas.at[i];
        if (area->id == BACKBONE || !is_between_areas(model, area))
            continue;
        VEC_EACH (const struct node, node, area->nodes)
            if (reads_other_graph(topology, model_router(model, node->id)))
                return true;
    }
    return false;
}

/* Without the backbone, any summary may change what is assumed of an ABR's other areas. */
static bool all_depend_on_costs(const struct topology *topology)
{
    const struct model *model = topology->model;
    const struct area *backbone = model_area(model, BACKBONE);
    bool any_abr = false;
    VEC_EACH (const struct router, router, model->routers)
        any_abr |= router->attachment_count > 1;
    return any_abr && (!backbone || !backbone->nodes.count || may_reach_infinity(topology) ||
                       has_mixed_transit_area(topology));
}

/*
 * A summary that the rules do not call for goes when its cost changes. In a transit area, split
 * horizon may move to the only ABR that sends one, if the destination is `irregular` there.
 */
static bool summary_depends_on_costs(const struct calculation *calculation,
                                     const struct path *route, const struct candidate *candidates,
                                     size_t count, bool irregular)
{
    for (size_t i = 0; route->type <= ROUTE_INTER && i < count; i++) {
        const struct advert *advert = candidates[i].advert;
        if (advert->kind != ADVERT_SUMMARY && advert->kind != ADVERT_ASBR)
            continue;
        const struct tree *tree = calculation->tree_of_area[candidates[i].area];
        if (!tree)
            continue;
        bool called_for = summarizes_route(calculation, route, tree->area), sent = false;
        if (advert->adv_router == calculation->root && !called_for)
            return true;
        if (!called_for || !tree->transit_capability || !irregular)
            continue;
        for (size_t j = 0; j < count; j++)
            sent |= candidates[j].area == candidates[i].area &&
                    candidates[j].advert->kind == advert->kind &&
                    candidates[j].advert->adv_router == calculation->root;
        if (!sent)
            return true;
    }
    return false;
}

static bool has_own(const struct destination *destination, uint32_t router, enum advert_kind kind)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (destination->candidates[i].advert->kind == kind &&
            destination->candidates[i].advert->adv_router == router)
            return true;
    return false;
}

static void mark_areas_of(const struct model *model, uint32_t id, bool *areas)
{
    const struct router *router = model_router(model, id);
    for (size_t i = 0; router && i < router->attachment_count; i++)
        areas[router->attachments[i].area - model->areas.at] = true;
}

/* The areas of its networks, and of those within it. */
static void mark_networks(const struct topology *topology, const struct destination *destination,
                          bool *areas)
{
    const struct destination *last =
        destination->prefix.length ? VEC_LAST(topology->destinations) : destination;
    for (const struct destination *inner = destination;
         inner <= last && prefix_covers(&destination->prefix, &inner->prefix); inner++)
        for (uint32_t i = 0; i < inner->candidate_count; i++)
            if (inner->candidates[i].advert->kind <= ADVERT_STUB ||
                inner->candidates[i].advert->kind == ADVERT_NSSA)
                areas[inner->candidates[i].area] = true;
}

static void mark_address(const struct topology *topology, const struct ip_address *address,
                         bool *areas)
{
    for (const struct destination *match = NULL;
         (match = topology_match(topology, match, address, NULL));)
        mark_networks(topology, match, areas);
}

/* The areas where the paths to a destination end. */
static void mark_origins(const struct topology *topology, const struct destination *destination,
                         bool *areas)
{
    mark_networks(topology, destination, areas);
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind >= ADVERT_NSSA)
            mark_areas_of(topology->model, candidate->advert->adv_router, areas);
        if (candidate->forwarding != NO_INDEX)
            mark_address(topology, &candidate->advert->extra->forwarding, areas);
    }
}

/* Costs then choose the area of its path to a forwarding address. */
static bool is_detached_abr(const struct calculation *calculation)
{
    bool has_neighbor = false;
    for (size_t i = 0; i < calculation->tree_count; i++)
        has_neighbor |= calculation->trees[i].reached > 0;
    return has_neighbor && calculation->tree_count > 1 && !calculation->backbone_connection;
}

static bool examine_abr(struct calculation *calculation, const bool *irregular, bool *alone,
                        bool *areas)
{
    const struct topology *topology = calculation->topology;
    bool any = is_detached_abr(calculation) && topology->forwarding_addresses.count;
    for (size_t i = 0; any && i < topology->forwarding_addresses.count; i++)
        mark_address(topology, &topology->forwarding_addresses.at[i], areas);
    for (size_t i = 0; i < topology->destinations.count; i++) {
        const struct destination *destination = &topology->destinations.at[i];
        struct path route = route_to(calculation, destination);
        bool depends = summary_depends_on_costs(calculation, &route, destination->candidates,
                                                destination->candidate_count, irregular[i]) ||
                       (!calculation->takes_externals &&
                        has_own(destination, calculation->root, ADVERT_EXTERNAL));
        any |= depends;
        if (depends)
            mark_origins(topology, destination, areas);
        /* Only the summaries that follow from a route go with it. */
        alone[i] |= depends || (destination->candidates->advert->kind <= ADVERT_STUB &&
                                (route.type > ROUTE_INTER || calculation->tree_count == 1) &&
                                has_own(destination, calculation->root, ADVERT_SUMMARY));
    }
    for (size_t i = 0; i < topology->boundary_routers.count; i++) {
        const struct boundary_router *asbr = &topology->boundary_routers.at[i];
        if (!summary_depends_on_costs(calculation, &calculation->boundary_paths[i], asbr->summaries,
                                      asbr->summary_count,
                                      irregular[topology->destinations.count + i]))
            continue;
        any = true;
        mark_areas_of(topology->model, asbr->id, areas);
    }
    if (any)
        mark_areas_of(topology->model, calculation->root, areas);
    return any;
}

/* Costs choose among its type 7 LSAs, or decide which area's ranges and kind apply to it. */
static bool origin_depends_on_costs(const struct destination *destination, bool forwarding)
{
    const struct destination *outer = destination->shorter;
    size_t type7s = 0;
    bool several_areas = false;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        type7s += is_translatable(candidate->advert);
        several_areas |= candidate->advert->kind <= ADVERT_STUB &&
                         candidate->area != destination->candidates->area;
    }
    return type7s > 1 || (several_areas && (forwarding || (outer && outer->prefix.length)));
}

/* RFC 2328 15: one goes down when it costs more than a router-LSA can hold. */
bool virtual_link_may_overflow(const struct topology *topology, size_t area)
{
    return carries_virtual_link(topology->model, &topology->model->areas.at[area]) &&
           longest_path(topology, area) > UINT16_MAX;
}

bool carries_virtual_link(const struct model *model, const struct area *area)
{
    const struct area *backbone = model_area(model, BACKBONE);
    if (!backbone || area == backbone)
        return false;
    VEC_EACH (const struct link, link, backbone->links)
        if (link->type == LINK_VIRTUAL && area_node(area, link->router) &&
            area_node(area, link->neighbor))
            return true;
    return false;
}

static bool has_b_bit(const struct router *router)
{
    for (size_t i = 0; i < router->attachment_count; i++)
        if (router->attachments[i].node->flags & ROUTER_B)
            return true;
    return false;
}

bool has_v_bit_router(const struct area *area)
{
    VEC_EACH (const struct node, node, area->nodes)
        if (node->flags & ROUTER_V)
            return true;
    return false;
}

bool is_between_areas(const struct model *model, const struct area *area)
{
    return area->id == BACKBONE || has_v_bit_router(area) || carries_virtual_link(model, area);
}

void mark_matches(const struct topology *topology, const struct ip_address *address, bool *marks)
{
    for (const struct destination *match = NULL;
         (match = topology_match(topology, match, address, NULL));)
        marks[match - topology->destinations.at] = true;
}

void find_cost_dependence(struct pool *pool, const struct topology *topology, bool *alone,
                          bool *areas)
{
    const struct destination *destinations = topology->destinations.at;
    bool all = all_depend_on_costs(topology), any = all;
    bool *forwarding = POOL_ARRAY(pool, bool, topology->destinations.count);
    VEC_EACH (const struct ip_address, address, topology->forwarding_addresses)
        mark_matches(topology, address, forwarding);
    for (size_t i = 0; i < topology->destinations.count; i++) {
        bool depends = origin_depends_on_costs(&destinations[i], forwarding[i]);
        any |= depends;
        alone[i] |= all || depends;
        if (depends)
            mark_origins(topology, &destinations[i], areas);
    }
    struct pool *scratch = pool_new(pool);
    struct calculation *calculation = calculation_new(scratch, topology);
    const bool *irregular = irregular_in_transit_areas(scratch, topology);
    VEC_EACH (const struct router, router, topology->model->routers) {
        if (all || (router->attachment_count == 1 && !has_b_bit(router)))
            continue;
        calculation_run(calculation, router->id);
        any |= examine_abr(calculation, irregular, alone, areas);
    }
    pool_free(scratch);
    for (size_t i = 0; any && i < topology->model->areas.count; i++)
        areas[i] |= all || is_between_areas(topology->model, &topology->model->areas.at[i]);
}
