/*
 * What the final database no longer shows: links that came and went, LSAs that were fought over,
 * and packets that were refused. Records are made only for what changed, and have a fixed size.
 */
#ifndef LIBSPF_ANALYSIS_CHECKS_HISTORY_H
#define LIBSPF_ANALYSIS_CHECKS_HISTORY_H

#include "libspf/analysis/checks/finding.h"
#include "libspf/lsdb/lsdb.h"

/* Three times in ten minutes is a pattern; start-up or a restart accounts for less. */
enum { BURST = 3 };
#define BURST_WINDOW (600 * SECOND)
/* A flush this soon answers the LSA's arrival, not a change at its originator. */
#define SHORT_LIFE (2 * SECOND)

/* Something that happens again and again. */
struct recurrence {
    int64_t first, latest[BURST]; /* the newest first */
    uint64_t count;
    bool burst; /* BURST of them fell within BURST_WINDOW */
    struct frames frames;
};

/* A router's link, or a network-LSA's attached router. */
struct link_story {
    uint32_t type; /* enum link_type; 0 for an attached router */
    uint32_t neighbor, interface_id, neighbor_interface_id;
};

struct adjacencies {
    struct link_story *at;
    size_t count, capacity;
};

struct outage_key {
    const struct lsdb_entry *lsa;
    struct link_story adjacency; /* less what may change: a LAN's DR, or else the interface id */
};

/* An adjacency that one LSA has dropped at least once. */
struct outage {
    struct outage_key key;
    const struct lsdb_instance *instance;
    struct link_story latest;
    bool down;
    struct recurrence drops;
};

/* An LSA that changed or was flushed. */
struct lsa_story {
    const struct lsdb_entry *lsa;
    const struct lsdb_instance *instance;
    struct adjacencies now, before; /* of its latest two different instances */
    struct recurrence swaps;        /* it returned to `before`, which shares nothing with `now` */
    int64_t returned;               /* when it last came back from a flush, or 0 */
    struct recurrence short_lives;
};

enum offence {
    OFFENCE_FORBIDDEN_LSA = PROBLEM_KINDS, /* the others are enum problem_kind */
    OFFENCES
};

struct offence_record {
    struct frames frames;
    const char *first; /* the first one's description */
};

struct conduct_key {
    uint16_t version, instance; /* which has no database if all its packets were refused */
    uint32_t area, router;
};

/* What one router sent in one area. */
struct conduct {
    struct conduct_key key;
    uint64_t packets;
    bool has_options, lost_lsas;     /* the latter: an update of its could not be read in full */
    bool brought_change;             /* an update of its changed or flushed a live LSA */
    uint32_t options;                /* of its latest Hello */
    struct offence_record *offences; /* OFFENCES of them, or NULL */
};

static inline bool conduct_is_in(const struct conduct *conduct,
                                 const struct lsdb_instance *instance)
{
    return conduct->key.version == instance->context.version &&
           conduct->key.instance == instance->context.instance;
}

struct history {
    struct lsdb_observer observer;
    struct pool *pool;
    struct reporter reporter;              /* the database's own, to which problems go on */
    struct map outages, stories, conducts; /* struct outage, lsa_story and conduct */
    struct conduct *sender;                /* of the packet on its way in */
    bool in_update;
    struct adjacencies reading;
};

/* Observes the database from now on. Its pool owns the result. */
struct history *history_new(struct lsdb *db);

static inline int64_t recurrence_span(const struct recurrence *recurrence)
{
    return recurrence->latest[0] - recurrence->first;
}

/* Whether what took `rhythm` to happen BURST times is over, after a time of `calm`. */
bool rhythm_has_stopped(int64_t rhythm, int64_t calm);
/* Whether it had stopped, by its own rhythm, before `clock`. */
bool recurrence_is_over(const struct recurrence *recurrence, int64_t clock);

#endif
