#include "cli/input/text_file.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>

#include "cli/message.h"
#include "cli/output/out.h"
#include "libparse/base/encoding.h"

enum { MEBIBYTE = 1 << 20, LARGEST_FILE = 16 * MEBIBYTE, LONGEST_WORD = 32 };

#define BLANKS " \t"

struct bytes {
    const uint8_t *at;
    size_t size;
};

static struct bytes read_whole(struct pool *pool, const char *path)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        die("%s: %s", path, errno == ENOENT ? "no such file" : strerror(errno));
    struct out *held = out_to_memory(pool, NULL);
    char piece[BUFSIZ];
    for (size_t size = sizeof piece; size == sizeof piece && out_size(held) <= LARGEST_FILE;) {
        size = fread(piece, 1, sizeof piece, file);
        out_bytes(held, piece, size);
    }
    int error = ferror(file) ? errno : 0;
    (void)fclose(file);
    if (error)
        die("%s: %s", path, strerror(error));
    if (out_size(held) > LARGEST_FILE)
        die("%s: a file of this kind may have at most %d MiB", path, LARGEST_FILE / MEBIBYTE);
    return (struct bytes){(const uint8_t *)held->start, out_size(held)};
}

static char *decode(struct pool *pool, const char *path, struct bytes in)
{
    enum encoding encoding = encoding_of(in.at, in.size);
    struct out *text = out_to_memory(pool, NULL);
    for (size_t at = 0; at < in.size;) {
        uint32_t character = 0;
        at += encoding_read(encoding, in.at + at, in.size - at, &character);
        if (!character)
            die("%s: not a text file; save it as plain text or CSV", path);
        char plain[LONGEST_CHARACTER] = {0};
        out_bytes(text, plain, encoding_write_plain(plain, character));
    }
    (void)out_string(text);
    return text->start;
}

char *text_file_whole(struct pool *pool, const char *path)
{
    return decode(pool, path, read_whole(pool, path));
}

struct text_lines text_file_read(struct pool *pool, const char *path)
{
    return text_lines_of(pool, text_file_whole(pool, path));
}

struct text_lines text_lines_of(struct pool *pool, char *text)
{
    struct text_lines lines = {0};
    char *next = text;
    for (size_t number = 1; *next; number++) {
        char *line = next + strspn(next, " ");
        char *end = line + strcspn(line, "\r\n");
        next = end + (end[0] == '\r' && end[1] == '\n' ? 2 : end[0] != '\0');
        while (end > line && strchr(BLANKS, end[-1]))
            end--;
        *end = '\0';
        if (line[strspn(line, TEXT_SEPARATORS "\"")] && line[strspn(line, BLANKS)] != '#')
            VEC_PUSH(pool, lines, (struct text_line){number, line});
    }
    return lines;
}

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static bool separates(char c, char separator)
{
    return c == separator || (separator == ' ' && is_blank(c));
}

/* Copies what stands between the quotes at `*from`, in which "" is one quote (RFC 4180 2). */
static char *copy_quoted(const char **from, char *to)
{
    const char *at = *from + 1;
    for (; *at && (*at != '"' || at[1] == '"'); at++) {
        at += *at == '"';
        *to++ = *at;
    }
    *from = at + (*at == '"');
    return to;
}

struct text_cells text_cells(struct pool *pool, const char *line, char separator)
{
    struct text_cells cells = {0};
    char *to = pool_alloc(pool, strlen(line) + 1, 1);
    for (const char *at = line; *at;) {
        at += strspn(at, separator == '\t' ? " " : BLANKS);
        VEC_PUSH(pool, cells, to);
        if (*at == '"')
            to = copy_quoted(&at, to);
        const char *kept = to;
        while (*at && !separates(*at, separator) && (*at != '#' || at == line || !is_blank(at[-1])))
            *to++ = *at++;
        while (to > kept && is_blank(to[-1]))
            to--;
        *to++ = '\0';
        if (!separates(*at, separator))
            break;
        at++;
    }
    while (cells.count && !**VEC_LAST(cells))
        cells.count--;
    return cells;
}

bool text_is_one_of(const char *cell, const char *const *words)
{
    char plain[LONGEST_WORD + 1] = "";
    for (size_t size = 0; *cell && size < LONGEST_WORD; cell++)
        if (!strchr(" -_.:", *cell))
            plain[size++] = (char)tolower((unsigned char)*cell);
    while (*words && strcmp(*words, plain) != 0)
        words++;
    return *words != NULL;
}
