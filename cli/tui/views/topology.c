/* Topology: the root's shortest-path tree, and beside it the selected router's links. */
#include "cli/tui/views/topology.h"

#include "cli/answers/doubt.h"
#include "libspf/analysis/inventory.h"

enum { ROOM_FOR_NAME = 26, LEVEL_WIDTH = 2, LEVELS_AT_ONCE = 4 };
/* A mark, a cost of five digits, their gaps, and the sign for folding. */
enum { BESIDE_NAME = 12 };

enum { ROOM_FOR_TITLE = 66 };

static void fill_tree(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    struct outline outline = outline_of(pane->pool, state_calculation(state, pane->pool),
                                        state->has_area ? &state->area : NULL);
    struct tree_rows rows = {outline.at, earlier_model(pane)};
    pane->data = pool_copy(pane->pool, &rows, sizeof rows);
    pane->count = outline.count;
    pane->headings = "\t>Cost\tRouter";
    pane->when_empty = "The area has no routers.";
    out_text(pane->title, !rows.earlier ? "Shortest paths"
                          : pane_width(pane) >= ROOM_FOR_TITLE
                              ? "Shortest paths; ~ marks links changed since "
                              : "~ = changed since ");
    if (rows.earlier)
        out_earlier(pane->title, state, state_earlier_kind(state));
}

static bool router_changed(const struct pane *pane, size_t position)
{
    const struct outline_row *row = tree_row_at(pane, position);
    return row->node && row->kind != OUTLINE_EQUAL_COST &&
           links_changed(tree_earlier(pane), row->area, row->node, pane_state(pane)->topology);
}

void out_lan(struct out *out, const struct lan *lan)
{
    if (lan->prefix.address.family != FAMILY_NONE) {
        out_text(out, "LAN ");
        out_prefix(out, &lan->prefix);
    } else {
        out_text(out, "LAN of ");
        out_router_brief(out, lan->dr);
    }
}

static void write_vertex(struct out *out, const struct outline_row *row)
{
    bool again = row->kind == OUTLINE_EQUAL_COST;
    out_style(out, again ? STYLE_DIM : row->node ? STYLE_NAME : STYLE_PLAIN);
    if (row->node)
        out_router_brief(out, row->node->id);
    else
        out_lan(out, row->lan);
    out_style(out, STYLE_DIM);
    out_text(out, again ? " (ECMP)" : "");
    out_text(out, !again && row->node && row->node->flags & ROUTER_B ? " ABR" : "");
    out_text(out, !again && row->node && row->node->flags & ROUTER_E ? " ASBR" : "");
}

/* A tree too deep for the pane loses its first levels, so that the selection stays in sight. */
static size_t hidden_levels(const struct pane *pane)
{
    size_t width = pane_width(pane), depth = tree_row_at(pane, pane_row(pane))->depth;
    size_t levels = width > ROOM_FOR_NAME ? (width - ROOM_FOR_NAME) / LEVEL_WIDTH : 0;
    levels = levels < LEVELS_AT_ONCE ? LEVELS_AT_ONCE : levels;
    return depth > levels ? (depth - levels + LEVELS_AT_ONCE - 1) / LEVELS_AT_ONCE * LEVELS_AT_ONCE
                          : 0;
}

/*
 * A row that would still not fit loses more levels. Its depth stands in their place, since its
 * indent no longer tells it.
 */
static void write_branches(struct out *out, const struct pane *pane, const struct outline_row *row,
                           size_t room)
{
    size_t hidden = out->whole ? 0 : hidden_levels(pane);
    struct pool *scratch = pool_new(out->pool);
    const char **pieces = POOL_ARRAY(scratch, const char *, row->depth + 1);
    if (row->depth > hidden + 1 && (row->depth - hidden) * LEVEL_WIDTH + (hidden > 0) > room) {
        struct short_text depth = number_text(row->depth);
        size_t used = 1U + depth.length, levels = room > used ? (room - used) / LEVEL_WIDTH : 0;
        hidden = row->depth - (levels ? levels : 1);
        out_printf(out, "…%s", depth.text);
    } else if (hidden && row->depth >= hidden) {
        out_text(out, "…");
    }
    for (const struct outline_row *at = row; at->depth > hidden; at = tree_row_at(pane, at->parent))
        pieces[at->depth] = at == row ? (at->last ? "└─" : "├─") : (at->last ? "  " : "│ ");
    for (size_t depth = hidden + 1; depth <= row->depth; depth++)
        out_text(out, pieces[depth]);
    pool_free(scratch);
}

/* What is left of the pane beside the row's cost and its router or LAN. */
static size_t room_for_branches(const struct pane *pane, const struct outline_row *row,
                                const struct out *like)
{
    struct pool *scratch = pool_new(like->pool);
    struct out *name = out_to_memory(scratch, like);
    if (row->node)
        out_router_brief(name, row->node->id);
    else if (row->lan)
        out_lan(name, row->lan);
    size_t used = text_width(name->start, out_size(name)) + BESIDE_NAME;
    pool_free(scratch);
    return like->whole ? SIZE_MAX : pane_width(pane) > used ? pane_width(pane) - used : 0;
}

/* A root in an area that the input lacks has a tree that is not shown. */
static struct doubt row_doubt(const struct pane *pane, const struct outline_row *row)
{
    const struct model *model = state_network(pane_state(pane))->model;
    uint32_t area = row->area->id;
    struct doubt doubt =
        first_doubt(duplicate_id_doubt(model, area), area_doubt(model, area, GROUP_GRAPH));
    uint32_t root = pane_state(pane)->root, own = row->node ? row->node->id : root;
    uint32_t stale = router_is_cut_off(model, area, own) ? own : root;
    if (area_node(row->area, stale) && router_is_cut_off(model, area, stale))
        return (struct doubt){DOUBT_CUT_OFF, GROUP_GRAPH, area, stale};
    return row->kind == OUTLINE_ROOT && row->node
               ? first_doubt(doubt, unseen_area_doubt(model, row->node->id))
               : doubt;
}

static const char *explain_doubt(const struct pane *pane, size_t row, struct pool *pool)
{
    struct doubt doubt =
        row == NO_ROW ? ((struct doubt){0}) : row_doubt(pane, tree_row_at(pane, row));
    return doubt.reason ? doubt_text(pool, state_network(pane_state(pane))->model, doubt) : NULL;
}

static void write_tree_row(const struct pane *pane, size_t position, struct out *out)
{
    const struct outline_row *row = tree_row_at(pane, position);
    bool several_areas = state_network(pane_state(pane))->model->areas.count > 1;
    if (router_changed(pane, position))
        out_styled(out, STYLE_WARNING, "~");
    out_row_doubt(out, row_doubt(pane, row).reason);
    out_char(out, '\t');
    if (row->kind <= OUTLINE_EQUAL_COST)
        out_number(out, row->cost);
    out_char(out, '\t');
    out_style(out, STYLE_DIM);
    write_branches(out, pane, row, room_for_branches(pane, row, out));
    out_text(out, pane_is_folded(pane, position) ? "▸ " : row->children ? "▾ " : "─ ");
    if (row->node || row->lan) {
        write_vertex(out, row);
    } else {
        out_style(out, row->kind == OUTLINE_UNREACHABLE ? STYLE_ERROR : STYLE_HEADING);
        out_printf(out, row->kind == OUTLINE_UNREACHABLE ? "%u unreachable" : "%u", row->children);
    }
    if (!row->depth && (several_areas || row->kind == OUTLINE_OTHER_AREA)) {
        out_style(out, row->node ? STYLE_PLAIN : STYLE_HEADING);
        out_printf(out, " in %s", area_words(row->area->id).text);
    }
    if (row->kind == OUTLINE_OTHER_AREA)
        out_styled(out, STYLE_DIM, ", which the root is not in");
}

struct row_key tree_key_of_router(uint32_t area, uint32_t router)
{
    return ROW_KEY(KEY_ROUTER, area, router);
}

/* Only its place tells an equal-cost way from the others to the same vertex. */
static struct row_key tree_key(const struct pane *pane, size_t position)
{
    const struct outline_row *row = tree_row_at(pane, position);
    uint32_t again = row->kind == OUTLINE_EQUAL_COST ? (uint32_t)position + 1 : 0;
    if (row->node)
        return ROW_KEY(KEY_ROUTER, row->area->id, row->node->id, again);
    if (row->lan)
        return ROW_KEY(KEY_LAN, row->area->id, row->lan->id, row->lan->dr, again);
    return ROW_KEY(KEY_HEADING, row->area->id);
}

static size_t tree_depth(const struct pane *pane, size_t row)
{
    return tree_row_at(pane, row)->depth;
}

/* A LAN stands for the link to it from its parent. */
static void tree_target(const struct pane *pane, size_t position, struct target *target)
{
    const struct outline_row *row = tree_row_at(pane, position);
    const struct node *parent = row->lan ? tree_row_at(pane, row->parent)->node : NULL;
    *target = (struct target){.has_router = row->node != NULL,
                              .router = row->node ? row->node->id : 0,
                              .area = row->area};
    for (size_t i = 0; parent && i < parent->link_count; i++)
        if (link_leads_to(&parent->links[i], row->lan))
            target->link = &parent->links[i];
}

void show_router(struct browser *browser, uint32_t router)
{
    struct browse_state *state = browser->state;
    const struct network *network = state_network(state);
    const struct router *found = network ? model_router(network->model, router) : NULL;
    if (!found) {
        browser_say(browser, "%s has no router-LSA here",
                    router_text(browser->like->names, router).text);
        return;
    }
    state->has_area &= router_in_area(found, state->area);
    browser_changed(browser);
    browser_jump_to(
        browser, VIEW_TOPOLOGY,
        tree_key_of_router(state->has_area ? state->area : found->attachments->area->id, router));
}

static void command(const struct browser *browser, struct command_line *line)
{
    (void)browser;
    command_line_begin(line, "graph");
    command_line_add_root(line, "router");
    command_line_add_topology(line);
    command_line_add_area(line);
}

static const struct pane_type tree = {.fill = fill_tree,
                                      .write = write_tree_row,
                                      .key = tree_key,
                                      .depth = tree_depth,
                                      .target = tree_target,
                                      .changed = router_changed,
                                      .doubt = explain_doubt,
                                      .enter_does = "links"};

const struct view topology_view = {.name = "Topology",
                                   .needs = NEEDS_ROOT,
                                   .panes = {&tree, &links_pane},
                                   .beside_from = 80,
                                   .narrow.first = 60,
                                   .wide.first = 45,
                                   .command = command};
