/* LSAs: the header, the table of types, and the one reader of their bodies. */
#ifndef LIBPARSE_OSPF_LSA_H
#define LIBPARSE_OSPF_LSA_H

#include "libparse/base/cursor.h"
#include "libparse/ospf/field.h"
#include "libparse/ospf/item.h"

enum { LSA_HEADER_SIZE = 20, MAX_AGE = 3600, DO_NOT_AGE = 0x8000 };

struct lsa_header {
    uint32_t id, adv_router, sequence;
    uint16_t type; /* 8 bits in OSPFv2, all 16 in OSPFv3 */
    uint16_t age;  /* without the DoNotAge bit */
    uint16_t checksum, length;
    uint8_t options; /* OSPFv2 only */
    bool do_not_age;
};

/*
 * An LSA that was inferred from a printed graph has the sequence number that RFC 2328 12.1.6
 * reserves, so every real instance is newer. DoNotAge tells it from a faulty router's LSA. Its age,
 * checksum and Link State ID are invented, and so are its interfaces' numbers, which are from a
 * range of their own.
 */
#define INFERRED_SEQUENCE 0x80000000U
enum { INVENTED_INTERFACE = 0x00E00000, INVENTED_INTERFACES = 0x00100000 };

static inline bool lsa_is_inferred(const struct lsa_header *header)
{
    return header->sequence == INFERRED_SEQUENCE && header->do_not_age;
}

static inline bool interface_is_invented(uint32_t interface_id)
{
    return interface_id - INVENTED_INTERFACE < INVENTED_INTERFACES;
}

/* RFC 5838 2.1: IPv4 unicast, then IPv4 multicast. */
enum { FIRST_IPV4_INSTANCE = 64, LAST_IPV4_INSTANCE = 127 };

/* RFC 2328 A.4.1, RFC 3101 and RFC 5250. */
enum v2_lsa_type {
    V2_LSA_ROUTER = 1,
    V2_LSA_NETWORK = 2,
    V2_LSA_SUMMARY = 3,
    V2_LSA_ASBR_SUMMARY = 4,
    V2_LSA_EXTERNAL = 5,
    V2_LSA_NSSA = 7,
    V2_LSA_OPAQUE_LINK = 9,
    V2_LSA_OPAQUE_AREA = 10,
    V2_LSA_OPAQUE_AS = 11,
};

enum lsa_scope { SCOPE_LINK, SCOPE_AREA, SCOPE_AS };

/* The scope is the originator's intent, so a clear U bit does not narrow it as at a router. */
static inline enum lsa_scope lsa_scope(uint8_t version, uint16_t type)
{
    enum { SCOPE_BITS = 0x6000, LINK_BITS = 0x0000, AS_BITS = 0x4000 };
    bool link = version == 2 ? type == V2_LSA_OPAQUE_LINK : (type & SCOPE_BITS) == LINK_BITS;
    bool as = version == 2 ? type == V2_LSA_EXTERNAL || type == V2_LSA_OPAQUE_AS
                           : (type & SCOPE_BITS) == AS_BITS;
    if (link)
        return SCOPE_LINK;
    return as ? SCOPE_AS : SCOPE_AREA;
}

/* The job that an LSA does, whatever its encoding. */
enum lsa_role {
    ROLE_UNKNOWN,
    ROLE_ROUTER,
    ROLE_NETWORK,
    ROLE_INTER_AREA_PREFIX,
    ROLE_INTER_AREA_ROUTER,
    ROLE_EXTERNAL,
    ROLE_NSSA,
    ROLE_LINK,
    ROLE_INTRA_AREA_PREFIX,
    ROLE_INFORMATION, /* known, and carries no routes */
    LSA_ROLES
};

enum lsa_encoding {
    ENCODING_ORDINARY, /* RFC 2328 with RFC 4915, and RFC 5340 */
    ENCODING_MT,       /* draft-ietf-ospf-mt-ospfv3 */
    ENCODING_EXTENDED, /* RFC 8362 */
    ENCODING_TRAFFIC_CLASS,
};

struct lsa_kind {
    const char *name; /* such as "router" or "inter-area-prefix" */
    enum lsa_role role;
    enum lsa_encoding encoding;
};

/*
 * What the AF bit has shown of such an instance; without it, the instance carries IPv6 (RFC 5838
 * 2.4). The greatest counts: routers that differ form no adjacency, so LSAs outweigh Hellos.
 */
enum af_bit { AF_BIT_UNSEEN, AF_CLEAR_IN_HELLO, AF_SET_IN_HELLO, AF_CLEAR_IN_LSA, AF_SET_IN_LSA };

static inline bool instance_may_be_ipv4(uint8_t version, uint8_t instance)
{
    return version == 3 && instance >= FIRST_IPV4_INSTANCE && instance <= LAST_IPV4_INSTANCE;
}

static inline enum af_bit af_bit_merge(enum af_bit a, enum af_bit b)
{
    return a > b ? a : b;
}

/* What a reader must know that the LSA does not say. */
struct lsa_context {
    uint8_t version, instance;
    const bool *ipv4_topologies; /* NULL, or 256 flags: the OSPFv3 MT-IDs configured as IPv4 */
    enum af_bit af_bit;
};

struct lsa {
    struct lsa_header header;
    struct cursor bytes; /* the whole LSA, standing at its first byte */
};

struct read_error {
    enum read_status status;
    size_t offset;
    const char *field; /* static: the field at which reading stopped */
    const char *cause; /* static: what is wrong with it */
};

/* For an LSA stored on its own; `size` is at least LSA_HEADER_SIZE. */
struct lsa lsa_from_bytes(uint8_t version, const uint8_t *bytes, size_t size);
/* Never NULL. The second form looks at the body where two formats share a type. */
const struct lsa_kind *lsa_kind_of_type(uint8_t version, uint16_t type);
const struct lsa_kind *lsa_kind(uint8_t version, const struct lsa *lsa);
/* False for an LSA that the capture cut. */
bool lsa_checksum_ok(const struct lsa *lsa);
/* The checksum field that `size` bytes of LSA should carry, whatever they carry now. */
uint16_t lsa_checksum(const uint8_t *bytes, size_t size);
/* What a sound router-LSA or link-LSA shows; any other shows nothing. */
enum af_bit lsa_af_bit(uint8_t version, uint8_t instance, const struct lsa *lsa);
/* The family of a topology's prefixes: RFC 5838 2.1, and the MT-ID in MT-OSPFv3. */
enum family topology_family(const struct lsa_context *context, uint8_t topology);

/*
 * Reads the LSA, yielding items to `items` and the header's and body's fields to `fields`, with
 * no group around them. Either may be NULL; with neither it only validates. On an error, what was
 * yielded before it is not to be routed on.
 */
struct read_error lsa_read(const struct lsa *lsa, const struct lsa_context *context,
                           struct item_sink *items, struct field_sink *fields);
/* The LSA's error; or else READ_OK, with the first oddity if `cause` is set. */
struct read_error lsa_validate(const struct lsa *lsa, const struct lsa_context *context);

#endif
