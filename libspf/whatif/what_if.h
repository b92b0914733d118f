/* The model that the routers would converge to after failures and planned changes. */
#ifndef LIBSPF_WHATIF_WHAT_IF_H
#define LIBSPF_WHATIF_WHAT_IF_H

#include "libspf/model/subnets.h"

enum edit_kind {
    EDIT_FAIL_LINK,
    EDIT_FAIL_ROUTER,
    EDIT_FAIL_SRLG, /* every link that either end puts in `srlg` */
    EDIT_SET_COST,
    EDIT_DRAIN,           /* `router` becomes a stub router (RFC 6987) */
    EDIT_ADD_LINK,        /* from `router` to `neighbor` and back, at `cost` */
    EDIT_RESTORE_LINK,    /* undoes the earlier failures of a link */
    EDIT_RESTORE_ROUTER,  /* undoes the earlier failures and drains of `router` */
    EDIT_UPGRADE,         /* the routers in `scope` become MT-capable */
    EDIT_ADD_TOPOLOGY,    /* `topology`, on the capable routers in `scope`, at the default costs */
    EDIT_REMOVE_TOPOLOGY, /* `topology`, from the routers in `scope` */
    EDIT_JOIN_LINK,       /* a link or stub prefix joins `topology`; a `cost` of 0 is its default */
    EDIT_LEAVE_LINK,
    EDIT_SWITCH, /* in `scope`: exclusion mode on (OSPFv2), RFC2740Compatibility off (OSPFv3) */
    EDIT_SWITCH_BACK,
};

enum edit_scope {
    IN_NETWORK,
    IN_AREA,  /* `area`; an added link is then in that area */
    ON_ROUTER /* `router`, in all its areas */
};

/*
 * Links are named by `link`, else by `prefix`, else as those from `router` to `neighbor`, which
 * an area or an interface may narrow. A new cost is that of `router` onto them.
 */
struct edit {
    enum edit_kind kind;
    uint32_t router, neighbor;
    const struct link *link; /* of the unedited model, or NULL; a transit link stands for its LAN */
    struct ip_prefix prefix; /* a link's or a stub network's, or of no family */
    uint16_t cost;
    bool one_topology; /* else it acts on all */
    uint8_t topology;  /* the kinds that need one ignore `one_topology` */
    enum edit_scope scope;
    uint32_t area, srlg;
    bool one_interface;
    uint32_t interface_id; /* of `router` */
    uint8_t version;       /* of OSPF, or 0 for both */
    bool one_instance;
    uint8_t instance;
};

static inline bool edit_is_for(const struct edit *edit, unsigned version, unsigned instance)
{
    return (!edit->version || edit->version == version) &&
           (!edit->one_instance || edit->instance == instance);
}

/* Whether the link's own router puts it in that shared risk link group (RFC 4203 1.3). */
bool link_in_srlg(const struct link *link, uint32_t srlg);

/* An added link is unnumbered. Both ends have this interface id, plus the edit's position. */
enum { FIRST_ADDED_INTERFACE = 0x00D00000, ADDED_INTERFACES = 0x00100000 };

static inline bool link_is_added(const struct link *link)
{
    return link->interface_id - FIRST_ADDED_INTERFACE < ADDED_INTERFACES;
}

enum refusal_reason {
    REFUSED_NOT,           /* the edit was applied */
    REFUSED_NO_MATCH,      /* the network has nothing that it names, at that point */
    REFUSED_NOT_CAPABLE,   /* `router` is not MT-capable; 0 if none in the scope is */
    REFUSED_NOT_EXCLUDING, /* `router` has not been switched in `area` */
    REFUSED_NO_TOPOLOGY,   /* no router has the topology */
    REFUSED_TOPOLOGY_ID,   /* this topology cannot be added or removed */
    REFUSED_NO_COMMON_AREA,
    REFUSED_NOT_FAILED, /* there is nothing to restore */
    REFUSAL_REASONS
};

struct refusal {
    enum refusal_reason reason;
    uint32_t router, area;
};

/* Two routers that are no longer adjacent, as only `switched` is in the new mode. */
struct dropped_adjacency {
    uint32_t area, switched, other;
};

/* What the outcome rests on that the capture does not show. */
enum assumption_kind {
    ASSUMED_WHOLE_LAN,      /* `prefix`: two routers' link is a LAN that others are on too */
    ASSUMED_SUBNET,         /* `prefix` is on a link of `router`, as both ends advertise it */
    ASSUMED_NEW_DR,         /* `router` takes over the LAN `prefix` */
    ASSUMED_RANGE_HIGHEST,  /* `router` has the range `prefix`, as dear as its dearest network */
    ASSUMED_RANGE_LOWEST,   /* the same, as cheap as its cheapest */
    ASSUMED_RANGE_FIXED,    /* the same, with a configured cost */
    ASSUMED_FILTER,         /* `router` goes on keeping some routes out of `area` */
    ASSUMED_UNSEEN_ORIGIN,  /* summaries of `router` that no captured area explains stay */
    ASSUMED_DEFAULT_STAYS,  /* `router` sends a default into `area` with no way to the backbone */
    ASSUMED_VIRTUAL_LINK,   /* one of `router`, through an area that the capture lacks, stays */
    ASSUMED_NOT_BORDER,     /* `router` has no interface left in `area`, and leaves it */
    ASSUMED_TRANSLATOR,     /* `router` becomes the translator of `area` */
    ASSUMED_NEW_FORWARDING, /* `router` picks another forwarding address in `area` */
    ASSUMED_CAPABLE,        /* a plan adds a topology where no router shows or got MT capability */
    ASSUMED_RFC3509,        /* `router`, an ABR, has lost its last neighbor in the backbone */
    ASSUMPTION_KINDS
};

struct assumption {
    enum assumption_kind kind;
    uint32_t router, area;
    struct ip_prefix prefix;
};

struct what_if {
    const struct model *model;             /* the unedited one itself, if no edit matched */
    bool *matched;                         /* for each edit, whether it found what it names */
    VEC(struct assumption) assumptions;    /* sorted */
    struct refusal *refusals;              /* for each edit; a refused one changes nothing */
    VEC(struct dropped_adjacency) dropped; /* after the last edit; sorted */
};

/*
 * The result, in the pool, shares what does not change with `base`, which must outlive it. Edits
 * apply in order, and may name what earlier ones made. For a plan's step N, give the edits of steps
 * 1 to N with the same `base`. To undo one, free the pool and apply the others again.
 */
struct what_if what_if_apply(struct pool *pool, const struct model *base, const struct edit *edits,
                             size_t count);
/* Only its `matched` and `refusals`, which take much less time. */
struct what_if what_if_match(struct pool *pool, const struct model *base, const struct edit *edits,
                             size_t count);

struct withdrawn_adverts {
    const struct advert **at;
    size_t count, capacity;
};

/*
 * Adds the stubs that a failure would withdraw with a point-to-point link, and edits nothing. The
 * link is the failed one, or one that leads to the failed router.
 */
void list_withdrawn_stubs(struct pool *pool, const struct model *model,
                          const struct stub_index *stubs, const struct edit *failure,
                          const struct link *link, struct withdrawn_adverts *list);

#endif
