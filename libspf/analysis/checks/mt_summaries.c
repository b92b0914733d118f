/* What ABRs pass on in the default topology, and leave out of another. */
#include "libspf/analysis/checks/batch.h"
#include "libspf/analysis/checks/mt.h"
#include "libspf/spf/evidence.h"
#include "libspf/spf/route.h"

/* One area in one topology. */
struct summary_scope {
    struct checker *checker;
    const struct topology *topology;
    const struct area *area;
    struct pool *pool;
    struct calculation **at_abr; /* by vertex; made on first use */
};

static bool is_into_area(const struct summary_scope *scope, const struct candidate *candidate)
{
    return candidate->advert->kind > ADVERT_STUB &&
           candidate->area == (uint32_t)(scope->area - scope->topology->model->areas.at);
}

/* LSInfinity is an entry too: the ABR means that there is no route. */
static bool has_entry(const struct summary_scope *scope, const struct destination *destination,
                      uint32_t abr)
{
    for (uint32_t i = 0; destination && i < destination->candidate_count; i++)
        if (is_into_area(scope, &destination->candidates[i]) &&
            destination->candidates[i].advert->adv_router == abr)
            return true;
    return false;
}

/* Whether some ABR in the topology gives the area the prefix, or a shorter one around it. */
static bool is_covered(const struct summary_scope *scope, const struct ip_prefix *prefix)
{
    for (const struct destination *match = NULL;
         (match = topology_match(scope->topology, match, &prefix->address, NULL));)
        for (uint32_t i = 0; match->prefix.length <= prefix->length && i < match->candidate_count;
             i++) {
            const struct advert *advert = match->candidates[i].advert;
            if (is_into_area(scope, &match->candidates[i]) && advert->metric.value < LS_INFINITY &&
                is_linked(scope->checker, scope->area, scope->topology->id, advert->adv_router))
                return true;
        }
    return false;
}

static struct calculation *calculation_at(const struct summary_scope *scope, uint32_t abr)
{
    struct calculation **calculation = &scope->at_abr[router_vertex(scope->area, abr)];
    if (!*calculation) {
        *calculation = calculation_new(scope->pool, scope->topology);
        calculation_run(*calculation, abr);
    }
    return *calculation;
}

/* RFC 2328 12.4.3: whether the ABR has a route in the topology that it would summarize here. */
static bool would_summarize(const struct summary_scope *scope, uint32_t abr,
                            const struct destination *destination)
{
    struct calculation *calculation = calculation_at(scope, abr);
    struct path route = route_to(calculation, destination);
    if (route.type > ROUTE_INTER || route.area == scope->area ||
        (route.type == ROUTE_INTER && route.area->id != BACKBONE))
        return false;
    const struct next_hops *hops = route_next_hops(calculation, &route);
    VEC_EACH (const struct next_hop, hop, *hops)
        if (hop->link && hop->link->lsa->key.area == scope->area->id)
            return false;
    return true;
}

static int compare_with_prefix(const void *element, const void *key)
{
    return prefix_compare(&((const struct destination *)element)->prefix, key);
}

/* The prefix itself or, if the summary is a range, a destination within it. */
static bool is_left_out(const struct summary_scope *scope, const struct advert *summary)
{
    const struct topology *topology = scope->topology;
    bool is_range = !topology_find(topology, &summary->prefix, NULL);
    for (size_t i = VEC_LOWER_BOUND(topology->destinations, &summary->prefix, compare_with_prefix);
         i < topology->destinations.count; i++) {
        const struct destination *destination = &topology->destinations.at[i];
        if (!prefix_covers(&summary->prefix, &destination->prefix))
            break;
        if (has_entry(scope, destination, summary->adv_router)) {
            if (destination->prefix.length == summary->prefix.length)
                return false;
        } else if ((is_range || destination->prefix.length == summary->prefix.length ||
                    destination->candidates->advert->kind <= ADVERT_STUB) &&
                   would_summarize(scope, summary->adv_router, destination)) {
            return true;
        }
    }
    return false;
}

static void weigh_abr(struct finding *finding, const struct batch *batch)
{
    const struct router *router = model_router(finding->checker->model, batch->router);
    finding_needs_settled(finding, batch->key.area, batch->lsa);
    for (size_t i = 0; i < router->attachment_count; i++) {
        finding_needs_graph(finding, router->attachments[i].area);
        finding_needs_settled(finding, router->attachments[i].area,
                              router->attachments[i].node->lsa);
    }
    if (finding->checker->model->version == 3) /* the entry would be in another LSA */
        finding_needs_whole(finding, batch->key.area);
}

static void report_summaries(const struct summary_scope *scope, const struct batch *batch,
                             bool covered)
{
    struct finding *finding = finding_of_batch(scope->checker, "mt-summary-missing", batch);
    finding_topology(finding, scope->topology->id);
    finding_evidence(
        finding,
        "It sends %s with no metric for this topology, although it has such a route itself.",
        batch_words(scope->checker, batch, "summary"));
    finding_consequence(finding, covered ? "The area uses another ABR or a shorter prefix instead."
                                         : "The area gets no such route in this topology.");
    if (covered)
        finding->severity = SEVERITY_NOTE;
    weigh_abr(finding, batch);
}

static bool is_from_linked_abr(const struct summary_scope *scope, const struct advert *advert)
{
    return (advert->kind == ADVERT_SUMMARY || advert->kind == ADVERT_NSSA) &&
           advert->metric.topology == 0 && advert->metric.value < LS_INFINITY &&
           !advert->extra->source.length &&
           is_linked(scope->checker, scope->area, scope->topology->id, advert->adv_router) &&
           area_node(scope->area, advert->adv_router)->flags & ROUTER_B;
}

static void examine_summaries(const struct summary_scope *scope)
{
    struct map batches[2] = {batches_new(scope->checker), batches_new(scope->checker)};
    VEC_EACH (const struct advert, advert, scope->area->adverts)
        if (advert->kind == ADVERT_SUMMARY && advert->prefix.length &&
            is_from_linked_abr(scope, advert) && is_left_out(scope, advert))
            batch_add_advert(&batches[is_covered(scope, &advert->prefix)], scope->area, advert);
    for (size_t covered = 0; covered < COUNT_OF(batches); covered++)
        MAP_EACH (const struct batch, batch, &batches[covered])
            report_summaries(scope, batch, covered);
}

static bool extends_beyond(const struct summary_scope *scope)
{
    VEC_EACH (const struct area, area, scope->checker->model->areas)
        if (area != scope->area &&
            checker_coverage(scope->checker, area, scope->topology->id)->routers)
            return true;
    return false;
}

/* A topology that stays within the area needs no default. */
static void report_default(const struct summary_scope *scope, const struct batch *batch)
{
    struct checker *checker = scope->checker;
    bool unseen = other_areas_missing(model_router(checker->model, batch->router));
    if (!unseen && !extends_beyond(scope))
        return;
    struct finding *finding = finding_of_batch(checker, "mt-default-missing", batch);
    finding_topology(finding, scope->topology->id);
    finding_evidence(finding, "Its default route into the %s has no metric for this topology.",
                     scope->area->kind == AREA_NSSA ? "NSSA" : "stub area");
    finding_consequence(
        finding,
        "In this topology the area reaches only its own prefixes and those in summary-LSAs.");
    if (!extends_beyond(scope))
        finding_doubt(finding, "the capture does not show whether other areas have the topology");
    weigh_abr(finding, batch);
}

static void examine_default(const struct summary_scope *scope)
{
    const struct ip_prefix all = {
        .address.family = (uint8_t)model_family(scope->topology->model, scope->topology->id)};
    if (scope->area->kind == AREA_NORMAL || is_covered(scope, &all))
        return;
    struct map batches = batches_new(scope->checker);
    VEC_EACH (const struct advert, advert, scope->area->adverts)
        if (!advert->prefix.length && is_from_linked_abr(scope, advert))
            batch_add_advert(&batches, scope->area, advert);
    MAP_EACH (const struct batch, batch, &batches)
        report_default(scope, batch);
}

void find_missing_summaries(struct checker *checker)
{
    const struct check_options *options = checker->options;
    /* These findings explain no others, so those that would be hidden need not be sought. */
    for (unsigned id = 1; id < TOPOLOGIES; id++) {
        if (!checker->model->has_topology[id] || options->hides_topology[id])
            continue;
        VEC_EACH (const struct area, area, checker->model->areas) {
            if (options->has_area && area->id != options->area)
                continue;
            struct pool *pool = pool_new(checker->scratch);
            struct summary_scope scope = {
                checker, checker_topology(checker, id), area, pool,
                POOL_ARRAY(pool, struct calculation *, area->nodes.count)};
            examine_default(&scope);
            examine_summaries(&scope);
            pool_free(pool);
        }
    }
}
