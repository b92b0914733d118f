#include "libparse/ospf/compose.h"

#include "libparse/link/numbers.h"
#include "libparse/ospf/checksum.h"
#include "libparse/ospf/lls.h"

enum {
    ETHERNET_BYTES = 14,
    IPV4_BYTES = 20,
    IPV6_BYTES = 40,
    V2_HEADER_BYTES = 24,
    V3_HEADER_BYTES = 16,
    HELLO_BYTES = 20,
    IPV4_CHECKSUM_AT = 10,
    OSPF_CHECKSUM_AT = 12,
    INTERNETWORK_CONTROL = 0xC0,
};

/* A frame of a known size, filled from front to back. */
struct pen {
    const struct envelope *envelope;
    uint8_t *start, *packet, *at;
    size_t length, trailer; /* of the OSPF packet, and of what follows it */
};

static void store(uint8_t *place, size_t size, uint32_t value)
{
    for (size_t i = 0; i < size; i++)
        place[i] = (uint8_t)(value >> 8 * (size - 1 - i));
}

static void put(struct pen *pen, size_t size, uint32_t value)
{
    store(pen->at, size, value);
    pen->at += size;
}

static void put_bytes(struct pen *pen, const uint8_t *bytes, size_t size)
{
    memcpy(pen->at, bytes, size);
    pen->at += size;
}

static size_t address_size(const struct ip_address *address)
{
    return family_bits(address->family) / 8;
}

/* A group's own (RFC 1112 6.4, RFC 2464 7), or a local one that is made of the IP address. */
static void put_mac(struct pen *pen, const struct ip_address *address)
{
    const uint8_t *tail = address->bytes + address_size(address) - 4;
    if (address_is_multicast(address) && address->family == FAMILY_IPV4) {
        put(pen, 4, 0x01005E00U | (tail[1] & 0x7FU));
        put_bytes(pen, tail + 2, 2);
        return;
    }
    put(pen, 2, address_is_multicast(address) ? 0x3333 : 0x0200);
    put_bytes(pen, tail, 4);
}

static void put_ip(struct pen *pen)
{
    const struct envelope *envelope = pen->envelope;
    uint32_t payload = (uint32_t)(pen->length + pen->trailer);
    bool ipv4 = envelope->source.family == FAMILY_IPV4;
    put_mac(pen, &envelope->destination);
    put_mac(pen, &envelope->source);
    put(pen, 2, ipv4 ? ETHERTYPE_IPV4 : ETHERTYPE_IPV6);
    uint8_t *header = pen->at;
    if (ipv4) {
        put(pen, 2, 0x4500 | INTERNETWORK_CONTROL);
        put(pen, 2, IPV4_BYTES + payload);
        put(pen, 4, 0); /* identification and fragment */
        put(pen, 1, envelope->hop_limit);
        put(pen, 1, PROTOCOL_OSPF);
        put(pen, 2, 0);
    } else {
        put(pen, 4, 6U << 28 | INTERNETWORK_CONTROL << 20);
        put(pen, 2, payload);
        put(pen, 1, PROTOCOL_OSPF);
        put(pen, 1, envelope->hop_limit);
    }
    put_bytes(pen, envelope->source.bytes, address_size(&envelope->source));
    put_bytes(pen, envelope->destination.bytes, address_size(&envelope->source));
    if (ipv4)
        store(header + IPV4_CHECKSUM_AT, 2, internet_checksum(internet_sum(header, IPV4_BYTES)));
}

/* RFC 2328 A.3.1 with the instance id of RFC 6549, and RFC 5340 A.3.1. */
static struct pen begin(struct pool *pool, const struct envelope *envelope, uint8_t type,
                        size_t body, size_t trailer)
{
    bool v2 = envelope->version == 2, ipv4 = envelope->source.family == FAMILY_IPV4;
    struct pen pen = {.envelope = envelope,
                      .length = (v2 ? V2_HEADER_BYTES : V3_HEADER_BYTES) + body,
                      .trailer = trailer};
    if (pen.length + trailer + (ipv4 ? IPV4_BYTES : 0) > UINT16_MAX)
        pool_refuse(pool, "a packet of %zu bytes is too long for IP", pen.length + trailer);
    pen.start = pen.at = pool_alloc(pool, 1, ETHERNET_BYTES + IPV6_BYTES + pen.length + trailer);
    put_ip(&pen);
    pen.packet = pen.at;
    put(&pen, 1, envelope->version);
    put(&pen, 1, type);
    put(&pen, 2, (uint32_t)pen.length);
    put(&pen, 4, envelope->router);
    put(&pen, 4, envelope->area);
    put(&pen, 2, 0);
    put(&pen, 1, envelope->instance);
    pen.at = pen.packet + pen.length - body;
    return pen;
}

static struct composed finish(const struct pen *pen)
{
    const struct envelope *envelope = pen->envelope;
    uint64_t sum = internet_sum(pen->packet, pen->length);
    if (envelope->version == 3) /* the pseudo-header, which over IPv4 is RFC 7949's */
        sum += (uint64_t)internet_sum(envelope->source.bytes, address_size(&envelope->source)) +
               internet_sum(envelope->destination.bytes, address_size(&envelope->source)) +
               pen->length + PROTOCOL_OSPF;
    store(pen->packet + OSPF_CHECKSUM_AT, 2, internet_checksum(sum));
    return (struct composed){pen->start, (size_t)(pen->at - pen->start)};
}

struct envelope envelope_of_router(uint8_t version, uint8_t instance, uint32_t router,
                                   uint32_t area)
{
    struct envelope envelope = {.version = version,
                                .instance = instance,
                                .hop_limit = 1,
                                .router = router,
                                .area = area,
                                .source = address_ipv4(router),
                                .destination = address_ipv4(0xE0000005)};
    if (version == 2)
        return envelope;
    envelope.source = (struct ip_address){FAMILY_IPV6, {0xFE, 0x80}};
    store(envelope.source.bytes + 12, 4, router);
    envelope.destination = (struct ip_address){FAMILY_IPV6, {0xFF, 0x02, [15] = 5}};
    return envelope;
}

/* No bit may announce what does not follow. In OSPFv3 the L bit with no block is the MT bit. */
static uint32_t options_of(uint8_t version, const struct hello_contents *contents)
{
    if (version == 2)
        return contents->options & ~(contents->has_lls ? 0U : V2_OPTION_L);
    bool keeps_bit = contents->has_lls || contents->mt_bit;
    return contents->options & ~(V3_OPTION_AT | (keeps_bit ? 0U : V3_OPTION_L_OR_MT));
}

struct composed compose_hello(struct pool *pool, const struct envelope *envelope,
                              const struct hello_contents *contents)
{
    const struct hello *hello = &contents->hello;
    /* Wireshark takes the MT bit for L, and the packet for malformed unless four bytes follow. */
    bool padded = envelope->version == 3 && contents->mt_bit;
    struct pen pen = begin(pool, envelope, PACKET_HELLO, HELLO_BYTES + 4 * contents->neighbor_count,
                           contents->has_lls || padded ? LLS_HEADER_SIZE : 0);
    if (envelope->version == 2) {
        put(&pen, 4, hello->mask);
        put(&pen, 2, hello->hello_interval);
        put(&pen, 1, options_of(2, contents));
        put(&pen, 1, hello->priority);
        put(&pen, 4, hello->dead_interval);
    } else {
        put(&pen, 4, hello->interface_id);
        put(&pen, 1, hello->priority);
        put(&pen, 3, options_of(3, contents));
        put(&pen, 2, hello->hello_interval);
        put(&pen, 2, hello->dead_interval);
    }
    put(&pen, 4, hello->dr);
    put(&pen, 4, hello->bdr);
    for (size_t i = 0; i < contents->neighbor_count; i++)
        put(&pen, 4, contents->neighbors[i]);
    if (contents->has_lls) { /* RFC 5613 2.2: the checksum, and a length of one word */
        put(&pen, 2, internet_checksum(1));
        put(&pen, 2, 1);
    } else if (padded) {
        put(&pen, LLS_HEADER_SIZE, 0);
    }
    return finish(&pen);
}

struct composed compose_update(struct pool *pool, const struct envelope *envelope,
                               const struct aged_lsa *lsas, size_t count)
{
    size_t body = 4;
    for (size_t i = 0; i < count; i++)
        body += lsas[i].size;
    struct pen pen = begin(pool, envelope, PACKET_UPDATE, body, 0);
    put(&pen, 4, (uint32_t)count);
    for (size_t i = 0; i < count; i++) {
        put(&pen, 2, lsas[i].age);
        put_bytes(&pen, lsas[i].bytes + 2, lsas[i].size - 2U);
    }
    return finish(&pen);
}
