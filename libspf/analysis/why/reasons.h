/* The words for each verdict, for why.c alone. */
#ifndef LIBSPF_ANALYSIS_WHY_REASONS_H
#define LIBSPF_ANALYSIS_WHY_REASONS_H

#include "libspf/analysis/why/barrier.h"
#include "libspf/analysis/why/why.h"

struct explainer {
    struct pool *pool;
    struct calculation *calculation;
    const struct barrier **barriers; /* for each of the calculation's trees, once needed */
};

/* `best` is the route that won the candidate's contest, and `chosen` how many gave it. */
struct reasoning reason_about(struct explainer *explainer, const struct candidate *candidate,
                              const struct judgement *judgement, const struct path *best,
                              size_t chosen);

#endif
