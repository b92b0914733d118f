/* TE LSAs against each other, and against the router-LSAs. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/analysis/link_list.h"
#include "libspf/model/sr_te_evidence.h"

struct te_pair {
    struct checker *checker;
    const struct area *area;
    const struct paired_link *listed;
    struct finding *finding;
    bool has_all_te_lsas;
};

static struct finding *pair_finding(const struct te_pair *pair, const char *code)
{
    const struct paired_link *listed = pair->listed;
    struct finding *finding = finding_in_area(pair->checker, code, pair->area->id);
    const char *near = involve(finding, listed->ends[0].router);
    const char *far = involve(finding, listed->ends[1].router);
    if (listed->prefix.address.family == FAMILY_NONE)
        finding_headline(finding, "%s and %s", near, far);
    else
        finding_headline(finding, "%s and %s on %s", near, far,
                         involve_prefix(finding, &listed->prefix));
    finding->severity = SEVERITY_NOTE;
    return finding;
}

/* One finding holds all the differences of a link. */
static struct finding *mismatch(struct te_pair *pair, enum severity severity)
{
    if (!pair->finding)
        pair->finding = pair_finding(pair, "te-link-mismatch");
    if (severity == SEVERITY_WARNING)
        pair->finding->severity = severity;
    return pair->finding;
}

static const char *srlg_words(struct pool *pool, const struct te_link *te)
{
    enum { NAMED = 8 };
    const char *words = "none";
    for (size_t i = 0; i < te->srlgs.count && i < NAMED; i++)
        words = pool_printf(pool, "%s%s%u", i ? words : "", i ? ", " : "", te->srlgs.at[i]);
    return te->srlgs.count > NAMED ? pool_printf(pool, "%s, ...", words) : words;
}

static void compare_address(struct te_pair *pair, const struct link *near, const struct link *far)
{
    const struct ip_address *named = &near->te->attributes.remote;
    const struct ip_address *own = &far->te->attributes.local;
    /* An IPv6 interface may have many addresses, and 0.0.0.0 names none (RFC 3630 2.5.4). */
    if (named->family != FAMILY_IPV4 || own->family != FAMILY_IPV4 || !address_as_u32(named) ||
        !address_compare(named, own) || !address_compare(named, &far->ipv4))
        return;
    finding_evidence(mismatch(pair, SEVERITY_WARNING),
                     "%s gives the far end's address as %s, but it is %s.",
                     router_words(pair->checker, near->router), address_text(named).text,
                     address_text(own).text);
}

/* Metrics and bandwidths may differ by design, and many networks set SRLGs at one end only. */
static void compare_attributes(struct te_pair *pair, const struct te_link *near,
                               const struct te_link *far)
{
    const struct te_attributes *a = &near->attributes, *b = &far->attributes;
    struct pool *pool = pair->checker->scratch;
    if (a->affinity != b->affinity)
        finding_evidence(mismatch(pair, SEVERITY_WARNING), "Their affinities are 0x%x and 0x%x.",
                         a->affinity, b->affinity);
    if (near->srlgs.count != far->srlgs.count ||
        (near->srlgs.count &&
         memcmp(near->srlgs.at, far->srlgs.at, near->srlgs.count * sizeof *near->srlgs.at) != 0))
        finding_evidence(mismatch(pair, near->srlgs.count && far->srlgs.count ? SEVERITY_WARNING
                                                                              : SEVERITY_NOTE),
                         "Their SRLGs are (%s) and (%s).", srlg_words(pool, near),
                         srlg_words(pool, far));
    if (a->has & b->has & TE_METRIC && a->metric != b->metric)
        finding_evidence(mismatch(pair, SEVERITY_NOTE), "Their TE metrics are %u and %u.",
                         a->metric, b->metric);
    if (a->has & b->has & TE_MAX_BANDWIDTH &&
        (a->max_bandwidth < b->max_bandwidth || a->max_bandwidth > b->max_bandwidth))
        finding_evidence(mismatch(pair, SEVERITY_NOTE),
                         "Their maximum bandwidths are %g and %g Mbit/s.",
                         (double)a->max_bandwidth * 8e-6, (double)b->max_bandwidth * 8e-6);
}

/* OSPFv2 does not say which ends of parallel unnumbered links belong together. */
static bool ends_are_known(const struct te_pair *pair, const struct link *link)
{
    size_t count = 0;
    (void)area_links_to(pair->area, link->router, link->type, link->neighbor, &count);
    return count == 1 || pair->checker->model->version == 3 ||
           pair->listed->prefix.address.family != FAMILY_NONE;
}

/* A short capture often has the LSA of one end alone. */
static void report_one_sided(const struct te_pair *pair, const struct link *with,
                             const struct link *without)
{
    if (!pair->has_all_te_lsas)
        return;
    struct finding *finding = pair_finding(pair, "te-link-one-sided");
    finding_evidence(finding, "%s has a TE LSA for the link, and %s has none.",
                     router_words(pair->checker, with->router),
                     router_words(pair->checker, without->router));
    finding_consequence(finding, "A head end can use the link in one direction at most.");
    finding_rests_on(finding, pair->area, with->te->lsa);
    finding_needs_whole(finding, pair->area);
}

static void compare_ends(struct te_pair pair)
{
    const struct link *near = pair.listed->ends[0].link, *far = pair.listed->ends[1].link;
    if (!near || !far || (!near->te && !far->te) || !ends_are_known(&pair, near) ||
        !router_is_current(pair.checker, pair.area, near->router))
        return;
    if (!near->te || !far->te) {
        report_one_sided(&pair, near->te ? near : far, near->te ? far : near);
        return;
    }
    compare_attributes(&pair, near->te, far->te);
    if (near->type == LINK_POINT_TO_POINT) {
        compare_address(&pair, near, far);
        compare_address(&pair, far, near);
    }
    if (!pair.finding)
        return;
    finding_consequence(pair.finding, "Head ends may treat the link's two directions differently.");
    finding_rests_on(pair.finding, pair.area, near->te->lsa);
    finding_rests_on(pair.finding, pair.area, far->te->lsa);
}

static void find_mismatches(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas) {
        if (!sr_te_of(checker->model, area)->te_links.count)
            continue;
        struct link_list list = area_link_list(checker->scratch, checker->model, area);
        bool has_all = !sr_te_doubt(checker->model, area, SR_TE_LINKS).reason;
        VEC_EACH (const struct paired_link, listed, list)
            compare_ends((struct te_pair){checker, area, listed, NULL, has_all});
    }
}

/* A router that is alone on a LAN is its DR, and lists it as a stub network. */
static bool is_own_lan(const struct te_link *te, uint8_t version)
{
    const struct te_attributes *link = &te->attributes;
    if (link->type != LINK_TRANSIT)
        return false;
    if (version == 3)
        return link->neighbor == te->router;
    return link->local.family == FAMILY_IPV4 &&
           address_as_u32(&link->local) == link->neighbor_interface_id;
}

static void report_without_ospf(struct checker *checker, const struct area *area,
                                const struct node *node, const struct te_link *te)
{
    const struct te_attributes *link = &te->attributes;
    bool to_lan = link->type == LINK_TRANSIT;
    uint32_t far =
        to_lan && checker->model->version == 2 ? link->neighbor_interface_id : link->neighbor;
    struct finding *finding = finding_in_area(checker, "te-link-without-ospf", area->id);
    finding_headline(finding, "%s to %s%s", involve(finding, te->router),
                     to_lan ? "the LAN of " : "",
                     to_lan ? id_text(far).text : involve(finding, far));
    finding_evidence(finding, "Its TE LSA %s describes a link that its router-LSA does not have.",
                     id_text(te->lsa->key.id).text);
    finding_consequence(finding, "A head end may signal a path over a link that is down.");
    finding_rests_on(finding, area, te->lsa);
    finding_rests_on(finding, area, node->lsa);
    if (router_has_gap(checker, area->id, te->router))
        finding_doubt(finding, "an LSA of the router may be missing or outdated");
    if (to_lan)
        return;
    finding_follows(finding, about_pair(te->router, far));
    finding_follows(finding, about_router(far));
}

static void find_without_ospf(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas)
        VEC_EACH (const struct te_link, te, sr_te_of(checker->model, area)->te_links) {
            const struct node *node = area_node(area, te->router);
            const struct te_attributes *link = &te->attributes;
            if (node && node->lsa && !te->has_ospf_link && !te->inter_as &&
                (link->neighbor || link->neighbor_interface_id) &&
                !is_own_lan(te, checker->model->version) &&
                router_is_current(checker, area, te->router))
                report_without_ospf(checker, area, node, te);
        }
}

static const struct check checks[] = {
    {"te-link-mismatch", SEVERITY_WARNING, "RFC 3630 2.5", find_mismatches,
     "The ends of a TE link disagree on its affinity, SRLGs or addresses. A different TE metric or "
     "maximum bandwidth, or SRLGs at one end only, is a note.",
     "If the difference is not intended, configure the same values on both ends."},
    {"te-link-one-sided", SEVERITY_NOTE, "RFC 3630 2.4.2", NULL,
     "Only one end of a link describes it in a TE LSA.",
     "Enable TE on the other interface, if the link should carry tunnels."},
    {"te-link-without-ospf", SEVERITY_WARNING, "RFC 3630 2.4.2", find_without_ospf,
     "A TE LSA describes a link that the router-LSA does not have.",
     "Restore the adjacency or disable TE on the interface, unless the link is intended only for "
     "TE."},
    {0},
};

const struct check_family te_links_checks = {"Traffic engineering", checks, false};
