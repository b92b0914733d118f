/* Writes OSPF packets with any fields. It shares no code with the readers that it tests. */
#ifndef TESTS_SUPPORT_WIRE_H
#define TESTS_SUPPORT_WIRE_H

#include "libparse/base/vec.h"
#include "libparse/ospf/packet.h"

#define INITIAL_SEQUENCE 0x80000001U

struct octets {
    struct pool *pool;
    uint8_t *at;
    size_t count, capacity;
};

/* Big-endian, in `size` bytes of at most eight. */
void put_number(struct octets *out, size_t size, uint64_t value);
void put_octets(struct octets *out, const uint8_t *bytes, size_t size);
/* Overwrites 16 bits, such as a length that was not known yet. */
void patch_u16(struct octets *out, size_t offset, size_t value);

struct wire_lsa {
    uint32_t area; /* the one that it is flooded in; 0 for AS scope */
    enum lsa_role role;
    struct lsa_header header; /* the length and the checksum are worked out */
    struct octets body;
    bool bad_checksum;
};

struct wire_packet {
    int64_t time;
    uint8_t version, type, instance;
    uint32_t router, area;
    struct ip_address source, destination; /* AllSPFRouters, if the latter is of no family */
    uint32_t options;
    struct hello hello;
    struct database_description dd;
    const uint32_t *neighbors;
    size_t neighbor_count;
    const struct wire_lsa *lsas; /* carried by an update; named by a DD, request or ack */
    size_t lsa_count;
    const char *password; /* OSPFv2 simple authentication, or NULL */
    uint8_t key_id;       /* unless 0, OSPFv2 cryptographic authentication with a digest of zeros */
    uint32_t auth_sequence;
    bool bad_checksum;
};

/* The pool owns the bytes. */
struct octets wire_lsa_bytes(struct pool *pool, uint8_t version, const struct wire_lsa *lsa);
/* An Ethernet frame. */
struct octets wire_frame(struct pool *pool, const struct wire_packet *packet);

#endif
