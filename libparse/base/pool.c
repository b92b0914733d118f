#include "libparse/base/pool.h"

#include <stdalign.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <time.h>

/* Under AddressSanitizer each allocation is a block of its own, so that overruns show. */
#if defined(__SANITIZE_ADDRESS__)
#define SMALL_LIMIT 0
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define SMALL_LIMIT 0
#endif
#endif
#ifndef SMALL_LIMIT
#define SMALL_LIMIT 1024
#endif

enum { FIRST_CHUNK = 2048, LAST_CHUNK = 256 * 1024, ALIGNMENT = 8 };

/* A member of a circular list. */
struct list_node {
    alignas(max_align_t) struct list_node *next;
    struct list_node *previous;
};

struct cleanup {
    struct cleanup *next;
    void (*release)(void *);
    void *resource;
};

struct pool {
    struct list_node siblings; /* first, so that a member of `children` is its pool */
    struct list_node children, blocks;
    struct cleanup *cleanups;
    char *spare;
    size_t spare_size, chunk_size;
    pool_failure *fail;
    void *context;
    uint64_t seed;
};

static void ring_join(struct list_node *head, struct list_node *member)
{
    *member = (struct list_node){head->next, head};
    head->next->previous = member;
    head->next = member;
}

static void ring_leave(const struct list_node *member)
{
    member->previous->next = member->next;
    member->next->previous = member->previous;
}

static struct pool *make_pool(pool_failure *fail, void *context, uint64_t seed)
{
    struct pool *pool = malloc(sizeof *pool);
    if (pool)
        *pool = (struct pool){.siblings = {&pool->siblings, &pool->siblings},
                              .children = {&pool->children, &pool->children},
                              .blocks = {&pool->blocks, &pool->blocks},
                              .chunk_size = FIRST_CHUNK,
                              .fail = fail,
                              .context = context,
                              .seed = seed};
    return pool;
}

struct pool *pool_root(pool_failure *fail, void *context)
{
    uint64_t seed = 0;
    if (getentropy(&seed, sizeof seed) != 0)
        seed = (uint64_t)time(NULL) * 0x9E3779B97F4A7C15U ^ (uintptr_t)&seed;
    return make_pool(fail, context, seed);
}

struct pool *pool_new(struct pool *parent)
{
    struct pool *pool = make_pool(parent->fail, parent->context, parent->seed);
    if (!pool)
        pool_refuse(parent, "out of memory");
    ring_join(&parent->children, &pool->siblings);
    return pool;
}

void pool_free(struct pool *pool)
{
    if (!pool)
        return;
    for (const struct cleanup *step = pool->cleanups; step; step = step->next)
        step->release(step->resource);
    for (struct list_node *child = pool->children.next, *next; child != &pool->children;
         child = next) {
        next = child->next;
        pool_free((struct pool *)child);
    }
    for (struct list_node *block = pool->blocks.next, *next; block != &pool->blocks; block = next) {
        next = block->next;
        free(block);
    }
    ring_leave(&pool->siblings);
    free(pool);
}

void pool_on_free(struct pool *pool, void (*release)(void *), void *resource)
{
    struct cleanup *step = POOL_NEW(pool, struct cleanup);
    *step = (struct cleanup){pool->cleanups, release, resource};
    pool->cleanups = step;
}

static size_t total_size(struct pool *pool, size_t count, size_t size)
{
    size_t total = 0;
    if (__builtin_mul_overflow(count, size, &total) || total > SIZE_MAX / 2)
        pool_refuse(pool, "out of memory");
    return total;
}

static void *zeroed_block(struct pool *pool, size_t size)
{
    struct list_node *block = calloc(1, sizeof *block + size);
    if (!block)
        pool_refuse(pool, "out of memory");
    ring_join(&pool->blocks, block);
    return block + 1;
}

/* For memory that is about to be filled: one call to the system is cheaper than a fault a page. */
static void populate(void *memory, size_t size)
{
#ifdef MADV_POPULATE_WRITE
    enum { PAGE = 4096 };
    size_t skipped = -(uintptr_t)memory % PAGE;
    if (size >= LAST_CHUNK)
        (void)madvise((char *)memory + skipped, size - PAGE, MADV_POPULATE_WRITE);
#else
    (void)memory, (void)size;
#endif
}

void *pool_alloc(struct pool *pool, size_t count, size_t size)
{
    size_t total = total_size(pool, count, size);
    if (total + 1 > SMALL_LIMIT)
        return zeroed_block(pool, total);
    total = total ? (total + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT : ALIGNMENT;
    if (total > pool->spare_size) {
        pool->spare = memset(pool_resize(pool, NULL, 1, pool->chunk_size), 0, pool->chunk_size);
        pool->spare_size = pool->chunk_size;
        if (pool->chunk_size < LAST_CHUNK)
            pool->chunk_size *= 2;
    }
    void *memory = pool->spare;
    pool->spare += total;
    pool->spare_size -= total;
    return memory;
}

void *pool_copy(struct pool *pool, const void *bytes, size_t size)
{
    void *copy = pool_alloc(pool, 1, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *pool_vprintf(struct pool *pool, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    size_t size = length > 0 ? (size_t)length + 1 : 1;
    char *text = pool_alloc(pool, 1, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *pool_printf(struct pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = pool_vprintf(pool, format, arguments);
    va_end(arguments);
    return text;
}

void *pool_resize(struct pool *pool, void *block, size_t count, size_t size)
{
    size_t total = total_size(pool, count, size);
    struct list_node *old = block ? (struct list_node *)block - 1 : NULL;
    if (old)
        ring_leave(old);
    struct list_node *moved = realloc(old, sizeof *old + total);
    if (!moved) {
        if (old)
            ring_join(&pool->blocks, old);
        pool_refuse(pool, "out of memory");
    }
    ring_join(&pool->blocks, moved);
    if (!block)
        populate(moved + 1, total);
    return moved + 1;
}

void pool_release(void *block)
{
    if (!block)
        return;
    struct list_node *member = (struct list_node *)block - 1;
    ring_leave(member);
    free(member);
}

_Noreturn void pool_refuse(struct pool *pool, const char *format, ...)
{
    char reason[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    pool->fail(pool->context, reason);
    abort(); /* the handler broke its contract */
}

uint64_t pool_seed(const struct pool *pool)
{
    return pool->seed;
}
