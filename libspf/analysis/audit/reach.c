#include "libspf/analysis/audit/reach.h"

#include "libspf/spf/route.h"

/* A path between two areas leaves one, crosses the backbone and perhaps a transit area. */
enum { MOST_ABRS = 8 };

struct reach_search {
    struct checker *checker;
    const struct topology *topology;
    struct pool *pool;
    struct calculation **calculations; /* by the model's routers; made on first use */
};

static struct calculation *calculation_at(const struct reach_search *search, uint32_t router)
{
    const struct model *model = search->topology->model;
    struct calculation **known =
        &search->calculations[model_router(model, router) - model->routers.at];
    if (!*known) {
        *known = calculation_new(search->pool, search->topology);
        calculation_run(*known, router);
    }
    return *known;
}

static struct path longest_match(struct calculation *calculation, const struct ip_prefix *prefix)
{
    struct path route = {.type = ROUTE_NONE};
    for (const struct destination *match = NULL;
         route.type == ROUTE_NONE &&
         (match = topology_match(calculation->topology, match, &prefix->address, NULL));)
        if (match->prefix.length <= prefix->length)
            route = route_to(calculation, match);
    return route;
}

/* Follows the routes from ABR to ABR, until one has the prefix in its own area. */
static bool leads_to(const struct reach_search *search, uint32_t router,
                     const struct ip_prefix *prefix)
{
    for (unsigned step = 0; step < MOST_ABRS; step++) {
        struct path route = longest_match(calculation_at(search, router), prefix);
        if (route.type == ROUTE_INTRA)
            return route.advert->prefix.length == prefix->length;
        if (!route_listed(&route) ||
            !model_router(search->topology->model, route.advert->adv_router))
            break;
        router = route.advert->adv_router;
    }
    return false;
}

/* True also if the area has no prefix in the topology. */
static bool reaches_area(const struct reach_search *search, uint32_t root, const struct area *area)
{
    const struct graph *graph =
        checker_coverage(search->checker, area, search->topology->id)->graph;
    bool has_prefix = false;
    VEC_EACH (const struct advert, advert, area->adverts) {
        if (advert->kind > ADVERT_STUB || advert->options & PREFIX_NU ||
            advert->extra->source.length ||
            !metric_counts(&advert->metric, search->topology->id, area->excluding) ||
            !router_is_current(search->checker, area, advert->target) ||
            !vertex_has_edges(graph, advert->kind == ADVERT_LAN
                                         ? lan_vertex(area, advert->lan_id, advert->target)
                                         : router_vertex(area, advert->target)))
            continue;
        if (leads_to(search, root, &advert->prefix))
            return true;
        has_prefix = true;
    }
    return !has_prefix;
}

/* A router of the largest island, and no ABR if there is another. */
static const struct node *typical_router(const struct area_coverage *coverage)
{
    const struct node *nodes = coverage->graph->area->nodes.at, *typical = NULL;
    uint32_t best = 0;
    for (uint32_t vertex = 0; vertex < coverage->graph->router_count; vertex++) {
        uint32_t rank =
            2 * coverage->size[coverage->island[vertex]] + !(nodes[vertex].flags & ROUTER_B);
        if (coverage->presence[vertex] && rank > best) {
            best = rank;
            typical = &nodes[vertex];
        }
    }
    return typical;
}

static enum area_reach reach_of(const struct reach_search *search, const struct area *area)
{
    const struct model *model = search->topology->model;
    unsigned id = search->topology->id;
    const struct area_coverage *coverage = checker_coverage(search->checker, area, id);
    if (coverage->reach != REACH_JOINED)
        return coverage->reach;
    uint32_t root = typical_router(coverage)->id;
    VEC_EACH (const struct area, other, model->areas)
        if (other != area && checker_coverage(search->checker, other, id)->reach == REACH_JOINED &&
            !reaches_area(search, root, other))
            return area_doubt(model, area->id, GROUP_SUMMARIES).reason ||
                           area_doubt(model, BACKBONE, GROUP_SUMMARIES).reason
                       ? REACH_UNKNOWN
                       : REACH_CUT;
    return REACH_JOINED;
}

const enum area_reach *reach_by_routes(struct checker *checker, unsigned topology,
                                       const uint32_t *only)
{
    const struct model *model = checker->model;
    enum area_reach *all = POOL_ARRAY(checker->scratch, enum area_reach, model->areas.count);
    struct pool *pool = pool_new(checker->scratch);
    struct reach_search search = {checker, checker_topology(checker, topology), pool,
                                  POOL_ARRAY(pool, struct calculation *, model->routers.count)};
    for (size_t i = 0; i < model->areas.count; i++)
        if (!only || model->areas.at[i].id == *only)
            all[i] = reach_of(&search, &model->areas.at[i]);
    pool_free(pool);
    return all;
}
