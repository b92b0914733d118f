/*
 * A line on a terminal's standard error that shows how a long run is going. It appears by itself
 * once a second has passed with no output on it, and makes way for results and messages. A command
 * only says what it is doing:
 *
 *     progress_stage("trying failures", "link", count);
 *     ... progress_set(done);
 */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

/* Static words; `unit` is a noun in the singular, or NULL. `total` is 0 if it is unknown. */
void progress_stage(const char *doing, const char *unit, uint64_t total);
/* Both are cheap, and safe on any thread. */
void progress_set(uint64_t done);
void progress_add(uint64_t more);

/* Does nothing unless standard error is a terminal. */
void progress_start(void);
/* For good: before another program or curses takes the screen. An exit does it too. */
void progress_stop(void);
/* Whether what goes into a pipe is known to stay off the terminal. */
bool progress_ignores_pipes(void);
/* Around a write that may reach the terminal. */
void progress_hide(void);
void progress_unhide(void);

#endif
