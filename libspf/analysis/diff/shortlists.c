#include "libspf/analysis/diff/shortlists.h"

#include "libspf/cancel.h"
#include "libspf/model/unseen_areas.h"
#include "libspf/spf/equivalence.h"

struct shortlists {
    const struct topology *before, *after;
    struct route_classes classes;
    struct shortlist whole;
    struct shortlist **by_area; /* it, or an entry, is NULL where `whole` must serve */
};

/* A class, as one area sees it. */
struct view {
    struct destination sides[2]; /* with only the candidates of the area and of AS scope */
    uint32_t base, class;
    uint32_t alone; /* its class plus one, if more than its candidates decides its routes */
    bool changed, external, forwarded;
};

static int compare_views(const void *left, const void *right)
{
    const struct view *a = *(const struct view *const *)left;
    const struct view *b = *(const struct view *const *)right;
    int order = ORDER(a->alone, b->alone);
    for (size_t side = 0; !order && side < 2; side++)
        order = compare_candidate_lists(&a->sides[side], a->base, &b->sides[side], b->base);
    return order;
}

static struct destination seen_from(struct pool *pool, const struct candidate *candidates,
                                    uint32_t count, uint32_t area)
{
    struct destination seen = {0};
    for (uint32_t i = 0; i < count; i++)
        seen.candidate_count += candidates[i].area == area || candidates[i].area == NO_INDEX;
    if (!seen.candidate_count)
        return seen;
    struct candidate *next = POOL_ARRAY(pool, struct candidate, seen.candidate_count);
    seen.candidates = next;
    for (uint32_t i = 0; i < count; i++)
        if (candidates[i].area == area || candidates[i].area == NO_INDEX)
            *next++ = candidates[i];
    return seen;
}

static struct view view_of(struct pool *pool, const struct shortlists *lists,
                           const struct destination_pair *pair, uint32_t class, uint32_t area)
{
    struct view view = {.base = LS_INFINITY, .class = class};
    for (size_t side = 0; side < 2; side++) {
        const struct destination *whole = side ? pair->after : pair->before;
        if (!whole)
            continue;
        struct destination *seen = &view.sides[side];
        *seen = seen_from(pool, whole->candidates, whole->candidate_count, area);
        uint32_t lowest = lowest_metric(seen);
        view.base = lowest < view.base ? lowest : view.base;
        if (seen->candidate_count &&
            prefix_affects_route(side ? lists->after : lists->before, whole))
            view.alone = class + 1;
        for (uint32_t i = 0; i < seen->candidate_count; i++) {
            view.external |= seen->candidates[i].area == NO_INDEX;
            view.forwarded |= seen->candidates[i].forwarding != NO_INDEX;
        }
    }
    view.changed = compare_candidate_lists(&view.sides[0], 0, &view.sides[1], 0) != 0;
    return view;
}

static bool same_asbr_summaries(struct pool *pool, const struct shortlists *lists, uint32_t area)
{
    bool same = lists->before->boundary_routers.count == lists->after->boundary_routers.count;
    for (size_t i = 0; same && i < lists->after->boundary_routers.count; i++) {
        const struct boundary_router *a = &lists->before->boundary_routers.at[i];
        const struct boundary_router *b = &lists->after->boundary_routers.at[i];
        struct destination old = seen_from(pool, a->summaries, a->summary_count, area);
        struct destination new = seen_from(pool, b->summaries, b->summary_count, area);
        same = a->id == b->id && !compare_candidate_lists(&old, 0, &new, 0);
    }
    return same;
}

static struct shortlist *list_for_area(struct pool *pool, const struct shortlists *lists,
                                       const struct route_classes *classes, uint32_t area)
{
    struct pool *scratch = pool_new(pool);
    struct shortlist *list = POOL_NEW(pool, struct shortlist);
    struct view *views = POOL_ARRAY(scratch, struct view, classes->count);
    bool other_trees = !same_trees(lists->before, lists->after, area);
    bool other_asbrs = !same_asbr_summaries(scratch, lists, area), any_changed = false;
    list->group_of = POOL_ARRAY(pool, uint32_t, classes->count);
    for (uint32_t i = 0; i < classes->count; i++) {
        views[i] = view_of(scratch, lists, classes->at[i].members, i, area);
        any_changed |= views[i].changed;
        list->group_of[i] = NO_INDEX;
    }
    VEC(const struct view *) open = {0};
    for (const struct view *view = views; view < views + classes->count; view++)
        if (view->changed || (other_trees && view->sides->candidate_count) ||
            (other_asbrs && view->external) || (any_changed && view->forwarded))
            VEC_PUSH(scratch, open, view);
    sort_array((void *)open.at, open.count, sizeof(struct view *), compare_views);
    for (size_t i = 0; i < open.count; i++) {
        if (!i || compare_views((const void *)&open.at[i - 1], (const void *)&open.at[i]))
            VEC_PUSH(pool, *list, *classes->at[open.at[i]->class].members);
        list->group_of[open.at[i]->class] = (uint32_t)list->count - 1;
    }
    pool_free(scratch);
    return list;
}

/* A summary of the router's own may be a range, and then other destinations bear on its route. */
static bool is_internal(const struct router *router)
{
    return router && router->attachment_count == 1 &&
           !(router->attachments->node->flags & ROUTER_B) && !other_areas_missing(router);
}

/* The position of the one area that the router is in on both sides, or NO_INDEX. */
static uint32_t only_area(const struct shortlists *lists, uint32_t id)
{
    const struct router *old = model_router(lists->before->model, id);
    const struct router *new = model_router(lists->after->model, id);
    if (!is_internal(old) || !is_internal(new) ||
        old->attachments->area->id != new->attachments->area->id)
        return NO_INDEX;
    return (uint32_t)(new->attachments->area - lists->after->model->areas.at);
}

/* A router that has lost its B bit may have left its summaries behind. */
static void mark_stray_summaries(const struct model *model, bool *areas)
{
    VEC_EACH (const struct area, area, model->areas) {
        const struct advert *last = NULL;
        VEC_EACH (const struct advert, advert, area->adverts) {
            if ((advert->kind != ADVERT_SUMMARY && advert->kind != ADVERT_ASBR) ||
                (last && last->adv_router == advert->adv_router))
                continue;
            last = advert;
            areas[area - model->areas.at] |= is_internal(model_router(model, advert->adv_router));
        }
    }
}

const struct shortlists *shortlists_of(struct pool *pool, const struct topology *before,
                                       const struct topology *after,
                                       const struct route_classes *classes)
{
    struct shortlists *lists = POOL_NEW(pool, struct shortlists);
    *lists = (struct shortlists){.before = before, .after = after, .classes = *classes};
    lists->whole.group_of = POOL_ARRAY(pool, uint32_t, classes->count);
    for (uint32_t i = 0; i < classes->count; i++) {
        VEC_PUSH(pool, lists->whole, *classes->at[i].members);
        lists->whole.group_of[i] = i;
    }
    size_t areas = after->model->areas.count;
    if (!classes->count || areas < 2 || !same_frame(before, after))
        return lists;
    bool *stray = POOL_ARRAY(pool, bool, areas);
    mark_stray_summaries(before->model, stray);
    mark_stray_summaries(after->model, stray);
    lists->by_area = (struct shortlist **)pool_alloc(pool, areas, sizeof(struct shortlist *));
    VEC_EACH (const struct router, router, after->model->routers) {
        cancel_point();
        uint32_t area = only_area(lists, router->id);
        if (area != NO_INDEX && !stray[area] && !lists->by_area[area])
            lists->by_area[area] = list_for_area(pool, lists, classes, area);
    }
    return lists;
}

const struct shortlist *shortlist_for(const struct shortlists *shortlists, uint32_t router)
{
    uint32_t area = shortlists->by_area ? only_area(shortlists, router) : NO_INDEX;
    return area != NO_INDEX && shortlists->by_area[area] ? shortlists->by_area[area]
                                                         : &shortlists->whole;
}

/* One side's routes to the members of the changed groups. */
static struct compared_table changed_part(struct pool *pool, const struct route_classes *classes,
                                          const struct shortlist *list, const bool *changed,
                                          struct calculation *const sides[2], size_t side)
{
    const struct topology *topology = sides[side]->topology;
    bool *wanted = POOL_ARRAY(pool, bool, topology->destinations.count);
    for (size_t i = 0; i < classes->count; i++) {
        if (list->group_of[i] == NO_INDEX || !changed[list->group_of[i]])
            continue;
        for (size_t k = 0; k < classes->at[i].count; k++) {
            const struct destination_pair *pair = &classes->at[i].members[k];
            const struct destination *member = side ? pair->after : pair->before;
            if (member)
                wanted[member - topology->destinations.at] = true;
        }
    }
    return route_table_part(pool, sides[side], wanted);
}

struct route_diff shortlisted_diff(struct pool *pool, const struct shortlists *shortlists,
                                   struct calculation *const sides[2], uint32_t router)
{
    const struct shortlist *list = shortlist_for(shortlists, router);
    bool *changed = POOL_ARRAY(pool, bool, list->count), any = false;
    for (size_t side = 0; list->count && side < 2; side++)
        calculation_run(sides[side], router);
    for (size_t i = 0; i < list->count; i++)
        any |= changed[i] = route_change_at(sides[0], list->at[i].before, sides[1],
                                            list->at[i].after) != ROUTE_CHANGE_KINDS;
    struct compared_table tables[2] = {0};
    for (size_t side = 0; any && side < 2; side++)
        tables[side] = changed_part(pool, &shortlists->classes, list, changed, sides, side);
    return route_diff(pool, &tables[0], &tables[1]);
}
