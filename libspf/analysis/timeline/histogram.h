/* Events counted by time and kind, in bounded memory however long the capture. */
#ifndef LIBSPF_ANALYSIS_TIMELINE_HISTOGRAM_H
#define LIBSPF_ANALYSIS_TIMELINE_HISTOGRAM_H

#include "libspf/analysis/timeline/timeline.h"

struct bin {
    int64_t start; /* a multiple of the width */
    uint64_t counts[EVENT_KINDS];
};

/* Zeroed, it is empty. */
struct histogram {
    VEC(struct bin) bins; /* none is empty; in order once fitted */
    unsigned coarseness;
};

/* In any order of time. */
void histogram_add(struct pool *pool, struct histogram *histogram, int64_t time,
                   enum event_kind kind);
/*
 * Widens the bins until a period that holds all the events spans at most `most` of them, which may
 * be 2 to 1,000. Gives their width, a round time.
 */
int64_t histogram_fit(struct histogram *histogram, int64_t first, int64_t last, size_t most);

#endif
