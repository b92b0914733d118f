/*
 * A hash table of records that begin with their key. Records never move, and
 * are walked in the order they were added. The hash is keyed with a secret, so a capture cannot
 * choose colliding keys. Keys are compared as bytes: give them no padding.
 */
#ifndef LIBPARSE_BASE_MAP_H
#define LIBPARSE_BASE_MAP_H

#include <stdbool.h>

#include "libparse/base/vec.h"

struct map_slot {
    uint32_t hash;
    uint32_t position; /* in `records`, plus one; 0 is a free slot */
};

struct map {
    struct pool *pool;
    size_t key_size, record_size;
    uint64_t seed;
    struct map_slot *slots;
    size_t mask;
    VEC(void *) records;
    VEC(void *) spares; /* the memory of removed records */
};

struct map map_make(struct pool *pool, size_t key_size, size_t record_size);
#define MAP_OF(pool, type, key) map_make(pool, sizeof(((type *)0)->key), sizeof(type))

void *map_find(const struct map *map, const void *key);
/* The key's record; a new one is zero but for its key. `added` may be NULL. */
void *map_intern(struct map *map, const void *key, bool *added);

/* Removes the records for which `keep` gives false, and counts them. Positions change. */
typedef bool map_filter_fn(void *context, void *record);
size_t map_filter(struct map *map, map_filter_fn *keep, void *context);

/* The key's position plus one, or 0. */
uint32_t map_locate(const struct map *map, const void *key);

/* Both halves of the full product, so that every input bit reaches every output bit. */
static inline uint64_t map_fold(uint64_t a, uint64_t b)
{
#ifdef __SIZEOF_INT128__
    __extension__ unsigned __int128 product = (unsigned __int128)a * b;
    return (uint64_t)product ^ (uint64_t)(product >> 64);
#else
    uint64_t product = (a ^ a >> 32) * (b | 1);
    return product ^ product >> 29;
#endif
}

static inline uint32_t map_hash(uint64_t seed, const void *key, size_t key_size)
{
    const uint64_t odd = 0x9E3779B97F4A7C15U;
    const uint8_t *bytes = key;
    uint64_t state = seed, word = 0;
    size_t at = 0;
    for (uint64_t pair[2]; at + sizeof pair <= key_size; at += sizeof pair) {
        memcpy(pair, bytes + at, sizeof pair);
        state = map_fold(state ^ pair[0], seed * odd ^ pair[1]) + seed;
    }
    for (; at + sizeof word <= key_size; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        state = map_fold(state ^ word, odd) + seed;
    }
    uint32_t half = 0;
    if (at + sizeof half <= key_size) {
        memcpy(&half, bytes + at, sizeof half);
        at += sizeof half;
    }
    for (word = half; at < key_size; at++)
        word = word << 8 | bytes[at];
    return (uint32_t)map_fold(state ^ word, odd);
}

/* The key's slot, or the free one where it belongs. The map must have slots. */
static inline struct map_slot *map_probe(const struct map *map, const void *key, size_t key_size,
                                         uint32_t hash)
{
    for (size_t at = hash & map->mask;; at = (at + 1) & map->mask) {
        struct map_slot *slot = &map->slots[at];
        if (!slot->position ||
            (slot->hash == hash && !memcmp(map->records.at[slot->position - 1], key, key_size)))
            return slot;
    }
}

/* map_find for hot paths: with a constant `key_size`, the hash and the comparison need no call. */
static inline void *map_find_sized(const struct map *map, const void *key, size_t key_size)
{
    uint32_t position =
        map->slots ? map_probe(map, key, key_size, map_hash(map->seed, key, key_size))->position
                   : 0;
    return position ? map->records.at[position - 1] : NULL;
}

/* gcc drops a call to a function that only prefetches, unless it has inlined it first. */
#define PREFETCHER static inline __attribute__((always_inline)) void

enum { CACHE_LINE = 64, MAP_PREFETCHED_SLOTS = 4 };

PREFETCHER map_prefetch_slots(const struct map *map, uint32_t hash)
{
    __builtin_prefetch(&map->slots[hash & map->mask]);
    __builtin_prefetch(&map->slots[(hash + MAP_PREFETCHED_SLOTS - 1) & map->mask]);
}

/* The position of the first record with this hash, or UINT32_MAX. It reads no record. */
static inline uint32_t map_guess(const struct map *map, uint32_t hash)
{
    size_t at = hash & map->mask;
    while (map->slots[at].hash != hash && map->slots[at].position)
        at = (at + 1) & map->mask;
    return map->slots[at].position - 1;
}

PREFETCHER prefetch_bytes(const void *start, size_t size)
{
    /* Most sizes need no loop, and so no branch that may be mispredicted. */
    __builtin_prefetch(start);
    if (size > CACHE_LINE)
        __builtin_prefetch((const char *)start + CACHE_LINE);
    for (size_t at = 2 * (size_t)CACHE_LINE; at < size; at += CACHE_LINE)
        __builtin_prefetch((const char *)start + at);
    __builtin_prefetch((const char *)start + size - 1);
}

static inline size_t map_count(const struct map *map)
{
    return map->records.count;
}

static inline void *map_at(const struct map *map, size_t position)
{
    return position < map->records.count ? map->records.at[position] : NULL;
}

/* MAP_EACH (const struct speaker, speaker, &instance->speakers) */
#define MAP_EACH(type, name, map)                                                                  \
    for (size_t name##_at = 0, name##_once = 1; name##_once; name##_once = 0)                      \
        for (type *name = map_at(map, 0); name; name = map_at(map, ++name##_at))

#endif
