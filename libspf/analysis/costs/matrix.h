/*
 * The cost between routers: what OSPF would calculate for a host route of no cost on the far one,
 * in each of its areas, if no range or filter hid it.
 */
#ifndef LIBSPF_ANALYSIS_COSTS_MATRIX_H
#define LIBSPF_ANALYSIS_COSTS_MATRIX_H

#include "libspf/spf/dijkstra.h"

/* Over ordered pairs of distinct routers that have a link in the topology. */
struct matrix_totals {
    size_t routers;
    uint64_t pairs, unreachable_pairs; /* `pairs` are the reachable ones */
    uint64_t total_cost;
    uint32_t max_cost;
};

struct matrix_request {
    unsigned topology, jobs;
    bool totals_only;
    const struct router *focus; /* keep only the costs from and to this one; may be NULL */
};

/* Routers go by their positions among the model's. */
struct matrix {
    const struct model *model;
    struct matrix_request request;
    struct matrix_totals totals;
    bool *takes_part; /* whether each router has a link in the topology */
    uint32_t *costs;  /* read them through matrix_cost */
};

struct matrix matrix_of(struct pool *pool, const struct model *model,
                        struct matrix_request request);
/* UNREACHABLE if there is no way. Only for a pair that the request asked to keep. */
uint32_t matrix_cost(const struct matrix *matrix, size_t from, size_t to);

static inline double matrix_mean(const struct matrix_totals *totals)
{
    return totals->pairs ? (double)totals->total_cost / (double)totals->pairs : 0;
}

#endif
