/*
 * Classes are taken in batches. For each batch every router's calculation runs once and leaves a
 * cell for each class; then each class's cells are a graph, which is searched depth first. A probe
 * of a small part of that graph comes first, and clears most classes.
 */
#include "libspf/analysis/loops/walk.h"

#include "libspf/analysis/loops/decisions.h"
#include "libspf/cancel.h"
#include "libspf/spf/rfc1583.h"
#include "libspf/spf/trace.h"

enum { KEPT_CALCULATIONS = 16 };

/* The routers on the way down, and the next hops that each has left. */
struct walk {
    const struct class_batch *batch;
    size_t class;
    uint32_t *depth_of; /* of each router: 0 if not met, its depth from 1, or FINISHED */
    uint32_t *routers, *ids;
    struct hop_set *left;
    enum choice *needs;  /* room for a fault's `rfc1583` */
    bool depends;        /* some router's next hops depend on RFC1583Compatibility */
    bool either_rfc1583; /* follow the next hops of both settings */
    uint32_t depth;
    uint16_t *columns;     /* the class's, in each view */
    bool probing, found;   /* a probe reports nothing, and ends at the first fault */
    bool distrusts_absent; /* a probe also ends where an absent router may pass a packet on */
    const struct area_view *within; /* if not NULL, a probe stops at ABRs */
    struct pool *pool;
    /* For the doubts of faults, which tend to be at the same few routers. */
    struct calculation *calculations[KEPT_CALCULATIONS];
};

#define FINISHED UINT32_MAX

static unsigned cell_of(const struct walk *walk, uint32_t router)
{
    return walk->batch->rows[router].cells[walk->columns[walk->batch->views->view_of[router]]];
}

static struct hop_set hops_of(const struct walk *walk, uint32_t router)
{
    unsigned hop_set = (cell_of(walk, router) & ~(unsigned)CELL_BY_DEFAULT) - CELL_FORWARD;
    return walk->batch->rows[router].hop_sets.at[hop_set];
}

static void descend(struct walk *walk, uint32_t router)
{
    struct hop_set hops = hops_of(walk, router);
    walk->depends |= hops.other_start < hops.other_end;
    walk->routers[walk->depth] = router;
    walk->ids[walk->depth] = walk->batch->model->routers.at[router].id;
    walk->left[walk->depth] = hops;
    walk->depth_of[router] = ++walk->depth;
}

static bool lists(const struct row *row, uint32_t start, uint32_t end, uint32_t router)
{
    while (start < end && row->neighbors.at[start] != router)
        start++;
    return start < end;
}

/* Fills in `needs` for a loop. True if it takes a mix, and in the second walk a changed setting. */
static bool takes_mix(const struct walk *walk, uint32_t start, uint32_t end)
{
    bool on = false, off = false, changed = false;
    for (uint32_t i = start; i < end; i++) {
        const struct row *row = &walk->batch->rows[walk->routers[i]];
        struct hop_set hops = hops_of(walk, walk->routers[i]);
        uint32_t next = walk->routers[i + 1 < end ? i + 1 : start];
        bool own = lists(row, hops.start, hops.end, next);
        walk->needs[i] = CHOICE_INFER;
        if (hops.other_start == hops.other_end ||
            own == lists(row, hops.other_start, hops.other_end, next))
            continue;
        bool needs_on = own == router_has_rfc1583(walk->batch->model, walk->ids[i]);
        walk->needs[i] = needs_on ? CHOICE_ON : CHOICE_OFF;
        *(needs_on ? &on : &off) = true;
        changed |= !own;
    }
    return on && off && changed == walk->either_rfc1583;
}

static struct doubt doubt_of(struct walk *walk, uint32_t id, const struct packet_class *class)
{
    const struct model *model = walk->batch->model;
    ptrdiff_t router = model_router(model, id) - model->routers.at;
    struct calculation **kept = &walk->calculations[router % KEPT_CALCULATIONS];
    if (!walk->batch->rows[router].in_doubt)
        return (struct doubt){0};
    if (!*kept)
        *kept = calculation_new(walk->pool, walk->batch->search->topology);
    if (!(*kept)->results || (*kept)->root != id)
        calculation_run(*kept, id);
    return forward_from_match(*kept, class->matches.at[0], &class->address, &class->source).doubt;
}

static void report(struct walk *walk, enum forwarding_fault_kind kind, uint32_t start, uint32_t end)
{
    walk->found = walk->probing;
    if (walk->probing)
        return;
    const struct loop_search *search = walk->batch->search;
    const struct packet_class *class = &walk->batch->classes[walk->class];
    struct forwarding_fault fault = {kind, class, walk->ids + start, end - start, {0}, NULL};
    if (kind == FORWARDING_LOOP && walk->depends && takes_mix(walk, start, end))
        fault.rfc1583 = walk->needs + start;
    if (walk->either_rfc1583 && !fault.rfc1583)
        return;
    if (walk->either_rfc1583)
        fault.kind = FORWARDING_POSSIBLE_LOOP;
    for (uint32_t i = start; i < end && !fault.doubt.reason; i++)
        fault.doubt = doubt_of(walk, walk->ids[i], class);
    search->report(search->context, &fault);
}

static bool forwards_out_of(const struct walk *walk, uint32_t router, const struct area *area)
{
    if (cell_of(walk, router) < CELL_FORWARD)
        return false;
    const struct router *routers = walk->batch->model->routers.at;
    const uint32_t *neighbors = walk->batch->rows[router].neighbors.at;
    struct hop_set hops = hops_of(walk, router);
    bool out = false;
    for (uint32_t i = hops.start; i < hops.end; i++)
        out |= !router_is_in(&routers[neighbors[i]], area);
    for (uint32_t i = hops.other_start; i < hops.other_end; i++)
        out |= !router_is_in(&routers[neighbors[i]], area);
    return out;
}

static bool some_abr_forwards_out_of(const struct walk *walk, const struct area *area)
{
    VEC_EACH (const struct area_view, view, walk->batch->views->all)
        for (size_t i = 0; i < view->routers.count && router_is_in(view->first, area); i++)
            if (forwards_out_of(walk, view->routers.at[i], area))
                return true;
    return false;
}

static bool is_drop(const struct walk *walk, unsigned cell)
{
    if (cell != CELL_DISCARD || !walk->batch->search->only_networks)
        return cell != CELL_END && cell < CELL_FORWARD;
    return walk->batch->classes[walk->class].matches.at[0]->candidates->advert->kind <= ADVERT_STUB;
}

static void step(struct walk *walk, uint32_t from, uint32_t to)
{
    const struct area_views *views = walk->batch->views;
    if (views->view_of[to] == NO_INDEX) {
        const struct router *absent = &walk->batch->model->routers.at[to];
        walk->found = walk->distrusts_absent && !walk->within && absent->attachment_count == 1 &&
                      some_abr_forwards_out_of(walk, absent->attachments->area);
        return;
    }
    const struct area_view *view = &views->all.at[views->view_of[to]];
    if (walk->within && view != walk->within) {
        walk->found = view_is_internal(view); /* a forwarding address in another area */
        return;
    }
    unsigned cell = cell_of(walk, to);
    if (cell >= CELL_FORWARD) {
        if (!walk->depth_of[to])
            descend(walk, to);
        else if (walk->depth_of[to] != FINISHED)
            report(walk, FORWARDING_LOOP, walk->depth_of[to] - 1, walk->depth);
    } else if (is_drop(walk, cell) &&
               !(cell == CELL_OWN_DEFAULT && cell_of(walk, from) & CELL_BY_DEFAULT)) {
        walk->ids[walk->depth] = walk->batch->model->routers.at[to].id;
        report(walk, cell == CELL_DISCARD ? FORWARDING_DISCARD : FORWARDING_NO_ROUTE,
               walk->depth - 1, walk->depth + 1);
    }
}

static void walk_from(struct walk *walk, uint32_t start)
{
    if (!walk->depth_of[start] && cell_of(walk, start) >= CELL_FORWARD)
        descend(walk, start);
    while (walk->depth && !walk->found) {
        uint32_t router = walk->routers[walk->depth - 1];
        struct hop_set *left = &walk->left[walk->depth - 1];
        if (left->start < left->end) {
            step(walk, router, walk->batch->rows[router].neighbors.at[left->start++]);
        } else if (walk->either_rfc1583 && left->other_start < left->other_end) {
            step(walk, router, walk->batch->rows[router].neighbors.at[left->other_start++]);
        } else {
            walk->depth_of[router] = FINISHED;
            walk->depth--;
        }
    }
}

static void forget_paths(struct walk *walk)
{
    memset(walk->depth_of, 0, walk->batch->model->routers.count * sizeof *walk->depth_of);
    walk->depth = 0;
    walk->found = false;
}

static void walk_class(struct walk *walk)
{
    forget_paths(walk);
    VEC_EACH (const uint32_t, start, walk->batch->views->routers)
        walk_from(walk, *start);
}

/* Whether there is a fault among the internal routers of an area. One probe serves a column. */
static bool probe_within(struct walk *walk, const struct area_view *view,
                         struct view_column *column)
{
    if (column->probed)
        return column->faulty;
    walk->within = view;
    for (size_t i = 0; i < view->routers.count && !walk->found; i++)
        walk_from(walk, view->routers.at[i]);
    walk->within = NULL;
    VEC_EACH (const uint32_t, router, view->routers)
        walk->depth_of[*router] = 0;
    column->probed = true;
    column->faulty = walk->found;
    return walk->found;
}

/* Any other fault is a drop at an ABR, or lies on a path from one. */
static bool may_have_fault(struct walk *walk)
{
    const struct area_views *views = walk->batch->views;
    bool dropping = false;
    forget_paths(walk);
    walk->probing = walk->either_rfc1583 = true;
    VEC_EACH (const struct area_view, view, views->all)
        if (view_is_internal(view) &&
            probe_within(walk, view, &view->columns.at[view->column_of.at[walk->class]]))
            return true;
    VEC_EACH (const struct area_view, view, views->all) {
        for (size_t i = 0; !view_is_internal(view) && i < view->routers.count; i++) {
            bool drops = is_drop(walk, cell_of(walk, view->routers.at[i]));
            walk_from(walk, view->routers.at[i]);
            if (walk->found || (drops && !walk->distrusts_absent))
                return true;
            dropping |= drops && router_is_in(view->first, walk->batch->search->area);
        }
    }
    if (dropping) /* where few routers are asked, it pays to see whether any sends it there */
        walk_class(walk);
    return walk->found;
}

/* A loop passes each router once, so any loop over both settings' next hops is that of some mix. */
static void walk_both_ways(struct walk *walk)
{
    walk->probing = walk->depends = walk->either_rfc1583 = false;
    walk_class(walk);
    walk->either_rfc1583 = walk->depends;
    if (walk->depends)
        walk_class(walk);
}

static void choose_class(struct walk *walk, size_t class)
{
    const struct area_views *views = walk->batch->views;
    walk->class = class;
    for (size_t i = 0; i < views->all.count; i++)
        walk->columns[i] = views->all.at[i].column_of.at[class];
}

static struct walk walk_make(struct pool *pool, const struct class_batch *batch)
{
    size_t routers = batch->model->routers.count;
    return (struct walk){.batch = batch,
                         .pool = pool,
                         .depth_of = POOL_ARRAY(pool, uint32_t, routers),
                         .routers = POOL_ARRAY(pool, uint32_t, routers),
                         .ids = POOL_ARRAY(pool, uint32_t, routers),
                         .columns = POOL_ARRAY(pool, uint16_t, routers),
                         .needs = POOL_ARRAY(pool, enum choice, routers),
                         .left = POOL_ARRAY(pool, struct hop_set, routers)};
}

void walk_classes(struct pool *pool, const struct loop_search *search,
                  const struct packet_classes *classes)
{
    struct pool *scratch = pool_new(pool);
    struct class_batch batch = {.search = search, .model = search->topology->model};
    struct walk walk = walk_make(scratch, &batch);
    for (size_t first = 0; first < classes->count; first += batch.count) {
        decide_batch(scratch, &batch, classes->at + first, classes->count - first);
        for (size_t class = 0; class < batch.count; class ++) {
            cancel_point();
            choose_class(&walk, class);
            if (search->no_shortcuts || may_have_fault(&walk))
                walk_both_ways(&walk);
        }
    }
    pool_free(scratch);
}

void probe_classes(struct pool *pool, const struct loop_search *search,
                   struct packet_classes *classes)
{
    struct pool *scratch = pool_new(pool);
    struct class_batch batch = {.search = search, .model = search->topology->model};
    struct walk walk = walk_make(scratch, &batch);
    walk.distrusts_absent = true;
    for (size_t first = 0; first < classes->count; first += batch.count) {
        decide_batch(scratch, &batch, classes->at + first, classes->count - first);
        for (size_t class = 0; class < batch.count; class ++) {
            cancel_point();
            choose_class(&walk, class);
            classes->at[first + class].safe = !may_have_fault(&walk);
        }
    }
    pool_free(scratch);
}
