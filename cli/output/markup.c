#include "cli/output/markup.h"

/* Some versions of Graphviz stumble over a closing bracket. */
static const char *const entities[] = {
    ['"'] = "&quot;", ['&'] = "&amp;", ['\''] = "&#39;",
    ['<'] = "&lt;",   ['>'] = "&gt;",  [']'] = "&#93;",
};

static void write_byte(struct out *out, char byte)
{
    uint8_t code = (uint8_t)byte;
    if (code < COUNT_OF(entities) && entities[code])
        out_text(out, entities[code]);
    else
        out_char(out, byte);
}

static void write_escaped(struct out *out, const char *text, const char *backslash)
{
    struct out *shown = out_to_memory(pool_new(out->pool), NULL);
    out_untrusted(shown, text);
    for (const char *at = out_string(shown); *at; at++)
        if (*at == '\\')
            out_text(out, backslash);
        else
            write_byte(out, *at);
    pool_free(shown->pool);
}

void out_markup(struct out *out, const char *text)
{
    write_escaped(out, text, "\\");
}

void out_label(struct out *out, const char *text)
{
    write_escaped(out, text, "\\\\");
}

struct out *page_begin(const struct out *out)
{
    struct out *page = out_to_memory(pool_new(out->pool), out);
    page->color = page->delimited = true;
    page->width = page->columns = SIZE_MAX;
    return page;
}

/* Each style becomes a span. Gives the end. */
static const char *write_styled(struct out *out, const char *at, const char *stops)
{
    static const char *const classes[] = {
        [STYLE_PLAIN] = "",          [STYLE_HEADING] = "heading", [STYLE_DIM] = "dim",
        [STYLE_NAME] = "name",       [STYLE_GOOD] = "good",       [STYLE_NOTE] = "note",
        [STYLE_WARNING] = "warning", [STYLE_ERROR] = "error",
    };
    bool open = false;
    while (!strchr(stops, *at)) {
        enum style style = STYLE_PLAIN;
        size_t length = style_at(at, &style);
        if (!length) {
            write_byte(out, *at++);
            continue;
        }
        at += length;
        out_text(out, open ? "</span>" : "");
        open = style != STYLE_PLAIN;
        if (open)
            out_printf(out, "<span class=\"%s\">", classes[style]);
    }
    out_text(out, open ? "</span>" : "");
    return at;
}

static const char *write_table(struct out *out, const char *at)
{
    static const char stops[] = {MARK_CELL, MARK_RIGHT_CELL, MARK_ROW_END, '\0'};
    out_text(out, "<table>\n");
    while (*at == MARK_HEADINGS || *at == MARK_ROW) {
        const char *tag = *at++ == MARK_HEADINGS ? "th" : "td";
        out_text(out, "<tr>");
        while (*at == MARK_CELL || *at == MARK_RIGHT_CELL) {
            out_printf(out, "<%s%s>", tag, *at == MARK_RIGHT_CELL ? " class=\"right\"" : "");
            at = write_styled(out, at + 1, stops);
            out_printf(out, "</%s>", tag);
        }
        at += *at == MARK_ROW_END;
        out_text(out, "</tr>\n");
    }
    out_text(out, "</table>\n");
    return at;
}

static const char *write_line(struct out *out, const char *at)
{
    enum style style = STYLE_PLAIN;
    const char *tag = style_at(at, &style) && style == STYLE_HEADING ? "h3" : "p";
    out_printf(out, "<%s>", tag);
    at = write_styled(out, at, "\n");
    out_printf(out, "</%s>\n", tag);
    return at;
}

void page_end(struct out *out, struct out *page)
{
    for (const char *at = out_string(page); *(at += strspn(at, " \n"));)
        at = *at == MARK_HEADINGS || *at == MARK_ROW ? write_table(out, at) : write_line(out, at);
    pool_free(page->pool);
}
