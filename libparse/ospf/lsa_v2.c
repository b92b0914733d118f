#include "libparse/ospf/lsa_v2.h"

#include "libparse/ospf/lsa_parts.h"
#include "libparse/ospf/lsa_types.h"
#include "libparse/ospf/names.h"
#include "libparse/ospf/packet.h"

enum { LINK_TYPE_OFFSET = 8, EXTERNAL_E_BIT = 0x80, EXTERNAL_MT_ID_BITS = 0x7F };

/* The prefix of `address` under the mask that was just taken, from the field `name`. */
static struct ip_prefix masked_prefix(struct dissector *d, const char *name, uint32_t address,
                                      uint32_t mask)
{
    unsigned length = mask_length(mask);
    uint32_t leading = mask_of_length(length);
    if (leading != mask)
        note_oddity(d, d->in.at - 4, name, "is not a contiguous mask; its leading ones are used");
    struct ip_prefix prefix = {address_ipv4(address & leading), (uint8_t)length};
    show_prefix(d, "prefix", 4, &prefix);
    return prefix;
}

/* RFC 2328 appendix E lets the Link State ID have host bits. */
static struct ip_prefix read_mask(struct dissector *d)
{
    return masked_prefix(d, "mask", d->header->id, field_id(d, "mask"));
}

/* RFC 4576 4 and RFC 3101 2.3. */
static uint8_t header_prefix_options(const struct lsa_header *header)
{
    bool propagate = header->type == V2_LSA_NSSA && header->options & OPTION_N;
    return (header->options & V2_OPTION_DN ? PREFIX_DN : 0) | (propagate ? PREFIX_P : 0);
}

/* RFC 4915 B.1 to B.3: four bytes, of which a link's metric takes two and a summary's three. */
static void read_mt_metrics(struct dissector *d, struct item *item, size_t count,
                            size_t metric_size)
{
    if (!count || !dissect_ok(d))
        return;
    open_list(d, "topologies");
    for (; count && dissect_ok(d); count--) {
        open_record(d, NULL);
        item->metric = (struct item_metric){.topology = field_u8(d, "mt_id"), .tagged = true};
        field_reserved(d, 3 - metric_size);
        item->metric.value = field_integer(d, "metric", FIELD_NUMBER, metric_size);
        yield(d, item);
        close_group(d);
    }
    close_group(d);
}

/* Link ID and Link Data, whose meaning depends on the type that follows them. */
static void read_link_ends(struct dissector *d, struct item *item)
{
    uint8_t type = (uint8_t)peek(d, LINK_TYPE_OFFSET, 1);
    bool to_router = type == LINK_POINT_TO_POINT || type == LINK_VIRTUAL;
    uint32_t id = field_integer(d, "link_id", to_router ? FIELD_ROUTER : FIELD_ID, 4);
    uint32_t data = field_id(d, "link_data");
    if (type == LINK_STUB)
        *item =
            (struct item){ITEM_PREFIX, .prefix.prefix = masked_prefix(d, "link_data", id, data)};
    else if (type == LINK_TRANSIT)
        *item = (struct item){ITEM_LINK, .link = {type, 0, data, id}};
    else
        *item = (struct item){ITEM_LINK, .link = {type, id, data, 0}};
}

static void read_link(struct dissector *d)
{
    struct item item;
    read_link_ends(d, &item);
    (void)field_link_type(d);
    uint8_t mt_count = field_u8(d, "mt_count");
    item.metric = (struct item_metric){field_u16(d, "metric"), .first = true};
    yield(d, &item);
    read_mt_metrics(d, &item, mt_count, 2);
}

/* RFC 2328 A.4.2. */
void read_v2_router(struct dissector *d)
{
    uint8_t flags = (uint8_t)field_flags(d, "flags", 1, router_flag_names);
    field_reserved(d, 1);
    uint16_t count = field_u16(d, "link_count");
    yield(d, &(struct item){ITEM_ROUTER, .router = {flags, d->header->options}});
    open_list(d, "links");
    for (; count && dissect_ok(d); count--) {
        open_record(d, NULL);
        read_link(d);
        close_group(d);
    }
    close_group(d);
}

/* RFC 2328 A.4.3. */
void read_v2_network(struct dissector *d)
{
    yield(d, &(struct item){ITEM_NETWORK, .network = {d->header->options, read_mask(d)}});
    read_attached_routers(d);
}

/* RFC 2328 A.4.4, after the mask. */
static void read_summary_metrics(struct dissector *d, struct item *item)
{
    field_reserved(d, 1);
    item->metric = (struct item_metric){field_u24(d, "metric"), .first = true};
    yield(d, item);
    /* Rounded up, so that part of an entry is an error. */
    read_mt_metrics(d, item, (bytes_left(d) + 3) / 4, 3);
}

void read_v2_summary(struct dissector *d)
{
    struct item item = {ITEM_PREFIX, .prefix.options = header_prefix_options(d->header)};
    item.prefix.prefix = read_mask(d);
    read_summary_metrics(d, &item);
}

void read_v2_asbr_summary(struct dissector *d)
{
    struct item item = {ITEM_BORDER_ROUTER, .border_router = {d->header->id, d->header->options}};
    (void)field_id(d, "mask");
    read_summary_metrics(d, &item);
}

/* RFC 4915 B.4. The first entry is the default topology's, whatever its MT-ID bits hold. */
static void read_external_entry(struct dissector *d, struct item *item, bool first)
{
    uint32_t bits = field_raw(d, first ? "metric_type" : "mt_id", 1);
    uint8_t topology = bits & EXTERNAL_MT_ID_BITS;
    if (!first)
        show_number(d, "mt_id", 1, topology);
    else if (topology)
        note_oddity(d, d->in.at - 1, "metric_type", "has TOS bits set in the default entry");
    item->prefix.type2 = bits & EXTERNAL_E_BIT;
    show_number(d, "metric_type", 1, item->prefix.type2 ? 2 : 1);
    item->metric =
        (struct item_metric){field_u24(d, "metric"), first ? 0 : topology, !first, first};
    item->prefix.forwarding = field_forwarding_address(d, FAMILY_IPV4, 4);
    item->prefix.tag = field_u32(d, "tag");
    yield(d, item);
}

/* RFC 2328 A.4.5 and RFC 3101 appendix C. */
void read_v2_external(struct dissector *d)
{
    struct item item = {ITEM_PREFIX, .prefix.options = header_prefix_options(d->header)};
    item.prefix.prefix = read_mask(d);
    read_external_entry(d, &item, true);
    if (!bytes_left(d))
        return;
    open_list(d, "topologies");
    while (bytes_left(d)) {
        open_record(d, NULL);
        read_external_entry(d, &item, false);
        close_group(d);
    }
    close_group(d);
}
