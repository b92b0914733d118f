/* --from, --to, --source and --fallback, as questions for trace_packet. */
#ifndef CLI_QUERY_JOURNEY_H
#define CLI_QUERY_JOURNEY_H

#include "cli/query/lookup.h"
#include "libspf/spf/trace.h"

extern const struct option_group journey_options;

struct journey {
    uint32_t from;
    struct ip_address to, source; /* each of no family unless an address was given */
    bool names_router;            /* --to is a router's id or name; an id is an address too */
    uint32_t router;
    bool fallback;
};

/* Ends the run if an option is missing or names nothing in the loaded session. */
struct journey journey_given(const struct session *session);
/* False if that topology cannot carry the packet: it lacks an end, or is of the other family. */
bool journey_question(const struct journey *journey, struct network *network, unsigned topology,
                      struct trace_question *question);

#endif
