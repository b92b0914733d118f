/* Answers that take seconds in a large network. Ask for them only while filling a pane. */
#ifndef CLI_TUI_STATE_SLOW_H
#define CLI_TUI_STATE_SLOW_H

#include "cli/query/load_query.h"
#include "cli/tui/state.h"
#include "libspf/analysis/outages/outages.h"

/* Reads --demands and --capacities. It may warn or end the run, so the screen must be closed. */
void state_read_load_files(struct browse_state *state);

/* In the chosen topology. They are kept with their network set. */
const struct failures *state_failures(struct browse_state *state);
/*
 * Likewise, but with --demands it is of all topologies, since they share the capacities. Its
 * `before` is what the views compare with. Unless that is the capture, the pool owns it.
 */
const struct load *state_link_load(struct browse_state *state, struct pool *pool);
/* Of the whole capture, in every instance and topology. */
const struct outage_list *state_outages(struct browse_state *state);

#endif
