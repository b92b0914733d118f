#include "libspf/cancel.h"
#include "libspf/spf/evidence.h"
#include "libspf/spf/stages.h"

struct calculation *calculation_new(struct pool *pool, const struct topology *topology)
{
    struct calculation *calculation = POOL_NEW(pool, struct calculation);
    calculation->pool = pool;
    calculation->topology = topology;
    calculation->dijkstra = dijkstra_new(pool);
    return calculation;
}

/* RFC 4915 3.1: each topology's attachment to an area is its own. */
static void classify_root(struct calculation *calculation)
{
    calculation->no_mt = calculation->topology->model->version == 3;
    for (size_t i = 0; i < calculation->tree_count; i++) {
        const struct tree *tree = &calculation->trees[i];
        calculation->backbone_connection |= tree->area->id == BACKBONE && tree->reached > 0;
        calculation->no_mt &= node_mode(&tree->area->nodes.at[tree->root]);
        calculation->takes_externals |= tree->area->kind == AREA_NORMAL;
    }
}

void calculation_run(struct calculation *calculation, uint32_t root)
{
    const struct model *model = calculation->topology->model;
    cancel_point();
    pool_free(calculation->results);
    *calculation = (struct calculation){.pool = calculation->pool,
                                        .topology = calculation->topology,
                                        .dijkstra = calculation->dijkstra,
                                        .earlier = calculation->earlier,
                                        .doubted_abrs = calculation->doubted_abrs,
                                        .lookups = calculation->lookups,
                                        .root = root,
                                        .rfc1583 = router_has_rfc1583(model, root),
                                        .dst_src = router_matches_sources(&model->settings, root)};
    calculation->results = pool_new(calculation->pool);
    calculation->tree_of_area =
        POOL_ARRAY(calculation->results, const struct tree *, model->areas.count);
    const struct router *router = model_router(model, root);
    calculation->standard_abr = router && router->standard_abr;
    build_trees(calculation, router);
    calculation->route_hops = POOL_ARRAY(calculation->results, uint64_t, calculation->words);
    classify_root(calculation);
    if (router)
        find_missing_areas(calculation, router);
    resolve_exits(calculation);
}

struct calculation *calculation_after(struct pool *pool, const struct topology *topology,
                                      const struct calculation *earlier)
{
    struct calculation *calculation = calculation_new(pool, topology);
    calculation->earlier = earlier;
    calculation_run(calculation, earlier->root);
    calculation->earlier = NULL;
    return calculation;
}

void calculation_stand_in(struct calculation *calculation, const uint32_t *router)
{
    calculation->anonymous = !router;
    calculation->root = router ? *router : calculation->root;
    calculation->doubts = NULL;
}
