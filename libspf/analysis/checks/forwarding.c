/* Loops and black holes. The search meets each many times, and here they are gathered by cause. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/analysis/loops/loop_search.h"

enum cause { CAUSE_UNKNOWN, CAUSE_MODES, CAUSE_NO_DST_SRC, CAUSE_RFC1583, CAUSE_FORWARDING };

enum { HOPS_NAMED = 6 };

#define SAME_RFC1583                                                                               \
    "Give all routers the same RFC1583Compatibility. FRR, BIRD and NX-OS default to off, and IOS " \
    "to on."

#define CLOCKS_APART (120 * SECOND)

struct fault_summary {
    struct {
        uint32_t kind, cause;
        uint32_t first, second; /* the area, the router, or the loop's lowest two routers */
    } key;
    /* The first packet that showed it; one that is sure, if any is. */
    const struct destination *destination;
    struct ip_address address, source;
    VEC(uint32_t) path;
    uint32_t with_rfc1583, without_rfc1583; /* two of the path whose settings make it loop */
    struct doubt doubt;
    /* All of them. */
    VEC(uint32_t) routers;
    VEC(uint32_t) prefixes; /* among the destinations, once for each class that they are in */
    size_t distinct_routers;
    const struct packet_class *counted;
};

struct fault_table {
    struct checker *checker;
    const struct topology *topology;
    struct map summaries;
};

/* An area in which the two routers build the default topology from different metrics, or NULL. */
static const struct area *area_of_mixed_modes(const struct model *model, uint32_t a, uint32_t b)
{
    const struct router *router = model_router(model, a);
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct attachment *own = &router->attachments[i];
        const struct node *other = area_node(own->area, b);
        if (other && other->excluding != own->node->excluding)
            return own->area;
    }
    return NULL;
}

/* Whether an external of one router has the other's address as its forwarding address. */
static bool names_as_forwarder(const struct model *model, const struct destination *destination,
                               uint32_t from, uint32_t to)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct advert *advert = destination->candidates[i].advert;
        const struct owned_address *owner =
            advert->adv_router == from ? model_owner(model, &advert->extra->forwarding) : NULL;
        if (owner && owner->router == to)
            return true;
    }
    return false;
}

static struct fault_summary diagnose(const struct fault_table *table,
                                     const struct forwarding_fault *forwarding_fault)
{
    const struct model *model = table->topology->model;
    const uint32_t *routers = forwarding_fault->routers;
    uint32_t lowest = UINT32_MAX, second = UINT32_MAX;
    for (size_t i = 0; i < forwarding_fault->router_count; i++) {
        uint32_t from = routers[i], to = routers[(i + 1) % forwarding_fault->router_count];
        const struct area *area = table->topology->id ? NULL : area_of_mixed_modes(model, from, to);
        if (forwarding_fault->class->source.family != FAMILY_NONE &&
            !router_matches_sources(&model->settings, to) &&
            router_matches_sources(&model->settings, from))
            return (struct fault_summary){.key = {forwarding_fault->kind, CAUSE_NO_DST_SRC, to, 0}};
        if (area && !forwarding_fault->rfc1583)
            return (struct fault_summary){
                .key = {forwarding_fault->kind, CAUSE_MODES, area->id, 0}};
        if (forwarding_fault->kind == FORWARDING_LOOP &&
            names_as_forwarder(model, forwarding_fault->class->matches.at[0], from, to))
            return (struct fault_summary){.key = {FORWARDING_LOOP, CAUSE_FORWARDING, from, to}};
        if (from < second)
            second = from < lowest ? lowest : from;
        lowest = from < lowest ? from : lowest;
    }
    if (forwarding_fault->rfc1583)
        return (struct fault_summary){
            .key = {forwarding_fault->kind, CAUSE_RFC1583, lowest, second}};
    return forwarding_fault->kind == FORWARDING_LOOP
               ? (struct fault_summary){.key = {forwarding_fault->kind, CAUSE_UNKNOWN, lowest,
                                                second}}
               : (struct fault_summary){
                     .key = {forwarding_fault->kind, CAUSE_UNKNOWN, routers[1], 0}};
}

/* A range may swallow unused space, but no live network of the border router's own areas. */
static bool is_in_use(const struct fault_table *table,
                      const struct forwarding_fault *forwarding_fault)
{
    const struct destination *destination = forwarding_fault->class->matches.at[0];
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        const struct advert *advert = candidate->advert;
        if (advert->kind > ADVERT_STUB || advert->options & PREFIX_NU ||
            candidate->vertex == NO_VERTEX)
            continue;
        const struct area *area = &table->topology->model->areas.at[candidate->area];
        const struct graph *graph = table->topology->graphs[candidate->area][area->excluding];
        if (metric_counts(&advert->metric, table->topology->id, area->excluding) &&
            (advert->kind == ADVERT_STUB || vertex_has_edges(graph, candidate->vertex)) &&
            area_evidence(table->checker, area)->current[candidate->vertex] &&
            area_node(area, forwarding_fault->routers[1]))
            return true;
    }
    return false;
}

static bool is_loop(uint32_t kind)
{
    return kind == FORWARDING_LOOP || kind == FORWARDING_POSSIBLE_LOOP;
}

static void note_forwarding_fault(void *context, const struct forwarding_fault *forwarding_fault)
{
    struct fault_table *table = context;
    struct pool *pool = table->checker->scratch;
    const struct packet_class *class = forwarding_fault->class;
    if (forwarding_fault->kind == FORWARDING_DISCARD && !is_in_use(table, forwarding_fault))
        return;
    struct fault_summary like = diagnose(table, forwarding_fault);
    struct fault_summary *summary = map_intern(&table->summaries, &like.key, NULL);
    if (!summary->destination || (summary->doubt.reason && !forwarding_fault->doubt.reason)) {
        summary->doubt = forwarding_fault->doubt;
        summary->path.count = 0;
        summary->destination = class->matches.at[0];
        summary->address = class->address;
        summary->source = class->source;
        for (size_t i = 0; i < forwarding_fault->router_count; i++)
            VEC_PUSH(pool, summary->path, forwarding_fault->routers[i]);
        for (size_t i = 0; forwarding_fault->rfc1583 && i < forwarding_fault->router_count; i++)
            if (forwarding_fault->rfc1583[i] != CHOICE_INFER)
                *(forwarding_fault->rfc1583[i] == CHOICE_ON ? &summary->with_rfc1583
                                                            : &summary->without_rfc1583) =
                    forwarding_fault->routers[i];
    }
    for (size_t i = 0; summary->counted != class && i < class->members.count; i++)
        VEC_PUSH(pool, summary->prefixes,
                 (uint32_t)(class->members.at[i] - table->topology->destinations.at));
    summary->counted = class;
    for (size_t i = !is_loop(forwarding_fault->kind); i < forwarding_fault->router_count; i++)
        VEC_PUSH(pool, summary->routers, forwarding_fault->routers[i]);
    if (summary->routers.count > 2 * summary->distinct_routers)
        summary->distinct_routers = VEC_SORT_UNIQUE(summary->routers, compare_u32);
}

/* "10.1.0.0/16", or "::/0 from 2001:db8::". */
static const char *packet_words(struct finding *finding, const struct fault_summary *summary)
{
    const char *prefix = involve_prefix(finding, &summary->destination->prefix);
    return summary->source.family == FAMILY_NONE
               ? prefix
               : pool_printf(finding->checker->scratch, "%s from %s", prefix,
                             address_text(&summary->source).text);
}

static void tell_loop(struct finding *finding, const struct fault_summary *summary)
{
    const struct checker *checker = finding->checker;
    const char *path = "";
    for (size_t i = 1; i < summary->path.count && i <= HOPS_NAMED; i++)
        path = pool_printf(checker->scratch, "%sto %s, ", path,
                           i < HOPS_NAMED ? router_words(checker, summary->path.at[i]) : "others");
    finding_evidence(finding, "A packet for %s %s from %s %sand back.",
                     packet_words(finding, summary),
                     summary->key.kind == FORWARDING_LOOP ? "goes" : "would go",
                     router_words(checker, summary->path.at[0]), path);
}

static void tell_loss(struct finding *finding, const struct fault_summary *summary)
{
    const struct checker *checker = finding->checker;
    finding_evidence(finding, "%s sends packets for %s to %s, which %s.",
                     router_words(checker, summary->path.at[0]), packet_words(finding, summary),
                     router_words(checker, summary->path.at[1]),
                     summary->key.kind == FORWARDING_DISCARD
                         ? "advertises a range that covers it but cannot reach it"
                         : "has no route");
    finding_follows(finding, about_prefix(&summary->destination->prefix));
}

static void tell_cause(struct finding *finding, const struct fault_summary *summary)
{
    const struct checker *checker = finding->checker;
    if (summary->key.cause == CAUSE_NO_DST_SRC) {
        const char *router = router_words(checker, summary->key.first);
        finding_evidence(finding, "%s does not match on sources, and its neighbor does.", router);
        finding_remedy(finding, "Give %s dst/src routing, or keep it off the paths to the exits.",
                       router);
    } else if (summary->key.cause == CAUSE_MODES) {
        finding->has_area = true;
        finding->area = summary->key.first;
        finding_evidence(
            finding, "Some of these routers use MT-ID 0 metrics, and others use TOS 0 metrics.");
        finding_remedy(finding, "Put all routers of the area in the same exclusion mode.");
        finding->reference = "RFC 4915 4.1";
    } else if (summary->key.cause == CAUSE_RFC1583) {
        finding_evidence(finding,
                         "That happens %s %s has RFC1583Compatibility on and %s has it off.",
                         summary->key.kind == FORWARDING_LOOP ? "because" : "if",
                         router_words(checker, summary->with_rfc1583),
                         router_words(checker, summary->without_rfc1583));
        finding_remedy(finding, "%s", SAME_RFC1583);
        finding->reference = "RFC 2328 16.4.1";
    } else if (summary->key.cause == CAUSE_FORWARDING) {
        finding_evidence(finding, "The forwarding address of the external of %s belongs to %s.",
                         router_words(checker, summary->key.first),
                         router_words(checker, summary->key.second));
        finding_remedy(finding, "Correct the next hops of the redistributed routes.");
        finding->reference = "RFC 2328 16.4 (3)";
    } else {
        finding->suspect_route.router = *VEC_LAST(summary->path);
        finding->suspect_route.to = summary->address;
    }
}

/* Within one area, routers lack the same LSAs. Between areas, any that is missing may matter. */
static void weigh_attachment(struct finding *finding, const struct fault_summary *summary,
                             const struct attachment *attachment)
{
    const struct checker *checker = finding->checker;
    const struct area *area = attachment->area;
    finding_cite(finding, attachment->node->lsa);
    if (!is_loop(summary->key.kind) || summary->key.cause == CAUSE_MODES)
        finding_follows(finding, about_reach(area->id, finding->topology));
    if (!is_loop(summary->key.kind))
        finding_follows_cuts(finding, area);
    if (summary->key.cause != CAUSE_UNKNOWN)
        return;
    if (checker->model->areas.count > 1)
        finding_needs_whole(finding, area);
    else
        finding_needs_graph(finding, area);
    finding_needs_settled(finding, area, attachment->node->lsa);
}

/* What goes wrong on the way may begin where the prefix is advertised. */
static void weigh_origins(struct finding *finding, const struct fault_summary *summary)
{
    const struct model *model = finding->checker->model;
    for (uint32_t i = 0; i < summary->destination->candidate_count; i++) {
        const struct candidate *candidate = &summary->destination->candidates[i];
        const struct advert *advert = candidate->advert;
        finding_follows(finding, about_adverts(advert->adv_router));
        if (advert->kind == ADVERT_SUMMARY || candidate->area == NO_INDEX)
            continue;
        const struct area *area = &model->areas.at[candidate->area];
        if (model->areas.count > 1) {
            finding_follows(finding, about_reach(area->id, finding->topology));
            finding_needs_graph(finding, area);
        }
    }
}

/* A border router's area is not among its attachments if its router-LSA there is missing. */
static void weigh_gaps(struct finding *finding, uint32_t router)
{
    const struct checker *checker = finding->checker;
    VEC_EACH (const struct area, area, checker->model->areas)
        if (!area_node(area, router) && router_has_gap(checker, area->id, router))
            finding_needs_whole(finding, area);
}

static void weigh(struct finding *finding, const struct fault_summary *summary)
{
    const struct checker *checker = finding->checker;
    int64_t earliest = INT64_MAX, latest = INT64_MIN;
    VEC_EACH (const uint32_t, id, summary->path) {
        const struct router *router = model_router(checker->model, *id);
        for (size_t i = 0; i < router->attachment_count; i++) {
            int64_t clock = area_evidence(checker, router->attachments[i].area)->clock;
            earliest = clock < earliest ? clock : earliest;
            latest = clock > latest ? clock : latest;
            weigh_attachment(finding, summary, &router->attachments[i]);
        }
        if (summary->key.cause == CAUSE_UNKNOWN)
            weigh_gaps(finding, *id);
    }
    if (summary->key.cause == CAUSE_UNKNOWN)
        weigh_origins(finding, summary);
    if (summary->key.cause == CAUSE_UNKNOWN && latest - earliest > CLOCKS_APART)
        finding_doubt(finding, "the captures of their areas end %s apart",
                      span_words(checker, latest - earliest));
    /* A known cause is a fault of configuration, which no further LSA would mend. */
    if (summary->key.cause == CAUSE_UNKNOWN || summary->doubt.reason != DOUBT_NO_PROOF)
        finding_takes_doubt(finding, summary->doubt);
}

static void report_summary(const struct fault_table *table, struct fault_summary *summary)
{
    struct checker *checker = table->checker;
    bool loop = is_loop(summary->key.kind),
         possible = summary->key.kind == FORWARDING_POSSIBLE_LOOP;
    const char *loop_code = possible                                 ? "rfc1583-mix"
                            : summary->key.cause == CAUSE_NO_DST_SRC ? "dst-src-loop"
                                                                     : "forwarding-loop";
    struct finding *finding = finding_new(checker, loop ? loop_code : "black-hole");
    finding_topology(finding, table->topology->id);
    VEC_SORT_UNIQUE(summary->routers, compare_u32);
    VEC_SORT_UNIQUE(summary->prefixes, compare_u32);
    finding_headline(finding, "%s",
                     involve_all(finding, summary->routers.at, summary->routers.count));
    (loop ? tell_loop : tell_loss)(finding, summary);
    tell_cause(finding, summary);
    finding_consequence(finding, "Traffic for %s %s.",
                        count_words(checker, summary->prefixes.count, "prefix"),
                        possible ? "would then loop"
                        : loop   ? "can loop until its TTL expires"
                                 : "is dropped there");
    weigh(finding, summary);
}

static bool *find_absent_routers(const struct checker *checker)
{
    const struct model *model = checker->model;
    bool *absent = POOL_ARRAY(checker->scratch, bool, model->routers.count);
    VEC_EACH (const struct router, router, model->routers)
        for (size_t i = 0; i < router->attachment_count; i++)
            absent[router - model->routers.at] |=
                !router_is_current(checker, router->attachments[i].area, router->id);
    return absent;
}

static void find_summaries(struct checker *checker)
{
    const bool *absent = find_absent_routers(checker);
    const struct check_options *options = checker->options;
    bool limited = options->has_area || options->limits_loops;
    const struct area *area = limited ? model_area(checker->model, options->area) : NULL;
    if (limited && !area)
        return;
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!checker->model->has_topology[id] || checker->options->hides_topology[id])
            continue;
        struct fault_table table = {checker, checker_topology(checker, id),
                                    MAP_OF(checker->scratch, struct fault_summary, key)};
        search_for_loops(checker->scratch, &(struct loop_search){.topology = table.topology,
                                                                 .absent = absent,
                                                                 .jobs = checker->options->jobs,
                                                                 .report = note_forwarding_fault,
                                                                 .context = &table,
                                                                 .area = area,
                                                                 .only_networks = true});
        MAP_EACH (struct fault_summary, summary, &table.summaries)
            report_summary(&table, summary);
    }
}

static const struct check checks[] = {
    {"forwarding-loop", SEVERITY_ERROR, "RFC 2328 16", find_summaries,
     "The routers' tables send a packet back to a router that it has already passed.",
     "Compare the routers' routes, and fix the cause of the difference."},
    {"dst-src-loop", SEVERITY_ERROR, "draft-xu-ospf-multi-homing-ipv6-00 9", NULL,
     "A packet loops between a router that matches on sources and one that does not.",
     "Give the router dst/src routing, or keep it off the paths to the exits."},
    {"rfc1583-mix", SEVERITY_NOTE, "RFC 2328 16.4.1", NULL,
     "A packet would loop if these routers differed in RFC1583Compatibility, which no packet "
     "shows.",
     SAME_RFC1583},
    {"black-hole", SEVERITY_ERROR, "RFC 2328 16", NULL,
     "A router receives packets for which it has no route. Unused addresses in a default route or "
     "an area range do not count.",
     "Restore that router's route, or withdraw the advertisement."},
    {0},
};

const struct check_family forwarding_checks = {"Forwarding", checks, true};
