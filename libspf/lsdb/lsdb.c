#include "libspf/lsdb/lsdb.h"

#include <stdio.h>

#include "libparse/ospf/packet_walk.h"
#include "libspf/bounds.h"
#include "libspf/lsdb/baseline.h"
#include "libspf/lsdb/duplicate_id.h"

/* Areas beyond this many share the last carrier bit. */
enum { CARRIER_BITS = 64 };

/* Where and when LSAs come in. */
struct intake {
    struct lsdb *db;
    struct lsdb_instance *instance;
    struct lsdb_area *area;
    size_t items; /* the LSAs or neighbors read so far */
    int64_t time;
    const struct frame_ref *source;
    const struct ospf_packet *packet; /* or NULL */
    struct packet_walk walk;          /* of that packet */
};

struct lsdb *lsdb_new(struct pool *pool, struct reporter reporter)
{
    struct lsdb *db = POOL_NEW(pool, struct lsdb);
    db->pool = pool;
    db->reporter = reporter;
    db->names = names_new(pool);
    return db;
}

void lsdb_observe(struct lsdb *db, struct lsdb_observer *observer)
{
    VEC_PUSH(db->pool, db->observers, observer);
    if (!db->previous_bytes)
        db->previous_bytes = pool_alloc(db->pool, 1, UINT16_MAX);
}

static int compare_instances(const void *left, const void *right)
{
    const struct lsa_context *a = &(*(struct lsdb_instance *const *)left)->context;
    const struct lsa_context *b = &(*(struct lsdb_instance *const *)right)->context;
    return ORDER(a->version << 8 | a->instance, b->version << 8 | b->instance);
}

static struct lsdb_instance *add_instance(struct lsdb *db, uint8_t version, uint8_t id)
{
    struct lsdb_instance *instance = POOL_NEW(db->pool, struct lsdb_instance);
    instance->context = (struct lsa_context){
        .version = version, .instance = id, .ipv4_topologies = db->ipv4_topologies};
    instance->names = db->names;
    instance->entries = MAP_OF(db->pool, struct lsdb_entry, key);
    instance->areas = MAP_OF(db->pool, struct lsdb_area, id);
    instance->senders = MAP_OF(db->pool, struct sender, router);
    instance->speakers = MAP_OF(db->pool, struct speaker, key);
    VEC_PUSH(db->pool, db->instances, instance);
    VEC_SORT(db->instances, compare_instances);
    return instance;
}

static inline struct lsdb_instance *instance_of(struct lsdb *db, uint8_t version, uint8_t id)
{
    for (size_t i = 0; i < db->instances.count; i++) {
        const struct lsa_context *context = &db->instances.at[i]->context;
        if (context->version == version && context->instance == id)
            return db->instances.at[i];
    }
    return add_instance(db, version, id);
}

static void note_af_bit(struct lsdb_instance *instance, enum af_bit shown)
{
    instance->context.af_bit = af_bit_merge(instance->context.af_bit, shown);
}

static void *intern_within(struct map *map, const void *key, size_t limit, const char *things)
{
    void *record = map_intern(map, key, NULL);
    if (map_count(map) > limit)
        pool_refuse(map->pool, "more than %zu %s; select a part of the capture", limit, things);
    return record;
}

static inline void *intern_id(struct map *map, uint32_t id, size_t limit, const char *things)
{
    void *record = map_find_sized(map, &id, sizeof id);
    return record ? record : intern_within(map, &id, limit, things);
}

static inline struct lsdb_area *area_of(struct lsdb_instance *instance, uint32_t id, int64_t time,
                                        enum source_kind source)
{
    if (!instance->latest_area || instance->latest_area->id != id)
        instance->latest_area = intern_id(&instance->areas, id, LIMIT_AREAS, "areas");
    struct lsdb_area *area = instance->latest_area;
    if (!area->carrier_bit) {
        size_t count = map_count(&instance->areas);
        area->carrier_bit = UINT64_C(1) << ((count < CARRIER_BITS ? count : CARRIER_BITS) - 1);
    }
    if (source == SOURCE_BASELINE && time > area->baseline_time)
        area->baseline_time = time;
    if (source_is_baseline(source))
        return area;
    if (time < area->first_time || !area->clock)
        area->first_time = time;
    if (time > area->clock)
        area->clock = time;
    return area;
}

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

static struct lsdb_entry *search_entries(const struct intake *in, const struct lsa_header *header)
{
    struct lsa_key key = lsa_key_of(in->instance->context.version, in->area->id, header);
    return map_find_sized(&in->instance->entries, &key, sizeof key);
}

DISSECT_INLINE struct lsdb_entry *find_entry(const struct intake *in,
                                             const struct lsa_header *header)
{
    struct lsa_key key = lsa_key_of(in->instance->context.version, in->area->id, header);
    struct lsdb_entry **recent = &in->instance->recent[recent_slot(&key)];
    const struct lsa_key *known = *recent ? &(*recent)->key : NULL;
    if (!known || known->id != key.id || known->adv_router != key.adv_router ||
        known->type != key.type || known->area != key.area)
        *recent = search_entries(in, header);
    return *recent;
}

static struct lsdb_entry *add_entry(struct intake *in, const struct lsa_header *header)
{
    struct lsa_key key = lsa_key_of(in->instance->context.version, in->area->id, header);
    struct lsdb_entry *entry = map_intern(&in->instance->entries, &key, NULL);
    if (++in->db->entry_count > LIMIT_LSAS)
        pool_refuse(in->db->pool, "more than %d LSAs; select a part of the capture", LIMIT_LSAS);
    return entry;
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

static void take_mentions(struct intake *in)
{
    const struct frame *frame = in->packet->frame;
    bool has_sequence = in->packet->type != PACKET_REQUEST;
    for (struct lsa_header header; packet_next_header(&in->walk, &header);) {
        struct lsdb_entry *entry = find_entry(in, &header);
        if (!entry)
            entry = add_entry(in, &header);
        struct lsa_mention *known = &entry->mention;
        if (!entry->copies)
            entry->carriers |= in->area->carrier_bit;
        if (has_sequence != known->has_sequence ? has_sequence : frame->time >= known->time)
            *known = (struct lsa_mention){frame->time, frame->ref, header.sequence, header.age,
                                          has_sequence};
    }
}

static enum arrival classify(const struct lsa_copy *before, const struct lsa_copy *after,
                             const struct lsa *carried)
{
    if (!before != !after)
        return after ? ARRIVAL_NEW : ARRIVAL_FLUSH;
    if (!after)
        return carried->header.age >= MAX_AGE ? ARRIVAL_DUPLICATE : ARRIVAL_OLDER;
    if (!lsa_compare_instances(&before->header, &after->header))
        return lsa_compare_instances(&after->header, &carried->header) ? ARRIVAL_OLDER
                                                                       : ARRIVAL_DUPLICATE;
    struct lsa now = copy_lsa(after);
    return copy_says_same(before, &now) ? ARRIVAL_REFRESH : ARRIVAL_CHANGE;
}

static void notify(const struct intake *in, struct lsa_event *event)
{
    event->instance = in->instance;
    event->area = in->area->id;
    event->time = in->time;
    event->source = *in->source;
    event->packet = in->packet;
    for (size_t i = 0; i < in->db->observers.count; i++)
        if (in->db->observers.at[i]->lsa)
            in->db->observers.at[i]->lsa(in->db->observers.at[i], event);
}

/* Inferred LSAs have no order, so the one that comes last stands. */
static inline bool replaces_out_of_order(struct intake *in, const struct lsdb_entry *entry,
                                         const struct lsa *lsa, bool baseline)
{
    const struct lsa_copy *old = entry->copies;
    if (lsa_is_inferred(&old->header) && lsa_is_inferred(&lsa->header))
        return old->header.age >= MAX_AGE ? baseline : old->header.checksum != lsa->header.checksum;
    return old->baseline && !old->last_seen && !baseline &&
           baseline_meet(in->instance, in->area, entry, lsa, in->time);
}

static inline void record(struct intake *in, struct lsdb_entry *entry, const struct lsa *lsa)
{
    bool baseline = source_is_baseline(in->source->kind);
    if (entry->copies && replaces_out_of_order(in, entry, lsa, baseline))
        entry_release(entry);
    entry_record(in->db->pool, entry, lsa, baseline ? 0 : in->time, *in->source);
}

static void withdraw_inferred(struct intake *in, struct lsdb_entry *entry, const struct lsa *by)
{
    struct lsa was = copy_lsa(entry->copies);
    entry->copies->header.age = MAX_AGE;
    notify(in, &(struct lsa_event){
                   .arrival = ARRIVAL_REPLACED, .entry = entry, .carried = by, .before = &was});
}

static void record_observed(struct intake *in, struct lsdb_entry *entry, const struct lsa *lsa,
                            bool swaps_back)
{
    const struct lsa_copy *before = entry_live(entry, in->area->clock);
    struct lsa_copy saved = {0};
    if (before) {
        saved = *before;
        saved.bytes = memcpy(in->db->previous_bytes, before->bytes, before->header.length);
        before = &saved;
    }
    record(in, entry, lsa);
    const struct lsa_copy *after = entry_live(entry, in->area->clock);
    struct lsa was = copy_lsa(&saved), is = after ? copy_lsa(after) : was;
    notify(in, &(struct lsa_event){.arrival = classify(before, after, lsa),
                                   .entry = entry,
                                   .carried = lsa,
                                   .before = before ? &was : NULL,
                                   .before_seen = saved.first_seen,
                                   .swaps_back = swaps_back,
                                   .after = after ? &is : NULL});
}

/* Every sound LSA enters here. `entry` is its own, or NULL if it has none yet. */
static inline void install(struct intake *in, struct lsdb_entry *entry, const struct lsa *lsa,
                           bool body_known)
{
    if (lsa_is_inferred(&lsa->header) && !inferred_is_needed(in->instance, in->area->id, lsa))
        return;
    if (!body_known)
        names_from_lsa(in->db->names, lsa, &in->instance->context, in->time);
    bool swaps_back = false;
    if (!entry)
        entry = add_entry(in, &lsa->header);
    else if (!body_known && entry->copies && in->packet)
        swaps_back = duplicate_id_note(in->db->pool, in->instance, entry, lsa, in->time);
    entry->carriers = (entry->copies ? entry->carriers : 0) | in->area->carrier_bit;
    struct lsdb_entry *replaced =
        in->instance->has_inferred
            ? inferred_replaced_by(in->instance, entry, lsa, in->source->kind)
            : NULL;
    if (replaced)
        withdraw_inferred(in, replaced, lsa);
    if (in->db->observers.count)
        record_observed(in, entry, lsa, swaps_back);
    else
        record(in, entry, lsa);
}

static void keep_refusal(void *context, const struct problem *problem)
{
    struct lsdb *db = context;
    snprintf(db->refusal, sizeof db->refusal, "%s", problem->message);
}

static const char *check_input(const struct lsa_input *input)
{
    if (input->version != 2 && input->version != 3)
        return "the OSPF version is neither 2 nor 3";
    if (input->time < 0 || input->time > TIME_LIMIT)
        return "the time is out of range";
    if (!input->bytes || input->size < LSA_HEADER_SIZE)
        return "the LSA is shorter than an LSA header";
    if (lsa_from_bytes(input->version, input->bytes, LSA_HEADER_SIZE).header.length != input->size)
        return "the LSA's field 'length' differs from the number of bytes given";
    return NULL;
}

const char *lsdb_check_lsa(struct lsdb *db, const struct lsa_input *input)
{
    const char *fault = check_input(input);
    if (fault)
        return fault;
    struct lsa lsa = lsa_from_bytes(input->version, input->bytes, input->size);
    struct lsa_context context = {input->version, input->instance, db->ipv4_topologies,
                                  AF_BIT_UNSEEN};
    if (!lsa_verify(&lsa, &input->source, &context, &(struct reporter){keep_refusal, db}))
        return db->refusal;
    return NULL;
}

void lsdb_add_checked_lsa(struct lsdb *db, const struct lsa_input *input)
{
    struct lsa lsa = lsa_from_bytes(input->version, input->bytes, input->size);
    struct intake in = {.db = db,
                        .instance = instance_of(db, input->version, input->instance),
                        .time = input->time,
                        .source = &input->source};
    note_af_bit(in.instance, lsa_af_bit(input->version, input->instance, &lsa));
    in.area = area_of(in.instance, input->area, input->time, input->source.kind);
    in.area->continuity.from_caller |= input->source.kind == SOURCE_CALLER;
    in.instance->lsas_seen++;
    install(&in, find_entry(&in, &lsa.header), &lsa, false);
}

const char *lsdb_add_lsa(struct lsdb *db, const struct lsa_input *input)
{
    const char *refusal = lsdb_check_lsa(db, input);
    if (!refusal)
        lsdb_add_checked_lsa(db, input);
    return refusal;
}

/* Most LSAs of a capture are refreshes, whose bodies need no second check. */
static void take_lsa(struct intake *in, const struct lsa *lsa)
{
    struct lsdb_entry *entry = find_entry(in, &lsa->header);
    bool body_known = entry && entry->copies && copy_says_same(entry->copies, lsa);
    in->instance->lsas_seen++;
    if ((body_known && lsa_checksum_fits_twin(lsa, entry->copies->bytes)) ||
        lsa_verify(lsa, in->source, &in->instance->context, &in->db->reporter))
        install(in, entry, lsa, body_known);
    else
        in->instance->lsas_rejected++;
}

static void end_packet(struct intake *in)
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
        for (struct lsa lsa; packet_next_lsa(&in.walk, &lsa); in.items++)
            take_lsa(&in, &lsa);
    end_packet(&in);
}
