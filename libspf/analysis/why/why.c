#include "libspf/analysis/why/why.h"

#include "libspf/analysis/why/reasons.h"
#include "libspf/order.h"
#include "libspf/spf/evidence.h"
#include "libspf/spf/rfc1583.h"

/* What tells one advertisement from another, whatever its topologies. */
struct advert_key {
    uint32_t area, adv_router, lan_id, kind;
    struct ip_prefix prefix, source;
};

struct seen_advert {
    struct advert_key key;
};

struct why_state {
    struct explainer explainer;
    const struct why_question *question;
    struct explanation result;
    struct map seen; /* struct seen_advert */
};

/* True the first time. */
static bool note_advert(struct why_state *why_state, const struct area *area,
                        const struct advert *advert)
{
    struct advert_key key = {area ? area->id : 0, advert->adv_router, advert->lan_id,
                             advert->kind,        advert->prefix,     advert->extra->source};
    bool added = false;
    (void)map_intern(&why_state->seen, &key, &added);
    return added;
}

static bool is_relevant(const struct why_question *question, const struct ip_prefix *prefix,
                        const struct ip_prefix *source)
{
    bool any_source = question->source.address.family == FAMILY_NONE;
    if (question->lookup)
        return prefix_covers(prefix, &question->prefix);
    return prefix_compare(prefix, &question->prefix) == 0 &&
           (any_source || prefix_compare(source, &question->source) == 0 ||
            (!source->length && !question->source.length));
}

static struct explained_route lasting_route(struct pool *pool, struct calculation *calculation,
                                            const struct destination *destination,
                                            struct path route)
{
    struct explained_route kept = {.destination = destination, .route = route};
    const struct next_hops *hops = route_next_hops(calculation, &route);
    VEC_EACH (const struct next_hop, hop, *hops)
        VEC_PUSH(pool, kept.next_hops, *hop);
    kept.route.hops = NULL;
    kept.route.forwarder = NULL;
    return kept;
}

static void keep_route(struct why_state *why_state, const struct destination *destination,
                       struct path route)
{
    struct pool *pool = why_state->explainer.pool;
    struct calculation *calculation = why_state->explainer.calculation;
    struct explained_route kept = lasting_route(pool, calculation, destination, route);
    struct path opposite;
    if (route_depends_on_rfc1583(calculation, destination, &route, &opposite)) {
        struct explained_route other =
            lasting_route(pool, with_other_rfc1583(calculation), destination, opposite);
        kept.other_rfc1583 = pool_copy(pool, &other, sizeof other);
    }
    VEC_PUSH(pool, why_state->result.routes, kept);
}

/* Why a lookup passes by a route that is in the table. */
struct not_matched {
    const char *verdict, *reason, *reference;
};

static void explain_destination(struct why_state *why_state, const struct destination *destination,
                                const struct not_matched *not_matched)
{
    struct pool *pool = why_state->explainer.pool;
    struct judgement *judgements = POOL_ARRAY(pool, struct judgement, destination->candidate_count);
    struct path best = route_explained(why_state->explainer.calculation, destination, judgements);
    if (route_listed(&best) && !not_matched)
        keep_route(why_state, destination, best);
    size_t chosen = 0;
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        chosen += judgements[i].verdict == VERDICT_CHOSEN;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        struct reasoning reasoning = reason_about(
            &why_state->explainer, &destination->candidates[i], &judgements[i], &best, chosen);
        if (judgements[i].verdict == VERDICT_NOT_IN_AREA && !route_listed(&best))
            reasoning.reason = where_border_stops(&why_state->explainer, destination, &reasoning);
        if (reasoning.chosen && not_matched) {
            reasoning.chosen = false;
            reasoning.verdict = not_matched->verdict;
            reasoning.reason = not_matched->reason;
            reasoning.reference = not_matched->reference;
        }
        reasoning.reason = with_remarks(&why_state->explainer, destination,
                                        &destination->candidates[i], reasoning.reason);
        (void)note_advert(why_state, reasoning.area, reasoning.advert);
        VEC_PUSH(pool, why_state->result.candidates, reasoning);
    }
}

/* NULL for the destination that the router's lookup really ends at, and for those it tried. */
static const struct not_matched *why_not_matched(const struct why_state *why_state,
                                                 const struct destination *destination)
{
    static const struct not_matched other_source = {
        "other-source", "It is in the table, but only for packets from its source prefix.",
        "draft-xu-ospf-multi-homing-ipv6-00 8"};
    static const struct not_matched shorter = {
        "shorter-match", "It is in the table, but a longer match wins.", "RFC 2328 11.1"};
    const struct ip_prefix *source = destination_source(destination);
    if (source->length && !prefix_covers(source, &why_state->question->source))
        return &other_source;
    /* A lookup goes backwards through the destinations. */
    return why_state->result.instead && destination < why_state->result.instead ? &shorter : NULL;
}

static void explain_absent(struct why_state *why_state, const struct area *area,
                           const struct adverts *adverts)
{
    struct pool *pool = why_state->explainer.pool;
    unsigned topology = why_state->explainer.calculation->topology->id;
    VEC_EACH (const struct advert, advert, *adverts) {
        if (advert->kind == ADVERT_ASBR ||
            !is_relevant(why_state->question, &advert->prefix, &advert->extra->source) ||
            !note_advert(why_state, area, advert))
            continue;
        VEC_PUSH(pool, why_state->result.candidates,
                 (struct reasoning){
                     .advert = advert,
                     .area = area,
                     .verdict = "not-in-topology",
                     .reason = pool_printf(pool, "It has no metric for topology %u.", topology),
                     .reference = "RFC 4915 3.6",
                     .path = {.type = ROUTE_NONE}});
    }
}

static void explain_withdrawn(struct why_state *why_state)
{
    const struct why_question *question = why_state->question;
    const struct destination *match = question->lookup ? why_state->result.instead : NULL;
    MAP_EACH (const struct withdrawal, withdrawal, &question->withdrawals->all) {
        const struct advert *advert = &withdrawal->advert;
        struct reasoning reasoning;
        if (is_relevant(question, &advert->prefix, &advert->extra->source) &&
            (!match || advert->prefix.length >= match->prefix.length) &&
            reason_about_withdrawal(&why_state->explainer, withdrawal, &reasoning))
            VEC_PUSH(why_state->explainer.pool, why_state->result.candidates, reasoning);
    }
}

/* An address has the doubt of its lookup, and a prefix that of its own routes. */
static struct doubt doubt_about_prefix(const struct why_state *why_state)
{
    struct calculation *calculation = why_state->explainer.calculation;
    bool advertised = false;
    VEC_EACH (const struct destination, destination, calculation->topology->destinations) {
        if (!is_relevant(why_state->question, &destination->prefix,
                         destination_source(destination)))
            continue;
        struct path route = route_to(calculation, destination);
        struct doubt doubt = route_doubt(calculation, destination, &route);
        if (doubt.reason)
            return doubt;
        advertised = true;
    }
    if (advertised)
        return (struct doubt){0};
    return route_doubt(calculation, NULL, NULL);
}

static int compare_reasonings(const void *left, const void *right)
{
    const struct reasoning *a = left, *b = right;
    int order = FIRST_ORDER(
        ORDER(b->chosen, a->chosen), ORDER(b->advert->prefix.length, a->advert->prefix.length),
        ORDER(b->advert->extra->source.length, a->advert->extra->source.length),
        ORDER(a->path.type, b->path.type), ORDER(!b->withdrawal, !a->withdrawal),
        ORDER(a->path.type2_cost, b->path.type2_cost), ORDER(a->path.cost, b->path.cost),
        ORDER(a->advert->kind, b->advert->kind),
        ORDER(a->area ? a->area->id : 0, b->area ? b->area->id : 0),
        ORDER(a->advert->adv_router, b->advert->adv_router),
        ORDER(a->advert->lsa->key.id, b->advert->lsa->key.id),
        ORDER(a->advert->metric.use, b->advert->metric.use));
    return order ? order : prefix_compare(&a->advert->extra->source, &b->advert->extra->source);
}

/* The router's lookup, among the destinations that cover all of the prefix. */
static void look_up(struct why_state *why_state)
{
    struct calculation *calculation = why_state->explainer.calculation;
    const struct why_question *question = why_state->question;
    const struct ip_address *address = &question->prefix.address;
    const struct ip_address *source =
        question->source.address.family != FAMILY_NONE ? &question->source.address : NULL;
    const struct destination *match = NULL;
    do
        match = topology_match(calculation->topology, match, address, source);
    while (match && match->prefix.length > question->prefix.length);
    struct decision decision = forward_matched_packet(calculation, match, address, source);
    if (decision.action == ACTION_DELIVER &&
        decision.route.advert->prefix.length > question->prefix.length)
        decision = forward_from_match(calculation, match, address, source);
    why_state->result.action = decision.action;
    why_state->result.instead = decision.destination;
    if (decision.action == ACTION_FORWARD && decision.route.advert->kind >= ADVERT_NSSA &&
        decision.route.advert->adv_router == calculation->root)
        why_state->result.handed_on = decision.route.advert;
    why_state->result.doubt = question->lookup ? decision.doubt : doubt_about_prefix(why_state);
    why_state->explainer.uncertain = why_state->result.doubt.reason != DOUBT_NONE;
}

struct explanation why_explain(struct pool *pool, struct calculation *calculation,
                               const struct why_question *question)
{
    const struct topology *topology = calculation->topology;
    struct why_state why_state = {
        .explainer = {.pool = pool,
                      .calculation = calculation,
                      .tree_limits =
                          POOL_ARRAY(pool, const struct tree_limit *, calculation->tree_count),
                      .withdrawals = question->withdrawals},
        .question = question,
        .seen = MAP_OF(pool, struct seen_advert, key),
    };
    if (!model_router(topology->model, calculation->root))
        return (struct explanation){.action = ACTION_BEYOND_CAPTURE,
                                    .unknown_table = true,
                                    .doubt = table_doubt(calculation)};
    look_up(&why_state);
    VEC_EACH (const struct destination, destination, topology->destinations)
        if (is_relevant(question, &destination->prefix, destination_source(destination)))
            explain_destination(&why_state, destination,
                                question->lookup ? why_not_matched(&why_state, destination) : NULL);
    VEC_EACH (const struct area, area, topology->model->areas)
        explain_absent(&why_state, area, &area->adverts);
    explain_absent(&why_state, NULL, &topology->model->externals);
    if (question->withdrawals)
        explain_withdrawn(&why_state);
    VEC_SORT(why_state.result.candidates, compare_reasonings);
    return why_state.result;
}

const char *advert_kind_name(enum advert_kind kind)
{
    static const char *const names[] = {
        [ADVERT_LAN] = "network", [ADVERT_STUB] = "stub",         [ADVERT_SUMMARY] = "summary",
        [ADVERT_NSSA] = "nssa",   [ADVERT_EXTERNAL] = "external", [ADVERT_ASBR] = "asbr-summary",
    };
    return names[kind];
}
