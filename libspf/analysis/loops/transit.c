#include "libspf/analysis/loops/transit.h"

static bool is_transit_area(const struct area *area)
{
    VEC_EACH (const struct node, node, area->nodes)
        if (node->flags & ROUTER_V)
            return area->id != BACKBONE;
    return false;
}

enum transit_role transit_role_of(const struct calculation *calculation)
{
    enum transit_role role = TRANSIT_NONE;
    for (size_t i = 0; i < calculation->tree_count; i++) {
        const struct tree *tree = &calculation->trees[i];
        const struct graph *graph = tree->graph;
        if (is_transit_area(tree->area) != tree->transit_capability)
            return TRANSIT_BROKEN;
        if (tree->transit_capability)
            role = TRANSIT_REGULAR;
        for (uint32_t at = graph->first_edge[tree->root]; at < graph->first_edge[tree->root + 1];
             at++) {
            if (graph->links[at]->type != LINK_VIRTUAL)
                continue;
            if (tree->area->id != BACKBONE ||
                tree->distance[graph->edges[at].to] > graph->edges[at].cost)
                return TRANSIT_BROKEN;
            role = TRANSIT_REGULAR;
        }
    }
    return role;
}

/* Otherwise some routers of the backbone could rank the destination above the others' routes. */
static bool has_one_rank(const struct calculation *calculation,
                         const struct destination *destination, const struct path *route)
{
    const struct area *areas = calculation->topology->model->areas.at;
    bool in_backbone = false, elsewhere = false;
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (destination->candidates[i].advert->kind <= ADVERT_STUB)
            *(areas[destination->candidates[i].area].id == BACKBONE ? &in_backbone : &elsewhere) =
                true;
    return !in_backbone || (!elsewhere && route->type == ROUTE_INTRA);
}

/* Whether the root draws packets across a transit area with less than its own cost. */
static bool understates_cost(const struct calculation *calculation,
                             const struct destination *destination, const struct path *route)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        const struct advert *advert = candidate->advert;
        const struct tree *tree =
            advert->kind == ADVERT_SUMMARY ? calculation->tree_of_area[candidate->area] : NULL;
        if (tree && tree->transit_capability && advert->adv_router == calculation->root &&
            advert->metric.value < route->cost)
            return true;
    }
    return false;
}

/* A router inside the transit area goes by that area's summaries, and knows of no virtual link. */
static bool summary_explains_hop(const struct destination *destination,
                                 const struct judgement *judgements, size_t hop)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (destination->candidates[i].advert->kind == ADVERT_SUMMARY &&
            destination->candidates[i].area != 0 && judgements[i].verdict == VERDICT_CHOSEN &&
            judgements[i].path.hops[hop / 64] >> hop % 64 & 1)
            return true;
    return false;
}

bool route_crosses_safely(struct calculation *calculation, const struct destination *destination)
{
    struct judgement *judgements =
        pool_resize(calculation->results, NULL, destination->candidate_count, sizeof *judgements);
    struct path route = route_explained(calculation, destination, judgements);
    bool safe = has_one_rank(calculation, destination, &route);
    if (safe && route.area->id == BACKBONE) {
        safe = !understates_cost(calculation, destination, &route);
        /* The backbone is the first area, and the other areas' next hops follow its own. */
        for (size_t hop = calculation->trees[1].first_hop; hop < calculation->hops.count; hop++)
            if (route.hops[hop / 64] >> hop % 64 & 1)
                safe &= summary_explains_hop(destination, judgements, hop);
    }
    pool_release(judgements);
    return safe;
}
