/* What a packet adds to the database: its LSAs, the LSAs that it names, or its Hello. */
#include "libparse/ospf/packet_walk.h"
#include "libspf/lsdb/intake.h"
#include "libspf/lsdb/sighting.h"

static struct lsdb_area *count_packet(struct lsdb_instance *instance,
                                      const struct ospf_packet *packet)
{
    struct lsdb_area *area = area_of(instance, packet->area, packet->frame->time, SOURCE_FRAME);
    area->packets[packet->type]++;
    instance->packets[packet->type]++;
    struct sender **sender = &instance->latest_senders[packet->type];
    if (!*sender || (*sender)->router != packet->router)
        *sender = intern_id(&instance->senders, packet->router, LIMIT_ROUTERS, "routers");
    (*sender)->packets++;
    return area;
}

static void take_hello(struct intake *in)
{
    const struct ospf_packet *packet = in->packet;
    struct speaker_key key = {.router = packet->router,
                              .area = packet->area,
                              .interface_id = packet->hello.interface_id,
                              .address = packet->ip->source};
    struct speaker *speaker =
        intern_within(&in->instance->speakers, &key, LIMIT_SPEAKERS, "interfaces");
    bool latest = speaker->hellos++ == 0 || packet->frame->time >= speaker->time;
    if (speaker->hellos == 1)
        names_claim(in->db->names, packet->router, &packet->ip->source);
    if (latest) {
        speaker->time = packet->frame->time;
        speaker->frame = packet->frame->ref;
        speaker->destination = packet->ip->destination;
        speaker->hop_limit = packet->ip->hop_limit;
        speaker->hello = packet->hello;
        speaker->options = packet->options;
        speaker->has_lls = packet->has_lls;
        speaker->mt_bit = packet->mt_bit;
    }
    size_t count = cursor_available(&in->walk.in) / sizeof(uint32_t);
    if (latest) {
        VEC_RESERVE(in->db->pool, speaker->neighbors, count);
        speaker->neighbors.count = count;
    }
    in->items += packet_take_neighbors(&in->walk, latest ? speaker->neighbors.at : NULL);
}

DISSECT_INLINE void take_mention(struct intake *in, const struct lsa_header *header,
                                 bool has_sequence)
{
    struct lsa_key key = key_of(in, header);
    struct lsdb_entry *entry = find_entry(in->instance, key);
    if (!entry)
        entry = intake_add_entry(in, key);
    struct lsa_mention *known = &entry->mention;
    if (!entry->copies)
        entry->carriers |= in->area->carrier_bit;
    if (has_sequence != known->has_sequence ? has_sequence : in->time >= known->time)
        *known = (struct lsa_mention){in->time, *in->source, header->sequence, header->age,
                                      has_sequence};
}

/* Moves the walk past the whole headers of a DD packet or an ack. */
static inline void take_headers(struct intake *in)
{
    size_t size = cursor_available(&in->walk.in) / LSA_HEADER_SIZE * LSA_HEADER_SIZE;
    const uint8_t *bytes = size ? take_bytes(&in->walk.in, size) : NULL;
    for (size_t at = 0; bytes && at < size; at += LSA_HEADER_SIZE) {
        struct lsa_header header;
        lsa_header_from(in->packet->version, bytes + at, &header);
        take_mention(in, &header, true);
    }
}

static inline void take_mentions(struct intake *in)
{
    bool is_request = in->packet->type == PACKET_REQUEST;
    if (!is_request)
        take_headers(in);
    for (struct lsa_header header; packet_next_header(&in->walk, &header);)
        take_mention(in, &header, !is_request);
}

/* A body that is known needs no second check. */
static void take_lsa(struct intake *in, const struct lsa *lsa)
{
    struct lsdb_entry *entry = find_entry(in->instance, key_of(in, &lsa->header));
    bool body_known = entry && entry->copies && copy_says_same(entry->copies, lsa);
    in->instance->lsas_seen++;
    if ((body_known &&
         lsa_checksum_fits_twin(lsa->bytes.bytes + lsa->bytes.at, entry->copies->bytes)) ||
        lsa_verify(lsa, in->source, &in->instance->context, &in->db->reporter))
        intake_install(in, entry, lsa, body_known);
    else
        in->instance->lsas_rejected++;
}

/* Moves the walk past the LSAs for which entry_refresh does all that take_lsa would. */
static inline void take_refreshes(struct intake *in)
{
    const uint8_t version = in->packet->version;
    struct cursor list = cursor_copy(&in->walk.in);
    uint32_t most = in->packet->lsa_count - in->walk.count, count = 0;
    struct lsa_header header;
    for (const uint8_t *bytes; count < most && (bytes = peek_lsa(&list, version, &header));
         count++) {
        struct lsdb_entry *entry =
            find_entry(in->instance, lsa_key_of(version, in->area->id, &header));
        if (!entry || !entry_refresh(entry, &header, bytes, in->time, in->source))
            break;
        entry->carriers |= in->area->carrier_bit;
        list.at += header.length;
    }
    in->walk.in.at = list.at;
    in->walk.count += count;
    in->instance->lsas_seen += count;
}

static void take_update(struct intake *in)
{
    for (struct lsa lsa;; take_lsa(in, &lsa)) {
        if (!in->db->observers.count && !in->instance->has_inferred)
            take_refreshes(in);
        if (!packet_next_lsa(&in->walk, &lsa))
            break;
    }
    in->items = in->walk.count;
}

static inline void end_packet(struct intake *in)
{
    continuity_note(in->db->pool, &in->area->continuity, in->packet, in->items,
                    in->walk.error.status != READ_OK);
    if (in->walk.error.status != READ_OK || cursor_left(&in->walk.in))
        packet_report_walk(&in->walk, &in->db->reporter);
}

/* The export of a printout has no date and no LSA that ages. It is a baseline, like its source. */
static void take_undated_lsas(struct intake in)
{
    const struct frame_ref *frame = in.source;
    struct frame_ref baseline = {frame->file, frame->number, SOURCE_BASELINE};
    for (struct lsa lsa; packet_next_lsa(&in.walk, &lsa); in.items++) {
        in.source = lsa.header.do_not_age ? &baseline : frame;
        take_lsa(&in, &lsa);
    }
    end_packet(&in);
}

void lsdb_add(struct lsdb *db, const struct ospf_packet *packet)
{
    if (packet->error.status != READ_OK || packet->auth.status == AUTH_BAD ||
        packet->type < PACKET_HELLO || packet->type > PACKET_ACK) {
        if (db->keeps_empty_instances)
            (void)instance_of(db, packet->version, packet->instance);
        for (size_t i = 0; i < db->observers.count; i++)
            if (db->observers.at[i]->refused)
                db->observers.at[i]->refused(db->observers.at[i], packet);
        return; /* the reader has reported it */
    }
    struct intake in = {.db = db,
                        .instance = instance_of(db, packet->version, packet->instance),
                        .time = packet->frame->time,
                        .source = &packet->frame->ref,
                        .packet = packet,
                        .walk = packet_walk(packet)};
    note_af_bit(in.instance, packet->af_bit);
    for (size_t i = 0; i < db->observers.count; i++)
        if (db->observers.at[i]->packet)
            db->observers.at[i]->packet(db->observers.at[i], in.instance, packet);
    in.area = count_packet(in.instance, packet);
    if (packet->type == PACKET_UPDATE && !in.time) {
        take_undated_lsas(in);
        return;
    }
    if (packet->type == PACKET_HELLO)
        take_hello(&in);
    else if (packet->type != PACKET_UPDATE)
        take_mentions(&in);
    else
        take_update(&in);
    end_packet(&in);
}
