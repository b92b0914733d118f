/* Links on which the LSAs of the two ends disagree. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/analysis/drain.h"

enum { COSTS_QUOTED = 3 };

static void report_one_sided(struct checker *checker, const struct area *area,
                             const struct link *link, const struct node *far)
{
    bool virtual = link->type == LINK_VIRTUAL;
    struct finding *finding =
        finding_in_area(checker, virtual ? "virtual-link-broken" : "one-sided-link", area->id);
    finding_headline(finding, "%s to %s", involve(finding, link->router),
                     involve(finding, far->id));
    finding_evidence(
        finding, "The first router advertises the link, but the second advertises no link back.");
    finding_consequence(finding, "No route uses it, in either direction.");
    finding_rests_on(finding, area, link->lsa);
    finding_rests_on(finding, area, far->lsa);
    finding_follows(finding, about_pair(link->router, far->id));
    finding_explains(finding, about_pair(link->router, far->id));
}

/* Of parallel links, only the first. */
static bool is_first_to_neighbor(const struct area *area, const struct link *link)
{
    size_t count = 0;
    return area_links_to(area, link->router, link->type, link->neighbor, &count) == link;
}

static void find_one_sided_links(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas) {
        VEC_EACH (const struct link, link, area->links) {
            if (link->type == LINK_TRANSIT || two_way_end(area, link) != NO_VERTEX)
                continue;
            const struct node *far = area_node(area, link->neighbor);
            if (far && is_first_to_neighbor(area, link) &&
                router_is_current(checker, area, link->router))
                report_one_sided(checker, area, link, far);
        }
    }
}

struct router_ids {
    uint32_t *at;
    size_t count, capacity;
};

static void tell_disagreement(struct finding *finding, const struct area *area,
                              const struct lan *lan, const struct router_ids *routers,
                              const char *verb, const char *rest)
{
    if (routers->count)
        finding_evidence(finding, "The network-LSA %s %s, %s.", verb,
                         involve_all(finding, routers->at, routers->count), rest);
    VEC_EACH (const uint32_t, router, *routers) {
        finding_rests_on(finding, area, area_node(area, *router)->lsa);
        finding_follows(finding, about_pair(lan->dr, *router));
        finding_explains(finding, about_pair(lan->dr, *router));
    }
}

/* A network-LSA that its own DR no longer links to is a leftover. */
static void examine_lan(struct checker *checker, const struct area *area, const struct lan *lan,
                        const struct router_ids *unlisted)
{
    struct router_ids absent = {0};
    if (!router_is_current(checker, area, lan->dr) || !area_link_to_lan(area, lan->dr, lan))
        return;
    VEC_EACH (const uint32_t, router, lan->routers)
        if (area_node(area, *router) && !area_link_to_lan(area, *router, lan))
            VEC_PUSH(checker->scratch, absent, *router);
    if (!absent.count && !unlisted->count)
        return;
    bool named = lan->prefix.address.family != FAMILY_NONE;
    struct finding *finding = finding_in_area(checker, "network-lsa-mismatch", area->id);
    finding_headline(finding, "%s, whose DR is %s",
                     named ? involve_prefix(finding, &lan->prefix) : "a LAN",
                     involve(finding, lan->dr));
    finding_rests_on(finding, area, lan->lsa);
    tell_disagreement(finding, area, lan, &absent, "lists",
                      "but no matching link to the LAN is advertised");
    tell_disagreement(finding, area, lan, unlisted, "lacks",
                      "although a link to the LAN is advertised");
    finding_consequence(finding, "No route to or from there can use the LAN.");
    if (named)
        finding_follows(finding, about_prefix(&lan->prefix));
}

static void find_lan_mismatches(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas) {
        struct router_ids *unlisted =
            POOL_ARRAY(checker->scratch, struct router_ids, area->lans.count);
        VEC_EACH (const struct link, link, area->links) {
            const struct lan *lan = link_lan(area, link);
            if (lan && two_way_end(area, link) == NO_VERTEX &&
                router_is_current(checker, area, link->router))
                VEC_PUSH(checker->scratch, unlisted[lan - area->lans.at], link->router);
        }
        for (size_t i = 0; i < area->lans.count; i++)
            examine_lan(checker, area, &area->lans.at[i], &unlisted[i]);
    }
}

/* The way back, on a point-to-point link or a LAN of two. */
static const struct link *opposite(const struct area *area, const struct link *link)
{
    if (link->type != LINK_TRANSIT)
        return link->type == LINK_POINT_TO_POINT ? link->reverse : NULL;
    const struct lan *lan = link_lan(area, link);
    if (!lan || lan->routers.count != 2 || lan->routers.at[0] != link->router)
        return NULL;
    return area_link_to_lan(area, lan->routers.at[1], lan);
}

/* 0 if it is not in the default topology, or is a stub router's. */
static uint32_t ordinary_cost(const struct area *area, const struct link *link)
{
    const struct metric *metric = link_metric(link, 0, area->excluding);
    return metric && metric->value != MAX_LINK_METRIC ? metric->value : 0;
}

static void compare_costs(struct checker *checker, const struct area *area)
{
    struct finding *finding = NULL;
    size_t count = 0;
    VEC_EACH (const struct link, link, area->links) {
        const struct link *back = opposite(area, link);
        if (!back || back->router <= link->router ||
            !router_is_current(checker, area, link->router))
            continue;
        uint32_t there = ordinary_cost(area, link), home = ordinary_cost(area, back);
        if (!there || !home || there == home)
            continue;
        if (!finding)
            finding = finding_in_area(checker, "asymmetric-cost", area->id);
        VEC_PUSH(checker->pool, finding->routers, link->router);
        VEC_PUSH(checker->pool, finding->routers, back->router);
        if (++count > COSTS_QUOTED)
            continue;
        finding_evidence(
            finding, "The link from %s to %s costs %u, and the reverse direction costs %u.",
            router_words(checker, link->router), router_words(checker, back->router), there, home);
        finding_cite(finding, link->lsa);
        finding_cite(finding, back->lsa);
    }
    if (!finding)
        return;
    finding_headline(finding, "%s", count_words(checker, count, "link"));
    finding_consequence(finding, "Replies may take a different path from requests.");
}

static void find_asymmetric_costs(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas)
        compare_costs(checker, area);
}

static const struct check checks[] = {
    {"one-sided-link", SEVERITY_WARNING, "RFC 2328 16.1 (2b)", find_one_sided_links,
     "A router advertises a link to a neighbor, but the neighbor advertises no link back.",
     "Compare the neighbor's state and the network type on both ends."},
    {"network-lsa-mismatch", SEVERITY_WARNING, "RFC 2328 12.4.2", find_lan_mismatches,
     "A network-LSA and the router-LSAs disagree about which routers are on a LAN.",
     "Check that router's adjacency with the DR, and its network type."},
    {"asymmetric-cost", SEVERITY_NOTE, "RFC 2328 2.1", find_asymmetric_costs,
     "A link between two routers costs more in one direction than in the other.",
     "If this is not intended, set the same cost and reference bandwidth on both ends."},
    {0},
};

const struct check_family database_links_checks = {"Database", checks, false};
