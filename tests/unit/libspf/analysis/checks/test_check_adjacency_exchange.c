#include "tests/support/findings.h"
#include "tests/support/hellos.h"

#define PAIR "p2p A B 1 10.0.0.0/30"

enum { START = DD_INIT | DD_MORE | DD_MASTER, RXMT_INTERVAL = 5 };

/* From A to B if `from_a`, and else back. */
static void send_dd(struct net *net, double time, bool from_a, uint8_t flags, uint32_t sequence,
                    const struct wire_lsa *lsa)
{
    struct wire_packet packet =
        net_packet_to(net, time, PACKET_DD, from_a ? "A" : "B", from_a ? "B" : "A");
    packet.dd.flags = flags;
    packet.dd.sequence = sequence;
    packet.lsas = lsa;
    packet.lsa_count = lsa != NULL;
    frame_list_add(&net->frames, &packet);
}

/* B's router-LSA, every RxmtInterval. */
static void repeat(struct net *net, enum packet_type type, const char *router, int from, int to)
{
    struct wire_lsa lsa = net_lsa(net, ROLE_ROUTER, "B");
    for (int time = from; time <= to; time += RXMT_INTERVAL) {
        struct wire_packet packet =
            net_packet_to(net, time, type, router, *router == 'A' ? "B" : "A");
        packet.lsas = &lsa;
        packet.lsa_count = 1;
        frame_list_add(&net->frames, &packet);
    }
}

static void keep_starting(struct net *net, int to, bool both)
{
    for (int time = 1; time <= to; time += RXMT_INTERVAL) {
        send_dd(net, time, true, START, 100, NULL);
        if (both)
            send_dd(net, time + 0.1, false, START, 200, NULL);
    }
}

static struct net *until(struct net *net, int end)
{
    net_hellos_between(net, 0, end);
    return sort_frames_by_time(net);
}

static void mtus_differ(void **state)
{
    struct net *net = net_describe(state, PAIR "; router A mtu=9000");
    keep_starting(net, 30, true);
    expect_finding(until(net, 30), "mtu-mismatch", "error A B");
    expect_finding_says(net, "mtu-mismatch", "MTU 9000 and 1500");
    expect_finding_says(net, "mtu-mismatch", "retried 10 times");
    expect_alarms(net, "mtu-mismatch");
}

static void an_ignored_mtu_is_a_note(void **state)
{
    struct net *net = net_describe(state, PAIR "; router A mtu=9000");
    net_exchange(net, 1, "A", "B");
    expect_finding(until(net, 30), "mtu-mismatch", "note A B");
}

static void a_corrected_mtu_is_over(void **state)
{
    struct net *net = net_describe(state, PAIR "; router A mtu=9000");
    keep_starting(net, 30, true);
    net_exchange(net_describe(state, "router A mtu=1500"), 31, "A", "B");
    expect_finding(until(net, 60), "mtu-mismatch", "warning A B (over)");
    expect_no_finding(net, "exchange-stalled");
}

static void no_mtu(struct wire_packet *packet)
{
    packet->dd.mtu = 0;
}

static void an_mtu_of_zero_is_not_compared(void **state)
{
    struct net *net = net_describe(state, PAIR);
    send_one_packet(net, 1, PACKET_DD, (struct hello_sender){"A", "B", .edit = no_mtu});
    send_one_packet(net, 1, PACKET_DD, (struct hello_sender){"B", "A", .edit = NULL});
    expect_no_finding(until(net, 30), "mtu-mismatch");
}

static void no_reply_comes(void **state)
{
    struct net *net = net_describe(state, PAIR);
    keep_starting(net, 30, false);
    expect_finding(until(net, 30), "exchange-stalled", "error A B");
    expect_finding_says(net, "exchange-stalled", "No reply");
}

static void a_neighbor_on_a_lan_may_be_waiting(void **state)
{
    struct net *net = net_describe(state, "lan 10.0.0.0/24 A B");
    keep_starting(net, 40, false);
    expect_no_finding(until(net, 40), "exchange-stalled");
}

static void an_external_is_described_in_a_stub_area(void **state)
{
    struct net *net = net_describe(state, "p2p C D; external C 10.9.0.0/16 1; area 1 stub; " PAIR);
    struct wire_lsa external = net_lsa(net, ROLE_EXTERNAL, "C");
    for (uint32_t time = 1; time < 30; time += RXMT_INTERVAL) {
        send_dd(net, time, true, START, 100 + time, NULL);
        send_dd(net, time + 0.1, false, START, 200 + time, NULL);
        send_dd(net, time + 0.2, true, DD_MORE, 200 + time, &external);
    }
    expect_finding(until(net, 30), "exchange-stalled", "error A B");
    expect_finding_says(net, "exchange-stalled", "a stub area or an NSSA does not accept");
}

static void a_request_is_never_answered(void **state)
{
    struct net *net = net_describe(state, PAIR);
    net_exchange(net, 1, "A", "B");
    repeat(net, PACKET_REQUEST, "A", 2, 30);
    expect_finding_says(until(net, 30), "exchange-stalled", "no answer was seen");
    repeat(net, PACKET_UPDATE, "B", 31, 31);
    net_hellos_between(net, 40, 60);
    expect_no_finding(net, "exchange-stalled");
}

/* B describes a newer instance of its router-LSA than A does. */
static struct net *exchange_differing(void **state)
{
    struct net *net = net_describe(state, PAIR);
    struct wire_lsa older = net_lsa(net, ROLE_ROUTER, "B"), newer = older;
    newer.header.sequence++;
    net_flood(net, 0);
    send_dd(net, 31, false, START, 200, NULL);
    send_dd(net, 31.1, true, 0, 200, &older);
    send_dd(net, 31.2, false, DD_MASTER, 201, &newer);
    send_dd(net, 31.3, true, 0, 201, NULL);
    return net;
}

static void the_newer_instance_is_not_fetched(void **state)
{
    struct net *net = until(exchange_differing(state), 60);
    expect_finding(net, "database-mismatch", "warning A B");
    expect_finding_says(net, "database-mismatch", "0x80000002 and 0x80000001");
}

static void the_newer_instance_is_requested(void **state)
{
    repeat(exchange_differing(state), PACKET_REQUEST, "A", 32, 32);
    expect_no_finding(until(*state, 60), "database-mismatch");
}

static void an_update_is_never_acknowledged(void **state)
{
    struct net *net = net_describe(state, PAIR);
    repeat(net, PACKET_UPDATE, "B", 1, 60);
    expect_finding(until(net, 60), "retransmission-storm", "warning A B");
    net_hellos_between(net, 70, 120);
    expect_finding(net, "retransmission-storm", "note A B (over)");
}

static void a_few_retransmissions_are_no_storm(void **state)
{
    struct net *net = net_describe(state, PAIR);
    repeat(net, PACKET_UPDATE, "B", 1, 16);
    expect_no_finding(until(net, 20), "retransmission-storm");
}

static void updates_to_a_dead_neighbor_are_no_storm(void **state)
{
    struct net *net = net_describe(state, PAIR);
    net_hellos(net, 0);
    send_hellos_from(net, 10, 40, (struct hello_sender){"B", "A", .edit = NULL});
    repeat(net, PACKET_UPDATE, "B", 1, 36);
    expect_no_finding(sort_frames_by_time(net), "retransmission-storm");
}

/* RFC 3623: A announces a grace period and falls silent for longer than the dead interval. */
static void a_graceful_restart_is_no_fault(void **state)
{
    enum { V2_LINK_OPAQUE = 9, V3_GRACE = 0x000B, GRACE_PERIOD = 120 };
    struct net *net = net_up(state, PAIR "; p2p B C; external A 192.0.2.0/24");
    struct wire_lsa grace = net_lsa(net, ROLE_ROUTER, "A");
    bool v2 = net->encoding->version == 2;
    grace.header.type = v2 ? V2_LINK_OPAQUE : V3_GRACE;
    grace.header.id = v2 ? 3 << 24 : 1;
    grace.body = (struct octets){.pool = net->pool};
    put_number(&grace.body, 4, 1 << 16 | 4);
    put_number(&grace.body, 4, GRACE_PERIOD);
    net_hellos_between(net, 10, 60);
    net_send(net, 61, PACKET_UPDATE, grace);
    send_hellos_from(net, 70, 150, (struct hello_sender){"B", "A", .edit = NULL});
    repeat(net, PACKET_UPDATE, "B", 66, 146);
    expect_quiet(sort_frames_by_time(net));
    send_one_packet(net, 151, PACKET_HELLO, (struct hello_sender){"A", "B", .edit = edit_alone});
    net_hellos(net, 160);
    net_exchange(net, 161, "A", "B");
    grace.header.age = MAX_AGE;
    net_send(net, 163, PACKET_UPDATE, grace);
    net_refresh(net, 163);
    net_hellos_between(net, 170, 240);
    expect_quiet(net);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(mtus_differ),
        IN_V2_AND_V3(an_ignored_mtu_is_a_note),
        IN_V2_AND_V3(a_corrected_mtu_is_over),
        IN_V2_AND_V3(an_mtu_of_zero_is_not_compared),
        IN_V2_AND_V3(no_reply_comes),
        IN_V2_AND_V3(a_neighbor_on_a_lan_may_be_waiting),
        IN_V2_AND_V3(an_external_is_described_in_a_stub_area),
        IN_V2_AND_V3(a_request_is_never_answered),
        IN_V2_AND_V3(the_newer_instance_is_not_fetched),
        IN_V2_AND_V3(the_newer_instance_is_requested),
        IN_V2_AND_V3(an_update_is_never_acknowledged),
        IN_V2_AND_V3(a_few_retransmissions_are_no_storm),
        IN_V2_AND_V3(updates_to_a_dead_neighbor_are_no_storm),
        IN_V2_AND_V3(a_graceful_restart_is_no_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
