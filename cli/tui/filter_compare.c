/* The filter's comparisons, such as cost:>100, duration:>=2s, time:<12:30 and router:>10.0.0.9. */
#include <ctype.h>

#include "cli/tui/filter.h"

enum { SEQUENCE_DIGITS = 8, DECIMAL = 10, LONGEST_ADDRESS = 46, CLOCK_PARTS = 3, SEXAGESIMAL = 60 };

struct value {
    enum { VALUE_NONE, VALUE_NUMBER, VALUE_CLOCK, VALUE_ADDRESS } kind;
    double number;
    double step; /* of a clock: 12:30 stands for the whole minute */
    struct ip_address address;
};

static bool is_digit(char c)
{
    return isdigit((unsigned char)c);
}

/* Not strtod, which takes the locale's decimal mark, exponents and hexadecimal. */
static double take_decimal(const char **text, double *step)
{
    double number = 0, scale = 1;
    const char *at = *text;
    for (; is_digit(*at) || (*at == ',' && strspn(at + 1, "0123456789") == 3); at++)
        number = *at == ',' ? number : number * DECIMAL + (*at - '0');
    if (*at == '.')
        for (at++; is_digit(*at); at++) {
            number = number * DECIMAL + (*at - '0');
            scale *= DECIMAL;
        }
    *text = at;
    *step = 1 / scale;
    return number / scale;
}

/* In seconds or bits per second; 0 if there is no unit. */
static double take_unit(const char **text)
{
    static const struct {
        const char *name;
        double factor;
    } units[] = {{"us", 1e-6},  {"ms", 1e-3},  {"s", 1},      {"min", 60},   {"h", 3600},
                 {"d", 86400},  {"k", 1e3},    {"m", 1e6},    {"g", 1e9},    {"t", 1e12},
                 {"kbit", 1e3}, {"mbit", 1e6}, {"gbit", 1e9}, {"tbit", 1e12}};
    const char *name = *text + (**text == ' ');
    size_t size = strspn(name, "abcdefghijklmnopqrstuvwxyz");
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strlen(units[i].name) == size && strncmp(name, units[i].name, size) == 0) {
            *text = name + size;
            return units[i].factor;
        }
    }
    return 0;
}

/* "3 min 20 s" is one number. */
static struct value read_number(const char *text, double sign)
{
    struct value value = {.kind = VALUE_NUMBER};
    for (double unit = 1; unit > 0 && is_digit(*text); text += *text == ' ') {
        double number = take_decimal(&text, &value.step);
        unit = take_unit(&text);
        value.number += sign * number * (unit > 0 ? unit : 1);
    }
    return value;
}

static struct value read_clock(const char *text)
{
    struct value value = {.kind = VALUE_CLOCK};
    double unit = SEXAGESIMAL * SEXAGESIMAL;
    for (size_t part = 0; part < CLOCK_PARTS && is_digit(*text); part++) {
        value.number += unit * take_decimal(&text, &value.step);
        value.step *= unit;
        unit /= SEXAGESIMAL;
        text += *text == ':';
    }
    return value;
}

static bool read_address(const char *text, struct ip_address *address)
{
    char copy[LONGEST_ADDRESS] = "";
    size_t size = strspn(text, "0123456789abcdef.:");
    memcpy(copy, text, size < sizeof copy ? size : 0);
    return strpbrk(copy, ".:") && address_parse(copy, address);
}

/* The first in the text that begins a word, as the id in "core1 (10.0.0.1)" does. */
static struct value read_value(const char *text)
{
    struct value value = {0};
    for (const char *at = text; *at; at++) {
        if (at > text && (isalnum((unsigned char)at[-1]) || (at[-1] == '-' && at > text + 1)))
            continue;
        value.kind = read_address(at, &value.address) ? VALUE_ADDRESS : VALUE_NONE;
        if (value.kind)
            return value;
        if (is_digit(*at))
            return at[strspn(at, "0123456789")] == ':'
                       ? read_clock(at)
                       : read_number(at, at > text && at[-1] == '-' ? -1 : 1);
    }
    return value;
}

static bool is_sequence(const char *text)
{
    return strspn(text, "0123456789abcdef") == SEQUENCE_DIGITS && !text[SEQUENCE_DIGITS];
}

bool is_comparable(const char *value)
{
    return is_sequence(value) || read_value(value).kind;
}

static bool holds(const char *relation, int order)
{
    return strchr(relation, order < 0 ? '<' : order > 0 ? '>' : '=') != NULL;
}

bool cell_compares(const char *cell, const char *relation, const char *value)
{
    if (is_sequence(cell) && is_sequence(value))
        return holds(relation, strcmp(cell, value));
    struct value have = read_value(cell), want = read_value(value);
    if (have.kind == VALUE_ADDRESS && want.kind == VALUE_NUMBER &&
        have.address.family == FAMILY_IPV4)
        have = (struct value){.kind = VALUE_NUMBER, .number = address_as_u32(&have.address)};
    if (have.kind != want.kind || have.address.family != want.address.family)
        return false;
    if (want.kind == VALUE_ADDRESS)
        return holds(relation, address_compare(&have.address, &want.address));
    /* Rounding must not tell 1500 ms from 1.5 s. */
    double gap = have.number - want.number, tolerance = 1e-8;
    if (want.kind == VALUE_CLOCK && strcmp(relation, ">") != 0 && gap > 0 &&
        gap < want.step - tolerance)
        gap = 0;
    return holds(relation, gap > tolerance ? 1 : gap < -tolerance ? -1 : 0);
}
