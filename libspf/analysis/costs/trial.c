#include "libspf/analysis/costs/trial.h"

struct failure_trial *trial_new(struct pool *pool, const struct docket *docket)
{
    size_t count = docket->reach->model->routers.count;
    struct failure_trial *trial = POOL_NEW(pool, struct failure_trial);
    trial->pool = pool;
    trial->docket = docket;
    trial->vantage = vantage_new(pool, docket->reach);
    trial->suspects = POOL_ARRAY(pool, uint32_t, count);
    trial->suspected = POOL_ARRAY(pool, bool, count);
    trial->changes.at = POOL_ARRAY(pool, struct new_cost, count + 1);
    return trial;
}

void trial_move(struct failure_trial *trial, uint32_t root, unsigned stage)
{
    struct vantage *vantage = trial->vantage;
    const struct topology *topology = vantage->reach->topology;
    vantage_move(vantage, root, stage);
    trial->branches = POOL_ARRAY(vantage->results, struct branches, vantage->view_count);
    for (size_t i = 0; i < vantage->view_count; i++) {
        struct area_view *view = &vantage->views[i];
        bool second = view->graph != topology->graphs[view->area][0];
        trial->branches[i] =
            branches_of(vantage->results, view, &trial->docket->entrances[view->area][second]);
    }
    trial->offers = POOL_ARRAY(vantage->results, uint32_t *, vantage->gateways.count);
    for (size_t i = 0; i < vantage->gateways.count; i++)
        vantage->gateways.at[i].offer = trial->offers[i] =
            pool_copy(vantage->results, vantage->gateways.at[i].offer,
                      topology->model->routers.count * sizeof(uint32_t));
}

static void suspect(struct failure_trial *trial, uint32_t router)
{
    if (!trial->suspected[router])
        trial->suspects[trial->suspect_count++] = router;
    trial->suspected[router] = true;
}

static void note_change(struct failure_trial *trial, uint32_t router, uint32_t cost)
{
    trial->changes.at[trial->changes.count] = (struct new_cost){router, cost};
    trial->changes.count += cost != trial->vantage->row[router];
}

/* A router is farther in one view than it was. */
static void note_retreat(struct failure_trial *trial, const struct area_view *view, uint32_t vertex,
                         bool failed)
{
    struct vantage *vantage = trial->vantage;
    const struct node *nodes = view->graph->area->nodes.at;
    uint32_t router = vantage->reach->router_at[view->area][vertex];
    bool lost = view->distance[vertex] == UNREACHABLE;
    suspect(trial, router);
    if (lost && in_backbone(view) && --vantage->backbone_peers == 0)
        trial->all_suspected = true;
    if (vantage->reach->border_of[router] == NO_INDEX)
        return;
    trial->all_suspected = true;
    trial->splits_area |= lost && !failed;
    trial->moves_virtual_link |= !in_backbone(view) && nodes[vertex].flags & ROUTER_V &&
                                 (lost || nodes[view->root].flags & ROUTER_V);
}

/* With no border routers, a distance is all there is to a cost. */
static void mend(struct failure_trial *trial, struct branches *branches, uint32_t top,
                 bool vertex_fails)
{
    const struct reach *reach = trial->docket->reach;
    const struct area_view *view = branches->view;
    const struct twig *twigs = &branches->twigs[branches->start[top]];
    if (!branches->size[top])
        return;
    branch_repair(branches, trial->vantage->dijkstra, top, vertex_fails);
    VEC_PUSH(trial->pool, trial->mendings, (struct mending){branches, top});
    for (uint32_t i = 0; i < branches->size[top]; i++) {
        uint32_t vertex = twigs[i].vertex;
        bool failed = vertex_fails && i == 0;
        if (vertex >= view->graph->router_count)
            continue;
        if (!reach->borders.count && !failed)
            note_change(trial, reach->router_at[view->area][vertex], view->distance[vertex]);
        else if (reach->borders.count && view->distance[vertex] != twigs[i].distance)
            note_retreat(trial, view, vertex, failed);
    }
}

static struct branches *branches_in(const struct failure_trial *trial, uint32_t area)
{
    const struct area_view *view = trial->vantage->view_of_area[area];
    return view ? &trial->branches[view - trial->vantage->views] : NULL;
}

static void mend_trees(struct failure_trial *trial, uint32_t failure)
{
    const struct element *element = &trial->docket->failures.at[failure].element;
    const struct site *site = &trial->docket->sites[failure];
    if (element->kind == ELEMENT_ROUTER) {
        for (size_t i = 0; i < element->router->attachment_count; i++) {
            const struct attachment *attachment = &element->router->attachments[i];
            struct branches *branches =
                branches_in(trial, attachment_area(trial->docket->reach->model, attachment));
            if (branches)
                mend(trial, branches, attachment_vertex(attachment), true);
        }
        return;
    }
    struct branches *branches = branches_in(trial, site->area);
    if (branches && element->kind == ELEMENT_LAN)
        mend(trial, branches, site->ends[0], true);
    for (size_t i = 0; branches && element->kind == ELEMENT_LINK && i < 2; i++)
        if (branches->hangs_by[site->ends[i]] == failure)
            mend(trial, branches, site->ends[i], false);
}

static void change_offers(struct failure_trial *trial, uint32_t failure, bool undo)
{
    const struct docket *docket = trial->docket;
    for (size_t i = 0; i < trial->vantage->gateways.count; i++) {
        const struct gateway *gateway = &trial->vantage->gateways.at[i];
        const struct offer_changes *all = &docket->offer_changes[gateway->stage][gateway->border];
        const uint32_t *unchanged = docket->reach->offers[gateway->stage][gateway->border];
        for (size_t at = all->first[failure]; at < all->first[failure + 1]; at++) {
            struct new_cost change = all->changes.at[at];
            trial->offers[i][change.router] = undo ? unchanged[change.router] : change.cost;
            if (!undo)
                suspect(trial, change.router);
        }
    }
}

static void examine_suspects(struct failure_trial *trial, const struct router *failed)
{
    const struct model *model = trial->docket->reach->model;
    for (uint32_t router = 0; trial->all_suspected && router < model->routers.count; router++)
        suspect(trial, router);
    for (size_t i = 0; i < trial->suspect_count; i++) {
        uint32_t router = trial->suspects[i];
        trial->suspected[router] = false;
        if (&model->routers.at[router] != failed)
            note_change(trial, router, vantage_cost(trial->vantage, router));
    }
}

void trial_run(struct failure_trial *trial, uint32_t failure)
{
    struct vantage *vantage = trial->vantage;
    const struct router *failed = trial->docket->failures.at[failure].element.router;
    size_t backbone_peers = vantage->backbone_peers;
    trial->changes.count = trial->mendings.count = trial->suspect_count = 0;
    trial->all_suspected = trial->splits_area = trial->moves_virtual_link = false;
    if (failed == &vantage->reach->model->routers.at[vantage->root])
        return;
    mend_trees(trial, failure);
    if (vantage->reach->borders.count) {
        change_offers(trial, failure, false);
        examine_suspects(trial, failed);
        change_offers(trial, failure, true);
    }
    VEC_EACH (const struct mending, mending, trial->mendings)
        branch_restore(mending->branches, mending->top);
    vantage->backbone_peers = backbone_peers;
}
