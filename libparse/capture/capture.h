/* Capture files in, frames out, merged by time. */
#ifndef LIBPARSE_CAPTURE_CAPTURE_H
#define LIBPARSE_CAPTURE_CAPTURE_H

#include <stdbool.h>

#include "libparse/base/problem.h"

struct frame {
    struct frame_ref ref;
    int64_t time;
    uint32_t interface;         /* its number in the file, across sections; 0 in pcap */
    const char *interface_name; /* untrusted text that lasts as long as the capture, or NULL */
    uint16_t link_type;         /* a LINKTYPE_ number */
    bool big_endian;            /* the byte order of the file, or of its section */
    const uint8_t *bytes;       /* valid until the next frame is read */
    size_t captured, length;
};

struct capture_file {
    const char *path;
    const char *format;      /* "pcap", "pcapng" or "printout"; NULL if the file is unreadable */
    const char *compression; /* such as "gzip", or NULL */
    uint64_t frames;
    uint32_t interfaces;
    int64_t first_time, last_time; /* the earliest and the latest */
    bool damaged, is_printout;
};

/* Lets a program work on while a pipe is quiet. */
struct waiter {
    /* Runs before each read of a pipe, and then a few times a second until there are bytes. */
    void (*waiting)(void *context); /* may be NULL, and may be set at any time */
    void *context;
};

struct line_reader;

/* Reads a text file, which has no frames. False if nothing in it is a router's database. */
typedef bool printout_handler(void *context, struct line_reader *lines, uint32_t file);

struct capture_options {
    const char *const *paths; /* "-" is standard input */
    size_t path_count;
    struct reporter reporter;
    void (*on_read)(uint64_t size); /* told of the bytes taken from the files; may be NULL */
    const struct waiter *waiter;    /* may be NULL */
    printout_handler *printout;     /* runs within capture_open; with NULL, text is unreadable */
    void *printout_context;
};

struct capture;

/* The pool owns the capture and closes its files. An unreadable file is reported and passed by. */
struct capture *capture_open(struct pool *pool, const struct capture_options *options);
/* NULL at the end. Frames of one file keep their order. */
const struct frame *capture_next(struct capture *capture);
/* NULL past the last file. The counts and times are final once capture_next has given NULL. */
const struct capture_file *capture_file(const struct capture *capture, size_t position);
size_t capture_file_count(const struct capture *capture);

#endif
