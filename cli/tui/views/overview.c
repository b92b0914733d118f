/* Overview: the instance, its topologies, the worst findings and the capture. */
#include "cli/summary/summary.h"
#include "cli/tui/browser.h"

/* A census takes a topology, so with very many only the first are counted. */
enum { COUNTED_TOPOLOGIES = 8 };

static void write_census(struct table *table, struct pane *pane, unsigned id)
{
    const struct browse_state *state = pane_state(pane);
    const struct census *census = state_census(state, id);
    cell_style(table, id == state->topology ? STYLE_HEADING : STYLE_PLAIN);
    cell_text(table, topology_text(state_network(state)->model, id).text);
    const size_t counts[] = {census->routers, census->links, census->one_sided_links,
                             census->prefixes, census->islands.count};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        cell_grouped(table, counts[i]);
    table_end_row(table);
}

static void write_topologies(struct pane *pane)
{
    static const struct column columns[] = {
        {NULL, "Topology", 0},
        {NULL, "Routers", COLUMN_RIGHT},
        {NULL, "Links", COLUMN_RIGHT},
        {NULL, "One-sided", COLUMN_RIGHT},
        {NULL, "Prefixes", COLUMN_RIGHT},
        {NULL, "Islands", COLUMN_RIGHT},
    };
    struct topology_list list = state_topologies(pane_state(pane));
    struct table *table = summary_table(pane->text, columns, COUNT_OF(columns));
    for (size_t i = 0; i < list.count; i++)
        if (i < COUNTED_TOPOLOGIES || i == list.chosen)
            write_census(table, pane, list.ids[i]);
    summary_table_finish(pane->text, table, list.count);
}

static void fill(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct network *network = state_network(state);
    struct out *out = pane->text;
    out_text(pane->title, "Overview");
    summarize_capture(out, state->end->session);
    if (!state_final_model(state))
        return;
    summarize_domains(out, state->end->session);
    summarize_findings(out, state_diagnosis(pane_state(pane)));
    if (!network)
        return;
    /* The summary allocates from the model's pool, and this is written again and again. */
    struct model model = *network->model;
    model.pool = pane->pool;
    if (model.routers.count)
        write_topologies(pane);
    summarize_network(out, &model);
}

static void command(const struct browser *browser, struct command_line *line)
{
    (void)browser;
    command_line_begin(line, "summary");
}

static const struct pane_type page = {.fill = fill};

const struct view overview_view = {.name = "Overview", .panes = {&page}, .command = command};
