/* The verdicts on advertisements, and where a tree is said to stop. */
#include "libspf/analysis/why/why.h"
#include "tests/support/expect.h"

static struct explanation explain(const struct reading *reading,
                                  const struct expectation *expectation)
{
    struct why_question question = {.lookup = !strchr(expectation->subject, '/')};
    assert_true(prefix_parse(expectation->subject, &question.prefix));
    struct calculation *calculation = calculation_new(reading->pool, reading->topology);
    calculation_run(calculation, net_id(reading->net, expectation->router));
    return why_explain(reading->pool, calculation, &question);
}

static const char *answer_verdicts(const struct reading *reading,
                                   const struct expectation *expectation)
{
    struct explanation explanation = explain(reading, expectation);
    const char *words = explanation.routes.count ? "installed" : "none";
    VEC_EACH (const struct reasoning, reasoning, explanation.candidates)
        words =
            pool_printf(reading->pool, "%s, %s %s", words,
                        net_name(reading->net, reasoning->advert->adv_router), reasoning->verdict);
    return words;
}

/* The expected words if the first reason has them, and else the whole of it. */
static const char *answer_reason(const struct reading *reading,
                                 const struct expectation *expectation)
{
    const char *reason = explain(reading, expectation).candidates.at[0].reason;
    return strstr(reason, expectation->expected) ? expectation->expected : reason;
}

#define expect_why(net, router, to, verdicts)                                                      \
    EXPECT(net, answer_verdicts, router, to, verdicts, NULL)
#define expect_reason(net, router, to, words) EXPECT(net, answer_reason, router, to, words, NULL)

static void type_counts_before_cost(void **state)
{
    struct net *net = net_up(state, "p2p A B 50; p2p A C 1; p2p A D 1; p2p A E 60;"
                                    "stub B 10.9.0.0/24 1; stub E 10.9.0.0/24 1;"
                                    "summary C 10.9.0.0/24 1; external D 10.9.0.0/24 1 e1");
    expect_why(net, "A", "10.9.0.0/24",
               "installed, B chosen, E worse-cost, C worse-type, D worse-type");
    expect_reason(net, "A", "10.9.0.0/24", "It costs 50 to reach 10.255.0.2, and 1 from there.");
}

static void externals_are_rejected_one_by_one(void **state)
{
    struct net *net = net_up(state, "p2p A B 9; p2p A C 1; p2p A D 1; p2p A E 1;"
                                    "external B 10.9.0.0/24 5; external C 10.9.0.0/24 6;"
                                    "external D 10.9.0.0/24 inf;"
                                    "external E 10.9.0.0/24 1 forward=10.77.0.1");
    expect_why(net, "A", "10.9.0.0/24",
               "installed, B chosen, C worse-type2-cost, D ls-infinity, E forwarding-unresolved");
}

static void a_border_router_takes_the_backbone_summary(void **state)
{
    struct net *net = net_up(state, "p2p A B 50; summary B 10.9.0.0/24 50;"
                                    "area 1; p2p A C 1; summary C 10.9.0.0/24 1");
    expect_why(net, "A", "10.9.0.0/24", "installed, B chosen, C not-through-backbone");
}

static void a_prefix_of_another_topology(void **state)
{
    struct net *net = net_up(state, "p2p A B 1,32=1; stub B 10.9.0.0/24 1,33=1");
    expect_why(net, "A", "10.9.0.0/24", "installed, B chosen");
    net->topology = 32;
    expect_why(net, "A", "10.9.0.0/24", "none, B not-in-topology");
    expect_why(net, "A", "10.8.0.0/24", "none");
}

static void an_address_takes_the_longest_usable_match(void **state)
{
    struct net *net = net_up(state, "p2p A B; p2p A C; stub B 10.9.0.0/16; stub C 10.0.0.0/8;"
                                    "stub D 10.9.0.0/24");
    expect_why(net, "A", "10.9.0.1",
               "installed, B chosen, D advertiser-unreachable, C shorter-match");
}

static void the_tree_stops_at_a_one_sided_link(void **state)
{
    struct net *net = net_up(state, "p2p A B; p2p B C:-; p2p C D; stub D 10.9.0.0/24;"
                                    "external D 10.8.0.0/24; stub E 10.7.0.0/24");
    expect_reason(net, "A", "10.9.0.0/24", "10.255.0.2 lists 10.255.0.3, which has no link back");
    expect_reason(net, "A", "10.8.0.0/24", "10.255.0.2 lists 10.255.0.3, which has no link back");
    expect_reason(net, "A", "10.7.0.0/24", "No link in the database leads to it");
}

static void the_tree_stops_where_the_topology_does(void **state)
{
    struct net *net = net_up(state, "p2p A B:1,32=1; p2p A C; stub B 10.9.0.0/24 1,32=1;"
                                    "stub C 10.8.0.0/24 1,32=1");
    net->topology = 32;
    expect_reason(net, "A", "10.9.0.0/24",
                  "10.255.0.1 has no metric for topology 32 on its link to 10.255.0.2");
    expect_reason(net, "A", "10.8.0.0/24", "whose link is not in topology 32");
}

static void the_tree_stops_at_a_lan(void **state)
{
    struct net *net = net_up(state, "lan 10.1.0.0/24 A B C unlisted=C; stub C 10.9.0.0/24");
    expect_reason(net, "A", "10.9.0.0/24",
                  "the LAN 10.1.0.0/24, whose network-LSA does not list 10.255.0.3");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2(type_counts_before_cost),
        IN_V2(externals_are_rejected_one_by_one),
        IN_V2(a_border_router_takes_the_backbone_summary),
        IN_V2(a_prefix_of_another_topology),
        IN_V2(an_address_takes_the_longest_usable_match),
        IN_V2(the_tree_stops_at_a_one_sided_link),
        IN_V2(the_tree_stops_where_the_topology_does),
        IN_V2(the_tree_stops_at_a_lan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
