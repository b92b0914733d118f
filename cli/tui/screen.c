/* Opening and closing the terminal, and reading its keys. */
#include "cli/tui/screen.h"

#include <curses.h>
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "cli/message.h"
#include "cli/progress.h"
#include "cli/tui/paint.h"
#include "libparse/base/vec.h"

enum { ESCAPE_DELAY_MS = 10, TYPE_AHEAD = 1024 };

/* Old versions of the mouse interface have no name for the wheel's second direction. */
#ifndef BUTTON5_PRESSED
#define BUTTON5_PRESSED 0
#endif

static struct {
    FILE *keyboard;
    SCREEN *curses;
    struct press waiting[TYPE_AHEAD];
    size_t waiting_count;
    atomic_bool catches_interrupt, interrupted;
} terminal;

void screen_require(void)
{
    if (isatty(STDOUT_FILENO))
        terminal.keyboard = isatty(STDIN_FILENO) ? stdin : fopen("/dev/tty", "r");
    if (!terminal.keyboard)
        die("browse needs a terminal; the other commands give the same answers as text or JSON");
}

static void leave_curses(void)
{
    if (terminal.curses && !isendwin())
        (void)endwin();
}

static void end_by_signal(int number)
{
    if (number == SIGINT && terminal.catches_interrupt) {
        terminal.interrupted = true;
        return;
    }
    leave_curses();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

/* Curses itself sees to Ctrl-Z and to resizes. */
static void catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGABRT};
    struct sigaction action = {.sa_handler = end_by_signal, .sa_flags = SA_RESTART}, before;
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            (void)sigaction(numbers[i], &action, NULL);
}

void screen_open(void)
{
    const char *name = getenv("TERM");
    progress_stop();
    (void)setlocale(LC_CTYPE, "");
    catch_signals();
    messages_interrupt(leave_curses);
    terminal.curses = newterm(NULL, stdout, terminal.keyboard);
    if (!terminal.curses || !tigetstr("cup"))
        die("browse cannot draw on a terminal of type '%s'; try TERM=xterm", name ? name : "");
    (void)cbreak();
    noqiflush(); /* or a Ctrl-C that cancels would drop a part of the picture */
    (void)noecho();
    (void)nonl();
    (void)keypad(stdscr, TRUE);
    if (!getenv("ESCDELAY"))
        (void)set_escdelay(ESCAPE_DELAY_MS);
    (void)mousemask(BUTTON1_PRESSED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    (void)mouseinterval(0);
    paint_start();
}

void screen_close(void)
{
    SCREEN *curses = terminal.curses;
    leave_curses();
    terminal.curses = NULL;
    delscreen(curses);
    if (terminal.keyboard != stdin)
        (void)fclose(terminal.keyboard);
}

static struct press read_mouse(void)
{
    MEVENT event = {0};
    if (getmouse(&event) != OK)
        return (struct press){.key = PRESS_OTHER};
    int key = event.bstate & BUTTON1_PRESSED   ? PRESS_CLICK
              : event.bstate & BUTTON4_PRESSED ? PRESS_WHEEL_UP
              : event.bstate & BUTTON5_PRESSED ? PRESS_WHEEL_DOWN
                                               : PRESS_OTHER;
    return (struct press){key, event.x, event.y};
}

static int translate(int code)
{
    static const int keys[][2] = {
        {KEY_UP, PRESS_UP},       {KEY_DOWN, PRESS_DOWN},     {KEY_LEFT, PRESS_LEFT},
        {KEY_RIGHT, PRESS_RIGHT}, {KEY_PPAGE, PRESS_PAGE_UP}, {KEY_NPAGE, PRESS_PAGE_DOWN},
        {KEY_HOME, PRESS_HOME},   {KEY_END, PRESS_END},       {KEY_BTAB, PRESS_BACK_TAB},
        {KEY_ENTER, PRESS_ENTER}, {'\n', PRESS_ENTER},        {KEY_BACKSPACE, PRESS_BACKSPACE},
        {'\b', PRESS_BACKSPACE},
    };
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i][0] == code)
            return keys[i][1];
    return code > 0 && code < PRESS_UP ? code : PRESS_OTHER;
}

static struct press read_terminal(bool wait)
{
    (void)nodelay(stdscr, !wait);
    errno = 0;
    int code = getch();
    /* A signal also ends the wait. */
    if (code == ERR && wait)
        return (struct press){
            .key = errno == EIO || !isatty(fileno(terminal.keyboard)) ? PRESS_HANGUP : PRESS_OTHER};
    if (code == KEY_MOUSE)
        return read_mouse();
    return (struct press){.key = code == ERR ? PRESS_NONE : translate(code)};
}

struct press screen_read(bool wait)
{
    if (!terminal.waiting_count)
        return read_terminal(wait);
    struct press first = terminal.waiting[0];
    memmove(terminal.waiting, terminal.waiting + 1, --terminal.waiting_count * sizeof first);
    return first;
}

bool screen_cancelled(void)
{
    while (terminal.waiting_count < TYPE_AHEAD) {
        struct press press = read_terminal(false);
        if (press.key == PRESS_NONE)
            return false;
        if (press.key == PRESS_ESCAPE) {
            terminal.waiting_count = 0;
            return true;
        }
        terminal.waiting[terminal.waiting_count++] = press;
    }
    return false;
}

size_t screen_read_ahead(void)
{
    while (terminal.waiting_count < TYPE_AHEAD && !isendwin()) {
        struct press press = read_terminal(false);
        if (press.key == PRESS_NONE)
            break;
        terminal.waiting[terminal.waiting_count++] = press;
    }
    return terminal.waiting_count;
}

bool screen_take_cancel(size_t skipped)
{
    size_t at = skipped;
    if (atomic_exchange(&terminal.interrupted, false)) {
        terminal.waiting_count = 0;
        return true;
    }
    while (at < terminal.waiting_count && terminal.waiting[at].key != PRESS_ESCAPE)
        at++;
    if (at++ >= terminal.waiting_count)
        return false;
    terminal.waiting_count -= at;
    memmove(terminal.waiting, terminal.waiting + at,
            terminal.waiting_count * sizeof *terminal.waiting);
    return true;
}

bool screen_catch_interrupt(bool catches)
{
    terminal.catches_interrupt = catches;
    return atomic_exchange(&terminal.interrupted, false);
}

void screen_show_mark(const char *text)
{
    if (isendwin())
        return;
    screen_text(0, LINES - 1, COLS, text, (struct text_look){.emphasis = EMPHASIS_BAR});
    screen_show(-1, 0);
}
