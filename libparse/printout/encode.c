#include "libparse/printout/encode.h"

#include "libparse/ospf/lsa_types.h"
#include "libparse/ospf/names.h"
#include "libparse/printout/encoder.h"

enum { CHECKSUM_AT = 16, LENGTH_AT = 18 };
#define INITIAL_SEQUENCE 0x80000001U

static void fail(struct encoder *e, const char *cause)
{
    if (!e->fault)
        e->fault = cause;
}

static void put(struct encoder *e, size_t size, uint32_t value)
{
    if (size < 4 && value >> (8 * size))
        fail(e, "a value is too large for its field");
    if (e->size + size > UINT16_MAX)
        fail(e, "it is longer than an LSA can be");
    else
        while (size--)
            e->bytes[e->size++] = (uint8_t)(value >> (8 * size));
}

static void put_address(struct encoder *e, const struct ip_address *address, size_t size)
{
    for (size_t i = 0; i < size; i++)
        put(e, 1, address->bytes[i]);
}

static uint32_t need(struct encoder *e, enum draft_field field, const char *cause)
{
    if (!draft_has(e->draft, field))
        fail(e, cause);
    return e->draft->values[field];
}

static uint32_t need_of(struct encoder *e, const struct draft_entry *entry, enum draft_field field,
                        const char *cause)
{
    if (!entry_has(entry, field))
        fail(e, cause);
    return entry_value(entry, field);
}

static uint32_t metric_of(struct encoder *e, const struct draft_entry *entry)
{
    return need_of(e, entry, DRAFT_METRIC, "a metric is missing");
}

static void check_count(struct encoder *e, size_t count)
{
    e->counted = draft_has(e->draft, DRAFT_COUNT);
    if (!e->counted && !count && !draft_has(e->draft, DRAFT_LENGTH))
        e->doubt = "it is truncated: its body is missing";
    if (e->counted && count < e->draft->values[DRAFT_COUNT])
        fail(e, "it is truncated: it lists fewer entries than its printed count");
    else if (e->counted && count > e->draft->values[DRAFT_COUNT])
        fail(e, "it lists more entries than its printed count");
}

static const struct draft_entry *first_entry(struct encoder *e)
{
    static const struct draft_entry none;
    if (!e->draft->entries.count) {
        fail(e, "it is truncated: its body is missing");
        return &none;
    }
    if (entry_value(e->draft->entries.at, DRAFT_TOPOLOGY))
        fail(e, "the default topology's metric is missing");
    if (e->draft->place.version == 3 && e->draft->entries.count > 1)
        fail(e, "it runs into another LSA, whose header is missing");
    return e->draft->entries.at;
}

static void put_options(struct encoder *e, size_t size)
{
    const struct lsa_draft *draft = e->draft;
    uint32_t options = draft->values[DRAFT_OPTIONS];
    bool printed = draft_has(draft, DRAFT_OPTIONS);
    if (!printed && draft->place.version == 3)
        options = BIT_V6 | BIT_R;
    if ((!printed || draft->e_bit_unprinted) && draft->values[DRAFT_TYPE] != V2_LSA_NSSA)
        options |= BIT_E;
    put(e, size, options);
    e->options_end = e->size;
}

static void put_flags(struct encoder *e)
{
    e->flags_at = e->size;
    put(e, 1, e->draft->values[DRAFT_FLAGS]);
}

static bool is_topology_metric(const struct draft_entry *entry)
{
    return entry_has(entry, DRAFT_TOPOLOGY) && !entry_has(entry, DRAFT_LINK_ID) &&
           !entry_has(entry, DRAFT_LINK_TYPE);
}

/* Returns the entry after the link and its topologies' metrics. */
static const struct draft_entry *put_v2_link(struct encoder *e, const struct draft_entry *link,
                                             const struct draft_entry *end)
{
    const struct draft_entry *next = link + 1;
    while (next < end && is_topology_metric(next))
        next++;
    uint32_t topologies = (uint32_t)(next - link - 1);
    put(e, 4, need_of(e, link, DRAFT_LINK_ID, "a link's id is missing"));
    put(e, 4, need_of(e, link, DRAFT_LINK_DATA, "a link's data is missing"));
    put(e, 1, need_of(e, link, DRAFT_LINK_TYPE, "a link's type is missing"));
    put(e, 1, topologies);
    put(e, 2, metric_of(e, link));
    if (entry_value(link, DRAFT_TOPOLOGY))
        fail(e, "the default topology's metric is missing");
    if (entry_has(link, DRAFT_TOPOLOGY_COUNT) &&
        entry_value(link, DRAFT_TOPOLOGY_COUNT) != topologies)
        fail(e, "a link's metrics do not match their printed count");
    while (++link < next) {
        put(e, 1, entry_value(link, DRAFT_TOPOLOGY));
        put(e, 1, 0);
        put(e, 2, metric_of(e, link));
    }
    return next;
}

static void put_v2_router(struct encoder *e)
{
    uint32_t links = 0;
    VEC_EACH (const struct draft_entry, entry, e->draft->entries)
        links += !is_topology_metric(entry);
    check_count(e, links);
    put_flags(e);
    put(e, 1, 0);
    put(e, 2, links);
    const struct draft_entry *link = e->draft->entries.at;
    while (e->draft->entries.count && link <= VEC_LAST(e->draft->entries))
        link = put_v2_link(e, link, VEC_LAST(e->draft->entries) + 1);
}

static void put_network(struct encoder *e)
{
    if (e->draft->place.version == 3)
        put_options(e, 4);
    else
        put(e, 4, need(e, DRAFT_MASK, "its mask is missing"));
    if (!e->draft->entries.count)
        fail(e, "it is truncated: it lists no attached router");
    check_count(e, e->draft->entries.count);
    VEC_EACH (const struct draft_entry, entry, e->draft->entries)
        put(e, 4, need_of(e, entry, DRAFT_ATTACHED_ROUTER, "an attached router is missing"));
}

static void put_v2_summary(struct encoder *e)
{
    if (e->draft->values[DRAFT_TYPE] == V2_LSA_SUMMARY)
        need(e, DRAFT_MASK, "its mask is missing");
    put(e, 4, e->draft->values[DRAFT_MASK]);
    first_entry(e);
    VEC_EACH (const struct draft_entry, entry, e->draft->entries) {
        put(e, 1, entry_value(entry, DRAFT_TOPOLOGY));
        put(e, 3, metric_of(e, entry));
    }
}

static bool is_type_2(struct encoder *e, const struct draft_entry *entry)
{
    uint32_t type = need_of(e, entry, DRAFT_METRIC_TYPE, "its metric type is missing");
    if (type != 1 && type != 2)
        fail(e, "its metric type is neither 1 nor 2");
    return type == 2;
}

static void put_v2_external(struct encoder *e)
{
    put(e, 4, need(e, DRAFT_MASK, "its mask is missing"));
    first_entry(e);
    VEC_EACH (const struct draft_entry, entry, e->draft->entries) {
        uint32_t topology = entry_value(entry, DRAFT_TOPOLOGY);
        if (topology >= V2_EXTERNAL_E || entry->forwarding_address.family == FAMILY_IPV6)
            fail(e, "a value is too large for its field");
        if (!entry_has(entry, DRAFT_FORWARDING_ADDRESS) || !entry_has(entry, DRAFT_TAG))
            e->doubt = "it is truncated: its forwarding address or tag is missing";
        put(e, 1, topology | (is_type_2(e, entry) ? V2_EXTERNAL_E : 0));
        put(e, 3, metric_of(e, entry));
        put(e, 4, entry_value(entry, DRAFT_FORWARDING_ADDRESS));
        put(e, 4, entry_value(entry, DRAFT_TAG));
    }
}

static void put_v3_router(struct encoder *e)
{
    check_count(e, e->draft->entries.count);
    put_flags(e);
    put_options(e, 3);
    VEC_EACH (const struct draft_entry, link, e->draft->entries) {
        put(e, 1, need_of(e, link, DRAFT_LINK_TYPE, "a link's type is missing"));
        put(e, 1, 0);
        put(e, 2, metric_of(e, link));
        put(e, 4, need_of(e, link, DRAFT_LINK_DATA, "a link's interface id is missing"));
        put(e, 4, need_of(e, link, DRAFT_NEIGHBOR_INTERFACE, "a neighbor's interface is missing"));
        put(e, 4, need_of(e, link, DRAFT_LINK_ID, "a neighbor's router id is missing"));
    }
}

/* RFC 5340 A.4.1. */
static void put_prefix(struct encoder *e, const struct draft_entry *entry, uint32_t third_field)
{
    need_of(e, entry, DRAFT_PREFIX, "a prefix is missing");
    uint32_t length = need_of(e, entry, DRAFT_PREFIX_LENGTH, "a prefix's length is missing");
    if (length > family_bits(entry->prefix.family)) {
        fail(e, "a prefix's length is out of range");
        return;
    }
    put(e, 1, length);
    put(e, 1, entry_value(entry, DRAFT_PREFIX_OPTIONS));
    put(e, 2, third_field);
    put_address(e, &entry->prefix, (size_t)(length + 31) / 32 * 4);
}

static void put_inter_area_prefix(struct encoder *e)
{
    const struct draft_entry *entry = first_entry(e);
    put(e, 1, 0);
    put(e, 3, metric_of(e, entry));
    put_prefix(e, entry, 0);
}

static void put_inter_area_router(struct encoder *e)
{
    put_options(e, 4);
    put(e, 1, 0);
    put(e, 3, metric_of(e, first_entry(e)));
    put(e, 4, need(e, DRAFT_DESTINATION_ROUTER, "its destination router is missing"));
}

static void put_v3_external(struct encoder *e)
{
    const struct draft_entry *entry = first_entry(e);
    uint32_t flags = is_type_2(e, entry) ? EXTERNAL_E : 0, tag = entry_value(entry, DRAFT_TAG);
    put(e, 1, 0);
    put(e, 3, metric_of(e, entry));
    put_prefix(e, entry, 0);
    /* Some forms print a zero for a field that is absent, so the length decides. */
    size_t length = e->draft->values[DRAFT_LENGTH], address_size = sizeof entry->prefix.bytes;
    if (!address_is_zero(&entry->forwarding_address) ||
        (entry_has(entry, DRAFT_FORWARDING_ADDRESS) && length >= e->size + address_size)) {
        flags |= EXTERNAL_F;
        put_address(e, &entry->forwarding_address, address_size);
    }
    if (tag || length == e->size + 4) {
        if (!entry_has(entry, DRAFT_TAG))
            e->doubt = "it is truncated: its tag is missing";
        flags |= EXTERNAL_T;
        put(e, 4, tag);
    }
    e->bytes[LSA_HEADER_SIZE] = (uint8_t)flags;
}

static void put_link(struct encoder *e)
{
    check_count(e, e->draft->entries.count);
    put(e, 1, draft_has(e->draft, DRAFT_PRIORITY) ? e->draft->values[DRAFT_PRIORITY] : 1);
    put_options(e, 3);
    need(e, DRAFT_LINK_LOCAL_ADDRESS, "its link-local address is missing");
    put_address(e, &e->draft->link_local_address, sizeof e->draft->link_local_address.bytes);
    put(e, 4, (uint32_t)e->draft->entries.count);
    VEC_EACH (const struct draft_entry, entry, e->draft->entries)
        put_prefix(e, entry, 0);
}

static void put_intra_area_prefix(struct encoder *e)
{
    check_count(e, e->draft->entries.count);
    put(e, 2, (uint32_t)e->draft->entries.count);
    put(e, 2, need(e, DRAFT_REFERENCED_TYPE, "its referenced type is missing"));
    put(e, 4, need(e, DRAFT_REFERENCED_ID, "its referenced id is missing"));
    put(e, 4, need(e, DRAFT_REFERENCED_ROUTER, "its referenced router is missing"));
    VEC_EACH (const struct draft_entry, entry, e->draft->entries) {
        if (entry_has(entry, DRAFT_METRIC) || !e->draft->prefix_metrics_unprinted)
            put_prefix(e, entry, metric_of(e, entry));
        else if (entry_value(entry, DRAFT_PREFIX_OPTIONS) & PREFIX_LA)
            put_prefix(e, entry, 0);
        else
            put_prefix(e, entry, e->unprinted_metric);
    }
}

static void put_opaque(struct encoder *e)
{
    VEC_EACH (const uint8_t, byte, e->draft->tlvs.bytes)
        put(e, 1, *byte);
    /* Its length is held against the printed one at delivery, since TLVs may be skipped. */
    e->counted = true;
}

typedef void body_encoder(struct encoder *e);

static body_encoder *encoder_of(uint8_t version, uint32_t type)
{
    static const struct {
        uint8_t version;
        uint16_t type;
        body_encoder *put_body;
    } types[] = {
        {2, V2_LSA_ROUTER, put_v2_router},
        {2, V2_LSA_NETWORK, put_network},
        {2, V2_LSA_SUMMARY, put_v2_summary},
        {2, V2_LSA_ASBR_SUMMARY, put_v2_summary},
        {2, V2_LSA_EXTERNAL, put_v2_external},
        {2, V2_LSA_NSSA, put_v2_external},
        {2, V2_LSA_OPAQUE_AREA, put_opaque},
        {2, V2_LSA_OPAQUE_AS, put_opaque},
        {3, V3_LSA_ROUTER, put_v3_router},
        {3, V3_LSA_NETWORK, put_network},
        {3, V3_LSA_INTER_AREA_PREFIX, put_inter_area_prefix},
        {3, V3_LSA_INTER_AREA_ROUTER, put_inter_area_router},
        {3, V3_LSA_EXTERNAL, put_v3_external},
        {3, V3_LSA_NSSA, put_v3_external},
        {3, V3_LSA_LINK, put_link},
        {3, V3_LSA_INTRA_AREA_PREFIX, put_intra_area_prefix},
    };
    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (types[i].version == version && types[i].type == type)
            return types[i].put_body;
    return NULL;
}

bool draft_type_is_read(uint8_t version, uint32_t type)
{
    body_encoder *put_body = encoder_of(version, type);
    return put_body && put_body != put_opaque;
}

static void set_u16(uint8_t *at, size_t value)
{
    at[0] = (uint8_t)(value >> 8);
    at[1] = (uint8_t)value;
}

void encoder_put_lsa(struct encoder *e)
{
    const struct lsa_draft *draft = e->draft;
    const char *cut = "it is truncated: its header is incomplete";
    e->size = 0;
    if (!draft->inferred) {
        need(e, DRAFT_AGE, cut);
        need(e, DRAFT_SEQUENCE, cut);
    }
    /* A router goes on counting while it keeps a flushed LSA. */
    uint32_t age = draft->values[DRAFT_AGE] & ~(uint32_t)DO_NOT_AGE;
    put(e, 2, (age < MAX_AGE ? age : MAX_AGE) | (draft->values[DRAFT_AGE] & DO_NOT_AGE));
    if (draft->place.version == 2)
        put_options(e, 1);
    put(e, draft->place.version == 2 ? 1 : 2, need(e, DRAFT_TYPE, cut));
    put(e, 4, need(e, DRAFT_ID, cut));
    put(e, 4, need(e, DRAFT_ADV_ROUTER, cut));
    put(e, 4, draft_has(draft, DRAFT_SEQUENCE) ? draft->values[DRAFT_SEQUENCE] : INITIAL_SEQUENCE);
    put(e, 2, draft->values[DRAFT_CHECKSUM]);
    put(e, 2, 0);
    if (!e->fault)
        encoder_of(draft->place.version, draft->values[DRAFT_TYPE])(e);
    set_u16(e->bytes + LENGTH_AT, e->size);
}

const char *draft_encode(const struct lsa_draft *draft, struct lsa_buffer *buffer,
                         struct printed_lsa *lsa)
{
    struct encoder e = {.draft = draft, .bytes = buffer->bytes};
    encoder_put_lsa(&e);
    if (e.fault)
        return e.fault;
    if (draft_has(draft, DRAFT_LENGTH) && draft->values[DRAFT_LENGTH] != e.size && !e.counted)
        return draft->values[DRAFT_LENGTH] > e.size
                   ? "it is truncated: it is shorter than its printed length"
                   : "it is longer than its printed length";
    /* RFC 5340 4.4.3.9: a network's prefixes have metric 0. */
    bool lacks_metrics = draft->prefix_metrics_unprinted &&
                         draft->values[DRAFT_TYPE] == V3_LSA_INTRA_AREA_PREFIX &&
                         draft->values[DRAFT_REFERENCED_TYPE] != V3_LSA_NETWORK;
    bool printed = draft_has(draft, DRAFT_CHECKSUM);
    bool holds =
        printed && (find_unprinted_bits(&e) || (lacks_metrics && find_unprinted_metric(&e)));
    if (!holds && e.doubt && !draft->inferred)
        return e.doubt;
    if (!holds)
        set_u16(e.bytes + CHECKSUM_AT, lsa_checksum(e.bytes, e.size));
    lsa->bytes = e.bytes;
    lsa->size = e.size;
    lsa->checksum = holds     ? PRINTED_CHECKSUM_HOLDS
                    : printed ? PRINTED_CHECKSUM_FAILS
                              : PRINTED_CHECKSUM_ABSENT;
    if (lsa->checksum == PRINTED_CHECKSUM_FAILS && draft->tlvs.lsa_type)
        lsa->checksum = PRINTED_CHECKSUM_UNPROVABLE;
    lsa->printed_checksum = (uint16_t)draft->values[DRAFT_CHECKSUM];
    lsa->metric_assumed = lacks_metrics && !holds;
    return NULL;
}
