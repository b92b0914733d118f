/*
 * From a command line to the networks that it asks about: files, database, models.
 *
 *     struct session *session = session_new(invocation);
 *     lsdb_observe(session->db, &observer);         for those that need the history
 *     session_load(session);
 *     VEC_EACH (struct network, network, session->engine->networks)
 */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include "cli/answers/labels.h"
#include "cli/input/input.h"
#include "cli/options/moment.h"
#include "libspf/analysis/domains/domains.h"
#include "libspf/engine/engine.h"

/* For every command that reads packets: --at and --ipv4-topology. */
extern const struct option_group database_options;
/* For those that build models from it: the above, and the routers' settings. */
extern const struct option_group settings_options;
/* The same, and what-if. */
extern const struct option_group network_options;

/* --jobs, or a number that suits the machine. */
unsigned jobs_given(const struct invocation *invocation);
/* Marks those of --ipv4-topology, among TOPOLOGIES. */
void ipv4_topologies_given(const struct invocation *invocation, bool *ipv4_topologies);

struct session {
    struct invocation *invocation;
    struct pool *pool; /* owns all of this */
    struct input_selection selection;
    struct moment at; /* later packets are passed by; may be changed before the first is read */
    bool edits_all_topologies; /* whatever --topology says; set before the reading is finished */
    bool ignores_edits; /* of the what-if options; may be set before the reading is finished */
    bool is_baseline;   /* it reads one file of --baseline for another session */
    unsigned jobs;      /* threads for an analysis */
    struct input *input;
    struct reader *reader;
    struct engine *engine; /* of the selected instances; set it with session_use_engine */
    struct lsdb *db;       /* the engine's */
    struct circuit_table *circuits;
    struct domain_report domains; /* there once the reading is finished */
    bool shows_domains;           /* the command does, so no warning is needed */
    bool has_begun;               /* what stands before the packets is in the database */
    struct map *other_routers;    /* ids that may be named though they have no LSA now; or NULL */
    uint64_t packets_too_late, packets_not_selected;
};

/* Checks the options and opens the invocation's files, or others. It reads no packet yet. */
struct session *session_new(struct invocation *invocation);
struct session *session_of_files(struct invocation *invocation, const char *const *paths,
                                 size_t count);

/* Reads everything and builds the networks. With no packet to go by, it says why and exits. */
void session_load(struct session *session);
/* The same, for a command that has something to show even then: it gives false. */
bool session_read(struct session *session);

/* session_read in steps: takes one more packet into the database, and gives NULL at the end. */
const struct ospf_packet *session_step(struct session *session);
/* All the remaining steps, and faster. Meanwhile an observer must not ask the reader. */
void session_take_rest(struct session *session);
bool session_finish(struct session *session);
/* The two halves of that, for a command that may need no models. */
bool session_end_reading(struct session *session);
void session_build(struct session *session);

/* Sets `engine` and `db`. */
void session_use_engine(struct session *session, struct engine *engine);
/* NULL if it has no such instance. */
struct network *session_network(const struct session *session, uint8_t version, uint8_t instance);

/* For commands whose answers need a whole database: warns of what the capture lacks. */
void session_warn_of_gaps(const struct session *session);
/* Gives the commands that print a database, if a printed one is incomplete. */
void session_advise_on_printouts(const struct session *session);

#endif
