#include "cli/input/printed_text.h"

#include <strings.h>

#include "libparse/base/map.h"
#include "libparse/base/vec.h"
#include "libparse/printout/scan.h"

/* JSON may be all on one line. */
enum { LONGEST_LINE = 1000 };

struct lsa_lines {
    uint32_t first, last;
};

struct text_file {
    const char *path;
    VEC(struct kept_line) lines; /* in order */
    struct map lsas;             /* struct lsa_lines */
};

struct printed_text {
    struct pool *pool;
    struct map files; /* struct text_file */
};

struct keeper {
    struct line_keeper keeper;
    struct printed_text *text;
    const char *const *paths;
};

struct printed_text *printed_text_new(struct pool *pool)
{
    struct printed_text *text = POOL_NEW(pool, struct printed_text);
    *text = (struct printed_text){pool, MAP_OF(pool, struct text_file, path)};
    return text;
}

static struct text_file *file_of(const struct keeper *keeper, struct frame_ref line)
{
    bool added = false;
    struct text_file *file =
        map_intern(&keeper->text->files, (const void *)&keeper->paths[line.file], &added);
    if (added)
        file->lsas = MAP_OF(keeper->text->pool, struct lsa_lines, first);
    return file;
}

/* A configuration may be pasted into the middle of an LSA, and even of a line. */
static bool may_hold_password(const char *text)
{
    static const char *const words[] = {"pass",  "secret", "key",  "auth", "community", "cipher",
                                        "crypt", "md5",    "hmac", "psk",  "token"};
    for (; *text; text++) {
        for (size_t i = 0; i < COUNT_OF(words); i++)
            if (scan_lower(*text) == *words[i] && !strncasecmp(text, words[i], strlen(words[i])))
                return true;
        if (text[0] == '$' && text[1] && text[2] == '$') /* as in $1$ and $9$ */
            return true;
    }
    return false;
}

/* Lines of an LSA that add nothing to its bytes. */
static bool is_known_remark(const char *text)
{
    static const char *const patterns[] = {"opaque type",     "opaque id",   "opaque lsa",
                                           "unknown sub~tlv", "unknown tlv", "priority :"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (scan_pattern(text, patterns[i]))
            return true;
    return false;
}

static void keep_line(struct line_keeper *base, struct frame_ref line, unsigned indent,
                      const char *text, bool is_read)
{
    const struct keeper *keeper = (const struct keeper *)base;
    struct text_file *file = file_of(keeper, line);
    struct pool *pool = keeper->text->pool;
    struct kept_line kept = {.number = line.number, .indent = indent};
    if (file->lines.count && VEC_LAST(file->lines)->number > line.number)
        return; /* the file is read a second time */
    kept.too_long = strlen(text) > LONGEST_LINE;
    if (!kept.too_long && (is_read || is_known_remark(text)) && !may_hold_password(text))
        kept.text = pool_copy(pool, text, strlen(text) + 1);
    VEC_PUSH(pool, file->lines, kept);
}

static void keep_lsa(struct line_keeper *base, struct frame_ref first_line, uint32_t last_line)
{
    struct text_file *file = file_of((const struct keeper *)base, first_line);
    struct lsa_lines *lsa = map_intern(&file->lsas, &first_line.number, NULL);
    lsa->last = last_line > lsa->last ? last_line : lsa->last;
}

struct line_keeper *printed_text_keeper(struct printed_text *text, const char *const *paths)
{
    struct keeper *keeper = POOL_NEW(text->pool, struct keeper);
    *keeper = (struct keeper){{keep_line, keep_lsa}, text, paths};
    return &keeper->keeper;
}

/* The position of the first line with at least that number. */
static size_t position_of(const struct text_file *file, uint32_t number)
{
    size_t low = 0;
    for (size_t high = file->lines.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (file->lines.at[middle].number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct kept_lines printed_text_of_lsa(const struct printed_text *text, const char *path,
                                      uint32_t first_line)
{
    const struct text_file *file = map_find(&text->files, (const void *)&path);
    const struct lsa_lines *lsa = file ? map_find(&file->lsas, &first_line) : NULL;
    if (!lsa || lsa->last < first_line)
        return (struct kept_lines){0};
    size_t first = position_of(file, first_line);
    return (struct kept_lines){file->lines.at + first, position_of(file, lsa->last + 1) - first};
}
