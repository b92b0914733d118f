#include "cli/answers/plan_page.h"

#include "cli/answers/doubt.h"
#include "cli/answers/labels.h"
#include "cli/answers/topology_changes.h"
#include "cli/answers/trace_text.h"
#include "cli/query/plan_file.h"

enum { INDENT = 2, SHOWN_OF_A_CODE = 3 };

struct step_page {
    struct pool *pool;
    struct out *out;
    const struct step_result *result;
    size_t most_rows;
};

static void write_reason(struct out *out, size_t count, const char *noun, size_t *written)
{
    if (!count)
        return;
    out_text(out, (*written)++ ? ", " : ": ");
    out_count(out, count, noun);
}

static int compare_prefixes(const void *left, const void *right)
{
    return prefix_compare(left, right);
}

size_t count_unexpected_prefixes(struct pool *parent, const struct step_result *result)
{
    struct pool *pool = pool_new(parent);
    VEC(struct ip_prefix) lost = {0};
    VEC_EACH (const struct network_step, network, result->networks)
        VEC_EACH (const struct topology_step, step, network->topologies)
            for (size_t i = 0; i < step->change.destinations.count; i++)
                if (step->unexpected[i])
                    VEC_PUSH(pool, lost, step->change.destinations.at[i].key.prefix);
    size_t count = VEC_SORT_UNIQUE(lost, compare_prefixes);
    pool_free(pool);
    return count;
}

void out_step_verdict(struct out *out, const struct step_result *result)
{
    size_t written = 0;
    out_styled(out, step_is_ok(result) ? STYLE_GOOD : STYLE_ERROR,
               step_is_ok(result) ? "ok" : "fails");
    write_reason(out, count_unexpected_prefixes(out->pool, result), "lost prefix", &written);
    write_reason(out, result->loops, "loop", &written);
    write_reason(out, result->black_holes, "black hole", &written);
    write_reason(out, result->failed_expectations, "failed expectation", &written);
    if (result->temporary_loss && step_is_ok(result))
        out_styled(out, STYLE_WARNING, ", with an outage");
    if (result->uncertain)
        out_styled(out, STYLE_NOTE, " (" DOUBT_WORD ")");
}

static void write_heading(const struct step_page *page, const char *heading)
{
    out_text(page->out, "\n  ");
    out_styled(page->out, STYLE_HEADING, heading);
    out_char(page->out, '\n');
}

static struct table *begin_rows(const struct step_page *page, const char *heading,
                                const struct column *columns, size_t count)
{
    write_heading(page, heading);
    struct table *table = table_new(page->out, columns, count);
    table_indent(table, INDENT);
    return table;
}

static void end_rows(const struct step_page *page, struct table *table, size_t total)
{
    size_t shown = table_finish(table);
    if (shown < total)
        out_printf(page->out, "  and %zu more, which -v lists\n", total - shown);
}

/* The instance is named if there are several. */
static const char *in_network(const struct step_page *page, const char *heading,
                              const struct network_step *network)
{
    return page->result->networks.count == 1
               ? heading
               : pool_printf(page->pool, "%s, %s", heading, instance_text(network->model).text);
}

static const char *in_topology(const struct step_page *page, const char *heading,
                               const struct network_step *network, const struct topology_step *step)
{
    return in_network(page, pool_printf(page->pool, "%s in topology %u", heading, step->change.id),
                      network);
}

static void write_counts(const struct step_page *page, const struct network_step *network)
{
    size_t routers = 0;
    VEC_EACH (const struct topology_step, step, network->topologies)
        routers += step->change.routers;
    if (!routers) {
        out_printf(page->out, "\n  %s.\n", in_network(page, "No route changes", network));
        return;
    }
    write_heading(page, in_network(page, "Routes", network));
    struct table *table = change_counts_table(page->out, "Lost");
    VEC_EACH (const struct topology_step, step, network->topologies)
        write_change_counts(table, network->model, &step->change);
    table_finish(table);
}

/* The losses that fail the step come first, so that a cut list has them. */
static void write_destinations(const struct step_page *page, const char *heading,
                               const struct topology_step *step)
{
    size_t count = step->change.destinations.count, rows = 0;
    write_heading(page, heading);
    struct table *table = changed_destinations_table(page->out, "At routers");
    for (size_t i = 0; i < 2 * count && rows < page->most_rows; i++) {
        size_t position = i < count ? i : i - count;
        const struct changed_destination *row = &step->change.destinations.at[position];
        bool unexpected = step->unexpected[position];
        if (unexpected != (i < count))
            continue;
        const char *lost = unexpected ? "lost" : "lost, as planned";
        write_changed_destination(table, row, unexpected ? STYLE_ERROR : STYLE_PLAIN,
                                  row->key.kind == ROUTE_LOST ? lost : "moved");
        rows++;
    }
    end_rows(page, table, count);
}

static void write_cut_off(const struct step_page *page, const char *heading,
                          const struct topology_step *step)
{
    struct out *names = out_to_memory(page->pool, page->out);
    names->color = false;
    for (size_t i = 0; i < step->cut_off.count && i < page->most_rows; i++) {
        out_text(names, i ? ", " : "");
        out_router_brief(names, step->cut_off.at[i]);
    }
    if (step->cut_off.count > page->most_rows)
        out_printf(names, " and %zu more, which -v lists", step->cut_off.count - page->most_rows);
    write_heading(page, heading);
    out_paragraph(page->out, INDENT, out_string(names));
}

static void write_element(struct out *out, const struct element *element)
{
    if (element->router) {
        out_text(out, "router ");
        out_router_brief(out, element->router->id);
    } else if (element->lan && element->lan->prefix.address.family != FAMILY_NONE) {
        out_text(out, "LAN ");
        out_prefix(out, &element->lan->prefix);
    } else if (element->lan) {
        out_text(out, "LAN of ");
        out_router_brief(out, element->lan->dr);
    } else {
        out_text(out, "link ");
        out_router_brief(out, element->link->router);
        out_char(out, ',');
        out_router_brief(out, element->link->neighbor);
    }
}

static void write_single_points(const struct step_page *page, const char *heading,
                                const struct single_points *points)
{
    static const struct column columns[] = {{"failure", "Failure of", 0}, {"cuts", "Cuts off", 0}};
    struct table *table = begin_rows(page, heading, columns, COUNT_OF(columns));
    for (size_t i = 0; i < points->count && i < page->most_rows; i++) {
        write_element(cell_open(table), &points->at[i].element);
        cell_close(table);
        struct out *cell = cell_open(table);
        out_count(cell, points->at[i].routers, "router");
        out_text(cell, points->at[i].backbone_only ? " from the rest of area 0" : "");
        cell_close(table);
        table_end_row(table);
    }
    end_rows(page, table, points->count);
}

static void write_dropped(const struct step_page *page, const struct network_step *network)
{
    static const struct column columns[] = {
        {"area", "Area", 0}, {"switched", "Switched", 0}, {"other", "Not switched", 0}};
    struct table *table = begin_rows(page, in_network(page, "Adjacencies that drop", network),
                                     columns, COUNT_OF(columns));
    for (size_t i = 0; i < network->dropped.count && i < page->most_rows; i++) {
        cell_area(table, network->dropped.at[i].area);
        cell_router(table, network->dropped.at[i].switched);
        cell_router(table, network->dropped.at[i].other);
        table_end_row(table);
    }
    end_rows(page, table, network->dropped.count);
}

static void write_network(const struct step_page *page, const struct network_step *network)
{
    write_counts(page, network);
    if (network->dropped.count)
        write_dropped(page, network);
    VEC_EACH (const struct topology_step, step, network->topologies) {
        if (step->change.destinations.count)
            write_destinations(page, in_topology(page, "Lost or moved", network, step), step);
        if (step->cut_off.count)
            write_cut_off(page, in_topology(page, "Routers cut off", network, step), step);
        if (step->single_points.count)
            write_single_points(page,
                                in_topology(page, "New single points of failure", network, step),
                                &step->single_points);
    }
}

const char *expectation_fault(const struct expectation_result *result)
{
    static const char *const faults[] = {
        [EXPECTATION_HOLDS] = "",
        [EXPECTATION_NO_NETWORK] =
            "no OSPF instance has these routers, this topology and this address family",
        [EXPECTATION_MISSES_VIA] = "a path does not pass through the required router",
        [EXPECTATION_USES_AVOIDED] = "a path uses what it should avoid"};
    if (result->verdict != EXPECTATION_NOT_DELIVERED)
        return faults[result->verdict];
    return verdict_text(&(struct trace){.outcome = result->outcome, .doubt = result->doubt});
}

static void write_expectation(const struct step_page *page, const struct expectation_result *result)
{
    struct out *out = page->out;
    bool holds = result->verdict == EXPECTATION_HOLDS;
    out_spaces(out, INDENT);
    out_styled(out, holds ? STYLE_GOOD : STYLE_ERROR, holds ? "holds" : "fails");
    out_doubt_mark(out, result->doubt);
    out_printf(out, "  line %zu: ", result->line->number);
    out_plan_line(out, result->line);
    out_text(out, "\n         ");
    if (result->model && page->result->networks.count > 1)
        out_printf(out, "%s: ", instance_text(result->model).text);
    out_text(out, expectation_fault(result));
    for (size_t i = 0; i < result->path.count; i++) {
        out_text(out, i ? " > " : holds ? "" : ": ");
        out_router_brief(out, result->path.at[i]);
    }
    out_char(out, '\n');
}

void out_step(struct out *out, const struct step_result *result,
              const struct finding_setting *setting, size_t most_rows)
{
    struct step_page page = {pool_new(out->pool), out, result, most_rows};
    VEC_EACH (const struct plan_line, line, result->step->lines) {
        if (line->kind == PLAN_EXPECT)
            continue;
        out_spaces(out, INDENT);
        out_plan_line(out, line);
        if (line->kind == PLAN_ALLOW_TEMPORARY && result->unexpected_losses)
            out_text(out, " (has no effect: no later step brings the routes back)");
        out_char(out, '\n');
    }
    if (result->compared_with + 1 < result->number)
        out_printf(out, "\n  Compared with the network before step %zu, where the outage began.\n",
                   result->compared_with + 1);
    VEC_EACH (const struct network_step, network, result->networks)
        write_network(&page, network);
    if (result->expectations.count)
        write_heading(&page, "Expectations");
    VEC_EACH (const struct expectation_result, expectation, result->expectations)
        write_expectation(&page, expectation);
    if (result->findings.count) {
        write_heading(&page, result->loops ? "Loops and new findings" : "New findings");
        struct finding_setting indented = *setting;
        indented.indent = INDENT;
        out_findings(out, &result->findings, &indented,
                     most_rows == SIZE_MAX ? SIZE_MAX : SHOWN_OF_A_CODE);
    }
    pool_free(page.pool);
}
