/* What only MT-OSPFv3 has: the MT-DR, next hops for each family, and RFC2740Compatibility. */
#include "libparse/ospf/lsa_types.h"
#include "libspf/analysis/checks/mt.h"
#include "libspf/model/mt_capability.h"
#include "libspf/model/topology_names.h"

static bool is_capable(const struct map *capabilities, uint32_t router)
{
    const struct capability *capability = map_find(capabilities, &router);
    return capability && capability->sign != SIGN_NONE;
}

static bool is_mt_lsa(const struct lsdb_entry *lsa)
{
    return lsa_kind_of_type(3, (uint16_t)lsa->key.type)->encoding == ENCODING_MT;
}

/* What the MT-OSPFv3 LSAs say of one LAN. */
struct election {
    uint32_t mt_dr;
    const struct advert *own, *usurped; /* prefixes from the MT-DR, and from another router */
    bool held, in_topologies;
};

/* Section 13. With RFC2740Compatibility off, the DR itself speaks. */
static void elect(const struct map *capabilities, const struct lan *lan, struct election *election)
{
    VEC_EACH (const uint32_t, router, lan->routers) {
        if (is_capable(capabilities, *router)) {
            election->held = true;
            election->mt_dr = *router;
        }
    }
    if (is_mt_lsa(lan->lsa))
        election->mt_dr = lan->dr;
}

static struct election *hold_elections(const struct checker *checker, const struct area *area,
                                       const struct map *capabilities)
{
    struct election *all = POOL_ARRAY(checker->scratch, struct election, area->lans.count);
    for (size_t i = 0; i < area->lans.count; i++)
        elect(capabilities, &area->lans.at[i], &all[i]);
    VEC_EACH (const struct link, link, area->links) {
        uint32_t end = link->type == LINK_TRANSIT ? two_way_end(area, link) : NO_VERTEX;
        for (uint32_t i = 0; end != NO_VERTEX && i < link->metric_count; i++)
            all[end - area->nodes.count].in_topologies |= link->metrics[i].topology != 0;
    }
    VEC_EACH (const struct advert, advert, area->adverts) {
        const struct lan *lan =
            advert->kind == ADVERT_LAN && (advert->metric.topology || is_mt_lsa(advert->lsa))
                ? area_lan(area, advert->lan_id, advert->target)
                : NULL;
        struct election *election = lan ? &all[lan - area->lans.at] : NULL;
        if (election && advert->adv_router == election->mt_dr)
            election->own = advert;
        else if (election && router_is_current(checker, area, advert->adv_router))
            election->usurped = advert;
    }
    return all;
}

static void judge_election(struct checker *checker, const struct area *area, const struct lan *lan,
                           const struct election *election)
{
    if (!election->held || !router_is_current(checker, area, lan->dr) ||
        lan->prefix.address.family == FAMILY_NONE ||
        (!election->usurped && (election->own || !election->in_topologies)))
        return;
    struct finding *finding =
        finding_in_area(checker, election->usurped ? "mt-dr-wrong" : "mt-dr-missing", area->id);
    const char *mt_dr = involve(finding, election->mt_dr);
    const char *prefix = involve_prefix(finding, &lan->prefix);
    finding_cite(finding, lan->lsa);
    finding_evidence(finding, "%s should advertise the LAN's prefixes for all topologies, as %s.",
                     mt_dr,
                     is_mt_lsa(lan->lsa) ? "the DR, with RFC2740Compatibility off"
                                         : "its MT-capable router with the highest id");
    if (election->usurped) {
        const char *other = involve(finding, election->usurped->adv_router);
        finding_headline(finding, "%s and %s on %s", mt_dr, other, prefix);
        finding_evidence(finding, "%s advertises them %s.", other,
                         election->own ? "too" : "instead");
        finding_consequence(finding, "The routers disagree on which of them advertises the LAN, so "
                                     "its prefixes may be outdated or missing.");
        finding_cite(finding, election->usurped->lsa);
        finding_needs_graph(finding, area);
    } else {
        finding_headline(finding, "%s on %s", mt_dr, prefix);
        finding_evidence(finding, "No router advertises them.");
        finding_consequence(
            finding,
            "The LAN's prefixes are missing from all topologies except possibly the default one.");
        finding_needs_whole(finding, area);
        finding_explains(finding, about_prefix(&lan->prefix));
    }
}

static void find_mt_drs(struct checker *checker)
{
    if (checker->model->version != 3)
        return;
    struct map capabilities = capabilities_of(checker->scratch, checker->model);
    VEC_EACH (const struct area, area, checker->model->areas) {
        const struct election *elections = hold_elections(checker, area, &capabilities);
        for (size_t i = 0; i < area->lans.count; i++)
            judge_election(checker, area, &area->lans.at[i], &elections[i]);
    }
}

struct next_hop_families {
    struct item_sink sink;
    bool ipv4, ipv6;
};

static void note_next_hop(struct item_sink *sink, const struct item *item)
{
    struct next_hop_families *in = (struct next_hop_families *)sink;
    if (item->kind == ITEM_INTERFACE_ADDRESS && !address_is_zero(&item->interface_address))
        *(item->interface_address.family == FAMILY_IPV4 ? &in->ipv4 : &in->ipv6) = true;
}

/* The metric of a topology for which the link's E-link-LSA has no next hop, or NULL. */
static const struct metric *unserved(const struct checker *checker, const struct node *node,
                                     const struct link *link, const struct lsdb_entry *lsa)
{
    struct next_hop_families has = {.sink = {note_next_hop}};
    read_items(checker, lsa, &has.sink);
    for (uint32_t i = 0; i < link->metric_count; i++) {
        unsigned id = link->metrics[i].topology;
        if ((id || !(node->encodings & 1U << ENCODING_ORDINARY)) &&
            !(model_family(checker->model, id) == FAMILY_IPV4 ? has.ipv4 : has.ipv6))
            return &link->metrics[i];
    }
    return NULL;
}

static struct finding *report_next_hop(struct checker *checker, const struct area *area,
                                       const struct link *link, unsigned id)
{
    bool ipv4 = model_family(checker->model, id) == FAMILY_IPV4;
    struct finding *finding = finding_in_topology(checker, "mt-next-hop-missing", area, id);
    finding->spans_areas = true;
    finding_headline(finding, "%s", involve(finding, link->router));
    finding_evidence(finding,
                     "Its interface %u is in this IPv%d topology, but the E-link-LSA has "
                     "no NH%d.",
                     link->interface_id, ipv4 ? 4 : 6, ipv4 ? 4 : 6);
    finding_consequence(finding, "Its neighbors have no next hop for routes through it.");
    if (!ipv4 && !topology_name(3, id)) {
        finding_doubt(finding, "IPv6 is only assumed for this topology");
        finding->depends_on = INPUT_IPV4_TOPOLOGY;
    }
    return finding;
}

static void find_next_hops_of(struct checker *checker, const struct area *area,
                              const struct node *node)
{
    struct finding *finding = NULL;
    for (size_t i = 0; i < node->link_count; i++) {
        const struct link *link = &node->links[i];
        const struct lsdb_entry *lsa =
            map_find(&checker->instance->entries,
                     &(struct lsa_key){area->id, V3_LSA_MT_LINK, link->interface_id, node->id});
        if (link->type == LINK_VIRTUAL || !lsa || !live_kind(checker, lsa))
            continue;
        const struct metric *metric = unserved(checker, node, link, lsa);
        if (metric && !finding)
            finding = report_next_hop(checker, area, link, metric->topology);
        if (metric)
            finding_cite(finding, lsa);
    }
}

static void find_next_hops(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas)
        VEC_EACH (const struct node, node, area->nodes)
            if (node->encodings & 1U << ENCODING_MT && router_is_current(checker, area, node->id))
                find_next_hops_of(checker, area, node);
}

static void judge_compatibility(struct checker *checker, const struct area *area,
                                const struct map *capabilities)
{
    struct router_list off = {0}, plain = {0};
    bool heard = false;
    VEC_EACH (const struct node, node, area->nodes) {
        if (!router_is_current(checker, area, node->id))
            continue;
        if (compatibility_is_off(node)) {
            VEC_PUSH(checker->scratch, off, node->id);
        } else if (!is_capable(capabilities, node->id)) {
            VEC_PUSH(checker->scratch, plain, node->id);
            heard |= ((const struct capability *)map_find(capabilities, &node->id))->heard;
        }
    }
    if (!off.count || !plain.count)
        return;
    struct finding *finding = finding_in_area(checker, "mt-compatibility-off", area->id);
    headline_routers(finding, &off);
    finding_evidence(
        finding, "%s the default topology only in MT-OSPFv3 LSAs, but %s %s no MT capability.",
        off.count == 1 ? "It describes" : "They describe",
        involve_all(finding, plain.at, plain.count), plain.count == 1 ? "shows" : "show");
    finding_consequence(finding, "A router that cannot read those LSAs has no route to or through "
                                 "their originators.");
    finding_explains(finding, about_reach(area->id, 0));
    if (!heard || area_evidence(checker, area)->gaps)
        finding_needs_whole(finding, area);
}

static void find_compatibility_off(struct checker *checker)
{
    if (checker->model->version != 3)
        return;
    struct map capabilities = capabilities_of(checker->scratch, checker->model);
    VEC_EACH (const struct area, area, checker->model->areas)
        judge_compatibility(checker, area, &capabilities);
}

#define DRAFT "draft-ietf-ospf-mt-ospfv3-03 "

static const struct check checks[] = {
    {"mt-dr-wrong", SEVERITY_WARNING, DRAFT "13", find_mt_drs,
     "A LAN's MT-OSPFv3 prefixes come from a router that is not its MT-DR.",
     "Check that each MT-capable router on the LAN sets the MT bit in its Hellos."},
    {"mt-dr-missing", SEVERITY_WARNING, DRAFT "13", NULL,
     "A LAN is in some topology, and no MT-DR advertises its prefixes.",
     "Check that the MT-DR has multi-topology routing on for that interface."},
    {"mt-next-hop-missing", SEVERITY_ERROR, DRAFT "20.6", find_next_hops,
     "An E-link-LSA lacks the NH4 or NH6 that one of the link's topologies needs.",
     "Give the interface an address of that family, or take it out of the topology."},
    {"mt-compatibility-off", SEVERITY_ERROR, DRAFT "19", find_compatibility_off,
     "RFC2740Compatibility is off in an area with a router that shows no MT capability.",
     "Turn RFC2740Compatibility on again until every router is upgraded."},
    {0},
};

const struct check_family mt_v3_checks = {"Multi-topology", checks, false};
