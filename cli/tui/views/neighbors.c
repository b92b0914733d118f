/* Neighbors: each pair of routers as their Hellos show it, and the link of the selected pair. */
#include "cli/answers/adjacencies.h"
#include "cli/answers/link_values.h"
#include "cli/answers/segment_text.h"
#include "cli/tui/browser.h"
#include "libspf/analysis/checks/watch.h"
#include "libspf/words.h"

struct neighbor_row {
    const struct segment *segment;
    const struct member *member;
    const struct adjacency *adjacency; /* NULL for an interface with no neighbor */
    const struct member *captured;     /* the same before the simulation, or NULL */
};

struct neighbor_rows {
    struct neighbor_row *at;
    size_t count, capacity;
};

struct captured_member {
    const struct ospf_interface *interface;
    const struct member *member;
};

static const struct neighbor_row *row_at(const struct pane *pane, size_t row)
{
    return (const struct neighbor_row *)pane->data + row;
}

static struct segments segments_in(const struct pane *pane, const struct model *model)
{
    const struct diagnosis *diagnosis = state_captured_networks(pane_state(pane))->diagnosis;
    return segments_of(pane->pool, diagnosis->watch->neighbors, model);
}

static struct map captured_members(const struct pane *pane)
{
    const struct network *network = state_network(pane_state(pane));
    struct map members = MAP_OF(pane->pool, struct captured_member, interface);
    if (network->model == network->captured)
        return members;
    struct segments segments = segments_in(pane, network->captured);
    VEC_EACH (const struct segment, segment, segments)
        VEC_EACH (const struct member, member, segment->members)
            ((struct captured_member *)map_intern(&members, &member->interface, NULL))->member =
                member;
    return members;
}

static bool is_in_area(const struct browse_state *state, const struct segment *segment)
{
    VEC_EACH (const struct member, member, segment->members)
        if (state_shows_area(state, member->interface->area))
            return true;
    return false;
}

static void add_rows(struct pool *pool, struct neighbor_rows *rows, const struct segment *segment,
                     const struct map *captured)
{
    VEC_EACH (const struct member, member, segment->members) {
        const struct captured_member *before = map_find(captured, &member->interface);
        struct neighbor_row row = {segment, member, .captured = before ? before->member : NULL};
        for (size_t i = 0; !i || i < member->adjacencies.count; i++) {
            row.adjacency = member->adjacencies.count ? &member->adjacencies.at[i] : NULL;
            VEC_PUSH(pool, *rows, row);
        }
    }
}

static const char *why_empty(const struct browse_state *state)
{
    if (!state->recording->packets.count)
        return "Neighbors are known from Hellos, and a printout has none. Add a capture.";
    return state->time_option ? "No Hello has been captured here by this time."
                              : "No Hello was captured here. The Links view shows what LSAs say.";
}

static void fill_neighbors(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    struct segments segments = segments_in(pane, state_network(state)->model);
    struct map captured = captured_members(pane);
    struct neighbor_rows rows = {0};
    size_t links = 0;
    for (int of_root = 1; of_root >= 0; of_root--)
        VEC_EACH (const struct segment, segment, segments)
            if (is_in_area(state, segment) &&
                (state->has_root && segment_member(segment, state->root)) == of_root) {
                add_rows(pane->pool, &rows, segment, &captured);
                links++;
            }
    pane->data = rows.at;
    pane->count = rows.count;
    pane->headings = "Router\tNeighbor\tState\t>Cost\tSubnet\tType\tRole\tArea";
    pane->when_empty = why_empty(state);
    out_text(pane->title, "Neighbors on ");
    out_count(pane->title, links, "link");
    out_text(pane->title, map_count(&captured) ? ", Hellos as captured" : "");
}

/* In the member's router-LSA: the link to the neighbor, or else to the LAN. May be NULL. */
static const struct link *link_of(const struct member *member, const struct adjacency *adjacency)
{
    const struct link *link = adjacency ? member_link_to(member, adjacency->neighbor) : NULL;
    return link ? link : member_transit_link(member);
}

/* -1 if there is no link in the chosen topology. */
static long cost_of(const struct pane *pane, const struct member *member,
                    const struct adjacency *adjacency)
{
    const struct metric *cost =
        link_cost(member->area, link_of(member, adjacency), pane_state(pane)->topology);
    return cost ? (long)cost->value : -1;
}

static bool is_changed(const struct pane *pane, size_t position)
{
    const struct neighbor_row *row = row_at(pane, position);
    return row->captured && cost_of(pane, row->captured, row->adjacency) !=
                                cost_of(pane, row->member, row->adjacency);
}

static void write_cost(const struct pane *pane, size_t position, struct out *out)
{
    const struct neighbor_row *row = row_at(pane, position);
    long cost = cost_of(pane, row->member, row->adjacency);
    bool changed = is_changed(pane, position);
    if (cost < 0)
        out_styled(out, changed ? STYLE_ERROR : STYLE_DIM, changed ? "down" : "-");
    else
        out_styled(out, changed ? STYLE_WARNING : STYLE_PLAIN, number_text((uint64_t)cost).text);
}

static void write_neighbor(const struct pane *pane, size_t position, struct out *out)
{
    const struct neighbor_row *row = row_at(pane, position);
    const struct ospf_interface *interface = row->member->interface;
    const char *role = role_text(interface, true);
    out_router_or_root(out, pane_state(pane), interface->router);
    out_char(out, '\t');
    if (row->adjacency)
        out_router_or_root(out, pane_state(pane), row->adjacency->neighbor);
    out_char(out, '\t');
    if (row->adjacency)
        out_adjacency_state(out, row->member, row->adjacency, false);
    else
        out_styled(out, STYLE_DIM, "no neighbor");
    out_styled(out, STYLE_WARNING, row->member->silent ? ", silent" : "");
    out_char(out, '\t');
    write_cost(pane, position, out);
    out_char(out, '\t');
    if (row->segment->prefix.address.family != FAMILY_NONE)
        out_prefix(out, &row->segment->prefix);
    out_printf(out, "\t%s\t%s\t%s", segment_type_text(row->segment), role ? role : "",
               area_id_text(interface->area).text);
}

static uint32_t rank_by_router(const struct pane *pane, size_t row)
{
    return row_at(pane, row)->member->interface->router;
}

static uint32_t rank_by_neighbor(const struct pane *pane, size_t row)
{
    return row_at(pane, row)->adjacency ? row_at(pane, row)->adjacency->neighbor : 0;
}

/* Those that are stuck come first. 2-way is where two DROthers stay. */
static uint32_t rank_by_state(const struct pane *pane, size_t row)
{
    const struct adjacency *adjacency = row_at(pane, row)->adjacency;
    if (!adjacency)
        return UINT32_MAX;
    bool settled = adjacency->state == NEIGHBOR_FULL || adjacency->state == NEIGHBOR_TWO_WAY;
    return adjacency->state + (settled ? NEIGHBOR_FULL : 0U);
}

static uint32_t rank_by_cost(const struct pane *pane, size_t row)
{
    return (uint32_t)cost_of(pane, row_at(pane, row)->member, row_at(pane, row)->adjacency);
}

static uint32_t rank_by_type(const struct pane *pane, size_t row)
{
    return row_at(pane, row)->segment->kind;
}

static struct row_key neighbor_key(const struct pane *pane, size_t row)
{
    const struct ospf_interface *interface = row_at(pane, row)->member->interface;
    const struct frame_ref first = interface->packets.first.frame;
    return ROW_KEY(interface->router, rank_by_neighbor(pane, row), interface->area, first.number);
}

static void neighbor_target(const struct pane *pane, size_t position, struct target *target)
{
    const struct neighbor_row *row = row_at(pane, position);
    const struct link *link = link_of(row->member, row->adjacency);
    if (link)
        *target = (struct target){
            .has_router = true, .router = link->router, .area = row->member->area, .link = link};
}

static void show_last_hello(struct pane *pane, size_t row)
{
    const struct ospf_interface *interface = row_at(pane, row)->member->interface;
    show_frame(pane->browser,
               (interface->hellos.count ? interface->hellos : interface->packets).last.frame);
}

static void fill_link(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct neighbor_row *row = row_at(pane->parent, pane_row(pane->parent));
    const struct segment *segment = row->segment;
    struct out *out = pane->text;
    if (segment->prefix.address.family != FAMILY_NONE)
        out_printf(pane->title, "%s: ", prefix_text(&segment->prefix).text);
    out_printf(pane->title, "%s, area %s", segment_type_text(segment),
               area_id_text(segment->area).text);
    if (segment->kind == SEGMENT_HYBRID && segment->members.count <= WIDEST_MATRIX) {
        write_cost_matrix(out, segment, state_network(state)->model, state->topology, 0);
        out_char(out, '\n');
    }
    write_interfaces(out, segment);
    if (!row->adjacency)
        return;
    out_char(out, '\n');
    out_router_brief(out, row->member->interface->router);
    out_text(out, " to ");
    out_router_brief(out, row->adjacency->neighbor);
    out_text(out, ": ");
    out_adjacency_state(out, row->member, row->adjacency, true);
    out_char(out, '\n');
}

static void command(const struct browser *browser, struct command_line *line)
{
    (void)browser;
    command_line_begin(line, "neighbors");
    command_line_add_area(line);
}

static const struct sort_order orders[] = {{"link", NULL},
                                           {"state", rank_by_state},
                                           {"router", rank_by_router},
                                           {"neighbor", rank_by_neighbor},
                                           {"cost", rank_by_cost},
                                           {"type", rank_by_type},
                                           {0}};

static const struct pane_type list = {.fill = fill_neighbors,
                                      .write = write_neighbor,
                                      .key = neighbor_key,
                                      .target = neighbor_target,
                                      .enter = show_last_hello,
                                      .enter_does = "last Hello",
                                      .changed = is_changed,
                                      .orders = orders};
static const struct pane_type link = {.fill = fill_link};

const struct view neighbors_view = {.name = "Neighbors",
                                    .needs = NEEDS_INSTANCE,
                                    .panes = {&list, &link},
                                    .beside_from = 180,
                                    .narrow.first = 50,
                                    .wide.first = 50,
                                    .command = command};
