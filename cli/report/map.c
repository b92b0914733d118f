/* A map of each OSPF instance, with its controls and legend. */
#include "cli/answers/doubt.h"
#include "cli/report/layout.h"
#include "cli/report/report.h"
#include "libspf/analysis/census.h"

/* Beyond these, the layout takes minutes and a browser crawls. */
enum { MOST_NODES = 5000, MOST_EDGES = 20000 };

static void write_controls(struct out *out, const struct picture *picture)
{
    out_text(out, "<div class=\"controls\"><span class=\"switch\" role=\"group\" "
                  "aria-label=\"Topology\">Topology ");
    for (size_t i = 0; i < picture->views.count; i++) {
        const struct topology *topology = picture->views.at[i]->topology;
        out_printf(out, "<button aria-pressed=\"%s\">%s</button>", i ? "false" : "true",
                   topology_text(topology->model, topology->id).text);
    }
    out_text(out, "</span>\n<span class=\"tools\"><input type=\"search\" "
                  "placeholder=\"Find a router\" aria-label=\"Find a router\">"
                  "<button data-zoom=\"0.5\" aria-label=\"Zoom in\">+</button>"
                  "<button data-zoom=\"2\" aria-label=\"Zoom out\">−</button>"
                  "<button class=\"fit\">Fit</button></span></div>\n");
}

static void write_counts(struct out *out, const struct picture *picture)
{
    for (size_t i = 0; i < picture->views.count; i++) {
        struct pool *scratch = pool_new(out->pool);
        struct census census = census_of(scratch, picture->views.at[i]->topology);
        out_printf(out, "<span class=\"counts\"%s><i class=\"line in\"></i>in this topology: ",
                   i ? " hidden" : "");
        out_count(out, census.routers, "router");
        out_text(out, ", ");
        out_count(out, census.links, "link");
        out_text(out, ", ");
        out_count(out, census.prefixes, "prefix");
        if (census.islands.count > 1)
            out_printf(out, ", in %zu islands", census.islands.count);
        out_text(out, "</span>");
        pool_free(scratch);
    }
}

static void write_legend(struct out *out, const struct picture *picture)
{
    enum { EXCLUDED = EDGE_STATES, VIRTUAL, SIGNS };
    static const struct {
        const char *class, *meaning;
    } signs[SIGNS] = {
        [EDGE_OUTSIDE] = {"out", "not in this topology"},
        [EDGE_ONE_SIDED] = {"one-sided", "advertised by one end only"},
        [EDGE_FAILED] = {"failed", "failed (what-if)"},
        [EXCLUDED] = {"excluded", "excluded from topology 0"},
        [VIRTUAL] = {"virtual", "virtual link"},
    };
    bool drawn[SIGNS] = {0};
    for (size_t i = 0; i < picture->diagram->edges.count; i++) {
        const struct diagram_edge *edge = picture->diagram->edges.at[i];
        for (size_t j = 0; edge_is_shown(edge) && j < picture->views.count; j++) {
            drawn[picture->views.at[j]->edges[i].state] = true;
            drawn[EXCLUDED] |= edge->excluded;
            drawn[VIRTUAL] |= edge->links[0]->type == LINK_VIRTUAL;
        }
    }
    out_text(out, "<figcaption>");
    write_counts(out, picture);
    for (size_t i = 0; i < SIGNS; i++)
        if (drawn[i] && signs[i].class)
            out_printf(out, "<span><i class=\"line %s\"></i>%s</span>", signs[i].class,
                       signs[i].meaning);
    out_text(out, "<span class=\"hint\">Click a router for its links. Drag to move; "
                  "Ctrl and the wheel zoom.</span></figcaption>\n");
}

/* Gives NULL, or the reason why there is no map. */
static const char *write_map(struct out *out, const struct report *report, struct network *network)
{
    struct session *session = report->session;
    if (session->selection.has_area && !model_area(network->captured, session->selection.area))
        return "this instance has no such area";
    if (!network->captured->routers.count)
        return "the capture contains no router-LSA";
    struct picture *picture = picture_new(report->diagnosis, network);
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        if (!id || network->model->has_topology[id])
            (void)picture_add_view(picture, id);
    picture_add_load(picture, &report->loads);
    picture_frame(picture, session, NULL);
    if (!picture->nodes.count)
        return "none of the chosen routers is in it";
    if (picture->nodes.count > MOST_NODES || picture->edges > MOST_EDGES)
        return "the network is too large to draw; choose a part with --around or --area";
    struct layout layout;
    const char *failure = lay_out(session->pool, picture, &layout);
    if (failure)
        return failure;
    out_text(out, "<figure class=\"map\">\n");
    write_controls(out, picture);
    out_text(out, "<div class=\"canvas\">");
    write_svg(out, picture, &layout);
    out_text(out, "</div>\n<p class=\"links\" hidden></p>\n");
    write_legend(out, picture);
    out_text(out, "</figure>\n");
    return NULL;
}

static void write_uncertainty(struct out *out, const struct model *model)
{
    struct doubt doubt = network_doubt(model);
    if (!doubt.reason)
        return;
    out_text(out, "<p class=\"warning\">Uncertain: ");
    out_markup(out, doubt_text(out->pool, model, doubt));
    out_text(out, "</p>\n");
}

void report_maps(struct out *out, const struct report *report)
{
    VEC_EACH (struct network, network, report->session->engine->networks) {
        if (report->session->engine->networks.count > 1)
            out_printf(out, "<h3>%s</h3>\n", instance_text(network->model).text);
        write_uncertainty(out, network->model);
        const char *reason = write_map(out, report, network);
        if (!reason)
            continue;
        say_warning("the report has no map of %s: %s", instance_text(network->model).text, reason);
        out_text(out, "<p>There is no map: ");
        out_markup(out, reason);
        out_text(out, ".</p>\n");
    }
}
