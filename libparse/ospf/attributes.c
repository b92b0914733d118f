#include "libparse/ospf/attributes.h"

enum { LABEL_SIZE = 3, INDEX_SIZE = 4, LABEL_BITS = 0xFFFFF };
enum { BIER_SIZE = 8, BIER_ENCAPSULATION_SIZE = 8, SUB_BIER_MPLS = 41, SUB_BIER_NON_MPLS = 42 };

/* If not, the value is shown as bytes. */
static bool has_size(struct dissector *d, size_t least, size_t most)
{
    if (bytes_left(d) >= least && bytes_left(d) <= most)
        return true;
    note_oddity(d, d->in.at - 2, "length", "does not suit this type of sub-TLV");
    field_rest(d, "value");
    return false;
}

static void field_label(struct dissector *d, const char *name)
{
    show_number(d, name, LABEL_SIZE, field_raw(d, name, LABEL_SIZE) & LABEL_BITS);
}

/* The layout that the three SID sub-TLVs share. The SID's size tells a label from an index. */
static void read_sid(struct dissector *d, const struct flag_name *flags, const char *second,
                     bool names_neighbor)
{
    size_t head = names_neighbor ? 8 : 4;
    if (!has_size(d, head + LABEL_SIZE, head + INDEX_SIZE))
        return;
    (void)field_flags(d, "flags", 1, flags);
    (void)field_u8(d, second);
    field_reserved(d, 2);
    if (names_neighbor)
        (void)field_router(d, "neighbor");
    if (bytes_left(d) == LABEL_SIZE)
        field_label(d, "label");
    else
        (void)field_u32(d, "index");
}

void read_v3_prefix_sid(struct dissector *d, void *unused)
{
    static const struct flag_name flags[] = {{0x40, "NP"}, {0x20, "M"}, {0x10, "E"},
                                             {0x08, "V"},  {0x04, "L"}, {0, NULL}};
    (void)unused;
    read_sid(d, flags, "algorithm", false);
}

static void read_adjacency_sid(struct dissector *d, void *unused)
{
    static const struct flag_name flags[] = {{0x80, "B"}, {0x40, "V"}, {0x20, "L"},
                                             {0x10, "G"}, {0x08, "P"}, {0, NULL}};
    (void)unused;
    read_sid(d, flags, "weight", tlv_type_behind(d) == SUB_LAN_ADJACENCY_SID);
}

/* The top four bits of the last word code the bit string's length: 1 is 64 bits, 7 is 4096. */
static void read_bier_encapsulation(struct dissector *d, void *unused)
{
    (void)unused;
    const char *name = tlv_type_behind(d) == SUB_BIER_MPLS ? "label" : "bift_id";
    if (!has_size(d, BIER_ENCAPSULATION_SIZE, BIER_ENCAPSULATION_SIZE))
        return;
    (void)field_u8(d, "max_si");
    field_label(d, name);
    uint32_t code = field_raw(d, "bit_string_length", 1) >> 4;
    show_number(d, "bit_string_length", 1, code ? 32U << code : 0);
    field_reserved(d, 3);
}

static bool holds_whole_tlvs(const struct dissector *d)
{
    for (size_t ahead = 0; ahead < bytes_left(d); ahead += tlv_size(peek(d, ahead + 2, 2)))
        if (ahead + TLV_HEADER_SIZE + peek(d, ahead + 2, 2) > bytes_left(d))
            return false;
    return true;
}

static void read_bier(struct dissector *d, void *unused)
{
    static const struct tlv_type sub_tlvs[] = {
        {SUB_BIER_MPLS, 0, "mpls-encapsulation", read_bier_encapsulation},
        {SUB_BIER_NON_MPLS, 0, "non-mpls-encapsulation", read_bier_encapsulation},
        {0},
    };
    (void)unused;
    if (!has_size(d, BIER_SIZE, SIZE_MAX))
        return;
    (void)field_u8(d, "sub_domain");
    (void)field_u8(d, "mt_id");
    (void)field_u16(d, "bfr_id");
    (void)field_u8(d, "bar");
    (void)field_u8(d, "ipa");
    field_reserved(d, 2);
    if (holds_whole_tlvs(d))
        read_tlvs(d, "sub_tlvs", sub_tlvs, NULL);
}

const struct tlv_type link_attribute_tlvs[] = {
    {SUB_ADJACENCY_SID, 0, "adjacency-sid", read_adjacency_sid},
    {SUB_LAN_ADJACENCY_SID, 0, "lan-adjacency-sid", read_adjacency_sid},
    {0},
};

const struct tlv_type prefix_attribute_tlvs[] = {
    PREFIX_SID_ROW,
    {SUB_BIER, 0, "bier", read_bier},
    {0},
};
