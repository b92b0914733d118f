/* The loads that a command line asks for. */
#ifndef CLI_QUERY_LOAD_QUERY_H
#define CLI_QUERY_LOAD_QUERY_H

#include "cli/session.h"
#include "libspf/analysis/load/load.h"

/* --demands, --capacities and --worst. */
extern const struct option_group load_options;
/* Those and --load, for a picture. */
extern const struct option_group drawn_load_options;

/* A line of --capacities. */
struct capacity {
    bool has_from;
    uint32_t from, to;
    struct ip_prefix prefix; /* in place of `to`, or of no family */
    double rate;
};

struct loads {
    VEC(struct load *) of_networks; /* in the session's order */
    VEC(struct capacity) capacities;
    size_t skipped_demands;
    bool has_worst;
};

/* For commands that show the load only if asked: whether --load or one of those is given. */
bool load_is_asked(const struct invocation *invocation);
/* The session's pool owns the result. */
struct loads loads_given(const struct session *session);
/* Only reads the files: each load has its demands, but no topology and no capacity of a file. */
struct loads loads_given_unrouted(const struct session *session);
void set_capacities(struct pool *pool, struct load *load, const struct loads *given);
/* Each thread of load_find_worst holds a what-if. So a large network gets few, unless --jobs asks.
 */
unsigned jobs_for_worst(const struct session *session, const struct load *load);

#endif
