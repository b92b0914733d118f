/* The lost routes of each failure, against every router's whole table before and after it. */
#include "libspf/analysis/costs/failures.h"
#include "libspf/analysis/diff/route_diff.h"
#include "tests/support/expect.h"
#include "tests/support/regular_net.h"

enum { NETWORKS = 6 };

static void check_failure(const struct net *net, const struct topology *before,
                          const struct failure *failure, uint64_t seed)
{
    struct pool *pool = pool_new(net->pool);
    const struct router *failed = failure->element.router;
    struct edit edit = element_failure(&failure->element);
    const struct topology *after =
        topology_build(pool, what_if_apply(pool, before->model, &edit, 1).model, before->id);
    unsigned lost = 0, defaults = 0;
    VEC_EACH (const struct router, router, before->model->routers) {
        if (router == failed)
            continue;
        struct compared_table old = route_table_of(pool, before, router->id);
        struct compared_table new = route_table_of(pool, after, router->id);
        struct route_diff diff = route_diff(pool, &old, &new);
        VEC_EACH (const struct route_difference, change, diff.changes) {
            lost += change->kind == ROUTE_LOST;
            defaults += change->kind == ROUTE_LOST && !change->before->prefix.length;
        }
    }
    pool_free(pool);
    if (failure->lost_routes != lost || failure->lost_defaults != defaults)
        give_up("seed %u, topology %u, %s %s: %u lost with %u defaults should be %u with %u",
                (unsigned)seed, before->id,
                net_name(net, failed ? failed->id : failure->element.link->router),
                prefix_text(&failure->prefix).text, (unsigned)failure->lost_routes,
                (unsigned)failure->lost_defaults, lost, defaults);
}

static struct failures checked_failures(const struct net *net, const struct model *model,
                                        unsigned id, uint64_t seed)
{
    const struct topology *before = topology_build(net->pool, model, id);
    struct failures failures = failures_of(
        net->pool, model, (struct failures_request){.topology = id, .jobs = 1 + seed % 2});
    VEC_EACH (const struct failure, failure, failures)
        check_failure(net, before, failure, seed);
    return failures;
}

static void try_networks(void **state, const struct model *(*make)(struct net *, uint64_t))
{
    const struct net *fixture = *state;
    size_t losing = 0;
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        struct pool *pool = pool_new(fixture->pool);
        struct net net = {
            .pool = pool, .encoding = fixture->encoding, .netdef.pool = pool, .frames.pool = pool};
        const struct model *model = make(&net, seed);
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (model->has_topology[id])
                losing += checked_failures(&net, model, id, seed).at->lost_routes > 0;
        pool_free(pool);
    }
    assert_true(losing > NETWORKS / 2);
}

static void in_irregular_networks(void **state)
{
    try_networks(state, irregular_network);
}

static void in_regular_networks(void **state)
{
    try_networks(state, regular_network);
}

static void in_drained_networks(void **state)
{
    try_networks(state, drained_network);
}

static void in_mixed_networks(void **state)
{
    try_networks(state, mixed_network);
}

static void in_transit_networks(void **state)
{
    try_networks(state, transit_network);
}

/* A's route to D moves to the virtual link, and B, which excludes the link to D, has none. */
static void split_horizon_may_silence_the_only_abr_with_a_route(void **state)
{
    struct net *net =
        net_up(state, "router B excluding; p2p A D 1; p2p B D 5; p2p A E 9; p2p E D 9;"
                      "stub D 10.4.0.0/24; area 1; p2p A B 1,0=1; p2p A C; p2p B C;"
                      "virtual A B 1,0=1; summary A 10.4.0.0/24 2");
    checked_failures(net, net_read(net->pool, net, &net->frames)->model, 0, 0);
}

static void a_lost_default_ranks_first(void **state)
{
    struct net *net = net_up(state, "p2p A B; p2p B C; p2p C A; external A 0.0.0.0/0;"
                                    "stub B 10.1.0.0/24; stub B 10.2.0.0/24; stub C 10.3.0.0/24");
    struct failures failures =
        checked_failures(net, net_read(net->pool, net, &net->frames)->model, 0, 0);
    assert_int_equal(failures.at[0].element.router->id, net_id(net, "A"));
    assert_int_equal(failures.at[0].lost_defaults, 2);
    assert_int_equal(failures.at[1].lost_routes, 4);
    assert_int_equal(failures.at[2].lost_routes, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(in_irregular_networks),
        IN_V2(in_regular_networks),
        IN_V2(in_drained_networks),
        IN_V2(in_mixed_networks),
        IN_ENCODING(mt, in_mixed_networks),
        IN_V2(in_transit_networks),
        IN_V2(split_horizon_may_silence_the_only_abr_with_a_route),
        IN_V2(a_lost_default_ranks_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
