/*
 * Stopping a long calculation from another thread. The calculation leaves by a jump at its next
 * cancel point, so no analysis deals with a partial result. What it has allocated stays in its
 * pools, for their owner to free. Outside cancellable_run, a cancel point does nothing.
 */
#ifndef LIBSPF_CANCEL_H
#define LIBSPF_CANCEL_H

#include <stdatomic.h>
#include <stdbool.h>

/* False if `run` was left because `cancelled` was set. With no flag, it always runs to its end. */
bool cancellable_run(const atomic_bool *cancelled, void (*run)(void *context), void *context);
/* Only for code that holds no lock, and is not changing what outlives the calculation. */
void cancel_point(void);
/* That of the innermost cancellable_run on this thread, or NULL: for the threads that it starts. */
const atomic_bool *cancel_flag(void);

#endif
