/* Areas and routers that a topology fails to reach. */
#include "libspf/analysis/checks/mt.h"
#include "libspf/analysis/transit_area.h"
#include "libspf/model/mt_capability.h"
#include "libspf/model/topology_names.h"
#include "libspf/spf/evidence.h"

static void list_border_routers(const struct checker *checker, const struct area *area,
                                struct router_list *routers)
{
    VEC_EACH (const struct node, node, area->nodes)
        if (router_is_current(checker, checker->model->areas.at, node->id))
            VEC_PUSH(checker->scratch, *routers, node->id);
}

static void find_backbone_gap(struct checker *checker, unsigned id)
{
    enum { AREAS_NAMED = 4 };
    const struct area *backbone = checker->model->areas.at;
    struct finding *finding = NULL;
    struct router_list borders = {0};
    const char *names = "";
    size_t cut = 0, present = 0;
    VEC_EACH (const struct area, area, checker->model->areas) {
        const struct area_coverage *coverage = checker_coverage(checker, area, id);
        present += coverage->routers > 0;
        if (area == backbone || coverage->reach != REACH_CUT)
            continue;
        if (!finding)
            finding = finding_in_topology(checker, "mt-backbone-gap", backbone, id);
        if (cut++ <= AREAS_NAMED)
            names = pool_printf(checker->scratch, "%s%s%s", names, *names ? ", " : "",
                                cut <= AREAS_NAMED ? area_words(area->id).text : "others");
        list_border_routers(checker, area, &borders);
        finding_needs_graph(finding, area);
        finding_follows(finding, about_reach(area->id, id));
    }
    if (!finding)
        return;
    headline_routers(finding, &borders);
    finding_evidence(finding, "The topology is in %zu areas, but %s %s.", present,
                     checker_coverage(checker, backbone, id)->routers
                         ? "it has no path to the backbone from"
                         : "not in the backbone. This cuts off",
                     names);
    finding_consequence(finding, "The routers there have no inter-area routes in this topology.");
    finding_needs_graph(finding, backbone);
    finding_follows(finding, about_reach(BACKBONE, 0));
    finding_relays(finding, about_reach(BACKBONE, id));
}

static void find_backbone_gaps(struct checker *checker)
{
    for (unsigned id = 1; id < TOPOLOGIES; id++)
        if (checker->model->has_topology[id])
            find_backbone_gap(checker, id);
}

/* Without a metric on the virtual link, the topology may well go another way, or need none. */
static bool needs_virtual_link(struct checker *checker, const struct area *backbone,
                               const struct link *link, unsigned id)
{
    const uint32_t *island = checker_coverage(checker, backbone, id)->island;
    return island[router_vertex(backbone, link->router)] != island[far_vertex(backbone, link)] &&
           router_presence(checker, model_router(checker->model, link->router), id) ==
               PRESENCE_LINKED &&
           router_presence(checker, model_router(checker->model, link->neighbor), id) ==
               PRESENCE_LINKED;
}

static void examine_virtual_link(struct checker *checker, const struct area *backbone,
                                 const struct link *link, unsigned id)
{
    const struct area *transit =
        transit_area_without_path(checker->scratch, checker_topology(checker, id), link);
    bool advertised = link_metric(link, id, false) || link_metric(link->reverse, id, false);
    if (!transit || (!advertised && !needs_virtual_link(checker, backbone, link, id)))
        return;
    const uint32_t *island = area_evidence(checker, transit)->island;
    if (island[router_vertex(transit, link->router)] !=
        island[router_vertex(transit, link->neighbor)])
        return; /* virtual-link-broken */
    struct finding *finding = finding_in_topology(checker, "mt-transit-gap", transit, id);
    finding_headline(finding, "%s and %s", involve(finding, link->router),
                     involve(finding, link->neighbor));
    finding_evidence(finding,
                     "Their virtual link's transit %s has no path between them in this topology.",
                     area_words(transit->id).text);
    finding_consequence(
        finding, advertised ? "Traffic that is routed over the virtual link may be lost."
                            : "The virtual link does not connect the backbone in this topology.");
    if (!advertised)
        finding->severity = SEVERITY_WARNING;
    finding_rests_on(finding, backbone, link->lsa);
    finding_rests_on(finding, backbone, link->reverse->lsa);
    finding_needs_graph(finding, transit);
    if (area_evidence(checker, transit)->lacks_mt_lsas)
        finding_needs_whole(finding, transit);
    finding_explains(finding, about_reach(BACKBONE, id));
}

static void find_transit_gaps(struct checker *checker)
{
    const struct area *backbone = model_area(checker->model, BACKBONE);
    if (!backbone)
        return;
    VEC_EACH (const struct link, link, backbone->links) {
        if (link->type != LINK_VIRTUAL || !link->reverse || link->router > link->neighbor ||
            !router_is_current(checker, backbone, link->router))
            continue;
        for (unsigned id = 1; id < TOPOLOGIES; id++)
            if (checker->model->has_topology[id])
                examine_virtual_link(checker, backbone, link, id);
    }
}

/* Whether it has adjacencies, none of them in the topology, and no area that we cannot see. */
static bool is_outside(struct checker *checker, const struct router *router, unsigned id)
{
    bool adjacent = false;
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct attachment *at = &router->attachments[i];
        adjacent |= node_is_adjacent(checker, at->area, (uint32_t)(at->node - at->area->nodes.at));
    }
    return adjacent && router_presence(checker, router, id) != PRESENCE_LINKED;
}

static void weigh_outsider(struct finding *finding, const struct router *router)
{
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct attachment *at = &router->attachments[i];
        finding_follows(finding, about_reach(at->area->id, finding->topology));
        if (router_has_gap(finding->checker, at->area->id, router->id) ||
            area_evidence(finding->checker, at->area)->lacks_mt_lsas)
            finding_needs_whole(finding, at->area);
        if (other_areas_missing(router))
            finding_doubt(finding, "the capture lacks the other areas of %s",
                          router_words(finding->checker, router->id));
    }
}

/* One router's externals in one topology. */
struct router_externals {
    struct {
        uint32_t router, topology;
    } key;
    const struct advert *first;
    size_t count;
};

static void tally_groups(struct map *groups, const struct adverts *adverts)
{
    VEC_EACH (const struct advert, advert, *adverts) {
        if ((advert->kind != ADVERT_EXTERNAL && advert->kind != ADVERT_NSSA) ||
            advert->metric.topology == 0 || advert->metric.value >= LS_INFINITY)
            continue;
        struct router_externals wanted = {.key = {advert->adv_router, advert->metric.topology}};
        struct router_externals *group = map_intern(groups, &wanted.key, NULL);
        if (group->count++ == 0)
            group->first = advert;
    }
}

static struct finding *report_group(struct checker *checker, const struct router_externals *group,
                                    const char *lack)
{
    struct finding *finding = finding_new(checker, "mt-asbr-outside");
    finding_topology(finding, group->key.topology);
    finding_headline(finding, "%s", involve(finding, group->key.router));
    finding_evidence(finding, "It advertises %s in this topology, such as %s, but %s.",
                     count_words(checker, group->count, "external"),
                     involve_prefix(finding, &group->first->prefix), lack);
    finding_cite(finding, group->first->lsa);
    return finding;
}

/* A summary of the way to the ASBR from a border router that is linked in topology `id`. */
static const struct candidate *way_to_asbr(struct checker *checker, uint32_t router,
                                           unsigned summarized, unsigned id)
{
    const struct boundary_router *asbr =
        topology_boundary_router(checker_topology(checker, summarized), router);
    for (uint32_t i = 0; asbr && i < asbr->summary_count; i++) {
        const struct candidate *summary = &asbr->summaries[i];
        const struct area *area = &checker->model->areas.at[summary->area];
        if (summary->advert->metric.value < LS_INFINITY && summary->vertex != NO_VERTEX &&
            checker_coverage(checker, area, id)->presence[summary->vertex] == PRESENCE_LINKED)
            return summary;
    }
    return NULL;
}

/* Beyond the captured areas, the summaries tell which topologies reach an ASBR. */
static void examine_far_asbr(struct checker *checker, const struct router_externals *group)
{
    unsigned id = group->key.topology;
    const struct candidate *summary = way_to_asbr(checker, group->key.router, 0, id);
    if (!summary || way_to_asbr(checker, group->key.router, id, id))
        return;
    const struct area *area = &checker->model->areas.at[summary->area];
    struct finding *finding =
        report_group(checker, group, "no ABR originates an ASBR summary for it in this topology");
    finding_consequence(finding, "The routers of %s cannot use %s.", area_words(area->id).text,
                        group->count == 1 ? "it" : "them");
    finding_remedy(finding, "Add the topology to the links between it and %s.",
                   router_words(checker, summary->advert->adv_router));
    finding_rests_on(finding, area, summary->advert->lsa);
    finding_needs_settled(finding, area, group->first->lsa);
    finding_needs_graph(finding, area);
    if (checker->model->version == 3)
        finding_needs_whole(finding, area);
}

static void find_asbrs_outside(struct checker *checker)
{
    struct map groups = MAP_OF(checker->scratch, struct router_externals, key);
    tally_groups(&groups, &checker->model->externals);
    VEC_EACH (const struct area, area, checker->model->areas)
        tally_groups(&groups, &area->adverts);
    MAP_EACH (const struct router_externals, group, &groups) {
        const struct router *router = model_router(checker->model, group->key.router);
        if (!router)
            examine_far_asbr(checker, group);
        if (!router || !is_outside(checker, router, group->key.topology))
            continue;
        struct finding *finding =
            report_group(checker, group, "it has no two-way link in this topology");
        finding_consequence(finding, "No router can use %s.", group->count == 1 ? "it" : "them");
        weigh_outsider(finding, router);
    }
}

static void report_unmanaged(struct checker *checker, unsigned id, struct router_list *routers,
                             bool capable)
{
    if (!routers->count)
        return;
    struct finding *finding = finding_new(checker, "mt-management-gap");
    finding_topology(finding, id);
    headline_routers(finding, routers);
    finding_evidence(finding, "The management topology has no two-way link to %s%s.",
                     routers->count == 1 ? "this router" : "these routers",
                     capable ? "" : ", with no sign of MT capability");
    finding_consequence(finding, "A management station cannot reach %s through it.",
                        routers->count == 1 ? "the router" : "them");
    if (!capable)
        finding->severity = SEVERITY_NOTE;
    VEC_EACH (const uint32_t, router, *routers)
        weigh_outsider(finding, model_router(checker->model, *router));
}

static void find_unmanaged(struct checker *checker)
{
    unsigned id = 0;
    if (!topology_named(checker->model->version, "management", &id) ||
        !checker->model->has_topology[id])
        return;
    struct map capabilities = capabilities_of(checker->scratch, checker->model);
    struct router_list missed[2] = {0};
    bool in_use = false;
    VEC_EACH (const struct router, router, checker->model->routers) {
        const struct capability *capability = map_find(&capabilities, &router->id);
        bool capable = capability && capability->sign != SIGN_NONE;
        in_use |= router_presence(checker, router, id) == PRESENCE_LINKED;
        if (is_outside(checker, router, id))
            VEC_PUSH(checker->scratch, missed[capable], router->id);
    }
    for (size_t capable = 0; in_use && capable < COUNT_OF(missed); capable++)
        report_unmanaged(checker, id, &missed[capable], capable);
}

static const struct check checks[] = {
    {"mt-transit-gap", SEVERITY_ERROR, "RFC 4915 3.3", find_transit_gaps,
     "A virtual link's transit area has no path between its ends in a topology. A warning if the "
     "virtual link is not advertised in that topology.",
     "Add the topology to the links of the transit area between the two ABRs."},
    {"mt-summary-missing", SEVERITY_WARNING, "RFC 4915 3.4", find_missing_summaries,
     "An ABR reaches a prefix in a topology, and summarizes it only in the default topology. It is "
     "a note if another summary covers it.",
     "Check that the ABR supports the topology between areas, and check its filters and ranges."},
    {"mt-default-missing", SEVERITY_WARNING, "RFC 4915 3.4", NULL,
     "The default route of a stub area or an NSSA has no metric for a topology of that area.",
     "Make the ABR originate the default route in this topology too."},
    {"mt-backbone-gap", SEVERITY_WARNING, "RFC 4915 6", find_backbone_gaps,
     "A topology is in several areas, but the backbone does not connect them in that topology.",
     "Add the topology to the ABRs and to backbone links between them."},
    {"mt-asbr-outside", SEVERITY_WARNING, "RFC 4915 3.6", find_asbrs_outside,
     "A router advertises externals in a topology that does not reach it.",
     "Add the topology to one of its links, or stop redistributing into that topology."},
    {"mt-management-gap", SEVERITY_WARNING, "RFC 4915 7.1", find_unmanaged,
     "The management topology is in use, but does not reach a router. It is a note if the router "
     "shows no MT capability.",
     "Add the management topology to one of its links, or manage it through the default topology."},
    {0},
};

const struct check_family mt_reach_checks = {"Multi-topology", checks, false};
