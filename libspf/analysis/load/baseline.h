/* The forwarding with nothing failed, from which a failure's load follows by its differences. */
#ifndef LIBSPF_ANALYSIS_LOAD_BASELINE_H
#define LIBSPF_ANALYSIS_LOAD_BASELINE_H

#include "libspf/analysis/costs/loss_classes.h"
#include "libspf/analysis/load/batch.h"

struct positions {
    uint32_t *at;
    size_t count, capacity;
};

/* The routers that decide otherwise for one target after a failure. */
struct changed_cells {
    struct changed_cell {
        uint32_t router, cell;
    } * at;
    size_t count, capacity;
};

/* What some failures can affect. */
struct failure_scope {
    const struct area *area; /* the one that they are in; NULL for the scope of any failure */
    struct positions asked;  /* the targets for which any router may change its mind */
    /*
     * The others, which concern only the area's internal routers. These treat each as they do its
     * stand-in, which is the same target or an earlier one.
     */
    struct positions others, stand_ins;
    bool *wanted;              /* of each destination: decisions may depend on it */
    const bool *abr_paths;     /* of a transit area: abr_paths_in, whose failures are not in it */
    const struct model *local; /* local_model_of, or NULL if the area alone tells too little */
};

/* Immutable once built. */
struct baseline {
    struct batch *batch;
    const struct loss_classes *classes;
    struct positions *senders;   /* of each router: those that forward anything to it */
    bool *is_member;             /* of each router */
    uint32_t *abr_of, abr_count; /* each router's position among the ABRs, or NO_INDEX */
    double *abr_rates;           /* by target, then ABR: what it carries */
    bool *loops;                 /* of each target */
    struct failure_scope anywhere;
    struct failure_scope *within; /* by area; with no `area` if its failures reach further */
};

/* NULL where it would save nothing, or the input lacks too much. The pool owns the result. */
const struct baseline *baseline_of(struct pool *pool, const struct load *load, unsigned id,
                                   const struct offered_traffic *offered);
/* Turns the links' usual loads into those with the failure. False, with nothing done, on a doubt.
 */
bool reroute_traffic(struct pool *pool, const struct baseline *baseline,
                     const struct failure *failure, double *links);

/* local_model.c: the scope's area and the backbone, with the other areas left empty. */
const struct model *local_model_of(struct pool *pool, const struct loss_classes *classes,
                                   const struct failure_scope *scope);
/* Whether one of its matches has an external: a default route, or any other. */
bool has_external(const struct aim *aim, bool by_default);

/* moved.c: fills in `abr_of` to `loops`. */
void keep_usual_rates(struct pool *pool, struct baseline *baseline);
/* The rows of `worker` have the branches of the cells in `changed`, which goes by target. */
void move_traffic(struct pool *pool, const struct baseline *baseline, struct batch_worker *worker,
                  const struct changed_cells *changed, double *links);

#endif
