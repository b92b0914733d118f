/* RFC 4915 4: what exclusion mode, on or off, does to the default topology. */
#include "libspf/analysis/checks/mt.h"
#include "libspf/spf/range.h"

/* The two metrics that one router's links have for the default topology. */
struct zero_metrics {
    bool any, differ;
};

static struct zero_metrics zero_metrics_of(const struct node *node)
{
    struct zero_metrics zero = {0};
    for (size_t i = 0; i < node->link_count; i++) {
        const struct metric *on = link_metric(&node->links[i], 0, true);
        const struct metric *off = link_metric(&node->links[i], 0, false);
        zero.any |= on && on->use == USE_IF_EXCLUDING;
        zero.differ |= !on || !off || on->value != off->value;
    }
    return zero;
}

static void find_inactive_in(struct checker *checker, const struct area *area)
{
    struct router_list routers = {0};
    bool differ = false;
    VEC_EACH (const struct node, node, area->nodes) {
        struct zero_metrics zero = zero_metrics_of(node);
        if (!zero.any || node->excluding || !router_is_current(checker, area, node->id))
            continue;
        VEC_PUSH(checker->scratch, routers, node->id);
        differ |= zero.differ;
    }
    if (!routers.count)
        return;
    struct finding *finding = finding_in_topology(checker, "exclusion-inactive", area, 0);
    finding->spans_areas = true;
    if (area->excluding_from == FROM_OPTION)
        finding->depends_on = INPUT_EXCLUSION;
    headline_routers(finding, &routers);
    finding_evidence(finding, "%s MT-ID 0 metrics, but %s.",
                     routers.count == 1 ? "Its router-LSA has" : "Their router-LSAs have",
                     area->excluding_from == FROM_OPTION ? "exclusion mode was given as off"
                                                         : "the Hellos lack the MT bit");
    finding_consequence(
        finding, differ ? "Routers still use the TOS 0 metrics, so the costs and exclusions in the "
                          "MT-ID 0 metrics have no effect."
                        : "Routers still use the TOS 0 metrics, which have the same values.");
    if (!differ)
        finding->severity = SEVERITY_NOTE;
    if (area->excluding)
        finding_follows(finding, about_reach(area->id, 0));
}

static void find_inactive(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas)
        find_inactive_in(checker, area);
}

static bool in_other_topologies(const struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++)
        for (uint32_t k = 0; k < node->links[i].metric_count; k++)
            if (node->links[i].metrics[k].topology)
                return true;
    return false;
}

/* RFC 4915 7.2 lets a router stay out. Then it is in other topologies, and neighbors agree. */
static bool is_left_out_by_design(const struct area_coverage *coverage, uint32_t vertex)
{
    const struct node *node = &coverage->graph->area->nodes.at[vertex];
    for (size_t i = 0; i < node->link_count; i++)
        if (node->links[i].reverse && link_metric(node->links[i].reverse, 0, true))
            return false;
    return coverage->presence[vertex] == PRESENCE_NONE && in_other_topologies(node);
}

/* Whether MT-ID 0 metrics alone put the router's links and prefixes in the default topology. */
static bool needs_id_0(const struct area *area, const struct node *node)
{
    return area->excluding || node->encodings == 1U << ENCODING_MT;
}

static const char *mode_words(const struct area *area)
{
    return area->excluding ? "The area is in exclusion mode"
                           : "MT-OSPFv3 LSAs have replaced the ordinary ones";
}

static void needs_mode(struct finding *finding, const struct area *area)
{
    if (!area->excluding) {
        finding->reference = "MT-OSPFv3 15";
        finding_needs_vertices(finding, area);
    } else if (area->excluding_from == FROM_LSAS) {
        finding_doubt(finding, "no Hello shows the area's mode");
        finding->depends_on = INPUT_EXCLUSION;
    }
}

static bool has_default_link(const struct area *area, const struct node *node)
{
    for (size_t i = 0; i < node->link_count; i++)
        if (link_metric(&node->links[i], 0, area->excluding))
            return true;
    return false;
}

static size_t linked_in_default(struct checker *checker, const struct area *area)
{
    const struct area_coverage *coverage = checker_coverage(checker, area, 0);
    size_t count = 0;
    for (size_t vertex = 0; vertex < area->nodes.count; vertex++)
        count += coverage->presence[vertex] == PRESENCE_LINKED;
    return count;
}

static void report_cut_off(struct checker *checker, const struct area *area,
                           struct router_list *routers, bool by_design)
{
    if (!routers->count)
        return;
    bool one = routers->count == 1, tos_alone = false;
    struct finding *finding = finding_in_topology(checker, "exclusion-router-cut-off", area, 0);
    finding->spans_areas = true;
    headline_routers(finding, routers);
    finding_evidence(finding, "%s, and none of %s links has an MT-ID 0 metric.", mode_words(area),
                     one ? "its" : "their");
    finding_consequence(
        finding, "%s default topology %s.", area->excluding ? "TOS 0 is ignored, so the" : "The",
        !linked_in_default(checker, area) ? "is empty here: no route crosses this area"
        : one                             ? "does not reach it here"
                                          : "does not reach them here");
    if (!one)
        finding_remedy(finding, "Give an MT-ID 0 metric to each link and prefix that is to stay in "
                                "the default topology.");
    needs_mode(finding, area);
    if (by_design)
        finding->severity = SEVERITY_NOTE;
    VEC_EACH (const uint32_t, router, *routers) {
        tos_alone |= !in_other_topologies(area_node(area, *router));
        if (router_has_gap(checker, area->id, *router))
            finding_needs_whole(finding, area);
    }
    for (unsigned id = 0; id < (tos_alone ? TOPOLOGIES : 1); id++)
        if (checker->model->has_topology[id])
            finding_explains(finding, about_reach(area->id, id));
}

static void find_cut_off(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas) {
        struct router_list routers[2] = {0};
        for (uint32_t vertex = 0; vertex < area->nodes.count; vertex++) {
            const struct node *node = &area->nodes.at[vertex];
            if (!needs_id_0(area, node) || has_default_link(area, node) ||
                !node_is_adjacent(checker, area, vertex))
                continue;
            bool by_design = is_left_out_by_design(checker_coverage(checker, area, 0), vertex);
            VEC_PUSH(checker->scratch, routers[by_design], node->id);
        }
        /* No design leaves out half of an area. */
        if (routers[true].count && routers[true].count >= linked_in_default(checker, area)) {
            VEC_EACH (const uint32_t, router, routers[true])
                VEC_PUSH(checker->scratch, routers[false], *router);
            routers[true].count = 0;
        }
        report_cut_off(checker, area, &routers[false], false);
        report_cut_off(checker, area, &routers[true], true);
    }
}

/* A prefix on an area's routers. */
struct stub_prefix {
    struct ip_prefix prefix;
    const struct advert *advert;
    bool in_default, in_others; /* topologies */
    bool shared;                /* several routers have it */
};

/* A link takes its subnet along. OSPFv3 links name none, but both ends advertise it. */
static bool is_on_excluded_link(const struct area *area, const struct node *node,
                                const struct stub_prefix *stub)
{
    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *link = &node->links[i];
        if (link_metric(link, 0, area->excluding))
            continue;
        if (area->excluding
                ? prefix_holds(&stub->prefix, &link->ipv4) ||
                      (link->reverse && prefix_holds(&stub->prefix, &link->reverse->ipv4))
                : stub->shared)
            return true;
    }
    return false;
}

/* The router's only loopback, or the one that is its router id. */
static bool is_main_loopback(const struct area *area, const struct stub_prefix *stub)
{
    struct ip_address id = address_ipv4(stub->advert->target);
    if (!is_host_prefix(&stub->prefix) || prefix_holds(&stub->prefix, &id))
        return is_host_prefix(&stub->prefix);
    VEC_EACH (const struct advert, other, area->adverts)
        if (other->kind == ADVERT_STUB && other->target == stub->advert->target &&
            is_host_prefix(&other->prefix) && metric_counts(&other->metric, 0, area->excluding))
            return false;
    return true;
}

static void check_stub(struct checker *checker, const struct area *area,
                       const struct stub_prefix *stub)
{
    const struct node *node = area_node(area, stub->advert->target);
    if (!node || !needs_id_0(area, node) || is_on_excluded_link(area, node, stub) ||
        stub->prefix.address.family != model_family(checker->model, 0))
        return;
    struct finding *finding = finding_in_topology(checker, "exclusion-prefix-left", area, 0);
    finding_headline(finding, "%s on %s", involve_prefix(finding, &stub->prefix),
                     involve(finding, node->id));
    finding_evidence(finding, "%s, and this %s has no MT-ID 0 metric.", mode_words(area),
                     is_host_prefix(&stub->prefix) ? "loopback" : "stub prefix");
    finding_consequence(finding, "No other router has a route to it in the default topology.");
    finding_cite(finding, stub->advert->lsa);
    if (stub->in_others && !is_main_loopback(area, stub))
        finding->severity = SEVERITY_NOTE;
    needs_mode(finding, area);
    if (!area->excluding || router_has_gap(checker, area->id, node->id))
        finding_needs_whole(finding, area);
    finding_follows(finding, about_prefix(&stub->prefix));
    if (!has_default_link(area, node))
        finding_follows(finding, about_reach(area->id, 0));
}

static void find_left_prefixes(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas) {
        if (!default_is_partial(area))
            continue;
        struct map stubs = MAP_OF(checker->scratch, struct stub_prefix, prefix);
        VEC_EACH (const struct advert, advert, area->adverts) {
            if (advert->kind > ADVERT_STUB || advert->options & PREFIX_NU ||
                !router_is_current(checker, area, advert->adv_router))
                continue;
            struct stub_prefix *stub = map_intern(&stubs, &advert->prefix, NULL);
            stub->in_default |= metric_counts(&advert->metric, 0, area->excluding);
            stub->in_others |= advert->metric.topology != 0;
            if (advert->kind == ADVERT_LAN)
                continue;
            stub->shared |= stub->advert && stub->advert->target != advert->target;
            if (!stub->advert || advert->target < stub->advert->target)
                stub->advert = advert;
        }
        MAP_EACH (const struct stub_prefix, stub, &stubs)
            if (stub->advert && !stub->in_default)
                check_stub(checker, area, stub);
    }
}

/* An area that would carry the virtual link but for exclusion; NULL if one does, or none would. */
static const struct area *barred_transit_area(struct checker *checker, const struct link *link)
{
    const struct router *router = model_router(checker->model, link->router);
    const struct area *barred = NULL;
    for (size_t i = 0; router && i < router->attachment_count; i++) {
        const struct area *area = router->attachments[i].area;
        uint32_t near = router_vertex(area, link->router),
                 far = router_vertex(area, link->neighbor);
        const struct area_evidence *known = area_evidence(checker, area);
        if (area->id == BACKBONE || far == NO_VERTEX || !known->current[near] ||
            known->island[near] != known->island[far] || !(area->nodes.at[near].flags & ROUTER_V))
            continue;
        const uint32_t *island = checker_coverage(checker, area, 0)->island;
        if (!area->excluding || island[near] == island[far])
            return NULL;
        barred = area;
    }
    return barred;
}

static void find_virtual_links(struct checker *checker)
{
    const struct area *backbone = model_area(checker->model, BACKBONE);
    for (size_t i = 0; backbone && i < backbone->links.count; i++) {
        const struct link *link = &backbone->links.at[i];
        if (link->type != LINK_VIRTUAL || (link->reverse && link->router > link->neighbor))
            continue;
        const struct area *transit = barred_transit_area(checker, link);
        if (!transit)
            continue;
        struct finding *finding =
            finding_in_topology(checker, "exclusion-virtual-link", transit, 0);
        finding_headline(finding, "%s and %s", involve(finding, link->router),
                         involve(finding, link->neighbor));
        finding_evidence(finding, "They have a virtual link, and every path between them through "
                                  "this area has a link outside the default topology.");
        finding_consequence(
            finding, "The virtual link's packets cannot pass, so it goes down in all topologies.");
        finding_cite(finding, link->lsa);
        finding_needs_graph(finding, transit);
        finding_explains(finding, about_pair(link->router, link->neighbor));
        finding_explains(finding, about_reach(BACKBONE, 0));
    }
}

/* The summaries of one area's excluded prefixes. */
struct leak {
    struct router_list routers;
    struct frames frames;
    VEC(const struct ip_prefix *) prefixes;
};

/* The area that has the prefix outside the default topology; NO_INDEX if some area has it inside.
 */
static uint32_t excluding_area(const struct topology *topology,
                               const struct destination *destination)
{
    uint32_t found = NO_INDEX;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        const struct advert *advert = candidate->advert;
        if (advert->kind > ADVERT_STUB || candidate->vertex == NO_VERTEX)
            continue;
        if (!topology->model->areas.at[candidate->area].excluding ||
            (advert->kind == ADVERT_STUB
                 ? advert->metric.use == USE_IF_EXCLUDING
                 : vertex_has_edges(topology->graphs[candidate->area][true], candidate->vertex)))
            return NO_INDEX;
        found = candidate->area;
    }
    return found;
}

static void note_leak(struct checker *checker, const struct destination *destination,
                      const struct area *area, struct leak *leak)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct advert *advert = destination->candidates[i].advert;
        if (advert->kind != ADVERT_SUMMARY || advert->metric.value >= LS_INFINITY ||
            advert->lsa->key.area == area->id ||
            !router_is_current(checker, area, advert->adv_router))
            continue;
        VEC_PUSH(checker->scratch, leak->routers, advert->adv_router);
        frames_add(&leak->frames, lsdb_live(checker->instance, advert->lsa)->frame);
        if (!leak->prefixes.count || *VEC_LAST(leak->prefixes) != &destination->prefix)
            VEC_PUSH(checker->scratch, leak->prefixes, &destination->prefix);
    }
}

static void report_leak(struct checker *checker, const struct area *area, struct leak *leak)
{
    struct finding *finding = finding_in_topology(checker, "exclusion-summary-leak", area, 0);
    headline_routers(finding, &leak->routers);
    finding->frames = leak->frames;
    finding_evidence(
        finding,
        "The area keeps %s out of the default topology, but a summary gives it a TOS 0 metric.",
        involve_prefix(finding, leak->prefixes.at[0]));
    if (leak->prefixes.count > 1)
        finding_evidence(finding, "The same applies to %s.",
                         count_words(checker, leak->prefixes.count - 1, "other prefix"));
    finding_consequence(finding,
                        "Other areas send default-topology traffic that has no route here.");
    finding_needs_graph(finding, area);
    finding_follows(finding, about_reach(area->id, 0));
    for (size_t i = 0; i < leak->prefixes.count; i++)
        finding_explains(finding, about_prefix(leak->prefixes.at[i]));
}

static void find_leaks(struct checker *checker)
{
    const struct model *model = checker->model;
    if (model->version != 2 || model->areas.count < 2)
        return;
    const struct topology *topology = checker_topology(checker, 0);
    struct leak *leaks = POOL_ARRAY(checker->scratch, struct leak, model->areas.count);
    VEC_EACH (const struct destination, destination, topology->destinations) {
        uint32_t area = excluding_area(topology, destination);
        if (area != NO_INDEX && destination->prefix.length && !may_be_range(topology, destination))
            note_leak(checker, destination, &model->areas.at[area], &leaks[area]);
    }
    for (size_t i = 0; i < model->areas.count; i++)
        if (leaks[i].prefixes.count)
            report_leak(checker, &model->areas.at[i], &leaks[i]);
}

static const struct check checks[] = {
    {"exclusion-inactive", SEVERITY_WARNING, "RFC 4915 4.2", find_inactive,
     "Links have MT-ID 0 metrics while exclusion mode is off. It is a note if they equal the TOS 0 "
     "metrics.",
     "Turn exclusion mode on throughout the area, or remove the metrics."},
    {"exclusion-router-cut-off", SEVERITY_ERROR, "RFC 4915 4.5", find_cut_off,
     "In exclusion mode or with RFC2740Compatibility off, a router has no link with an MT-ID 0 "
     "metric. It is a note if it is in other topologies, its neighbors leave it out too, and most "
     "routers stay in.",
     "Put one of its links in the default topology, with a high cost if it should carry no transit "
     "traffic."},
    {"exclusion-virtual-link", SEVERITY_ERROR, "RFC 4915 3.3", find_virtual_links,
     "A virtual link has no path through its transit area in the default topology.",
     "Put a path between its ends back in the default topology."},
    {"exclusion-misplaced-id", SEVERITY_WARNING, "RFC 4915 4.5", NULL,
     "A summary or external has an MT-ID 0 entry. It is a note if it equals the TOS 0 metric.",
     "Advertise the default topology's metric as TOS 0; report it to the vendor."},
    {"exclusion-summary-leak", SEVERITY_WARNING, "RFC 4915 4.5", find_leaks,
     "A summary advertises a prefix in the default topology, but the prefix's own area excludes it "
     "from that topology.",
     "Make the ABR advertise LSInfinity as TOS 0, or give the prefix an MT-ID 0 metric."},
    {"exclusion-prefix-left", SEVERITY_WARNING, "RFC 4915 4.5", find_left_prefixes,
     "A loopback or stub prefix is outside the default topology, and is not the subnet of an "
     "excluded link. It is a note if it is in another topology and is not the router's main "
     "loopback.",
     "Give it an MT-ID 0 metric, unless it is intended only for other topologies."},
    {0},
};

const struct check_family exclusion_metrics_checks = {"Exclusion mode", checks, false};
