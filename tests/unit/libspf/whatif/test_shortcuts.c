/* The summaries and translations after an edit, against those of the plain calculation. */
#include "libspf/whatif/editing.h"
#include "tests/support/expect.h"
#include "tests/support/random_net.h"

enum { NETWORKS = 30, NSSA_NETWORKS = 150 };

/* What the ABRs keep to themselves. */
enum filter { FILTER_NONE, FILTER_LAST_AREA, FILTER_SOME, FILTERS };

static void assert_same_adverts(const struct adverts *a, const struct adverts *b)
{
    assert_int_equal(a->count, b->count);
    for (size_t i = 0; i < a->count; i++) {
        const struct advert *x = &a->at[i], *y = &b->at[i];
        assert_true(x->kind == y->kind && x->adv_router == y->adv_router && x->target == y->target);
        assert_int_equal(prefix_compare(&x->prefix, &y->prefix), 0);
        assert_int_equal(x->metric.value, y->metric.value);
    }
}

/* Gives whether the number of externals has changed. */
static bool check_edit(struct pool *parent, const struct model *model, struct edit edit)
{
    struct pool *pool = pool_new(parent);
    struct what_if quick = what_if_apply(pool, model, &edit, 1);
    struct what_if plain = what_if_apply_plainly(pool, model, &edit, 1);
    assert_true(quick.matched[0]);
    for (size_t i = 0; i < model->areas.count; i++)
        assert_same_adverts(&quick.model->areas.at[i].adverts, &plain.model->areas.at[i].adverts);
    assert_same_adverts(&quick.model->externals, &plain.model->externals);
    assert_int_equal(quick.assumptions.count, plain.assumptions.count);
    for (size_t i = 0; i < plain.assumptions.count; i++) {
        const struct assumption *x = &quick.assumptions.at[i], *y = &plain.assumptions.at[i];
        assert_true(x->kind == y->kind && x->router == y->router && x->area == y->area);
    }
    bool changed = plain.model->externals.count != model->externals.count;
    pool_free(pool);
    return changed;
}

/* Fails and drains each router, and counts the edits that change the number of externals. */
static size_t check_network(struct pool *pool, const struct net *fixture, const char *text)
{
    struct net net = {
        .pool = pool, .encoding = fixture->encoding, .netdef.pool = pool, .frames.pool = pool};
    size_t changes = 0;
    netdef_read(&net.netdef, text);
    net_hellos(&net, 0);
    net_flood(&net, 0);
    const struct model *model = net_read(pool, &net, &net.frames)->model;
    VEC_EACH (const struct router, router, model->routers) {
        changes +=
            check_edit(pool, model, (struct edit){.kind = EDIT_FAIL_ROUTER, .router = router->id});
        changes += check_edit(pool, model, (struct edit){.kind = EDIT_DRAIN, .router = router->id});
    }
    return changes;
}

static const char *network_text(struct pool *pool, uint64_t seed, enum filter filter)
{
    struct random_net *random_net = random_net_new(pool, seed);
    VEC_EACH (struct random_net_advert, advert, random_net->adverts)
        if (advert->kind == ADVERT_SUMMARY &&
            (filter == FILTER_SOME
                 ? random_below(&seed, 2)
                 : filter == FILTER_LAST_AREA && advert->area == RANDOM_NET_AREAS - 1))
            advert->values[0].metric = 0;
    return random_net_text(random_net, 0);
}

static void shortcuts_give_the_same_summaries(void **state)
{
    const struct net *fixture = *state;
    for (unsigned seed = 1; seed <= NETWORKS; seed++) {
        struct pool *pool = pool_new(fixture->pool);
        (void)check_network(pool, fixture, network_text(pool, seed, seed % FILTERS));
        pool_free(pool);
    }
}

/* Each of the NSSA's ABRs X and Y may be in areas 0, 2 and 3, whose prefixes may hide the NSSA's.
 */
static const char *nssa_text(struct pool *pool, uint64_t seed)
{
    static const char *const options[] = {"p2p X A",
                                          "p2p Y A",
                                          "p2p Y A parallel",
                                          "area 2; p2p X B",
                                          "area 2; p2p Y B",
                                          "area 3; p2p Y C",
                                          "area 2; stub B 10.0.1.2/32",
                                          "area 3; stub C 10.0.2.2/32",
                                          "area 2; stub B 192.0.2.0/24",
                                          "area 3; asbr A Y 1",
                                          "area 3; asbr A X 1",
                                          "external X 192.0.2.0/24 9 forward=10.0.1.2",
                                          "external Y 192.0.2.0/24 9 forward=10.0.1.2",
                                          "external Y 198.51.0.0/16 9",
                                          "external C 198.51.100.0/24 3"};
    const char *text = "area 1 nssa; p2p X D 1 10.0.1.0/30; p2p Y E 1 10.0.2.0/30; p2p D E;"
                       "nssa D 192.0.2.0/24 9 p forward=10.0.1.2;"
                       "nssa E 198.51.100.0/24 5 p forward=10.0.2.2;"
                       "area 2; p2p A B; area 3; p2p A C";
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (random_below(&seed, 2))
            text = pool_printf(pool, "%s; area 0; %s", text, options[i]);
    return text;
}

static void shortcuts_give_the_same_translations(void **state)
{
    const struct net *fixture = *state;
    size_t changes = 0;
    for (unsigned seed = 1; seed <= NSSA_NETWORKS; seed++) {
        struct pool *pool = pool_new(fixture->pool);
        changes += check_network(pool, fixture, nssa_text(pool, seed));
        pool_free(pool);
    }
    assert_true(changes > NSSA_NETWORKS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {IN_V2_AND_V3(shortcuts_give_the_same_summaries),
                                       IN_V2_AND_V3(shortcuts_give_the_same_translations)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
