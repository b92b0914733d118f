/*
 * An ABR with the backbone reads no summaries of its other areas (RFC 2328 16.2). So a failure in
 * such an area changes, outside it, only the routes to what the area itself advertises. So
 * does one in a transit area, if it lies on no shortest path between ABRs.
 */
#include "libspf/analysis/load/baseline.h"

#include "libspf/analysis/doubts.h"

struct scope_builder {
    struct pool *pool;
    const struct batch *batch;
    const struct loss_classes *classes;
    const struct area_views *views;
    const bool *all_internal; /* of each target: every router has an internal route for it */
    const struct area *area;
    /* Of each destination: */
    bool *networks;  /* it is a network of the area, or a range around one */
    bool *externals; /* it is an external that leaves from the area */
    bool *owners;    /* of each router: it is in the area, or shares a prefix with it */
};

static bool is_attached(const struct scope_builder *builder, uint32_t id)
{
    const struct router *router = model_router(builder->batch->topology->model, id);
    return router && router_is_in(router, builder->area);
}

static bool has_network_in(const struct model *model, const struct destination *destination,
                           const struct area *area)
{
    for (uint32_t i = 0;
         i < destination->candidate_count && destination->candidates[i].advert->kind <= ADVERT_STUB;
         i++)
        if (&model->areas.at[destination->candidates[i].area] == area)
            return true;
    return false;
}

static bool is_summarized_out(const struct scope_builder *builder,
                              const struct destination *destination)
{
    const struct area *areas = builder->batch->topology->model->areas.at;
    for (uint32_t i = 0; destination->prefix.length && i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind == ADVERT_SUMMARY && &areas[candidate->area] != builder->area &&
            is_attached(builder, candidate->advert->adv_router))
            return true;
    }
    return false;
}

static void mark_network(const struct scope_builder *builder, const struct destination *network)
{
    const struct topology *topology = builder->batch->topology;
    const struct destination *all = topology->destinations.at;
    builder->networks[network - all] = true;
    for (const struct destination *outer = network->shorter; outer; outer = outer->shorter)
        builder->networks[outer - all] =
            builder->networks[outer - all] || is_summarized_out(builder, outer);
    for (uint32_t i = 0; i < network->candidate_count; i++) {
        const struct advert *advert = network->candidates[i].advert;
        const struct router *owner = model_router(topology->model, advert->target);
        if (owner && advert->kind <= ADVERT_STUB)
            builder->owners[owner - topology->model->routers.at] = true;
    }
}

static bool leaves_from_area(const struct scope_builder *builder, const struct candidate *candidate)
{
    const struct topology *topology = builder->batch->topology;
    const struct advert *advert = candidate->advert;
    if (advert->kind < ADVERT_NSSA)
        return false;
    for (const struct destination *match = NULL;
         candidate->forwarding != NO_INDEX &&
         (match = topology_match(topology, match, &advert->extra->forwarding, NULL));)
        if (builder->networks[match - topology->destinations.at])
            return true;
    return is_attached(builder, advert->adv_router);
}

static void mark_destinations(struct pool *scratch, struct scope_builder *builder)
{
    const struct topology *topology = builder->batch->topology;
    const struct model *model = topology->model;
    builder->networks = POOL_ARRAY(scratch, bool, topology->destinations.count);
    builder->externals = POOL_ARRAY(scratch, bool, topology->destinations.count);
    builder->owners = POOL_ARRAY(scratch, bool, model->routers.count);
    for (size_t i = 0; i < model->routers.count; i++)
        builder->owners[i] = router_is_in(&model->routers.at[i], builder->area);
    VEC_EACH (const struct destination, destination, topology->destinations)
        if (has_network_in(model, destination, builder->area))
            mark_network(builder, destination);
    for (size_t i = 0; i < topology->destinations.count; i++)
        for (uint32_t k = 0; k < topology->destinations.at[i].candidate_count; k++)
            builder->externals[i] |=
                leaves_from_area(builder, &topology->destinations.at[i].candidates[k]);
}

static bool is_asked(const struct scope_builder *builder, size_t target)
{
    const struct topology *topology = builder->batch->topology;
    const struct traffic_target *to = &builder->batch->groups[target].to;
    const struct router *router =
        to->prefix.address.family == FAMILY_NONE ? model_router(topology->model, to->router) : NULL;
    VEC_EACH (const struct destination *const, match, builder->batch->aims[target].class.matches) {
        ptrdiff_t position = *match - topology->destinations.at;
        if (builder->networks[position] ||
            (builder->externals[position] &&
             ((*match)->prefix.length || !builder->all_internal[target])))
            return true;
    }
    return router && builder->owners[router - topology->model->routers.at];
}

/* A router that loses its address may be aimed at by a LAN of which it is the DR. */
static void want_lans(const struct topology *topology, const bool *routers, bool *wanted)
{
    for (size_t i = 0; i < topology->destinations.count; i++) {
        const struct advert *advert = topology->destinations.at[i].candidates->advert;
        const struct router *dr =
            advert->kind == ADVERT_LAN ? model_router(topology->model, advert->target) : NULL;
        wanted[i] |= dr && (!routers || routers[dr - topology->model->routers.at]);
    }
}

/* NULL if the area has no internal router. */
static const struct area_view *internal_view(const struct area_views *views,
                                             const struct area *area)
{
    VEC_EACH (const struct area_view, view, views->all)
        if (view_is_internal(view) && view->first->attachments->area == area)
            return view;
    return NULL;
}

/* Whether a router outside the area may take a default route that its failures change. */
static bool default_depends_on_area(const struct scope_builder *builder)
{
    VEC_EACH (const struct destination, destination, builder->batch->topology->destinations)
        for (uint32_t i = 0; !destination->prefix.length && i < destination->candidate_count; i++) {
            const struct candidate *candidate = &destination->candidates[i];
            if (candidate->forwarding != NO_INDEX || (candidate->advert->kind == ADVERT_EXTERNAL &&
                                                      leaves_from_area(builder, candidate)))
                return true;
        }
    return false;
}

/* Whether other areas learn of its failures only by what it summarizes into the backbone. */
static bool shows_only_in_summaries(const struct scope_builder *builder,
                                    const struct failure_scope *scope)
{
    const struct batch *batch = builder->batch;
    VEC_EACH (const struct node, node, builder->area->nodes) {
        const struct router *router = model_router(batch->topology->model, node->id);
        if (router->attachment_count > 2)
            return false;
    }
    VEC_EACH (const uint32_t, target, scope->asked) {
        const struct traffic_target *to = &batch->groups[*target].to;
        if (has_external(&batch->aims[*target], false) ||
            (to->prefix.address.family == FAMILY_NONE && !is_attached(builder, to->router)))
            return false;
    }
    return !default_depends_on_area(builder);
}

static struct failure_scope scope_within(struct scope_builder *builder)
{
    const struct batch *batch = builder->batch;
    const struct topology *topology = batch->topology;
    const struct area_view *view = internal_view(builder->views, builder->area);
    struct pool *pool = builder->pool, *scratch = pool_new(pool);
    struct failure_scope scope = {builder->area,
                                  .wanted = POOL_ARRAY(pool, bool, topology->destinations.count)};
    uint32_t *first = POOL_ARRAY(scratch, uint32_t, batch->count); /* by column, from 1 */
    mark_destinations(scratch, builder);
    for (size_t i = 0; i < topology->destinations.count; i++)
        scope.wanted[i] = builder->networks[i] ||
                          (builder->externals[i] && topology->destinations.at[i].shorter &&
                           topology->destinations.at[i].shorter->prefix.length);
    want_lans(topology, builder->owners, scope.wanted);
    for (uint32_t target = 0; target < batch->count; target++) {
        bool wanted = !batch->aims[target].down && is_asked(builder, target);
        if (wanted) {
            VEC_PUSH(pool, scope.asked, target);
        } else if (view && !batch->aims[target].down) {
            uint32_t *stand_in = &first[view->column_of.at[target]];
            wanted = !*stand_in;
            *stand_in = wanted ? target + 1 : *stand_in;
            VEC_PUSH(pool, scope.others, target);
            VEC_PUSH(pool, scope.stand_ins, *stand_in - 1);
        }
        if (wanted)
            mark_matches(topology, &batch->aims[target].question.to, scope.wanted);
    }
    const struct area *areas = topology->model->areas.at;
    if (is_between_areas(topology->model, builder->area))
        scope.abr_paths = abr_paths_in(pool, topology, (size_t)(builder->area - areas));
    if (areas->id == BACKBONE && shows_only_in_summaries(builder, &scope))
        scope.local = local_model_of(pool, builder->classes, &scope);
    pool_free(scratch);
    return scope;
}

/* The cost of a range follows from all that it covers. */
static struct failure_scope scope_anywhere(struct pool *pool, const struct batch *batch)
{
    const struct topology *topology = batch->topology;
    struct failure_scope scope = {.wanted = POOL_ARRAY(pool, bool, topology->destinations.count)};
    for (size_t i = 0; i < topology->destinations.count; i++) {
        const struct destination *outer = topology->destinations.at[i].shorter;
        scope.wanted[i] = outer && outer->prefix.length;
    }
    want_lans(topology, NULL, scope.wanted);
    for (uint32_t target = 0; target < batch->count; target++) {
        if (batch->aims[target].down)
            continue;
        VEC_PUSH(pool, scope.asked, target);
        mark_matches(topology, &batch->aims[target].question.to, scope.wanted);
    }
    return scope;
}

/* By area: whether its failures may change routes to what lies outside it. */
static bool *find_open_areas(struct pool *pool, const struct topology *topology)
{
    const struct model *model = topology->model;
    struct calculation *calculation = calculation_new(pool, topology);
    bool *open = POOL_ARRAY(pool, bool, model->areas.count);
    for (size_t i = 0; i < model->areas.count; i++)
        open[i] =
            model->areas.at[i].id == BACKBONE || (is_between_areas(model, &model->areas.at[i]) &&
                                                  topology->graphs[i][0] != topology->graphs[i][1]);
    VEC_EACH (const struct router, router, model->routers) {
        if (router->attachment_count < 2)
            continue;
        calculation_run(calculation, router->id);
        for (size_t i = 0; i < router->attachment_count; i++)
            open[router->attachments[i].area - model->areas.at] |=
                !calculation->backbone_connection;
    }
    return open;
}

static void find_scopes(struct pool *pool, struct baseline *baseline)
{
    const struct batch *batch = baseline->batch;
    const struct model *model = batch->topology->model;
    struct pool *scratch = pool_new(pool);
    struct area_views *views = area_views_new(scratch, batch->topology, NULL);
    bool *all_internal = POOL_ARRAY(scratch, bool, batch->count);
    const bool *open = find_open_areas(scratch, batch->topology);
    area_views_begin(scratch, views);
    for (size_t i = 0; i < batch->count; i++) {
        (void)area_views_add(views, &batch->aims[i].class, false);
        all_internal[i] = true;
    }
    for (size_t router = 0; router < model->routers.count; router++)
        for (size_t i = 0; i < batch->count; i++)
            all_internal[i] &= (row_cell(&batch->rows[router], i) & BY_INTERNAL_ROUTE) != 0;
    baseline->anywhere = scope_anywhere(pool, batch);
    baseline->within = POOL_ARRAY(pool, struct failure_scope, model->areas.count);
    for (size_t i = 0; i < model->areas.count; i++)
        if (!open[i])
            baseline->within[i] = scope_within(&(struct scope_builder){
                pool, batch, baseline->classes, views, all_internal, .area = &model->areas.at[i]});
    pool_free(scratch);
}

static void index_routers(struct pool *pool, struct baseline *baseline)
{
    const struct batch *batch = baseline->batch;
    size_t count = batch->topology->model->routers.count;
    baseline->senders = POOL_ARRAY(pool, struct positions, count);
    baseline->is_member = POOL_ARRAY(pool, bool, count);
    for (size_t i = 0; i < batch->offered->members.count; i++)
        if (batch->members[i] != NO_INDEX)
            baseline->is_member[batch->members[i]] = true;
    for (uint32_t router = 0; router < count; router++)
        VEC_EACH (const struct branch, branch, batch->rows[router].branches) {
            struct positions *senders =
                branch->next == NO_INDEX ? NULL : &baseline->senders[branch->next];
            if (senders && (!senders->count || *VEC_LAST(*senders) != router))
                VEC_PUSH(pool, *senders, router);
        }
}

/* Such a router delivers to its prefixes of other topologies too. */
static bool has_mt_only_router(const struct model *model)
{
    VEC_EACH (const struct area, area, model->areas)
        VEC_EACH (const struct node, node, area->nodes)
            if (node->encodings == 1U << ENCODING_MT)
                return true;
    return false;
}

/*
 * A router that does not decide again cannot tell of a new doubt, but only the first one counts.
 * An ABR with an unseen area decides by more than the LSAs that are compared.
 */
static bool lacks_too_much(const struct load *load)
{
    VEC_EACH (const struct router, router, load->after->routers)
        if (unseen_area_doubt(load->after, router->id).reason)
            return true;
    return network_doubt(load->after).reason && !load->total.after.doubt.reason;
}

const struct baseline *baseline_of(struct pool *pool, const struct load *load, unsigned id,
                                   const struct offered_traffic *offered)
{
    const struct model *model = load->after;
    if (model->areas.count < 2 || lacks_too_much(load) || (!id && has_mt_only_router(model)))
        return NULL;
    struct baseline *baseline = POOL_NEW(pool, struct baseline);
    baseline->batch = batch_of_all(pool, load, topology_build(pool, model, id), offered);
    if (!baseline->batch)
        return NULL;
    baseline->classes = loss_classes_of(pool, baseline->batch->topology);
    index_routers(pool, baseline);
    keep_usual_rates(pool, baseline);
    find_scopes(pool, baseline);
    return baseline;
}
