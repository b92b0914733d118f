/* links: every link, with both ends side by side. */
#include "cli/answers/doubt.h"
#include "cli/answers/link_values.h"
#include "cli/query/lookup.h"
#include "libspf/analysis/checks/finding.h"
#include "libspf/analysis/link_list.h"

struct link_writer {
    struct session *session;
    struct out *out, *sides[2];
    struct table *table;
    struct topology_choice topologies;
    struct router_choice routers;
    VEC(unsigned) shown;       /* the topologies that have a column */
    const struct model *model; /* in hand, with the area and its doubt */
    const struct area *area;
    struct doubt doubt;
    bool any_pair; /* text has shown two values in one cell */
};

static const struct column leading_columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"area", NULL, COLUMN_DATA_ONLY},
    {"kind", NULL, COLUMN_DATA_ONLY},
    {"router", "Router", 0},
    {"address", "Address", 0},
    {"neighbor", "Neighbor", 0},
    {"neighbor_address", "Address", 0},
    {"prefix", "Prefix", 0},
    {"dr", NULL, COLUMN_DATA_ONLY},
    {"two_way", NULL, COLUMN_DATA_ONLY},
    {"uncertain", NULL, COLUMN_DATA_ONLY},
};

static bool is_text(const struct link_writer *writer)
{
    return writer->out->format == FORMAT_TEXT;
}

/* Text has one column for both ends, and data has two. */
static struct table *new_table(struct link_writer *writer)
{
    struct pool *pool = writer->session->pool;
    VEC(struct column) columns = {0};
    for (size_t i = 0; i < COUNT_OF(leading_columns); i++)
        VEC_PUSH(pool, columns, leading_columns[i]);
    VEC_EACH (const unsigned, id, writer->shown) {
        const char *key = *id ? pool_printf(pool, "cost_%u", *id) : "cost";
        const char *heading = *id ? pool_printf(pool, "Cost MT %u", *id) : "Cost";
        VEC_PUSH(pool, columns, (struct column){key, heading, 0});
        VEC_PUSH(pool, columns,
                 (struct column){pool_printf(pool, "neighbor_%s", key), NULL, COLUMN_DATA_ONLY});
    }
    for (size_t i = 0; i < LINK_VALUES; i++) {
        const struct link_value_name *name = &link_value_names[i];
        VEC_PUSH(pool, columns, (struct column){name->key, name->heading, 0});
        VEC_PUSH(pool, columns, (struct column){name->neighbor_key, NULL, COLUMN_DATA_ONLY});
    }
    VEC_PUSH(pool, columns, (struct column){"remark", "Note", COLUMN_TEXT_ONLY});
    return table_new(writer->out, columns.at, columns.count);
}

/* Two cells from what `sides` hold, which it empties. */
static void cell_sides(struct link_writer *writer, const struct paired_link *listed)
{
    const char *near = out_string(writer->sides[0]), *far = out_string(writer->sides[1]);
    if (is_text(writer) && listed->end_count == 2 && strcmp(near, far) != 0) {
        out_printf(cell_open(writer->table), "%s / %s", *near ? near : "-", *far ? far : "-");
        cell_close(writer->table);
        writer->any_pair = true;
    } else {
        cell_text(writer->table, *near ? near : NULL);
    }
    cell_text(writer->table, *far ? far : NULL);
    out_clear(writer->sides[0]);
    out_clear(writer->sides[1]);
}

static void cell_costs(struct link_writer *writer, const struct paired_link *listed, unsigned id)
{
    for (size_t i = 0; i < 2; i++) {
        const struct metric *cost = link_cost(writer->area, listed->ends[i].link, id);
        if (!is_text(writer))
            cell_number_if(writer->table, cost, cost ? cost->value : 0);
        else if (cost)
            out_number(writer->sides[i], cost->value);
    }
    if (is_text(writer))
        cell_sides(writer, listed);
}

static void cell_values(struct link_writer *writer, const struct paired_link *listed,
                        enum link_value value)
{
    bool json = table_is_json(writer->table);
    for (size_t i = 0; i < 2; i++) {
        const struct link *link = listed->ends[i].link;
        if (json)
            cell_custom(writer->table, NULL,
                        link ? json_link_value(writer->area, link, value) : NULL);
        else if (link)
            out_link_value(writer->sides[i], writer->out->format, writer->area, link, value);
    }
    if (!json)
        cell_sides(writer, listed);
}

static void cell_end(const struct link_writer *writer, const struct paired_link *listed, size_t i)
{
    const struct link_end *end = &listed->ends[i];
    struct table *table = writer->table;
    if (i >= listed->end_count) {
        cell_text(table, is_text(writer) ? "LAN" : NULL);
    } else if (is_text(writer)) {
        cell_style(table, STYLE_NAME);
        out_router_brief(cell_open(table), end->router);
        cell_close(table);
    } else {
        cell_id(table, end->router);
    }
    if (end->link)
        cell_address(table, link_address(writer->model, end->link));
    else
        cell_absent(table);
}

static void cell_remark(const struct link_writer *writer, const struct paired_link *listed)
{
    cell_style(writer->table, listed->two_way ? STYLE_PLAIN : STYLE_WARNING);
    out_link_remark(cell_open(writer->table), writer->area, listed);
    cell_close(writer->table);
}

static void write_link(struct link_writer *writer, const struct paired_link *listed)
{
    struct table *table = writer->table;
    cell_number(table, writer->model->version);
    cell_number(table, writer->model->instance_id);
    cell_id(table, writer->area->id);
    cell_text(table, listed->type == LINK_TRANSIT   ? "lan"
                     : listed->type == LINK_VIRTUAL ? "virtual"
                                                    : "point-to-point");
    cell_end(writer, listed, 0);
    cell_end(writer, listed, 1);
    cell_prefix(table, &listed->prefix);
    if (listed->lan)
        cell_id(table, listed->lan->dr);
    else
        cell_absent(table);
    cell_boolean(table, listed->two_way);
    cell_doubt(table, writer->doubt);
    VEC_EACH (const unsigned, id, writer->shown)
        cell_costs(writer, listed, *id);
    for (unsigned value = 0; value < LINK_VALUES; value++)
        cell_values(writer, listed, value);
    cell_remark(writer, listed);
    table_end_row(table);
}

/* The chosen router becomes the first end. */
static bool choose(const struct link_writer *writer, struct paired_link *listed)
{
    bool in_topology = writer->topologies.all;
    VEC_EACH (const unsigned, id, writer->shown)
        in_topology |= link_cost(writer->area, listed->ends[0].link, *id) ||
                       link_cost(writer->area, listed->ends[1].link, *id);
    if (writer->routers.all)
        return in_topology;
    struct link_end first = listed->ends[0];
    if (listed->end_count == 2 && listed->ends[1].router == writer->routers.id) {
        listed->ends[0] = listed->ends[1];
        listed->ends[1] = first;
    }
    return in_topology && listed->ends[0].router == writer->routers.id;
}

static void write_area(struct link_writer *writer, struct first_doubt *first)
{
    struct pool *pool = pool_new(writer->session->pool);
    struct link_list list = area_link_list(pool, writer->model, writer->area);
    size_t written = 0;
    writer->doubt =
        keep_doubt(first, writer->model, area_doubt(writer->model, writer->area->id, GROUP_GRAPH));
    VEC_EACH (struct paired_link, listed, list) {
        if (!choose(writer, listed))
            continue;
        if (!written++)
            table_section(writer->table, "Links: %s, %s%s", instance_text(writer->model).text,
                          area_words(writer->area->id).text, doubt_mark(writer->doubt));
        write_link(writer, listed);
    }
    pool_free(pool);
}

static void choose_topologies(struct link_writer *writer)
{
    writer->topologies = topologies_given(writer->session, "all");
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        bool chosen = false;
        VEC_EACH (const struct network, network, writer->session->engine->networks)
            chosen |= chooses_topology(&writer->topologies, network->model, id);
        if (chosen)
            VEC_PUSH(writer->session->pool, writer->shown, id);
    }
}

static enum exit_status run(struct invocation *invocation)
{
    struct session *session = session_new(invocation);
    struct link_writer writer = {
        .session = session, .out = invocation->out, .routers = {.all = true}};
    session_load(session);
    session_warn_of_gaps(session);
    require_known_area(session);
    if (option_flag(invocation, "router"))
        writer.routers = routers_given(session);
    for (size_t i = 0; i < 2; i++)
        writer.sides[i] = out_to_memory(session->pool, writer.out);
    choose_topologies(&writer);
    writer.table = new_table(&writer);
    struct first_doubt first = {0};
    VEC_EACH (const struct network, network, session->engine->networks)
        VEC_EACH (const struct area, area, network->model->areas) {
            writer.model = network->model;
            writer.area = area;
            if (selects_area(&session->selection, area->id))
                write_area(&writer, &first);
        }
    if (!table_finish(writer.table))
        say_note("there is no link to list");
    if (writer.any_pair)
        out_text(writer.out, "Where the ends differ, the router's value is before the slash and "
                             "the neighbor's after it.\n");
    warn_of_doubt(session->pool, &first);
    return STATUS_OK;
}

const struct command links_command = {
    .name = "links",
    .summary = "every link with its costs and attributes, both ends side by side",
    .description =
        "Lists each link's addresses and its cost in each topology. If the routers advertise them, "
        "it adds the TE metric, delay, bandwidths, affinity, SRLGs and adjacency SIDs. Bandwidths "
        "are in bit/s. The unreserved bandwidth is for priority 7. A LAN with more than two "
        "routers has one row for each router. With a what-if, it lists the links that remain.",
    .example = "ospfscope links --router core1 captures/mt-v2.pcap",
    .groups = {&router_options, &topology_options, &selection_options, &network_options,
               &output_options},
    .run = run,
};
