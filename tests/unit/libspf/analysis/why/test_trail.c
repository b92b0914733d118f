/* What was withdrawn, and what an ABR does not pass on. */
#include "libspf/analysis/why/why.h"
#include "tests/support/net.h"

#define TWO_AREAS "p2p A B 10; area 1; p2p B C 10; stub C 10.9.0.0/24 1;"
#define NSSA "p2p A B 10; area 1 nssa; p2p B C 10 10.0.1.0/30;"

/* Of A, with a line for each candidate: "C withdrawn at 100: the reason". */
static const char *trail(struct net *net)
{
    struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
    struct why_question question = {0};
    struct withdrawals *withdrawals =
        withdrawals_new(net->pool, db, &net->settings, question.prefix);
    frame_list_load(&net->frames, db);
    withdrawals_finish(withdrawals);
    const struct model *model = model_build(net->pool, db->instances.at[0], &net->settings);
    struct calculation *calculation =
        calculation_new(net->pool, topology_build(net->pool, model, net->topology));
    calculation_run(calculation, net_id(net, "A"));
    assert_true(prefix_parse("10.9.0.0/24", &question.prefix));
    question.prefix = encoded_prefix(net->encoding, question.prefix);
    question.withdrawals = withdrawals;
    struct explanation explanation = why_explain(net->pool, calculation, &question);
    const char *text = "";
    VEC_EACH (const struct reasoning, found, explanation.candidates)
        text =
            pool_printf(net->pool, "%s%s %s at %d: %s\n", text,
                        net_name(net, found->advert->adv_router), found->verdict,
                        found->withdrawal ? (int)((found->withdrawal->time - AT(0)) / SECOND) : 0,
                        found->reason);
    return text;
}

static void expect_words(struct net *net, const char *words)
{
    const char *text = trail(net);
    assert_string_equal(strstr(text, words) ? words : text, words);
}

static void a_summary_follows_its_withdrawn_origin(void **state)
{
    struct net *net = net_up(state, TWO_AREAS "area 0; summary B 10.9.0.0/24 11");
    net_change(net, 100, "area 1; no stub C 10.9.0.0/24");
    net_change(net, 105, "area 0; no summary B 10.9.0.0/24");
    expect_words(net, "C withdrawn at 100");
    expect_words(net, "B withdrawn at 105");
    expect_words(net, "The cause is that 10.255.0.3 withdrew");
}

static void what_came_back_is_not_withdrawn(void **state)
{
    struct net *net = net_up(state, "p2p A B 10; external B 10.9.0.0/24 5");
    net_change(net, 100, "no external B 10.9.0.0/24");
    expect_words(net, "B withdrawn at 100");
    net_change(net, 200, "external B 10.9.0.0/24 5");
    assert_null(strstr(trail(net), "withdrawn"));
}

static void a_prefix_leaves_one_topology(void **state)
{
    struct net *net = net_up(state, "p2p A B 10,32=10; stub B 10.9.0.0/24 1,32=1");
    net_change(net, 100, "stub B 10.9.0.0/24 1");
    assert_null(strstr(trail(net), "withdrawn"));
    net->topology = 32;
    expect_words(net, "B withdrawn at 100");
}

static void an_lsa_ages_out(void **state)
{
    struct net *net = net_up(state, "p2p A B 10; external B 10.9.0.0/24 5");
    net_change(net, 2000, "p2p A B 11");
    net_hellos(net, 3700);
    expect_words(net, " at 3599");
    expect_words(net, "aged out");
}

static void a_translation_follows_its_withdrawn_origin(void **state)
{
    struct net *net = net_up(state, NSSA "nssa C 10.9.0.0/24 5 p forward=10.0.1.2;"
                                         "external B 10.9.0.0/24 5 forward=10.0.1.2");
    net_change(net, 100, "area 1; no nssa C 10.9.0.0/24");
    net_change(net, 105, "no external B 10.9.0.0/24");
    expect_words(net, "B withdrawn at 105");
    expect_words(net, "The cause is that 10.255.0.3 withdrew");
}

static void an_abr_sends_no_summary(void **state)
{
    struct net *net = net_up(state, TWO_AREAS);
    expect_words(net, "The ABR 10.255.0.2 reaches the prefix at cost 11, but sends no summary");
    net_change(net, 100, "area 0; summary B 10.9.0.0/16 11");
    expect_words(net, "sends only the range");
}

static void an_abr_lacks_the_backbone(void **state)
{
    expect_words(net_up(state, "area 2; " TWO_AREAS "area 0; p2p D E 1"), "no backbone connection");
}

static void a_translation_needs_the_p_bit(void **state)
{
    expect_words(net_up(state, NSSA "nssa C 10.9.0.0/24 5 forward=10.0.1.2"), "Its P bit is clear");
}

static void a_translation_needs_a_forwarding_address(void **state)
{
    expect_words(net_up(state, NSSA "nssa C 10.9.0.0/24 5 p"), "It has no forwarding address");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_EACH(a_summary_follows_its_withdrawn_origin),
        IN_EACH(what_came_back_is_not_withdrawn),
        IN_EACH_MULTI_TOPOLOGY(a_prefix_leaves_one_topology),
        IN_V2_AND_V3(an_lsa_ages_out),
        IN_V2_AND_V3(a_translation_follows_its_withdrawn_origin),
        IN_EACH(an_abr_sends_no_summary),
        IN_V2_AND_V3(an_abr_lacks_the_backbone),
        IN_V2_AND_V3(a_translation_needs_the_p_bit),
        IN_V2_AND_V3(a_translation_needs_a_forwarding_address),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
