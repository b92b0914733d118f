/* Routers that the capture saw go, and routers that a what-if cuts off. */
#include "libspf/analysis/checks/checker.h"

struct router_list {
    uint32_t *at;
    size_t count, capacity;
};

/* One island of an area: the vertices that two-way links join. */
struct island_loss {
    struct router_list routers;
    const struct lsdb_entry *witness; /* an LSA from outside that dropped it during the capture */
    bool drop_seen;                   /* we have that LSA from before the drop too */
    bool open;                        /* an LSA that we lack may still join it to the rest */
};

static bool is_heard(const struct checker *checker, uint32_t router)
{
    MAP_EACH (const struct speaker, speaker, &checker->instance->speakers)
        if (speaker->key.router == router && speaker_is_current(checker, speaker))
            return true;
    return false;
}

/* Another finding may know better, as of a router that has only changed its id. */
static bool is_gone(const struct checker *checker, uint32_t router)
{
    struct finding_subject subject = about_router(router);
    return !router_is_alive(checker, router) && !map_find(&checker->causes, &subject) &&
           !is_heard(checker, router);
}

static const struct lsdb_entry *vertex_lsa(const struct area *area, uint32_t vertex)
{
    return vertex < area->nodes.count ? area->nodes.at[vertex].lsa
                                      : area->lans.at[vertex - area->nodes.count].lsa;
}

/* `near` lists `far`, which does not list it back. */
static void note_one_way(const struct checker *checker, const struct area *area,
                         struct island_loss *islands, uint32_t near, uint32_t far)
{
    const struct area_evidence *known = area_evidence(checker, area);
    struct island_loss *island = &islands[known->island[near]];
    if (far == NO_VERTEX) {
        island->open |= known->graph_gaps != 0;
        return;
    }
    const struct lsdb_entry *lsa = vertex_lsa(area, far);
    const struct lsa_copy *live = lsdb_live(checker->instance, lsa);
    island->open |= router_has_gap(checker, area->id, lsa->key.adv_router);
    if (known->current[far] && live && !live->baseline && live->birth > known->first_time)
        island->witness = lsa;
}

static void note_borders(const struct checker *checker, const struct area *area,
                         struct island_loss *islands)
{
    VEC_EACH (const struct link, link, area->links)
        if (!link_is_two_way(area, link) && router_vertex(area, link->router) != NO_VERTEX)
            note_one_way(checker, area, islands, router_vertex(area, link->router),
                         far_vertex(area, link));
    VEC_EACH (const struct lan, lan, area->lans)
        VEC_EACH (const uint32_t, router, lan->routers)
            if (!area_link_to_lan(area, *router, lan))
                note_one_way(checker, area, islands, lan_vertex(area, lan->id, lan->dr),
                             router_vertex(area, *router));
}

/* A router that was dropped, and whose own LSA was then flushed or aged out. */
static bool lsa_is_over(const struct checker *checker, const struct lsdb_entry *entry)
{
    return entry->copies && !lsdb_live(checker->instance, entry) &&
           lsa_kind_of_type(checker->model->version, (uint16_t)entry->key.type)->role ==
               ROLE_ROUTER;
}

static void note_drops(const struct checker *checker, const struct area *area,
                       struct island_loss *islands, struct router_list *dropped)
{
    MAP_EACH (const struct outage, outage, &checker->watch->history->outages) {
        if (outage->instance != checker->instance || !outage->down ||
            outage->key.lsa->key.area != area->id)
            continue;
        uint32_t vertex = router_vertex(area, outage->latest.neighbor);
        VEC_PUSH(checker->scratch, *dropped, outage->latest.neighbor);
        if (vertex == NO_VERTEX)
            continue;
        struct island_loss *island = &islands[area_evidence(checker, area)->island[vertex]];
        island->witness = outage->key.lsa;
        island->drop_seen = true;
    }
    VEC_SORT_UNIQUE(*dropped, compare_u32);
}

static struct finding *report_lost(struct checker *checker, const struct area *area,
                                   const struct router_list *routers)
{
    struct finding *finding = finding_in_area(checker, "unreachable-router", area->id);
    finding->spans_areas = true;
    finding_headline(finding, "%s", involve_all(finding, routers->at, routers->count));
    finding_follows_cuts(finding, area);
    finding_follows(finding, about_reach(area->id, 0));
    return finding;
}

static void report_island(struct checker *checker, const struct area *area,
                          const struct island_loss *island)
{
    struct finding *finding = report_lost(checker, area, &island->routers);
    finding_evidence(finding,
                     "During the capture, %s dropped its adjacency to this part of the network, "
                     "and no two-way link is left.",
                     router_words(checker, island->witness->key.adv_router));
    finding_consequence(finding, "The rest of the area has lost the routes to that part.");
    finding_cite(finding, island->witness);
    if (island->open)
        finding_doubt(finding, "the capture lacks LSAs that may show another link");
    else if (!island->drop_seen)
        finding_needs_settled(finding, area, island->witness);
    VEC_EACH (const uint32_t, router, island->routers)
        finding_explains(finding, about_adverts(*router));
}

static void find_departed(struct checker *checker, const struct area *area,
                          const struct router_list *dropped)
{
    struct router_list routers = {0};
    VEC(const struct lsdb_entry *) lsas = {0};
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
        uint32_t router = entry->key.adv_router;
        if (entry->key.area != area->id || !lsa_is_over(checker, entry) || area_node(area, router))
            continue;
        bool flush_seen = map_find(&checker->watch->history->lsa_histories, &entry) &&
                          entry->copies->header.age >= MAX_AGE;
        if ((flush_seen || VEC_FIND(*dropped, &router, compare_u32)) && is_gone(checker, router) &&
            !router_has_gap(checker, area->id, router)) {
            VEC_PUSH(checker->scratch, routers, router);
            VEC_PUSH(checker->scratch, lsas, entry);
        }
    }
    if (!VEC_SORT_UNIQUE(routers, compare_u32))
        return;
    struct finding *finding = report_lost(checker, area, &routers);
    finding_evidence(finding, "The router-LSA was flushed or aged out, and did not return.");
    finding_consequence(finding, "The rest of the area has lost the routes that the LSA gave.");
    for (size_t i = 0; i < lsas.count; i++) {
        finding_cite(finding, lsas.at[i]);
        if (lsas.at[i]->copies->header.age < MAX_AGE)
            finding_needs_whole(finding, area);
    }
}

/* Those that we did not see go may have been retired, so they are only a note. */
static void report_lingering(struct checker *checker, const struct area *area,
                             const struct island_loss *islands)
{
    VEC(uint32_t) routers = {0};
    const struct area_evidence *known = area_evidence(checker, area);
    VEC_EACH (const struct node, node, area->nodes)
        if (!router_is_current(checker, area, node->id) &&
            !(islands[known->island[node - area->nodes.at]].witness && is_gone(checker, node->id)))
            VEC_PUSH(checker->scratch, routers, node->id);
    if (!routers.count || known->graph_gaps)
        return;
    struct finding *finding = finding_in_area(checker, "unreachable-router", area->id);
    finding->severity = SEVERITY_NOTE;
    finding_headline(finding, "%s", involve_all(finding, routers.at, routers.count));
    finding_evidence(finding,
                     "No two-way link connects this part of the network to the rest of the area.");
    finding_consequence(finding,
                        "The LSAs of that part give no routes, and stay until they age out.");
    VEC_EACH (const uint32_t, router, routers)
        finding_cite(finding, area_node(area, *router)->lsa);
    finding_follows_cuts(finding, area);
    if (area->id == BACKBONE)
        finding_follows(finding, about_reach(BACKBONE, 0));
}

static void find_captured_losses(struct checker *checker, const struct area *area)
{
    const struct area_evidence *known = area_evidence(checker, area);
    struct island_loss *islands =
        POOL_ARRAY(checker->scratch, struct island_loss, area->nodes.count + area->lans.count);
    struct router_list dropped = {0};
    for (size_t i = 0; i < area->nodes.count; i++) {
        uint32_t router = area->nodes.at[i].id;
        struct island_loss *island = &islands[known->island[i]];
        if (known->current[i] || !is_gone(checker, router))
            continue;
        VEC_PUSH(checker->scratch, island->routers, router);
        island->open |= router_has_gap(checker, area->id, router);
    }
    note_borders(checker, area, islands);
    note_drops(checker, area, islands, &dropped);
    for (size_t i = 0; i < area->nodes.count + area->lans.count; i++)
        if (islands[i].routers.count && islands[i].witness)
            report_island(checker, area, &islands[i]);
    report_lingering(checker, area, islands);
    find_departed(checker, area, &dropped);
}

/* A router that the what-if fails is not in the model, and is no news. */
static void find_separated(struct checker *checker, const struct area *area)
{
    const struct area *captured = model_area(checker->model->unedited, area->id);
    if (!captured || captured->links.count <= area->links.count)
        return;
    const struct area_evidence *known = area_evidence(checker, area);
    const uint32_t *before = find_islands(checker->scratch, captured);
    uint32_t largest = main_vertex(checker, area);
    struct router_list routers = {0};
    for (uint32_t vertex = 0; largest != NO_VERTEX && vertex < area->nodes.count; vertex++) {
        uint32_t router = area->nodes.at[vertex].id;
        if (known->island[vertex] != known->island[largest] &&
            before[router_vertex(captured, router)] ==
                before[router_vertex(captured, area->nodes.at[largest].id)] &&
            model_router(checker->model, router)->attachment_count == 1)
            VEC_PUSH(checker->scratch, routers, router);
    }
    /* The backbone's parts have a check of their own, and another area's may have an ABR. */
    VEC_EACH (const struct node, node, area->nodes)
        if (node->flags & ROUTER_B)
            for (size_t i = routers.count; i--;)
                if (known->island[router_vertex(area, routers.at[i])] ==
                    known->island[node - area->nodes.at])
                    routers.at[i] = routers.at[--routers.count];
    if (!VEC_SORT_UNIQUE(routers, compare_u32))
        return;
    struct finding *finding = report_lost(checker, area, &routers);
    finding_evidence(
        finding,
        "The what-if leaves no path between this part of the network and the rest of the area.");
    finding_consequence(finding, "The rest of the area loses the routes to that part.");
    finding_needs_graph(finding, area);
}

static void find_lost_routers(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas) {
        find_captured_losses(checker, area);
        if (checker->model->unedited)
            find_separated(checker, area);
    }
}

static const struct check checks[] = {
    {"unreachable-router", SEVERITY_WARNING, "RFC 2328 14", find_lost_routers,
     "A router is down or cut off at the end of the capture, or a what-if cuts it off. It is a "
     "note if that happened before the capture began.",
     "If this is not expected, check each such router and its links."},
    {0},
};

const struct check_family lost_routers_checks = {"Losses", checks, false};
