/* A what-if costs as much as its model, and most failures show in one area and the backbone alone.
 */
#include "libspf/analysis/load/baseline.h"

static struct adverts copy_adverts(struct pool *pool, const struct adverts *adverts)
{
    struct adverts copy = {0};
    VEC_RESERVE(pool, copy, adverts->count);
    VEC_EACH (const struct advert, advert, *adverts)
        VEC_PUSH(pool, copy, *advert);
    return copy;
}

static void keep_routers(struct pool *pool, struct model *local, const struct model *partial)
{
    memset(&local->routers, 0, sizeof local->routers);
    VEC_EACH (const struct router, router, partial->routers) {
        VEC(struct attachment) kept = {0};
        for (size_t i = 0; i < router->attachment_count; i++) {
            const struct attachment *in = &router->attachments[i];
            const struct area *area = &local->areas.at[in->area - partial->areas.at];
            if (area->nodes.count)
                VEC_PUSH(partial->pool, kept, (struct attachment){area, in->node});
        }
        if (!kept.count)
            continue;
        VEC_PUSH(pool, local->routers, *router);
        VEC_LAST(local->routers)->attachments =
            pool_copy(pool, kept.at, kept.count * sizeof *kept.at);
        VEC_LAST(local->routers)->attachment_count = kept.count;
    }
}

const struct model *local_model_of(struct pool *pool, const struct loss_classes *classes,
                                   const struct failure_scope *scope)
{
    const struct model *whole = classes->topology->model;
    struct pool *scratch = pool_new(pool);
    const struct model *partial =
        partial_model_within(scratch, classes, scope->area, scope->wanted);
    struct model *local = pool_copy(pool, partial, sizeof *partial);
    local->pool = pool;
    local->unedited = whole->unedited ? whole->unedited : whole;
    local->externals = copy_adverts(pool, &partial->externals);
    local->areas.at = pool_copy(pool, partial->areas.at, whole->areas.count * sizeof(struct area));
    VEC_EACH (struct area, area, local->areas) {
        if (area->id != BACKBONE && area->id != scope->area->id)
            area->nodes.count = area->lans.count = area->links.count = area->adverts.count = 0;
        area->adverts = copy_adverts(pool, &area->adverts);
    }
    keep_routers(pool, local, partial);
    pool_free(scratch);
    return local;
}
