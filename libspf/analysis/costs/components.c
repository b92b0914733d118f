#include "libspf/analysis/costs/components.h"

/* A breadth-first search of one area. */
struct area_search {
    const struct graph *graph;
    unsigned topology;
    bool joins_nothing; /* its routers see different graphs, or more fails than one element */
    uint32_t failed_vertex;
    bool *in_srlg; /* by vertex, or NULL: no edge between two of these is relied on */
    const struct link *failed_link;
    uint32_t *component, *queue; /* the component is 0 until the vertex is reached */
    bool *wanted;                /* the search ends when it has reached all of these */
    size_t wanted_count;
};

static bool *srlg_vertices(struct pool *pool, const struct graph *graph, uint32_t srlg)
{
    bool *marks = POOL_ARRAY(pool, bool, graph->vertex_count);
    VEC_EACH (const struct link, link, graph->area->links) {
        if (!link_in_srlg(link, srlg))
            continue;
        uint32_t near = router_vertex(graph->area, link->router),
                 far = far_vertex(graph->area, link);
        if (near != NO_VERTEX && far != NO_VERTEX)
            marks[near] = marks[far] = true;
    }
    return marks;
}

static struct area_search search_new(struct pool *pool, const struct topology *topology,
                                     const struct area *area, const struct element *failed)
{
    const struct graph *const *graphs = topology->graphs[area - topology->model->areas.at];
    size_t count = graphs[0]->vertex_count;
    struct area_search search = {.graph = graphs[0],
                                 .topology = topology->id,
                                 .joins_nothing = graphs[0] != graphs[1],
                                 .failed_vertex = NO_VERTEX,
                                 .component = POOL_ARRAY(pool, uint32_t, count),
                                 .queue = pool_resize(pool, NULL, count, sizeof(uint32_t)),
                                 .wanted = POOL_ARRAY(pool, bool, count)};
    if (!failed)
        return search;
    if (failed->shared_prefix)
        search.joins_nothing = true;
    else if (failed->kind == ELEMENT_SRLG)
        search.in_srlg = srlg_vertices(pool, graphs[0], failed->srlg);
    else if (failed->kind == ELEMENT_ROUTER)
        search.failed_vertex = router_vertex(area, failed->router->id);
    else if (failed->area == area && failed->kind == ELEMENT_LAN)
        search.failed_vertex = lan_vertex(area, failed->lan->id, failed->lan->dr);
    else if (failed->area == area)
        search.failed_link = failed->link;
    return search;
}

static bool carries_transit(const struct area_search *search, uint32_t vertex)
{
    return !search->joins_nothing && vertex != search->failed_vertex &&
           search->graph->transit[vertex];
}

static bool joins(const struct area_search *search, const struct link *link)
{
    const struct link *back = link->reverse, *failed = search->failed_link;
    if (link->type != LINK_POINT_TO_POINT)
        return link->type == LINK_TRANSIT;
    if (failed && (link == failed->reverse || back == failed->reverse))
        return false;
    return back && back->reverse == link && back->type == link->type && link != failed &&
           back != failed && link_metric(back, search->topology, search->graph->area->excluding);
}

static void search_from(struct area_search *search, uint32_t start, uint32_t component)
{
    const struct graph *graph = search->graph;
    size_t count = 0;
    search->component[start] = component;
    if (carries_transit(search, start))
        search->queue[count++] = start;
    for (size_t next = 0; next < count; next++) {
        uint32_t from = search->queue[next];
        if (search->wanted[from] && --search->wanted_count == 0)
            return;
        for (uint32_t at = graph->first_edge[from]; at < graph->first_edge[from + 1]; at++) {
            uint32_t to = graph->edges[at].to;
            if (search->in_srlg && search->in_srlg[from] && search->in_srlg[to])
                continue;
            if (!search->component[to] && carries_transit(search, to) &&
                joins(search, graph->links[at])) {
                search->component[to] = component;
                search->queue[count++] = to;
            }
        }
    }
}

uint32_t **components_in(struct pool *pool, const struct topology *topology, const bool *areas,
                         const struct element *failed)
{
    const struct model *model = topology->model;
    uint32_t **components = POOL_ARRAY(pool, uint32_t *, model->areas.count), count = 0;
    for (size_t i = 0; i < model->areas.count; i++) {
        if (areas && !areas[i])
            continue;
        struct area_search search = search_new(pool, topology, &model->areas.at[i], failed);
        for (uint32_t vertex = 0; vertex < search.graph->vertex_count; vertex++)
            if (!search.component[vertex])
                search_from(&search, vertex, ++count);
        components[i] = search.component;
    }
    return components;
}

uint32_t **components_without(struct pool *pool, const struct topology *topology,
                              const struct element *failed)
{
    return components_in(pool, topology, NULL, failed);
}

static uint32_t want(struct area_search *search, uint32_t vertex)
{
    search->wanted_count += !search->wanted[vertex];
    search->wanted[vertex] = true;
    return vertex;
}

bool stays_connected(struct pool *pool, const struct topology *topology, const struct area *area,
                     const struct element *failed)
{
    struct area_search search = search_new(pool, topology, area, failed);
    const struct graph *graph = search.graph;
    uint32_t start = NO_VERTEX, vertex = search.failed_vertex;
    if (search.joins_nothing)
        return false;
    if (search.failed_link) {
        want(&search, router_vertex(area, failed->link->neighbor));
        start = want(&search, router_vertex(area, failed->link->router));
    } else {
        for (uint32_t at = graph->first_edge[vertex]; at < graph->first_edge[vertex + 1]; at++)
            start = want(&search, graph->edges[at].to);
    }
    if (start == NO_VERTEX)
        return false;
    search_from(&search, start, 1);
    if (search.wanted_count)
        return false;
    if (start < graph->router_count)
        return true;
    /* A LAN goes with its last router. */
    for (uint32_t at = graph->first_edge[start]; at < graph->first_edge[start + 1]; at++)
        if (graph->edges[at].to != vertex)
            return true;
    return false;
}
