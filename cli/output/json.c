#include "cli/output/json.h"

#include "cli/message.h"
#include "libparse/base/problem.h"
#include "libparse/base/utf8.h"

enum { MICROSECOND = 1000, MICROSECONDS = 1000000 };

/* Any decimal of 15 digits survives a double. Times since 2001 have 16, and those survive too. */
enum { USUAL_DIGITS = 15, TIME_DIGITS = 16 };
#define FIRST_LONG_TIME (SECOND * SECOND)

static void *allocate(size_t size)
{
    void *block = malloc(size);
    if (!block)
        die("out of memory");
    return block;
}

void json_start(void)
{
    json_set_alloc_funcs(allocate, free);
    json_object_seed(0); /* before any thread can */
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
    free(mended);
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

static void write_with(struct out *out, json_t *value, size_t digits)
{
    size_t flags = JSON_COMPACT | JSON_ENSURE_ASCII | JSON_ENCODE_ANY;
    if (json_dump_callback(value, write_piece, out, flags | JSON_REAL_PRECISION(digits)) != 0)
        die("cannot encode a value as JSON");
    json_decref(value);
}

/* Whether a real in it could be a time with TIME_DIGITS. jansson has one precision for them all. */
static bool has_long_time(json_t *value) /* NOLINT(misc-no-recursion): our own shallow values */
{
    if (json_is_real(value)) {
        double seconds = json_real_value(value);
        return seconds >= (double)FIRST_LONG_TIME / SECOND &&
               seconds <= (double)TIME_LIMIT / SECOND && seconds > (double)(int64_t)seconds;
    }
    for (size_t i = 0; json_is_array(value) && i < json_array_size(value); i++)
        if (has_long_time(json_array_get(value, i)))
            return true;
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        if (has_long_time(json_object_iter_value(at)))
            return true;
    return false;
}

void json_write(struct out *out, json_t *value)
{
    write_with(out, value, USUAL_DIGITS);
}

void json_emit_with_times(struct out *out, json_t *value)
{
    write_with(out, value, has_long_time(value) ? TIME_DIGITS : USUAL_DIGITS);
    out_char(out, '\n');
}

void json_emit(struct out *out, json_t *value)
{
    json_write(out, value);
    out_char(out, '\n');
}

void out_json_real(struct out *out, double number, int64_t time)
{
    write_with(out, json_real(number), time >= FIRST_LONG_TIME ? TIME_DIGITS : USUAL_DIGITS);
}

void out_json_time(struct out *out, int64_t time)
{
    if (time < SECOND) { /* it may need an exponent */
        json_write(out, json_time(time));
        return;
    }
    struct short_text text = unix_time_text(time);
    while (text.text[text.length - 1] == '0' && text.text[text.length - 2] != '.')
        text.length--;
    out_short(out, text);
}

void out_json_text_bytes(struct out *out, const void *bytes, size_t size)
{
    const uint8_t *text = bytes;
    for (size_t at = 0; at < size; at++) {
        if (text[at] < ' ' || text[at] > '~' || text[at] == '"' || text[at] == '\\') {
            json_write(out, json_text_bytes(bytes, size));
            return;
        }
    }
    out_char(out, '"');
    out_bytes(out, size ? bytes : "", size);
    out_char(out, '"');
}

void out_json_text(struct out *out, const char *text)
{
    out_json_text_bytes(out, text, strlen(text));
}
