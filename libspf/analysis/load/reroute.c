/*
 * After a failure, a router decides again only for the targets whose LSAs differ in its area. Then
 * the traffic that met a changed decision moves.
 */
#include "libspf/analysis/costs/side_effects.h"
#include "libspf/analysis/doubts.h"
#include "libspf/analysis/load/baseline.h"
#include "libspf/spf/equivalence.h"

struct rerouting {
    struct pool *pool;
    const struct baseline *baseline;
    const struct failure_scope *scope;
    const struct topology *topology; /* with the failure */
    const struct batch *before;
    struct batch after; /* it has the routers' positions and the cells of `before` */
    struct batch_worker *worker;
    struct changed_cells *changed; /* of each target */
    uint32_t *cells; /* of the router at hand, for the stand-ins; NO_INDEX if unchanged */
    bool local;      /* `topology` is of the scope's local model */
    bool in_doubt;
};

static const struct topology *topology_after(struct pool *pool, const struct baseline *baseline,
                                             const struct failure *failure,
                                             const struct failure_scope *scope)
{
    const struct topology *before = baseline->batch->topology;
    struct edit edit = element_failure(&failure->element);
    const struct model *model =
        scope ? partial_model_for(pool, baseline->classes, &failure->element, scope->wanted).model
              : before->model;
    return topology_build(pool, what_if_apply(pool, model, &edit, 1).model, before->id);
}

/* An ABR that loses its last link in an area leaves it. */
static bool abrs_stay(const struct model *before, const struct model *after)
{
    VEC_EACH (const struct router, router, before->routers) {
        const struct router *now =
            router->attachment_count > 1 ? model_router(after, router->id) : router;
        if (!now || now->attachment_count != router->attachment_count)
            return false;
    }
    return true;
}

/* NULL if it takes the whole model. */
static const struct failure_scope *scope_of(const struct baseline *baseline,
                                            const struct failure *failure)
{
    const struct model *model = baseline->batch->topology->model;
    const struct element *element = &failure->element;
    const struct area *area = element->router ? element->router->attachments->area : element->area;
    const struct failure_scope *within = &baseline->within[area - model->areas.at];
    /* It may cut something, in this topology. */
    if (has_side_effects(model, &(struct failure){.element = *element, .damage.cut_pairs = 1}) ||
        element->shared_prefix)
        return NULL;
    if (!within->area || (element->router && element->router->attachment_count > 1) ||
        (within->abr_paths && element_is_on_paths(element, area, within->abr_paths)))
        return &baseline->anywhere;
    return within;
}

static bool apply_locally(struct rerouting *rerouting, const struct failure *failure)
{
    const struct model *local = rerouting->scope ? rerouting->scope->local : NULL;
    if (!local)
        return false;
    struct edit edit = element_failure(&failure->element);
    const struct model *model = what_if_apply(rerouting->pool, local, &edit, 1).model;
    rerouting->topology = topology_build(rerouting->pool, model, rerouting->before->topology->id);
    rerouting->local = true;
    return abrs_stay(local, model);
}

static void apply_failure(struct pool *parent, struct rerouting *rerouting,
                          const struct failure *failure)
{
    const struct baseline *baseline = rerouting->baseline;
    const struct failure_scope *scope = rerouting->scope;
    rerouting->topology = topology_after(rerouting->pool, baseline, failure, scope);
    if (scope && scope->area &&
        abrs_stay(rerouting->before->topology->model, rerouting->topology->model))
        return;
    rerouting->scope = &baseline->anywhere;
    if (!scope || !scope->area)
        return;
    pool_free(rerouting->pool);
    rerouting->pool = pool_new(parent);
    rerouting->topology = topology_after(rerouting->pool, baseline, failure, rerouting->scope);
}

/* A failure adds no link, so the same edges are the same links. */
static bool same_graph(const struct graph *a, const struct graph *b)
{
    if (a->router_count != b->router_count || a->vertex_count != b->vertex_count ||
        memcmp(a->first_edge, b->first_edge, (a->vertex_count + 1) * sizeof *a->first_edge) != 0)
        return false;
    for (uint32_t i = 0; i < a->first_edge[a->vertex_count]; i++)
        if (a->edges[i].to != b->edges[i].to || a->edges[i].cost != b->edges[i].cost)
            return false;
    for (uint32_t i = 0; i < a->router_count; i++)
        if (a->area->nodes.at[i].flags != b->area->nodes.at[i].flags ||
            a->transit[i] != b->transit[i])
            return false;
    return true;
}

static bool same_graphs(const struct rerouting *rerouting, uint32_t area)
{
    const struct graph *const *before = rerouting->before->topology->graphs[area];
    const struct graph *const *after = rerouting->topology->graphs[area];
    return same_graph(before[0], after[0]) && same_graph(before[1], after[1]);
}

/* The networks and summaries of one area among a class's matches. */
struct area_candidates {
    const struct destinations *matches;
    uint32_t area;
    size_t match;
    uint32_t next;
};

/* NULL after the last. */
static const struct candidate *next_in_area(struct area_candidates *list)
{
    for (; list->match < list->matches->count; list->match++, list->next = 0) {
        const struct destination *match = list->matches->at[list->match];
        while (list->next < match->candidate_count) {
            const struct candidate *candidate = &match->candidates[list->next++];
            if (candidate->area == list->area && candidate->advert->kind <= ADVERT_SUMMARY)
                return candidate;
        }
    }
    return NULL;
}

/* With `may_shift`, a match's metrics may all have moved by the same amount. */
static bool same_in_area(const struct aim *before, const struct aim *after, uint32_t area,
                         bool may_shift)
{
    struct area_candidates left = {&before->class.matches, area, 0, 0},
                           right = {&after->class.matches, area, 0, 0};
    const struct advert *first[2] = {NULL, NULL};
    for (;;) {
        const struct candidate *a = next_in_area(&left), *b = next_in_area(&right);
        if (!a || !b)
            return !a && !b;
        if (!first[0] || first[0]->prefix.length != a->advert->prefix.length ||
            first[0]->metric.value >= LS_INFINITY) {
            first[0] = a->advert;
            first[1] = may_shift ? b->advert : a->advert;
        }
        /* The offset keeps a lower metric than the first from wrapping round. */
        if (a->advert->prefix.length != b->advert->prefix.length ||
            compare_candidates(a, first[0]->metric.value - LS_INFINITY, b,
                               first[1]->metric.value - LS_INFINITY))
            return false;
    }
}

bool has_external(const struct aim *aim, bool by_default)
{
    VEC_EACH (const struct destination *const, match, aim->class.matches)
        if (!(*match)->prefix.length == by_default &&
            (*match)->candidates[(*match)->candidate_count - 1].advert->kind >= ADVERT_NSSA)
            return true;
    return false;
}

static uint32_t owner_of(const struct aim *aim)
{
    const struct owned_address *owner =
        model_owner(aim->question.topology->model, &aim->question.to);
    return owner ? owner->router : 0;
}

/* Whether an area's own LSAs do not tell if its routers decide as before. */
static bool differs_everywhere(const struct aim *before, const struct aim *after)
{
    return before->question.to_router != after->question.to_router ||
           address_compare(&before->question.to, &after->question.to) ||
           owner_of(before) != owner_of(after) || has_external(before, false) ||
           has_external(after, false);
}

static bool same_branches(const struct branch *a, const struct branch *b)
{
    for (; a != b; a++, b++) {
        if (!a || !b || a->next != b->next || a->last != b->last || a->links.out != b->links.out ||
            a->links.off_lan != b->links.off_lan)
            return false;
        if (a->last)
            break;
    }
    return true;
}

/* False if it forwards as before. */
static bool change_cell(struct rerouting *rerouting, uint32_t router, uint32_t target,
                        uint32_t cell)
{
    const struct router_row *row = &rerouting->after.rows[router];
    if (same_branches(cell_branches(row, row_cell(row, target)), cell_branches(row, cell)))
        return false;
    VEC_PUSH(rerouting->pool, rerouting->changed[target], (struct changed_cell){router, cell});
    return true;
}

static uint32_t decide_again(struct rerouting *rerouting, struct router_row *row, struct map *known,
                             uint32_t target)
{
    const struct aim *aim = &rerouting->after.aims[target];
    struct decision decision = decide_aim(rerouting->worker, aim);
    rerouting->in_doubt |= decision.doubt.reason != DOUBT_NONE;
    return cell_of_decision(rerouting->worker, row, known, aim, &decision);
}

static void reroute_router(struct rerouting *rerouting, uint32_t router,
                           const struct positions *targets, bool with_others)
{
    const struct failure_scope *scope = rerouting->scope;
    struct router_row *row = &rerouting->after.rows[router];
    struct map known = begin_row(rerouting->worker, router);
    *row = (struct router_row){
        .pool = rerouting->pool, .cells = row->cells, .column_of = row->column_of};
    VEC_EACH (const struct branch, branch, rerouting->before->rows[router].branches)
        VEC_PUSH(row->pool, row->branches, *branch);
    VEC_EACH (const uint32_t, choice, rerouting->before->rows[router].choices)
        VEC_PUSH(row->pool, row->choices, *choice);
    VEC_EACH (const uint32_t, target, *targets)
        change_cell(rerouting, router, *target, decide_again(rerouting, row, &known, *target));
    for (size_t i = 0; with_others && i < scope->others.count; i++) {
        uint32_t target = scope->others.at[i], stand_in = scope->stand_ins.at[i];
        if (target == stand_in) {
            uint32_t cell = decide_again(rerouting, row, &known, target);
            rerouting->cells[target] =
                change_cell(rerouting, router, target, cell) ? cell : NO_INDEX;
        } else if (rerouting->cells[stand_in] != NO_INDEX) {
            change_cell(rerouting, router, target, rerouting->cells[stand_in]);
        }
    }
}

/* The asked targets that are still there. */
struct live_targets {
    struct positions all;
    bool *everywhere, *external_default; /* by target */
};

static void reroute_area(struct rerouting *rerouting, uint32_t position,
                         const struct live_targets *live)
{
    const struct batch *before = rerouting->before;
    const struct model *model = before->topology->model;
    const struct area *area = &model->areas.at[position];
    bool same = same_graphs(rerouting, position), local = area == rerouting->scope->area;
    struct positions targets = {0}, by_default = {0};
    VEC_EACH (const uint32_t, target, live->all)
        if (!same || live->everywhere[*target] ||
            !same_in_area(&before->aims[*target], &rerouting->after.aims[*target], position, true))
            VEC_PUSH(rerouting->pool, targets, *target);
        else if (live->external_default[*target])
            VEC_PUSH(rerouting->pool, by_default, *target);
    size_t common = targets.count;
    VEC_EACH (const struct node, node, area->nodes) {
        const struct router *router = model_router(model, node->id);
        uint32_t at = (uint32_t)(router - model->routers.at);
        if (router->attachment_count > 1)
            continue;
        targets.count = common;
        VEC_EACH (const uint32_t, target, by_default)
            if (!(row_cell(&before->rows[at], *target) & BY_INTERNAL_ROUTE))
                VEC_PUSH(rerouting->pool, targets, *target);
        if (targets.count || local)
            reroute_router(rerouting, at, &targets, local);
    }
}

static struct live_targets aim_again(struct rerouting *rerouting)
{
    struct pool *pool = rerouting->pool;
    const struct failure_scope *scope = rerouting->scope;
    const struct batch *before = rerouting->before;
    const struct trace_question *at_routers = trace_aim_at_routers(pool, rerouting->topology);
    struct aim *aims = rerouting->after.aims;
    struct live_targets live = {.everywhere = POOL_ARRAY(pool, bool, before->count),
                                .external_default = POOL_ARRAY(pool, bool, before->count)};
    for (size_t i = 0; i < scope->others.count; i++) {
        uint32_t target = scope->others.at[i];
        if (target != scope->stand_ins.at[i])
            continue;
        aims[target].question.topology = rerouting->topology;
        aims[target] = aim_by(pool, aims[target].question, &before->groups[target].to);
    }
    VEC_EACH (const uint32_t, target, scope->asked) {
        struct aim *aim = &aims[*target];
        *aim = aim_at(pool, rerouting->topology, at_routers, &before->groups[*target].to);
        rerouting->in_doubt |= aim->question.aim_doubt.reason != DOUBT_NONE;
        if (aim->down)
            continue;
        VEC_PUSH(pool, live.all, *target);
        live.everywhere[*target] = differs_everywhere(&before->aims[*target], aim);
        live.external_default[*target] =
            has_external(&before->aims[*target], true) || has_external(aim, true);
    }
    return live;
}

/* Whether the backbone is as it was, and with it all that the other areas know. */
static bool stays_local(const struct rerouting *rerouting, const struct live_targets *live)
{
    const struct batch *before = rerouting->before;
    VEC_EACH (const uint32_t, target, live->all)
        if (live->everywhere[*target] ||
            !same_in_area(&before->aims[*target], &rerouting->after.aims[*target], 0, false))
            return false;
    return same_graphs(rerouting, 0);
}

/* False if the failure reaches beyond the local model. */
static bool reroute_routers(struct rerouting *rerouting)
{
    const struct model *model = rerouting->before->topology->model;
    const struct area *only = rerouting->local ? rerouting->scope->area : NULL;
    struct live_targets live = aim_again(rerouting);
    if (only && !stays_local(rerouting, &live))
        return false;
    for (uint32_t area = 0; area < model->areas.count; area++)
        if (!only || only == &model->areas.at[area])
            reroute_area(rerouting, area, &live);
    VEC_EACH (const struct router, router, model->routers)
        if (live.all.count && router->attachment_count > 1 && (!only || router_is_in(router, only)))
            reroute_router(rerouting, (uint32_t)(router - model->routers.at), &live.all, false);
    return true;
}

static bool is_sure(const struct load *load)
{
    return !load->total.after.doubt.reason;
}

static bool reroute(struct rerouting rerouting, double *links)
{
    struct pool *pool = rerouting.pool;
    const struct batch *before = rerouting.before;
    size_t routers = before->topology->model->routers.count;
    rerouting.changed = POOL_ARRAY(pool, struct changed_cells, before->count);
    rerouting.cells = POOL_ARRAY(pool, uint32_t, before->count);
    rerouting.after = *before;
    rerouting.after.aims = pool_copy(pool, before->aims, before->count * sizeof *before->aims);
    rerouting.after.rows = pool_copy(pool, before->rows, routers * sizeof *before->rows);
    rerouting.worker = batch_worker_new(pool, &rerouting.after);
    rerouting.worker->calculation = calculation_new(pool, rerouting.topology);
    if (!reroute_routers(&rerouting) || (rerouting.in_doubt && is_sure(before->load)))
        return false;
    move_traffic(pool, rerouting.baseline, rerouting.worker, rerouting.changed, links);
    return true;
}

bool reroute_traffic(struct pool *pool, const struct baseline *baseline,
                     const struct failure *failure, double *links)
{
    struct rerouting rerouting = {pool_new(pool), baseline, scope_of(baseline, failure),
                                  .before = baseline->batch};
    if (apply_locally(&rerouting, failure) && reroute(rerouting, links))
        return true;
    pool_free(rerouting.pool);
    rerouting.pool = pool_new(pool);
    rerouting.local = false;
    apply_failure(pool, &rerouting, failure);
    if (is_sure(baseline->batch->load) && network_doubt(rerouting.topology->model).reason)
        return false;
    return reroute(rerouting, links);
}
