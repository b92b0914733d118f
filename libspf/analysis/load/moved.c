/*
 * Traffic is linear in its sources. So a router that decides otherwise sends what it used to carry
 * along its new branches, and the negative of that along its old ones.
 */
#include <math.h>

#include "libspf/analysis/load/baseline.h"

/* Less than this part of the moved traffic is what rounding leaves of nothing. */
static const double rounding = 1e-13;

struct ascent {
    uint32_t router, sender; /* the next of its senders to look at */
};

/* What routers carry for one target with nothing failed, found as it is asked for. */
struct usual_rates {
    const struct baseline *baseline;
    uint32_t target;
    const double *at_abrs; /* NULL while the baseline is built */
    double *rates, *offered;
    uint32_t *begun, *done; /* of each router: the last target for which it was, from 1 */
    struct ascent *stack;
    bool loops;
};

static struct usual_rates usual_rates_new(struct pool *pool, const struct baseline *baseline)
{
    size_t count = baseline->batch->topology->model->routers.count;
    return (struct usual_rates){baseline,
                                .rates = POOL_ARRAY(pool, double, count),
                                .offered = POOL_ARRAY(pool, double, count),
                                .begun = POOL_ARRAY(pool, uint32_t, count),
                                .done = POOL_ARRAY(pool, uint32_t, count),
                                .stack = POOL_ARRAY(pool, struct ascent, count)};
}

static void set_offered(struct usual_rates *usual, bool clear)
{
    const struct batch *batch = usual->baseline->batch;
    const struct demand_group *group = &batch->groups[usual->target];
    for (size_t i = 0; group->demands && i < group->count; i++) {
        uint32_t from = router_position(batch, group->demands[i].from);
        if (from != NO_INDEX)
            usual->offered[from] = clear ? 0 : usual->offered[from] + group->demands[i].rate;
    }
}

static void set_target(struct usual_rates *usual, uint32_t target)
{
    set_offered(usual, true);
    usual->target = target;
    usual->loops = false;
    set_offered(usual, false);
}

static const struct branch *branches_for(const struct batch *batch, uint32_t router,
                                         uint32_t target)
{
    return cell_branches(&batch->rows[router], row_cell(&batch->rows[router], target));
}

/* The part of its traffic that a router sends to another. */
static double share_of(const struct usual_rates *usual, uint32_t from, uint32_t to)
{
    unsigned all = 0, some = 0;
    for (const struct branch *branch = branches_for(usual->baseline->batch, from, usual->target);
         branch; branch = next_branch(branch)) {
        all++;
        some += branch->next == to;
    }
    return some ? (double)some / all : 0;
}

static struct ascent begin_router(struct usual_rates *usual, uint32_t router)
{
    const struct baseline *baseline = usual->baseline;
    const struct demand_group *group = &baseline->batch->groups[usual->target];
    uint32_t id = baseline->batch->topology->model->routers.at[router].id;
    usual->begun[router] = usual->target + 1;
    if (usual->at_abrs && baseline->abr_of[router] != NO_INDEX) {
        usual->rates[router] = usual->at_abrs[baseline->abr_of[router]];
        return (struct ascent){router, (uint32_t)baseline->senders[router].count};
    }
    usual->rates[router] = group->demands ? usual->offered[router]
                                          : baseline->is_member[router] && id != group->to.router;
    return (struct ascent){router, 0};
}

/* Depth first, against the traffic. The search ends at ABRs, so it stays in one area. */
static double usual_rate(struct usual_rates *usual, uint32_t router)
{
    uint32_t mark = usual->target + 1;
    size_t depth = 0;
    if (usual->begun[router] != mark)
        usual->stack[depth++] = begin_router(usual, router);
    while (depth) {
        struct ascent *top = &usual->stack[depth - 1];
        const struct positions *senders = &usual->baseline->senders[top->router];
        if (top->sender == senders->count) {
            usual->done[usual->stack[--depth].router] = mark;
            continue;
        }
        uint32_t sender = senders->at[top->sender];
        double share = share_of(usual, sender, top->router);
        if (share > 0 && usual->begun[sender] != mark) {
            usual->stack[depth++] = begin_router(usual, sender);
            continue;
        }
        usual->loops |= share > 0 && usual->done[sender] != mark;
        usual->rates[top->router] += share * usual->rates[sender];
        top->sender++;
    }
    return usual->rates[router];
}

void keep_usual_rates(struct pool *pool, struct baseline *baseline)
{
    const struct batch *batch = baseline->batch;
    const struct model *model = batch->topology->model;
    struct pool *scratch = pool_new(pool);
    struct usual_rates usual = usual_rates_new(scratch, baseline);
    baseline->abr_of = POOL_ARRAY(pool, uint32_t, model->routers.count);
    for (size_t i = 0; i < model->routers.count; i++)
        baseline->abr_of[i] =
            model->routers.at[i].attachment_count > 1 ? baseline->abr_count++ : NO_INDEX;
    baseline->abr_rates = POOL_ARRAY(pool, double, (batch->count * baseline->abr_count) + 1);
    baseline->loops = POOL_ARRAY(pool, bool, batch->count);
    for (uint32_t target = 0; target < batch->count; target++) {
        double *at_abrs = &baseline->abr_rates[(size_t)target * baseline->abr_count];
        set_target(&usual, target);
        for (uint32_t router = 0; router < model->routers.count; router++) {
            double rate = usual_rate(&usual, router);
            if (baseline->abr_of[router] != NO_INDEX)
                at_abrs[baseline->abr_of[router]] = rate;
        }
        baseline->loops[target] = usual.loops;
    }
    pool_free(scratch);
}

static void send_along(const struct branch *branches, double rate, double *arriving, double *links)
{
    unsigned count = 0;
    for (const struct branch *branch = branches; branch; branch = next_branch(branch))
        count++;
    for (const struct branch *branch = branches; branch; branch = next_branch(branch)) {
        if (branch->links.out)
            links[branch->links.out - 1] += rate / count;
        if (branch->links.off_lan)
            links[branch->links.off_lan - 1] += rate / count;
        if (branch->next != NO_INDEX)
            arriving[branch->next] += rate / count;
    }
}

/* Lists all that lie on the new paths from the changed routers and their old next hops. */
static bool list_without_loop(struct batch_worker *worker, const struct batch *before,
                              uint32_t target, const struct changed_cells *changed)
{
    bool loops = false;
    VEC_EACH (const struct changed_cell, change, *changed) {
        list_paths_from(worker, change->router, target);
        for (const struct branch *old = branches_for(before, change->router, target); old;
             old = next_branch(old))
            list_paths_from(worker, old->next, target);
    }
    for (size_t i = 0; i < worker->listed; i++) {
        for (const struct branch *branch = listed_branches(worker, worker->order[i]); branch;
             branch = next_branch(branch))
            loops |= branch->next != NO_INDEX && worker->visits[branch->next] != EMPTIED;
        worker->visits[worker->order[i]] = EMPTIED;
    }
    return !loops;
}

/* False, with nothing done, if the new paths loop. */
static bool move_difference(struct batch_worker *worker, struct usual_rates *usual, uint32_t target,
                            const struct changed_cells *changed, double *links)
{
    const struct baseline *baseline = usual->baseline;
    if (!list_without_loop(worker, baseline->batch, target, changed)) {
        forget_paths(worker);
        return false;
    }
    double most = 0;
    set_target(usual, target);
    usual->at_abrs = &baseline->abr_rates[(size_t)target * baseline->abr_count];
    VEC_EACH (const struct changed_cell, change, *changed) {
        double rate = usual_rate(usual, change->router);
        most = rate > most ? rate : most;
        worker->arriving[change->router] += rate;
        send_along(branches_for(baseline->batch, change->router, target), -rate, worker->arriving,
                   links);
    }
    for (size_t i = worker->listed; i-- > 0;) {
        uint32_t router = worker->order[i];
        if (fabs(worker->arriving[router]) > most * rounding)
            send_along(listed_branches(worker, router), worker->arriving[router], worker->arriving,
                       links);
    }
    forget_paths(worker);
    return true;
}

/* What a loop carries depends on where all its traffic enters, so that is spread anew. */
void move_traffic(struct pool *pool, const struct baseline *baseline, struct batch_worker *worker,
                  const struct changed_cells *changed, double *links)
{
    const struct batch *before = baseline->batch;
    struct routed_traffic old = traffic_new(pool, before->load),
                          new = traffic_new(pool, before->load);
    struct batch_worker *old_worker = batch_worker_new(pool, baseline->batch);
    struct usual_rates usual = usual_rates_new(pool, baseline);
    for (uint32_t target = 0; target < before->count; target++) {
        bool went_down = worker->batch->aims[target].down && !before->aims[target].down;
        if (!went_down && !changed[target].count)
            continue;
        VEC_EACH (const struct changed_cell, change, changed[target])
            worker->changed[change->router] = change->cell + 1;
        if (went_down || baseline->loops[target] ||
            !move_difference(worker, &usual, target, &changed[target], new.links)) {
            spread_group(old_worker, &old, target, &before->groups[target]);
            spread_group(worker, &new, target, &before->groups[target]);
        }
        VEC_EACH (const struct changed_cell, change, changed[target])
            worker->changed[change->router] = 0;
    }
    for (size_t i = 0; i < map_count(&before->load->links); i++)
        links[i] += new.links[i] - old.links[i];
}
