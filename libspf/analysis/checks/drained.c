/* Routers that are drained of transit traffic, and what they still draw. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/analysis/drain.h"

/* The externals of one router whose metrics were not raised with those of its links. */
struct own_externals {
    uint32_t router;
    size_t count;
    const struct advert *shortest;
};

static void count_externals(struct map *counts, const struct adverts *adverts)
{
    const struct lsdb_entry *last = NULL;
    VEC_EACH (const struct advert, advert, *adverts) {
        if (advert->kind < ADVERT_NSSA || advert->kind == ADVERT_ASBR ||
            advert->metric.value >= MAX_LINK_METRIC || advert->lsa == last ||
            advert->extra->forwarding.family != FAMILY_NONE)
            continue;
        struct own_externals *own = map_intern(counts, &advert->adv_router, NULL);
        if (!own->count++ || advert->prefix.length < own->shortest->prefix.length)
            own->shortest = advert;
        last = advert->lsa;
    }
}

static struct map externals_by_router(const struct checker *checker)
{
    struct map counts = MAP_OF(checker->scratch, struct own_externals, router);
    count_externals(&counts, &checker->model->externals);
    VEC_EACH (const struct area, area, checker->model->areas)
        count_externals(&counts, &area->adverts);
    return counts;
}

static struct finding *report_drain(struct checker *checker, const struct area *area,
                                    const struct node *node, enum drain drain)
{
    static const char *const signs[][2] = {
        [DRAIN_MAX_METRIC] = {"All its links have the largest metric, 65535.", "RFC 6987 2"},
        [DRAIN_R_BIT] = {"Its router-LSA has the R bit clear.", "RFC 5340 A.2"},
        [DRAIN_H_BIT] = {"Its router-LSA has the H bit.", "RFC 8770"}};
    struct finding *finding = finding_in_area(checker, "router-drained", area->id);
    finding->spans_areas = true;
    finding->reference = signs[drain][1];
    finding_headline(finding, "%s", involve(finding, node->id));
    finding_evidence(finding, "%s", signs[drain][0]);
    if (drain == DRAIN_H_BIT && node->transit)
        finding_consequence(finding, "Not every router of the area announces support for that "
                                     "bit, so only its link metrics keep traffic away.");
    else if (drain == DRAIN_MAX_METRIC)
        finding_consequence(finding, "It carries transit traffic only if there is no other path.");
    else
        finding_consequence(finding,
                            "It carries no transit traffic, even if there is no other path.");
    finding_cite(finding, node->lsa);
    return finding;
}

static void find_drained(struct checker *checker)
{
    struct map externals = {0};
    VEC_EACH (const struct area, area, checker->model->areas) {
        VEC_EACH (const struct node, node, area->nodes) {
            unsigned topology = 0;
            enum drain drain = node_first_drain(checker->model, node, &topology);
            if (!drain || !router_is_current(checker, area, node->id))
                continue;
            struct finding *finding = report_drain(checker, area, node, drain);
            if (topology)
                finding_topology(finding, topology);
            if (!externals.pool)
                externals = externals_by_router(checker);
            const struct own_externals *own = map_find(&externals, &node->id);
            if (own)
                finding_consequence(finding,
                                    "It still originates %s, such as %s. Traffic for external "
                                    "routes still goes to a drained router.",
                                    count_words(checker, own->count, "external"),
                                    involve_prefix(finding, &own->shortest->prefix));
        }
    }
}

static const struct check checks[] = {
    {"router-drained", SEVERITY_NOTE, "RFC 6987 2", find_drained,
     "A router is drained of transit traffic, by the largest metric on all links, the R bit or the "
     "H bit.",
     "If its maintenance or start-up is over, put it back into service."},
    {0},
};

const struct check_family drained_checks = {"Database", checks, false};
