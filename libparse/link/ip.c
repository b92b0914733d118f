/* IPv4 (RFC 791) and IPv6 (RFC 8200). */
#include "libparse/link/layer.h"

enum {
    IPV4_HEADER_SIZE = 20,
    IPV4_ADDRESS_SIZE = 4,
    IPV4_MORE_FRAGMENTS = 0x2000,
    IPV4_FRAGMENT_OFFSET = 0x1FFF,
    IPV6_ADDRESS_SIZE = 16,
    IPV6_MORE_FRAGMENTS = 0x0001,
    IPV6_FRAGMENT_OFFSET = 0xFFF8,
};

/*
 * Drops padding and trailers. A payload longer than its frame counts as cut by the capture:
 * mirror ports and editors slice frames without recording the original length.
 */
static void bound_payload(struct cursor *in, size_t size)
{
    in->end = in->at + size;
    if (in->captured > in->end)
        in->captured = in->end;
}

static inline void take_address(struct cursor *in, enum family family, size_t size,
                                struct ip_address *address)
{
    const uint8_t *bytes = take_bytes(in, size);
    *address = (struct ip_address){.family = (uint8_t)family};
    if (bytes)
        memcpy(address->bytes, bytes, size);
}

/* Only OSPF's faults are worth a report; the others are just counted. */
static enum skip_reason reject(const struct descent *descent, uint8_t protocol,
                               enum skip_reason reason, const char *cause)
{
    return protocol == PROTOCOL_OSPF ? report_lost_packet(descent, reason, cause) : reason;
}

static enum skip_reason reject_short_header(const struct descent *descent, uint8_t protocol)
{
    if (descent->in.status == READ_TRUNCATED)
        return reject(descent, protocol, SKIP_TRUNCATED, "the snap length cut its IP header");
    return reject(descent, protocol, SKIP_MALFORMED, "the frame ends inside its IP header");
}

enum skip_reason step_ipv4(struct descent *descent)
{
    struct cursor *in = &descent->in;
    struct datagram *datagram = descent->datagram;
    uint8_t first = take_u8(in);
    size_t header_size = (size_t)(first & 0x0F) * sizeof(uint32_t);
    cursor_skip(in, 1); /* type of service */
    size_t total_size = take_u16(in);
    cursor_skip(in, 2); /* identification */
    uint16_t fragment = take_u16(in);
    datagram->hop_limit = take_u8(in);
    uint8_t protocol = take_u8(in);
    if (cursor_ok(in) && !layer_is_known(BY_IP_PROTOCOL, protocol))
        return SKIP_OTHER_TRAFFIC;
    cursor_skip(in, 2); /* the checksum, which offloading leaves wrong in a sender's capture */
    take_address(in, FAMILY_IPV4, IPV4_ADDRESS_SIZE, &datagram->source);
    take_address(in, FAMILY_IPV4, IPV4_ADDRESS_SIZE, &datagram->destination);
    if (header_size > IPV4_HEADER_SIZE)
        cursor_skip(in, header_size - IPV4_HEADER_SIZE);

    if (!cursor_ok(in))
        return reject_short_header(descent, protocol);
    if (first >> 4 != FAMILY_IPV4)
        return reject(descent, protocol, SKIP_MALFORMED, "its IPv4 header has another version");
    if (header_size < IPV4_HEADER_SIZE || (total_size && total_size < header_size))
        return reject(descent, protocol, SKIP_MALFORMED, "its IPv4 header has impossible lengths");
    if (fragment & (IPV4_MORE_FRAGMENTS | IPV4_FRAGMENT_OFFSET))
        return SKIP_FRAGMENT;
    if (total_size) /* offloading leaves it 0 */
        bound_payload(in, total_size - header_size);
    return descend(descent, BY_IP_PROTOCOL, protocol);
}

enum skip_reason step_ipv6(struct descent *descent)
{
    struct cursor *in = &descent->in;
    struct datagram *datagram = descent->datagram;
    uint32_t version = take_u32(in) >> 28;
    size_t payload_size = take_u16(in);
    uint8_t protocol = take_u8(in);
    if (cursor_ok(in) && !layer_is_known(BY_IP_PROTOCOL, protocol))
        return SKIP_OTHER_TRAFFIC;
    datagram->hop_limit = take_u8(in);
    take_address(in, FAMILY_IPV6, IPV6_ADDRESS_SIZE, &datagram->source);
    take_address(in, FAMILY_IPV6, IPV6_ADDRESS_SIZE, &datagram->destination);

    if (!cursor_ok(in))
        return reject_short_header(descent, protocol);
    if (version != FAMILY_IPV6)
        return reject(descent, protocol, SKIP_MALFORMED, "its IPv6 header has another version");
    if (payload_size) /* offloading leaves it 0 */
        bound_payload(in, payload_size);
    return descend(descent, BY_IP_PROTOCOL, protocol);
}

/* RFC 8200 4.5. A first fragment that is also the last is a whole packet (RFC 6946). */
enum skip_reason step_ipv6_fragment(struct descent *descent)
{
    struct cursor *in = &descent->in;
    uint8_t protocol = take_u8(in);
    cursor_skip(in, 1);
    uint16_t fragment = take_u16(in);
    cursor_skip(in, 4); /* identification */
    if (!cursor_ok(in))
        return reject_short_header(descent, protocol);
    if (fragment & (IPV6_MORE_FRAGMENTS | IPV6_FRAGMENT_OFFSET))
        return layer_is_known(BY_IP_PROTOCOL, protocol) ? SKIP_FRAGMENT : SKIP_OTHER_TRAFFIC;
    return descend(descent, BY_IP_PROTOCOL, protocol);
}
