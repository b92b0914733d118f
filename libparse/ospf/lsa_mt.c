/* An LSA holds TLVs, a TLV holds blocks, and a block holds one sub-TLV for each topology. */
#include "libparse/ospf/lsa_mt.h"

#include "libparse/ospf/lsa_header.h"
#include "libparse/ospf/lsa_parts.h"
#include "libparse/ospf/lsa_types.h"
#include "libparse/ospf/lsa_v3.h"
#include "libparse/ospf/tlv.h"

/* Type numbers are local to what holds them: outside the link-LSA, all are 1. */
enum { MAIN_TLV = 1, MT_SUB_TLV = 1, NH6_TLV = 1, NH4_TLV = 2, PMT_TLV = 3 };

enum { BLOCK_LENGTH_SIZE = 2, LINK_BLOCK_SIZE = 16, PREFIX_BLOCK_SIZE = 4, ROUTER_BLOCK_SIZE = 12 };

/* A link, prefix or border router, which is yielded once for each topology. */
struct mt_block {
    struct item item;
    bool has_topology, yielded;
};

struct block_layout {
    const char *list;
    uint16_t minimum;
    void (*read_head)(struct dissector *d, struct item *item);
    struct tlv_type sub_tlvs[2];
};

struct body {
    const struct block_layout *layout;
    size_t tlvs, blocks; /* how many were read */
};

/* A block has no family of its own: each topology reads the address bytes in its own. */
static bool adopt_family(struct dissector *d, struct item *item)
{
    struct ip_prefix *prefix = &item->prefix.prefix;
    prefix->address.family = (uint8_t)topology_family(d->context, item->metric.topology);
    if (prefix->length <= family_bits(prefix->address.family))
        return true;
    note_oddity(d, d->in.at, "mt_id", "names an IPv4 topology, which cannot use so long a prefix");
    return false;
}

static struct item *begin_topology(struct dissector *d, struct mt_block *block)
{
    struct item *item = &block->item;
    item->metric = (struct item_metric){0, field_u8(d, "mt_id"), true, !block->yielded};
    block->has_topology = true;
    return item;
}

static void end_topology(struct dissector *d, struct mt_block *block)
{
    if (block->item.kind != ITEM_PREFIX || adopt_family(d, &block->item)) {
        yield(d, &block->item);
        block->yielded = true;
    }
    read_tlvs(d, "sub_tlvs", NULL, NULL);
}

/* Section 20.1: RMT-sTLV. */
static void read_link_topology(struct dissector *d, void *block)
{
    struct item *item = begin_topology(d, block);
    field_reserved(d, 1);
    item->metric.value = field_u16(d, "metric");
    end_topology(d, block);
}

/* Section 20.3: IAMT-sTLV. */
static void read_inter_area_topology(struct dissector *d, void *block)
{
    struct item *item = begin_topology(d, block);
    item->metric.value = field_u24(d, "metric");
    item->prefix.options = field_prefix_options(d);
    field_reserved(d, 3);
    end_topology(d, block);
}

/* Section 20.4: IRMT-sTLV. */
static void read_border_router_topology(struct dissector *d, void *block)
{
    struct item *item = begin_topology(d, block);
    item->metric.value = field_u24(d, "metric");
    end_topology(d, block);
}

/* Section 20.5: EMT-sTLV. */
static void read_external_topology(struct dissector *d, void *block)
{
    struct item *item = begin_topology(d, block);
    item->metric.value = field_u24(d, "metric");
    uint32_t flags = field_external_flags(d, external_flag_names, &item->prefix);
    item->prefix.options = field_prefix_options(d);
    uint32_t referenced_type = field_hex(d, "referenced_type", 2);
    read_external_tail(d, flags, referenced_type,
                       topology_family(d->context, item->metric.topology), &item->prefix);
    end_topology(d, block);
}

/* Section 20.6: LMT-sTLV. */
static void read_link_prefix_topology(struct dissector *d, void *block)
{
    struct item *item = begin_topology(d, block);
    item->prefix.options = field_prefix_options(d);
    field_reserved(d, 2);
    end_topology(d, block);
}

/* Section 20.7: IMT-sTLV. */
static void read_intra_area_topology(struct dissector *d, void *block)
{
    struct item *item = begin_topology(d, block);
    item->prefix.options = field_prefix_options(d);
    item->metric.value = field_u16(d, "metric");
    end_topology(d, block);
}

static void read_link_head(struct dissector *d, struct item *item)
{
    item->kind = ITEM_LINK;
    field_reserved(d, 1);
    item->link.type = field_link_type(d);
    read_v3_link_ends(d, &item->link);
}

static void read_border_router_head(struct dissector *d, struct item *item)
{
    item->kind = ITEM_BORDER_ROUTER;
    field_reserved(d, 3);
    item->border_router.options = field_v3_options(d);
    item->border_router.router = field_router(d, "destination_router");
}

/* A prefix is shown in the family of its first topology, which lies ahead. */
static enum family shown_family(const struct dissector *d, uint8_t length)
{
    if (length > family_bits(FAMILY_IPV4))
        return FAMILY_IPV6;
    size_t ahead = v3_prefix_size(length);
    while (ahead < bytes_left(d) && peek(d, ahead, 2) != MT_SUB_TLV)
        ahead += tlv_size(peek(d, ahead + 2, 2));
    return topology_family(d->context, (uint8_t)peek(d, ahead + TLV_HEADER_SIZE, 1));
}

static void read_prefix_head(struct dissector *d, struct item *item)
{
    *item = (struct item){ITEM_PREFIX, .prefix.tag = 0};
    uint8_t length = field_prefix_length(d);
    field_reserved(d, 1);
    item->prefix.prefix = field_v3_prefix(d, "prefix", shown_family(d, length), length);
}

/* Unlike a TLV's, a block's length counts its own field. */
static void read_block(struct dissector *d, const struct block_layout *layout)
{
    size_t start = d->in.at;
    uint16_t length = field_u16(d, "block_length");
    if (length < layout->minimum)
        note_malformed(d, start, "block_length", "is less than the block's fixed part");
    if (length % TLV_ALIGNMENT)
        note_oddity(d, start, "block_length", "is not a multiple of four");
    size_t size = (size_t)length - BLOCK_LENGTH_SIZE;
    struct cursor outer = region_enter(d, size, start, "block_length");
    struct mt_block block = {0};
    layout->read_head(d, &block.item);
    read_tlvs(d, "sub_tlvs", layout->sub_tlvs, &block);
    field_rest(d, "extra");
    if (!block.has_topology)
        note_oddity(d, start, "block_length", "opens a block that is in no topology");
    region_leave(d, outer);
    skip_tlv_padding(d, length);
}

static void read_blocks(struct dissector *d, void *state)
{
    struct body *body = state;
    if (body->tlvs++)
        note_oddity(d, d->in.at - TLV_HEADER_SIZE, "type", "repeats a TLV; all copies are used");
    open_list(d, body->layout->list);
    for (; bytes_left(d); body->blocks++) {
        open_record(d, NULL);
        read_block(d, body->layout);
        close_group(d);
    }
    close_group(d);
}

/* The draft's table of types sets the U bit, and its figures leave it clear. */
static void check_u_bit(struct dissector *d)
{
    if (!(d->header->type & V3_TYPE_U_BIT))
        note_oddity(d, d->in.at - LSA_HEADER_SIZE + LSA_V3_TYPE_OFFSET, "type",
                    "has the U bit clear, so routers without MT-OSPFv3 do not flood the LSA");
}

/* Returns the number of blocks. */
static size_t read_main_tlv(struct dissector *d, const char *name,
                            const struct block_layout *layout)
{
    const struct tlv_type tlvs[] = {{MAIN_TLV, 0, name, read_blocks}, {0}};
    struct body body = {.layout = layout};
    read_tlvs(d, "tlvs", tlvs, &body);
    if (!body.tlvs)
        note_oddity(d, d->in.at, "tlvs", "lacks the required TLV of this LSA type");
    return body.blocks;
}

#define PREFIX_LAYOUT(minimum, name, read)                                                         \
    {                                                                                              \
        "prefixes", PREFIX_BLOCK_SIZE, read_prefix_head, {{MT_SUB_TLV, minimum, name, read}, {0}}, \
    }

void read_mt_router(struct dissector *d)
{
    static const struct block_layout layout = {
        "links",
        LINK_BLOCK_SIZE,
        read_link_head,
        {{MT_SUB_TLV, 4, "router-mt", read_link_topology}, {0}}};
    check_u_bit(d);
    read_v3_router_flags(d);
    (void)read_main_tlv(d, "link-description", &layout);
}

/* Section 20.2: AR-TLV. It has the options, so the first one opens the network. */
static void read_attached_router_tlv(struct dissector *d, void *state)
{
    struct body *body = state;
    if (body->tlvs)
        note_oddity(d, d->in.at - TLV_HEADER_SIZE, "type", "repeats a TLV; all copies are used");
    field_reserved(d, 1);
    struct item network = {ITEM_NETWORK, .network.options = field_v3_options(d)};
    if (!body->tlvs++)
        yield(d, &network);
    read_attached_routers(d);
}

void read_mt_network(struct dissector *d)
{
    static const struct tlv_type tlvs[] = {
        {MAIN_TLV, 4, "attached-router", read_attached_router_tlv}, {0}};
    struct body body = {0};
    check_u_bit(d);
    read_tlvs(d, "tlvs", tlvs, &body);
    if (!body.tlvs)
        note_malformed(d, d->in.at, "tlvs", "lacks the required attached-router TLV");
}

void read_mt_inter_area_prefix(struct dissector *d)
{
    static const struct block_layout layout =
        PREFIX_LAYOUT(8, "inter-area-mt", read_inter_area_topology);
    check_u_bit(d);
    (void)read_main_tlv(d, "inter-area-prefix", &layout);
}

void read_mt_inter_area_router(struct dissector *d)
{
    static const struct block_layout layout = {
        "destinations",
        ROUTER_BLOCK_SIZE,
        read_border_router_head,
        {{MT_SUB_TLV, 4, "inter-router-mt", read_border_router_topology}, {0}}};
    check_u_bit(d);
    (void)read_main_tlv(d, "destination-router", &layout);
}

void read_mt_external(struct dissector *d)
{
    static const struct block_layout layout =
        PREFIX_LAYOUT(8, "external-mt", read_external_topology);
    check_u_bit(d);
    (void)read_main_tlv(d, "external-prefix", &layout);
}

static void read_nh6(struct dissector *d, void *unused)
{
    (void)unused;
    read_interface_address(d, FAMILY_IPV6, V3_ADDRESS_SIZE);
}

static void read_nh4(struct dissector *d, void *unused)
{
    (void)unused;
    read_interface_address(d, FAMILY_IPV4, IPV4_ADDRESS_SIZE);
}

/* Section 20.6. Which TLVs are required depends on the link's topologies, which it does not say. */
void read_mt_link(struct dissector *d)
{
    static const struct block_layout layout =
        PREFIX_LAYOUT(4, "link-mt", read_link_prefix_topology);
    static const struct tlv_type tlvs[] = {
        {NH6_TLV, V3_ADDRESS_SIZE, "ipv6-next-hop", read_nh6},
        {NH4_TLV, IPV4_ADDRESS_SIZE, "ipv4-next-hop", read_nh4},
        {PMT_TLV, 0, "prefix-mt", read_blocks},
        {0},
    };
    check_u_bit(d);
    (void)field_u8(d, "priority");
    (void)field_v3_options(d);
    read_tlvs(d, "tlvs", tlvs, &(struct body){.layout = &layout});
}

void read_mt_intra_area_prefix(struct dissector *d)
{
    static const struct block_layout layout =
        PREFIX_LAYOUT(4, "intra-area-mt", read_intra_area_topology);
    check_u_bit(d);
    size_t count_offset = d->in.at;
    uint16_t count = field_u16(d, "prefix_count");
    read_reference(d);
    if (read_main_tlv(d, "intra-area-prefix", &layout) != count)
        note_oddity(d, count_offset, "prefix_count", "is not the number of blocks; all are used");
}
