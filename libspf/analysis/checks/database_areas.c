/* Whether the areas hang together: the backbone, each area's way to it, and virtual links. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/lsdb/drift.h"

/* Routers of one area that two-way links join. */
struct area_partition {
    VEC(uint32_t) routers;
    bool current;
    bool has_border_router; /* by the B bit */
    bool in_backbone;       /* one of its routers is */
    bool borders_area;      /* one of them is at work in another area */
    bool border_elsewhere;  /* and has the B bit there */
};

static void note_attachments(const struct checker *checker, const struct area *area,
                             const struct router *router, struct area_partition *island)
{
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct attachment *other = &router->attachments[i];
        if (other->area == area)
            continue;
        island->in_backbone |= other->area->id == BACKBONE;
        if (router_is_current(checker, other->area, router->id)) {
            island->borders_area = true;
            island->border_elsewhere |= (other->node->flags & ROUTER_B) != 0;
        }
    }
}

/* One for each node; that of an island's first node has its routers, and the others none. */
static struct area_partition *list_islands(const struct checker *checker, const struct area *area)
{
    const struct area_evidence *known = area_evidence(checker, area);
    struct area_partition *islands =
        POOL_ARRAY(checker->scratch, struct area_partition, area->nodes.count);
    for (size_t i = 0; i < area->nodes.count; i++) {
        const struct node *node = &area->nodes.at[i];
        struct area_partition *island = &islands[known->island[i]];
        VEC_PUSH(checker->scratch, island->routers, node->id);
        island->current = known->current[i];
        island->has_border_router |= (node->flags & ROUTER_B) != 0;
        note_attachments(checker, area, model_router(checker->model, node->id), island);
    }
    return islands;
}

/* The area as captured, if a what-if has taken links from it; else NULL. */
static const struct area *before_failures(const struct checker *checker, const struct area *area)
{
    const struct model *unedited = checker->model->unedited;
    const struct area *captured = unedited ? model_area(unedited, area->id) : NULL;
    return captured && captured->links.count > area->links.count ? captured : NULL;
}

static bool bordered_before_failures(const struct checker *checker, const struct area *area)
{
    const struct area *captured = before_failures(checker, area);
    for (size_t i = 0; captured && i < captured->nodes.count; i++)
        if (captured->nodes.at[i].flags & ROUTER_B)
            return true;
    return false;
}

/* Any router's LSA may be the one that made the cut, or the next one may mend it. */
static void needs_settled_graph(struct finding *finding, const struct area *area)
{
    finding_needs_graph(finding, area);
    if (before_failures(finding->checker, area))
        return;
    VEC_EACH (const struct node, node, area->nodes)
        finding_needs_settled(finding, area, node->lsa);
}

/* A part that is not heard in the backbone is alive if it is still an ABR in another area. */
static void find_split_backbone(struct checker *checker)
{
    const struct area *area = model_area(checker->model, BACKBONE);
    if (!area)
        return;
    const struct area_partition *islands = list_islands(checker, area);
    VEC(const struct area_partition *) parts = {0};
    size_t largest = 0;
    for (const struct area_partition *island = islands; island < islands + area->nodes.count;
         island++) {
        if (!island->current && !island->border_elsewhere)
            continue;
        VEC_PUSH(checker->scratch, parts, island);
        if (island->routers.count > parts.at[largest]->routers.count)
            largest = parts.count - 1;
    }
    if (parts.count < 2)
        return;
    VEC(uint32_t) apart = {0};
    for (size_t i = 0; i < parts.count; i++)
        for (size_t j = 0; i != largest && j < parts.at[i]->routers.count; j++)
            VEC_PUSH(checker->scratch, apart, parts.at[i]->routers.at[j]);
    struct finding *finding = finding_in_area(checker, "backbone-split", BACKBONE);
    finding_headline(finding, "%s separated from the rest",
                     involve_all(finding, apart.at, apart.count));
    finding_evidence(finding,
                     "The backbone is in %zu parts that no two-way link joins; the largest "
                     "has %s, among them %s.",
                     parts.count, count_words(checker, parts.at[largest]->routers.count, "router"),
                     router_words(checker, parts.at[largest]->routers.at[0]));
    finding_consequence(finding, "Each part and its areas have no routes to the other parts.");
    uint32_t *firsts = POOL_ARRAY(checker->scratch, uint32_t, parts.count);
    for (size_t i = 0; i < parts.count; i++) {
        firsts[i] = parts.at[i]->routers.at[0];
        finding_cite(finding, area_node(area, firsts[i])->lsa);
    }
    needs_settled_graph(finding, area);
    VEC_EACH (const uint32_t, id, apart) { /* only the baseline may show that they live */
        const struct router *router = model_router(checker->model, *id);
        for (size_t i = 0; i < router->attachment_count; i++)
            if (only_in_baseline(checker->instance, router->attachments[i].area->id))
                finding_needs_graph(finding, router->attachments[i].area);
    }
    if (routers_are_unrelated(checker, firsts, parts.count))
        finding_doubt(
            finding,
            "the files share no router, link or LSA, so they may come from separate networks");
    finding_follows_cuts(finding, area);
    finding_explains(finding, about_reach(BACKBONE, 0));
}

/*
 * An ABR may have its backbone beyond the capture, as a provider's edge router has (RFC 4576), and
 * a network of one area needs none.
 */
static bool is_cut_off(const struct area_partition *island, bool backbone_seen,
                       bool bordered_before)
{
    if (!island->current || island->in_backbone)
        return false;
    return island->has_border_router ? island->borders_area && backbone_seen
                                     : island->borders_area || backbone_seen || bordered_before;
}

static void examine_area(struct checker *checker, const struct area *area)
{
    const struct area *backbone = model_area(checker->model, BACKBONE);
    const struct area_partition *islands = list_islands(checker, area);
    VEC(uint32_t) routers = {0};
    bool has_border_router = false, borders_area = false;
    bool bordered_before = bordered_before_failures(checker, area);
    for (const struct area_partition *island = islands; island < islands + area->nodes.count;
         island++) {
        if (!is_cut_off(island, backbone && backbone->nodes.count, bordered_before))
            continue;
        VEC_EACH (const uint32_t, router, island->routers)
            VEC_PUSH(checker->scratch, routers, *router);
        has_border_router |= island->has_border_router;
        borders_area |= island->borders_area;
    }
    if (!routers.count)
        return;
    struct finding *finding = finding_in_area(checker, "area-cut-off", area->id);
    finding_headline(finding, "%s", involve_all(finding, routers.at, routers.count));
    finding_evidence(finding, "No path within the area connects this part to a backbone router.");
    finding_consequence(finding, "Routes between this part and the other areas are missing.");
    finding_cite(finding, area_node(area, routers.at[0])->lsa);
    if (!borders_area && !bordered_before)
        finding_doubt(finding, "nothing shows that they are in the same network as the backbone");
    if (has_border_router)
        needs_settled_graph(finding, backbone);
    needs_settled_graph(finding, area);
    finding_follows_cuts(finding, area);
    finding_explains(finding, about_reach(area->id, 0));
}

static void find_cut_off_areas(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas)
        if (area->id != BACKBONE)
            examine_area(checker, area);
}

/* The area that the V bit gives a virtual link, if the link can run through none; else NULL. */
static const struct area *failed_transit(const struct checker *checker, const struct link *link)
{
    const struct router *router = model_router(checker->model, link->router);
    const struct area *failed = NULL;
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct area *area = router->attachments[i].area;
        const uint32_t *island = area_evidence(checker, area)->island;
        uint32_t far = router_vertex(area, link->neighbor);
        if (area->id == BACKBONE || far == NO_VERTEX ||
            !(router->attachments[i].node->flags & ROUTER_V))
            continue;
        if (area->kind == AREA_NORMAL && island[far] == island[router_vertex(area, link->router)])
            return NULL;
        failed = area;
    }
    return failed;
}

static struct finding *report_virtual(struct checker *checker, const char *code,
                                      const struct link *link)
{
    const struct area *backbone = model_area(checker->model, BACKBONE);
    struct finding *finding = finding_in_area(checker, code, BACKBONE);
    finding_headline(finding, "%s and %s", involve(finding, link->router),
                     involve(finding, link->neighbor));
    finding_rests_on(finding, backbone, link->lsa);
    finding_rests_on(finding, backbone, link->reverse->lsa);
    finding_follows(finding, about_pair(link->router, link->neighbor));
    return finding;
}

static void examine_virtual_link(struct checker *checker, const struct area *backbone,
                                 const struct link *link)
{
    if (!(area_node(backbone, link->neighbor)->flags & ROUTER_B)) {
        struct finding *finding = report_virtual(checker, "virtual-link-non-abr", link);
        finding_evidence(finding, "The virtual link ends on %s, whose router-LSA lacks the B bit.",
                         router_words(checker, link->neighbor));
        finding_consequence(finding, "Routers ignore its summaries.");
    }
    const struct area *transit =
        link->router < link->neighbor ? failed_transit(checker, link) : NULL;
    if (!transit)
        return;
    struct finding *finding = report_virtual(checker, "virtual-link-broken", link);
    finding_evidence(finding, "Both advertise the virtual link, but its transit %s %s.",
                     area_words(transit->id).text,
                     transit->kind == AREA_NORMAL ? "has no path between them"
                                                  : "is a stub area or an NSSA");
    finding_consequence(finding, "Traffic that is routed over it may be lost.");
    needs_settled_graph(finding, transit);
}

static void find_bad_virtual_links(struct checker *checker)
{
    const struct area *backbone = model_area(checker->model, BACKBONE);
    if (!backbone)
        return;
    VEC_EACH (const struct link, link, backbone->links)
        if (link->type == LINK_VIRTUAL && link->reverse &&
            router_is_current(checker, backbone, link->router))
            examine_virtual_link(checker, backbone, link);
}

static const struct check checks[] = {
    {"virtual-link-broken", SEVERITY_ERROR, "RFC 2328 15", find_bad_virtual_links,
     "Only one end advertises a virtual link, or its transit area cannot carry it.",
     "Configure it on both ends, through a normal area that joins them."},
    {"virtual-link-non-abr", SEVERITY_WARNING, "RFC 2328 15", NULL,
     "A virtual link ends on a router that is not an ABR.",
     "End it on an ABR, or find out why that router does not set the B bit."},
    {"backbone-split", SEVERITY_ERROR, "RFC 2328 3.7", find_split_backbone,
     "Working routers of the backbone have no path to each other within it.",
     "Restore the link between the parts, or join them with a virtual link."},
    {"area-cut-off", SEVERITY_ERROR, "RFC 2328 3.1", find_cut_off_areas,
     "An area, or a part of one, has no router in the backbone.",
     "Give it a link to the backbone, or a virtual link through a neighboring area."},
    {0},
};

const struct check_family database_areas_checks = {"Database", checks, false};
