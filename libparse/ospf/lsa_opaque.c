#include "libparse/ospf/lsa_opaque.h"

#include "libparse/ospf/attributes.h"
#include "libparse/ospf/flex_algo.h"
#include "libparse/ospf/lsa_header.h"
#include "libparse/ospf/lsa_parts.h"
#include "libparse/ospf/lsa_te.h"
#include "libparse/ospf/lsa_types.h"

enum { OPAQUE_GRACE = 3, V3_LSA_GRACE = 0x000B, TLV_GRACE_PERIOD = 1, TLV_SR_LOCAL_BLOCK = 14 };

static void read_grace_period(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "seconds");
}

static void read_restart_reason(struct dissector *d, void *unused)
{
    static const struct value_name reasons[] = {
        {0, "unknown"}, {1, "software-restart"}, {2, "software-upgrade"}, {3, "switchover"},
        {0, NULL},
    };
    (void)unused;
    (void)field_enum(d, "reason", 1, reasons);
}

/* RFC 3623 appendix A and RFC 5187 2.2. */
void read_grace(struct dissector *d)
{
    static const struct tlv_type tlvs[] = {
        {TLV_GRACE_PERIOD, 4, "grace-period", read_grace_period},
        {2, 1, "restart-reason", read_restart_reason},
        {3, 4, "interface-address", read_ipv4_address},
        {0},
    };
    read_attribute_tlvs(d, "tlvs", tlvs);
}

bool lsa_is_grace(uint8_t version, const struct lsa_header *header)
{
    return version == 2 ? header->type == V2_LSA_OPAQUE_LINK && header->id >> 24 == OPAQUE_GRACE
                        : header->type == V3_LSA_GRACE;
}

uint32_t grace_period(const struct lsa *lsa)
{
    struct cursor in = lsa->bytes;
    cursor_skip(&in, LSA_HEADER_SIZE);
    while (cursor_ok(&in) && cursor_left(&in)) {
        uint16_t type = take_u16(&in);
        size_t length = take_u16(&in);
        if (type == TLV_GRACE_PERIOD && length == 4)
            return take_u32(&in);
        cursor_skip(&in, (length + 3) / 4 * 4);
    }
    return 0;
}

/* RFC 7770 2.5, RFC 8042 and RFC 8770. */
static void read_capabilities(struct dissector *d, void *unused)
{
    static const struct flag_name flags[] = {
        {0x80000000, "graceful-restart"},
        {0x40000000, "graceful-restart-helper"},
        {0x20000000, "stub-router"},
        {0x10000000, "te"},
        {0x08000000, "point-to-point-over-lan"},
        {0x04000000, "experimental-te"},
        {CAPABILITY_TWO_PART_METRIC, "two-part-metric"},
        {CAPABILITY_HOST_ROUTER, "host-router"},
        {0, NULL},
    };
    (void)unused;
    uint32_t capabilities = field_flags(d, "capabilities", 4, flags);
    yield(d, &(struct item){ITEM_CAPABILITIES, .capabilities = capabilities});
}

/* RFC 8042 puts its bit here in section 3.7, and among the informational ones in section 4. */
static void read_functional_capabilities(struct dissector *d, void *unused)
{
    (void)unused;
    uint32_t capabilities = field_hex(d, "bits", 4) & CAPABILITY_TWO_PART_METRIC;
    if (capabilities)
        yield(d, &(struct item){ITEM_CAPABILITIES, .capabilities = capabilities});
}

/* RFC 5642. Some routers count the padding in the length. */
static void read_host_name(struct dissector *d, void *unused)
{
    (void)unused;
    size_t size = bytes_left(d);
    const uint8_t *bytes = field_take(d, "host_name", size);
    size_t length = size;
    while (bytes && length && !bytes[length - 1])
        length--;
    if (showing(d))
        d->fields->field(d->fields, &(struct field){"host_name", FIELD_TEXT, d->in.at - size,
                                                    length, .bytes = bytes});
    if (length)
        yield(d, &(struct item){ITEM_HOST_NAME, .host_name = {bytes, length}});
}

static void read_algorithms(struct dissector *d, void *unused)
{
    (void)unused;
    open_list(d, "algorithms");
    while (bytes_left(d))
        yield(d, &(struct item){ITEM_SR_ALGORITHM, .algorithm = field_u8(d, "algorithms")});
    close_group(d);
}

/* The sub-TLV that holds the first label is 1 in RFC 8665, and 7 in RFC 8666. */
static void read_label_range(struct dissector *d, void *unused)
{
    static const struct tlv_type sub_tlvs[] = {
        {1, 0, "sid-label", read_sid_or_label},
        {7, 0, "sid-label", read_sid_or_label},
        {0},
    };
    (void)unused;
    enum item_kind kind = tlv_type_behind(d) == TLV_SR_LOCAL_BLOCK ? ITEM_SRLB : ITEM_SRGB;
    uint32_t size = field_u24(d, "range_size");
    field_reserved(d, 1);
    struct sid first = {.value = UINT32_MAX};
    read_attribute_tlvs_into(d, "sub_tlvs", sub_tlvs, &first);
    if (size && first.value != UINT32_MAX)
        yield(d, &(struct item){kind, .range = {first.value, size}});
}

static void read_tags(struct dissector *d, void *unused)
{
    (void)unused;
    field_list(d, "tags", FIELD_NUMBER, 4);
}

static void read_preference(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u8(d, "preference");
    field_reserved(d, 3);
}

/* RFC 7770. */
void read_router_information(struct dissector *d)
{
    static const struct tlv_type tlvs[] = {
        {1, 4, "informational-capabilities", read_capabilities},
        {2, 4, "functional-capabilities", read_functional_capabilities},
        {7, 1, "host-name", read_host_name},
        {8, 1, "sr-algorithm", read_algorithms},
        {9, 4, "sid-label-range", read_label_range},
        {10, 4, "node-admin-tag", read_tags},
        {12, 2, "node-msd", read_sid_depths},
        {TLV_SR_LOCAL_BLOCK, 4, "sr-local-block", read_label_range},
        {15, 4, "srms-preference", read_preference},
        {TLV_FLEX_DEFINITION, 4, "flex-algo-definition", read_flex_definition},
        {0},
    };
    read_attribute_tlvs(d, "tlvs", tlvs);
}

/* RFC 7684 5. */
static void read_whole_tlvs(struct dissector *d, const struct tlv_type *tlvs)
{
    read_attribute_tlvs(d, "tlvs", tlvs);
    if (bytes_left(d))
        note_malformed(d, d->in.at, "tlvs", "ends with fewer bytes than a TLV header");
}

/* RFC 7684 2. */
static void read_extended_prefixes(struct dissector *d)
{
    static const struct tlv_type tlvs[] = {
        {1, 0, "extended-prefix", read_v2_extended_prefix},
        {2, 0, "extended-prefix-range", read_prefix_range},
        {0},
    };
    read_whole_tlvs(d, tlvs);
}

/* RFC 7684 3.1. */
static void read_link(struct dissector *d, void *unused)
{
    (void)unused;
    uint8_t type = field_link_type(d);
    field_reserved(d, 3);
    bool to_router = type == LINK_POINT_TO_POINT || type == LINK_VIRTUAL;
    uint32_t id = field_integer(d, "link_id", to_router ? FIELD_ROUTER : FIELD_ID, 4);
    struct item_link link = {type, to_router ? id : 0, field_id(d, "link_data"),
                             to_router ? 0 : id};
    yield(d, &(struct item){ITEM_EXTENDED_LINK, .link = link});
    read_attribute_tlvs(d, "sub_tlvs", v2_link_attributes);
}

static void read_extended_links(struct dissector *d)
{
    static const struct tlv_type tlvs[] = {{1, 12, "extended-link", read_link}, {0}};
    read_whole_tlvs(d, tlvs);
}

static void read_unknown_opaque(struct dissector *d)
{
    field_rest(d, "body");
}

static const struct opaque_type {
    uint8_t type;
    const char *name;
    lsa_body_reader *read;
} opaque_types[] = {
    {1, "te", read_te},
    {OPAQUE_GRACE, "grace", read_grace},
    {4, "router-information", read_router_information},
    {6, "inter-as-te", read_te},
    {7, "extended-prefix", read_extended_prefixes},
    {8, "extended-link", read_extended_links},
    {11, "extended-inter-area-asbr", read_extended_asbr},
    {0, NULL, read_unknown_opaque},
};

static const struct opaque_type *find_opaque_type(uint32_t type)
{
    const struct opaque_type *row = opaque_types;
    while (row->name && row->type != type)
        row++;
    return row;
}

const char *opaque_type_name(uint32_t type)
{
    return find_opaque_type(type)->name;
}

/* RFC 5250 3: the Link State ID is a type and an id. */
void read_opaque(struct dissector *d)
{
    uint32_t type = d->header->id >> 24;
    const struct opaque_type *row = find_opaque_type(type);
    if (showing(d)) {
        size_t offset = d->in.at - LSA_HEADER_SIZE + LSA_ID_OFFSET;
        d->fields->field(d->fields, &(struct field){"opaque_type", FIELD_ENUM, offset, 1,
                                                    .number = type, .label = row->name});
        d->fields->field(d->fields, &(struct field){"opaque_id", FIELD_NUMBER, offset + 1, 3,
                                                    .number = d->header->id & 0xFFFFFF});
    }
    row->read(d);
}
