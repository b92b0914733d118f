/* Exclusion mode as the MT bit of OSPFv2's Hellos and DD packets shows it (RFC 4915 4). */
#include "libspf/analysis/checks/adjacency.h"

static bool is_speaking(const struct member *member)
{
    return !member->silent && member->interface->hellos.count;
}

static bool excludes(const struct member *member)
{
    return member->interface->options & V2_OPTION_MT;
}

/* This side hears the neighbor, and is not heard. */
static bool is_refused(const struct adjacency *adjacency)
{
    return adjacency->state == NEIGHBOR_INIT && adjacency->basis == STATE_SEEN &&
           neighbor_is_heard(adjacency->own);
}

/* Some routers of one area. */
struct router_group {
    VEC(uint32_t) routers;
    struct frames frames;
};

struct mt_bit_groups {
    uint32_t area;
    struct router_group by_bit[2];
    VEC(struct finding_subject) pairs; /* neighbors across the divide */
    bool reversed; /* a router with the bit lists one without it, and is not listed */
    bool planned;  /* from a plan, and not from Hellos */
    size_t links;  /* with routers of both groups */
};

static void enlist(struct checker *checker, struct router_group *group, const struct member *member,
                   struct frame_ref frame)
{
    VEC_PUSH(checker->scratch, group->routers, member->interface->router);
    frames_add(&group->frames, frame);
}

/* Then the captured Hellos no longer tell the modes. */
static bool plan_switches_in(const struct checker *checker, uint32_t id)
{
    const struct model *unedited = checker->model->unedited;
    const struct area *captured = unedited ? model_area(unedited, id) : NULL;
    const struct area *area = model_area(checker->model, id);
    for (size_t i = 0; captured && area && i < area->nodes.count; i++) {
        const struct node *node = &area->nodes.at[i], *old = area_node(captured, node->id);
        if (old && old->excluding != node->excluding)
            return true;
    }
    return false;
}

static void group_as_planned(struct checker *checker, struct map *areas, const struct area *area)
{
    struct mt_bit_groups *groups = map_intern(areas, &area->id, NULL);
    *groups = (struct mt_bit_groups){.area = area->id, .planned = true};
    VEC_EACH (const struct node, node, area->nodes)
        if (router_is_current(checker, area, node->id))
            VEC_PUSH(checker->scratch, groups->by_bit[node->excluding].routers, node->id);
}

static void count_link(struct checker *checker, struct map *areas, const struct segment *segment)
{
    const struct member *first[2] = {NULL, NULL};
    VEC_EACH (const struct member, member, segment->members) {
        if (!is_speaking(member))
            continue;
        struct mt_bit_groups *groups = map_intern(areas, &member->interface->area, NULL);
        enlist(checker, &groups->by_bit[excludes(member)], member,
               member->interface->hellos.last.frame);
        if (member->interface->area == segment->area && !first[excludes(member)])
            first[excludes(member)] = member;
    }
    if (!first[0] || !first[1])
        return;
    struct mt_bit_groups *groups = map_intern(areas, &segment->area, NULL);
    groups->links++;
    VEC_EACH (const struct member, member, segment->members) {
        uint32_t a = member->interface->router, b = first[!excludes(member)]->interface->router;
        VEC_PUSH(checker->scratch, groups->pairs, about_pair(a, b));
        VEC_PUSH(checker->scratch, groups->pairs, about_pair_on(segment, a, b));
        VEC_EACH (const struct adjacency, adjacency, member->adjacencies) {
            if (!adjacency->peer || excludes(adjacency->peer) == excludes(member))
                continue;
            groups->reversed |= excludes(member) && is_refused(adjacency);
            VEC_PUSH(checker->scratch, groups->pairs, about_pair(a, adjacency->neighbor));
            VEC_PUSH(checker->scratch, groups->pairs,
                     about_pair_on(segment, a, adjacency->neighbor));
        }
    }
}

static void report_groups(struct checker *checker, struct mt_bit_groups *groups)
{
    struct router_group *off = &groups->by_bit[0], *on = &groups->by_bit[1];
    VEC_SORT_UNIQUE(off->routers, compare_u32);
    VEC_SORT_UNIQUE(on->routers, compare_u32);
    const struct router_group *few = on->routers.count < off->routers.count ? on : off;
    const struct router_group *most = few == on ? off : on;
    struct finding *finding = finding_in_area(checker, "exclusion-mode-mismatch", groups->area);
    finding->spans_areas = true;
    finding_headline(finding, "%s %s exclusion mode",
                     involve_all(finding, few->routers.at, few->routers.count),
                     few == on ? "alone in" : "not in");
    finding_evidence(
        finding, "The MT bit %s set in the Hellos of %s, and clear in the Hellos of the other %zu.",
        groups->planned ? "would be" : "is", count_words(checker, on->routers.count, "router"),
        off->routers.count);
    if (few->routers.count == most->routers.count)
        finding_evidence(finding, "It is set by %s.",
                         involve_all(finding, most->routers.at, most->routers.count));
    if (groups->links)
        finding_consequence(
            finding,
            "The two groups share %s, where the routers %s the bit drop the other group's Hellos.",
            count_words(checker, groups->links, "link"), groups->reversed ? "without" : "with");
    else
        finding_consequence(finding, "They cannot be adjacent, and they read different metrics for "
                                     "the default topology.");
    if (!groups->planned)
        frames_add(&finding->frames, most->frames.at[0]);
    frames_merge(&finding->frames, &few->frames);
    VEC_EACH (const struct finding_subject, pair, groups->pairs)
        finding_explains(finding, *pair);
    finding_explains(finding, about_reach(groups->area, 0));
}

static uint64_t mode_value(const struct member *member, const struct hello_terms *terms)
{
    (void)member;
    return terms->options & V2_OPTION_MT;
}

static const char *mode_text(const struct checker *checker, const struct member *member,
                             const struct hello_terms *terms)
{
    (void)checker;
    return mode_value(member, terms) ? "the MT bit" : "no MT bit";
}

static void find_mode_mismatch(struct checker *checker)
{
    if (checker->model->version != 2)
        return;
    const struct segments *segments = checker_segments(checker);
    struct map areas = MAP_OF(checker->scratch, struct mt_bit_groups, area);
    VEC_EACH (const struct segment, segment, *segments)
        count_link(checker, &areas, segment);
    VEC_EACH (const struct area, area, checker->model->areas)
        if (plan_switches_in(checker, area->id))
            group_as_planned(checker, &areas, area);
    MAP_EACH (struct mt_bit_groups, groups, &areas)
        if (groups->by_bit[0].routers.count && groups->by_bit[1].routers.count)
            report_groups(checker, groups);
    compare_term(checker, &(struct term){"exclusion-mode-mismatch", mode_value, mode_text,
                                         .same_area = true, .only_if_over = true});
}

/* When its Hellos took on their present MT bit, or began. */
static int64_t mode_since(const struct member *member)
{
    int64_t since = member->interface->hellos.first.time;
    VEC_EACH (const struct hello_period, period, member->interface->periods)
        if ((mode_value(member, &period->terms) != 0) != excludes(member) &&
            period->replaced > since)
            since = period->replaced;
    return since;
}

static void check_enforcement(struct segment_check *on_link, const struct member *member,
                              const struct adjacency *adjacency)
{
    const struct member *peer = adjacency->peer;
    const struct ospf_neighbor *own = adjacency->own;
    if (!peer || !own || !own->listed || !is_speaking(member) || !is_speaking(peer) ||
        !excludes(member) || excludes(peer) || is_refused(adjacency) ||
        plan_switches_in(on_link->checker, member->interface->area))
        return;
    int64_t since = mode_since(member) > mode_since(peer) ? mode_since(member) : mode_since(peer);
    bool demand = member->interface->options & OPTION_DC && !member->interface->hello.dr;
    int64_t lasted = (demand ? on_link->segment->clock : own->history->listings->last.time) - since;
    bool formed = own->history->listings->first.time > since && own->history->listings->count > 1 &&
                  own->history->listings->first.time > member->interface->hellos.first.time;
    if (!formed && lasted <= interface_dead_time(member->interface) + SECOND)
        return;
    const uint32_t routers[] = {member->interface->router, adjacency->neighbor};
    struct finding *finding =
        link_finding(on_link, "exclusion-not-enforced", routers, COUNT_OF(routers));
    finding_evidence(finding,
                     "%s sets the MT bit and %s does not, but the first %s the second %s later.",
                     member_words(on_link, member), member_words(on_link, peer),
                     formed ? "had a new adjacency with" : "still had its adjacency with",
                     span_words(on_link->checker, lasted));
    finding_consequence(finding, "They exchange LSAs and read different metrics for the default "
                                 "topology, so packets can loop.");
    if (demand && !formed) {
        finding_evidence(finding, "Its Hellos kept the DC bit, so Hellos were suppressed and the "
                                  "mismatch was not detected.");
        finding_remedy(finding, "Reset the demand circuit, and set the same mode on both routers.");
        finding->reference = "RFC 4915 5.1";
    }
    frames_add(&finding->frames, own->history->listings->last.frame);
    frames_add(&finding->frames, peer->interface->hellos.last.frame);
}

static void find_lax_adjacencies(struct checker *checker)
{
    if (checker->model->version == 2)
        each_adjacency(checker, check_enforcement);
}

/* The DD must come between Hellos with the present bit, or it may be from the other mode. */
static bool dd_disagrees(const struct member *member)
{
    const struct ospf_interface *own = member->interface;
    return own->dds.count && own->hellos.count && (own->dd_options ^ own->options) & V2_OPTION_MT &&
           own->dds.last.time >= mode_since(member) && own->dds.last.time <= own->hellos.last.time;
}

static void find_dd_bits(struct checker *checker)
{
    if (checker->model->version != 2)
        return;
    const struct segments *segments = checker_segments(checker);
    struct map areas = MAP_OF(checker->scratch, struct mt_bit_groups, area);
    VEC_EACH (const struct segment, segment, *segments) {
        VEC_EACH (const struct member, member, segment->members) {
            if (!dd_disagrees(member))
                continue;
            struct mt_bit_groups *groups = map_intern(&areas, &member->interface->area, NULL);
            struct router_group *group = &groups->by_bit[excludes(member)];
            enlist(checker, group, member, member->interface->dds.last.frame);
            frames_add(&group->frames, member->interface->hellos.last.frame);
        }
    }
    MAP_EACH (struct mt_bit_groups, groups, &areas) {
        for (struct router_group *group = groups->by_bit; group <= &groups->by_bit[1]; group++) {
            if (!VEC_SORT_UNIQUE(group->routers, compare_u32))
                continue;
            struct finding *finding = finding_in_area(checker, "exclusion-dd-bit", groups->area);
            finding->spans_areas = true;
            finding_headline(finding, "%s",
                             involve_all(finding, group->routers.at, group->routers.count));
            finding_evidence(finding, group == groups->by_bit
                                          ? "The MT bit is clear in Hellos and set in DD packets."
                                          : "The MT bit is set in Hellos and clear in DD packets.");
            finding_consequence(finding,
                                "Neighbors use the bit in the Hellos, so the adjacency stays up.");
            finding->frames = group->frames;
        }
    }
}

static const struct check checks[] = {
    {"exclusion-mode-mismatch", SEVERITY_ERROR, "RFC 4915 4.3", find_mode_mismatch,
     "The Hellos of an area's routers disagree on the MT bit.",
     "Set the same exclusion mode on all routers of the area."},
    {"exclusion-not-enforced", SEVERITY_ERROR, "RFC 4915 4.3", find_lax_adjacencies,
     "A router in exclusion mode formed or kept an adjacency with a neighbor whose Hellos lack the "
     "MT bit.",
     "Set the same mode on both routers, and report the router that kept the adjacency to its "
     "vendor."},
    {"exclusion-dd-bit", SEVERITY_NOTE, "RFC 4915 4.2", find_dd_bits,
     "A router's Hellos and DD packets disagree on the MT bit.", "Report it to the vendor."},
    {0},
};

const struct check_family exclusion_hellos_checks = {"Exclusion mode", checks, false};
