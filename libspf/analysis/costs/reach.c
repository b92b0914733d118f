#include "libspf/analysis/costs/reach.h"

static const struct graph *graph_at(const struct reach *reach, const struct attachment *attachment)
{
    return reach->topology
        ->graphs[attachment_area(reach->model, attachment)][attachment->node->excluding];
}

bool reach_includes(const struct reach *reach, uint32_t router)
{
    const struct router *found = &reach->model->routers.at[router];
    for (size_t i = 0; i < found->attachment_count; i++) {
        const uint32_t *first = graph_at(reach, &found->attachments[i])->first_edge +
                                attachment_vertex(&found->attachments[i]);
        if (first[0] < first[1])
            return true;
    }
    return false;
}

struct vantage *vantage_new(struct pool *pool, const struct reach *reach)
{
    struct vantage *vantage = POOL_NEW(pool, struct vantage);
    vantage->pool = pool;
    vantage->reach = reach;
    vantage->dijkstra = dijkstra_new(pool);
    vantage->view_of_area = POOL_ARRAY(pool, struct area_view *, reach->model->areas.count);
    vantage->row = POOL_ARRAY(pool, uint32_t, reach->model->routers.count);
    return vantage;
}

static void note_routers(struct vantage *vantage, struct area_view *view)
{
    const struct reach *reach = vantage->reach;
    bool backbone = in_backbone(view);
    for (uint32_t vertex = 0; vertex < view->graph->router_count; vertex++) {
        if (view->distance[vertex] == UNREACHABLE)
            continue;
        uint8_t flags = view->graph->area->nodes.at[vertex].flags;
        uint32_t border = reach->border_of[reach->router_at[view->area][vertex]];
        view->transit |= !backbone && flags & ROUTER_V;
        vantage->backbone_peers += backbone && vertex != view->root;
        if (vertex == view->root || border == NO_INDEX || !(flags & ROUTER_B) || !vantage->stage)
            continue;
        unsigned stage = backbone ? 0 : vantage->stage - 1;
        VEC_PUSH(vantage->pool, vantage->gateways,
                 (struct gateway){view, vertex, border, stage, reach->offers[stage][border]});
    }
}

static void open_view(struct vantage *vantage, struct area_view *view,
                      const struct attachment *attachment)
{
    view->graph = graph_at(vantage->reach, attachment);
    view->area = attachment_area(vantage->reach->model, attachment);
    view->root = attachment_vertex(attachment);
    view->distance =
        pool_resize(vantage->results, NULL, view->graph->vertex_count, sizeof(uint32_t));
    view->order = pool_resize(vantage->results, NULL, view->graph->vertex_count, sizeof(uint32_t));
    view->reached =
        dijkstra_from(vantage->dijkstra, view->graph, view->root, view->distance, view->order);
    vantage->view_of_area[view->area] = view;
    if (vantage->reach->borders.count)
        note_routers(vantage, view);
}

void vantage_move(struct vantage *vantage, uint32_t root, unsigned stage)
{
    const struct model *model = vantage->reach->model;
    const struct router *router = &model->routers.at[root];
    for (size_t i = 0; i < vantage->view_count; i++)
        vantage->view_of_area[vantage->views[i].area] = NULL;
    pool_free(vantage->results);
    vantage->results = pool_new(vantage->pool);
    vantage->root = root;
    vantage->stage = stage;
    vantage->gateways.count = vantage->backbone_peers = 0;
    vantage->view_count = router->attachment_count;
    vantage->views = POOL_ARRAY(vantage->results, struct area_view, vantage->view_count);
    for (size_t i = 0; i < vantage->view_count; i++)
        open_view(vantage, &vantage->views[i], &router->attachments[i]);
    if (vantage->view_count == 1 && vantage->views->graph->router_count == model->routers.count) {
        memcpy(vantage->row, vantage->views->distance, model->routers.count * sizeof(uint32_t));
        if (!vantage->gateways.count)
            return;
    }
    for (uint32_t other = 0; other < model->routers.count; other++)
        vantage->row[other] = vantage_cost(vantage, other);
}

enum gateway_set { OF_BACKBONE, OF_TRANSIT_AREAS, OF_ALL_AREAS };

static uint32_t best_offer(const struct vantage *vantage, uint32_t router, enum gateway_set set,
                           uint32_t best)
{
    VEC_EACH (const struct gateway, gateway, vantage->gateways) {
        const struct area_view *view = gateway->view;
        if ((set == OF_BACKBONE && !in_backbone(view)) ||
            (set == OF_TRANSIT_AREAS && !view->transit))
            continue;
        uint32_t cost = view->distance[gateway->vertex] + gateway->offer[router];
        if (cost < best)
            best = cost;
    }
    return best;
}

/* RFC 2328 16.2 and 16.3; without the backbone, RFC 3509 2.2. */
uint32_t vantage_cost(const struct vantage *vantage, uint32_t router)
{
    const struct reach *reach = vantage->reach;
    const struct router *far = &reach->model->routers.at[router];
    uint32_t cost = UNREACHABLE;
    bool over_backbone = true;
    for (size_t i = 0; i < far->attachment_count; i++) {
        const struct area_view *view =
            vantage->view_of_area[attachment_area(reach->model, &far->attachments[i])];
        if (!view)
            continue;
        uint32_t distance = view->distance[attachment_vertex(&far->attachments[i])];
        if (distance < cost) {
            cost = distance;
            over_backbone = in_backbone(view);
        }
    }
    if (!vantage->backbone_peers)
        return cost == UNREACHABLE && vantage->stage == reach->last_stage
                   ? best_offer(vantage, router, OF_ALL_AREAS, cost)
                   : cost;
    if (cost == UNREACHABLE)
        cost = best_offer(vantage, router, OF_BACKBONE, cost);
    if (cost != UNREACHABLE && over_backbone && vantage->stage > 1 && vantage->view_count > 1)
        cost = best_offer(vantage, router, OF_TRANSIT_AREAS, cost);
    return cost;
}

static void index_routers(struct pool *pool, struct reach *reach)
{
    const struct model *model = reach->model;
    bool virtual_links = false;
    reach->router_at = POOL_ARRAY(pool, uint32_t *, model->areas.count);
    reach->border_of = POOL_ARRAY(pool, uint32_t, model->routers.count);
    for (size_t i = 0; i < model->areas.count; i++)
        reach->router_at[i] = POOL_ARRAY(pool, uint32_t, model->areas.at[i].nodes.count);
    for (uint32_t at = 0; at < model->routers.count; at++) {
        const struct router *router = &model->routers.at[at];
        for (size_t i = 0; i < router->attachment_count; i++) {
            const struct attachment *attachment = &router->attachments[i];
            reach->router_at[attachment_area(model, attachment)][attachment_vertex(attachment)] =
                at;
            virtual_links |= attachment->node->flags & ROUTER_V;
        }
        reach->border_of[at] =
            router->attachment_count > 1 ? (uint32_t)reach->borders.count : NO_INDEX;
        if (router->attachment_count > 1)
            VEC_PUSH(pool, reach->borders, at);
    }
    reach->last_stage = virtual_links ? MAX_STAGES : MAX_STAGES - 1;
}

struct reach *reach_new(struct pool *pool, const struct model *model, unsigned topology)
{
    struct reach *reach = POOL_NEW(pool, struct reach);
    reach->model = model;
    reach->topology = topology_of_graphs(pool, model, topology);
    index_routers(pool, reach);
    struct pool *scratch = pool_new(pool);
    struct vantage *vantage = vantage_new(scratch, reach);
    for (unsigned stage = 0; stage < reach->last_stage; stage++) {
        reach->offers[stage] = POOL_ARRAY(pool, uint32_t *, reach->borders.count);
        for (size_t i = 0; i < reach->borders.count; i++) {
            vantage_move(vantage, reach->borders.at[i], stage);
            reach->offers[stage][i] =
                pool_copy(pool, vantage->row, model->routers.count * sizeof *vantage->row);
        }
    }
    pool_free(scratch);
    return reach;
}
