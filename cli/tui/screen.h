/* The terminal. Only screen.c and paint.c know curses. */
#ifndef CLI_TUI_SCREEN_H
#define CLI_TUI_SCREEN_H

#include <stdbool.h>
#include <stddef.h>

/* Text is UTF-8 with the styles of out.h, and these; a plainer terminal gets what it can. */
#define STYLE_CODE_DIM "\033[0;2m"
#define STYLE_CODE_MARKED "\033[0;7m"

struct rect {
    int x, y, width, height;
};

static inline bool rect_holds(struct rect rect, int x, int y)
{
    return x >= rect.x && x < rect.x + rect.width && y >= rect.y && y < rect.y + rect.height;
}

#define CONTROL(letter) ((letter)&0x1F)

/* Below PRESS_UP, a key is its byte. */
enum {
    PRESS_NONE = 0,
    PRESS_TAB = '\t',
    PRESS_ENTER = '\r',
    PRESS_ESCAPE = 0x1B,
    PRESS_BACKSPACE = 0x7F,
    PRESS_UP = 0x100,
    PRESS_DOWN,
    PRESS_LEFT,
    PRESS_RIGHT,
    PRESS_PAGE_UP,
    PRESS_PAGE_DOWN,
    PRESS_HOME,
    PRESS_END,
    PRESS_BACK_TAB,
    PRESS_CLICK,
    PRESS_WHEEL_UP,
    PRESS_WHEEL_DOWN,
    PRESS_INTERRUPT, /* Ctrl-C */
    PRESS_OTHER,     /* a resize, too */
    PRESS_HANGUP,    /* there will be no more */
};

struct press {
    int key;
    int x, y; /* of the mouse */
};

enum emphasis { EMPHASIS_NONE, EMPHASIS_UNDERLINE, EMPHASIS_BAR };

struct text_look {
    enum emphasis emphasis; /* it fills the width */
    size_t shift;           /* columns to leave out at the start */
    const char *needle;     /* is highlighted; may be NULL */
    bool continues;         /* on another line, so what does not fit gets no ellipsis */
};

/* Ends the run unless there is a terminal. It reads the keys from /dev/tty if need be. */
void screen_require(void);
/* The terminal is restored by screen_close, and also by an error or a signal. */
void screen_open(void);
void screen_close(void);

/* Nothing is drawn outside it. */
struct rect screen_size(void);
void screen_erase(void);
/* Overwrites `width` columns with text up to its first newline. */
void screen_text(int x, int y, int width, const char *text, struct text_look look);
/* The cursor is hidden if `x` is negative. */
void screen_show(int x, int y);
/* Keeps a copy of the picture, to be shown again with other words in its last line. */
void screen_keep_picture(void);
void screen_show_kept_picture(const char *footer);
/* False after a resize. */
bool screen_kept_picture_fits(void);
/* Has the next picture sent in full. */
void screen_forget(void);

/* With no key waiting, PRESS_NONE unless told to wait. Ctrl-C ends the program here. */
struct press screen_read(bool wait);

/* For the thread of the progress mark. Other threads may use only screen_size and screen_forget. */
/* Takes the keys typed so far, to be read later, and gives how many wait. */
size_t screen_read_ahead(void);
/* Whether Ctrl-C waits, or Esc after the first `skipped` keys. It drops the keys up to that one. */
bool screen_take_cancel(size_t skipped);
/* A Ctrl-C that came too late to cancel a job must not end the program. */
void screen_forget_interrupts(void);
/* Over the last line of the picture. */
void screen_show_mark(const char *text, bool is_new);

#endif
