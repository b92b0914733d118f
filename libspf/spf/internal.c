/* Intra-area, inter-area and transit-area paths: RFC 2328 16.1 to 16.3, and RFC 3509. */
#include "libspf/spf/evidence.h"
#include "libspf/spf/inter_area.h"
#include "libspf/spf/range.h"
#include "libspf/spf/stages.h"

static bool tree_reaches(const struct tree *tree, uint32_t vertex)
{
    return vertex != NO_VERTEX && tree->distance[vertex] != UNREACHABLE;
}

struct path tree_path(const struct calculation *calculation, const struct tree *tree,
                      uint32_t vertex)
{
    if (!tree_reaches(tree, vertex))
        return (struct path){.type = ROUTE_NONE};
    return (struct path){.type = ROUTE_INTRA,
                         .cost = tree->distance[vertex],
                         .area = tree->area,
                         .hops = tree_hops(calculation, tree, vertex)};
}

enum verdict screen_advert(const struct calculation *calculation, const struct candidate *candidate)
{
    const struct advert *advert = candidate->advert;
    if (candidate->area != NO_INDEX && !calculation->tree_of_area[candidate->area])
        return VERDICT_NOT_IN_AREA;
    if (advert->metric.use == (calculation->no_mt ? USE_IF_MT : USE_UNLESS_MT))
        return VERDICT_OTHER_MODE;
    if (advert->options & PREFIX_NU)
        return VERDICT_NO_UNICAST;
    if (!calculation->dst_src && advert->extra->source.length > 0)
        return VERDICT_NO_DST_SRC;
    if (advert->metric.value >= LS_INFINITY)
        return VERDICT_INFINITY;
    if (advert->kind > ADVERT_STUB && is_calculation_root(calculation, advert->adv_router))
        return VERDICT_OWN;
    return VERDICT_CHOSEN;
}

/* The path through the advertiser's vertex; VERDICT_CHOSEN if there is one. */
static enum verdict path_through(const struct calculation *calculation,
                                 const struct candidate *candidate, struct path *path)
{
    enum verdict verdict = screen_advert(calculation, candidate);
    if (verdict != VERDICT_CHOSEN)
        return verdict;
    const struct advert *advert = candidate->advert;
    const struct tree *tree = calculation->tree_of_area[candidate->area];
    const struct node *nodes = tree->area->nodes.at;
    if (!metric_counts(&advert->metric, calculation->topology->id, node_mode(&nodes[tree->root])))
        return VERDICT_OTHER_MODE;
    if (!tree_reaches(tree, candidate->vertex))
        return VERDICT_UNREACHABLE;
    if (advert->kind > ADVERT_STUB && !(nodes[candidate->vertex].flags & ROUTER_B))
        return VERDICT_NOT_BORDER;
    /* Written once: copying a path that was just filled in stalls the processor. */
    *path = (struct path){.type = advert->kind > ADVERT_STUB ? ROUTE_INTER : ROUTE_INTRA,
                          .cost = tree->distance[candidate->vertex] + advert->metric.value,
                          .area = tree->area,
                          .hops = tree_hops(calculation, tree, candidate->vertex),
                          .advert = advert};
    return VERDICT_CHOSEN;
}

static void offer_through(struct selection *selection, const struct candidate *candidate)
{
    struct path path;
    enum verdict verdict = path_through(selection->calculation, candidate, &path);
    if (verdict == VERDICT_CHOSEN)
        selection_offer(selection, candidate, &path);
    else
        selection_reject(selection, candidate, verdict);
}

/* RFC 2328 16.2, as RFC 3509 2.2 has it. */
static void offer_summary(struct selection *selection, const struct candidate *candidate,
                          bool overruled)
{
    const struct calculation *calculation = selection->calculation;
    enum verdict verdict = screen_advert(calculation, candidate);
    if (verdict == VERDICT_CHOSEN &&
        !root_examines_summaries(calculation, calculation->tree_of_area[candidate->area]->area->id))
        verdict = VERDICT_NOT_BACKBONE;
    if (verdict == VERDICT_CHOSEN && overruled)
        verdict = VERDICT_OWN_RANGE;
    if (verdict == VERDICT_CHOSEN)
        offer_through(selection, candidate);
    else
        selection_reject(selection, candidate, verdict);
}

/* RFC 2328 16.3: a transit area may shorten a backbone route, which keeps its type and area. */
static void offer_shortcuts(struct selection *selection, const struct candidate *first,
                            const struct candidate *end)
{
    const struct calculation *calculation = selection->calculation;
    if (!selection->best.area ||
        !transit_may_shorten(selection->best.type, selection->best.area->id))
        return;
    for (const struct candidate *candidate = first; candidate < end; candidate++) {
        const struct tree *tree = calculation->tree_of_area[candidate->area];
        struct path path;
        if (!tree || !tree->transit_capability ||
            path_through(calculation, candidate, &path) != VERDICT_CHOSEN)
            continue;
        path.type = selection->best.type;
        path.area = selection->best.area;
        selection_offer(selection, candidate, &path);
    }
}

static bool is_own_summary(const struct calculation *calculation, const struct candidate *candidate)
{
    const struct advert *advert = candidate->advert;
    return (advert->kind == ADVERT_SUMMARY || advert->kind == ADVERT_ASBR) &&
           advert->adv_router == calculation->root && advert->metric.value < LS_INFINITY &&
           calculation->tree_of_area[candidate->area];
}

const struct candidate *root_summary(const struct calculation *calculation,
                                     const struct candidate *first, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (is_own_summary(calculation, &first[i]))
            return &first[i];
    return NULL;
}

const struct area *intra_route_area(const struct calculation *calculation,
                                    const struct destination *destination)
{
    struct path best = {.type = ROUTE_NONE}, path;
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (destination->candidates[i].advert->kind <= ADVERT_STUB &&
            path_through(calculation, &destination->candidates[i], &path) == VERDICT_CHOSEN &&
            (!best.area || path.cost < best.cost))
            best = path;
    return best.area;
}

/* Ranges are configuration: a summary that the root has no route for is taken to be one. */
static void offer_summaries(struct selection *selection, const struct destination *destination,
                            const struct candidate *first, const struct candidate *end)
{
    const struct calculation *calculation = selection->calculation;
    const struct candidate *own = selection->best.type == ROUTE_NONE
                                      ? root_summary(calculation, first, (size_t)(end - first))
                                      : NULL;
    const struct area *into = own ? calculation->tree_of_area[own->area]->area : NULL;
    bool range =
        own && into->id == BACKBONE && range_component(calculation, destination, into, NULL);
    bool overruled = range || (own && origin_beyond_capture(calculation, destination));
    for (const struct candidate *candidate = first; candidate < end; candidate++)
        offer_summary(selection, candidate, overruled);
    offer_shortcuts(selection, first, end);
    if (own && selection->best.type == ROUTE_NONE &&
        (range || range_component(calculation, destination, into, NULL)))
        selection->best = (struct path){.type = ROUTE_DISCARD,
                                        .cost = own->advert->metric.value,
                                        .area = into,
                                        .advert = own->advert};
}

void offer_internal_paths(struct selection *selection, const struct destination *destination)
{
    const struct candidate *candidate = selection->candidates, *end = candidate + selection->count;
    for (; candidate < end && candidate->advert->kind <= ADVERT_STUB; candidate++)
        offer_through(selection, candidate);
    const struct candidate *summaries = candidate;
    while (candidate < end && candidate->advert->kind == ADVERT_SUMMARY)
        candidate++;
    if (candidate > summaries)
        offer_summaries(selection, destination, summaries, candidate);
}

void offer_asbr_paths(struct selection *selection, const struct tree *tree, uint32_t asbr)
{
    const struct calculation *calculation = selection->calculation;
    uint32_t vertex = router_vertex(tree->area, asbr);
    struct path path = tree_path(calculation, tree, vertex);
    if (path.type == ROUTE_INTRA && tree->area->nodes.at[vertex].flags & ROUTER_E)
        selection_offer(selection, NULL, &path);
    if (selection->count == 0)
        return;
    bool overruled = calculation->beyond_capture &&
                     root_summary(calculation, selection->candidates, selection->count);
    for (size_t i = 0; i < selection->count; i++)
        if (calculation->tree_of_area[selection->candidates[i].area] == tree)
            offer_summary(selection, &selection->candidates[i], overruled);
    offer_shortcuts(selection, selection->candidates, selection->candidates + selection->count);
}
