/* The list of what can fail, and what each failure does to the border routers' offers. */
#include "libspf/analysis/costs/trial.h"
#include "libspf/model/subnets.h"

struct clerk {
    struct pool *pool;
    struct docket *docket;
    VEC(struct site) sites;
    size_t serial; /* of the first link of the area at hand */
};

/* Both directions of a link have the same; a parallel one with no partner goes with another. */
static const struct link *representative(const struct link *link)
{
    if (!link->reverse)
        return link;
    const struct link *far = link->reverse, *near = far->reverse ? far->reverse : link;
    return near < far ? near : far;
}

static uint32_t enter(struct clerk *clerk, struct failure failure, struct site site)
{
    VEC_PUSH(clerk->pool, clerk->docket->failures, failure);
    VEC_PUSH(clerk->pool, clerk->sites, site);
    return (uint32_t)clerk->sites.count - 1;
}

static uint32_t enter_link(struct clerk *clerk, uint32_t position, const struct stub_index *stubs,
                           const struct link *link)
{
    const struct area *area = stubs->area;
    struct subnets subnets = link_subnets(clerk->pool, stubs, link);
    struct failure failure = {.element = {.kind = ELEMENT_LINK, .area = area, .link = link},
                              .serial = clerk->serial + (size_t)(link - area->links.at)};
    if (subnets.count)
        failure.prefix = subnets.at[0];
    return enter(clerk, failure,
                 (struct site){.area = position,
                               .ends = {router_vertex(area, link->router),
                                        router_vertex(area, link->neighbor)}});
}

/* Gives each link that is an edge its element; a LAN is a vertex, and a virtual link has none. */
static void enter_graph(struct clerk *clerk, uint32_t position, const struct graph *graph,
                        uint32_t *elements, bool *lans_entered)
{
    const struct area *area = graph->area;
    struct stub_index stubs = stub_index_of(clerk->pool, clerk->docket->reach->model, area);
    for (uint32_t edge = 0; edge < graph->first_edge[graph->router_count]; edge++) {
        const struct link *link = graph->links[edge];
        uint32_t to = graph->edges[edge].to, lan = to - graph->router_count;
        if (link->type == LINK_POINT_TO_POINT) {
            const struct link *chosen = representative(link);
            uint32_t *element = &elements[chosen - area->links.at];
            if (*element == NO_INDEX)
                *element = enter_link(clerk, position, &stubs, chosen);
            elements[link - area->links.at] = *element;
        } else if (link->type == LINK_TRANSIT && !lans_entered[lan]) {
            lans_entered[lan] = true;
            enter(clerk,
                  (struct failure){.element = {ELEMENT_LAN, area, link, &area->lans.at[lan], NULL},
                                   .serial = clerk->serial + area->links.count + lan,
                                   .prefix = area->lans.at[lan].prefix},
                  (struct site){.area = position, .ends = {to}});
        }
    }
}

static void enter_area(struct clerk *clerk, uint32_t position)
{
    struct docket *docket = clerk->docket;
    const struct graph *const *graphs = docket->reach->topology->graphs[position];
    const struct area *area = graphs[0]->area;
    uint32_t *elements = POOL_ARRAY(clerk->pool, uint32_t, area->links.count);
    bool *lans_entered = POOL_ARRAY(clerk->pool, bool, area->lans.count);
    for (size_t i = 0; i < area->links.count; i++)
        elements[i] = NO_INDEX;
    for (size_t i = 0; i < (graphs[0] == graphs[1] ? 1U : 2U); i++) {
        enter_graph(clerk, position, graphs[i], elements, lans_entered);
        docket->entrances[position][i] = entrances_of(clerk->pool, graphs[i], elements);
    }
    clerk->serial += area->links.count + area->lans.count;
}

static void record_offer(struct pool *pool, struct docket *docket, struct failure_trial *trial,
                         struct offer_changes *offer)
{
    offer->first = POOL_ARRAY(pool, size_t, docket->failures.count + 1);
    for (uint32_t failure = 0; failure < docket->failures.count; failure++) {
        trial_run(trial, failure);
        VEC_EACH (const struct new_cost, change, trial->changes)
            VEC_PUSH(pool, offer->changes, *change);
        offer->first[failure + 1] = offer->changes.count;
        docket->failures.at[failure].splits_area |= trial->splits_area;
        docket->sites[failure].moves_virtual_link |= trial->moves_virtual_link;
    }
}

static void record_offers(struct pool *pool, struct docket *docket)
{
    const struct reach *reach = docket->reach;
    struct pool *scratch = pool_new(pool);
    struct failure_trial *trial = trial_new(scratch, docket);
    for (unsigned stage = 0; stage < reach->last_stage; stage++) {
        docket->offer_changes[stage] = POOL_ARRAY(pool, struct offer_changes, reach->borders.count);
        for (size_t i = 0; i < reach->borders.count; i++) {
            trial_move(trial, reach->borders.at[i], stage);
            record_offer(pool, docket, trial, &docket->offer_changes[stage][i]);
        }
    }
    pool_free(scratch);
}

struct docket *docket_new(struct pool *pool, const struct model *model, unsigned topology)
{
    struct docket *docket = POOL_NEW(pool, struct docket);
    struct clerk clerk = {.pool = pool, .docket = docket};
    docket->reach = reach_new(pool, model, topology);
    docket->entrances = pool_alloc(pool, model->areas.count, sizeof *docket->entrances);
    for (uint32_t area = 0; area < model->areas.count; area++)
        enter_area(&clerk, area);
    for (uint32_t at = 0; at < model->routers.count; at++)
        if (reach_includes(docket->reach, at))
            enter(&clerk,
                  (struct failure){
                      .element = {.kind = ELEMENT_ROUTER, .router = &model->routers.at[at]},
                      .serial = clerk.serial + at},
                  (struct site){0});
    docket->sites = clerk.sites.at;
    record_offers(pool, docket);
    return docket;
}
