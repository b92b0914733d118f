/* Path: a packet's way from the root, drawn in a column for each topology. */
#include "cli/answers/doubt.h"
#include "cli/answers/trace_text.h"
#include "cli/tui/browser.h"

/* More than these stand side by side on no screen; those around the chosen one are drawn. */
enum { MOST_COLUMNS = 8, COLUMN_GAP = 2 };

struct path_segment {
    const char *text;
    const char *undrawn; /* of a line between two routers: in words, where it begins */
    uint32_t router;
    struct doubt doubt;      /* of a router's decision */
    const struct link *link; /* of a line between two routers */
};

struct path_drawing {
    struct pool *pool;
    struct out *text;
    struct traced traced;
    struct map drawn; /* routers */
    VEC(struct path_segment) segments;
    size_t width;
};

struct paths {
    VEC(struct path_drawing) drawings;
    size_t chosen; /* the present topology's, or else the first */
};

static void end_segment(struct path_drawing *drawing, uint32_t router, const struct link *link)
{
    VEC_PUSH(drawing->pool, drawing->segments,
             (struct path_segment){pool_printf(drawing->pool, "%s", out_string(drawing->text)),
                                   .router = router, .link = link});
    size_t width = text_width(drawing->text->start, out_size(drawing->text));
    drawing->width = width > drawing->width ? width : drawing->width;
    out_clear(drawing->text);
}

/* False if the router is in the drawing already. */
static bool draw_router(struct path_drawing *drawing, const struct trace_step *step,
                        const char *lead)
{
    struct out *out = drawing->text;
    enum action action = step->decision.action;
    bool first = false;
    (void)map_intern(&drawing->drawn, &step->router, &first);
    out_styled(out, STYLE_DIM, lead);
    out_style(out, first ? STYLE_NAME : STYLE_DIM);
    out_text(out, first ? "● " : "○ ");
    out_router_brief(out, step->router);
    if (!first)
        out_text(out, step->outcome == OUTCOME_LOOP && !trace_is_uncertain(drawing->traced.trace)
                          ? ", into a loop"
                          : ", as above");
    else if (action != ACTION_FORWARD && action != ACTION_DELIVER)
        out_styled(out, action_style(&step->decision),
                   pool_printf(drawing->pool, " %s", action_text(&step->decision)));
    out_text(out, first && step->decision.doubt.reason ? " " : "");
    out_row_doubt(out, first && step->decision.doubt.reason);
    end_segment(drawing, step->router, NULL);
    VEC_LAST(drawing->segments)->doubt = step->decision.doubt;
    return first;
}

/* The first next hop that leads to `next`, which is NULL where the packet leaves OSPF. */
static void draw_hop(struct path_drawing *drawing, const struct trace_step *step,
                     const struct trace_step *next, const char *lead)
{
    const struct next_hop *way = NULL;
    size_t links = 0;
    VEC_EACH (const struct next_hop, hop, step->next_hops)
        if (next ? hop->has_router && hop->router == next->router : !hop->has_router)
            way = links++ ? way : hop;
    out_style(drawing->text, STYLE_DIM);
    out_text(drawing->text, lead);
    size_t drawn = out_size(drawing->text);
    if (way && way->address.family != FAMILY_NONE)
        out_printf(drawing->text, " %s", address_text(&way->address).text);
    if (links > 1)
        out_printf(drawing->text, " (%zu links)", links);
    out_text(drawing->text, next ? "" : " leaves OSPF");
    end_segment(drawing, next ? next->router : step->router, way ? way->link : NULL);
    struct path_segment *segment = VEC_LAST(drawing->segments);
    struct out *words = out_to_memory(drawing->pool, drawing->text);
    out_text(words, "from ");
    out_router_brief(words, step->router);
    out_printf(words, "%s%s", way && way->address.family ? " via" : "", segment->text + drawn);
    segment->undrawn = out_string(words);
}

static void draw_from(struct path_drawing *drawing, const struct trace_step *step,
                      const char *indent)
{
    struct pool *pool = drawing->pool;
    while (step && draw_router(drawing, step, indent)) {
        for (size_t i = 0; step->onward.count > 1 && i < step->onward.count; i++) {
            bool last = i + 1 == step->onward.count;
            draw_hop(drawing, step, step->onward.at[i],
                     pool_printf(pool, "%s%s", indent, last ? "└─┐" : "├─┐"));
            draw_from(drawing, step->onward.at[i],
                      pool_printf(pool, "%s%s", indent, last ? "  " : "│ "));
        }
        if (step->onward.count != 1 || step->decision.action != ACTION_FORWARD)
            return;
        draw_hop(drawing, step, step->onward.at[0], pool_printf(pool, "%s│", indent));
        step = step->onward.at[0];
    }
}

/* A narrow drawing has the route's cost on a line of its own. */
static void draw_trace(struct pane *pane, struct path_drawing *drawing, bool narrow)
{
    const struct trace *trace = drawing->traced.trace;
    const struct trace_step *first = trace->steps.at[0];
    drawing->segments.count = drawing->width = 0;
    drawing->pool = pane->pool;
    drawing->text = out_to_memory(pane->pool, pane->text);
    drawing->drawn = map_make(pane->pool, sizeof first->router, sizeof first->router);
    out_verdict(drawing->text, trace);
    if (narrow)
        end_segment(drawing, first->router, NULL);
    if (route_listed(&first->decision.route))
        out_printf(drawing->text, "%sroute cost %u", narrow ? "" : ", ",
                   first->decision.route.cost);
    end_segment(drawing, first->router, NULL);
    if (trace->outcome == OUTCOME_DELIVERED) {
        out_text(drawing->text, "path cost ");
        out_travelled_cost(drawing->text, trace);
    }
    end_segment(drawing, first->router, NULL);
    draw_from(drawing, first, "");
    pane->count = drawing->segments.count > pane->count ? drawing->segments.count : pane->count;
}

static bool has_destination(const struct path_query *query)
{
    return query->names_router || query->to.family != FAMILY_NONE;
}

/* Until the user picks one: the farthest router in the root's first area. */
static void suggest_destination(struct pane *pane, struct path_query *query)
{
    const struct tree *tree = state_calculation(pane_state(pane), pane->pool)->trees;
    query->names_router = true;
    query->router = pane_state(pane)->root;
    for (size_t i = 0; i < tree->reached; i++)
        if (tree->order[i] < tree->area->nodes.count)
            query->router = tree->area->nodes.at[tree->order[i]].id;
}

static void write_title(struct out *out, const struct path_query *query)
{
    out_text(out, "From ");
    out_router_brief(out, query->from);
    out_text(out, " to ");
    if (query->to.family == FAMILY_NONE)
        out_router(out, query->router);
    else
        out_address(out, &query->to);
    if (query->source.family != FAMILY_NONE)
        out_printf(out, ", source %s", address_text(&query->source).text);
}

static void fill_paths(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    struct network *network = state_network(state);
    struct path_query *query = &pane->browser->query;
    struct paths *paths = pane->data = POOL_NEW(pane->pool, struct paths);
    struct topology_list list = state_topologies(state);
    struct out *headings = out_to_memory(pane->pool, NULL);
    query->from = state->root;
    if (!has_destination(query))
        suggest_destination(pane, query);
    write_title(pane->title, query);
    size_t first = list.chosen / MOST_COLUMNS * MOST_COLUMNS, width = 0;
    if (list.count > MOST_COLUMNS)
        out_printf(pane->title, "; t goes through all %zu topologies", list.count);
    for (size_t i = first; i < list.count && i < first + MOST_COLUMNS; i++) {
        struct path_drawing drawing = {0};
        if (!path_query_question(query, network, list.ids[i], &drawing.traced.question))
            continue;
        drawing.traced.trace = trace_packet(pane->pool, &drawing.traced.question);
        draw_trace(pane, &drawing, false);
        width += drawing.width + COLUMN_GAP;
        paths->chosen = i == list.chosen ? paths->drawings.count : paths->chosen;
        out_printf(headings, i == list.chosen ? "[MT %s]\t" : "MT %s\t",
                   topology_text(network->model, list.ids[i]).text);
        VEC_PUSH(pane->pool, paths->drawings, drawing);
    }
    for (size_t i = 0; width > pane_width(pane) + COLUMN_GAP && i < paths->drawings.count; i++)
        draw_trace(pane, &paths->drawings.at[i], true);
    pane->headings = list.count > 1 ? out_string(headings) : NULL;
    pane->column_to_show = paths->chosen + 1;
    pane->when_empty = "No topology can carry that packet: d picks a destination, and f a source.";
}

static void write_segments(const struct pane *pane, size_t row, struct out *out)
{
    VEC_EACH (const struct path_drawing, drawing, ((const struct paths *)pane->data)->drawings) {
        const struct path_segment *segment =
            row < drawing->segments.count ? &drawing->segments.at[row] : NULL;
        if (segment)
            out_text(out, out->whole && segment->undrawn ? segment->undrawn : segment->text);
        out_char(out, '\t');
    }
}

static const struct path_drawing *chosen_drawing(const struct pane *pane)
{
    const struct paths *paths = pane->data;
    return &paths->drawings.at[paths->chosen];
}

static void segment_target(const struct pane *pane, size_t row, struct target *target)
{
    const struct path_drawing *drawing = chosen_drawing(pane);
    const struct topology *topology = drawing->traced.question.topology;
    if (!row || row >= drawing->segments.count || topology->id != pane_state(pane)->topology)
        return;
    const struct path_segment *segment = &drawing->segments.at[row];
    *target = (struct target){.has_router = true, .router = segment->router, .link = segment->link};
    VEC_EACH (const struct area, area, topology->model->areas)
        if ((uintptr_t)segment->link - (uintptr_t)area->links.at <
            area->links.count * sizeof *segment->link)
            target->area = area;
}

/* The selected router's, else the present topology's, else another's. */
static const char *explain_doubt(const struct pane *pane, size_t row, struct pool *pool)
{
    const struct paths *paths = pane->data;
    if (!paths->drawings.count)
        return NULL;
    const struct path_drawing *chosen = chosen_drawing(pane);
    const struct model *model = chosen->traced.question.topology->model;
    struct doubt doubt = chosen->traced.trace->doubt;
    if (row < chosen->segments.count)
        doubt = first_doubt(chosen->segments.at[row].doubt, doubt);
    VEC_EACH (const struct path_drawing, drawing, paths->drawings)
        doubt = first_doubt(doubt, drawing->traced.trace->doubt);
    return doubt.reason ? doubt_text(pool, model, doubt) : NULL;
}

static void fill_hops(struct pane *pane)
{
    out_text(pane->title, "Each router's route");
    write_trace(pane->text, &chosen_drawing(pane->parent)->traced);
}

static void command(const struct browser *browser, struct command_line *line)
{
    const struct path_query *query = &browser->query;
    command_line_begin(line, "path");
    command_line_add_root(line, "from");
    command_line_add(line, "to",
                     query->names_router ? id_text(query->router).text
                                         : address_text(&query->to).text);
    if (query->source.family != FAMILY_NONE)
        command_line_add(line, "source", address_text(&query->source).text);
    if (!browser->pages[VIEW_PATH].opened && user_edits_are_in_every_topology(browser->state))
        command_line_add(line, "topology", "all");
    else
        command_line_add_topology(line);
}

static const struct pane_type drawings = {.fill = fill_paths,
                                          .write = write_segments,
                                          .target = segment_target,
                                          .doubt = explain_doubt,
                                          .enter_does = "show routes"};
static const struct pane_type hops = {.fill = fill_hops};

const struct view path_view = {.name = "Path",
                               .needs = NEEDS_ROOT,
                               .panes = {&drawings, &hops},
                               .opens_on_enter = true,
                               .beside_from = 180,
                               .narrow.first = 50,
                               .wide.first = 55,
                               .command = command};
