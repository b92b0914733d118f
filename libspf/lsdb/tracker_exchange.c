/* DD packets, requests and retransmitted updates (RFC 2328 10.6 to 10.9, and 13.6). */
#include "libparse/ospf/packet_walk.h"
#include "libspf/lsdb/tracker.h"
#include "libspf/order.h"

/* The same update after a longer time is taken for a new one. */
#define LONGEST_RXMT_INTERVAL (60 * SECOND)

enum { UPDATE_SLOT_BITS = 13, FIRST_OPAQUE_TYPE = 9, LAST_OPAQUE_TYPE = 11 };

/* A recent update. Those that hash to one slot displace each other, so some repeats are missed. */
struct sent_update {
    uint64_t fingerprint;
    int64_t time;
    struct sightings repeats;
};

static struct exchange *exchange_of(const struct tracker *tracker, struct ospf_neighbor *neighbor)
{
    if (!neighbor->history->exchange) {
        own_history(tracker, neighbor)->exchange = POOL_NEW(tracker->pool, struct exchange);
        unsettle(neighbor);
    }
    return neighbor->history->exchange;
}

bool exchange_is_done(const struct exchange *a, const struct exchange *b)
{
    return a->dds.count && b->dds.count && !((a->dd.flags | b->dd.flags) & (DD_INIT | DD_MORE)) &&
           a->dd.sequence == b->dd.sequence;
}

static bool repeats_latest(const struct exchange *exchange, const struct database_description *dd)
{
    return exchange->dds.count && dd->sequence == exchange->dd.sequence &&
           dd->flags == exchange->dd.flags;
}

/* A link may be captured at several points, and a virtual link at every hop. */
static bool is_copy(const struct tracker *tracker, const struct exchange *exchange)
{
    const struct database_description *dd = &tracker->packet->dd;
    int64_t since = tracker->now.time - exchange->dds.last.time;
    if (!exchange->dds.count || since >= COPY_WINDOW)
        return false;
    if (since < 0 || repeats_latest(exchange, dd))
        return true;
    if (dd->flags & DD_INIT)
        return dd->sequence == exchange->first_sequence;
    return !(exchange->dd.flags & DD_INIT) && dd->sequence < exchange->dd.sequence;
}

static int described_kind(uint8_t version, uint16_t type)
{
    enum lsa_role role = lsa_kind_of_type(version, type)->role;
    if (role == ROLE_NSSA)
        return DESCRIBED_NSSA;
    if (role == ROLE_EXTERNAL)
        return DESCRIBED_EXTERNAL;
    if (version == 2 && type >= FIRST_OPAQUE_TYPE && type <= LAST_OPAQUE_TYPE)
        return DESCRIBED_OPAQUE;
    return version == 2 && role == ROLE_UNKNOWN ? DESCRIBED_UNKNOWN : -1;
}

/* The database remembers the last packet that named each LSA, which may be the neighbor's DD. */
static void compare_with_neighbor(const struct tracker *tracker, struct exchange *own,
                                  const struct exchange *other, const struct lsa_header *header)
{
    const struct ospf_packet *packet = tracker->packet;
    if (own->disagreements.count == LIMIT_DISAGREEMENTS || header->age >= MAX_AGE ||
        lsa_scope(packet->version, header->type) == SCOPE_LINK)
        return;
    struct lsa_key key = lsa_key_of(packet->version, packet->area, header);
    const struct lsdb_entry *entry = map_find(&tracker->instance->entries, &key);
    if (entry && entry->mention.sequence != header->sequence && entry->mention.age < MAX_AGE &&
        VEC_FIND(other->frames, &entry->mention.frame, compare_frame_refs))
        VEC_PUSH(tracker->pool, own->disagreements,
                 (struct disagreement){entry, header->sequence, entry->mention.sequence,
                                       tracker->now.frame, entry->mention.frame});
}

static void note_headers(const struct tracker *tracker, struct exchange *own,
                         const struct exchange *other)
{
    struct packet_walk walk = packet_walk(tracker->packet);
    for (struct lsa_header header; packet_next_header(&walk, &header);) {
        int kind = described_kind(tracker->packet->version, header.type);
        if (kind >= 0) {
            own->described[kind].type = header.type;
            own->described[kind].frame = tracker->now.frame;
        }
        if (other)
            compare_with_neighbor(tracker, own, other, &header);
    }
    if (own->frames.count < LIMIT_DD_FRAMES)
        VEC_PUSH(tracker->pool, own->frames, tracker->now.frame);
}

static void finish(const struct tracker *tracker, struct exchange *exchange)
{
    sightings_add(&exchange->finished, tracker->now);
    if (exchange->retries.packets.count > exchange->past_retries.packets.count)
        exchange->past_retries = exchange->retries;
    exchange->retries = (struct retries){0};
    memset(exchange->described, 0, sizeof exchange->described);
}

static void begin(const struct tracker *tracker, struct exchange *exchange)
{
    exchange->began = tracker->now;
    exchange->first_sequence = tracker->packet->dd.sequence;
    exchange->passed_size = 0;
    exchange->frames.count = 0;
    exchange->disagreements.count = 0;
    exchange->asking.count = 0;
}

static void note_dd(const struct tracker *tracker, struct exchange *own, struct exchange *other)
{
    const struct database_description *dd = &tracker->packet->dd;
    bool was_done = other && exchange_is_done(own, other), repeat = repeats_latest(own, dd);
    bool unfinished = own->dds.count && own->dds.last.time > own->finished.last.time;
    if (repeat ? !was_done : dd->flags & DD_INIT && unfinished) {
        own->all_retries++;
        sightings_add(&own->retries.packets, tracker->now);
        if (other && other->dd.mtu && dd->mtu && other->dd.mtu != dd->mtu) {
            own->retries.mtu = dd->mtu;
            own->retries.neighbor_mtu = other->dd.mtu;
        }
    }
    if (dd->flags & DD_INIT)
        begin(tracker, own);
    else if (!repeat)
        note_headers(tracker, own, other);
    if (other && !repeat && !(dd->flags & DD_INIT) && other->dd_size > other->passed_size)
        other->passed_size = other->dd_size;
    own->dd = *dd;
    own->dd_size = tracker_packet_size(tracker);
    sightings_add(&own->dds, tracker->now);
    if (other && !was_done && exchange_is_done(own, other)) {
        finish(tracker, own);
        finish(tracker, other);
    }
}

void track_dd(struct tracker *tracker, struct ospf_interface *interface)
{
    const struct ospf_packet *packet = tracker->packet;
    if (tracker->now.time >= interface->dds.last.time) {
        interface->dd_options = packet->options;
        interface->dd_has_lls = packet->has_lls;
        interface->dd_mt_bit = packet->mt_bit;
        interface->mtu = packet->dd.mtu;
    }
    interface->multicasts_dds |= address_is_multicast(&packet->ip->destination);
    sightings_add(&interface->dds, tracker->now);
    struct ospf_neighbor *neighbor = match_addressee(tracker, interface);
    if (!neighbor || is_copy(tracker, exchange_of(tracker, neighbor)))
        return;
    note_dd(tracker, neighbor->history->exchange,
            neighbor->reverse ? neighbor->reverse->history->exchange : NULL);
    tracker_review(tracker, neighbor, tracker->now);
}

void track_request(struct tracker *tracker, struct ospf_interface *interface)
{
    const struct ospf_packet *packet = tracker->packet;
    struct ospf_neighbor *neighbor = match_addressee(tracker, interface);
    struct packet_walk walk = packet_walk(packet);
    struct lsa_header header;
    if (!neighbor || !packet_next_header(&walk, &header))
        return;
    struct exchange *exchange = exchange_of(tracker, neighbor);
    struct lsa_key key = lsa_key_of(packet->version, packet->area, &header);
    int64_t since = tracker->now.time - exchange->asking.last.time;
    bool again = exchange->asking.count && memcmp(&key, &exchange->wanted, sizeof key) == 0;
    if (since < (again ? COPY_WINDOW : 0))
        return;
    if (!again)
        exchange->asking.count = exchange->answer_size = 0;
    exchange->refusals = again ? exchange->refusals + exchange->answered : 0;
    sightings_add(&exchange->asking, tracker->now);
    exchange->requests++;
    exchange->wanted = key;
    exchange->answered = false;
    struct router_track *asked = match_router(tracker, neighbor->router);
    if (!exchange->awaited && asked->awaiting.count < SEARCH_DEPTH) {
        exchange->awaited = true;
        VEC_PUSH(tracker->pool, asked->awaiting, neighbor);
    }
    tracker_review(tracker, neighbor, tracker->now);
}

static void note_answer(const struct tracker *tracker, struct router_track *router,
                        const struct lsa_key *key)
{
    size_t kept = 0;
    for (size_t i = 0; i < router->awaiting.count; i++) {
        struct ospf_neighbor *neighbor = router->awaiting.at[i];
        struct exchange *exchange = neighbor->history->exchange;
        exchange->answered = memcmp(key, &exchange->wanted, sizeof *key) == 0;
        if (exchange->answered)
            exchange->answer_size = tracker_packet_size(tracker);
        exchange->awaited = exchange->asking.count && !exchange->answered;
        if (exchange->awaited)
            router->awaiting.at[kept++] = neighbor;
        else
            tracker_review(tracker, neighbor, tracker->now);
    }
    router->awaiting.count = kept;
}

static uint64_t fingerprint_of(const struct tracker *tracker,
                               const struct ospf_interface *interface,
                               const struct lsa_header *header)
{
    uint64_t words[5] = {
        (uint64_t)header->id << 32 | header->adv_router,
        (uint64_t)header->sequence << 32 | (uint32_t)header->checksum << 16 | header->type,
        (uint64_t)interface->index << 1 | (header->age >= MAX_AGE),
    };
    memcpy(&words[3], tracker->packet->ip->destination.bytes, 2 * sizeof *words);
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT_OF(words); i++)
        hash = (hash ^ hash >> 32 ^ words[i]) * UINT64_C(0x9E3779B97F4A7C15);
    return hash;
}

/* An update is known by its first LSA, which keeps its place until it is acknowledged. */
static void note_repeat(struct tracker *tracker, struct ospf_interface *interface,
                        const struct lsa_header *header)
{
    if (!tracker->updates)
        tracker->updates = POOL_ARRAY(tracker->pool, struct sent_update, 1U << UPDATE_SLOT_BITS);
    uint64_t fingerprint = fingerprint_of(tracker, interface, header);
    struct sent_update *sent = &tracker->updates[fingerprint >> (64 - UPDATE_SLOT_BITS)];
    int64_t since = tracker->now.time - sent->time;
    if (sent->fingerprint != fingerprint || since > LONGEST_RXMT_INTERVAL) {
        *sent = (struct sent_update){.fingerprint = fingerprint, .time = tracker->now.time};
        return;
    }
    struct ospf_neighbor *neighbor =
        since < COPY_WINDOW ? NULL : match_addressee(tracker, interface);
    if (!neighbor)
        return;
    bool new_exchange =
        neighbor->history->exchange && neighbor->history->exchange->began.time > sent->time;
    sent->time = tracker->now.time;
    if (new_exchange)
        return;
    if (!neighbor->history->retransmissions)
        own_history(tracker, neighbor)->retransmissions =
            POOL_NEW(tracker->pool, struct retransmissions);
    struct retransmissions *all = neighbor->history->retransmissions;
    sightings_add(&sent->repeats, tracker->now);
    sightings_add(&all->packets, tracker->now);
    if (sent->repeats.count >= all->longest.count) {
        all->longest = sent->repeats;
        all->size = tracker_packet_size(tracker);
        all->lsa = lsa_key_of(tracker->packet->version, tracker->packet->area, header);
    }
}

void track_update(struct tracker *tracker, struct ospf_interface *interface)
{
    const struct ospf_packet *packet = tracker->packet;
    struct router_track *router = interface->track->router;
    struct packet_walk walk = packet_walk(packet);
    struct lsa lsa;
    sightings_add(&interface->updates, tracker->now);
    if (!packet_next_lsa(&walk, &lsa))
        return;
    note_repeat(tracker, interface, &lsa.header);
    for (bool more = true; more; more = packet_next_lsa(&walk, &lsa)) {
        if (lsa.header.adv_router == interface->router)
            track_grace(tracker, interface, &lsa);
        if (!router->awaiting.count)
            continue;
        struct lsa_key key = lsa_key_of(packet->version, packet->area, &lsa.header);
        note_answer(tracker, router, &key);
    }
}
