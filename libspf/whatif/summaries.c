/*
 * Border routers originate their summaries in rounds, as on the wire: the backbone's follow from
 * intra-area routes, the other areas' from the backbone's, and transit areas may then shorten some.
 */
#include "libspf/model/mt_capability.h"
#include "libspf/spf/evidence.h"
#include "libspf/whatif/border.h"

enum { MAX_ROUNDS = 8 };

static const struct advert_extra no_extra;

/* Externals matter here only in that they make their routers ASBRs, so one of each will do. */
static const struct topology *internal_topology(struct pool *pool, const struct model *model,
                                                unsigned id)
{
    struct model *view = pool_copy(pool, model, sizeof *model);
    struct map seen = map_make(pool, sizeof(uint32_t), sizeof(uint32_t));
    view->externals = (struct adverts){0};
    VEC_EACH (const struct advert, advert, model->externals) {
        bool first = false;
        if (metric_in_topology(&advert->metric, id))
            map_intern(&seen, &advert->adv_router, &first);
        if (first)
            VEC_PUSH(pool, view->externals, *advert);
    }
    return topology_build(pool, view, id);
}

/* A border router that the capture shows in one area has nothing that we could follow. */
static bool is_followed(const struct model *model, uint32_t id)
{
    const struct router *router = model_router(model, id);
    return router && router->attachment_count > 1;
}

static struct advert advert_of(const struct summary *summary, const struct area *area,
                               unsigned topology)
{
    const struct advert *like = summary->like;
    struct advert advert = {.kind = ADVERT_ASBR,
                            .adv_router = summary->router,
                            .target = summary->asbr,
                            .extra = &no_extra,
                            .lsa = area_node(area, summary->router)->lsa};
    if (like && like->adv_router == summary->router &&
        (like->kind == ADVERT_SUMMARY || like->kind == ADVERT_ASBR)) {
        advert = *like;
    } else if (like) {
        advert.kind = ADVERT_SUMMARY;
        advert.prefix = like->prefix;
        advert.target = summary->router;
        advert.extra = like->extra->source.length ? like->extra : &no_extra;
    }
    bool mt_only = compatibility_is_off(area_node(area, summary->router));
    advert.metric =
        (struct metric){summary->cost, (uint8_t)topology, mt_only ? USE_IF_MT : USE_ALWAYS};
    return advert;
}

/* A border router, and what it originated in the latest round that it took part in. */
struct originator {
    uint32_t router;
    bool reads_all; /* it may go by the summaries of other areas than the backbone */
    struct summaries summaries;
};

struct rounds {
    struct editing *editing;
    struct pool *pool;
    unsigned topology;
    struct calculation *before;
    VEC(struct originator) originators;
    bool changed, causes_changed; /* by the latest round */
};

static void add_summaries(struct editing *editing, const struct summaries *summaries,
                          unsigned topology)
{
    VEC_EACH (const struct summary, summary, *summaries) {
        struct area *area = &editing->model->areas.at[summary->area];
        if (!editing->added[topology] ||
            node_has_topology(area_node(area, summary->router), topology))
            add_advert(editing->pool, &area->adverts, advert_of(summary, area, topology));
    }
}

static void install(struct editing *editing, const struct rounds *rounds, unsigned topology)
{
    struct model *model = editing->model;
    VEC_EACH (const struct area, area, model->areas) {
        struct adverts *adverts = writable_adverts(editing, area);
        VEC_EACH (struct advert, advert, *adverts)
            if ((advert->kind == ADVERT_SUMMARY || advert->kind == ADVERT_ASBR) &&
                advert->metric.topology == topology && is_followed(model, advert->adv_router))
                advert->metric.value = WITHDRAWN;
    }
    remove_withdrawn(editing);
    VEC_EACH (const struct originator, originator, rounds->originators)
        add_summaries(editing, &originator->summaries, topology);
}

static bool same_summaries(const struct summaries *a, const struct summaries *b)
{
    return a->count == b->count &&
           (!a->count || memcmp(a->at, b->at, a->count * sizeof *a->at) == 0);
}

/*
 * Those that the summaries of a router outside transit areas follow from: the backbone's, and the
 * ASBRs', since a summary may be preferred to an intra-area path to an ASBR (RFC 2328 16.4 (3)).
 */
static struct summaries causes_among(struct pool *pool, const struct model *model,
                                     const struct summaries *summaries)
{
    struct summaries causes = {0};
    VEC_EACH (const struct summary, summary, *summaries)
        if (model->areas.at[summary->area].id == BACKBONE || !summary->like ||
            summary->like->kind == ADVERT_ASBR)
            VEC_PUSH(pool, causes, *summary);
    return causes;
}

static void originate(struct rounds *rounds, struct originator *originator, struct calculation *now,
                      struct subject *subjects)
{
    const struct model *model = rounds->editing->model;
    struct summaries summaries = {0};
    calculation_run(rounds->before, originator->router);
    calculation_run(now, originator->router);
    list_summaries(rounds->editing, rounds->pool, rounds->before, now, subjects, &summaries);
    if (!same_summaries(&summaries, &originator->summaries)) {
        struct summaries old = causes_among(now->results, model, &originator->summaries);
        struct summaries new = causes_among(now->results, model, &summaries);
        rounds->changed = true;
        rounds->causes_changed |= !same_summaries(&old, &new);
    }
    pool_release(originator->summaries.at);
    originator->summaries = summaries;
}

/* Only the assumptions of a router's last round hold. Those of the two passes start at `marks`. */
static void run_round(struct rounds *rounds, bool first, size_t marks[2])
{
    struct editing *editing = rounds->editing;
    struct pool *scratch = pool_new(rounds->pool);
    struct calculation *now =
        calculation_new(scratch, internal_topology(scratch, editing->model, rounds->topology));
    struct subject *subjects = subjects_of(scratch, rounds->before->topology, now->topology);
    size_t first_pass = rounds->causes_changed ? 0 : 1;
    rounds->changed = rounds->causes_changed = first;
    editing->result->assumptions.count = marks[first_pass];
    for (size_t pass = first_pass; pass < 2; pass++) {
        marks[pass] = editing->result->assumptions.count;
        editing->intra_area_round = first && !pass;
        VEC_EACH (struct originator, originator, rounds->originators)
            if (originator->reads_all == pass)
                originate(rounds, originator, now, subjects);
    }
    pool_free(scratch);
}

/* True if there is any other, whose summaries are to be followed. */
static bool assume_for_missing_areas(struct editing *editing)
{
    bool any = false;
    VEC_EACH (const struct router, router, editing->model->routers) {
        any |= router->attachment_count > 1;
        if (other_areas_missing(router))
            assume(editing, ASSUMED_UNSEEN_ORIGIN, router->id, 0, NULL);
    }
    return any;
}

/* RFC 2328 16.3. */
static bool is_in_transit_area(const struct router *router)
{
    for (size_t i = 0; i < router->attachment_count; i++)
        VEC_EACH (const struct node, node, router->attachments[i].area->nodes)
            if (node->flags & ROUTER_V)
                return true;
    return false;
}

void originate_summaries(struct editing *editing, unsigned topology)
{
    if (!assume_for_missing_areas(editing))
        return;
    struct pool *pool = pool_new(editing->scratch);
    struct rounds rounds = {editing, pool, topology, .causes_changed = true};
    rounds.before = calculation_new(
        pool, internal_topology(pool, editing->base, captured_topology(editing, topology)));
    bool any_reads_all = false;
    VEC_EACH (const struct router, router, editing->model->routers) {
        if (router->attachment_count < 2)
            continue;
        bool reads_all = editing->no_shortcuts || is_in_transit_area(router);
        VEC_PUSH(pool, rounds.originators,
                 (struct originator){.router = router->id, .reads_all = reads_all});
        any_reads_all |= reads_all;
    }
    size_t marks[2] = {editing->result->assumptions.count};
    for (unsigned round = 0; round < MAX_ROUNDS; round++) {
        run_round(&rounds, round == 0, marks);
        if (rounds.changed)
            install(editing, &rounds, topology);
        if (!(any_reads_all ? rounds.changed : rounds.causes_changed))
            break;
    }
    pool_free(pool);
}
