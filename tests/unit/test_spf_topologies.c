/* RFC 4915: a calculation for each topology, and exclusion mode. */
#include "tests/support/expect.h"

static void each_topology_has_its_own_metrics(void **state)
{
    struct net *net = net_up(state, "p2p A B 1,32=9; p2p B D 1,32=9; p2p A C 5,32=2;"
                                    "p2p C D 5,32=2; stub D 10.4.0.0/24 1,32=3");
    expect_route(net, "A", "10.4.0.0/24", "intra 3 via B");
    expect_trace(net, "A", "10.4.0.1", "delivered: A B D");
    net->topology = 32;
    expect_route(net, "A", "10.4.0.0/24", "intra 7 via C");
    expect_trace(net, "A", "10.4.0.1", "delivered: A C D");
}

static void exclusion_mode_uses_mt_id_0(void **state)
{
    struct net *net = net_up(state, "router A B C excluding; p2p A C 1; p2p A B 1,0=4;"
                                    "p2p B C 1,0=5; stub C 10.3.0.0/24 1,0=2");
    expect_route(net, "A", "10.3.0.0/24", "intra 11 via B");
    net->settings.exclusion = CHOICE_OFF;
    expect_route(net, "A", "10.3.0.0/24", "intra 2 via C");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2(each_topology_has_its_own_metrics),
        IN_V2(exclusion_mode_uses_mt_id_0),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
