#include "cli/answers/trace_text.h"

#include "cli/answers/doubt.h"
#include "cli/answers/label_breaks.h"
#include "cli/answers/labels.h"
#include "cli/answers/next_hops.h"

enum { INDENT = 2, COLUMNS_SIDE_BY_SIDE = 4 };

#define UNKNOWN_OUTCOME "unknown"

enum style action_style(const struct decision *decision)
{
    if (decision->action <= ACTION_EXIT)
        return STYLE_GOOD;
    return decision->doubt.reason ? STYLE_WARNING : STYLE_ERROR;
}

const char *action_text(const struct decision *decision)
{
    static const char *const texts[] = {
        [ACTION_FORWARD] = NULL,
        [ACTION_DELIVER] = "delivered",
        [ACTION_EXIT] = "leaves OSPF",
        [ACTION_DISCARD] = "dropped: the address is in an unused part of its area range",
        [ACTION_BEYOND_CAPTURE] = "unknown: it is also in an area that the input lacks",
        [ACTION_NO_ROUTE] = "dropped: no route",
        [ACTION_WRONG_LAN] = "lost: the address is on another LAN with the same subnet",
    };
    if (decision->split_subnet)
        return "delivered to this LAN; another LAN has the same subnet";
    if (decision->doubt.reason && decision->action == ACTION_NO_ROUTE)
        return "unknown: the input shows no route";
    if (decision->doubt.reason && decision->action == ACTION_DISCARD)
        return "unknown: the input shows only its area range";
    return texts[decision->action];
}

void out_trace_path(struct out *out, const struct trace_path *path)
{
    for (size_t i = 0; i < path->steps.count; i++) {
        out_text(out, i ? " > " : "");
        out_router_brief(out, path->steps.at[i]->router);
    }
}

void out_travelled_cost(struct out *out, const struct trace *trace)
{
    const struct travelled_costs *travelled = &trace->steps.at[0]->travelled;
    out_number(out, travelled->lowest);
    if (travelled->highest != travelled->lowest) {
        out_text(out, " to ");
        out_number(out, travelled->highest);
    }
}

static void write_question(struct out *out, const struct trace_question *question, bool address)
{
    out_style(out, STYLE_HEADING);
    out_text(out, "From ");
    out_router(out, question->from);
    out_text(out, " to ");
    if (question->to_router || question->router)
        out_router(out, question->router);
    else
        out_address(out, &question->to);
    if (address && question->router && !question->to_router &&
        address_as_u32(&question->to) != question->router)
        out_printf(out, " at %s", address_text(&question->to).text);
    if (question->source.family != FAMILY_NONE) {
        out_text(out, ", source ");
        out_address(out, &question->source);
    }
    out_printf(out, ": %s", instance_text(question->topology->model).text);
}

static void out_cost(struct out *out, const struct path *route)
{
    out_number(out, route->cost);
    if (route->type == ROUTE_EXT2)
        out_printf(out, " (type 2: %u)", route->type2_cost);
}

static bool is_sure(const struct trace_path *path)
{
    for (size_t i = 0; i < path->steps.count; i++) {
        const struct decision *decision = &path->steps.at[i]->decision;
        if (decision->doubt.reason || decision->action == ACTION_BEYOND_CAPTURE)
            return false;
    }
    return true;
}

/* One branch that surely fails is enough. */
static bool is_unknown(const struct trace *trace)
{
    if (trace->outcome == OUTCOME_DELIVERED || !trace_is_uncertain(trace))
        return false;
    VEC_EACH (const struct trace_path, path, trace->paths)
        if (path->outcome == trace->outcome && is_sure(path))
            return false;
    return true;
}

const char *verdict_text(const struct trace *trace)
{
    return is_unknown(trace) ? UNKNOWN_OUTCOME : outcome_name(trace->outcome);
}

void out_verdict(struct out *out, const struct trace *trace)
{
    enum style failure = is_unknown(trace) ? STYLE_WARNING : STYLE_ERROR;
    out_styled(out, trace->outcome == OUTCOME_DELIVERED ? STYLE_GOOD : failure,
               verdict_text(trace));
    if (trace->outcome == OUTCOME_DELIVERED)
        out_doubt_mark(out, trace->doubt);
}

static void write_verdict(struct out *out, const struct trace *trace)
{
    const struct path *route = &trace->steps.at[0]->decision.route;
    out_verdict(out, trace);
    if (route_listed(route)) {
        out_text(out, ", route cost ");
        out_cost(out, route);
    }
    if (trace->outcome == OUTCOME_DELIVERED) {
        out_text(out, ", path cost ");
        out_travelled_cost(out, trace);
    }
    if (trace->path_count > 1) {
        out_text(out, trace->path_count == UINT64_MAX ? ", at least " : ", ");
        out_count(out, trace->path_count, "path");
    }
    out_char(out, '\n');
}

static void cell_onward(struct table *table, const struct trace_step *step)
{
    enum action action = step->decision.action;
    if (action == ACTION_FORWARD) {
        cell_labelled_hops(table, &step->next_hops, step->labels.hops);
        return;
    }
    cell_style(table, action_style(&step->decision));
    cell_text(table, action_text(&step->decision));
}

static void write_step(struct table *table, const struct trace_step *step)
{
    const struct destination *match = step->decision.destination;
    const struct path *route = &step->decision.route;
    const struct ip_prefix none = {0};
    cell_style(table, STYLE_NAME);
    out_router_brief(cell_open(table), step->router);
    cell_close(table);
    cell_prefix(table, match ? &match->prefix : &none);
    cell_prefix(table, match ? destination_source(match) : &none);
    cell_text(table, route_listed(route) ? route_type_name(route->type) : NULL);
    cell_text(table, route_listed(route) ? number_text(route->cost).text : NULL);
    cell_text(table, route->type == ROUTE_EXT2 ? number_text(route->type2_cost).text : NULL);
    cell_onward(table, step);
    cell_text(table, step->fell_back ? "default topology" : NULL);
    if (step->decision.action <= ACTION_EXIT)
        cell_doubt(table, step->decision.doubt);
    table_end_row(table);
}

static void write_steps(struct out *out, const struct trace *trace)
{
    static const struct column columns[] = {
        {NULL, "Router", 0},    {NULL, "Matches", 0},         {NULL, "Source", 0},
        {NULL, "Type", 0},      {NULL, "Cost", COLUMN_RIGHT}, {NULL, "Type 2", COLUMN_RIGHT},
        {NULL, "Next hops", 0}, {NULL, "Falls back to", 0},   {NULL, "", 0},
    };
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    table_indent(table, INDENT);
    for (size_t i = 0; i < trace->steps.count; i++)
        write_step(table, trace->steps.at[i]);
    (void)table_finish(table);
}

static void write_paths(struct out *out, const struct trace *trace)
{
    VEC_EACH (const struct trace_path, path, trace->paths) {
        out_spaces(out, INDENT);
        out_trace_path(out, path);
        if (path->outcome != OUTCOME_DELIVERED) {
            out_text(out, "  ");
            if (is_sure(path))
                out_styled(out, STYLE_ERROR, outcome_name(path->outcome));
            else
                out_styled(out, STYLE_WARNING, UNKNOWN_OUTCOME);
        }
        out_char(out, '\n');
    }
    if (trace->path_count > trace->paths.count) {
        out_text(out, trace->outcome == OUTCOME_LOOP || trace->path_count == UINT64_MAX
                          ? "  and at least "
                          : "  and ");
        out_grouped(out, trace->path_count - trace->paths.count);
        out_text(out, " more\n");
    }
}

void write_trace(struct out *out, const struct traced *traced)
{
    const struct topology *topology = traced->question.topology;
    write_question(out, &traced->question, true);
    out_printf(out, ", topology %s", topology_text(topology->model, topology->id).text);
    out_style(out, STYLE_PLAIN);
    out_char(out, '\n');
    write_verdict(out, traced->trace);
    out_char(out, '\n');
    write_steps(out, traced->trace);
    if (traced->trace->steps.count > 1) {
        out_char(out, '\n');
        write_paths(out, traced->trace);
    }
    write_label_breaks(out, traced, false);
    write_doubt(out, topology->model, traced->trace->doubt);
}

static const struct trace_step *step_of(const struct trace_path *path, size_t hop)
{
    return hop < path->steps.count ? path->steps.at[hop] : NULL;
}

/* The distinct routers that the listed paths reach after so many hops. */
static void cell_hop(struct table *table, const struct trace *trace, size_t hop)
{
    struct out *out = cell_open(table);
    const char *separator = "";
    VEC_EACH (const struct trace_path, path, trace->paths) {
        const struct trace_step *step = step_of(path, hop);
        const struct trace_path *first = trace->paths.at;
        while (step_of(first, hop) != step)
            first++;
        if (!step || first != path)
            continue;
        out_text(out, separator);
        out_router_brief(out, step->router);
        out_text(out, step->fell_back ? " (fallback)" : "");
        separator = "\n";
    }
    cell_close(table);
}

static void cell_outcome(struct table *table, const struct trace *trace)
{
    out_verdict(cell_open(table), trace);
    cell_close(table);
}

static void cell_cost(struct table *table, const struct trace *trace)
{
    const struct path *route = &trace->steps.at[0]->decision.route;
    struct out *out = cell_open(table);
    if (route_listed(route))
        out_cost(out, route);
    cell_close(table);
}

static void cell_travelled_cost(struct table *table, const struct trace *trace)
{
    struct out *out = cell_open(table);
    if (trace->outcome == OUTCOME_DELIVERED)
        out_travelled_cost(out, trace);
    cell_close(table);
}

static void cell_path_count(struct table *table, const struct trace *trace)
{
    cell_number(table, trace->outcome == OUTCOME_UNREACHABLE ? 0 : trace->path_count);
}

static void write_hop_rows(struct table *table, const struct traced *traces, size_t count)
{
    size_t longest = 0;
    for (size_t i = 0; i < count; i++)
        VEC_EACH (const struct trace_path, path, traces[i].trace->paths)
            longest = path->steps.count > longest ? path->steps.count : longest;
    for (size_t hop = 0; hop < longest; hop++) {
        out_printf(cell_open(table), hop ? "Hop %zu" : "Start", hop);
        cell_close(table);
        for (size_t i = 0; i < count; i++)
            cell_hop(table, traces[i].trace, hop);
        table_end_row(table);
    }
}

static void write_side_by_side(struct out *out, const struct traced *traces, size_t count)
{
    static const struct {
        const char *label;
        void (*cell)(struct table *table, const struct trace *trace);
    } totals[] = {{"Outcome", cell_outcome},
                  {"Route cost", cell_cost},
                  {"Path cost", cell_travelled_cost},
                  {"Paths", cell_path_count}};
    struct column columns[1 + COLUMNS_SIDE_BY_SIDE] = {{.heading = "Topology"}};
    struct short_text headings[COLUMNS_SIDE_BY_SIDE];
    for (size_t i = 0; i < count; i++) {
        const struct topology *topology = traces[i].question.topology;
        headings[i] = topology_text(topology->model, topology->id);
        columns[1 + i].heading = headings[i].text;
    }
    struct table *table = table_new(out, columns, 1 + count);
    table_indent(table, INDENT);
    write_hop_rows(table, traces, count);
    for (size_t row = 0; row < COUNT_OF(totals); row++) {
        cell_text(table, totals[row].label);
        for (size_t i = 0; i < count; i++)
            totals[row].cell(table, traces[i].trace);
        table_end_row(table);
    }
    (void)table_finish(table);
}

void write_traces_side_by_side(struct out *out, const struct traced *traces, size_t count)
{
    write_question(out, &traces->question, false);
    out_style(out, STYLE_PLAIN);
    out_char(out, '\n');
    for (size_t i = 0; i < count; i += COLUMNS_SIDE_BY_SIDE) {
        out_char(out, '\n');
        write_side_by_side(out, traces + i,
                           count - i < COLUMNS_SIDE_BY_SIDE ? count - i : COLUMNS_SIDE_BY_SIDE);
    }
    for (size_t i = 0; i < count; i++)
        write_label_breaks(out, &traces[i], true);
}
