#include "libparse/ospf/attributes.h"

#include "libparse/ospf/flex_algo.h"
#include "libparse/ospf/lsa_parts.h"
#include "libparse/ospf/lsa_te.h"

enum { LABEL_SIZE = 3, INDEX_SIZE = 4, LABEL_BITS = 0xFFFFF };
enum { V3_SUB_BIER_NON_MPLS = 42 };

/* If not, the value is shown as bytes. */
static bool has_size(struct dissector *d, size_t least, size_t most)
{
    if (bytes_left(d) >= least && bytes_left(d) <= most)
        return true;
    note_oddity(d, d->in.at - 2, "length", "does not fit this type of TLV");
    field_rest(d, "value");
    return false;
}

static bool holds_whole_tlvs(const struct dissector *d)
{
    for (size_t ahead = 0; ahead < bytes_left(d); ahead += tlv_size(peek(d, ahead + 2, 2)))
        if (ahead + TLV_HEADER_SIZE + peek(d, ahead + 2, 2) > bytes_left(d))
            return false;
    return true;
}

void read_nested(struct dissector *d, const struct tlv_type *v2, const struct tlv_type *v3,
                 void *state)
{
    if (d->context->version == 2)
        read_attribute_tlvs_into(d, "sub_tlvs", v2, state);
    else if (holds_whole_tlvs(d))
        read_attribute_tlvs_into(d, "sub_tlvs", v3, state);
    else
        note_oddity(d, d->in.at, "sub_tlvs", "runs past the end of the enclosing structure");
}

static uint32_t field_label(struct dissector *d, const char *name)
{
    uint32_t label = field_raw(d, name, LABEL_SIZE) & LABEL_BITS;
    show_number(d, name, LABEL_SIZE, label);
    return label;
}

/* The size tells a label from an index. */
void read_sid_or_label(struct dissector *d, void *sid)
{
    struct sid unused = {0}, *into = sid ? sid : &unused;
    if (!has_size(d, LABEL_SIZE, INDEX_SIZE))
        return;
    into->is_label = bytes_left(d) == LABEL_SIZE;
    into->value = into->is_label ? field_label(d, "label") : field_u32(d, "index");
}

static void show_sid_or_label(struct dissector *d, void *unused)
{
    (void)unused;
    read_sid_or_label(d, NULL);
}

/* The layout that the three SID sub-TLVs share. Only OSPFv2 has an MT-ID. */
static bool read_sid(struct dissector *d, const struct flag_name *flags, enum item_kind kind,
                     bool names_neighbor, struct sid *sid)
{
    size_t head = names_neighbor ? 8 : 4;
    bool v2 = d->context->version == 2;
    if (!has_size(d, head + LABEL_SIZE, head + INDEX_SIZE))
        return false;
    *sid = (struct sid){.flags = (uint8_t)field_flags(d, "flags", 1, flags)};
    if (v2) {
        field_reserved(d, 1);
        sid->topology = field_u8(d, "mt_id");
    }
    if (kind == ITEM_PREFIX_SID)
        sid->algorithm = field_u8(d, "algorithm");
    else
        sid->weight = field_u8(d, "weight");
    if (!v2)
        field_reserved(d, 2);
    if (names_neighbor)
        sid->neighbor = field_router(d, "neighbor");
    read_sid_or_label(d, sid);
    return true;
}

void read_prefix_sid(struct dissector *d, void *subject)
{
    static const struct flag_name flags[] = {{SID_NP, "NP"}, {SID_M, "M"}, {SID_E, "E"},
                                             {SID_V, "V"},   {SID_L, "L"}, {0, NULL}};
    struct item item = {ITEM_PREFIX_SID, .prefix_sid = *(const struct item_prefix_sid *)subject};
    if (read_sid(d, flags, item.kind, false, &item.prefix_sid.sid) &&
        item.prefix_sid.prefix.address.family != FAMILY_NONE)
        yield(d, &item);
}

static void yield_adjacency_sid(struct dissector *d, bool names_neighbor)
{
    static const struct flag_name flags[] = {
        {ADJACENCY_SID_B, "B"}, {ADJACENCY_SID_V, "V"}, {ADJACENCY_SID_L, "L"},
        {ADJACENCY_SID_G, "G"}, {ADJACENCY_SID_P, "P"}, {0, NULL},
    };
    struct item item = {.kind = ITEM_ADJACENCY_SID};
    if (read_sid(d, flags, item.kind, names_neighbor, &item.adjacency_sid))
        yield(d, &item);
}

static void read_adjacency_sid(struct dissector *d, void *unused)
{
    (void)unused;
    yield_adjacency_sid(d, false);
}

static void read_lan_adjacency_sid(struct dissector *d, void *unused)
{
    (void)unused;
    yield_adjacency_sid(d, true);
}

/* RFC 8476: maximum SID depths, of a node or a link. */
void read_sid_depths(struct dissector *d, void *unused)
{
    (void)unused;
    open_list(d, "depths");
    while (bytes_left(d) >= 2) {
        open_record(d, NULL);
        (void)field_u8(d, "msd_type");
        (void)field_u8(d, "depth");
        close_group(d);
    }
    close_group(d);
}

/* RFC 8042 3.2. */
static void read_network_to_router_metric(struct dissector *d, void *unused)
{
    (void)unused;
    struct item item = {ITEM_INPUT_COST, .metric.topology = field_u8(d, "mt_id")};
    field_reserved(d, 1);
    item.metric.value = field_u16(d, "metric");
    yield(d, &item);
}

void read_ipv4_address(struct dissector *d, void *unused)
{
    (void)unused;
    if (has_size(d, IPV4_ADDRESS_SIZE, SIZE_MAX))
        (void)field_address(d, "address", FAMILY_IPV4, IPV4_ADDRESS_SIZE);
}

/* RFC 4203 1.1, and RFC 8379 for an extended link. */
void read_link_identifiers(struct dissector *d, void *te)
{
    struct te_attributes unused = {0}, *into = te ? te : &unused;
    if (!has_size(d, 8, SIZE_MAX))
        return;
    into->local_id = field_u32(d, "local_id");
    into->remote_id = field_u32(d, "remote_id");
}

/* The top four bits of the last word code the bit string's length: 1 is 64 bits, 7 is 4096. */
static void read_bier_encapsulation(struct dissector *d, void *unused)
{
    (void)unused;
    const char *name = tlv_type_behind(d) == V3_SUB_BIER_NON_MPLS ? "bift_id" : "label";
    (void)field_u8(d, "max_si");
    (void)field_label(d, name);
    uint32_t code = field_raw(d, "bit_string_length", 1) >> 4;
    show_number(d, "bit_string_length", 1, code ? 32U << code : 0);
    field_reserved(d, 3);
}

static void read_bier(struct dissector *d, void *unused)
{
    static const struct tlv_type v2_sub_tlvs[] = {
        {10, 8, "mpls-encapsulation", read_bier_encapsulation},
        {0},
    };
    static const struct tlv_type v3_sub_tlvs[] = {
        {41, 8, "mpls-encapsulation", read_bier_encapsulation},
        {V3_SUB_BIER_NON_MPLS, 8, "non-mpls-encapsulation", read_bier_encapsulation},
        {0},
    };
    (void)unused;
    (void)field_u8(d, "sub_domain");
    (void)field_u8(d, "mt_id");
    (void)field_u16(d, "bfr_id");
    (void)field_u8(d, "bar");
    (void)field_u8(d, "ipa");
    field_reserved(d, 2);
    read_nested(d, v2_sub_tlvs, v3_sub_tlvs, NULL);
}

/*
 * The prefix that ends a TLV's fixed part, and the sub-TLVs. For a default route some OSPFv2
 * routers send a word of zeros and others nothing; no sub-TLV starts with such a word.
 */
static void read_attributed_prefix(struct dissector *d, uint8_t length, uint8_t wire_family,
                                   uint16_t range_size)
{
    bool v2 = d->context->version == 2;
    enum family family = wire_family == 0 ? FAMILY_IPV4 : FAMILY_IPV6;
    if (wire_family > (v2 ? 0 : 1) || length > family_bits(family) ||
        v3_prefix_size(length) > bytes_left(d)) {
        note_oddity(d, d->in.at, "prefix", "does not fit its length and address family");
        return;
    }
    struct item_prefix_sid subject = {field_v3_prefix(d, "prefix", family, length),
                                      .range_size = range_size};
    if (v2 && !length && bytes_left(d) >= IPV4_ADDRESS_SIZE && !peek(d, 0, IPV4_ADDRESS_SIZE))
        field_reserved(d, IPV4_ADDRESS_SIZE);
    read_nested(d, v2_prefix_attributes, v3_prefix_attributes, &subject);
}

/* RFC 7684 2.1. */
void read_v2_extended_prefix(struct dissector *d, void *unused)
{
    static const struct value_name route_types[] = {
        {0, "unspecified"}, {1, "intra-area"}, {3, "inter-area"},
        {5, "external"},    {7, "nssa"},       {0, NULL},
    };
    static const struct flag_name flags[] = {{0x80, "A"}, {0x40, "N"}, {0, NULL}};
    (void)unused;
    if (!has_size(d, 4, SIZE_MAX))
        return;
    (void)field_enum(d, "route_type", 1, route_types);
    uint8_t length = field_u8(d, "prefix_length");
    uint8_t family = field_u8(d, "address_family");
    (void)field_flags(d, "flags", 1, flags);
    read_attributed_prefix(d, length, family, 1);
}

void read_prefix_range(struct dissector *d, void *unused)
{
    static const struct flag_name flags[] = {{0x80, "IA"}, {0, NULL}};
    (void)unused;
    if (!has_size(d, 8, SIZE_MAX))
        return;
    uint8_t length = field_u8(d, "prefix_length");
    uint8_t family = field_u8(d, "address_family");
    uint16_t range_size = field_u16(d, "range_size");
    (void)field_flags(d, "flags", 1, flags);
    field_reserved(d, 3);
    read_attributed_prefix(d, length, family, range_size);
}

const struct tlv_type v2_link_attributes[] = {
    {1, 0, "sid-label", show_sid_or_label},
    {2, 0, "adjacency-sid", read_adjacency_sid},
    {3, 0, "lan-adjacency-sid", read_lan_adjacency_sid},
    {4, 4, "network-to-router-metric", read_network_to_router_metric},
    {6, 2, "link-msd", read_sid_depths},
    {7, 0, "graceful-link-shutdown", NULL},
    {8, 4, "remote-address", read_ipv4_address},
    {9, 0, "link-identifiers", read_link_identifiers},
    {10, 4, "application-specific-attributes", read_application_attributes},
    {23, 4, "max-bandwidth", show_max_bandwidth},
    {0},
};

const struct tlv_type v3_link_attributes[] = {
    {5, 0, "adjacency-sid", read_adjacency_sid},
    {6, 0, "lan-adjacency-sid", read_lan_adjacency_sid},
    {7, 0, "sid-label", show_sid_or_label},
    {8, 0, "graceful-link-shutdown", NULL},
    {9, 2, "link-msd", read_sid_depths},
    {11, 4, "application-specific-attributes", read_application_attributes},
    {23, 4, "max-bandwidth", show_max_bandwidth},
    {24, 16, "local-ipv6-address", show_ipv6_addresses},
    {25, 16, "remote-ipv6-address", show_ipv6_addresses},
    {0},
};

const struct tlv_type v2_prefix_attributes[] = {
    {1, 0, "sid-label", show_sid_or_label},
    {2, 0, "prefix-sid", read_prefix_sid},
    {3, 8, "flex-algo-prefix-metric", read_flex_prefix_metric},
    {9, 8, "bier", read_bier},
    {0},
};

const struct tlv_type v3_prefix_attributes[] = {
    {V3_SUB_PREFIX_SID, 0, "prefix-sid", read_prefix_sid},
    {7, 0, "sid-label", show_sid_or_label},
    {V3_SUB_FLEX_PREFIX_METRIC, 8, "flex-algo-prefix-metric", read_flex_prefix_metric},
    {42, 8, "bier", read_bier},
    {0},
};
