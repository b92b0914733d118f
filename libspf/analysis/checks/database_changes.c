/* Prefixes, metrics and LSAs that keep changing while the adjacencies stand. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/analysis/checks/churn.h"
#include "libspf/analysis/listing.h"
#include "libspf/order.h"

/* All routers' records of one prefix. The first `origins` are nearest to its source. */
struct churning_prefix {
    const struct prefix_churn *const *records;
    size_t origins;
};

/* Prefixes that change in the same way at the same router. */
struct prefix_group {
    struct prefix_group_key {
        uint32_t router, change, role, topology;
    } key;
    struct churning_prefix first;
    size_t prefixes;
};

/* An adjacency of a router was dropped in this stretch of time. Router 0 stands for any. */
struct drop_slot {
    int64_t slot, router;
};

struct changes {
    struct checker *checker;
    struct map drops;    /* struct drop_slot */
    struct map reported; /* the LSAs that a finding on a prefix covers */
};

static int64_t slot_of(int64_t time)
{
    return time / (REACTION_TIME / 2);
}

static void gather_drops(struct changes *changes)
{
    MAP_EACH (const struct outage, outage, &changes->checker->watch->history->outages) {
        const uint32_t routers[] = {0, outage->key.lsa->key.adv_router, outage->latest.neighbor};
        for (size_t i = 0; outage->instance == changes->checker->instance && i < BURST; i++)
            for (size_t j = 0; j < COUNT_OF(routers); j++)
                map_intern(&changes->drops,
                           &(struct drop_slot){slot_of(outage->drops.latest[i]), routers[j]}, NULL);
    }
}

/* Whether each of its latest withdrawals came with the loss of an adjacency that can cause it. */
static bool follows_drops(const struct changes *changes, const struct prefix_churn *record)
{
    const struct router *known = model_router(changes->checker->model, record->key.router);
    bool relays = record->key.role == ROLE_INTER_AREA_PREFIX ||
                  (record->key.role == ROLE_EXTERNAL && known && known->attachment_count > 1);
    for (size_t i = 0; i < BURST; i++) {
        int64_t slot = slot_of(record->rate.all.latest[i]);
        bool found = false;
        for (int64_t near = slot - 2; near <= slot + 1; near++)
            found |= map_find(&changes->drops,
                              &(struct drop_slot){near, relays ? 0 : record->key.router}) != NULL;
        if (!found)
            return false;
    }
    return true;
}

/* That is a flood war, or a fight over one router id. */
static bool is_contested(const struct checker *checker, const struct lsdb_entry *lsa)
{
    const struct lsa_history *past = map_find(&checker->watch->history->lsa_histories, &lsa);
    return past && (past->short_lives.burst || past->swaps.burst);
}

static bool churns(const struct prefix_churn *record)
{
    if (record->key.change == PREFIX_WITHDRAWN)
        return record->rate.all.burst;
    return record->rate.peak >= MANY_METRICS || record->climb.rises >= MANY_RISES;
}

/* A type 5 LSA may repeat a type 7, and a summary repeats a prefix of another area. */
static int distance_from_source(const struct prefix_churn *record)
{
    static const int distances[LSA_ROLES] = {
        [ROLE_NSSA] = 1, [ROLE_EXTERNAL] = 2, [ROLE_INTER_AREA_PREFIX] = 3};
    return distances[record->key.role];
}

static int compare_destinations(const struct prefix_churn *a, const struct prefix_churn *b)
{
    return FIRST_ORDER(prefix_compare(&a->key.prefix, &b->key.prefix),
                       prefix_compare(&a->key.source, &b->key.source));
}

static int compare_kinds(const struct prefix_churn *a, const struct prefix_churn *b)
{
    return FIRST_ORDER(
        compare_destinations(a, b), ORDER(distance_from_source(a), distance_from_source(b)),
        ORDER(a->key.change, b->key.change), ORDER(a->key.topology, b->key.topology));
}

static int compare_records(const void *left, const void *right)
{
    const struct prefix_churn *a = *(const struct prefix_churn *const *)left;
    const struct prefix_churn *b = *(const struct prefix_churn *const *)right;
    return FIRST_ORDER(compare_kinds(a, b), ORDER(a->key.area, b->key.area),
                       ORDER(a->key.router, b->key.router));
}

/* Whether one withdraws the prefix when the other advertises it, rather than withdraws it too. */
static bool take_turns(const struct prefix_churn *a, const struct prefix_churn *b)
{
    int64_t withdrawn = a->rate.all.latest[0];
    return a->key.router != b->key.router && b->returned &&
           llabs(withdrawn - b->returned) < llabs(withdrawn - b->rate.all.latest[0]);
}

static void explain_withdrawals(struct finding *finding, const struct churning_prefix *prefix)
{
    const struct prefix_churn *first = prefix->records[0];
    const struct prefix_churn *second = prefix->records[prefix->origins > 1];
    const struct checker *checker = finding->checker;
    finding_evidence(
        finding, "%s withdrew it %llu times in %s, and %s it at the end.",
        router_words(checker, first->key.router), (unsigned long long)first->rate.all.count,
        span_words(checker, recurrence_span(&first->rate.all)),
        first->returned >= first->rate.all.latest[0] ? "advertised" : "did not advertise");
    finding_consequence(finding, "Each change is flooded, and makes routers change their tables.");
    if (first->key.role == ROLE_INTER_AREA_PREFIX) {
        finding_remedy(finding, "Look for the cause in the area behind that ABR. An area range "
                                "would keep the changes inside that area.");
    } else if (first->key.role != ROLE_ROUTER &&
               (take_turns(first, second) || take_turns(second, first))) {
        finding_evidence(finding, "That router and %s originate it in turn.",
                         router_words(checker, second->key.router));
        finding_remedy(finding, "Each ASBR probably prefers the other's OSPF route to the one that "
                                "it redistributes. Filter by route tag, or change the "
                                "administrative distance.");
    }
}

static void explain_metrics(struct finding *finding, const struct prefix_churn *first)
{
    const struct checker *checker = finding->checker;
    finding_evidence(finding, "%s changed its metric %llu times in %s.",
                     router_words(checker, first->key.router),
                     (unsigned long long)first->rate.all.count,
                     span_words(checker, recurrence_span(&first->rate.all)));
    finding_consequence(finding, "Each change is flooded, and may move traffic.");
    if (first->climb.rises < MANY_RISES)
        return;
    finding_evidence(finding, "The metric rose from %u to %u in %u steps.", first->climb.from,
                     first->climb.to, first->climb.rises);
    if (first->key.role != ROLE_ROUTER)
        finding_remedy(finding,
                       "The route probably returns to its originator through another protocol or "
                       "area, and its packets may loop. Tag routes where they are redistributed, "
                       "and reject routes that come back with that tag.");
}

static void report_group(struct checker *checker, const struct prefix_group *group)
{
    static const char *const kinds[LSA_ROLES] = {[ROLE_INTER_AREA_PREFIX] = "summary",
                                                 [ROLE_EXTERNAL] = "external",
                                                 [ROLE_NSSA] = "NSSA external"};
    const struct churning_prefix *prefix = &group->first;
    const struct prefix_churn *first = prefix->records[0];
    bool withdrawn = first->key.change == PREFIX_WITHDRAWN;
    struct finding *finding =
        finding_in_area(checker, withdrawn ? "prefix-flap" : "metric-churn", first->key.area);
    finding->has_area = first->key.role != ROLE_EXTERNAL;
    if (first->key.topology)
        finding_topology(finding, first->key.topology);
    VEC(uint32_t) routers = {0};
    for (size_t i = 0; i < prefix->origins; i++)
        VEC_PUSH(checker->scratch, routers, prefix->records[i]->key.router);
    VEC_SORT_UNIQUE(routers, compare_u32);
    finding_headline(
        finding, "%s %s%s%s of %s", kinds[first->key.role] ? kinds[first->key.role] : "prefix",
        involve_prefix(finding, &first->key.prefix), first->key.source.length ? " from " : "",
        first->key.source.length ? prefix_text(&first->key.source).text : "",
        involve_all(finding, routers.at, routers.count));
    if (withdrawn)
        explain_withdrawals(finding, prefix);
    else
        explain_metrics(finding, first);
    if (group->prefixes > 1)
        finding_evidence(finding, "The same happened to %s of that router.",
                         count_words(checker, group->prefixes - 1, "other prefix"));
    finding_recurs(finding, &first->rate.all, first->lsa);
}

/* A prefix is reported once, where it starts; the LSAs that pass it on are not. */
static void find_churning_prefixes(struct changes *changes)
{
    struct checker *checker = changes->checker;
    VEC(const struct prefix_churn *) records = {0};
    MAP_EACH (const struct prefix_churn, record, &checker->watch->history->churn->prefixes) {
        if (record->key.instance != checker->instance || !churns(record))
            continue;
        VEC_PUSH(checker->scratch, records, record);
        map_intern(&changes->reported, &record->lsa, NULL);
    }
    VEC_SORT(records, compare_records);
    struct map groups = MAP_OF(checker->scratch, struct prefix_group, key);
    for (size_t at = 0, end = 0; at < records.count; at = end) {
        const struct prefix_churn *first = records.at[at];
        struct churning_prefix prefix = {records.at + at, 0};
        for (; end < records.count && !compare_destinations(first, records.at[end]); end++)
            prefix.origins += !compare_kinds(first, records.at[end]);
        if (is_contested(checker, first->lsa) ||
            (first->key.change == PREFIX_WITHDRAWN && follows_drops(changes, first)))
            continue;
        struct prefix_group_key key = {first->key.router, first->key.change, first->key.role,
                                       first->key.topology};
        struct prefix_group *group = map_intern(&groups, &key, NULL);
        if (!group->prefixes++)
            group->first = prefix;
    }
    MAP_EACH (const struct prefix_group, group, &groups)
        report_group(checker, group);
}

/* The churning LSAs of one router. */
struct churning_lsas {
    uint32_t router;
    const struct lsa_churn *worst;
    size_t lsas;
};

static void report_lsas(struct checker *checker, const struct churning_lsas *group)
{
    const struct lsa_churn *worst = group->worst;
    const struct recurrence *all = &worst->rate.all;
    const struct lsa_key *key = &worst->lsa->key;
    struct finding *finding = finding_in_area(checker, "lsa-churn", key->area);
    finding->has_area = lsa_scope(checker->model->version, (uint16_t)key->type) != SCOPE_AS;
    finding_headline(finding, "%s of %s", lsa_words(checker, key),
                     involve(finding, key->adv_router));
    finding_evidence(finding, "It had %llu new instances in %s.", (unsigned long long)all->count,
                     span_words(checker, recurrence_span(all)));
    if (worst->unchanged)
        finding_evidence(finding, "%llu of them changed nothing; a refresh is due every 30 min.",
                         (unsigned long long)worst->unchanged);
    if (worst->flushes)
        finding_evidence(finding, "%llu of them flushed it.", (unsigned long long)worst->flushes);
    if (group->lsas > 1)
        finding_evidence(finding, "The same happened to %s of that router.",
                         count_words(checker, group->lsas - 1, "other LSA"));
    finding_consequence(finding, "Each instance is flooded and acknowledged on every link.");
    if (worst->unchanged > all->count / 2)
        finding_remedy(finding, "Check that router's refresh interval, and look for another router "
                                "that has its id or sends it stale copies of the LSA.");
    finding_recurs(finding, all, worst->lsa);
}

static void find_churning_lsas(struct changes *changes)
{
    struct checker *checker = changes->checker;
    struct map groups = MAP_OF(checker->scratch, struct churning_lsas, router);
    MAP_EACH (const struct lsa_churn, record, &checker->watch->history->churn->lsas) {
        if (record->instance != checker->instance || record->rate.peak < MANY_INSTANCES ||
            map_find(&changes->reported, &record->lsa) || is_contested(checker, record->lsa))
            continue;
        struct churning_lsas *group = map_intern(&groups, &record->lsa->key.adv_router, NULL);
        if (!group->lsas++ || record->rate.all.count > group->worst->rate.all.count)
            group->worst = record;
    }
    MAP_EACH (const struct churning_lsas, group, &groups)
        report_lsas(checker, group);
}

static void find_churn(struct checker *checker)
{
    struct changes changes = {
        checker, map_make(checker->scratch, sizeof(struct drop_slot), sizeof(struct drop_slot)),
        map_make(checker->scratch, sizeof(const void *), sizeof(const void *))};
    gather_drops(&changes);
    find_churning_prefixes(&changes);
    find_churning_lsas(&changes);
}

/* Whether the router borders an NSSA in which another leaked at that time. */
static bool translates_leak(const struct checker *checker, const struct external_source *source)
{
    MAP_EACH (const struct external_source, other, &checker->watch->history->churn->sources) {
        const struct area *area = model_area(checker->model, other->key.area);
        if (other->key.instance == checker->instance && other->leak.count && other->key.area &&
            area && area_node(area, source->key.router) &&
            llabs(other->leak.first - source->leak.first) <= LEAK_WINDOW)
            return true;
    }
    return false;
}

static void find_leaks(struct checker *checker)
{
    MAP_EACH (const struct external_source, source, &checker->watch->history->churn->sources) {
        const struct external_burst *leak = &source->leak;
        if (source->key.instance != checker->instance || !leak->count ||
            (!source->key.area && translates_leak(checker, source)))
            continue;
        struct finding *finding = finding_in_area(checker, "external-leak", source->key.area);
        finding->has_area = source->key.area != BACKBONE;
        finding_headline(finding, "%s", involve(finding, source->key.router));
        finding_evidence(
            finding,
            "It originated %s within %s. The input shows %llu before that, and %llu at the end.",
            count_words(checker, leak->count, "new external LSA"),
            span_words(checker, leak->last - leak->first + SECOND),
            (unsigned long long)leak->held_before, (unsigned long long)source->held);
        finding_consequence(finding, "The other routers must store and flood them all, and may "
                                     "run out of memory or table space.");
        finding->frames = leak->frames;
        if (source->held <= leak->held_before + leak->count / 10)
            finding->standing = STANDING_OVER;
    }
}

static const struct check checks[] = {
    {"prefix-flap", SEVERITY_WARNING, "RFC 2328 12.4", find_churn,
     "A prefix was withdrawn three times or more within ten minutes, and no adjacency went down "
     "with it. Two ASBRs may be originating it in turn.",
     "Check the interface or the redistributed route that it comes from."},
    {"metric-churn", SEVERITY_WARNING, "RFC 2328 12.4", NULL,
     "A prefix's metric rose four times in a row, or changed six times within five minutes.",
     "Find what sets the metric: a redistributed route, a bundle's bandwidth or a tracked object."},
    {"lsa-churn", SEVERITY_WARNING, "RFC 2328 12.4", NULL,
     "An LSA had eight new instances within five minutes, with or without changes. No flapping "
     "adjacency or prefix explains them.",
     "Compare the instances to see what changes, and slow the router's LSA generation until that "
     "is fixed."},
    {"external-leak", SEVERITY_WARNING, "RFC 1765", find_leaks,
     "A running router originated 1,000 or more new external LSAs within a minute.",
     "Check its redistribution filter, and set a limit on redistributed prefixes."},
    {0},
};

const struct check_family database_changes_checks = {"Database", checks, false};
