/* Chooses which routers to ask about which classes. */
#include "libspf/analysis/loops/loop_search.h"

#include "libspf/analysis/loops/majority.h"
#include "libspf/analysis/loops/views.h"
#include "libspf/analysis/loops/walk.h"

/* Passes on the faults that one stage of the search is for. */
struct fault_filter {
    const struct loop_search *search;
    const bool *zero_cost; /* of each router: it has a link of no cost */
    bool zero_cost_stage;
};

static void filter_fault(void *context, const struct forwarding_fault *fault)
{
    const struct fault_filter *filter = context;
    const struct loop_search *search = filter->search;
    const struct model *model = search->topology->model;
    bool zero_cost = fault->kind == FORWARDING_LOOP || fault->kind == FORWARDING_POSSIBLE_LOOP;
    bool in_area = !search->area;
    for (size_t i = 0; i < fault->router_count && (zero_cost || !in_area); i++) {
        const struct router *router = model_router(model, fault->routers[i]);
        zero_cost = zero_cost && filter->zero_cost[router - model->routers.at];
        in_area = in_area || router_is_in(router, search->area);
    }
    if (in_area && zero_cost == filter->zero_cost_stage)
        search->report(search->context, fault);
}

static bool is_absent(const struct loop_search *search, size_t position)
{
    return search->absent && search->absent[position];
}

/* Gives their number. */
static size_t mark_zero_costs(const struct topology *topology, bool *zero_cost)
{
    const struct model *model = topology->model;
    size_t count = 0;
    for (size_t i = 0; i < model->routers.count; i++) {
        const struct router *router = &model->routers.at[i];
        for (size_t k = 0; k < router->attachment_count; k++) {
            const struct attachment *in = &router->attachments[k];
            ptrdiff_t vertex = in->node - in->area->nodes.at;
            for (size_t mode = 0; mode < 2; mode++) {
                const struct graph *graph = topology->graphs[in->area - model->areas.at][mode];
                for (uint32_t at = graph->first_edge[vertex]; at < graph->first_edge[vertex + 1];
                     at++)
                    zero_cost[i] |= !graph->edges[at].cost;
            }
        }
        count += zero_cost[i];
    }
    return count;
}

/* Where a route's rank never gets worse, a loop has only links of no cost. */
static void walk_zero_costs(struct pool *pool, struct loop_search stage, const bool *zero_cost,
                            const struct packet_classes *classes)
{
    size_t routers = stage.topology->model->routers.count;
    bool *others = POOL_ARRAY(pool, bool, routers);
    for (size_t i = 0; i < routers; i++)
        others[i] = !zero_cost[i] || is_absent(&stage, i);
    stage.absent = others;
    walk_classes(pool, &stage, classes);
}

static void drop_safe_classes(struct packet_classes *classes)
{
    size_t kept = 0;
    VEC_EACH (const struct packet_class, class, *classes)
        if (!class->safe)
            classes->at[kept++] = *class;
    classes->count = kept;
}

/* The ABRs alone are few, and can clear most classes. */
static void clear_by_abrs(struct pool *pool, const struct loop_search *search,
                          const struct topology *majority, struct packet_classes *classes)
{
    const struct model *model = search->topology->model;
    struct calculation *calculation = calculation_new(pool, majority);
    if (majority != search->topology)
        mark_minority_classes(pool, search->topology, majority, classes);
    VEC_EACH (struct packet_class, class, *classes)
        class->safe = class->safe_within_areas;
    for (size_t i = 0; classes->count && i < model->routers.count; i++) {
        if (model->routers.at[i].attachment_count == 1 || is_absent(search, i))
            continue;
        calculation_run(calculation, model->routers.at[i].id);
        enum transit_role role = transit_role_of(calculation);
        VEC_EACH (struct packet_class, class, *classes)
            class->safe = class->safe && class_keeps_to_hierarchy(calculation, role, class);
    }
    drop_safe_classes(classes);
}

/* Whether the address is on a network of an area that its owner is not in. */
static bool leads_out_of_area(const struct topology *topology, const struct ip_address *address)
{
    const struct model *model = topology->model;
    const struct owned_address *owned = model_owner(model, address);
    const struct router *owner = owned ? model_router(model, owned->router) : NULL;
    for (const struct destination *match = NULL;
         owner && (match = topology_match(topology, match, address, NULL));)
        for (uint32_t i = 0; i < match->candidate_count; i++)
            if (match->candidates[i].advert->kind <= ADVERT_STUB &&
                !router_is_in(owner, &model->areas.at[match->candidates[i].area]))
                return true;
    return false;
}

static bool may_pass_abrs(const struct topology *topology, const struct packet_class *class)
{
    for (size_t i = 0; i < class->matches.count; i++)
        for (uint32_t k = 0; k < class->matches.at[i]->candidate_count; k++) {
            uint32_t forwarding = class->matches.at[i]->candidates[k].forwarding;
            if (forwarding != NO_INDEX &&
                leads_out_of_area(topology, &topology->forwarding_addresses.at[forwarding]))
                return true;
        }
    return false;
}

/*
 * Asks no internal router of an area that shares no router with the chosen one, but those of the
 * backbone. Only a forwarding address can take a packet out of such an area past its ABRs.
 */
static void clear_by_near_areas(struct pool *pool, struct loop_search stage,
                                struct packet_classes *classes)
{
    const struct model *model = stage.topology->model;
    bool *near = POOL_ARRAY(pool, bool, model->areas.count);
    bool *far = POOL_ARRAY(pool, bool, model->routers.count);
    size_t far_count = 0;
    VEC_EACH (const struct router, router, model->routers)
        for (size_t i = 0; i < router->attachment_count; i++)
            near[router->attachments[i].area - model->areas.at] |=
                router->attachments[i].area->id == BACKBONE || router_is_in(router, stage.area);
    for (size_t i = 0; i < model->routers.count; i++) {
        const struct router *router = &model->routers.at[i];
        far[i] =
            router->attachment_count == 1 && !near[router->attachments->area - model->areas.at];
        far_count += far[i];
        far[i] |= is_absent(&stage, i);
    }
    if (!far_count)
        return;
    stage.absent = far;
    probe_classes(pool, &stage, classes);
    VEC_EACH (struct packet_class, class, *classes)
        class->safe &= !may_pass_abrs(stage.topology, class);
    drop_safe_classes(classes);
}

void search_for_loops(struct pool *pool, const struct loop_search *search)
{
    struct pool *scratch = pool_new(pool);
    bool *zero_cost = POOL_ARRAY(scratch, bool, search->topology->model->routers.count);
    bool zero_costs = mark_zero_costs(search->topology, zero_cost) > 1;
    const struct topology *majority =
        search->no_shortcuts ? search->topology : in_majority_modes(scratch, search->topology);
    struct packet_classes classes = classes_at_risk(
        scratch, majority, zero_costs || search->no_shortcuts || majority != search->topology);
    struct fault_filter filter = {search, zero_cost, true};
    struct loop_search stage = *search;
    stage.report = filter_fault;
    stage.context = &filter;
    if (zero_costs)
        walk_zero_costs(scratch, stage, zero_cost, &classes);
    filter.zero_cost_stage = false;
    if (!search->no_shortcuts)
        clear_by_abrs(scratch, search, majority, &classes);
    if (!search->no_shortcuts && search->area)
        clear_by_near_areas(scratch, stage, &classes);
    walk_classes(scratch, &stage, &classes);
    pool_free(scratch);
}
