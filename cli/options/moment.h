/* A point in a capture, as --at, --since and --until give it. */
#ifndef CLI_OPTIONS_MOMENT_H
#define CLI_OPTIONS_MOMENT_H

#include "libparse/capture/capture.h"

enum moment_kind {
    MOMENT_NONE,
    MOMENT_TIME,        /* nanoseconds since 1970 */
    MOMENT_OFFSET,      /* since the first frame */
    MOMENT_BEFORE_END,  /* before the last frame */
    MOMENT_TIME_OF_DAY, /* since midnight in UTC */
    MOMENT_FRAME,       /* a frame of the first file */
};

struct moment {
    enum moment_kind kind;
    int64_t value;
    bool passed; /* that frame has gone by */
};

/*
 * ISO 8601 or a time of day (UTC unless it has a zone), @UNIX, +SECONDS, -SECONDS or frame:N.
 * NULL gives MOMENT_NONE.
 */
struct moment require_moment(const char *option, const char *text);
/* The same, but text that is no time gives MOMENT_NONE too. */
struct moment moment_parse(const char *text);

/* If so, moment_compare no longer looks at the capture. */
bool moment_is_placed(const struct moment *moment);
/* Gives a date to a moment that depends on the capture's end. The capture has been read. */
void moment_place(struct moment *moment, const struct capture *capture);
/*
 * Negative if the frame comes before the moment, 0 if at it, and positive if after. Give it the
 * frames in the order of reading. Every frame comes before MOMENT_NONE. For a moment that is not
 * yet placed, it reads the files ahead; it exits if it needs the end of a stream.
 */
int moment_compare(struct moment *moment, const struct capture *capture, const struct frame *frame);

#endif
