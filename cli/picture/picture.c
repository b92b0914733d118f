#include "cli/picture/picture.h"

enum { USUAL_HOPS = 2, MOST_HOPS = 255 };
/* The time that layers take grows with the links that close a cycle. */
enum { LAYERED_NODES = 200, LAYERED_CYCLES = 40, SPRING_NODES = 300, SPRING_EDGES = 500 };

static const struct option_spec options[] = {
    {"around", 0, "R", "draw only what is near this router", true},
    {"hops", 0, "N", "the distance for --around, in hops (default: 2)", false},
    {0},
};

const struct option_group focus_options = {.title = "Selection", .options = options};

struct picture *picture_new(const struct diagnosis *diagnosis, struct network *network)
{
    const struct session *session = diagnosis->session;
    const struct input_selection *selection = &session->selection;
    struct picture *picture = POOL_NEW(session->pool, struct picture);
    picture->network = network;
    picture->area = selection->has_area ? model_area(network->captured, selection->area) : NULL;
    picture->diagram = diagram_new(session->pool, network->captured, network->model, picture->area);
    diagram_mark(picture->diagram, &diagnosis->findings);
    return picture;
}

struct diagram_view *picture_add_view(struct picture *picture, unsigned topology)
{
    struct diagram_view *view =
        view_new(picture->diagram, network_topology(picture->network, topology));
    VEC_PUSH(picture->diagram->pool, picture->views, view);
    return view;
}

struct doubt picture_doubt(const struct picture *picture)
{
    const struct model *model = picture->network->model;
    struct doubt doubt = {0};
    for (size_t i = 0; i < picture->views.count; i++) {
        const struct trace *trace = picture->views.at[i]->trace;
        doubt =
            first_doubt(doubt, trace           ? trace->doubt
                               : picture->area ? area_doubt(model, picture->area->id, GROUP_GRAPH)
                                               : graph_doubt(model));
    }
    return doubt;
}

/* A path stays whole, whatever else is cut away. */
static void centre_on_paths(const struct picture *picture)
{
    for (size_t i = 0; i < picture->views.count; i++) {
        const struct diagram_view *view = picture->views.at[i];
        MAP_EACH (struct diagram_node, node, &picture->diagram->nodes)
            node->centre |= view->trace && view->nodes[node->number].reached;
    }
}

/* Gives the node to start from. */
static struct diagram_node *focus(const struct picture *picture, const struct session *session,
                                  struct diagram_node *start)
{
    const struct invocation *invocation = session->invocation;
    struct text_list centres = option_list(invocation, "around");
    if (!centres.count && !option_flag(invocation, "hops"))
        return start;
    if (!centres.count && !option_flag(invocation, "from") && !option_flag(invocation, "router"))
        die("--hops needs a router to count from: give --around");
    if (!centres.count && start)
        start->centre = true;
    for (size_t i = 0; i < centres.count; i++) {
        struct diagram_node *node =
            diagram_router(picture->diagram, require_router(session, "around", centres.at[i]));
        if (node)
            node->centre = true;
        start = start ? start : node;
    }
    centre_on_paths(picture);
    diagram_focus(picture->diagram,
                  (unsigned)option_number(invocation, "hops", 0, MOST_HOPS, USUAL_HOPS));
    return start;
}

static int compare_by_area(const void *left, const void *right)
{
    const struct diagram_node *a = *(const struct diagram_node *const *)left;
    const struct diagram_node *b = *(const struct diagram_node *const *)right;
    if (a->area == b->area)
        return ORDER(a->number, b->number);
    return a->area && b->area ? ORDER(a->area->id, b->area->id) : ORDER(!a->area, !b->area);
}

static enum scale scale_for(size_t nodes, size_t edges)
{
    if (nodes > SPRING_NODES || edges > SPRING_EDGES)
        return SCALE_OVERVIEW;
    return nodes > LAYERED_NODES || edges > nodes + LAYERED_CYCLES ? SCALE_SPRING : SCALE_LAYERED;
}

void picture_frame(struct picture *picture, const struct session *session,
                   struct diagram_node *start)
{
    struct diagram *diagram = picture->diagram;
    diagram_order(diagram, focus(picture, session, start));
    MAP_EACH (const struct diagram_node, node, &diagram->nodes) {
        if (node->shown)
            VEC_PUSH(diagram->pool, picture->nodes, node);
        picture->routers += node->shown && !node->key.is_lan;
    }
    VEC_SORT(picture->nodes, compare_by_area);
    for (size_t i = 0; i < diagram->edges.count; i++)
        picture->edges += edge_is_shown(diagram->edges.at[i]);
    picture->scale = scale_for(picture->nodes.count, picture->edges);
}
