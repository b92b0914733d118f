/* plan --verify: where the network that was built differs from the plan's. */
#include "cli/answers/differences.h"
#include "cli/planning/modes.h"
#include "cli/query/edits.h"
#include "libspf/analysis/plan/deviations.h"

enum { LISTED_ROWS = 20 }; /* of a table in text, without -v */

struct verification {
    struct pool *pool;
    struct out *out;
    size_t limit, differences, unlisted, unconfirmed;
    struct network *planned, *built; /* the instance being compared; one may be NULL */
    const struct model *model;       /* of either */
    struct first_doubt first_doubt;
};

static const struct column setting_columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"change", NULL, COLUMN_DATA_ONLY},
    {"kind", NULL, COLUMN_DATA_ONLY},
    {"router", "Router", 0},
    {"area", "Area", 0},
    {NULL, "Setting", COLUMN_TEXT_ONLY},
    {"planned", "Planned", 0},
    {"built", "Built", 0},
    {"uncertain", "", 0},
};

static const struct column route_columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"topology", NULL, COLUMN_DATA_ONLY},
    {"change", "Change", 0},
    {"kind", NULL, COLUMN_DATA_ONLY},
    {"prefix", "Prefix", 0},
    {"source", "Source", 0},
    {"routers", "Routers", COLUMN_RIGHT},
    {"router", "Example router", 0},
    {"uncertain", "", 0},
};

/* Counts a table's rows, gives it its title, and returns how many of them to write. */
static size_t begin_rows(struct verification *job, struct table *table, size_t count,
                         const char *title)
{
    size_t listed = count < job->limit ? count : job->limit;
    job->differences += count;
    job->unlisted += count - listed;
    if (count && listed < count)
        table_section(table, "%s (%zu of %zu)", title, listed, count);
    else if (count)
        table_section(table, "%s", title);
    return listed;
}

static void end_rows(const struct verification *job, struct table *table)
{
    if (table_finish(table) && job->out->format == FORMAT_TEXT)
        out_char(job->out, '\n');
}

static void write_setting(const struct verification *job, struct table *table,
                          const struct setting_deviation *row)
{
    bool mode = row->kind == SETTING_MODE, v2 = job->model->version == 2;
    const char *const *words = !mode ? (const char *const[]){"no", "yes"}
                               : v2  ? (const char *const[]){"off", "on"}
                                     : (const char *const[]){"on", "off"};
    cell_number(table, job->model->version);
    cell_number(table, job->model->instance_id);
    cell_text(table, "differs");
    cell_text(table, mode ? "mode" : "capability");
    cell_router(table, row->router);
    if (mode)
        cell_area(table, row->area);
    else
        cell_absent(table);
    cell_text(table, !mode ? "MT capability" : v2 ? "exclusion mode" : "RFC2740Compatibility");
    cell_custom(table, words[row->planned], json_boolean(row->planned));
    cell_custom(table, words[!row->planned], json_boolean(!row->planned));
    cell_flag(table, row->uncertain, DOUBT_WORD ": none of its Hellos were seen");
    table_end_row(table);
}

static void compare_settings(struct verification *job)
{
    struct setting_deviations found =
        setting_deviations(job->pool, job->planned->model, job->built->model);
    struct table *table = table_new(job->out, setting_columns, COUNT_OF(setting_columns));
    size_t listed =
        begin_rows(job, table, found.list.count,
                   pool_printf(job->pool, "Routers: %s", instance_text(job->model).text));
    for (size_t i = 0; i < listed; i++)
        write_setting(job, table, &found.list.at[i]);
    end_rows(job, table);
    job->unconfirmed += found.unconfirmed;
}

static const struct model *model_of(const struct network *network)
{
    return network ? network->model : NULL;
}

static struct diff_side side_of(const struct network *network, unsigned id)
{
    return (struct diff_side){network && network->model->has_topology[id] ? network->model : NULL,
                              id};
}

static struct doubt difference_doubt(struct verification *job, const struct difference *difference)
{
    struct doubt doubt = fact_doubt(model_of(job->built), difference->after, difference->before);
    const struct network *doubted = job->built;
    if (doubt.reason == DOUBT_NONE) {
        doubt = fact_doubt(model_of(job->planned), difference->before, difference->after);
        doubted = job->planned;
    }
    return keep_doubt(&job->first_doubt, doubted ? doubted->model : job->model, doubt);
}

static void compare_database(struct verification *job, unsigned id, const char *title)
{
    struct pool *pool = pool_new(job->pool);
    struct differences found =
        database_deviations(pool, side_of(job->planned, id), side_of(job->built, id));
    struct diff_rows rows = {.out = job->out,
                             .words = out_to_memory(pool, job->out),
                             .table = plan_diff_table(job->out),
                             .version = job->model->version,
                             .instance = job->model->instance_id,
                             .topology = id,
                             .against = id,
                             .against_plan = true};
    rows.words->color = false;
    size_t listed =
        begin_rows(job, rows.table, found.count, pool_printf(pool, "Database: %s", title));
    for (size_t i = 0; i < listed; i++)
        write_difference(&rows, &found.at[i], difference_doubt(job, &found.at[i]));
    end_rows(job, rows.table);
    pool_free(pool);
}

static void compare_routes(struct verification *job, unsigned id, const char *title)
{
    static const char *const changes[] = {[ROUTE_LOST] = "missing",
                                          [ROUTE_GAINED] = "extra",
                                          [ROUTE_MOVED] = "moved",
                                          [ROUTE_COST_CHANGED] = "cost"};
    struct pool *pool = pool_new(job->pool);
    struct route_deviations found =
        route_deviations(pool, network_topology_in(pool, job->planned, id),
                         network_topology_in(pool, job->built, id));
    struct table *table = table_new(job->out, route_columns, COUNT_OF(route_columns));
    size_t listed = begin_rows(job, table, found.count, pool_printf(pool, "Routes: %s", title));
    for (size_t i = 0; i < listed; i++) {
        const struct route_deviation *row = &found.at[i];
        cell_number(table, job->model->version);
        cell_number(table, job->model->instance_id);
        cell_number(table, id);
        cell_text(table, changes[row->kind]);
        cell_text(table, "route");
        cell_prefix(table, &row->destination->prefix);
        cell_prefix(table, destination_source(row->destination));
        cell_number(table, row->routers);
        cell_router(table, row->first_router);
        cell_doubt(table, keep_doubt(&job->first_doubt, row->doubted, row->doubt));
        table_end_row(table);
    }
    end_rows(job, table);
    pool_free(pool);
}

static void write_lone_topology(struct verification *job, unsigned id, const char *title,
                                bool planned)
{
    static const struct column columns[] = {{"version", NULL, 0},  {"instance", NULL, 0},
                                            {"topology", NULL, 0}, {"change", NULL, 0},
                                            {"kind", NULL, 0},     {"uncertain", NULL, 0}};
    const struct model *lacking = model_of(planned ? job->built : job->planned);
    struct doubt doubt =
        keep_doubt(&job->first_doubt, lacking ? lacking : job->model,
                   lacking ? database_doubt(lacking) : (struct doubt){.reason = DOUBT_NO_PROOF});
    job->differences++;
    if (job->out->format == FORMAT_TEXT) {
        out_printf(job->out, "%s %s%s.\n\n", title,
                   planned ? "is planned, but was not built" : "was built, but is not planned",
                   doubt_mark(doubt));
        return;
    }
    struct table *table = table_new(job->out, columns, COUNT_OF(columns));
    cell_number(table, job->model->version);
    cell_number(table, job->model->instance_id);
    cell_number(table, id);
    cell_text(table, planned ? "missing" : "extra");
    cell_text(table, "topology");
    cell_doubt(table, doubt);
    table_end_row(table);
    end_rows(job, table);
}

static void compare_instance(struct verification *job, struct network *planned,
                             struct network *built)
{
    job->planned = planned;
    job->built = built;
    job->model = (planned ? planned : built)->model;
    if (job->planned && job->built)
        compare_settings(job);
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        bool in_plan = side_of(planned, id).model, is_built = side_of(built, id).model;
        if (!in_plan && !is_built)
            continue;
        const char *title =
            pool_printf(job->pool, "%s, topology %s", instance_text(job->model).text,
                        topology_text(job->model, id).text);
        if (in_plan != is_built) {
            write_lone_topology(job, id, title, in_plan);
            continue;
        }
        compare_database(job, id, title);
        compare_routes(job, id, title);
    }
    /* What an input lacks may also hide a difference. */
    if (built)
        (void)keep_doubt(&job->first_doubt, built->model, database_doubt(built->model));
    if (planned)
        (void)keep_doubt(&job->first_doubt, planned->model, database_doubt(planned->model));
}

static void write_verdict(const struct verification *job, size_t step)
{
    struct out *out = job->out;
    out_style(out, job->differences ? STYLE_ERROR : STYLE_GOOD);
    if (job->differences)
        out_count(out, job->differences, "difference");
    else
        out_text(out, "No differences");
    out_style(out, STYLE_PLAIN);
    out_printf(out, " from the plan after step %zu.%s\n", step,
               job->unlisted ? " -v lists them all." : "");
}

static struct session *load(struct session *session)
{
    session->ignores_edits = true;
    session_load(session);
    session_warn_of_gaps(session);
    return session;
}

enum exit_status verify_plan(struct invocation *invocation)
{
    if (!option_flag(invocation, "plan"))
        die("--verify needs --plan FILE");
    if (option_flag(invocation, "html"))
        die("--verify writes text or JSON, not HTML");
    struct text_list later = option_list(invocation, "verify");
    struct session *planned = load(session_new(invocation));
    struct chosen_plan chosen = plan_given(planned);
    apply_plan(planned, &chosen);
    struct session *built = session_of_files(invocation, later.at, later.count);
    built->at = require_moment("at", NULL);
    (void)load(built);
    bool text = invocation->out->format == FORMAT_TEXT;
    struct verification job = {.pool = invocation->pool,
                               .out = invocation->out,
                               .limit = text && !option_flag(invocation, "verbose") ? LISTED_ROWS
                                                                                    : SIZE_MAX};
    VEC_EACH (struct network, network, planned->engine->networks)
        compare_instance(
            &job, network,
            session_network(built, network->model->version, network->model->instance_id));
    VEC_EACH (struct network, network, built->engine->networks)
        if (!session_network(planned, network->model->version, network->model->instance_id))
            compare_instance(&job, NULL, network);
    if (text)
        write_verdict(&job, chosen.steps);
    write_doubt(job.out, job.first_doubt.model, job.first_doubt.doubt);
    if (job.unconfirmed)
        say_note("routers that show no MT capability yet: %zu. An upgraded OSPFv2 router shows it "
                 "only with a topology or in exclusion mode",
                 job.unconfirmed);
    return job.differences ? STATUS_BAD_NEWS : STATUS_OK;
}
