/* Hellos whose parameters agree, and that still go wrong: who hears whom, and who is elected. */
#include "libspf/analysis/checks/adjacency.h"

static int64_t later(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* What differs is a likelier cause than a filter. False if nothing does. */
static bool blame_differences(struct finding *finding, const char *differences)
{
    if (!differences)
        return false;
    finding_evidence(finding, "Their Hellos differ. %s", differences);
    finding_remedy(
        finding,
        "Make these settings the same. If that does not help, look for a filter or a wrong key.");
    return true;
}

static void check_one_way(struct segment_check *on_link, const struct member *member,
                          const struct adjacency *adjacency)
{
    if (adjacency->state != NEIGHBOR_INIT || adjacency->basis != STATE_SEEN || !adjacency->own ||
        !adjacency->own->listed || !adjacency->peer)
        return;
    const struct ospf_interface *not_hearing = adjacency->peer->interface;
    struct sightings unheard = not_hearing->hellos;
    if (adjacency->theirs)
        unheard.first.time =
            later(unheard.first.time, adjacency->theirs->history->losses->last.time);
    int64_t duration = overlap(&unheard, adjacency->own->history->listings);
    if (duration < 2 * hello_time(member))
        return;
    struct finding *finding = pair_finding(on_link, "one-way-hello",
                                           (struct pair_verdict){SEVERITY_ERROR, STANDING_HOLDS},
                                           member->interface->router, not_hearing->router);
    if (!finding)
        return;
    const char *hearer = member_words(on_link, member),
               *other = member_words(on_link, adjacency->peer);
    finding_evidence(
        finding, "For %s the Hellos of %s have listed %s, but that router's Hellos do not list it.",
        span_words(on_link->checker, duration), hearer, other);
    finding_consequence(finding, "They stay in Init.");
    if (!blame_differences(finding,
                           hello_differences(on_link->checker, member->interface, not_hearing)))
        finding_remedy(
            finding, "Look for a filter, a wrong key or a one-way fault on the path from %s to %s.",
            hearer, other);
    frames_add(&finding->frames, not_hearing->hellos.last.frame);
    cite_sightings(finding, adjacency->own->history->listings);
}

static void find_one_way(struct checker *checker)
{
    each_adjacency(checker, check_one_way);
}

/* Its Hellos since it last had a neighbor, if they have had the same terms throughout. */
static const struct hello_period *isolated_period(const struct member *member,
                                                  struct sightings *since)
{
    const struct ospf_interface *own = member->interface;
    if (member->silent || !own->multicasts || own->listed.count || own->list_cut)
        return NULL;
    const struct hello_period *period = VEC_LAST(own->periods);
    *since = period->hellos;
    for (size_t i = 0; i < own->neighbors.count; i++)
        since->first.time =
            later(since->first.time, own->neighbors.at[i]->history->losses->last.time);
    return period->replaced == TIME_LIMIT ? period : NULL;
}

/* An unnumbered end has no mask to compare. */
static bool terms_agree(struct hello_terms a, struct hello_terms b)
{
    if (!a.mask || !b.mask)
        a.mask = b.mask;
    a.options &= ~(uint32_t)V3_OPTION_AF;
    b.options &= ~(uint32_t)V3_OPTION_AF;
    return memcmp(&a, &b, sizeof a) == 0;
}

static void check_ignored(struct segment_check *on_link)
{
    const struct member *a = on_link->segment->members.at, *b = a + 1;
    struct sightings runs[2];
    if (on_link->segment->members.count != 2)
        return;
    const struct hello_period *own = isolated_period(a, &runs[0]),
                              *other = isolated_period(b, &runs[1]);
    const uint32_t routers[] = {a->interface->router, b->interface->router};
    if (!own || !other || routers[0] == routers[1] || a->interface->area != b->interface->area ||
        !terms_agree(own->terms, other->terms) ||
        !interfaces_share_place(a->interface, b->interface) ||
        overlap(&runs[0], &runs[1]) < 3 * hello_time(a))
        return;
    const char *differences = hello_differences(on_link->checker, a->interface, b->interface);
    bool guessed = !a->prefix.length || !b->prefix.length || a->guessed || b->guessed;
    if (guessed && !differences)
        return;
    struct finding *finding = link_finding(on_link, "hellos-ignored", routers, COUNT_OF(routers));
    finding_evidence(finding, "For %s both have sent Hellos, and neither has listed the other.",
                     span_words(on_link->checker, overlap(&runs[0], &runs[1])));
    finding_consequence(finding, "No adjacency can form.");
    if (guessed)
        finding_evidence(
            finding,
            "They are assumed to share a link only because they were captured at the same point.");
    if (!blame_differences(finding, differences) && auth_is_cryptographic(&a->interface->auth)) {
        finding_remedy(finding, "Compare their keys.");
        finding->depends_on = INPUT_KEYS;
    }
    frames_add(&finding->frames, a->interface->hellos.last.frame);
    frames_add(&finding->frames, b->interface->hellos.last.frame);
    finding_follows(finding, about_pair_on(on_link->segment, routers[0], routers[1]));
    breaks_pair(on_link, finding, routers[0], routers[1]);
}

static void find_ignored(struct checker *checker)
{
    each_segment(checker, check_ignored);
}

/* A router that waits names no DR either, but not for longer than its dead interval. */
static void check_network_type(struct segment_check *on_link, const struct member *member,
                               const struct adjacency *adjacency)
{
    const struct ospf_interface *own = member->interface;
    if (adjacency->state < NEIGHBOR_TWO_WAY || !adjacency->peer || !adjacency->own ||
        own->hello.dr || !own->hellos.count || !adjacency->peer->interface->hello.dr)
        return;
    const struct ospf_interface *other = adjacency->peer->interface;
    bool described = member_describes(member, LINK_POINT_TO_POINT);
    if (!(described && !adjacency->own->history->losses->count) &&
        overlap(&own->same_dr, &other->same_dr) <= interface_dead_time(own) + hello_time(member))
        return;
    struct finding *finding = pair_finding(on_link, "network-type-mismatch",
                                           (struct pair_verdict){SEVERITY_ERROR, STANDING_HOLDS},
                                           own->router, other->router);
    if (!finding)
        return;
    finding_evidence(finding, "The Hellos of %s name a DR, as on a LAN; %s names none%s.",
                     member_words(on_link, adjacency->peer), member_words(on_link, member),
                     described ? " and advertises a point-to-point link" : "");
    finding_consequence(finding, "Even with a full adjacency their LSAs do not match, so no route "
                                 "uses the link.");
    frames_add(&finding->frames, own->hellos.last.frame);
    frames_add(&finding->frames, other->hellos.last.frame);
}

static void find_network_type_mismatch(struct checker *checker)
{
    each_adjacency(checker, check_network_type);
}

static bool claims_dr(const struct member *member)
{
    return !member->silent && interface_role(member->interface) == ELECTED_DR &&
           member->interface->same_dr.count;
}

/* Two that hear each other settle it at once; those that do not may share a neighbor. */
static bool are_joined(const struct member *a, const struct member *b)
{
    VEC_EACH (const struct adjacency, adjacency, a->adjacencies) {
        const struct adjacency *onward =
            adjacency->peer ? member_adjacency(adjacency->peer, b->interface->router) : NULL;
        if (adjacency->state >= NEIGHBOR_TWO_WAY &&
            (adjacency->peer == b || (onward && onward->state >= NEIGHBOR_TWO_WAY)))
            return true;
    }
    return false;
}

static void check_rival_drs(struct segment_check *on_link)
{
    const struct member *lead = on_link->segment->lead;
    VEC(uint32_t) routers = {0};
    struct frames frames = {0};
    VEC_EACH (const struct member, member, on_link->segment->members) {
        if (member->interface->router != lead->interface->router && claims_dr(lead) &&
            claims_dr(member) &&
            overlap(&lead->interface->same_dr, &member->interface->same_dr) >
                interface_dead_time(lead->interface) &&
            are_joined(member, lead)) {
            VEC_PUSH(on_link->checker->scratch, routers, member->interface->router);
            frames_add(&frames, member->interface->hellos.last.frame);
        }
    }
    if (!routers.count)
        return;
    VEC_PUSH(on_link->checker->scratch, routers, lead->interface->router);
    struct finding *finding = link_finding(on_link, "multiple-drs", routers.at, routers.count);
    finding->frames = frames;
    frames_add(&finding->frames, lead->interface->hellos.last.frame);
    finding_evidence(finding,
                     "Each has announced itself as the DR for longer than the dead interval.");
    finding_consequence(finding, "The link has no single network-LSA, so some of its routers "
                                 "cannot route to each other over it.");
    finding_follows(finding,
                    about_pair_on(on_link->segment, routers.at[0], lead->interface->router));
    breaks_pair(on_link, finding, routers.at[0], lead->interface->router);
}

static void find_rival_drs(struct checker *checker)
{
    each_segment(checker, check_rival_drs);
}

/* Point-to-point links have no DR either, so the adjacency must be known to be missing. */
static bool lacks_adjacency(const struct member *member)
{
    const struct ospf_interface *own = member->interface;
    bool seen_starting = own->same_dr.first.time > own->hellos.first.time && own->multicasts;
    return !member->links.count && !own->dds.count && !own->updates.count &&
           (member->node || seen_starting);
}

static void check_no_dr(struct segment_check *on_link)
{
    const struct segment *segment = on_link->segment;
    VEC(uint32_t) routers = {0};
    struct frames frames = {0};
    VEC_EACH (const struct member, member, segment->members) {
        const struct ospf_interface *own = member->interface;
        bool two_way = false;
        if (member->silent)
            continue;
        if (own->hello.dr || own->hello.priority || own->far_end.family || !own->same_dr.count ||
            !lacks_adjacency(member) ||
            sightings_duration(&own->same_dr) <= interface_dead_time(own))
            return;
        VEC_EACH (const struct adjacency, adjacency, member->adjacencies)
            two_way |= adjacency->state == NEIGHBOR_TWO_WAY;
        if (two_way)
            VEC_PUSH(on_link->checker->scratch, routers, own->router);
        frames_add(&frames, own->hellos.last.frame);
    }
    if (routers.count < 2)
        return;
    struct finding *finding = link_finding(on_link, "no-dr", routers.at, routers.count);
    finding->frames = frames;
    finding_evidence(finding, "All have priority 0, name no DR, and have begun no exchange.");
    finding_consequence(finding, "They stay in 2-Way, and no route uses the link.");
    for (size_t i = 1; i < routers.count; i++)
        breaks_pair(on_link, finding, routers.at[0], routers.at[i]);
}

static void find_no_dr(struct checker *checker)
{
    each_segment(checker, check_no_dr);
}

static const struct check checks[] = {
    {"one-way-hello", SEVERITY_ERROR, "RFC 2328 10.5", find_one_way,
     "One router lists a neighbor whose Hellos do not list it.",
     "Look for a filter, a wrong key or a one-way fault on the path to the router that receives no "
     "Hellos."},
    {"hellos-ignored", SEVERITY_WARNING, "RFC 2328 8.2", find_ignored,
     "The two routers of a subnet send Hellos that should be accepted, and neither lists the "
     "other.",
     "Look for a filter or a fault that stops multicast between them."},
    {"network-type-mismatch", SEVERITY_ERROR, "RFC 2328 12.4.1", find_network_type_mismatch,
     "One router treats a link as a LAN, and its neighbor treats it as point-to-point or "
     "point-to-multipoint.",
     "Set the same network type on all interfaces of the link."},
    {"multiple-drs", SEVERITY_ERROR, "RFC 2328 9.4", find_rival_drs,
     "Several routers keep announcing themselves as the DR of one link.",
     "Make sure that every eligible router receives the Hellos of all the others, or give the "
     "spokes priority 0."},
    {"no-dr", SEVERITY_ERROR, "RFC 2328 9.4", find_no_dr,
     "No router of a LAN is eligible to be its DR.", "Give one of them a priority above 0."},
    {0},
};

const struct check_family adjacency_hellos_checks = {"Adjacencies", checks, false};
