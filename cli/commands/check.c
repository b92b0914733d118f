#include "cli/answers/advice.h"
#include "cli/answers/doubt.h"
#include "cli/options/suggest.h"
#include "cli/output/table.h"
#include "cli/query/diagnosis.h"

enum { SHOWN_OF_A_CODE = 10, INDENT = 2 };

static _Noreturn void refuse_code(const char *option, const char *code)
{
    struct suggestion suggestion = suggestion_for(code);
    for (size_t i = 0; check_family_at(i); i++)
        for (const struct check *check = check_family_at(i)->checks; check->code; check++)
            suggestion_offer(&suggestion, check->code);
    die("--%s: there is no check '%s'%s", option, code,
        suggestion.found ? suggestion_hint(&suggestion, "")
                         : "; 'ospfscope check --list' names them");
}

static struct check_list checks_given(struct invocation *invocation, const char *option)
{
    struct check_list list = {0};
    struct text_list codes = option_words(invocation, option);
    for (size_t i = 0; i < codes.count; i++) {
        const struct check *check = check_named(codes.at[i]);
        if (!check)
            refuse_code(option, codes.at[i]);
        VEC_PUSH(invocation->pool, list, check);
    }
    return list;
}

static void list_checks(struct out *out, const struct check_options *wanted)
{
    static const struct column columns[] = {
        {"code", "Code", 0},
        {"family", NULL, COLUMN_DATA_ONLY},
        {"severity", "Severity", 0},
        {"meaning", "Meaning", 0},
        {"remedy", NULL, COLUMN_DATA_ONLY},
        {"reference", NULL, COLUMN_DATA_ONLY},
    };
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    const char *title = "";
    table_indent(table, INDENT);
    for (size_t i = 0; check_family_at(i); i++) {
        const struct check_family *family = check_family_at(i);
        for (const struct check *check = family->checks; check->code; check++) {
            if (!check_is_wanted(wanted, check))
                continue;
            if (strcmp(title, family->title) != 0)
                table_section(table, "%s", family->title);
            title = family->title;
            cell_text(table, check->code);
            cell_text(table, family->title);
            cell_style(table, severity_style(check->severity));
            cell_text(table, severity_name(check->severity));
            cell_text(table, check->meaning);
            cell_text(table, check_advice(out->pool, check));
            cell_text(table, check->reference);
            table_end_row(table);
        }
    }
    table_finish(table);
}

static void narrow(struct diagnosis *diagnosis)
{
    const struct session *session = diagnosis->session;
    const char *router = option_text(session->invocation, "router");
    require_known_area(session);
    diagnosis->topologies = topologies_given(session, "all");
    diagnosis->options.has_router = router && strcmp(router, "all") != 0;
    if (diagnosis->options.has_router)
        diagnosis->options.router = require_router(session, "router", router);
}

static enum exit_status run(struct invocation *invocation)
{
    struct out *out = invocation->out;
    struct check_list only = checks_given(invocation, "only");
    struct check_list ignored = checks_given(invocation, "ignore");
    if (option_flag(invocation, "list")) {
        list_checks(out, &(struct check_options){.only = only, .ignored = ignored});
        return STATUS_OK;
    }
    if (!invocation->files.count)
        die("check needs a capture file, or --list");
    struct session *session = session_new(invocation);
    struct diagnosis *diagnosis = diagnosis_new(session);
    diagnosis->options.only = only;
    diagnosis->options.ignored = ignored;
    session->db->keeps_empty_instances = true;
    session_load(session);
    narrow(diagnosis);
    diagnosis_run(diagnosis);
    out_findings(out, &diagnosis->findings, &diagnosis->setting,
                 only.count ? SIZE_MAX : SHOWN_OF_A_CODE);
    if (out->format == FORMAT_TEXT) {
        out_findings_tally(out, &diagnosis->findings);
        out_char(out, '\n');
    }
    struct first_doubt first = {0};
    VEC_EACH (const struct network, network, session->engine->networks)
        keep_doubt(&first, network->model, database_doubt(network->model));
    if (!diagnosis->findings.count) /* no news may not be good news */
        warn_of_doubt(session->pool, &first);
    return findings_are_bad_news(&diagnosis->findings) ? STATUS_BAD_NEWS : STATUS_OK;
}

static const struct option_spec options[] = {
    {"only", 0, "CODE,...", "show only findings with these codes, with no limit on their number",
     true},
    {"ignore", 0, "CODE,...", "hide these findings, and the findings that they cause", true},
    {"list", 0, NULL, "list the checks, and read no file", false},
    {0},
};

const struct command check_command = {
    .name = "check",
    .summary = "inconsistencies and violations",
    .description = "Looks for faults in the network. Each finding gives the routers, the evidence, "
                   "the consequence and the fix. If missing data could explain a finding, it is "
                   "only a note. The exit status is 1 if there is a warning or an error.",
    .example = "ospfscope check captures/mt-v2.pcap\n"
               "ospfscope check --ignore asymmetric-cost --json captures/multi-area-v2.pcapng\n"
               "ospfscope check --list",
    .options = options,
    .groups = {&router_options, &topology_options, &selection_options, &network_options,
               &output_options},
    .files_optional = true,
    .run = run,
};
