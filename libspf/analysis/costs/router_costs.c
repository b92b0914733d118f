#include "libspf/analysis/costs/router_costs.h"

#include "libspf/cancel.h"
#include "libspf/spf/inter_area.h"

static const struct graph *graph_at(const struct router_costs *network,
                                    const struct attachment *attachment)
{
    return network->topology
        ->graphs[attachment_area(network->model, attachment)][node_mode(attachment->node)];
}

bool router_has_links(const struct router_costs *network, uint32_t router)
{
    const struct router *found = &network->model->routers.at[router];
    for (size_t i = 0; i < found->attachment_count; i++) {
        const uint32_t *first = graph_at(network, &found->attachments[i])->first_edge +
                                attachment_vertex(&found->attachments[i]);
        if (first[0] < first[1])
            return true;
    }
    return false;
}

struct root_costs *root_costs_new(struct pool *pool, const struct router_costs *network)
{
    struct root_costs *costs = POOL_NEW(pool, struct root_costs);
    costs->pool = pool;
    costs->network = network;
    costs->dijkstra = dijkstra_new(pool);
    costs->view_of_area = POOL_ARRAY(pool, struct area_view *, network->model->areas.count);
    costs->row = POOL_ARRAY(pool, uint32_t, network->model->routers.count);
    return costs;
}

static void note_routers(struct root_costs *costs, struct area_view *view)
{
    const struct router_costs *network = costs->network;
    bool backbone = in_backbone(view);
    for (uint32_t vertex = 0; vertex < view->graph->router_count; vertex++) {
        if (view->distance[vertex] == UNREACHABLE)
            continue;
        uint8_t flags = view->graph->area->nodes.at[vertex].flags;
        uint32_t border = network->border_of[network->router_at[view->area][vertex]];
        view->transit |= !backbone && flags & ROUTER_V;
        costs->backbone_peers += backbone && vertex != view->root;
        if (vertex == view->root || border == NO_INDEX || !(flags & ROUTER_B) || !costs->stage)
            continue;
        uint32_t id = view->graph->area->id;
        unsigned stage = summarizes_type(true, ROUTE_INTER, id) ? costs->stage - 1 : 0;
        VEC_PUSH(
            costs->pool, costs->abrs,
            (struct reached_abr){view, id, vertex, border, stage, network->offers[stage][border]});
        if (backbone)
            costs->backbone_abr[border] = (uint32_t)++costs->backbone_abrs;
    }
}

static void open_view(struct root_costs *costs, struct area_view *view,
                      const struct attachment *attachment)
{
    view->graph = graph_at(costs->network, attachment);
    view->area = attachment_area(costs->network->model, attachment);
    view->root = attachment_vertex(attachment);
    view->distance = pool_resize(costs->results, NULL, view->graph->vertex_count, sizeof(uint32_t));
    view->order = pool_resize(costs->results, NULL, view->graph->vertex_count, sizeof(uint32_t));
    view->reached =
        dijkstra_from(costs->dijkstra, view->graph, view->root, view->distance, view->order);
    costs->view_of_area[view->area] = view;
    if (costs->network->borders.count)
        note_routers(costs, view);
}

void root_costs_run(struct root_costs *costs, uint32_t root, unsigned stage)
{
    const struct model *model = costs->network->model;
    const struct router *router = &model->routers.at[root];
    cancel_point();
    for (size_t i = 0; i < costs->view_count; i++)
        costs->view_of_area[costs->views[i].area] = NULL;
    pool_free(costs->results);
    costs->results = pool_new(costs->pool);
    costs->root = root;
    costs->stage = stage;
    costs->abrs.count = costs->backbone_abrs = costs->backbone_peers = 0;
    costs->backbone_abr = POOL_ARRAY(costs->results, uint32_t, costs->network->borders.count);
    costs->view_count = router->attachment_count;
    costs->views = POOL_ARRAY(costs->results, struct area_view, costs->view_count);
    for (size_t i = 0; i < costs->view_count; i++)
        open_view(costs, &costs->views[i], &router->attachments[i]);
    if (costs->view_count == 1 && costs->views->graph->router_count == model->routers.count) {
        memcpy(costs->row, costs->views->distance, model->routers.count * sizeof(uint32_t));
        if (!costs->abrs.count)
            return;
    }
    for (uint32_t other = 0; other < model->routers.count; other++)
        costs->row[other] = cost_to_router(costs, other);
}

static uint32_t cost_through(const struct reached_abr *abr, uint32_t router, uint32_t best)
{
    uint32_t cost = abr->view->distance[abr->vertex] + abr->offer[router];
    return cost < best ? cost : best;
}

/* Before the last stage the root's costs are its summaries, which not every route makes. */
static uint32_t inter_area_cost(const struct root_costs *costs, uint32_t router)
{
    bool connected = costs->backbone_peers > 0;
    bool standard_abr = costs->network->model->routers.at[costs->root].standard_abr;
    uint32_t best = UNREACHABLE;
    if (costs->stage != costs->network->last_stage && !summarizes_inter_area_routes(connected))
        return best;
    if (costs->backbone_abrs && examines_summaries(standard_abr, connected, BACKBONE))
        VEC_EACH (const uint32_t, border, costs->network->offering[router])
            if (costs->backbone_abr[*border])
                best =
                    cost_through(&costs->abrs.at[costs->backbone_abr[*border] - 1], router, best);
    for (size_t i = costs->backbone_abrs; i < costs->abrs.count; i++)
        if (examines_summaries(standard_abr, connected, costs->abrs.at[i].area_id))
            best = cost_through(&costs->abrs.at[i], router, best);
    return best;
}

uint32_t cost_to_router(const struct root_costs *costs, uint32_t router)
{
    const struct router_costs *network = costs->network;
    const struct router *far = &network->model->routers.at[router];
    uint32_t cost = UNREACHABLE;
    uint32_t area = BACKBONE;
    enum route_type type = ROUTE_INTRA;
    for (size_t i = 0; i < far->attachment_count; i++) {
        const struct area_view *view =
            costs->view_of_area[attachment_area(network->model, &far->attachments[i])];
        if (!view)
            continue;
        uint32_t distance = view->distance[attachment_vertex(&far->attachments[i])];
        if (distance < cost) {
            cost = distance;
            area = view->graph->area->id;
        }
    }
    if (cost == UNREACHABLE) {
        cost = inter_area_cost(costs, router);
        type = ROUTE_INTER;
    }
    if (cost == UNREACHABLE || !costs->backbone_peers || costs->stage < 2 ||
        costs->view_count == 1 || !transit_may_shorten(type, area))
        return cost;
    for (size_t i = costs->backbone_abrs; i < costs->abrs.count; i++)
        if (costs->abrs.at[i].view->transit)
            cost = cost_through(&costs->abrs.at[i], router, cost);
    return cost;
}

static void index_routers(struct pool *pool, struct router_costs *network)
{
    const struct model *model = network->model;
    bool virtual_links = false;
    network->router_at = POOL_ARRAY(pool, uint32_t *, model->areas.count);
    network->border_of = POOL_ARRAY(pool, uint32_t, model->routers.count);
    for (size_t i = 0; i < model->areas.count; i++)
        network->router_at[i] = POOL_ARRAY(pool, uint32_t, model->areas.at[i].nodes.count);
    for (uint32_t at = 0; at < model->routers.count; at++) {
        const struct router *router = &model->routers.at[at];
        for (size_t i = 0; i < router->attachment_count; i++) {
            const struct attachment *attachment = &router->attachments[i];
            network->router_at[attachment_area(model, attachment)][attachment_vertex(attachment)] =
                at;
            virtual_links |= attachment->node->flags & ROUTER_V;
        }
        network->border_of[at] =
            router->attachment_count > 1 ? (uint32_t)network->borders.count : NO_INDEX;
        if (router->attachment_count > 1)
            VEC_PUSH(pool, network->borders, at);
    }
    network->last_stage = virtual_links ? MAX_STAGES : MAX_STAGES - 1;
}

struct router_costs *router_costs_new(struct pool *pool, const struct model *model,
                                      unsigned topology)
{
    struct router_costs *network = POOL_NEW(pool, struct router_costs);
    network->model = model;
    network->topology = topology_of_graphs(pool, model, topology);
    index_routers(pool, network);
    network->offering = POOL_ARRAY(pool, struct border_list, model->routers.count);
    struct pool *scratch = pool_new(pool);
    struct root_costs *costs = root_costs_new(scratch, network);
    for (unsigned stage = 0; stage < network->last_stage; stage++) {
        network->offers[stage] = POOL_ARRAY(pool, uint32_t *, network->borders.count);
        for (size_t i = 0; i < network->borders.count; i++) {
            root_costs_run(costs, network->borders.at[i], stage);
            network->offers[stage][i] =
                pool_copy(pool, costs->row, model->routers.count * sizeof *costs->row);
            for (size_t router = 0; stage == 0 && router < model->routers.count; router++)
                if (costs->row[router] != UNREACHABLE)
                    VEC_PUSH(pool, network->offering[router], (uint32_t)i);
        }
    }
    pool_free(scratch);
    return network;
}
