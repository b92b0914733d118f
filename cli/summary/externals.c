#include "cli/summary/externals.h"

#include "libspf/model/evidence.h"
#include "libspf/order.h"
#include "libspf/words.h"

enum { NAMED_ORIGINS = 8 };

/* One live advertisement of an external or a default route. */
struct origin {
    const struct advert *advert;
    const struct area *area; /* NULL for AS scope */
};

struct asbr_count {
    uint32_t router;
    size_t externals; /* prefixes, each once whatever its topologies, areas and LSA types */
};

struct origins {
    VEC(struct origin) defaults, externals;
    VEC(struct asbr_count) asbrs; /* the most externals first */
};

static int compare_externals(const void *left, const void *right)
{
    const struct advert *a = ((const struct origin *)left)->advert;
    const struct advert *b = ((const struct origin *)right)->advert;
    return FIRST_ORDER(ORDER(a->adv_router, b->adv_router), prefix_compare(&a->prefix, &b->prefix),
                       prefix_compare(&a->extra->source, &b->extra->source));
}

/* Externals come before the defaults that ABRs give to stub areas. */
static int compare_defaults(const void *left, const void *right)
{
    const struct origin *a = left, *b = right;
    return FIRST_ORDER(ORDER(b->advert->kind, a->advert->kind),
                       ORDER(a->advert->metric.topology, b->advert->metric.topology),
                       ORDER(a->area ? a->area->id : 0, b->area ? b->area->id : 0),
                       compare_externals(a, b));
}

static int compare_counts(const void *left, const void *right)
{
    const struct asbr_count *a = left, *b = right;
    return FIRST_ORDER(ORDER(b->externals, a->externals), ORDER(a->router, b->router));
}

static void gather(struct pool *pool, struct origins *origins, const struct area *area,
                   const struct adverts *adverts)
{
    VEC_EACH (const struct advert, advert, *adverts) {
        if (advert->kind < ADVERT_SUMMARY || advert->kind == ADVERT_ASBR ||
            advert->metric.value == LS_INFINITY)
            continue;
        if (!advert->prefix.length)
            VEC_PUSH(pool, origins->defaults, (struct origin){advert, area});
        if (advert->kind != ADVERT_SUMMARY)
            VEC_PUSH(pool, origins->externals, (struct origin){advert, area});
    }
}

static struct origins origins_of(struct pool *pool, const struct model *model)
{
    struct origins origins = {0};
    gather(pool, &origins, NULL, &model->externals);
    VEC_EACH (const struct area, area, model->areas)
        gather(pool, &origins, area, &area->adverts);
    (void)VEC_SORT_UNIQUE(origins.defaults, compare_defaults);
    (void)VEC_SORT_UNIQUE(origins.externals, compare_externals);
    VEC_EACH (const struct origin, origin, origins.externals) {
        uint32_t router = origin->advert->adv_router;
        if (!origins.asbrs.count || VEC_LAST(origins.asbrs)->router != router)
            VEC_PUSH(pool, origins.asbrs, (struct asbr_count){router, 0});
        VEC_LAST(origins.asbrs)->externals++;
    }
    VEC_SORT(origins.asbrs, compare_counts);
    return origins;
}

/* Whether a working ABR has a summary of the path to the router. */
static bool is_summarized(const struct model *model, uint32_t router)
{
    VEC_EACH (const struct area, area, model->areas)
        VEC_EACH (const struct advert, advert, area->adverts)
            if (advert->kind == ADVERT_ASBR && advert->target == router &&
                advert->metric.value != LS_INFINITY && area_node(area, advert->adv_router) &&
                !router_is_cut_off(model, area->id, advert->adv_router))
                return true;
    return false;
}

/* Whether the router is known to be dead or cut off: in that area, or with NULL in all. */
static bool is_unreachable(const struct model *model, const struct area *only, uint32_t router)
{
    bool is_attached = false, is_sure = model->routers.count;
    VEC_EACH (const struct area, area, model->areas) {
        if (only && area != only)
            continue;
        bool has_node = area_node(area, router);
        if (has_node && !router_is_cut_off(model, area->id, router))
            return false;
        is_attached |= has_node;
        is_sure &= !area_doubt(model, area->id, GROUP_GRAPH).reason;
    }
    if (!is_sure || only)
        return is_sure;
    return (is_attached || !database_doubt(model).reason) && !is_summarized(model, router);
}

static void mark_unreachable(struct out *text, const struct model *model, const struct area *area,
                             uint32_t router)
{
    if (is_unreachable(model, area, router))
        out_text(text, " (unreachable)");
}

static void name_default(struct out *text, const struct origin *origin)
{
    const struct advert *advert = origin->advert;
    out_router_brief(text, advert->adv_router);
    if (origin->area)
        out_printf(text, " into area %s", area_id_text(origin->area->id).text);
    if (advert->metric.topology)
        out_printf(text, " in topology %u", advert->metric.topology);
    if (advert->extra->source.length)
        out_printf(text, " for source %s", prefix_text(&advert->extra->source).text);
}

static void write_rest(struct out *text, size_t count)
{
    if (count > NAMED_ORIGINS)
        out_printf(text, " and %zu more", count - NAMED_ORIGINS);
}

void summarize_externals(struct out *out, const struct model *model)
{
    struct pool *pool = pool_new(model->pool);
    struct origins origins = origins_of(pool, model);
    struct out *text = fact_begin(out);
    for (size_t i = 0; i < origins.defaults.count && i < NAMED_ORIGINS; i++) {
        out_text(text, i ? ", " : "route from ");
        const struct origin *origin = &origins.defaults.at[i];
        name_default(text, origin);
        mark_unreachable(text, model, origin->area, origin->advert->adv_router);
    }
    write_rest(text, origins.defaults.count);
    if (!origins.defaults.count && origins.asbrs.count)
        out_text(text, area_doubt(model, BACKBONE, GROUP_EXTERNALS).reason ? "no route was seen"
                                                                           : "no route");
    fact_end(out, "Default", STYLE_NAME, text);
    text = fact_begin(out);
    for (size_t i = 0; i < origins.asbrs.count && i < NAMED_ORIGINS; i++) {
        out_text(text, i ? ", " : "");
        out_grouped(text, origins.asbrs.at[i].externals);
        out_text(text, " from ");
        out_router_brief(text, origins.asbrs.at[i].router);
        mark_unreachable(text, model, NULL, origins.asbrs.at[i].router);
    }
    write_rest(text, origins.asbrs.count);
    fact_end(out, "Externals", STYLE_NAME, text);
    pool_free(pool);
}

static json_t *default_json(const struct model *model, const struct origin *origin)
{
    const struct advert *advert = origin->advert;
    json_t *object = json_object();
    json_put(object, "router", json_id(advert->adv_router));
    json_put(object, "kind",
             json_text(advert->kind == ADVERT_EXTERNAL ? "external"
                       : advert->kind == ADVERT_NSSA   ? "nssa"
                                                       : "summary"));
    json_put(object, "topology", json_unsigned(advert->metric.topology));
    json_put(object, "unreachable",
             json_boolean(is_unreachable(model, origin->area, advert->adv_router)));
    if (origin->area)
        json_put(object, "area", json_id(origin->area->id));
    if (advert->extra->source.length)
        json_put(object, "source", json_text(prefix_text(&advert->extra->source).text));
    return object;
}

void summarize_externals_json(json_t *object, const struct model *model)
{
    struct pool *pool = pool_new(model->pool);
    struct origins origins = origins_of(pool, model);
    json_t *defaults = json_array(), *asbrs = json_array();
    VEC_EACH (const struct origin, origin, origins.defaults)
        json_push(defaults, default_json(model, origin));
    VEC_EACH (const struct asbr_count, count, origins.asbrs) {
        json_t *asbr = json_object();
        json_put(asbr, "router", json_id(count->router));
        json_put(asbr, "count", json_unsigned(count->externals));
        json_put(asbr, "unreachable", json_boolean(is_unreachable(model, NULL, count->router)));
        json_push(asbrs, asbr);
    }
    json_put(object, "default_routes", defaults);
    json_put(object, "externals", asbrs);
    pool_free(pool);
}
