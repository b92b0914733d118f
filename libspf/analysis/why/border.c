/* Why an advertisement in another area does not come over the border: RFC 2328 12.4.3, RFC 3101. */
#include "libspf/analysis/why/reasons.h"
#include "libspf/spf/inter_area.h"
#include "libspf/spf/translation.h"
#include "libspf/words.h"

enum { MOST_ABRS = 4 };

struct crossing {
    struct explainer *explainer;
    const struct topology *topology;
    const struct destination *destination;
    const struct advert *advert;
    const struct area *from;
    const char *text;
    size_t abrs;
};

#define ADD(crossing, format, ...)                                                                 \
    ((crossing)->text =                                                                            \
         pool_printf((crossing)->explainer->pool, "%s " format, (crossing)->text, __VA_ARGS__))

static struct calculation *calculation_at(const struct crossing *crossing, uint32_t router)
{
    struct explainer *explainer = crossing->explainer;
    if (!explainer->at_border)
        explainer->at_border = calculation_new(explainer->pool, crossing->topology);
    calculation_run(explainer->at_border, router);
    return explainer->at_border;
}

/* The router's longest advertisement of a kind that holds the destination, a default aside. */
static const struct advert *covering(const struct crossing *crossing, const struct adverts *adverts,
                                     enum advert_kind kind, uint32_t router)
{
    const struct ip_prefix *prefix = &crossing->destination->prefix;
    const struct advert *found = NULL;
    VEC_EACH (const struct advert, advert, *adverts)
        if (advert->kind == kind && advert->adv_router == router &&
            metric_in_topology(&advert->metric, crossing->topology->id) &&
            prefix_covers(&advert->prefix, prefix) && (advert->prefix.length || !prefix->length) &&
            (!found || advert->prefix.length > found->prefix.length))
            found = advert;
    return found;
}

static bool sends_only_default(const struct area *into, uint32_t router)
{
    VEC_EACH (const struct advert, advert, into->adverts)
        if (advert->kind == ADVERT_SUMMARY && advert->adv_router == router && advert->prefix.length)
            return false;
    return into->kind != AREA_NORMAL;
}

static const char *no_summary_cause(const struct crossing *crossing, const struct area *into,
                                    const struct calculation *abr)
{
    const struct model *model = crossing->topology->model;
    if (!abr->backbone_connection)
        return model_area(model, BACKBONE) && !area_doubt(model, BACKBONE, GROUP_GRAPH).reason
                   ? "it has no backbone connection"
                   : "the input shows no backbone connection for it; a filter or a range could "
                     "also be the cause";
    if (area_doubt(model, into->id, GROUP_SUMMARIES).reason)
        return "a filter or a range hides it, or the input lacks that LSA";
    if (sends_only_default(into, abr->root))
        return "it sends only the default route into this stub area or NSSA";
    return "a filter, or a range that is not advertised, hides it";
}

static void explain_abr(struct crossing *crossing, const struct node *node, const struct area *into)
{
    const struct advert *sent = covering(crossing, &into->adverts, ADVERT_SUMMARY, node->id);
    if ((sent && sent->prefix.length == crossing->destination->prefix.length) ||
        node->id == crossing->explainer->calculation->root || crossing->abrs++ >= MOST_ABRS)
        return;
    const char *name = explainer_name(crossing->explainer, node->id);
    struct short_text area = area_id_text(into->id);
    struct calculation *abr = calculation_at(crossing, node->id);
    struct path route = route_to(abr, crossing->destination);
    if (!(node->flags & ROUTER_B))
        ADD(crossing, "%s is also in area %s, but does not act as an ABR%s.", name, area.text,
            abr->backbone_connection ? "" : ": it has no backbone connection");
    else if (route.type > ROUTE_INTER)
        ADD(crossing, "The ABR %s has no route to the prefix that it could summarize.", name);
    else if (sent)
        ADD(crossing, "The ABR %s reaches the prefix, but sends only the range %s into area %s.",
            name, prefix_text(&sent->prefix).text, area.text);
    else
        ADD(crossing,
            "The ABR %s reaches the prefix at cost %u, but sends no summary into area %s: %s.",
            name, route.cost, area.text, no_summary_cause(crossing, into, abr));
}

/* Gives how many routers are in both areas. */
static size_t explain_border(struct crossing *crossing, const struct area *into)
{
    size_t count = 0;
    VEC_EACH (const struct node, node, crossing->from->nodes) {
        if (area_node(into, node->id)) {
            explain_abr(crossing, node, into);
            count++;
        }
    }
    return count;
}

/* An area that shares no router with the backbone. */
static void explain_detached(struct crossing *crossing, const struct area *area)
{
    const struct model *model = crossing->topology->model;
    if (area_doubt(model, BACKBONE, GROUP_GRAPH).reason ||
        area_doubt(model, area->id, GROUP_GRAPH).reason)
        return;
    ADD(crossing,
        "No router of area %s is in the backbone, and summaries pass only through the backbone.",
        area_id_text(area->id).text);
    VEC_EACH (const struct node, node, area->nodes)
        if (node->flags & ROUTER_B && crossing->abrs++ < MOST_ABRS)
            ADD(crossing, "The ABR %s has no backbone connection.",
                explainer_name(crossing->explainer, node->id));
}

static void explain_summaries(struct crossing *crossing)
{
    const struct calculation *root = crossing->explainer->calculation;
    const struct area *backbone = model_area(crossing->topology->model, BACKBONE);
    bool direct = false;
    for (size_t i = 0; i < root->tree_count; i++)
        if (root_examines_summaries(root, root->trees[i].area->id))
            direct |= explain_border(crossing, root->trees[i].area) > 0;
    if (root->standard_abr && backbone)
        ADD(crossing,
            "%s sets the B bit with no backbone interface, so it follows RFC 2328 and ignores the "
            "summaries of non-backbone areas.",
            explainer_name(crossing->explainer, root->root));
    if (direct || !backbone || root->standard_abr)
        return;
    if (crossing->from == backbone && root->tree_count)
        explain_detached(crossing, root->trees->area);
    else if (root->backbone_connection || !explain_border(crossing, backbone))
        explain_detached(crossing, crossing->from);
}

static void explain_translator(struct crossing *crossing, uint32_t router)
{
    const struct destination *destination = crossing->destination;
    struct judgement *judgements =
        POOL_ARRAY(crossing->explainer->pool, struct judgement, destination->candidate_count);
    const char *name = explainer_name(crossing->explainer, router);
    (void)route_explained(calculation_at(crossing, router), destination, judgements);
    size_t at = 0;
    while (destination->candidates[at].advert != crossing->advert)
        at++;
    if (judgements[at].verdict == VERDICT_FORWARDING_UNRESOLVED)
        ADD(crossing,
            "The ABR %s cannot translate it: the NSSA has no route to its forwarding address %s.",
            name, address_text(&crossing->advert->extra->forwarding).text);
    else if (judgements[at].verdict != VERDICT_CHOSEN)
        ADD(crossing, "The ABR %s installs no route from this LSA, so it does not translate it.",
            name);
    else
        ADD(crossing,
            "The ABR %s reaches the prefix, but the input has no type 5 LSA from that ABR. The "
            "cause may be a filter, a range or the election of the translator.",
            name);
}

static void explain_translation(struct crossing *crossing)
{
    const struct advert *advert = crossing->advert;
    bool propagates = advert->options & PREFIX_P;
    bool forwards = advert->extra->forwarding.family != FAMILY_NONE;
    if (!propagates || !forwards)
        ADD(crossing, "%s, so no ABR translates it into a type 5 LSA (RFC 3101 3.2).",
            propagates ? "It has no forwarding address" : "Its P bit is clear");
    if (!is_translatable(advert))
        return;
    VEC_EACH (const struct advert, type5, crossing->topology->model->externals) {
        if (metric_in_topology(&type5->metric, crossing->topology->id) &&
            translates(type5, advert, crossing->from)) {
            ADD(crossing, "%s translates it into the external %s.",
                explainer_name(crossing->explainer, type5->adv_router),
                prefix_text(&type5->prefix).text);
            return;
        }
    }
    VEC_EACH (const struct node, node, crossing->from->nodes)
        if (node->flags & ROUTER_B && crossing->abrs++ < MOST_ABRS)
            explain_translator(crossing, node->id);
}

const char *where_border_stops(struct explainer *explainer, const struct destination *destination,
                               const struct reasoning *reasoning)
{
    struct crossing crossing = {.explainer = explainer,
                                .topology = explainer->calculation->topology,
                                .destination = destination,
                                .advert = reasoning->advert,
                                .from = reasoning->area,
                                .text = reasoning->reason};
    /* A LAN's stubs, and the summaries of several ABRs, all meet the same border. */
    bool repeated =
        explainer->crossed_area == crossing.from && explainer->crossed_for == destination;
    if (crossing.advert->kind == ADVERT_NSSA) {
        explain_translation(&crossing);
    } else if (!repeated &&
               (crossing.advert->kind <= ADVERT_STUB || crossing.from->id == BACKBONE)) {
        explainer->crossed_area = crossing.from;
        explainer->crossed_for = destination;
        explain_summaries(&crossing);
    }
    if (crossing.abrs > MOST_ABRS)
        ADD(&crossing, "ABRs not listed: %zu.", crossing.abrs - MOST_ABRS);
    return crossing.text;
}
