/* The LSA header's layout. It is inline because every LSA in a capture passes through it. */
#ifndef LIBPARSE_OSPF_LSA_HEADER_H
#define LIBPARSE_OSPF_LSA_HEADER_H

#include "libparse/ospf/lsa_types.h"
#include "libparse/ospf/names.h"

enum {
    LSA_V3_TYPE_OFFSET = 2,
    LSA_ID_OFFSET = 4,
    LSA_SEQUENCE_OFFSET = 12,
    LSA_CHECKSUM_OFFSET = 16,
    LSA_LENGTH_OFFSET = 18
};

/* "type", and "name" from `kind`, or from the type alone if that is NULL. */
DISSECT_INLINE uint16_t field_lsa_type(struct dissector *d, uint8_t version, size_t size,
                                       const struct lsa_kind *kind)
{
    uint32_t wire = field_integer(d, "type", version == 2 ? FIELD_NUMBER : FIELD_HEX, size);
    /* An OSPFv2 request has 32 bits for it: a wild value must not pass for a known type. */
    uint16_t type = wire > UINT16_MAX ? UINT16_MAX : (uint16_t)wire;
    if (showing(d))
        show_label(d, "name", size, (kind ? kind : lsa_kind_of_type(version, type))->name);
    return type;
}

/* RFC 2328 A.4.1, RFC 5340 A.4.2; DoNotAge is RFC 1793 2.2. */
DISSECT_INLINE void read_lsa_header(struct dissector *d, uint8_t version,
                                    const struct lsa_kind *kind, struct lsa_header *header)
{
    uint32_t age = field_raw(d, "age", 2);
    header->age = (uint16_t)(age & ~(uint32_t)DO_NOT_AGE);
    header->do_not_age = age & DO_NOT_AGE;
    show_number(d, "age", 2, header->age);
    if (header->do_not_age)
        show_boolean(d, "do_not_age", 2, true);
    if (version == 2) {
        bool nssa = d->fields && peek(d, 1, 1) == V2_LSA_NSSA;
        header->options = (uint8_t)field_flags(d, "options", 1,
                                               nssa ? v2_nssa_lsa_option_names : v2_option_names);
        header->type = field_lsa_type(d, version, 1, kind);
    } else {
        header->options = 0;
        header->type = field_lsa_type(d, version, 2, kind);
    }
    header->id = field_id(d, "id");
    header->adv_router = field_router(d, "adv_router");
    header->sequence = field_hex(d, "seq", 4);
    header->checksum = (uint16_t)field_hex(d, "checksum", 2);
    header->length = field_u16(d, "length");
}

/* From LSA_HEADER_SIZE bytes in memory: with constant bounds, all the checks compile away. */
DISSECT_INLINE void lsa_header_from(uint8_t version, const uint8_t *bytes,
                                    struct lsa_header *header)
{
    struct dissector d = {.in = cursor_over(bytes, LSA_HEADER_SIZE, LSA_HEADER_SIZE)};
    read_lsa_header(&d, version, NULL, header);
}

#endif
