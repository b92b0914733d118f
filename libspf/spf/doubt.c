/* Which of a router's answers the LSAs that we lack could change. */
#include "libspf/spf/evidence.h"
#include "libspf/spf/inter_area.h"
#include "libspf/spf/stages.h"

/* What holds for all of one root's routes, by the kind of path that it could change or add. */
struct root_doubts {
    struct doubt unseen;  /* it has another area */
    struct doubt *areas;  /* by tree: the intra-area paths there */
    struct doubt intra;   /* the first of those */
    struct doubt transit; /* backbone paths, by RFC 2328 15 and 16.3 */
    struct doubt inter, asbr, external;
    struct doubt edited; /* the summaries that ABRs would originate under the what-if */
    bool any;
};

static bool has_other_router_with(const struct calculation *calculation, const struct tree *tree,
                                  uint8_t flag)
{
    VEC_EACH (const struct node, node, tree->area->nodes)
        if (node->flags & flag && node->id != calculation->root)
            return true;
    return false;
}

static bool reads_summaries(const struct calculation *calculation, const struct tree *tree)
{
    return root_examines_summaries(calculation, tree->area->id) || tree->transit_capability;
}

/* With the graph known, summaries need an ABR, and externals an ASBR or a summary of one. */
static void add_tree(const struct calculation *calculation, const struct tree *tree,
                     struct root_doubts *doubts)
{
    const struct model *model = calculation->topology->model;
    uint32_t area = tree->area->id;
    struct doubt own =
        first_doubt(area_doubt(model, area, GROUP_GRAPH), area_doubt(model, area, GROUP_PREFIXES));
    if (router_is_cut_off(model, area, calculation->root))
        own = (struct doubt){DOUBT_CUT_OFF, GROUP_GRAPH, area, calculation->root};
    own = first_doubt(duplicate_id_doubt(model, area), own);
    doubts->areas[tree - calculation->trees] = own;
    doubts->intra = first_doubt(doubts->intra, own);
    bool has_abr = has_other_router_with(calculation, tree, ROUTER_B);
    bool has_asbr = has_other_router_with(calculation, tree, ROUTER_E);
    if (has_abr && reads_summaries(calculation, tree)) {
        doubts->inter = first_doubt(doubts->inter, unnamed_doubt(model, area, GROUP_SUMMARIES));
        if (tree->area->kind == AREA_NORMAL)
            doubts->asbr = first_doubt(doubts->asbr, area_doubt(model, area, GROUP_ASBR_SUMMARIES));
    }
    if (area != BACKBONE && calculation->tree_count > 1 && has_virtual_links(model))
        doubts->transit = first_doubt(doubts->transit, own);
    if (area != BACKBONE && tree->transit_capability)
        doubts->transit = first_doubt(doubts->transit, area_doubt(model, area, GROUP_SUMMARIES));
    if (tree->area->kind != AREA_STUB && (has_abr || has_asbr))
        doubts->external = first_doubt(
            doubts->external,
            unnamed_doubt(model, area,
                          tree->area->kind == AREA_NSSA ? GROUP_NSSA : GROUP_EXTERNALS));
}

/* Summaries into the only edited area stay as they are while all its routers stay connected. */
static bool edit_keeps_summaries(const struct calculation *calculation)
{
    const struct model *model = calculation->topology->model, *captured = model->unedited;
    if (captured->areas.count != 1 || calculation->tree_count != 1 || has_virtual_links(model) ||
        !captured->has_topology[calculation->topology->id])
        return false;
    const struct tree *tree = calculation->trees;
    VEC_EACH (const struct node, node, captured->areas.at->nodes)
        if (tree_path(calculation, tree, router_vertex(tree->area, node->id)).type == ROUTE_NONE &&
            !router_is_cut_off(model, tree->area->id, node->id))
            return false;
    return true;
}

/* An ABR that is cut off in all its areas, and that the edit leaves so, gives no summaries. */
static bool stays_gone(const struct calculation *calculation, const struct router *abr)
{
    const struct model *captured = calculation->topology->model->unedited;
    for (size_t i = 0; i < abr->attachment_count; i++)
        if (!router_is_cut_off(captured, abr->attachments[i].area->id, abr->id))
            return false;
    for (size_t i = 0; i < calculation->tree_count; i++) {
        const struct tree *tree = &calculation->trees[i];
        if (tree_path(calculation, tree, router_vertex(tree->area, abr->id)).type != ROUTE_NONE)
            return false;
    }
    return !unseen_area_doubt(captured, abr->id).reason;
}

static struct doubt abr_doubt(const struct model *captured, const struct router *abr)
{
    return first_doubt(router_doubt(captured, abr->id),
                       area_doubt(captured, BACKBONE, GROUP_SUMMARIES));
}

/* The ABRs that a what-if keeps, and whose new summaries the capture leaves uncertain. */
struct doubted_abrs {
    const struct router **at;
    size_t count, capacity;
};

static const struct doubted_abrs *doubted_abrs_of(const struct calculation *calculation)
{
    if (calculation->doubted_abrs)
        return calculation->doubted_abrs;
    const struct model *model = calculation->topology->model;
    struct doubted_abrs *abrs = POOL_NEW(calculation->pool, struct doubted_abrs);
    VEC_EACH (const struct router, router, model->unedited->routers)
        if (router_is_abr(router) && model_router(model, router->id) &&
            abr_doubt(model->unedited, router).reason)
            VEC_PUSH(calculation->pool, *abrs, router);
    ((struct calculation *)calculation)->doubted_abrs = abrs;
    return abrs;
}

static struct doubt edit_doubt(const struct calculation *calculation)
{
    const struct model *captured = calculation->topology->model->unedited;
    const struct doubted_abrs *abrs = captured ? doubted_abrs_of(calculation) : NULL;
    if (!abrs || !abrs->count || edit_keeps_summaries(calculation))
        return (struct doubt){0};
    for (size_t i = 0; i < abrs->count; i++)
        if (!stays_gone(calculation, abrs->at[i]))
            return abr_doubt(captured, abrs->at[i]);
    return (struct doubt){0};
}

/* Worked out on first use, since most calculations are never asked. */
static const struct root_doubts *doubts_of(const struct calculation *calculation)
{
    if (calculation->doubts)
        return calculation->doubts;
    const struct model *model = calculation->topology->model;
    struct root_doubts *doubts = POOL_NEW(calculation->results, struct root_doubts);
    struct doubt unseen = {.reason = DOUBT_AREA_UNSEEN, .router = calculation->root};
    doubts->areas = POOL_ARRAY(calculation->results, struct doubt, calculation->tree_count);
    doubts->unseen =
        calculation->beyond_capture ? unseen : unseen_area_doubt(model, calculation->root);
    if (calculation->transit_area_missing)
        doubts->transit = unseen;
    else if (has_virtual_links(model))
        doubts->transit = doubts->unseen;
    for (size_t i = 0; i < calculation->tree_count; i++)
        add_tree(calculation, &calculation->trees[i], doubts);
    /* The summaries of such an area change with it. */
    VEC_EACH (const struct area, area, model->areas)
        doubts->inter = first_doubt(doubts->inter, duplicate_id_doubt(model, area->id));
    doubts->edited = edit_doubt(calculation);
    doubts->any = doubts->unseen.reason || doubts->intra.reason || doubts->transit.reason ||
                  doubts->inter.reason || doubts->asbr.reason || doubts->external.reason ||
                  doubts->edited.reason || has_named_doubts(model);
    ((struct calculation *)calculation)->doubts = doubts;
    return doubts;
}

/* Whether a missing LSA of this group has an id in that range. */
static struct doubt missing_between(const struct calculation *calculation, enum lsa_group group,
                                    uint32_t first, uint32_t last)
{
    struct doubt doubt = {0};
    for (size_t i = 0; i < calculation->tree_count; i++) {
        const struct tree *tree = &calculation->trees[i];
        if (group == GROUP_SUMMARIES ? reads_summaries(calculation, tree)
                                     : group == GROUP_NSSA || tree->area->kind == AREA_NORMAL)
            doubt = first_doubt(doubt, named_doubt(calculation->topology->model, tree->area->id,
                                                   group, first, last));
    }
    return doubt;
}

/* RFC 2328 appendix E: an id may have host bits set. A NULL prefix stands for every prefix. */
static struct doubt missing_for(const struct calculation *calculation, enum lsa_group group,
                                const struct ip_prefix *prefix, bool or_longer)
{
    if (!has_named_doubts(calculation->topology->model))
        return (struct doubt){0};
    uint32_t first = prefix ? address_as_u32(&prefix->address) : 0;
    uint32_t last = first | (uint32_t)(UINT64_C(0xffffffff) >> (prefix ? prefix->length : 0));
    if (or_longer || !prefix)
        return missing_between(calculation, group, first, last);
    return first_doubt(missing_between(calculation, group, first, first),
                       missing_between(calculation, group, last, last));
}

/* Whether an unknown advertisement of a type up to `worst` could be usable. */
static struct doubt rival_doubt(const struct calculation *calculation,
                                const struct ip_prefix *prefix, enum route_type worst,
                                bool or_longer)
{
    const struct root_doubts *doubts = doubts_of(calculation);
    struct doubt doubt = first_doubt(doubts->intra, doubts->inter);
    doubt = first_doubt(doubt, missing_for(calculation, GROUP_SUMMARIES, prefix, or_longer));
    if (worst == ROUTE_INTER)
        return doubt;
    doubt = first_doubt(doubt, doubts->external);
    doubt = first_doubt(doubt, missing_for(calculation, GROUP_NSSA, prefix, or_longer));
    return first_doubt(doubt, missing_for(calculation, GROUP_EXTERNALS, prefix, or_longer));
}

/* Another area matters only where something shows that the prefix is there too. */
static struct doubt intra_doubt(const struct calculation *calculation,
                                const struct destination *destination, const struct path *route)
{
    const struct root_doubts *doubts = doubts_of(calculation);
    struct doubt doubt = {0};
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        const struct advert *advert = candidate->advert;
        const struct tree *tree =
            advert->kind <= ADVERT_SUMMARY ? calculation->tree_of_area[candidate->area] : NULL;
        if (tree && advert->kind <= ADVERT_STUB)
            doubt = first_doubt(doubt, doubts->areas[tree - calculation->trees]);
        else if (tree && tree->area == route->area && advert->adv_router == calculation->root)
            doubt = first_doubt(doubt, first_doubt(doubts->unseen, doubts->intra));
    }
    bool attached = route->hops && route->hops[0] & HOP_ATTACHED;
    return route->area->id == BACKBONE && !attached ? first_doubt(doubt, doubts->transit) : doubt;
}

/* The paths to the ASBRs and forwarding addresses, of the winner and of those that lost. */
static struct doubt exit_doubt(const struct calculation *calculation,
                               const struct destination *destination)
{
    const struct root_doubts *doubts = doubts_of(calculation);
    struct doubt doubt = {0};
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        enum advert_kind kind = candidate->advert->kind;
        if (kind == ADVERT_SUMMARY)
            doubt = first_doubt(doubt, doubts->edited);
        if (kind == ADVERT_EXTERNAL && calculation->takes_externals &&
            (calculation->tree_count > 1 ||
             calculation->boundary_paths[candidate->vertex].type != ROUTE_INTRA))
            doubt = first_doubt(doubt, first_doubt(doubts->asbr, doubts->edited));
        if (candidate->forwarding != NO_INDEX &&
            calculation->forwarding_paths[candidate->forwarding].path.type != ROUTE_INTRA)
            doubt = first_doubt(
                doubt,
                first_doubt(doubts->edited, missing_for(calculation, GROUP_SUMMARIES, NULL, true)));
    }
    return doubt;
}

struct doubt route_doubt(const struct calculation *calculation,
                         const struct destination *destination, const struct path *route)
{
    const struct root_doubts *doubts = doubts_of(calculation);
    if (!doubts->any)
        return (struct doubt){0};
    enum route_type type = destination ? route->type : ROUTE_NONE;
    if (type == ROUTE_INTRA)
        return intra_doubt(calculation, destination, route);
    struct doubt doubt = first_doubt(doubts->unseen, doubts->transit);
    doubt = first_doubt(
        doubt, rival_doubt(calculation, destination ? &destination->prefix : NULL, type, false));
    if (type == ROUTE_INTER || type == ROUTE_NONE)
        doubt = first_doubt(doubt, doubts->edited);
    if (type != ROUTE_INTER && destination)
        doubt = first_doubt(doubt, exit_doubt(calculation, destination));
    return doubt;
}

struct doubt longer_match_doubt(const struct calculation *calculation,
                                const struct destination *match)
{
    if (!doubts_of(calculation)->any || is_host_prefix(&match->prefix))
        return (struct doubt){0};
    return rival_doubt(calculation, &match->prefix, ROUTE_NONE, true);
}

struct doubt router_path_doubt(const struct calculation *calculation)
{
    const struct root_doubts *doubts = doubts_of(calculation);
    return first_doubt(doubts->intra, first_doubt(doubts->unseen, doubts->transit));
}

struct doubt table_doubt(struct calculation *calculation)
{
    return route_doubt(calculation, NULL, NULL);
}
