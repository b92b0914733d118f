/* browse: the network in a terminal. */
#include "cli/input/printed_text.h"
#include "cli/tui/browser.h"
#include "cli/tui/state_slow.h"

static enum exit_status run(struct invocation *invocation)
{
    screen_require();
    invocation->printed_text = printed_text_new(invocation->pool);
    struct browse_state *state = state_load(invocation);
    state_read_load_files(state);
    browser_run(invocation, state);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"router", 'r', "R", "the root to start with, by its id, name or address", false},
    {"topology", 't', "ID|NAME", "the topology to start with", false},
    {"before", 0, "FILE|TIME", "mark what changed since this earlier capture or time", true},
    {0},
};

const struct command browse_command = {
    .name = "browse",
    .summary = "all of it, in a full-screen terminal program",
    .description =
        "Shows routes, paths, LSAs, packets, findings, neighbors, load, failures and "
        "outages in a full-screen program, from any router, in any topology and at any "
        "time. It also simulates changes and steps through a plan. The options say where "
        "to start. Press 1 to 9 for a view, : for all views, F to filter, ? for all "
        "keys, and q to quit.",
    .example = "ospfscope browse captures/mt-v2.pcap",
    .options = options,
    .groups = {&load_options, &selection_options, &network_options},
    .run = run,
};
