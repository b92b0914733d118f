#include "tests/support/findings.h"
#include "tests/support/hellos.h"

#define PAIR "p2p A B 1 10.0.0.0/30"
#define LAN "lan 10.0.0.0/24 A B"

static void in_area_1(struct wire_packet *packet)
{
    edit_alone(packet);
    packet->area = 1;
}

static void as_stub(struct wire_packet *packet)
{
    edit_alone(packet);
    packet->options &= ~(uint32_t)OPTION_E;
}

static void opaque_capable(struct wire_packet *packet)
{
    packet->options |= V2_OPTION_O;
}

static void wider(struct wire_packet *packet)
{
    packet->hello.mask = mask_of_length(16);
}

static void wider_alone(struct wire_packet *packet)
{
    wider(packet);
    edit_alone(packet);
}

static void key_1(struct wire_packet *packet)
{
    packet->key_id = 1;
}

static void key_2(struct wire_packet *packet)
{
    packet->key_id = 2;
}

static void key_1_alone(struct wire_packet *packet)
{
    key_1(packet);
    edit_alone(packet);
}

static void key_2_alone(struct wire_packet *packet)
{
    key_2(packet);
    edit_alone(packet);
}

static void slow_alone(struct wire_packet *packet)
{
    edit_alone(packet);
    packet->hello.hello_interval = 20;
}

static void second_area(struct wire_packet *packet)
{
    packet->area = 1;
}

static void areas_differ(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, edit_alone, in_area_1);
    expect_finding(net, "area-mismatch", "error A B");
    expect_alarms(net, "area-mismatch");
}

static void an_area_that_was_corrected_is_over(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, edit_alone, in_area_1);
    send_hellos_both(net, 70, 80, NULL, NULL);
    expect_finding(net, "area-mismatch", "warning A B (over)");
}

/* RFC 5185. */
static void a_link_may_be_in_two_areas(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, NULL, NULL);
    send_hellos_both(net, 1, 61, second_area, second_area);
    expect_no_finding(net, "area-mismatch");
}

static void a_virtual_link_is_no_area_mismatch(void **state)
{
    struct net *net = net_describe(state, "p2p A C; area 1; p2p A B 1 10.0.0.0/30; virtual A B");
    net_hellos_between(net, 0, 60);
    expect_no_finding(net, "area-mismatch");
    expect_no_finding(net, "mask-mismatch");
}

static void without_a_subnet_the_capture_point_is_a_guess(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, edit_alone, in_area_1);
    expect_finding(net, "area-mismatch", "warning A B");
    expect_finding_says(net, "area-mismatch", "captured at the same point");
}

static void lone_routers_at_two_capture_points_are_apart(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_from(net, 0, 60, (struct hello_sender){"A", "B", edit_alone, 0});
    send_hellos_from(net, 0, 60, (struct hello_sender){"B", "A", in_area_1, 1});
    expect_quiet(sort_frames_by_time(net));
}

static void area_types_differ(void **state)
{
    struct net *net = net_describe(state, "area 1; " PAIR);
    send_hellos_both(net, 0, 60, edit_alone, as_stub);
    expect_finding(net, "area-type-mismatch", "error A B");
    expect_finding_says(net, "area-type-mismatch", "a stub area");
}

static void other_options_may_differ(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, NULL, opaque_capable);
    expect_quiet(net);
}

static void one_router_of_a_lan_has_other_timers(void **state)
{
    struct net *net = net_up(state, "lan 10.0.0.0/24 A B C; router C dead=30");
    expect_finding(net, "hello-interval-mismatch", "error A C");
    expect_finding_says(net, "hello-interval-mismatch", "10 and 30 s");
}

static void timers_changed_on_both_ends_are_a_note(void **state)
{
    struct net *net = net_describe(state, PAIR);
    net_hellos_between(net, 0, 30);
    net_hellos(net_describe(state, "router A dead=60"), 40);
    net_hellos_between(net_describe(state, "router B dead=60"), 50, 90);
    expect_finding(net, "hello-interval-mismatch", "note A B (over)");
}

static void routers_that_never_met_do_not_clash(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_from(net, 0, 30, (struct hello_sender){"A", "B", .edit = edit_alone});
    send_hellos_from(net, 60, 90, (struct hello_sender){"B", "A", .edit = slow_alone});
    expect_no_finding(net, "hello-interval-mismatch");
}

static void a_subnet_used_on_two_working_links_is_no_mismatch(void **state)
{
    struct net *net =
        net_describe(state, LAN "; lan 10.0.0.0/25 C D; router C hello=5; router D hello=5");
    net_hellos_between(net, 0, 60);
    expect_no_finding(net, "hello-interval-mismatch");
    expect_no_finding(net, "mask-mismatch");
}

static void masks_differ_on_a_lan(void **state)
{
    struct net *net = net_describe(state, LAN);
    send_hellos_both(net, 0, 60, edit_alone, wider_alone);
    expect_finding(net, "mask-mismatch", "error A B");
    expect_finding_says(net, "mask-mismatch", "255.255.0.0");
}

/* RFC 2328 10.5. */
static void a_point_to_point_link_ignores_the_mask(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, NULL, wider);
    expect_no_finding(net, "mask-mismatch");
}

static void passwords_differ_and_are_not_shown(void **state)
{
    struct net *net =
        net_up(state, PAIR "; router A password=left deaf; router B password=right deaf");
    expect_finding(net, "auth-mismatch", "error A B");
    struct findings findings = net_check(net, NULL);
    for (size_t i = 0; i < findings.count; i++)
        assert_true(!strstr(findings.at[i]->evidence, "left") &&
                    !strstr(findings.at[i]->evidence, "right"));
}

static void equal_passwords_are_only_cleartext(void **state)
{
    struct net *net = net_up(state, PAIR "; router A password=same; router B password=same");
    expect_no_finding(net, "auth-mismatch");
    expect_finding(net, "cleartext-password", "note A B");
}

static void one_end_does_not_authenticate(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, edit_alone, key_1_alone);
    expect_finding(net, "auth-mismatch", "error A B");
    expect_no_finding(net, "cleartext-password");
}

static void key_ids_differ(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, key_1_alone, key_2_alone);
    expect_finding(net, "auth-mismatch", "error A B");
}

static void a_key_rollover_is_no_mismatch(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 20, key_1, key_1);
    send_hellos_both(net, 30, 90, key_2, key_1);
    send_hellos_both(net, 100, 120, key_2, key_2);
    expect_no_finding(net, "auth-mismatch");
}

static void send_numbers(struct net *net, const uint32_t numbers[3], size_t last_listed)
{
    for (int i = 0; i < 3; i++) {
        struct wire_packet hello = net_packet_to(net, 10 * i, PACKET_HELLO, "A", "B");
        hello.key_id = 1;
        hello.auth_sequence = numbers[i];
        hello.neighbor_count = i == 2 ? last_listed : 1;
        frame_list_add(&net->frames, &hello);
    }
}

static void a_sequence_number_falls(void **state)
{
    send_numbers(net_describe(state, PAIR), (const uint32_t[]){500, 510, 7}, 1);
    expect_finding(*state, "auth-sequence-back", "warning A");
    expect_finding_says(*state, "auth-sequence-back", "from 510 to 7");
}

static void a_sequence_number_may_repeat_or_begin_again(void **state)
{
    send_numbers(net_describe(state, PAIR), (const uint32_t[]){500, 500, 7}, 0);
    expect_no_finding(*state, "auth-sequence-back");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2(areas_differ),
        IN_V2(an_area_that_was_corrected_is_over),
        IN_V2(a_link_may_be_in_two_areas),
        IN_V2_AND_V3(a_virtual_link_is_no_area_mismatch),
        IN_V3(without_a_subnet_the_capture_point_is_a_guess),
        IN_V3(lone_routers_at_two_capture_points_are_apart),
        IN_V2(area_types_differ),
        IN_V2(other_options_may_differ),
        IN_V2_AND_V3(one_router_of_a_lan_has_other_timers),
        IN_V2_AND_V3(timers_changed_on_both_ends_are_a_note),
        IN_V2(routers_that_never_met_do_not_clash),
        IN_V2(a_subnet_used_on_two_working_links_is_no_mismatch),
        IN_V2(masks_differ_on_a_lan),
        IN_V2(a_point_to_point_link_ignores_the_mask),
        IN_V2(passwords_differ_and_are_not_shown),
        IN_V2(equal_passwords_are_only_cleartext),
        IN_V2(one_end_does_not_authenticate),
        IN_V2(key_ids_differ),
        IN_V2(a_key_rollover_is_no_mismatch),
        IN_V2(a_sequence_number_falls),
        IN_V2(a_sequence_number_may_repeat_or_begin_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
