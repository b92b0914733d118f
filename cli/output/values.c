/* Numbers, times, addresses and routers as text, without printf. */
#include "cli/output/out.h"

#include <time.h>

#include "libparse/base/problem.h"

enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };
enum { MICROSECOND = 1000, MILLISECOND = 1000 * MICROSECOND, NANOSECOND_DIGITS = 9 };

static void add_text(struct short_text *text, const char *more)
{
    while (*more)
        text->text[text->length++] = *more++;
    text->text[text->length] = '\0';
}

static void add_digits(struct short_text *text, uint64_t number, unsigned least)
{
    unsigned digits = 1;
    for (uint64_t rest = number; rest >= 10; rest /= 10)
        digits++;
    if (digits < least)
        digits = least;
    for (unsigned i = digits; i > 0; i--, number /= 10)
        text->text[text->length + i - 1] = (char)('0' + number % 10);
    text->length = (uint8_t)(text->length + digits);
}

static void add_part(struct short_text *text, int64_t number, unsigned least, const char *after)
{
    add_digits(text, (uint64_t)number, least);
    add_text(text, after);
}

static void add_fraction(struct short_text *text, int64_t time, unsigned decimals)
{
    if (!decimals)
        return;
    add_text(text, ".");
    add_part(text, time % SECOND, NANOSECOND_DIGITS, "");
    text->length = (uint8_t)(text->length - NANOSECOND_DIGITS + decimals);
    text->text[text->length] = '\0';
}

static void add_clock(struct short_text *text, int64_t time, unsigned decimals)
{
    int64_t seconds = time / SECOND % DAY;
    add_part(text, seconds / HOUR, 2, ":");
    add_part(text, seconds % HOUR / MINUTE, 2, ":");
    add_part(text, seconds % MINUTE, 2, "");
    add_fraction(text, time, decimals);
}

struct short_text number_text(uint64_t number)
{
    struct short_text text = {0};
    add_digits(&text, number, 1);
    return text;
}

struct short_text clock_text(int64_t time, unsigned decimals)
{
    struct short_text text = {0};
    add_clock(&text, time, decimals);
    return text;
}

struct short_text time_text(int64_t time, unsigned decimals)
{
    time_t seconds = (time_t)(time / SECOND);
    struct tm date = {0};
    (void)gmtime_r(&seconds, &date);
    struct short_text text = {0};
    add_part(&text, date.tm_year + 1900, 4, "-");
    add_part(&text, date.tm_mon + 1, 2, "-");
    add_part(&text, date.tm_mday, 2, " ");
    add_clock(&text, time, decimals);
    return text;
}

struct short_text unix_time_text(int64_t time)
{
    struct short_text text = number_text((uint64_t)(time / SECOND));
    add_fraction(&text, time, 6);
    return text;
}

static void add_two_units(struct short_text *text, int64_t large, const char *large_unit,
                          int64_t small, const char *small_unit)
{
    add_part(text, large, 1, large_unit);
    if (small) {
        add_text(text, " ");
        add_part(text, small, 1, small_unit);
    }
}

struct short_text duration_text(int64_t nanoseconds)
{
    struct short_text text = {0};
    add_text(&text, nanoseconds < 0 ? "-" : "");
    int64_t span = llabs(nanoseconds);
    int64_t seconds = span / SECOND;
    if (seconds >= DAY) {
        add_two_units(&text, seconds / DAY, " d", seconds % DAY / HOUR, " h");
    } else if (seconds >= HOUR) {
        add_two_units(&text, seconds / HOUR, " h", seconds % HOUR / MINUTE, " min");
    } else if (seconds >= MINUTE) {
        add_two_units(&text, seconds / MINUTE, " min", seconds % MINUTE, " s");
    } else if (seconds || !span) {
        add_part(&text, seconds, 1, "");
        add_fraction(&text, span, span % SECOND >= SECOND / 10);
        add_text(&text, " s");
    } else if (span >= MILLISECOND) {
        add_part(&text, span / MILLISECOND, 1, " ms");
    } else {
        add_text(&text, "<1 ms");
    }
    return text;
}

void out_number(struct out *out, uint64_t number)
{
    char digits[20];
    char *first = digits + sizeof digits;
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    while (first < digits + sizeof digits)
        out_char(out, *first++);
}

void out_grouped(struct out *out, uint64_t number)
{
    struct short_text digits = number_text(number);
    for (unsigned i = 0; i < digits.length; i++) {
        if (i && (digits.length - i) % 3 == 0)
            out_char(out, ',');
        out_char(out, digits.text[i]);
    }
}

void out_count(struct out *out, uint64_t count, const char *noun)
{
    size_t length = strlen(noun);
    const char *last_two = length >= 2 ? noun + length - 2 : "  ";
    const char *ending = "s";
    if (count == 1) {
        ending = "";
    } else if (last_two[1] == 'y' && !strchr("aeiou", last_two[0])) {
        ending = "ies";
        length--;
    } else if (strchr("sx", last_two[1]) || !strcmp(last_two, "ch") || !strcmp(last_two, "sh")) {
        ending = "es";
    }
    out_grouped(out, count);
    out_char(out, ' ');
    out_bytes(out, noun, length);
    out_text(out, ending);
}

void out_hex(struct out *out, uint64_t number, size_t digits)
{
    enum { MOST = 2 * sizeof number };
    size_t count = digits < MOST ? digits : MOST;
    while (count < MOST && (!count || number >> (4 * count)))
        count++;
    while (count--)
        out_char(out, "0123456789abcdef"[number >> (4 * count) & 0xF]);
}

static char *put_octet(char *at, unsigned octet)
{
    if (octet >= 100)
        *at++ = (char)('0' + octet / 100);
    if (octet >= 10)
        *at++ = (char)('0' + octet / 10 % 10);
    *at++ = (char)('0' + octet % 10);
    *at++ = '.';
    return at;
}

/* The commonest value of all, so it goes straight into the buffer where there is room. */
void out_id(struct out *out, uint32_t id)
{
    if ((size_t)(out->end - out->at) < sizeof "255.255.255.255") {
        out_short(out, id_text(id));
        return;
    }
    char *at = out->at;
    for (int shift = 24; shift >= 0; shift -= 8)
        at = put_octet(at, id >> shift & UINT8_MAX);
    out->at = at - 1;
}

void out_address(struct out *out, const struct ip_address *address)
{
    if (address->family == FAMILY_IPV4)
        out_id(out, address_as_u32(address));
    else
        out_short(out, address_text(address));
}

void out_prefix(struct out *out, const struct ip_prefix *prefix)
{
    out_address(out, &prefix->address);
    out_char(out, '/');
    out_number(out, prefix->length);
}

void out_time(struct out *out, int64_t time, unsigned decimals)
{
    out_short(out, time_text(time, decimals));
}

void out_duration(struct out *out, int64_t nanoseconds)
{
    out_short(out, duration_text(nanoseconds));
}

const char *router_name(const struct out *out, uint32_t router)
{
    return names_find(out->names, router);
}

static void write_router(struct out *out, uint32_t router, bool with_id)
{
    const char *name = out->format == FORMAT_TEXT ? router_name(out, router) : NULL;
    if (!name) {
        out_id(out, router);
        return;
    }
    out_untrusted(out, name);
    if (with_id || !names_suffice(out->names, router)) {
        out_text(out, " (");
        out_id(out, router);
        out_char(out, ')');
    }
}

void out_router(struct out *out, uint32_t router)
{
    write_router(out, router, true);
}

void out_router_brief(struct out *out, uint32_t router)
{
    write_router(out, router, out->whole);
}
