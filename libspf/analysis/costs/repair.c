#include "libspf/analysis/costs/repair.h"

/* A counting sort. */
struct entrances entrances_of(struct pool *pool, const struct graph *graph,
                              const uint32_t *elements)
{
    uint32_t count = graph->first_edge[graph->vertex_count];
    struct entrances entrances = {POOL_ARRAY(pool, uint32_t, graph->vertex_count + 2),
                                  POOL_ARRAY(pool, struct entrance, count)};
    for (uint32_t edge = 0; edge < count; edge++)
        entrances.first[graph->edges[edge].to + 2]++;
    for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++)
        entrances.first[vertex + 2] += entrances.first[vertex + 1];
    for (uint32_t from = 0; from < graph->vertex_count; from++)
        for (uint32_t at = graph->first_edge[from]; at < graph->first_edge[from + 1]; at++)
            entrances.at[entrances.first[graph->edges[at].to + 1]++] = (struct entrance){
                from, graph->edges[at].cost, elements[graph->links[at] - graph->area->links.at]};
    return entrances;
}

static bool passes_on(const struct area_view *view, uint32_t vertex)
{
    return view->graph->transit[vertex] || vertex == view->root;
}

/* A shortest way in from a vertex that is already in the tree, so that none is a cycle. */
static const struct entrance *parent_of(const struct branches *branches, uint32_t vertex)
{
    const struct area_view *view = branches->view;
    const struct entrance *way = &branches->entrances->at[branches->entrances->first[vertex]];
    while (!branches->size[way->from] || !passes_on(view, way->from) ||
           view->distance[way->from] + way->cost != view->distance[vertex])
        way++;
    return way;
}

struct branches branches_of(struct pool *pool, struct area_view *view,
                            const struct entrances *entrances)
{
    uint32_t count = view->graph->vertex_count;
    struct branches branches = {.view = view,
                                .entrances = entrances,
                                .twigs = POOL_ARRAY(pool, struct twig, count),
                                .start = POOL_ARRAY(pool, uint32_t, count),
                                .size = POOL_ARRAY(pool, uint32_t, count),
                                .hangs_by = POOL_ARRAY(pool, uint32_t, count),
                                .seeds = POOL_ARRAY(pool, struct edge, count),
                                .settled = POOL_ARRAY(pool, uint32_t, count)};
    uint32_t *parent = POOL_ARRAY(pool, uint32_t, count), *filled = branches.settled;
    memset(branches.hangs_by, 0xFF, count * sizeof *branches.hangs_by);
    branches.size[view->root] = filled[view->root] = 1;
    branches.twigs[0].vertex = view->root;
    for (size_t i = 0; i < view->reached; i++) {
        uint32_t vertex = view->order[i];
        const struct entrance *way = parent_of(&branches, vertex);
        parent[vertex] = way->from;
        branches.hangs_by[vertex] = way->element;
        branches.size[vertex] = 1;
    }
    for (size_t i = view->reached; i-- > 0;)
        branches.size[parent[view->order[i]]] += branches.size[view->order[i]];
    for (size_t i = 0; i < view->reached; i++) {
        uint32_t vertex = view->order[i], start = filled[parent[vertex]];
        filled[parent[vertex]] += branches.size[vertex];
        filled[vertex] = start + 1;
        branches.start[vertex] = start;
        branches.twigs[start] = (struct twig){vertex, view->distance[vertex]};
    }
    return branches;
}

/* The best way to a vertex from outside its branch, whose own distances have been wiped. */
static uint32_t best_way_in(const struct branches *branches, uint32_t vertex, uint32_t barred)
{
    const struct area_view *view = branches->view;
    const struct entrances *entrances = branches->entrances;
    uint32_t best = UNREACHABLE;
    for (uint32_t at = entrances->first[vertex]; at < entrances->first[vertex + 1]; at++) {
        const struct entrance *way = &entrances->at[at];
        uint32_t cost = view->distance[way->from] + way->cost;
        bool usable = (way->element != barred) & passes_on(view, way->from);
        cost = usable ? cost : UNREACHABLE;
        best = cost < best ? cost : best;
    }
    return best;
}

void branch_repair(struct branches *branches, struct dijkstra *dijkstra, uint32_t top,
                   bool vertex_fails)
{
    enum { NO_LINK = INT32_MAX };
    uint32_t *distance = branches->view->distance;
    const struct twig *twigs = &branches->twigs[branches->start[top]];
    uint32_t size = branches->size[top], barred = vertex_fails ? NO_LINK : branches->hangs_by[top];
    size_t count = 0;
    for (uint32_t i = 0; i < size; i++)
        distance[twigs[i].vertex] = UNREACHABLE;
    for (uint32_t i = vertex_fails; i < size; i++) {
        uint32_t cost = best_way_in(branches, twigs[i].vertex, barred);
        branches->seeds[count] = (struct edge){twigs[i].vertex, cost};
        count += cost != UNREACHABLE;
    }
    if (!count)
        return;
    if (size == 1U + vertex_fails) {
        distance[branches->seeds->to] = branches->seeds->cost;
        return;
    }
    if (vertex_fails)
        distance[top] = 0; /* no way improves on this, so none is taken through it */
    dijkstra_settle(dijkstra, branches->view->graph, branches->seeds, count, distance,
                    branches->settled);
    if (vertex_fails)
        distance[top] = UNREACHABLE;
}

void branch_restore(struct branches *branches, uint32_t top)
{
    const struct twig *twigs = &branches->twigs[branches->start[top]];
    for (uint32_t i = 0; i < branches->size[top]; i++)
        branches->view->distance[twigs[i].vertex] = twigs[i].distance;
}
