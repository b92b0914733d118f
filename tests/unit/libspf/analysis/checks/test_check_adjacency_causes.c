#include "tests/support/findings.h"
#include "tests/support/hellos.h"

#define PAIR "p2p A B 1 10.0.0.0/30"

enum { START = DD_INIT | DD_MORE | DD_MASTER, RXMT_INTERVAL = 5, HEADERS = 60 };

static void demand(struct wire_packet *packet)
{
    packet->options |= OPTION_DC;
}

static void demand_alone(struct wire_packet *packet)
{
    demand(packet);
    edit_alone(packet);
}

static void any_option_bit_is_named(void **state)
{
    send_hellos_both(net_describe(state, PAIR), 0, 60, demand, edit_alone);
    expect_finding_says(*state, "one-way-hello", "sets the DC bit");
    expect_finding_says(*state, "one-way-hello", "Only A");
}

static void it_is_named_where_neither_hears(void **state)
{
    send_hellos_both(net_describe(state, PAIR), 0, 60, demand_alone, edit_alone);
    expect_finding_says(*state, "hellos-ignored", "sets the DC bit");
}

static void family_alone(struct wire_packet *packet)
{
    edit_alone(packet);
    packet->instance = 64;
    packet->options |= V3_OPTION_AF;
}

static void no_family(struct wire_packet *packet)
{
    packet->instance = 64;
    packet->options &= ~(uint32_t)V3_OPTION_AF;
}

static void the_af_bit_differs(void **state)
{
    send_hellos_both(net_describe(state, PAIR), 0, 60, family_alone, no_family);
    expect_alarms(*state, "af-bit-mismatch");
}

static void multi_topology(struct wire_packet *packet)
{
    packet->options |= V2_OPTION_MT;
}

static void the_router_without_the_mt_bit_refuses(void **state)
{
    send_hellos_both(net_describe(state, PAIR), 0, 80, multi_topology, edit_alone);
    expect_alarms(*state, "exclusion-mode-mismatch");
    expect_finding_says(*state, "exclusion-mode-mismatch", "routers without the bit drop");
}

static void other_subnet(struct wire_packet *packet)
{
    edit_alone(packet);
    packet->source.bytes[2] = 9;
}

static void subnets_differ(void **state)
{
    send_hellos_both(net_describe(state, PAIR), 0, 60, edit_alone, other_subnet);
    expect_finding(*state, "subnet-mismatch", "warning A B");
    expect_finding_says(*state, "subnet-mismatch", "10.0.9.0/30");
}

static void subnets_at_two_capture_points_are_apart(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_from(net, 0, 60, (struct hello_sender){"A", "B", edit_alone, 0});
    send_hellos_from(net, 0, 60, (struct hello_sender){"B", "A", other_subnet, 1});
    expect_quiet(sort_frames_by_time(net));
}

static void other_instance(struct wire_packet *packet)
{
    edit_alone(packet);
    packet->instance = 1;
}

static void instances_differ(void **state)
{
    send_hellos_both(net_describe(state, PAIR), 0, 60, edit_alone, other_instance);
    expect_finding(*state, "instance-mismatch", "warning A B");
}

static void a_second_instance_on_one_router_is_no_mismatch(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_hellos_both(net, 0, 60, NULL, NULL);
    send_hellos_from(net, 0, 60, (struct hello_sender){"B", "A", .edit = other_instance});
    expect_quiet(sort_frames_by_time(net));
}

static void the_hello_interval_is_too_long(void **state)
{
    struct net *net =
        net_describe(state, PAIR "; router A hello=60 dead=40; router B hello=60 dead=40");
    net_hellos_between(net, 0, 300);
    expect_finding(net, "hello-interval-too-long", "error A B");
}

static struct net *until(struct net *net, int end)
{
    net_hellos_between(net, 0, end);
    return sort_frames_by_time(net);
}

static void send_dd(struct net *net, struct wire_packet packet, uint8_t flags, uint32_t sequence)
{
    packet.dd.flags = flags;
    packet.dd.sequence = sequence;
    frame_list_add(&net->frames, &packet);
}

static void three_share_a_point_to_point_link(void **state)
{
    struct net *net = net_describe(state, "p2mp 10.0.0.0/24 A B C");
    for (uint32_t time = 0; time <= 60; time += RXMT_INTERVAL) {
        const char *peer = time % 10 ? "B" : "C";
        struct wire_packet hello = net_packet_to(net, time, PACKET_HELLO, "A", peer);
        uint32_t listed = net_id(net, peer);
        hello.neighbors = &listed;
        hello.neighbor_count = 1;
        frame_list_add(&net->frames, &hello);
        send_one_packet(net, time + 1, PACKET_HELLO,
                        (struct hello_sender){peer, "A", .edit = NULL});
        send_dd(net, net_packet_to(net, time + 2, PACKET_DD, "A", peer), START, time);
    }
    expect_finding(net, "point-to-point-shared", "error A B C");
}

static void point_to_multipoint_has_room_for_three(void **state)
{
    struct net *net = net_describe(state, "p2mp 10.0.0.0/24 A B C");
    net_exchange(net, 1, "A", "B");
    net_exchange(net, 2, "A", "C");
    expect_quiet(until(net, 60));
}

static void the_ends_are_in_different_subnets(void **state)
{
    struct net *net = net_describe(state, PAIR);
    net_exchange(net, 1, "A", "B");
    expect_no_finding(until(net, 60), "point-to-point-subnets");
    net->frames.count = 0;
    for (int time = 0; time <= 60; time += 10) {
        struct wire_packet hello = net_packet_to(net, time, PACKET_HELLO, "B", "A");
        hello.source.bytes[2] = 9;
        frame_list_add(&net->frames, &hello);
        send_one_packet(net, time + 1, PACKET_HELLO, (struct hello_sender){"A", "B", .edit = NULL});
    }
    expect_finding(net, "point-to-point-subnets", "note A B");
    expect_quiet(net);
}

static struct wire_packet large_packet(struct net *net, double time, enum packet_type type,
                                       const char *router)
{
    struct wire_packet packet = net_packet_to(net, time, type, router, *router == 'A' ? "B" : "A");
    struct wire_lsa *lsas = POOL_ARRAY(net->pool, struct wire_lsa, HEADERS);
    for (size_t i = 0; i < HEADERS; i++)
        lsas[i] = net_lsa(net, ROLE_ROUTER, router);
    packet.lsas = lsas;
    packet.lsa_count = HEADERS;
    return packet;
}

/* 60 headers of 20 bytes, after 20 + 24 + 8 bytes in OSPFv2 and 40 + 16 + 12 in OSPFv3. */
static void large_dd_packets_are_lost(void **state)
{
    struct net *net = net_describe(state, PAIR);
    for (int time = 1; time <= 30; time += RXMT_INTERVAL) {
        send_dd(net, net_packet_to(net, time, PACKET_DD, "B", "A"), START, 200);
        send_dd(net, large_packet(net, time + 0.1, PACKET_DD, "A"), 0, 200);
    }
    bool v2 = net->encoding->version == 2;
    expect_finding_says(until(net, 30), "exchange-stalled",
                        v2 ? "1,252 bytes from A" : "1,268 bytes from A");
    expect_finding_says(net, "exchange-stalled",
                        v2 ? "up to 68 bytes pass" : "up to 80 bytes pass");
    expect_finding_says(net, "exchange-stalled", "in Exchange");
}

static void unequal_mtus_are_why_loading_stalls(void **state)
{
    struct net *net = net_describe(state, PAIR "; router B mtu=9000");
    struct wire_lsa wanted = net_lsa(net, ROLE_ROUTER, "B");
    net_exchange(net, 1, "A", "B");
    for (int time = 2; time <= 60; time += RXMT_INTERVAL) {
        struct wire_packet request = net_packet_to(net, time, PACKET_REQUEST, "A", "B");
        struct wire_packet update = large_packet(net, time + 0.1, PACKET_UPDATE, "B");
        request.lsas = &wanted;
        request.lsa_count = 1;
        frame_list_add(&net->frames, &request);
        frame_list_add(&net->frames, &update);
    }
    expect_alarms(until(net, 60), "mtu-mismatch");
    expect_finding_says(net, "mtu-mismatch", "stays in Loading");
}

static void the_grace_period_runs_out(void **state)
{
    enum { V2_LINK_OPAQUE = 9, V3_GRACE = 0x000B, GRACE_PERIOD = 120 };
    struct net *net = net_up(state, PAIR);
    struct wire_lsa grace = net_lsa(net, ROLE_ROUTER, "A");
    struct wire_packet update = net_packet_to(net, 1, PACKET_UPDATE, "A", "B");
    grace.header.type = net->encoding->version == 2 ? V2_LINK_OPAQUE : V3_GRACE;
    grace.header.id = net->encoding->version == 2 ? 3 << 24 : 1;
    grace.body = (struct octets){.pool = net->pool};
    put_number(&grace.body, 4, 1 << 16 | 4);
    put_number(&grace.body, 4, GRACE_PERIOD);
    update.lsas = &grace;
    update.lsa_count = 1;
    frame_list_add(&net->frames, &update);
    send_hellos_from(net, 10, 110, (struct hello_sender){"B", "A", .edit = NULL});
    expect_finding(net, "graceful-restart", "note A");
    send_hellos_from(net, 130, 140, (struct hello_sender){"B", "A", .edit = edit_alone});
    expect_finding(net, "graceful-restart", "warning A");
}

/* Each ten seconds, packets 5 ms apart with these offsets to the sequence number. */
static struct net *send_in_order(void **state, const char *offsets)
{
    struct net *net = net_describe(state, PAIR);
    for (uint32_t time = 0; time <= 40; time += 10) {
        for (unsigned i = 0; offsets[i]; i++) {
            struct wire_packet packet =
                net_packet_to(net, time + i * 0.005, PACKET_HELLO, "A", "B");
            packet.key_id = 1;
            packet.auth_sequence = time + (uint8_t)offsets[i];
            frame_list_add(&net->frames, &packet);
        }
    }
    return net;
}

static void packets_overtake_each_other(void **state)
{
    expect_finding(send_in_order(state, "10"), "auth-sequence-back", "warning A");
    expect_finding_says(*state, "auth-sequence-back", "reordered: 5 packets");
}

static void a_mirrored_copy_overtakes_nothing(void **state)
{
    expect_no_finding(send_in_order(state, "0101"), "auth-sequence-back");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(any_option_bit_is_named),
        IN_V2_AND_V3(it_is_named_where_neither_hears),
        IN_V3(the_af_bit_differs),
        IN_V2(the_router_without_the_mt_bit_refuses),
        IN_V2(subnets_differ),
        IN_V2(subnets_at_two_capture_points_are_apart),
        IN_V2_AND_V3(instances_differ),
        IN_V2_AND_V3(a_second_instance_on_one_router_is_no_mismatch),
        IN_V2_AND_V3(the_hello_interval_is_too_long),
        IN_V2_AND_V3(three_share_a_point_to_point_link),
        IN_V2_AND_V3(point_to_multipoint_has_room_for_three),
        IN_V2(the_ends_are_in_different_subnets),
        IN_V2_AND_V3(large_dd_packets_are_lost),
        IN_V2_AND_V3(unequal_mtus_are_why_loading_stalls),
        IN_V2_AND_V3(the_grace_period_runs_out),
        IN_V2(packets_overtake_each_other),
        IN_V2(a_mirrored_copy_overtakes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
