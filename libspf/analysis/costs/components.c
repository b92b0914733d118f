#include "libspf/analysis/costs/components.h"

#include "libspf/spf/two_way.h"

/* A breadth-first search of one area. */
struct area_search {
    const struct graph *graph, *other_graph; /* in the area's mode, and in the other */
    const bool *other_mode;                  /* reached_in_other_mode */
    unsigned topology;
    bool joins_nothing; /* more fails than one element */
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

const bool *reached_in_other_mode(struct pool *pool, const struct topology *topology,
                                  const struct area *area)
{
    const struct graph *const *graphs = topology->graphs[area - topology->model->areas.at];
    const struct graph *graph = graphs[!area->excluding];
    if (graphs[0] == graphs[1])
        return NULL;
    bool *reached = POOL_ARRAY(pool, bool, graph->vertex_count);
    uint32_t *queue = POOL_ARRAY(pool, uint32_t, graph->vertex_count), count = 0;
    for (uint32_t vertex = 0; vertex < graph->router_count; vertex++) {
        reached[vertex] = node_mode(&area->nodes.at[vertex]) != area->excluding;
        if (reached[vertex])
            queue[count++] = vertex;
    }
    for (const uint32_t *from = queue; from < queue + count; from++)
        for (uint32_t at = graph->first_edge[*from]; at < graph->first_edge[*from + 1]; at++) {
            if (!reached[graph->edges[at].to])
                queue[count++] = graph->edges[at].to;
            reached[graph->edges[at].to] = true;
        }
    return reached;
}

static struct area_search search_new(struct pool *pool, const struct topology *topology,
                                     const struct area *area, const struct element *failed)
{
    const struct graph *const *graphs = topology->graphs[area - topology->model->areas.at];
    size_t count = graphs[0]->vertex_count;
    struct area_search search = {.graph = graphs[area->excluding],
                                 .other_graph = graphs[!area->excluding],
                                 .other_mode = reached_in_other_mode(pool, topology, area),
                                 .topology = topology->id,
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

/* Routers of the other mode must reach both ends or neither, and use the link if they do. */
static bool joins_in_other_mode(const struct area_search *search, uint32_t from, uint32_t to,
                                const struct link *link)
{
    const struct area *area = search->graph->area;
    if (!search->other_mode || (!search->other_mode[from] && !search->other_mode[to]))
        return true;
    bool mode = !area->excluding;
    if (!link_metric(link, search->topology, mode))
        return false;
    if (link->type == LINK_TRANSIT)
        return link_back(area, link, search->topology, mode) == PRESENT_IN_TOPOLOGY;
    return link_metric(link->reverse, search->topology, mode);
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
                joins(search, graph->links[at]) &&
                joins_in_other_mode(search, from, to, graph->links[at])) {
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
        const struct graph *other = search.other_graph;
        for (uint32_t at = other->first_edge[vertex];
             search.other_mode && search.other_mode[vertex] && at < other->first_edge[vertex + 1];
             at++)
            want(&search, other->edges[at].to);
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
