/* Messages on standard error. They are escaped as a whole, so their arguments may be untrusted. */
#ifndef CLI_MESSAGE_H
#define CLI_MESSAGE_H

#include <stdbool.h>

#include "libparse/base/pool.h"

enum exit_status {
    STATUS_OK = 0,
    STATUS_BAD_NEWS = 1, /* a finding, an undelivered packet, a difference */
    STATUS_TROUBLE = 2,  /* bad usage or unreadable input */
};

/* Each is one line, given without its newline: "ospfscope: warning: ...". */
void say_error(const char *format, ...) PRINTF_LIKE(1, 2);
void say_warning(const char *format, ...) PRINTF_LIKE(1, 2);
void say_note(const char *format, ...) PRINTF_LIKE(1, 2);
/* Says the error and exits with STATUS_TROUBLE. An unfinished -o file is removed. */
_Noreturn void die(const char *format, ...) PRINTF_LIKE(1, 2);
/* The same, when the reason has been said. */
_Noreturn void give_up_quietly(void);

struct out;

/* `results`, unless NULL, is flushed before each message, which keeps the two in order. */
void messages_accompany(struct out *results, bool color);
/* `make_way`, unless NULL, is called before each message: a full screen would hide it. */
void messages_interrupt(void (*make_way)(void));
/* For a first reading whose messages the second repeats. `die` is still heard. */
void messages_mute(bool mute);

#endif
