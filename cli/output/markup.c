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

void out_styled_markup(struct out *out, struct out *styled)
{
    static const char *const classes[] = {
        [STYLE_PLAIN] = "",          [STYLE_HEADING] = "heading", [STYLE_DIM] = "dim",
        [STYLE_NAME] = "name",       [STYLE_GOOD] = "good",       [STYLE_NOTE] = "note",
        [STYLE_WARNING] = "warning", [STYLE_ERROR] = "error",
    };
    bool open = false;
    for (const char *at = out_string(styled); *at;) {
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
}
