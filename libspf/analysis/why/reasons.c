#include "libspf/analysis/why/reasons.h"

#include "libspf/lsdb/names.h"
#include "libspf/words.h"

/* One judged candidate. */
struct subject {
    struct explainer *explainer;
    const struct candidate *candidate;
    const struct advert *advert;
    const struct area *area;
    const struct path *path, *best;
    size_t chosen;
};

#define SAY(subject, ...) pool_printf((subject)->explainer->pool, __VA_ARGS__)

const char *explainer_name(const struct explainer *explainer, uint32_t router)
{
    const struct model *model = explainer->calculation->topology->model;
    return pool_printf(explainer->pool, "%s", router_text(model->instance->names, router).text);
}

static const char *name(const struct subject *subject, uint32_t router)
{
    return explainer_name(subject->explainer, router);
}

static const char *root(const struct subject *subject)
{
    return name(subject, subject->explainer->calculation->root);
}

static const char *advertiser(const struct subject *subject)
{
    return name(subject, subject->advert->adv_router);
}

/* What a sentence of "no path" begins with; the far end follows. */
static const char *no_path(const struct subject *subject)
{
    return subject->explainer->uncertain
               ? SAY(subject, "The input does not show a path from %s to", root(subject))
               : SAY(subject, "%s has no path to", root(subject));
}

static const char *far_end(const struct subject *subject, const struct tree_limit *tree_limit)
{
    if (!tree_limit->lan)
        return name(subject, tree_limit->other);
    if (tree_limit->lan->prefix.address.family != FAMILY_NONE)
        return SAY(subject, "the LAN %s", prefix_text(&tree_limit->lan->prefix).text);
    return SAY(subject, "the LAN of %s", name(subject, tree_limit->other));
}

static const char *tree_limit_words(const struct subject *subject,
                                    const struct tree_limit *tree_limit)
{
    const char *router = name(subject, tree_limit->router), *other = far_end(subject, tree_limit);
    unsigned topology = subject->explainer->calculation->topology->id;
    switch (tree_limit->kind) {
    case TREE_LIMIT_NO_MT:
        return SAY(subject,
                   "The SPF tree stops between %s and %s: that link needs MT-OSPFv3 LSAs, and %s "
                   "has no MT capability.",
                   other, router, root(subject));
    case TREE_LIMIT_TRANSIT_AREA:
        return SAY(subject,
                   "The SPF tree stops at the virtual link between %s and %s: its transit area %s "
                   "has no path between them in topology %u.",
                   other, router, area_id_text(tree_limit->transit->id).text, topology);
    case TREE_LIMIT_ONE_SIDED_TOPOLOGY:
        return SAY(subject,
                   "The SPF tree stops at a one-sided link: %s has no metric for topology %u on "
                   "its link to %s.",
                   router, topology, other);
    case TREE_LIMIT_ONE_SIDED:
        return SAY(subject,
                   "The SPF tree stops at a one-sided link: %s lists %s, which has no link back.",
                   other, router);
    case TREE_LIMIT_NOT_ON_LAN:
        return SAY(subject, "The SPF tree stops at %s, whose network-LSA does not list %s.", other,
                   router);
    case TREE_LIMIT_NO_IPV6:
        return SAY(subject, "The SPF tree stops at %s, which has the V6 bit clear.", router);
    case TREE_LIMIT_NO_TRANSIT:
        return SAY(subject, "The SPF tree stops at %s, which carries no transit traffic.", router);
    case TREE_LIMIT_NOT_IN_TOPOLOGY:
        return SAY(subject,
                   "The SPF tree stops between %s and %s, whose link is not in topology %u.", other,
                   router, topology);
    default:
        return "No link in the database leads to it. Either it is down, or some LSAs were not "
               "captured.";
    }
}

static const char *where_tree_stops(const struct subject *subject, const struct tree *tree,
                                    uint32_t vertex)
{
    struct explainer *explainer = subject->explainer;
    const struct tree_limit **tree_limits =
        &explainer->tree_limits[tree - explainer->calculation->trees];
    if (!*tree_limits)
        *tree_limits = find_tree_limits(explainer->pool, explainer->calculation, tree);
    return tree_limit_words(subject, &(*tree_limits)[vertex]);
}

static const char *unreachable_asbr(const struct subject *subject)
{
    const struct calculation *calculation = subject->explainer->calculation;
    const char *lead = SAY(subject, "%s the ASBR %s.", no_path(subject), advertiser(subject));
    for (size_t i = 0; i < calculation->tree_count; i++) {
        const struct tree *tree = &calculation->trees[i];
        uint32_t vertex = router_vertex(tree->area, subject->advert->adv_router);
        if (vertex != NO_VERTEX && tree->distance[vertex] == UNREACHABLE)
            return SAY(subject, "%s %s", lead, where_tree_stops(subject, tree, vertex));
    }
    const struct topology *topology = calculation->topology;
    if (subject->explainer->uncertain)
        return lead;
    return SAY(subject,
               "%s It is not in any of this router's areas that accept external LSAs, and %s.",
               lead,
               topology->boundary_routers.at[subject->candidate->vertex].summary_count
                   ? "no ASBR summary for it is usable here"
                   : "no ABR originates an ASBR summary for it in this topology");
}

static const char *unreachable(const struct subject *subject)
{
    const struct candidate *candidate = subject->candidate;
    if (!subject->area)
        return unreachable_asbr(subject);
    bool lan = subject->advert->kind == ADVERT_LAN;
    const char *area = SAY(subject, "%s", area_id_text(subject->area->id).text);
    if (candidate->vertex == NO_VERTEX)
        return SAY(subject, "%s %s has no %s-LSA of %s.",
                   subject->explainer->uncertain ? "The input for area" : "Area", area,
                   lan ? "such network" : "router", advertiser(subject));
    const struct tree *tree = subject->explainer->calculation->tree_of_area[candidate->area];
    return SAY(subject, "%s %s in area %s. %s", no_path(subject),
               lan ? "this LAN" : advertiser(subject), area,
               where_tree_stops(subject, tree, candidate->vertex));
}

static const char *chosen_words(const struct subject *subject)
{
    const struct advert *advert = subject->advert;
    const struct path *path = subject->path;
    const char *shared =
        subject->chosen > 1 ? " It shares the traffic with equal-cost routes (ECMP)." : "";
    const char *via = advert->kind == ADVERT_LAN ? "the LAN" : advertiser(subject);
    if (advert->extra->forwarding.family != FAMILY_NONE)
        via = SAY(subject, "the forwarding address %s",
                  address_text(&advert->extra->forwarding).text);
    if (path->type == ROUTE_EXT2)
        return SAY(subject, "Its type 2 metric is %u, and it costs %u to reach %s.%s",
                   path->type2_cost, path->cost, via, shared);
    if (advert->kind == ADVERT_LAN)
        return SAY(subject, "It costs %u to reach the LAN.%s", path->cost, shared);
    return SAY(subject, "It costs %u to reach %s, and %u from there.%s",
               path->cost - advert->metric.value, via, advert->metric.value, shared);
}

static const char *not_in_area(const struct subject *subject)
{
    return SAY(
        subject, "This LSA stays within area %s, and %s is not %sin it.",
        area_id_text(subject->area->id).text, root(subject),
        area_doubt(subject->explainer->calculation->topology->model, subject->area->id, GROUP_GRAPH)
                    .reason &&
                subject->explainer->uncertain
            ? "seen "
            : "");
}

static const char *other_mode(const struct subject *subject)
{
    if (subject->advert->metric.use == USE_IF_MT)
        return SAY(subject, "It is in an MT-OSPFv3 LSA, and %s has no MT capability.",
                   root(subject));
    if (subject->advert->metric.use == USE_UNLESS_MT)
        return "For a router with MT capability, an MT-OSPFv3 LSA replaces this ordinary one.";
    return subject->advert->metric.use == USE_IF_EXCLUDING
               ? "This is the MT-ID 0 metric, which is used only in exclusion mode."
               : "This is the TOS 0 metric; in exclusion mode only an MT-ID 0 metric is used.";
}

static const char *unresolved(const struct subject *subject)
{
    return SAY(subject, "%s %s no %s to the forwarding address %s in this topology.", root(subject),
               subject->explainer->uncertain ? "has, as far as the input shows," : "has",
               subject->advert->kind == ADVERT_NSSA ? "intra-area route within the NSSA"
                                                    : "usable intra- or inter-area route",
               address_text(&subject->advert->extra->forwarding).text);
}

static const char *worse_type(const struct subject *subject)
{
    static const char *const types[] = {"an intra-area route", "an inter-area route",
                                        "a type 1 external", "a type 2 external"};
    return SAY(subject, "It gives %s, and %s is preferred regardless of cost.",
               types[subject->path->type], types[subject->best->type]);
}

static const char *worse_type2_cost(const struct subject *subject)
{
    return SAY(subject, "Its type 2 metric is %u, and the best is %u.", subject->path->type2_cost,
               subject->best->type2_cost);
}

static const char *equivalent(const struct subject *subject)
{
    return subject->advert->kind == ADVERT_LAN ? "It has the same cost as the chosen LAN, and only "
                                                 "the network-LSA with the higher id is used."
                                               : "It is equal to a chosen LSA and forwards packets "
                                                 "in the same way, so only one of them is used.";
}

static const char *worse_cost(const struct subject *subject)
{
    return SAY(
        subject, "%s %u, and the best costs %u.",
        subject->path->type == ROUTE_EXT2
            ? "The type 2 metrics are equal. The path to its ASBR or forwarding address costs"
            : "It costs",
        subject->path->cost, subject->best->cost);
}

/* Each verdict has a fixed sentence, or a function that makes one. */
static const struct {
    const char *verdict, *reference, *sentence;
    const char *(*words)(const struct subject *subject);
} rules[VERDICTS] = {
    [VERDICT_CHOSEN] = {"chosen", NULL, NULL, chosen_words},
    [VERDICT_NOT_IN_AREA] = {"not-in-area", "RFC 2328 6", NULL, not_in_area},
    [VERDICT_NO_EXTERNALS] =
        {"stub-area", "RFC 2328 3.6",
         "The router is in stub areas or NSSAs only, which accept no AS-external LSAs.", NULL},
    [VERDICT_OTHER_MODE] = {"other-exclusion-mode", "RFC 4915 4.5", NULL, other_mode},
    [VERDICT_NO_UNICAST] = {"no-unicast", "RFC 5340 A.4.1.1",
                            "Its NU bit keeps the prefix out of the calculation.", NULL},
    [VERDICT_NO_DST_SRC] = {"no-dst-src", "draft-xu-ospf-multi-homing-ipv6-00 9",
                            "The router does not match on sources.", NULL},
    [VERDICT_INFINITY] = {"ls-infinity", "RFC 2328 16.2 and 16.4",
                          "Its metric is LSInfinity, which withdraws the prefix.", NULL},
    [VERDICT_OWN] = {"own-advertisement", "RFC 2328 16.2 and 16.4",
                     "A router installs no route from its own summary and external LSAs.", NULL},
    [VERDICT_UNREACHABLE] = {"advertiser-unreachable", "RFC 2328 16", NULL, unreachable},
    [VERDICT_NOT_BORDER] = {"not-abr", "RFC 2328 16.2",
                            "The advertising router's router-LSA lacks the B bit of an ABR.", NULL},
    [VERDICT_NOT_BOUNDARY] = {"not-asbr", "RFC 2328 16.4",
                              "The advertising router's router-LSA lacks the E bit of an ASBR.",
                              NULL},
    [VERDICT_NOT_BACKBONE] = {"not-through-backbone", "RFC 2328 16.2",
                              "An ABR uses only the summaries of the backbone.", NULL},
    [VERDICT_OWN_RANGE] = {"own-range", "RFC 2328 16.2",
                           "The router itself summarizes this prefix, from its own area.", NULL},
    [VERDICT_NSSA_DEFAULT] = {"nssa-default", "RFC 3101 2.5",
                              "An ABR uses a type 7 default route only if the LSA has the P bit "
                              "and the NSSA imports summaries.",
                              NULL},
    [VERDICT_FORWARDING_UNRESOLVED] = {"forwarding-unresolved", "RFC 3101 2.5", NULL, unresolved},
    [VERDICT_FORWARDING_OWN] = {"forwarding-own", "RFC 2328 16.4",
                                "The forwarding address is the router's own, so it gives no route.",
                                NULL},
    [VERDICT_WORSE_TYPE] = {"worse-type", "RFC 2328 11", NULL, worse_type},
    [VERDICT_WORSE_TYPE2_COST] = {"worse-type2-cost", "RFC 2328 16.4", NULL, worse_type2_cost},
    [VERDICT_WORSE_ASBR_PATH] = {"worse-asbr-path", "RFC 2328 16.4.1",
                                 "With RFC1583Compatibility off, an intra-area path through a "
                                 "non-backbone area is preferred regardless of cost.",
                                 NULL},
    [VERDICT_WORSE_COST] = {"worse-cost", "RFC 2328 16", NULL, worse_cost},
    [VERDICT_EQUIVALENT] = {"equivalent", "RFC 2328 16.1, RFC 3101 2.5", NULL, equivalent},
};

struct reasoning reason_about(struct explainer *explainer, const struct candidate *candidate,
                              const struct judgement *judgement, const struct path *best,
                              size_t chosen)
{
    const struct model *model = explainer->calculation->topology->model;
    enum verdict verdict = judgement->verdict;
    struct subject subject = {
        .explainer = explainer,
        .candidate = candidate,
        .advert = candidate->advert,
        .area = candidate->area == NO_INDEX ? NULL : &model->areas.at[candidate->area],
        .path = &judgement->path,
        .best = best,
        .chosen = chosen,
    };
    struct reasoning reasoning = {
        .advert = subject.advert,
        .area = subject.area,
        .chosen = verdict == VERDICT_CHOSEN,
        .verdict = rules[verdict].verdict,
        .reason = rules[verdict].words ? rules[verdict].words(&subject) : rules[verdict].sentence,
        .reference = rules[verdict].reference,
        .path = judgement->path,
    };
    if (verdict == VERDICT_OTHER_MODE && metric_depends_on_mt(&subject.advert->metric)) {
        reasoning.verdict =
            subject.advert->metric.use == USE_IF_MT ? "no-mt-capability" : "replaced-by-mt";
        reasoning.reference = "draft-ietf-ospf-mt-ospfv3-03 19";
    }
    reasoning.path.hops = NULL;
    reasoning.path.forwarder = NULL;
    return reasoning;
}
