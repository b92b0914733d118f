#include "libspf/model/unseen_areas.h"

struct area_prefix {
    struct ip_prefix prefix;
    const struct area *area;
};

struct area_prefixes {
    struct area_prefix *at;
    size_t count, capacity;
};

bool router_is_abr(const struct router *router)
{
    for (size_t i = 0; i < router->attachment_count; i++)
        if (router->attachments[i].node->flags & ROUTER_B)
            return true;
    return false;
}

bool other_areas_missing(const struct router *router)
{
    return router->attachment_count == 1 && router_is_abr(router);
}

static int compare_area_prefixes(const void *left, const void *right)
{
    const struct area_prefix *a = left, *b = right;
    return prefix_compare(&a->prefix, &b->prefix);
}

/* In the areas of one router, or in all if it is NULL. */
static struct area_prefixes prefixes_outside_backbone(struct pool *pool, const struct model *model,
                                                      const struct router *router)
{
    struct area_prefixes prefixes = {0};
    VEC_EACH (const struct area, area, model->areas) {
        if (area->id == BACKBONE || (router && !area_node(area, router->id)))
            continue;
        VEC_EACH (const struct advert, advert, area->adverts)
            if (advert->kind <= ADVERT_STUB)
                VEC_PUSH(pool, prefixes, (struct area_prefix){advert->prefix, area});
    }
    VEC_SORT(prefixes, compare_area_prefixes);
    return prefixes;
}

/*
 * RFC 2328 12.4.3: only what lies in an ABR's own areas is summarized into the backbone. A summary
 * of another captured area's very prefix is a false one, and shows no further area.
 */
static bool is_explained(const struct area_prefixes *prefixes, const struct router *abr,
                         const struct advert *summary)
{
    if (summary->kind == ADVERT_ASBR) {
        for (size_t i = 1; i < abr->attachment_count; i++)
            if (area_node(abr->attachments[i].area, summary->target))
                return true;
        return false;
    }
    size_t low = 0, high = prefixes->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (prefix_compare(&prefixes->at[middle].prefix, &summary->prefix) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < prefixes->count && prefix_covers(&summary->prefix, &prefixes->at[low].prefix);
         low++)
        if (area_node(prefixes->at[low].area, abr->id) ||
            prefixes->at[low].prefix.length == summary->prefix.length)
            return true;
    return false;
}

static bool is_usable_summary(const struct advert *advert)
{
    return (advert->kind == ADVERT_SUMMARY || advert->kind == ADVERT_ASBR) &&
           advert->metric.value < LS_INFINITY;
}

static bool explains_summaries(struct area_prefixes prefixes, const struct area *backbone,
                               const struct router *abr)
{
    VEC_EACH (const struct advert, advert, backbone->adverts)
        if (advert->adv_router == abr->id && is_usable_summary(advert) &&
            !is_explained(&prefixes, abr, advert))
            return false;
    return true;
}

bool has_unseen_area(struct pool *pool, const struct model *model, const struct router *router)
{
    const struct area *backbone = model_area(model, BACKBONE);
    if (!router_is_abr(router))
        return false;
    if (other_areas_missing(router) || !backbone || !backbone->nodes.count)
        return true;
    struct pool *scratch = pool_new(pool);
    bool explained =
        explains_summaries(prefixes_outside_backbone(scratch, model, router), backbone, router) ||
        explains_summaries(prefixes_outside_backbone(scratch, model, NULL), backbone, router);
    pool_free(scratch);
    return !explained;
}

bool *find_unseen_areas(struct pool *pool, const struct model *model)
{
    bool *unseen = POOL_ARRAY(pool, bool, model->routers.count);
    const struct area *backbone = model_area(model, BACKBONE);
    bool has_backbone = backbone && backbone->nodes.count;
    VEC_EACH (const struct router, router, model->routers)
        unseen[router - model->routers.at] =
            other_areas_missing(router) || (!has_backbone && router_is_abr(router));
    if (!has_backbone || model->areas.count == 1)
        return unseen;
    struct pool *scratch = pool_new(pool);
    struct area_prefixes prefixes = prefixes_outside_backbone(scratch, model, NULL);
    VEC_EACH (const struct advert, advert, backbone->adverts) {
        if (!is_usable_summary(advert))
            continue;
        const struct router *abr = model_router(model, advert->adv_router);
        if (abr && router_is_abr(abr) && !is_explained(&prefixes, abr, advert))
            unseen[abr - model->routers.at] = true;
    }
    pool_free(scratch);
    return unseen;
}
