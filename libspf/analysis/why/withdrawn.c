/* The advertisements that are gone, and the origin behind a summary or a translation among them. */
#include "libspf/analysis/why/reasons.h"
#include "libspf/spf/translation.h"
#include "libspf/words.h"

/* An ABR follows the origin within this. Two captures' clocks may differ a little. */
#define FOLLOWING_TIME (60 * SECOND)
#define CLOCK_SKEW (2 * SECOND)

static bool is_in_topology(const struct explainer *explainer, const struct withdrawal *withdrawal)
{
    const struct topology *topology = explainer->calculation->topology;
    const struct area *area = model_area(topology->model, withdrawal->key.area);
    return withdrawal->key.version == topology->model->version &&
           withdrawal->key.instance == topology->model->instance_id &&
           metric_counts(&withdrawal->advert.metric, topology->id, area && area->excluding);
}

/* A subnet that goes from a stub to a LAN, or to another DR, has not been withdrawn. */
static bool replaces(const struct advert *live, const struct advert *gone)
{
    if (prefix_compare(&live->prefix, &gone->prefix) != 0 ||
        prefix_compare(&live->extra->source, &gone->extra->source) != 0)
        return false;
    if (live->kind <= ADVERT_STUB && gone->kind <= ADVERT_STUB)
        return live->kind == ADVERT_LAN || live->adv_router == gone->adv_router;
    return live->kind == gone->kind && live->adv_router == gone->adv_router;
}

/* By the capture, since what a what-if takes away has no time. */
static bool is_back(const struct topology *topology, const struct withdrawal *withdrawal)
{
    const struct model *model =
        topology->model->unedited ? topology->model->unedited : topology->model;
    const struct area *area = model_area(model, withdrawal->key.area);
    bool external = withdrawal->advert.kind == ADVERT_EXTERNAL;
    if (!external && !area)
        return false;
    const struct adverts *adverts = external ? &model->externals : &area->adverts;
    VEC_EACH (const struct advert, live, *adverts)
        if (replaces(live, &withdrawal->advert) && metric_in_topology(&live->metric, topology->id))
            return true;
    return false;
}

static bool can_be_origin(const struct advert *origin, const struct area *area,
                          const struct withdrawal *copy)
{
    if (!area)
        return false;
    if (copy->advert.kind == ADVERT_EXTERNAL) {
        struct advert type7 = *origin;
        type7.metric.value = 0; /* its flush may carry LSInfinity */
        return translates(&copy->advert, &type7, area);
    }
    return copy->advert.kind == ADVERT_SUMMARY && origin->kind <= ADVERT_STUB &&
           area->id != copy->key.area && copy->advert.prefix.length &&
           prefix_covers(&copy->advert.prefix, &origin->prefix);
}

static const char *withdrawn_origin(const struct explainer *explainer,
                                    const struct withdrawal *copy)
{
    const struct topology *topology = explainer->calculation->topology;
    const struct withdrawal *found = NULL;
    MAP_EACH (const struct withdrawal, origin, &explainer->withdrawals->all)
        if (origin->time <= copy->time + CLOCK_SKEW &&
            origin->time >= copy->time - FOLLOWING_TIME && (!found || origin->time > found->time) &&
            is_in_topology(explainer, origin) &&
            can_be_origin(&origin->advert, model_area(topology->model, origin->key.area), copy) &&
            !is_back(topology, origin))
            found = origin;
    if (!found)
        return NULL;
    return pool_printf(explainer->pool,
                       found->aged_out
                           ? " The cause is that the LSA of %s for %s aged out in area %s."
                           : " The cause is that %s withdrew %s in area %s.",
                       explainer_name(explainer, found->advert.adv_router),
                       prefix_text(&found->advert.prefix).text, area_id_text(found->key.area).text);
}

static const char *origin_words(const struct explainer *explainer, const struct withdrawal *copy)
{
    const struct topology *topology = explainer->calculation->topology;
    const char *withdrawn = copy->aged_out ? NULL : withdrawn_origin(explainer, copy);
    if (withdrawn)
        return withdrawn;
    VEC_EACH (const struct area, area, topology->model->areas)
        VEC_EACH (const struct advert, origin, area->adverts)
            if (metric_in_topology(&origin->metric, topology->id) &&
                can_be_origin(origin, area, copy))
                return pool_printf(explainer->pool,
                                   " The advertisement that it summarized is still in the "
                                   "database: %s of %s, in area %s.",
                                   prefix_text(&origin->prefix).text,
                                   explainer_name(explainer, origin->adv_router),
                                   area_id_text(area->id).text);
    return copy->advert.kind == ADVERT_SUMMARY && copy->advert.prefix.length
               ? " The input does not show which advertisement this summary came from."
               : "";
}

bool reason_about_withdrawal(const struct explainer *explainer, const struct withdrawal *withdrawal,
                             struct reasoning *reasoning)
{
    const struct topology *topology = explainer->calculation->topology;
    const struct advert *advert = &withdrawal->advert;
    if (!is_in_topology(explainer, withdrawal) || is_back(topology, withdrawal))
        return false;
    *reasoning = (struct reasoning){
        .advert = advert,
        .area = advert->kind == ADVERT_EXTERNAL ? NULL
                                                : model_area(topology->model, withdrawal->key.area),
        .verdict = withdrawal->aged_out ? "aged-out" : "withdrawn",
        .reason = pool_printf(explainer->pool, "%s advertised it earlier, and %s.%s",
                              explainer_name(explainer, advert->adv_router),
                              withdrawal->aged_out ? "the LSA aged out; no refresh was seen"
                                                   : "withdrew it",
                              origin_words(explainer, withdrawal)),
        .path = {.type = ROUTE_NONE},
        .withdrawal = withdrawal};
    return true;
}
