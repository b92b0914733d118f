#include "cli/input/read_ahead.h"

#include "libparse/ospf/packet_copy.h"
#include "libspf/parallel.h"

enum { BATCHES = 8, BATCH_SIZE = 128 * 1024, RECENT_COPIES = 64 };

/* A packet, or else a problem that came before the next packet. */
struct batch_item {
    struct ospf_packet *packet;
    union {
        struct packet_patch patch; /* for a `packet` that an earlier item has too; else zero */
        const struct problem *problem;
    };
    size_t hint_end; /* its hints follow those of the item before */
};

struct batch {
    struct pool *pool;
    struct pool *overflow; /* for what does not fit `space`; or NULL */
    uint8_t *space;
    size_t used;
    VEC(struct batch_item) items;
    struct lsa_hints hints;
    bool is_last;
};

struct batch_ring {
    packet_source *next;
    void *context;
    struct batch *batches[BATCHES];
    pthread_mutex_t lock; /* guards the two counts */
    pthread_cond_t moved;
    size_t filled, emptied;
};

static _Thread_local struct batch *filling;

/* Any one item fits, and so a batch may pass BATCH_SIZE. */
static void *batch_room(struct batch *batch, size_t size)
{
    size_t at = batch->used;
    batch->used += (size + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
    if (batch->used <= BATCH_SIZE)
        return batch->space + at;
    if (!batch->overflow)
        batch->overflow = pool_new(batch->pool);
    return pool_alloc(batch->overflow, 1, size);
}

bool read_ahead_defers(const struct problem *problem)
{
    struct batch *batch = filling;
    if (!batch)
        return false;
    size_t size = strlen(problem->message) + 1;
    struct problem *copy = batch_room(batch, sizeof *copy + size);
    *copy = *problem;
    copy->message = memcpy(copy + 1, problem->message, size);
    VEC_PUSH(batch->pool, batch->items,
             (struct batch_item){.problem = copy, .hint_end = batch->hints.count});
    return true;
}

/* Zeroing takes the memory from the other core's cache at once; else each store would wait. */
static void batch_clear(struct batch *batch)
{
    memset(batch->space, 0, batch->used < BATCH_SIZE ? batch->used : BATCH_SIZE);
    if (batch->items.count)
        memset(batch->items.at, 0, batch->items.count * sizeof *batch->items.at);
    if (batch->hints.count)
        memset(batch->hints.at, 0, batch->hints.count * sizeof *batch->hints.at);
    pool_free(batch->overflow);
    batch->overflow = NULL;
    batch->used = batch->items.count = batch->hints.count = batch->hints.steps = 0;
}

/* `recent` has the batch's latest copies, by sender and type. */
static void add_packet(struct batch *batch, struct ospf_packet **recent,
                       const struct ospf_packet *packet)
{
    lsdb_hint(batch->pool, &batch->hints, packet);
    struct ospf_packet **copy =
        &recent[(packet->router * PACKET_TYPES + packet->type) % RECENT_COPIES];
    VEC_PUSH(batch->pool, batch->items,
             (struct batch_item){.packet = *copy, .hint_end = batch->hints.count});
    struct batch_item *item = VEC_LAST(batch->items);
    if (*copy && packet_resembles(packet, *copy))
        packet_make_patch(&item->patch, batch_room(batch, packet->frame->captured), packet);
    else
        item->packet = *copy = packet_copy(batch_room(batch, packet_copy_size(packet)), packet);
}

static void fill(const struct batch_ring *ring, struct batch *batch)
{
    struct ospf_packet *recent[RECENT_COPIES] = {0};
    batch_clear(batch);
    filling = batch;
    while (batch->used < BATCH_SIZE) {
        const struct ospf_packet *packet = ring->next(ring->context);
        batch->is_last = !packet;
        if (!packet)
            break;
        add_packet(batch, recent, packet);
    }
    filling = NULL;
}

/* Waits until `*count` is at least that. */
static void await_count(struct batch_ring *ring, const size_t *count, size_t least)
{
    (void)pthread_mutex_lock(&ring->lock);
    while (*count < least)
        (void)pthread_cond_wait(&ring->moved, &ring->lock);
    (void)pthread_mutex_unlock(&ring->lock);
}

/* Waking a thread is slow, so the other is woken only at each multiple of `every`. */
static void raise_count(struct batch_ring *ring, size_t *count, size_t every)
{
    (void)pthread_mutex_lock(&ring->lock);
    bool wakes = ++*count % every == 0;
    (void)pthread_mutex_unlock(&ring->lock);
    if (wakes)
        (void)pthread_cond_signal(&ring->moved);
}

static void *fill_all(void *argument)
{
    struct batch_ring *ring = argument;
    for (size_t turn = 0;; turn++) {
        struct batch *batch = ring->batches[turn % BATCHES];
        if (turn >= BATCHES)
            await_count(ring, &ring->emptied, turn - BATCHES + 1);
        fill(ring, batch);
        bool is_last = batch->is_last;
        raise_count(ring, &ring->filled, 1);
        if (is_last)
            return NULL;
    }
}

/* The batch lies in the other core's cache. Gives how far it has now been asked for. */
static size_t prefetch_space(const struct batch *batch, size_t fetched, const void *reached)
{
    enum { LEAD = 4096 };
    size_t wanted = (uintptr_t)reached - (uintptr_t)batch->space + LEAD;
    for (; fetched < wanted && fetched < BATCH_SIZE; fetched += CACHE_LINE)
        __builtin_prefetch(batch->space + fetched);
    return fetched;
}

static void empty(struct batch *batch, struct reporter reporter, struct lsdb *db,
                  packet_handler *take, void *context)
{
    enum { ITEMS_AHEAD = 24 };
    size_t fetched = 0;
    if (batch->hints.count)
        prefetch_bytes(batch->hints.at, batch->hints.count * sizeof *batch->hints.at);
    VEC_EACH (const struct batch_item, item, batch->items) {
        if (!item->packet) {
            reporter.report(reporter.context, item->problem);
            continue;
        }
        if (VEC_LAST(batch->items) - item > ITEMS_AHEAD)
            __builtin_prefetch(item + ITEMS_AHEAD);
        if (item->patch.frame_bytes)
            packet_apply_patch(item->packet, &item->patch);
        fetched = prefetch_space(batch, fetched, item->packet->frame->bytes);
        if (batch->hints.steps < item->hint_end + HINT_LEAD)
            lsdb_prefetch(db, item->packet, &batch->hints, item->hint_end);
        (void)take(context, item->packet);
    }
}

static struct batch *batch_new(struct pool *parent)
{
    struct pool *pool = pool_new(parent);
    struct batch *batch = POOL_NEW(pool, struct batch);
    *batch = (struct batch){.pool = pool, .space = pool_resize(pool, NULL, BATCH_SIZE, 1)};
    return batch;
}

void read_ahead(packet_source *next, struct reporter reporter, struct lsdb *db, bool threaded,
                packet_handler *take, void *context)
{
    struct pool *pool = pool_new(db->pool);
    struct batch_ring ring = {.next = next,
                              .context = context,
                              .lock = PTHREAD_MUTEX_INITIALIZER,
                              .moved = PTHREAD_COND_INITIALIZER};
    for (size_t i = 0; i < BATCHES; i++)
        ring.batches[i] = batch_new(pool);
    pthread_t thread;
    threaded = threaded && thread_start(&thread, fill_all, &ring);
    for (size_t turn = 0, done = false; !done; turn++) {
        struct batch *batch = ring.batches[threaded ? turn % BATCHES : 0];
        if (threaded)
            await_count(&ring, &ring.filled, turn + 1);
        else
            fill(&ring, batch);
        empty(batch, reporter, db, take, context);
        done = batch->is_last;
        raise_count(&ring, &ring.emptied, BATCHES / 2);
    }
    if (threaded)
        (void)pthread_join(thread, NULL);
    pool_free(pool);
}
