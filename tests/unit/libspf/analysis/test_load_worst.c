/* Seeded random networks: rerouting after each failure must equal a whole new calculation. */
#include <math.h>

#include "libspf/analysis/load/baseline.h"
#include "tests/support/expect.h"
#include "tests/support/regular_net.h"

enum { NETWORKS = 8 };

/* Gives the number of failures that were rerouted. */
static size_t compare_each_failure(struct pool *pool, const struct load *load,
                                   const struct topology_load *one, uint64_t seed)
{
    struct offered_traffic offered = offered_in(pool, load, one->id);
    const struct baseline *baseline = baseline_of(pool, load, one->id, &offered);
    struct failures failures = failures_of(pool, load->after, (struct failures_request){0});
    size_t count = map_count(&load->links), rerouted = 0;
    for (size_t k = 0; baseline && k < failures.count; k++) {
        struct pool *scratch = pool_new(pool);
        struct edit edit = element_failure(&failures.at[k].element);
        const struct model *model = what_if_apply(scratch, load->after, &edit, 1).model;
        const double *plain =
            spread_traffic(scratch, load, topology_build(scratch, model, one->id), &offered).links;
        double *links = pool_copy(scratch, one->after.links, count * sizeof *links);
        bool done = reroute_traffic(scratch, baseline, &failures.at[k], links);
        for (size_t i = 0; done && i < count; i++)
            if (fabs(links[i] - plain[i]) > 1e-6)
                give_up("seed %u, topology %u, failure %zu: %f should be %f", (unsigned)seed,
                        one->id, failures.at[k].serial, links[i], plain[i]);
        rerouted += done;
        pool_free(scratch);
    }
    return rerouted;
}

static void compare_worst(struct pool *pool, const struct network *network,
                          struct load_request request)
{
    struct load *quick = load_of(pool, network, &request);
    request.no_shortcuts = true;
    request.jobs = 1;
    struct load *plain = load_of(pool, network, &request);
    load_find_worst(pool, quick, NULL);
    load_find_worst(pool, plain, NULL);
    assert_int_equal(quick->total.after.doubt.reason, plain->total.after.doubt.reason);
    for (size_t i = 0; i < map_count(&plain->links); i++) {
        const struct load_link *a = map_at(&quick->links, i), *b = map_at(&plain->links, i);
        assert_true(fabs(a->worst - b->worst) < 1e-6);
        assert_int_equal(a->worst_has_failure, b->worst_has_failure);
        assert_int_equal(a->worst_failure.serial, b->worst_failure.serial);
    }
}

/* Some routers send to each prefix of each topology. */
static struct demands random_demands(struct pool *pool, const struct model *model, uint64_t seed)
{
    struct demands demands = {0};
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        const struct topology *topology =
            model->has_topology[id] ? topology_build(pool, model, id) : NULL;
        for (size_t i = 0; topology && i < 4 * topology->destinations.count; i++) {
            uint32_t from = model->routers.at[random_below(&seed, model->routers.count)].id;
            double rate = (double)random_below(&seed, 99) + 1;
            VEC_PUSH(pool, demands,
                     (struct demand){
                         from, {topology->destinations.at[i / 4].prefix, 0}, rate, (uint8_t)id});
        }
    }
    return demands;
}

static void try_networks(void **state, const struct model *(*make)(struct net *, uint64_t))
{
    const struct net *fixture = *state;
    size_t rerouted = 0;
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        struct pool *pool = pool_new(fixture->pool);
        struct net net = {
            .pool = pool, .encoding = fixture->encoding, .netdef.pool = pool, .frames.pool = pool};
        const struct model *model = make(&net, seed);
        struct network network = {.model = model, .captured = model};
        struct demands demands = random_demands(pool, model, seed);
        struct load_request request = {seed / 4 % 2 ? &demands : NULL, .jobs = 2};
        memcpy(request.topologies, model->has_topology, sizeof request.topologies);
        const struct load *load = load_of(pool, &network, &request);
        VEC_EACH (const struct topology_load, one, load->topologies)
            rerouted += compare_each_failure(pool, load, one, seed);
        if (seed % 4 == 1)
            compare_worst(pool, &network, request);
        pool_free(pool);
    }
    assert_true(rerouted > (size_t)NETWORKS * 4);
}

static void in_regular_networks(void **state)
{
    try_networks(state, regular_network);
}

static void in_drained_networks(void **state)
{
    try_networks(state, drained_network);
}

static void in_irregular_networks(void **state)
{
    try_networks(state, irregular_network);
}

static void in_mixed_networks(void **state)
{
    try_networks(state, mixed_network);
}

static void in_transit_networks(void **state)
{
    try_networks(state, transit_network);
}

static void in_incomplete_networks(void **state)
{
    try_networks(state, incomplete_network);
}

/* In topology 32, traffic for Z goes to its loopback, which only a covering prefix of Y leads to.
 */
static void a_router_may_have_its_address_in_another_topology(void **state)
{
    struct net *net = net_up(
        state, "p2p A B 1,32=1; p2p B C 1,32=1; p2p C A 1,32=1; p2p C Y 1,32=1; p2p A W 1,32=1;"
               "p2p W Z 1,32=1; stub Z 10.9.0.1/32; stub Y 10.9.0.0/24 1,32=1;"
               "area 1; p2p B D 1,32=1; summary B 10.9.0.0/24 3,32=3");
    const struct model *model = net_read(net->pool, net, &net->frames)->model;
    struct load_request request = {.topologies[32] = true, .jobs = 1};
    const struct load *load =
        load_of(net->pool, &(struct network){.model = model, .captured = model}, &request);
    assert_true(compare_each_failure(net->pool, load, load->topologies.at, 0) > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {IN_V2_AND_V3(in_regular_networks),
                                       IN_V2(in_drained_networks),
                                       IN_V2(in_irregular_networks),
                                       IN_V2(in_mixed_networks),
                                       IN_V2(in_transit_networks),
                                       IN_V2(in_incomplete_networks),
                                       IN_V2(a_router_may_have_its_address_in_another_topology)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
