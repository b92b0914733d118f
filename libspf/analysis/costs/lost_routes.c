/*
 * The routes that each failure removes from the other routers' tables. A failure that leaves its
 * area connected loses only the prefixes that it withdraws, and the externals that depend on them
 * or on the failed router. Only those externals are simulated; any other failure is simulated in
 * full.
 */
#include "libspf/analysis/costs/cost_changes.h"
#include "libspf/analysis/costs/loss_classes.h"
#include "libspf/analysis/costs/side_effects.h"
#include "libspf/parallel.h"
#include "libspf/spf/route.h"
#include "libspf/spf/topology_steps.h"

struct area_index {
    struct stub_index stubs;
    const bool *virtual_paths;  /* NULL if only a split of the area can take a virtual link down */
    uint32_t *first_naming;     /* by vertex; a router's stretch of `naming` ends at the next's */
    const struct link **naming; /* the links that name a router as their neighbor */
};

struct loss_job {
    const struct loss_classes *classes;
    struct router_classes routers; /* with nothing failed */
    bool *had_route;               /* by class of routers, then of destinations */
    uint64_t *holders;             /* by class of destinations: the routers with a route to each */
    bool *apart; /* by router: it may lose other routes than its neighbors, of those that it had */
    struct area_index *areas;
    struct failures *failures;
};

struct loss_worker {
    struct pool *pool;
    const struct loss_job *job;
};

static bool has_route(struct calculation *calculation, const struct destination *destination)
{
    if (!destination)
        return false;
    struct path route = route_to(calculation, destination);
    return route_listed(&route);
}

static const struct destination **find_all(struct pool *pool, const struct topology *topology,
                                           const struct partial_model *partial)
{
    const struct destination **found =
        POOL_ARRAY(pool, const struct destination *, partial->destination_count);
    for (size_t i = 0; i < partial->destination_count; i++) {
        const struct destination *like = partial->destinations[i].first;
        found[i] = topology_find(topology, &like->prefix, destination_source(like));
    }
    return found;
}

/* Each router and each destination in a class of its own. */
static struct partial_model whole_model(struct pool *pool, const struct loss_classes *classes)
{
    const struct topology *topology = classes->topology;
    size_t routers = topology->model->routers.count;
    struct partial_model whole = {
        .model = pool_copy(pool, topology->model, sizeof *topology->model),
        .destinations = POOL_ARRAY(pool, struct destination_class, topology->destinations.count),
        .routers_alone = POOL_ARRAY(pool, bool, routers),
        .components = classes->components};
    memset(whole.routers_alone, true, routers);
    VEC_EACH (const struct destination, destination, topology->destinations)
        whole.destinations[whole.destination_count++] = (struct destination_class){destination, 1};
    return whole;
}

static void find_holders(struct pool *pool, struct loss_job *job)
{
    const struct loss_classes *classes = job->classes;
    struct pool *scratch = pool_new(pool);
    struct calculation *calculation = calculation_new(scratch, classes->topology);
    job->routers =
        router_classes_with(pool, classes->topology->model, classes->special, classes->components);
    job->holders = POOL_ARRAY(pool, uint64_t, classes->classes.count);
    bool *had = job->had_route = pool_alloc(pool, job->routers.count, classes->classes.count);
    VEC_EACH (const struct router_class, router, job->routers) {
        calculation_run(calculation, router->id);
        for (size_t i = 0; i < classes->classes.count; i++, had++) {
            *had = has_route(calculation, classes->classes.at[i].first);
            job->holders[i] += *had ? router->count : 0;
        }
    }
    pool_free(scratch);
}

/* Of the router at that position, by class of destinations. */
static const bool *routes_before(const struct loss_job *job, size_t router)
{
    return job->had_route + job->routers.class_of[router] * job->classes->classes.count;
}

/* Most ASBRs and owners of forwarding addresses have no route to the externals that they pass on.
 */
static void find_routers_apart(struct pool *pool, struct loss_job *job)
{
    const struct loss_classes *classes = job->classes;
    const struct model *model = classes->topology->model;
    bool *exits = POOL_ARRAY(pool, bool, model->routers.count);
    job->apart = pool_copy(pool, classes->distinct, model->routers.count);
    for (size_t i = 0; i < classes->classes.count; i++) {
        const struct destination *first = classes->classes.at[i].first;
        if (first->candidates[first->candidate_count - 1].advert->kind < ADVERT_NSSA)
            continue;
        mark_exits(model, memset(exits, 0, model->routers.count), first);
        for (size_t at = 0; at < model->routers.count; at++)
            job->apart[at] |= exits[at] && routes_before(job, at)[i];
    }
}

enum route_fate { FATE_UNKNOWN, FATE_KEPT, FATE_LOST };

struct simulation {
    const struct loss_job *job;
    const struct partial_model *partial;
    struct calculation *after;
    const struct destination **now; /* by destination of `partial` */
};

/* `fates` is shared by routers that lose the same, and the first that had a route tries it. */
static void count_losses(const struct simulation *simulation, const struct router_class *router,
                         const bool *had, uint8_t *fates, struct failure *failure)
{
    const struct loss_classes *classes = simulation->job->classes;
    struct calculation *after = simulation->after;
    for (size_t i = 0; i < simulation->partial->destination_count; i++) {
        const struct destination_class *class = &simulation->partial->destinations[i];
        if (fates[i] == FATE_KEPT ||
            !had[classes->class_of[class->first - classes->topology->destinations.at]])
            continue;
        if (fates[i] == FATE_UNKNOWN) {
            if (!after->results || after->root != router->id)
                calculation_run(after, router->id);
            fates[i] = has_route(after, simulation->now[i]) ? FATE_KEPT : FATE_LOST;
        }
        if (fates[i] == FATE_LOST) {
            failure->lost_routes += (uint64_t)router->count * class->count;
            failure->lost_defaults += class->first->prefix.length ? 0 : router->count;
        }
    }
}

static bool has_new_address(const struct destination *before, const struct destination *after)
{
    for (uint32_t i = 0; after && i < after->candidate_count; i++) {
        bool known = after->candidates[i].forwarding == NO_INDEX;
        for (uint32_t k = 0; !known && k < before->candidate_count; k++)
            known = !address_compare(&before->candidates[k].advert->extra->forwarding,
                                     &after->candidates[i].advert->extra->forwarding);
        if (!known)
            return true;
    }
    return false;
}

/* The owner of a new forwarding address is asked by itself, as are those `usually_apart`. */
static void simulate(struct pool *pool, const struct loss_job *job, struct partial_model partial,
                     const bool *usually_apart, struct failure *failure)
{
    const struct topology *topology = job->classes->topology;
    const struct model *model = topology->model;
    struct edit edit = element_failure(&failure->element);
    const struct topology *after =
        topology_build(pool, what_if_apply(pool, partial.model, &edit, 1).model, topology->id);
    struct simulation simulation = {job, &partial, calculation_new(pool, after),
                                    find_all(pool, after, &partial)};
    bool *apart = pool_copy(pool, usually_apart, model->routers.count);
    for (size_t i = 0; i < partial.destination_count; i++) {
        if (!has_new_address(partial.destinations[i].first, simulation.now[i]))
            continue;
        mark_exits(model, apart, simulation.now[i]);
        mark_exits(model, partial.routers_alone, simulation.now[i]);
    }
    struct router_classes groups = router_classes_with(pool, model, apart, partial.components);
    struct router_classes routers =
        router_classes_with(pool, model, partial.routers_alone, partial.components);
    uint8_t **fates = POOL_ARRAY(pool, uint8_t *, groups.count);
    failure->lost_routes = 0;
    VEC_EACH (const struct router_class, router, routers) {
        size_t at = (size_t)(model_router(model, router->id) - model->routers.at);
        uint8_t **own = &fates[groups.class_of[at]];
        if (!*own)
            *own = memset(pool_resize(pool, NULL, partial.destination_count, 1), FATE_UNKNOWN,
                          partial.destination_count);
        if (failure->element.router != &model->routers.at[at])
            count_losses(&simulation, router, routes_before(job, at), *own, failure);
        if (apart[at])
            pool_release(*own);
    }
}

static int compare_pointers(const void *left, const void *right)
{
    const struct advert *const *a = left, *const *b = right;
    return ORDER((uintptr_t)*a, (uintptr_t)*b);
}

/* Sorted by address. */
static struct withdrawn_adverts withdrawn_by(struct pool *pool, const struct loss_job *job,
                                             const struct area *area, const struct element *element)
{
    const struct model *model = job->classes->topology->model;
    const struct area_index *index = &job->areas[area - model->areas.at];
    struct edit edit = element_failure(element);
    struct withdrawn_adverts list = {0};
    if (element->kind == ELEMENT_LINK) {
        list_withdrawn_stubs(pool, model, &index->stubs, &edit, element->link, &list);
    } else if (element->kind == ELEMENT_LAN) {
        VEC_EACH (const struct advert, advert, area->adverts)
            if (advert->kind == ADVERT_LAN && advert->lan_id == element->lan->id &&
                advert->target == element->lan->dr)
                VEC_PUSH(pool, list, advert);
    } else {
        uint32_t vertex = attachment_vertex(element->router->attachments);
        struct stub_list own = stubs_on(&index->stubs, edit.router);
        for (size_t i = 0; i < own.count; i++)
            VEC_PUSH(pool, list, own.at[i]);
        for (uint32_t at = index->first_naming[vertex]; at < index->first_naming[vertex + 1]; at++)
            list_withdrawn_stubs(pool, model, &index->stubs, &edit, index->naming[at], &list);
    }
    VEC_SORT_UNIQUE(list, compare_pointers);
    return list;
}

/* Whether all its LANs and stubs are withdrawn, and `advert` is the first of them. */
static bool vanishes_with(const struct topology *topology, const struct destination *destination,
                          const struct advert *advert, const struct withdrawn_adverts *withdrawn)
{
    const struct advert *first = NULL;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (!is_counted_network(topology, candidate))
            continue;
        if (!VEC_FIND(*withdrawn, &candidate->advert, compare_pointers))
            return false;
        first = first ? first : candidate->advert;
    }
    return first == advert;
}

/* False if a withdrawal may do more than lose its own prefix, such as empty a range. */
static bool count_withdrawals(struct pool *pool, const struct loss_job *job,
                              const struct area *area, struct withdrawn_adverts withdrawn,
                              struct failure *failure)
{
    const struct loss_classes *classes = job->classes;
    const struct topology *topology = classes->topology;
    const struct router *failed = failure->element.router;
    uint32_t *vanished = POOL_ARRAY(pool, uint32_t, classes->classes.count);
    const uint32_t *components = classes->components[area - topology->model->areas.at];
    uint64_t lost = 0;
    for (size_t i = 0; i < withdrawn.count; i++) {
        const struct advert *advert = withdrawn.at[i];
        if (!metric_in_topology(&advert->metric, topology->id))
            continue;
        const struct destination *destination =
            topology_find(topology, &advert->prefix, &advert->extra->source);
        uint32_t position = classes->class_of[destination - topology->destinations.at];
        const struct loss_class *class = &classes->classes.at[position];
        if (!class->component ||
            (failed && class->component != components[attachment_vertex(failed->attachments)]))
            return false;
        if (!vanishes_with(topology, destination, advert, &withdrawn))
            continue;
        if (++vanished[position] == class->size && destination->shorter)
            return false;
        lost += job->holders[position] - (failed != NULL);
    }
    failure->lost_routes = lost;
    return true;
}

/* Whether all the other routers keep their paths, though maybe at other costs. */
static bool only_withdraws(struct pool *pool, const struct loss_job *job, const struct area *area,
                           const struct failure *failure)
{
    const struct topology *topology = job->classes->topology;
    const struct router *failed = failure->element.router;
    if (failure->element.kind == ELEMENT_SRLG ||
        job->classes->costs_may_lose[area - topology->model->areas.at] ||
        (failed && job->classes->distinct[failed - topology->model->routers.at]))
        return false;
    const bool *virtual_paths = job->areas[area - topology->model->areas.at].virtual_paths;
    if (virtual_paths && element_is_on_paths(&failure->element, area, virtual_paths))
        return false;
    return stays_connected(pool, topology, area, &failure->element);
}

/* Marks the forwarding addresses in the withdrawn prefixes; false if there is none. */
static bool mark_addresses(const struct topology *topology, struct withdrawn_adverts withdrawn,
                           bool *marks)
{
    bool any = false;
    for (size_t i = 0; i < withdrawn.count; i++) {
        const struct ip_prefix *prefix = &withdrawn.at[i]->prefix;
        for (size_t at = VEC_LOWER_BOUND(topology->forwarding_addresses, &prefix->address,
                                         compare_forwarding_addresses);
             at < topology->forwarding_addresses.count &&
             prefix_holds(prefix, &topology->forwarding_addresses.at[at]);
             at++)
            any = marks[at] = true;
    }
    return any;
}

/* False if it takes the simulation of all destinations. */
static bool count_in_place(struct pool *pool, const struct loss_job *job, struct failure *failure)
{
    const struct loss_classes *classes = job->classes;
    const struct topology *topology = classes->topology;
    const struct router *failed = failure->element.router;
    const struct area *area = failed ? failed->attachments->area : failure->element.area;
    if (!only_withdraws(pool, job, area, failure))
        return false;
    struct withdrawn_adverts withdrawn = withdrawn_by(pool, job, area, &failure->element);
    if (!count_withdrawals(pool, job, area, withdrawn, failure))
        return false;
    bool *addresses = POOL_ARRAY(pool, bool, topology->forwarding_addresses.count);
    struct withdrawal withdrawal = {failed, addresses};
    if (mark_addresses(topology, withdrawn, addresses) ||
        (failed && classes->special[failed - topology->model->routers.at]))
        simulate(pool, job,
                 partial_model_of_withdrawal(pool, classes, &failure->element, &withdrawal),
                 job->apart, failure);
    return true;
}

static uint32_t named_vertex(const struct area *area, const struct link *link)
{
    return link->type == LINK_TRANSIT ? NO_VERTEX : router_vertex(area, link->neighbor);
}

/* A counting sort of the links. */
static struct area_index index_area(struct pool *pool, const struct model *model,
                                    const struct area *area)
{
    struct area_index index = {stub_index_of(pool, model, area), NULL,
                               POOL_ARRAY(pool, uint32_t, area->nodes.count + 2),
                               POOL_ARRAY(pool, const struct link *, area->links.count)};
    VEC_EACH (const struct link, link, area->links)
        if (named_vertex(area, link) != NO_VERTEX)
            index.first_naming[named_vertex(area, link) + 2]++;
    for (size_t vertex = 0; vertex < area->nodes.count; vertex++)
        index.first_naming[vertex + 2] += index.first_naming[vertex + 1];
    VEC_EACH (const struct link, link, area->links)
        if (named_vertex(area, link) != NO_VERTEX)
            index.naming[index.first_naming[named_vertex(area, link) + 1]++] = link;
    stub_index_complete(&index.stubs);
    return index;
}

static void *prepare(void *context, struct pool *pool)
{
    return pool_copy(pool, &(struct loss_worker){pool, context}, sizeof(struct loss_worker));
}

static void perform(void *state, size_t item)
{
    const struct loss_worker *worker = state;
    const struct loss_job *job = worker->job;
    const struct topology *topology = job->classes->topology;
    struct failure *failure = &job->failures->at[item];
    struct pool *pool = pool_new(worker->pool);
    if (has_side_effects(topology->model, failure)) {
        struct partial_model whole = whole_model(pool, job->classes);
        simulate(pool, job, whole, whole.routers_alone, failure);
    } else if (!count_in_place(pool, job, failure)) {
        simulate(pool, job, partial_model_for(pool, job->classes, &failure->element, NULL),
                 job->apart, failure);
    }
    pool_free(pool);
}

void count_lost_routes(struct pool *pool, const struct topology *topology, unsigned jobs,
                       struct failures *failures)
{
    const struct model *model = topology->model;
    struct pool *scratch = pool_new(pool);
    struct loss_job job = {.classes = loss_classes_of(scratch, topology),
                           .areas = POOL_ARRAY(scratch, struct area_index, model->areas.count),
                           .failures = failures};
    find_holders(scratch, &job);
    find_routers_apart(scratch, &job);
    for (size_t i = 0; i < model->areas.count; i++) {
        job.areas[i] = index_area(scratch, model, &model->areas.at[i]);
        /* A virtual link also depends on the default topology's paths (RFC 4915 3.3). */
        if (topology->id ? carries_virtual_link(model, &model->areas.at[i])
                         : virtual_link_may_overflow(topology, i))
            job.areas[i].virtual_paths = virtual_link_paths(scratch, topology, i);
    }
    work_run(scratch, &(struct work){failures->count, jobs, &job, prepare, perform, NULL});
    pool_free(scratch);
}
