/* Prefix SIDs that clash, and labelled paths that break. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/spf/evidence.h"
#include "libspf/spf/labels.h"
#include "libspf/spf/route.h"

/* Of a group of SIDs, so many are compared with the later ones. */
enum { SIDS_COMPARED = 16 };

struct scoped_sid {
    const struct prefix_sid *sid;
    const struct area *area; /* NULL for AS scope */
};

struct scoped_sids {
    struct scoped_sid *at;
    size_t count, capacity;
};

static void add_sids(struct checker *checker, struct scoped_sids *sids, const struct area *area)
{
    const struct sr_te *scope = sr_te_of(checker->model, area);
    VEC_EACH (const struct prefix_sid, sid, scope->prefix_sids) {
        bool current = area ? router_is_current(checker, area, sid->router)
                            : !model_router(checker->model, sid->router) ||
                                  router_is_alive(checker, sid->router);
        if (current && prefix_sid_is_usable(scope, sid) && !(sid->sid.flags & SID_M) &&
            !checker->options->hides_topology[sid->sid.topology])
            VEC_PUSH(checker->scratch, *sids, (struct scoped_sid){sid, area});
    }
}

/* What a SID stands for: a prefix, in a topology, by an algorithm (RFC 8660 2.5). */
static int compare_targets(const struct prefix_sid *a, const struct prefix_sid *b)
{
    int order = prefix_compare(&a->prefix, &b->prefix);
    order = order ? order : ORDER(a->sid.topology, b->sid.topology);
    return order ? order : ORDER(a->sid.algorithm, b->sid.algorithm);
}

static int compare_indexes(const struct prefix_sid *a, const struct prefix_sid *b)
{
    return ORDER(a->sid.value, b->sid.value);
}

static int compare_by_target(const void *left, const void *right)
{
    const struct scoped_sid *a = left, *b = right;
    int order = compare_targets(a->sid, b->sid);
    order = order ? order : compare_indexes(a->sid, b->sid);
    order = order ? order : ORDER((uintptr_t)a->area, (uintptr_t)b->area);
    return order ? order : ORDER(a->sid->router, b->sid->router);
}

static int compare_by_index(const void *left, const void *right)
{
    const struct scoped_sid *a = left, *b = right;
    int order = compare_indexes(a->sid, b->sid);
    return order ? order : compare_by_target(a, b);
}

/* Areas may reuse an index unless some router takes the SIDs of both. */
static bool meet(const struct scoped_sid *a, const struct scoped_sid *b)
{
    if (!a->area || !b->area || a->area == b->area)
        return true;
    VEC_EACH (const struct sr_router, router, a->area->sr_te->routers)
        if (sr_router_in(b->area->sr_te, router->id))
            return true;
    return false;
}

static const char *target_words(struct finding *finding, const struct prefix_sid *sid)
{
    struct pool *pool = finding->checker->scratch;
    const char *words = pool_printf(pool, "%s", prefix_text(&sid->prefix).text);
    if (sid->sid.topology)
        words = pool_printf(pool, "%s in topology %u", words, sid->sid.topology);
    if (sid->sid.algorithm)
        words = pool_printf(pool, "%s with algorithm %u", words, sid->sid.algorithm);
    return words;
}

static void describe_sid(struct finding *finding, const struct scoped_sid *entry)
{
    const struct prefix_sid *sid = entry->sid;
    finding_evidence(finding, "%s advertises index %u for %s.", involve(finding, sid->router),
                     sid->sid.value, target_words(finding, sid));
    if (entry->area)
        finding_rests_on(finding, entry->area, sid->lsa);
    else
        finding_cite(finding, sid->lsa);
}

static void report_clash(struct checker *checker, bool one_index, const struct scoped_sid *a,
                         const struct scoped_sid *b)
{
    const char *code = one_index ? "sid-conflict" : "sid-mismatch";
    struct finding *finding = a->area && a->area == b->area
                                  ? finding_in_area(checker, code, a->area->id)
                                  : finding_new(checker, code);
    if (one_index) {
        finding_headline(finding, "index %u for %s and %s", a->sid->sid.value,
                         target_words(finding, a->sid), target_words(finding, b->sid));
        finding_consequence(finding, "Both get the same label, so labelled traffic for one is "
                                     "dropped or goes to the other.");
    } else {
        finding_headline(finding, "indexes %u and %u for %s", a->sid->sid.value, b->sid->sid.value,
                         involve_prefix(finding, &a->sid->prefix));
        finding_consequence(finding, "Routers may choose different indexes, and drop each other's "
                                     "labelled traffic.");
    }
    describe_sid(finding, a);
    describe_sid(finding, b);
}

/* The group agrees in one respect. Each other value in the second respect is reported once. */
static void examine_group(struct checker *checker, bool one_index, const struct scoped_sid *sids,
                          size_t count)
{
    const struct scoped_sid *reported = NULL;
    for (const struct scoped_sid *b = sids + 1; b < sids + count; b++) {
        if (reported && !compare_targets(reported->sid, b->sid) &&
            !compare_indexes(reported->sid, b->sid))
            continue;
        for (const struct scoped_sid *a = sids; a < b && a - sids < SIDS_COMPARED; a++) {
            if ((compare_targets(a->sid, b->sid) || compare_indexes(a->sid, b->sid)) &&
                meet(a, b)) {
                report_clash(checker, one_index, a, reported = b);
                break;
            }
        }
    }
}

static void find_clashes(struct checker *checker, bool one_index)
{
    struct scoped_sids sids = {0};
    VEC_EACH (const struct area, area, checker->model->areas)
        add_sids(checker, &sids, area);
    add_sids(checker, &sids, NULL);
    VEC_SORT(sids, one_index ? compare_by_index : compare_by_target);
    for (size_t first = 0, end = 0; first < sids.count; first = end) {
        while (end < sids.count && !(one_index ? compare_indexes : compare_targets)(
                                       sids.at[first].sid, sids.at[end].sid))
            end++;
        examine_group(checker, one_index, &sids.at[first], end - first);
    }
}

static void find_conflicts(struct checker *checker)
{
    find_clashes(checker, true);
}

static void find_mismatches(struct checker *checker)
{
    find_clashes(checker, false);
}

/* A router at which labelled paths end too early, and the first example. */
struct broken_hop {
    uint32_t router;
    enum label_state state;
    const struct area *area;
    const struct prefix_sid *sid;
    struct ip_prefix prefix;
    uint32_t index, from;
    uint8_t topology;
    struct doubt doubt;
    VEC(uint32_t) senders;
};

struct router_ids {
    uint32_t *at;
    size_t count, capacity;
};

static uint64_t highest_index(const struct sr_te *scope, uint64_t highest)
{
    VEC_EACH (const struct prefix_sid, sid, scope->prefix_sids)
        if (!sid->sid.is_label && sid->sid.value > highest)
            highest = sid->sid.value;
    VEC_EACH (const struct prefix_sid, range, scope->prefix_ranges)
        if ((uint64_t)range->sid.value + range->range_size > highest)
            highest = (uint64_t)range->sid.value + range->range_size;
    return highest;
}

static void add_sender(struct checker *checker, struct router_ids *senders, const struct area *area,
                       uint32_t router)
{
    if (router_srgb(checker->model, area, router) && router_is_current(checker, area, router))
        VEC_PUSH(checker->scratch, *senders, router);
}

/* Only the neighbors of a router with no SRGB, or too small a one, need a calculation. */
static void add_senders(struct checker *checker, struct router_ids *senders,
                        const struct area *area)
{
    const struct model *model = checker->model;
    uint64_t highest = highest_index(area->sr_te, highest_index(sr_te_of(model, NULL), 0));
    VEC_EACH (const struct node, node, area->nodes) {
        const struct label_block *srgb = router_srgb(model, area, node->id);
        if (srgb && label_block_size(srgb) > highest)
            continue;
        for (size_t i = 0; i < node->link_count; i++) {
            const struct lan *lan = link_lan(area, &node->links[i]);
            if (!lan)
                add_sender(checker, senders, area, node->links[i].neighbor);
            for (size_t k = 0; lan && k < lan->routers.count; k++)
                add_sender(checker, senders, area, lan->routers.at[k]);
        }
    }
}

/* A mapping server is there for routers that use LDP instead (RFC 8661). */
static bool is_fault(const struct route_labels *labels, enum label_state state)
{
    return state == LABEL_BEYOND_SRGB ||
           (state == LABEL_NO_SR && !(labels->sid->sid.flags & SID_M));
}

static void examine_route(struct checker *checker, struct map *broken,
                          struct calculation *calculation, const struct destination *destination)
{
    struct path route = route_to(calculation, destination);
    const struct next_hops *hops = route_next_hops(calculation, &route);
    struct route_labels labels =
        route_labels(calculation->results, calculation, destination, &route, hops);
    for (size_t i = 0; labels.hops && i < hops->count; i++) {
        if (!is_fault(&labels, labels.hops[i].state))
            continue;
        bool added;
        uint32_t router = hops->at[i].router, root = calculation->root;
        struct broken_hop *hop = map_intern(broken, &router, &added);
        if (added)
            *hop = (struct broken_hop){router,
                                       labels.hops[i].state,
                                       route.area,
                                       labels.sid,
                                       destination->prefix,
                                       labels.index,
                                       root,
                                       calculation->topology->id,
                                       .doubt = route_doubt(calculation, destination, &route)};
        if (!hop->senders.count || *VEC_LAST(hop->senders) != root)
            VEC_PUSH(checker->scratch, hop->senders, root);
    }
}

static void report_hop(struct checker *checker, struct broken_hop *hop)
{
    bool small = hop->state == LABEL_BEYOND_SRGB;
    struct finding *finding =
        finding_in_area(checker, small ? "sid-beyond-srgb" : "sr-missing-on-path", hop->area->id);
    if (hop->topology)
        finding_topology(finding, hop->topology);
    finding_headline(finding, "%s", involve(finding, hop->router));
    const struct node *node = area_node(hop->area, hop->router);
    if (small) {
        const struct label_block *srgb = router_srgb(checker->model, hop->area, hop->router);
        finding_evidence(finding, "Its SRGB has %s.",
                         count_words(checker, label_block_size(srgb), "label"));
        finding_rests_on(finding, hop->area, srgb->lsa);
    } else {
        finding_evidence(finding, "It announces no valid SRGB.");
        if (node)
            finding_rests_on(finding, hop->area, node->lsa);
    }
    finding_evidence(finding, "It is a next hop of %s to %s, which has SID index %u.",
                     router_words(checker, hop->from), involve_prefix(finding, &hop->prefix),
                     hop->index);
    VEC_SORT_UNIQUE(hop->senders, compare_u32);
    finding_consequence(
        finding,
        "Labelled paths from %s break there, unless LDP or RSVP carries them. IP still works.",
        involve_all(finding, hop->senders.at, hop->senders.count));
    finding_rests_on(finding, hop->area, hop->sid->lsa);
    finding_takes_doubt(finding, hop->doubt);
    finding->suspect_route.router = hop->from;
    finding->suspect_route.to = hop->prefix.address;
}

static void find_broken_paths(struct checker *checker)
{
    struct router_ids senders = {0};
    VEC_EACH (const struct area, area, checker->model->areas)
        if (area->sr_te && area->sr_te->routers.count)
            add_senders(checker, &senders, area);
    VEC_SORT_UNIQUE(senders, compare_u32);
    struct map broken = MAP_OF(checker->scratch, struct broken_hop, router);
    for (unsigned id = 0; senders.count && id < TOPOLOGIES; id++) {
        if (!checker->model->has_topology[id] || checker->options->hides_topology[id])
            continue;
        const struct topology *topology = checker_topology(checker, id);
        struct pool *pool = pool_new(checker->scratch);
        struct calculation *calculation = calculation_new(pool, topology);
        VEC_EACH (const uint32_t, sender, senders) {
            calculation_run(calculation, *sender);
            VEC_EACH (const struct destination, destination, topology->destinations)
                examine_route(checker, &broken, calculation, destination);
        }
        pool_free(pool);
    }
    MAP_EACH (struct broken_hop, hop, &broken)
        report_hop(checker, hop);
}

static const struct check checks[] = {
    {"sid-conflict", SEVERITY_ERROR, "RFC 8660 2.5", find_conflicts,
     "One SID index is used for two prefixes, or for one prefix in two topologies or algorithms.",
     "Give one of them another index."},
    {"sid-mismatch", SEVERITY_WARNING, "RFC 8402", find_mismatches,
     "One prefix has two SID indexes in the same topology and algorithm.",
     "Use one index on all routers that advertise the prefix."},
    {"sid-beyond-srgb", SEVERITY_WARNING, "RFC 8660 2.4", find_broken_paths,
     "A prefix's SID index does not fit the SRGB of a next hop on its path.",
     "Enlarge that router's SRGB, or choose a lower index."},
    {"sr-missing-on-path", SEVERITY_WARNING, "RFC 8660 2.10.1", NULL,
     "A router without segment routing is a next hop to a prefix that has a SID.",
     "Enable segment routing on it, or raise its costs so that these paths avoid it."},
    {0},
};

const struct check_family segment_routing_checks = {"Segment routing", checks, false};
