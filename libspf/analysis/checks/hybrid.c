/* Hybrid broadcast and point-to-multipoint links (RFC 6845). */
#include "libspf/analysis/checks/adjacency.h"

enum { PAIRS_NAMED = 4 };

struct member_group {
    VEC(uint32_t) routers;
    const struct member *first;
};

static bool is_plain(const struct member *member)
{
    return member_describes(member, LINK_TRANSIT) && !member_is_hybrid(member);
}

static struct member_group group_of(const struct segment_check *on_link,
                                    bool (*belongs)(const struct member *))
{
    struct member_group group = {0};
    VEC_EACH (const struct member, member, on_link->segment->members) {
        if (on_link->segment->kind == SEGMENT_HYBRID && !member->silent && belongs(member)) {
            VEC_PUSH(on_link->checker->scratch, group.routers, member->interface->router);
            group.first = group.first ? group.first : member;
        }
    }
    return group;
}

static void rests_on(struct finding *finding, const struct member *member)
{
    finding_rests_on(finding, member->area, member->node->lsa);
}

static bool routes_directly(const struct segment *segment, const struct member *a,
                            const struct member *b)
{
    uint32_t one = a->interface->router, other = b->interface->router;
    if (member_link_to(a, other) && member_link_to(b, one))
        return true;
    return is_plain(a) && is_plain(b) && segment->lan && lan_lists(segment->lan, one) &&
           lan_lists(segment->lan, other);
}

static void name_parted_pairs(const struct segment_check *on_link, struct finding *finding)
{
    const char *pairs = "";
    size_t count = 0;
    VEC_EACH (const struct member, member, on_link->segment->members) {
        VEC_EACH (const struct adjacency, adjacency, member->adjacencies) {
            const struct member *peer = adjacency->peer;
            if (member->interface->router > adjacency->neighbor || !member->node || !peer ||
                !peer->node || adjacency->state < NEIGHBOR_TWO_WAY ||
                routes_directly(on_link->segment, member, peer))
                continue;
            breaks_pair(on_link, finding, member->interface->router, adjacency->neighbor);
            if (count++ < PAIRS_NAMED)
                pairs = pool_printf(on_link->checker->scratch, "%s%s %s and %s", pairs,
                                    count > 1 ? ";" : ":", member_words(on_link, member),
                                    member_words(on_link, peer));
        }
    }
    if (count)
        finding_consequence(finding, "%s cannot reach each other directly%s%s.",
                            count_words(on_link->checker, count, "pair"), pairs,
                            count > PAIRS_NAMED ? "; and others" : "");
}

static void check_mixed(struct segment_check *on_link)
{
    struct member_group plain = group_of(on_link, is_plain),
                        hybrid = group_of(on_link, member_is_hybrid);
    const struct lan *lan = on_link->segment->lan;
    /* One that links to nobody may just not be adjacent yet. */
    if (!plain.first || !hybrid.first ||
        (hybrid.routers.count == 1 && !hybrid.first->links.count &&
         !(lan && lan_lists(lan, hybrid.routers.at[0]))))
        return;
    const struct member_group *few = plain.routers.count <= hybrid.routers.count ? &plain : &hybrid;
    struct finding *finding =
        link_finding(on_link, "hybrid-mixed", few->routers.at, few->routers.count);
    const char *as_lan = involve_all(finding, plain.routers.at, plain.routers.count);
    finding_evidence(finding,
                     "All routers name a DR, but the link is a LAN for %s and hybrid for %s.",
                     as_lan, involve_all(finding, hybrid.routers.at, hybrid.routers.count));
    finding_cite(finding, plain.first->node->lsa);
    finding_cite(finding, hybrid.first->node->lsa);
    name_parted_pairs(on_link, finding);
    finding_explains(finding, about_pair_on(on_link->segment, 0, 0));
}

static void find_mixed(struct checker *checker)
{
    each_segment(checker, check_mixed);
}

static void check_network_lsa(struct segment_check *on_link)
{
    const struct segment *segment = on_link->segment;
    if (segment->kind != SEGMENT_HYBRID || !segment->lan || segment->lead->silent ||
        !member_is_hybrid(segment->lead) || segment->lan->dr != segment->lead->interface->router)
        return;
    struct finding *finding = link_finding(on_link, "hybrid-network-lsa", &segment->lan->dr, 1);
    finding_evidence(finding, "It describes the link as hybrid, and as its DR also originates %s.",
                     lsa_words(on_link->checker, &segment->lan->lsa->key));
    finding_consequence(finding, "No hybrid router links to that network, so the LSA is not used.");
    finding_rests_on(finding, segment->lead->area, segment->lan->lsa);
    rests_on(finding, segment->lead);
    VEC_EACH (const uint32_t, router, segment->lan->routers)
        breaks_pair(on_link, finding, segment->lan->dr, *router);
}

static void find_network_lsas(struct checker *checker)
{
    each_segment(checker, check_network_lsa);
}

/* RFC 6845 4.6: the DR's router-LSA says who is synchronised. */
static void check_unlisted(struct segment_check *on_link)
{
    const struct member *dr = on_link->segment->lead, *example = NULL;
    if (interface_role(dr->interface) != ELECTED_DR || dr->silent || !member_is_hybrid(dr))
        return;
    VEC(uint32_t) unlisted = {0}, linkers = {0};
    VEC_EACH (const struct member, member, on_link->segment->members) {
        for (size_t i = 0; member != dr && !member->silent && i < member->links.count; i++) {
            const struct link *link = member->links.at[i];
            if (link->type != LINK_POINT_TO_POINT || link->neighbor == dr->interface->router ||
                member_link_to(dr, link->neighbor))
                continue;
            VEC_PUSH(on_link->checker->scratch, unlisted, link->neighbor);
            VEC_PUSH(on_link->checker->scratch, linkers, link->router);
            example = member;
        }
    }
    if (!example)
        return;
    VEC_SORT_UNIQUE(unlisted, compare_u32);
    VEC_SORT_UNIQUE(linkers, compare_u32);
    struct finding *finding =
        link_finding(on_link, "hybrid-unlisted-link", linkers.at, linkers.count);
    finding_evidence(finding, "Links lead to %s, but the DR, %s, has no such link.",
                     involve_all(finding, unlisted.at, unlisted.count), member_words(on_link, dr));
    finding_consequence(finding,
                        "Routes may lead through a router whose database is not synchronized.");
    rests_on(finding, dr);
    rests_on(finding, example);
    finding_follows(finding, about_pair_on(on_link->segment, 0, 0));
    finding_follows(finding,
                    about_pair_on(on_link->segment, dr->interface->router, unlisted.at[0]));
    VEC_EACH (const uint32_t, router, unlisted) {
        finding_explains(finding, about_pair(dr->interface->router, *router));
        finding_explains(finding, about_pair(linkers.at[0], *router));
    }
}

static void find_unlisted_links(struct checker *checker)
{
    each_segment(checker, check_unlisted);
}

static bool removed_by_what_if(const struct model *model, const struct member *member,
                               uint32_t neighbor)
{
    const struct area *area =
        model->unedited ? model_area(model->unedited, member->area->id) : NULL;
    size_t count = 0;
    if (area)
        area_links_to(area, member->interface->router, LINK_POINT_TO_POINT, neighbor, &count);
    return count > 0;
}

/* RFC 6845 4.6: a router that is Full with the DR links to each 2-Way neighbor that the DR does. */
static bool omits_link(const struct segment_check *on_link, const struct member *member,
                       const struct adjacency *adjacency)
{
    const struct member *dr = on_link->segment->lead, *peer = adjacency->peer;
    return member != dr && !member->silent && member_is_hybrid(member) &&
           member->interface->hello.dr == dr->interface->hello.dr &&
           member_link_to(member, dr->interface->router) && adjacency->state >= NEIGHBOR_TWO_WAY &&
           !(peer && (peer->silent || is_plain(peer))) && member_link_to(dr, adjacency->neighbor) &&
           !member_link_to(member, adjacency->neighbor) &&
           !removed_by_what_if(on_link->checker->model, member, adjacency->neighbor);
}

static void check_omitted(struct segment_check *on_link)
{
    const struct member *dr = on_link->segment->lead, *example = NULL;
    if (interface_role(dr->interface) != ELECTED_DR || dr->silent || !member_is_hybrid(dr))
        return;
    VEC(uint32_t) pairs = {0}, routers = {0};
    VEC_EACH (const struct member, member, on_link->segment->members) {
        VEC_EACH (const struct adjacency, adjacency, member->adjacencies) {
            if (!omits_link(on_link, member, adjacency))
                continue;
            VEC_PUSH(on_link->checker->scratch, routers, member->interface->router);
            VEC_PUSH(on_link->checker->scratch, pairs, member->interface->router);
            VEC_PUSH(on_link->checker->scratch, pairs, adjacency->neighbor);
            example = example ? example : member;
        }
    }
    if (!example)
        return;
    VEC_SORT_UNIQUE(routers, compare_u32);
    struct finding *finding =
        link_finding(on_link, "hybrid-link-missing", routers.at, routers.count);
    finding_evidence(
        finding, "%s has no link to %s, although they are 2-way and the DR, %s, lists both.",
        involve(finding, pairs.at[0]), involve(finding, pairs.at[1]), member_words(on_link, dr));
    if (pairs.count > 2)
        finding_evidence(finding, "The router-LSAs lack %s in all.",
                         count_words(on_link->checker, pairs.count / 2, "such link"));
    finding_consequence(finding, "Traffic between them goes through a third router.");
    rests_on(finding, dr);
    rests_on(finding, example);
    for (size_t i = 0; i < pairs.count; i += 2)
        breaks_pair(on_link, finding, pairs.at[i], pairs.at[i + 1]);
}

static void find_omitted_links(struct checker *checker)
{
    each_segment(checker, check_omitted);
}

static bool lacks_host(const struct member *member)
{
    return member_is_hybrid(member) && member->prefix.length && !member->advertises_host;
}

static bool lacks_prefix(const struct member *member)
{
    return member_is_hybrid(member) && member->prefix.length && !member->advertises_prefix;
}

static bool lacks_stub(const struct member *member)
{
    return lacks_host(member) || lacks_prefix(member);
}

static void check_stubs(struct segment_check *on_link)
{
    struct member_group all = group_of(on_link, lacks_stub);
    if (!all.first)
        return;
    struct member_group hosts = group_of(on_link, lacks_host),
                        prefixes = group_of(on_link, lacks_prefix);
    struct finding *finding =
        link_finding(on_link, "hybrid-stub-missing", all.routers.at, all.routers.count);
    if (hosts.first)
        finding_evidence(finding, "No host route to its own address comes from %s.",
                         involve_all(finding, hosts.routers.at, hosts.routers.count));
    if (prefixes.first)
        finding_evidence(finding, "The link's prefix is not advertised by %s.",
                         involve_all(finding, prefixes.routers.at, prefixes.routers.count));
    finding_consequence(finding,
                        "Packets for the link's addresses may take a worse path, or none.");
    rests_on(finding, all.first);
    if (on_link->checker->model->version == 3) {
        finding->reference = "RFC 6845 4.6.2";
        finding_needs_whole(finding, all.first->area);
    }
}

static void find_missing_stubs(struct checker *checker)
{
    each_segment(checker, check_stubs);
}

static const struct check checks[] = {
    {"hybrid-mixed", SEVERITY_WARNING, "RFC 6845 5", find_mixed,
     "Some routers treat a link as hybrid and others as plain broadcast.",
     "Make the link hybrid on all its routers, or broadcast on all."},
    {"hybrid-network-lsa", SEVERITY_WARNING, "RFC 6845 4.5", find_network_lsas,
     "The DR of a hybrid link originates a network-LSA for it.",
     "Reset the DR's interface; if the LSA comes back, the DR follows the draft and not the RFC."},
    {"hybrid-unlisted-link", SEVERITY_WARNING, "RFC 6845 4.6", find_unlisted_links,
     "A router on a hybrid link has a link to a router that the DR's router-LSA does not list.",
     "Find out why that router is not fully adjacent to the DR."},
    {"hybrid-link-missing", SEVERITY_WARNING, "RFC 6845 4.6", find_omitted_links,
     "A router on a hybrid link has no link to a 2-way neighbor that the DR's router-LSA lists.",
     "Check that the interface is hybrid and not point-to-multipoint; if it is, report it to the "
     "vendor."},
    {"hybrid-stub-missing", SEVERITY_WARNING, "RFC 6845 4.6.1", find_missing_stubs,
     "A router on a hybrid link does not advertise its own address, or the link's prefix.",
     "Turn off prefix suppression on the interface, unless it is intended."},
    {0},
};

const struct check_family hybrid_checks = {"Hybrid links", checks, false};
