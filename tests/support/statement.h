/* One statement of the language that plan.h describes, for plan_read. */
#ifndef TESTS_SUPPORT_STATEMENT_H
#define TESTS_SUPPORT_STATEMENT_H

#include "tests/support/plan.h"

/* The words of one statement, sorted by their form. */
struct statement {
    struct plan *plan;
    uint32_t area;
    bool negated;
    VEC(struct plan_end) ends;
    struct plan_costs costs;
    struct plan_router settings;
    struct ip_prefix prefix, source;
    struct plan_metric metric;
    unsigned flags, set_bits, cleared_bits, options;
    uint32_t id, tag;
    struct ip_address forwarding;
};

/* Cuts the word up in place, and keeps pointers into it. */
void statement_add_word(struct statement *s, char *word);

#endif
