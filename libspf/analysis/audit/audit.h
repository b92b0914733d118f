/* How far each area's migration to multi-topology routing has come, and what the next step needs.
 */
#ifndef LIBSPF_ANALYSIS_AUDIT_AUDIT_H
#define LIBSPF_ANALYSIS_AUDIT_AUDIT_H

#include "libspf/analysis/checks/check.h"
#include "libspf/analysis/coverage.h"
#include "libspf/analysis/doubts.h"
#include "libspf/model/mt_capability.h"

/* "The mode" is exclusion mode in OSPFv2, and RFC2740Compatibility off in OSPFv3. */
enum stage {
    STAGE_NON_MT,          /* no router shows MT capability */
    STAGE_MIXED,           /* some do */
    STAGE_MT,              /* all do */
    STAGE_EXCLUSION_MIXED, /* OSPFv2: some routers are in the mode */
    STAGE_EXCLUSION,       /* OSPFv2: all are */
    STAGE_EXTENDED_ONLY,   /* OSPFv3: all are */
    STAGES
};

enum blocking { BLOCKS_NOTHING, BLOCKS_BY_CAPABILITY, BLOCKS_BY_MODE };

/* A router's part in one topology. */
struct membership {
    enum presence presence;
    uint32_t links; /* two-way */
};

struct audit_router {
    uint32_t id;
    enum mt_sign sign;
    struct frame_ref frame; /* that shows the sign */
    bool has_lsa, in_mode;
    bool outside_default; /* it has adjacencies, and none in the default topology */
    enum blocking blocking;
    const struct membership *memberships; /* one for each of the area's topologies */
};

struct audit_topology {
    uint8_t id;
    size_t routers, links, prefixes, islands;
    enum area_reach reach;
};

/* A link that the default topology lacks: between two routers, or from one to a LAN. */
struct excluded_link {
    const struct link *link;
    const struct lan *lan; /* or NULL */
    VEC(uint8_t) topologies;
};

struct sentences {
    const char **at;
    size_t count, capacity;
};

struct area_audit {
    const struct model *model;
    const struct area *area;
    enum stage stage;
    bool ready;
    size_t capable, in_mode;               /* routers */
    VEC(struct audit_router) routers;      /* by id; none that is dead or cut off */
    VEC(uint32_t) blockers;                /* sorted */
    VEC(struct audit_topology) topologies; /* the default one, and others that the area has */
    VEC(struct excluded_link) excluded_links;
    struct sentences advice;
    struct sentences switch_cost; /* empty once all routers are in the mode */
    struct doubt doubt;
};

struct audit {
    struct area_audit *at; /* one for each area with a live router, in the model's order */
    size_t count, capacity;
};

/* The pool owns the result, which points into the model. */
struct audit audit_model(struct pool *pool, const struct model *model,
                         const struct check_observers *watch);
/* The same, with only one area; or with all, if that is NULL. */
struct audit audit_area(struct pool *pool, const struct model *model,
                        const struct check_observers *watch, const uint32_t *only);

/* Whether the area has come at least that far. */
bool audit_meets(const struct area_audit *audit, enum stage stage);
/* Adds the checks that bear on a migration to a list. */
void audit_checks(struct pool *pool, struct check_list *list);

/* "non-mt", "mixed", "mt", "exclusion-mixed", "exclusion" or "extended-only". */
const char *stage_name(enum stage stage);
/* "exclusion mode" or "RFC2740Compatibility off". */
const char *mode_name(const struct model *model);

#endif
