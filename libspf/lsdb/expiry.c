/* The database's clock, and the removal of LSAs that are gone. */
#include "libspf/lsdb/lsdb.h"

/* Retransmissions of an LSA may arrive this long after its flush, and must still lose to it. */
#define HOLD_TIME (60 * SECOND)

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

void lsdb_advance(struct lsdb *db, int64_t time)
{
    for (size_t i = 0; i < db->instances.count; i++)
        MAP_EACH (struct lsdb_area, area, &db->instances.at[i]->areas)
            if (time > area->clock)
                area->clock = time;
}

/* A map_filter_fn. */
static bool keep_or_release(void *instance, void *record)
{
    struct lsdb_entry *entry = record;
    int64_t now = lsdb_clock(instance, entry), since = now - HOLD_TIME;
    if (entry_live(entry, now) || entry_live(entry, since) || entry_seen_after(entry, since))
        return true;
    entry_release(entry);
    return false;
}

static bool sweep_is_due(struct lsdb_instance *instance)
{
    bool due = false;
    MAP_EACH (const struct lsdb_area, area, &instance->areas)
        due |= area->clock - area->swept >= HOLD_TIME;
    if (due)
        MAP_EACH (struct lsdb_area, area, &instance->areas)
            area->swept = area->clock;
    return due;
}

size_t lsdb_free_gone(struct lsdb *db)
{
    size_t freed = 0;
    for (size_t i = 0; i < db->instances.count; i++) {
        struct lsdb_instance *instance = db->instances.at[i];
        if (!sweep_is_due(instance))
            continue;
        freed += map_filter(&instance->entries, keep_or_release, instance);
        memset((void *)instance->recent, 0, sizeof instance->recent);
    }
    db->entry_count -= freed;
    return freed;
}
