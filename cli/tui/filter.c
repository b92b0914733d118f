#include "cli/tui/filter.h"

#include <ctype.h>
#include <regex.h>

#include "cli/output/out.h"

#define ANY_COLUMN SIZE_MAX
#define REGEX_MARKS "^$*+?[](){}|\\"

/* regcomp copies what is repeated, so nested repetitions can take all memory. */
enum { MOST_REPETITIONS = 2000, IPV6_GROUP = 4 };

struct term {
    size_t column;
    bool negated, unfinished;
    bool anchored; /* `regex` is tried on each cell */
    const char *value;
    const char *relation;    /* NULL unless it is a comparison */
    const struct word *word; /* NULL between slashes */
    const struct word *area; /* the other way to write an area's id, or NULL */
    regex_t *regex;          /* or NULL */
    bool regex_is_cut;       /* it is only the start of `value` */
};

struct filter {
    struct pool *pool;
    VEC(struct term) terms;
    struct out *copy;
    const char *remark;
};

/* "Next hops" is "nexthops". */
static const char *folded(struct pool *pool, const char *text, size_t size)
{
    char *letters = POOL_ARRAY(pool, char, size + 1);
    for (size_t i = 0, count = 0; i < size; i++)
        if (isalnum((unsigned char)text[i]))
            letters[count++] = text[i];
    return lower_case(letters);
}

/* 3 for the heading, 2 for its start, 1 for the start of a later word, and else 0. */
static int likeness(struct pool *pool, const char *heading, const char *name)
{
    for (const char *word = heading; word; word = strchr(word + 1, ' ')) {
        const char *letters = folded(pool, word, strlen(word));
        if (strncmp(letters, name, strlen(name)) == 0)
            return word > heading ? 1 : strcmp(letters, name) == 0 ? 3 : 2;
    }
    return 0;
}

/* Whether what is before the first colon could be a column, and not of an address or a time. */
static bool may_name_column(const char *text, size_t size)
{
    bool is_group = strspn(text, "0123456789abcdefABCDEF") == size && size <= IPV6_GROUP;
    if (text[size] != ':' || !isalpha((unsigned char)*text) || strcspn(text, REGEX_MARKS) < size)
        return false;
    return !is_group ||
           (text[size + 1] != ':' && (size < IPV6_GROUP || !strchr(text + size + 1, ':')));
}

/* Gives the text after "column:", or all of it if it names no one column. */
static const char *take_column(struct filter *filter, struct term *term, const char *text,
                               const struct column_names *columns)
{
    size_t size = strcspn(text, ":"), best = 0, rival = ANY_COLUMN;
    int best_likeness = 0;
    if (!may_name_column(text, size))
        return text;
    const char *name = folded(filter->pool, text, size);
    for (size_t i = 0; i < columns->count; i++) {
        int found = likeness(filter->pool, columns->at[i], name);
        if (found > best_likeness)
            best = i, best_likeness = found, rival = ANY_COLUMN;
        else if (found == best_likeness)
            rival = i;
    }
    if (best_likeness && rival == ANY_COLUMN) {
        term->column = best;
        return text + size + 1;
    }
    if (best_likeness)
        filter->remark = pool_printf(filter->pool, "'%s:' can be %s or %s", name, columns->at[best],
                                     columns->at[rival]);
    else if (name[strspn(name, "0123456789abcdef")])
        filter->remark = pool_printf(filter->pool, "No column here is named '%s'", name);
    return text;
}

/* A back-reference, which extended expressions do not have, can take any length of time. */
static bool is_too_costly(const char *pattern)
{
    double copies = 1;
    for (const char *at = pattern; *at; at++) {
        char *end = NULL;
        if (*at == '\\' && at[1]) {
            if (isdigit((unsigned char)*++at))
                return true;
            continue;
        }
        if (*at == '{') {
            double least = strtod(at + 1, &end), most = *end == ',' ? strtod(end + 1, NULL) : 0;
            copies *= 1 + (most > least ? most : least);
        }
        copies *= *at == '+' && at > pattern && strchr(")+*?}", at[-1]) ? 2 : 1;
    }
    return copies > MOST_REPETITIONS;
}

static void release_regex(void *regex)
{
    regfree(regex);
}

/* POSIX has no \d, and would take it for a "d". */
static char *with_digit_classes(struct pool *pool, const char *text)
{
    struct out *pattern = out_to_memory(pool, NULL);
    for (size_t size; *text; text += size) {
        size = *text == '\\' && text[1] ? 2 : 1;
        if (strncmp(text, "\\d", 2) == 0)
            out_text(pattern, "[0-9]");
        else
            out_bytes(pattern, text, size);
    }
    return pool_printf(pool, "%s", out_string(pattern));
}

/* Of a half-typed expression, the longest start that is one. */
static void compile(struct filter *filter, struct term *term)
{
    char *pattern = with_digit_classes(filter->pool, term->value);
    regex_t *regex = POOL_NEW(filter->pool, regex_t);
    size_t size = strlen(pattern);
    for (; size; pattern[--size] = '\0', term->regex_is_cut = true)
        if (!is_too_costly(pattern) &&
            regcomp(regex, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB) == 0)
            break;
    if (size)
        pool_on_free(filter->pool, release_regex, regex);
    term->regex = size ? regex : NULL;
    term->anchored = term->column == ANY_COLUMN && strpbrk(pattern, "^$");
    if (term->regex_is_cut)
        filter->remark = pool_printf(
            filter->pool, "'%s' is not a regular expression that can be used", term->value);
}

static const struct word *other_area_id(struct pool *pool, const char *value)
{
    uint32_t id = 0;
    if (id_parse(value, &id))
        return word_new(pool, number_text(id).text, NULL);
    if (value[strspn(value, "0123456789")] || strtoull(value, NULL, 10) > UINT32_MAX)
        return NULL;
    return word_new(pool, id_text((uint32_t)strtoull(value, NULL, 10)).text, NULL);
}

/* Gives false if the term asks for nothing yet. */
static bool take_value(struct filter *filter, struct term *term, const char *text,
                       const struct filter_setting *setting)
{
    struct pool *pool = filter->pool;
    size_t size = strlen(text), relation = term->column == ANY_COLUMN ? 0 : strspn(text, "<>=");
    bool quoted = *text == '"', slashed = *text == '/' && size > 1 && text[size - 1] == '/';
    /* "/24" is a prefix's length, and "/co" the start of an expression. */
    slashed |= *text == '/' && !isdigit((unsigned char)text[1]);
    size_t start = quoted || slashed ? 1 : relation;
    size -= (quoted || slashed) && size > 1 && text[size - 1] == *text;
    char *value = pool_printf(pool, "%.*s", (int)(size - start), text + start);
    term->value = value;
    if (!*value)
        return false;
    if (relation) {
        term->relation = pool_printf(pool, "%.*s", (int)relation, text);
        if (is_comparable(lower_case(value)) || strcmp(term->relation, "=") == 0)
            return true;
        filter->remark = pool_printf(pool, "'%s' is not a number, a time or an address", value);
        return !term->unfinished;
    }
    if (!slashed)
        term->word = word_new(pool, value, setting->names);
    if (term->column != ANY_COLUMN && strcmp(setting->columns.at[term->column], "Area") == 0)
        term->area = other_area_id(pool, value);
    if (slashed || (!quoted && strpbrk(value, REGEX_MARKS)))
        compile(filter, term);
    return true;
}

/* A term ends at a space, unless that is within quotes, or within slashes around its value. */
static size_t term_size(const char *text)
{
    size_t size = 0;
    for (; text[size] && text[size] != ' '; size++) {
        bool opens = !size || text[size - 1] == '!' ||
                     (text[size - 1] == ':' &&
                      may_name_column(text + (*text == '!'), size - 1 - (*text == '!')));
        if (!opens || (text[size] != '"' && text[size] != '/'))
            continue;
        const char *end = strchr(text + size + 1, text[size]);
        if (end && (!end[1] || end[1] == ' '))
            return (size_t)(end - text) + 1;
        if (!end && text[size] == '"')
            return strlen(text);
    }
    return size;
}

static struct filter *new_filter(struct pool *pool)
{
    struct filter *filter = POOL_NEW(pool, struct filter);
    *filter = (struct filter){.pool = pool, .copy = out_to_memory(pool, NULL)};
    return filter;
}

struct filter *filter_parse(struct pool *pool, const char *text,
                            const struct filter_setting *setting)
{
    struct filter *filter = new_filter(pool);
    for (size_t size = 0; *(text += strspn(text, " ")); text += size) {
        size = term_size(text);
        struct term term = {.column = ANY_COLUMN,
                            .negated = *text == '!',
                            .unfinished = setting->typing && !text[size]};
        const char *words = pool_printf(pool, "%.*s", (int)size, text) + term.negated;
        if (take_value(filter, &term, take_column(filter, &term, words, &setting->columns),
                       setting))
            VEC_PUSH(pool, filter->terms, term);
    }
    return filter;
}

struct filter *filter_of_search(struct pool *pool, const char *text, const struct names *names)
{
    struct filter *filter = new_filter(pool);
    VEC_PUSH(
        pool, filter->terms,
        (struct term){.column = ANY_COLUMN, .value = text, .word = word_new(pool, text, names)});
    return filter;
}

const char *filter_remark(const struct filter *filter)
{
    return filter->remark;
}

static const char *as_shown(const struct filter *filter, const char *text)
{
    out_clear(filter->copy);
    out_bytes(filter->copy, text, strlen(text) + 1);
    return without_ids(filter->copy->start);
}

static bool regex_finds(const struct filter *filter, const struct term *term, const char *text)
{
    return regexec(term->regex, text, 0, NULL, 0) == 0 ||
           ((strstr(text, " (") || strchr(term->value, ' ')) &&
            regexec(term->regex, as_shown(filter, text), 0, NULL, 0) == 0);
}

static bool regex_finds_in_cells(const struct filter *filter, const struct term *term, char *row)
{
    for (char *cell = row, *end; (end = strchr(cell, '\t')); cell = end + 1) {
        *end = '\0';
        bool found = end > cell && regex_finds(filter, term, cell);
        *end = '\t';
        if (found || (!strchr(end + 1, '\t') && end[1] && regex_finds(filter, term, end + 1)))
            return true;
    }
    return false;
}

/* A text with the marks of a regular expression also matches as it is: "(flush)", "[MT". */
static enum match_quality match_text(const struct filter *filter, const struct term *term,
                                     char *text)
{
    if (term->relation && !is_comparable(term->value))
        return strcmp(as_shown(filter, text), term->value) == 0 ? WHOLE_MATCH : NO_MATCH;
    if (term->relation)
        return cell_compares(text, term->relation, term->value) ? WHOLE_MATCH : NO_MATCH;
    enum match_quality match = term->word ? word_find(term->word, text) : NO_MATCH;
    if (term->word && !match && strchr(term->value, ' '))
        match = word_find(term->word, as_shown(filter, text));
    if (match == WHOLE_MATCH || (term->area && word_find(term->area, text) == WHOLE_MATCH))
        return WHOLE_MATCH;
    if (term->regex && (regex_finds(filter, term, text) ||
                        (term->anchored && regex_finds_in_cells(filter, term, text))))
        return term->regex_is_cut ? UNFINISHED_MATCH : WHOLE_MATCH;
    if (term->regex_is_cut && !term->regex)
        return UNFINISHED_MATCH;
    return term->unfinished ? match : NO_MATCH;
}

static enum match_quality match_term(const struct filter *filter, const struct term *term,
                                     char *row)
{
    if (term->column == ANY_COLUMN)
        return match_text(filter, term, row);
    char *cell = row;
    for (size_t i = 0; i < term->column && *cell; i++) {
        cell += strcspn(cell, "\t");
        cell += *cell != '\0';
    }
    char *end = cell + strcspn(cell, "\t"), after = *end;
    *end = '\0';
    enum match_quality match = match_text(filter, term, cell);
    *end = after;
    return match;
}

enum match_quality filter_match(const struct filter *filter, char *row)
{
    enum match_quality worst = WHOLE_MATCH;
    lower_case(row);
    for (size_t i = 0; worst && i < filter->terms.count; i++) {
        enum match_quality match = match_term(filter, &filter->terms.at[i], row);
        if (filter->terms.at[i].negated)
            match = match == WHOLE_MATCH ? NO_MATCH : WHOLE_MATCH;
        worst = match < worst ? match : worst;
    }
    return worst;
}
