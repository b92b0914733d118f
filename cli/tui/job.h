/*
 * Work that may take longer than a key should. It runs on the caller's thread. Meanwhile another
 * thread draws a progress mark and reads the keys, and Esc or Ctrl-C cancels the work.
 *
 * A cancelled job is left by a jump from a cancel point (libspf/cancel.h): each SPF, each item of a
 * work_run and each job_progress is one. So a job allocates only from the pool that it is given,
 * and stores its result where it lasts only after its last cancel point.
 */
#ifndef CLI_TUI_JOB_H
#define CLI_TUI_JOB_H

#include <stdbool.h>

#include "libparse/base/pool.h"

/*
 * Gives `run` a new child of `parent`, and returns it. If the user cancels, it frees that pool and
 * returns NULL; within another job it does not return then, since that one is cancelled too.
 * Filling a pane is a job. `doing` is static, as "Trying failures".
 */
struct pool *job_run(struct pool *parent, const char *doing,
                     void (*run)(void *context, struct pool *pool), void *context);

/* For a percentage in the mark; both fit the analyses' callbacks, and are safe on any thread. */
void job_progress(uint64_t done, uint64_t total);
void job_progress_add(uint64_t more);

/* The thread of the mark lives between these two, while the screen is open. */
void jobs_open(void);
void jobs_close(void);
/* Around all that a key causes. Between them, the caller draws nothing and reads no key. */
void jobs_begin_key(void);
void jobs_end_key(void);
/* For the rest of this key, the mark is shown on the picture from before the dialog. */
void jobs_hide_dialog(void);
/* Whether a job was cancelled since jobs_begin_key. */
bool jobs_cancelled(void);

#endif
