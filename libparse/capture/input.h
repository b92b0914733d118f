/* One capture file being read, and what the reader of a file format provides. */
#ifndef LIBPARSE_CAPTURE_INPUT_H
#define LIBPARSE_CAPTURE_INPUT_H

#include "libparse/capture/capture.h"
#include "libparse/capture/source.h"

enum { MAGIC_SIZE = 4 };

struct capture_input {
    struct capture_file file;
    struct frame frame; /* the latest; its number is also the count of records so far */
    const struct reporter *reporter;
    void (*on_read)(uint64_t size);
    const struct waiter *waiter;
    printout_handler *printout;
    void *printout_context;
    struct pool *lasting; /* for what outlives the reading of this file */
    bool low_resource;
    bool untimed;         /* its first frames have no time stamps, */
    int64_t assumed_time; /* and get this one */
    struct pool *pool;    /* NULL while the file is closed */
    struct source *source;
    const struct file_format *format;
    void *state; /* the format's own */
};

struct file_format {
    const char *name;
    bool (*recognizes)(const uint8_t magic[MAGIC_SIZE]);
    /* Reads the file's header. Both functions report a fault before they give false. */
    bool (*open)(struct capture_input *input);
    /* Fills `input->frame` and advances its number. */
    bool (*next)(struct capture_input *input);
};

extern const struct file_format pcap_format, pcapng_format;

/*
 * Starts from the file's first byte. False if it is a printout, which is then read whole, or,
 * after a report, if it is unreadable.
 */
bool input_open(struct capture_input *input);
/* False at the end, which closes the file. */
bool input_next(struct capture_input *input);
void input_close(struct capture_input *input);

/* Reports a fault that ends the reading of the file. Gives false, for the caller to pass on. */
bool input_fail(struct capture_input *input, const char *format, ...) PRINTF_LIKE(2, 3);
/* The same, for a source that ended in the middle of something. */
bool input_cut_off(struct capture_input *input);
/* The same, for a source that ended between records: a fault only if it could not be read. */
bool input_end(struct capture_input *input);

/* Within [0, TIME_LIMIT], whatever the arguments. */
static inline int64_t clamped_time(int64_t seconds, uint32_t nanoseconds)
{
    if (seconds < 0)
        return 0;
    int64_t time = seconds < TIME_LIMIT / SECOND ? seconds * SECOND + nanoseconds : TIME_LIMIT;
    return time < TIME_LIMIT ? time : TIME_LIMIT;
}

#endif
