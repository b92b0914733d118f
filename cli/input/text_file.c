#include "cli/input/text_file.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>

#include "cli/message.h"
#include "cli/output/out.h"
#include "cli/output/utf8.h"

enum { MEBIBYTE = 1 << 20, LARGEST_FILE = 16 * MEBIBYTE, LONGEST_WORD = 32 };
enum { BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT = 0xFFFD, NO_BREAK_SPACE = 0xA0, DOS_END = 0x1A };
enum encoding { UTF_8, UTF_16LE, UTF_16BE };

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
        die("%s: a list of names or keys may have at most %d MiB", path, LARGEST_FILE / MEBIBYTE);
    return (struct bytes){(const uint8_t *)held->start, out_size(held)};
}

/* Without a mark, UTF-16 shows by the zero that is half of each ASCII character. */
static enum encoding encoding_of(struct bytes in)
{
    size_t zeros[2] = {0};
    for (size_t i = 0; i < in.size; i++)
        zeros[i % 2] += !in.at[i];
    unsigned first = in.size >= 2 ? (unsigned)in.at[0] << 8 | in.at[1] : 0;
    if (first == 0xFFFE || (first != BYTE_ORDER_MARK && zeros[1] > in.size / 4))
        return UTF_16LE;
    if (first == BYTE_ORDER_MARK || zeros[0] > in.size / 4)
        return UTF_16BE;
    return UTF_8;
}

static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t from_0x80[] = {
        0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021, 0x2C6,  0x2030, 0x160,
        0x2039, 0x152,  0x8D,   0x17D,  0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178,
    };
    return byte >= 0x80 && byte < 0x80 + COUNT_OF(from_0x80) ? from_0x80[byte - 0x80] : byte;
}

/* RFC 2781 2.2. */
static size_t utf16_read(const uint8_t *bytes, size_t size, bool little, uint32_t *character)
{
    uint32_t units[2] = {REPLACEMENT, 0};
    for (size_t i = 0; i < 2 && 2 * i + 1 < size; i++)
        units[i] = (uint32_t)bytes[2 * i + little] << 8 | bytes[2 * i + !little];
    bool paired = units[0] >> 10 == 0xD800 >> 10 && units[1] >> 10 == 0xDC00 >> 10;
    if (paired)
        *character = 0x10000 + ((units[0] & 0x3FF) << 10 | (units[1] & 0x3FF));
    else
        *character = units[0] >> 11 == 0xD800 >> 11 ? REPLACEMENT : units[0];
    return paired ? 4 : 2;
}

/* RFC 3629 3. */
static void write_utf8(struct out *out, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    out_char(out, (char)(leads[more] | character >> 6 * more));
    while (more--)
        out_char(out, (char)(0x80 | (character >> 6 * more & 0x3F)));
}

static char *decode(struct pool *pool, const char *path, struct bytes in)
{
    enum encoding encoding = encoding_of(in);
    struct out *text = out_to_memory(pool, NULL);
    for (size_t at = 0; at < in.size;) {
        uint32_t character = 0;
        size_t length = encoding == UTF_8 ? utf8_read(in.at + at, in.size - at, &character)
                                          : utf16_read(in.at + at, in.size - at,
                                                       encoding == UTF_16LE, &character);
        at += length;
        if (!length)
            character = from_windows_1252(in.at[at++]);
        if (!character)
            die("%s: not a text file; save it as plain text or CSV", path);
        if (character != BYTE_ORDER_MARK && character != DOS_END)
            write_utf8(text, character == NO_BREAK_SPACE ? ' ' : character);
    }
    (void)out_string(text);
    return text->start;
}

struct text_lines text_file_read(struct pool *pool, const char *path)
{
    struct text_lines lines = {0};
    char *next = decode(pool, path, read_whole(pool, path));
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
