/* One subnet on two LANs of an area. Between areas it is subnet-in-two-areas. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/spf/split_subnet.h"

struct reported_subnet {
    struct ip_prefix prefix;
};

static const char *routers_on(struct finding *finding, const struct area *area,
                              const struct advert *advert)
{
    const struct lan *lan = area_lan(area, advert->lan_id, advert->target);
    finding_rests_on(finding, area, lan->lsa);
    return involve_all(finding, lan->routers.at, lan->routers.count);
}

static void report_split(struct checker *checker, const struct area *area, const struct advert *a,
                         const struct advert *b)
{
    struct finding *finding = finding_in_area(checker, "subnet-on-two-lans", area->id);
    finding_headline(finding, "%s", involve_prefix(finding, &a->prefix));
    const char *first = routers_on(finding, area, a), *second = routers_on(finding, area, b);
    finding_evidence(finding, "One LAN joins %s, and another LAN joins %s. Each has its own DR.",
                     first, second);
    finding_consequence(
        finding, "A packet goes to the nearer LAN, and is lost if its address is on the other.");
    finding_needs_graph(finding, area);
    finding_follows(finding, about_pair(a->target, b->target));
    finding_follows(finding, about_prefix(&a->prefix));
}

static void examine_subnet(struct checker *checker, const struct topology *topology,
                           const struct destination *subnet, struct map *reported)
{
    for (uint32_t i = 0; i < subnet->candidate_count; i++) {
        const struct candidate *a = &subnet->candidates[i], *b = other_lan(topology, subnet, a);
        if (!b || a->area != b->area)
            continue;
        const struct area *area = &checker->model->areas.at[a->area];
        bool added = false;
        if (router_is_current(checker, area, a->advert->target) &&
            router_is_current(checker, area, b->advert->target))
            (void)map_intern(reported, &subnet->prefix, &added);
        if (added)
            report_split(checker, area, a->advert, b->advert);
    }
}

static void find_split_subnets(struct checker *checker)
{
    struct map reported = MAP_OF(checker->scratch, struct reported_subnet, prefix);
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!checker->model->has_topology[id] || checker->options->hides_topology[id])
            continue;
        const struct topology *topology = checker_topology(checker, id);
        VEC_EACH (const struct destination, subnet, topology->destinations)
            if (subnet->candidate_count > 1 && subnet->candidates->advert->kind == ADVERT_LAN)
                examine_subnet(checker, topology, subnet, &reported);
    }
}

static const struct check checks[] = {
    {"subnet-on-two-lans", SEVERITY_WARNING, "RFC 2328 16.1 (4)", find_split_subnets,
     "Two LANs of an area have the same subnet, each with its own routers and DR.",
     "If it is one LAN, repair the switch or VLAN between its parts. Otherwise renumber one."},
    {0},
};

const struct check_family split_subnets_checks = {"Database", checks, false};
