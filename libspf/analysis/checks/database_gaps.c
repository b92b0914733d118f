/* What the capture lacks. */
#include "libspf/analysis/checks/checker.h"

/* The gaps of one area, or of AS scope. */
struct gap_count {
    struct {
        uint32_t area, as_scope;
    } key;
    size_t counts[GAP_KINDS];
    VEC(uint32_t) routers;
    struct frames frames;
    size_t gaps;
    uint32_t lan_id; /* of the last */
};

static bool has_as_scope(const struct checker *checker, const struct gap *gap)
{
    if (gap->type)
        return lsa_scope(checker->model->version, gap->type) == SCOPE_AS;
    return (gap->kind == GAP_UNSEEN_LSA || gap->kind == GAP_OUTDATED_LSA) &&
           lsa_scope(checker->model->version, (uint16_t)gap->lsa->key.type) == SCOPE_AS;
}

static void report_gap_count(struct checker *checker, struct gap_count *lack)
{
    static const struct {
        const char *before, *noun, *after;
    } sentences[GAP_KINDS] = {
        [GAP_UNSEEN_LSA] = {"DD packets, requests or acks refer to", "LSA",
                            "that no update carried"},
        [GAP_OUTDATED_LSA] = {"Newer instances of", "LSA",
                              "were referred to, but no update carried them"},
        [GAP_ROUTER] = {"Links or Hellos refer to", "router", "with no router-LSA"},
        [GAP_LAN] = {"Transit links lead to", "network", "with no network-LSA"},
        [GAP_UNPRINTED_LSA] = {"The printout lists", "LSA", "without a complete body"},
        [GAP_UNPRINTED_TYPE] = {"The printed LSAs imply", "type", "of LSA that the printout lacks"},
    };
    struct finding *finding = finding_in_area(checker, "incomplete-database", lack->key.area);
    finding->has_area = !lack->key.as_scope;
    finding->frames = lack->frames;
    VEC_SORT_UNIQUE(lack->routers, compare_u32);
    finding_headline(finding, "%s%s%s",
                     lack->key.as_scope                              ? "AS-scope LSAs"
                     : lack->routers.count || !lack->counts[GAP_LAN] ? "LSAs"
                                                                     : "network-LSAs",
                     lack->routers.count ? " of " : "",
                     involve_all(finding, lack->routers.at, lack->routers.count));
    for (size_t kind = 0; kind < GAP_KINDS; kind++)
        if (lack->counts[kind])
            finding_evidence(finding, "%s %s %s.", sentences[kind].before,
                             count_words(checker, lack->counts[kind], sentences[kind].noun),
                             sentences[kind].after);
    finding_consequence(finding, "Routes calculated here may differ from the routers' own.");
    if (checker->model->version == 2 && lack->gaps == 1 && lack->counts[GAP_LAN]) {
        struct ip_address dr = address_ipv4(lack->lan_id);
        const struct ip_prefix *subnet = subnet_holding(checker, &dr);
        if (subnet) /* a fault on the LAN may keep its DR from originating one */
            finding_follows(finding, about_prefix(subnet));
    }
}

static void find_gaps(struct checker *checker)
{
    struct map lacks = MAP_OF(checker->scratch, struct gap_count, key);
    VEC_EACH (const struct gap, gap, checker->completeness.gaps) {
        struct gap_count like = {.key = {gap->area, has_as_scope(checker, gap)}};
        struct gap_count *lack = map_intern(&lacks, &like.key, NULL);
        lack->counts[gap->kind]++;
        lack->gaps++;
        lack->lan_id = gap->lan_id;
        frames_add(&lack->frames, gap->frame);
        if (gap->router)
            VEC_PUSH(checker->scratch, lack->routers, gap->router);
    }
    MAP_EACH (struct gap_count, lack, &lacks)
        report_gap_count(checker, lack);
}

static const struct check checks[] = {
    {"incomplete-database", SEVERITY_NOTE, "RFC 2328 12.4", find_gaps,
     "Packets refer to LSAs that are not in the capture.",
     "Print every type of LSA, or capture for 30 minutes or while an adjacency comes up."},
    {0},
};

const struct check_family database_gaps_checks = {"Database", checks, false};
