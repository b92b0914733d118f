#include "cli/answers/why_text.h"

#include "cli/answers/doubt.h"
#include "cli/answers/labels.h"
#include "cli/answers/next_hops.h"
#include "libspf/words.h"

enum { INDENT = 2, REASON_INDENT = 4 };

static void out_pair(struct out *out, const struct ip_prefix *prefix,
                     const struct ip_prefix *source)
{
    out_prefix(out, prefix);
    if (source->length) {
        out_text(out, " from ");
        out_prefix(out, source);
    }
}

static void write_title(struct out *out, const struct calculation *calculation,
                        const struct why_question *question)
{
    const struct topology *topology = calculation->topology;
    out_style(out, STYLE_HEADING);
    out_text(out, "Route of ");
    out_router(out, calculation->root);
    out_text(out, " to ");
    if (question->lookup)
        out_address(out, &question->prefix.address);
    else
        out_prefix(out, &question->prefix);
    out_printf(out, ": %s, topology %s", instance_text(topology->model).text,
               topology_text(topology->model, topology->id).text);
    out_style(out, STYLE_PLAIN);
    out_char(out, '\n');
}

static void write_path(struct out *out, const struct explained_route *installed)
{
    const struct path *route = &installed->route;
    out_printf(out, "%s, cost %u", route_type_name(route->type), route->cost);
    if (route->type == ROUTE_EXT2)
        out_printf(out, " (type 2: %u)", route->type2_cost);
    out_text(out, installed->next_hops.count > 1 ? ", through\n  " : ", ");
    out_next_hops(out, &installed->next_hops, "\n  ");
    out_char(out, '\n');
}

static void write_route(struct out *out, const struct calculation *calculation,
                        const struct explained_route *installed, struct doubt doubt)
{
    out_styled(out, STYLE_GOOD, "installed");
    out_doubt_mark(out, doubt);
    out_text(out, ": ");
    out_pair(out, &installed->destination->prefix, destination_source(installed->destination));
    out_text(out, ", ");
    write_path(out, installed);
    if (!installed->other_rfc1583)
        return;
    out_styled(out, STYLE_WARNING,
               calculation->rfc1583 ? "with RFC1583Compatibility off"
                                    : "with RFC1583Compatibility on");
    out_text(out, ": ");
    write_path(out, installed->other_rfc1583);
    out_paragraph(
        out, 0,
        "FRR, BIRD and NX-OS default to off, and IOS to on. Set it with --rfc1583 [R=]on|off.");
}

static void write_absence(struct out *out, const struct explanation *explanation)
{
    static const char *const actions[] = {
        [ACTION_FORWARD] = "packets follow ",
        [ACTION_DELIVER] = "it is attached to ",
        [ACTION_EXIT] = "it forwards such packets out of OSPF, by ",
        [ACTION_DISCARD] =
            "the router drops such packets, because no more specific route matches in its range ",
        [ACTION_BEYOND_CAPTURE] = "it may have a route from an area that the input lacks",
        [ACTION_NO_ROUTE] = "the router drops such packets",
        [ACTION_WRONG_LAN] = "such packets are lost on the wrong LAN, by ",
    };
    const struct destination *instead = explanation->instead;
    bool uncertain = explanation->doubt.reason != DOUBT_NONE;
    out_styled(out, uncertain ? STYLE_WARNING : STYLE_ERROR,
               uncertain ? "no route seen" : "no route");
    out_doubt_mark(out, explanation->doubt);
    if (explanation->handed_on)
        out_printf(out, ": it sends such packets to the forwarding address %s of its own external ",
                   address_text(&explanation->handed_on->extra->forwarding).text);
    else if (!uncertain || explanation->action != ACTION_NO_ROUTE)
        out_printf(out, ": %s%s",
                   uncertain && explanation->action != ACTION_BEYOND_CAPTURE ? "if it has none, "
                                                                             : "",
                   actions[explanation->action]);
    if (instead && explanation->action != ACTION_BEYOND_CAPTURE)
        out_pair(out, &instead->prefix, destination_source(instead));
    else if (explanation->action == ACTION_DELIVER)
        out_text(out, "it, by an interface outside the default topology");
    out_char(out, '\n');
}

static void write_reasoning(struct out *out, const struct reasoning *reasoning)
{
    const struct advert *advert = reasoning->advert;
    out_spaces(out, INDENT);
    out_styled(out, reasoning->chosen ? STYLE_GOOD : STYLE_WARNING, reasoning->verdict);
    out_printf(out, "  %s ", advert_kind_name((enum advert_kind)advert->kind));
    out_pair(out, &advert->prefix, &advert->extra->source);
    out_text(out, " of ");
    out_router(out, advert->adv_router);
    if (reasoning->area)
        out_printf(out, ", area %s", area_id_text(reasoning->area->id).text);
    if (reasoning->withdrawal)
        out_printf(out, ", at %s", time_text(reasoning->withdrawal->time, 3).text);
    if (reasoning->reference) {
        out_text(out, "  ");
        out_styled(out, STYLE_DIM, reasoning->reference);
    }
    out_char(out, '\n');
    out_paragraph(out, REASON_INDENT, reasoning->reason);
}

void write_explanation(struct out *out, const struct calculation *calculation,
                       const struct why_question *question, const struct explanation *explanation)
{
    const struct model *model = calculation->topology->model;
    write_title(out, calculation, question);
    if (explanation->unknown_table) {
        out_styled(out, STYLE_WARNING, "unknown");
        out_text(out, ": the input has no router-LSA of this router, so its table is unknown\n");
        write_doubt(out, model, explanation->doubt);
        return;
    }
    VEC_EACH (const struct explained_route, route, explanation->routes)
        write_route(out, calculation, route, explanation->doubt);
    if (!explanation->routes.count)
        write_absence(out, explanation);
    else if (explanation->action == ACTION_WRONG_LAN)
        out_paragraph(
            out, 0, "The packet is lost: its next address is on another LAN with the same subnet.");
    if (!explanation->routes.count && !explanation->candidates.count)
        out_paragraph(out, 0,
                      model->unedited
                          ? "With the what-if applied, no LSA advertises it, in any topology."
                          : "No current LSA in the capture advertises it, in any topology.");
    if (explanation->candidates.count)
        out_char(out, '\n');
    VEC_EACH (const struct reasoning, reasoning, explanation->candidates)
        write_reasoning(out, reasoning);
    write_doubt(out, model, explanation->doubt);
}
