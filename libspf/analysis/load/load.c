#include "libspf/analysis/load/load.h"

#include "libspf/analysis/doubts.h"
#include "libspf/analysis/load/links.h"
#include "libspf/analysis/load/spread.h"

static int compare_targets(const void *left, const void *right)
{
    const struct demand *a = left, *b = right;
    int order = prefix_compare(&a->to.prefix, &b->to.prefix);
    return order ? order : ORDER(a->to.router, b->to.router);
}

static void add_members(struct pool *pool, struct offered_traffic *offered,
                        const struct model *model, unsigned id)
{
    VEC_EACH (const struct area, area, model->areas)
        VEC_EACH (const struct link, link, area->links)
            if (!id || link_metric(link, id, false))
                VEC_PUSH(pool, offered->members, link->router);
}

struct offered_traffic offered_in(struct pool *pool, const struct load *load, unsigned id)
{
    struct offered_traffic offered = {0};
    if (!load->request.demands) {
        add_members(pool, &offered, load->before, id);
        add_members(pool, &offered, load->after, id);
        VEC_SORT_UNIQUE(offered.members, compare_u32);
        VEC_EACH (const uint32_t, router, offered.members)
            VEC_PUSH(pool, offered.groups, (struct demand_group){.to.router = *router});
        return offered;
    }
    struct demands demands = {0};
    VEC_EACH (const struct demand, demand, *load->request.demands)
        if (demand->topology == id)
            VEC_PUSH(pool, demands, *demand);
    VEC_SORT(demands, compare_targets);
    VEC_EACH (const struct demand, demand, demands) {
        if (demand == demands.at || compare_targets(demand - 1, demand) != 0)
            VEC_PUSH(pool, offered.groups, (struct demand_group){demand->to, demand, 0});
        VEC_LAST(offered.groups)->count++;
    }
    return offered;
}

static struct routed_traffic traffic_in(struct pool *pool, const struct load *load,
                                        const struct model *model, unsigned id,
                                        const struct offered_traffic *offered)
{
    struct routed_traffic traffic = traffic_new(pool, load);
    struct pool *scratch = pool_new(pool);
    const struct topology *topology =
        topology_build(scratch, model, model->has_topology[id] ? id : 0);
    struct routed_traffic spread = spread_traffic(scratch, load, topology, offered);
    traffic_add(load, &traffic, &spread);
    pool_free(scratch);
    return traffic;
}

static void add_topology(struct pool *pool, struct load *load, uint8_t id)
{
    struct pool *scratch = pool_new(pool);
    struct offered_traffic offered = offered_in(scratch, load, id);
    if (offered.groups.count) {
        struct topology_load one = {.id = id};
        one.before = one.after = traffic_in(pool, load, load->after, id, &offered);
        if (load->before != load->after)
            one.before = traffic_in(pool, load, load->before, id, &offered);
        /* Routers that the input lacks would send traffic too. */
        if (!load->request.demands)
            one.after.doubt = first_doubt(one.after.doubt, graph_doubt(load->after));
        traffic_add(load, &load->total.before, &one.before);
        traffic_add(load, &load->total.after, &one.after);
        VEC_PUSH(pool, load->topologies, one);
    }
    pool_free(scratch);
}

struct load *load_of(struct pool *pool, const struct network *network,
                     const struct load_request *request)
{
    struct load *load = POOL_NEW(pool, struct load);
    *load = (struct load){*request, network->captured, .after = network->model};
    list_load_links(pool, load);
    read_te_capacities(load);
    load->total.before = traffic_new(pool, load);
    load->total.after = traffic_new(pool, load);
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        if (request->topologies[id])
            add_topology(pool, load, (uint8_t)id);
    return load;
}
