/* failures: what each single failure would do. */
#include "libspf/analysis/costs/failures.h"
#include "cli/answers/doubt.h"
#include "cli/answers/failure_text.h"
#include "cli/progress.h"
#include "cli/query/lookup.h"

enum { ROWS_OF_TEXT = 20, ROUTERS_NAMED = 3 };

struct failure_writer {
    struct session *session;
    struct out *out;
    struct table *table;
    struct topology_choice topologies;
    size_t limit;
    struct doubt doubt; /* of the network in hand: any unseen router or prefix changes the counts */
};

static const struct column columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"topology", NULL, COLUMN_DATA_ONLY},
    {"kind", "Failure", 0},
    {"routers", "Where", 0},
    {"prefix", "Subnet", 0},
    {"area", NULL, COLUMN_DATA_ONLY},
    {"lost_routes", "Lost routes", COLUMN_RIGHT},
    {"lost_defaults", NULL, COLUMN_DATA_ONLY},
    {"cut_off", "Routers cut off", 0},
    {"cut_pairs", "Lost paths", COLUMN_RIGHT},
    {"rerouted_pairs", "Rerouted paths", COLUMN_RIGHT},
    {"max_increase", "Max cost increase", COLUMN_RIGHT},
    {"lost_prefixes", NULL, COLUMN_DATA_ONLY},
    {"lost_summaries", NULL, COLUMN_DATA_ONLY},
    {"splits_area", NULL, COLUMN_DATA_ONLY},
    {"only_in_topology", NULL, COLUMN_DATA_ONLY},
    {"remark", "Note", COLUMN_TEXT_ONLY},
    {"uncertain", NULL, COLUMN_DATA_ONLY},
    {"srlg", NULL, COLUMN_DATA_ONLY},
};

static void cell_some_routers(const struct failure_writer *writer, const uint32_t *routers,
                              size_t count)
{
    if (writer->out->format != FORMAT_TEXT) {
        cell_ids(writer->table, routers, count);
        return;
    }
    out_some_routers(cell_open(writer->table), routers, count, ROUTERS_NAMED);
    cell_close(writer->table);
}

static void write_failure(const struct failure_writer *writer, const struct model *model,
                          unsigned topology, const struct failure *failure)
{
    bool is_srlg = failure->element.kind == ELEMENT_SRLG;
    struct table *table = writer->table;
    cell_number(table, model->version);
    cell_number(table, model->instance_id);
    cell_number(table, topology);
    out_failure_kind(cell_open(table), failure);
    cell_close(table);
    cell_style(table, STYLE_NAME);
    uint32_t pair[2];
    size_t count = 0;
    const uint32_t *routers = failure_routers(failure, pair, &count);
    cell_some_routers(writer, routers, count);
    cell_prefix(table, &failure->prefix);
    if (failure->element.area)
        cell_id(table, failure->element.area->id);
    else
        cell_absent(table);
    cell_number(table, failure->lost_routes);
    cell_number(table, failure->lost_defaults);
    cell_style(table, STYLE_ERROR);
    cell_some_routers(writer, failure->cut_off.at, failure->cut_off.count);
    cell_number(table, failure->damage.cut_pairs);
    cell_number(table, failure->damage.rerouted_pairs);
    cell_number(table, failure->damage.max_increase);
    cell_number(table, failure->lost_prefixes);
    cell_number(table, failure->lost_summaries);
    if (is_srlg)
        cell_absent(table);
    else
        cell_boolean(table, failure->splits_area);
    cell_boolean(table, failure->only_here);
    cell_style(table, STYLE_WARNING);
    cell_text(table, failure_remark(failure));
    cell_doubt(table, writer->doubt);
    cell_number_if(table, is_srlg, failure->element.srlg);
    table_end_row(table);
}

static void write_verdict(const struct failure_writer *writer, const struct failures *failures)
{
    struct out *out = writer->out;
    size_t cutting = 0, only_here = 0, splitting = 0;
    bool srlgs = false;
    VEC_EACH (const struct failure, failure, *failures) {
        bool cuts = is_single_point(failure);
        cutting += cuts;
        srlgs |= failure->element.kind == ELEMENT_SRLG;
        only_here += failure->only_here;
        splitting += failure->splits_area && !cuts;
    }
    table_flush(writer->table);
    if (failures->count > writer->limit)
        out_printf(out, "... and %zu more, which --all lists\n", failures->count - writer->limit);
    out_count(out, cutting, "single point");
    out_text(out, " of failure among ");
    out_grouped(out, failures->count);
    out_text(out, srlgs ? " links, routers and SRLGs" : " links and routers");
    if (only_here)
        out_printf(out, "; topology 0 survives %zu of them", only_here);
    out_char(out, '\n');
    if (splitting)
        out_printf(out, "%zu more would split an area\n", splitting);
}

static struct failures try_topology(const struct failure_writer *writer, struct pool *pool,
                                    const struct model *model, unsigned id)
{
    progress_stage("trying failures", "router", model->routers.count);
    return failures_of(pool, model,
                       (struct failures_request){id, writer->session->jobs, progress_add, true});
}

static void write_failures(const struct failure_writer *writer, const struct model *model,
                           unsigned id, const struct failures *failures)
{
    table_section(writer->table, "Single failures: %s, topology %s%s", instance_text(model).text,
                  topology_text(model, id).text, doubt_mark(writer->doubt));
    for (size_t i = 0; i < failures->count && i < writer->limit; i++)
        write_failure(writer, model, id, &failures->at[i]);
    if (writer->out->format == FORMAT_TEXT && failures->count)
        write_verdict(writer, failures);
}

/* The default topology is tried even if it is not chosen, as the others are held against it. */
static void write_network(const struct failure_writer *writer, const struct model *model)
{
    struct pool *pool = pool_new(writer->session->pool);
    struct failures in_default = {0};
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!chooses_topology(&writer->topologies, model, id))
            continue;
        struct failures failures = try_topology(writer, pool, model, id);
        if (id == 0) {
            in_default = failures;
        } else if (cuts_any_pair(&failures)) {
            if (!in_default.count)
                in_default = try_topology(writer, pool, model, 0);
            failures_compare(pool, &failures, &in_default);
        }
        write_failures(writer, model, id, &failures);
    }
    pool_free(pool);
}

static enum exit_status run(struct invocation *invocation)
{
    bool all = invocation->out->format != FORMAT_TEXT || option_flag(invocation, "all");
    struct failure_writer writer = {.session = session_new(invocation),
                                    .out = invocation->out,
                                    .limit = all ? SIZE_MAX : ROWS_OF_TEXT};
    session_load(writer.session);
    session_warn_of_gaps(writer.session);
    writer.topologies = topologies_given(writer.session, "all");
    writer.table = table_new(writer.out, columns, COUNT_OF(columns));
    struct first_doubt first = {0};
    VEC_EACH (const struct network, network, writer.session->engine->networks) {
        writer.doubt = keep_doubt(&first, network->model, network_doubt(network->model));
        write_network(&writer, network->model);
    }
    if (!table_finish(writer.table))
        say_note("the database has no link that could fail");
    else if (writer.out->format == FORMAT_TEXT)
        out_text(writer.out,
                 "\nLost routes: the sum over the tables of all other routers.\n"
                 "Paths: one from each router to each other. Rerouted: its cost changes.\n");
    warn_of_doubt(writer.session->pool, &first);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"all", 0, NULL, "list every failure, not only the worst 20 of each topology", false},
    {0},
};

const struct command failures_command = {
    .name = "failures",
    .summary = "what each single failure of a link or a router would do",
    .description = "Fails each link, LAN, router and SRLG in turn, in every topology unless you "
                   "choose one. Failures that remove a default route come first, then those that "
                   "remove the most routes. Lost routes is the sum over the tables of all other "
                   "routers. A path leads from one router to another, so two routers have two "
                   "paths. The table counts the paths that are lost and those whose cost changes. "
                   "To list the lost routes of a link, use 'diff --fail-link A,B --router all'.",
    .example = "ospfscope failures captures/mt-v2.pcap",
    .options = options,
    .groups = {&topology_options, &instance_options, &network_options, &output_options},
    .run = run,
};
