/* Spreads independent items, such as the roots of an SPF, over threads. */
#ifndef LIBSPF_PARALLEL_H
#define LIBSPF_PARALLEL_H

#include <pthread.h>
#include <stdbool.h>

#include "libparse/base/pool.h"

/*
 * Which worker gets which item varies from run to run. For a result that does not, write each
 * item's into a slot of its own, or gather with an operation whose order is no matter.
 */
struct work {
    size_t items;
    unsigned jobs; /* the most threads to use, the caller's among them; 0 means 1 */
    void *context;
    /* On the caller's thread: a worker's state. That worker alone may allocate from `pool`. */
    void *(*prepare)(void *context, struct pool *pool);
    void (*perform)(void *worker, size_t item);
    /* On the caller's thread, after all items and before the worker's pool goes. May be NULL. */
    void (*gather)(void *context, void *worker);
};

/*
 * With more than one job, the root pool's failure handler may be called on another thread. Each
 * item is a cancel point, and the caller is left only after all workers have stopped.
 */
void work_run(struct pool *pool, const struct work *work);
/* One thread, with a small stack. False if it cannot be had. */
bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument);
/* The same with all signals blocked, so that they go to the threads that expect them. */
bool thread_start_without_signals(pthread_t *thread, void *(*run)(void *), void *argument);

#endif
