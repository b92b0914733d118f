#include "libspf/analysis/doubts.h"

#include "libspf/analysis/checks/finding.h"
#include "libspf/lsdb/drift.h"
#include "libspf/model/sr_te_evidence.h"

struct doubt whole_area_doubt(const struct model *model, uint32_t area)
{
    struct doubt first = {0};
    for (enum lsa_group group = 0; group < GROUP_EXTERNALS; group++)
        first = first_doubt(first, area_doubt(model, area, group));
    return first;
}

static struct doubt any_unseen_area(const struct model *model)
{
    struct doubt first = {0};
    VEC_EACH (const struct router, router, model->routers)
        first = first_doubt(first, unseen_area_doubt(model, router->id));
    return first;
}

static struct doubt area_graph_doubt(const struct model *model, uint32_t area)
{
    return first_doubt(duplicate_id_doubt(model, area), area_doubt(model, area, GROUP_GRAPH));
}

struct doubt graph_doubt(const struct model *model)
{
    struct doubt first = {0};
    VEC_EACH (const struct area, area, model->areas)
        first = first_doubt(first, area_graph_doubt(model, area->id));
    return first_doubt(first, any_unseen_area(model));
}

struct doubt network_doubt(const struct model *model)
{
    return first_doubt(database_doubt(model), graph_doubt(model));
}

/* A router of one area reaches the others in it by that area alone (RFC 2328 16.2 (6)). */
struct doubt pair_doubt(const struct model *model, struct doubt graph, const struct router *a,
                        const struct router *b)
{
    if (!graph.reason)
        return graph;
    const struct router *inner = a->attachments->node->flags & ROUTER_B ? b : a;
    const struct attachment *only = inner->attachments;
    if (only->node->flags & ROUTER_B || !area_node(only->area, (inner == a ? b : a)->id))
        return graph;
    return area_graph_doubt(model, only->area->id);
}

const char *lsa_group_name(enum lsa_group group)
{
    static const char *const names[LSA_GROUPS] = {[GROUP_GRAPH] = "router- or network-LSAs",
                                                  [GROUP_PREFIXES] = "prefixes",
                                                  [GROUP_SUMMARIES] = "summary-LSAs",
                                                  [GROUP_ASBR_SUMMARIES] = "ASBR-summary-LSAs",
                                                  [GROUP_NSSA] = "NSSA-LSAs",
                                                  [GROUP_EXTERNALS] = "external LSAs"};
    return group == GROUP_SR_TE ? "LSAs for TE or segment routing" : names[group];
}

static const char *lsas_text(struct pool *pool, struct doubt doubt)
{
    const char *name = lsa_group_name(doubt.group);
    return doubt.group == GROUP_EXTERNALS
               ? name
               : pool_printf(pool, "%s of %s", name, area_words(doubt.area).text);
}

const char *doubt_cause(struct pool *pool, const struct model *model, struct doubt doubt)
{
    struct router_text router = router_text(model->instance->names, doubt.router);
    struct short_text area = area_words(doubt.area);
    const char *input = model->instance->printed ? "input" : "capture";
    switch (doubt.reason) {
    case DOUBT_LSAS_MISSING:
        return pool_printf(pool, "the %s lacks %s", input, lsas_text(pool, doubt));
    case DOUBT_AREA_UNSEEN:
        return pool_printf(pool, "%s is also in an area that the %s lacks", router.text, input);
    case DOUBT_CUT_OFF:
        return pool_printf(pool, "%s is cut off in %s, so its LSAs there may be out of date",
                           router.text, area.text);
    case DOUBT_DUPLICATE_ID:
        return pool_printf(pool,
                           "two routers in %s seem to have the id %s, so routes keep changing",
                           area.text, id_text(doubt.router).text);
    case DOUBT_ENDED_EARLY:
        if (only_in_baseline(model->instance, doubt.area))
            return pool_printf(
                pool, "the capture shows changes and lacks %s, whose %s may be out of date",
                area.text, model->instance->printed ? "printout" : "baseline");
        return pool_printf(pool, "the capture of %s ends before the others", area.text);
    default:
        return pool_printf(pool, "the %s may lack %s", input, lsas_text(pool, doubt));
    }
}
