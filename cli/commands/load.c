/* load: the traffic on each link. */
#include "cli/answers/load_text.h"
#include "cli/query/lookup.h"

enum { LISTED_LINKS = 40 };

static enum exit_status run(struct invocation *invocation)
{
    struct session *session = session_new(invocation);
    session_load(session);
    session_warn_of_gaps(session);
    (void)topologies_given(session, "all");
    struct loads loads = loads_given(session);
    if (invocation->out->format == FORMAT_TEXT)
        write_loads(invocation->out, &loads,
                    option_flag(invocation, "all") ? SIZE_MAX : LISTED_LINKS);
    else
        write_load_data(invocation->out, &loads);
    VEC_EACH (struct load *const, load, loads.of_networks)
        if (load_is_bad(*load))
            return STATUS_BAD_NEWS;
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"all", 0, NULL, "list every link, not only the 40 busiest", false},
    {0},
};

const struct command load_command = {
    .name = "load",
    .summary = "the traffic on each link, before and after a change",
    .description =
        "Computes the traffic on each link, in each topology and in total. Each demand follows the "
        "routers' own tables, and is split equally among ECMP next hops. Without --demands, each "
        "router sends one unit to every other router. Capacities come from TE LSAs or "
        "--capacities. With a what-if or a plan, it shows the load before and after the change. "
        "The exit status is 1 if a demand is not delivered or a link is over its capacity.",
    .example = "ospfscope load --fail-link core1,dc1 captures/mt-v2.pcap\n"
               "ospfscope load --worst --topology 0 captures/mt-v2.pcap",
    .options = options,
    .groups = {&load_options, &topology_options, &instance_options, &network_options,
               &output_options},
    .run = run,
};
