#include "libparse/ospf/lsa_traffic_class.h"

#include "libparse/ospf/lsa_parts.h"
#include "libparse/ospf/lsa_types.h"
#include "libparse/ospf/lsa_v3.h"
#include "libparse/ospf/tlv.h"

/* The drafts leave the numbers to IANA; these are Quagga's. */
enum { TLV_SOURCE_PREFIX = 1, TLV_FLOW_LABEL = 2, SOURCE_PREFIX_SIZE = 20 };

/* Passes items on, with the source added to each prefix. */
struct traffic_class {
    struct item_sink sink;
    struct item_sink *next;
    struct ip_prefix source;
    uint32_t flow_label;
    bool has_source, swapped;
};

/* The address is zero-filled to 16 bytes, but one that stops with its prefix is taken too. */
static void read_source_prefix(struct dissector *d, void *state)
{
    struct traffic_class *traffic = state;
    if (traffic->has_source) {
        note_oddity(d, d->in.at - TLV_HEADER_SIZE, "type", "repeats the source; the first counts");
        show_label(d, "ignored", 0, "repeated");
    }
    uint8_t length = field_prefix_length(d);
    (void)field_prefix_options(d);
    field_reserved(d, 2);
    struct ip_prefix source = field_v3_prefix(d, "source", instance_family(d), length);
    size_t fill = V3_ADDRESS_SIZE - v3_prefix_size(length);
    field_reserved(d, fill < bytes_left(d) ? fill : bytes_left(d));
    if (!traffic->has_source)
        traffic->source = source;
    traffic->has_source = true;
}

static void read_flow_label(struct dissector *d, void *state)
{
    struct traffic_class *traffic = state;
    uint32_t label = field_raw(d, "flow_label", 4);
    traffic->flow_label = traffic->swapped ? __builtin_bswap32(label) : label;
    show_number(d, "flow_label", 4, traffic->flow_label);
}

/* Quagga writes TLV headers in host order. Read the usual way, the first one overruns the LSA. */
static bool is_swapped(const struct dissector *d)
{
    uint32_t type = peek(d, 0, 2);
    return (type == TLV_SOURCE_PREFIX << 8 || type == TLV_FLOW_LABEL << 8) && peek(d, 3, 1) == 0 &&
           TLV_HEADER_SIZE + peek(d, 2, 2) > bytes_left(d);
}

/* With no TLV of Quagga's number, the first one of the drafts' fixed length is the source. */
static uint16_t source_tlv_type(const struct dissector *d)
{
    uint32_t guess = TLV_SOURCE_PREFIX;
    for (size_t ahead = 0; ahead < bytes_left(d); ahead += tlv_size(peek(d, ahead + 2, 2))) {
        uint32_t type = peek(d, ahead, 2);
        if (type == TLV_SOURCE_PREFIX)
            return TLV_SOURCE_PREFIX;
        if (guess == TLV_SOURCE_PREFIX && peek(d, ahead + 2, 2) == SOURCE_PREFIX_SIZE)
            guess = type;
    }
    return (uint16_t)guess;
}

static void read_class(struct dissector *d, struct traffic_class *traffic)
{
    traffic->swapped = is_swapped(d);
    uint16_t source_type = traffic->swapped ? TLV_SOURCE_PREFIX : source_tlv_type(d);
    const struct tlv_type tlvs[] = {
        {source_type, 4, "source-prefix", read_source_prefix},
        {TLV_FLOW_LABEL, 4, "flow-label", read_flow_label},
        {0},
    };
    if (traffic->swapped) {
        show_label(d, "tlv_byte_order", 0, "little-endian");
        read_little_endian_tlvs(d, "tlvs", tlvs, traffic);
    } else {
        read_tlvs(d, "tlvs", tlvs, traffic);
    }
    if (!traffic->has_source)
        note_oddity(d, d->in.at, "tlvs", "has no source prefix; the routes apply to every source");
}

static void add_source(struct item_sink *sink, const struct item *item)
{
    const struct traffic_class *traffic = (const struct traffic_class *)sink;
    struct item qualified = *item;
    if (item->kind == ITEM_PREFIX) {
        if (traffic->has_source && traffic->source.address.family == FAMILY_NONE)
            return; /* a source of the wrong family must not widen to every source */
        qualified.prefix.source = traffic->source;
        qualified.prefix.flow_label = traffic->flow_label;
    }
    traffic->next->item(traffic->next, &qualified);
}

/* The source follows the prefixes that it qualifies, so they are yielded in a second pass. */
static void read_with_class(struct dissector *d, lsa_body_reader *read_body)
{
    struct traffic_class traffic = {.sink = {add_source}, .next = d->items};
    struct dissector again = {d->in, NULL, &traffic.sink, d->context, d->header, {0}, {0}};
    d->items = NULL;
    read_body(d);
    read_class(d, &traffic);
    d->items = traffic.next;
    if (d->items && dissect_ok(d))
        read_body(&again);
}

void read_tc_intra_area_prefix(struct dissector *d)
{
    read_with_class(d, read_v3_intra_area_prefix);
}

void read_tc_inter_area_prefix(struct dissector *d)
{
    read_with_class(d, read_v3_inter_area_prefix);
}

void read_tc_external(struct dissector *d)
{
    read_with_class(d, read_v3_external);
}

/* RFC 8362 has zero where a TC-LSA counts its prefixes, and refers to extended LSAs. */
bool is_homenet_tc_lsa(const struct lsa *lsa)
{
    struct cursor in = lsa->bytes;
    cursor_skip(&in, LSA_HEADER_SIZE);
    uint16_t count = take_u16(&in);
    uint16_t referenced = take_u16(&in);
    return count && (referenced == V3_LSA_ROUTER || referenced == V3_LSA_NETWORK);
}

/* RFC 8362 4.3 and 4.5 have one TLV where the ordinary bodies have a metric; 4.8 counts nothing. */
bool has_extended_body(const struct lsa *lsa)
{
    enum { TC_INTER_AREA = 0x2023, TC_INTRA_AREA = 0x2029, REFERENCED_IDS_SIZE = 8 };
    enum { TLV_INTER_AREA_PREFIX = 3, TLV_EXTERNAL_PREFIX = 5, TLV_INTRA_AREA_PREFIX = 6 };
    struct cursor in = lsa->bytes;
    cursor_skip(&in, LSA_HEADER_SIZE);
    uint16_t first = take_u16(&in), second = take_u16(&in);
    if (lsa->header.type != TC_INTRA_AREA)
        return first == (lsa->header.type == TC_INTER_AREA ? TLV_INTER_AREA_PREFIX
                                                           : TLV_EXTERNAL_PREFIX) &&
               LSA_HEADER_SIZE + tlv_size(second) == lsa->header.length;
    cursor_skip(&in, REFERENCED_IDS_SIZE);
    return !first && ((second != V3_LSA_ROUTER && second != V3_LSA_NETWORK) ||
                      take_u16(&in) == TLV_INTRA_AREA_PREFIX);
}
