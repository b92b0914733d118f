/* A thread draws the line, so that no loop needs to watch the clock. */
#include "cli/progress.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "cli/output/out.h"
#include "cli/pipeline.h"
#include "libparse/base/problem.h"
#include "libspf/parallel.h"

enum { TICKS_IN_A_SECOND = 5, LINE_SIZE = 256 };

#define ERASE_LINE "\r\033[K"

static struct {
    pthread_mutex_t lock; /* guards all but the atomic fields, and the screen */
    pthread_cond_t stopped;
    pthread_t thread;
    bool running;
    unsigned writers, ticks, quiet_ticks;
    const char *doing, *unit;
    uint64_t total;
    _Atomic uint64_t done;
    _Atomic bool visible, ignores_pipes, interrupted;
} meter = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .doing = "working"};

static void show(const char *text, size_t size, bool visible)
{
    meter.visible = write(STDERR_FILENO, text, size) >= 0 && visible;
}

static void erase(void)
{
    if (meter.visible)
        show(ERASE_LINE, strlen(ERASE_LINE), false);
}

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
static struct sigaction earlier_actions[COUNT_OF(fatal_signals)];

/* The signal then does what it would have done. */
static void erase_at_signal(int number)
{
    meter.interrupted = true;
    erase();
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (fatal_signals[i] == number)
            (void)sigaction(number, &earlier_actions[i], NULL);
    (void)raise(number);
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = erase_at_signal};
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (sigaction(fatal_signals[i], NULL, &earlier_actions[i]) == 0 &&
            earlier_actions[i].sa_handler != SIG_IGN)
            (void)sigaction(fatal_signals[i], &action, NULL);
}

/* Not from the background, nor while a pager or curses has the terminal. */
static bool terminal_is_ours(void)
{
    struct termios modes;
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return (foreground <= 0 || foreground == getpgrp()) && tcgetattr(STDERR_FILENO, &modes) == 0 &&
           modes.c_lflag & ICANON;
}

static void draw(void)
{
    char text[LINE_SIZE];
    struct out line = {
        .start = text, .at = text, .end = text + sizeof text, .descriptor = STDERR_FILENO};
    uint64_t done = atomic_load_explicit(&meter.done, memory_order_relaxed);
    out_text(&line, ERASE_LINE "ospfscope: ");
    out_bytes(&line, meter.doing, strnlen(meter.doing, LINE_SIZE / 4));
    out_text(&line, ": ");
    if (meter.total) {
        out_number(&line, done < meter.total ? done * 100 / meter.total : 100);
        out_text(&line, meter.unit ? "% of " : "%, ");
    }
    if (meter.unit) {
        out_count(&line, meter.total ? meter.total : done, meter.unit);
        out_text(&line, ", ");
    }
    out_duration(&line, meter.ticks / TICKS_IN_A_SECOND * SECOND);
    /* A line that wrapped could not be erased. */
    struct winsize window = {0};
    size_t size = out_size(&line);
    if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col && size > window.ws_col)
        size = window.ws_col;
    meter.visible = true; /* first, for a signal that comes during the write */
    if (!meter.interrupted)
        show(text, size, true);
}

static void *tick(void *unused)
{
    (void)pthread_mutex_lock(&meter.lock);
    while (meter.running) {
        struct timespec until;
        (void)clock_gettime(CLOCK_REALTIME, &until);
        int64_t nanoseconds = until.tv_nsec + SECOND / TICKS_IN_A_SECOND;
        until.tv_sec += nanoseconds / SECOND;
        until.tv_nsec = nanoseconds % SECOND;
        if (pthread_cond_timedwait(&meter.stopped, &meter.lock, &until) == 0 || !meter.running)
            continue;
        if (!meter.ticks++) /* by now the shell has started the whole pipeline */
            meter.ignores_pipes = !pipeline_may_show_output();
        if (++meter.quiet_ticks >= TICKS_IN_A_SECOND && !meter.writers && terminal_is_ours())
            draw();
    }
    (void)pthread_mutex_unlock(&meter.lock);
    return unused;
}

void progress_start(void)
{
    const char *terminal = getenv("TERM");
    if (!isatty(STDERR_FILENO) || (terminal && strcmp(terminal, "dumb") == 0) ||
        atexit(progress_stop) != 0)
        return;
    catch_signals();
    (void)pthread_mutex_lock(&meter.lock);
    meter.running = thread_start_without_signals(&meter.thread, tick, NULL);
    (void)pthread_mutex_unlock(&meter.lock);
}

void progress_stop(void)
{
    (void)pthread_mutex_lock(&meter.lock);
    bool was_running = meter.running;
    meter.running = false;
    erase();
    (void)pthread_cond_signal(&meter.stopped);
    (void)pthread_mutex_unlock(&meter.lock);
    if (was_running)
        (void)pthread_join(meter.thread, NULL);
}

void progress_stage(const char *doing, const char *unit, uint64_t total)
{
    (void)pthread_mutex_lock(&meter.lock);
    meter.doing = doing;
    meter.unit = unit;
    meter.total = total;
    progress_set(0);
    (void)pthread_mutex_unlock(&meter.lock);
}

void progress_set(uint64_t done)
{
    atomic_store_explicit(&meter.done, done, memory_order_relaxed);
}

void progress_add(uint64_t more)
{
    atomic_fetch_add_explicit(&meter.done, more, memory_order_relaxed);
}

bool progress_ignores_pipes(void)
{
    return meter.ignores_pipes;
}

void progress_hide(void)
{
    (void)pthread_mutex_lock(&meter.lock);
    meter.writers++;
    erase();
    (void)pthread_mutex_unlock(&meter.lock);
}

void progress_unhide(void)
{
    (void)pthread_mutex_lock(&meter.lock);
    meter.writers--;
    meter.quiet_ticks = 0;
    (void)pthread_mutex_unlock(&meter.lock);
}
