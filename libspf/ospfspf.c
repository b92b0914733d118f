#include "libspf/ospfspf.h"

#include "libparse/guard.h"
#include "libspf/lsdb/names.h"
#include "libspf/spf/route.h"

struct instance {
    const struct model *model;
    const struct topology *topologies[TOPOLOGIES]; /* those asked for so far */
};

struct ospfspf_network {
    struct guard guard;
    VEC(struct instance) instances;
};

struct ospfspf_route {
    struct path path;
    struct short_text prefix, source;
    const struct next_hops *hops;
    VEC(struct short_text) addresses; /* of each hop; empty text for none */
};

static void load(void *object, void *files)
{
    struct ospfspf_network *network = object;
    struct pool *pool = network->guard.pool;
    struct reader *reader = guard_open(&network->guard, files);
    struct lsdb *db = lsdb_new(pool, network->guard.reporter);
    for (const struct ospf_packet *packet; (packet = reader_next(reader));)
        lsdb_add(db, packet);
    for (size_t i = 0; i < db->instances.count; i++)
        VEC_PUSH(pool, network->instances,
                 (struct instance){
                     .model = model_build(pool, db->instances.at[i], &(struct settings){0})});
}

struct ospfspf_network *ospfspf_load(const char *const *paths, size_t path_count,
                                     ospfspf_problem_fn *on_problem, void *context)
{
    struct ospfspf_network *network = guard_new(sizeof *network, on_problem, context);
    (void)guard_run(network, load, &(struct file_list){paths, path_count});
    return network;
}

const char *ospfspf_error(const struct ospfspf_network *network)
{
    return guard_error(network);
}

void ospfspf_free(struct ospfspf_network *network)
{
    guard_free(network);
}

static struct instance *find_instance(const struct ospfspf_network *network, unsigned version,
                                      unsigned id)
{
    VEC_EACH (struct instance, instance, network->instances)
        if (instance->model->version == version && instance->model->instance_id == id)
            return instance;
    return NULL;
}

bool ospfspf_visit_topologies(struct ospfspf_network *network, ospfspf_topology_fn *on_topology,
                              void *context)
{
    if (guard_error(network))
        return false;
    VEC_EACH (const struct instance, instance, network->instances)
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (instance->model->has_topology[id])
                on_topology(context, instance->model->version, instance->model->instance_id, id);
    return !guard_error(network);
}

bool ospfspf_visit_routers(struct ospfspf_network *network, unsigned version, unsigned instance,
                           ospfspf_router_fn *on_router, void *context)
{
    const struct instance *found =
        guard_error(network) ? NULL : find_instance(network, version, instance);
    if (found)
        VEC_EACH (const struct router, router, found->model->routers)
            on_router(context, router->id, names_find(found->model->instance->names, router->id));
    return !guard_error(network);
}

struct route_visit {
    unsigned version, instance, topology;
    uint32_t router;
    ospfspf_route_fn *on_route;
    void *context;
};

static void describe(struct ospfspf_route *route, struct calculation *calculation,
                     const struct destination *destination)
{
    const struct ip_prefix *source = destination_source(destination);
    const struct short_text none = {0};
    route->prefix = prefix_text(&destination->prefix);
    route->source = source->address.family != FAMILY_NONE ? prefix_text(source) : none;
    route->hops = route_next_hops(calculation, &route->path);
    route->addresses.count = 0;
    VEC_EACH (const struct next_hop, hop, *route->hops)
        VEC_PUSH(calculation->pool, route->addresses,
                 hop->address.family != FAMILY_NONE ? address_text(&hop->address) : none);
}

static void visit_routes(void *object, void *argument)
{
    struct ospfspf_network *network = object;
    const struct route_visit *visit = argument;
    struct instance *instance = find_instance(network, visit->version, visit->instance);
    if (!instance || visit->topology >= TOPOLOGIES ||
        !instance->model->has_topology[visit->topology])
        return;
    const struct topology **topology = &instance->topologies[visit->topology];
    if (!*topology)
        *topology = topology_build(network->guard.pool, instance->model, visit->topology);
    struct calculation *calculation = calculation_new(pool_new(network->guard.pool), *topology);
    struct ospfspf_route route = {0};
    calculation_run(calculation, visit->router);
    VEC_EACH (const struct destination, destination, (*topology)->destinations) {
        route.path = route_to(calculation, destination);
        if (!route_listed(&route.path))
            continue;
        describe(&route, calculation, destination);
        visit->on_route(visit->context, &route);
    }
    pool_free(calculation->pool);
}

bool ospfspf_visit_routes(struct ospfspf_network *network, unsigned version, unsigned instance,
                          unsigned topology, uint32_t router, ospfspf_route_fn *on_route,
                          void *context)
{
    struct route_visit visit = {version, instance, topology, router, on_route, context};
    return guard_run(network, visit_routes, &visit);
}

const char *ospfspf_route_prefix(const struct ospfspf_route *route)
{
    return route->prefix.text;
}

const char *ospfspf_route_source(const struct ospfspf_route *route)
{
    return route->source.length ? route->source.text : NULL;
}

const char *ospfspf_route_type(const struct ospfspf_route *route)
{
    return route_type_name(route->path.type);
}

uint32_t ospfspf_route_area(const struct ospfspf_route *route)
{
    return route->path.area->id;
}

uint32_t ospfspf_route_cost(const struct ospfspf_route *route)
{
    return route->path.cost;
}

uint32_t ospfspf_route_type2_cost(const struct ospfspf_route *route)
{
    return route->path.type2_cost;
}

size_t ospfspf_route_hop_count(const struct ospfspf_route *route)
{
    return route->hops->count;
}

bool ospfspf_route_hop_router(const struct ospfspf_route *route, size_t hop, uint32_t *router)
{
    if (hop >= route->hops->count || !route->hops->at[hop].has_router)
        return false;
    *router = route->hops->at[hop].router;
    return true;
}

const char *ospfspf_route_hop_address(const struct ospfspf_route *route, size_t hop)
{
    bool known = hop < route->addresses.count && route->addresses.at[hop].length;
    return known ? route->addresses.at[hop].text : NULL;
}
