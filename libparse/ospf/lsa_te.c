#include "libparse/ospf/lsa_te.h"

#include <math.h>

#include "libparse/ospf/attributes.h"
#include "libparse/ospf/lsa_parts.h"

enum { PRIORITIES = 8, ANOMALOUS_BIT = 0x80 };

/* RFC 4203 1.4. */
enum { PSC_1 = 1, PSC_2, PSC_3, PSC_4, L2SC = 51, TDM = 100, LSC = 150, FSC = 200 };

static void show_real(struct dissector *d, const char *name, size_t size, double real)
{
    if (showing(d))
        show_field(d, (struct field){name, FIELD_REAL, .size = size, .real = real});
}

/* RFC 3630 2.4.2: a float, in bytes per second. */
static void field_bandwidth(struct dissector *d, const char *name)
{
    uint32_t bits = field_raw(d, name, 4);
    float bandwidth;
    memcpy(&bandwidth, &bits, sizeof bandwidth);
    if (isfinite(bandwidth)) {
        show_real(d, name, 4, bandwidth);
    } else {
        show_label(d, name, 4, "not finite");
        note_oddity(d, d->in.at - 4, name, "is not a finite number");
    }
}

static void read_bandwidth(struct dissector *d, void *unused)
{
    (void)unused;
    field_bandwidth(d, "bytes_per_second");
}

static void read_bandwidths(struct dissector *d, void *unused)
{
    (void)unused;
    open_list(d, "bytes_per_second_by_priority");
    for (int priority = 0; priority < PRIORITIES; priority++)
        field_bandwidth(d, "bytes_per_second_by_priority");
    close_group(d);
}

static void read_addresses(struct dissector *d, enum family family, size_t size)
{
    open_list(d, "addresses");
    while (bytes_left(d) >= size)
        (void)field_address(d, "addresses", family, size);
    close_group(d);
}

static void read_ipv4_addresses(struct dissector *d, void *unused)
{
    (void)unused;
    read_addresses(d, FAMILY_IPV4, IPV4_ADDRESS_SIZE);
}

static void read_ipv6_addresses(struct dissector *d, void *unused)
{
    (void)unused;
    read_addresses(d, FAMILY_IPV6, V3_ADDRESS_SIZE);
}

static void read_ipv6_address(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_address(d, "address", FAMILY_IPV6, V3_ADDRESS_SIZE);
}

static void read_link_type(struct dissector *d, void *unused)
{
    static const struct value_name types[] = {
        {1, "point-to-point"}, {2, "multi-access"}, {0, NULL}};
    (void)unused;
    (void)field_enum(d, "link_type", 1, types);
}

static void read_link_id(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_id(d, "link_id");
}

static void read_metric(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "metric");
}

static void read_groups(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_hex(d, "groups", 4);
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
    field_list(d, "srlgs", FIELD_NUMBER, 4);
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
    read_bandwidths(d, unused);
    bool packet = capability >= PSC_1 && capability <= PSC_4;
    if ((!packet && capability != TDM) || bytes_left(d) < (packet ? 6U : 5U))
        return;
    field_bandwidth(d, "min_bytes_per_second");
    if (packet)
        (void)field_u16(d, "mtu");
    else
        (void)field_u8(d, "indication");
    if (bytes_left(d) < TLV_ALIGNMENT)
        field_reserved(d, bytes_left(d));
}

/* RFC 5329 4.2. */
static void read_neighbor(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "neighbor_interface_id");
    (void)field_router(d, "neighbor");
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
static void read_delay(struct dissector *d, void *unused)
{
    (void)unused;
    field_anomalous(d);
    (void)field_u24(d, "microseconds");
}

static void read_delay_range(struct dissector *d, void *unused)
{
    (void)unused;
    field_anomalous(d);
    (void)field_u24(d, "min_microseconds");
    field_reserved(d, 1);
    (void)field_u24(d, "max_microseconds");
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

static void read_link(struct dissector *d, void *unused)
{
    static const struct tlv_type sub_tlvs[] = {
        {1, 1, "link-type", read_link_type},
        {2, 4, "link-id", read_link_id},
        {3, 4, "local-address", read_ipv4_addresses},
        {4, 4, "remote-address", read_ipv4_addresses},
        {5, 4, "te-metric", read_metric},
        {6, 4, "max-bandwidth", read_bandwidth},
        {7, 4, "max-reservable-bandwidth", read_bandwidth},
        {8, 32, "unreserved-bandwidth", read_bandwidths},
        {9, 4, "admin-group", read_groups},
        {11, 0, "link-identifiers", read_link_identifiers},
        {14, 4, "protection-type", read_protection},
        {15, 36, "switching-capability", read_switching_capability},
        {16, 0, "srlg", read_risk_groups},
        {18, 8, "neighbor-id", read_neighbor},
        {19, 16, "local-ipv6-address", read_ipv6_addresses},
        {20, 16, "remote-ipv6-address", read_ipv6_addresses},
        {21, 4, "remote-as", read_remote_as},
        {22, 4, "remote-asbr", read_ipv4_address},
        {24, 16, "remote-ipv6-asbr", read_ipv6_address},
        {27, 4, "delay", read_delay},
        {28, 8, "min-max-delay", read_delay_range},
        {29, 4, "delay-variation", read_delay_variation},
        {30, 4, "loss", read_loss},
        {31, 4, "residual-bandwidth", read_bandwidth},
        {32, 4, "available-bandwidth", read_bandwidth},
        {33, 4, "utilized-bandwidth", read_bandwidth},
        {35, 4, "network-to-router-te-metric", read_metric},
        {0},
    };
    (void)unused;
    read_attribute_tlvs(d, "sub_tlvs", sub_tlvs);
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
