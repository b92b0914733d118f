/* neighbors: each link's routers, and how far each pair of them has come. */
#include "cli/answers/segment_text.h"
#include "cli/query/edits.h"
#include "cli/query/lookup.h"

struct segment_choice {
    const struct session *session;
    bool has_router;
    uint32_t router;
};

static bool is_chosen(const struct segment_choice *choice, const struct segment *segment)
{
    bool in_area = false, has_router = !choice->has_router;
    VEC_EACH (const struct member, member, segment->members) {
        in_area |= selects_area(&choice->session->selection, member->interface->area);
        has_router |=
            member->interface->router == choice->router || member_adjacency(member, choice->router);
    }
    return in_area && has_router;
}

/* A router that sent only Hellos is in no model, so it is looked for here too. */
static uint32_t router_given(const struct session *session, const struct neighbors *neighbors,
                             const char *text)
{
    struct ip_address address = {0};
    uint32_t router = 0;
    if (find_router(session, text, &router))
        return router;
    size_t count = 0;
    const uint32_t *named = names_match(session->pool, session->db->names, text, &count);
    if (count == 1)
        return named[0];
    for (size_t i = 0; address_parse(text, &address) && i < neighbors->interfaces.count; i++) {
        const struct ospf_interface *interface = neighbors->interfaces.at[i];
        struct ip_address id = address_ipv4(interface->router);
        if (!address_compare(&address, &id) || !address_compare(&address, &interface->address))
            return interface->router;
    }
    return require_router(session, "router", text);
}

static enum exit_status run(struct invocation *invocation)
{
    struct session *session = session_new(invocation);
    input_require_packets(session->input, session->reader, "neighbors");
    struct neighbors *neighbors = neighbors_new(session->pool);
    lsdb_observe(session->db, &neighbors->observer);
    session_load(session);
    require_known_area(session);
    const char *router = option_text(invocation, "router");
    struct segment_choice choice = {session, .has_router = router && strcmp(router, "all") != 0};
    if (choice.has_router)
        choice.router = router_given(session, neighbors, router);
    struct segment_writer writer =
        segment_writer_make(invocation->out, option_flag(invocation, "verbose"));
    VEC_EACH (const struct network, network, session->engine->networks) {
        struct segments segments = segments_of(session->pool, neighbors, network->model);
        VEC_EACH (const struct segment, segment, segments)
            if (is_chosen(&choice, segment))
                write_segment(&writer, segment, network->model);
    }
    if (!table_finish(writer.table))
        say_note("there is no Hello to show; 'ospfscope links' shows the links in the LSAs");
    else if (edits_given(invocation))
        say_note("Hellos are shown as captured; a what-if changes only what comes from LSAs");
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"verbose", 'v', NULL, "add counts of packets, and first and last frames", false},
    {0},
};

const struct command neighbors_command = {
    .name = "neighbors",
    .summary = "each link's routers, DR, timers, options and adjacencies",
    .description = "Groups the interfaces that sent Hellos into links, and shows the state of each "
                   "pair of neighbors at the end of the capture. An adjacency that formed before "
                   "the capture is shown as full if the LSAs confirm it, and otherwise as \"2-way "
                   "or later\". A hybrid link (RFC 6845) is followed by its matrix of costs.",
    .example = "ospfscope neighbors captures/hybrid.pcap\n"
               "ospfscope neighbors --router core1 -v captures/mt-v2.pcap",
    .options = options,
    .groups = {&router_options, &selection_options, &network_options, &output_options},
    .run = run,
};
