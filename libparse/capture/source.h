/* The bytes of one input, read in large pieces, with as much look-ahead as a format asks for. */
#ifndef LIBPARSE_CAPTURE_SOURCE_H
#define LIBPARSE_CAPTURE_SOURCE_H

#include <stdbool.h>
#include <stdio.h>

#include "libparse/base/cursor.h"
#include "libparse/base/pool.h"
#include "libparse/capture/capture.h"

/* Embed this first in a provider of bytes: a file, or a filter over another source. */
struct source {
    /* Waits for one byte at most, and gives up to `size`. 0 at the end, or with `error` set. */
    size_t (*fetch)(struct source *source, uint8_t *into, size_t size);
    struct pool *pool;
    size_t read_size;               /* how much to ask of `fetch` at a time */
    bool repeatable;                /* opening it again gives the same bytes */
    bool ended;                     /* more was wanted than there is */
    const char *error;              /* NULL, or why the input ended early */
    void (*on_read)(uint64_t size); /* of a file; may be NULL */
    uint8_t *buffer;
    size_t at, end, capacity;
};

/* The `error` of a source whose `fetch` ran out of memory. */
extern const char source_no_memory[];

/*
 * "-" is standard input. The pool owns the source, whose `error` is set if it cannot be read. A
 * `low_resource` source has a small buffer and holds no descriptor between reads of a regular file.
 */
struct source *source_open(struct pool *pool, const char *path, bool low_resource,
                           const struct waiter *waiter);

/* Up to `limit` of another source's next bytes, which that one keeps for its own reader. */
struct source *source_ahead(struct pool *pool, struct source *other, size_t limit);

bool source_fill(struct source *source, size_t size);

static inline size_t source_buffered(const struct source *source)
{
    return source->end - source->at;
}

/* The next `size` bytes, valid until the next peek or read; NULL if the input ends first. */
static inline uint8_t *source_peek(struct source *source, size_t size)
{
    if (source_buffered(source) < size && !source_fill(source, size))
        return NULL;
    return source->buffer + source->at;
}

/* Moves past bytes that were peeked at. */
static inline void source_consume(struct source *source, size_t size)
{
    source->at += size;
}

/* Up to `size` bytes, as many as are at hand; 0 at the end. Allocates nothing. */
size_t source_read(struct source *source, uint8_t *into, size_t size);

#endif
