/*
 * The checks, run on a session's networks:
 *
 *     struct diagnosis *diagnosis = diagnosis_new(session);      before the session reads
 *     session_load(session);
 *     diagnosis_run(diagnosis);
 */
#ifndef CLI_QUERY_DIAGNOSIS_H
#define CLI_QUERY_DIAGNOSIS_H

#include "cli/answers/findings.h"
#include "cli/query/lookup.h"

struct diagnosis {
    struct session *session;
    const struct check_observers *watch;
    struct check_options options;      /* the session's area; may be narrowed before the run */
    struct topology_choice topologies; /* all, likewise */
    struct findings findings;
    struct finding_setting setting;
};

/* The session's pool owns it. */
struct diagnosis *diagnosis_new(struct session *session);
void diagnosis_run(struct diagnosis *diagnosis);
/* The same, with findings that another pool owns. */
void diagnosis_run_in(struct pool *pool, struct diagnosis *diagnosis);

#endif
