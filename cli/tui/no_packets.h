/* For input that is only printouts. */
#ifndef CLI_TUI_NO_PACKETS_H
#define CLI_TUI_NO_PACKETS_H

#include "cli/tui/state.h"

#define NO_PACKETS_TEXT "A printout has no packets and no times. Add a capture to the command line."

static inline bool has_only_printouts(const struct browse_state *state)
{
    return !state->recording->packets.count && state->end->session->input->printouts->files;
}

#endif
