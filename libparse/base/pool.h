/*
 * Memory pools. Every allocation belongs to a pool, and a pool to its parent, so freeing a pool
 * frees all below it. Allocation never returns NULL: when memory runs out or a limit is passed,
 * the root's failure handler takes over. A pool is used by one thread at a time.
 */
#ifndef LIBPARSE_BASE_POOL_H
#define LIBPARSE_BASE_POOL_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

struct pool;

/* Must not return: a program exits, a library entry point jumps back to its caller. */
typedef void pool_failure(void *context, const char *reason);

/* NULL if there is no memory even for the pool. */
struct pool *pool_root(pool_failure *fail, void *context);
struct pool *pool_new(struct pool *parent);
void pool_free(struct pool *pool);

/* Runs when the pool is freed, latest first, before its memory goes: for files and handles. */
void pool_on_free(struct pool *pool, void (*release)(void *), void *resource);

/* Zeroed memory that lives as long as the pool. */
void *pool_alloc(struct pool *pool, size_t count, size_t size);
#define POOL_NEW(pool, type) ((type *)pool_alloc(pool, 1, sizeof(type)))
#define POOL_ARRAY(pool, type, count) ((type *)pool_alloc(pool, count, sizeof(type)))
void *pool_copy(struct pool *pool, const void *bytes, size_t size);
char *pool_printf(struct pool *pool, const char *format, ...) PRINTF_LIKE(2, 3);
char *pool_vprintf(struct pool *pool, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Like realloc and free, for blocks that grow or go before their pool. Not zeroed. */
void *pool_resize(struct pool *pool, void *block, size_t count, size_t size);
void pool_release(void *block);

/* Gives up the whole job, because the input is past a limit of docs/limits.md. */
_Noreturn void pool_refuse(struct pool *pool, const char *format, ...) PRINTF_LIKE(2, 3);

/* A secret for hashing, the same in all pools of one root. */
uint64_t pool_seed(const struct pool *pool);

#endif
