/* One root's costs under each failure in turn, found from those with nothing failed. */
#ifndef LIBSPF_ANALYSIS_COSTS_TRIAL_H
#define LIBSPF_ANALYSIS_COSTS_TRIAL_H

#include "libspf/analysis/costs/failures.h"
#include "libspf/analysis/costs/repair.h"

struct new_cost {
    uint32_t router, cost;
};

struct new_costs {
    struct new_cost *at;
    size_t count, capacity;
};

/* How each failure changes one border router's offer at one stage. */
struct offer_changes {
    size_t *first; /* a failure's changes end where the next one's begin */
    struct new_costs changes;
};

/* Where a link or a LAN is in its area's graph. */
struct site {
    uint32_t area, ends[2];
    bool moves_virtual_link; /* which changes the backbone's graph, so that a trial will not do */
};

/* What all trials in one topology share. Immutable once built. */
struct docket {
    const struct reach *reach;
    struct failures failures; /* in the model's order, with no damage yet */
    struct site *sites;
    struct entrances (*entrances)[2];                /* as the topology's graphs */
    struct offer_changes *offer_changes[MAX_STAGES]; /* by border */
};

/* docket.c */
struct docket *docket_new(struct pool *pool, const struct model *model, unsigned topology);

struct mending {
    struct branches *branches;
    uint32_t top;
};

/* One for each thread. */
struct failure_trial {
    struct pool *pool;
    const struct docket *docket;
    struct vantage *vantage;
    struct branches *branches; /* one for each view */
    uint32_t **offers;         /* a copy for each gateway */
    VEC(struct mending) mendings;
    uint32_t *suspects; /* routers whose cost may have changed */
    size_t suspect_count;
    bool *suspected, all_suspected;
    /* Of the latest failure. */
    struct new_costs changes;
    bool splits_area, moves_virtual_link;
};

struct failure_trial *trial_new(struct pool *pool, const struct docket *docket);
void trial_move(struct failure_trial *trial, uint32_t root, unsigned stage);
/* Lists the costs that change, but for that to a failed router. The root's own changes none. */
void trial_run(struct failure_trial *trial, uint32_t failure);

/* stranded.c: fills in `lost_prefixes` and `lost_summaries`. */
void count_lost_prefixes(struct pool *pool, const struct model *model, unsigned topology,
                         struct failures *failures);

#endif
