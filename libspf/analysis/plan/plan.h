/* A planned change: steps of edits, and what must hold after each. docs/migration.md has its file.
 */
#ifndef LIBSPF_ANALYSIS_PLAN_PLAN_H
#define LIBSPF_ANALYSIS_PLAN_PLAN_H

#include "libspf/whatif/what_if.h"

enum avoided { AVOID_NOTHING, AVOID_ROUTER, AVOID_LINK };

/* Every equal-cost path from `from` is delivered, passes `via`, and keeps off what is avoided. */
struct expectation {
    uint32_t from, router, via;
    bool names_router, has_via;
    struct ip_address to; /* an id that is also an address has this and `router` */
    uint8_t topology;
    enum avoided avoids;
    struct edit avoided; /* only its `router`, `neighbor` and `prefix` */
};

enum plan_line_kind { PLAN_EDIT, PLAN_EXPECT, PLAN_ALLOW_LOST, PLAN_ALLOW_TEMPORARY };

struct plan_line {
    enum plan_line_kind kind;
    size_t number; /* in its file */
    struct edit edit;
    struct expectation expectation;
    struct ip_prefix allowed; /* exactly this prefix may be lost in this step */
};

struct plan_step {
    const char *title; /* untrusted; may be "" */
    size_t number;     /* of its `step` line in the file, or 0 */
    VEC(struct plan_line) lines;
};

struct plan {
    struct plan_step *at;
    size_t count, capacity;
};

struct plan_edits {
    struct edit *at;
    size_t count, capacity;
};

/* Those of the first `steps` steps, in order. The pool owns the list. */
struct plan_edits plan_edits(struct pool *pool, const struct plan *plan, size_t steps);

/*
 * Whether step `number`, from 1, may lose any route until a later step brings it back. The last
 * step of a plan may not.
 */
bool step_is_temporary(const struct plan *plan, size_t number);
/* The step that this one is compared with. One that ends a temporary loss skips those steps. */
size_t step_compared_with(const struct plan *plan, size_t number);
/* Whether a step after step_compared_with, up to this one, means to lose the prefix. */
bool step_allows_loss(const struct plan *plan, size_t number, const struct ip_prefix *prefix);
/* Likewise, whether one removes the topology. */
bool step_removes_topology(const struct plan *plan, size_t number, unsigned topology);

#endif
