/* Text that stays text on a terminal, its width, and wrapping. */
#include "cli/output/out.h"

#include "libparse/base/utf8.h"

struct code_point_range {
    uint32_t first, last;
};

/* C0, DEL and C1; then what reorders, breaks or hides in a line, and what XML forbids. */
static const struct code_point_range controls[] = {
    {0x00, 0x1F},     {0x7F, 0x9F},     {0x061C, 0x061C}, {0x200B, 0x200B}, {0x200E, 0x200F},
    {0x2028, 0x202E}, {0x2060, 0x206F}, {0xFEFF, 0xFEFF}, {0xFFFE, 0xFFFF},
};

/* wcwidth would need a UTF-8 locale, and output must not depend on the locale. */
static const struct code_point_range combining[] = {
    {0x0300, 0x036F}, {0x1AB0, 0x1AFF}, {0x200C, 0x200D}, {0x20D0, 0x20FF}, {0xFE00, 0xFE0F},
};
static const struct code_point_range wide[] = {
    {0x1100, 0x115F}, {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3},   {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},
    {0xFF00, 0xFF60}, {0xFFE0, 0xFFE6}, {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD},
};

#define IS_AMONG(character, ranges) is_among(character, ranges, COUNT_OF(ranges))

static bool is_among(uint32_t character, const struct code_point_range *ranges, size_t count)
{
    for (size_t i = 0; i < count && character >= ranges[i].first; i++)
        if (character <= ranges[i].last)
            return true;
    return false;
}

static bool is_printable_ascii(uint8_t byte)
{
    return byte >= ' ' && byte <= '~';
}

/* Writes the first character, and gives the bytes that it took. */
static size_t write_character(struct out *out, const uint8_t *bytes, size_t size)
{
    uint32_t character = 0;
    size_t length = utf8_read(bytes, size, &character);
    if (length && !IS_AMONG(character, controls)) {
        out_bytes(out, bytes, length);
        return length;
    }
    out_text(out, length > 1 ? "\\u" : "\\x");
    out_hex(out, character, length > 1 ? 4 : 2);
    return length ? length : 1;
}

void out_untrusted_bytes(struct out *out, const void *bytes, size_t size)
{
    const uint8_t *text = bytes;
    for (size_t at = 0; at < size;) {
        size_t first = at;
        while (at < size && is_printable_ascii(text[at]))
            at++;
        out_bytes(out, text + first, at - first);
        if (at < size)
            at += write_character(out, text + at, size - at);
    }
}

void out_untrusted(struct out *out, const char *text)
{
    out_untrusted_bytes(out, text, strlen(text));
}

size_t text_width(const char *text, size_t size)
{
    const uint8_t *bytes = (const uint8_t *)text;
    size_t width = 0;
    for (size_t at = 0; at < size;) {
        if (is_printable_ascii(bytes[at])) {
            width++;
            at++;
        } else if (bytes[at] == '\033') {
            const uint8_t *end = memchr(bytes + at, 'm', size - at);
            at = end ? (size_t)(end - bytes) + 1 : size;
        } else {
            uint32_t character = 0;
            size_t length = utf8_read(bytes + at, size - at, &character);
            width += 1U + IS_AMONG(character, wide) - IS_AMONG(character, combining);
            at += length ? length : 1;
        }
    }
    return width;
}

/* Replaces what `escaped` holds, and gives its width. */
static size_t escape(struct out *escaped, const char *text, size_t size)
{
    out_clear(escaped);
    out_untrusted_bytes(escaped, text, size);
    return text_width(escaped->start, out_size(escaped));
}

void out_padded(struct out *out, const char *text, size_t width)
{
    struct pool *scratch = pool_new(out->pool);
    size_t used = escape(out_to_memory(scratch, NULL), text, strlen(text));
    out_untrusted(out, text);
    out_spaces(out, width > used ? width - used : 0);
    pool_free(scratch);
}

/* "area 0" is one word: a lone digit at the start of a line is hard to read. */
static size_t word_size(const char *text)
{
    size_t kept = strlen("area ");
    if (strncmp(text, "area ", kept) != 0 || text[kept] < '0' || text[kept] > '9')
        kept = 0;
    return kept + strcspn(text + kept, " \n");
}

void out_wrapped(struct out *out, size_t column, size_t indent, const char *text)
{
    struct pool *scratch = pool_new(out->pool);
    struct out *word = out_to_memory(scratch, NULL);
    while (*text) {
        size_t gap = strspn(text, " ");
        size_t size = word_size(text + gap);
        size_t width = escape(word, text + gap, size);
        text += gap + size;
        if (size && gap && column > indent && column + gap + width > out->width) {
            out_char(out, '\n');
            column = gap = 0;
        }
        if (size) {
            gap += column ? 0 : indent;
            out_spaces(out, gap);
            out_bytes(out, word->start, out_size(word));
            column += gap + width;
        }
        if (*text == '\n' && *++text) {
            out_char(out, '\n');
            column = 0;
        }
    }
    out_char(out, '\n');
    pool_free(scratch);
}

void out_paragraph(struct out *out, size_t indent, const char *text)
{
    out_wrapped(out, 0, indent, text);
}
