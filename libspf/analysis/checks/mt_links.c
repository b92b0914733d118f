/* Links that only one end puts in a topology, and the areas that a topology leaves in pieces. */
#include "libspf/analysis/checks/mt.h"

/* An interface that lacks a topology which its neighbors offer it. */
struct omission {
    struct {
        uint32_t router, interface_id;
    } key;
    const struct link *link, *offer; /* its own, and the first neighbor's */
    struct router_list neighbors;
    bool cuts; /* the topology has no other way between the two */
};

struct scope {
    struct checker *checker;
    const struct area *area;
    unsigned id;
    const struct area_coverage *coverage;
    const struct area_evidence *known;
};

static bool is_in(const struct scope *scope, const struct link *link)
{
    return link_metric(link, scope->id, scope->area->excluding) != NULL;
}

/* Of the links like this one from its router to its neighbor, how many are in the topology. */
static size_t parallel_links(const struct scope *scope, const struct link *link)
{
    enum { MOST_COMPARED = 64 };
    size_t count = 0, in = 0;
    const struct link *all =
        area_links_to(scope->area, link->router, link->type, link->neighbor, &count);
    for (size_t i = 0; i < count && i < MOST_COMPARED; i++)
        in += is_in(scope, &all[i]);
    return in;
}

/* The far end's link, if it leaves out what this one has. A larger LAN may serve only some. */
static const struct link *unanswered(const struct scope *scope, const struct link *link)
{
    const struct area *area = scope->area;
    uint32_t far = is_in(scope, link) ? two_way_end(area, link) : NO_VERTEX;
    if (far == NO_VERTEX)
        return NULL;
    if (link->type != LINK_TRANSIT) /* which unnumbered parallel link is which cannot be told */
        return link->reverse && !is_in(scope, link->reverse) &&
                       parallel_links(scope, link) > parallel_links(scope, link->reverse)
                   ? link->reverse
                   : NULL;
    const struct lan *lan = &area->lans.at[far - area->nodes.count];
    if (lan->routers.count != 2)
        return NULL;
    const struct link *back =
        area_link_to_lan(area, lan->routers.at[lan->routers.at[0] == link->router], lan);
    return back && !is_in(scope, back) ? back : NULL;
}

static void report_omission(const struct scope *scope, struct omission *omission)
{
    struct checker *checker = scope->checker;
    const struct link *link = omission->link;
    struct finding *finding =
        finding_in_topology(checker, "mt-one-sided-link", scope->area, scope->id);
    const char *router = router_words(checker, link->router);
    const char *neighbor = router_words(checker, omission->offer->router);
    size_t others = VEC_SORT_UNIQUE(omission->neighbors, compare_u32) - 1;
    bool takes_part = scope->coverage->presence[router_vertex(scope->area, link->router)];
    VEC_PUSH(checker->scratch, omission->neighbors, link->router);
    headline_routers(finding, &omission->neighbors);
    finding_evidence(
        finding, "%s gives their link metric %u in this topology, and %s gives it none%s%s.",
        neighbor, link_metric(omission->offer, scope->id, scope->area->excluding)->value, router,
        link->ipv4.family ? " on " : "", link->ipv4.family ? address_text(&link->ipv4).text : "");
    if (others)
        finding_evidence(finding, "%s to %s in the topology.",
                         takes_part ? "That interface leads" : "Its interfaces lead",
                         count_words(checker, others, "more router"));
    finding_consequence(finding, "The topology does not use the link in either direction%s.",
                        omission->cuts ? ", and has no other path between them in the area" : "");
    finding_remedy(finding, "Add the topology to that interface of %s, or remove it at %s.", router,
                   neighbor);
    if (!takes_part) { /* RFC 4915 6 (1): an area is upgraded router by router */
        finding->severity = SEVERITY_NOTE;
        finding_evidence(finding, "%s has no link or prefix in this topology in this area.",
                         router);
    }
    if (!takes_part || (omission->cuts && link->type == LINK_TRANSIT))
        finding_follows(finding, about_reach(scope->area->id, scope->id));
    else if (omission->cuts)
        finding_explains(finding, about_reach(scope->area->id, scope->id));
    if (router_has_gap(checker, scope->area->id, link->router) ||
        router_has_gap(checker, scope->area->id, omission->offer->router))
        finding_doubt(finding, "the capture lacks an LSA of one of them");
}

static void find_omissions(const struct scope *scope)
{
    const struct area *area = scope->area;
    struct map omissions = MAP_OF(scope->checker->scratch, struct omission, key);
    VEC_EACH (const struct link, link, area->links) {
        const struct link *back = unanswered(scope, link);
        if (!back || !router_is_current(scope->checker, area, link->router))
            continue;
        uint32_t near = router_vertex(area, link->router), far = router_vertex(area, back->router);
        if (far == NO_VERTEX ||
            (scope->id == 0 && area->excluding && scope->coverage->presence[far] == PRESENCE_NONE))
            continue; /* exclusion-router-cut-off */
        /* A router that has nothing in the topology is one cause, however many links it has. */
        struct omission wanted = {
            .key = {back->router, scope->coverage->presence[far] ? back->interface_id : 0}};
        struct omission *omission = map_intern(&omissions, &wanted.key, NULL);
        if (!omission->link) {
            omission->link = back;
            omission->offer = link;
        }
        VEC_PUSH(scope->checker->scratch, omission->neighbors, link->router);
        omission->cuts |= scope->coverage->island[near] != scope->coverage->island[far];
    }
    MAP_EACH (struct omission, omission, &omissions)
        report_omission(scope, omission);
}

/* RFC 2328 3.7: the pieces of an area still reach each other if each has its own way out. */
static bool *islands_with_way_out(const struct scope *scope)
{
    const struct area *backbone = model_area(scope->checker->model, BACKBONE);
    bool *way_out = POOL_ARRAY(scope->checker->scratch, bool, scope->area->nodes.count);
    for (uint32_t vertex = 0; scope->area != backbone && vertex < scope->area->nodes.count;
         vertex++) {
        const struct node *node = &scope->area->nodes.at[vertex];
        uint32_t inside = backbone ? router_vertex(backbone, node->id) : NO_VERTEX;
        way_out[scope->coverage->island[vertex]] |=
            inside == NO_VERTEX
                ? (node->flags & ROUTER_B) != 0
                : checker_coverage(scope->checker, backbone, scope->id)->island[inside] ==
                      scope->coverage->backbone_island;
    }
    return way_out;
}

/* Each stretch of the area that its adjacencies join has one main island: this gives them. */
static uint32_t *main_islands(const struct scope *scope)
{
    const struct area_coverage *coverage = scope->coverage;
    uint32_t *main_of = POOL_ARRAY(scope->checker->scratch, uint32_t, scope->area->nodes.count);
    for (uint32_t vertex = 0; vertex < scope->area->nodes.count; vertex++) {
        uint32_t stretch = scope->known->island[vertex];
        if (stretch == vertex || coverage->size[vertex] > coverage->size[main_of[stretch]])
            main_of[stretch] = vertex;
    }
    return main_of;
}

static void suggest_link(const struct scope *scope, struct finding *finding,
                         const uint32_t *main_of)
{
    const struct area *area = scope->area;
    const uint32_t *island = scope->coverage->island;
    VEC_EACH (const struct link, link, area->links) {
        uint32_t near = router_vertex(area, link->router), far = two_way_end(area, link);
        if (near == NO_VERTEX || far == NO_VERTEX || !scope->coverage->presence[near] ||
            island[near] == island[far] || island[far] != main_of[scope->known->island[near]])
            continue;
        finding_remedy(
            finding,
            "Add the topology to a link between the islands, such as that from %s to %s%s.",
            router_words(scope->checker, link->router),
            link->type == LINK_TRANSIT ? "the LAN of DR " : "",
            router_words(scope->checker, link->neighbor));
        return;
    }
}

static void find_pieces(const struct scope *scope)
{
    struct checker *checker = scope->checker;
    const struct area_coverage *coverage = scope->coverage;
    const uint32_t *main_of = main_islands(scope);
    const bool *way_out = islands_with_way_out(scope);
    struct router_list apart = {0};
    size_t pieces = 1;
    bool healed = true;
    for (uint32_t vertex = 0; vertex < scope->area->nodes.count; vertex++) {
        uint32_t island = coverage->island[vertex], main = main_of[scope->known->island[vertex]];
        if (!coverage->presence[vertex] || island == main)
            continue;
        VEC_PUSH(checker->scratch, apart, scope->area->nodes.at[vertex].id);
        if (coverage->size[main] == 1) /* then it is no more the rest than any other */
            VEC_PUSH(checker->scratch, apart, scope->area->nodes.at[main].id);
        pieces += island == vertex;
        healed &= way_out[island] && way_out[main];
    }
    if (!apart.count)
        return;
    struct finding *finding = finding_in_topology(checker, "mt-partition", scope->area, scope->id);
    finding->spans_areas = true;
    headline_routers(finding, &apart);
    finding_evidence(finding,
                     "The topology is split into %zu islands. Of its %zu routers in the area, %s "
                     "no path to the others in this topology, although the adjacencies are up.",
                     pieces, coverage->routers, apart.count == 1 ? "this one has" : "these have");
    finding_consequence(finding, healed
                                     ? "Traffic between the islands has to go through the backbone."
                                     : "Prefixes in one island are unreachable from the others.");
    if (healed)
        finding->severity = SEVERITY_NOTE;
    suggest_link(scope, finding, main_of);
    finding_needs_graph(finding, scope->area);
    finding_relays(finding, about_reach(scope->area->id, scope->id));
}

static void find_in_areas(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas) {
        for (unsigned id = !default_is_partial(area); id < TOPOLOGIES; id++) {
            if (!checker->model->has_topology[id])
                continue;
            struct scope scope = {checker, area, id, checker_coverage(checker, area, id),
                                  area_evidence(checker, area)};
            find_omissions(&scope);
            if (scope.coverage->islands > 1)
                find_pieces(&scope);
        }
    }
}

static const struct check checks[] = {
    {"mt-one-sided-link", SEVERITY_WARNING, "RFC 4915 3.6", find_in_areas,
     "One end of a link has it in a topology, and the other does not. It is a note if the other "
     "router has no link or prefix in that topology.",
     "Configure the topology on both ends of the link, or on neither."},
    {"mt-partition", SEVERITY_ERROR, "RFC 4915 5", NULL,
     "In one area, a topology is split into islands that none of its links join. It is a note if "
     "each island reaches the backbone.",
     "Add the topology to links that join the islands."},
    {0},
};

const struct check_family mt_links_checks = {"Multi-topology", checks, false};
