#include "cli/output/json.h"

#include <stdalign.h>

#include "cli/message.h"
#include "cli/output/utf8.h"
#include "libparse/base/problem.h"

enum { ARENA_SIZE = 1 << 20, MICROSECOND = 1000, MICROSECONDS = 1000000 };

/* A line's values all die together, so the arena starts afresh whenever none is alive. */
static struct {
    alignas(max_align_t) char bytes[ARENA_SIZE];
    size_t used, alive;
} arena;

/* Any decimal of 15 digits survives a double. Times since 2001 have 16, and those survive too. */
static size_t real_digits = 15;

static void *allocate(size_t size)
{
    size_t rounded = (size / alignof(max_align_t) + 1) * alignof(max_align_t);
    if (size < ARENA_SIZE && rounded <= ARENA_SIZE - arena.used) {
        arena.used += rounded;
        arena.alive++;
        return arena.bytes + arena.used - rounded;
    }
    void *block = malloc(size);
    if (!block)
        die("out of memory");
    return block;
}

static void release(void *block)
{
    if ((uintptr_t)block - (uintptr_t)arena.bytes >= ARENA_SIZE)
        free(block);
    else if (--arena.alive == 0)
        arena.used = 0;
}

void json_start(void)
{
    json_set_alloc_funcs(allocate, release);
}

static json_t *json_short(struct short_text text)
{
    return json_stringn_nocheck(text.text, text.length);
}

json_t *json_unsigned(uint64_t number)
{
    return number <= INT64_MAX ? json_integer((json_int_t)number) : json_real((double)number);
}

json_t *json_id(uint32_t id)
{
    return json_short(id_text(id));
}

json_t *json_ids(const uint32_t *ids, size_t count)
{
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_push(array, json_id(ids[i]));
    return array;
}

json_t *json_address(const struct ip_address *address)
{
    return json_short(address_text(address));
}

json_t *json_prefix(const struct ip_prefix *prefix)
{
    return json_short(prefix_text(prefix));
}

json_t *json_time(int64_t time)
{
    int64_t microseconds = time / MICROSECOND;
    if (time >= SECOND * SECOND)
        real_digits = 16;
    return json_real((double)microseconds / MICROSECONDS);
}

json_t *json_text_bytes(const void *bytes, size_t size)
{
    json_t *string = json_stringn(size ? bytes : "", size);
    if (string)
        return string;
    const uint8_t *text = bytes;
    char *mended = allocate(2 * size);
    size_t used = 0;
    for (size_t at = 0; at < size;) {
        uint32_t character = 0;
        size_t length = utf8_read(text + at, size - at, &character);
        memcpy(mended + used, text + at, length);
        used += length;
        at += length;
        if (!length) {
            mended[used++] = (char)(0xC0 | text[at] >> 6);
            mended[used++] = (char)(0x80 | (text[at++] & 0x3F));
        }
    }
    string = json_stringn_nocheck(mended, used);
    release(mended);
    return string;
}

json_t *json_text(const char *text)
{
    return json_text_bytes(text, strlen(text));
}

static int write_piece(const char *piece, size_t size, void *out)
{
    if (size == 1)
        out_char(out, *piece);
    else
        out_bytes(out, piece, size);
    return 0;
}

void json_write(struct out *out, json_t *value)
{
    size_t flags = JSON_COMPACT | JSON_ENSURE_ASCII | JSON_ENCODE_ANY;
    if (json_dump_callback(value, write_piece, out, flags | JSON_REAL_PRECISION(real_digits)) != 0)
        die("cannot encode a value as JSON");
    json_decref(value);
}

void json_emit(struct out *out, json_t *value)
{
    json_write(out, value);
    out_char(out, '\n');
}
