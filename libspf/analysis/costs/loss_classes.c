#include "libspf/analysis/costs/loss_classes.h"

#include "libspf/analysis/costs/router_costs.h"
#include "libspf/order.h"
#include "libspf/spf/equivalence.h"

struct sort_entry {
    const struct destination *destination;
    uint32_t component;
    uint32_t first_advert; /* the first of its candidates that is no LAN or stub */
    size_t alone;          /* its position plus one, if it is a class by itself */
};

bool is_counted_network(const struct topology *topology, const struct candidate *candidate)
{
    return candidate->advert->kind <= ADVERT_STUB &&
           metric_counts(&candidate->advert->metric, topology->id,
                         topology->model->areas.at[candidate->area].excluding);
}

/* Whether its LAN or router advertises the destination to routers of either mode. */
static bool counts_in_both_modes(const struct topology *topology,
                                 const struct destination *destination,
                                 const struct candidate *network)
{
    bool counts[2] = {false, false};
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *other = &destination->candidates[i];
        if (other->advert->kind != network->advert->kind || other->area != network->area ||
            other->vertex != network->vertex)
            continue;
        for (size_t mode = 0; mode < 2; mode++)
            counts[mode] |= metric_counts(&other->advert->metric, topology->id, mode);
    }
    return counts[0] && counts[1];
}

/* 0 unless its LANs and stubs are all usable and in one component. */
static uint32_t common_component(const struct loss_classes *classes,
                                 const struct destination *destination)
{
    uint32_t common = 0;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        const struct advert *advert = candidate->advert;
        if (advert->kind > ADVERT_SUMMARY || advert->options & PREFIX_NU ||
            advert->metric.value >= LS_INFINITY)
            return 0;
        const bool *other_mode = classes->other_mode[candidate->area];
        if (other_mode &&
            (advert->kind == ADVERT_SUMMARY
                 ? metric_depends_on_mt(&advert->metric)
                 : candidate->vertex != NO_VERTEX && other_mode[candidate->vertex] &&
                       !counts_in_both_modes(classes->topology, destination, candidate)))
            return 0;
        if (!is_counted_network(classes->topology, candidate))
            continue;
        if (candidate->vertex == NO_VERTEX)
            return 0;
        uint32_t component = classes->components[candidate->area][candidate->vertex];
        if (common && component != common)
            return 0;
        common = component;
    }
    return common;
}

static struct sort_entry entry_of(const struct loss_classes *classes, size_t position, bool alone)
{
    const struct destination *destination = &classes->topology->destinations.at[position];
    struct sort_entry entry = {.destination = destination};
    while (entry.first_advert < destination->candidate_count &&
           destination->candidates[entry.first_advert].advert->kind <= ADVERT_STUB)
        entry.first_advert++;
    alone |= prefix_affects_route(classes->topology, destination) ||
             destination_has_inner(classes->topology, destination);
    if (!alone && entry.first_advert)
        entry.component = common_component(classes, destination);
    if (alone || (entry.first_advert && !entry.component))
        entry.alone = position + 1;
    return entry;
}

/* All but the metric, which only decides which route wins. */
static int compare_adverts(const struct candidate *left, const struct candidate *right)
{
    const struct advert *a = left->advert, *b = right->advert;
    return FIRST_ORDER(ORDER(a->kind, b->kind), ORDER(left->area, right->area),
                       ORDER(a->adv_router, b->adv_router), ORDER(a->options, b->options),
                       ORDER(a->metric.use, b->metric.use),
                       ORDER(left->forwarding, right->forwarding),
                       ORDER(a->metric.value < LS_INFINITY, b->metric.value < LS_INFINITY));
}

static int compare_entries(const void *left, const void *right)
{
    const struct sort_entry *a = left, *b = right;
    const struct destination *x = a->destination, *y = b->destination;
    uint32_t count = x->candidate_count - a->first_advert;
    int order = FIRST_ORDER(ORDER(a->alone, b->alone), ORDER(a->component, b->component),
                            ORDER((uintptr_t)x->shorter, (uintptr_t)y->shorter),
                            ORDER(count, y->candidate_count - b->first_advert));
    for (uint32_t i = 0; !order && i < count; i++)
        order = compare_adverts(&x->candidates[a->first_advert + i],
                                &y->candidates[b->first_advert + i]);
    return order;
}

static void classify_destinations(struct pool *pool, struct loss_classes *classes)
{
    const struct topology *topology = classes->topology;
    struct pool *scratch = pool_new(pool);
    bool *alone = POOL_ARRAY(scratch, bool, topology->destinations.count);
    VEC(struct sort_entry) entries = {0};
    classes->costs_may_lose = POOL_ARRAY(pool, bool, topology->model->areas.count);
    find_cost_dependence(scratch, topology, alone, classes->costs_may_lose);
    for (size_t i = 0; i < topology->destinations.count; i++)
        VEC_PUSH(scratch, entries, entry_of(classes, i, alone[i]));
    VEC_SORT(entries, compare_entries);
    VEC_EACH (const struct sort_entry, entry, entries) {
        if (entry == entries.at || compare_entries(entry - 1, entry))
            VEC_PUSH(pool, classes->classes,
                     (struct loss_class){entry->destination, 0, entry->component});
        VEC_LAST(classes->classes)->size++;
        classes->class_of[entry->destination - topology->destinations.at] =
            (uint32_t)classes->classes.count - 1;
    }
    pool_free(scratch);
}

static void mark_router(const struct model *model, bool *marks, uint32_t id)
{
    const struct router *router = model_router(model, id);
    if (router)
        marks[router - model->routers.at] = true;
}

/* If the first owner fails, the next takes its place. */
static void mark_owners(const struct model *model, bool *marks, const struct ip_address *address)
{
    for (const struct owned_address *owner = model_owner(model, address);
         owner && owner <= VEC_LAST(model->addresses) && !address_compare(&owner->address, address);
         owner++)
        mark_router(model, marks, owner->router);
}

void mark_exits(const struct model *model, bool *marks, const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind >= ADVERT_NSSA)
            mark_router(model, marks, candidate->advert->adv_router);
        if (candidate->forwarding != NO_INDEX)
            mark_owners(model, marks, &candidate->advert->extra->forwarding);
    }
}

static void mark_advertisers(struct loss_classes *classes, const struct adverts *adverts)
{
    const struct model *model = classes->topology->model;
    const struct advert *marked = NULL;
    VEC_EACH (const struct advert, advert, *adverts) {
        bool external = advert->kind == ADVERT_NSSA || advert->kind == ADVERT_EXTERNAL;
        if ((advert->kind > ADVERT_STUB ||
             (advert->kind == ADVERT_STUB && advert->adv_router != advert->target)) &&
            (!marked || marked->adv_router != advert->adv_router || marked->kind != advert->kind)) {
            mark_router(model, external ? classes->special : classes->distinct, advert->adv_router);
            marked = advert;
        }
    }
}

static void find_special_routers(struct loss_classes *classes)
{
    const struct model *model = classes->topology->model;
    VEC_EACH (const struct router, router, model->routers)
        classes->distinct[router - model->routers.at] =
            router->attachment_count > 1 ||
            !classes->components[attachment_area(model, router->attachments)] ||
            router->attachments->node->flags & (ROUTER_B | ROUTER_V) ||
            !router_matches_sources(&model->settings, router->id);
    VEC_EACH (const struct area, area, model->areas)
        if (classes->components[area - model->areas.at])
            mark_advertisers(classes, &area->adverts);
    mark_advertisers(classes, &model->externals);
    for (size_t i = 0; i < model->routers.count; i++)
        classes->special[i] |=
            classes->distinct[i] || model->routers.at[i].attachments->node->flags & ROUTER_E;
    /* The model of an update lists no externals. */
    VEC_EACH (const struct boundary_router, router, classes->topology->boundary_routers)
        mark_router(model, classes->special, router->id);
    VEC_EACH (const struct ip_address, address, classes->topology->forwarding_addresses)
        mark_owners(model, classes->special, address);
}

struct router_classes router_classes_with(struct pool *pool, const struct model *model,
                                          const bool *alone, uint32_t *const *components)
{
    struct router_classes found = {POOL_ARRAY(pool, struct router_class, model->routers.count), 0,
                                   POOL_ARRAY(pool, uint32_t, model->routers.count)};
    size_t vertices = 0;
    VEC_EACH (const struct area, area, model->areas)
        vertices += area->nodes.count + area->lans.count;
    size_t *number =
        POOL_ARRAY(pool, size_t, 2 * (vertices + 1)); /* by component and mode, from 1 */
    VEC_EACH (const struct router, router, model->routers) {
        const struct attachment *in = router->attachments;
        size_t own = 0;
        size_t *slot =
            alone[router - model->routers.at]
                ? &own
                : &number[2 * (size_t)
                                  components[attachment_area(model, in)][attachment_vertex(in)] +
                          node_mode(in->node)];
        if (!*slot) {
            found.at[found.count++].id = router->id;
            *slot = found.count;
        }
        found.at[*slot - 1].count++;
        found.class_of[router - model->routers.at] = (uint32_t)(*slot - 1);
    }
    return found;
}

static bool is_stub_in(const struct topology *topology, const struct advert *stub)
{
    const struct destination *found = topology_find(topology, &stub->prefix, NULL);
    for (uint32_t i = 0; found && i < found->candidate_count; i++)
        if (found->candidates[i].advert->kind == ADVERT_STUB &&
            found->candidates[i].advert->target == stub->target)
            return true;
    return false;
}

static bool *find_foreign_addresses(struct pool *pool, const struct topology *topology,
                                    const struct area *area)
{
    bool *found = POOL_ARRAY(pool, bool, area->nodes.count + area->lans.count);
    VEC_EACH (const struct advert, advert, area->adverts) {
        if (advert->kind != ADVERT_STUB || !is_host_prefix(&advert->prefix) ||
            is_stub_in(topology, advert))
            continue;
        uint32_t vertex = router_vertex(area, advert->target);
        if (vertex != NO_VERTEX)
            found[vertex] = true;
    }
    return found;
}

struct loss_classes *loss_classes_for_routers(struct pool *pool, const struct topology *topology,
                                              const bool *areas)
{
    struct loss_classes *classes = POOL_NEW(pool, struct loss_classes);
    classes->topology = topology;
    classes->components = components_in(pool, topology, areas, NULL);
    classes->special = POOL_ARRAY(pool, bool, topology->model->routers.count);
    classes->distinct = POOL_ARRAY(pool, bool, topology->model->routers.count);
    find_special_routers(classes);
    return classes;
}

struct loss_classes *loss_classes_of(struct pool *pool, const struct topology *topology)
{
    struct loss_classes *classes = loss_classes_for_routers(pool, topology, NULL);
    classes->class_of = POOL_ARRAY(pool, uint32_t, topology->destinations.count);
    classes->other_mode = POOL_ARRAY(pool, const bool *, topology->model->areas.count);
    classes->foreign_address = POOL_ARRAY(pool, bool *, topology->model->areas.count);
    for (size_t i = 0; i < topology->model->areas.count; i++) {
        const struct area *area = &topology->model->areas.at[i];
        classes->other_mode[i] = reached_in_other_mode(pool, topology, area);
        classes->foreign_address[i] = find_foreign_addresses(pool, topology, area);
    }
    classify_destinations(pool, classes);
    return classes;
}
