/* What the views look at: the capture at some moment, perhaps edited, from one point of view. */
#ifndef CLI_TUI_STATE_H
#define CLI_TUI_STATE_H

#include "cli/input/recording.h"
#include "cli/query/diagnosis.h"
#include "cli/query/edits.h"
#include "cli/tui/draft.h"
#include "libspf/analysis/audit/migration.h"
#include "libspf/analysis/census.h"
#include "libspf/analysis/listing.h"
#include "libspf/analysis/why/withdrawals.h"
#include "libspf/spf/calculation.h"

/* The networks in one state, and what has been worked out about them. */
struct network_set {
    struct session *session; /* its pool owns the network set */
    struct pool *cache_pool; /* owns the topologies, `caches` and `migrations` */
    struct diagnosis *diagnosis;
    struct withdrawals *withdrawals; /* NULL in a simulation, which has those of its capture */
    bool diagnosed;
    struct cached_analysis *caches; /* for each network, once any is asked for */
    struct slow_analyses *slow;     /* likewise: state_slow.h */
    struct pool *slow_pool;         /* owns `slow` */
    const struct audit *migrated;   /* the audit that `migrations` is for, or NULL */
    struct migration *migrations;

    /* Of captured networks. */
    struct cut cut;
    int64_t time;
    const char *time_option;

    /* Of a simulation. */
    const struct network_set *base; /* else NULL */
    struct plan_edits edits;
    struct what_if *outcomes; /* by network */
    VEC(struct assumption) assumptions;
};

/* What the views mark changes against. Until the user does something, it is the first there is. */
enum earlier_kind {
    EARLIER_BEFORE, /* --before */
    EARLIER_STEP,   /* the step before, which for step 1 is the capture */
    EARLIER_CAPTURE,
    EARLIER_MOMENT, /* the time before the last jump, at the same step */
    EARLIER_NONE
};

struct browse_state {
    struct pool *pool;
    const struct recording *recording;
    struct network_set *end;       /* of the capture */
    struct network_set *past;      /* at `time`, or NULL */
    struct network_set *simulated; /* either of those after the edits, or NULL */
    struct network_set *spare;     /* another simulation, mostly the one to compare with; or NULL */
    struct cut cut;
    int64_t time;
    const char *time_option;           /* the value for --at; NULL at the end */
    const struct event_log *event_log; /* NULL until it is asked for */
    const struct outage_list *outages; /* likewise */
    const struct loads *load_files;    /* what --demands and --capacities say */
    bool panes_are_stale;              /* state_make_room may have freed what they point to */

    struct draft *draft;
    size_t step;             /* the edits up to this one are simulated */
    struct draft *plan_file; /* as it was last read or saved, or NULL */
    const char *plan_path;
    uint64_t planned_edits, planned_when_saved; /* the clock of `last_planned` */

    enum earlier_kind earlier_kind;
    bool earlier_is_chosen;     /* so going to another step does not change it */
    struct network_set *before; /* of --before, or NULL */
    bool has_moment;            /* the next three are of EARLIER_MOMENT */
    const char *moment_option;  /* as `time_option` */
    int64_t moment_time;
    struct network_set *moment_set; /* NULL until it is needed, and for the end */

    uint8_t version, instance;
    bool has_area, has_root;
    uint32_t area, root;
    unsigned topology;
};

/* Reads the files, and starts from the options. Ends the run if no file can be read. */
struct browse_state *state_load(struct invocation *invocation);

/* With and without the edits. */
struct network_set *state_networks(const struct browse_state *state);
struct network_set *state_captured_networks(const struct browse_state *state);
/* The chosen instance in a network set; NULL if it has no packet there. */
struct network *state_network_in(const struct browse_state *state, const struct network_set *set);
struct network *state_network(const struct browse_state *state);
/* The same at the end of the capture, where it has all its areas. */
const struct model *state_final_model(const struct browse_state *state);

struct topology_list {
    uint8_t ids[TOPOLOGIES];
    size_t count, chosen; /* `chosen` is a position */
};

/* The default one, and those that the instance has now or at the end. */
struct topology_list state_topologies(const struct browse_state *state);

/* The root's, in the chosen topology; the pool owns it. There must be a network. */
struct calculation *state_calculation(const struct browse_state *state, struct pool *pool);
/* Answers that are worked out when first needed, and kept with their network set: state_analyses.c.
 */
const struct census *state_census(const struct browse_state *state, unsigned topology);
const struct audit *state_audit(struct browse_state *state);
const struct listing *state_listing(const struct browse_state *state);
const struct diagnosis *state_diagnosis(struct browse_state *state);
/* Of the whole capture; NULL if the user cancelled. */
const struct event_log *state_event_log(struct browse_state *state);
/* Does a short piece of what a later key may need. False if nothing is left. */
bool state_prepare(const struct browse_state *state);

/* Keep the root if it is in the new instance or area, and else take the busiest router. */
void state_choose_instance(struct browse_state *state, uint8_t version, uint8_t instance);
void state_choose_area(struct browse_state *state, bool has_area, uint32_t area);

static inline bool state_shows_area(const struct browse_state *state, uint32_t area)
{
    return !state->has_area || state->area == area;
}

/* The default topology stands for the whole network, in views that are not of one topology. */
static inline bool state_shows_topology(const struct browse_state *state, unsigned topology)
{
    return state->topology == 0 || state->topology == topology;
}

/* Time: state_change.c. */

/* With a copy of the other's session, in the pool, and no engine of its own yet. */
struct network_set *network_set_like(struct pool *pool, const struct network_set *other);
void network_set_free(struct network_set **set);

/* Feeds a database the packets of a cut. */
void state_replay(const struct browse_state *state, struct lsdb *db, struct cut cut);
/* At a time as --at takes it. NULL if the user cancelled. */
struct network_set *state_networks_at(const struct browse_state *state, const char *time_option);
/* To such a time, or with NULL to the end. False, and no change, if the user cancelled. */
bool state_go_to_time(struct browse_state *state, const char *time_option);

/* The plan: state_plan.c. What gives NULL or false and no error was cancelled. */

/* `base` itself if the steps have no edit. A new set is the spare one, in place of the last. */
struct network_set *state_simulate(struct browse_state *state, struct network_set *base,
                                   const struct draft *draft, size_t step);
/* Makes the views show a result of state_simulate. */
void state_use_simulation(struct browse_state *state, struct network_set *set);
bool state_go_to_step(struct browse_state *state, struct draft *draft, size_t step);
/* To the present step. A line that is bad or changes nothing gives an untrusted `error` instead. */
bool state_add_line(struct browse_state *state, const char *line, const char **error);
bool state_add_edit(struct browse_state *state, const struct edit *edit, const char **error);
/* From --plan and the other what-if options. A bad one ends the run. */
void state_add_edits_given(struct browse_state *state);

static inline bool state_plan_is_saved(const struct browse_state *state)
{
    return state->plan_file && strcmp(state->plan_file->text, state->draft->text) == 0;
}

/* Memory: state_memory.c. */

/* Also called once on a new network set, when its models are built. */
void network_set_clear_caches(struct network_set *set);
/* Frees its failures and loads. */
void network_set_forget_slow(struct network_set *set);
/*
 * On a large network, frees what was kept to compare with, except `needed`, and the caches of
 * the other network sets. With NULL, those of the present one go too.
 */
void state_make_room(struct browse_state *state, const struct network_set *needed);
bool state_is_large(const struct browse_state *state);
/* Whether to build nothing before it is asked for. */
bool state_is_short_of_room(const struct browse_state *state);
/* job_run, for an analysis that needs room. */
struct pool *state_run_job(struct browse_state *state, struct pool *parent, const char *doing,
                           void (*run)(void *context, struct pool *pool), void *context);

/* What to compare with: state_earlier.c. */

void state_load_before(struct browse_state *state);
/* After a jump in time. `time_option` must last. */
void state_compare_with_moment(struct browse_state *state, const char *time_option, int64_t time);
bool state_has_earlier(const struct browse_state *state, enum earlier_kind kind);
enum earlier_kind state_earlier_kind(const struct browse_state *state);
/* The chosen instance then; NULL if there is none. It lasts until the state changes. */
struct network *state_earlier_network(struct browse_state *state);
/* As captured then; NULL unless that was another time or file. */
struct network_set *state_earlier_captured(struct browse_state *state);
/* "step 2", "the capture", a time or a file's name. */
void out_earlier(struct out *out, const struct browse_state *state, enum earlier_kind kind);
/* What happened to an area of state_audit since --before; NULL without that option. */
const struct migration *state_migration(struct browse_state *state, const struct area_audit *area);

#endif
