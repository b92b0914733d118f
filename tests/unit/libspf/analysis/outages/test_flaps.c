/* Outages with the earlier flaps left out, against those of the whole calculation. */
#include "libspf/analysis/outages/causes.h"
#include "libspf/analysis/outages/flaps.h"
#include "tests/support/exit_net.h"
#include "tests/support/random_net.h"

enum { NETWORKS = 48, FLAPS = 16, FEWEST_SKIPPED = 3 };

struct period {
    struct outage_scope scope;
    int64_t since;
};

static bool has_begun(struct outage_scope *scope, const struct frame *frame)
{
    return frame->time >= ((struct period *)scope)->since;
}

static struct outage_list outages_in(struct net *net, struct period *period)
{
    struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
    struct outage_tracker *tracker =
        outage_tracker_new(net->pool, db, &net->settings, &period->scope);
    frame_list_load(&net->frames, db);
    return outage_tracker_finish(tracker);
}

/* Gives the number of steps that were skipped. */
static size_t expect_same_outages(struct net *net, double since, size_t *count)
{
    struct period period = {{.has_begun = has_begun}, AT(since)};
    struct outage_list whole = outages_in(net, &period);
    struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
    period.scope.flaps = flap_log_new(net->pool, db);
    period.scope.start = whole.start;
    frame_list_load(&net->frames, db);
    struct outage_list found = outages_in(net, &period);
    assert_int_equal(found.count, whole.count);
    for (size_t i = 0; i < whole.count; i++) {
        const struct outage *a = &found.at[i], *b = &whole.at[i];
        assert_int_equal(compare_outages(a, b), 0);
        assert_int_equal(bitset_compare(&a->routers, &b->routers), 0);
        assert_int_equal(a->doubt.reason, b->doubt.reason);
        assert_string_equal(a->cause ? a->cause->message : "", b->cause ? b->cause->message : "");
    }
    *count = whole.count;
    return period.scope.skipped_steps;
}

static const char ring[] = "p2p A B 1; p2p B C 1; p2p C D 1; p2p D A 1; stub C 10.1.1.0/24 1;"
                           "stub C 10.1.2.0/24 1";

static void only_a_flap_that_is_over_is_skipped(void **state)
{
    struct net *net = net_up(state, ring);
    size_t count = 0;
    net_change(net, 100, "no stub C 10.1.2.0/24");
    net_change(net, 110, "stub C 10.1.2.0/24 1");
    net_change(net, 120, "no stub C 10.1.2.0/24");
    net_hellos_between(net, 130, 150);
    net_change(net, 160, "stub C 10.1.2.0/24 1");
    assert_int_equal(expect_same_outages(net, 140, &count), 1);
    assert_true(count > 0);
}

static void a_prefix_that_came_and_went_is_still_lost(void **state)
{
    struct net *net = net_up(state, ring);
    size_t count = 0;
    net_change(net, 100, "stub C 10.1.3.0/24 1");
    net_change(net, 110, "no stub C 10.1.3.0/24");
    net_hellos_between(net, 120, 150);
    assert_int_equal(expect_same_outages(net, 140, &count), 0);
    assert_true(count > 0);
}

/* Without a backbone connection, A takes the summaries of area 1 (RFC 3509 2.2). */
static void a_route_that_a_loss_gave_is_still_lost(void **state)
{
    struct net *net = net_up(state, "p2p A B 1; area 1; p2p A C 1; summary C 10.1.0.0/16 1");
    size_t count = 0;
    net_change(net, 100, "area 0; p2p A:1 B:-");
    net_change(net, 110, "area 0; p2p A B 1");
    net_hellos_between(net, 120, 150);
    assert_int_equal(expect_same_outages(net, 140, &count), 0);
    assert_true(count > 0);
}

/* The network less up to two of its links or advertisements, which may also stay away. */
static void flood_without_some(struct net *net, struct random_net *all, uint64_t *seed,
                               size_t how_many, double time)
{
    struct random_net part = *all;
    part.links.at = pool_copy(net->pool, all->links.at, all->links.count * sizeof *all->links.at);
    part.adverts.at =
        pool_copy(net->pool, all->adverts.at, all->adverts.count * sizeof *all->adverts.at);
    for (size_t i = 0; i < how_many; i++) {
        if (!part.adverts.count || random_below(seed, 2)) {
            struct random_net_link *link = &part.links.at[random_below(seed, part.links.count)];
            memset(link->costs, 0,
                   random_below(seed, 2) ? sizeof link->costs : sizeof *link->costs);
        } else {
            struct random_net_advert *advert =
                &part.adverts.at[random_below(seed, part.adverts.count)];
            memset(advert->values, 0, sizeof advert->values);
        }
    }
    if (how_many && !random_below(seed, FLAPS / 2))
        *all = part;
    net->netdef = (struct netdef){.pool = net->pool};
    netdef_read(&net->netdef,
                random_net_text(&part, net->encoding == &encoding_v3 ? 0 : RANDOM_NET_LAYERS));
    net_flood(net, time);
}

/* Summaries and externals make nearly every flap one that must be calculated. */
static void thin_out(struct random_net *all, uint64_t *seed)
{
    size_t kept = 0, one_in = 1 + random_below(seed, 12);
    VEC_EACH (const struct random_net_advert, advert, all->adverts)
        if (advert->kind == ADVERT_STUB || !random_below(seed, one_in))
            all->adverts.at[kept++] = *advert;
    all->adverts.count = kept;
}

static void make_one_area(struct random_net *all)
{
    size_t links = 0, adverts = 0;
    VEC_EACH (struct random_net_link, link, all->links) {
        link->area = BACKBONE;
        if (link->kind != NETDEF_VIRTUAL)
            all->links.at[links++] = *link;
    }
    VEC_EACH (struct random_net_advert, advert, all->adverts) {
        advert->area = BACKBONE;
        if (advert->kind == ADVERT_STUB || advert->kind == ADVERT_EXTERNAL)
            all->adverts.at[adverts++] = *advert;
    }
    all->links.count = links;
    all->adverts.count = adverts;
}

static void random_flaps_give_the_same_outages(void **state)
{
    const struct net *fixture = *state;
    static const double pauses[] = {0.2, 0.4, 3, 6, 20, 20, 70, 800}; /* some let LSAs age out */
    size_t skipped = 0, count = 0, outages = 0;
    for (uint64_t number = 1; number <= NETWORKS; number++) {
        struct pool *pool = pool_new(fixture->pool);
        struct net net = {.pool = pool, .encoding = fixture->encoding, .frames.pool = pool};
        struct random_net *all = random_net_new(pool, number);
        uint64_t seed = number;
        thin_out(all, &seed);
        if (number % 2)
            make_one_area(all);
        double time = 0, since = 0;
        for (unsigned step = 0; step <= 2 * FLAPS; step++) {
            size_t missing = step % 2 || (step && !random_below(&seed, 5));
            flood_without_some(&net, all, &seed, random_below(&seed, 4) ? missing : 2 * missing,
                               time);
            if (!random_below(&seed, FLAPS))
                net_hellos(&net, time);
            since = step < 2 * FLAPS - 2 ? time : since;
            time += pauses[random_below(&seed, COUNT_OF(pauses))];
        }
        net_refresh(&net, time);
        skipped += expect_same_outages(&net, since, &count);
        outages += count;
        pool_free(pool);
    }
    assert_true(skipped > FEWEST_SKIPPED && outages > NETWORKS);
}

/* Each change is made, and undone ten seconds later. */
static size_t steps_skipped_in(void **state, const char *network, const char *change,
                               const char *undo)
{
    struct net *net = net_up(state, network);
    size_t count = 0;
    net_change(net, 100, change);
    net_change(net, 110, undo);
    net_hellos_between(net, 120, 150);
    return expect_same_outages(net, 140, &count);
}

#define TWO_AREAS                                                                                  \
    "p2p A B 1; p2p B C 1; p2p C A 1; area 1; p2p A D 1; p2p B D 1; p2p A B 1; stub A "            \
    "10.1.1.0/24 1;"                                                                               \
    "area 0; summary A 10.1.1.0/24 1 id=10.1.1.0; summary B 10.1.1.0/24 1 id=10.1.1.0;"

static void a_flap_with_its_summaries_is_skipped(void **state)
{
    assert_int_equal(
        steps_skipped_in(state, TWO_AREAS,
                         "no summary A 10.1.1.0/24; summary B 10.1.1.0/24 5 id=10.1.1.0;"
                         "area 1; p2p A B 3; no stub A 10.1.1.0/24",
                         "summary A 10.1.1.0/24 1 id=10.1.1.0; summary B 10.1.1.0/24 1 id=10.1.1.0;"
                         "area 1; p2p A B 1; stub A 10.1.1.0/24 1"),
        1);
}

/* While A summarizes what no captured area holds, it takes no other summary of it. */
static void an_abr_may_gain_what_it_withdraws(void **state)
{
    assert_int_equal(
        steps_skipped_in(state,
                         TWO_AREAS "summary A 10.7.0.0/16 1 id=10.7.0.0; summary B 10.7.0.0/16 1",
                         "no summary A 10.7.0.0/16", "summary A 10.7.0.0/16 1 id=10.7.0.0"),
        0);
}

/* A type 7 LSA needs a path within its NSSA to the forwarding address (RFC 3101 2.5). */
static void a_cost_may_give_a_route(void **state)
{
    assert_int_equal(steps_skipped_in(state,
                                      "p2p A B 1; stub B 10.1.1.0/24 1; area 1 nssa; p2p A C 5;"
                                      "stub C 10.1.1.0/24 1; nssa C 10.9.0.0/24 1 forward=10.1.1.9",
                                      "p2p A B 9", "p2p A B 1"),
                     0);
}

/* A type 5 LSA cannot use a forwarding address in a stub area (RFC 3101 2.5). */
static void a_forwarding_address_may_fall_to_a_usable_match(void **state)
{
    assert_int_equal(steps_skipped_in(state,
                                      "p2p A B 1; stub B 10.0.0.0/8 1;"
                                      "external B 10.9.0.0/24 1 forward=10.1.1.9; area 1 stub;"
                                      "p2p A C 1; stub C 10.1.1.0/24 1",
                                      "area 1; no stub C 10.1.1.0/24",
                                      "area 1; stub C 10.1.1.0/24 1"),
                     0);
}

static void random_flaps_with_summaries_give_the_same_outages(void **state)
{
    const struct net *fixture = *state;
    static const double pauses[] = {0.2, 0.4, 3, 6, 20, 20, 70};
    size_t skipped = 0, count = 0, outages = 0;
    for (uint64_t number = 1; number <= NETWORKS / 4; number++) {
        struct pool *pool = pool_new(fixture->pool);
        struct net net = {.pool = pool, .encoding = fixture->encoding, .frames.pool = pool};
        uint64_t seed = number;
        double time = 0, since = 0;
        for (unsigned step = 0; step <= FLAPS; step++) {
            bool varied = step % 2 || !random_below(&seed, FLAPS);
            net.netdef = (struct netdef){.pool = pool};
            netdef_read(&net.netdef, exit_net_text(pool, number, varied ? seed : 0, varied));
            net_flood(&net, time);
            since = step < FLAPS - 2 ? time : since;
            time += pauses[random_below(&seed, COUNT_OF(pauses))];
        }
        net_refresh(&net, time);
        skipped += expect_same_outages(&net, since, &count);
        outages += count;
        pool_free(pool);
    }
    assert_true(skipped > FEWEST_SKIPPED && outages > NETWORKS / 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(only_a_flap_that_is_over_is_skipped),
        IN_V2_AND_V3(a_prefix_that_came_and_went_is_still_lost),
        IN_V2_AND_V3(a_route_that_a_loss_gave_is_still_lost),
        IN_V2_AND_V3(a_flap_with_its_summaries_is_skipped),
        IN_V2_AND_V3(an_abr_may_gain_what_it_withdraws),
        IN_V2_AND_V3(a_forwarding_address_may_fall_to_a_usable_match),
        IN_V2_AND_V3(a_cost_may_give_a_route),
        IN_V2_AND_V3(random_flaps_with_summaries_give_the_same_outages),
        IN_V2_AND_V3(random_flaps_give_the_same_outages),
        IN_ENCODING(mt, random_flaps_give_the_same_outages)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
