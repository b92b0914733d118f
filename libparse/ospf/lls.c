#include "libparse/ospf/lls.h"

#include "libparse/ospf/checksum.h"
#include "libparse/ospf/tlv.h"

/* RFC 5613 2.4. */
static void read_extended_options(struct dissector *d, void *unused)
{
    static const struct flag_name flags[] = {{0x02, "RS"}, {0x01, "LR"}, {0, NULL}};
    (void)unused;
    (void)field_flags(d, "options", 4, flags);
}

/* RFC 5613 2.5. */
static void read_authentication(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "auth_seq");
    field_rest(d, "digest");
}

/* RFC 5838 2.7. */
static void read_ipv6_mtu(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "mtu");
}

/* RFC 8510. */
static void read_interface_id(struct dissector *d, void *unused)
{
    (void)unused;
    (void)field_u32(d, "interface_id");
}

/* OSPFv3 ignores the first row. */
static const struct tlv_type tlvs[] = {
    {2, 4, "cryptographic-authentication", read_authentication},
    {1, 4, "extended-options", read_extended_options},
    {17, 4, "ipv6-mtu", read_ipv6_mtu},
    {18, 4, "local-interface-id", read_interface_id},
    {0},
};

size_t lls_size(const struct dissector *d, const struct ospf_packet *packet)
{
    if (!(packet->options & (packet->version == 2 ? V2_OPTION_L : V3_OPTION_L_OR_MT)))
        return 0;
    size_t size = (size_t)peek(d, 2, 2) * 4;
    return size <= bytes_left(d) ? size : 0;
}

bool read_lls(struct dissector *d, size_t size, uint8_t version, bool authenticated)
{
    struct dissector block = {.in = d->in, .fields = d->fields};
    size_t start = d->in.at;
    (void)region_enter(&block, size, start, "lls");
    const uint8_t *bytes = field_take(d, "lls", size);
    bool bad = bytes && !authenticated && internet_checksum(internet_sum(bytes, size)) != 0;
    open_record(&block, "lls");
    (void)field_hex(&block, "checksum", 2);
    if (bytes)
        show_label(&block, "checksum_status", 2, authenticated ? "unused" : bad ? "bad" : "good");
    (void)field_u16(&block, "length_words");
    read_attribute_tlvs(&block, "tlvs", version == 2 ? tlvs : tlvs + 1);
    if (bytes)
        show_error(block.fields, &block.error);
    close_group(&block);
    if (bad)
        note_oddity(d, start, "checksum", "does not match the LLS block, which is discarded");
    const struct read_error *fault = dissect_ok(&block) ? &block.oddity : &block.error;
    if (fault->cause)
        note_oddity(d, fault->offset, fault->field, fault->cause);
    return bytes && !bad && dissect_ok(&block);
}
