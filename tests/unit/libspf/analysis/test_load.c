/* Seeded random networks: the load must equal that of following every path by the naive tables. */
#include <math.h>

#include "libspf/analysis/load/load.h"
#include "tests/support/expect.h"
#include "tests/support/random_net.h"

enum { NETWORKS = 40, ROUTERS = RANDOM_NET_ROUTERS };

struct flows {
    double sent[ROUTERS], received[ROUTERS], delivered;
};

static unsigned number_of(const struct net *net, uint32_t router)
{
    return (unsigned)(net_name(net, router)[1] - '0');
}

static struct load *load_with(const struct reading *reading, const struct demands *demands)
{
    struct network network = {.model = reading->model, .captured = reading->model};
    return load_of(reading->pool, &network, &(struct load_request){demands, {true}, .jobs = 1});
}

static struct flows flows_of(const struct net *net, const struct load *load)
{
    struct flows flows = {.delivered = load->total.after.ends[TRAFFIC_DELIVERED].rate};
    for (size_t i = 0; i < map_count(&load->links); i++) {
        const struct load_link_key *key = map_at(&load->links, i);
        double rate = load->total.after.links[i];
        unsigned router = number_of(net, key->router);
        (key->kind == LOAD_FROM_LAN ? flows.received : flows.sent)[router] += rate;
        if (key->kind == LOAD_LINK || key->kind == LOAD_VIRTUAL)
            flows.received[number_of(net, key->neighbor)] += rate;
    }
    return flows;
}

static unsigned links_between(const struct random_net *random, unsigned a, unsigned b)
{
    unsigned count = 0;
    VEC_EACH (const struct random_net_link, link, random->links) {
        unsigned ends = 0;
        for (unsigned i = 0; i < link->count; i++)
            ends += link->routers[i] == a || link->routers[i] == b;
        count += ends >= 2;
    }
    return count;
}

struct walk {
    const struct random_net *random;
    struct naive_table tables[ROUTERS];
    bool standard_abr[ROUTERS]; /* the naive tables are those of RFC 3509 alone */
    unsigned prefix;
    struct flows flows;
};

/* Such a router has a route outside OSPF, and the traffic leaves by it. */
static bool redistributes(const struct walk *walk, unsigned router)
{
    VEC_EACH (const struct random_net_advert, advert, walk->random->adverts)
        if ((advert->kind == ADVERT_EXTERNAL || advert->kind == ADVERT_NSSA) &&
            advert->router == router && advert->target == walk->prefix && advert->values[0].metric)
            return true;
    return false;
}

/* False if the naive tables, which name only neighbors, do not tell the shares. */
static bool follow(struct walk *walk, unsigned router, double rate, unsigned depth)
{
    const struct naive_route *route = &walk->tables[router].networks[walk->prefix];
    if (walk->standard_abr[router] || route->type == NAIVE_NONE || route->type > NAIVE_INTER ||
        depth > ROUTERS)
        return false;
    if (route->hops & NAIVE_ATTACHED || redistributes(walk, router)) {
        walk->flows.delivered += rate;
        return true;
    }
    int count = __builtin_popcount(route->hops);
    for (unsigned next = 0; next < ROUTERS; next++) {
        if (!(route->hops >> next & 1))
            continue;
        walk->flows.sent[router] += rate / count;
        walk->flows.received[next] += rate / count;
        if ((count > 1 && links_between(walk->random, router, next) > 1) ||
            !follow(walk, next, rate / count, depth + 1))
            return false;
    }
    return true;
}

static bool is_on_a_link(const struct random_net *random, unsigned prefix)
{
    VEC_EACH (const struct random_net_link, link, random->links)
        if (link->prefix == prefix)
            return true;
    return false;
}

static void assert_near(double a, double b)
{
    if (fabs(a - b) > 1e-6)
        fail_msg("%f is not %f", a, b);
}

static void assert_conserved(const struct load *load, double offered)
{
    double ended = 0;
    for (size_t end = 0; end < TRAFFIC_ENDS; end++)
        ended += load->total.after.ends[end].rate;
    assert_near(ended, offered);
}

static size_t try_network(const struct net *net, const struct random_net *random, uint64_t seed)
{
    const struct reading *reading = net_read(net->pool, net, &net->frames);
    struct walk walk = {.random = random};
    struct demands all = {0}, known = {0};
    double offered = 0;
    for (unsigned router = 0; router < ROUTERS; router++)
        walk.tables[router] = naive_table(random, 0, router, true);
    VEC_EACH (const struct router, router, reading->model->routers)
        walk.standard_abr[number_of(net, router->id)] = router->standard_abr;
    for (walk.prefix = 1; walk.prefix <= random->prefixes; walk.prefix++)
        VEC_EACH (const struct router, router, reading->model->routers) {
            struct ip_prefix to = prefix_make(address_ipv4(10U << 24 | walk.prefix << 16), 16);
            struct demand demand = {router->id, {to, 0}, (double)random_below(&seed, 99) + 1, 0};
            struct flows earlier = walk.flows;
            VEC_PUSH(net->pool, all, demand);
            offered += demand.rate;
            if (!is_on_a_link(random, walk.prefix) &&
                follow(&walk, number_of(net, router->id), demand.rate, 0))
                VEC_PUSH(net->pool, known, demand);
            else
                walk.flows = earlier;
        }
    assert_conserved(load_with(reading, &all), offered);
    const struct load *pairs = load_with(reading, NULL);
    assert_conserved(pairs, pairs->total.after.offered);
    struct flows flows = flows_of(net, load_with(reading, &known));
    assert_near(flows.delivered, walk.flows.delivered);
    for (unsigned router = 0; router < ROUTERS; router++) {
        assert_near(flows.sent[router], walk.flows.sent[router]);
        assert_near(flows.received[router], walk.flows.received[router]);
    }
    return known.count;
}

static void equals_naive_paths(void **state)
{
    const struct net *test = *state;
    size_t compared = 0;
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        struct pool *pool = pool_new(test->pool);
        struct net net = {
            .pool = pool, .encoding = test->encoding, .netdef.pool = pool, .frames.pool = pool};
        const struct random_net *random = random_net_new(pool, seed);
        netdef_read(&net.netdef, random_net_text(random, 0));
        net_hellos(&net, 0);
        net_flood(&net, 0);
        compared += try_network(&net, random, seed);
        pool_free(pool);
    }
    assert_true(compared > (size_t)NETWORKS * 10);
}

/* What R0, R1 and R2 send when R0 has 12 for R3. */
static void expect_flows(void **state, const char *text, const double *sent)
{
    struct net *net = net_up(state, text);
    struct demand demand = {net_id(net, "R0"), {.router = net_id(net, "R3")}, 12, 0};
    struct flows flows = flows_of(
        net, load_with(net_read(net->pool, net, &net->frames), &(struct demands){&demand, 1, 1}));
    for (unsigned router = 0; router < 3; router++) {
        assert_near(flows.sent[router], sent[router]);
        assert_near(flows.received[router], router ? sent[router] : 0);
    }
    assert_near(flows.received[3], 12);
    assert_near(flows.delivered, 12);
}

static void each_parallel_link_takes_a_share(void **state)
{
    expect_flows(state,
                 "p2p R0 R1 1 10.1.0.0/30; p2p R0 R1 1 10.2.0.0/30 parallel; p2p R0 R2 1;"
                 "lan 10.3.0.0/24 R1 R2 R3",
                 (const double[]){12, 8, 4});
}

static void a_virtual_link_loads_its_transit_area(void **state)
{
    expect_flows(state,
                 "p2p R2 R3 1; stub R3 10.9.0.1/32 1; area 1; p2p R0 R1 1; p2p R1 R2 1;"
                 "virtual R0:2 R2:2; summary R2 10.9.0.1/32 2",
                 (const double[]){12, 12, 12});
}

int main(void)
{
    const struct CMUnitTest tests[] = {IN_V2(equals_naive_paths),
                                       IN_V2_AND_V3(each_parallel_link_takes_a_share),
                                       IN_V2_AND_V3(a_virtual_link_loads_its_transit_area)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
