/* The title, and the meaning of each symbol that the picture has. */
#include "cli/answers/doubt.h"
#include "cli/answers/trace_text.h"
#include "cli/picture/dot.h"

#define SOLID "———"

enum { ENTRIES_IN_A_ROW = 3, LISTED_TINTS = 6 };

static const struct {
    const char *color, *sign, *meaning;
} symbols[SYMBOLS] = {
    [SYMBOL_OUTSIDE] = {GREY, SOLID, "other links"},
    [SYMBOL_EXCLUDED] = {MUTED, "– – – –", "excluded from topology 0"},
    [SYMBOL_VIRTUAL] = {MUTED, "· · · · ·", "virtual link"},
    [SYMBOL_ONE_SIDED] = {AMBER, SOLID, "advertised by one end only"},
    [SYMBOL_FAILED] = {RED, SOLID, "failed (what-if)"},
    [SYMBOL_ARROWS] = {MUTED, "← →", "the cost in each direction"},
    [SYMBOL_END_COSTS] = {MUTED, "1 — 2", "each cost is next to the sending router"},
    [SYMBOL_WARNING] = {AMBER, "□", "has a warning"},
    [SYMBOL_ERROR] = {RED, "□", "has an error"},
};

struct legend {
    struct out *out;
    size_t entries;
};

static void begin_entry(struct legend *legend)
{
    if (legend->entries++ % ENTRIES_IN_A_ROW == 0)
        out_text(legend->out, "</tr>\n    <tr>");
}

static void write_meaning(const struct legend *legend, const char *meaning)
{
    out_printf(legend->out, "<td align=\"left\"> %s    </td>", meaning);
}

static void write_entry(struct legend *legend, const char *color, const char *sign,
                        const char *meaning)
{
    begin_entry(legend);
    out_text(legend->out, "<td><b>");
    write_colored(legend->out, color, sign);
    out_text(legend->out, "</b></td>");
    write_meaning(legend, meaning);
}

static const char *view_meaning(struct pool *pool, const struct diagram_view *view)
{
    const struct topology *topology = view->topology;
    const char *name =
        pool_printf(pool, "topology %s", topology_text(topology->model, topology->id).text);
    if (!view->trace)
        return name;
    const struct path *route = &view->trace->steps.at[0]->decision.route;
    if (view->trace->outcome == OUTCOME_DELIVERED && route_listed(route))
        return pool_printf(pool, "%s: cost %u%s", name, route->cost,
                           doubt_mark(view->trace->doubt));
    return pool_printf(pool, "%s: %s", name, verdict_text(view->trace));
}

static void write_tints(struct legend *legend, const struct picture *picture)
{
    const struct model *model = picture->diagram->captured;
    if (picture->scale == SCALE_LAYERED || model->areas.count == 1 ||
        model->areas.count > LISTED_TINTS)
        return;
    for (size_t i = 0; i < picture->nodes.count; i++) {
        const struct area *area = picture->nodes.at[i]->area;
        if (!area || (i && area == picture->nodes.at[i - 1]->area))
            continue;
        begin_entry(legend);
        out_printf(legend->out, "<td border=\"1\" color=\"" GREY "\" bgcolor=\"%s\"> </td>",
                   area_tint(picture, area));
        write_meaning(legend, area_caption(picture, area));
    }
}

static void write_title(struct out *out, const struct picture *picture)
{
    const struct network *network = picture->network;
    out_printf(out, "    <tr><td colspan=\"%d\" align=\"left\"><b>", 2 * ENTRIES_IN_A_ROW);
    write_colored(out, INK,
                  pool_printf(picture->diagram->pool, "%s%s%s%s%s",
                              instance_text(network->model).text, picture->subject ? ": " : "",
                              picture->subject ? picture->subject : "",
                              network->model != network->captured ? " (what-if)" : "",
                              doubt_mark(picture_doubt(picture))));
    out_text(out, "</b></td>");
}

void write_legend(const struct dot *dot)
{
    const struct picture *picture = dot->picture;
    struct legend legend = {.out = dot->out};
    out_printf(dot->out,
               "  graph [labelloc=b, labeljust=l, fontsize=%d, label=<<table border=\"0\" "
               "cellspacing=\"3\" cellpadding=\"1\">\n    <tr><td height=\"4\"></td></tr>\n",
               picture->scale == SCALE_OVERVIEW ? 48 : 10);
    write_title(dot->out, picture);
    for (size_t i = 0; i < picture->views.count; i++)
        write_entry(&legend, view_color(i), SOLID,
                    view_meaning(picture->diagram->pool, picture->views.at[i]));
    for (size_t i = 0; i < SYMBOLS; i++)
        if (dot->drawn[i])
            write_entry(&legend, symbols[i].color, symbols[i].sign, symbols[i].meaning);
    write_tints(&legend, picture);
    out_text(dot->out, "</tr>\n  </table>>];\n");
}
