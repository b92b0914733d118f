#include "libparse/ospf/lsa_types.h"

#include "libparse/base/pool.h"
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

    /* RFC 5250 */
    {2, V2_LSA_OPAQUE_LINK, {"opaque-link", ROLE_INFORMATION, ENCODING_ORDINARY}, read_unknown, NULL},
    {2, V2_LSA_OPAQUE_AREA, {"opaque-area", ROLE_INFORMATION, ENCODING_ORDINARY}, read_unknown, NULL},
    {2, V2_LSA_OPAQUE_AS, {"opaque-as", ROLE_INFORMATION, ENCODING_ORDINARY}, read_unknown, NULL},
};
/* clang-format on */

const struct lsa_type *lsa_type_find(uint8_t version, uint16_t type, const struct lsa *lsa)
{
    static const struct lsa_type unknown = {.kind = {"unknown", ROLE_UNKNOWN, ENCODING_ORDINARY},
                                            .read = read_unknown};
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

/* The scope is the originator's intent, so a clear U bit does not narrow it as at a router. */
enum lsa_scope lsa_scope(uint8_t version, uint16_t type)
{
    enum { SCOPE_BITS = 0x6000, LINK_BITS = 0x0000, AS_BITS = 0x4000 };
    bool link = version == 2 ? type == V2_LSA_OPAQUE_LINK : (type & SCOPE_BITS) == LINK_BITS;
    bool as = version == 2 ? type == V2_LSA_EXTERNAL || type == V2_LSA_OPAQUE_AS
                           : (type & SCOPE_BITS) == AS_BITS;
    if (link)
        return SCOPE_LINK;
    return as ? SCOPE_AS : SCOPE_AREA;
}
