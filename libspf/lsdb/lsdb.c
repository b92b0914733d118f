#include "libspf/lsdb/lsdb.h"

#include <stdio.h>

#include "libspf/lsdb/baseline.h"
#include "libspf/lsdb/duplicate_id.h"
#include "libspf/lsdb/intake.h"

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

struct lsdb_instance *lsdb_add_instance(struct lsdb *db, uint8_t version, uint8_t id)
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

void *intern_within(struct map *map, const void *key, size_t limit, const char *things)
{
    void *record = map_intern(map, key, NULL);
    if (map_count(map) > limit)
        pool_refuse(map->pool, "more than %zu %s; select a part of the capture", limit, things);
    return record;
}

struct lsdb_entry *lsdb_search_entries(const struct lsdb_instance *instance, struct lsa_key key)
{
    return map_find_sized(&instance->entries, &key, sizeof key);
}

struct lsdb_entry *intake_add_entry(struct intake *in, struct lsa_key key)
{
    struct lsdb_entry *entry = map_intern(&in->instance->entries, &key, NULL);
    if (++in->db->entry_count > LIMIT_LSAS)
        pool_refuse(in->db->pool, "more than %d LSAs; select a part of the capture", LIMIT_LSAS);
    in->instance->recent[recent_slot(&key)] = entry;
    return entry;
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

void intake_install(struct intake *in, struct lsdb_entry *entry, const struct lsa *lsa,
                    bool body_known)
{
    if (lsa_is_inferred(&lsa->header) && !inferred_is_needed(in->instance, in->area->id, lsa))
        return;
    if (!body_known)
        names_from_lsa(in->db->names, lsa, &in->instance->context, in->time);
    bool swaps_back = false;
    if (!entry)
        entry = intake_add_entry(in, key_of(in, &lsa->header));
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
    intake_install(&in, find_entry(in.instance, key_of(&in, &lsa.header)), &lsa, false);
}

const char *lsdb_add_lsa(struct lsdb *db, const struct lsa_input *input)
{
    const char *refusal = lsdb_check_lsa(db, input);
    if (!refusal)
        lsdb_add_checked_lsa(db, input);
    return refusal;
}
