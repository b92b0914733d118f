/* The table of LSA types. A family of formats is a file of readers, and its rows in lsa_types.c. */
#ifndef LIBPARSE_OSPF_LSA_TYPES_H
#define LIBPARSE_OSPF_LSA_TYPES_H

#include "libparse/ospf/dissect.h"

/* RFC 5340 A.4.2.1. */
enum v3_lsa_type {
    V3_LSA_ROUTER = 0x2001,
    V3_LSA_NETWORK = 0x2002,
    V3_LSA_INTER_AREA_PREFIX = 0x2003,
    V3_LSA_INTER_AREA_ROUTER = 0x2004,
    V3_LSA_EXTERNAL = 0x4005,
    V3_LSA_NSSA = 0x2007,
    V3_LSA_LINK = 0x0008,
    V3_LSA_INTRA_AREA_PREFIX = 0x2009,
    V3_LSA_EXTENDED_LINK = 0x8028, /* RFC 8362 4.7 */
    V3_LSA_MT_LINK = 0x9008,       /* draft-ietf-ospf-mt-ospfv3-03 */
};

/* U is RFC 5340 A.4.2.1's. T marks MT-OSPFv3's types, in a range that IANA holds in reserve. */
enum { V3_TYPE_U_BIT = 0x8000, V3_TYPE_T_BIT = 0x1000 };

/* Starts after the header. What it leaves unread is shown as "trailing", and is an oddity. */
typedef void lsa_body_reader(struct dissector *d);

struct lsa_type {
    uint8_t version;
    uint16_t type;
    struct lsa_kind kind;
    lsa_body_reader *read;
    /* Where formats share a type: whether this LSA is the row's. Such rows come first. */
    bool (*claims)(const struct lsa *lsa);
};

/* The rows in turn; NULL past the last. */
const struct lsa_type *lsa_type_at(size_t position);
/* Never NULL. With no `lsa`, rows that have `claims` are passed by. */
const struct lsa_type *lsa_type_find(uint8_t version, uint16_t type, const struct lsa *lsa);

#endif
