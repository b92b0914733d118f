#include "libspf/analysis/outages/flaps.h"

#include "libspf/analysis/outages/outages.h"
#include "libspf/engine/repeated_hellos.h"

enum { LONGEST_FLAP = 1 << 17 /* changes, most of which are summaries */ };

struct logged_change {
    uint64_t difference; /* of the LSA's digests, so that those of a flap add up to 0 */
    int64_t settled;     /* by this time its step was over, with nothing more in it; or INT64_MAX */
    bool interrupted;    /* no flap has both it and the previous change */
};

struct logged_instance {
    uint32_t key;
    VEC(struct logged_change) changes;
    struct map disagreeing; /* in a pool of its own */
    struct map flushed;     /* struct lsa_key */
    int64_t clock, change_time;
    bool interrupted, hellos_changed;
};

struct flap_log {
    struct lsdb_observer observer;
    struct pool *pool;
    struct map instances;
};

static uint32_t key_of(const struct lsa_context *context)
{
    return (uint32_t)context->version << 8 | context->instance;
}

static struct logged_instance *logged_of(struct flap_log *log, const struct lsdb_instance *instance)
{
    uint32_t key = key_of(&instance->context);
    bool added = false;
    struct logged_instance *logged = map_intern(&log->instances, &key, &added);
    if (added)
        logged->flushed = map_make(log->pool, sizeof(struct lsa_key), sizeof(struct lsa_key));
    return logged;
}

static void log_packet(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                       const struct ospf_packet *packet)
{
    struct logged_instance *logged = logged_of((struct flap_log *)observer, instance);
    struct logged_change *last = logged->changes.count ? VEC_LAST(logged->changes) : NULL;
    int64_t now = packet->frame->time;
    logged->clock = now > logged->clock ? now : logged->clock;
    if (last && !logged->interrupted && last->settled == INT64_MAX &&
        now > logged->change_time + 2 * OUTAGE_STEP)
        last->settled = logged->clock;
    if (logged->disagreeing.pool && packet->type == PACKET_HELLO &&
        !hello_is_repeated(instance, &logged->disagreeing, packet))
        logged->interrupted = logged->hellos_changed = true;
}

static const uint8_t *bytes_of(const struct lsa *lsa)
{
    struct cursor in = cursor_copy(&lsa->bytes);
    return take_bytes(&in, lsa->header.length);
}

/* Of all that copy_says_same compares; 0 for no LSA. */
static uint64_t digest(const struct flap_log *log, const struct lsa_key *key, const struct lsa *lsa)
{
    const uint8_t *bytes = lsa ? bytes_of(lsa) : NULL;
    uint64_t result = 0;
    for (uint64_t half = 0; bytes && half < 2; half++) {
        uint64_t seed = pool_seed(log->pool) + (half << 8 | lsa->header.options);
        seed ^= (uint64_t)map_hash(seed, key, sizeof *key) << 32;
        result = result << 32 | map_hash(seed, bytes + LSA_HEADER_SIZE,
                                         lsa->header.length - (size_t)LSA_HEADER_SIZE);
    }
    return result;
}

/* The return of a flushed LSA begins a step. Any other new one may have been there all along. */
static bool may_be_in_flap(struct logged_instance *logged, const struct lsa_event *event)
{
    if (event->arrival == ARRIVAL_FLUSH)
        (void)map_intern(&logged->flushed, &event->entry->key, NULL);
    return event->arrival == ARRIVAL_NEW ? map_find(&logged->flushed, &event->entry->key) != NULL
                                         : event->arrival != ARRIVAL_REPLACED;
}

static void log_lsa(struct lsdb_observer *observer, const struct lsa_event *event)
{
    struct flap_log *log = (struct flap_log *)observer;
    if (event->arrival <= ARRIVAL_REFRESH)
        return;
    struct logged_instance *logged = logged_of(log, event->instance);
    if (!event->packet || !may_be_in_flap(logged, event)) {
        if (event->packet)
            VEC_PUSH(log->pool, logged->changes, (struct logged_change){0, INT64_MAX, true});
        logged->interrupted = true;
        return;
    }
    if (!logged->disagreeing.pool || logged->hellos_changed) {
        pool_free(logged->disagreeing.pool);
        logged->disagreeing = disagreeing_routers(pool_new(log->pool), event->instance);
    }
    const struct lsa_key *key = &event->entry->key;
    uint64_t difference = digest(log, key, event->after) - digest(log, key, event->before);
    VEC_PUSH(log->pool, logged->changes,
             (struct logged_change){difference, INT64_MAX, logged->interrupted});
    logged->change_time = event->time;
    logged->interrupted = logged->hellos_changed = false;
}

struct flap_log *flap_log_new(struct pool *pool, struct lsdb *db)
{
    struct flap_log *log = POOL_NEW(pool, struct flap_log);
    *log = (struct flap_log){
        {.packet = log_packet, .lsa = log_lsa}, pool, MAP_OF(pool, struct logged_instance, key)};
    lsdb_observe(db, &log->observer);
    return log;
}

void pending_changes_add(struct pool *pool, struct pending_changes *pending,
                         const struct lsa_event *event)
{
    if (event->arrival <= ARRIVAL_REFRESH)
        return;
    pending->end += event->packet != NULL;
    bool known = pending->lsas.pool && map_find(&pending->lsas, (const void *)&event->entry);
    pending->interrupted |= !event->packet || (!known && !event->before);
    if (known || pending->interrupted)
        return;
    if (!pending->lsas.pool)
        pending->lsas = MAP_OF(pool_new(pool), struct changed_lsa, entry);
    struct changed_lsa *lsa = map_intern(&pending->lsas, (const void *)&event->entry, NULL);
    const struct lsa_header *header = &event->before->header;
    lsa->applied = (struct lsa_copy){
        .header = *header,
        .bytes = pool_copy(pending->lsas.pool, bytes_of(event->before), header->length)};
}

void pending_changes_clear(struct pending_changes *pending)
{
    pool_free(pending->lsas.pool);
    *pending = (struct pending_changes){.first = pending->end, .end = pending->end};
}

bool begins_earlier_flap(const struct flap_log *log, const struct incremental *state,
                         const struct pending_changes *pending, int64_t before)
{
    uint32_t key = key_of(&state->instance->context);
    const struct logged_instance *logged = map_find(&log->instances, &key);
    if (!logged || pending->first == pending->end || pending->interrupted || state->hellos_changed)
        return false;
    for (size_t bit = 0; bit < CARRIERS; bit++)
        before = state->next_expiry[bit] < before ? state->next_expiry[bit] : before;
    uint64_t sum = 0;
    for (size_t i = pending->first; i < logged->changes.count; i++) {
        const struct logged_change *change = &logged->changes.at[i];
        if (i - pending->first == LONGEST_FLAP || (i > pending->first && change->interrupted))
            break;
        sum += change->difference;
        if (!sum && i + 1 >= pending->end && change->settled < before)
            return i >= pending->end;
    }
    return false;
}
