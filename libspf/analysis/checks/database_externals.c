/* External routes that routers cannot use, or never hear of. */
#include "libspf/analysis/checks/batch.h"
#include "libspf/analysis/checks/mt.h"
#include "libspf/lsdb/drift.h"
#include "libspf/spf/translation.h"

static bool offers_route(const struct advert *advert, unsigned id)
{
    return metric_counts(&advert->metric, id, false) && advert->metric.value != LS_INFINITY &&
           !(advert->options & PREFIX_NU);
}

static void in_each_topology(struct checker *checker, void (*find)(struct checker *, unsigned id))
{
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        if (!id || checker->model->has_topology[id])
            find(checker, id);
}

/* Whether the area needs routes in the topology. */
static bool area_has_topology(struct checker *checker, const struct area *area, unsigned id)
{
    if (!id)
        return true;
    const struct area_coverage *coverage = checker_coverage(checker, area, id);
    return coverage->routers > coverage->islands;
}

static bool takes_part(struct checker *checker, const struct area *area, unsigned id,
                       uint32_t router)
{
    return id ? is_linked(checker, area, id, router) : router_is_current(checker, area, router);
}

/* A fault that the default topology has too is reported there. */
static struct finding *finding_of_externals(struct checker *checker, const char *code,
                                            const struct batch *batch, unsigned id)
{
    struct finding *finding = finding_of_batch(checker, code, batch);
    finding->spans_areas = true;
    if (id) {
        finding_topology(finding, id);
        finding_follows(finding, about_adverts(batch->router));
    } else {
        finding_explains(finding, about_adverts(batch->router));
    }
    return finding;
}

/* A normal area where the router is at work without the E bit, if it has the bit in none. */
static const struct area *area_without_e_bit(const struct checker *checker, uint32_t id)
{
    const struct router *router = model_router(checker->model, id);
    const struct area *found = NULL;
    for (size_t i = 0; router && i < router->attachment_count; i++) {
        const struct attachment *attachment = &router->attachments[i];
        if (attachment->node->flags & ROUTER_E)
            return NULL;
        if (attachment->area->kind == AREA_NORMAL &&
            router_is_current(checker, attachment->area, id))
            found = attachment->area;
    }
    return found;
}

static void report_non_boundary(struct checker *checker, const struct batch *batch,
                                const struct area *area, unsigned id)
{
    struct finding *finding = finding_of_externals(checker, "external-from-non-asbr", batch, id);
    finding_evidence(finding, "It originates %s, and its router-LSA lacks the E bit.",
                     batch_words(checker, batch, "external"));
    finding_consequence(finding, "Routers ignore such external LSAs.");
    finding_rests_on(finding, area, area_node(area, batch->router)->lsa);
    finding_needs_settled(finding, area, batch->lsa);
}

/* The externals of each router, and the type 7 LSAs of each in each area. */
static struct map externals_by_router(const struct checker *checker, unsigned id)
{
    struct map batches = batches_new(checker);
    VEC_EACH (const struct advert, advert, checker->model->externals)
        if (offers_route(advert, id))
            batch_add_advert(&batches, NULL, advert);
    VEC_EACH (const struct area, area, checker->model->areas)
        VEC_EACH (const struct advert, advert, area->adverts)
            if (advert->kind == ADVERT_NSSA && offers_route(advert, id))
                batch_add_advert(&batches, area, advert);
    return batches;
}

static bool carried(const struct checker *checker, const struct area *area,
                    const struct lsdb_entry *lsa)
{
    const struct lsdb_area *seen = map_find(&checker->instance->areas, &area->id);
    return area->kind == AREA_NORMAL && area->nodes.count && lsa->carriers & seen->carrier_bit;
}

static bool is_offered(struct checker *checker, const struct candidate *candidate,
                       const struct area *area, unsigned id)
{
    return candidate->area == (uint32_t)(area - checker->model->areas.at) &&
           candidate->advert->metric.value != LS_INFINITY &&
           router_is_current(checker, area, candidate->advert->adv_router) &&
           (!id || vertex_has_edges(checker_coverage(checker, area, id)->graph, candidate->vertex));
}

static bool reaches_asbr(struct checker *checker, const struct area *area, unsigned id,
                         uint32_t router)
{
    const struct boundary_router *asbr =
        topology_boundary_router(checker_topology(checker, id), router);
    for (uint32_t i = 0; asbr && i < asbr->summary_count; i++)
        if (is_offered(checker, &asbr->summaries[i], area, id))
            return true;
    return takes_part(checker, area, id, router);
}

static void follow_area(struct finding *finding, uint32_t area)
{
    finding_follows(finding, about_reach(area, 0));
    if (finding->topology)
        finding_follows(finding, about_reach(area, finding->topology));
}

static void follow_reach(struct finding *finding, const struct area *area, uint32_t id)
{
    const struct router *router = model_router(finding->checker->model, id);
    follow_area(finding, area->id);
    follow_area(finding, BACKBONE);
    for (size_t i = 0; router && i < router->attachment_count; i++)
        follow_area(finding, router->attachments[i].area->id);
}

/* Whether the topology reaches the ASBR anywhere. If not, mt-asbr-outside tells. */
static bool is_in_topology(struct checker *checker, uint32_t asbr, unsigned id)
{
    const struct router *router = model_router(checker->model, asbr);
    return router
               ? router_presence(checker, router, id) == PRESENCE_LINKED
               : topology_boundary_router(checker_topology(checker, id), asbr)->summary_count > 0;
}

/* A dead router's externals are no fault, and unreachable-router tells of those that we know. */
static void examine_asbr(struct checker *checker, const struct batch *batch, unsigned id)
{
    bool alive = router_is_alive(checker, batch->router);
    if ((!alive && model_router(checker->model, batch->router)) ||
        (id && !is_in_topology(checker, batch->router, id)))
        return;
    VEC_EACH (const struct area, area, checker->model->areas) {
        if (!carried(checker, area, batch->lsa) || !area_has_topology(checker, area, id) ||
            reaches_asbr(checker, area, id, batch->router))
            continue;
        struct finding *finding = finding_of_externals(checker, "asbr-unreachable", batch, id);
        finding->has_area = true;
        finding->area = area->id;
        finding_evidence(finding,
                         "It originates %s, but no path or ASBR summary of the area leads to it.",
                         batch_words(checker, batch, "external"));
        finding_consequence(finding, "The area has no routes from those LSAs.");
        if (!alive)
            finding_doubt(finding,
                          "the router may be down, as the capture has no router-LSA of it");
        finding_needs_whole(finding, area);
        finding_needs_settled(finding, area, batch->lsa);
        const struct router *router = model_router(checker->model, batch->router);
        for (size_t i = 0; router && i < router->attachment_count; i++) {
            const struct area *own = router->attachments[i].area;
            finding_needs_settled(finding, own, router->attachments[i].node->lsa);
            if (only_in_baseline(checker->instance, own->id)) /* it may have gone since */
                finding_needs_graph(finding, own);
        }
        follow_reach(finding, area, batch->router);
        return;
    }
}

static void examine_originators(struct checker *checker, unsigned id)
{
    struct map batches = externals_by_router(checker, id);
    MAP_EACH (const struct batch, batch, &batches) {
        const struct area *nssa = batch->key.area;
        const struct area *area = nssa ? NULL : area_without_e_bit(checker, batch->router);
        if (nssa && router_is_current(checker, nssa, batch->router) &&
            !(area_node(nssa, batch->router)->flags & ROUTER_E))
            area = nssa;
        if (area)
            report_non_boundary(checker, batch, area, id);
        else if (!nssa)
            examine_asbr(checker, batch, id);
    }
}

static void find_bad_originators(struct checker *checker)
{
    in_each_topology(checker, examine_originators);
}

/* Whether an area has an advertisement, of `last_kind` or before, that holds the address. */
static bool reaches_address(struct checker *checker, const struct area *area, unsigned id,
                            const struct ip_address *address, enum advert_kind last_kind)
{
    const struct topology *topology = checker_topology(checker, id);
    for (const struct destination *match = NULL;
         (match = topology_match(topology, match, address, NULL));)
        for (uint32_t i = 0;
             i < match->candidate_count && match->candidates[i].advert->kind <= last_kind; i++)
            if (is_offered(checker, &match->candidates[i], area, id))
                return true;
    return false;
}

static void examine_forwarding(struct checker *checker, struct map *batches,
                               const struct area *area, const struct advert *advert)
{
    bool nssa = advert->kind == ADVERT_NSSA;
    unsigned id = advert->metric.topology;
    if (area_has_topology(checker, area, id) &&
        !reaches_address(checker, area, id, &advert->extra->forwarding,
                         nssa ? ADVERT_STUB : ADVERT_SUMMARY) &&
        (nssa ? takes_part(checker, area, id, advert->adv_router)
              : reaches_asbr(checker, area, id, advert->adv_router)))
        batch_add_advert(batches, area, advert);
}

static bool is_forwarded(const struct advert *advert, unsigned id)
{
    return advert->extra->forwarding.family != FAMILY_NONE && offers_route(advert, id);
}

static void report_forwarding(struct checker *checker, const struct batch *batch)
{
    const struct area *area = batch->key.area;
    const struct advert *advert = batch->advert;
    unsigned id = advert->metric.topology;
    struct ip_prefix host = prefix_host(advert->extra->forwarding);
    struct finding *finding =
        finding_of_externals(checker, "forwarding-address-unreachable", batch, id);
    finding_evidence(
        finding,
        "It originates %s with a forwarding address, %s, to which the area has no %s route.",
        batch_words(checker, batch, "external"), address_text(&host.address).text,
        advert->kind == ADVERT_NSSA ? "intra-area" : "intra- or inter-area");
    finding_consequence(finding, "The area has no routes from those LSAs.");
    finding_needs_whole(finding, area);
    finding_needs_settled(finding, area, batch->lsa);
    if (area_node(area, batch->router))
        finding_needs_settled(finding, area, area_node(area, batch->router)->lsa);
    follow_reach(finding, area, batch->router);
    finding_follows(finding, about_prefix(&host));
    if (!id)
        finding_explains(finding, about_prefix(&host));
}

static void examine_forwarding_addresses(struct checker *checker, unsigned id)
{
    struct map batches = batches_new(checker);
    VEC_EACH (const struct area, area, checker->model->areas)
        VEC_EACH (const struct advert, advert, area->adverts)
            if (advert->kind == ADVERT_NSSA && is_forwarded(advert, id))
                examine_forwarding(checker, &batches, area, advert);
    VEC_EACH (const struct advert, advert, checker->model->externals)
        if (is_forwarded(advert, id))
            VEC_EACH (const struct area, area, checker->model->areas)
                if (carried(checker, area, advert->lsa))
                    examine_forwarding(checker, &batches, area, advert);
    MAP_EACH (const struct batch, batch, &batches)
        report_forwarding(checker, batch);
}

static void find_bad_forwarding(struct checker *checker)
{
    in_each_topology(checker, examine_forwarding_addresses);
}

/* Whether a type 5 LSA or a range has it, or a better route keeps the translator from using it. */
static bool is_passed_on(struct checker *checker, const struct area *nssa,
                         const struct advert *advert, unsigned id)
{
    const struct topology *topology = checker_topology(checker, id);
    for (const struct destination *match = NULL;
         (match = topology_match(topology, match, &advert->prefix.address, NULL));) {
        bool same = match->prefix.length == advert->prefix.length;
        for (uint32_t i = 0; i < match->candidate_count; i++) {
            const struct advert *other = match->candidates[i].advert;
            if ((same && other->kind != ADVERT_NSSA) || translates(other, advert, nssa))
                return true;
        }
    }
    return false;
}

static void report_untranslated(struct checker *checker, const struct batch *batch,
                                const struct area *backbone, bool translates_some)
{
    const struct ip_address *forwarding = &batch->advert->extra->forwarding;
    struct ip_prefix host = prefix_host(*forwarding);
    struct finding *finding = finding_of_batch(checker, "nssa-untranslated", batch);
    unsigned id = batch->advert->metric.topology;
    if (id)
        finding_topology(finding, id);
    finding_evidence(
        finding, "It asks for the translation of %s, for which there is no type 5 LSA or range.",
        batch_words(checker, batch, "type 7 LSA"));
    finding_consequence(finding, "The other areas have no such route.");
    if (forwarding->family == FAMILY_NONE) {
        finding_evidence(finding, "The forwarding address, which translation needs, is missing.");
    } else if (id && is_passed_on(checker, batch->key.area, batch->advert, 0)) {
        finding_evidence(finding, "The translator translates it in the default topology.");
        finding_remedy(finding,
                       "Check that the translator is in this topology, and translates in it.");
    } else if (translates_some) {
        finding_evidence(finding,
                         "Other type 7 LSAs are translated, so a range may hide it on purpose.");
        finding->severity = SEVERITY_NOTE;
    }
    finding_takes_doubt(finding, area_doubt(checker->model, BACKBONE, GROUP_EXTERNALS));
    finding_needs_whole(finding, backbone);
    finding_needs_settled(finding, batch->key.area, batch->lsa);
    finding_follows(finding, about_prefix(&host));
    follow_reach(finding, batch->key.area, batch->router);
}

/* Whether the default topology has the same LSA untranslated, which is reported there. */
static bool fails_by_default(struct checker *checker, const struct area *nssa,
                             const struct advert *advert)
{
    const struct destination *same =
        topology_find(checker_topology(checker, 0), &advert->prefix, NULL);
    for (uint32_t i = 0; same && i < same->candidate_count; i++) {
        const struct advert *other = same->candidates[i].advert;
        if (other->kind == ADVERT_NSSA && other->adv_router == advert->adv_router &&
            other->options & PREFIX_P && offers_route(other, 0))
            return !is_passed_on(checker, nssa, other, 0);
    }
    return false;
}

static void examine_nssa(struct checker *checker, const struct area *area,
                         const struct area *backbone, unsigned id)
{
    struct map batches = batches_new(checker);
    bool translates_some = false;
    VEC_EACH (const struct advert, advert, area->adverts) {
        if (advert->kind != ADVERT_NSSA || !(advert->options & PREFIX_P) ||
            !offers_route(advert, id) || !takes_part(checker, area, id, advert->adv_router) ||
            area_node(area, advert->adv_router)->flags & ROUTER_B)
            continue;
        if (is_passed_on(checker, area, advert, id))
            translates_some = true;
        else if (!id || !fails_by_default(checker, area, advert))
            batch_add_advert(&batches, area, advert);
    }
    MAP_EACH (const struct batch, batch, &batches)
        report_untranslated(checker, batch, backbone, translates_some);
}

static void examine_translations(struct checker *checker, unsigned id)
{
    const struct area *backbone = model_area(checker->model, BACKBONE);
    VEC_EACH (const struct area, area, checker->model->areas)
        if (area->kind == AREA_NSSA && backbone && backbone->nodes.count &&
            (!id || checker_coverage(checker, area, id)->reach == REACH_JOINED))
            examine_nssa(checker, area, backbone, id);
}

static void find_untranslated(struct checker *checker)
{
    in_each_topology(checker, examine_translations);
}

static const struct check checks[] = {
    {"external-from-non-asbr", SEVERITY_WARNING, "RFC 2328 16.4 (3)", find_bad_originators,
     "A router that is not an ASBR originates externals.",
     "Look for a router with the same id in another area. If there is none, restart its OSPF "
     "process."},
    {"asbr-unreachable", SEVERITY_WARNING, "RFC 2328 16.4 (3)", NULL,
     "An area has the external LSAs of a router, but no path to that router.",
     "Check that the ABRs reach it, and originate an ASBR summary for it."},
    {"forwarding-address-unreachable", SEVERITY_WARNING, "RFC 2328 16.4 (3), RFC 3101 2.5",
     find_bad_forwarding, "No internal route leads to an external's forwarding address.",
     "Advertise the subnet of that address and do not filter it at the ABRs, or suppress the "
     "forwarding address."},
    {"nssa-untranslated", SEVERITY_WARNING, "RFC 3101 3.2", find_untranslated,
     "A type 7 LSA has the P bit, but is not translated into a type 5 LSA.",
     "Check which ABR is the translator, its ranges, and the forwarding address."},
    {0},
};

const struct check_family database_externals_checks = {"Database", checks, false};
