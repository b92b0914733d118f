#include "tests/support/regular_net.h"

#include "libspf/analysis/diff/route_diff.h"
#include "libspf/whatif/what_if.h"
#include "tests/support/expect.h"
#include "tests/support/random_net.h"

enum { AREA_ROUTERS = 4 };

static const struct model *bring_up(struct net *net, const char *text, double time)
{
    netdef_read(&net->netdef, text);
    net_hellos(net, time);
    net_flood(net, time);
    return net_read(net->pool, net, &net->frames)->model;
}

const struct model *irregular_network(struct net *net, uint64_t seed)
{
    unsigned layer = net->encoding->version == 2 ? RANDOM_NET_LAYERS : 0;
    return bring_up(net, random_net_text(random_net_new(net->pool, seed), layer), 0);
}

struct text {
    struct pool *pool;
    const char *so_far;
    uint64_t seed;
    unsigned tagged; /* so many eighths of the metrics have a value for MT-ID 0 */
};

#define SAY(text, format, ...)                                                                     \
    ((text)->so_far = pool_printf((text)->pool, "%s" format "\n", (text)->so_far, __VA_ARGS__))

static unsigned pick(struct text *text, unsigned bound)
{
    return (unsigned)random_below(&text->seed, bound);
}

static const char *tag(struct text *text)
{
    return text->tagged && pick(text, 8) < text->tagged ? ",0=2" : "";
}

/* A tree with a few more links. Area n has 10.n.0.0/16, and its first two routers are ABRs. */
static void say_area(struct text *text, unsigned area, const unsigned *members, unsigned size)
{
    for (unsigned i = 1; i < size + 3; i++) {
        unsigned a = i < size ? i : 1 + pick(text, size - 1), b = pick(text, a);
        const char *more = tag(text);
        if (pick(text, 4) || a + 1 == size)
            SAY(text, "p2p R%u R%u %u%s 10.%u.%u.0/30 parallel", members[a], members[b],
                1 + pick(text, 4), more, area, i);
        else if (pick(text, 2))
            SAY(text, "lan 10.%u.%u.0/24 R%u R%u 1%s", area, i, members[a], members[b], more);
        else
            SAY(text, "lan 10.%u.%u.0/24 R%u R%u R%u 1%s", area, i, members[a], members[b],
                members[a + 1], more);
    }
    for (unsigned i = area ? 2 : 0; i < size; i++) {
        SAY(text, "stub R%u 10.%u.200.%u/32 1%s", members[i], area, i, tag(text));
        const char *more = tag(text);
        SAY(text, "stub R%u 10.%u.201.%u/32 1%s", members[i], area, pick(text, 3), more);
    }
}

enum style { PLAIN, RANGE, TOTALLY_STUBBY, NSSA, STYLES };

/* RFC 2328 12.4.3, written out apart from libspf's. */
static void say_summaries(struct text *text, const struct net *net, const struct topology *topology,
                          unsigned area, unsigned abr, enum style style)
{
    struct compared_table table = route_table_of(text->pool, topology, net_id(net, "R0") + abr);
    VEC_EACH (const struct kept_route, route, table) {
        if (route->type > ROUTE_INTER || !route->prefix.length ||
            (route->area == area ? style != PLAIN : style > RANGE))
            continue;
        SAY(text, "area %u; summary R%u %s %u", route->area == area ? 0 : area, abr,
            prefix_text(&route->prefix).text, route->cost);
    }
    if (style != PLAIN)
        SAY(text, "area 0; summary R%u 10.%u.0.0/16 9", abr, area);
    if (style > RANGE)
        SAY(text, "area %u; summary R%u 0.0.0.0/0 1", area, abr);
    else
        SAY(text, "area %u; asbr R%u R4 3", area, abr);
}

enum variant { REGULAR, MIXED, TRANSIT, INCOMPLETE };

static void say_modes(struct text *text, bool v2)
{
    for (unsigned count = pick(text, 3) ? 1 + pick(text, 2) : 12; count > 0; count--)
        SAY(text, "router R%u %s", pick(text, 14), v2 ? "excluding" : "legacy");
    for (unsigned count = v2 ? 0 : pick(text, 3); count > 0; count--)
        SAY(text, "router R%u converted", pick(text, 14));
    text->tagged = (unsigned[]){0, 5, 7, 8}[pick(text, 4)];
}

static const struct model *network_of(struct net *net, uint64_t seed, enum variant variant)
{
    static const char *const kinds[STYLES] = {"", "", " stub", " nssa"};
    static const unsigned members[][2 + AREA_ROUTERS] = {
        {0, 1, 2, 3, 4, 5}, {0, 1, 6, 7, 8, 9}, {2, 3, 10, 11, 12, 13}};
    struct text text = {net->pool, "", seed, 0};
    enum style styles[] = {PLAIN, (enum style)pick(&text, STYLES), (enum style)(seed % STYLES)};
    for (unsigned router = 0; router < 14; router++)
        SAY(&text, "router R%u", router);
    if (variant == MIXED)
        say_modes(&text, net->encoding->version == 2);
    if (variant == TRANSIT)
        styles[1] = pick(&text, 2) ? PLAIN : RANGE;
    SAY(&text, "external R4 192.0.2.0/25; external R4 192.0.2.128/25%s",
        pick(&text, 2) ? "; external R4 0.0.0.0/0" : "");
    for (unsigned area = 0; area < COUNT_OF(members); area++) {
        SAY(&text, "area %u%s", area, kinds[styles[area]]);
        say_area(&text, area, members[area], COUNT_OF(*members));
        for (unsigned i = 0; styles[area] == NSSA && i < 2; i++)
            SAY(&text,
                "nssa R%u 172.%u.%u.0/24 20 p forward=10.%u.200.2;"
                "external R%u 172.%u.%u.0/24 20 forward=10.%u.200.2",
                members[area][2], area, i, area, members[area][1], area, i, area);
    }
    if (variant == TRANSIT || (styles[1] <= RANGE && pick(&text, 2)))
        SAY(&text, "area %u; virtual R0:2 R1:2", 1U);
    unsigned lacked = (unsigned)seed % 3;
    for (unsigned round = 0;; round++) {
        if (variant == INCOMPLETE && round == 2) {
            net->frames.count = net->lsas.count = 0;
            if (pick(&text, 2))
                SAY(&text, "router R%u unseen", pick(&text, 14));
            else
                SAY(&text, "area %u%s uncaptured", lacked, kinds[styles[lacked]]);
        }
        const struct model *model = bring_up(net, text.so_far, 10 * round);
        if (round == 2)
            return model;
        text.so_far = "";
        for (unsigned abr = 0; abr < 4; abr++)
            say_summaries(&text, net, topology_build(net->pool, model, 0), 1 + abr / 2, abr,
                          styles[1 + abr / 2]);
    }
}

const struct model *regular_network(struct net *net, uint64_t seed)
{
    return network_of(net, seed, REGULAR);
}

const struct model *mixed_network(struct net *net, uint64_t seed)
{
    return network_of(net, seed, MIXED);
}

const struct model *incomplete_network(struct net *net, uint64_t seed)
{
    return network_of(net, seed, INCOMPLETE);
}

/* A drain changes every route of its ABR, which then originates all its summaries by the rules. */
const struct model *transit_network(struct net *net, uint64_t seed)
{
    const struct model *model = network_of(net, seed, TRANSIT);
    struct edit edits[] = {
        {.kind = EDIT_DRAIN, .router = net_id(net, "R0") + (uint32_t)seed % 2},
        {.kind = EDIT_DRAIN, .router = net_id(net, "R2") + (uint32_t)seed / 2 % 6}};
    return what_if_apply(net->pool, model, edits, 1 + (seed % 3 == 0)).model;
}

const struct model *drained_network(struct net *net, uint64_t seed)
{
    const struct model *model = regular_network(net, seed);
    struct edit edit = {.kind = seed % 4 ? EDIT_DRAIN : EDIT_FAIL_ROUTER,
                        .router = net_id(net, "R0") + (uint32_t)random_below(&seed, 8)};
    return what_if_apply(net->pool, model, &edit, 1).model;
}
