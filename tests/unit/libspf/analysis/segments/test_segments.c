#include "libspf/analysis/segments/segments.h"
#include "tests/support/hellos.h"

struct log {
    struct neighbor_listener listener;
    const struct net *net;
    const char *text;
};

static void log_event(struct neighbor_listener *listener, const struct neighbor_event *event)
{
    struct log *log = (struct log *)listener;
    const char *what = event->kind == NEIGHBOR_EVENT_STATE    ? neighbor_state_name(event->after)
                       : event->kind == NEIGHBOR_EVENT_SILENT ? "silent"
                       : event->kind == NEIGHBOR_EVENT_ROLE && event->after == ELECTED_DR ? "dr"
                                                                                          : NULL;
    if (what)
        log->text = pool_printf(log->net->pool, "%s%s%s at %d", log->text, *log->text ? ", " : "",
                                what, (int)((event->at.time - AT(0)) / SECOND));
}

static struct segments observe(const struct net *net, struct neighbor_listener *listener)
{
    struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
    struct neighbors *neighbors = neighbors_new(net->pool);
    neighbors->listener = listener;
    lsdb_observe(db, &neighbors->observer);
    frame_list_load(&net->frames, db);
    return segments_of(net->pool, neighbors,
                       model_build(net->pool, db->instances.at[0], &net->settings));
}

static const char *events(const struct net *net)
{
    struct log log = {{log_event}, net, ""};
    observe(net, &log.listener);
    return log.text;
}

/* Such as "broadcast A B C; point-to-point C D". */
static const char *links(const struct net *net)
{
    struct segments segments = observe(net, NULL);
    const char *text = "";
    VEC_EACH (const struct segment, segment, segments) {
        text = pool_printf(net->pool, "%s%s%s", text, *text ? "; " : "",
                           segment_kind_name(segment->kind));
        VEC_EACH (const struct member, member, segment->members)
            text = pool_printf(net->pool, "%s %s", text, net_name(net, member->interface->router));
    }
    return text;
}

/* On the first link. */
static const struct adjacency *pair(const struct net *net, const char *router, const char *neighbor)
{
    const struct member *member = segment_member(observe(net, NULL).at, net_id(net, router));
    assert_non_null(member);
    return member_adjacency(member, net_id(net, neighbor));
}

static void each_kind_of_link(void **state)
{
    struct net *net = net_up(state, "lan 10.0.0.0/24 A B C; p2mp 10.0.1.0/24 A B C;"
                                    "hybrid 10.0.2.0/24 A B C; p2p A B 1 10.0.3.0/30");
    assert_string_equal(
        links(net), "broadcast A B C; point-to-multipoint A B C; hybrid A B C; point-to-point A B");
}

static void unnumbered_links_of_one_address(void **state)
{
    assert_string_equal(links(net_up(state, "p2p A B; p2p A C")),
                        "point-to-point A B; point-to-point A C");
}

static void parallel_links_stay_apart(void **state)
{
    struct net *net = net_up(state, "p2p A B 1 10.0.0.0/30; p2p A B 1 10.0.0.4/30 parallel");
    assert_string_equal(links(net), "point-to-point A B; point-to-point A B");
}

static void neighbor_lists_suffice_without_lsas(void **state)
{
    struct net *net = net_describe(state, "lan 10.0.0.0/24 A B C; lan 10.0.1.0/24 B A D");
    net_hellos(net, 0);
    assert_string_equal(links(net), "broadcast A B C; broadcast A B D");
}

static void one_link_at_two_capture_points(void **state)
{
    struct net *net = net_describe(state, "lan 10.0.0.0/24 A B");
    send_hellos_from(net, 0, 0, (struct hello_sender){"A", "B", .interface = 1});
    send_hellos_from(net, 0, 0, (struct hello_sender){"B", "A", .interface = 2});
    assert_string_equal(links(net), "broadcast A B");
}

static void a_virtual_link_stands_apart(void **state)
{
    struct net *net = net_up(state, "area 1; p2p A B 1 10.0.0.0/30; virtual A B");
    assert_string_equal(links(net), "virtual A B; point-to-point A B");
}

/* RFC 2328 10.4: only the DR and the BDR form adjacencies. */
static void states_without_an_exchange(void **state)
{
    struct net *net = net_up(state, "lan 10.0.0.0/24 A B C D");
    assert_int_equal(pair(net, "C", "A")->state, NEIGHBOR_FULL);
    assert_int_equal(pair(net, "C", "A")->basis, STATE_FROM_LSAS);
    assert_int_equal(pair(net, "C", "B")->basis, STATE_AT_LEAST);
    assert_int_equal(pair(net, "C", "D")->state, NEIGHBOR_TWO_WAY);
    assert_int_equal(pair(net, "C", "D")->basis, STATE_SEEN);
}

/* RFC 2328 figure 14, and then B dies. */
static void an_adjacency_comes_and_goes(void **state)
{
    struct net *net = net_describe(state, "lan 10.0.0.0/24 A B");
    send_hellos_both(net, 0, 0, edit_alone, NULL);
    send_hellos_both(net, 10, 20, NULL, NULL);
    net_exchange(net, 21, "A", "B");
    assert_int_equal(pair(net, "A", "B")->state, NEIGHBOR_FULL);
    send_hellos_from(net, 30, 50, (struct hello_sender){"A", "B", .edit = NULL});
    send_hellos_from(net, 62, 62, (struct hello_sender){"A", "B", .edit = edit_alone});
    assert_string_equal(events(net), "dr at 0, init at 0, 2-way at 10, exstart at 21, "
                                     "exchange at 21, full at 21, silent at 60, down at 60");
    assert_int_equal(pair(net, "A", "B")->state, NEIGHBOR_DOWN);
}

static void a_packet_captured_twice_is_no_retry(void **state)
{
    struct net *net = net_up(state, "p2p A B 1 10.0.0.0/30");
    net_exchange(net, 1, "A", "B");
    net_exchange(net, 1.0025, "A", "B");
    const struct adjacency *adjacency = pair(sort_frames_by_time(net), "A", "B");
    assert_int_equal(adjacency->state, NEIGHBOR_FULL);
    assert_int_equal(adjacency->own->history->exchange->dds.count, 3);
    assert_int_equal(adjacency->own->history->exchange->all_retries, 0);
}

static void changing_terms_take_bounded_room(void **state)
{
    struct net *net = net_describe(state, "p2p A B 1 10.0.0.0/30");
    for (int i = 0; i < 100; i++)
        net_hellos(net_describe(state, pool_printf(net->pool, "router A dead=%d", 40 + i)), i);
    const struct ospf_interface *interface = pair(net, "A", "B")->own->interface;
    assert_int_equal(interface->hellos.count, 100);
    assert_in_range(interface->periods.count, 1, 8);
    assert_int_equal(VEC_LAST(interface->periods)->terms.dead_interval, 139);
}

static void many_links_may_share_an_address(void **state)
{
    enum { SPOKES = 300 };
    struct net *net = *state;
    for (int i = 0; i < SPOKES; i++)
        net_describe(state, pool_printf(net->pool, "p2p Hub S%d", i));
    net_hellos_between(net, 0, 20);
    assert_int_equal(observe(net, NULL).count, SPOKES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_ALL(each_kind_of_link),
        IN_V2_AND_V3(unnumbered_links_of_one_address),
        IN_V2_AND_V3(parallel_links_stay_apart),
        IN_V2_AND_V3(many_links_may_share_an_address),
        IN_V2_AND_V3(neighbor_lists_suffice_without_lsas),
        IN_V2_AND_V3(one_link_at_two_capture_points),
        IN_V2(a_virtual_link_stands_apart),
        IN_V2_AND_V3(states_without_an_exchange),
        IN_V2_AND_V3(an_adjacency_comes_and_goes),
        IN_V2_AND_V3(a_packet_captured_twice_is_no_retry),
        IN_V2_AND_V3(changing_terms_take_bounded_room),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
