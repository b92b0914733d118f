/* graph: a picture of the network. */
#include <strings.h>

#include "cli/answers/doubt.h"
#include "cli/picture/graphviz.h"
#include "cli/picture/picture.h"
#include "cli/query/path_query.h"
#include "cli/query/senders.h"

enum picture_format { AS_DOT, AS_SVG, AS_PNG, AS_PDF };

static const char *const formats[] = {
    [AS_DOT] = "dot", [AS_SVG] = "svg", [AS_PNG] = "png", [AS_PDF] = "pdf", NULL};

static enum picture_format format_of_path(const char *path)
{
    const char *name = strrchr(path, '/');
    const char *extension = strrchr(name ? name : path, '.');
    if (!extension || strcasecmp(extension, ".gv") == 0)
        return AS_DOT;
    for (size_t i = 0; formats[i]; i++)
        if (strcasecmp(extension + 1, formats[i]) == 0)
            return (enum picture_format)i;
    die("cannot tell the format from the name '%s'; use .dot, .svg, .png or .pdf, or give --format",
        path);
}

static enum picture_format format_given(const struct invocation *invocation)
{
    const char *path = option_text(invocation, "output");
    enum picture_format format =
        path && !option_flag(invocation, "format")
            ? format_of_path(path)
            : (enum picture_format)option_choice(invocation, "format", formats, AS_DOT);
    if (format >= AS_PNG && invocation->out->terminal)
        die("cannot write a %s file to a terminal; give -o FILE", formats[format]);
    return format;
}

/* What the command line asks to see. */
struct graph_request {
    struct topology_choice topologies;
    bool has_path, has_tree;
    struct path_query query;
    bool has_router; /* the picture is about one: it starts the path, tree or neighborhood */
    uint32_t router;
};

static struct graph_request request_given(const struct session *session)
{
    const struct invocation *invocation = session->invocation;
    struct text_list centres = option_list(invocation, "around");
    struct graph_request request = {.topologies = topologies_given(session, "0"),
                                    .has_tree = option_flag(invocation, "router")};
    for (const struct option_spec *spec = path_query_options.options; spec->name; spec++)
        request.has_path |= option_flag(invocation, spec->name);
    if (request.has_path && request.has_tree)
        die("choose either a path (--from and --to) or a tree (--router)");
    request.has_router = request.has_path || request.has_tree || centres.count;
    if (request.has_path) {
        request.query = path_query_given(session);
        request.router = request.query.from;
    } else if (request.has_tree) {
        request.router = require_router(session, "router", option_text(invocation, "router"));
    } else if (centres.count) {
        request.router = require_router(session, "around", centres.at[0]);
    }
    return request;
}

static bool shows_topology(const struct graph_request *request, struct network *network,
                           unsigned id)
{
    struct trace_question question;
    return chooses_topology(&request->topologies, network->model, id) &&
           (!request->has_path || path_query_question(&request->query, network, id, &question));
}

static bool suits(const struct session *session, const struct graph_request *request,
                  struct network *network)
{
    bool has_routers = false;
    VEC_EACH (const struct area, area, network->captured->areas)
        has_routers |= selects_area(&session->selection, area->id) && area->nodes.count &&
                       (!request->has_router || area_node(area, request->router) ||
                        unknown_table_doubt(network, request->router).reason);
    for (unsigned id = 0; has_routers && id < TOPOLOGIES; id++)
        if (shows_topology(request, network, id))
            return true;
    return false;
}

/* NULL if the router that was asked for sent packets, and no router-LSA is known at all. */
static struct network *choose_network(struct session *session, const struct graph_request *request)
{
    struct network *chosen = NULL;
    size_t suitable = 0;
    VEC_EACH (struct network, network, session->engine->networks)
        if (suits(session, request, network) && !suitable++)
            chosen = network;
    VEC_EACH (const struct network, network, session->engine->networks)
        if (!chosen && request->has_router && !network->captured->routers.count &&
            knows_router(network, request->router))
            return NULL;
    if (!chosen && request->has_router)
        die("nothing to draw: %s is not in the chosen area or topology%s",
            router_text(session->db->names, request->router).text,
            request->has_path ? ", or has no route for that packet there" : "");
    if (!chosen)
        die("nothing to draw: there is no router-LSA%s",
            session->selection.has_area ? " in that area" : "");
    if (suitable > 1)
        say_note("showing %s; choose another instance with --ospf and --instance",
                 instance_text(chosen->model).text);
    return chosen;
}

static void add_views(struct picture *picture, const struct graph_request *request)
{
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!shows_topology(request, picture->network, id))
            continue;
        if (picture->views.count == COLORED_TOPOLOGIES) {
            say_note("showing the first %d topologies; choose another with --topology",
                     COLORED_TOPOLOGIES);
            return;
        }
        struct diagram_view *view = picture_add_view(picture, id);
        struct trace_question question;
        if (request->has_path &&
            path_query_question(&request->query, picture->network, id, &question))
            view_path(view, &question);
        if (request->has_tree)
            view_tree(view, request->router);
    }
}

static const char *subject_of(const struct session *session, const struct graph_request *request)
{
    const struct invocation *invocation = session->invocation;
    const char *source = option_text(invocation, "source");
    if (request->has_path)
        return pool_printf(session->pool, "from %s to %s%s%s", option_text(invocation, "from"),
                           option_text(invocation, "to"), source ? ", with source " : "",
                           source ? source : "");
    return request->has_tree ? pool_printf(session->pool, "shortest paths from %s",
                                           option_text(invocation, "router"))
                             : NULL;
}

static void write_picture(struct out *out, const struct picture *picture,
                          enum picture_format format)
{
    if (format == AS_DOT) {
        write_dot(out, picture);
        return;
    }
    struct out *source = out_to_memory(out->pool, NULL), *image = out_to_memory(out->pool, NULL);
    write_dot(source, picture);
    const char *failure = graphviz_run(formats[format], source, image);
    if (failure)
        die("%s; --format dot works without it", failure);
    out_bytes(out, image->start, out_size(image));
}

static bool holds_picture(const struct area *area, const struct picture *picture)
{
    for (size_t i = 0; i < picture->nodes.count; i++) {
        const struct node_key *key = &picture->nodes.at[i]->key;
        if (!key->is_lan && !area_node(area, key->router))
            return false;
    }
    return true;
}

/* A loop among routers that are not drawn would mark nothing. */
static void limit_loop_search(struct check_options *checks, const struct picture *picture)
{
    const struct model *model = picture->network->model;
    if (checks->has_area || model->areas.count == 1)
        return;
    VEC_EACH (const struct area, area, model->areas) {
        if (holds_picture(area, picture)) {
            checks->limits_loops = true;
            checks->area = area->id;
        }
    }
}

static enum exit_status run(struct invocation *invocation)
{
    enum picture_format format = format_given(invocation);
    struct session *session = session_new(invocation);
    struct diagnosis *diagnosis = diagnosis_new(session);
    session_load(session);
    session_warn_of_gaps(session);
    require_known_area(session);
    struct graph_request request = request_given(session);
    struct network *network = choose_network(session, &request);
    if (!network) {
        say_note("nothing to draw: the links of %s are unknown",
                 router_text(session->db->names, request.router).text);
        return STATUS_OK;
    }
    struct picture *picture = picture_new(diagnosis, network);
    picture->subject = subject_of(session, &request);
    add_views(picture, &request);
    if (load_is_asked(invocation)) {
        struct loads loads = loads_given(session);
        picture_add_load(picture, &loads);
        if (!picture->subject && picture->views.count == 1)
            picture->subject = option_flag(invocation, "topology")
                                   ? "load in the busier direction"
                                   : "load of all topologies, in the busier direction";
    }
    picture_frame(picture, session,
                  request.has_router ? diagram_router(picture->diagram, request.router) : NULL);
    diagnosis->topologies = request.topologies;
    limit_loop_search(&diagnosis->options, picture);
    diagnosis_run(diagnosis);
    diagram_mark(picture->diagram, &diagnosis->findings);
    if (picture->scale == SCALE_OVERVIEW)
        say_note("with %zu routers and %zu links, the picture is an overview without costs; "
                 "--around R --hops N draws a part in full",
                 picture->routers, picture->edges);
    write_picture(invocation->out, picture, format);
    warn_of_doubt(session->pool, &(struct first_doubt){network->model, picture_doubt(picture)});
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"format", 0, "FORMAT", "dot, svg, png or pdf (default: from the name given to -o, or dot)",
     false},
    {"router", 'r', "R", "highlight this router's shortest-path tree", false},
    {0},
};

const struct command graph_command = {
    .name = "graph",
    .summary = "a picture of the network, as DOT, SVG, PNG or PDF",
    .description = "Draws the areas, routers, LANs and costs, with the chosen topology in colour "
                   "and the rest in grey. Routers with a warning or an error are marked. --from "
                   "and --to highlight a packet's path; with --hops, only what is near that path "
                   "is drawn. Every format except DOT needs Graphviz.",
    .example = "ospfscope graph --topology 32 -o map.svg captures/mt-exclusion.pcap\n"
               "ospfscope graph --from edge1 --to dc2 --topology all captures/mt-v2.pcap",
    .options = options,
    .groups = {&topology_options, &focus_options, &selection_options, &path_query_options,
               &drawn_load_options, &network_options, &file_output_options},
    .run = run,
};
