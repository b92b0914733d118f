/*
 * One LSA's instances, and which of them is live. The answer depends on the copies and their time
 * stamps, never on the order in which they were read.
 */
#ifndef LIBSPF_LSDB_ENTRY_H
#define LIBSPF_LSDB_ENTRY_H

#include "libparse/base/problem.h"
#include "libparse/ospf/lsa.h"

struct lsa_key {
    uint32_t area; /* 0 for AS scope */
    uint32_t type, id, adv_router;
};

/* An instance in the sense of RFC 2328 13.1. With an age of MaxAge it is a flush. */
struct lsa_copy {
    struct lsa_copy *next; /* an older one */
    struct lsa_header header;
    uint8_t *bytes;
    int64_t first_seen, last_seen;
    int64_t earliest_birth, birth; /* time less age, the least and the greatest of all sightings */
    struct frame_ref frame;        /* the source of the first sighting */
    bool baseline;                 /* it was seen in the baseline, at time 0, and so does not age */
    bool pooled;                   /* its memory goes only with the pool */
    uint16_t capacity;             /* of `bytes` */
};

/* The latest DD, request or ack that named the LSA. */
struct lsa_mention {
    int64_t time;
    struct frame_ref frame; /* number 0: never named */
    uint32_t sequence;
    uint16_t age;
    bool has_sequence; /* a request has none */
};

struct lsdb_entry {
    struct lsa_key key;
    struct lsa_copy *copies; /* newest first; NULL if the LSA was only named */
    struct lsa_copy *spare;
    uint64_t carriers; /* a bit for each area whose packets carried it */
    struct lsa_mention mention;
};

/* RFC 2328 13.1 by sequence number, checksum and MaxAge: positive if `a` is newer. */
int lsa_compare_instances(const struct lsa_header *a, const struct lsa_header *b);
/* Whether two LSAs say the same (RFC 2328 13.2), whatever their ages and sequence numbers. */
bool copy_says_same(const struct lsa_copy *copy, const struct lsa *lsa);
/* The age at a time, at most MaxAge. */
unsigned copy_age(const struct lsa_copy *copy, int64_t now);
/* When it reaches MaxAge; INT64_MAX if it does not age. */
int64_t copy_expiry(const struct lsa_copy *copy);

static inline struct lsa copy_lsa(const struct lsa_copy *copy)
{
    return (struct lsa){copy->header,
                        cursor_over(copy->bytes, copy->header.length, copy->header.length)};
}

/* Takes in a sighting of a sound LSA. */
void entry_record(struct pool *pool, struct lsdb_entry *entry, const struct lsa *lsa, int64_t time,
                  struct frame_ref frame);
/* NULL if at that time the LSA is flushed, aged out or unseen. */
const struct lsa_copy *entry_live(const struct lsdb_entry *entry, int64_t now);
/* Of an LSA that is gone: whether it ran out of age, be that flooded (RFC 2328 14) or not. */
bool entry_aged_out(const struct lsdb_entry *entry);
/* Whether a copy of it, or a packet that names it, came after that time. */
bool entry_seen_after(const struct lsdb_entry *entry, int64_t time);
/* Frees its copies. */
void entry_release(struct lsdb_entry *entry);

#endif
