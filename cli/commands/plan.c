/* plan: what each step of a change or a migration would do, and whether it is safe. */
#include <strings.h>

#include "cli/answers/doubt.h"
#include "cli/answers/plan_page.h"
#include "cli/planning/modes.h"
#include "cli/progress.h"
#include "cli/query/edits.h"
#include "cli/report/report.h"
#include "libspf/analysis/inventory.h"

enum { ROWS_SHOWN = 10 };

/* The verdicts stand first, so the steps are held back until all are known. */
struct plan_run {
    struct session *session;
    struct chosen_plan chosen;
    struct finding_setting setting;
    bool html;
    struct out *overview, *steps;
    struct table *verdicts; /* in `overview` */
    size_t failed, outages;
    const char *doubt; /* the first */
};

static void write_step(const struct plan_run *job, const struct step_result *result)
{
    struct out *out = job->steps, *page = job->html ? page_begin(out) : out;
    out_text(out, job->html ? "<section>\n<h2>" : "\n");
    out_style(out, STYLE_HEADING);
    out_printf(out, "Step %zu%s", result->number, *result->step->title ? ": " : "");
    (job->html ? out_markup : out_untrusted)(out, result->step->title);
    out_style(out, STYLE_PLAIN);
    out_text(out, job->html ? "</h2>\n" : "\n");
    bool verbose = option_flag(job->session->invocation, "verbose");
    out_step(page, result, &job->setting, verbose ? SIZE_MAX : ROWS_SHOWN);
    out_printf(page, "\n  Step %zu %s", result->number, step_is_ok(result) ? "is " : "");
    out_step_verdict(page, result);
    out_text(page, ".\n");
    if (count_unexpected_prefixes(page->pool, result))
        out_text(page, "  If a loss is intended, add 'allow-lost PREFIX' to the step.\n");
    if (job->html) {
        page_end(out, page);
        out_text(out, "</section>\n");
    }
}

static void note_doubt(struct plan_run *job, const struct model *model, struct doubt doubt)
{
    if (!job->doubt && doubt.reason)
        job->doubt = doubt_text(job->session->pool, model, doubt);
}

static void take_step(void *context, const struct step_result *result)
{
    struct plan_run *job = context;
    job->failed += !step_is_ok(result);
    job->outages += result->temporary_loss;
    progress_set(result->number);
    VEC_EACH (const struct network_step, network, result->networks) {
        if (result->uncertain)
            note_doubt(job, network->model, network->doubt);
        if (result->number == job->chosen.steps)
            say_assumptions(job->session, network->outcome);
    }
    VEC_EACH (const struct expectation_result, expectation, result->expectations)
        note_doubt(job, expectation->model, expectation->doubt);
    if (!job->verdicts) {
        json_emit(job->session->invocation->out, json_step(job->steps, result, &job->setting));
        return;
    }
    cell_number(job->verdicts, result->number);
    cell_text(job->verdicts, result->step->title);
    out_step_verdict(cell_open(job->verdicts), result);
    cell_close(job->verdicts);
    table_end_row(job->verdicts);
    write_step(job, result);
}

/* The page is read apart from the command that made it. */
static void begin_overview(struct plan_run *job)
{
    static const struct column columns[] = {
        {"step", "Step", COLUMN_RIGHT}, {"title", "Title", 0}, {"result", "Result", 0}};
    const struct session *session = job->session;
    const struct invocation *invocation = session->invocation;
    struct out *out = job->overview =
        job->html ? page_begin(invocation->out) : out_to_memory(session->pool, invocation->out);
    out_text(out, "Plan ");
    out_untrusted(out, job->chosen.path);
    out_text(out, ", tried on ");
    out_untrusted(out, invocation->files.at[0]);
    out_text(out, invocation->files.count > 1 ? " and other files" : "");
    if (reader_counts(session->reader)->packets)
        out_printf(out, " as of %s UTC", time_text(traffic_of(session->db).last_time, 0).text);
    out_text(out, "\n\n");
    job->verdicts = table_new(out, columns, COUNT_OF(columns));
}

static void write_document(const struct plan_run *job)
{
    struct out *out = job->session->invocation->out, *overview = job->overview;
    table_finish(job->verdicts);
    out_char(overview, '\n');
    if (job->failed)
        out_printf(overview, "The plan fails in %zu of %zu steps.\n", job->failed,
                   job->chosen.steps);
    else
        out_text(overview, "No step has an unexpected loss, a loop or a failed expectation.\n");
    if (job->outages)
        out_printf(overview, "There is a planned outage in %zu of %zu steps.\n", job->outages,
                   job->chosen.steps);
    if (job->chosen.steps < job->chosen.plan.count)
        out_printf(overview, "The steps after step %zu were not tried.\n", job->chosen.steps);
    if (job->doubt)
        out_paragraph(overview, 0, pool_printf(out->pool, "Uncertain: %s", job->doubt));
    if (job->html) {
        begin_document(out, job->session->invocation, "OSPF change plan");
        page_end(out, overview);
        out_text(out, "</header>\n");
    } else {
        out_text(out, out_string(overview));
    }
    out_text(out, out_string(job->steps));
    if (job->html)
        end_document(out);
}

static bool wants_html(const struct invocation *invocation)
{
    const char *path = option_text(invocation, "output");
    const char *ending = path ? strrchr(path, '.') : NULL;
    bool asked = option_flag(invocation, "html");
    if (asked && invocation->out->format != FORMAT_TEXT)
        die("give --html or --json, not both");
    if (asked && invocation->out->terminal)
        die("cannot write HTML to a terminal; give -o plan.html");
    return invocation->out->format == FORMAT_TEXT &&
           (asked || (ending && strcasecmp(ending, ".html") == 0));
}

static enum exit_status try_plan(struct session *session, const struct check_observers *watch)
{
    struct invocation *invocation = session->invocation;
    struct plan_run job = {.session = session,
                           .chosen = plan_given(session),
                           .html = wants_html(invocation),
                           .steps = out_to_memory(session->pool, invocation->out)};
    job.setting.planned = true;
    job.setting.several_instances = session->engine->networks.count > 1;
    if (invocation->files.count > 1 || session->input->printouts->files)
        job.setting.paths = session->input->problems.paths;
    job.steps->color &= !job.html;
    check_plan(session, &job.chosen);
    if (invocation->out->format == FORMAT_TEXT)
        begin_overview(&job);
    progress_stage("trying the plan", "step", job.chosen.steps);
    try_steps(session->pool,
              &(struct steps_request){session->engine, watch, &job.chosen.plan, job.chosen.steps,
                                      session->jobs, take_step, &job, 0});
    if (job.verdicts)
        write_document(&job);
    else if (job.doubt)
        say_warning("uncertain: %s", job.doubt);
    return job.failed ? STATUS_BAD_NEWS : STATUS_OK;
}

static enum exit_status run(struct invocation *invocation)
{
    if (option_flag(invocation, "suggest"))
        return suggest_plan(invocation);
    if (option_flag(invocation, "from"))
        die("--from needs --suggest");
    if (option_flag(invocation, "verify"))
        return verify_plan(invocation);
    if (!option_flag(invocation, "plan"))
        die("give --plan FILE; 'ospfscope plan --help' shows how to write one");
    struct session *session = session_new(invocation);
    const struct check_observers *watch = check_observers_new(session->db);
    session->ignores_edits = true;
    session_load(session);
    return try_plan(session, watch);
}

static const struct option_spec options[] = {
    {"plan", 0, "FILE", "the plan to try", false},
    {"step", 0, "N", "stop after this step", false},
    {"html", 0, NULL, "write one HTML page, as -o FILE.html does", false},
    {"verbose", 'v', NULL, "list every changed route, router and finding", false},
    {0},
};

const struct command plan_command = {
    .name = "plan",
    .summary = "what each step of a change would do, and whether it is safe",
    .description =
        "Tries a plan step by step. For each step it gives the routes lost and moved in each "
        "topology, the adjacencies that drop, the routers cut off, new single points of failure, "
        "new findings and each expectation. The exit status is 1 after an unexpected loss, a loop "
        "or a failed expectation.\n\n"
        "Each line of a plan is one of the following. A LINK is PREFIX or A,B, and R is a router.\n"
        "step TITLE\n"
        "fail-link LINK, fail-router R, fail-srlg N, drain R, restore LINK|R\n"
        "set-cost R,PREFIX|NEIGHBOR=COST, add-link A,B=COST [area AREA]\n"
        "(each of these may end with: topology ID)\n"
        "upgrade R|area AREA, switch R|area AREA, switch-back R|area AREA\n"
        "add-topology ID [area AREA], remove-topology ID [area AREA]\n"
        "join-link LINK[=COST] topology ID, leave-link LINK topology ID\n"
        "expect A reaches B [via R] [avoiding R|LINK] [topology ID]\n"
        "allow-lost PREFIX, allow-lost temporarily",
    .example = "ospfscope plan --plan captures/maintenance.plan captures/mt-v2.pcap\n"
               "ospfscope plan --suggest exclusion --from edge1 captures/mt-v2.pcap",
    .options = options,
    .groups = {&plan_mode_options, &instance_options, &settings_options, &json_output_options},
    .run = run,
};
