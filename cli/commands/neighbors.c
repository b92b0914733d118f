/* neighbors: each link's routers, and how far each pair of them has come. */
#include "cli/answers/adjacencies.h"
#include "cli/query/edits.h"
#include "cli/query/lookup.h"
#include "libparse/ospf/names.h"
#include "libspf/words.h"

enum { INDENT = 2, WIDEST_MATRIX = 24 };

struct neighbor_writer {
    struct session *session;
    struct out *out;
    struct table *table;
    bool text, verbose, has_router;
    uint32_t router;
    uint64_t links;
};

static const struct column columns[] = {
    {"link", NULL, COLUMN_DATA_ONLY},
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"type", NULL, COLUMN_DATA_ONLY},
    {"router", "Router", 0},
    {"address", "Address", 0},
    {"prefix", "Prefix", 0},
    {"area", "Area", 0},
    {"interface_id", "Id", COLUMN_RIGHT},
    {"role", "Role", 0},
    {"priority", "Pri", COLUMN_RIGHT},
    {"dr", NULL, COLUMN_DATA_ONLY},
    {"bdr", NULL, COLUMN_DATA_ONLY},
    {"hello_interval", "Hello", COLUMN_RIGHT},
    {"dead_interval", "Dead", COLUMN_RIGHT},
    {"options", "Options", 0},
    {"mtu", "MTU", COLUMN_RIGHT},
    {"auth", "Auth", 0},
    {"key_id", "Key", COLUMN_RIGHT},
    {"hellos", "Hellos", COLUMN_RIGHT},
    {"first_frame", "First", COLUMN_RIGHT},
    {"last_frame", "Last", COLUMN_RIGHT},
    {"silent", "Silent since", 0},
    {"neighbors", "Neighbors", 0},
};

static void cell_options(const struct neighbor_writer *writer,
                         const struct ospf_interface *interface)
{
    const struct flag_name *v3 = interface->mt_bit ? v3_option_names : v3_lls_option_names;
    const struct flag_name *flag = interface->instance->context.version == 2 ? v2_option_names : v3;
    json_t *list = table_is_json(writer->table) ? json_array() : NULL;
    struct out *words = list ? NULL : cell_open(writer->table);
    for (const char *separator = ""; flag->name; flag++) {
        if (!(interface->options & flag->bit))
            continue;
        if (list)
            json_push(list, json_text(flag->name));
        else
            out_printf(words, "%s%s", separator, flag->name);
        separator = " ";
    }
    if (list)
        cell_custom(writer->table, NULL, list);
    else
        cell_close(writer->table);
}

static void cells_of_hello(const struct neighbor_writer *writer,
                           const struct ospf_interface *interface)
{
    static const char *const roles[][2] = {[ELECTED_NOTHING] = {"drother", "DROther"},
                                           [ELECTED_BDR] = {"bdr", "BDR"},
                                           [ELECTED_DR] = {"dr", "DR"}};
    struct table *table = writer->table;
    const struct hello *hello = &interface->hello;
    bool heard = interface->hellos.count > 0;
    cell_number_if(table, heard && interface->instance->context.version == 3, hello->interface_id);
    cell_text(table, hello->dr ? roles[interface_role(interface)][writer->text] : NULL);
    cell_number_if(table, heard && (hello->dr || !writer->text), hello->priority);
    cell_text(table, hello->dr ? id_text(hello->dr).text : NULL);
    cell_text(table, hello->bdr ? id_text(hello->bdr).text : NULL);
    cell_number_if(table, heard, hello->hello_interval);
    cell_number_if(table, heard, hello->dead_interval);
    cell_options(writer, interface);
}

static void cells_of_activity(const struct neighbor_writer *writer, const struct member *member)
{
    struct table *table = writer->table;
    const struct ospf_interface *interface = member->interface;
    bool wanted = writer->verbose || !writer->text;
    cell_number_if(table, wanted, interface->hellos.count);
    cell_number_if(table, wanted, interface->packets.first.frame.number);
    cell_number_if(table, wanted, interface->packets.last.frame.number);
    cell_style(table, STYLE_WARNING);
    if (writer->text)
        cell_text(table, member->silent ? clock_text(interface->hellos.last.time, 0).text : NULL);
    else
        cell_boolean(table, member->silent);
}

/* Text leaves out what the link's title has said. */
static void write_member(const struct neighbor_writer *writer, const struct segment *segment,
                         const struct member *member)
{
    struct table *table = writer->table;
    const struct ospf_interface *interface = member->interface;
    const struct authentication *auth = &interface->auth;
    bool own_prefix = !writer->text || prefix_compare(&member->prefix, &segment->prefix) != 0;
    bool own_area = !writer->text || interface->area != segment->area;
    cell_number(table, writer->links);
    cell_number(table, interface->instance->context.version);
    cell_number(table, interface->instance->context.instance);
    cell_text(table, segment_kind_name(segment->kind));
    cell_router(table, interface->router);
    cell_address(table, &interface->address);
    cell_prefix(table, own_prefix ? &member->prefix : &(struct ip_prefix){0});
    if (own_area)
        cell_area(table, interface->area);
    else
        cell_absent(table);
    cells_of_hello(writer, interface);
    cell_number_if(table, interface->dds.count > 0, interface->mtu);
    cell_text(table, auth->type != AUTH_NONE || !writer->text ? auth_type_text(auth->type) : NULL);
    cell_number_if(table, auth_is_cryptographic(auth), auth->key_id);
    cells_of_activity(writer, member);
    cell_adjacencies(table, member, writer->verbose);
    table_end_row(table);
}

static void write_matrix(const struct neighbor_writer *writer, const struct segment *segment,
                         const struct model *model, unsigned topology)
{
    struct pool *pool = pool_new(writer->session->pool);
    struct column *heads = POOL_ARRAY(pool, struct column, segment->members.count + 1);
    heads[0] = (struct column){"from", "Cost from \\ to", 0};
    if (topology)
        heads[0].heading =
            pool_printf(pool, "Cost in topology %s", topology_text(model, topology).text);
    for (size_t i = 0; i < segment->members.count; i++) {
        struct out *name = out_to_memory(pool, writer->out);
        out_router_brief(name, segment->members.at[i].interface->router);
        heads[i + 1] = (struct column){"to", out_string(name), COLUMN_RIGHT};
    }
    out_char(writer->out, '\n');
    struct table *table = table_new(writer->out, heads, segment->members.count + 1);
    table_indent(table, INDENT);
    VEC_EACH (const struct member, from, segment->members) {
        out_router_brief(cell_open(table), from->interface->router);
        cell_close(table);
        VEC_EACH (const struct member, to, segment->members) {
            const struct link *link = member_link_to(from, to->interface->router);
            const struct metric *cost =
                link ? link_metric(link, topology, from->node->excluding) : NULL;
            cell_text(table, cost ? number_text(cost->value).text : "-");
        }
        table_end_row(table);
    }
    table_finish(table);
    pool_free(pool);
}

static void write_matrices(const struct neighbor_writer *writer, const struct segment *segment,
                           const struct model *model)
{
    bool used[TOPOLOGIES] = {false};
    table_flush(writer->table);
    if (segment->members.count > WIDEST_MATRIX) {
        out_text(writer->out, "\n  Too many routers for a matrix of costs; --json has them.\n");
        return;
    }
    VEC_EACH (const struct member, member, segment->members)
        for (size_t i = 0; i < member->links.count; i++)
            for (uint32_t k = 0; k < member->links.at[i]->metric_count; k++)
                used[member->links.at[i]->metrics[k].topology] = true;
    for (unsigned topology = 0; topology < TOPOLOGIES; topology++)
        if (used[topology])
            write_matrix(writer, segment, model, topology);
}

static void write_segment(struct neighbor_writer *writer, const struct segment *segment,
                          const struct model *model)
{
    bool named = segment->prefix.address.family != FAMILY_NONE;
    table_section(writer->table, "Link %s%s%s: %s, area %s, %s", number_text(++writer->links).text,
                  named ? ", " : "", named ? prefix_text(&segment->prefix).text : "",
                  segment->kind == SEGMENT_UNKNOWN ? "no DR" : segment_kind_name(segment->kind),
                  area_id_text(segment->area).text, instance_text(model).text);
    VEC_EACH (const struct member, member, segment->members)
        write_member(writer, segment, member);
    if (writer->text && segment->kind == SEGMENT_HYBRID)
        write_matrices(writer, segment, model);
}

static bool is_chosen(const struct neighbor_writer *writer, const struct segment *segment)
{
    bool in_area = false, has_router = !writer->has_router;
    VEC_EACH (const struct member, member, segment->members) {
        in_area |= selects_area(&writer->session->selection, member->interface->area);
        has_router |=
            member->interface->router == writer->router || member_adjacency(member, writer->router);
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
    struct neighbor_writer writer = {.session = session,
                                     .out = invocation->out,
                                     .text = invocation->out->format == FORMAT_TEXT,
                                     .verbose = option_flag(invocation, "verbose"),
                                     .has_router = router && strcmp(router, "all") != 0};
    if (writer.has_router)
        writer.router = router_given(session, neighbors, router);
    writer.table = table_new(invocation->out, columns, COUNT_OF(columns));
    table_indent(writer.table, INDENT);
    VEC_EACH (const struct network, network, session->engine->networks) {
        struct segments segments = segments_of(session->pool, neighbors, network->model);
        VEC_EACH (const struct segment, segment, segments)
            if (is_chosen(&writer, segment))
                write_segment(&writer, segment, network->model);
    }
    if (!table_finish(writer.table))
        say_note("no Hello of such a link was captured; 'ospfscope lsdb' shows what LSAs say");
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
    .description = "Groups the interfaces that sent Hellos into links, and shows how far each pair "
                   "of neighbors had come at the end of the capture. An adjacency that formed "
                   "before the capture is full if the LSAs say so, and else \"2-way or later\". "
                   "A hybrid link (RFC 6845) is followed by its matrix of costs.",
    .example = "ospfscope neighbors captures/hybrid.pcap\n"
               "ospfscope neighbors --router core1 -v captures/mt-v2.pcap",
    .options = options,
    .groups = {&router_options, &selection_options, &network_options, &output_options},
    .run = run,
};
