/* Database exchanges that fail, and flooding that is not acknowledged. */
#include "libspf/analysis/checks/adjacency.h"

enum { STALL_RETRIES = 3, STORM_REPEATS = 5, STORM_PACKETS = 50, STORM_SHARE = 4 };

/* Each pair is met from both sides, unless one was not captured. */
static bool is_first_side(const struct member *member, const struct adjacency *adjacency)
{
    return !adjacency->peer || member->interface->router < adjacency->neighbor;
}

static bool goes_on(const struct segment_check *on_link, const struct sightings *run)
{
    return sightings_go_on(run, on_link->segment->clock);
}

static bool keeps_asking(const struct segment_check *on_link, const struct exchange *exchange)
{
    return exchange->asking.count > STALL_RETRIES && goes_on(on_link, &exchange->asking);
}

static bool both_speak(const struct member *member, const struct adjacency *adjacency)
{
    return !member->silent && !(adjacency->peer && adjacency->peer->silent);
}

static void report_past_mtu(struct segment_check *on_link, const struct member *member,
                            const struct adjacency *adjacency)
{
    const struct retries *own = &exchange_of(adjacency->own)->past_retries;
    const struct retries *other = &exchange_of(adjacency->theirs)->past_retries;
    const struct retries *past = own->mtu ? own : other;
    if (!past->mtu || own->packets.count + other->packets.count < STALL_RETRIES)
        return;
    struct finding *finding =
        pair_cause(on_link, "mtu-mismatch", (struct pair_verdict){SEVERITY_WARNING, STANDING_OVER},
                   member->interface->router, adjacency->neighbor);
    if (!finding)
        return;
    finding_evidence(finding, "Their DD packets announced MTU %u and %u.",
                     past == own ? past->mtu : past->neighbor_mtu,
                     past == own ? past->neighbor_mtu : past->mtu);
    finding_consequence(finding, "The exchange was retried for %s before it finished.",
                        span_words(on_link->checker, sightings_duration(&past->packets)));
    cite_sightings(finding, &past->packets);
}

/* Routers that ignore the MTU get through the DD packets, and then lose the large updates. */
static bool report_large_updates(struct segment_check *on_link, const struct member *member,
                                 const struct adjacency *adjacency,
                                 const struct ospf_neighbor *small,
                                 const struct ospf_neighbor *large)
{
    const struct exchange *own = small->history->exchange;
    const struct retransmissions *sent = large->history->retransmissions;
    bool loading = adjacency->state == NEIGHBOR_LOADING && keeps_asking(on_link, own) &&
                   (!own->answer_size || own->answer_size > own->dd.mtu);
    bool flooding = adjacency->state == NEIGHBOR_FULL && sent && sent->size > own->dd.mtu &&
                    sent->longest.count >= STORM_REPEATS && goes_on(on_link, &sent->longest);
    if (!loading && !flooding)
        return false;
    struct finding *finding =
        pair_cause(on_link, "mtu-mismatch", (struct pair_verdict){SEVERITY_ERROR, STANDING_HOLDS},
                   member->interface->router, adjacency->neighbor);
    if (!finding)
        return true;
    finding_evidence(finding, "Their DD packets announce MTU %u and %u.",
                     exchange_of(adjacency->own)->dd.mtu, exchange_of(adjacency->theirs)->dd.mtu);
    if (loading)
        describe_stalled_request(on_link, finding, small, large);
    else
        finding_evidence(finding, "%s repeated an update of %s %s.",
                         router_words(on_link->checker, large->interface->router),
                         size_words(on_link->checker, sent->size),
                         count_words(on_link->checker, sent->longest.count, "time"));
    finding_consequence(finding, loading ? "The adjacency never becomes full."
                                         : "The adjacency is full, and their databases differ.");
    cite_sightings(finding, loading ? &own->asking : &sent->longest);
    return true;
}

/* An MTU of 0 is not compared (RFC 2328 10.6), and some routers always send it. */
static void check_mtu(struct segment_check *on_link, const struct member *member,
                      const struct adjacency *adjacency)
{
    const struct exchange *own = exchange_of(adjacency->own),
                          *other = exchange_of(adjacency->theirs);
    if (!is_first_side(member, adjacency) || !own->dds.count || !other->dds.count)
        return;
    if (!own->dd.mtu || !other->dd.mtu || own->dd.mtu == other->dd.mtu) {
        report_past_mtu(on_link, member, adjacency);
        return;
    }
    bool smaller = own->dd.mtu < other->dd.mtu;
    if (report_large_updates(on_link, member, adjacency,
                             smaller ? adjacency->own : adjacency->theirs,
                             smaller ? adjacency->theirs : adjacency->own))
        return;
    uint64_t retries = own->retries.packets.count + other->retries.packets.count;
    bool full = adjacency->state == NEIGHBOR_FULL, stuck = !full && retries >= 2;
    struct pair_verdict verdict = {stuck ? SEVERITY_ERROR : SEVERITY_NOTE, STANDING_HOLDS};
    if (!both_speak(member, adjacency))
        verdict = (struct pair_verdict){stuck ? SEVERITY_WARNING : SEVERITY_NOTE, STANDING_OVER};
    struct finding *finding = pair_cause(on_link, "mtu-mismatch", verdict,
                                         member->interface->router, adjacency->neighbor);
    if (!finding)
        return;
    finding_evidence(finding, "Their DD packets announce MTU %u and %u.", own->dd.mtu,
                     other->dd.mtu);
    if (stuck && verdict.standing == STANDING_HOLDS && adjacency->state >= NEIGHBOR_EXSTART)
        finding_evidence(finding, "They stay in %s.",
                         adjacency->state == NEIGHBOR_EXSTART ? "ExStart" : "Exchange");
    if (stuck)
        finding_consequence(finding, "The exchange was retried %s and never finished.",
                            count_words(on_link->checker, retries, "time"));
    else if (adjacency->state == NEIGHBOR_LOADING)
        finding_consequence(finding, "However, they accepted each other's DD packets.");
    else if (full || own->finished.count)
        finding_consequence(finding, "The exchange finished, but a large update may be dropped.");
    else
        finding_consequence(finding, "The router with the smaller MTU should reject them.");
    cite_sightings(finding, &own->dds);
    cite_sightings(finding, &other->dds);
}

static void find_mtu_mismatch(struct checker *checker)
{
    each_adjacency(checker, check_mtu);
}

/* On a LAN the neighbor may rightly ignore DDs until its Wait timer runs out (RFC 2328 9.3). */
static bool is_stalled(const struct segment_check *on_link, const struct member *member,
                       const struct exchange *own, const struct exchange *other)
{
    const struct sightings *retries = &own->retries.packets;
    bool answered = other->dds.last.time >= retries->first.time;
    int64_t grace = answered || !member->interface->hello.dr
                        ? 2 * SECOND
                        : interface_dead_time(member->interface) + hello_time(member);
    return retries->count >= STALL_RETRIES && sightings_duration(retries) >= grace &&
           goes_on(on_link, retries) &&
           (retries->last.time >= own->dds.last.time || other->retries.packets.count);
}

static void report_stall(struct segment_check *on_link, const struct member *member,
                         const struct adjacency *adjacency, const struct sightings *retries)
{
    const struct checker *checker = on_link->checker;
    struct finding *finding = pair_finding(on_link, "exchange-stalled",
                                           (struct pair_verdict){SEVERITY_ERROR, STANDING_HOLDS},
                                           member->interface->router, adjacency->neighbor);
    if (!finding)
        return;
    cite_sightings(finding, retries);
    finding_consequence(finding, "The adjacency never becomes full.");
    if (retries == &exchange_of(adjacency->own)->asking) {
        describe_stalled_request(on_link, finding, adjacency->own, adjacency->theirs);
        finding_remedy(finding,
                       "Check that full-size packets cross the link, and that the LSA is valid.");
        return;
    }
    finding_evidence(finding, "%s repeated a DD packet or restarted the exchange %s in %s.",
                     member_words(on_link, member), count_words(checker, retries->count, "time"),
                     span_words(checker, sightings_duration(retries)));
    if (describe_stalled_dds(on_link, finding, member, adjacency))
        finding_remedy(
            finding,
            "Look for a switch or tunnel on the link with a smaller MTU than the routers have.");
}

static void check_stall(struct segment_check *on_link, const struct member *member,
                        const struct adjacency *adjacency)
{
    const struct exchange *own = exchange_of(adjacency->own),
                          *other = exchange_of(adjacency->theirs);
    if (adjacency->state < NEIGHBOR_EXSTART)
        return;
    if (keeps_asking(on_link, own))
        report_stall(on_link, member, adjacency, &own->asking);
    else if (adjacency->state < NEIGHBOR_LOADING && is_stalled(on_link, member, own, other) &&
             (is_first_side(member, adjacency) ||
              !is_stalled(on_link, adjacency->peer, other, own)))
        report_stall(on_link, member, adjacency, &own->retries.packets);
}

static void find_stalls(struct checker *checker)
{
    each_adjacency(checker, check_stall);
}

static bool was_carried_since(const struct lsdb_entry *lsa, int64_t time)
{
    for (const struct lsa_copy *copy = lsa->copies; copy; copy = copy->next)
        if (copy->last_seen >= time - STALL_TIME)
            return true;
    return false;
}

/* The side with the older instance must request it (RFC 2328 10.6), unless flooding brings it. */
static const struct disagreement *unsettled(const struct exchange *own,
                                            const struct exchange *other)
{
    VEC_EACH (const struct disagreement, found, own->disagreements) {
        bool own_older = (int32_t)found->sequence < (int32_t)found->neighbor_sequence;
        if (!(own_older ? own : other)->asking.count &&
            !was_carried_since(found->lsa, own->began.time) &&
            found->lsa->mention.time <= own->finished.last.time)
            return found;
    }
    return NULL;
}

static void check_databases(struct segment_check *on_link, const struct member *member,
                            const struct adjacency *adjacency)
{
    const struct exchange *own = exchange_of(adjacency->own),
                          *other = exchange_of(adjacency->theirs);
    const struct disagreement *found = unsettled(own, other);
    if (!found || adjacency->state != NEIGHBOR_FULL || adjacency->basis != STATE_SEEN ||
        on_link->segment->clock - own->finished.last.time < STALL_TIME ||
        (!is_first_side(member, adjacency) && unsettled(other, own)))
        return;
    const struct checker *checker = on_link->checker;
    struct finding *finding = pair_finding(on_link, "database-mismatch",
                                           (struct pair_verdict){SEVERITY_WARNING, STANDING_HOLDS},
                                           member->interface->router, adjacency->neighbor);
    if (!finding)
        return;
    finding_evidence(finding,
                     "Their DD packets give %s of %s the sequence numbers 0x%08x and 0x%08x. "
                     "No request or update followed, and the exchange finished.",
                     lsa_words(checker, &found->lsa->key),
                     router_words(checker, found->lsa->key.adv_router), found->sequence,
                     found->neighbor_sequence);
    finding_consequence(finding, "They calculate routes from different databases.");
    frames_add(&finding->frames, found->frame);
    frames_add(&finding->frames, found->neighbor_frame);
    if (!member->interface->updates.count && !own->requests && !other->requests &&
        !checker->instance->packets[PACKET_UPDATE])
        finding_doubt(finding, "the capture contains no LS Update packet");
}

static void find_differing_databases(struct checker *checker)
{
    each_adjacency(checker, check_databases);
}

/*
 * Updates to a neighbor that has died go unacknowledged until its dead interval runs out, and in
 * a graceful restart for longer (RFC 3623 3).
 */
static bool neighbor_was_dying(const struct member *member, const struct adjacency *adjacency,
                               const struct sightings *run)
{
    const struct sightings *losses = adjacency->own->history->losses;
    int64_t dead = interface_dead_time(member->interface);
    bool lost = losses->count && losses->last.time >= run->last.time &&
                losses->first.time <= run->last.time + dead;
    bool overdue = !adjacency->peer || adjacency->peer->interface->hellos.last.time <
                                           run->last.time - 2 * hello_time(member);
    bool awaited = overdue && adjacency->peer && adjacency->peer->interface->hellos.count &&
                   member->interface->hellos.last.time >= run->last.time - 2 * hello_time(member);
    return awaited || (sightings_duration(run) <= dead && (lost || overdue));
}

static void check_storm(struct segment_check *on_link, const struct member *member,
                        const struct adjacency *adjacency)
{
    const struct retransmissions *all =
        adjacency->own ? adjacency->own->history->retransmissions : NULL;
    if (!all)
        return;
    bool many = all->packets.count >= STORM_PACKETS &&
                all->packets.count * STORM_SHARE >= member->interface->updates.count;
    const struct sightings *run = many ? &all->packets : &all->longest;
    if (run->count < STORM_REPEATS || sightings_duration(run) < STALL_TIME ||
        neighbor_was_dying(member, adjacency, run))
        return;
    const struct checker *checker = on_link->checker;
    struct pair_verdict verdict = {SEVERITY_WARNING, STANDING_HOLDS};
    if (!goes_on(on_link, run) || adjacency->state == NEIGHBOR_DOWN)
        verdict = (struct pair_verdict){SEVERITY_NOTE, STANDING_OVER};
    struct finding *finding = pair_finding(on_link, "retransmission-storm", verdict,
                                           member->interface->router, adjacency->neighbor);
    if (!finding)
        return;
    finding_evidence(finding, "%s retransmitted %s in %s; it repeated %s of %s %s.",
                     member_words(on_link, member),
                     count_words(checker, all->packets.count, "update"),
                     span_words(checker, sightings_duration(&all->packets)),
                     lsa_words(checker, &all->lsa), router_words(checker, all->lsa.adv_router),
                     count_words(checker, all->longest.count, "time"));
    finding_consequence(finding, "Until an update is acknowledged, their databases may differ.");
    cite_sightings(finding, &all->packets);
    finding_follows(finding, about_router(all->lsa.adv_router));
}

static void find_storms(struct checker *checker)
{
    each_adjacency(checker, check_storm);
}

static void report_restart(const struct segment_check *on_link, const struct member *member)
{
    const struct grace *grace = &member->interface->grace;
    struct finding *finding =
        link_finding(on_link, "graceful-restart", &member->interface->router, 1);
    finding_evidence(finding, "It announced a graceful restart, with a grace period of %u s.",
                     grace->seconds);
    frames_add(&finding->frames, grace->announced.frame);
    if (member->restarting) {
        finding_consequence(finding, "Its helper neighbors keep the adjacency for up to %s more.",
                            span_words(on_link->checker, grace->end - on_link->segment->clock));
        return;
    }
    finding->severity = SEVERITY_WARNING;
    finding_consequence(
        finding, "The grace period expired while it was silent, so its adjacencies are down.");
    finding_remedy(finding, "Find out why it did not come back, or set a longer grace period.");
}

/* One finding for each router, on the first of its links. */
static void find_restarts(struct checker *checker)
{
    struct reported {
        uint32_t router;
    };
    struct map routers = MAP_OF(checker->scratch, struct reported, router);
    const struct segments *segments = checker_segments(checker);
    VEC_EACH (const struct segment, segment, *segments) {
        VEC_EACH (const struct member, member, segment->members) {
            const struct ospf_interface *own = member->interface;
            bool overdue = member->silent && own->grace.announced.frame.number &&
                           !own->grace.flushed && own->hellos.last.time < own->grace.end;
            bool added = false;
            if (member->restarting || overdue)
                map_intern(&routers, &own->router, &added);
            if (added)
                report_restart(&(struct segment_check){.checker = checker, .segment = segment},
                               member);
        }
    }
}

static const struct check checks[] = {
    {"mtu-mismatch", SEVERITY_ERROR, "RFC 2328 10.6", find_mtu_mismatch,
     "Neighbors announce different MTUs. It is a note if their packets are still accepted.",
     "Set the same MTU on both ends."},
    {"exchange-stalled", SEVERITY_ERROR, "RFC 2328 10.6", find_stalls,
     "A database exchange is still being retried: an LSA type is refused, or no reply comes.",
     "Check that unicast and full-size packets cross the link in both directions."},
    {"database-mismatch", SEVERITY_WARNING, "RFC 2328 10.6", find_differing_databases,
     "Full neighbors described different instances of an LSA, and the newer one was not requested.",
     "Reset the adjacency; if it happens again, report it to the vendor."},
    {"retransmission-storm", SEVERITY_WARNING, "RFC 2328 13.6", find_storms,
     "Updates to a live neighbor are retransmitted many times. It is a note if that has stopped.",
     "Look for packet loss, a policer, an overloaded neighbor or a small MTU between the routers."},
    {"graceful-restart", SEVERITY_NOTE, "RFC 3623 3", find_restarts,
     "A router is in a graceful restart. It is a warning if the grace period expired while the "
     "router was silent.",
     "Avoid other changes until the restart is complete, because they end helper mode on the "
     "neighbors."},
    {0},
};

const struct check_family adjacency_exchange_checks = {"Adjacencies", checks, false};
