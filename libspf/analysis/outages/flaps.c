#include "libspf/analysis/outages/flaps.h"

#include "libspf/analysis/outages/outages.h"
#include "libspf/engine/repeated_hellos.h"

enum { LONGEST_FLAP = 256 /* changes */ };

struct logged_change {
    uint64_t difference; /* of the LSA's digests, so that those of a flap add up to 0 */
    int64_t time;
    int64_t settled;  /* by this time its step was over, with nothing more in it; or INT64_MAX */
    bool interrupted; /* since the previous change, an LSA came or went or a Hello differed */
};

struct logged_instance {
    uint32_t key;
    VEC(struct logged_change) changes;
    struct map disagreeing; /* in a pool of its own */
    int64_t clock;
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
    return map_intern(&log->instances, &key, NULL);
}

static void log_packet(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                       const struct ospf_packet *packet)
{
    struct logged_instance *logged = logged_of((struct flap_log *)observer, instance);
    struct logged_change *last = logged->changes.count ? VEC_LAST(logged->changes) : NULL;
    int64_t now = packet->frame->time;
    logged->clock = now > logged->clock ? now : logged->clock;
    if (last && !logged->interrupted && last->settled == INT64_MAX &&
        now > last->time + 2 * OUTAGE_STEP)
        last->settled = logged->clock;
    if (last && packet->type == PACKET_HELLO &&
        !hello_is_repeated(instance, &logged->disagreeing, packet))
        logged->interrupted = logged->hellos_changed = true;
}

static const uint8_t *bytes_of(const struct lsa *lsa)
{
    struct cursor in = cursor_copy(&lsa->bytes);
    return take_bytes(&in, lsa->header.length);
}

/* Of all that copy_says_same compares. */
static uint64_t digest(const struct flap_log *log, const struct lsa_key *key, const struct lsa *lsa)
{
    const uint8_t *bytes = bytes_of(lsa);
    uint64_t result = 0;
    for (uint64_t half = 0; bytes && half < 2; half++) {
        uint64_t seed = pool_seed(log->pool) + (half << 8 | lsa->header.options);
        seed ^= (uint64_t)map_hash(seed, key, sizeof *key) << 32;
        result = result << 32 | map_hash(seed, bytes + LSA_HEADER_SIZE,
                                         lsa->header.length - (size_t)LSA_HEADER_SIZE);
    }
    return result;
}

static void log_lsa(struct lsdb_observer *observer, const struct lsa_event *event)
{
    struct flap_log *log = (struct flap_log *)observer;
    if (event->arrival <= ARRIVAL_REFRESH)
        return;
    struct logged_instance *logged = logged_of(log, event->instance);
    if (event->arrival != ARRIVAL_CHANGE || !event->packet) {
        logged->interrupted = true;
        return;
    }
    if (!logged->changes.count || logged->hellos_changed) {
        pool_free(logged->disagreeing.pool);
        logged->disagreeing = disagreeing_routers(pool_new(log->pool), event->instance);
    }
    const struct lsa_key *key = &event->entry->key;
    uint64_t difference = digest(log, key, event->after) - digest(log, key, event->before);
    VEC_PUSH(log->pool, logged->changes,
             (struct logged_change){difference, event->time, INT64_MAX, logged->interrupted});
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
    if (event->arrival != ARRIVAL_CHANGE || !event->packet) {
        pending->interrupted |= event->arrival > ARRIVAL_REFRESH;
        return;
    }
    if (pending->end++ == pending->first)
        pending->lsas = MAP_OF(pool_new(pool), struct changed_lsa, entry);
    bool added = false;
    struct changed_lsa *lsa = map_intern(&pending->lsas, (const void *)&event->entry, &added);
    const struct lsa_header *header = &event->before->header;
    if (added)
        lsa->applied = (struct lsa_copy){
            .header = *header,
            .bytes = pool_copy(pending->lsas.pool, bytes_of(event->before), header->length)};
}

void pending_changes_clear(struct pending_changes *pending)
{
    pool_free(pending->lsas.pool);
    *pending = (struct pending_changes){.first = pending->end, .end = pending->end};
}

bool flap_may_be_skipped(const struct flap_log *log, const struct incremental *state,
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
            return i >= pending->end && changes_add_no_route(state, &pending->lsas);
    }
    return false;
}
