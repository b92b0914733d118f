#include "libparse/printout/noise.h"

#include <string.h>

#define DIGITS "0123456789"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define SMALL_LETTERS "abcdefghijklmnopqrstuvwxyz"

enum { LONGEST_LOG_HEAD = 256 };

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/*
 * The text after a shape, or NULL. In a shape, '9' is a digit, '#' one or more, '@' a capital,
 * and '_' any number of spaces. A NULL text is passed on.
 */
static const char *after(const char *text, const char *shape)
{
    for (; text && *shape; shape++) {
        if (*shape == '_')
            text += strspn(text, " ");
        else if (*shape == '9' || *shape == '#')
            text = !is_digit(*text) ? NULL : text + (*shape == '9' ? 1 : strspn(text, DIGITS));
        else if (*shape == '@')
            text = *text >= 'A' && *text <= 'Z' ? text + 1 : NULL;
        else
            text = *text == *shape ? text + 1 : NULL;
    }
    return text;
}

static const char *after_any(const char *text, const char *const *shapes)
{
    const char *rest = NULL;
    while (!rest && *shapes)
        rest = after(text, *shapes++);
    return rest;
}

#define AFTER_ANY(text, ...) after_any(text, (const char *const[]){__VA_ARGS__, NULL})

/* The last shape is the empty one, so that none is needed. */
#define PAST_ANY(text, ...) AFTER_ANY(text, __VA_ARGS__, "")

/* A paste keeps the codes that erase a mark, but shows their control characters or loses them. */
static const char *past_erasure(const char *text)
{
    for (const char *rest;
         (rest = AFTER_ANY(text, "_^H", "_^[[#D", "_[#D", "^[[K", "[K", "[m", "[#m", "_^M"));)
        text = rest;
    return text;
}

/* `text` is past the first dashes. */
static const char *after_dashed_pager(const char *text)
{
    const char *rest = after(text, "_[Q quit|");
    if (rest) {
        rest += strspn(rest, CAPITALS SMALL_LETTERS " |");
        return AFTER_ANY(rest, "]", "-z pause]");
    }
    rest = AFTER_ANY(text, "_More_--", "_more_--", "_MORE_--", "(more)--", "(more_#%)--",
                     "_More_(#%)_--");
    if (!rest)
        return NULL;
    return PAST_ANY(rest + strspn(rest, "-"), ">", "(#%)", " or (q)uit",
                    ", next page: Space, next line: Enter, quit: Control-C");
}

static const char *after_worded_pager(const char *text)
{
    if (*text != 'P' && *text != '(' && *text != 'l' && *text != ':')
        return NULL;
    if (!strcmp(text, ":"))
        return text + 1;
    return AFTER_ANY(
        text, "Press any key to continue (Q to quit)",
        "Press Q to quit, Enter to print next line or any other key to print next page.", "(END)",
        "lines #-#/# (END)", "lines #-#/#", "lines #-#");
}

size_t noise_remove_pagers(char *text, size_t size)
{
    const char *from = after_worded_pager(text);
    if (!from && !memchr(text, '-', size))
        return size;
    char *to = text;
    for (from = from ? past_erasure(from) : text; *from;) {
        size_t dashes = *from == '-' ? strspn(from, "-") : 0;
        const char *rest = dashes >= 2 ? after_dashed_pager(from + dashes) : NULL;
        if (rest) {
            to -= to > text && to[-1] == '<';
            from = past_erasure(rest);
        } else {
            for (size_t kept = dashes ? dashes : 1; kept; kept--)
                *to++ = *from++;
        }
    }
    *to = '\0';
    return (size_t)(to - text);
}

size_t noise_quote(const char *text)
{
    size_t size = 0;
    while (text[size] == '>')
        size += text[size + 1] == ' ' ? 2 : 1;
    return size;
}

static const char *after_name(const char *text, const char *names)
{
    if (!text || *text < 'A' || *text > 'W')
        return NULL;
    for (; *names; names += 3)
        if (*text == *names && !strncmp(text, names, 3))
            return text + 3;
    return NULL;
}

static const char *after_month(const char *text)
{
    return after_name(text, "JanFebMarAprMayJunJulAugSepOctNovDec");
}

static const char *after_date(const char *text)
{
    const char *rest = after(after_name(text, "MonTueWedThuFriSatSun"), " ");
    text = rest ? rest : text;
    if ((rest = after_month(PAST_ANY(text, "9999 "))))
        return AFTER_ANY(rest, " _# 9999 _", " _# _", "/#/9999 ");
    return AFTER_ANY(text, "9999-99-99T", "9999-99-99 _", "9999/99/99 _", "#/#/# _", "99.99.9999 _",
                     "99-99-9999 _", "99-99 _");
}

static const char *after_word(const char *text, const char *rest)
{
    return rest && strchr(" :]", *rest) ? rest : text;
}

static const char *after_time(const char *text)
{
    const char *date = after_date(text);
    const char *rest = AFTER_ANY(date ? date : text, "99:99:99", "9:99:99");
    if (!rest)
        return NULL;
    rest = PAST_ANY(rest, ".#", ",#", ":999");
    rest = PAST_ANY(rest, "Z", "+99:99", "-99:99", "+9999", "-9999");
    rest = after_word(rest, AFTER_ANY(rest, " AM", " PM", " UTC", " @@@T", " @@T"));
    return date && !is_digit(*text) ? after_word(rest, after(rest, " 2099")) : rest;
}

size_t noise_time_stamp(const char *text)
{
    const char *rest = NULL;
    if (*text == '[' || *text == '(') {
        rest = after_time(text + 1);
        rest = AFTER_ANY(rest ? rest : after(text + 1, "_#.#"), "]: ", "] ", "]", ") ");
    } else if (is_digit(*text) || after_month(text) || after_name(text, "MonTueWedThuFriSatSun")) {
        rest = after_time(text);
        rest = rest ? rest : after(text, "9999999999.#");
        if (rest && *rest && strcmp(rest, ":") != 0)
            rest = AFTER_ANY(rest, ": ", " | ", " - ", " ", "\t");
        else if (rest)
            rest += strlen(rest);
    }
    return rest ? (size_t)(rest - text) : 0;
}

/* Cisco's and Arista's %OSPF-5-ADJCHG:, Huawei's %%01OSPF/4/NBR_CHANGE_E(l): and H3C's %Jan 1. */
static bool is_log_tag(const char *text)
{
    if (after(text, "%%99@") || after(after_month(text + 1), " _# "))
        return true;
    size_t size = strspn(text + 1, CAPITALS DIGITS "_-");
    return after(text, "%@@") && memchr(text, '-', size) && after(text + 1 + size, "_:");
}

/* The time stamp, sequence number or card that stands before a tag. */
static const char *find_log_head(const char *text, const char *tag)
{
    const char *at = tag - text > LONGEST_LOG_HEAD ? tag - LONGEST_LOG_HEAD : text;
    for (; at < tag; at++) {
        const char *time = at == text ? PAST_ANY(at, "#: ") : PAST_ANY(at, "999999: ");
        time += *time == '*' || (*time == '.' && at == text);
        if (after_time(time) || after(at, "RP/#/") || after(at, "LC/#/"))
            return at;
    }
    return NULL;
}

/* What syslog and the daemons write after their time stamp. */
static bool is_daemon_message(const char *text)
{
    if (AFTER_ANY(text, "OSPF: ", "OSPF6: ", "ZEBRA: ", "BGP: ", "echo: ", "<@@@@> ", "<@@@@@> "))
        return true;
    for (int word = 0; word < 2; word++) {
        const char *start = text;
        text += strspn(text, CAPITALS SMALL_LETTERS DIGITS "_-./");
        /* Capitals and one digit, as in "EAG[0]: 0", are a label with an index. */
        if (after(text, "[#]: "))
            return start + strspn(start, CAPITALS) != text || text[2] != ']';
        text += strspn(text, " ");
    }
    return false;
}

const char *noise_log_message(const char *text, bool stamped)
{
    for (const char *tag = strchr(text, '%'); tag; tag = strchr(tag + 1, '%')) {
        if (!is_log_tag(tag))
            continue;
        const char *head = find_log_head(text, tag);
        return head ? head : stamped || after(text, "#: ") ? text : tag;
    }
    bool is_debug = (*text == '*' || *text == '.') && after(after_time(text + 1), ": ");
    bool is_broadcast = (*text == 'M' && !strncmp(text, "Message from ", strlen("Message from ")));
    return is_debug || is_broadcast || (stamped && is_daemon_message(text)) ? text : NULL;
}
