/* The rules of entry.c that every refresh passes through, and which are therefore inline. */
#ifndef LIBSPF_LSDB_SIGHTING_H
#define LIBSPF_LSDB_SIGHTING_H

#include "libparse/base/vec.h"
#include "libparse/ospf/fletcher.h"
#include "libspf/lsdb/entry.h"

/* Each hop adds InfTransDelay to the age though hardly any time passes, so births look early. */
#define TRANSIT_ALLOWANCE (10 * SECOND)

static inline bool is_flush(const struct lsa_header *header)
{
    return header->age >= MAX_AGE;
}

static inline int compare_sequences(const struct lsa_header *a, const struct lsa_header *b)
{
    return ORDER(a->sequence ^ 0x80000000U, b->sequence ^ 0x80000000U); /* they are signed */
}

/* Most bodies are so short that memcmp would wait for the bytes after them. */
static inline bool same_bytes(const uint8_t *a, const uint8_t *b, size_t size)
{
    enum { WORD = sizeof(uint64_t) };
    if (size < WORD || size > 2 * WORD)
        return !memcmp(a, b, size);
    return !memcmp(a, b, WORD) && !memcmp(a + size - WORD, b + size - WORD, WORD);
}

static inline bool says_same(const struct lsa_copy *copy, const struct lsa_header *header,
                             const uint8_t *bytes)
{
    return copy->header.length == header->length && copy->header.options == header->options &&
           same_bytes(copy->bytes + LSA_HEADER_SIZE, bytes + LSA_HEADER_SIZE,
                      header->length - (size_t)LSA_HEADER_SIZE);
}

/* Whether no copy still to be read could make the older instance matter again. */
static inline bool supersedes(const struct lsa_copy *newer, const struct lsa_copy *older)
{
    if (is_flush(&older->header))
        return older->last_seen <= newer->first_seen && is_flush(&newer->header);
    if (is_flush(&newer->header))
        return false; /* the last contents tell a late copy from a fresh one */
    return older->last_seen <= newer->first_seen ||
           older->birth + TRANSIT_ALLOWANCE <= newer->birth;
}

/* Of a copy that has its header. Field by field: copying a struct that was just filled in stalls.
 */
static inline void date_sighting(struct lsa_copy *copy, int64_t time, struct frame_ref frame)
{
    copy->first_seen = copy->last_seen = time;
    copy->earliest_birth = copy->birth = time - copy->header.age * SECOND;
    copy->frame = frame;
    copy->baseline = source_is_baseline(frame.kind);
}

/*
 * A short cut for the commonest LSA: a sound one that says the same as the entry's only copy, and
 * supersedes it. It has the effect of entry_record. For any other LSA it gives false, and changes
 * nothing. `bytes` hold the whole LSA.
 */
DISSECT_INLINE bool entry_refresh(struct lsdb_entry *entry, const struct lsa_header *header,
                                  const uint8_t *bytes, int64_t time, const struct frame_ref *frame)
{
    struct lsa_copy *copy = entry->copies, sighting = {.header = *header};
    date_sighting(&sighting, time, *frame);
    if (!copy || copy->next || copy->baseline || !says_same(copy, header, bytes) ||
        compare_sequences(header, &copy->header) <= 0 || !supersedes(&sighting, copy) ||
        !lsa_checksum_fits_twin(bytes, copy->bytes))
        return false;
    copy->header.age = header->age;
    copy->header.do_not_age = header->do_not_age;
    copy->header.sequence = header->sequence;
    copy->header.checksum = header->checksum;
    date_sighting(copy, time, *frame);
    memcpy(copy->bytes, bytes, LSA_HEADER_SIZE);
    return true;
}

#endif
