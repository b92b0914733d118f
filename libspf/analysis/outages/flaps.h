/*
 * A flap is a run of changes after which the database says what it said before. If no router gains
 * a route in it, every outage that it causes ends with it, and all others go on. A first reading
 * finds the flaps before a period, so that the second need not calculate them.
 */
#ifndef LIBSPF_ANALYSIS_OUTAGES_FLAPS_H
#define LIBSPF_ANALYSIS_OUTAGES_FLAPS_H

#include "libspf/analysis/outages/route_presence.h"
#include "libspf/engine/incremental.h"

struct flap_log;

/* Observes the first reading. The pool owns the log, which may outlive the database. */
struct flap_log *flap_log_new(struct pool *pool, struct lsdb *db);

/* A changed LSA, and the version of it that a state has. */
struct changed_lsa {
    const struct lsdb_entry *entry;
    struct lsa_copy applied;
};

/* What one instance of the second reading has taken in since its state was updated. */
struct pending_changes {
    size_t first, end; /* among the instance's changes */
    struct map lsas;   /* struct changed_lsa, in a pool of its own */
    bool interrupted;  /* an LSA came that the state lacks, or changed without a packet */
};

void pending_changes_add(struct pool *pool, struct pending_changes *pending,
                         const struct lsa_event *event);
void pending_changes_clear(struct pending_changes *pending);
/* Whether they are the beginning of a flap that is over before a time. */
bool begins_earlier_flap(const struct flap_log *log, const struct incremental *state,
                         const struct pending_changes *pending, int64_t before);

/*
 * True only if the live versions of these give no router a route that it lacks in the state.
 * `presences` has, by id, the routes of each topology that the state has built.
 */
bool changes_add_no_route(const struct incremental *state, struct route_presence *const *presences,
                          const struct map *changed);

#endif
