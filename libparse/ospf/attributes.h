/*
 * The segment routing and BIER sub-TLVs of extended LSAs. They are shown and never routed on. A
 * router without the feature skips them, so a fault in one does not make its LSA malformed.
 */
#ifndef LIBPARSE_OSPF_ATTRIBUTES_H
#define LIBPARSE_OSPF_ATTRIBUTES_H

#include "libparse/ospf/tlv.h"

enum { SUB_PREFIX_SID = 4, SUB_ADJACENCY_SID = 5, SUB_LAN_ADJACENCY_SID = 6, SUB_BIER = 42 };

extern const struct tlv_type link_attribute_tlvs[];
extern const struct tlv_type prefix_attribute_tlvs[];

/* For a table that has other sub-TLVs too. */
void read_v3_prefix_sid(struct dissector *d, void *unused);
#define PREFIX_SID_ROW                                                                             \
    {                                                                                              \
        SUB_PREFIX_SID, 0, "prefix-sid", read_v3_prefix_sid                                        \
    }

#endif
