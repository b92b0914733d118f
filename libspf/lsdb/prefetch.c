/* Brings the entries of LSAs that are about to arrive into the processor's cache. */
#include "libspf/lsdb/lsdb.h"

#include "libparse/ospf/packet_walk.h"

enum { STAGES = 4, LAG = 8 };

void lsdb_hint(struct pool *pool, struct lsa_hints *hints, const struct ospf_packet *packet)
{
    if (packet->type != PACKET_UPDATE)
        return;
    uint64_t seed = pool_seed(pool);
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa lsa; packet_next_lsa(&walk, &lsa);) {
        struct lsa_key key = lsa_key_of(packet->version, packet->area, &lsa.header);
        VEC_PUSH(pool, *hints,
                 (struct lsa_hint){map_hash(seed, &key, sizeof key), lsa.header.length,
                                   recent_slot(&key)});
    }
}

/* An LSA is four dependent loads away. Each step starts one of them, for four LSAs LAG apart. */
static void prefetch_step(struct lsdb_instance *instance, const struct lsa_hints *hints,
                          size_t step)
{
    const struct map *map = &instance->entries;
    const struct lsa_hint *at = hints->at;
    uint32_t *positions = instance->guessed;
    if (step < hints->count)
        map_prefetch_slots(map, at[step].hash);
    step -= LAG; /* before the first, it wraps around */
    if (step < hints->count) {
        uint32_t position = positions[step % HINT_WINDOW] = map_guess(map, at[step].hash);
        if (position < map_count(map))
            __builtin_prefetch(&map->records.at[position]);
    }
    step -= LAG;
    if (step < hints->count) {
        struct lsdb_entry *entry = map_at(map, positions[step % HINT_WINDOW]);
        instance->recent[at[step].recent_slot] = entry;
        if (entry)
            prefetch_bytes(entry, sizeof *entry);
    }
    step -= LAG;
    const struct lsdb_entry *entry =
        step < hints->count ? instance->recent[at[step].recent_slot] : NULL;
    if (entry && entry->copies) /* a copy's bytes follow it */
        prefetch_bytes(entry->copies, sizeof *entry->copies + at[step].length);
}

void lsdb_prefetch(struct lsdb *db, const struct ospf_packet *packet, struct lsa_hints *hints,
                   size_t needed)
{
    for (size_t i = 0; packet->type == PACKET_UPDATE && i < db->instances.count; i++) {
        struct lsdb_instance *instance = db->instances.at[i];
        if (instance->context.version == packet->version &&
            instance->context.instance == packet->instance && instance->entries.slots)
            while (hints->steps < needed + (size_t)STAGES * LAG)
                prefetch_step(instance, hints, hints->steps++);
    }
}
