#include "libspf/lsdb/lsdb.h"

#include "libspf/bounds.h"

/* Areas beyond this many share the last carrier bit. */
enum { CARRIER_BITS = 64 };

/* One packet on its way in. */
struct intake {
    struct lsdb *db;
    struct lsdb_instance *instance;
    const struct lsdb_area *area;
    const struct ospf_packet *packet;
    struct packet_walk walk;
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

struct lsa_key lsa_key_of(uint8_t version, uint32_t area, const struct lsa_header *header)
{
    bool everywhere = lsa_scope(version, header->type) == SCOPE_AS;
    return (struct lsa_key){everywhere ? 0 : area, header->type, header->id, header->adv_router};
}

int64_t lsdb_clock(const struct lsdb_instance *instance, const struct lsdb_entry *entry)
{
    if (lsa_scope(instance->context.version, (uint16_t)entry->key.type) != SCOPE_AS) {
        const struct lsdb_area *area = map_find(&instance->areas, &entry->key.area);
        return area ? area->clock : 0;
    }
    int64_t clock = 0;
    MAP_EACH (const struct lsdb_area, area, &instance->areas) {
        if (area->carrier_bit > entry->carriers)
            break;
        if (area->carrier_bit & entry->carriers && area->clock > clock)
            clock = area->clock;
    }
    return clock;
}

const struct lsa_copy *lsdb_live(const struct lsdb_instance *instance,
                                 const struct lsdb_entry *entry)
{
    return entry->copies ? entry_live(entry, lsdb_clock(instance, entry)) : NULL;
}

static int compare_instances(const void *left, const void *right)
{
    const struct lsa_context *a = &(*(struct lsdb_instance *const *)left)->context;
    const struct lsa_context *b = &(*(struct lsdb_instance *const *)right)->context;
    return ORDER(a->version << 8 | a->instance, b->version << 8 | b->instance);
}

static struct lsdb_instance *instance_of(struct lsdb *db, const struct ospf_packet *packet)
{
    for (size_t i = 0; i < db->instances.count; i++) {
        const struct lsa_context *context = &db->instances.at[i]->context;
        if (context->version == packet->version && context->instance == packet->instance)
            return db->instances.at[i];
    }
    struct lsdb_instance *instance = POOL_NEW(db->pool, struct lsdb_instance);
    instance->context = (struct lsa_context){.version = packet->version,
                                             .instance = packet->instance,
                                             .ipv4_topologies = db->ipv4_topologies};
    instance->names = db->names;
    instance->entries = MAP_OF(db->pool, struct lsdb_entry, key);
    instance->areas = MAP_OF(db->pool, struct lsdb_area, id);
    instance->senders = MAP_OF(db->pool, struct sender, router);
    instance->speakers = MAP_OF(db->pool, struct speaker, key);
    VEC_PUSH(db->pool, db->instances, instance);
    VEC_SORT(db->instances, compare_instances);
    return instance;
}

static void *intern_within(struct map *map, const void *key, size_t limit, const char *things)
{
    void *record = map_intern(map, key, NULL);
    if (map_count(map) > limit)
        pool_refuse(map->pool, "more than %zu %s; select a part of the capture", limit, things);
    return record;
}

/* Inline, for the sake of map_find_near. */
static inline void *intern_id(struct map *map, uint32_t id, uint32_t *place, size_t limit,
                              const char *things)
{
    void *record = map_find_near(map, &id, sizeof id, place);
    return record ? record : intern_within(map, &id, limit, things);
}

static const struct lsdb_area *count_packet(struct lsdb_instance *instance,
                                            const struct ospf_packet *packet)
{
    int64_t time = packet->frame->time;
    struct lsdb_area *area =
        intern_id(&instance->areas, packet->area, &instance->places.area, LIMIT_AREAS, "areas");
    if (!area->carrier_bit) {
        size_t count = map_count(&instance->areas);
        area->carrier_bit = UINT64_C(1) << ((count < CARRIER_BITS ? count : CARRIER_BITS) - 1);
        area->first_time = time;
    }
    if (time < area->first_time)
        area->first_time = time;
    if (time > area->clock)
        area->clock = time;
    area->packets[packet->type]++;
    instance->packets[packet->type]++;
    struct sender *sender = intern_id(&instance->senders, packet->router, &instance->places.sender,
                                      LIMIT_ROUTERS, "routers");
    sender->packets++;
    return area;
}

static struct lsdb_entry *find_entry(const struct intake *in, const struct lsa_header *header,
                                     uint32_t *place)
{
    struct lsa_key key = lsa_key_of(in->packet->version, in->packet->area, header);
    return map_find_near(&in->instance->entries, &key, sizeof key, place);
}

static struct lsdb_entry *add_entry(struct intake *in, const struct lsa_header *header)
{
    struct lsa_key key = lsa_key_of(in->packet->version, in->packet->area, header);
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
        speaker->neighbors.count = 0;
    }
    for (uint32_t neighbor = 0; packet_next_neighbor(&in->walk, &neighbor);)
        if (latest)
            VEC_PUSH(in->db->pool, speaker->neighbors, neighbor);
}

static void take_mentions(struct intake *in)
{
    const struct frame *frame = in->packet->frame;
    bool has_sequence = in->packet->type != PACKET_REQUEST;
    for (struct lsa_header header; packet_next_header(&in->walk, &header);) {
        struct lsdb_entry *entry = find_entry(in, &header, &in->instance->places.named);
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

static void record_observed(struct intake *in, struct lsdb_entry *entry, const struct lsa *lsa)
{
    const struct frame *frame = in->packet->frame;
    const struct lsa_copy *before = entry_live(entry, in->area->clock);
    struct lsa_copy saved = {0};
    if (before) {
        saved = *before;
        saved.bytes = memcpy(in->db->previous_bytes, before->bytes, before->header.length);
        before = &saved;
    }
    entry_record(in->db->pool, entry, lsa, frame->time, frame->ref);
    const struct lsa_copy *after = entry_live(entry, in->area->clock);
    struct lsa was = copy_lsa(&saved), is = after ? copy_lsa(after) : was;
    struct lsa_event event = {.arrival = classify(before, after, lsa),
                              .instance = in->instance,
                              .entry = entry,
                              .packet = in->packet,
                              .carried = lsa,
                              .before = before ? &was : NULL,
                              .after = after ? &is : NULL};
    for (size_t i = 0; i < in->db->observers.count; i++)
        if (in->db->observers.at[i]->lsa)
            in->db->observers.at[i]->lsa(in->db->observers.at[i], &event);
}

static void take_lsa(struct intake *in, const struct lsa *lsa)
{
    const struct frame *frame = in->packet->frame;
    struct lsdb_entry *entry = find_entry(in, &lsa->header, &in->instance->places.carried);
    bool body_known = entry && entry->copies && copy_says_same(entry->copies, lsa);
    in->instance->lsas_seen++;
    if (!packet_verify_lsa(in->packet, lsa, &in->instance->context, body_known,
                           &in->db->reporter)) {
        in->instance->lsas_rejected++;
        return;
    }
    if (!body_known)
        names_from_lsa(in->db->names, lsa, &in->instance->context, frame->time);
    if (!entry)
        entry = add_entry(in, &lsa->header);
    entry->carriers = (entry->copies ? entry->carriers : 0) | in->area->carrier_bit;
    if (in->db->observers.count)
        record_observed(in, entry, lsa);
    else
        entry_record(in->db->pool, entry, lsa, frame->time, frame->ref);
}

void lsdb_add(struct lsdb *db, const struct ospf_packet *packet)
{
    if (packet->error.status != READ_OK || packet->auth.status == AUTH_BAD ||
        packet->type < PACKET_HELLO || packet->type > PACKET_ACK) {
        if (db->keeps_empty_instances)
            (void)instance_of(db, packet);
        for (size_t i = 0; i < db->observers.count; i++)
            if (db->observers.at[i]->refused)
                db->observers.at[i]->refused(db->observers.at[i], packet);
        return; /* the reader has reported it */
    }
    struct intake in = {db, instance_of(db, packet), NULL, packet, packet_walk(packet)};
    for (size_t i = 0; i < db->observers.count; i++)
        if (db->observers.at[i]->packet)
            db->observers.at[i]->packet(db->observers.at[i], in.instance, packet);
    in.area = count_packet(in.instance, packet);
    if (packet->type == PACKET_HELLO)
        take_hello(&in);
    else if (packet->type != PACKET_UPDATE)
        take_mentions(&in);
    else
        for (struct lsa lsa; packet_next_lsa(&in.walk, &lsa);)
            take_lsa(&in, &lsa);
    packet_report_walk(&in.walk, &db->reporter);
}
