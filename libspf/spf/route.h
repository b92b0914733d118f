/* The route that a router installs for one destination: RFC 2328 16.1 to 16.4, RFC 3101 2.5. */
#ifndef LIBSPF_SPF_ROUTE_H
#define LIBSPF_SPF_ROUTE_H

#include "libspf/spf/calculation.h"

/* The rule that chose or rejected an advertisement. */
enum verdict {
    VERDICT_CHOSEN,
    /* It offers no path. */
    VERDICT_NOT_IN_AREA,  /* the router is not attached to the LSA's area */
    VERDICT_NO_EXTERNALS, /* the router is in stub areas and NSSAs only */
    VERDICT_OTHER_MODE,   /* the metric is for the other exclusion mode */
    VERDICT_NO_UNICAST,   /* the NU bit */
    VERDICT_NO_DST_SRC,   /* the router does not match on sources */
    VERDICT_INFINITY,     /* LSInfinity */
    VERDICT_OWN,          /* the router's own summary or external */
    VERDICT_UNREACHABLE,  /* the advertiser, or the LAN */
    VERDICT_NOT_BORDER,   /* the advertiser lacks the B bit */
    VERDICT_NOT_BOUNDARY, /* the advertiser lacks the E bit */
    VERDICT_NOT_BACKBONE, /* a border router takes summaries from the backbone only */
    VERDICT_OWN_RANGE,    /* the router itself summarizes this prefix */
    VERDICT_NSSA_DEFAULT, /* RFC 3101 2.5 (3) keeps a border router from this default */
    VERDICT_FORWARDING_UNRESOLVED,
    VERDICT_FORWARDING_OWN, /* the forwarding address is the router's */
    /* Its path lost. */
    VERDICT_WORSE_TYPE,
    VERDICT_WORSE_TYPE2_COST,
    VERDICT_WORSE_ASBR_PATH, /* RFC 2328 16.4.1 */
    VERDICT_WORSE_COST,
    VERDICT_EQUIVALENT, /* a tie that RFC 2328 16.1 (4) or RFC 3101 2.5 (6e) gave to another */
    VERDICTS
};

/* What became of one candidate. `path.type` is ROUTE_NONE if it offered none. */
struct judgement {
    enum verdict verdict;
    struct path path;
};

/* A path's hops are valid until the calculation's next route. Its type is ROUTE_NONE for none. */
struct path route_to(struct calculation *calculation, const struct destination *destination);
/* The same calculation, with a judgement for each of the destination's candidates. */
struct path route_explained(struct calculation *calculation, const struct destination *destination,
                            struct judgement *judgements);
/* The best intra-area way to a router. */
struct path route_to_router(const struct calculation *calculation, uint32_t router);

/* The latest route's next hops, by router and address; valid until the next call. */
const struct next_hops *route_next_hops(struct calculation *calculation, const struct path *route);

/* Whether a routing table lists it. */
static inline bool route_listed(const struct path *route)
{
    return route->type <= ROUTE_EXT2;
}

/* "intra", "inter", "ext1", "ext2", "discard" or "none". */
const char *route_type_name(enum route_type type);

#endif
