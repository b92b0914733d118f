#include "libspf/cancel.h"
#include "libspf/spf/two_way.h"
#include "libspf/whatif/editing.h"

/* The copy may grow, which a block from pool_copy could not. */
#define VEC_UNSHARE(pool, vec)                                                                     \
    ((vec).at = unshare(pool, (vec).at, (vec).capacity = (vec).count, sizeof *(vec).at))

static void *unshare(struct pool *pool, const void *at, size_t count, size_t size)
{
    return count ? memcpy(pool_resize(pool, NULL, count, size), at, count * size) : NULL;
}

/* Advertisements, metrics and LANs' lists of routers stay shared until they are written. */
struct model *copy_model(struct pool *pool, const struct model *base)
{
    struct model *model = pool_copy(pool, base, sizeof *base);
    model->pool = pool;
    model->unedited = base->unedited ? base->unedited : base;
    memset(&model->routers, 0, sizeof model->routers);
    memset(&model->addresses, 0, sizeof model->addresses);
    VEC_UNSHARE(pool, model->areas);
    VEC_EACH (struct area, area, model->areas) {
        VEC_UNSHARE(pool, area->nodes);
        VEC_UNSHARE(pool, area->lans);
        VEC_UNSHARE(pool, area->links);
    }
    return model;
}

struct adverts *writable_adverts(struct editing *editing, const struct area *area)
{
    const struct adverts *shared =
        area ? &model_area(editing->base, area->id)->adverts : &editing->base->externals;
    struct adverts *own = area ? &edited_area(editing, area)->adverts : &editing->model->externals;
    if (own->at == shared->at)
        VEC_UNSHARE(editing->pool, *own);
    return own;
}

/* These arrays are most of a what-if's memory, so they grow by less than others do. */
void add_advert(struct pool *pool, struct adverts *adverts, struct advert advert)
{
    if (adverts->count == adverts->capacity)
        VEC_RESERVE(pool, *adverts, adverts->count + adverts->count / 16 + 16);
    VEC_PUSH(pool, *adverts, advert);
}

void assume(struct editing *editing, enum assumption_kind kind, uint32_t router, uint32_t area,
            const struct ip_prefix *prefix)
{
    struct assumption assumption = {.kind = kind, .router = router, .area = area};
    if (prefix)
        assumption.prefix = *prefix;
    VEC_PUSH(editing->pool, editing->result->assumptions, assumption);
}

static int compare_assumptions(const void *left, const void *right)
{
    const struct assumption *a = left, *b = right;
    if (a->kind != b->kind)
        return ORDER(a->kind, b->kind);
    if (a->router != b->router)
        return ORDER(a->router, b->router);
    return a->area != b->area ? ORDER(a->area, b->area) : prefix_compare(&a->prefix, &b->prefix);
}

static bool has_backbone_neighbor(const struct router *router)
{
    const struct attachment *in = router->attachments;
    for (size_t i = 0; in->area->id == BACKBONE && i < in->node->link_count; i++)
        if (two_way_end(in->area, &in->node->links[i]) != NO_VERTEX)
            return true;
    return false;
}

/* While an ABR has the backbone, nothing shows what it does without it. */
static void note_detached_abrs(struct editing *editing)
{
    VEC_EACH (const struct router, router, editing->model->routers) {
        if (router->attachment_count < 2 || has_backbone_neighbor(router))
            continue;
        const struct router *before = model_router(editing->base, router->id);
        if (before && has_backbone_neighbor(before))
            assume(editing, ASSUMED_RFC3509, router->id, 0, NULL);
    }
}

/* All of a plan's configured model that the edited one has not taken over. */
static void release_configured(const struct model *configured, const struct model *edited)
{
    for (size_t i = 0; i < configured->areas.count; i++) {
        const struct area *area = &configured->areas.at[i];
        pool_release(area->nodes.at);
        pool_release(area->lans.at);
        pool_release(area->links.at);
        if (area->adverts.at != edited->areas.at[i].adverts.at)
            pool_release(area->adverts.at);
    }
    if (configured->externals.at != edited->externals.at)
        pool_release(configured->externals.at);
}

static void converge(struct editing *editing, const struct model *captured)
{
    cancel_point();
    clean_up(editing);
    cancel_point();
    if (editing->base != captured)
        release_configured(editing->base, editing->model);
    editing->base = captured;
    if (follow_virtual_links(editing))
        clean_up(editing);
    note_detached_abrs(editing);
    replace_forwarding_addresses(editing);
    for (unsigned topology = 0; topology < TOPOLOGIES; topology++) {
        if (!editing->touched[topology] || !editing->topologies[topology])
            continue;
        originate_summaries(editing, topology);
        if (translate_nssas(editing, topology))
            originate_summaries(editing, topology);
    }
    /* A topology that lost its last link is still one that can be asked about. */
    memcpy(editing->model->has_topology, editing->topologies, sizeof editing->topologies);
}

struct editing editing_begin(struct pool *pool, struct pool *scratch, const struct model *base,
                             struct what_if *result)
{
    struct editing editing = {.pool = pool,
                              .scratch = scratch,
                              .base = base,
                              .model = copy_model(pool, base),
                              .stubs = POOL_ARRAY(scratch, struct stub_index, base->areas.count),
                              .result = result};
    memcpy(editing.topologies, base->has_topology, sizeof editing.topologies);
    return editing;
}

void touch(struct editing *editing, const struct edit *edit)
{
    for (unsigned topology = 0; topology < TOPOLOGIES; topology++)
        editing->touched[topology] |= edit_covers(edit, topology);
}

/* Failures and costs add nothing that a later edit could name, so they need no configured model. */
static void apply_edits(struct editing *editing, const struct edit *edits, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (edits[i].kind > EDIT_SET_COST) {
            apply_in_order(editing, edits, count);
            return;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (edit_is_for(&edits[i], editing->base->version, editing->base->instance_id) &&
            apply_edit(editing, &edits[i]))
            touch(editing, &edits[i]);
        else
            editing->result->refusals[i].reason = REFUSED_NO_MATCH;
    }
}

enum convergence { CONVERGE, CONVERGE_PLAINLY, DO_NOT_CONVERGE };

static struct what_if apply(struct pool *pool, const struct model *base, const struct edit *edits,
                            size_t count, enum convergence convergence)
{
    struct what_if result = {.model = base,
                             .matched = POOL_ARRAY(pool, bool, count),
                             .refusals = POOL_ARRAY(pool, struct refusal, count)};
    struct editing editing = editing_begin(pool, pool_new(pool), base, &result);
    editing.no_shortcuts = convergence == CONVERGE_PLAINLY;
    apply_edits(&editing, edits, count);
    for (size_t i = 0; i < count; i++) {
        result.matched[i] = result.refusals[i].reason == REFUSED_NOT;
        if (result.matched[i] && convergence != DO_NOT_CONVERGE)
            result.model = editing.model;
    }
    if (result.model != base)
        converge(&editing, base);
    VEC_SORT_UNIQUE(result.assumptions, compare_assumptions);
    pool_free(editing.scratch);
    return result;
}

struct what_if what_if_apply(struct pool *pool, const struct model *base, const struct edit *edits,
                             size_t count)
{
    return apply(pool, base, edits, count, CONVERGE);
}

struct what_if what_if_apply_plainly(struct pool *pool, const struct model *base,
                                     const struct edit *edits, size_t count)
{
    return apply(pool, base, edits, count, CONVERGE_PLAINLY);
}

struct what_if what_if_match(struct pool *pool, const struct model *base, const struct edit *edits,
                             size_t count)
{
    return apply(pool, base, edits, count, DO_NOT_CONVERGE);
}
