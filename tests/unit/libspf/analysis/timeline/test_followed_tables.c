/* The routes that events carry, against whole tables of whole models on random networks. */
#include "libspf/analysis/timeline/timeline.h"
#include "libspf/engine/engine.h"
#include "tests/support/net.h"
#include "tests/support/random_net.h"

enum { NETWORKS = 18, UPDATES = 40, INTERVAL = 70, FEWEST_CHANGES = 100 };

struct trial {
    struct timeline_listener listener;
    struct engine *engine;
    struct route_diff expected;
    size_t events, effects;
    int64_t since;
};

/* A period has gaps, since a listener may want the routes of some events alone. */
static bool is_wanted(const struct trial *trial, const struct event *event)
{
    return !trial->since ||
           (event->time >= trial->since && event->time / SECOND / INTERVAL % 5 > 1);
}

static int compare_with_period(struct timeline_listener *listener, const struct event *event)
{
    return is_wanted((struct trial *)listener, event) ? 0 : -1;
}

static bool is_expected(const struct trial *trial, const struct route_difference *change)
{
    const struct kept_route *route = changed_route(change);
    VEC_EACH (const struct route_difference, other, trial->expected.changes)
        if (prefix_compare(&changed_route(other)->prefix, &route->prefix) == 0)
            return other->kind == change->kind && changed_route(other)->cost == route->cost;
    return false;
}

static void hear(struct timeline_listener *listener, const struct event *event)
{
    struct trial *trial = (struct trial *)listener;
    trial->events += event->kind != EVENT_DATABASE && is_wanted(trial, event);
    VEC_EACH (const struct route_effect, effect, event->routes) {
        assert_true(is_expected(trial, &effect->change));
        trial->effects++;
    }
}

static void add_lsa(struct trial *trial, const struct encoding *encoding, struct wire_lsa lsa,
                    double time)
{
    struct octets bytes = wire_lsa_bytes(trial->engine->pool, encoding->version, &lsa);
    struct lsa_input input = {encoding->version,       encoding->instance, lsa.area,   AT(time),
                              {.kind = SOURCE_CALLER}, bytes.at,           bytes.count};
    assert_null(lsdb_add_lsa(trial->engine->db, &input));
}

static struct compared_table whole_table(struct engine *engine, uint32_t router)
{
    engine_commit(engine);
    return route_table_of(engine->pool, network_topology(engine->networks.at, 0), router);
}

static size_t run_trial(struct pool *pool, const struct encoding *encoding, uint64_t seed)
{
    struct net net = {.pool = pool, .encoding = encoding, .netdef.pool = pool, .frames.pool = pool};
    netdef_read(&net.netdef, random_net_text(random_net_new(pool, seed), 0));
    net_flood(&net, 0);
    uint32_t router = net_id(&net, pool_printf(pool, "R%d", (int)(seed % RANDOM_NET_ROUTERS)));
    struct trial trial = {{hear, seed % 2 ? compare_with_period : NULL},
                          engine_new(pool, (struct reporter){0}),
                          .since = seed % 2 ? AT(10.5 * INTERVAL) : 0};
    struct timeline *timeline =
        timeline_new(pool, trial.engine->db, &trial.engine->settings, &trial.listener);
    timeline_follow(timeline, pool_printf(pool, "%s", id_text(router).text), NULL, 0);
    for (size_t i = 0; i < net.lsas.count; i++)
        add_lsa(&trial, encoding, net_instance(net.lsas.at[i], 2, 100), 0);
    timeline_finish(timeline);
    struct compared_table before = whole_table(trial.engine, router);
    size_t changes = 0, chosen = 0;
    for (uint32_t i = 1; i <= UPDATES; i++) {
        bool flush = i % 2; /* and the next update brings it back */
        chosen = flush ? random_below(&seed, net.lsas.count) : chosen;
        add_lsa(&trial, encoding, net_instance(net.lsas.at[chosen], i + 2, flush ? MAX_AGE : 1),
                (double)i * INTERVAL);
        struct compared_table after = whole_table(trial.engine, router);
        trial.expected = route_diff(pool, &before, &after);
        trial.events = trial.effects = 0;
        timeline_finish(timeline);
        if (trial.events)
            assert_int_equal(trial.effects, trial.expected.changes.count);
        changes += trial.effects;
        before = after;
    }
    return changes;
}

static void events_carry_what_changed_in_the_whole_table(void **state)
{
    const struct net *fixture = *state;
    size_t changes = 0;
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        struct pool *pool = pool_new(fixture->pool);
        changes += run_trial(pool, fixture->encoding, seed);
        pool_free(pool);
    }
    assert_true(changes > FEWEST_CHANGES);
}

int main(void)
{
    const struct CMUnitTest tests[] = {IN_V2_AND_V3(events_carry_what_changed_in_the_whole_table)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
