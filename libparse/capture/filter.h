/* Picks frames by their capture interface and by a BPF expression. */
#ifndef LIBPARSE_CAPTURE_FILTER_H
#define LIBPARSE_CAPTURE_FILTER_H

#include "libparse/capture/capture.h"

struct filter_options {
    const char *expression;        /* as tcpdump takes it, or NULL */
    const char *const *interfaces; /* names, or numbers from 0; none means all */
    size_t interface_count;
    struct reporter reporter; /* told of link types that the expression does not suit */
};

struct frame_filter;

/* The pool owns the filter, which borrows the texts. NULL, with `*error`, for a bad expression. */
struct frame_filter *filter_new(struct pool *pool, const struct filter_options *options,
                                const char **error);
bool filter_accepts(struct frame_filter *filter, const struct frame *frame);

/* Whether any frame so far came from the interface at this position in the options. */
bool filter_found_interface(const struct frame_filter *filter, size_t position);
/* The first few interfaces that frames came from, as "0 (eth0), 1 (eth1)". Untrusted text. */
const char *filter_seen_interfaces(const struct frame_filter *filter);

#endif
