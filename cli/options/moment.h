/* A point in a capture, as --at, --since and --until give it. */
#ifndef CLI_OPTIONS_MOMENT_H
#define CLI_OPTIONS_MOMENT_H

#include "libparse/capture/capture.h"

enum moment_kind { MOMENT_NONE, MOMENT_TIME, MOMENT_OFFSET, MOMENT_FRAME };

struct moment {
    enum moment_kind kind;
    int64_t value; /* nanoseconds since 1970 or since the start; or a frame of the first file */
    bool passed;   /* that frame has gone by */
};

/* @UNIX, ISO 8601 (UTC unless it has a zone), +SECONDS or frame:N. NULL gives MOMENT_NONE. */
struct moment require_moment(const char *option, const char *text);
/* The same, but text that is no time gives MOMENT_NONE too. */
struct moment moment_parse(const char *text);

/*
 * Negative if the frame comes before the moment, 0 if at it, and positive if after. Give it the
 * frames in the order of reading. Every frame comes before MOMENT_NONE.
 */
int moment_compare(struct moment *moment, const struct capture *capture, const struct frame *frame);

#endif
