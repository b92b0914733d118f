#include "tests/support/findings.h"

#define PAIR "p2p A B; p2p B C"
#define X "10.9.0.0/16"

/* The two descriptions in turn, 15 s apart. */
static void alternate(struct net *net, int times, const char *one, const char *other)
{
    for (int i = 0; i < times; i++) {
        net_change(net, 60 + 30 * i, one);
        net_change(net, 75 + 30 * i, other);
    }
}

static void a_prefix_comes_and_goes(void **state)
{
    struct net *net = net_up(state, PAIR "; stub C " X " 1");
    alternate(net, 5, "no stub C " X, "stub C " X " 1");
    expect_finding(net, "prefix-flap", "warning C");
    expect_alarms(net, "prefix-flap");
    net_settle(net);
    expect_finding(net, "prefix-flap", "warning C (over)");
}

static void two_withdrawals_are_no_pattern(void **state)
{
    struct net *net = net_up(state, PAIR "; stub C " X " 1");
    alternate(net, 2, "no stub C " X, "stub C " X " 1");
    expect_quiet(net);
}

static void a_prefix_comes_and_goes_in_one_topology(void **state)
{
    struct net *net = net_up(state, "p2p A B 1,32=1; stub B " X " 1,32=1");
    alternate(net, 3, "stub B " X " 1", "stub B " X " 1,32=1");
    expect_finding(net, "prefix-flap", "warning B topology 32");
}

static void a_flapping_link_accounts_for_its_subnet(void **state)
{
    struct net *net = net_up(state, PAIR "; p2p A C 1 10.0.3.0/30");
    alternate(net, 5, "no p2p A C 1 10.0.3.0/30", "p2p A C 1 10.0.3.0/30");
    expect_alarms(net, "link-flap");
}

static void two_asbrs_take_turns(void **state)
{
    struct net *net = net_up(state, PAIR "; router A +E; router C +E; external A " X " 20");
    alternate(net, 4, "no external A " X "; external C " X " 20",
              "no external C " X "; external A " X " 20");
    expect_finding(net, "prefix-flap", "warning A C");
    expect_finding_says(net, "prefix-flap", "originate it in turn");
}

static void a_metric_climbs(void **state)
{
    struct net *net = net_up(state, PAIR "; external C " X " 20");
    for (int i = 1; i <= 4; i++) {
        expect_quiet(net);
        net_change(net, 60 * i, pool_printf(net->pool, "external C " X " %d", 20 + 10 * i));
    }
    expect_finding(net, "metric-churn", "warning C");
    expect_finding_says(net, "metric-churn", "from 20 to 60");
}

static void a_tag_keeps_changing(void **state)
{
    struct net *net = net_up(state, PAIR "; external C " X " 20 tag=1");
    alternate(net, 5, "external C " X " 20 tag=2", "external C " X " 20 tag=1");
    expect_finding(net, "lsa-churn", "warning C");
}

static void a_storm_of_unchanged_instances(void **state)
{
    struct net *net = net_up(state, PAIR);
    for (uint32_t i = 2; i < 14; i++)
        net_send(net, 10 + 5 * i, PACKET_UPDATE,
                 net_instance(net_lsa(net, ROLE_ROUTER, "C"), i, 1));
    expect_finding(net, "lsa-churn", "warning C");
    expect_finding_says(net, "lsa-churn", "of them changed nothing");
}

static void refreshes_are_no_storm(void **state)
{
    struct net *net = net_up(state, PAIR);
    for (int i = 1; i < 12; i++)
        net_refresh(net, 1800 * i);
    expect_no_finding(net, "lsa-churn");
}

static void send_externals(struct net *net, double time, uint32_t number, uint16_t age)
{
    struct wire_lsa lsa = net_instance(net_lsa(net, ROLE_EXTERNAL, "C"), number, age);
    for (uint32_t i = 0; i < 1000; i++) {
        lsa.header.id = 0x64000000 + (i << 16);
        net_send(net, time + i / 500.0, PACKET_UPDATE, lsa);
    }
}

static void a_thousand_externals_leak(void **state)
{
    struct net *net = net_up(state, PAIR "; external C " X " 20");
    send_externals(net, 100, 1, 1);
    expect_finding(net, "external-leak", "warning C");
    send_externals(net, 200, 1, MAX_AGE);
    expect_finding(net, "external-leak", "warning C (over)");
}

static void old_externals_are_no_leak(void **state)
{
    struct net *net = net_up(state, PAIR "; external C " X " 20");
    send_externals(net, 100, 1, 900);
    expect_no_finding(net, "external-leak");
}

static void a_router_is_drained(void **state)
{
    struct net *net = net_settled(state, "p2p A B:65535; p2p B C; external B 0.0.0.0/0 1");
    expect_no_finding(net, "router-drained");
    net_change(net, 1830, "p2p B:65535 C");
    expect_finding(net, "router-drained", "note B");
    expect_finding_says(net, "router-drained", "still originates 1 external");
}

static void a_router_is_drained_in_one_topology(void **state)
{
    struct net *net = net_settled(state, "p2p A:1,32=1 B:1,32=65535; p2p B:1,32=65535 C:1,32=1");
    expect_finding(net, "router-drained", "note B topology 32");
}

static void a_router_is_drained_by_a_bit(void **state)
{
    struct net *net = net_describe(state, PAIR);
    net = net_settled(state, net->encoding == &encoding_v2 ? "router B +H" : "router B -R");
    expect_finding(net, "router-drained", "note B");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_EACH(a_prefix_comes_and_goes),
        IN_V2_AND_V3(two_withdrawals_are_no_pattern),
        IN_EACH_MULTI_TOPOLOGY(a_prefix_comes_and_goes_in_one_topology),
        IN_V2_AND_V3(a_flapping_link_accounts_for_its_subnet),
        IN_V2_AND_V3(two_asbrs_take_turns),
        IN_V2_AND_V3(a_metric_climbs),
        IN_V2_AND_V3(a_tag_keeps_changing),
        IN_V2_AND_V3(a_storm_of_unchanged_instances),
        IN_V2_AND_V3(refreshes_are_no_storm),
        IN_V2_AND_V3(a_thousand_externals_leak),
        IN_V2_AND_V3(old_externals_are_no_leak),
        IN_V2_AND_V3(a_router_is_drained),
        IN_EACH_MULTI_TOPOLOGY(a_router_is_drained_in_one_topology),
        IN_V2_AND_V3(a_router_is_drained_by_a_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
