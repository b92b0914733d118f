#include "libspf/lsdb/entry.h"

#include "libparse/base/vec.h"
#include "libspf/bounds.h"
#include "libspf/lsdb/sighting.h"

/* A router further on holds an LSA with a higher age, and is the first to flood it at MaxAge. */
#define AGE_SPREAD (60 * SECOND)
#define MIN_LS_ARRIVAL SECOND

static bool ages(const struct lsa_copy *copy)
{
    return !copy->header.do_not_age && !copy->baseline;
}

int lsa_compare_instances(const struct lsa_header *a, const struct lsa_header *b)
{
    if (a->sequence != b->sequence)
        return compare_sequences(a, b);
    if (a->checksum != b->checksum)
        return ORDER(a->checksum, b->checksum);
    return ORDER(is_flush(a), is_flush(b));
}

bool copy_says_same(const struct lsa_copy *copy, const struct lsa *lsa)
{
    struct cursor in = cursor_copy(&lsa->bytes);
    const uint8_t *bytes = take_bytes(&in, lsa->header.length);
    return bytes && says_same(copy, &lsa->header, bytes);
}

int64_t copy_expiry(const struct lsa_copy *copy)
{
    return ages(copy) ? copy->birth + MAX_AGE * SECOND : INT64_MAX;
}

unsigned copy_age(const struct lsa_copy *copy, int64_t now)
{
    int64_t age = (now - copy->birth) / SECOND;
    if (!ages(copy) || is_flush(&copy->header))
        age = copy->header.age;
    return age < 0 ? 0 : age > MAX_AGE ? MAX_AGE : (unsigned)age;
}

/*
 * Whether an older instance was originated anew after a newer one went, or is just a late copy.
 * `rival_birth` is the latest of the newer instances, which came over as many hops.
 */
static bool fresh_after(const struct lsa_copy *copy, const struct lsa_copy *gone, int64_t death,
                        int64_t rival_birth)
{
    if (copy->last_seen <= death)
        return false;
    if (copy->birth > death)
        return true;
    if (copy->birth + TRANSIT_ALLOWANCE <= death || copy->birth <= rival_birth)
        return false;
    if (copy->first_seen <= death) /* known before: fresh only if its age has started over */
        return copy->birth - copy->earliest_birth > TRANSIT_ALLOWANCE;
    return copy->header.sequence != gone->header.sequence ||
           copy->last_seen - death >= MIN_LS_ARRIVAL;
}

const struct lsa_copy *entry_live(const struct lsdb_entry *entry, int64_t now)
{
    const struct lsa_copy *gone = NULL;
    int64_t death = 0, rival_birth = INT64_MIN;
    for (const struct lsa_copy *copy = entry->copies; copy; copy = copy->next) {
        int64_t end = copy_expiry(copy);
        if (is_flush(&copy->header)) {
            end = copy->last_seen;
        } else if (gone && !fresh_after(copy, gone, death, rival_birth)) {
            rival_birth = copy->birth > rival_birth ? copy->birth : rival_birth;
            continue;
        } else if (end > now) {
            return copy;
        }
        if (!gone || end > death) {
            gone = copy;
            death = end;
        }
    }
    return NULL;
}

bool entry_aged_out(const struct lsdb_entry *entry)
{
    const struct lsa_copy *newest = entry->copies;
    if (!newest || !is_flush(&newest->header))
        return newest != NULL;
    const struct lsa_copy *last = newest->next;
    return last && !is_flush(&last->header) && last->header.sequence == newest->header.sequence &&
           copy_expiry(last) - AGE_SPREAD <= newest->first_seen;
}

static void retire(struct lsdb_entry *entry, struct lsa_copy **place)
{
    struct lsa_copy *copy = *place;
    *place = copy->next;
    copy->next = entry->spare;
    entry->spare = copy;
}

static void retire_superseded(struct lsdb_entry *entry, const struct lsa_copy *newer,
                              struct lsa_copy **place)
{
    while (*place) {
        if (supersedes(newer, *place))
            retire(entry, place);
        else
            place = &(*place)->next;
    }
}

/* Past the limit, the instance that has been silent longest goes; never the newest. */
static void enforce_limit(struct lsdb_entry *entry)
{
    struct lsa_copy **stalest = &entry->copies->next;
    size_t count = 1;
    for (struct lsa_copy **place = stalest; *place; place = &(*place)->next, count++)
        if ((*place)->last_seen < (*stalest)->last_seen)
            stalest = place;
    if (count > LIMIT_RIVAL_COPIES)
        retire(entry, stalest);
}

/* A copy that lies next to its entry is quicker to reach, but cannot be freed by itself. */
static struct lsa_copy *allocate(struct pool *pool, struct lsa_copy *old, uint16_t size,
                                 bool pooled)
{
    struct lsa_copy *copy =
        pooled ? pool_alloc(pool, 1, sizeof *copy + size)
               : pool_resize(pool, old && !old->pooled ? old : NULL, 1, sizeof *copy + size);
    copy->capacity = size;
    copy->pooled = pooled;
    copy->bytes = (uint8_t *)(copy + 1);
    return copy;
}

/* A copy that has the LSA's bytes, and nothing else set. */
static struct lsa_copy *store(struct pool *pool, struct lsdb_entry *entry, const struct lsa *lsa,
                              enum source_kind source)
{
    struct lsa_copy *copy = entry->spare;
    uint16_t size = lsa->header.length;
    if (copy)
        entry->spare = copy->next;
    if (!copy || copy->capacity < size)
        copy = allocate(pool, copy, size, !copy && !entry->copies && source == SOURCE_FRAME);
    struct cursor in = cursor_copy(&lsa->bytes);
    const uint8_t *wire = take_bytes(&in, size);
    if (wire)
        memcpy(copy->bytes, wire, size);
    return copy;
}

static void merge_sighting(struct lsa_copy *copy, const struct lsa_copy *sighting)
{
    if (sighting->first_seen < copy->first_seen) {
        copy->first_seen = sighting->first_seen;
        copy->frame = sighting->frame;
    }
    if (sighting->last_seen > copy->last_seen)
        copy->last_seen = sighting->last_seen;
    if (sighting->birth < copy->earliest_birth)
        copy->earliest_birth = sighting->birth;
    if (sighting->birth > copy->birth)
        copy->birth = sighting->birth;
    /* RFC 1793 2.2: whoever got it over a demand circuit keeps it. */
    copy->header.do_not_age |= sighting->header.do_not_age;
    copy->baseline |= sighting->baseline;
}

void entry_record(struct pool *pool, struct lsdb_entry *entry, const struct lsa *lsa, int64_t time,
                  struct frame_ref frame)
{
    struct lsa_copy sighting;
    sighting.header = lsa->header;
    date_sighting(&sighting, time, frame);
    struct lsa_copy **place = &entry->copies;
    for (; *place; place = &(*place)->next) {
        int order = lsa_compare_instances(&(*place)->header, &lsa->header);
        if (order == 0) {
            merge_sighting(*place, &sighting);
            return;
        }
        if (order < 0)
            break;
        if (supersedes(*place, &sighting))
            return;
    }
    retire_superseded(entry, &sighting, place);
    struct lsa_copy *copy = store(pool, entry, lsa, frame.kind);
    copy->header = lsa->header;
    date_sighting(copy, time, frame);
    copy->next = *place;
    *place = copy;
    if (entry->copies->next)
        enforce_limit(entry);
}

bool entry_seen_after(const struct lsdb_entry *entry, int64_t time)
{
    for (const struct lsa_copy *copy = entry->copies; copy; copy = copy->next)
        if (copy->last_seen > time)
            return true;
    return entry->mention.frame.number && entry->mention.time > time;
}

static void release_list(struct lsa_copy **list)
{
    while (*list) {
        struct lsa_copy *copy = *list;
        *list = copy->next;
        if (!copy->pooled)
            pool_release(copy);
    }
}

void entry_release(struct lsdb_entry *entry)
{
    release_list(&entry->copies);
    release_list(&entry->spare);
}
