/*
 * Which routers lost which prefixes, from when to when, and why. It observes a database as that
 * fills:
 *
 *     struct outage_tracker *tracker = outage_tracker_new(pool, db, &settings, NULL);
 *     ... lsdb_add for each packet ...
 *     struct outage_list list = outage_tracker_finish(tracker);
 */
#ifndef LIBSPF_ANALYSIS_OUTAGES_OUTAGES_H
#define LIBSPF_ANALYSIS_OUTAGES_OUTAGES_H

#include "libspf/analysis/outages/bitset.h"
#include "libspf/analysis/timeline/event_log.h"
#include "libspf/model/evidence.h"

/* Changes within this time of a first one are applied together, as a router's SPF delay does. */
#define OUTAGE_STEP (SECOND / 4)
#define NOT_ENDED INT64_MAX

struct outage {
    uint8_t version, instance, topology;
    struct ip_prefix prefix, source;
    struct ip_prefix covered_by; /* the route that took over at the start; of no family if none */
    int64_t from, to;
    struct bitset routers; /* by position in the list's `routers`: see outage_routers */
    bool uncertain;
    struct doubt doubt;        /* why, if it is because the database is incomplete */
    uint32_t doubt_root;       /* whose doubt that is: the lowest id that was asked */
    const struct event *cause; /* NULL if the timeline has none for it */
    uint32_t origin;           /* a router that advertised the prefix */
    bool announced;            /* an LSA changed as it began, and did not merely age out */
};

struct outage_list {
    struct outage *at; /* by start, instance, topology, prefix and end */
    size_t count, capacity;
    VEC(uint32_t) routers;
    int64_t start, end; /* of the period that was followed; 0 if it had no packet */
};

struct flap_log;

/* Embed this first. Each member may be NULL. */
struct outage_scope {
    /* Outages that ended before the earliest packet for which it gives true are left out. */
    bool (*has_begun)(struct outage_scope *scope, const struct frame *frame);
    bool (*has_topology)(struct outage_scope *scope, uint8_t version, unsigned topology);
    const uint32_t *area; /* a router is followed from when it is first seen in it; NULL for all */
    /* Of a first reading up to the packet that begins the period, and that packet's time. */
    const struct flap_log *flaps;
    int64_t start;
    size_t skipped_steps; /* counts those that the log saved */
};

struct outage_tracker;

/* Call it before the first packet. The pool owns it and its list; the rest must outlive it. */
struct outage_tracker *outage_tracker_new(struct pool *pool, struct lsdb *db,
                                          const struct settings *settings,
                                          struct outage_scope *scope);
/* The timeline that gives the causes. The database's pool owns it. */
const struct timeline *outage_tracker_timeline(const struct outage_tracker *tracker);
/* Call it once, after the last packet. */
struct outage_list outage_tracker_finish(struct outage_tracker *tracker);

struct router_ids {
    uint32_t *at;
    size_t count, capacity;
};

/* The ids of an outage's routers, sorted. They replace what `ids` held. */
void outage_routers(struct pool *pool, const struct outage_list *list, const struct outage *outage,
                    struct router_ids *ids);
/* Keeps only this router in each outage, and only its outages. */
void outages_of_router(struct pool *pool, struct outage_list *list, uint32_t router);
/* Keeps the outages of prefixes that hold this one or lie within it. */
void outages_of_prefix(struct outage_list *list, const struct ip_prefix *prefix);

/* Outages that differ in nothing but their prefixes. */
struct outage_set {
    const struct outage *const *members; /* one for each prefix */
    size_t prefixes, routers;
};

/* What one event caused. */
struct outage_group {
    const struct event *cause; /* or NULL */
    VEC(struct outage_set) sets;
};

struct outage_groups {
    struct outage_group *at;
    size_t count, capacity;
};

/*
 * Groups and their sets come worst first: a lost default route, and then by routers times prefixes
 * times duration. An outage that has not ended counts as long as the whole period.
 */
struct outage_groups outages_by_cause(struct pool *pool, const struct outage_list *list);

#endif
