/* Finds the simplest thing that tells the circuits of several domains apart, and words it. */
#ifndef LIBSPF_ANALYSIS_DOMAINS_CHOICE_H
#define LIBSPF_ANALYSIS_DOMAINS_CHOICE_H

#include "libspf/analysis/domains/domains.h"

enum { UNPLACED = -1 };

struct placement {
    const struct circuit *circuit;
    int domain; /* its position, or UNPLACED */
};

/* Places the circuits that agree with a domain's own in what tells the domains apart. */
void place_alike(struct pool *pool, struct placement *placements, size_t count);
/* Sets the `interfaces` or the `filter` of each domain, in the pool, if any will do. */
void word_choices(struct pool *pool, const struct placement *placements, size_t count,
                  struct mixed_instance *mixed);

#endif
