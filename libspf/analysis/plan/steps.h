/* What each step of a plan does to the networks that the step before it left. */
#ifndef LIBSPF_ANALYSIS_PLAN_STEPS_H
#define LIBSPF_ANALYSIS_PLAN_STEPS_H

#include "libspf/analysis/audit/migration.h"
#include "libspf/analysis/plan/expectations.h"
#include "libspf/analysis/plan/single_points.h"

struct topology_step {
    struct topology_change change; /* of the routers that are there before and after */
    bool *unexpected;              /* for each of its destinations: lost, and not allowed to be */
    size_t unexpected_count;
    VEC(uint32_t) cut_off;              /* routers that lose most of the others, sorted */
    struct single_points single_points; /* those that are new, or cut off more than before */
};

/* A step in one OSPF instance. */
struct network_step {
    const struct model *model;     /* after the step */
    const struct what_if *outcome; /* of all edits so far */
    VEC(struct topology_step) topologies;
    VEC(struct dropped_adjacency) dropped; /* by this step */
    struct doubt doubt;
};

struct step_result {
    size_t number; /* from 1 */
    const struct plan_step *step;
    size_t compared_with; /* a step's number, or 0 for the start */
    bool temporary_loss;  /* it loses routes that a later step must bring back */
    VEC(struct network_step) networks;
    struct findings findings; /* those that the step adds, and loops that it leaves */
    VEC(struct expectation_result) expectations;
    size_t unexpected_losses, loops, black_holes, failed_expectations;
    bool uncertain;
};

static inline bool step_is_ok(const struct step_result *result)
{
    return !result->unexpected_losses && !result->loops && !result->black_holes &&
           !result->failed_expectations;
}

struct steps_request {
    const struct engine *engine; /* its networks as captured are the start */
    const struct check_observers *watch;
    const struct plan *plan;
    size_t steps; /* how many of the plan's to try */
    unsigned jobs;
    /* For each step in turn. The result lasts only for the call. */
    void (*report)(void *context, const struct step_result *result);
    void *context;
    size_t skipped; /* the first steps, which are applied but not tried; the last is no outage */
};

void try_steps(struct pool *pool, const struct steps_request *request);

#endif
