/* Opening and closing the terminal, and reading its keys. */
#include "cli/tui/screen.h"

#include <curses.h>
#include <errno.h>
#include <locale.h>
#include <signal.h>
#include <termios.h>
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
    WINDOW *kept_picture;
    int kept_lines, kept_columns;
    struct press waiting[TYPE_AHEAD];
    size_t waiting_count;
    int mark_line;
    int interrupt_byte; /* the terminal's, which is Ctrl-C as a rule */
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

/* The handler is reset on entry, so the signal then ends the program as it would have. */
static void end_by_signal(int number)
{
    leave_curses();
    (void)raise(number);
}

/* Curses itself sees to Ctrl-Z and to resizes. */
static void catch_signals(void)
{
    static const int numbers[] = {SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGABRT};
    struct sigaction action = {.sa_handler = end_by_signal, .sa_flags = (int)SA_RESETHAND}, before;
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (sigaction(numbers[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            (void)sigaction(numbers[i], &action, NULL);
}

/* As a signal, a Ctrl-C that only cancels a job would end the script that started the program. */
static void read_interrupt_as_key(void)
{
    struct termios modes;
    if (tcgetattr(STDOUT_FILENO, &modes) != 0)
        return;
    terminal.interrupt_byte = modes.c_cc[VINTR];
    modes.c_cc[VINTR] = _POSIX_VDISABLE;
    (void)tcsetattr(STDOUT_FILENO, TCSANOW, &modes);
    (void)def_prog_mode();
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
    read_interrupt_as_key();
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
    if (code > 0 && code == terminal.interrupt_byte)
        return PRESS_INTERRUPT;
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

static struct press next_press(bool wait)
{
    if (!terminal.waiting_count)
        return read_terminal(wait);
    struct press first = terminal.waiting[0];
    memmove(terminal.waiting, terminal.waiting + 1, --terminal.waiting_count * sizeof first);
    return first;
}

struct press screen_read(bool wait)
{
    struct press press = next_press(wait);
    if (press.key != PRESS_INTERRUPT)
        return press;
    (void)kill(0, SIGINT); /* what the terminal would have done */
    return (struct press){.key = PRESS_OTHER};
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
    for (size_t i = 0; i < terminal.waiting_count; i++) {
        struct press *press = &terminal.waiting[i];
        if (press->key != PRESS_INTERRUPT && (press->key != PRESS_ESCAPE || i < skipped))
            continue;
        press->key = PRESS_OTHER; /* a resize may be among those that go */
        terminal.waiting_count -= i;
        memmove(terminal.waiting, press, terminal.waiting_count * sizeof *press);
        return true;
    }
    return false;
}

void screen_forget_interrupts(void)
{
    (void)screen_read_ahead();
    for (size_t i = 0; i < terminal.waiting_count; i++)
        if (terminal.waiting[i].key == PRESS_INTERRUPT)
            terminal.waiting[i].key = PRESS_OTHER;
}

void screen_show_mark(const char *text, bool is_new)
{
    if (isendwin())
        return;
    if (!is_new && terminal.mark_line < LINES - 1) /* the terminal has grown */
        screen_text(0, terminal.mark_line, COLS, "", (struct text_look){0});
    terminal.mark_line = LINES - 1;
    screen_text(0, LINES - 1, COLS, text, (struct text_look){.emphasis = EMPHASIS_BAR});
    screen_show(-1, 0);
}

void screen_keep_picture(void)
{
    if (terminal.kept_picture)
        (void)delwin(terminal.kept_picture);
    terminal.kept_picture = dupwin(stdscr);
    terminal.kept_lines = LINES;
    terminal.kept_columns = COLS;
}

void screen_show_kept_picture(const char *footer)
{
    if (terminal.kept_picture)
        (void)overwrite(terminal.kept_picture, stdscr);
    screen_show_mark(footer, true);
}

bool screen_kept_picture_fits(void)
{
    return terminal.kept_lines == LINES && terminal.kept_columns == COLS;
}
