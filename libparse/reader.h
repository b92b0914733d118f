/* Capture files in, OSPF packets out, with a count of everything else. */
#ifndef LIBPARSE_READER_H
#define LIBPARSE_READER_H

#include "libparse/capture/filter.h"
#include "libparse/ospf/auth.h"

struct reader_options {
    struct capture_options capture;
    struct frame_filter *filter; /* may be NULL */
    struct keyring *keys;        /* with NULL, authentication is not verified */
};

struct reader_counts {
    uint64_t frames, packets;
    uint64_t skipped[SKIP_REASONS]; /* final at the end, when lone fragments are known */
    uint64_t cut_packets;           /* packets whose end the snap length cut off */
    uint64_t cut_lsas;  /* the LSAs that updates among them announce and do not hold whole */
    size_t snap_length; /* the most that was captured of such a frame */
    uint64_t authentication[AUTH_STATUSES]; /* of packets, if there are keys */
    uint64_t deviations[AUTH_DEVIATIONS];   /* among those that are good */
};

struct reader;

struct reader *reader_open(struct pool *pool, const struct reader_options *options);
/*
 * NULL at the end; the packet is valid until the next call. A bad header, fixed part or packet
 * checksum is reported here. Faults in the list are left to whoever walks it.
 */
const struct ospf_packet *reader_next(struct reader *reader);
const struct reader_counts *reader_counts(const struct reader *reader);
const struct capture *reader_capture(const struct reader *reader);

#endif
