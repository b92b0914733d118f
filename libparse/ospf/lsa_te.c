#include "libparse/ospf/lsa_te.h"

#include <math.h>

#include "libparse/base/pool.h"
#include "libparse/ospf/attributes.h"
#include "libparse/ospf/lsa_parts.h"

enum {
    ANOMALOUS_BIT = 0x80,
    SUB_LOCAL_IPV4 = 3,
    SUB_LOCAL_IPV6 = 19,
    SUB_APPLICATION_TE_METRIC = 22
};

/* RFC 4203 1.4. */
enum { PSC_1 = 1, PSC_2, PSC_3, PSC_4, L2SC = 51, TDM = 100, LSC = 150, FSC = 200 };

static void show_real(struct dissector *d, const char *name, size_t size, double real)
{
    if (showing(d))
        show_field(d, (struct field){name, FIELD_REAL, .size = size, .real = real});
}

/* RFC 3630 2.4.2: a float, in bytes per second. One that is not finite gives 0. */
static float field_bandwidth(struct dissector *d, const char *name)
{
    uint32_t bits = field_raw(d, name, 4);
    float bandwidth;
    memcpy(&bandwidth, &bits, sizeof bandwidth);
    if (isfinite(bandwidth)) {
        show_real(d, name, 4, bandwidth);
        return bandwidth;
    }
    show_label(d, name, 4, "not finite");
    note_oddity(d, d->in.at - 4, name, "is not a finite number");
    return 0;
}

/* Notes that the link has the attribute. The readers of a link's sub-TLVs all fill in `link`. */
static struct te_attributes *with(void *link, enum te_attribute attribute)
{
    struct te_attributes *te = link;
    te->has |= attribute;
    return te;
}

static void read_max_bandwidth(struct dissector *d, void *link)
{
    with(link, TE_MAX_BANDWIDTH)->max_bandwidth = field_bandwidth(d, "bytes_per_second");
}

static void read_reservable_bandwidth(struct dissector *d, void *link)
{
    with(link, TE_RESERVABLE_BANDWIDTH)->reservable_bandwidth =
        field_bandwidth(d, "bytes_per_second");
}

static void read_residual_bandwidth(struct dissector *d, void *link)
{
    with(link, TE_RESIDUAL_BANDWIDTH)->residual_bandwidth = field_bandwidth(d, "bytes_per_second");
}

static void read_available_bandwidth(struct dissector *d, void *link)
{
    with(link, TE_AVAILABLE_BANDWIDTH)->available_bandwidth =
        field_bandwidth(d, "bytes_per_second");
}

static void read_utilized_bandwidth(struct dissector *d, void *link)
{
    with(link, TE_UTILIZED_BANDWIDTH)->utilized_bandwidth = field_bandwidth(d, "bytes_per_second");
}

static void field_bandwidths(struct dissector *d, float bandwidths[TE_PRIORITIES])
{
    open_list(d, "bytes_per_second_by_priority");
    for (int priority = 0; priority < TE_PRIORITIES; priority++)
        bandwidths[priority] = field_bandwidth(d, "bytes_per_second_by_priority");
    close_group(d);
}

static void read_unreserved_bandwidth(struct dissector *d, void *link)
{
    field_bandwidths(d, with(link, TE_UNRESERVED_BANDWIDTH)->unreserved_bandwidth);
}

static void read_addresses(struct dissector *d, void *link)
{
    struct te_attributes *te = link;
    uint16_t type = tlv_type_behind(d);
    enum family family = type < SUB_LOCAL_IPV6 ? FAMILY_IPV4 : FAMILY_IPV6;
    size_t size = family_bits(family) / 8;
    struct ip_address *first =
        type == SUB_LOCAL_IPV4 || type == SUB_LOCAL_IPV6 ? &te->local : &te->remote;
    open_list(d, "addresses");
    while (bytes_left(d) >= size) {
        struct ip_address address = field_address(d, "addresses", family, size);
        if (first->family == FAMILY_NONE)
            *first = address;
    }
    close_group(d);
}

static void read_ipv6_address(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_address(d, "address", FAMILY_IPV6, V3_ADDRESS_SIZE);
}

static void read_link_type(struct dissector *d, void *link)
{
    static const struct value_name types[] = {
        {LINK_POINT_TO_POINT, "point-to-point"}, {LINK_TRANSIT, "multi-access"}, {0, NULL}};
    ((struct te_attributes *)link)->type = (uint8_t)field_enum(d, "link_type", 1, types);
}

/* RFC 5329 4.1: OSPFv3 ignores it. */
static void read_link_id(struct dissector *d, void *link)
{
    uint32_t id = field_id(d, "link_id");
    if (d->context->version == 2)
        ((struct te_attributes *)link)->neighbor = id;
}

static void read_metric(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "metric");
}

static void read_te_metric(struct dissector *d, void *link)
{
    with(link, TE_METRIC)->metric = field_u32(d, "metric");
}

static void read_groups(struct dissector *d, void *link)
{
    with(link, TE_AFFINITY)->affinity = field_hex(d, "groups", 4);
}

/* RFC 4203 1.2. */
static void read_protection(struct dissector *d, void *unused)
{
    static const struct flag_name flags[] = {
        {0x01, "extra-traffic"}, {0x02, "unprotected"}, {0x04, "shared"}, {0x08, "dedicated-1:1"},
        {0x10, "dedicated-1+1"}, {0x20, "enhanced"},    {0, NULL},
    };
    (void)unused;
    (void)field_flags(d, "protection", 1, flags);
    field_reserved(d, 3);
}

/* RFC 4203 1.3. */
static void read_risk_groups(struct dissector *d, void *unused)
{
    (void)unused;
    open_list(d, "srlgs");
    while (bytes_left(d) >= 4)
        yield(d, &(struct item){ITEM_SRLG, .srlg = field_u32(d, "srlgs")});
    close_group(d);
}

/* RFC 4203 1.4. What follows the bandwidths depends on the capability. */
static void read_switching_capability(struct dissector *d, void *unused)
{
    static const struct value_name capabilities[] = {
        {PSC_1, "psc-1"}, {PSC_2, "psc-2"}, {PSC_3, "psc-3"}, {PSC_4, "psc-4"}, {L2SC, "l2sc"},
        {TDM, "tdm"},     {LSC, "lsc"},     {FSC, "fsc"},     {0, NULL},
    };
    uint32_t capability = field_enum(d, "switching_capability", 1, capabilities);
    (void)field_u8(d, "encoding");
    field_reserved(d, 2);
    (void)unused;
    field_bandwidths(d, (float[TE_PRIORITIES]){0});
    bool packet = capability >= PSC_1 && capability <= PSC_4;
    if ((!packet && capability != TDM) || bytes_left(d) < (packet ? 6U : 5U))
        return;
    (void)field_bandwidth(d, "min_bytes_per_second");
    if (packet)
        (void)field_u16(d, "mtu");
    else
        (void)field_u8(d, "indication");
    if (bytes_left(d) < TLV_ALIGNMENT)
        field_reserved(d, bytes_left(d));
}

/* RFC 5329 4.2. */
static void read_neighbor(struct dissector *d, void *link)
{
    struct te_attributes *te = link;
    te->neighbor_interface_id = field_u32(d, "neighbor_interface_id");
    te->neighbor = field_router(d, "neighbor");
}

static void read_remote_as(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "as");
}

static void field_anomalous(struct dissector *d)
{
    show_boolean(d, "anomalous", 1, field_raw(d, "anomalous", 1) & ANOMALOUS_BIT);
}

/* RFC 7471 4.1 to 4.4. */
static void read_delay(struct dissector *d, void *link)
{
    field_anomalous(d);
    with(link, TE_DELAY)->delay = field_u24(d, "microseconds");
}

static void read_delay_range(struct dissector *d, void *link)
{
    struct te_attributes *te = with(link, TE_DELAY_RANGE);
    field_anomalous(d);
    te->min_delay = field_u24(d, "min_microseconds");
    field_reserved(d, 1);
    te->max_delay = field_u24(d, "max_microseconds");
}

static void read_delay_variation(struct dissector *d, void *unused)
{
    (void)unused;
    field_reserved(d, 1);
    (void)field_u24(d, "microseconds");
}

static void read_loss(struct dissector *d, void *unused)
{
    (void)unused;
    field_anomalous(d);
    show_real(d, "percent", 3, field_raw(d, "percent", 3) * 3 / 1e6);
}

/* RFC 7308. */
static void read_extended_groups(struct dissector *d, void *unused)
{
    (void)unused;
    field_list(d, "extended_groups", FIELD_HEX, 4);
}

static void read_link(struct dissector *d, void *unused)
{
    static const struct tlv_type sub_tlvs[] = {
        {1, 1, "link-type", read_link_type},
        {2, 4, "link-id", read_link_id},
        {SUB_LOCAL_IPV4, 4, "local-address", read_addresses},
        {4, 4, "remote-address", read_addresses},
        {5, 4, "te-metric", read_te_metric},
        {6, 4, "max-bandwidth", read_max_bandwidth},
        {7, 4, "max-reservable-bandwidth", read_reservable_bandwidth},
        {8, 32, "unreserved-bandwidth", read_unreserved_bandwidth},
        {9, 4, "admin-group", read_groups},
        {11, 0, "link-identifiers", read_link_identifiers},
        {14, 4, "protection-type", read_protection},
        {15, 36, "switching-capability", read_switching_capability},
        {16, 0, "srlg", read_risk_groups},
        {18, 8, "neighbor-id", read_neighbor},
        {SUB_LOCAL_IPV6, 16, "local-ipv6-address", read_addresses},
        {20, 16, "remote-ipv6-address", read_addresses},
        {21, 4, "remote-as", read_remote_as},
        {22, 4, "remote-asbr", read_ipv4_address},
        {24, 16, "remote-ipv6-asbr", read_ipv6_address},
        {26, 4, "extended-admin-group", read_extended_groups},
        {27, 4, "delay", read_delay},
        {28, 8, "min-max-delay", read_delay_range},
        {29, 4, "delay-variation", read_delay_variation},
        {30, 4, "loss", read_loss},
        {31, 4, "residual-bandwidth", read_residual_bandwidth},
        {32, 4, "available-bandwidth", read_available_bandwidth},
        {33, 4, "utilized-bandwidth", read_utilized_bandwidth},
        {35, 4, "network-to-router-te-metric", read_metric},
        {0},
    };
    struct te_attributes te = {0};
    (void)unused;
    read_attribute_tlvs_into(d, "sub_tlvs", sub_tlvs, &te);
    if (d->context->version == 2 && te.type == LINK_TRANSIT) {
        te.neighbor_interface_id = te.neighbor;
        te.neighbor = 0;
    }
    yield(d, &(struct item){ITEM_TE_LINK, .te = &te});
}

static void read_local_identifier(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "local_id");
}

/* RFC 4203 3. */
static void read_link_local(struct dissector *d, void *unused)
{
    static const struct tlv_type sub_tlvs[] = {
        {1, 4, "link-local-identifier", read_local_identifier}, {0}};
    (void)unused;
    read_attribute_tlvs(d, "sub_tlvs", sub_tlvs);
}

void read_te(struct dissector *d)
{
    static const struct tlv_type tlvs[] = {
        {1, 4, "router-address", read_ipv4_address},
        {2, 0, "link", read_link},
        {3, 16, "router-ipv6-address", read_ipv6_address},
        {4, 0, "link-local", read_link_local},
        {0},
    };
    read_attribute_tlvs(d, "tlvs", tlvs);
}

void show_max_bandwidth(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_bandwidth(d, "bytes_per_second");
}

void show_ipv6_addresses(struct dissector *d, void *unused)
{
    (void)unused;
    open_list(d, "addresses");
    while (bytes_left(d) >= V3_ADDRESS_SIZE)
        (void)field_address(d, "addresses", FAMILY_IPV6, V3_ADDRESS_SIZE);
    close_group(d);
}

/* RFC 9492. OSPFv3 numbers them one higher, but for the TE metric. */
static void read_application_sub_tlvs(struct dissector *d)
{
    static const struct tlv_type v2[] = {
        {11, 0, "srlg", read_risk_groups},
        {12, 4, "delay", read_delay},
        {13, 8, "min-max-delay", read_delay_range},
        {14, 4, "delay-variation", read_delay_variation},
        {15, 4, "loss", read_loss},
        {16, 4, "residual-bandwidth", read_residual_bandwidth},
        {17, 4, "available-bandwidth", read_available_bandwidth},
        {18, 4, "utilized-bandwidth", read_utilized_bandwidth},
        {19, 4, "admin-group", read_groups},
        {20, 4, "extended-admin-group", read_extended_groups},
        {SUB_APPLICATION_TE_METRIC, 4, "te-metric", read_te_metric},
        {0},
    };
    struct tlv_type v3[COUNT_OF(v2)];
    for (size_t i = 0; i < COUNT_OF(v2); i++) {
        v3[i] = v2[i];
        if (v3[i].type != SUB_APPLICATION_TE_METRIC)
            v3[i].type++;
    }
    struct item_sink *items = d->items;
    d->items = NULL;
    read_nested(d, v2, v3, &(struct te_attributes){0});
    d->items = items;
}

/* RFC 9492: each mask has 0, 4 or 8 bytes. */
void read_application_attributes(struct dissector *d, void *unused)
{
    static const struct flag_name applications[] = {{0x80000000, "rsvp-te"},
                                                    {0x40000000, "sr-policy"},
                                                    {0x20000000, "lfa"},
                                                    {0x10000000, "flex-algo"},
                                                    {0, NULL}};
    (void)unused;
    size_t standard = field_u8(d, "standard_mask_length");
    size_t user = field_u8(d, "user_mask_length");
    field_reserved(d, 2);
    if (standard % 4 || user % 4 || standard > 8 || user > 8 || standard + user > bytes_left(d)) {
        note_oddity(d, d->in.at - 4, "standard_mask_length",
                    "or 'user_mask_length' does not fit its mask");
        return;
    }
    if (standard)
        (void)field_flags(d, "applications", 4, applications);
    if (standard > 4)
        (void)field_hex(d, "more_applications", 4);
    if (user)
        field_bytes(d, "user_applications", FIELD_BYTES, user);
    read_application_sub_tlvs(d);
}
