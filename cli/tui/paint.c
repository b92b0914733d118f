/* Styled UTF-8 text onto whatever the terminal can show. */
#include "cli/tui/paint.h"

#include <ctype.h>
#include <curses.h>
#include <langinfo.h>

#include "cli/output/out.h"
#include "cli/output/style.h"
#include "cli/tui/screen.h"
#include "cli/tui/word.h"
#include "libparse/base/utf8.h"

/* ECMA-48 8.3.117. */
enum { SGR_BOLD = 1, SGR_FAINT = 2, SGR_REVERSE = 7, SGR_RED = 31, SGR_WHITE = 37, SGR_BLACK = 30 };
/* ITU-T T.416 13.1.8: "38;5;N". The grey stands in for faint text, which vanishes on white. */
enum { SGR_INDEXED = 38, INDEXED_COLORS = 256, GREY = 243 };

#define ELLIPSIS "…"

static struct {
    bool unicode;
    short colors; /* 0, 8 or 256, each with the pair of its own number */
} display;

void paint_start(void)
{
    display.unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    /* The terminal's own background stays, be it light or dark. */
    if (environment_allows_color() && has_colors() && start_color() == OK &&
        use_default_colors() == OK)
        display.colors =
            COLORS == INDEXED_COLORS && COLOR_PAIRS >= COLORS ? INDEXED_COLORS : COLOR_WHITE + 1;
    for (short color = COLOR_RED; color < display.colors; color++)
        (void)init_pair(color, color, -1);
    styles_use_256_colors(display.colors == INDEXED_COLORS);
}

struct rect screen_size(void)
{
    return (struct rect){0, 0, COLS, LINES};
}

void screen_erase(void)
{
    (void)attrset(A_NORMAL);
    (void)erase();
}

void screen_show(int x, int y)
{
    (void)curs_set(x >= 0);
    (void)move(y, x < 0 ? 0 : x);
    (void)refresh();
}

void screen_forget(void)
{
    (void)clearok(curscr, TRUE);
}

static const char *past_styles(const char *text)
{
    while (*text == '\033') {
        text += strcspn(text, "m");
        text += *text != '\0';
    }
    return text;
}

/* The bytes at the start of a line that show `needle`, in either case; 0 if they do not. */
static size_t styled_match(const char *text, const char *needle)
{
    const char *at = text;
    for (; *needle; needle++, at++) {
        at = past_styles(at);
        if (tolower((unsigned char)*at) != tolower((unsigned char)*needle))
            return 0;
    }
    return (size_t)(at - text);
}

static attr_t colored(long color)
{
    return color < display.colors ? COLOR_PAIR(color) : A_NORMAL;
}

/* Each of our styles starts from the plain one. */
static attr_t read_style(const char *text, const char *end)
{
    attr_t style = A_NORMAL;
    for (char *next = NULL; text<end; text = next> text ? next : text + 1) {
        long code = strtol(text, &next, 10);
        if (code == SGR_BOLD || code == SGR_REVERSE)
            style |= code == SGR_BOLD ? A_BOLD : A_REVERSE;
        else if (code == SGR_FAINT)
            style |= colored(GREY);
        else if (code >= SGR_RED && code <= SGR_WHITE)
            style |= colored(code - SGR_BLACK);
        else if (code == SGR_INDEXED)
            style |= colored(strtol(next + strlen(";5;"), &next, 10));
        else if (code == 0 && next > text)
            style = A_NORMAL;
    }
    return style;
}

static attr_t emphasized(attr_t style, enum emphasis emphasis)
{
    if (emphasis == EMPHASIS_BAR)
        return (style & (A_BOLD | A_REVERSE)) ^ A_REVERSE;
    return emphasis == EMPHASIS_UNDERLINE ? style | A_UNDERLINE : style;
}

static char ascii_for(uint32_t character)
{
    static const struct {
        uint32_t first, last;
        char ascii;
    } likenesses[] = {
        {U'·', U'·', '.'}, {U'…', U'…', '~'}, {U'─', U'─', '-'}, {U'│', U'│', '|'},
        {U'└', U'└', '`'}, {U'├', U'├', '|'}, {U'┌', U'┼', '+'}, {U'╭', U'╰', '+'},
        {U'▁', U'▂', '_'}, {U'▃', U'▅', '='}, {U'▆', U'█', '#'}, {U'▲', U'▲', '^'},
        {U'‹', U'‹', '<'}, {U'›', U'›', '>'}, {U'▸', U'▸', '>'}, {U'▾', U'▾', 'v'},
        {U'○', U'○', 'o'}, {U'●', U'●', '*'},
    };
    for (size_t i = 0; i < COUNT_OF(likenesses); i++)
        if (character >= likenesses[i].first && character <= likenesses[i].last)
            return likenesses[i].ascii;
    return '?';
}

/* Gives the character's bytes. Each is placed by itself, as curses may judge a width otherwise. */
static size_t put_character(int x, int y, const char *text, bool visible, int *width)
{
    uint32_t character = 0;
    size_t size = utf8_read((const uint8_t *)text, strnlen(text, 4), &character);
    *width = size ? (int)text_width(text, size) : 1;
    if (!visible || !*width)
        return size ? size : 1;
    if (size == 1)
        (void)mvaddch(y, x, character < ' ' ? ' ' : character);
    else if (size && display.unicode)
        (void)mvaddnstr(y, x, text, (int)size);
    else
        (void)mvaddch(y, x, (chtype)ascii_for(character));
    return size ? size : 1;
}

/* As the search does, it passes over 10.0.0.4 in 10.0.0.40. No number has a style within it. */
static size_t highlighted_size(const char *start, const char *at, const char *needle)
{
    size_t size = styled_match(at, needle);
    return size == strlen(needle) && word_match_at(needle, start, at) != WHOLE_MATCH ? 0 : size;
}

void screen_text(int x, int y, int width, const char *text, struct text_look look)
{
    int right = x + width < COLS ? x + width : COLS, advance = 0;
    if (x < 0 || x >= right || y < 0 || y >= LINES)
        return;
    attr_t style = A_NORMAL;
    (void)attrset(A_NORMAL);
    (void)mvhline(y, x, ' ' | emphasized(style, look.emphasis), right - x);
    const char *match_end = text, *styled_from = text;
    for (int column = x - (int)look.shift; *text && *text != '\n'; column += advance) {
        const char *plain = past_styles(text);
        if (plain > text)
            style = read_style(text, styled_from = plain);
        text = plain;
        if (!*text || *text == '\n')
            break;
        if (look.needle && text >= match_end)
            match_end = text + highlighted_size(styled_from, text, look.needle);
        (void)attrset(
            (int)emphasized(text < match_end ? A_REVERSE | A_BOLD : style, look.emphasis));
        size_t size = put_character(column, y, text, false, &advance);
        if (column + advance > right) {
            put_character(right - 1, y, ELLIPSIS, !look.continues, &advance);
            break;
        }
        put_character(column, y, text, column >= x, &advance);
        text += size;
    }
}
