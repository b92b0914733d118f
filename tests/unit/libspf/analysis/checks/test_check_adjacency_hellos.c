#include "tests/support/findings.h"
#include "tests/support/hellos.h"

#define PAIR "p2p A B 1 10.0.0.0/30"
#define LAN "lan 10.0.0.0/24 A B"

static void no_dr(struct wire_packet *packet)
{
    packet->hello.dr = packet->hello.bdr = 0;
}

static void ineligible(struct wire_packet *packet)
{
    no_dr(packet);
    packet->hello.priority = 0;
}

static void ineligible_alone(struct wire_packet *packet)
{
    ineligible(packet);
    edit_alone(packet);
}

static void claims_dr(struct wire_packet *packet)
{
    packet->hello.dr = packet->version == 2 ? address_as_u32(&packet->source) : packet->router;
    packet->hello.bdr = 0;
}

static void lists_itself(struct wire_packet *packet)
{
    packet->neighbors = &packet->router;
}

static void excluding(struct wire_packet *packet)
{
    packet->options |= V2_OPTION_MT;
}

static void excluding_alone(struct wire_packet *packet)
{
    excluding(packet);
    edit_alone(packet);
}

static void on_demand(struct wire_packet *packet)
{
    packet->options |= OPTION_DC;
}

static void excluding_on_demand(struct wire_packet *packet)
{
    excluding(packet);
    on_demand(packet);
}

static void a_router_does_not_hear(void **state)
{
    struct net *net = net_describe(state, PAIR "; router B deaf");
    net_hellos_between(net, 0, 30);
    expect_finding(net, "one-way-hello", "error A B");
    expect_finding_says(net, "one-way-hello", "from A (10.255.0.1) to B");
}

static void a_deaf_router_on_a_lan_is_one_finding(void **state)
{
    struct net *net = net_describe(state, LAN " C D; router D deaf");
    net_hellos_between(net, 0, 30);
    expect_finding(net, "one-way-hello", "error A B C D");
}

static void a_restart_is_not_one_way(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, NULL, NULL);
    send_hellos_both(net, 70, 80, NULL, edit_alone);
    expect_no_finding(net, "one-way-hello");
}

static void one_captured_direction_is_not_one_way(void **state)
{
    struct net *net = net_describe(state, PAIR "; router B mute");
    net_hellos_between(net, 0, 60);
    expect_quiet(net);
}

static void a_list_cut_by_the_capture_is_not_one_way(void **state)
{
    struct net *net = net_describe(state, PAIR);
    net_hellos_between(net, 0, 60);
    net->problems_allowed = true;
    for (size_t i = 0; i < net->frames.count; i += 2)
        net->frames.at[i].captured -= 4;
    expect_no_finding(net, "one-way-hello");
}

static void neither_hears_the_other(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 10, edit_alone, edit_alone);
    expect_quiet(net);
    send_hellos_both(net, 20, 40, edit_alone, edit_alone);
    expect_finding(net, "hellos-ignored", "warning A B");
}

static void one_end_elects_no_dr(void **state)
{
    struct net *net = net_describe(state, LAN);
    send_hellos_both(net, 0, 40, NULL, no_dr);
    expect_no_finding(net, "network-type-mismatch"); /* it may be waiting */
    send_hellos_both(net, 50, 70, NULL, no_dr);
    expect_finding(net, "network-type-mismatch", "error A B");
}

static void its_lsa_shows_the_network_type_at_once(void **state)
{
    struct net *net = net_describe(state, PAIR);
    net_flood(net, 0);
    send_hellos_both(net, 0, 0, claims_dr, NULL);
    expect_finding(net, "network-type-mismatch", "error A B");
}

static void two_drs_last(void **state)
{
    struct net *net = net_describe(state, LAN);
    send_hellos_both(net, 0, 10, claims_dr, claims_dr);
    expect_no_finding(net, "multiple-drs"); /* as when two halves of a LAN are joined */
    send_hellos_both(net, 20, 60, claims_dr, claims_dr);
    expect_finding(net, "multiple-drs", "error A B");
}

static void nobody_is_eligible(void **state)
{
    struct net *net = net_describe(state, LAN);
    send_hellos_both(net, 0, 0, ineligible_alone, ineligible_alone);
    send_hellos_both(net, 10, 70, ineligible, ineligible);
    expect_finding(net, "no-dr", "error A B");
}

static void a_point_to_point_link_needs_no_priority(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 70, ineligible, ineligible);
    expect_no_finding(net, "no-dr");
    net_flood(net, 71);
    expect_no_finding(net, "no-dr");
}

static void a_router_lists_its_own_id(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_from(net, 0, 20, (struct hello_sender){"A", "B", .edit = NULL});
    expect_no_finding(net, "duplicate-router-id");
    send_hellos_from(net, 30, 50, (struct hello_sender){"A", "B", .edit = lists_itself});
    expect_finding(net, "duplicate-router-id", "warning A");
}

static void one_router_lacks_the_mt_bit(void **state)
{
    struct net *net =
        net_up(state, "lan 10.0.0.0/24 A B C; router A excluding; router B excluding");
    expect_finding(net, "exclusion-mode-mismatch", "error C");
    expect_no_finding(net, "exclusion-not-enforced"); /* the dead interval has yet to run out */
}

static void modes_differ_across_an_area(void **state)
{
    struct net *net = net_up(
        state, PAIR
        "; p2p C D 1 10.0.1.0/30; p2p C E 1 10.0.2.0/30; router A excluding; router B excluding");
    expect_finding(net, "exclusion-mode-mismatch", "error A B");
}

static void areas_may_differ_in_mode(void **state)
{
    struct net *net =
        net_up(state, PAIR "; router A excluding; router B excluding; area 1; p2p C D");
    expect_no_finding(net, "exclusion-mode-mismatch");
}

static void a_finished_switch_is_over(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 20, NULL, NULL);
    send_hellos_both(net, 30, 40, excluding, NULL);
    send_hellos_both(net, 50, 90, excluding, excluding);
    expect_finding(net, "exclusion-mode-mismatch", "note A B (over)");
    expect_no_finding(net, "exclusion-not-enforced");
}

static void an_adjacency_survives_a_mismatch(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 20, NULL, NULL);
    send_hellos_both(net, 30, 90, excluding, NULL);
    expect_finding(net, "exclusion-not-enforced", "error A B");
}

static void an_adjacency_forms_in_spite_of_one(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 0, excluding_alone, edit_alone);
    send_hellos_both(net, 10, 20, excluding, NULL);
    expect_finding(net, "exclusion-not-enforced", "error A B");
}

/* RFC 4915 4.3: only the router in exclusion mode drops Hellos. */
static void an_enforced_mismatch_is_one_finding(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 90, excluding_alone, NULL);
    expect_alarms(net, "exclusion-mode-mismatch");
}

static void a_demand_circuit_hides_a_mismatch(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 0, on_demand, on_demand);
    send_one_packet(net, 100, PACKET_HELLO,
                    (struct hello_sender){"A", "B", .edit = excluding_on_demand});
    send_one_packet(net, 200, PACKET_ACK, (struct hello_sender){"B", "A", .edit = NULL});
    expect_finding_says(net, "exclusion-not-enforced", "DC bit");
}

static void hellos_and_dds_differ(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_one_packet(net, 5, PACKET_DD, (struct hello_sender){"A", "B", .edit = NULL});
    send_one_packet(net, 5, PACKET_DD, (struct hello_sender){"B", "A", .edit = excluding});
    send_hellos_both(net, 0, 10, excluding, excluding);
    expect_finding(net, "exclusion-dd-bit", "note A");
}

static void a_dd_from_before_the_switch_may_differ(void **state)
{
    struct net *net = net_describe(state, PAIR);
    net_exchange(net, 5, "A", "B");
    send_hellos_both(net, 0, 10, NULL, NULL);
    send_hellos_both(net, 20, 30, excluding, excluding);
    expect_no_finding(net, "exclusion-dd-bit");
}

static void a_border_routers_mode_is_one_finding(void **state)
{
    struct net *net =
        net_up(state, "p2p A B; p2p B C; area 1; p2p A D; p2p D E; router A excluding");
    expect_finding(net, "exclusion-mode-mismatch", "error A");
    expect_finding_says(net, "exclusion-mode-mismatch", "The same applies in area 1.");
    struct findings in_one = net_check(net, &(struct check_options){.has_area = true, .area = 1});
    assert_string_equal(in_one.at[0]->check->code, "exclusion-mode-mismatch");
    assert_int_equal(in_one.at[0]->area, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(a_router_does_not_hear),
        IN_V2_AND_V3(a_deaf_router_on_a_lan_is_one_finding),
        IN_V2_AND_V3(a_restart_is_not_one_way),
        IN_V2_AND_V3(one_captured_direction_is_not_one_way),
        IN_V2_AND_V3(a_list_cut_by_the_capture_is_not_one_way),
        IN_V2(neither_hears_the_other),
        IN_V2_AND_V3(one_end_elects_no_dr),
        IN_V2_AND_V3(its_lsa_shows_the_network_type_at_once),
        IN_V2_AND_V3(two_drs_last),
        IN_V2_AND_V3(nobody_is_eligible),
        IN_V2_AND_V3(a_point_to_point_link_needs_no_priority),
        IN_V2_AND_V3(a_router_lists_its_own_id),
        IN_V2(one_router_lacks_the_mt_bit),
        IN_V2(modes_differ_across_an_area),
        IN_V2(areas_may_differ_in_mode),
        IN_V2(a_finished_switch_is_over),
        IN_V2(an_adjacency_survives_a_mismatch),
        IN_V2(an_adjacency_forms_in_spite_of_one),
        IN_V2(an_enforced_mismatch_is_one_finding),
        IN_V2(a_demand_circuit_hides_a_mismatch),
        IN_V2(hellos_and_dds_differ),
        IN_V2(a_dd_from_before_the_switch_may_differ),
        IN_V2(a_border_routers_mode_is_one_finding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
