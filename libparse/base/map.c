#include "libparse/base/map.h"

enum { FIRST_SLOTS = 16 };

struct map map_make(struct pool *pool, size_t key_size, size_t record_size)
{
    return (struct map){
        .pool = pool, .key_size = key_size, .record_size = record_size, .seed = pool_seed(pool)};
}

static uint32_t hash_key(const struct map *map, const void *key)
{
    return map_hash(map->seed, key, map->key_size);
}

static struct map_slot *probe(const struct map *map, const void *key, uint32_t hash)
{
    return map_probe(map, key, map->key_size, hash);
}

static void grow(struct map *map)
{
    size_t old_count = map->slots ? map->mask + 1 : 0;
    size_t count = old_count ? old_count * 2 : FIRST_SLOTS;
    struct map_slot *slots = pool_resize(map->pool, NULL, count, sizeof *slots);
    memset(slots, 0, count * sizeof *slots);
    for (size_t old = 0; old < old_count; old++) {
        if (!map->slots[old].position)
            continue;
        size_t at = map->slots[old].hash & (count - 1);
        while (slots[at].position)
            at = (at + 1) & (count - 1);
        slots[at] = map->slots[old];
    }
    pool_release(map->slots);
    map->slots = slots;
    map->mask = count - 1;
}

uint32_t map_locate(const struct map *map, const void *key)
{
    return map->slots ? probe(map, key, hash_key(map, key))->position : 0;
}

void *map_find(const struct map *map, const void *key)
{
    uint32_t position = map_locate(map, key);
    return position ? map->records.at[position - 1] : NULL;
}

void *map_intern(struct map *map, const void *key, bool *added)
{
    if (!map->slots || map->records.count * 2 > map->mask)
        grow(map);
    uint32_t hash = hash_key(map, key);
    struct map_slot *slot = probe(map, key, hash);
    if (added)
        *added = !slot->position;
    if (!slot->position) {
        void *record = map->spares.count
                           ? memset(map->spares.at[--map->spares.count], 0, map->record_size)
                           : pool_alloc(map->pool, 1, map->record_size);
        VEC_PUSH(map->pool, map->records, memcpy(record, key, map->key_size));
        *slot = (struct map_slot){hash, (uint32_t)map->records.count};
    }
    return map->records.at[slot->position - 1];
}

size_t map_filter(struct map *map, map_filter_fn *keep, void *context)
{
    size_t count = map->records.count, kept = 0;
    for (size_t i = 0; i < count; i++) {
        void *record = map->records.at[i];
        if (keep(context, record))
            map->records.at[kept++] = record;
        else
            VEC_PUSH(map->pool, map->spares, record);
    }
    if (kept == count)
        return 0;
    map->records.count = kept;
    memset(map->slots, 0, (map->mask + 1) * sizeof *map->slots);
    for (size_t i = 0; i < kept; i++) {
        uint32_t hash = hash_key(map, map->records.at[i]);
        *probe(map, map->records.at[i], hash) = (struct map_slot){hash, (uint32_t)i + 1};
    }
    return count - kept;
}
