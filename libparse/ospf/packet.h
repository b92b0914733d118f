/* The five OSPF packets, of both versions. */
#ifndef LIBPARSE_OSPF_PACKET_H
#define LIBPARSE_OSPF_PACKET_H

#include "libparse/link/link.h"
#include "libparse/ospf/lsa.h"

enum packet_type { PACKET_HELLO = 1, PACKET_DD, PACKET_REQUEST, PACKET_UPDATE, PACKET_ACK };

/* RFC 2328 A.2 and RFC 5340 A.2. E, N and DC are the same bit in both versions. */
enum ospf_option {
    OPTION_E = 0x02,
    OPTION_N = 0x08,
    OPTION_DC = 0x20,
    V2_OPTION_MT = 0x01,
    V2_OPTION_L = 0x10,
    V2_OPTION_O = 0x40,
    V2_OPTION_DN = 0x80,
    V3_OPTION_V6 = 0x01,
    V3_OPTION_R = 0x10,
    V3_OPTION_AF = 0x100,
    V3_OPTION_L_OR_MT = 0x200,
    V3_OPTION_AT = 0x400,
};

enum dd_flag { DD_MASTER = 0x01, DD_MORE = 0x02, DD_INIT = 0x04, DD_M6 = 0x10 };

enum auth_type { AUTH_NONE, AUTH_SIMPLE, AUTH_CRYPTOGRAPHIC, AUTH_EXTENDED_SEQUENCE };

enum checksum_state {
    CHECKSUM_GOOD,
    CHECKSUM_BAD,
    CHECKSUM_UNUSED,  /* cryptographic authentication stands in for it */
    CHECKSUM_UNKNOWN, /* the capture cut the packet */
};

struct hello {
    uint32_t mask;         /* OSPFv2 */
    uint32_t interface_id; /* OSPFv3 */
    uint32_t dead_interval;
    uint32_t dr, bdr; /* addresses in OSPFv2, router ids in OSPFv3 */
    uint16_t hello_interval;
    uint8_t priority;
};

struct database_description {
    uint32_t sequence;
    uint16_t mtu;
    uint8_t flags; /* enum dd_flag */
};

/* What the user's keys say of a packet. */
enum auth_status {
    AUTH_UNCHECKED, /* there are no keys, or there is nothing to check */
    AUTH_GOOD,
    AUTH_BAD,
    AUTH_NO_KEY, /* none is for this packet */
    AUTH_CUT,    /* the capture cut the digest off */
    AUTH_UNKNOWN_ALGORITHM,
    AUTH_STATUSES
};

struct authentication {
    enum auth_status status;
    uint8_t type; /* enum auth_type, or an unknown value; an OSPFv3 trailer is cryptographic */
    uint32_t key_id;
    uint64_t sequence;
    uint16_t digest_size;
    size_t digest_offset; /* in the IP payload; 0 unless the whole digest was captured */
};

static inline bool auth_is_cryptographic(const struct authentication *auth)
{
    return auth->type == AUTH_CRYPTOGRAPHIC || auth->type == AUTH_EXTENDED_SEQUENCE;
}

struct ospf_packet {
    const struct frame *frame;
    const struct datagram *ip;
    uint8_t version, type, instance;
    uint32_t router, area;
    enum checksum_state checksum;
    struct authentication auth;
    uint32_t options; /* of a Hello or DD */
    bool has_lls;     /* a sound LLS block follows (RFC 5613) */
    /*
     * The Hello or DD has the MT bit. In OSPFv2 that is exclusion mode (RFC 4915 4.2). In OSPFv3
     * it is MT capability, and is false where the same bit announces an LLS block.
     */
    bool mt_bit;
    enum af_bit af_bit; /* of this packet and, from a reader, of its instance's earlier ones */
    struct hello hello;
    struct database_description dd;
    uint16_t length;          /* packet_copy.c compares the fields above as bytes */
    uint32_t lsa_count;       /* what an update announces */
    struct cursor list;       /* the neighbors, headers, requests or LSAs */
    struct read_error error;  /* in the body's fixed part: if set, only the header is known */
    struct read_error oddity; /* in what follows the packet; there is one if `cause` is set */
};

/* "hello", "dd", "request", "update" or "ack". */
const char *packet_type_name(uint8_t type);

/* False, with `packet->error` set, if there is no OSPF header to go by. */
bool packet_read(const struct frame *frame, const struct datagram *ip, struct ospf_packet *packet);

/* A place in a packet's list. When a `next` gives false, `error` tells whether that was the end. */
struct packet_walk {
    const struct ospf_packet *packet;
    struct cursor in;
    uint32_t count;
    struct read_error error;
};

static inline struct packet_walk packet_walk(const struct ospf_packet *packet)
{
    return (struct packet_walk){.packet = packet, .in = cursor_copy(&packet->list)};
}

/* The steps over LSAs and their headers are in packet_walk.h. */
bool packet_next_neighbor(struct packet_walk *walk, uint32_t *router);
/* All at once, and their number. `routers` is NULL, or has room for each 4 available bytes. */
uint32_t packet_take_neighbors(struct packet_walk *walk, uint32_t *routers);

/* Every field, from "version" on, with no group around them. */
void packet_describe(const struct ospf_packet *packet, const bool *ipv4_topologies,
                     struct field_sink *fields);

/* Reports the error, the oddity and a bad packet checksum, whatever packet_read returned. */
void packet_report(const struct ospf_packet *packet, const struct reporter *reporter);
/* Reports what ended a walk, if that was an error. */
void packet_report_walk(const struct packet_walk *walk, const struct reporter *reporter);
/* Verifies the checksum and the body, and reports what is wrong or odd. */
bool lsa_verify(const struct lsa *lsa, const struct frame_ref *source,
                const struct lsa_context *context, const struct reporter *reporter);
/* Walks the whole list and reports what is wrong, for callers that do not walk it themselves. */
void packet_verify_list(const struct ospf_packet *packet, const bool *ipv4_topologies,
                        const struct reporter *reporter);

#endif
