/* A failure changes a virtual link, or takes it down, only from one of its shortest paths. */
#include "libspf/analysis/costs/loss_classes.h"
#include "libspf/spf/dijkstra.h"

static void mark_paths(struct pool *pool, const struct graph *graph, uint32_t from,
                       const bool *ends, bool *marked)
{
    uint32_t count = graph->vertex_count;
    uint32_t *distance = POOL_ARRAY(pool, uint32_t, count);
    dijkstra_from(dijkstra_new(pool), graph, from, distance, POOL_ARRAY(pool, uint32_t, count));
    bool *on_path = POOL_ARRAY(pool, bool, count);
    bool too_long = false;
    for (uint32_t vertex = 0; vertex < graph->router_count; vertex++) {
        on_path[vertex] = ends[vertex] && distance[vertex] != UNREACHABLE;
        too_long |= on_path[vertex] && distance[vertex] > UINT16_MAX;
    }
    for (bool grew = true; grew;) {
        grew = false;
        for (uint32_t vertex = 0; vertex < count; vertex++)
            for (uint32_t at = graph->first_edge[vertex];
                 !on_path[vertex] && at < graph->first_edge[vertex + 1]; at++) {
                struct edge edge = graph->edges[at];
                on_path[vertex] =
                    on_path[edge.to] && (uint64_t)distance[vertex] + edge.cost == distance[edge.to];
                grew |= on_path[vertex];
            }
    }
    /* One that is too long already goes down with any edit. */
    for (uint32_t vertex = 0; vertex < count; vertex++)
        marked[vertex] |= on_path[vertex] || too_long;
}

/* In this topology and the default one. */
static void mark_paths_in(struct pool *pool, const struct topology *topology,
                          const struct area *area, uint32_t from, const bool *ends, bool *marked)
{
    struct pool *scratch = pool_new(pool);
    const struct model *model = topology->model;
    bool excluding = area->nodes.at[from].excluding;
    mark_paths(scratch, graph_build(scratch, model, area, 0, excluding), from, ends, marked);
    if (topology->id)
        mark_paths(scratch, graph_build(scratch, model, area, topology->id, excluding), from, ends,
                   marked);
    pool_free(scratch);
}

bool *virtual_link_paths(struct pool *pool, const struct topology *topology, size_t position)
{
    const struct model *model = topology->model;
    const struct area *area = &model->areas.at[position];
    bool *marked = POOL_ARRAY(pool, bool, area->nodes.count + area->lans.count);
    bool *ends = POOL_ARRAY(pool, bool, area->nodes.count);
    VEC_EACH (const struct link, link, model_area(model, BACKBONE)->links) {
        uint32_t from = router_vertex(area, link->router), to = router_vertex(area, link->neighbor);
        if (link->type != LINK_VIRTUAL || from == NO_VERTEX || to == NO_VERTEX)
            continue;
        ends[to] = true;
        mark_paths_in(pool, topology, area, from, ends, marked);
        ends[to] = false;
    }
    return marked;
}

bool *abr_paths_in(struct pool *pool, const struct topology *topology, size_t position)
{
    const struct area *area = &topology->model->areas.at[position];
    bool *marked = POOL_ARRAY(pool, bool, area->nodes.count + area->lans.count);
    bool *abrs = POOL_ARRAY(pool, bool, area->nodes.count);
    VEC_EACH (const struct node, node, area->nodes)
        abrs[node - area->nodes.at] = node->flags & (ROUTER_B | ROUTER_V) ||
                                      model_router(topology->model, node->id)->attachment_count > 1;
    for (uint32_t from = 0; from < area->nodes.count; from++)
        if (abrs[from])
            mark_paths_in(pool, topology, area, from, abrs, marked);
    return marked;
}

bool element_is_on_paths(const struct element *element, const struct area *area, const bool *marked)
{
    if (element->router)
        return marked[router_vertex(area, element->router->id)];
    if (element->lan)
        return element->shared_prefix ||
               marked[lan_vertex(area, element->lan->id, element->lan->dr)];
    return marked[router_vertex(area, element->link->router)] &&
           marked[router_vertex(area, element->link->neighbor)];
}
