/*
 * What happened to the network, as events in order of time. It observes a database as that fills:
 *
 *     struct timeline *timeline = timeline_new(pool, db, &settings, &listener);
 *     ... lsdb_add for each packet ...
 *     timeline_finish(timeline);
 *
 * An event is held back until the rest of it has had time to arrive, so the database is ahead of
 * what the listener hears.
 */
#ifndef LIBSPF_ANALYSIS_TIMELINE_TIMELINE_H
#define LIBSPF_ANALYSIS_TIMELINE_TIMELINE_H

#include "libspf/analysis/diff/attribute_changes.h"
#include "libspf/analysis/diff/route_diff.h"

enum event_kind {
    EVENT_DATABASE, /* first sight of one area's */
    EVENT_ROUTER_LOST,
    EVENT_ROUTER_RESTART,
    EVENT_ROUTER_UP,
    EVENT_LINK_DOWN,
    EVENT_LINK_UP,
    EVENT_DR_CHANGE,
    EVENT_EXCLUSION_CHANGE,
    EVENT_TOPOLOGY_LEAVE,
    EVENT_TOPOLOGY_JOIN,
    EVENT_COST_CHANGE,
    EVENT_PREFIX_WITHDRAWN,
    EVENT_PREFIX_ADDED,
    EVENT_ROLE_CHANGE,
    EVENT_ADJACENCY,
    EVENT_LSA_UPDATE, /* with no earlier instance to compare; `changes` has what it now says */
    EVENT_SR_CHANGE,  /* these three have `attributes`, and change no route */
    EVENT_TE_CHANGE,
    EVENT_OPAQUE_CHANGE,
    EVENT_KINDS
};

/* "link-down" and so on; NULL from EVENT_KINDS on. */
const char *event_kind_name(unsigned kind);

/* What a router can advertise. */
enum change_subject {
    SUBJECT_LINK, /* point-to-point */
    SUBJECT_VIRTUAL_LINK,
    SUBJECT_TRANSIT_LINK,
    SUBJECT_PREFIX, /* within the area */
    SUBJECT_EXTERNAL,
    SUBJECT_NSSA,
    SUBJECT_SUMMARY,
    SUBJECT_ASBR_SUMMARY,
};

/* "link", "virtual-link", "transit-link", "prefix", "external", "nssa", "summary" and so on. */
const char *subject_name(enum change_subject subject);
enum change_subject subject_of_advert(const struct advert *advert);

#define NO_METRIC UINT32_MAX
/* How often the timeline looks for LSAs that have aged out. */
#define SWEEP_INTERVAL (60 * SECOND)

/* Something that a router advertises in one topology came, went or changed. */
struct change {
    uint32_t router;
    uint32_t neighbor;       /* the far end of a link, or the ASBR; else 0 */
    uint32_t before, after;  /* the metric, or NO_METRIC */
    struct ip_prefix prefix; /* of a link, its subnet if that is known */
    struct ip_prefix source;
    uint8_t subject; /* enum change_subject */
    uint8_t topology;
};

/* What an event did to one route of the followed router. */
struct route_effect {
    uint8_t topology;
    struct route_difference change;
};

struct event {
    enum event_kind kind;
    int64_t time;           /* of its first sign */
    int64_t settled;        /* of the last copy of its LSAs: the network as of then includes it */
    struct frame_ref frame; /* of its first sign */
    uint8_t version, instance;
    bool may_be_refresh; /* an EVENT_LSA_UPDATE that is no flush */
    bool has_area;
    uint32_t area;
    VEC(uint32_t) routers;      /* the one that it is about first */
    struct ip_prefix prefix;    /* the subnet or the one prefix that it is about, if any */
    VEC(struct change) changes; /* its own, and then those that followed from it */
    size_t own_changes;
    struct attribute_changes attributes;
    VEC(struct route_effect) routes; /* by topology and prefix; see timeline_follow */
    const char *message;             /* untrusted, as it holds routers' names */
};

/* Embed this first. The event and all that it points to are valid during the call only. */
struct timeline_listener {
    void (*event)(struct timeline_listener *listener, const struct event *event);
    /*
     * May be NULL. Negative for an event that began before the period whose `routes` are wanted,
     * and positive after it. Outside the period they may be incomplete.
     */
    int (*compare_with_period)(struct timeline_listener *listener, const struct event *event);
};

/* LSAs that made no event. */
struct timeline_counts {
    uint64_t refreshes;
    uint64_t duplicates; /* late copies of older instances too */
    uint64_t unrouted;   /* changes that bear on no route and say nothing new */
};

struct timeline;

/* Call it before the first packet. `parent` owns the timeline; the rest must outlive it. */
struct timeline *timeline_new(struct pool *parent, struct lsdb *db, const struct settings *settings,
                              struct timeline_listener *listener);
/*
 * Fills in `routes` from now on, for one topology or with TOPOLOGIES for all. The router is given
 * as timeline_find_router takes it. This costs a route calculation for each second with a change
 * that can reach the router.
 */
void timeline_follow(struct timeline *timeline, const char *router, const char *topology_name,
                     unsigned topology);
/* For a live capture: call it each second, to be told of events that have been quiet for a few. */
void timeline_tick(struct timeline *timeline);
/* Tells of the events that are still held. */
void timeline_finish(struct timeline *timeline);
/* Before its pool goes. The database must take no more packets or LSAs. */
void timeline_free(const struct timeline *timeline);

const struct timeline_counts *timeline_counts(const struct timeline *timeline);
/* A router by its id, name or address, as far as the packets have told. False if none or several.
 */
bool timeline_find_router(const struct timeline *timeline, const char *text, uint32_t *router);

/* What an event bears on. One that is about no topology in particular is about them all. */
bool event_involves_router(const struct event *event, uint32_t router);
/* A router that comes or goes bears on all that its LSAs in `db` hold. */
bool event_involves_prefix(const struct event *event, const struct lsdb *db,
                           const struct ip_prefix *prefix);
bool event_involves_topology(const struct event *event, unsigned topology);
/* A copy with only the routes that hold the prefix or lie within it, which the pool owns. */
struct event event_narrowed(struct pool *pool, const struct event *event,
                            const struct ip_prefix *prefix);

#endif
