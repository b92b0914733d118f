/* topologies: what is in each topology, and whether it hangs together. */
#include "cli/answers/doubt.h"
#include "cli/answers/flex_algorithms.h"
#include "cli/output/table.h"
#include "cli/query/lookup.h"
#include "libspf/analysis/census.h"
#include "libspf/model/topology_names.h"
#include "libspf/words.h"

enum { ROUTERS_SHOWN = 8, ISLANDS_SHOWN = 10 };

struct topology_writer {
    struct session *session;
    struct out *out;
    struct table *table;
    struct out *islands;               /* text that follows the table */
    struct flex_algorithms algorithms; /* of the instance being written */
    bool by_area, verbose;
    struct first_doubt doubt;
};

static const struct column columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"topology", "Topology", COLUMN_RIGHT},
    {"name", "Name", 0},
    {"family", "Family", 0},
    {"area", "Area", 0},
    {"routers", "Routers", COLUMN_RIGHT},
    {"links", "Links", COLUMN_RIGHT},
    {"one_sided_links", "One-sided", COLUMN_RIGHT},
    {"prefixes", "Prefixes", COLUMN_RIGHT},
    {"externals", "External", COLUMN_RIGHT},
    {"islands", "Islands", COLUMN_RIGHT},
    {"members", NULL, COLUMN_JSON_ONLY},
    {"uncertain", "", 0},
    {"flex_algorithms", NULL, COLUMN_JSON_ONLY},
};

static void write_routers(struct out *out, const char *noun, const uint32_t *routers, size_t count,
                          size_t most)
{
    struct pool *pool = pool_new(out->pool);
    struct out *line = out_to_memory(pool, out);
    out_count(line, count, noun);
    for (size_t i = 0; i < count && i < most; i++) {
        out_text(line, i ? ", " : ": ");
        out_router_brief(line, routers[i]);
    }
    if (count > most)
        out_printf(line, " and %zu more", count - most);
    out_spaces(out, 2);
    out_wrapped(out, 2, 4, out_string(line));
    pool_free(pool);
}

static void write_islands(const struct topology_writer *writer, const struct topology *topology,
                          const struct area *area, const struct census *census)
{
    struct out *out = writer->islands;
    size_t most = writer->verbose ? SIZE_MAX : ISLANDS_SHOWN;
    struct doubt doubt =
        area ? area_doubt(topology->model, area->id, GROUP_GRAPH) : graph_doubt(topology->model);
    out_printf(out, "\nTopology %s", topology_text(topology->model, topology->id).text);
    if (area)
        out_printf(out, " in area %s", area_id_text(area->id).text);
    if (census->islands.count > 1)
        out_printf(out, " %s split into %zu islands", doubt.reason ? "may be" : "is",
                   census->islands.count);
    out_text(out, ":\n");
    for (size_t i = 0; i < census->islands.count && i < most; i++)
        write_routers(out, "router", census->islands.at[i].routers.at,
                      census->islands.at[i].routers.count,
                      writer->verbose ? SIZE_MAX : ROUTERS_SHOWN);
    if (census->islands.count > most)
        out_printf(out, "  and %zu more; -v lists all\n", census->islands.count - most);
}

static json_t *json_islands(const struct census *census)
{
    json_t *list = json_array();
    VEC_EACH (const struct island, island, census->islands)
        json_push(list, json_ids(island->routers.at, island->routers.count));
    return list;
}

/* They belong to the default topology. NULL if there are none. */
static json_t *json_algorithms(const struct topology_writer *writer, const struct area *area)
{
    json_t *list = NULL;
    VEC_EACH (const struct flex_algorithm, algorithm, writer->algorithms) {
        if (area && area->id != algorithm->area)
            continue;
        list = list ? list : json_array();
        json_push(list, json_flex_algorithm(algorithm));
    }
    return list;
}

static void write_algorithms(const struct topology_writer *writer)
{
    VEC_EACH (const struct flex_algorithm, algorithm, writer->algorithms) {
        if (!selects_area(&writer->session->selection, algorithm->area))
            continue;
        write_flex_definition(writer->out, algorithm);
        write_routers(writer->out, "member", algorithm->members.at, algorithm->members.count,
                      writer->verbose ? SIZE_MAX : ROUTERS_SHOWN);
    }
}

static void write_row(struct topology_writer *writer, const struct topology *topology,
                      const struct area *area, const struct census *census)
{
    const struct model *model = topology->model;
    struct table *table = writer->table;
    bool text = writer->out->format == FORMAT_TEXT;
    cell_number(table, model->version);
    cell_number(table, model->instance_id);
    cell_style(table, STYLE_NAME);
    cell_number(table, topology->id);
    cell_text(table, topology_name(model->version, topology->id));
    cell_text(table, model_family(model, topology->id) == FAMILY_IPV4 ? "ipv4" : "ipv6");
    if (area)
        cell_area(table, area->id);
    else
        cell_absent(table);
    cell_number(table, census->routers);
    cell_number(table, census->links);
    cell_number_if(table, !text || census->one_sided_links, census->one_sided_links);
    cell_number(table, census->prefixes);
    cell_number(table, census->externals);
    cell_style(table, census->islands.count > 1 ? STYLE_WARNING : STYLE_PLAIN);
    cell_number(table, census->islands.count);
    cell_custom(table, NULL, table_is_json(table) ? json_islands(census) : NULL);
    cell_doubt(table, keep_doubt(&writer->doubt, model,
                                 area ? whole_area_doubt(model, area->id) : network_doubt(model)));
    cell_custom(table, NULL,
                table_is_json(table) && !topology->id ? json_algorithms(writer, area) : NULL);
    table_end_row(table);
    if (text && census->islands.count > (writer->verbose ? 0 : 1))
        write_islands(writer, topology, area, census);
}

static void write_topology(struct topology_writer *writer, const struct network *network,
                           unsigned id)
{
    const struct model *model = network->model;
    struct pool *pool = pool_new(writer->session->pool);
    const struct topology *topology = network_topology_in(pool, network, id);
    if (writer->by_area) {
        const struct census *censuses = census_by_area(pool, topology);
        for (size_t i = 0; i < model->areas.count; i++)
            if (censuses[i].routers &&
                selects_area(&writer->session->selection, model->areas.at[i].id))
                write_row(writer, topology, &model->areas.at[i], &censuses[i]);
    } else if (model->routers.count) {
        struct census census = census_of(pool, topology);
        write_row(writer, topology, NULL, &census);
    }
    pool_free(pool);
}

static enum exit_status run(struct invocation *invocation)
{
    struct session *session = session_new(invocation);
    session_load(session);
    require_known_area(session);
    session_warn_of_gaps(session);
    struct topology_choice choice = topologies_given(session, "all");
    struct topology_writer writer = {
        .session = session,
        .out = invocation->out,
        .table = table_new(invocation->out, columns, COUNT_OF(columns)),
        .islands = out_to_memory(session->pool, invocation->out),
        .by_area = option_flag(invocation, "by-area") || session->selection.has_area,
        .verbose = option_flag(invocation, "verbose")};
    VEC_EACH (const struct network, network, session->engine->networks) {
        writer.algorithms = flex_algorithms_of(session->pool, network->model);
        table_section(writer.table, "Topologies of %s", instance_text(network->model).text);
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (chooses_topology(&choice, network->model, id))
                write_topology(&writer, network, id);
        table_flush(writer.table);
        out_text(writer.out, out_string(writer.islands));
        out_clear(writer.islands);
        if (writer.out->format == FORMAT_TEXT && chooses_topology(&choice, network->model, 0))
            write_algorithms(&writer);
    }
    if (!table_finish(writer.table))
        say_note("no router-LSA was captured, so there are no topologies to show");
    warn_of_doubt(session->pool, &writer.doubt);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"by-area", 0, NULL, "a row for each area of each topology", false},
    {"verbose", 'v', NULL, "list every router of every island", false},
    {0},
};

const struct command topologies_command = {
    .name = "topologies",
    .summary = "each topology's routers, links, prefixes and islands",
    .description = "Counts what each topology contained at the end of the capture. A link counts "
                   "if both ends advertise it in the topology, and a LAN counts once. An island is "
                   "a group of routers that such links connect; a healthy topology has one island. "
                   "The Prefixes column includes the external prefixes. Each Flex-Algo is listed "
                   "after the topologies, with its winning definition and its members.",
    .example = "ospfscope topologies captures/mt-v2.pcap\n"
               "ospfscope topologies --by-area captures/multi-area-v2.pcapng",
    .options = options,
    .groups = {&topology_options, &selection_options, &network_options, &output_options},
    .run = run,
};
