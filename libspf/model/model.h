/*
 * One OSPF instance as its live LSAs describe it, with the encodings gone: routers, LANs, links
 * and advertisements, each metric in a topology. Things name each other by id, so a model can be
 * edited and indexed again. It points into the database, which must outlive it unchanged.
 */
#ifndef LIBSPF_MODEL_MODEL_H
#define LIBSPF_MODEL_MODEL_H

#include "libspf/lsdb/lsdb.h"

#define BACKBONE 0U

enum { V2_TOPOLOGIES = 128 /* RFC 4915 3.7 */ };

/* RFC 2328 12.4.1.1: an unnumbered link's Link Data is an ifIndex, and no address is this low. */
#define IF_INDEX_LIMIT 0x01000000U

static inline bool is_host_prefix(const struct ip_prefix *prefix)
{
    return prefix->length == family_bits(prefix->address.family);
}

enum choice { CHOICE_INFER, CHOICE_OFF, CHOICE_ON };

struct router_setting {
    uint32_t router;
    enum choice choice; /* on or off */
};

/* Configuration that is not on the wire. Zeroed, it infers everything. */
struct settings {
    enum choice exclusion;      /* RFC 4915 4.2 DefaultExclusionCapability */
    enum choice extended_full;  /* RFC 8362 6: on is full mode, off is sparse mode */
    enum choice rfc1583;        /* on is assumed in OSPFv2; OSPFv3 has it off */
    const uint32_t *no_dst_src; /* routers without source matching */
    size_t no_dst_src_count;
    const uint32_t *no_mt; /* routers without MT capability, whatever they show */
    size_t no_mt_count;
    const struct router_setting *router_rfc1583; /* these overrule `rfc1583` */
    size_t router_rfc1583_count;
};

static inline bool router_matches_sources(const struct settings *settings, uint32_t router)
{
    for (size_t i = 0; i < settings->no_dst_src_count; i++)
        if (settings->no_dst_src[i] == router)
            return false;
    return true;
}

static inline bool router_set_no_mt(const struct settings *settings, uint32_t router)
{
    for (size_t i = 0; i < settings->no_mt_count; i++)
        if (settings->no_mt[i] == router)
            return true;
    return false;
}

static inline bool same_routers(const uint32_t *a, size_t count, const uint32_t *b, size_t b_count)
{
    return count == b_count && (!count || memcmp(a, b, count * sizeof *a) == 0);
}

static inline bool same_rfc1583(const struct settings *a, const struct settings *b)
{
    size_t count = a->router_rfc1583_count;
    return a->rfc1583 == b->rfc1583 && count == b->router_rfc1583_count &&
           (!count ||
            memcmp(a->router_rfc1583, b->router_rfc1583, count * sizeof *a->router_rfc1583) == 0);
}

static inline bool settings_equal(const struct settings *a, const struct settings *b)
{
    return a->exclusion == b->exclusion && a->extended_full == b->extended_full &&
           same_rfc1583(a, b) &&
           same_routers(a->no_dst_src, a->no_dst_src_count, b->no_dst_src, b->no_dst_src_count) &&
           same_routers(a->no_mt, a->no_mt_count, b->no_mt, b->no_mt_count);
}

/* What a setting was inferred from. */
enum evidence { FROM_DEFAULT, FROM_OPTION, FROM_OWN_HELLOS, FROM_HELLOS, FROM_LSAS };

/* RFC 4915 4.5: a router-LSA has two metrics for the default topology, one for each mode. */
enum metric_use {
    USE_ALWAYS,
    USE_UNLESS_EXCLUDING,  /* TOS 0 */
    USE_IF_EXCLUDING,      /* MT-ID 0 */
    USE_IN_EVERY_TOPOLOGY, /* a network-LSA's prefix (RFC 4915 3.6) */
    USE_IF_MT,             /* from an MT-OSPFv3 LSA, which only capable routers read */
    USE_UNLESS_MT,         /* from an ordinary LSA that an MT-OSPFv3 LSA replaces */
};

struct metric {
    uint32_t value;
    uint8_t topology;
    uint8_t use; /* enum metric_use */
};

static inline bool metric_in_topology(const struct metric *metric, unsigned topology)
{
    return metric->topology == topology || metric->use == USE_IN_EVERY_TOPOLOGY;
}

static inline bool metric_depends_on_mt(const struct metric *metric)
{
    return metric->use == USE_IF_MT || metric->use == USE_UNLESS_MT;
}

/* `excluding` is the reader's node_mode. */
static inline bool metric_counts(const struct metric *metric, unsigned topology, bool excluding)
{
    return metric_in_topology(metric, topology) &&
           metric->use != (excluding ? USE_UNLESS_EXCLUDING : USE_IF_EXCLUDING) &&
           metric->use != (excluding ? USE_IF_MT : USE_UNLESS_MT);
}

/* One direction of an adjacency, as `router` advertises it. */
struct link {
    uint32_t router;
    uint8_t type;                   /* point-to-point, transit or virtual */
    bool multi_area;                /* RFC 5185: its interface has a link in another area too */
    bool address_derived;           /* multi_area.c has set `ipv4` and `ipv6` */
    bool two_part;                  /* `input_costs` count: the routers that it reaches agree */
    uint32_t neighbor;              /* for a transit link the DR; 0 if OSPFv2 has no LSA to tell */
    uint32_t interface_id;          /* in OSPFv2, Link Data */
    uint32_t neighbor_interface_id; /* for a transit link, the LAN's id */
    struct ip_address ipv4, ipv6;   /* the router's own on this link, where known */
    struct metric *metrics;         /* valid ones, the first of each */
    uint32_t metric_count;
    uint32_t input_cost_count;
    struct metric *input_costs; /* RFC 8042: from the LAN to the router, by topology */
    const struct link *reverse; /* the same link as the neighbor has it, or NULL; never transit */
    const struct te_link *te;   /* sr_te.h; NULL if no TE LSA describes it */
    const struct lsdb_entry *lsa;
};

/* A router within one area. */
struct node {
    uint32_t id;
    uint8_t flags; /* enum router_flag */
    uint32_t options;
    uint32_t capabilities; /* what it announces in this area (RFC 7770), in OSPFv2 */
    bool transit;          /* false if paths may end here but not pass through */
    bool mt_differs;       /* `transit` is the opposite in the topologies of its MT-OSPFv3 LSA */
    bool routes_ipv6;      /* false if it takes no part in IPv6 unicast topologies */
    bool excluding;        /* it runs this area in exclusion mode */
    bool upgraded;         /* a plan has made it MT-capable */
    bool no_mt;            /* an OSPFv3 router that does not read MT-OSPFv3 LSAs, unless upgraded */
    enum evidence excluding_from;
    unsigned encodings;       /* bit 1 << enum lsa_encoding, of its live router-LSAs */
    const struct link *links; /* its stretch of the area's */
    size_t link_count;
    const struct lsdb_entry *lsa;
};

/*
 * Whether the router excludes some of what others read: in OSPFv2 the TOS 0 metrics (RFC 4915 4.5),
 * and in OSPFv3 the MT-OSPFv3 LSAs (section 19 of that draft).
 */
static inline bool node_mode(const struct node *node)
{
    return node->excluding || (node->no_mt && !node->upgraded);
}

/* A transit network. */
struct lan {
    uint32_t id;             /* the DR's address in OSPFv2, its interface id in OSPFv3 */
    uint32_t dr;             /* router id */
    struct ip_prefix prefix; /* the first, if it has any */
    bool mt_only;            /* only an MT-OSPFv3 LSA describes it */
    VEC(uint32_t) routers;   /* sorted */
    const struct lsdb_entry *lsa;
};

/* In the order in which the stages of the route calculation consider them. */
enum advert_kind {
    ADVERT_LAN,  /* a prefix on a transit network */
    ADVERT_STUB, /* a prefix on a router */
    ADVERT_SUMMARY,
    ADVERT_NSSA,
    ADVERT_EXTERNAL,
    ADVERT_ASBR, /* a summary of the path to an ASBR */
};

enum { ADVERT_KIND_MASK = 0x1F }; /* the bits that struct advert has for it */

/* What few advertisements have. */
struct advert_extra {
    struct ip_prefix source;
    struct ip_address forwarding;
    uint32_t tag;
};

/* A destination that a router offers in one topology. */
struct advert {
    struct ip_prefix prefix; /* none for ADVERT_ASBR */
    uint8_t options;         /* enum prefix_option */
    uint8_t kind : 5;        /* enum advert_kind; adverts are most of a model's memory */
    bool type2 : 1;
    bool sole_origin : 1; /* RFC 2328 16.1 (4): of equally near LANs with this prefix only one
                             counts */
    bool withdrawn : 1;   /* an external that is to leave the topologies: see struct model_change */
    struct metric metric;
    uint32_t adv_router;
    uint32_t target; /* the LAN's DR, the ASBR, or the router that a stub is on */
    uint32_t lan_id;
    const struct advert_extra *extra; /* never NULL */
    const struct lsdb_entry *lsa;
};

struct adverts {
    struct advert *at;
    size_t count, capacity;
};

enum area_kind { AREA_NORMAL, AREA_STUB, AREA_NSSA };

struct area {
    uint32_t id;
    enum area_kind kind;
    enum evidence kind_from;
    bool excluding; /* what most of its routers do */
    enum evidence excluding_from;
    uint32_t unmet_capabilities; /* in use, but void as a reachable router lacks them */
    VEC(struct node) nodes;      /* by id */
    VEC(struct lan) lans;        /* by id, then DR */
    VEC(struct link) links;      /* by router, type, neighbor and interface */
    struct adverts adverts;      /* in no order */
    const struct sr_te *sr_te;   /* sr_te.h; NULL if it has no segment routing or TE */
};

struct attachment {
    const struct area *area;
    const struct node *node;
};

/* A router with a router-LSA in some area. */
struct router {
    uint32_t id;
    const struct attachment *attachments; /* by area */
    size_t attachment_count;
    bool standard_abr; /* an ABR with no backbone interface: it follows RFC 2328, not RFC 3509 */
};

struct owned_address {
    struct ip_address address;
    bool on_interface; /* and not just advertised as a host route */
    uint32_t router;
};

struct model {
    struct pool *pool;
    const struct lsdb_instance *instance;
    const struct model *unedited; /* what it was made from, if it is a what-if; else NULL */
    const struct model_evidence *evidence; /* evidence.h; a what-if shares it; may be NULL */
    struct settings settings;
    uint8_t version, instance_id;
    VEC(struct area) areas; /* by id; those with packets but no LSAs too */
    struct adverts externals;
    const struct sr_te
        *sr_te; /* of AS scope, or NULL; like `externals`, not in an update's model */
    /* Derived by model_index. */
    VEC(struct router) routers;          /* by id */
    VEC(struct owned_address) addresses; /* by address */
    bool has_topology[TOPOLOGIES];
};

/* RFC 2328 C.1 RFC1583Compatibility, which OSPFv3 does not have (RFC 5340 4.8.5). */
static inline bool router_has_rfc1583(const struct model *model, uint32_t router)
{
    const struct settings *settings = &model->settings;
    enum choice choice = settings->rfc1583;
    for (size_t i = 0; i < settings->router_rfc1583_count; i++)
        if (settings->router_rfc1583[i].router == router)
            choice = settings->router_rfc1583[i].choice;
    return model->version == 2 && choice != CHOICE_OFF;
}

struct model *model_build(struct pool *pool, const struct lsdb_instance *instance,
                          const struct settings *settings);

/* An instance of an LSA that need not be the database's live one. */
struct chosen_lsa {
    const struct lsdb_entry *entry;
    const struct lsa_copy *copy;
};

/*
 * Only what a few LSAs of one area, or of AS scope, say, at a cost in proportion to them. It has
 * that one area; nothing is inferred or indexed.
 */
struct model *model_excerpt(struct pool *pool, const struct lsdb_instance *instance,
                            const struct settings *settings, const struct chosen_lsa *lsas,
                            size_t count);
/*
 * One area as model_build would have it, from its live LSAs in the database's order.
 * `external_carriers` has the carrier bits of all the LSAs that give AS-external advertisements.
 */
struct area model_build_area(struct pool *pool, const struct lsdb_instance *instance,
                             const struct settings *settings, uint32_t id,
                             const struct chosen_lsa *lsas, size_t count,
                             uint64_t external_carriers);
/* A model of areas from model_build_area, by id. It shares the array, and lists no externals. */
struct model *model_of_areas(struct pool *pool, const struct lsdb_instance *instance,
                             const struct settings *settings, struct area *areas, size_t count);
/* Sorts the arrays and works out all that is derived from them. Call it after an edit. */
void model_index(struct model *model);

/* Each gives NULL if there is none. */
const struct area *model_area(const struct model *model, uint32_t id);
const struct router *model_router(const struct model *model, uint32_t id);
const struct owned_address *model_owner(const struct model *model,
                                        const struct ip_address *address);
const struct node *area_node(const struct area *area, uint32_t id);
const struct lan *area_lan(const struct area *area, uint32_t id, uint32_t dr);
/* The LAN that a transit link leads to, and a router's first link to a LAN. */
const struct lan *link_lan(const struct area *area, const struct link *link);
const struct link *area_link_to_lan(const struct area *area, uint32_t router,
                                    const struct lan *lan);
const struct metric *link_metric(const struct link *link, unsigned topology, bool excluding);

static inline bool link_leads_to(const struct link *link, const struct lan *lan)
{
    return link->type == LINK_TRANSIT && link->neighbor == lan->dr &&
           link->neighbor_interface_id == lan->id;
}

/* RFC 5185: whether two links, of different areas, are on one interface and lead the same way. */
bool links_share_interface(const struct model *model, const struct link *a, const struct link *b);
bool lan_lists(const struct lan *lan, uint32_t router);
/* The links of one type from a router to a neighbor or DR: the first, and their count. */
const struct link *area_links_to(const struct area *area, uint32_t router, uint8_t type,
                                 uint32_t neighbor, size_t *count);
enum family model_family(const struct model *model, unsigned topology);
/* "normal", "stub" or "nssa". */
const char *area_kind_name(enum area_kind kind);

#endif
