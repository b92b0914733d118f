/* What routers converge to after an edit. The answers are worked out from the RFCs by hand. */
#include "libspf/whatif/what_if.h"
#include "tests/support/expect.h"

struct supposition {
    struct net *net;
    struct edit edits[4];
    size_t count;
};

static struct supposition network(void **state, const char *text)
{
    return (struct supposition){.net = net_up(state, text)};
}

/* `far_end` is a router, a prefix or NULL. */
static struct supposition with(struct supposition base, enum edit_kind kind, const char *router,
                               const char *far_end, uint16_t cost)
{
    struct edit edit = {
        .kind = kind, .router = router ? net_id(base.net, router) : 0, .cost = cost};
    if (far_end && prefix_parse(far_end, &edit.prefix))
        edit.prefix = encoded_prefix(base.net->encoding, edit.prefix);
    else if (far_end)
        edit.neighbor = net_id(base.net, far_end);
    base.edits[base.count++] = edit;
    return base;
}

#define without_link(base, a, b) with(base, EDIT_FAIL_LINK, a, b, 0)
#define without_subnet(base, prefix) with(base, EDIT_FAIL_LINK, NULL, prefix, 0)
#define without_router(base, router) with(base, EDIT_FAIL_ROUTER, router, NULL, 0)
#define with_cost(base, router, far_end, cost) with(base, EDIT_SET_COST, router, far_end, cost)

static const char *answer_edited(const struct reading *reading,
                                 const struct expectation *expectation)
{
    const struct supposition *supposition = expectation->context;
    struct reading edited = *reading;
    struct what_if outcome =
        what_if_apply(reading->pool, reading->model, supposition->edits, supposition->count);
    for (size_t i = 0; i < supposition->count; i++)
        assert_true(outcome.matched[i]);
    const char *before = answer_route(reading, expectation);
    edited.model = outcome.model;
    edited.topology = topology_build(reading->pool, outcome.model, reading->topology->id);
    const char *answer = answer_route(&edited, expectation);
    assert_string_equal(answer_route(reading, expectation), before);
    return answer;
}

#define expect_then(supposition, router, prefix, route)                                            \
    EXPECT((supposition).net, answer_edited, router, prefix, route, &(supposition))

static struct what_if outcome_of(const struct supposition *supposition)
{
    const struct net *net = supposition->net;
    return what_if_apply(net->pool, net_read(net->pool, net, &net->frames)->model,
                         supposition->edits, supposition->count);
}

static bool assumes(const struct supposition *supposition, enum assumption_kind kind)
{
    struct what_if outcome = outcome_of(supposition);
    VEC_EACH (const struct assumption, assumption, outcome.assumptions)
        if (assumption->kind == kind)
            return true;
    return false;
}

static const char triangle[] = "p2p A B 1 10.0.1.0/30; p2p B C 1 10.0.2.0/30;"
                               "p2p A C 5 10.0.3.0/30; stub C 10.3.0.0/24 1";

static void a_link_takes_its_subnet(void **state)
{
    struct supposition base = network(state, triangle);
    struct supposition ways[] = {without_link(base, "C", "B"), without_subnet(base, "10.0.2.0/30")};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        expect_then(ways[i], "A", "10.3.0.0/24", "intra 6 via C");
        expect_then(ways[i], "A", "10.0.2.0/30", "none");
        expect_then(ways[i], "C", "10.0.1.0/30", "intra 6 via A");
    }
}

static void a_router_takes_its_links(void **state)
{
    struct supposition then = without_router(network(state, triangle), "B");
    expect_then(then, "A", "10.0.1.0/30", "none");
    expect_then(then, "A", "10.0.2.0/30", "none");
    expect_then(then, "A", "10.3.0.0/24", "intra 6 via C");
    expect_then(then, "B", "10.3.0.0/24", "none");
}

static void a_cost_is_one_way_and_covers_the_subnet(void **state)
{
    struct supposition base = network(state, triangle);
    struct supposition ways[] = {with_cost(base, "B", "C", 3),
                                 with_cost(base, "B", "10.0.2.0/30", 3)};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        expect_then(ways[i], "A", "10.3.0.0/24", "intra 5 via B");
        expect_then(ways[i], "A", "10.0.2.0/30", "intra 4 via B");
        expect_then(ways[i], "C", "10.0.1.0/30", "intra 2 via B");
    }
}

static void parallel_links_go_by_prefix(void **state)
{
    struct supposition base =
        network(state, "p2p A B 1 10.0.1.0/30; p2p A B 2 10.0.2.0/30 parallel;"
                       "stub B 10.3.0.0/24 1");
    struct supposition one = without_subnet(base, "10.0.1.0/30"),
                       both = without_link(base, "A", "B");
    expect_then(one, "A", "10.3.0.0/24", "intra 3 via B");
    expect_then(one, "A", "10.0.2.0/30", "intra 2 via *");
    expect_then(both, "A", "10.3.0.0/24", "none");
    expect_then(both, "A", "10.0.2.0/30", "none");
}

static void a_lan_outlives_its_dr(void **state)
{
    struct supposition base =
        network(state, "lan 10.0.0.0/24 A B:3 C; p2p D B 1; stub C 10.3.0.0/24 1");
    struct supposition no_dr = without_router(base, "A"), alone = without_router(no_dr, "C");
    expect_then(no_dr, "D", "10.3.0.0/24", "intra 5 via B");
    expect_then(no_dr, "D", "10.0.0.0/24", "intra 4 via B");
    assert_true(assumes(&no_dr, ASSUMED_NEW_DR));
    expect_then(alone, "D", "10.0.0.0/24", "intra 4 via B");
    assert_int_equal(outcome_of(&alone).model->areas.at->lans.count, 0);
    struct supposition down = without_link(base, "B", "C"), dear = with_cost(base, "B", "C", 7);
    expect_then(down, "A", "10.0.0.0/24", "none");
    assert_true(assumes(&down, ASSUMED_WHOLE_LAN));
    expect_then(dear, "D", "10.0.0.0/24", "intra 8 via B");
}

static void a_multipoint_segment_outlives_an_adjacency(void **state)
{
    struct supposition base = network(state, "p2mp 10.0.0.0/24 A B C; stub C 10.3.0.0/24 1");
    struct supposition pair = without_link(base, "A", "C"),
                       all = without_subnet(base, "10.0.0.0/24");
    expect_then(pair, "A", "10.3.0.0/24", "intra 3 via B");
    expect_then(pair, "A", "10.0.0.3/32", "intra 2 via B");
    expect_then(all, "A", "10.3.0.0/24", "none");
    expect_then(all, "A", "10.0.0.1/32", "none");
}

static void a_hybrid_link_keeps_its_subnet(void **state)
{
    struct supposition then = without_router(network(state, "hybrid 10.0.0.0/24 A B C"), "C");
    expect_then(then, "A", "10.0.0.0/24", "intra 1 via *");
}

static void an_edit_may_keep_to_one_topology(void **state)
{
    struct supposition then = without_link(
        network(state, "p2p A B 1,32=1; p2p A C 4,32=4; p2p C B 4,32=4; stub B 10.3.0.0/24 1,32=1"),
        "A", "B");
    then.net->topology = 32;
    expect_then(then, "A", "10.3.0.0/24", "intra 9 via C");
    then.edits->one_topology = true;
    expect_then(then, "A", "10.3.0.0/24", "intra 2 via B");
    then.net->topology = 0;
    expect_then(then, "A", "10.3.0.0/24", "intra 9 via C");
}

/* X and Y join area 1, where D is, to the backbone; Z joins area 2. */
static const char three_areas[] =
    "p2p X Z 1; p2p Y Z 2; external D 192.0.2.0/24 100 e1;"
    "summary X 10.4.0.0/24 2; summary Y 10.4.0.0/24 6; asbr X D 1; asbr Y D 5;"
    "area 1; p2p X D 1; p2p Y D 5; stub D 10.4.0.0/24 1;"
    "area 2; p2p Z E 1; summary Z 10.4.0.0/24 3; asbr Z D 2";

static void summaries_follow_across_two_borders(void **state)
{
    struct supposition base = network(state, three_areas);
    struct supposition dearer = with_cost(base, "X", "D", 3), moved = without_link(base, "X", "D");
    expect_then(dearer, "E", "10.4.0.0/24", "inter 6 via Z");
    expect_then(dearer, "E", "192.0.2.0/24", "ext1 105 via Z");
    expect_then(moved, "E", "10.4.0.0/24", "inter 9 via Z");
    expect_then(moved, "X", "10.4.0.0/24", "inter 9 via Z");
    expect_then(moved, "X", "192.0.2.0/24", "ext1 108 via Z");
    struct supposition gone = without_router(base, "D");
    expect_then(gone, "E", "10.4.0.0/24", "none");
    expect_then(gone, "E", "192.0.2.0/24", "none");
}

static void a_split_area_is_joined_through_the_backbone(void **state)
{
    struct supposition then = without_link(
        network(state, "p2p X Y 10; summary X 10.4.0.0/24 3; summary Y 10.4.0.0/24 2;"
                       "asbr X D 2; asbr Y D 1; external D 192.0.2.0/24 100 e1;"
                       "area 1; p2p X C 1; p2p C D 1; p2p D Y 1; stub D 10.4.0.0/24 1"),
        "C", "D");
    expect_then(then, "C", "10.4.0.0/24", "inter 13 via X");
    expect_then(then, "C", "192.0.2.0/24", "ext1 112 via X");
}

static void ranges_keep_their_rule(void **state)
{
    struct supposition base =
        network(state, "p2p A X 1; area 1; p2p X C 1; p2p X D 5; stub X 10.9.0.0/24;"
                       "stub C 10.4.1.0/24 1; stub D 10.4.2.0/24 1");
    const struct {
        const char *summary, *route;
        enum assumption_kind rule;
    } rules[] = {
        {"summary X 10.4.0.0/16 6", "inter 11 via X", ASSUMED_RANGE_HIGHEST},
        {"summary X 10.4.0.0/16 2", "inter 7 via X", ASSUMED_RANGE_LOWEST},
        {"summary X 10.4.0.0/16 50", "inter 51 via X", ASSUMED_RANGE_FIXED},
    };
    struct supposition dearer = with_cost(base, "X", "C", 9);
    struct supposition empty = without_router(without_router(base, "C"), "D");
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        net_change(base.net, 10 * (double)(i + 1), rules[i].summary);
        expect_then(dearer, "A", "10.4.0.0/16", rules[i].route);
        expect_then(dearer, "A", "10.4.1.0/24", "none");
        assert_true(assumes(&dearer, rules[i].rule));
        assert_false(assumes(&dearer, ASSUMED_FILTER));
        expect_then(empty, "A", "10.4.0.0/16", "none");
    }
}

static void a_filtered_prefix_stays_filtered(void **state)
{
    struct supposition then = with_cost(
        network(state, "p2p A X 1; summary X 10.4.0.0/24 2; summary X 10.7.0.0/24 9; area 1;"
                       "p2p X C 1; stub C 10.4.0.0/24 1; stub C 10.5.0.0/24 1"),
        "X", "C", 4);
    expect_then(then, "A", "10.4.0.0/24", "inter 6 via X");
    expect_then(then, "A", "10.5.0.0/24", "none");
    expect_then(then, "A", "10.7.0.0/24", "inter 10 via X");
    assert_true(assumes(&then, ASSUMED_FILTER));
    assert_true(assumes(&then, ASSUMED_UNSEEN_ORIGIN));
}

static void a_stub_default_lasts_while_its_router_is_a_border(void **state)
{
    struct supposition base =
        network(state, "p2p A X 1; p2p A Y 1; stub A 10.1.0.0/24 1; summary Y 10.4.0.0/24 6;"
                       "area 1 stub; p2p C X 1; p2p C Y 5; stub C 10.4.0.0/24 1;"
                       "summary X 0.0.0.0/0 1; summary Y 0.0.0.0/0 1");
    struct supposition cut = without_link(base, "A", "X"), split = without_link(base, "C", "Y");
    expect_then(cut, "C", "0.0.0.0/0", "inter 6 via Y");
    expect_then(cut, "C", "10.1.0.0/24", "none");
    expect_then(split, "C", "0.0.0.0/0", "inter 2 via X");
    net_change(base.net, 10, "stub X 10.9.0.1/32 0");
    expect_then(cut, "C", "0.0.0.0/0", "inter 2 via X");
    assert_true(assumes(&cut, ASSUMED_DEFAULT_STAYS));
    assert_true(assumes(&cut, ASSUMED_RFC3509));
    assert_false(assumes(&split, ASSUMED_RFC3509));
}

static void a_virtual_link_follows_its_transit_area(void **state)
{
    struct supposition base =
        network(state, "p2p A X 1; stub A 10.1.0.0/24 1; summary Y 10.4.0.0/24 2;"
                       "area 1; p2p X Y 1; p2p X M 3; p2p M Y 3; virtual X:1 Y:1;"
                       "summary X 10.1.0.0/24 2; summary Y 10.4.0.0/24 2;"
                       "area 2; p2p Y D 1; stub D 10.4.0.0/24 1; summary Y 10.1.0.0/24 3");
    struct supposition longer = without_link(base, "X", "Y"), down = without_link(longer, "X", "M");
    expect_then(longer, "A", "10.4.0.0/24", "inter 9 via X");
    expect_then(longer, "D", "10.1.0.0/24", "inter 9 via Y");
    expect_then(down, "A", "10.4.0.0/24", "none");
    expect_then(down, "D", "10.1.0.0/24", "none");
    expect_then(down, "M", "10.4.0.0/24", "inter 5 via Y");
}

/* Y has the higher id, and translates. */
static const char nssa[] =
    "router X +E; router Y +E; p2p A X 1; p2p A Y 1; summary X 10.0.1.0/30 1;"
    "summary Y 10.0.1.0/30 4; summary X 10.0.2.0/30 4; summary Y 10.0.2.0/30 3;"
    "external Y 192.0.2.0/24 100 e1 forward=10.0.1.2;"
    "area 1 nssa; p2p X D 1 10.0.1.0/30; p2p Y D 3 10.0.2.0/30;"
    "nssa D 192.0.2.0/24 100 e1 p forward=10.0.1.2";

static void another_border_takes_over_translation(void **state)
{
    struct supposition base = network(state, nssa);
    struct supposition dead = without_router(base, "Y"), apart = without_link(base, "Y", "D");
    expect_then(dead, "A", "192.0.2.0/24", "ext1 102 via X");
    assert_true(assumes(&dead, ASSUMED_TRANSLATOR));
    expect_then(apart, "A", "192.0.2.0/24", "ext1 102 via X");
    struct supposition dearer = with_cost(base, "X", "D", 2), gone = without_router(base, "D");
    expect_then(dearer, "A", "192.0.2.0/24", "ext1 103 via X");
    assert_false(assumes(&dearer, ASSUMED_TRANSLATOR));
    assert_int_equal(outcome_of(&gone).model->externals.count, 0);
}

/* X has the B bit and sends the type 5 LSA, so it has a backbone that the capture lacks. */
static void a_translator_with_an_unseen_backbone_goes_on(void **state)
{
    struct supposition base =
        network(state, "area 2; p2p A B; router X +B +E; external X 192.0.2.0/24 forward=10.0.1.2;"
                       "area 1 nssa; p2p X D 1 10.0.1.0/30; p2p D E; p2p E X;"
                       "nssa D 192.0.2.0/24 p forward=10.0.1.2");
    struct supposition unrelated = without_router(base, "E"), gone = without_router(base, "D");
    assert_int_equal(outcome_of(&unrelated).model->externals.count, 1);
    assert_int_equal(outcome_of(&gone).model->externals.count, 0);
}

static void the_lower_of_two_loopbacks_becomes_the_forwarding_address(void **state)
{
    struct supposition base = network(state, "area 1 nssa; p2p X D 1 10.0.1.0/30; p2p D E; p2p E X;"
                                             "stub D 10.7.7.7/32 1; stub D 10.6.6.6/32 5;"
                                             "nssa D 192.0.2.0/24 100 e1 forward=10.0.1.2");
    struct supposition then = without_link(base, "X", "D");
    expect_then(then, "X", "192.0.2.0/24", "ext1 107 via E");
}

static void a_forwarding_address_moves_to_a_live_link(void **state)
{
    struct supposition then = without_link(network(state, nssa), "X", "D");
    expect_then(then, "A", "192.0.2.0/24", "ext1 104 via Y");
    assert_true(assumes(&then, ASSUMED_NEW_FORWARDING));
}

static void a_type_7_range_goes_with_its_last_route(void **state)
{
    struct supposition base =
        network(state, "p2p A X 1; external X 192.0.0.0/16 21; area 1 nssa; p2p X C 1; p2p X D 1;"
                       "stub X 10.9.0.0/24; stub C 10.3.0.1/32; stub D 10.4.0.1/32;"
                       "nssa C 192.0.1.0/24 20 p forward=10.3.0.1;"
                       "nssa D 192.0.2.0/24 20 p forward=10.4.0.1");
    struct supposition one = without_link(base, "X", "C"), both = without_link(one, "X", "D");
    expect_then(one, "A", "192.0.0.0/16", "ext2 21/1 via X");
    expect_then(both, "A", "192.0.0.0/16", "none");
}

static void an_edit_that_names_nothing_gives_the_model_back(void **state)
{
    struct supposition then = without_subnet(network(state, triangle), "10.9.0.0/24");
    const struct model *model = net_read(then.net->pool, then.net, &then.net->frames)->model;
    struct what_if outcome = what_if_apply(then.net->pool, model, then.edits, then.count);
    assert_false(outcome.matched[0]);
    assert_ptr_equal(outcome.model, model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_ALL(a_link_takes_its_subnet),
        IN_ALL(a_router_takes_its_links),
        IN_ALL(a_cost_is_one_way_and_covers_the_subnet),
        IN_V2_AND_V3(parallel_links_go_by_prefix),
        IN_V2_AND_V3(a_lan_outlives_its_dr),
        IN_V2_AND_V3(a_multipoint_segment_outlives_an_adjacency),
        IN_V2_AND_V3(a_hybrid_link_keeps_its_subnet),
        IN_V2(an_edit_may_keep_to_one_topology),
        IN_V2_AND_V3(summaries_follow_across_two_borders),
        IN_V2_AND_V3(a_split_area_is_joined_through_the_backbone),
        IN_V2_AND_V3(ranges_keep_their_rule),
        IN_V2_AND_V3(a_filtered_prefix_stays_filtered),
        IN_V2_AND_V3(a_stub_default_lasts_while_its_router_is_a_border),
        IN_V2_AND_V3(a_virtual_link_follows_its_transit_area),
        IN_V2_AND_V3(another_border_takes_over_translation),
        IN_V2_AND_V3(a_forwarding_address_moves_to_a_live_link),
        IN_V2_AND_V3(a_translator_with_an_unseen_backbone_goes_on),
        IN_V2(the_lower_of_two_loopbacks_becomes_the_forwarding_address),
        IN_V2_AND_V3(a_type_7_range_goes_with_its_last_route),
        IN_V2(an_edit_that_names_nothing_gives_the_model_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
