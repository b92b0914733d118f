/* matrix: the cost between all routers. */
#include "libspf/analysis/costs/matrix.h"
#include "cli/answers/doubt.h"
#include "cli/output/table.h"
#include "cli/progress.h"
#include "cli/query/lookup.h"

/* A larger matrix is listed pair by pair. */
enum { GRID_ROUTERS = 12 };

struct matrix_writer {
    struct session *session;
    struct out *out;
    struct table *table;
    struct router_choice routers;
    bool stats, asymmetric_only;
    struct doubt graph; /* of the network in hand */
    struct first_doubt doubt;
};

static const struct column total_columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"topology", NULL, COLUMN_DATA_ONLY},
    {"title", "Topology", COLUMN_TEXT_ONLY},
    {"routers", "Routers", COLUMN_RIGHT},
    {"pairs", "Pairs", COLUMN_RIGHT},
    {"unreachable_pairs", "Unreachable", COLUMN_RIGHT},
    {"total_cost", "Total cost", COLUMN_RIGHT},
    {"mean_cost", "Mean", COLUMN_RIGHT},
    {"max_cost", "Highest", COLUMN_RIGHT},
    {"uncertain", "", 0},
};

static const struct column pair_columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"topology", NULL, COLUMN_DATA_ONLY},
    {"from", "From", 0},
    {"to", "To", 0},
    {"cost", "Cost", COLUMN_RIGHT},
    {"reverse_cost", "Reverse cost", COLUMN_RIGHT},
    {"asymmetric", NULL, COLUMN_DATA_ONLY},
    {"uncertain", "", 0},
};

static void begin_row(struct table *table, const struct matrix *matrix)
{
    cell_number(table, matrix->model->version);
    cell_number(table, matrix->model->instance_id);
    cell_number(table, matrix->request.topology);
}

static void write_totals(const struct matrix_writer *writer, const struct matrix *matrix)
{
    struct table *table = writer->table;
    const struct matrix_totals *totals = &matrix->totals;
    begin_row(table, matrix);
    out_printf(cell_open(table), "%s, %s", instance_text(matrix->model).text,
               topology_text(matrix->model, matrix->request.topology).text);
    cell_close(table);
    cell_number(table, totals->routers);
    cell_number(table, totals->pairs);
    cell_number(table, totals->unreachable_pairs);
    cell_number(table, totals->total_cost);
    cell_real(table, matrix_mean(totals), 1);
    cell_number(table, totals->max_cost);
    cell_doubt(table, writer->graph);
    table_end_row(table);
}

static void cell_cost(const struct matrix_writer *writer, struct table *table, uint32_t cost)
{
    if (cost != UNREACHABLE)
        cell_number(table, cost);
    else
        cell_custom(table, writer->out->format == FORMAT_TEXT ? "-" : NULL, json_null());
}

/* A pair that the input does not join may be joined by what it lacks. */
static struct doubt cost_doubt(const struct matrix_writer *writer, const struct matrix *matrix,
                               size_t from, size_t to)
{
    const struct router *routers = matrix->model->routers.at;
    if (matrix_cost(matrix, from, to) == UNREACHABLE)
        return writer->graph;
    return pair_doubt(matrix->model, writer->graph, &routers[from], &routers[to]);
}

/* Text has both directions on one line. Gives the number of rows. */
static size_t write_pairs(const struct matrix_writer *writer, const struct matrix *matrix,
                          bool asymmetric_only)
{
    const struct router *routers = matrix->model->routers.at, *focus = matrix->request.focus;
    size_t count = matrix->model->routers.count, rows = 0;
    bool once = writer->out->format == FORMAT_TEXT && !focus;
    progress_stage("listing costs", NULL, count);
    for (size_t from = 0; from < count; from++) {
        progress_set(from);
        if (focus ? focus != &routers[from] : !matrix->takes_part[from])
            continue;
        for (size_t to = once ? from : 0; to < count; to++) {
            uint32_t cost = matrix_cost(matrix, from, to), back = matrix_cost(matrix, to, from);
            if (to == from || !matrix->takes_part[to] || (asymmetric_only && cost == back))
                continue;
            begin_row(writer->table, matrix);
            cell_router(writer->table, routers[from].id);
            cell_router(writer->table, routers[to].id);
            cell_cost(writer, writer->table, cost);
            cell_style(writer->table, cost == back ? STYLE_DIM : STYLE_WARNING);
            cell_cost(writer, writer->table, back);
            cell_boolean(writer->table, cost != back);
            cell_doubt(writer->table, cost_doubt(writer, matrix, from, to));
            table_end_row(writer->table);
            rows++;
        }
        if (count > (size_t)GRID_ROUTERS * GRID_ROUTERS) /* held text would grow as the square */
            table_flush(writer->table);
    }
    return rows;
}

/* Columns are headed by their rows' numbers, as names and ids would not fit. */
static void write_grid(const struct matrix_writer *writer, struct pool *pool,
                       const struct matrix *matrix)
{
    struct column columns[GRID_ROUTERS + 2] = {{"number", "", COLUMN_RIGHT},
                                               {"from", "From \\ to", 0}};
    size_t members[GRID_ROUTERS], count = 0;
    for (size_t router = 0; router < matrix->model->routers.count; router++) {
        if (!matrix->takes_part[router])
            continue;
        members[count++] = router;
        columns[count + 1] = (struct column){"to", pool_printf(pool, "%zu", count), COLUMN_RIGHT};
    }
    struct table *table = table_new(writer->out, columns, count + 2);
    for (size_t row = 0; row < count; row++) {
        cell_style(table, STYLE_HEADING);
        cell_number(table, row + 1);
        cell_router(table, matrix->model->routers.at[members[row]].id);
        for (size_t column = 0; column < count; column++) {
            uint32_t cost = matrix_cost(matrix, members[row], members[column]);
            bool symmetric = cost == matrix_cost(matrix, members[column], members[row]);
            cell_style(table, row == column ? STYLE_DIM : symmetric ? STYLE_PLAIN : STYLE_WARNING);
            if (row == column || !cost_doubt(writer, matrix, members[row], members[column]).reason)
                cell_cost(writer, table, cost);
            else
                cell_text(table, cost == UNREACHABLE ? "?" : pool_printf(pool, "%u?", cost));
        }
        table_end_row(table);
    }
    table_finish(table);
}

static void write_costs(const struct matrix_writer *writer, struct pool *pool,
                        const struct matrix *matrix)
{
    struct out *out = writer->out;
    bool text = out->format == FORMAT_TEXT;
    bool grid = text && !writer->asymmetric_only && !matrix->request.focus &&
                matrix->totals.routers <= GRID_ROUTERS;
    if (text) {
        out_style(out, STYLE_HEADING);
        out_printf(out, "Costs between routers: %s, topology %s", instance_text(matrix->model).text,
                   topology_text(matrix->model, matrix->request.topology).text);
        out_style(out, STYLE_PLAIN);
        out_text(out, grid && writer->graph.reason ? " (? is " DOUBT_WORD ")" : "");
        out_char(out, '\n');
    }
    if (grid)
        write_grid(writer, pool, matrix);
    size_t rows = write_pairs(writer, matrix, grid || writer->asymmetric_only);
    if (text && (grid || writer->asymmetric_only)) {
        out_text(out, grid ? "\n" : "");
        out_count(out, rows, "asymmetric pair");
        out_text(out, rows ? ":\n" : "\n");
    }
    table_flush(writer->table);
}

/* False if the model lacks the chosen router. */
static bool write_topology(struct matrix_writer *writer, const struct model *model, unsigned id,
                           bool first)
{
    struct matrix_request request = {id, writer->session->jobs, writer->stats, NULL};
    writer->graph = keep_doubt(&writer->doubt, model, graph_doubt(model));
    if (!writer->routers.all && !(request.focus = model_router(model, writer->routers.id)))
        return false;
    struct pool *pool = pool_new(writer->session->pool);
    progress_stage("calculating costs", NULL, 0);
    struct matrix matrix = matrix_of(pool, model, request);
    if (!first && !writer->stats && writer->out->format == FORMAT_TEXT)
        out_char(writer->out, '\n');
    if (writer->stats)
        write_totals(writer, &matrix);
    else
        write_costs(writer, pool, &matrix);
    pool_free(pool);
    return true;
}

static enum exit_status run(struct invocation *invocation)
{
    struct matrix_writer writer = {.out = invocation->out,
                                   .routers = {.all = true},
                                   .stats = option_flag(invocation, "stats"),
                                   .asymmetric_only = option_flag(invocation, "asymmetric")};
    if (writer.stats && (writer.asymmetric_only || option_flag(invocation, "router")))
        die("--stats gives the totals of all pairs, so it takes neither --router nor --asymmetric");
    writer.session = session_new(invocation);
    session_load(writer.session);
    session_warn_of_gaps(writer.session);
    struct topology_choice topologies = topologies_given(writer.session, "all");
    if (option_flag(invocation, "router"))
        writer.routers = routers_given(writer.session);
    writer.table = writer.stats ? table_new(writer.out, total_columns, COUNT_OF(total_columns))
                                : table_new(writer.out, pair_columns, COUNT_OF(pair_columns));
    size_t written = 0;
    VEC_EACH (const struct network, network, writer.session->engine->networks)
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (chooses_topology(&topologies, network->model, id))
                written += write_topology(&writer, network->model, id, written == 0);
    table_finish(writer.table);
    warn_of_doubt(writer.session->pool, &writer.doubt);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"stats", 0, NULL, "only the totals of each topology", false},
    {"asymmetric", 0, NULL, "only the pairs whose cost differs by direction", false},
    {0},
};

const struct command matrix_command = {
    .name = "matrix",
    .summary = "the cost between all routers",
    .description =
        "Shows the cost from each router to every other router, and the pairs whose cost differs "
        "by direction. It covers every topology unless you choose one. Between areas, the cost is "
        "that of a host route on the destination router, ignoring ranges and filters. --router "
        "shows only the costs from and to one router.",
    .example = "ospfscope matrix --topology 0 captures/mt-v2.pcap\n"
               "ospfscope matrix --stats captures/mt-v2.pcap",
    .options = options,
    .groups = {&router_options, &topology_options, &instance_options, &network_options,
               &output_options},
    .run = run,
};
