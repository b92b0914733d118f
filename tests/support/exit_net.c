#include "tests/support/exit_net.h"

enum { AREAS = 3, MEMBERS = 5, LINKS = 7, ROUTERS = 11, EXTERNALS = 14, STRAYS = 3 };

/* The first two of areas 1 and 2 are their ABRs. */
static const unsigned members[AREAS][MEMBERS] = {
    {0, 1, 2, 3, 4}, {0, 1, 5, 6, 7}, {2, 3, 8, 9, 10}};

/* A statement, with its metric between `head` and `tail`. */
struct line {
    unsigned area;
    const char *head, *tail;
    const char *prefix;
    const char *down; /* a link's statement while it is down */
    bool summary, gone, infinite;
};

struct description {
    struct pool *pool;
    uint64_t seed;
    enum area_kind last_kind;
    VEC(struct line) lines;
    VEC(const char *) addresses[AREAS];
};

static unsigned pick(struct description *net, size_t bound)
{
    return (unsigned)random_below(&net->seed, bound);
}

static void add_advert(struct description *net, unsigned area, const char *verb, unsigned router,
                       const char *prefix, const char *tail)
{
    VEC_PUSH(net->pool, net->lines,
             (struct line){area, pool_printf(net->pool, "%s R%u %s", verb, router, prefix), tail,
                           prefix, .summary = strcmp(verb, "summary") == 0});
}

/* By the ABRs of its area into the backbone, and by the other ABRs into theirs. */
static void summarize(struct description *net, unsigned area, const char *verb, const char *subject)
{
    for (unsigned other = 1; other < AREAS; other++)
        for (unsigned i = 0;
             i < 2 && (other == 1 || net->last_kind == AREA_NORMAL || other == area); i++)
            add_advert(net, other == area ? BACKBONE : other, verb, members[other][i], subject, "");
}

static void add_area(struct description *net, unsigned area)
{
    struct pool *pool = net->pool;
    bool ranged = area && pick(net, 2);
    for (unsigned i = 0; i < LINKS + MEMBERS; i++) {
        unsigned a = members[area][i % MEMBERS],
                 b = members[area][(i + (i < MEMBERS ? 1 : 2)) % MEMBERS];
        const char *prefix =
            pool_printf(pool, i < LINKS ? "10.%u.%u.0/24" : "10.%u.%u.1/32", area, i + 1);
        if (i < LINKS)
            VEC_PUSH(pool, net->lines,
                     (struct line){area, pool_printf(pool, "p2p R%u R%u", a, b), prefix,
                                   .prefix = prefix,
                                   .down = pool_printf(pool, "p2p R%u:- R%u:- %s", a, b, prefix)});
        else
            add_advert(net, area, "stub", a, prefix, "");
        if (i >= LINKS - 2)
            VEC_PUSH(pool, net->addresses[area], pool_printf(pool, "10.%u.%u.1", area, i + 1));
        if (!ranged)
            summarize(net, area, "summary", prefix);
    }
    if (ranged)
        summarize(net, area, "summary", pool_printf(pool, "10.%u.0.0/16", area));
}

static const char *any_prefix(struct description *net)
{
    unsigned area = pick(net, AREAS), number = pick(net, LINKS + 4);
    if (number < LINKS)
        return pool_printf(net->pool, "10.%u.%u.0/24", area, number + 1);
    if (number == LINKS)
        return area ? "0.0.0.0/0" : "8.0.0.0/6";
    return pool_printf(net->pool, "10.%u.0.0/16", number == LINKS + 1 ? AREAS : area);
}

static void add_external(struct description *net)
{
    unsigned area = pick(net, AREAS), router = members[area][pick(net, MEMBERS)];
    bool type7 = area == AREAS - 1 && net->last_kind == AREA_NSSA;
    unsigned exit = type7 || pick(net, 2) ? area : pick(net, AREAS);
    const char *address = net->addresses[exit].at[pick(net, net->addresses[exit].count)];
    const char *tail = pick(net, 4) ? pool_printf(net->pool, "forward=%s", address) : "";
    const char *prefix = pick(net, 4) ? pool_printf(net->pool, "10.9.%u.0/24", pick(net, EXTERNALS))
                                      : any_prefix(net);
    if (type7) {
        add_advert(net, area, "nssa", router, prefix, pool_printf(net->pool, "p %s", tail));
        router = members[area][1];
        area = BACKBONE;
    }
    add_advert(net, BACKBONE, "external", router, prefix, tail);
    summarize(net, area, "asbr", pool_printf(net->pool, "R%u", router));
}

/* A false summary, or a network in a second area. */
static void add_stray(struct description *net)
{
    unsigned area = pick(net, AREAS), router = members[area][pick(net, MEMBERS)];
    add_advert(net, area, pick(net, 2) ? "summary" : "stub", router, any_prefix(net), "");
}

/* Gives a statement to add. */
static const char *add_fault(struct description *net)
{
    static const char *const flags[] = {"+B", "-B", "+E", "-E"};
    struct line *line = &net->lines.at[pick(net, net->lines.count)];
    if (!pick(net, 8)) {
        unsigned router = pick(net, ROUTERS);
        return pool_printf(net->pool, "router R%u %s", router, flags[pick(net, COUNT_OF(flags))]);
    }
    for (unsigned tries = pick(net, 2) ? 4 * LINKS : 0; tries && !line->down; tries--)
        line = &net->lines.at[pick(net, net->lines.count)];
    if (!pick(net, 3))
        line = VEC_LAST(net->lines) - pick(net, STRAYS + 1);
    line->infinite = line->summary && !pick(net, 3);
    line->gone = !line->infinite;
    unsigned follow = line->summary ? 0 : pick(net, 4); /* none of its summaries go, some, or all */
    VEC_EACH (struct line, other, net->lines)
        if (other->summary && strcmp(other->prefix, line->prefix) == 0)
            other->gone |= follow > pick(net, 2);
    return "";
}

const char *exit_net_text(struct pool *pool, uint64_t seed, uint64_t variation, size_t faults)
{
    static const char *const kinds[] = {"", "stub", "nssa"};
    struct description net = {.pool = pool, .seed = seed};
    struct octets out = {.pool = pool};
    net.last_kind = pick(&net, 2) ? AREA_NSSA : (enum area_kind)pick(&net, AREA_NSSA);
    for (unsigned area = 0; area < AREAS; area++)
        add_area(&net, area);
    for (unsigned i = 0; i < EXTERNALS; i++)
        add_external(&net);
    for (unsigned i = 0; i < STRAYS; i++)
        add_stray(&net);
    /* Where a loss may give a route: a shorter match, and two ABRs with a third area each. */
    add_advert(&net, BACKBONE, "stub", members[BACKBONE][MEMBERS - 1], "8.0.0.0/6", "");
    for (unsigned area = 1; area < AREAS; area++)
        add_advert(&net, BACKBONE, "summary", members[area][0], "10.4.0.0/16", "");
    VEC(const char *) texts = {0};
    for (unsigned router = 0; router < ROUTERS; router++)
        VEC_PUSH(pool, texts, pool_printf(pool, "router R%u", router));
    VEC_PUSH(pool, texts, pool_printf(pool, "area 2 %s", kinds[net.last_kind]));
    net.seed = variation;
    while (faults--)
        VEC_PUSH(pool, texts, add_fault(&net));
    VEC_EACH (const struct line, line, net.lines) {
        bool dearer =
            variation && !pick(&net, line->summary ? 4 : 24) && (line->summary || line->down);
        VEC_PUSH(pool, texts,
                 pool_printf(pool, "area %u; %s %s %s", line->area, line->head,
                             line->infinite ? "inf"
                             : dearer       ? "9"
                                            : "2",
                             line->tail));
        if (line->gone) /* after the statement, so that OSPFv3 numbers the others as before */
            VEC_PUSH(pool, texts, line->down ? line->down : pool_printf(pool, "no %s", line->head));
    }
    for (size_t i = 0; i < texts.count; i++) {
        put_octets(&out, (const uint8_t *)texts.at[i], strlen(texts.at[i]));
        put_number(&out, 1, '\n');
    }
    put_number(&out, 1, 0);
    return (const char *)out.at;
}
