/* Outages on small networks, and the tables of bits against whole tables on random ones. */
#include "libspf/analysis/outages/outages.h"
#include "libspf/analysis/outages/route_presence.h"
#include "libspf/engine/engine.h"
#include "libspf/engine/incremental.h"
#include "libspf/spf/evidence.h"
#include "libspf/spf/route.h"
#include "tests/support/exit_net.h"
#include "tests/support/net.h"
#include "tests/support/random_net.h"

enum { NETWORKS = 12, UPDATES = 60, VARIATIONS = 8, FEWEST_LOSSES = 180 };

static const char ring[] = "p2p A B 1; p2p B C 1; p2p C D 1; p2p D A 1; stub C 10.1.1.0/24 1;"
                           "stub A 10.9.0.0/24 1; stub B 10.1.0.0/16 1; external D 0.0.0.0/0 1";

static struct outage_list outages_in(struct net *net)
{
    struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
    struct outage_tracker *tracker = outage_tracker_new(net->pool, db, &net->settings, NULL);
    frame_list_load(&net->frames, db);
    return outage_tracker_finish(tracker);
}

static void a_withdrawn_prefix_falls_to_a_shorter_one(void **state)
{
    struct net *net = net_up(state, ring);
    net_change(net, 100, "no stub C 10.1.1.0/24");
    net_change(net, 130, "stub C 10.1.1.0/24 1");
    net_change(net, 160, "p2p A B 50");
    struct outage_list list = outages_in(net);
    size_t routers = 0; /* those that are sure of it are listed apart */
    VEC_EACH (const struct outage, outage, list) {
        assert_int_equal(outage->from / SECOND, AT(100) / SECOND);
        assert_int_equal(outage->to / SECOND, AT(130) / SECOND);
        routers += bitset_size(&outage->routers);
        assert_true(prefix_covers(&outage->covered_by, &outage->prefix));
        assert_int_equal(outage->covered_by.length, outage->prefix.length - 8);
        assert_int_equal(outage->cause->kind, EVENT_PREFIX_WITHDRAWN);
    }
    assert_int_equal(routers, 4);
}

static void a_dead_router_loses_nothing_and_the_default_comes_first(void **state)
{
    struct net *net = net_up(state, ring);
    net_change(net, 50, "no stub A 10.9.0.0/24; no stub B 10.1.0.0/16");
    net_change(net, 100, "p2p C:- D; p2p D A:-");
    struct outage_list list = outages_in(net);
    struct outage_groups groups = outages_by_cause(net->pool, &list);
    assert_int_equal(groups.at->cause->kind, EVENT_ROUTER_LOST);
    assert_int_equal(groups.at->sets.at->members[0]->prefix.length, 0);
    assert_int_equal(groups.at->sets.at->routers, 3);
    outages_of_router(net->pool, &list, net_id(net, "D"));
    VEC_EACH (const struct outage, outage, list)
        assert_true(outage->from < AT(99));
}

static bool is_after_150(struct outage_scope *scope, const struct frame *frame)
{
    (void)scope;
    return frame->time >= AT(150);
}

static struct outage_list outages_after_150(struct net *net)
{
    struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
    struct outage_scope scope = {.has_begun = is_after_150};
    struct outage_tracker *tracker = outage_tracker_new(net->pool, db, &net->settings, &scope);
    frame_list_load(&net->frames, db);
    return outage_tracker_finish(tracker);
}

/* Only D loses the external, which now names D's own address. Its death ends that outage. */
static void an_outage_that_a_death_ended_is_an_earlier_one(void **state)
{
    struct net *net = net_up(state, "p2p A B; p2p B D; p2p D A; stub D 10.4.4.4/32;"
                                    "stub A 10.4.0.0/16; external B 192.0.2.0/24");
    net_change(net, 50, "external B 192.0.2.0/24 forward=10.4.4.4");
    net_change(net, 100, "p2p B:- D; p2p D A:-");
    net_change(net, 200, "p2p A B 5");
    struct outage_list all = outages_in(net), later = outages_after_150(net);
    assert_int_equal(all.at->to / SECOND, AT(100) / SECOND);
    assert_int_equal(later.count, all.count - 1);
}

static void an_outage_may_end_by_a_packet_that_is_out_of_order(void **state)
{
    struct net *net = net_up(state, ring);
    net_change(net, 100, "no stub C 10.1.1.0/24");
    net_change(net, 170, "p2p A B 5");
    net_change(net, 160, "stub C 10.1.1.0/24 1");
    struct outage_list all = outages_in(net);
    assert_true(all.count > 0);
    assert_int_equal(outages_after_150(net).count, all.count);
}

static void a_route_with_a_source_falls_to_one_without(void **state)
{
    struct net *net = net_up(state, "p2p A B 1; p2p B C 1; stub B 10.1.0.0/16 1;"
                                    "stub C 10.1.1.0/24 1 from=10.7.0.0/16");
    net_change(net, 100, "no stub C 10.1.1.0/24 from=10.7.0.0/16");
    struct outage_list list = outages_in(net);
    size_t routers = 0;
    VEC_EACH (const struct outage, outage, list) {
        assert_true(outage->source.length > 0 && outage->to == NOT_ENDED);
        assert_int_equal(outage->covered_by.length, outage->prefix.length - 8);
        routers += bitset_size(&outage->routers);
    }
    assert_int_equal(routers, 3);
}

/* The refreshes fell into a gap of the capture, and the routers lost nothing. */
static void what_ages_out_in_a_gap_is_no_outage(void **state)
{
    struct net *net = net_up(state, ring);
    net_change(net, 1000, "p2p A B 2; p2p C D 2");
    net_hellos_between(net, 3650, 3680);
    net_refresh(net, 3690);
    net_hellos(net, 3700);
    assert_int_equal(outages_in(net).count, 0);
}

static void an_external_that_ages_out_is_an_uncertain_outage(void **state)
{
    struct net *net = net_up(state, "p2p A B 1; external B 10.9.0.0/24 1");
    net_hellos_between(net, 10, 1990);
    net_change(net, 2000, "p2p A B 2");
    net_hellos_between(net, 2000, 3700);
    struct outage_list list = outages_in(net);
    assert_true(list.count > 0);
    VEC_EACH (const struct outage, outage, list) {
        assert_true(outage->uncertain && outage->to == NOT_ENDED);
        assert_in_range(outage->from / SECOND, AT(3590) / SECOND, AT(3610) / SECOND);
    }
}

struct held_route {
    struct held_key {
        uint32_t router;
        struct destination_key destination;
    } key;
    bool held;
};

struct trial {
    struct lsdb_observer observer;
    struct pool *pool;
    struct engine *engine;
    struct incremental *state;
    struct map routers, routes;
    struct route_presence *presence;
    unsigned topology;
    size_t losses;
    bool one_area; /* only the routers that have been in the transit area are followed */
    struct map followed;
};

static void note_lsa(struct lsdb_observer *observer, const struct lsa_event *event)
{
    const struct trial *trial = (struct trial *)observer;
    if (trial->state)
        incremental_note_lsa(trial->state, event->entry);
}

/* The change's calculation may be another router's, but must tell the same. */
static void expect_own_answers(struct trial *trial, const struct presence_change *change,
                               uint32_t router)
{
    struct pool *pool = pool_new(trial->pool);
    struct calculation *own = calculation_new(pool, change->calculation->topology);
    const struct model *model = own->topology->model;
    /* The classes do not tell apart a router whose LSA is missing in another area. */
    bool unseen = unseen_area_doubt(model, router).reason ||
                  unseen_area_doubt(model, change->calculation->root).reason;
    calculation_run(own, router);
    for (const struct destination *match = NULL;
         (match =
              topology_match(own->topology, match, &change->subject->key.prefix.address, NULL));) {
        struct path found = route_to(change->calculation, match), expected = route_to(own, match);
        assert_int_equal(route_listed(&found), route_listed(&expected));
        if (!unseen)
            assert_int_equal(route_doubt(change->calculation, match, &found).reason,
                             route_doubt(own, match, &expected).reason);
    }
    pool_free(pool);
}

static void apply_change(void *context, const struct presence_change *change)
{
    struct trial *trial = context;
    MAP_EACH (const struct numbered_router, router, &trial->routers) {
        if (!bitset_has(change->routers, router->number))
            continue;
        struct held_route *route =
            map_intern(&trial->routes, &(struct held_key){router->id, change->subject->key}, NULL);
        assert_int_equal(route->held, change->lost);
        route->held = !change->lost;
        trial->losses += change->lost;
        if (change->lost)
            expect_own_answers(trial, change, router->id);
    }
}

static void expect_whole_tables(struct trial *trial)
{
    engine_commit(trial->engine);
    struct network *network = trial->engine->networks.at;
    const struct topology *topology = network_topology(network, trial->topology);
    struct calculation *calculation = calculation_new(network->pool, topology);
    size_t held = 0, listed = 0;
    MAP_EACH (struct held_route, route, &trial->routes) {
        route->held &= model_router(network->model, route->key.router) != NULL;
        held += route->held;
    }
    VEC_EACH (const struct router, router, network->model->routers) {
        for (size_t i = 0; i < router->attachment_count; i++)
            if (!trial->one_area || router->attachments[i].area->id == RANDOM_NET_TRANSIT_AREA)
                (void)map_intern(&trial->followed, &router->id, NULL);
        if (!map_find(&trial->followed, &router->id))
            continue;
        calculation_run(calculation, router->id);
        VEC_EACH (const struct destination, destination, topology->destinations) {
            struct path path = route_to(calculation, destination);
            struct held_key key = {router->id,
                                   {destination->prefix, *destination_source(destination)}};
            const struct held_route *route = map_find(&trial->routes, &key);
            assert_int_equal(route && route->held, route_listed(&path));
            listed += route_listed(&path);
        }
    }
    assert_int_equal(held, listed);
}

static void expect_same_doubt(struct doubt found, struct doubt expected)
{
    assert_memory_equal(&found, &expected, sizeof found);
}

static void expect_same_evidence(struct pool *pool, const struct model *model)
{
    struct model whole = *model, on_demand = *model;
    model_gather_evidence(&whole);
    model_gather_evidence_on_demand(&on_demand);
    VEC_EACH (const struct router, router, model->routers) {
        expect_same_doubt(router_doubt(&on_demand, router->id), router_doubt(&whole, router->id));
        expect_same_doubt(unseen_area_doubt(&on_demand, router->id),
                          unseen_area_doubt(&whole, router->id));
    }
    struct completeness gaps = model_gaps(pool, model), all = model_completeness(pool, model);
    assert_memory_equal(gaps.counts, all.counts, sizeof all.counts);
}

static void update_and_compare(struct trial *trial)
{
    const struct model_change *change = NULL;
    if (trial->state && incremental_can_update(trial->state)) {
        incremental_update(trial->state);
        change = &trial->state->change;
    } else {
        trial->state = incremental_new(trial->pool, trial->engine->db->instances.at[0],
                                       &trial->engine->settings);
    }
    model_gather_evidence_on_demand(trial->state->model);
    route_presence_update(trial->presence,
                          incremental_topology(trial->state, trial->topology)->topology, change);
    incremental_finish(trial->state);
    expect_whole_tables(trial);
    expect_same_evidence(trial->pool, trial->state->model);
}

static struct wire_lsas random_lsas(struct pool *pool, const struct encoding *encoding,
                                    uint64_t seed)
{
    struct net net = {.pool = pool, .encoding = encoding, .netdef.pool = pool, .frames.pool = pool};
    netdef_read(&net.netdef, random_net_text(random_net_new(pool, seed),
                                             encoding == &encoding_v3 ? 0 : RANDOM_NET_LAYERS));
    net_flood(&net, 0);
    return net.lsas;
}

static void start_trial(struct trial *trial, struct pool *pool, uint64_t seed, unsigned topology)
{
    *trial = (struct trial){{.lsa = note_lsa},
                            pool,
                            engine_new(pool, (struct reporter){0}),
                            .routers = MAP_OF(pool, struct numbered_router, id),
                            .routes = MAP_OF(pool, struct held_route, key),
                            .one_area = seed % 3 == 0,
                            .followed = map_make(pool, sizeof(uint32_t), sizeof(uint32_t)),
                            .topology = topology};
    trial->presence = route_presence_new(pool, &trial->routers, apply_change, trial);
    if (trial->one_area)
        route_presence_keep_to(trial->presence, RANDOM_NET_TRANSIT_AREA);
    lsdb_observe(trial->engine->db, &trial->observer);
}

static size_t run_trial(struct pool *pool, const struct encoding *encoding, uint64_t seed)
{
    struct trial trial;
    start_trial(&trial, pool, seed,
                encoding != &encoding_v3 && seed % 2 ? RANDOM_NET_OTHER_TOPOLOGY : 0);
    struct wire_lsas own = random_lsas(pool, encoding, seed),
                     other = random_lsas(pool, encoding, ~seed);
    for (size_t i = 0; i < own.count + 2 * (size_t)UPDATES; i++) {
        bool first = i < own.count;
        const struct wire_lsas *from = first || random_below(&seed, 5) ? &own : &other;
        struct wire_lsa lsa =
            net_instance(from->at[first ? i : random_below(&seed, from->count)], (uint32_t)i + 1,
                         first || random_below(&seed, 3) ? 1 : MAX_AGE);
        struct octets bytes = wire_lsa_bytes(pool, encoding->version, &lsa);
        struct lsa_input input = {encoding->version, encoding->instance,      lsa.area,
                                  AT((double)i),     {.kind = SOURCE_CALLER}, bytes.at,
                                  bytes.count};
        assert_null(lsdb_add_lsa(trial.engine->db, &input));
        if (!first && random_below(&seed, 2))
            update_and_compare(&trial);
    }
    return trial.losses;
}

static void tables_of_bits_equal_whole_tables(void **state)
{
    const struct net *fixture = *state;
    size_t losses = 0;
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        struct pool *pool = pool_new(fixture->pool);
        losses += run_trial(pool, fixture->encoding, seed);
        pool_free(pool);
    }
    assert_true(losses > FEWEST_LOSSES);
}

static size_t losses_by(struct net *net, const char *const *changes, size_t count)
{
    struct trial trial;
    start_trial(&trial, net->pool, 1, 0);
    for (size_t i = 0; i <= count; i++) {
        frame_list_load(&net->frames, trial.engine->db);
        update_and_compare(&trial);
        net->frames = (struct frame_list){.pool = net->pool};
        net_change(net, 10 + 10 * (double)i, i < count ? changes[i] : "");
    }
    return trial.losses;
}

static void changes_that_leave_the_trees_are_seen(void **state)
{
    static const char *const changes[] = {
        "router A -B",
        "router A +B",
        "summary A 10.7.0.0/16 inf",
        "summary A 10.7.0.0/16 1",
        "summary C 10.7.0.0/16 1", /* C is no ABR, and loses the route by this */
        "stub D 10.1.1.9/32 1 la", /* D becomes the forwarding address */
    };
    struct net *net = net_up(state, "p2p A B 1; p2p B C 1; p2p C D 1; router A +B; router C -B;"
                                    "summary A 10.7.0.0/16 1; stub C 10.1.1.0/24 1;"
                                    "external B 10.9.0.0/24 1 forward=10.1.1.9");
    assert_int_equal(losses_by(net, changes, COUNT_OF(changes)), 3 + 3 + 1 + 1);
}

/* D loses the external, then B, and then D again, with no change in its own area. */
static void a_forwarding_address_moves_between_areas(void **state)
{
    static const char *const changes[] = {"area 1; stub D 10.1.1.9/32 1 la",
                                          "area 0; stub B 10.1.1.9/32 1 la",
                                          "no stub B 10.1.1.9/32"};
    struct net *net =
        net_up(state, "p2p A B 1; p2p B C 1; external C 10.9.0.0/24 1 forward=10.1.1.9;"
                      "stub C 10.1.1.0/24 1; area 1; p2p A D 1; asbr A C 2;"
                      "summary A 10.1.1.0/24 3");
    enum { OF_THE_HOST_ROUTE = 2 /* B and C */ };
    assert_int_equal(losses_by(net, changes, COUNT_OF(changes)), 3 + OF_THE_HOST_ROUTE);
}

static void tables_with_many_exits_equal_whole_tables(void **state)
{
    const struct net *fixture = *state;
    size_t losses = 0;
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        struct pool *pool = pool_new(fixture->pool);
        struct net net = {.pool = pool, .encoding = fixture->encoding};
        struct trial trial;
        start_trial(&trial, pool, seed, 0);
        for (uint64_t step = 0; step < VARIATIONS; step++) {
            net.netdef = (struct netdef){.pool = pool};
            net.frames = (struct frame_list){.pool = pool};
            netdef_read(&net.netdef, exit_net_text(pool, seed, seed * VARIATIONS + step, step % 4));
            net_flood(&net, 10 * (double)step);
            frame_list_load(&net.frames, trial.engine->db);
            update_and_compare(&trial);
        }
        losses += trial.losses;
        pool_free(pool);
    }
    assert_true(losses > FEWEST_LOSSES);
}

static void only_a_hello_that_differs_rebuilds_its_area(void **state)
{
    struct net *net = net_up(state, ring);
    struct lsdb *db = lsdb_new(net->pool, (struct reporter){0});
    frame_list_load(&net->frames, db);
    struct incremental *kept = incremental_new(net->pool, db->instances.at[0], &net->settings);
    struct speaker *speaker = map_at(&db->instances.at[0]->speakers, 0);
    speaker->hello.mask = mask_of_length(30);
    struct ospf_packet hello = {.router = speaker->key.router,
                                .options = speaker->options,
                                .hello = speaker->hello,
                                .ip = &(struct datagram){.source = speaker->key.address}};
    assert_false(incremental_note_hello(kept, &hello));
    assert_false(kept->area_rebuilt[0]);
    hello.options ^= OPTION_E;
    assert_true(incremental_note_hello(kept, &hello));
    assert_true(kept->area_rebuilt[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(a_withdrawn_prefix_falls_to_a_shorter_one),
        IN_V2(an_outage_that_a_death_ended_is_an_earlier_one),
        IN_V2(an_outage_may_end_by_a_packet_that_is_out_of_order),
        IN_V2_AND_V3(a_dead_router_loses_nothing_and_the_default_comes_first),
        IN_ENCODING(tc, a_route_with_a_source_falls_to_one_without),
        IN_V2_AND_V3(what_ages_out_in_a_gap_is_no_outage),
        IN_V2_AND_V3(an_external_that_ages_out_is_an_uncertain_outage),
        IN_V2_AND_V3(tables_of_bits_equal_whole_tables),
        IN_MT(tables_of_bits_equal_whole_tables),
        IN_V2_AND_V3(changes_that_leave_the_trees_are_seen),
        IN_V2_AND_V3(a_forwarding_address_moves_between_areas),
        IN_V2_AND_V3(tables_with_many_exits_equal_whole_tables),
        IN_V2_AND_V3(only_a_hello_that_differs_rebuilds_its_area)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
