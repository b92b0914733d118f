/*
 * A live LSA goes out at the time of its area's last packet, with its age then, which keeps both
 * the area's clock and the LSA's birth. A Hello and a flush keep their own times: a flush is there
 * for the sake of earlier snapshots, and its time tells their copies from fresh ones.
 */
#include "libspf/analysis/snapshot.h"

#include "libparse/ospf/compose.h"

enum { UPDATE_ROOM = 1400 };

/* One LSA to be sent in one area. */
struct parcel {
    const struct lsdb_area *area;
    int64_t time;
    const struct lsa_copy *copy;
};

struct voice {
    uint32_t area;
    const struct speaker *speaker;
    uint64_t packets;
    bool has_clock; /* a packet goes out at the area's time */
};

struct packer {
    struct pool *pool, *scratch;
    struct snapshot *snapshot;
    const struct lsdb_instance *instance;
    const uint32_t *only;
    struct map voices;
    uint64_t carriers_shown;
    VEC(struct parcel) parcels;
};

static bool is_chosen(const struct packer *packer, uint32_t area)
{
    return !packer->only || *packer->only == area;
}

static void add_frame(struct packer *packer, int64_t time, const struct envelope *envelope,
                      struct composed composed)
{
    const struct lsdb_area *area = map_find(&packer->instance->areas, &envelope->area);
    struct voice *voice = map_intern(&packer->voices, &envelope->area, NULL);
    struct snapshot *snapshot = packer->snapshot;
    voice->has_clock |= time == area->clock;
    VEC_PUSH(packer->pool, snapshot->frames,
             (struct snapshot_frame){time, snapshot->frames.count, composed.bytes, composed.size});
}

static struct envelope envelope_from(const struct packer *packer, const struct speaker *speaker)
{
    return (struct envelope){.version = packer->instance->context.version,
                             .instance = packer->instance->context.instance,
                             .router = speaker->key.router,
                             .area = speaker->key.area,
                             .source = speaker->key.address,
                             .destination = speaker->destination,
                             .hop_limit = speaker->hop_limit};
}

static void add_hello(struct packer *packer, const struct speaker *speaker)
{
    struct envelope envelope = envelope_from(packer, speaker);
    struct hello_contents hello = {.hello = speaker->hello,
                                   .options = speaker->options,
                                   .has_lls = speaker->has_lls,
                                   .mt_bit = speaker->mt_bit,
                                   .neighbors = speaker->neighbors.at,
                                   .neighbor_count = speaker->neighbors.count};
    add_frame(packer, speaker->time, &envelope, compose_hello(packer->pool, &envelope, &hello));
    packer->snapshot->hellos++;
}

/* The area's updates come from its busiest router that is still heard, as most of them did. */
static void consider_voice(struct packer *packer, const struct speaker *speaker)
{
    const struct lsdb_area *area = map_find(&packer->instance->areas, &speaker->key.area);
    const struct sender *sender = map_find(&packer->instance->senders, &speaker->key.router);
    struct voice *voice = map_intern(&packer->voices, &speaker->key.area, NULL);
    bool heard = (area->clock - speaker->time) / SECOND <= speaker->hello.dead_interval;
    uint64_t packets = heard ? sender->packets : 0;
    if (!voice->speaker || packets > voice->packets) {
        voice->speaker = speaker;
        voice->packets = packets;
    }
}

/* In an area with no Hellos, `router` is made to speak. */
static struct envelope envelope_in(const struct packer *packer, uint32_t area, uint32_t router)
{
    const struct voice *voice = map_find(&packer->voices, &area);
    if (voice && voice->speaker)
        return envelope_from(packer, voice->speaker);
    const struct lsa_context *context = &packer->instance->context;
    return envelope_of_router(context->version, context->instance, router, area);
}

static void add_parcels(struct packer *packer, const struct lsdb_entry *entry,
                        const struct lsdb_area *area, const struct lsa_copy *live)
{
    for (const struct lsa_copy *copy = entry->copies; copy != live; copy = copy->next) {
        if (copy->header.age < MAX_AGE)
            continue;
        int64_t time = copy->last_seen < area->clock ? copy->last_seen : area->clock;
        VEC_PUSH(packer->scratch, packer->parcels, (struct parcel){area, time, copy});
        packer->snapshot->flushes++;
    }
    if (live) {
        VEC_PUSH(packer->scratch, packer->parcels, (struct parcel){area, area->clock, live});
        packer->snapshot->lsas++;
    }
}

/* It goes in the area by whose clock it ages. That an area carries externals shows its kind. */
static void add_everywhere(struct packer *packer, const struct lsdb_entry *entry,
                           const struct lsa_copy *live)
{
    const struct lsdb_area *home = NULL;
    MAP_EACH (const struct lsdb_area, area, &packer->instance->areas)
        if (area->carrier_bit & entry->carriers && is_chosen(packer, area->id) &&
            (!home || area->clock > home->clock))
            home = area;
    if (!home)
        return;
    add_parcels(packer, entry, home, live);
    uint8_t version = packer->instance->context.version;
    if (!live || !(entry->carriers & ~packer->carriers_shown) ||
        lsa_kind_of_type(version, live->header.type)->role != ROLE_EXTERNAL)
        return;
    MAP_EACH (const struct lsdb_area, area, &packer->instance->areas)
        if (area != home && area->carrier_bit & entry->carriers & ~packer->carriers_shown &&
            is_chosen(packer, area->id))
            VEC_PUSH(packer->scratch, packer->parcels, (struct parcel){area, area->clock, live});
    packer->carriers_shown |= entry->carriers;
}

static int compare_parcels(const void *left, const void *right)
{
    const struct parcel *a = left, *b = right;
    const struct lsa_header *one = &a->copy->header, *other = &b->copy->header;
    if (a->area->id != b->area->id)
        return ORDER(a->area->id, b->area->id);
    if (a->time != b->time)
        return ORDER(a->time, b->time);
    if (one->type != other->type)
        return ORDER(one->type, other->type);
    if (one->adv_router != other->adv_router)
        return ORDER(one->adv_router, other->adv_router);
    return one->id != other->id ? ORDER(one->id, other->id) : lsa_compare_instances(other, one);
}

static void add_updates(struct packer *packer)
{
    VEC(struct aged_lsa) batch = {0};
    size_t size = 0;
    VEC_SORT(packer->parcels, compare_parcels);
    VEC_EACH (const struct parcel, parcel, packer->parcels) {
        const struct lsa_copy *copy = parcel->copy;
        const struct parcel *next = parcel == VEC_LAST(packer->parcels) ? NULL : parcel + 1;
        unsigned age = copy_age(copy, parcel->time) | (copy->header.do_not_age ? DO_NOT_AGE : 0U);
        VEC_PUSH(packer->scratch, batch,
                 (struct aged_lsa){copy->bytes, copy->header.length, (uint16_t)age});
        size += copy->header.length;
        if (next && next->area == parcel->area && next->time == parcel->time &&
            size + next->copy->header.length <= UPDATE_ROOM)
            continue;
        struct envelope envelope = envelope_in(packer, parcel->area->id, copy->header.adv_router);
        add_frame(packer, parcel->time, &envelope,
                  compose_update(packer->pool, &envelope, batch.at, batch.count));
        batch.count = size = 0;
    }
}

/* An area with nothing live to send still has a clock, which an empty update keeps. */
static void add_clocks(struct packer *packer)
{
    const struct sender *anyone = map_at(&packer->instance->senders, 0);
    MAP_EACH (const struct lsdb_area, area, &packer->instance->areas) {
        const struct voice *voice = map_find(&packer->voices, &area->id);
        if (!is_chosen(packer, area->id) || (voice && voice->has_clock))
            continue;
        struct envelope envelope = envelope_in(packer, area->id, anyone->router);
        add_frame(packer, area->clock, &envelope, compose_update(packer->pool, &envelope, NULL, 0));
    }
}

static void add_instance(struct packer *packer)
{
    const struct lsdb_instance *instance = packer->instance;
    MAP_EACH (const struct speaker, speaker, &instance->speakers) {
        if (!is_chosen(packer, speaker->key.area))
            continue;
        add_hello(packer, speaker);
        consider_voice(packer, speaker);
    }
    MAP_EACH (const struct lsdb_entry, entry, &instance->entries) {
        const struct lsa_copy *live = lsdb_live(instance, entry);
        if (lsa_scope(instance->context.version, (uint16_t)entry->key.type) == SCOPE_AS)
            add_everywhere(packer, entry, live);
        else if (is_chosen(packer, entry->key.area))
            add_parcels(packer, entry, map_find(&instance->areas, &entry->key.area), live);
    }
    add_updates(packer);
    add_clocks(packer);
}

static int compare_frames(const void *left, const void *right)
{
    const struct snapshot_frame *a = left, *b = right;
    return a->time != b->time ? ORDER(a->time, b->time) : ORDER(a->number, b->number);
}

struct snapshot snapshot_of(struct pool *pool, const struct lsdb *db, const uint32_t *area)
{
    struct snapshot snapshot = {0};
    for (size_t i = 0; i < db->instances.count; i++) {
        struct pool *scratch = pool_new(pool);
        struct packer packer = {.pool = pool,
                                .scratch = scratch,
                                .snapshot = &snapshot,
                                .instance = db->instances.at[i],
                                .only = area,
                                .voices = MAP_OF(scratch, struct voice, area)};
        add_instance(&packer);
        pool_free(scratch);
    }
    VEC_SORT(snapshot.frames, compare_frames);
    return snapshot;
}
