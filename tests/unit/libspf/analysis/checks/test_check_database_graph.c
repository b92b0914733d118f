#include "tests/support/findings.h"

static void a_one_sided_link(void **state)
{
    struct net *net = net_up(state, "p2p A C; p2p B C");
    net_change(net, 5, "p2p A B:-");
    expect_finding(net, "one-sided-link", "note A B");
    expect_finding_says(net, "one-sided-link", "before area 0 could converge");
    net_settle(net);
    expect_finding(net, "one-sided-link", "warning A B");
}

static void a_newer_lsa_that_we_missed_casts_doubt(void **state)
{
    struct net *net = net_settled(state, "p2p A B:-; p2p A C; p2p B C");
    struct wire_lsa lsa = net_lsa(net, ROLE_ROUTER, "B");
    lsa.header.sequence++;
    net_send(net, 1000, PACKET_ACK, lsa);
    expect_finding(net, "one-sided-link", "note A B");
}

static void so_does_a_missed_update_of_another_router(void **state)
{
    struct net *net = net_settled(state, "p2p A B:-; p2p A C; p2p B C");
    net_send(net, 1000, PACKET_ACK, net_instance(net_lsa(net, ROLE_ROUTER, "C"), 2, 1));
    expect_finding(net, "one-sided-link", "note A B");
}

static void a_network_lsa_lacks_a_router(void **state)
{
    struct net *net = net_settled(state, "lan 10.0.0.0/24 A B C unlisted=C; p2p B C");
    expect_finding(net, "network-lsa-mismatch", "warning A C");
}

static void a_network_lsa_lists_a_stranger(void **state)
{
    struct net *net = net_settled(state, "lan 10.0.0.0/24 A B C:-; p2p B C");
    expect_finding(net, "network-lsa-mismatch", "warning A C");
}

static void a_former_drs_network_lsa_is_a_leftover(void **state)
{
    struct net *net = net_up(state, "lan 10.0.0.0/24 A B C");
    net_change(net, 100, "router A unseen mute; lan 10.0.0.0/24 C B");
    net_settle(net);
    expect_no_finding(net, "network-lsa-mismatch");
    expect_quiet(net);
}

static void asymmetric_costs(void **state)
{
    struct net *net = net_up(state, "p2p A:5 B:6; lan 10.0.0.0/24 B:1 C:2; p2p C D 7");
    expect_finding(net, "asymmetric-cost", "note A B C");
    expect_finding_says(net, "asymmetric-cost", "costs 5, and the reverse direction costs 6");
}

static void a_stub_router_is_no_asymmetry(void **state)
{
    struct net *net = net_settled(state, "p2p A:65535 B:6; lan 10.0.0.0/24 B:1 C:2 D:3");
    expect_no_finding(net, "asymmetric-cost");
    expect_quiet(net);
}

static void a_subnet_in_two_areas(void **state)
{
    struct net *net =
        net_settled(state, "p2p A B; stub A 10.1.0.0/24 1; area 1; p2p B C; stub C 10.1.0.0/24 1");
    expect_finding(net, "subnet-in-two-areas", "warning A C");
}

static void anycast_and_multi_area_links_are_not(void **state)
{
    struct net *net =
        net_settled(state, "p2p A B; stub A 10.1.0.1/32 1; stub B 10.2.0.0/24 1;"
                           "area 1; p2p B C; stub C 10.1.0.1/32 1; stub B 10.2.0.0/24 1");
    expect_no_finding(net, "subnet-in-two-areas");
}

static void a_split_backbone(void **state)
{
    struct net *net = net_settled(state, "p2p A B; p2p B E; p2p C D; area 1; p2p B C");
    expect_finding(net, "backbone-split", "error C D");
}

static void a_virtual_link_mends_it(void **state)
{
    expect_quiet(
        net_settled(state, "p2p A B; p2p C D; area 1; p2p B C 1 10.0.0.0/30; virtual B C"));
}

static void a_missing_router_could_mend_it(void **state)
{
    struct net *net = net_settled(state, "p2p A B; p2p B E; p2p E C; router E unseen");
    expect_finding(net, "backbone-split", "note C");
    expect_finding_says(net, "backbone-split", "lacks router- or network-LSAs");
}

static void an_area_beyond_another(void **state)
{
    struct net *net = net_settled(state, "p2p A B; area 1; p2p B C; area 2; p2p C D");
    expect_finding(net, "area-cut-off", "error C D");
}

static void an_uncaptured_backbone_cuts_nothing_off(void **state)
{
    expect_no_finding(
        net_settled(state, "area 0 uncaptured; p2p A B; area 1; p2p B C; area 2; p2p B D"),
        "area-cut-off");
}

static void one_area_needs_no_backbone(void **state)
{
    expect_no_finding(net_settled(state, "area 7; p2p A B"), "area-cut-off");
}

static void a_virtual_link_at_one_end(void **state)
{
    struct net *net = net_settled(state, "p2p A B; p2p A C; area 1; p2p B C; virtual B C:-");
    expect_finding(net, "virtual-link-broken", "error B C");
}

static void a_virtual_link_with_no_path(void **state)
{
    struct net *net = net_settled(state, "p2p A B; area 1; p2p B D; p2p C E; virtual B C");
    expect_finding(net, "virtual-link-broken", "error B C");
}

static void a_virtual_link_to_no_abr(void **state)
{
    struct net *net = net_settled(state, "p2p A B; area 1; p2p B C; virtual B C; router C -B");
    expect_finding(net, "virtual-link-non-abr", "warning B C");
}

static void a_snapshot_has_nothing_to_settle(void **state)
{
    struct net *net = net_up(state, "p2p A B:-; p2p A C; p2p B C");
    expect_finding(net, "one-sided-link", "warning A B");
    net_send(net, 1, PACKET_ACK, net_lsa(net, ROLE_ROUTER, "B"));
    expect_finding(net, "one-sided-link", "note A B");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(a_one_sided_link),
        IN_V2_AND_V3(a_newer_lsa_that_we_missed_casts_doubt),
        IN_V2_AND_V3(so_does_a_missed_update_of_another_router),
        IN_V2_AND_V3(a_network_lsa_lacks_a_router),
        IN_V2_AND_V3(a_network_lsa_lists_a_stranger),
        IN_V2_AND_V3(a_former_drs_network_lsa_is_a_leftover),
        IN_V2_AND_V3(asymmetric_costs),
        IN_V2_AND_V3(a_stub_router_is_no_asymmetry),
        IN_V2_AND_V3(a_subnet_in_two_areas),
        IN_V2_AND_V3(anycast_and_multi_area_links_are_not),
        IN_V2_AND_V3(a_split_backbone),
        IN_V2_AND_V3(a_virtual_link_mends_it),
        IN_V2_AND_V3(a_missing_router_could_mend_it),
        IN_V2_AND_V3(an_area_beyond_another),
        IN_V2_AND_V3(an_uncaptured_backbone_cuts_nothing_off),
        IN_V2_AND_V3(one_area_needs_no_backbone),
        IN_V2_AND_V3(a_virtual_link_at_one_end),
        IN_V2_AND_V3(a_virtual_link_with_no_path),
        IN_V2_AND_V3(a_virtual_link_to_no_abr),
        IN_V2_AND_V3(a_snapshot_has_nothing_to_settle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
