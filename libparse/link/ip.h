/* The parts of IP headers that are read both by their steps and by the short cut in link.c. */
#ifndef LIBPARSE_LINK_IP_H
#define LIBPARSE_LINK_IP_H

#include "libparse/link/layer.h"

enum {
    IPV4_HEADER_SIZE = 20,
    IPV4_MORE_FRAGMENTS = 0x2000,
    IPV4_FRAGMENT_OFFSET = 0x1FFF,
    IPV6_HEADER_SIZE = 40,
};

struct ipv4_header {
    size_t size, total_size;
    uint16_t id;
    uint16_t fragment; /* the offset and IPV4_MORE_FRAGMENTS: 0 in a whole packet */
    uint8_t version, time_to_live, protocol;
};

/* RFC 791 3.1, up to the addresses. */
static inline struct ipv4_header take_ipv4_header(struct cursor *in)
{
    uint8_t first = take_u8(in);
    struct ipv4_header header = {.version = first >> 4, .size = (first & 0x0FU) * sizeof(uint32_t)};
    cursor_skip(in, 1); /* type of service */
    header.total_size = take_u16(in);
    header.id = take_u16(in);
    header.fragment = take_u16(in) & (IPV4_MORE_FRAGMENTS | IPV4_FRAGMENT_OFFSET);
    header.time_to_live = take_u8(in);
    header.protocol = take_u8(in);
    cursor_skip(in, 2); /* the checksum, which offloading leaves wrong in a sender's capture */
    return header;
}

static inline void take_ip_addresses(struct cursor *in, enum family family,
                                     struct datagram *datagram)
{
    size_t size = family_bits(family) / 8;
    const uint8_t *bytes = take_bytes(in, 2 * size);
    memset(&datagram->source, 0, sizeof datagram->source);
    memset(&datagram->destination, 0, sizeof datagram->destination);
    datagram->source.family = datagram->destination.family = (uint8_t)family;
    if (bytes) {
        memcpy(datagram->source.bytes, bytes, size);
        memcpy(datagram->destination.bytes, bytes + size, size);
    }
}

#endif
