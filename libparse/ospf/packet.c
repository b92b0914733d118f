/* The packet header and the fixed part of each body: RFC 2328 A.3, RFC 5340 A.3. */
#include "libparse/ospf/packet.h"

#include "libparse/ospf/checksum.h"
#include "libparse/ospf/names.h"
#include "libparse/ospf/packet_general.h"
#include "libparse/ospf/packet_list.h"
#include "libparse/ospf/packet_walk.h"
#include "libparse/ospf/trailer.h"

enum {
    IP_PROTOCOL_OSPF = 89,
    LENGTH_OFFSET = 2,
    V2_AUTH_DATA_OFFSET = 16,
    V2_HEADER_SIZE = 24,
};

static const struct value_name type_names[] = {
    {PACKET_HELLO, "hello"},   {PACKET_DD, "dd"},   {PACKET_REQUEST, "request"},
    {PACKET_UPDATE, "update"}, {PACKET_ACK, "ack"}, {0, NULL},
};

static const struct flag_name dd_flag_names[] = {
    {DD_M6, "M6"}, {DD_INIT, "I"}, {DD_MORE, "M"}, {DD_MASTER, "MS"}, {0, NULL},
};

static const char *const checksum_names[] = {
    [CHECKSUM_GOOD] = "good",
    [CHECKSUM_BAD] = "bad",
    [CHECKSUM_UNUSED] = "unused",
    [CHECKSUM_UNKNOWN] = "unknown",
};

static const char *const auth_status_names[] = {
    [AUTH_GOOD] = "good",
    [AUTH_BAD] = "bad",
    [AUTH_NO_KEY] = "no-key",
    [AUTH_CUT] = "unknown",
    [AUTH_UNKNOWN_ALGORITHM] = "cannot-verify",
};

const char *packet_type_name(uint8_t type)
{
    const char *name = value_name(type_names, type);
    return name ? name : "unknown";
}

/* The part of the header that both versions share, after the type. */
DISSECT_INLINE void read_common_fields(struct dissector *d, struct ospf_packet *packet)
{
    packet->length = field_u16(d, "length");
    packet->router = field_router(d, "router");
    packet->area = field_id(d, "area");
    (void)field_hex(d, "checksum", 2);
    if (d->fields)
        show_label(d, "checksum_status", 2, checksum_names[packet->checksum]);
    packet->instance = field_u8(d, "instance"); /* in OSPFv2 by RFC 6549 */
}

DISSECT_INLINE void read_header(struct dissector *d, struct ospf_packet *packet)
{
    packet->version = field_u8(d, "version");
    if (packet->version != 2 && packet->version != 3)
        note_malformed(d, 0, "version", "is neither 2 nor 3");
    packet->type = (uint8_t)field_raw(d, "type", 1);
    if (d->fields)
        show_label(d, "type", 1, packet_type_name(packet->type));
    if (packet->type < PACKET_HELLO || packet->type > PACKET_ACK)
        note_malformed(d, 1, "type", "is none of the five packet types");
    read_common_fields(d, packet);
    if (packet->version == 2)
        read_v2_authentication(d, packet);
    else
        field_reserved(d, 1);
}

static void read_options(struct dissector *d, struct ospf_packet *packet)
{
    if (packet->version == 2)
        packet->options = field_flags(d, "options", 1, v2_option_names);
    else
        packet->options =
            field_flags(d, "options", 3, packet->mt_bit ? v3_option_names : v3_lls_option_names);
}

static void read_hello(struct dissector *d, struct ospf_packet *packet)
{
    struct hello *hello = &packet->hello;
    if (packet->version == 2) {
        hello->mask = field_id(d, "mask");
        hello->hello_interval = field_u16(d, "hello_interval");
        read_options(d, packet);
        hello->priority = field_u8(d, "priority");
        hello->dead_interval = field_u32(d, "dead_interval");
    } else {
        hello->interface_id = field_u32(d, "interface_id");
        hello->priority = field_u8(d, "priority");
        read_options(d, packet);
        hello->hello_interval = field_u16(d, "hello_interval");
        hello->dead_interval = field_u16(d, "dead_interval");
    }
    enum field_type elected = packet->version == 2 ? FIELD_ID : FIELD_ROUTER;
    hello->dr = field_integer(d, "dr", elected, 4);
    hello->bdr = field_integer(d, "bdr", elected, 4);
}

static void read_dd(struct dissector *d, struct ospf_packet *packet)
{
    if (packet->version == 2) {
        packet->dd.mtu = field_u16(d, "mtu");
        read_options(d, packet);
    } else {
        field_reserved(d, 1);
        read_options(d, packet);
        packet->dd.mtu = field_u16(d, "mtu");
        field_reserved(d, 1);
    }
    packet->dd.flags = (uint8_t)field_flags(d, "flags", 1, dd_flag_names);
    packet->dd.sequence = field_u32(d, "dd_seq");
}

/* Leaves `d` at the end of the packet, and the list unread in `packet->list`. */
DISSECT_INLINE void read_body(struct dissector *d, struct ospf_packet *packet)
{
    if (packet->length < d->in.at)
        note_malformed(d, LENGTH_OFFSET, "length", "is less than the header's size");
    struct cursor outer = region_enter(d, packet->length - d->in.at, LENGTH_OFFSET, "length");
    if (packet->type == PACKET_HELLO)
        read_hello(d, packet);
    else if (packet->type == PACKET_DD)
        read_dd(d, packet);
    else if (packet->type == PACKET_UPDATE)
        packet->lsa_count = field_u32(d, "lsa_count");
    if (dissect_ok(d))
        packet->list = cursor_copy(&d->in);
    region_leave(d, outer);
}

/* RFC 5340 A.3.1, and RFC 7949 3.3 over IPv4. */
static uint32_t pseudo_header_sum(const struct ospf_packet *packet)
{
    const struct datagram *ip = packet->ip;
    return internet_sum(ip->source.bytes, sizeof ip->source.bytes) +
           internet_sum(ip->destination.bytes, sizeof ip->destination.bytes) + packet->length +
           IP_PROTOCOL_OSPF;
}

/* RFC 2328 D.4 leaves these 64 bits out. In one's complement, adding the complement subtracts. */
static uint64_t less_auth_data(const uint8_t *header)
{
    struct cursor in = cursor_over(header, V2_HEADER_SIZE, V2_HEADER_SIZE);
    cursor_skip(&in, V2_AUTH_DATA_OFFSET);
    uint64_t complement = ~take_u64(&in);
    return (complement >> 32) + (complement & UINT32_MAX);
}

static inline enum checksum_state verify_checksum(const struct ospf_packet *packet,
                                                  size_t header_size)
{
    if (auth_is_cryptographic(&packet->auth))
        return CHECKSUM_UNUSED;
    struct cursor in = cursor_copy(&packet->ip->payload);
    const uint8_t *bytes = take_bytes(&in, packet->length);
    bool lacks_pseudo_header = packet->version == 3 && packet->ip->source.family == FAMILY_NONE;
    if (!bytes || packet->length < header_size || lacks_pseudo_header)
        return CHECKSUM_UNKNOWN;
    uint64_t sum = internet_sum(bytes, packet->length) +
                   (packet->version == 2 ? less_auth_data(bytes) : pseudo_header_sum(packet));
    if (internet_checksum(sum) == 0)
        return CHECKSUM_GOOD;
    /* What the capture cut off may be an authentication trailer. */
    bool cut = packet->version == 3 && cursor_available(&in) < cursor_left(&in);
    return cut ? CHECKSUM_UNKNOWN : CHECKSUM_BAD;
}

/* An OSPFv2 packet with a damaged version field would show its password as an OSPFv3 body. */
static bool may_hide_password(const struct ospf_packet *packet)
{
    return packet->version == 3 && packet->ip->source.family != FAMILY_IPV6 &&
           packet->ip->payload.bytes[V2_AUTH_DATA_OFFSET - 1] == AUTH_SIMPLE &&
           packet->checksum != CHECKSUM_GOOD;
}

static enum af_bit find_af_bit(const struct ospf_packet *packet)
{
    enum af_bit found = AF_BIT_UNSEEN;
    if (!instance_may_be_ipv4(packet->version, packet->instance) || packet->error.status != READ_OK)
        return found;
    if (packet->type == PACKET_HELLO)
        return packet->options & V3_OPTION_AF ? AF_SET_IN_HELLO : AF_CLEAR_IN_HELLO;
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa lsa; packet->type == PACKET_UPDATE && packet_next_lsa(&walk, &lsa);)
        found = af_bit_merge(found, lsa_af_bit(packet->version, packet->instance, &lsa));
    return found;
}

/*
 * A short cut for the commonest packet: a whole OSPFv2 update or ack without authentication, and
 * with nothing after it. With the size known, the compiler drops the cursor's checks.
 */
static bool read_plain(const struct cursor *payload, struct ospf_packet *packet)
{
    enum { SIZE = V2_HEADER_SIZE + sizeof packet->lsa_count, AUTH_DATA_SIZE = 8 };
    if (payload->captured < SIZE || payload->captured != payload->end)
        return false;
    struct dissector d = {.in = cursor_over(payload->bytes, SIZE, SIZE)};
    packet->version = take_u8(&d.in);
    packet->type = take_u8(&d.in);
    read_common_fields(&d, packet);
    bool is_update = packet->type == PACKET_UPDATE;
    if (packet->version != 2 || (!is_update && packet->type != PACKET_ACK) ||
        packet->length != payload->end || take_u8(&d.in) != AUTH_NONE)
        return false;
    cursor_skip(&d.in, AUTH_DATA_SIZE);
    packet->lsa_count = is_update ? take_u32(&d.in) : 0;
    packet->list = cursor_over(payload->bytes, payload->end, payload->end);
    packet->list.at = d.in.at;
    packet->checksum = verify_checksum(packet, V2_HEADER_SIZE);
    return true;
}

bool packet_read(const struct frame *frame, const struct datagram *ip, struct ospf_packet *packet)
{
    *packet = (struct ospf_packet){.frame = frame, .ip = ip, .checksum = CHECKSUM_UNKNOWN};
    return read_plain(&ip->payload, packet) || packet_read_general(frame, ip, packet);
}

bool packet_read_general(const struct frame *frame, const struct datagram *ip,
                         struct ospf_packet *packet)
{
    *packet = (struct ospf_packet){.frame = frame, .ip = ip, .checksum = CHECKSUM_UNKNOWN};
    struct dissector d = {.in = cursor_copy(&ip->payload)};
    read_header(&d, packet);
    if (!dissect_ok(&d)) {
        packet->error = d.error;
        return false;
    }
    size_t header_size = d.in.at;
    read_body(&d, packet);
    packet->error = d.error;
    read_trailers(&d, packet);
    if (packet->error.status == READ_OK)
        packet->oddity = dissect_ok(&d) ? d.oddity : d.error;
    packet->af_bit = find_af_bit(packet);
    packet->checksum = verify_checksum(packet, header_size);
    if (!may_hide_password(packet))
        return true;
    packet->error = (struct read_error){READ_MALFORMED, 0, "version", "is 3 in an OSPFv2 header"};
    return false;
}

void packet_describe(const struct ospf_packet *packet, const bool *ipv4_topologies,
                     struct field_sink *fields)
{
    struct ospf_packet again = *packet;
    struct dissector d = {.in = packet->ip->payload, .fields = fields};
    read_header(&d, &again);
    if (packet->auth.status != AUTH_UNCHECKED)
        show_label(&d, "auth_status", 0, auth_status_names[packet->auth.status]);
    read_body(&d, &again);
    struct read_error list_error = packet_describe_list(packet, ipv4_topologies, fields);
    read_trailers(&d, &again);
    show_error(fields, list_error.status == READ_OK ? &d.error : &list_error);
}
