#include "cli/tui/job.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli/tui/screen.h"
#include "libspf/cancel.h"
#include "libspf/parallel.h"

/* In milliseconds since the key. */
enum {
    TICK = 4,
    MARK_DELAY = 20,
    MARK_STEP = 100,
    /* An Esc that was typed ahead means "go back", unless the job turns out to be this slow. */
    EARLY_ESCAPE_DELAY = 200,
};

static struct {
    pthread_mutex_t lock; /* guards all but the atomic fields */
    pthread_cond_t begun;
    pthread_t thread;
    bool open, in_key, has_cancelled, hides_dialog;
    int64_t key_time;
    int64_t cancel_time; /* of an Esc that came as a job ended, or 0 */
    int64_t step;        /* of the mark on the screen, or -1 */
    size_t early_keys;   /* were waiting when the mark appeared */
    const char *doing;   /* of the innermost job; NULL outside any */
    atomic_bool cancelled;
    _Atomic uint64_t done, total;
} jobs = {.lock = PTHREAD_MUTEX_INITIALIZER, .begun = PTHREAD_COND_INITIALIZER};

static int64_t milliseconds(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static void sleep_a_tick(void)
{
    (void)nanosleep(&(struct timespec){.tv_nsec = TICK * 1000000L}, NULL);
}

static void draw_mark(bool is_new)
{
    static const char turns[] = "|/-\\";
    char percent[16] = "", text[160];
    uint64_t done = jobs.done, total = jobs.total;
    if (jobs.doing && total)
        (void)snprintf(percent, sizeof percent, ": %u%%",
                       (unsigned)((done < total ? done : total) * 100 / total));
    (void)snprintf(text, sizeof text, " %c %s%s%s", turns[jobs.step % 4],
                   jobs.doing ? jobs.doing : "Working", percent,
                   jobs.doing ? "  (Esc cancels)" : "");
    if (jobs.hides_dialog && screen_kept_picture_fits())
        screen_show_kept_picture(text);
    else
        screen_show_mark(text, is_new);
}

static void tick(void)
{
    int64_t elapsed = milliseconds() - jobs.key_time;
    if (elapsed < MARK_DELAY || jobs.cancelled)
        return;
    bool is_first = jobs.step < 0;
    if (jobs.step != elapsed / MARK_STEP) {
        jobs.step = elapsed / MARK_STEP;
        if (is_first)
            jobs.early_keys = screen_read_ahead();
        draw_mark(is_first);
    }
    (void)screen_read_ahead();
    if (!jobs.doing)
        return;
    /* That Esc is for the key's next job, unless this is a quick one. */
    bool is_due = jobs.cancel_time && milliseconds() - jobs.cancel_time >= MARK_DELAY;
    if (is_due || screen_take_cancel(elapsed < EARLY_ESCAPE_DELAY ? jobs.early_keys : 0)) {
        jobs.cancelled = true;
        jobs.cancel_time = 0;
    }
}

static void *attend_screen(void *unused)
{
    (void)pthread_mutex_lock(&jobs.lock);
    while (jobs.open) {
        if (!jobs.in_key) {
            (void)pthread_cond_wait(&jobs.begun, &jobs.lock);
            continue;
        }
        tick();
        (void)pthread_mutex_unlock(&jobs.lock);
        sleep_a_tick();
        (void)pthread_mutex_lock(&jobs.lock);
    }
    (void)pthread_mutex_unlock(&jobs.lock);
    return unused;
}

/* The thread takes no signal, because a resize must end the main thread's wait for a key. */
void jobs_open(void)
{
    (void)pthread_mutex_lock(&jobs.lock);
    jobs.open = thread_start_without_signals(&jobs.thread, attend_screen, NULL);
    (void)pthread_mutex_unlock(&jobs.lock);
}

void jobs_close(void)
{
    if (!jobs.open)
        return;
    (void)pthread_mutex_lock(&jobs.lock);
    jobs.open = false;
    (void)pthread_cond_signal(&jobs.begun);
    (void)pthread_mutex_unlock(&jobs.lock);
    (void)pthread_join(jobs.thread, NULL);
}

void jobs_begin_key(void)
{
    (void)pthread_mutex_lock(&jobs.lock);
    jobs.in_key = true;
    jobs.has_cancelled = jobs.hides_dialog = false;
    jobs.key_time = milliseconds();
    jobs.cancel_time = 0;
    jobs.step = -1;
    (void)pthread_cond_signal(&jobs.begun);
    (void)pthread_mutex_unlock(&jobs.lock);
}

void jobs_end_key(void)
{
    (void)pthread_mutex_lock(&jobs.lock);
    jobs.in_key = false;
    if (jobs.step >= 0)
        screen_forget_interrupts();
    (void)pthread_mutex_unlock(&jobs.lock);
}

void jobs_hide_dialog(void)
{
    (void)pthread_mutex_lock(&jobs.lock);
    jobs.hides_dialog = true;
    (void)pthread_mutex_unlock(&jobs.lock);
}

bool jobs_cancelled(void)
{
    return jobs.has_cancelled;
}

/* Gives the name of the job around it, or NULL. */
static const char *begin_job(const char *doing)
{
    (void)pthread_mutex_lock(&jobs.lock);
    const char *outer = jobs.doing;
    jobs.doing = doing;
    jobs.done = jobs.total = 0;
    (void)pthread_mutex_unlock(&jobs.lock);
    return outer;
}

static void end_job(const char *outer, bool finished)
{
    (void)pthread_mutex_lock(&jobs.lock);
    jobs.doing = outer;
    jobs.done = jobs.total = 0;
    if (!outer && atomic_exchange(&jobs.cancelled, false) && finished)
        jobs.cancel_time = milliseconds();
    (void)pthread_mutex_unlock(&jobs.lock);
}

/* For tests: a job waits while the folder in OSPFSCOPE_HOLD has a file that is named after it. */
static void wait_while_held(struct pool *pool, const char *doing)
{
    const char *folder = getenv("OSPFSCOPE_HOLD");
    const char *path = folder ? pool_printf(pool, "%s/%s", folder, doing) : NULL;
    while (path && !jobs.cancelled && access(path, F_OK) == 0)
        sleep_a_tick();
}

struct job {
    void (*run)(void *context, struct pool *pool);
    void *context;
    struct pool *pool;
};

static void perform(void *context)
{
    const struct job *job = context;
    cancel_point();
    job->run(job->context, job->pool);
}

struct pool *job_run(struct pool *parent, const char *doing,
                     void (*run)(void *context, struct pool *pool), void *context)
{
    struct job job = {run, context, pool_new(parent)};
    const char *outer = begin_job(doing);
    wait_while_held(job.pool, doing);
    bool finished = cancellable_run(&jobs.cancelled, perform, &job);
    end_job(outer, finished);
    if (finished)
        return job.pool;
    pool_free(job.pool);
    cancel_point();
    jobs.has_cancelled = true;
    return NULL;
}

void job_progress(uint64_t done, uint64_t total)
{
    jobs.done = done;
    jobs.total = total;
    cancel_point();
}

void job_progress_add(uint64_t more)
{
    jobs.done += more;
    cancel_point();
}
