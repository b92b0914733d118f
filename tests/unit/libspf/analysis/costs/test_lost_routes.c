/* The lost routes of each failure, against every router's whole table before and after it. */
#include "libspf/analysis/costs/failures.h"
#include "libspf/analysis/diff/route_diff.h"
#include "tests/support/expect.h"
#include "tests/support/regular_net.h"

enum { NETWORKS = 6, NETWORKS_WITH_EXITS = 40, EXTERNALS = 8 };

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

static void try_networks(void **state, uint64_t count,
                         const struct model *(*make)(struct net *, uint64_t))
{
    const struct net *fixture = *state;
    size_t losing = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        struct pool *pool = pool_new(fixture->pool);
        struct net net = {
            .pool = pool, .encoding = fixture->encoding, .netdef.pool = pool, .frames.pool = pool};
        const struct model *model = make(&net, seed);
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (model->has_topology[id])
                losing += checked_failures(&net, model, id, seed).at->lost_routes > 0;
        pool_free(pool);
    }
    assert_true(losing > count / 2);
}

static void in_irregular_networks(void **state)
{
    try_networks(state, NETWORKS, irregular_network);
}

static void in_regular_networks(void **state)
{
    try_networks(state, NETWORKS, regular_network);
}

static void in_drained_networks(void **state)
{
    try_networks(state, NETWORKS, drained_network);
}

static void in_mixed_networks(void **state)
{
    try_networks(state, NETWORKS, mixed_network);
}

static void in_transit_networks(void **state)
{
    try_networks(state, NETWORKS, transit_network);
}

/* On a link, on a loopback, or on nothing. Area n of a regular network has 10.n.0.0/16. */
static const char *address_in(struct pool *pool, size_t area, uint64_t *seed)
{
    if (random_below(seed, 2))
        return pool_printf(pool, "10.%zu.%zu.%zu", area, 1 + random_below(seed, 9),
                           1 + random_below(seed, 2));
    return pool_printf(pool, "10.%zu.%zu.%zu", area, 200 + random_below(seed, 2),
                       2 + random_below(seed, 4));
}

/* Its ABRs are R(2n - 2) and R(2n - 1), and they announce the ASBRs of all normal areas. */
static void add_asbr_summaries(struct net *net, const struct model *model, size_t asbr, size_t home)
{
    for (size_t abr = 0; abr < 4; abr++) {
        size_t area = 1 + abr / 2;
        if (model->areas.at[area].kind == AREA_NORMAL)
            netdef_read(&net->netdef, pool_printf(net->pool, "area %zu; asbr R%zu R%zu 3",
                                                  area == home ? 0 : area, abr, asbr));
    }
}

/* Some prefixes come twice, and a translated one may be a range's. */
static void add_external(struct net *net, const struct model *model, uint64_t *seed)
{
    struct pool *pool = net->pool;
    size_t area = random_below(seed, 3), number = random_below(seed, 2 * (size_t)EXTERNALS);
    area = model->areas.at[area].kind == AREA_STUB ? 0 : area;
    size_t asbr = area ? 2 + 4 * area + random_below(seed, 4) : 4 + random_below(seed, 2);
    bool nssa = model->areas.at[area].kind == AREA_NSSA;
    const char *address = address_in(pool, nssa ? area : random_below(seed, 3), seed);
    const char *route =
        pool_printf(pool, "198.%zu.%zu.0/24 20%s%s", 18 + number % 2, number,
                    nssa || number % 3 ? " forward=" : "", nssa || number % 3 ? address : "");
    if (!nssa) {
        netdef_read(&net->netdef, pool_printf(pool, "external R%zu %s", asbr, route));
        add_asbr_summaries(net, model, asbr, area);
        return;
    }
    netdef_read(&net->netdef,
                pool_printf(pool, "area %zu; nssa R%zu %s p; external R%zu %s", area, asbr, route,
                            2 * area - 1, number % 2 ? route : "198.18.0.0/16 20"));
}

static const struct model *network_with_exits(struct net *net, uint64_t seed)
{
    const struct model *model = regular_network(net, seed);
    for (size_t i = 0; i < EXTERNALS; i++)
        add_external(net, model, &seed);
    net_flood(net, 40);
    return net_read(net->pool, net, &net->frames)->model;
}

static void with_many_asbrs_and_forwarding_addresses(void **state)
{
    try_networks(state, NETWORKS_WITH_EXITS, network_with_exits);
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

/* C then takes the address for its own, and so has no route. */
static void a_forwarding_address_may_pass_to_another_owner(void **state)
{
    struct net *net = net_up(state, "p2p A B; p2p B D; p2p D C; p2p C E; p2p E A;"
                                    "stub B 10.9.9.9/32; stub C 10.9.9.9/32;"
                                    "external A 192.0.2.0/24 forward=10.9.9.9");
    checked_failures(net, net_read(net->pool, net, &net->frames)->model, 0, 0);
}

/* The address is on a link that D is not on. Without that link, D takes one on its LAN. */
static void an_asbr_may_replace_a_forwarding_address_far_from_it(void **state)
{
    struct net *net =
        net_up(state, "area 1 nssa; p2p A B 1 10.9.0.0/24; p2p B C 1 10.1.0.0/24;"
                      "p2p A C 1 10.2.0.0/24; p2p C E 1 10.0.0.0/24; p2p C F; p2p E F;"
                      "lan 10.3.0.0/24 E F D; nssa D 192.0.2.0/24 forward=10.9.0.99");
    checked_failures(net, net_read(net->pool, net, &net->frames)->model, 0, 0);
}

/* Without its link to A, D names its loopback, which B takes for its own. */
static void a_new_forwarding_address_may_be_another_routers_too(void **state)
{
    struct net *net = net_up(state, "area 1 nssa; p2p A C; p2p C B; p2p B E; p2p E A; p2p E F;"
                                    "p2p D A 1 10.9.0.0/30; p2p D C; stub B 10.8.8.8/32;"
                                    "stub D 10.8.8.8/32; nssa D 192.0.2.0/24 forward=10.9.0.1");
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
        IN_V2(with_many_asbrs_and_forwarding_addresses),
        IN_V2(split_horizon_may_silence_the_only_abr_with_a_route),
        IN_V2(a_forwarding_address_may_pass_to_another_owner),
        IN_V2_AND_V3(an_asbr_may_replace_a_forwarding_address_far_from_it),
        IN_V2(a_new_forwarding_address_may_be_another_routers_too),
        IN_V2(a_lost_default_ranks_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
