/* The search, with its classes, batches and proof, against a trace of each packet from each router.
 */
#include "libspf/analysis/loops/loop_search.h"
#include "tests/support/expect.h"

enum { NETWORKS = 150, ROUTERS = 7, BORDER_ROUTERS = 2, ADVERTS = 14 };

/* Each has an address that ends in .1.1 or .200.1 and is in no longer one. */
static const char *const prefixes[] = {
    "0.0.0.0/0",   "20.0.0.0/8",  "20.1.0.0/16", "20.1.1.0/24", "20.2.0.0/16",
    "20.3.0.0/16", "21.1.0.0/16", "21.2.0.0/16", "21.3.0.0/16", "21.4.0.0/16",
};
static const char *const addresses[] = {
    "99.9.200.1", "20.9.200.1", "20.1.200.1", "20.1.1.1",   "20.2.200.1",
    "20.3.200.1", "21.1.200.1", "21.2.200.1", "21.3.200.1", "21.4.200.1",
};
static const char *const sources[] = {"99.0.0.1", "30.9.0.1", "30.1.0.1"};

struct author {
    struct net *net;
    uint32_t seed;
    const char *text;
    bool two_areas, odd; /* `odd`: it may have what the proof does not cover */
};

static unsigned roll(struct author *author, unsigned sides)
{
    author->seed = author->seed * 1664525 + 1013904223;
    return (author->seed >> 16) % sides;
}

#define SAY(author, format, ...)                                                                   \
    ((author)->text =                                                                              \
         pool_printf((author)->net->pool, "%s" format ";", (author)->text, __VA_ARGS__))

static const char *cost(struct author *author)
{
    unsigned plain = roll(author, 4) + !(author->odd && roll(author, 20) == 0);
    return pool_printf(author->net->pool, "%u,0=%u", plain, 1 + roll(author, 4) * roll(author, 4));
}

static void write_link(struct author *author, unsigned area, unsigned a, unsigned b,
                       unsigned serial)
{
    const char *near = cost(author), *far = cost(author);
    if (a != b && roll(author, 4))
        SAY(author, "area %u; p2p R%u:%s R%u:%s", area, a, near, b, far);
    else if (a != b)
        SAY(author, "area %u; lan 10.0.%u.0/24 R%u:%s R%u:%s", area, serial, a, near, b, far);
}

/* The first routers are in both areas; of the others, the odd ones are in area 1. */
static unsigned area_of(struct author *author, unsigned router)
{
    return !author->two_areas ? 0 : router < BORDER_ROUTERS ? roll(author, 2) : router % 2;
}

static unsigned router_in(struct author *author, unsigned area)
{
    unsigned router = roll(author, ROUTERS);
    return author->two_areas && router >= BORDER_ROUTERS && router % 2 != area ? area : router;
}

static void write_advert(struct author *author)
{
    unsigned router = roll(author, ROUTERS), area = area_of(author, router), kind = roll(author, 6);
    const char *prefix = prefixes[roll(author, COUNT_OF(prefixes))];
    unsigned metric = 1 + roll(author, 3), subnet = roll(author, 8), host = 1 + roll(author, 2);
    if ((kind == 0 || (kind == 5 && !author->odd)) && author->two_areas && prefix != prefixes[0])
        SAY(author, "area %u; summary R%u %s %u", area, router % BORDER_ROUTERS, prefix, metric);
    else if (kind == 1 && author->odd)
        SAY(author, "external R%u %s %u forward=10.0.%u.%u", router, prefix, metric, subnet, host);
    else if (kind == 2 && author->net->encoding->version == 3)
        SAY(author, "area %u; stub R%u %s %u from=%s", area, router, prefix, metric,
            host == 1 ? "30.0.0.0/8" : "30.1.0.0/16");
    else if (kind >= 3 && kind < 5 && prefix != prefixes[0])
        SAY(author, "area %u; stub R%u %s %s", area, router, prefix, cost(author));
    else
        SAY(author, "external R%u %s %u%s", router, prefix, metric, host == 1 ? " e1" : "");
}

static const char *write_network(struct author *author)
{
    unsigned serial = 0;
    for (unsigned area = 0; area <= author->two_areas; area++)
        write_link(author, area, 0, 1, serial++);
    for (unsigned router = BORDER_ROUTERS; router < ROUTERS; router++) {
        unsigned area = area_of(author, router);
        write_link(author, area, router, router - 2, serial++);
        write_link(author, area, router, router_in(author, area), serial++);
        if (author->odd && roll(author, 2))
            SAY(author, "router R%u excluding", router);
    }
    for (unsigned i = 0; i < ADVERTS; i++)
        write_advert(author);
    return author->text;
}

enum {
    LOOPS = 1 << FORWARDING_LOOP,
    DROPS = 1 << FORWARDING_NO_ROUTE,
    DISCARDS = 1 << FORWARDING_DISCARD
};

struct record {
    const struct topology *topology;
    unsigned *kinds; /* for each destination */
    uint32_t digest; /* of the reports, in their order */
};

static void note_forwarding_fault(void *context, const struct forwarding_fault *forwarding_fault)
{
    struct record *record = context;
    for (size_t i = 0; i < forwarding_fault->class->members.count; i++)
        record->kinds[forwarding_fault->class->members.at[i] - record->topology->destinations.at] |=
            1U << forwarding_fault->kind;
    for (size_t i = 0; i < forwarding_fault->router_count; i++)
        record->digest = record->digest * 31 + forwarding_fault->routers[i];
}

/* With no jobs, it is the plain search. */
static struct record search(const struct reading *reading, unsigned jobs, size_t memory)
{
    const struct topology *topology = reading->topology;
    struct record record = {topology,
                            POOL_ARRAY(reading->pool, unsigned, topology->destinations.count), 0};
    search_for_loops(reading->pool,
                     &(struct loop_search){topology, NULL, jobs, memory, note_forwarding_fault,
                                           &record, NULL, !jobs, false});
    return record;
}

static unsigned trace_from_all(const struct reading *reading, struct trace_question question)
{
    struct pool *pool = pool_new(reading->pool);
    unsigned kinds = 0;
    VEC_EACH (const struct router, router, reading->model->routers) {
        question.from = router->id;
        const struct trace *trace = trace_packet(pool, &question);
        kinds |= trace->outcome == OUTCOME_LOOP ? LOOPS : 0;
        for (size_t i = 1; i < trace->steps.count; i++) {
            enum action action = trace->steps.at[i]->decision.action;
            kinds |= action == ACTION_NO_ROUTE ? DROPS : action == ACTION_DISCARD ? DISCARDS : 0;
        }
    }
    pool_free(pool);
    return kinds;
}

static struct ip_address address_of(const struct net *net, const char *text)
{
    struct ip_address address;
    assert_true(address_parse(text, &address));
    return encoded_address(net->encoding, address);
}

/* Gives the kinds of fault that the network has. */
static unsigned compare(const struct reading *reading, const char *text)
{
    const struct topology *topology = reading->topology;
    struct record found = search(reading, 1, 0);
    unsigned *traced = POOL_ARRAY(reading->pool, unsigned, topology->destinations.count), all = 0;
    size_t source_count = reading->model->version == 2 ? 1 : COUNT_OF(sources);
    assert_int_equal(search(reading, 3, 32).digest, found.digest);
    assert_int_equal(search(reading, 0, 0).digest, found.digest);
    for (size_t i = 0; i < COUNT_OF(addresses) * source_count; i++) {
        struct trace_question question = {
            .topology = topology,
            .to = address_of(reading->net, addresses[i / source_count]),
            .source = address_of(reading->net, sources[i % source_count])};
        const struct destination *best =
            topology_match(topology, NULL, &question.to, &question.source);
        if (best)
            traced[best - topology->destinations.at] |= trace_from_all(reading, question);
    }
    for (size_t i = 0; i < topology->destinations.count; i++) {
        const struct destination *destination = &topology->destinations.at[i];
        if (destination->candidates->advert->kind != ADVERT_LAN && traced[i] != found.kinds[i])
            give_up("%s: traced %u, found %u in %s", prefix_text(&destination->prefix).text,
                    traced[i], found.kinds[i], text);
        all |= traced[i];
    }
    return all;
}

static void it_finds_what_traces_find(void **state)
{
    const struct net *model = *state;
    size_t with_loops = 0, with_drops = 0;
    for (uint32_t seed = 0; seed < NETWORKS; seed++) {
        void *inner = (void *)model->encoding;
        net_setup(&inner);
        struct author author = {inner, seed * 2654435761U, "", seed % 3, seed % 2};
        struct net *net = net_up(&inner, write_network(&author));
        uint32_t plain_router = net_id(net, "R1");
        net->settings.no_dst_src = &plain_router;
        net->settings.no_dst_src_count = author.odd;
        unsigned kinds = compare(net_read(net->pool, net, &net->frames), author.text);
        with_loops += (kinds & LOOPS) != 0;
        with_drops += (kinds & DROPS) != 0;
        net_teardown(&inner);
    }
    assert_in_range(with_loops, 5, NETWORKS - 5);
    assert_in_range(with_drops, 5, NETWORKS - 5);
}

static void prefixes_with_the_same_advertisers_share_a_class(void **state)
{
    struct net *net = net_up(state, "p2p A B; stub A 20.1.0.0/24 1; stub A 20.2.0.0/24 7;"
                                    "stub B 20.3.0.0/24 1");
    assert_int_equal(
        classes_at_risk(net->pool, net_read(net->pool, net, &net->frames)->topology, false).count,
        0);
    net_change(net, 10, "area 1; p2p B C");
    assert_int_equal(
        classes_at_risk(net->pool, net_read(net->pool, net, &net->frames)->topology, false).count,
        2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_V2_AND_V3(it_finds_what_traces_find),
        IN_V2_AND_V3(prefixes_with_the_same_advertisers_share_a_class),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
