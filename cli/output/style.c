/* The background is unknown, so every style must be readable on both white and black. */
#include "cli/output/style.h"

#include "cli/output/out.h"

/*
 * The 256 colours are the same on all terminals, and these have a contrast of 4 or more (WCAG 2)
 * with both. Of the 8, only red and magenta come near that; bold or plain text stands in for the
 * others, in codes that differ so that style_at can tell them apart.
 */
static const char *const style_codes[][2] = {
    [STYLE_PLAIN] = {"\033[0m", "\033[0m"},
    [STYLE_HEADING] = {"\033[0;1m", "\033[0;1m"},
    [STYLE_DIM] = {"\033[0;39m", "\033[0;38;5;243m"},
    [STYLE_NAME] = {"\033[0;1;39m", "\033[0;38;5;63m"},
    [STYLE_GOOD] = {"\033[0;39;1m", "\033[0;38;5;28m"},
    [STYLE_NOTE] = {"\033[0;1;49m", "\033[0;1;38;5;97m"},
    [STYLE_WARNING] = {"\033[0;35m", "\033[0;38;5;130m"},
    [STYLE_ERROR] = {"\033[0;1;31m", "\033[0;1;38;5;161m"},
};

static bool uses_256_colors;

void styles_use_256_colors(bool has_them)
{
    uses_256_colors = has_them;
}

bool environment_has_256_colors(void)
{
    const char *terminal = getenv("TERM"), *depth = getenv("COLORTERM");
    return (terminal && strstr(terminal, "256color")) ||
           (depth && (strcmp(depth, "truecolor") == 0 || strcmp(depth, "24bit") == 0));
}

void out_style(struct out *out, enum style style)
{
    if (out->color)
        out_text(out, style_codes[style][uses_256_colors]);
}

size_t style_at(const char *text, enum style *style)
{
    for (size_t i = 0; *text == '\033' && i < COUNT_OF(style_codes); i++) {
        const char *code = style_codes[i][uses_256_colors];
        *style = (enum style)i;
        if (strncmp(text, code, strlen(code)) == 0)
            return strlen(code);
    }
    return 0;
}

void out_styled(struct out *out, enum style style, const char *text)
{
    out_style(out, style);
    out_text(out, text);
    out_style(out, STYLE_PLAIN);
}

bool environment_allows_color(void)
{
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0);
}
