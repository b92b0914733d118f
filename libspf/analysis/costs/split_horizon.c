/*
 * An ABR whose route leads into a transit area sends no summary there (RFC 2328 12.4.3). The route
 * leads to an ABR that is nearer to the destination, and the nearest one sends. So costs choose who
 * sends, but not whether anyone does, as long as all the area's ABRs follow the rules.
 */
#include "libspf/analysis/costs/loss_classes.h"
#include "libspf/spf/inter_area.h"
#include "libspf/spf/route.h"

static bool follows_rules(const struct calculation *calculation, uint32_t position,
                          const struct path *route, const struct candidate *candidates,
                          size_t count)
{
    const struct area *area = &calculation->topology->model->areas.at[position];
    if (route->type > ROUTE_INTER || !summarizes_route(calculation, route, area))
        return false;
    bool withheld = leaves_through(calculation, route, area);
    for (size_t i = 0; i < count; i++) {
        const struct advert *advert = candidates[i].advert;
        if (candidates[i].area == position && advert->adv_router == calculation->root &&
            (advert->kind == ADVERT_SUMMARY || advert->kind == ADVERT_ASBR))
            return !withheld && advert->metric.value == route->cost && !advert->options;
    }
    return withheld;
}

/* Two ABRs may then lead to each other. */
static bool has_zero_cost(const struct graph *graph)
{
    for (uint32_t at = 0; at < graph->first_edge[graph->router_count]; at++)
        if (!graph->edges[at].cost)
            return true;
    return false;
}

static void examine_abr(struct calculation *calculation, uint32_t area, bool *irregular)
{
    const struct topology *topology = calculation->topology;
    bool all = !calculation->backbone_connection;
    for (size_t i = 0; i < calculation->tree_count; i++)
        all |= has_zero_cost(calculation->trees[i].graph);
    VEC_EACH (const struct destination, destination, topology->destinations) {
        struct path route = route_to(calculation, destination);
        *irregular++ |= all || !follows_rules(calculation, area, &route, destination->candidates,
                                              destination->candidate_count);
    }
    for (size_t i = 0; i < topology->boundary_routers.count; i++) {
        const struct boundary_router *asbr = &topology->boundary_routers.at[i];
        irregular[i] |= all || !follows_rules(calculation, area, &calculation->boundary_paths[i],
                                              asbr->summaries, asbr->summary_count);
    }
}

const bool *irregular_in_transit_areas(struct pool *pool, const struct topology *topology)
{
    const struct model *model = topology->model;
    struct calculation *calculation = calculation_new(pool, topology);
    bool *irregular =
        POOL_ARRAY(pool, bool, topology->destinations.count + topology->boundary_routers.count);
    for (uint32_t area = 0; area < model->areas.count; area++) {
        if (model->areas.at[area].id == BACKBONE || !has_v_bit_router(&model->areas.at[area]))
            continue;
        VEC_EACH (const struct node, node, model->areas.at[area].nodes) {
            if (!(node->flags & ROUTER_B) && model_router(model, node->id)->attachment_count == 1)
                continue;
            calculation_run(calculation, node->id);
            examine_abr(calculation, area, irregular);
        }
    }
    return irregular;
}
