/* The link that is selected in Links: what each end advertises and sends, side by side. */
#include "cli/answers/link_values.h"
#include "cli/answers/load_text.h"
#include "cli/tui/views/links.h"
#include "libspf/analysis/load/links.h"

struct link_detail {
    struct out *out;
    struct out *sides[2]; /* the selected direction, and the way back */
    const struct load *load;
    const struct link *links[2]; /* NULL for a LAN, and where the end does not advertise it */
    uint32_t places[2];          /* as in struct link_row, or 0 */
};

/* Empties the sides. A line with neither is left out. */
static void write_line(const struct link_detail *detail, const char *label)
{
    if (out_size(detail->sides[0]) || out_size(detail->sides[1])) {
        out_styled(detail->out, STYLE_DIM, label);
        out_printf(detail->out, "\t%s\t%s\n", out_string(detail->sides[0]),
                   out_string(detail->sides[1]));
    }
    out_clear(detail->sides[0]);
    out_clear(detail->sides[1]);
}

static void write_rates(const struct link_detail *detail, const char *label, const double *rates)
{
    for (size_t i = 0; i < 2; i++)
        if (detail->places[i])
            out_short(detail->sides[i], rate_text(detail->load, rates[detail->places[i] - 1]));
    write_line(detail, label);
}

static void write_capacities_and_worst(const struct link_detail *detail)
{
    const struct load *load = detail->load;
    const struct load_link *links[2] = {0};
    for (size_t i = 0; i < 2; i++) {
        links[i] = detail->places[i] ? map_at(&load->links, detail->places[i] - 1) : NULL;
        if (links[i] && utilization(load, links[i], 0) >= 0)
            out_short(detail->sides[i], rate_text(load, links[i]->capacity));
    }
    write_line(detail, "Capacity");
    for (size_t i = 0; i < 2; i++) {
        if (!load->failures || !links[i] || links[i]->down)
            continue;
        out_short(detail->sides[i], rate_text(load, links[i]->worst));
        if (links[i]->worst_has_failure) {
            out_text(detail->sides[i], " without ");
            out_worst_failure(detail->sides[i], &links[i]->worst_failure);
        }
    }
    write_line(detail, "Worst");
}

static void write_loads_of_link(const struct link_detail *detail, bool several)
{
    const struct load *load = detail->load;
    write_rates(detail, several ? "Total load" : "Load", load->total.after.links);
    if (load->before != load->after)
        write_rates(detail, "  before", load->total.before.links);
    for (size_t i = 0; several && i < load->topologies.count; i++)
        write_rates(detail, pool_printf(detail->out->pool, "  in MT %u", load->topologies.at[i].id),
                    load->topologies.at[i].after.links);
    write_capacities_and_worst(detail);
}

static void write_advertised(const struct link_detail *detail, const struct browse_state *state,
                             const struct area *area)
{
    struct topology_list topologies = state_topologies(state);
    for (size_t i = 0; i < 2; i++) {
        const struct link *link = detail->links[i];
        if (link && link_address(detail->load->after, link)->family != FAMILY_NONE)
            out_address(detail->sides[i], link_address(detail->load->after, link));
    }
    write_line(detail, "Address");
    for (size_t k = 0; k < topologies.count; k++) {
        unsigned id = topologies.ids[k];
        for (size_t i = 0; i < 2; i++)
            if (link_cost(area, detail->links[i], id))
                out_number(detail->sides[i], link_cost(area, detail->links[i], id)->value);
        write_line(detail, id ? pool_printf(detail->out->pool, "Cost MT %u", id) : "Cost");
    }
    for (unsigned value = 0; value < LINK_VALUES; value++) {
        for (size_t i = 0; i < 2; i++)
            if (detail->links[i])
                out_link_value(detail->sides[i], FORMAT_TEXT, area, detail->links[i], value);
        write_line(detail, link_value_names[value].heading);
    }
}

static void fill_link_detail(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct link_rows *rows = link_rows_of(pane->parent);
    const struct link_row *row = &rows->at[pane_row(pane->parent)];
    const struct link_end *ends = row->listed.ends;
    bool is_pair = row->listed.end_count == 2;
    struct link_detail detail = {pane->text, .load = rows->load};
    detail.links[row->off_lan] = ends[0].link;
    detail.links[!row->off_lan] = is_pair ? ends[1].link : NULL;
    detail.places[0] = row->place;
    detail.places[1] =
        locate_load_link(&rows->load->links, ends[is_pair].link, !is_pair && !row->off_lan);
    out_text(pane->title, "Link");
    if (row->listed.prefix.address.family != FAMILY_NONE)
        out_printf(pane->title, " %s", prefix_text(&row->listed.prefix).text);
    out_text(pane->title, row->down ? ", now down" : "");
    for (size_t i = 0; i < 2; i++) {
        detail.sides[i] = out_to_memory(pane->pool, pane->text);
        out_link_end(detail.sides[i], state, row, i);
    }
    write_line(&detail, "From");
    write_loads_of_link(&detail, has_other_traffic(rows));
    write_advertised(&detail, state, row->area);
    out_text(pane->text, "\nAll traffic\n");
    write_traffic_ends(pane->text, rows->load);
}

const struct pane_type link_detail_pane = {.fill = fill_link_detail};
