/* Links: each direction of each link, with its cost and its load. */
#include "cli/tui/views/links.h"

#include "cli/answers/link_values.h"
#include "cli/answers/load_text.h"
#include "cli/tui/state_slow.h"
#include "libspf/analysis/load/links.h"
#include "libspf/words.h"

static const struct link_row *row_at(const struct pane *pane, size_t row)
{
    return &link_rows_of(pane)->at[row];
}

static const struct metric *cost_of(const struct pane *pane, const struct link_row *row)
{
    return link_cost(row->area, row->listed.ends[0].link, pane_state(pane)->topology);
}

/* A link that has left the topology stays, to show the load that it lost. */
static bool is_in_topology(const struct link_rows *rows, const struct link_row *row, unsigned id)
{
    return !id || link_cost(row->area, row->listed.ends[0].link, id) ||
           link_cost(row->area, row->listed.ends[1].link, id) ||
           (rows->traffic && rows->load->before->has_topology[id] &&
            rows->traffic->before.links[row->place - 1] > 0);
}

static void add_directions(struct pane *pane, struct link_rows *rows, struct link_row row)
{
    for (size_t turn = 0; turn < 2; turn++) {
        row.place = locate_load_link(&rows->load->links, row.listed.ends[0].link, row.off_lan);
        if (row.place && load_link_of(rows, &row)->down == row.down &&
            is_in_topology(rows, &row, pane_state(pane)->topology))
            VEC_PUSH(pane->pool, *rows, row);
        struct link_end first = row.listed.ends[0];
        row.off_lan = row.listed.end_count == 1;
        if (!row.off_lan) {
            row.listed.ends[0] = row.listed.ends[1];
            row.listed.ends[1] = first;
        }
    }
}

static bool has_router(const struct paired_link *listed, uint32_t router)
{
    return listed->ends[0].router == router ||
           (listed->end_count == 2 && listed->ends[1].router == router);
}

/* The root's links go to `rows`, and the others to `later`. */
static void add_links(struct pane *pane, const struct model *model, bool down,
                      struct link_rows *rows, struct link_rows *later)
{
    const struct browse_state *state = pane_state(pane);
    VEC_EACH (const struct area, area, model->areas) {
        if (!state_shows_area(state, area->id))
            continue;
        struct link_list list = area_link_list(pane->pool, model, area);
        VEC_EACH (const struct paired_link, listed, list)
            add_directions(pane, has_router(listed, state->root) ? rows : later,
                           (struct link_row){area, *listed, .down = down});
    }
}

static bool has_fractions(const struct load *load, const struct routed_traffic *traffic)
{
    for (size_t i = 0; i < map_count(&load->links); i++) {
        double whole = (double)(uint64_t)(traffic->links[i] + 0.5);
        if (load_exceeds(traffic->links[i], whole) || load_exceeds(whole, traffic->links[i]))
            return true;
    }
    return false;
}

static void fill_links(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct load *load = state_link_load(pane_state(pane), pane->pool);
    struct link_rows *rows = pane->data = POOL_NEW(pane->pool, struct link_rows);
    rows->load = load;
    VEC_EACH (const struct topology_load, one, load->topologies)
        if (one->id == state->topology)
            rows->traffic = one;
    struct link_rows later = *rows;
    if (load->before != load->after)
        add_links(pane, load->before, true, rows, &later);
    add_links(pane, load->after, false, rows, &later);
    VEC_EACH (const struct link_row, row, later)
        VEC_PUSH(pane->pool, *rows, *row);
    pane->count = rows->count;
    pane->headings = "\tFrom\tTo\t>Cost\t>Load\t>Change\t>All MT\t>Use\t>Worst\tSubnet\tArea\tNote";
    pane->when_empty = "The LSAs describe no link here.";
    rows->has_fractions =
        rows->traffic && !load->request.demands &&
        (has_fractions(load, &rows->traffic->before) || has_fractions(load, &rows->traffic->after));
    out_text(pane->title, load->request.demands ? "Links; load in bit/s"
                                                : "Links; load of 1 unit per pair of routers");
    pane->title_count_size = out_size(pane->title);
    if (load->before != load->after) {
        out_text(pane->title, ", against ");
        out_earlier(pane->title, state, state_earlier_kind(state));
    }
}

static double rate_of(const struct pane *pane, size_t row)
{
    const struct topology_load *traffic = link_rows_of(pane)->traffic;
    return traffic ? traffic->after.links[row_at(pane, row)->place - 1] : 0;
}

static double change_of(const struct pane *pane, size_t row)
{
    const struct topology_load *traffic = link_rows_of(pane)->traffic;
    double before = traffic ? traffic->before.links[row_at(pane, row)->place - 1] : 0;
    double after = rate_of(pane, row);
    return load_exceeds(after, before) || load_exceeds(before, after) ? after - before : 0;
}

/* By the traffic of all topologies. Negative if the capacity is unknown. */
static double use_of(const struct pane *pane, size_t position)
{
    const struct link_rows *rows = link_rows_of(pane);
    const struct link_row *row = &rows->at[position];
    return row->down ? -1
                     : utilization(rows->load, load_link_of(rows, row),
                                   rows->load->total.after.links[row->place - 1]);
}

/* Whether the link is new, or has another cost in the chosen topology. */
static bool has_new_cost(const struct pane *pane, const struct link_row *row)
{
    const struct load *load = link_rows_of(pane)->load;
    if (load->before == load->after || row->down || row->off_lan)
        return false;
    const struct link *link = row->listed.ends[0].link;
    const struct area *area = model_area(load->before, row->area->id);
    const struct metric *cost = cost_of(pane, row), *before = NULL;
    size_t count = 0;
    const struct link *alike =
        area ? area_links_to(area, link->router, link->type, link->neighbor, &count) : NULL;
    for (size_t i = 0; i < count; i++)
        if (alike[i].interface_id == link->interface_id)
            before = link_cost(area, &alike[i], pane_state(pane)->topology);
    return cost && before ? cost->value != before->value : cost != before;
}

static bool is_changed(const struct pane *pane, size_t position)
{
    const struct link_row *row = row_at(pane, position);
    return row->down || change_of(pane, position) != 0 || has_new_cost(pane, row);
}

static struct doubt doubt_of(const struct pane *pane, size_t row)
{
    const struct load *load = link_rows_of(pane)->load;
    struct doubt doubt = first_doubt(load->total.after.doubt, load->total.before.doubt);
    if (row == NO_ROW)
        return first_doubt(doubt, graph_doubt(load->after));
    return first_doubt(area_doubt(load->after, row_at(pane, row)->area->id, GROUP_GRAPH), doubt);
}

static const char *link_doubt(const struct pane *pane, size_t row, struct pool *pool)
{
    struct doubt doubt = doubt_of(pane, row);
    return doubt.reason == DOUBT_NONE ? NULL
                                      : doubt_text(pool, link_rows_of(pane)->load->after, doubt);
}

void out_router_or_root(struct out *out, const struct browse_state *state, uint32_t router)
{
    out_style(out, state->has_root && router == state->root ? STYLE_HEADING : STYLE_NAME);
    out_router_brief(out, router);
    out_style(out, STYLE_PLAIN);
}

void out_link_end(struct out *out, const struct browse_state *state, const struct link_row *row,
                  size_t end)
{
    end ^= row->off_lan;
    if (end < row->listed.end_count)
        out_router_or_root(out, state, row->listed.ends[end].router);
    else
        out_text(out, "LAN");
}

/* In a column, the decimal points are below each other. */
static void write_rate(struct out *out, const struct link_rows *rows, double rate)
{
    if (rows->has_fractions && (rate == 0 || rate >= 0.01))
        out_printf(out, "%.2f", rate);
    else
        out_short(out, rate_text(rows->load, rate));
}

static void write_load_cells(const struct pane *pane, size_t position, struct out *out)
{
    const struct link_rows *rows = link_rows_of(pane);
    const struct link_row *row = &rows->at[position];
    double change = change_of(pane, position), use = use_of(pane, position);
    if (row->down)
        out_styled(out, STYLE_ERROR, "down");
    else
        write_rate(out, rows, rate_of(pane, position));
    out_char(out, '\t');
    if (change != 0) {
        out_style(out, change > 0 ? STYLE_WARNING : STYLE_PLAIN);
        out_char(out, change > 0 ? '+' : '-');
        write_rate(out, rows, change > 0 ? change : -change);
    }
    out_styled(out, STYLE_PLAIN, "\t");
    if (has_other_traffic(rows) && !row->down)
        out_short(out, rate_text(rows->load, rows->load->total.after.links[row->place - 1]));
    out_char(out, '\t');
    out_style(out, load_exceeds(use, 1) ? STYLE_ERROR : STYLE_PLAIN);
    if (use >= 0)
        out_utilization(out, use);
    out_styled(out, STYLE_PLAIN, "\t");
    if (rows->load->failures && !row->down)
        write_rate(out, rows, load_link_of(rows, row)->worst);
}

static void write_link(const struct pane *pane, size_t position, struct out *out)
{
    const struct link_row *row = row_at(pane, position);
    const struct metric *cost = cost_of(pane, row);
    out_row_doubt(out, doubt_of(pane, position).reason != DOUBT_NONE);
    for (size_t end = 0; end < 2; end++) {
        out_char(out, '\t');
        out_link_end(out, pane_state(pane), row, end);
    }
    out_char(out, '\t');
    out_style(out, has_new_cost(pane, row) ? STYLE_WARNING : STYLE_PLAIN);
    if (!row->off_lan)
        out_text(out, cost ? number_text(cost->value).text : "-");
    out_styled(out, STYLE_PLAIN, "\t");
    write_load_cells(pane, position, out);
    out_char(out, '\t');
    if (row->listed.prefix.address.family != FAMILY_NONE)
        out_prefix(out, &row->listed.prefix);
    out_printf(out, "\t%s\t", area_id_text(row->area->id).text);
    out_style(out, row->listed.two_way ? STYLE_PLAIN : STYLE_WARNING);
    out_link_remark(out, row->area, &row->listed);
}

/* The highest first. The bits of floats that are not negative are in the order of their values. */
static uint32_t rank_of_number(double number)
{
    float size = (float)(number < 0 ? -number : number);
    uint32_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    return number < 0 ? (uint32_t)INT32_MAX + bits : (uint32_t)INT32_MAX - bits;
}

static uint32_t rank_by_load(const struct pane *pane, size_t row)
{
    return rank_of_number(rate_of(pane, row));
}

static uint32_t rank_by_change(const struct pane *pane, size_t row)
{
    return rank_of_number(change_of(pane, row));
}

static uint32_t rank_by_use(const struct pane *pane, size_t row)
{
    return rank_of_number(use_of(pane, row));
}

static uint32_t rank_by_cost(const struct pane *pane, size_t position)
{
    const struct link_row *row = row_at(pane, position);
    return !row->off_lan && cost_of(pane, row) ? cost_of(pane, row)->value : UINT32_MAX;
}

static uint32_t rank_by_router(const struct pane *pane, size_t row)
{
    return row_at(pane, row)->listed.ends[0].router;
}

static struct row_key link_key(const struct pane *pane, size_t position)
{
    const struct link_row *row = row_at(pane, position);
    const struct load_link_key *key = &load_link_of(link_rows_of(pane), row)->key;
    return ROW_KEY(key->router, key->neighbor, key->interface, key->kind, row->area->id);
}

static void link_target(const struct pane *pane, size_t position, struct target *target)
{
    const struct link_row *row = row_at(pane, position);
    if (!row->down)
        *target = (struct target){.has_router = true,
                                  .router = row->listed.ends[0].router,
                                  .area = row->area,
                                  .link = row->listed.ends[0].link};
}

static void show_sender(struct pane *pane, size_t row)
{
    show_router(pane->browser, rank_by_router(pane, row));
}

/* No one command has both, so it is `load` once the user has turned to the load. */
static void command(const struct browser *browser, struct command_line *line)
{
    const struct pane *pane = browser->pages[VIEW_LINKS].panes[0];
    uint32_t (*rank)(const struct pane *, size_t) = pane->type->orders[pane->order].rank;
    if (rank != rank_by_load && rank != rank_by_change && rank != rank_by_use &&
        !load_is_asked(browser->invocation)) {
        command_line_begin(line, "links");
        command_line_add_area(line);
        command_line_add_topology(line);
        return;
    }
    command_line_begin(line, "load");
    command_line_add(line, "all", NULL);
    if (!option_flag(browser->invocation, "demands"))
        command_line_narrow_to_topology(line);
}

static const struct sort_order orders[] = {{"link", NULL},
                                           {"load", rank_by_load},
                                           {"change", rank_by_change},
                                           {"use", rank_by_use},
                                           {"cost", rank_by_cost},
                                           {"router", rank_by_router},
                                           {0}};

static const struct pane_type list = {.fill = fill_links,
                                      .write = write_link,
                                      .key = link_key,
                                      .target = link_target,
                                      .enter = show_sender,
                                      .enter_does = "show router",
                                      .changed = is_changed,
                                      .doubt = link_doubt,
                                      .orders = orders};

const struct view links_view = {.name = "Links",
                                .needs = NEEDS_INSTANCE,
                                .panes = {&list, &link_detail_pane},
                                .beside_from = 160,
                                .narrow.first = 58,
                                .wide.first = 58,
                                .command = command};
