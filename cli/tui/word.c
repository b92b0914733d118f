#include "cli/tui/word.h"

#include <ctype.h>

#include "libparse/base/vec.h"

#define DIGITS "0123456789"

enum shape { SHAPE_TEXT, SHAPE_NUMBER, SHAPE_IPV4, SHAPE_IPV6, SHAPE_PARTIAL };

struct spelling {
    const char *text;
    size_t size;
    enum shape shape;
    bool is_router; /* the id for a name, or the name for an id */
};

struct word {
    VEC(struct spelling) spellings;
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_hex(char c)
{
    return isxdigit((unsigned char)c);
}

static bool is_alphanumeric(char c)
{
    return isalnum((unsigned char)c);
}

char *lower_case(char *text)
{
    for (size_t i = 0, size = strlen(text); i < size; i++)
        text[i] = (char)(text[i] + (text[i] >= 'A' && text[i] <= 'Z' ? 'a' - 'A' : 0));
    return text;
}

char *without_ids(char *text)
{
    char *to = text;
    for (const char *at = text; *at; at++) {
        size_t id = at[0] == ' ' && at[1] == '(' ? strspn(at + 2, DIGITS ".") : 0;
        if (id >= strlen("0.0.0.0") && at[2 + id] == ')')
            at += 2 + id;
        else
            *to++ = (char)(*at == '\t' ? ' ' : *at);
    }
    *to = '\0';
    return text;
}

/* SHAPE_PARTIAL is the start of an address, or a time. */
static enum shape shape_of(const char *text)
{
    struct ip_prefix prefix;
    if (!text[strspn(text, DIGITS)])
        return SHAPE_NUMBER;
    if (strpbrk(text, ".:") &&
        (address_parse(text, &prefix.address) || prefix_parse(text, &prefix)))
        return prefix.address.family == FAMILY_IPV4 ? SHAPE_IPV4 : SHAPE_IPV6;
    const char *allowed = strchr(text, ':') ? DIGITS "abcdefABCDEF:./" : DIGITS "./";
    return text[strspn(text, allowed)] ? SHAPE_TEXT : SHAPE_PARTIAL;
}

static bool starts_well(const struct spelling *word, const char *line, const char *at)
{
    char before = (char)(at > line ? at[-1] : ' '), earlier = (char)(at > line + 1 ? at[-2] : ' ');
    bool after_group = before == ':' && (is_hex(earlier) || earlier == ':');
    if (word->shape == SHAPE_IPV6)
        return !is_hex(before) && !after_group;
    if (word->shape == SHAPE_TEXT && word->is_router)
        return !is_alphanumeric(before) && before != '-';
    if (!is_digit(*at))
        return true;
    if (word->shape == SHAPE_TEXT)
        return !is_digit(before);
    return (!is_alphanumeric(before) || (before == 'x' && earlier == '0')) &&
           !(before == '.' && is_digit(earlier)) && !(after_group && word->shape == SHAPE_NUMBER);
}

static bool ends_well(const struct spelling *word, const char *end)
{
    /* An id with a length is a prefix, and no router. */
    if (word->is_router && (is_alphanumeric(*end) || *end == '-' || *end == '/'))
        return false;
    if (word->shape == SHAPE_TEXT)
        return !is_digit(end[-1]) || !is_digit(*end);
    if (!is_hex(end[-1]))
        return true;
    if (*end == '.' && is_digit(end[1]))
        return word->shape == SHAPE_PARTIAL;
    if (*end == ':' && (is_hex(end[1]) || end[1] == ':'))
        return word->shape == SHAPE_PARTIAL || word->shape == SHAPE_IPV4;
    return !is_hex(*end);
}

static enum match_quality match_at(const struct spelling *word, const char *line, const char *at)
{
    if (!starts_well(word, line, at))
        return NO_MATCH;
    if (ends_well(word, at + word->size))
        return WHOLE_MATCH;
    return word->is_router ? NO_MATCH : UNFINISHED_MATCH;
}

enum match_quality word_match_at(const char *word, const char *line, const char *at)
{
    return match_at(&(struct spelling){word, strlen(word), shape_of(word), false}, line, at);
}

static void add_spelling(struct pool *pool, struct word *word, const char *text, bool is_router)
{
    const char *lower = lower_case(pool_printf(pool, "%s", text));
    if (*lower && (!word->spellings.count || strcmp(lower, word->spellings.at->text) != 0))
        VEC_PUSH(pool, word->spellings,
                 (struct spelling){lower, strlen(lower), shape_of(lower), is_router});
}

struct word *word_new(struct pool *pool, const char *text, const struct names *names)
{
    struct word *word = POOL_NEW(pool, struct word);
    struct ip_address address = {0};
    size_t count = 0;
    add_spelling(pool, word, text, false);
    if (strpbrk(text, ".:") && address_parse(text, &address))
        add_spelling(pool, word, address_text(&address).text, false);
    if (address.family == FAMILY_IPV4 && names_suffice(names, address_as_u32(&address)))
        add_spelling(pool, word, names_find(names, address_as_u32(&address)), true);
    const uint32_t *routers = names && *text ? names_match(pool, names, text, &count) : NULL;
    for (size_t i = 0; i < count; i++)
        add_spelling(pool, word, id_text(routers[i]).text, true);
    return word;
}

enum match_quality word_find(const struct word *word, const char *text)
{
    enum match_quality best = NO_MATCH;
    VEC_EACH (const struct spelling, spelling, word->spellings) {
        for (const char *at = text; (at = strstr(at, spelling->text)); at++) {
            enum match_quality match = match_at(spelling, text, at);
            if (match == WHOLE_MATCH)
                return match;
            best = match > best ? match : best;
        }
    }
    return best;
}
