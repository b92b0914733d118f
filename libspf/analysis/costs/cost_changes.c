#include "libspf/analysis/costs/cost_changes.h"

struct cost_changes *cost_changes_new(struct pool *pool, const struct failure_set *set)
{
    size_t count = set->network->model->routers.count;
    struct cost_changes *search = POOL_NEW(pool, struct cost_changes);
    search->pool = pool;
    search->set = set;
    search->costs = root_costs_new(pool, set->network);
    search->marked = POOL_ARRAY(pool, uint32_t, count);
    search->is_marked = POOL_ARRAY(pool, bool, count);
    search->changes.at = POOL_ARRAY(pool, struct new_cost, count + 1);
    return search;
}

void cost_changes_set_root(struct cost_changes *search, uint32_t root, unsigned stage)
{
    struct root_costs *costs = search->costs;
    const struct topology *topology = costs->network->topology;
    root_costs_run(costs, root, stage);
    search->branches = POOL_ARRAY(costs->results, struct branches, costs->view_count);
    for (size_t i = 0; i < costs->view_count; i++) {
        struct area_view *view = &costs->views[i];
        bool second = view->graph != topology->graphs[view->area][0];
        search->branches[i] =
            branches_of(costs->results, view, &search->set->in_edges[view->area][second]);
    }
    if (!costs->network->borders.count)
        search->chains = chains_of(costs->results, search->branches);
    search->offers = POOL_ARRAY(costs->results, uint32_t *, costs->abrs.count);
    for (size_t i = 0; i < costs->abrs.count; i++)
        costs->abrs.at[i].offer = search->offers[i] =
            pool_copy(costs->results, costs->abrs.at[i].offer,
                      topology->model->routers.count * sizeof(uint32_t));
}

static void mark(struct cost_changes *search, uint32_t router)
{
    if (!search->is_marked[router])
        search->marked[search->marked_count++] = router;
    search->is_marked[router] = true;
}

static void note_change(struct cost_changes *search, uint32_t router, uint32_t cost)
{
    search->changes.at[search->changes.count] = (struct new_cost){router, cost};
    search->changes.count += cost != search->costs->row[router];
}

/* RFC 2328 16.3: a path through a transit area goes with the dearer route that it shortens. */
static bool may_take_transit_paths(const struct root_costs *costs)
{
    for (size_t i = 0; costs->view_count > 1 && i < costs->view_count; i++)
        if (costs->views[i].transit)
            return true;
    return false;
}

/* The routers whose cost was that through an ABR. */
static void mark_routed_through(struct cost_changes *search, const struct area_view *view,
                                struct branch_vertex before)
{
    const struct root_costs *costs = search->costs;
    size_t count = costs->network->model->routers.count;
    VEC_EACH (const struct reached_abr, abr, costs->abrs) {
        if (abr->view != view || abr->vertex != before.vertex)
            continue;
        for (uint32_t router = 0; router < count; router++)
            if (before.distance + abr->offer[router] == costs->row[router])
                mark(search, router);
    }
}

/* A router is farther in one view than it was. */
static void note_longer_distance(struct cost_changes *search, const struct area_view *view,
                                 struct branch_vertex before, bool failed)
{
    struct root_costs *costs = search->costs;
    uint32_t vertex = before.vertex;
    const struct node *nodes = view->graph->area->nodes.at;
    uint32_t router = costs->network->router_at[view->area][vertex];
    bool lost = view->distance[vertex] == UNREACHABLE;
    mark(search, router);
    if (lost && in_backbone(view) && --costs->backbone_peers == 0)
        search->all_marked = true;
    if (costs->network->border_of[router] == NO_INDEX)
        return;
    mark_routed_through(search, view, before);
    search->all_marked |= lost && may_take_transit_paths(costs);
    search->splits_area |= lost && !failed;
    search->moves_virtual_link |= !in_backbone(view) && nodes[vertex].flags & ROUTER_V &&
                                  (lost || nodes[view->root].flags & ROUTER_V);
}

/* With no border routers, a distance is all there is to a cost. */
static void repair_branch(struct cost_changes *search, struct branches *branches, uint32_t top,
                          bool vertex_fails)
{
    const struct router_costs *network = search->set->network;
    const struct area_view *view = branches->view;
    const struct branch_vertex *vertices = &branches->vertices[branches->start[top]];
    if (!branches->size[top])
        return;
    branch_repair(branches, search->costs->dijkstra, top, vertex_fails);
    VEC_PUSH(search->pool, search->repaired, (struct repaired_branch){branches, top});
    for (uint32_t i = 0; i < branches->size[top]; i++) {
        uint32_t vertex = vertices[i].vertex;
        bool failed = vertex_fails && i == 0;
        if (vertex >= view->graph->router_count)
            continue;
        if (!network->borders.count && !failed)
            note_change(search, network->router_at[view->area][vertex], view->distance[vertex]);
        else if (network->borders.count && view->distance[vertex] != vertices[i].distance)
            note_longer_distance(search, view, vertices[i], failed);
    }
}

static struct branches *branches_in(const struct cost_changes *search, uint32_t area)
{
    const struct area_view *view = search->costs->view_of_area[area];
    return view ? &search->branches[view - search->costs->views] : NULL;
}

static void repair_trees(struct cost_changes *search, uint32_t failure)
{
    const struct element *element = &search->set->failures.at[failure].element;
    const struct graph_position *place = &search->set->positions[failure];
    if (element->kind == ELEMENT_ROUTER) {
        for (size_t i = 0; i < element->router->attachment_count; i++) {
            const struct attachment *attachment = &element->router->attachments[i];
            struct branches *branches =
                branches_in(search, attachment_area(search->set->network->model, attachment));
            if (branches)
                repair_branch(search, branches, attachment_vertex(attachment), true);
        }
        return;
    }
    struct branches *branches = branches_in(search, place->area);
    if (branches && element->kind == ELEMENT_LAN)
        repair_branch(search, branches, place->ends[0], true);
    for (size_t i = 0; branches && element->kind == ELEMENT_LINK && i < 2; i++)
        if (branches->parent_link[place->ends[i]] == failure)
            repair_branch(search, branches, place->ends[i], false);
}

static void change_offers(struct cost_changes *search, uint32_t failure, bool undo)
{
    const struct failure_set *set = search->set;
    for (size_t i = 0; i < search->costs->abrs.count; i++) {
        const struct reached_abr *abr = &search->costs->abrs.at[i];
        const struct offer_changes *all = &set->offer_changes[abr->stage][abr->border];
        const uint32_t *unchanged = set->network->offers[abr->stage][abr->border];
        uint32_t distance = abr->view->distance[abr->vertex];
        for (size_t at = all->first[failure]; at < all->first[failure + 1]; at++) {
            struct new_cost change = all->changes.at[at];
            search->offers[i][change.router] = undo ? unchanged[change.router] : change.cost;
            /* An offer that neither was nor becomes the best changes nothing, while it lasts. */
            uint32_t cost = search->costs->row[change.router];
            if (!undo &&
                (distance + unchanged[change.router] <= cost || distance + change.cost < cost ||
                 (change.cost == UNREACHABLE && may_take_transit_paths(search->costs))))
                mark(search, change.router);
        }
    }
}

static void recalculate_marked(struct cost_changes *search, const struct router *failed)
{
    const struct model *model = search->set->network->model;
    for (uint32_t router = 0; search->all_marked && router < model->routers.count; router++)
        mark(search, router);
    for (size_t i = 0; i < search->marked_count; i++) {
        uint32_t router = search->marked[i];
        search->is_marked[router] = false;
        if (&model->routers.at[router] != failed)
            note_change(search, router, cost_to_router(search->costs, router));
    }
}

void cost_changes_find(struct cost_changes *search, uint32_t failure)
{
    struct root_costs *costs = search->costs;
    const struct router *failed = search->set->failures.at[failure].element.router;
    size_t backbone_peers = costs->backbone_peers;
    search->changes.count = search->repaired.count = search->marked_count = 0;
    search->all_marked = search->splits_area = search->moves_virtual_link = false;
    if (failed == &costs->network->model->routers.at[costs->root])
        return;
    repair_trees(search, failure);
    if (costs->network->borders.count) {
        change_offers(search, failure, false);
        recalculate_marked(search, failed);
        change_offers(search, failure, true);
    }
    VEC_EACH (const struct repaired_branch, branch, search->repaired)
        branch_restore(branch->branches, branch->top);
    costs->backbone_peers = backbone_peers;
}
