/* A timeline's events, kept for those that look at them more than once. */
#ifndef LIBSPF_ANALYSIS_TIMELINE_EVENT_LOG_H
#define LIBSPF_ANALYSIS_TIMELINE_EVENT_LOG_H

#include "libspf/analysis/timeline/timeline.h"

enum { CHANGES_KEPT = 100 };

struct kept_event {
    struct event event;  /* with no `routes`, and only the first of its `changes` */
    size_t change_count; /* of them all */
    uint64_t topologies[TOPOLOGIES / 64];
};

struct event_log {
    struct timeline_listener listener; /* give this to timeline_new */
    struct pool *pool;
    VEC(struct kept_event) events;
};

/* The pool owns it, and it outlives the timeline and the database. */
struct event_log *event_log_new(struct pool *pool);

/* What event_involves_topology said of the whole event. */
static inline bool kept_event_involves(const struct kept_event *kept, unsigned topology)
{
    return kept->topologies[topology / 64] >> topology % 64 & 1;
}

#endif
