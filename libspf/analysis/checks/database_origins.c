/* LSAs that do not fit their originator, or that it has abandoned. */
#include "libspf/analysis/checks/batch.h"
#include "libspf/analysis/listing.h"

/* Past LSRefreshTime, and past the 50 minutes that some routers take instead. */
enum { OVERDUE_AGE = 3300 };

static void report_non_border(struct checker *checker, const struct batch *batch)
{
    struct finding *finding = finding_of_batch(checker, "summary-from-non-abr", batch);
    finding->spans_areas = true;
    finding_explains(finding, about_adverts(batch->router));
    finding_evidence(finding, "It originates %s, and its router-LSA lacks the B bit.",
                     batch_words(checker, batch, "summary"));
    finding_consequence(finding, "Routers ignore such summaries.");
    finding_rests_on(finding, batch->key.area, area_node(batch->key.area, batch->router)->lsa);
    finding_needs_settled(finding, batch->key.area, batch->lsa);
}

static void find_non_border_summaries(struct checker *checker)
{
    struct map batches = batches_new(checker);
    VEC_EACH (const struct area, area, checker->model->areas)
        VEC_EACH (const struct advert, advert, area->adverts)
            if ((advert->kind == ADVERT_SUMMARY || advert->kind == ADVERT_ASBR) &&
                advert->metric.value != LS_INFINITY &&
                router_is_current(checker, area, advert->adv_router) &&
                !(area_node(area, advert->adv_router)->flags & ROUTER_B))
                batch_add_advert(&batches, area, advert);
    MAP_EACH (const struct batch, batch, &batches)
        report_non_border(checker, batch);
}

/* The model has tried the MT-DR's fallback. TC-LSAs have their own check. */
static bool dangles(const struct checker *checker, const struct area *area,
                    const struct advert *advert)
{
    if (advert->kind > ADVERT_STUB ||
        (advert->kind == ADVERT_LAN ? area_lan(area, advert->lan_id, advert->target) != NULL
                                    : area_node(area, advert->target) != NULL))
        return false;
    struct lsa lsa = copy_lsa(lsdb_live(checker->instance, advert->lsa));
    return lsa_kind(3, &lsa)->encoding != ENCODING_TRAFFIC_CLASS;
}

static bool refers_to_no_vertex(const struct checker *checker, const struct lsdb_entry *entry)
{
    const struct lsa_copy *live = lsdb_live(checker->instance, entry);
    if (!live)
        return false;
    struct lsa lsa = copy_lsa(live);
    const struct lsa_kind *kind = lsa_kind(3, &lsa);
    if (kind->role != ROLE_INTRA_AREA_PREFIX || kind->encoding == ENCODING_TRAFFIC_CLASS)
        return false;
    struct lsa_digest digest = lsa_digest(&lsa, &checker->instance->context, NULL);
    const struct item_reference *reference = &digest.first[ITEM_REFERENCE].reference;
    return digest.counts[ITEM_PREFIX] && !reference->to_router && !reference->to_network;
}

static void find_dangling_references(struct checker *checker)
{
    if (checker->model->version != 3)
        return;
    struct map batches = batches_new(checker);
    VEC_EACH (const struct area, area, checker->model->areas)
        VEC_EACH (const struct advert, advert, area->adverts)
            if (dangles(checker, area, advert))
                batch_add(&batches, area, advert->lsa);
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries)
        if (refers_to_no_vertex(checker, entry))
            batch_add(&batches, model_area(checker->model, entry->key.area), entry);
    MAP_EACH (const struct batch, batch, &batches) {
        const struct area *area = batch->key.area;
        if (!router_is_current(checker, area, batch->router))
            continue;
        struct finding *finding = finding_of_batch(checker, "dangling-reference", batch);
        finding->spans_areas = true;
        finding_explains(finding, about_adverts(batch->router));
        finding_evidence(finding, "It has %s whose router- or network-LSA does not exist.",
                         batch_words(checker, batch, "LSA"));
        finding_consequence(finding, "The prefixes in such an LSA give no route.");
        finding_needs_vertices(finding, area);
        finding_needs_settled(finding, area, batch->lsa);
        finding_needs_settled(finding, area, area_node(area, batch->router)->lsa);
    }
}

static void report_aging(struct checker *checker, const struct batch *batch, bool widespread)
{
    const struct lsa_copy *copy = lsdb_live(checker->instance, batch->lsa);
    unsigned age = copy_age(copy, lsdb_clock(checker->instance, batch->lsa));
    struct finding *finding = finding_of_batch(checker, "lsa-aging-out", batch);
    finding->spans_areas = true;
    finding_evidence(finding, "It is reachable, but has not refreshed %s, whose age is %u s.",
                     batch_words(checker, batch, "LSA"), age);
    finding_consequence(finding, "Its routes will be removed in %s.",
                        span_words(checker, (MAX_AGE - age) * SECOND));
    if (copy_age(copy, copy->last_seen) < OVERDUE_AGE && widespread)
        finding_doubt(finding,
                      "many LSAs are equally old, so the capture probably missed their refreshes");
    else if (batch->key.area && router_has_gap(checker, batch->key.area->id, batch->router))
        finding_doubt(finding, "the capture may lack a newer instance");
}

static void find_aging_lsas(struct checker *checker)
{
    struct map batches = batches_new(checker);
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
        const struct lsa_copy *live = lsdb_live(checker->instance, entry);
        enum lsa_scope scope = lsa_scope(checker->model->version, (uint16_t)entry->key.type);
        if (!live || live->header.do_not_age || scope == SCOPE_LINK ||
            copy_age(live, lsdb_clock(checker->instance, entry)) < OVERDUE_AGE)
            continue;
        const struct area *area =
            scope == SCOPE_AS ? NULL : model_area(checker->model, entry->key.area);
        if (area ? router_is_current(checker, area, entry->key.adv_router)
                 : router_is_alive(checker, entry->key.adv_router))
            batch_add(&batches, area, entry);
    }
    /* One router may have two: for its area, and for AS scope. */
    size_t count = map_count(&batches);
    MAP_EACH (const struct batch, batch, &batches)
        report_aging(checker, batch, count > 2 || count >= checker->model->routers.count);
}

static const struct check checks[] = {
    {"summary-from-non-abr", SEVERITY_WARNING, "RFC 2328 16.2", find_non_border_summaries,
     "A router that is not an ABR originates summaries.",
     "Attach it to the backbone, or restart its OSPF process to flush them."},
    {"dangling-reference", SEVERITY_WARNING, "RFC 5340 4.4.3.9", find_dangling_references,
     "An intra-area-prefix-LSA refers to a router- or network-LSA that does not exist.",
     "Restart the originator's OSPF process; if it recurs, report it to the vendor."},
    {"lsa-aging-out", SEVERITY_WARNING, "RFC 2328 12.4, 14", find_aging_lsas,
     "A reachable router's LSAs are within five minutes of MaxAge.",
     "Check the originator's load and refresh interval, and the flooding of its LSAs."},
    {0},
};

const struct check_family database_origins_checks = {"Database", checks, false};
