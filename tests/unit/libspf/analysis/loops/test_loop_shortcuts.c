/* The search with its shortcuts, against the one that asks every router about every class. */
#include "libspf/analysis/loops/loop_search.h"
#include "tests/support/expect.h"

enum { NETWORKS = 200, AREAS = 4, AREA_ROUTERS = 4, PREFIXES = 10, LANS = 3 };

enum feature {
    VIRTUAL_LINK = 1,
    ZERO_COST = 2,
    NO_TRANSIT = 4,
    FORWARDING_ADDRESS = 8,
    MIXED_MODES = 16,
    WRONG_SUMMARY = 32,
    FEATURES = 6
};

/*
 * Area a has the routers R(10a) to R(10a+3). Of the backbone's, R(a-1) and Ra are also in area a,
 * so areas 1 and 3 share no router.
 */
struct author {
    struct net *net;
    uint32_t seed;
    unsigned features, first_area, areas;
    bool same_link_costs; /* in both exclusion modes */
    bool nssa;            /* the last area */
};

static unsigned roll(struct author *author, unsigned sides)
{
    author->seed = author->seed * 1664525 + 1013904223;
    return (author->seed >> 16) % sides;
}

static bool uses(struct author *author, enum feature feature, unsigned one_in)
{
    return author->features & feature && !roll(author, one_in);
}

static void say(const struct author *author, const char *text)
{
    void *net = author->net;
    net_describe(&net, text);
}

#define SAY(author, ...) say(author, pool_printf((author)->net->pool, __VA_ARGS__))

static unsigned member(unsigned area, unsigned position)
{
    position %= AREA_ROUTERS + (area ? 2U : 0U);
    return position < AREA_ROUTERS ? 10 * area + position : area - 1 + position - AREA_ROUTERS;
}

static const char *cost(struct author *author, bool of_prefix)
{
    unsigned plain = uses(author, ZERO_COST, 2) ? 0 : 1 + roll(author, 4);
    if (!(author->features & MIXED_MODES))
        return pool_printf(author->net->pool, "%u", plain);
    bool same = author->same_link_costs && !of_prefix;
    return pool_printf(author->net->pool, "%u,0=%u", plain, same ? plain : 1 + roll(author, 9));
}

static void write_area(struct author *author, unsigned area)
{
    SAY(author, "area %u %s", area,
        author->nssa && area + 1 == author->first_area + author->areas ? "nssa" : "");
    for (unsigned i = 0; i < AREA_ROUTERS + (area ? 2U : 0U); i++) {
        const char *near = cost(author, false), *far = cost(author, false);
        unsigned a = member(area, i), b = member(area, i + 1);
        if (i < LANS)
            SAY(author, "area %u; lan 10.%u.%u.0/24 R%u:%s R%u:%s", area, area, i, a, near, b, far);
        else if (roll(author, 12))
            SAY(author, "area %u; p2p R%u:%s R%u:%s", area, a, near, b, far);
        if (uses(author, NO_TRANSIT, 5))
            SAY(author, "area %u; router R%u -R", area, a);
        if (uses(author, MIXED_MODES, 3))
            SAY(author, "area %u; router R%u excluding", area, a);
    }
    if (area == 1 && !author->nssa && uses(author, VIRTUAL_LINK, 1))
        SAY(author, "area 1; virtual R0:%u R1:1", 1 + roll(author, 2));
}

static void write_summaries(struct author *author, unsigned home, const char *prefix)
{
    for (unsigned area = 1; area < author->first_area + author->areas; area++) {
        for (unsigned abr = area - 1; abr <= area; abr++) {
            unsigned into = area == home && !uses(author, WRONG_SUMMARY, 4) ? 0 : area;
            if (into >= author->first_area && !uses(author, WRONG_SUMMARY, 4))
                SAY(author, "area %u; summary R%u %s %u", into, abr, prefix, 1 + roll(author, 3));
        }
    }
}

static void write_external(struct author *author, unsigned area, const char *prefix)
{
    unsigned asbr = member(area, roll(author, 6)), lan = roll(author, LANS);
    bool type7 = author->nssa && area + 1 == author->first_area + author->areas;
    const char *forward = "", *type = roll(author, 2) ? "e1" : "";
    if (uses(author, FORWARDING_ADDRESS, 1)) {
        forward =
            pool_printf(author->net->pool, "forward=10.%u.%u.%u", area, lan, 1 + roll(author, 3));
        write_summaries(author, area, pool_printf(author->net->pool, "10.%u.%u.0/24", area, lan));
    }
    SAY(author, "area %u; %s R%u %s %u %s %s %s", area, type7 ? "nssa" : "external", asbr, prefix,
        1 + roll(author, 2), type, forward, type7 ? "p" : "");
    for (unsigned into = author->first_area; into < author->first_area + author->areas; into++) {
        unsigned abr = into ? into - roll(author, 2) : area;
        if (abr != asbr && (into != area || author->areas == 1) && (into || area))
            SAY(author, "area %u; asbr R%u R%u %u", into, abr, asbr, 1 + roll(author, 4));
    }
}

static void write_network(struct author *author)
{
    for (unsigned i = 0; i < author->areas; i++)
        write_area(author, author->first_area + i);
    for (unsigned i = 0; i < 2 * PREFIXES; i++) {
        unsigned area = (author->areas == 1 ? author->first_area : roll(author, AREAS)),
                 n = roll(author, PREFIXES);
        const char *prefix =
            n ? pool_printf(author->net->pool, "%u.%u.0.0/%u", 20 + n / 4, n % 4, n % 4 ? 16 : 8)
              : "0.0.0.0/0";
        if (n % 3 == 0 || !roll(author, 8)) {
            write_external(author, area, prefix);
            continue;
        }
        unsigned router = member(area, roll(author, AREA_ROUTERS));
        SAY(author, "area %u; stub R%u %s %s", area, router, prefix, cost(author, true));
        write_summaries(author, area, prefix);
    }
}

struct record {
    uint64_t digest; /* of the reports, in their order */
    size_t loops, drops;
};

static void note_fault(void *context, const struct forwarding_fault *fault)
{
    struct record *record = context;
    ++*(fault->kind == FORWARDING_LOOP ? &record->loops : &record->drops);
    record->digest = (record->digest * 31 + fault->kind) * 31 + fault->doubt.reason;
    for (size_t i = 0; i < sizeof fault->class->address.bytes; i++)
        record->digest = record->digest * 31 + fault->class->address.bytes[i];
    for (size_t i = 0; i < fault->router_count; i++)
        record->digest = record->digest * 31 + fault->routers[i];
}

static struct record compare(const struct reading *reading, const struct area *area, uint32_t seed)
{
    struct record records[2] = {{0}};
    for (size_t plain = 0; plain < 2; plain++)
        search_for_loops(reading->pool, &(struct loop_search){.topology = reading->topology,
                                                              .memory = seed % 7 || plain ? 0 : 999,
                                                              .report = note_fault,
                                                              .context = &records[plain],
                                                              .area = area,
                                                              .no_shortcuts = plain,
                                                              .only_networks = seed % 3 == 1});
    if (records[0].digest != records[1].digest)
        give_up("seed %u: %zu loops and %zu drops, but the plain search has %zu and %zu", seed,
                records[0].loops, records[0].drops, records[1].loops, records[1].drops);
    return records[1];
}

static void shortcuts_change_no_report(void **state)
{
    const struct net *model = *state;
    size_t with_loops = 0, with_drops = 0, narrowed = 0;
    for (uint32_t seed = 0; seed < NETWORKS; seed++) {
        void *inner = (void *)model->encoding;
        net_setup(&inner);
        struct author author = {.net = inner, .seed = seed * 2654435761U};
        author.features = 1U << roll(&author, FEATURES);
        author.features |= 1U << roll(&author, FEATURES + 3);
        author.areas = seed % 2 ? AREAS : 1;
        author.first_area = seed % 4 == 2;
        author.nssa = (author.areas > 1 || author.first_area) && !roll(&author, 3);
        author.same_link_costs = roll(&author, 2);
        write_network(&author);
        struct net *net = net_up(&inner, "");
        struct router_setting odd_one = {net_id(net, author.first_area ? "R11" : "R1"), CHOICE_OFF};
        net->settings.router_rfc1583 = &odd_one;
        net->settings.router_rfc1583_count = seed % 3 == 0;
        const struct reading *reading = net_read(net->pool, net, &net->frames);
        struct record all = compare(reading, NULL, seed);
        with_loops += all.loops > 0;
        with_drops += all.drops > 0;
        if (author.areas > 1)
            narrowed +=
                compare(reading, &reading->model->areas.at[1 + roll(&author, 3)], seed).loops <
                all.loops;
        net_teardown(&inner);
    }
    assert_in_range(with_loops, NETWORKS / 20, NETWORKS - NETWORKS / 10);
    assert_in_range(with_drops, NETWORKS / 50, NETWORKS - NETWORKS / 10);
    assert_in_range(narrowed, NETWORKS / 50, NETWORKS / 2);
}

/* Routers in a ring, with gaps. */
static void write_ring(struct author *author, unsigned area, const unsigned *routers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        unsigned near = 1 + roll(author, 4), far = 1 + roll(author, 4);
        if (roll(author, 8))
            SAY(author, "area %u; p2p R%u:%u R%u:%u", area, routers[i], near,
                routers[(i + 1) % count], far);
        SAY(author, "area %u; router R%u %s", area, routers[i],
            uses(author, NO_TRANSIT, 5) ? "-R" : "");
    }
}

/* The transit area 1 has the ABRs R0, R1 and R2. Area 2 lies behind R3. */
static void write_transit_network(struct author *author)
{
    static const unsigned backbone[] = {0, 4, 1, 3, 2, 5}, transit[] = {0, 10, 11, 1, 12, 2, 13};
    write_ring(author, 0, backbone, COUNT_OF(backbone));
    write_ring(author, 1, transit, COUNT_OF(transit));
    SAY(author, "area 2; p2p R3:1 R20:1");
    for (unsigned i = 0, first = roll(author, 3), links = 1 + roll(author, 2); i < links; i++) {
        unsigned near = 1 + roll(author, 6), far = 1 + roll(author, 6);
        SAY(author, "area 1; virtual R%u:%u R%u:%u", (first + i) % 3, near, (first + i + 1) % 3,
            far);
    }
    for (unsigned i = 0; i < 3 * PREFIXES; i++) {
        const char *prefix = pool_printf(author->net->pool, "20.%u.0.0/16", i);
        unsigned homes = 1U << roll(author, 3) | 1U << roll(author, 9);
        unsigned router = backbone[roll(author, COUNT_OF(backbone))];
        if (homes & 1)
            SAY(author, "area 0; stub R%u %s %u", router, prefix, 1 + roll(author, 9));
        if (homes & 2)
            SAY(author, "area 1; stub R12 %s %u", prefix, 1 + roll(author, 9));
        if (homes & 4)
            SAY(author, "area 2; stub R20 %s 1", prefix);
        if (homes & 4)
            SAY(author, "area 0; summary R3 %s %u", prefix, 1 + roll(author, 3));
        for (unsigned abr = 0; abr < 3; abr++)
            if (roll(author, 4))
                SAY(author, "area 1; summary R%u %s %u", abr, prefix, 1 + roll(author, 12));
    }
}

static void transit_areas_change_no_report(void **state)
{
    const struct net *model = *state;
    size_t with_loops = 0;
    for (uint32_t seed = 0; seed < NETWORKS; seed++) {
        void *inner = (void *)model->encoding;
        net_setup(&inner);
        struct author author = {
            .net = inner, .seed = seed * 2654435761U, .features = seed % 2 ? NO_TRANSIT : 0};
        write_transit_network(&author);
        struct net *net = net_up(&inner, "");
        with_loops += compare(net_read(net->pool, net, &net->frames), NULL, seed).loops > 0;
        net_teardown(&inner);
    }
    assert_in_range(with_loops, NETWORKS / 10, NETWORKS - 1);
}

static struct record search_in(void **state, const char *text)
{
    struct net *net = net_up(state, text);
    return compare(net_read(net->pool, net, &net->frames), NULL, 1);
}

/* X cannot see past Y that area 1 is a transit area. W sends to Y, Y to X, and X back to W. */
static void an_abr_that_misses_the_v_bit_draws_a_loop(void **state)
{
    struct record found = search_in(state, "router Y -R; p2p X W 1; p2p Y W 100; p2p W D 50;"
                                           "stub D 20.0.0.0/16 1;"
                                           "area 1; p2p W Y 1; p2p Y X 1; p2p W V 1; virtual W V;"
                                           "summary X 20.0.0.0/16 1; summary Y 20.0.0.0/16 2");
    assert_int_equal(found.loops, 1);
}

/* B reaches the backbone's network only by C's summary. A sends to B, B to C, and C to A. */
static void an_inter_area_route_to_a_backbone_network_draws_a_loop(void **state)
{
    struct record found = search_in(state, "router C -R; p2p B C 1; p2p C A 1; p2p A D 50;"
                                           "stub D 20.0.0.0/16 1; summary C 20.0.0.0/16 1;"
                                           "area 1; p2p A B 1; p2p A V 1; virtual A V;"
                                           "summary B 20.0.0.0/16 2; area 2; p2p C E 1");
    assert_int_equal(found.loops, 1);
}

/* A sends over the virtual link to I, which has only A's summary. */
static void a_virtual_link_without_v_bits_draws_a_loop(void **state)
{
    struct record found = search_in(state, "router A -V; router B -V; stub B 20.0.0.0/16 1;"
                                           "area 1; p2p A I 1; p2p I B 1; virtual A:2 B:2;"
                                           "summary A 20.0.0.0/16 3");
    assert_int_equal(found.loops, 1);
}

/* The same, with the virtual link in the router-LSAs of area 1. */
static void a_virtual_link_outside_the_backbone_draws_a_loop(void **state)
{
    struct net *net = net_describe(state, "p2p A B 1; area 1; p2p A B 50; stub B 20.0.0.0/16 1;"
                                          "area 2; p2p A I 1; p2p I B 1; virtual A:2 B:2;"
                                          "summary A 20.0.0.0/16 3");
    VEC_LAST(net->netdef.links)->area = 1;
    assert_int_equal(search_in(state, "").loops, 1);
}

/* Only for 20.2/16 do the ASBRs name different routers, and so send to X, which has no route. */
static void an_asbr_tells_forwarding_addresses_apart(void **state)
{
    struct record found = search_in(
        state,
        "p2p X Y 1; area 2; lan 10.2.0.0/24 Y P Q;"
        "area 1; p2p A X 1; p2p B X 1; summary X 10.2.0.0/16 1;"
        "external A 20.1.0.0/16 1 forward=10.2.0.2; external B 20.1.0.0/16 1 forward=10.2.0.2;"
        "external A 20.2.0.0/16 1 forward=10.2.0.2; external B 20.2.0.0/16 1 forward=10.2.0.3");
    assert_int_equal(found.drops, 2 + 2 * 2); /* also 10.2/16 itself, and the LAN within it */
}

/* The LAN's prefix is missing, but I has the first address, and so does not send that on to X. */
static void a_router_tells_its_own_forwarding_address_apart(void **state)
{
    struct record found =
        search_in(state, "p2p X Z 1; external Z 20.1.0.0/16 1 forward=10.2.0.2;"
                         "external Z 20.2.0.0/16 1 forward=10.2.0.9;"
                         "area 1; lan 10.2.0.0/24 D I; router D unseen; p2p I X 1; p2p J X 1;"
                         "summary X 10.2.0.0/16 1; asbr X Z 1");
    assert_int_equal(found.drops, 1 + 2 + 2); /* 20.1/16, 20.2/16 and 10.2/16 */
}

/* Few ASBRs name many addresses, which lie behind summaries, ranges and default routes. */
static void write_forwarding_network(struct author *author)
{
    struct pool *pool = author->net->pool;
    for (unsigned area = 0; area < AREAS; area++)
        write_area(author, area);
    for (unsigned i = 0; i < 2 * AREAS; i++)
        write_summaries(author, i / 2,
                        roll(author, 2)
                            ? pool_printf(pool, "10.%u.%s", i / 2, i % 2 ? "0.0/16" : "2.0/23")
                            : pool_printf(pool, "10.%u.1.0/24", i / 2));
    SAY(author, "area %u; stub R%u 10.0.0.0/%u 1", 2, member(2, roll(author, 4)),
        roll(author, 2) ? 8 : 30);
    SAY(author, "area 3; summary R2 0.0.0.0/0 1");
    unsigned asbrs[] = {roll(author, AREAS), 3, member(1, roll(author, 4))};
    for (unsigned area = 1; area + author->nssa < AREAS; area++)
        for (size_t i = 0; i < COUNT_OF(asbrs); i++)
            SAY(author, "area %u; asbr R%u R%u %u", area, area - roll(author, 2), asbrs[i],
                1 + roll(author, 4));
    SAY(author, "area 0; asbr R0 R%u 1", asbrs[2]);
    for (unsigned i = 0; i < 4 * PREFIXES; i++) {
        unsigned area = roll(author, AREAS), lan = roll(author, LANS), host = 1 + roll(author, 3);
        const char *route = pool_printf(pool, "20.%u.0.0/16 1 forward=10.%u.%u.%u",
                                        roll(author, 4 * PREFIXES), area, lan, host);
        SAY(author, "area 0; external R%u %s", asbrs[roll(author, COUNT_OF(asbrs))], route);
        if (author->nssa && area == 3)
            SAY(author, "area 3; nssa R%u %s p", member(3, roll(author, 4)), route);
    }
}

/* RFC 2328 16.4 (3): the path is that of the best match with an intra-area or inter-area route. */
static void check_forwarding_paths(const struct reading *reading)
{
    const struct topology *topology = reading->topology;
    struct calculation *calculation = calculation_new(reading->pool, topology);
    VEC_EACH (const struct router, router, reading->model->routers) {
        calculation_run(calculation, router->id);
        for (size_t i = 0; i < topology->forwarding_addresses.count; i++) {
            const struct path *path = &calculation->forwarding_paths[i].path;
            struct path route = {.type = ROUTE_NONE};
            for (const struct destination *match = NULL;
                 route.type == ROUTE_NONE &&
                 (match = topology_match(topology, match, &topology->forwarding_addresses.at[i],
                                         NULL));)
                route = route_to(calculation, match);
            assert_int_equal(path->type, route.type > ROUTE_INTER ? ROUTE_NONE : route.type);
            if (path->type == ROUTE_NONE)
                continue;
            assert_int_equal(path->cost, route.cost);
            assert_memory_equal(path->hops, route.hops, calculation->words * sizeof *route.hops);
        }
    }
}

static void forwarding_addresses_change_no_report(void **state)
{
    const struct net *model = *state;
    size_t with_faults = 0;
    for (uint32_t seed = 0; seed < NETWORKS / 4; seed++) {
        void *inner = (void *)model->encoding;
        net_setup(&inner);
        struct author author = {.net = inner,
                                .seed = seed * 2654435761U,
                                .features = WRONG_SUMMARY,
                                .areas = AREAS,
                                .nssa = seed % 2};
        write_forwarding_network(&author);
        struct net *net = net_up(&inner, "");
        const struct reading *reading = net_read(net->pool, net, &net->frames);
        check_forwarding_paths(reading);
        (void)compare(reading, &reading->model->areas.at[seed % reading->model->areas.count], seed);
        with_faults += compare(reading, NULL, seed).drops > 0;
        net_teardown(&inner);
    }
    assert_true(with_faults > NETWORKS / 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(shortcuts_change_no_report),
        IN_V2_AND_V3(transit_areas_change_no_report),
        IN_V2_AND_V3(forwarding_addresses_change_no_report),
        IN_ENCODING(v3, an_abr_that_misses_the_v_bit_draws_a_loop),
        IN_ENCODING(v3, an_inter_area_route_to_a_backbone_network_draws_a_loop),
        IN_V2_AND_V3(a_virtual_link_without_v_bits_draws_a_loop),
        IN_V2_AND_V3(a_virtual_link_outside_the_backbone_draws_a_loop),
        IN_ENCODING(v2, an_asbr_tells_forwarding_addresses_apart),
        IN_ENCODING(v2, a_router_tells_its_own_forwarding_address_apart),
        IN_ENCODING(mt, shortcuts_change_no_report)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
