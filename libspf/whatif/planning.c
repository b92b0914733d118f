#include "libspf/whatif/modes.h"

#include "libspf/cancel.h"
#include "libspf/model/mt_capability.h"

/* A failure or a drain that no edit has undone so far. */
struct standing_edit {
    struct edit edit;
    size_t position;
};

struct standing_edits {
    struct standing_edit *at;
    size_t count, capacity;
};

static bool is_added_after(const struct planning *planning, const struct area *area,
                           const struct link *link, size_t position)
{
    return link->interface_id > FIRST_ADDED_INTERFACE + position &&
           link->interface_id < IF_INDEX_LIMIT &&
           !same_link(model_area(planning->captured, area->id), link);
}

/* Whether two edits name a common link or, if the failure has no link, a common prefix. */
static bool name_the_same(struct planning *planning, const struct edit *failure,
                          const struct edit *other)
{
    struct pool *pool = pool_new(planning->scratch);
    struct selection a = select_named(planning, pool, failure);
    struct selection b = select_named(planning, pool, other);
    bool same = false;
    VEC_EACH (const struct selected, x, a.links)
        VEC_EACH (const struct selected, y, b.links)
            same |= x->area == y->area && x->at == y->at;
    VEC_EACH (const struct selected, x, a.adverts)
        VEC_EACH (const struct selected, y, b.adverts)
            same |= !a.links.count && x->area == y->area && x->at == y->at;
    pool_free(pool);
    return same;
}

static bool undoes(struct planning *planning, const struct edit *restore, const struct edit *edit)
{
    if (restore->one_topology && !(edit->one_topology && edit->topology == restore->topology))
        return false;
    if (restore->kind == EDIT_RESTORE_ROUTER)
        return edit->kind != EDIT_FAIL_LINK && edit->router == restore->router;
    return edit->kind == EDIT_FAIL_LINK && name_the_same(planning, edit, restore);
}

static struct refusal restore(struct planning *planning, struct standing_edits *standing,
                              const struct edit *edit)
{
    size_t kept = 0, count = standing->count;
    VEC_EACH (const struct standing_edit, earlier, *standing)
        if (!undoes(planning, edit, &earlier->edit))
            standing->at[kept++] = *earlier;
    standing->count = kept;
    return refused(kept < count ? REFUSED_NOT : REFUSED_NOT_FAILED);
}

static struct refusal defer(struct planning *planning, struct standing_edits *standing,
                            const struct edit *edit, size_t position)
{
    if (edit->kind == EDIT_DRAIN ? !model_router(planning->model, edit->router)
                                 : !failure_matches(planning, edit))
        return refused(REFUSED_NO_MATCH);
    if (edit->kind == EDIT_DRAIN && edit->one_topology &&
        !planning->model->has_topology[edit->topology])
        return refused(REFUSED_NO_TOPOLOGY);
    VEC_PUSH(planning->scratch, *standing, (struct standing_edit){*edit, position});
    return refused(REFUSED_NOT);
}

static struct refusal configure(struct planning *planning, struct standing_edits *standing,
                                const struct edit *edit, size_t position)
{
    if (!edit_is_for(edit, planning->model->version, planning->model->instance_id))
        return refused(REFUSED_NO_MATCH);
    switch (edit->kind) {
    case EDIT_FAIL_LINK:
    case EDIT_FAIL_ROUTER:
    case EDIT_FAIL_SRLG:
    case EDIT_DRAIN:
        return defer(planning, standing, edit, position);
    case EDIT_RESTORE_LINK:
    case EDIT_RESTORE_ROUTER:
        return restore(planning, standing, edit);
    case EDIT_SET_COST:
        return set_cost(planning, edit);
    case EDIT_ADD_LINK:
        return add_link(planning, edit, position);
    case EDIT_UPGRADE:
        return upgrade(planning, edit);
    case EDIT_ADD_TOPOLOGY:
        return add_topology(planning, edit);
    case EDIT_REMOVE_TOPOLOGY:
        return remove_topology(planning, edit);
    case EDIT_JOIN_LINK:
        return join_link(planning, edit);
    case EDIT_LEAVE_LINK:
        return leave_link(planning, edit);
    case EDIT_SWITCH:
    case EDIT_SWITCH_BACK:
        return switch_mode(planning, edit);
    }
    return refused(REFUSED_NO_MATCH);
}

static void remove_unadvertised_prefixes(struct adverts *adverts)
{
    VEC_EACH (struct advert, advert, *adverts)
        if (advert->metric.use == USE_NEVER)
            advert->metric.value = WITHDRAWN;
    drop_withdrawn(adverts);
}

static void remove_unadvertised(struct area *area)
{
    VEC_EACH (struct link, link, area->links) {
        uint32_t kept = 0;
        for (uint32_t i = 0; i < link->metric_count; i++)
            if (link->metrics[i].use != USE_NEVER && kept++ != i)
                link->metrics[kept - 1] = link->metrics[i];
        link->metric_count = kept;
    }
    remove_unadvertised_prefixes(&area->adverts);
}

/* RFC 6987 2: its stub prefixes keep their costs. */
static void drain(struct editing *editing, const struct edit *edit)
{
    VEC_EACH (struct area, area, editing->model->areas) {
        VEC_EACH (struct link, link, area->links) {
            if (link->router != edit->router || link->type == LINK_VIRTUAL)
                continue;
            link->metrics =
                pool_copy(editing->pool, link->metrics, link->metric_count * sizeof *link->metrics);
            for (uint32_t i = 0; i < link->metric_count; i++)
                if (edit_covers(edit, link->metrics[i].topology))
                    link->metrics[i].value = UINT16_MAX;
        }
    }
}

/* A link that was added after a failure is not one that it names. */
static void fail_link(struct planning *planning, const struct standing_edit *failure)
{
    struct edit edit = failure->edit;
    struct pool *pool = pool_new(planning->scratch);
    struct selection named = select_named(planning, pool, &edit);
    bool any_later = false;
    VEC_EACH (const struct selected, link, named.links)
        any_later |= is_added_after(planning, link->area, selected_link(link), failure->position);
    if (!any_later && follow_link(planning, &edit))
        apply_edit(planning->editing, &edit);
    VEC_EACH (const struct selected, link, named.links) {
        edit.link = selected_link(link);
        if (any_later && !is_added_after(planning, link->area, edit.link, failure->position))
            apply_edit(planning->editing, &edit);
    }
    pool_free(pool);
}

static void apply_standing(struct planning *planning, const struct standing_edit *standing)
{
    if (standing->edit.kind == EDIT_DRAIN)
        drain(planning->editing, &standing->edit);
    else if (standing->edit.kind == EDIT_FAIL_LINK)
        fail_link(planning, standing);
    else
        apply_edit(planning->editing, &standing->edit);
    touch(planning->editing, &standing->edit);
}

static bool any_capable(const struct map *capabilities)
{
    MAP_EACH (const struct capability, capability, capabilities)
        if (capability->sign != SIGN_NONE)
            return true;
    return false;
}

void apply_in_order(struct editing *editing, const struct edit *edits, size_t count)
{
    struct planning planning = {.pool = editing->pool,
                                .scratch = editing->scratch,
                                .captured = editing->base,
                                .model = editing->model,
                                .capabilities = capabilities_of(editing->scratch, editing->base),
                                .editing = editing};
    planning.capability_unknown = !any_capable(&planning.capabilities);
    VEC_EACH (const struct area, area, planning.model->areas)
        writable_adverts(editing, area);
    writable_adverts(editing, NULL);
    planning.model->pool = editing->scratch; /* the edited model gets indexes of its own */
    cancel_point();
    model_index(planning.model);
    memcpy(planning.model->has_topology, editing->topologies, sizeof editing->topologies);
    struct standing_edits standing = {0};
    for (size_t i = 0; i < count; i++) {
        cancel_point();
        editing->result->refusals[i] = configure(&planning, &standing, &edits[i], i);
        if (edits[i].kind == EDIT_SET_COST || edits[i].kind == EDIT_ADD_LINK)
            touch(editing, &edits[i]);
    }
    memcpy(editing->topologies, planning.model->has_topology, sizeof editing->topologies);
    VEC_EACH (struct area, area, planning.model->areas) {
        move_default_metrics(&planning, area);
        remove_unadvertised(area);
    }
    move_external_metrics(&planning);
    remove_unadvertised_prefixes(&planning.model->externals);
    cancel_point();
    editing->base = planning.model;
    editing->model = copy_model(editing->pool, planning.model);
    VEC_EACH (const struct standing_edit, edit, standing)
        apply_standing(&planning, edit);
    drop_mismatched_adjacencies(&planning);
}
