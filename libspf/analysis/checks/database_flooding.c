/* Changes that did not get to every router, by a router's fault. */
#include "libparse/ospf/lsa_types.h"
#include "libspf/analysis/checks/adjacency.h"
#include "libspf/analysis/checks/batch.h"

#define MIN_LS_ARRIVAL SECOND
/* MinLSInterval and one retransmission, with room to spare. */
#define ANSWER_TIME (15 * SECOND)

static void needs_whole_flooding(struct finding *finding, const struct area *area)
{
    const struct area_evidence *known = area_evidence(finding->checker, area);
    finding_takes_doubt(finding, area_doubt(finding->checker->model, area->id, GROUP_GRAPH));
    if (!finding->doubt && (known->lossy || known->missed_flooding))
        finding_doubt(finding, "the capture missed some updates of %s", area_words(area->id).text);
}

static void report_rival(struct checker *checker, const struct batch *batch)
{
    const struct rival_instance *rival = map_find(&checker->watch->deliveries->rivals, &batch->lsa);
    struct finding *finding = finding_of_batch(checker, "same-sequence-change", batch);
    finding_evidence(finding,
                     "It changed %s and kept the sequence number 0x%08x; the checksum went from "
                     "0x%04x to 0x%04x.",
                     lsa_subject_words(checker, rival->lsa), rival->sequence, rival->checksums[0],
                     rival->checksums[1]);
    if (batch->count > 1)
        finding_evidence(finding, "The same applies to %s.",
                         count_words(checker, batch->count - 1, "more LSA"));
    frames_add(&finding->frames, rival->first_frame);
    frames_add(&finding->frames, rival->seen.frame);
    if (rival->checksums[1] > rival->checksums[0]) {
        finding->severity = SEVERITY_NOTE; /* a router that has restarted may do this */
        finding_consequence(finding,
                            "Routers accepted the change only because its checksum is higher.");
        return;
    }
    finding_consequence(
        finding, "Routers keep the instance with the higher checksum, so the change is lost.");
    needs_whole_flooding(finding, batch->key.area);
}

/* After a restart it is in order, as long as a higher number follows (RFC 2328 13.4). */
static void find_rivals(struct checker *checker)
{
    struct map batches[2] = {batches_new(checker), batches_new(checker)};
    MAP_EACH (const struct rival_instance, rival, &checker->watch->deliveries->rivals) {
        if (rival->instance != checker->instance)
            continue;
        const struct lsa_copy *live = lsdb_live(checker->instance, rival->lsa);
        if (live && live->header.sequence == rival->sequence &&
            lsdb_clock(checker->instance, rival->lsa) - rival->seen.time >= ANSWER_TIME &&
            router_is_alive(checker, rival->lsa->key.adv_router))
            batch_add(&batches[rival->checksums[1] > rival->checksums[0]],
                      model_area(checker->model, rival->area), rival->lsa);
    }
    for (size_t i = 0; i < COUNT_OF(batches); i++)
        MAP_EACH (const struct batch, batch, &batches[i])
            report_rival(checker, batch);
}

/* Whether it listed the neighbor for all that time, with no new exchange in between. */
static bool kept_neighbor(const struct ospf_neighbor *neighbor, int64_t from, int64_t to)
{
    const struct exchange *exchange = neighbor ? neighbor->history->exchange : NULL;
    if (exchange && (!exchange->finished.count || exchange->began.time > from ||
                     exchange->began.time > exchange->finished.last.time))
        return false;
    return neighbor && neighbor->history->listings->count &&
           neighbor->history->listings->last.time >= to &&
           (neighbor->history->listings->first.time <= from ||
            (exchange && neighbor->history->losses->last.time < exchange->began.time));
}

static bool came_too_soon(const struct flush_record *flush)
{
    return flush->sent.time - flush->key.lsa->copies->next->first_seen < MIN_LS_ARRIVAL;
}

static bool went_unanswered(const struct segment_check *on_link, const struct flush_record *flush,
                            const struct adjacency *adjacency)
{
    const struct deliveries *deliveries = on_link->checker->watch->deliveries;
    const struct lsa_copy *copy = flush->key.lsa->copies;
    int64_t sent = flush->sent.time;
    if (copy->header.age < MAX_AGE || !copy->next || copy->next->header.age >= MAX_AGE ||
        sent < copy->first_seen || flush->last_word - sent >= MIN_LS_ARRIVAL ||
        lsdb_live(flush->instance, flush->key.lsa))
        return false;
    const struct flush_record *answer =
        map_find(&deliveries->flushes, &(struct flush_key){flush->key.lsa, adjacency->neighbor});
    /* On a larger LAN an ack may be unicast, and so pass the capture by. */
    return !(answer && answer->last_word >= copy->next->first_seen) &&
           (on_link->segment->members.count == 2 || came_too_soon(flush)) &&
           kept_neighbor(adjacency->own, sent, sent + ANSWER_TIME) &&
           kept_neighbor(adjacency->theirs, sent, sent + ANSWER_TIME);
}

static void check_flushes(struct segment_check *on_link, const struct member *member,
                          const struct adjacency *adjacency)
{
    struct checker *checker = on_link->checker;
    const struct deliveries *deliveries = checker->watch->deliveries;
    const struct ospf_interface *own = member->interface;
    struct acknowledger_key peer = {checker->model->version, checker->model->instance_id, own->area,
                                    adjacency->neighbor};
    if (adjacency->state != NEIGHBOR_FULL || !adjacency->peer || !own->updates.count ||
        !map_find(&deliveries->acknowledgers, &peer) ||
        (on_link->segment->members.count > 2 && interface_role(own) != ELECTED_DR &&
         interface_role(adjacency->peer->interface) != ELECTED_DR))
        return;
    const struct flush_record *first = NULL;
    size_t count = 0;
    MAP_EACH (const struct flush_record, flush, &deliveries->flushes)
        if (flush->key.router == own->router && flush->instance == checker->instance &&
            !address_compare(&flush->source, &own->address) &&
            went_unanswered(on_link, flush, adjacency) && !count++)
            first = flush;
    if (!first)
        return;
    const uint32_t routers[] = {own->router, adjacency->neighbor};
    struct finding *finding = link_finding(on_link, "flush-unacknowledged", routers, 2);
    finding_evidence(finding, "%s sent the flush of %s once, and %s did not acknowledge it.",
                     member_words(on_link, member), lsa_subject_words(checker, first->key.lsa),
                     router_words(checker, adjacency->neighbor));
    if (came_too_soon(first))
        finding_evidence(finding, "It came within MinLSArrival of the LSA, so it was discarded.");
    if (count > 1)
        finding_evidence(finding, "The same applies to %s.",
                         count_words(checker, count - 1, "more LSA"));
    finding_consequence(finding, "The neighbor keeps using the LSA until it ages out.");
    frames_add(&finding->frames, first->sent.frame);
    needs_whole_flooding(finding, model_area(checker->model, own->area));
}

static void find_lost_flushes(struct checker *checker)
{
    if (map_count(&checker->watch->deliveries->flushes))
        each_adjacency(checker, check_flushes);
}

/* Adds what one side listed. False unless we have each of its DD packets (RFC 2328 10.8). */
static bool gather_listed(const struct checker *checker, const struct exchange *own,
                          const struct exchange *other, struct map *listed)
{
    uint32_t next = own->dd.flags & DD_MASTER ? own->first_sequence + 1 : other->first_sequence;
    VEC_EACH (const struct frame_ref, frame, own->frames) {
        const struct description *dd = map_find(&checker->watch->deliveries->descriptions, frame);
        if (!dd || dd->sequence != next++)
            return false;
        for (size_t i = 0; i < dd->count; i++)
            map_intern(listed, &dd->lsas[i], NULL);
    }
    return own->frames.count && next == own->dd.sequence + 1;
}

/* RFC 2328 10.3. A neighbor may lack the capability for other types. */
static bool belongs_in_exchange(const struct checker *checker, const struct area *area,
                                const struct lsa_key *key)
{
    uint8_t version = checker->model->version;
    enum lsa_role role = lsa_kind_of_type(version, (uint16_t)key->type)->role;
    enum lsa_scope scope = lsa_scope(version, (uint16_t)key->type);
    if (role == ROLE_UNKNOWN || role == ROLE_INFORMATION || scope == SCOPE_LINK ||
        (version == 2 && key->type > V2_LSA_NSSA))
        return false;
    return scope == SCOPE_AS ? area->kind == AREA_NORMAL : key->area == area->id;
}

/* An adjacency of the router that stayed up shows that it had the LSA, and that no flush came. */
static bool held_until(const struct checker *checker, const struct ospf_interface *own,
                       const struct lsdb_entry *entry, const struct lsa_copy *copy, int64_t time)
{
    const struct neighbors *neighbors = checker->watch->neighbors;
    bool originates = entry->key.adv_router == own->router;
    for (size_t i = 0; i < neighbors->interfaces.count; i++) {
        const struct ospf_interface *other = neighbors->interfaces.at[i];
        if (other->router != own->router || other->instance != own->instance ||
            !(other->area == own->area || originates) || !other->updates.count ||
            other->packets.last.frame.file != copy->frame.file)
            continue;
        for (size_t k = 0; k < other->neighbors.count; k++)
            if ((originates || other->neighbors.at[k]->history->exchange ||
                 other->neighbors.at[k]->router == entry->key.adv_router) &&
                kept_neighbor(other->neighbors.at[k], copy->last_seen, time))
                return true;
    }
    return false;
}

/* What the neighbor has listed need not be listed again (RFC 5243), so both sides count. */
static void check_omissions(struct segment_check *on_link, const struct member *member,
                            const struct adjacency *adjacency)
{
    struct checker *checker = on_link->checker;
    const struct ospf_interface *interface = member->interface;
    const struct exchange *own = adjacency->own ? adjacency->own->history->exchange : NULL;
    const struct exchange *other = adjacency->theirs ? adjacency->theirs->history->exchange : NULL;
    const struct area *area = model_area(checker->model, interface->area);
    if (!own || !other || adjacency->state != NEIGHBOR_FULL || interface->far_end.family ||
        own->finished.last.time < own->began.time ||
        own->began.time - area_evidence(checker, area)->first_time < ANSWER_TIME)
        return;
    struct pool *pool = pool_new(checker->scratch);
    struct map listed = map_make(pool, sizeof(struct lsa_key), sizeof(struct lsa_key));
    const struct lsdb_entry *first = NULL;
    size_t count = 0;
    if (gather_listed(checker, own, other, &listed) && gather_listed(checker, other, own, &listed))
        MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
            const struct lsa_copy *live = lsdb_live(checker->instance, entry);
            if (live && !live->baseline && live->last_seen + ANSWER_TIME <= own->began.time &&
                entry->mention.age < MAX_AGE && !map_find(&listed, &entry->key) &&
                belongs_in_exchange(checker, area, &entry->key) &&
                held_until(checker, interface, entry, live, own->began.time) && !count++)
                first = entry;
        }
    pool_free(pool);
    if (!first)
        return;
    const uint32_t routers[] = {interface->router, adjacency->neighbor};
    struct finding *finding = link_finding(on_link, "exchange-omits-lsa", routers, 2);
    finding_evidence(finding, "%s had %s of %s, and left it out of its DD packets.",
                     member_words(on_link, member), lsa_subject_words(checker, first),
                     router_words(checker, first->key.adv_router));
    if (count > 1)
        finding_evidence(finding, "The same applies to %s.",
                         count_words(checker, count - 1, "more LSA"));
    finding_consequence(finding, "%s is Full, and lacks the LSA until it is refreshed.",
                        router_words(checker, adjacency->neighbor));
    finding_cite(finding, first);
    frames_add(&finding->frames, own->frames.at[0]);
    needs_whole_flooding(finding, area);
}

static void find_omissions(struct checker *checker)
{
    if (map_count(&checker->watch->deliveries->descriptions))
        each_adjacency(checker, check_omissions);
}

static const struct check checks[] = {
    {"same-sequence-change", SEVERITY_WARNING, "RFC 2328 12.1.6, 13.1", find_rivals,
     "An LSA changed and kept its sequence number. It is a note if routers accepted the change.",
     "Make the router originate the LSA again, and report it to the vendor."},
    {"flush-unacknowledged", SEVERITY_WARNING, "RFC 2328 13 (5a), 13.6", find_lost_flushes,
     "A flush to a Full neighbor was neither acknowledged nor sent again.",
     "Reset the adjacency, and report the sender to its vendor."},
    {"exchange-omits-lsa", SEVERITY_WARNING, "RFC 2328 10.3", find_omissions,
     "A router left an LSA of its database out of a database exchange.",
     "Reset the adjacency; if it happens again, report it to the vendor."},
    {0},
};

const struct check_family database_flooding_checks = {"Database", checks, false};
