/* The language that plan.h describes. */
#include <ctype.h>

#include "tests/support/plan.h"
#include "tests/support/unit.h"

#define FIRST_ROUTER_ID 0x0AFF0001U

/* The words of one statement, sorted by their form. */
struct statement {
    struct plan *plan;
    uint32_t area;
    bool negated;
    VEC(struct plan_end) ends;
    struct plan_costs costs;
    struct plan_router settings;
    struct ip_prefix prefix, source;
    struct plan_metric metric;
    unsigned flags, set_bits, cleared_bits, options;
    uint32_t id, tag;
    struct ip_address forwarding;
};

static const struct keyword {
    const char *word;
    unsigned flags, set_bits, cleared_bits, options;
} keywords[] = {
    {"stub", .flags = PLAN_STUB_AREA},
    {"nssa", .flags = PLAN_NSSA_AREA},
    {"uncaptured", .flags = PLAN_UNCAPTURED},
    {"split", .flags = PLAN_SPLIT},
    {"unseen", .flags = PLAN_UNSEEN},
    {"excluding", .flags = PLAN_EXCLUDING},
    {"deaf", .flags = PLAN_DEAF},
    {"mute", .flags = PLAN_MUTE},
    {"legacy", .flags = PLAN_LEGACY},
    {"compatible", .flags = PLAN_COMPATIBLE},
    {"converted", .flags = PLAN_CONVERTED},
    {"swapped", .flags = PLAN_SWAPPED},
    {"-R", .flags = PLAN_NO_R},
    {"-V6", .flags = PLAN_NO_V6},
    {"parallel", .flags = PLAN_PARALLEL},
    {"e1", .flags = PLAN_TYPE1},
    {"e2", .flags = 0},
    {"+B", .set_bits = ROUTER_B},
    {"+E", .set_bits = ROUTER_E},
    {"+V", .set_bits = ROUTER_V},
    {"+Nt", .set_bits = ROUTER_NT},
    {"+H", .set_bits = ROUTER_H},
    {"-B", .cleared_bits = ROUTER_B},
    {"-E", .cleared_bits = ROUTER_E},
    {"-V", .cleared_bits = ROUTER_V},
    {"nu", .options = PREFIX_NU},
    {"la", .options = PREFIX_LA},
    {"p", .options = PREFIX_P},
};

static uint32_t number(const char *text)
{
    if (!strcmp(text, "inf"))
        return LS_INFINITY;
    char *rest = NULL;
    unsigned long value = strtoul(text, &rest, 10);
    if (rest == text || *rest)
        give_up("\"%s\" is no number, and no word of the language", text);
    return (uint32_t)value;
}

static struct ip_address address(const char *text)
{
    struct ip_address result;
    if (!address_parse(text, &result))
        give_up("\"%s\" is no address", text);
    return result;
}

static struct plan_value read_value(char *text)
{
    struct plan_value value = {0};
    if (!strcmp(text, "-"))
        return (struct plan_value){.value = LS_INFINITY, .absent = true};
    if (strchr(text, '='))
        value.topology = (uint8_t)number(strsep(&text, "="));
    value.value = number(strsep(&text, "/"));
    while (text) {
        const char *part = strsep(&text, "/");
        if (!strcmp(part, "e1"))
            value.type1 = true;
        else
            value.forwarding = address(part);
    }
    return value;
}

static struct plan_metric read_metric(struct pool *pool, char *text)
{
    struct plan_metric metric = {0};
    while (text)
        VEC_PUSH(pool, metric, read_value(strsep(&text, ",")));
    return metric;
}

static struct plan_router *mention_router(struct statement *s, const char *name)
{
    struct plan_router *router = plan_find_router(s->plan, name);
    if (router)
        return router;
    router = POOL_NEW(s->plan->pool, struct plan_router);
    *router = (struct plan_router){.name = name,
                                   .id = FIRST_ROUTER_ID + (uint32_t)s->plan->routers.count,
                                   .home_area = s->area};
    VEC_PUSH(s->plan->pool, s->plan->routers, router);
    return router;
}

static void read_end(struct statement *s, char *word)
{
    struct plan_end end = {.router = mention_router(s, strsep(&word, ":"))};
    end.silent = word && !strcmp(word, "-");
    if (!end.silent)
        end.metric = read_metric(s->plan->pool, word);
    VEC_PUSH(s->plan->pool, s->ends, end);
}

static void read_cost(struct statement *s, char *word)
{
    struct plan_cost cost = {.from = mention_router(s, strsep(&word, ">"))};
    cost.to = mention_router(s, strsep(&word, ":"));
    cost.metric = read_metric(s->plan->pool, word);
    VEC_PUSH(s->plan->pool, s->costs, cost);
}

static void read_setting(struct statement *s, char *value)
{
    const char *key = strsep(&value, "=");
    if (!strcmp(key, "id")) {
        struct ip_address id = address(value);
        s->id = address_as_u32(&id);
    } else if (!strcmp(key, "tag")) {
        s->tag = number(value);
    } else if (!strcmp(key, "hello")) {
        s->settings.hello = (uint16_t)number(value);
    } else if (!strcmp(key, "dead")) {
        s->settings.dead = (uint16_t)number(value);
    } else if (!strcmp(key, "mtu")) {
        s->settings.mtu = (uint16_t)number(value);
    } else if (!strcmp(key, "password")) {
        s->settings.password = value;
    } else if (!strcmp(key, "from")) {
        if (!prefix_parse(value, &s->source))
            give_up("\"%s\" is no prefix", value);
    } else if (!strcmp(key, "forward")) {
        s->forwarding = address(value);
    } else if (!strcmp(key, "unlisted")) {
        VEC_EACH (struct plan_end, end, s->ends)
            end->unlisted |= !strcmp(end->router->name, value);
    } else {
        give_up("there is no setting \"%s\"", key);
    }
}

static bool read_keyword(struct statement *s, const char *word)
{
    for (const struct keyword *known = keywords; known < keywords + COUNT_OF(keywords); known++) {
        if (strcmp(known->word, word) != 0)
            continue;
        s->flags |= known->flags;
        s->set_bits |= known->set_bits;
        s->cleared_bits |= known->cleared_bits;
        s->options |= known->options;
        return true;
    }
    return false;
}

static void read_word(struct statement *s, char *word)
{
    size_t letters = strspn(word, "abcdefghijklmnopqrstuvwxyz");
    struct ip_prefix prefix;
    if (read_keyword(s, word))
        return;
    if (strchr(word, '>'))
        read_cost(s, word);
    else if (isupper((unsigned char)*word))
        read_end(s, word);
    else if (letters && word[letters] == '=')
        read_setting(s, word);
    else if (strchr(word, '/') && prefix_parse(word, &prefix))
        s->prefix = prefix;
    else
        s->metric = read_metric(s->plan->pool, word);
}

static void enter_area(struct plan *plan, uint32_t id, unsigned flags)
{
    VEC_EACH (struct plan_area, area, plan->areas) {
        if (area->id == id) {
            area->flags |= flags;
            return;
        }
    }
    VEC_PUSH(plan->pool, plan->areas, (struct plan_area){id, flags});
}

static void state_area(struct statement *s, int kind)
{
    (void)kind;
    s->area = s->metric.at[0].value;
    enter_area(s->plan, s->area, s->flags);
}

static void state_router(struct statement *s, int kind)
{
    (void)kind;
    VEC_EACH (struct plan_end, end, s->ends) {
        struct plan_router *router = end->router;
        router->id = s->id ? s->id : router->id;
        router->flags = s->negated ? router->flags & ~s->flags : router->flags | s->flags;
        router->hello = s->settings.hello ? s->settings.hello : router->hello;
        router->dead = s->settings.dead ? s->settings.dead : router->dead;
        router->mtu = s->settings.mtu ? s->settings.mtu : router->mtu;
        router->password = s->settings.password ? s->settings.password : router->password;
        router->set_bits |= s->set_bits;
        router->cleared_bits = (router->cleared_bits & ~s->set_bits) | s->cleared_bits;
    }
}

static bool same_link(const struct plan_link *a, const struct plan_link *b)
{
    if (a->kind != b->kind || a->area != b->area || a->transit_area != b->transit_area ||
        prefix_compare(&a->prefix, &b->prefix))
        return false;
    return plan_end_of(a, b->ends.at[0].router) &&
           (a->kind == PLAN_LAN || plan_end_of(a, b->ends.at[1].router));
}

/* Takes out the element of a vector that `place` points at. */
#define TAKE_OUT(vec, place) (*(place) = (vec).at[--(vec).count])

static void state_link(struct statement *s, int kind)
{
    struct plan *plan = s->plan;
    struct plan_link link = {.kind = (enum plan_link_kind)kind,
                             .area = kind == PLAN_VIRTUAL ? BACKBONE : s->area,
                             .transit_area = s->area,
                             .prefix = s->prefix,
                             .costs = s->costs,
                             .ends = {s->ends.at, s->ends.count, s->ends.capacity}};
    struct plan_link *old = NULL;
    VEC_EACH (struct plan_link, known, plan->links)
        if (!(s->flags & PLAN_PARALLEL) && same_link(known, &link))
            old = known;
    VEC_EACH (struct plan_end, end, link.ends) {
        const struct plan_end *before = old ? plan_end_of(old, end->router) : NULL;
        end->interface_id = before ? before->interface_id : ++end->router->interfaces;
        if (!end->metric.count)
            end->metric = s->metric;
    }
    if (!old && s->negated)
        give_up("there is no such link to remove");
    else if (!old)
        VEC_PUSH(plan->pool, plan->links, link);
    else if (s->negated)
        TAKE_OUT(plan->links, old);
    else
        *old = link;
}

static bool same_advert(const struct plan_advert *a, const struct plan_advert *b)
{
    return a->kind == b->kind && a->area == b->area && a->router == b->router &&
           a->asbr == b->asbr && !prefix_compare(&a->prefix, &b->prefix) &&
           !prefix_compare(&a->source, &b->source);
}

static void state_advert(struct statement *s, int kind)
{
    struct plan *plan = s->plan;
    struct plan_advert advert = {.kind = (enum advert_kind)kind,
                                 .area = kind == ADVERT_EXTERNAL ? 0 : s->area,
                                 .router = s->ends.at[0].router,
                                 .asbr = kind == ADVERT_ASBR ? s->ends.at[1].router : NULL,
                                 .prefix = s->prefix,
                                 .source = s->source,
                                 .metric = s->metric,
                                 .options = s->options,
                                 .tag = s->tag,
                                 .id = s->id};
    advert.metric.at[0].type1 = s->flags & PLAN_TYPE1;
    advert.metric.at[0].forwarding = s->forwarding;
    struct plan_advert *old = NULL;
    VEC_EACH (struct plan_advert, known, plan->adverts)
        if (!(s->flags & PLAN_PARALLEL) && same_advert(known, &advert))
            old = known;
    advert.serial = old ? old->serial : ++plan->serials;
    if (!old && s->negated)
        give_up("there is no such advertisement to remove");
    else if (!old)
        VEC_PUSH(plan->pool, plan->adverts, advert);
    else if (s->negated)
        TAKE_OUT(plan->adverts, old);
    else
        *old = advert;
}

static const struct verb {
    const char *word;
    void (*state)(struct statement *s, int kind);
    int kind;
    unsigned routers; /* at least */
    bool needs_prefix;
} verbs[] = {
    {"area", state_area, 0, 0, false},
    {"router", state_router, 0, 1, false},
    {"p2p", state_link, PLAN_P2P, 2, false},
    {"lan", state_link, PLAN_LAN, 2, true},
    {"p2mp", state_link, PLAN_P2MP, 2, true},
    {"hybrid", state_link, PLAN_HYBRID, 2, true},
    {"virtual", state_link, PLAN_VIRTUAL, 2, false},
    {"stub", state_advert, ADVERT_STUB, 1, true},
    {"summary", state_advert, ADVERT_SUMMARY, 1, true},
    {"asbr", state_advert, ADVERT_ASBR, 2, false},
    {"external", state_advert, ADVERT_EXTERNAL, 1, true},
    {"nssa", state_advert, ADVERT_NSSA, 1, true},
};

static const struct verb *find_verb(const char *word)
{
    for (size_t i = 0; word && i < COUNT_OF(verbs); i++)
        if (!strcmp(verbs[i].word, word))
            return &verbs[i];
    give_up("no statement starts with \"%s\"", word ? word : "");
}

static void read_statement(struct statement *s, char *text)
{
    char *rest = NULL;
    char *word = strtok_r(text, " ", &rest);
    if (!word)
        return;
    s->negated = !strcmp(word, "no");
    const struct verb *verb = find_verb(s->negated ? strtok_r(NULL, " ", &rest) : word);
    VEC_PUSH(s->plan->pool, s->metric, (struct plan_value){.value = 1});
    while ((word = strtok_r(NULL, " ", &rest)))
        read_word(s, word);
    if (s->ends.count < verb->routers || (verb->needs_prefix && !s->prefix.address.family))
        give_up("a \"%s\" statement lacks a router or a prefix", verb->word);
    verb->state(s, verb->kind);
}

void plan_read(struct plan *plan, const char *text)
{
    uint32_t area = BACKBONE;
    enter_area(plan, area, 0);
    for (char *rest = pool_printf(plan->pool, "%s", text); rest;) {
        struct statement statement = {.plan = plan, .area = area};
        read_statement(&statement, strsep(&rest, ";\n"));
        area = statement.area;
    }
}
