#include "tests/support/wire.h"

enum {
    PROTOCOL_OSPF = 89,
    ETHER_IPV4 = 0x0800,
    ETHER_IPV6 = 0x86DD,
    INTERNETWORK_CONTROL = 0xC0,
    IPV4_HEADER = 20,
    IPV4_CHECKSUM_AT = 10,
    PACKET_LENGTH_AT = 2,
    PACKET_CHECKSUM_AT = 12,
    PASSWORD_AT = 16,
    PASSWORD_SIZE = 8,
    LSA_AGE_SIZE = 2,
    LSA_CHECKSUM_AT = 16,
    CHECKSUM_DAMAGE = 0x0110,
    FIRST_CAPACITY = 128,
};

void put_number(struct octets *out, size_t size, uint64_t value)
{
    if (!out->at) { /* room for most things at once: growing is slow under a sanitizer */
        out->capacity = FIRST_CAPACITY;
        out->at = pool_resize(out->pool, NULL, FIRST_CAPACITY, 1);
    }
    while (size--)
        VEC_PUSH(out->pool, *out, (uint8_t)(value >> (8 * size)));
}

void put_octets(struct octets *out, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        put_number(out, 1, bytes[i]);
}

void patch_u16(struct octets *out, size_t offset, size_t value)
{
    out->at[offset] = (uint8_t)(value >> 8);
    out->at[offset + 1] = (uint8_t)value;
}

/* RFC 2328 12.1.7, over all but the age, with the checksum field zero. */
static unsigned fletcher(const struct octets *lsa)
{
    long c0 = 0, c1 = 0;
    for (size_t i = LSA_AGE_SIZE; i < lsa->count; i++) {
        c0 = (c0 + lsa->at[i]) % 255;
        c1 = (c1 + c0) % 255;
    }
    long x = ((long)(lsa->count - LSA_CHECKSUM_AT - 1) * c0 - c1) % 255;
    if (x <= 0)
        x += 255;
    long y = 510 - c0 - x;
    return (unsigned)(x << 8 | (y > 255 ? y - 255 : y));
}

/* RFC 1071. */
static unsigned internet_checksum(const struct octets *data)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < data->count; i++)
        sum += (uint32_t)data->at[i] << (i % 2 ? 0 : 8);
    return 0xFFFF - (sum - 1) % 0xFFFF - 1;
}

struct octets wire_lsa_bytes(struct pool *pool, uint8_t version, const struct wire_lsa *lsa)
{
    const struct lsa_header *header = &lsa->header;
    struct octets out = {.pool = pool};
    put_number(&out, 2, header->age | (header->do_not_age ? (unsigned)DO_NOT_AGE : 0U));
    put_number(&out, 2, (version == 2 ? (unsigned)header->options << 8 : 0U) | header->type);
    put_number(&out, 4, header->id);
    put_number(&out, 4, header->adv_router);
    put_number(&out, 4, header->sequence);
    put_number(&out, 2, 0);
    put_number(&out, 2, LSA_HEADER_SIZE + lsa->body.count);
    put_octets(&out, lsa->body.at, lsa->body.count);
    patch_u16(&out, LSA_CHECKSUM_AT, fletcher(&out) ^ (lsa->bad_checksum ? CHECKSUM_DAMAGE : 0U));
    return out;
}

static void put_hello(struct octets *out, const struct wire_packet *packet)
{
    const struct hello *hello = &packet->hello;
    if (packet->version == 2) {
        put_number(out, 4, hello->mask);
        put_number(out, 2, hello->hello_interval);
        put_number(out, 1, packet->options);
        put_number(out, 1, hello->priority);
        put_number(out, 4, hello->dead_interval);
    } else {
        put_number(out, 4, hello->interface_id);
        put_number(out, 1, hello->priority);
        put_number(out, 3, packet->options);
        put_number(out, 2, hello->hello_interval);
        put_number(out, 2, hello->dead_interval);
    }
    put_number(out, 4, hello->dr);
    put_number(out, 4, hello->bdr);
    for (size_t i = 0; i < packet->neighbor_count; i++)
        put_number(out, 4, packet->neighbors[i]);
}

static void put_lsas(struct octets *out, const struct wire_packet *packet, bool whole)
{
    for (size_t i = 0; i < packet->lsa_count; i++) {
        struct octets lsa = wire_lsa_bytes(out->pool, packet->version, &packet->lsas[i]);
        put_octets(out, lsa.at, whole ? lsa.count : LSA_HEADER_SIZE);
    }
}

static void put_dd(struct octets *out, const struct wire_packet *packet)
{
    if (packet->version == 3)
        put_number(out, 4, packet->options);
    put_number(out, 2, packet->dd.mtu);
    put_number(out, 1, packet->version == 2 ? packet->options : 0);
    put_number(out, 1, packet->dd.flags);
    put_number(out, 4, packet->dd.sequence);
    put_lsas(out, packet, false);
}

static void put_request(struct octets *out, const struct wire_packet *packet)
{
    for (size_t i = 0; i < packet->lsa_count; i++) {
        put_number(out, 4, packet->lsas[i].header.type);
        put_number(out, 4, packet->lsas[i].header.id);
        put_number(out, 4, packet->lsas[i].header.adv_router);
    }
}

static void put_update(struct octets *out, const struct wire_packet *packet)
{
    put_number(out, 4, packet->lsa_count);
    put_lsas(out, packet, true);
}

static void put_ack(struct octets *out, const struct wire_packet *packet)
{
    put_lsas(out, packet, false);
}

static void (*const put_body[])(struct octets *, const struct wire_packet *) = {
    [PACKET_HELLO] = put_hello,   [PACKET_DD] = put_dd,   [PACKET_REQUEST] = put_request,
    [PACKET_UPDATE] = put_update, [PACKET_ACK] = put_ack,
};

static void put_addresses(struct octets *out, const struct wire_packet *packet)
{
    bool ipv4 = packet->source.family == FAMILY_IPV4;
    struct ip_address destination = packet->destination;
    if (!destination.family)
        (void)address_parse(ipv4 ? "224.0.0.5" : "ff02::5", &destination);
    put_octets(out, packet->source.bytes, ipv4 ? 4 : 16);
    put_octets(out, destination.bytes, ipv4 ? 4 : 16);
}

/* OSPFv3 adds a pseudo-header (RFC 5340 A.3.1), whose sum is the same in both families' layouts. */
static unsigned packet_sum(const struct octets *ospf, const struct wire_packet *packet)
{
    struct octets summed = {.pool = ospf->pool};
    if (packet->version == 3) {
        put_addresses(&summed, packet);
        put_number(&summed, 4, ospf->count);
        put_number(&summed, 4, PROTOCOL_OSPF);
    }
    put_octets(&summed, ospf->at, ospf->count);
    return internet_checksum(&summed) ^ (packet->bad_checksum ? CHECKSUM_DAMAGE : 0U);
}

/* RFC 2328 D.3. */
static void add_digest(struct octets *out, const struct wire_packet *packet)
{
    static const uint8_t digest[16];
    patch_u16(out, PACKET_CHECKSUM_AT, 0);
    out->at[PASSWORD_AT - 1] = AUTH_CRYPTOGRAPHIC;
    patch_u16(out, PASSWORD_AT + 2, (size_t)packet->key_id << 8 | sizeof digest);
    patch_u16(out, PASSWORD_AT + 4, packet->auth_sequence >> 16);
    patch_u16(out, PASSWORD_AT + 6, packet->auth_sequence & UINT16_MAX);
    put_octets(out, digest, sizeof digest);
}

static struct octets ospf_bytes(struct pool *pool, const struct wire_packet *packet)
{
    struct octets out = {.pool = pool};
    put_number(&out, 1, packet->version);
    put_number(&out, 1, packet->type);
    put_number(&out, 2, 0);
    put_number(&out, 4, packet->router);
    put_number(&out, 4, packet->area);
    put_number(&out, 2, 0);
    put_number(&out, 1, packet->instance);
    put_number(&out, 1, packet->password ? AUTH_SIMPLE : AUTH_NONE);
    if (packet->version == 2)
        put_number(&out, PASSWORD_SIZE, 0);
    put_body[packet->type](&out, packet);
    patch_u16(&out, PACKET_LENGTH_AT, out.count);
    patch_u16(&out, PACKET_CHECKSUM_AT, packet_sum(&out, packet));
    if (packet->password)
        memcpy(out.at + PASSWORD_AT, packet->password, strnlen(packet->password, PASSWORD_SIZE));
    if (packet->key_id)
        add_digest(&out, packet);
    return out;
}

static struct octets ip_header(struct pool *pool, const struct wire_packet *packet, size_t payload)
{
    struct octets out = {.pool = pool};
    bool ipv4 = packet->source.family == FAMILY_IPV4;
    if (ipv4) {
        put_number(&out, 1, FAMILY_IPV4 << 4 | IPV4_HEADER / 4);
        put_number(&out, 1, INTERNETWORK_CONTROL);
        put_number(&out, 2, IPV4_HEADER + payload);
        put_number(&out, 4, 0); /* identification and fragment offset */
        put_number(&out, 1, 1); /* time to live */
        put_number(&out, 1, PROTOCOL_OSPF);
        put_number(&out, 2, 0);
    } else {
        put_number(&out, 4, FAMILY_IPV6 << 28 | INTERNETWORK_CONTROL << 20);
        put_number(&out, 2, payload);
        put_number(&out, 1, PROTOCOL_OSPF);
        put_number(&out, 1, 1); /* hop limit */
    }
    put_addresses(&out, packet);
    if (ipv4)
        patch_u16(&out, IPV4_CHECKSUM_AT, internet_checksum(&out));
    return out;
}

struct octets wire_frame(struct pool *pool, const struct wire_packet *packet)
{
    const uint64_t group_ipv4 = 0x01005E000005, group_ipv6 = 0x333300000005;
    const uint64_t locally_administered = 0x020000000000;
    bool ipv4 = packet->source.family == FAMILY_IPV4;
    struct octets ospf = ospf_bytes(pool, packet), ip = ip_header(pool, packet, ospf.count);
    struct octets out = {.pool = pool};
    put_number(&out, 6, ipv4 ? group_ipv4 : group_ipv6);
    put_number(&out, 6, locally_administered | packet->router);
    put_number(&out, 2, ipv4 ? ETHER_IPV4 : ETHER_IPV6);
    put_octets(&out, ip.at, ip.count);
    put_octets(&out, ospf.at, ospf.count);
    return out;
}
