#include "cli/tui/wrap.h"

enum { NARROWEST = 16 };

/* The column after the last run of spaces, which is an indent or follows a label or a cell. */
static size_t last_gap_end(const char *line, size_t size)
{
    while (size >= 2 && memcmp(line + size - 2, "  ", 2) != 0)
        size--;
    return size >= 2 ? text_width(line, size) : 0;
}

/* Writes again the style that holds after `size` bytes. */
static void resume_style(struct out *out, const char *line, size_t size)
{
    while (size--) {
        if (line[size] == '\033') {
            out_bytes(out, line + size, strcspn(line + size, "m") + 1);
            return;
        }
    }
}

static void wrap_line(struct out *out, const char *line, size_t size, size_t width)
{
    size_t indent = text_width(line, size) > width ? last_gap_end(line, size) : width, column = 0;
    if (indent > width / 3 || width < NARROWEST) {
        out_bytes(out, line, size);
        return;
    }
    /* Where items are indented, the rest of one must not look like the next. */
    indent += indent && indent == strspn(line, " ") ? 2 : 0;
    for (size_t at = 0; at < size;) {
        size_t gap = strspn(line + at, " "), word = strcspn(line + at + gap, " \n");
        size_t word_width = text_width(line + at + gap, word);
        if (column > indent && word_width && column + gap + word_width > width) {
            out_char(out, '\n');
            out_spaces(out, column = indent);
            resume_style(out, line, at);
            at += gap;
            gap = 0;
        }
        out_bytes(out, line + at, gap + word);
        column += gap + word_width;
        at += gap + word;
    }
}

void out_rewrapped(struct out *out, const char *text, size_t width)
{
    while (*text) {
        size_t size = strcspn(text, "\n");
        wrap_line(out, text, size, width);
        out_char(out, '\n');
        text += size + (text[size] != '\0');
    }
}

static const char *wrapped(struct pool *pool, const char *text, int width)
{
    struct out *out = out_to_memory(pool, NULL);
    out_rewrapped(out, text, width > 0 ? (size_t)width : 0);
    return out_string(out);
}

int wrapped_height(struct pool *pool, const char *text, int width)
{
    int lines = 0;
    for (text = wrapped(pool, text, width); *text; text++)
        lines += *text == '\n';
    return lines;
}

void draw_wrapped(struct pool *pool, struct rect rect, const char *text)
{
    text = wrapped(pool, text, rect.width);
    for (int y = 0; *text && y < rect.height; y++, text += strcspn(text, "\n") + 1)
        screen_text(rect.x, rect.y + y, rect.width, text, (struct text_look){0});
}
