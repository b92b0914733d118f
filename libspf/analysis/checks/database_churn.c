/* What will not settle: links that flap, and LSAs that are flushed as soon as they appear. */
#include "libspf/analysis/checks/checker.h"

/* All that the LSAs say of one flapping link. */
struct flap {
    struct flap_key {
        uint32_t area, is_lan, first, second; /* two routers, or a LAN's id and in OSPFv3 its DR */
    } key;
    VEC(uint32_t) routers;
    const struct outage *worst;
    uint32_t address; /* in OSPFv2, of an interface on it */
};

static void add_outage(struct checker *checker, struct map *flaps, const struct outage *outage)
{
    const struct lsa_key *lsa = &outage->key.lsa->key;
    const struct listed_link *link = &outage->latest;
    uint32_t router = link->type ? lsa->adv_router : link->neighbor;
    struct flap_key key = {lsa->area, true, link->neighbor_interface_id, link->neighbor};
    if (!link->type)
        key = (struct flap_key){lsa->area, true, lsa->id,
                                checker->model->version == 2 ? 0 : lsa->adv_router};
    else if (link->type != LINK_TRANSIT)
        key = (struct flap_key){lsa->area, false, router < link->neighbor ? router : link->neighbor,
                                router < link->neighbor ? link->neighbor : router};
    struct flap *flap = map_intern(flaps, &key, NULL);
    VEC_PUSH(checker->scratch, flap->routers, router);
    if (!key.is_lan)
        VEC_PUSH(checker->scratch, flap->routers, link->neighbor);
    if (!flap->worst || outage->drops.count > flap->worst->drops.count) {
        flap->worst = outage;
        flap->address = link->type ? link->interface_id : lsa->id;
    }
}

static const struct ip_prefix *subnet_of_flap(struct checker *checker, const struct flap *flap)
{
    struct ip_address address = address_ipv4(flap->address);
    if (checker->model->version == 2)
        return flap->worst->latest.type == LINK_VIRTUAL ? NULL : subnet_holding(checker, &address);
    const struct lan *lan = flap->key.is_lan ? area_lan(model_area(checker->model, flap->key.area),
                                                        flap->key.first, flap->key.second)
                                             : NULL;
    return lan && lan->prefix.address.family != FAMILY_NONE ? &lan->prefix : NULL;
}

static void report_flap(struct checker *checker, struct flap *flap)
{
    const struct outage *worst = flap->worst;
    const struct ip_prefix *subnet = subnet_of_flap(checker, flap);
    struct finding *finding = finding_in_area(checker, "link-flap", flap->key.area);
    VEC_SORT_UNIQUE(flap->routers, compare_u32);
    finding_headline(finding, "%s%s%s", involve_all(finding, flap->routers.at, flap->routers.count),
                     subnet ? " on " : "", subnet ? involve_prefix(finding, subnet) : "");
    finding_evidence(finding, "The %s of %s dropped the %s %llu times in %s; it was %s at the end.",
                     worst->latest.type ? "router-LSA" : "network-LSA",
                     router_words(checker, worst->key.lsa->key.adv_router),
                     worst->latest.type == LINK_VIRTUAL ? "virtual link" : "link",
                     (unsigned long long)worst->drops.count,
                     span_words(checker, recurrence_span(&worst->drops)),
                     worst->down ? "down" : "up");
    finding_consequence(finding, "Each change makes the whole area calculate its routes again.");
    finding_recurs(finding, &worst->drops, worst->key.lsa);
    if (flap->routers.count == 2)
        finding_follows(finding, about_pair(flap->routers.at[0], flap->routers.at[1]));
    if (subnet)
        finding_follows(finding, about_prefix(subnet));
}

/* How long BURST of them took, on average. */
static int64_t rhythm_of(const struct sightings *seen)
{
    return sightings_duration(seen) / (int64_t)(seen->count - 1) * (BURST - 1);
}

/* An exchange ends each time that an adjacency comes back. */
static bool keeps_returning(const struct ospf_neighbor *neighbor)
{
    const struct sightings *ends =
        neighbor->history->exchange ? &neighbor->history->exchange->finished : NULL;
    return ends && ends->count > BURST && rhythm_of(ends) <= BURST_WINDOW;
}

static void report_returns(struct checker *checker, const struct ospf_neighbor *neighbor)
{
    const struct ospf_interface *interface = neighbor->interface;
    const struct sightings *ends = &neighbor->history->exchange->finished;
    struct ip_prefix subnet = interface_subnet(interface);
    bool named = subnet.address.family != FAMILY_NONE;
    struct finding *finding = finding_in_area(checker, "link-flap", interface->area);
    finding_headline(
        finding, "%s%s%s",
        involve_all(finding, (const uint32_t[]){interface->router, neighbor->router}, 2),
        named ? " on " : "", named ? involve_prefix(finding, &subnet) : "");
    finding_evidence(finding, "Their adjacency came up again %llu times in %s.",
                     (unsigned long long)ends->count - 1,
                     span_words(checker, sightings_duration(ends)));
    finding_consequence(finding, "Each change makes the whole area calculate its routes again.");
    frames_add(&finding->frames, ends->first.frame);
    frames_add(&finding->frames, ends->last.frame);
    int64_t quiet_time = neighbors_clock(checker->watch->neighbors, interface) - ends->last.time;
    if (rhythm_has_stopped(rhythm_of(ends), quiet_time))
        finding->standing = STANDING_OVER;
    finding_follows(finding, about_pair(interface->router, neighbor->router));
    if (named)
        finding_follows(finding, about_prefix(&subnet));
}

/* The LSAs that drop a link cannot cross it, so a capture on that link may hold none of them. */
static void find_returns(struct checker *checker, const struct map *flaps)
{
    struct map known =
        map_make(checker->scratch, sizeof(struct finding_subject), sizeof(struct finding_subject));
    MAP_EACH (const struct flap, flap, flaps) {
        struct finding_subject pair = about_pair(flap->key.first, flap->key.second);
        for (size_t i = 0; i < flap->routers.count; i++) {
            struct finding_subject router = about_router(flap->routers.at[i]);
            map_intern(&known, flap->key.is_lan ? &router : &pair, NULL);
        }
    }
    const struct neighbors *neighbors = checker->watch->neighbors;
    for (size_t i = 0; i < neighbors->interfaces.count; i++) {
        const struct ospf_interface *interface = neighbors->interfaces.at[i];
        for (size_t j = 0;
             interface->instance == checker->instance && j < interface->neighbors.count; j++) {
            const struct ospf_neighbor *neighbor = interface->neighbors.at[j];
            struct finding_subject ends[] = {about_router(interface->router),
                                             about_router(neighbor->router),
                                             about_pair(interface->router, neighbor->router)};
            bool added = false;
            if (keeps_returning(neighbor) && !map_find(&known, &ends[0]) &&
                !map_find(&known, &ends[1]))
                map_intern(&known, &ends[2], &added);
            if (added)
                report_returns(checker, neighbor);
        }
    }
}

static void find_flaps(struct checker *checker)
{
    struct map flaps = MAP_OF(checker->scratch, struct flap, key);
    MAP_EACH (const struct outage, outage, &checker->watch->history->outages)
        if (outage->instance == checker->instance && outage->drops.burst)
            add_outage(checker, &flaps, outage);
    MAP_EACH (struct flap, flap, &flaps)
        report_flap(checker, flap);
    find_returns(checker, &flaps);
}

/* The contested LSAs of one router: those of one LAN, or all the others. */
struct contested_lsas {
    struct conflict_key {
        uint32_t router, address;
    } key;
    const struct lsa_history *first;
    size_t lsas;
};

static void report_conflict(struct checker *checker, const struct contested_lsas *conflict)
{
    const struct lsa_history *past = conflict->first;
    const struct lsa_key *key = &past->lsa->key;
    struct finding *finding = finding_in_area(checker, "flood-war", key->area);
    finding->has_area = lsa_scope(checker->model->version, (uint16_t)key->type) != SCOPE_AS;
    finding_headline(finding, "%s of %s", lsa_words(checker, key),
                     involve(finding, key->adv_router));
    finding_evidence(finding, "It was flushed within %s of its origination %llu times in %s.",
                     span_words(checker, SHORT_LIFE), (unsigned long long)past->short_lives.count,
                     span_words(checker, recurrence_span(&past->short_lives)));
    if (conflict->lsas > 1)
        finding_evidence(finding, "The same happened to %s of that router.",
                         count_words(checker, conflict->lsas - 1, "other LSA"));
    finding_consequence(
        finding,
        "A router flushes an LSA that looks like an old LSA of its own, so another router probably "
        "has the %s %s. The LSA's routes flap.",
        conflict->key.address ? "address" : "router id",
        id_text(conflict->key.address ? conflict->key.address : key->adv_router).text);
    finding_recurs(finding, &past->short_lives, past->lsa);
    struct ip_prefix host = prefix_host(address_ipv4(conflict->key.address));
    if (conflict->key.address)
        finding_follows(finding, about_prefix(&host));
    const struct adjacencies *attached = past->now.count ? &past->now : &past->before;
    VEC_EACH (const struct listed_link, member, *attached)
        finding_explains(finding, about_pair(key->adv_router, member->neighbor));
}

static void find_conflicts(struct checker *checker)
{
    struct map conflicts = MAP_OF(checker->scratch, struct contested_lsas, key);
    MAP_EACH (const struct lsa_history, past, &checker->watch->history->lsa_histories) {
        if (past->instance != checker->instance || !past->short_lives.burst)
            continue;
        const struct lsa_key *lsa = &past->lsa->key;
        bool by_address = checker->model->version == 2 &&
                          lsa_kind_of_type(2, (uint16_t)lsa->type)->role == ROLE_NETWORK;
        struct contested_lsas *conflict = map_intern(
            &conflicts, &(struct conflict_key){lsa->adv_router, by_address ? lsa->id : 0}, NULL);
        if (!conflict->lsas++)
            conflict->first = past;
    }
    MAP_EACH (const struct contested_lsas, conflict, &conflicts)
        report_conflict(checker, conflict);
}

static const struct check checks[] = {
    {"link-flap", SEVERITY_WARNING, "RFC 2328 12.4", find_flaps,
     "An adjacency went down three times or more within ten minutes.",
     "Check the circuit, and look for lost Hellos; until then, shut the link or raise its cost."},
    {"flood-war", SEVERITY_ERROR, "RFC 2328 13.4", find_conflicts,
     "An LSA is flushed repeatedly, each time just after it is originated.",
     "Find the router that flushes it, and give that router a unique address or router id."},
    {0},
};

const struct check_family database_churn_checks = {"Database", checks, false};
