/* One root's costs under each failure in turn, found from those with nothing failed. */
#ifndef LIBSPF_ANALYSIS_COSTS_COST_CHANGES_H
#define LIBSPF_ANALYSIS_COSTS_COST_CHANGES_H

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
struct graph_position {
    uint32_t area, ends[2];
    bool needs_simulation; /* it changes more than one element, such as a virtual link */
};

/* Every single failure of one topology. Immutable once built. */
struct failure_set {
    const struct router_costs *network;
    struct failures failures; /* in the model's order, with no damage yet */
    struct graph_position *positions;
    struct in_edges (*in_edges)[2];                  /* as the topology's graphs */
    struct offer_changes *offer_changes[MAX_STAGES]; /* by border */
};

/* failure_set.c */
struct failure_set *failure_set_new(struct pool *pool, const struct model *model,
                                    unsigned topology);
/* Completes the set for cost_changes_new. */
void failure_set_record_offers(struct pool *pool, struct failure_set *set);

struct repaired_branch {
    struct branches *branches;
    uint32_t top;
};

/* Of a vertex whose branch may be a bare chain. */
struct chain {
    bool bare;
    uint32_t distance;          /* without the edge from its parent */
    struct damage whole, below; /* to its branch without that edge, and without the vertex */
};

/* One for each thread. */
struct cost_changes {
    struct pool *pool;
    const struct failure_set *set;
    struct root_costs *costs;
    struct branches *branches; /* one for each view */
    struct chain *chains;      /* by vertex; NULL in a mesh, or if the network has an ABR */
    uint32_t **offers;         /* a copy for each ABR */
    VEC(struct repaired_branch) repaired;
    uint32_t *marked; /* routers whose cost may have changed */
    size_t marked_count;
    bool *is_marked, all_marked;
    /* Of the latest failure. */
    struct new_costs changes;
    bool splits_area, moves_virtual_link;
};

struct cost_changes *cost_changes_new(struct pool *pool, const struct failure_set *set);
void cost_changes_set_root(struct cost_changes *search, uint32_t root, unsigned stage);
/* Lists the costs that change, but for that to a failed router. The root's own changes none. */
void cost_changes_find(struct cost_changes *search, uint32_t failure);

/* Adds one pair of routers whose cost has changed. */
static inline void count_change(struct damage *damage, uint32_t before, uint32_t after)
{
    if (after == UNREACHABLE) {
        damage->cut_pairs++;
    } else if (before != UNREACHABLE) {
        uint32_t increase = after > before ? after - before : 0;
        damage->rerouted_pairs++;
        damage->max_increase = increase > damage->max_increase ? increase : damage->max_increase;
    }
}

/*
 * root_groups.c. Routers of one area whose distances to its ABRs differ by a constant suffer alike
 * from any failure outside that area.
 */
struct group_member {
    bool follows;  /* it is not the first of its group */
    uint32_t next; /* the group's next router, or NO_INDEX */
};

/* One for each router. */
const struct group_member *root_groups_of(struct pool *pool, const struct router_costs *network);

/* chains.c */
struct chain *chains_of(struct pool *pool, const struct branches *branches);
/* What a failure does to the root's costs if it breaks a bare chain; else NULL. */
const struct damage *chain_damage(const struct cost_changes *search, uint32_t failure);

/* lost_prefixes.c: fills in `lost_prefixes` and `lost_summaries`. */
void count_lost_prefixes(struct pool *pool, const struct topology *whole,
                         struct failures *failures);
/* lost_routes.c: fills in `lost_routes` and `lost_defaults`. */
void count_lost_routes(struct pool *pool, const struct topology *topology, unsigned jobs,
                       struct failures *failures);

#endif
