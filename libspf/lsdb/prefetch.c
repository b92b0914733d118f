/* Brings the entries of LSAs that are about to arrive into the processor's cache. */
#include "libspf/lsdb/lsdb.h"

#include "libparse/ospf/packet_walk.h"

void lsdb_hint(struct pool *pool, struct lsa_hints *hints, const struct ospf_packet *packet)
{
    if (packet->type != PACKET_UPDATE)
        return;
    struct cursor list = cursor_copy(&packet->list);
    size_t most = hints->count + cursor_available(&list) / LSA_HEADER_SIZE;
    if (most >= hints->capacity)
        VEC_RESERVE(pool, *hints, 2 * most + 1);
    const uint64_t seed = pool_seed(pool);
    struct lsa_hint *hint = hints->at + hints->count;
    for (struct lsa_header header; peek_lsa(&list, packet->version, &header);
         list.at += header.length) {
        struct lsa_key key = lsa_key_of(packet->version, packet->area, &header);
        *hint++ =
            (struct lsa_hint){map_hash(seed, &key, sizeof key), header.length, recent_slot(&key)};
    }
    hints->count = (size_t)(hint - hints->at);
}

/* Where the group ends that starts at `first`, which wraps around if it lies before the start. */
static size_t group_end(const struct lsa_hints *hints, size_t first)
{
    return first < hints->count && hints->count - first > HINT_GROUP ? first + HINT_GROUP
                                                                     : hints->count;
}

/* An LSA is four dependent loads away. Each step starts one of them, for four groups of LSAs. */
static void prefetch_step(struct lsdb_instance *instance, const struct lsa_hints *hints)
{
    const struct map map = instance->entries;
    const struct lsa_hint *at = hints->at;
    uint32_t *positions = instance->guessed;
    size_t first = hints->steps - (HINT_LEAD - HINT_GROUP);
    for (size_t i = first, end = group_end(hints, first); i < end; i++) {
        const struct lsdb_entry *entry = instance->recent[at[i].recent_slot];
        if (entry && entry->copies) /* a copy's bytes follow it */
            prefetch_bytes(entry->copies, sizeof *entry->copies + at[i].length);
    }
    first += HINT_GROUP;
    for (size_t i = first, end = group_end(hints, first); i < end; i++) {
        struct lsdb_entry *entry = map_at(&map, positions[i % HINT_GROUP]);
        instance->recent[at[i].recent_slot] = entry;
        if (entry)
            prefetch_bytes(entry, sizeof *entry);
    }
    first += HINT_GROUP;
    for (size_t i = first, end = group_end(hints, first); i < end; i++) {
        uint32_t position = positions[i % HINT_GROUP] = map_guess(&map, at[i].hash);
        if (position < map_count(&map))
            __builtin_prefetch(&map.records.at[position]);
    }
    first += HINT_GROUP;
    for (size_t i = first, end = group_end(hints, first); i < end; i++)
        map_prefetch_slots(&map, at[i].hash);
}

void lsdb_prefetch(struct lsdb *db, const struct ospf_packet *packet, struct lsa_hints *hints,
                   size_t needed)
{
    for (size_t i = 0; packet->type == PACKET_UPDATE && i < db->instances.count; i++) {
        struct lsdb_instance *instance = db->instances.at[i];
        if (instance->context.version == packet->version &&
            instance->context.instance == packet->instance && instance->entries.slots)
            for (; hints->steps < needed + HINT_LEAD; hints->steps += HINT_GROUP)
                prefetch_step(instance, hints);
    }
}
