/* What lsdb.c, which installs an LSA, shares with packets.c, which takes a packet apart. */
#ifndef LIBSPF_LSDB_INTAKE_H
#define LIBSPF_LSDB_INTAKE_H

#include "libparse/ospf/dissect.h"
#include "libspf/bounds.h"
#include "libspf/lsdb/lsdb.h"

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

struct lsdb_instance *lsdb_add_instance(struct lsdb *db, uint8_t version, uint8_t id);
/* As map_intern, but it refuses the job past `limit` records. */
void *intern_within(struct map *map, const void *key, size_t limit, const char *things);
struct lsdb_entry *lsdb_search_entries(const struct lsdb_instance *instance, struct lsa_key key);
struct lsdb_entry *intake_add_entry(struct intake *in, struct lsa_key key);
/* Every sound LSA enters here, or by entry_refresh. `entry` is NULL if it has none yet. */
void intake_install(struct intake *in, struct lsdb_entry *entry, const struct lsa *lsa,
                    bool body_known);

static inline struct lsdb_instance *instance_of(struct lsdb *db, uint8_t version, uint8_t id)
{
    for (size_t i = 0; i < db->instances.count; i++) {
        const struct lsa_context *context = &db->instances.at[i]->context;
        if (context->version == version && context->instance == id)
            return db->instances.at[i];
    }
    return lsdb_add_instance(db, version, id);
}

static inline void note_af_bit(struct lsdb_instance *instance, enum af_bit shown)
{
    instance->context.af_bit = af_bit_merge(instance->context.af_bit, shown);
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

DISSECT_INLINE struct lsdb_entry *find_entry(struct lsdb_instance *instance, struct lsa_key key)
{
    struct lsdb_entry **recent = &instance->recent[recent_slot(&key)];
    const struct lsa_key *known = *recent ? &(*recent)->key : NULL;
    if (!known || known->id != key.id || known->adv_router != key.adv_router ||
        known->type != key.type || known->area != key.area)
        *recent = lsdb_search_entries(instance, key);
    return *recent;
}

static inline struct lsa_key key_of(const struct intake *in, const struct lsa_header *header)
{
    return lsa_key_of(in->instance->context.version, in->area->id, header);
}

#endif
