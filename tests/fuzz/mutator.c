/*
 * Changes a capture of network.c a frame at a time, and repairs its lengths and checksums, so that
 * the change reaches the database. An update there holds one LSA, and no IP header has options.
 */
#include <stdlib.h>
#include <string.h>

#include "libparse/base/pool.h"
#include "libparse/ospf/checksum.h"
#include "libparse/ospf/packet.h"

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

enum { FILE_HEADER_SIZE = 24, MOST_FRAMES = 512, FRAME_SIZE = 1500, MOST_CHANGES = 4 };
enum { IP_PROTOCOL_OSPF = 89, CHECKSUM_AT = 12, SEQUENCE_END = 16 };

struct record {
    struct {
        uint32_t seconds, microseconds, size, length;
    } head;
    uint8_t bytes[FRAME_SIZE];
};

static struct record records[MOST_FRAMES]; /* the first is the command line */
static size_t count;
static unsigned randomness;

static size_t below(size_t limit)
{
    return (size_t)rand_r(&randomness) % limit;
}

static struct record *any_record(void)
{
    return &records[1 + below(count - 1)];
}

static bool is_v2(const struct record *record)
{
    return record->bytes[0] >> 4 == 4;
}

static size_t ospf_at(const struct record *record)
{
    return is_v2(record) ? 20 : 40;
}

static size_t body_at(const struct record *record)
{
    return ospf_at(record) + (is_v2(record) ? 24 : 16);
}

static uint8_t *lsa_of(struct record *record)
{
    size_t at = body_at(record) + sizeof(uint32_t);
    bool is_update = record->bytes[ospf_at(record) + 1] == PACKET_UPDATE;
    return is_update && record->head.size >= at + LSA_HEADER_SIZE ? record->bytes + at : NULL;
}

static void put_u16(uint8_t *at, size_t value)
{
    at[0] = (uint8_t)(value >> 8);
    at[1] = (uint8_t)value;
}

static void repair(struct record *record)
{
    uint8_t *ip = record->bytes, *ospf = ip + ospf_at(record), *lsa = lsa_of(record);
    size_t size = record->head.length = record->head.size;
    size_t ospf_size = size - ospf_at(record);
    if (lsa) {
        size_t lsa_size = size - (size_t)(lsa - ip);
        memcpy(lsa - sizeof(uint32_t), (uint8_t[]){0, 0, 0, 1}, sizeof(uint32_t));
        put_u16(lsa + SEQUENCE_END + 2, lsa_size);
        put_u16(lsa + SEQUENCE_END, lsa_checksum(lsa, lsa_size));
    }
    put_u16(is_v2(record) ? ip + 2 : ip + 4, is_v2(record) ? size : ospf_size);
    put_u16(ospf + 2, ospf_size);
    put_u16(ospf + CHECKSUM_AT, 0);
    uint64_t sum = is_v2(record) ? internet_sum(ospf, 16) + internet_sum(ospf + 24, ospf_size - 24)
                                 : internet_sum(ip + 8, size - 8) + ospf_size + IP_PROTOCOL_OSPF;
    put_u16(ospf + CHECKSUM_AT, internet_checksum(sum));
}

/* From the source address on, so that the frame stays OSPF. */
static uint8_t *any_word(struct record *record)
{
    size_t first = is_v2(record) ? 12 : 8;
    return record->bytes + first + below((record->head.size - first) / 4) * 4;
}

static void change_body(struct record *record)
{
    size_t at = body_at(record), size = record->head.size - at;
    record->head.size =
        (uint32_t)(at + LLVMFuzzerMutate(record->bytes + at, size, FRAME_SIZE - at));
}

static void change_word(struct record *record)
{
    (void)LLVMFuzzerMutate(any_word(record), 4, 4);
}

static void make_byte_small(struct record *record)
{
    any_word(record)[below(4)] = (uint8_t)below(12);
}

/* Ids and addresses mean something only if they occur elsewhere. */
static void borrow_word(struct record *record)
{
    memmove(any_word(record), any_word(any_record()), 4);
}

/* Links and prefixes are a few words long. */
static void borrow_tail(struct record *record)
{
    const struct record *other = below(2) ? record : any_record();
    size_t size = 4 * (1 + below(6));
    if (record->head.size + size > FRAME_SIZE)
        return;
    memmove(record->bytes + record->head.size, other->bytes + other->head.size - size, size);
    record->head.size += (uint32_t)size;
    uint8_t *lsa = lsa_of(record);
    if (lsa && is_v2(record) && lsa[3] == 1)
        lsa[LSA_HEADER_SIZE + 3]++; /* a router-LSA's count of links */
}

static void move_to_area(struct record *record)
{
    memcpy(record->bytes + ospf_at(record) + 8, (uint8_t[]){0, 0, 0, (uint8_t)below(4)}, 4);
}

static void shift_time(struct record *record)
{
    size_t span = (size_t)4 << below(13);
    record->head.seconds += (uint32_t)(below(span) - span / 4);
}

static void drop(struct record *record)
{
    if (count > 2)
        memmove(record, record + 1, (size_t)(&records[--count] - record) * sizeof *record);
}

/* A later copy: the same, newer, newer and different, or flushed. */
static void repeat(struct record *record)
{
    if (count == MOST_FRAMES)
        return;
    struct record *copy = &records[count];
    *copy = *record;
    copy->head.seconds = records[count++ - 1].head.seconds + (uint32_t)below(12);
    uint8_t *lsa = lsa_of(copy);
    if (lsa)
        lsa[SEQUENCE_END - 1] = (uint8_t)(lsa[SEQUENCE_END - 1] + below(4));
    if (lsa && !below(4))
        put_u16(lsa, MAX_AGE);
    else if (below(2))
        (below(2) ? borrow_word : make_byte_small)(copy);
    repair(copy);
}

static void (*const changes[])(struct record *) = {
    change_body, change_word,  make_byte_small, borrow_word, borrow_word,
    borrow_tail, move_to_area, shift_time,      drop,        repeat,
};

static void load(const uint8_t *bytes, size_t size)
{
    count = 0;
    for (size_t at = FILE_HEADER_SIZE; count < MOST_FRAMES; count++) {
        struct record *record = &records[count];
        if (at + sizeof record->head > size)
            return;
        memcpy(&record->head, bytes + at, sizeof record->head);
        at += sizeof record->head;
        if (record->head.size > FRAME_SIZE || at + record->head.size > size)
            return;
        memcpy(record->bytes, bytes + at, record->head.size);
        at += record->head.size;
    }
}

static size_t store(uint8_t *bytes, size_t room)
{
    size_t at = FILE_HEADER_SIZE;
    for (const struct record *record = records; record < records + count; record++) {
        size_t size = sizeof record->head + record->head.size;
        if (at + size > room)
            break;
        memcpy(bytes + at, record, size);
        at += size;
    }
    return at;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    randomness = seed;
    load(bytes, size);
    if (count < 2)
        return size < room ? size : room;
    for (size_t left = 1 + below(MOST_CHANGES); left; left--) {
        struct record *record = any_record();
        changes[below(COUNT_OF(changes))](record);
        repair(record);
    }
    return store(bytes, room);
}
