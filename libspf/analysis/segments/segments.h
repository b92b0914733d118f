/*
 * The links of a network as its Hellos show them: which interfaces share one, and how far each pair
 * has come. They are called segments, since a model's `link` is one direction of an adjacency.
 */
#ifndef LIBSPF_ANALYSIS_SEGMENTS_SEGMENTS_H
#define LIBSPF_ANALYSIS_SEGMENTS_SEGMENTS_H

#include "libspf/lsdb/neighbors.h"
#include "libspf/model/model.h"

enum segment_kind {
    SEGMENT_UNKNOWN, /* no DR, and too little to tell whether there will be one */
    SEGMENT_POINT_TO_POINT,
    SEGMENT_POINT_TO_MULTIPOINT,
    SEGMENT_BROADCAST,
    SEGMENT_NBMA,
    SEGMENT_HYBRID, /* RFC 6845: some router names a DR and advertises point-to-point links */
    SEGMENT_VIRTUAL,
    SEGMENT_SHAM,
};

/* An interface on a segment, with what the database says of it. */
struct member {
    const struct ospf_interface *interface;
    const struct area *area;
    const struct node *node;        /* NULL without a router-LSA */
    VEC(const struct link *) links; /* this interface's in that LSA, by type and neighbor */
    struct ip_prefix prefix;        /* from the Hellos or the link-LSA; may be of no family */
    bool advertises_host, advertises_prefix; /* as stubs; known where it names a DR */
    bool silent;                             /* its Hellos had stopped by the end */
    bool restarting;                         /* the end is within its grace period */
    bool guessed;                            /* only its capture point puts it on this segment */
    VEC(struct adjacency) adjacencies;       /* by neighbor */
};

enum state_basis {
    STATE_SEEN,
    STATE_FROM_LSAS, /* Full, since both advertise it */
    STATE_AT_LEAST,  /* the capture lacks what would show more */
};

/* A pair of neighbors, from one side. The other side has it too, if it is a member. */
struct adjacency {
    uint32_t neighbor;
    uint8_t state; /* enum neighbor_state; a LAN has an adjacency for each pair: keep it small */
    uint8_t basis; /* enum state_basis */
    const struct member *peer;                /* NULL if none of its packets was captured */
    const struct ospf_neighbor *own, *theirs; /* either may be NULL */
};

struct segment {
    enum segment_kind kind;
    uint32_t area;              /* that of `lead` */
    struct ip_prefix prefix;    /* may be of no family */
    VEC(struct member) members; /* by router, then the latest heard first */
    const struct member *lead;  /* the DR, or else the likeliest to be right about the link */
    const struct lan *lan;      /* its network-LSA, or NULL */
    bool addresses_reused;      /* two live routers have one address: this may be two links */
    int64_t clock;              /* when its capture ended */
};

struct segments {
    struct segment *at; /* by area, prefix and first router */
    size_t count, capacity;
};

/* Of the model's instance. The pool owns them, and they point into both arguments. */
struct segments segments_of(struct pool *pool, const struct neighbors *neighbors,
                            const struct model *model);

/* "point-to-point", "broadcast" and so on. */
const char *segment_kind_name(enum segment_kind kind);
/* Of a router's several, the one heard last. NULL if it has none. */
const struct member *segment_member(const struct segment *segment, uint32_t router);
/* NULL if the two have never named each other. */
const struct adjacency *member_adjacency(const struct member *member, uint32_t neighbor);
/* Whether its router-LSA has a link of this type on the interface. */
bool member_describes(const struct member *member, enum link_type type);
/* Its link to the LAN, or NULL. */
const struct link *member_transit_link(const struct member *member);
/* Its point-to-point or virtual link to a neighbor, or NULL. */
const struct link *member_link_to(const struct member *member, uint32_t neighbor);
/* RFC 6845 4.6: it takes part in the election, yet describes a point-to-multipoint link. */
bool member_is_hybrid(const struct member *member);

#endif
