/*
 * The one reader of captured bytes. A read past the end yields zeros and sets a sticky error, so
 * a layout is read top to bottom and checked once. Integers are big-endian.
 */
#ifndef LIBPARSE_BASE_CURSOR_H
#define LIBPARSE_BASE_CURSOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum read_status {
    READ_OK,
    READ_TRUNCATED, /* the sender sent the bytes, and the capture cut them off */
    READ_MALFORMED, /* the sender's lengths or values are wrong */
};

struct cursor {
    const uint8_t *bytes; /* offsets count from here, in inner cursors too */
    size_t at;
    size_t captured; /* where the bytes in memory end; at most `end` */
    size_t end;      /* where the sender says they end */
    enum read_status status;
};

static inline struct cursor cursor_over(const uint8_t *bytes, size_t captured, size_t length)
{
    return (struct cursor){bytes, 0, captured < length ? captured : length, length, READ_OK};
}

/* Plain assignment reads in wide words, which stalls if the cursor has only just moved. */
static inline struct cursor cursor_copy(const struct cursor *in)
{
    return (struct cursor){in->bytes, in->at, in->captured, in->end, in->status};
}

static inline bool cursor_ok(const struct cursor *in)
{
    return in->status == READ_OK;
}

/* The bytes left, as the sender counts them; 0 after an error, which ends any loop. */
static inline size_t cursor_left(const struct cursor *in)
{
    return cursor_ok(in) ? in->end - in->at : 0;
}

/* How many of those are in memory. */
static inline size_t cursor_available(const struct cursor *in)
{
    return cursor_ok(in) && in->captured > in->at ? in->captured - in->at : 0;
}

/* The first error stays, and `at` with it. */
static inline void cursor_fail(struct cursor *in, enum read_status status)
{
    if (cursor_ok(in))
        in->status = status;
}

/* The next `size` bytes, or NULL. */
static inline const uint8_t *take_bytes(struct cursor *in, size_t size)
{
    if (!cursor_ok(in) || in->at > in->captured || size > in->captured - in->at) {
        cursor_fail(in, size > cursor_left(in) ? READ_MALFORMED : READ_TRUNCATED);
        return NULL;
    }
    in->at += size;
    return in->bytes + in->at - size;
}

static inline void cursor_skip(struct cursor *in, size_t size)
{
    (void)take_bytes(in, size);
}

/* A cursor over the next `size` bytes, captured or not; `in` moves past them. */
static inline struct cursor take_cursor(struct cursor *in, size_t size)
{
    if (size > cursor_left(in))
        cursor_fail(in, READ_MALFORMED);
    struct cursor inner = cursor_copy(in);
    if (cursor_ok(in))
        in->at += size;
    inner.end = in->at;
    if (inner.captured > inner.end)
        inner.captured = inner.end;
    return inner;
}

static inline uint8_t take_u8(struct cursor *in)
{
    const uint8_t *p = take_bytes(in, 1);
    return p ? p[0] : 0;
}

static inline uint16_t take_u16(struct cursor *in)
{
    const uint8_t *p = take_bytes(in, 2);
    return (uint16_t)(p ? p[0] << 8 | p[1] : 0);
}

static inline uint32_t take_u24(struct cursor *in)
{
    const uint8_t *p = take_bytes(in, 3);
    return p ? (uint32_t)p[0] << 16 | (uint32_t)p[1] << 8 | p[2] : 0;
}

static inline uint32_t take_u32(struct cursor *in)
{
    const uint8_t *p = take_bytes(in, 4);
    return p ? (uint32_t)p[0] << 24 | (uint32_t)p[1] << 16 | (uint32_t)p[2] << 8 | p[3] : 0;
}

static inline uint64_t take_u64(struct cursor *in)
{
    uint64_t high = take_u32(in);
    return high << 32 | take_u32(in);
}

#endif
