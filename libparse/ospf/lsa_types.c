#include "libparse/ospf/lsa_types.h"

#include "libparse/base/pool.h"
#include "libparse/ospf/lsa_extended.h"
#include "libparse/ospf/lsa_mt.h"
#include "libparse/ospf/lsa_opaque.h"
#include "libparse/ospf/lsa_te.h"
#include "libparse/ospf/lsa_traffic_class.h"
#include "libparse/ospf/lsa_v2.h"
#include "libparse/ospf/lsa_v3.h"

static void read_unknown(struct dissector *d)
{
    field_rest(d, "body");
}

/* clang-format off */
static const struct lsa_type types[] = {
    /* RFC 2328 and RFC 3101 */
    {2, V2_LSA_ROUTER, {"router", ROLE_ROUTER, ENCODING_ORDINARY}, read_v2_router, NULL},
    {2, V2_LSA_NETWORK, {"network", ROLE_NETWORK, ENCODING_ORDINARY}, read_v2_network, NULL},
    {2, V2_LSA_SUMMARY, {"summary", ROLE_INTER_AREA_PREFIX, ENCODING_ORDINARY}, read_v2_summary, NULL},
    {2, V2_LSA_ASBR_SUMMARY, {"asbr-summary", ROLE_INTER_AREA_ROUTER, ENCODING_ORDINARY}, read_v2_asbr_summary, NULL},
    {2, V2_LSA_EXTERNAL, {"external", ROLE_EXTERNAL, ENCODING_ORDINARY}, read_v2_external, NULL},
    {2, V2_LSA_NSSA, {"nssa", ROLE_NSSA, ENCODING_ORDINARY}, read_v2_external, NULL},

    /* RFC 5340 */
    {3, V3_LSA_ROUTER, {"router", ROLE_ROUTER, ENCODING_ORDINARY}, read_v3_router, NULL},
    {3, V3_LSA_NETWORK, {"network", ROLE_NETWORK, ENCODING_ORDINARY}, read_v3_network, NULL},
    {3, V3_LSA_INTER_AREA_PREFIX, {"inter-area-prefix", ROLE_INTER_AREA_PREFIX, ENCODING_ORDINARY}, read_v3_inter_area_prefix, NULL},
    {3, V3_LSA_INTER_AREA_ROUTER, {"inter-area-router", ROLE_INTER_AREA_ROUTER, ENCODING_ORDINARY}, read_v3_inter_area_router, NULL},
    {3, V3_LSA_EXTERNAL, {"external", ROLE_EXTERNAL, ENCODING_ORDINARY}, read_v3_external, NULL},
    {3, V3_LSA_NSSA, {"nssa", ROLE_NSSA, ENCODING_ORDINARY}, read_v3_external, NULL},
    {3, V3_LSA_LINK, {"link", ROLE_LINK, ENCODING_ORDINARY}, read_v3_link, NULL},
    {3, V3_LSA_INTRA_AREA_PREFIX, {"intra-area-prefix", ROLE_INTRA_AREA_PREFIX, ENCODING_ORDINARY}, read_v3_intra_area_prefix, NULL},

    /* draft-ietf-ospf-mt-ospfv3-03 */
    {3, 0xB001, {"mt-router", ROLE_ROUTER, ENCODING_MT}, read_mt_router, NULL},
    {3, 0xB002, {"mt-network", ROLE_NETWORK, ENCODING_MT}, read_mt_network, NULL},
    {3, 0xB003, {"mt-inter-area-prefix", ROLE_INTER_AREA_PREFIX, ENCODING_MT}, read_mt_inter_area_prefix, NULL},
    {3, 0xB004, {"mt-inter-area-router", ROLE_INTER_AREA_ROUTER, ENCODING_MT}, read_mt_inter_area_router, NULL},
    {3, 0xD005, {"mt-external", ROLE_EXTERNAL, ENCODING_MT}, read_mt_external, NULL},
    {3, 0xB007, {"mt-nssa", ROLE_NSSA, ENCODING_MT}, read_mt_external, NULL},
    {3, V3_LSA_MT_LINK, {"mt-link", ROLE_LINK, ENCODING_MT}, read_mt_link, NULL},
    {3, 0xB009, {"mt-intra-area-prefix", ROLE_INTRA_AREA_PREFIX, ENCODING_MT}, read_mt_intra_area_prefix, NULL},
    {3, 0xB006, {"mt-group-membership", ROLE_INFORMATION, ENCODING_MT}, read_unknown, NULL},

    /* RFC 8362's bodies with the U bit clear, which makes them types that no router uses */
    {3, 0x2023, {"e-inter-area-prefix", ROLE_UNKNOWN, ENCODING_ORDINARY}, read_extended_inter_area_prefix, has_extended_body},
    {3, 0x4025, {"e-external", ROLE_UNKNOWN, ENCODING_ORDINARY}, read_extended_external, has_extended_body},
    {3, 0x2029, {"e-intra-area-prefix", ROLE_UNKNOWN, ENCODING_ORDINARY}, read_extended_intra_area_prefix, has_extended_body},

    /* draft-xu-ospf-multi-homing-ipv6-00, its variants in Quagga, and its forerunner */
    {3, 0x2023, {"tc-inter-area-prefix", ROLE_INTER_AREA_PREFIX, ENCODING_TRAFFIC_CLASS}, read_tc_inter_area_prefix, NULL},
    {3, 0x4025, {"tc-external", ROLE_EXTERNAL, ENCODING_TRAFFIC_CLASS}, read_tc_external, NULL},
    {3, 0x2029, {"tc-intra-area-prefix", ROLE_INTRA_AREA_PREFIX, ENCODING_TRAFFIC_CLASS}, read_tc_intra_area_prefix, NULL},
    {3, 0xA029, {"tc-intra-area-prefix", ROLE_INTRA_AREA_PREFIX, ENCODING_TRAFFIC_CLASS}, read_tc_intra_area_prefix, is_homenet_tc_lsa},

    /* RFC 8362 */
    {3, 0xA021, {"e-router", ROLE_ROUTER, ENCODING_EXTENDED}, read_extended_router, NULL},
    {3, 0xA022, {"e-network", ROLE_NETWORK, ENCODING_EXTENDED}, read_extended_network, NULL},
    {3, 0xA023, {"e-inter-area-prefix", ROLE_INTER_AREA_PREFIX, ENCODING_EXTENDED}, read_extended_inter_area_prefix, NULL},
    {3, 0xA024, {"e-inter-area-router", ROLE_INTER_AREA_ROUTER, ENCODING_EXTENDED}, read_extended_inter_area_router, NULL},
    {3, 0xC025, {"e-external", ROLE_EXTERNAL, ENCODING_EXTENDED}, read_extended_external, NULL},
    {3, 0xA027, {"e-nssa", ROLE_NSSA, ENCODING_EXTENDED}, read_extended_external, NULL},
    {3, V3_LSA_EXTENDED_LINK, {"e-link", ROLE_LINK, ENCODING_EXTENDED}, read_extended_link, NULL},
    {3, 0xA029, {"e-intra-area-prefix", ROLE_INTRA_AREA_PREFIX, ENCODING_EXTENDED}, read_extended_intra_area_prefix, NULL},

    /* RFC 5250 */
    {2, V2_LSA_OPAQUE_LINK, {"opaque-link", ROLE_INFORMATION, ENCODING_ORDINARY}, read_opaque, NULL},
    {2, V2_LSA_OPAQUE_AREA, {"opaque-area", ROLE_INFORMATION, ENCODING_ORDINARY}, read_opaque, NULL},
    {2, V2_LSA_OPAQUE_AS, {"opaque-as", ROLE_INFORMATION, ENCODING_ORDINARY}, read_opaque, NULL},

    /* Their counterparts in OSPFv3: RFC 5187, 5329, 5392 and 7770 */
    {3, 0x000B, {"grace", ROLE_INFORMATION, ENCODING_ORDINARY}, read_grace, NULL},
    {3, 0xA00A, {"te", ROLE_INFORMATION, ENCODING_ORDINARY}, read_te, NULL},
    {3, 0xA00D, {"inter-as-te", ROLE_INFORMATION, ENCODING_ORDINARY}, read_te, NULL},
    {3, 0xC00D, {"inter-as-te", ROLE_INFORMATION, ENCODING_ORDINARY}, read_te, NULL},
    {3, 0x800C, {"router-information", ROLE_INFORMATION, ENCODING_ORDINARY}, read_router_information, NULL},
    {3, 0xA00C, {"router-information", ROLE_INFORMATION, ENCODING_ORDINARY}, read_router_information, NULL},
    {3, 0xC00C, {"router-information", ROLE_INFORMATION, ENCODING_ORDINARY}, read_router_information, NULL},
};
/* clang-format on */

const struct lsa_type *lsa_type_at(size_t position)
{
    return position < COUNT_OF(types) ? &types[position] : NULL;
}

const struct lsa_type *lsa_type_find(uint8_t version, uint16_t type, const struct lsa *lsa)
{
    static const struct lsa_type unknown = {.kind = {"unknown", ROLE_UNKNOWN, ENCODING_ORDINARY},
                                            .read = read_unknown};
    if (version == 3 && type & V3_TYPE_T_BIT)
        type |= V3_TYPE_U_BIT; /* the draft's figures leave it clear */
    for (const struct lsa_type *row = types; row < types + COUNT_OF(types); row++)
        if (row->type == type && row->version == version &&
            (!row->claims || (lsa && row->claims(lsa))))
            return row;
    return &unknown;
}

const struct lsa_kind *lsa_kind_of_type(uint8_t version, uint16_t type)
{
    return &lsa_type_find(version, type, NULL)->kind;
}

const struct lsa_kind *lsa_kind(uint8_t version, const struct lsa *lsa)
{
    return &lsa_type_find(version, lsa->header.type, lsa)->kind;
}
