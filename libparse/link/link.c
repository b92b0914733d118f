#include "libparse/link/link.h"

#include "libparse/link/ip.h"
#include "libparse/link/reassembly.h"

enum { DEPTH_LIMIT = 64 };

static const struct {
    const char *name, *text;
} skip_reasons[SKIP_REASONS] = {
    [SKIP_NONE] = {"none", "not skipped"},
    [SKIP_OTHER_TRAFFIC] = {"other_traffic", "other traffic"},
    [SKIP_FILTERED] = {"filtered", "filtered out"},
    [SKIP_UNKNOWN_LINK_TYPE] = {"unknown_link_type", "of an unsupported link type"},
    [SKIP_TRUNCATED] = {"truncated", "cut short by the snap length"},
    [SKIP_MALFORMED] = {"malformed", "with a malformed header"},
    [SKIP_TOO_DEEP] = {"too_deep", "nested too deeply"},
    [SKIP_ENCRYPTED] = {"encrypted", "encrypted with ESP"},
    [SKIP_MACSEC] = {"macsec", "encrypted with MACsec"},
    [SKIP_FRAGMENT] = {"reassembled", "joined to other IP fragments"},
    [SKIP_INCOMPLETE] = {"incomplete", "lacking other IP fragments"},
};

const char *skip_reason_text(enum skip_reason reason)
{
    return reason < SKIP_REASONS ? skip_reasons[reason].text : "skipped";
}

const char *skip_reason_name(enum skip_reason reason)
{
    return reason < SKIP_REASONS ? skip_reasons[reason].name : "skipped";
}

enum skip_reason report_lost_packet(const struct layer_walk *walk, enum skip_reason reason,
                                    const char *cause)
{
    if (!walk->guessing)
        report_problem(&walk->decoder->reporter,
                       reason == SKIP_TRUNCATED ? PROBLEM_TRUNCATED : PROBLEM_MALFORMED_PACKET,
                       walk->frame->ref, "an OSPF packet is lost: %s", cause);
    return reason;
}

/* What lies in a reassembled packet has no place in the frame, and gives no tag. */
static void add_tag(struct layer_walk *walk, struct cursor field, enum tag_kind kind, uint32_t mask)
{
    size_t *count = &walk->datagram->tag_count, offset = field.at;
    uint32_t bits = take_u32(&field) & mask;
    if (*count < TAG_LIMIT && offset <= UINT16_MAX && field.bytes == walk->frame->bytes)
        walk->decoder->tags[(*count)++] =
            (struct tag){(uint16_t)kind, (uint16_t)offset, mask, bits};
}

void note_tag(struct layer_walk *walk, enum tag_kind kind, uint32_t mask)
{
    add_tag(walk, walk->in, kind, mask);
}

void note_tunnel(struct layer_walk *walk)
{
    if (!walk->addresses_at)
        return;
    struct cursor field = walk->in;
    field.at = walk->addresses_at;
    unsigned words = family_bits(walk->datagram->source.family) / 32;
    for (unsigned word = 0; word < 2 * words; word++, field.at += sizeof(uint32_t))
        add_tag(walk, field, word < words ? TAG_TUNNEL_SOURCE : TAG_TUNNEL_DESTINATION, UINT32_MAX);
    walk->addresses_at = 0;
}

static enum skip_reason report_link_type(const struct layer_walk *walk)
{
    uint8_t *reported = &walk->decoder->reported_link_types[walk->number / 8];
    uint8_t bit = (uint8_t)(1U << walk->number % 8);
    if (!(*reported & bit))
        report_problem(&walk->decoder->reporter, PROBLEM_SKIPPED, walk->frame->ref,
                       "link type %u is not supported, and its frames are skipped; to keep what "
                       "Wireshark finds in them: tshark -r FILE -U IP -w ip.pcapng",
                       walk->number);
    *reported |= bit;
    return SKIP_UNKNOWN_LINK_TYPE;
}

static enum skip_reason report_depth(const struct layer_walk *walk)
{
    if (!walk->guessing)
        report_problem(&walk->decoder->reporter, PROBLEM_SKIPPED, walk->frame->ref,
                       "the frame is skipped: it has more than %d nested headers", DEPTH_LIMIT);
    return SKIP_TOO_DEEP;
}

enum skip_reason descend_to_payload(struct layer_walk *walk)
{
    while (walk->space != BY_IP_PROTOCOL || walk->number != PROTOCOL_OSPF) {
        layer_step *step = layer_find(walk->space, walk->number);
        if (!step)
            return walk->depth ? SKIP_OTHER_TRAFFIC : report_link_type(walk);
        if (++walk->depth > DEPTH_LIMIT)
            return report_depth(walk);
        enum skip_reason reason = step(walk);
        if (reason != SKIP_NONE)
            return reason;
    }
    const struct cursor *in = &walk->in;
    walk->datagram->payload =
        cursor_over(in->bytes + in->at, cursor_available(in), cursor_left(in));
    return SKIP_NONE;
}

struct link_decoder *link_decoder_new(struct pool *pool, struct reporter reporter,
                                      payload_test *is_sound)
{
    struct link_decoder *decoder = POOL_NEW(pool, struct link_decoder);
    decoder->pool = pool;
    decoder->reporter = reporter;
    decoder->is_sound = is_sound;
    return decoder;
}

/*
 * A short cut for the commonest frame: OSPF in a plain IPv4 header on untagged Ethernet. With the
 * size known, the compiler drops the cursor's checks.
 */
static bool decode_plain(const struct frame *frame, struct datagram *datagram)
{
    enum { HEADERS_SIZE = 2 * MAC_SIZE + 2 + IPV4_HEADER_SIZE };
    if (frame->link_type != LINKTYPE_ETHERNET || frame->captured < HEADERS_SIZE)
        return false;
    struct cursor in = cursor_over(frame->bytes, HEADERS_SIZE, HEADERS_SIZE);
    cursor_skip(&in, 2 * (size_t)MAC_SIZE);
    if (take_u16(&in) != ETHERTYPE_IPV4)
        return false;
    struct ipv4_header ip = take_ipv4_header(&in);
    if (ip.version != FAMILY_IPV4 || ip.size != IPV4_HEADER_SIZE || ip.fragment ||
        ip.total_size < ip.size || ip.protocol != PROTOCOL_OSPF)
        return false;
    take_ip_addresses(&in, FAMILY_IPV4, datagram);
    memcpy(datagram->source_mac, frame->bytes + MAC_SIZE, MAC_SIZE);
    datagram->hop_limit = ip.time_to_live;
    datagram->payload = cursor_over(frame->bytes + HEADERS_SIZE, frame->captured - HEADERS_SIZE,
                                    ip.total_size - ip.size);
    return true;
}

enum skip_reason link_decode(struct link_decoder *decoder, const struct frame *frame,
                             struct datagram *datagram)
{
    datagram->vlan = 0;
    datagram->tags = decoder->tags;
    datagram->tag_count = 0;
    if (decode_plain(frame, datagram))
        return SKIP_NONE;
    *datagram = (struct datagram){.tags = decoder->tags};
    struct layer_walk walk = {.in = cursor_over(frame->bytes, frame->captured, frame->length),
                              .space = BY_LINK_TYPE,
                              .number = frame->link_type,
                              .datagram = datagram,
                              .frame = frame,
                              .decoder = decoder};
    return descend_to_payload(&walk);
}

void link_finish(struct link_decoder *decoder, uint64_t skipped[SKIP_REASONS])
{
    if (decoder->reassembly)
        reassembly_finish(decoder->reassembly, skipped);
}
