/* LSAs that the routers should have, and that the input shows them not to have. */
#include "libparse/ospf/lsa_types.h"
#include "libspf/analysis/checks/batch.h"

/* The routers whose transit links lead to one network that has no LSA. */
struct absent_lan {
    struct {
        uint32_t id, dr;
    } key;                   /* `dr` is 0 in OSPFv2 */
    const struct link *lead; /* the DR's own link */
    VEC(uint32_t) routers;
    bool current, unproven;
};

static const struct lsdb_entry *former_lsa(const struct checker *checker, const struct area *area,
                                           const struct absent_lan *lan)
{
    struct lsa_key key = {area->id, checker->model->version == 2 ? V2_LSA_NETWORK : V3_LSA_NETWORK,
                          lan->key.id, lan->lead->router};
    const struct lsdb_entry *entry = map_find(&checker->instance->entries, &key);
    return entry && entry->copies ? entry : NULL;
}

static void report_absent_lan(struct checker *checker, const struct area *area,
                              struct absent_lan *lan)
{
    const struct lsdb_entry *former = former_lsa(checker, area, lan);
    const struct area_evidence *known = area_evidence(checker, area);
    uint32_t dr = lan->lead->router;
    if (former ? known->clock - former->copies->first_seen < known->settling : lan->unproven)
        return;
    struct finding *finding = finding_in_area(checker, "network-lsa-missing", area->id);
    finding_headline(finding, "the LAN whose DR is %s, %s %s", involve(finding, dr),
                     checker->model->version == 2 ? "at" : "on interface",
                     id_text(lan->key.id).text);
    finding_evidence(finding, "%s have transit links to it, but %s.",
                     involve_all(finding, lan->routers.at, lan->routers.count),
                     !former                  ? "the DR originates no network-LSA"
                     : entry_aged_out(former) ? "its network-LSA aged out"
                                              : "its network-LSA was flushed and did not return");
    finding_consequence(finding, "No route crosses the LAN.");
    if (former)
        finding_cite(finding, former);
    finding_needs_graph(finding, area);
    VEC_EACH (const uint32_t, router, lan->routers) {
        finding_rests_on(finding, area, area_node(area, *router)->lsa);
        if (*router == dr)
            continue;
        finding_follows(finding, about_pair(dr, *router));
        finding_explains(finding, about_pair(dr, *router));
    }
}

/* A link of one side alone is that router's leftover. */
static void examine_lans(struct checker *checker, const struct area *area)
{
    bool v2 = checker->model->version == 2;
    struct map lans = MAP_OF(checker->scratch, struct absent_lan, key);
    VEC_EACH (const struct link, link, area->links) {
        if (link->type != LINK_TRANSIT || link_lan(area, link))
            continue;
        struct absent_lan like = {.key = {link->neighbor_interface_id, v2 ? 0 : link->neighbor}};
        struct absent_lan *lan = map_intern(&lans, &like.key, NULL);
        if (link->interface_id == lan->key.id && (v2 || link->router == link->neighbor))
            lan->lead = link;
        lan->current |= router_is_current(checker, area, link->router);
        lan->unproven |= !lan_is_known_absent(checker->instance, area->id, link);
        VEC_PUSH(checker->scratch, lan->routers, link->router);
    }
    MAP_EACH (struct absent_lan, lan, &lans)
        if (lan->lead && lan->current && VEC_SORT_UNIQUE(lan->routers, compare_u32) > 1 &&
            !(former_lsa(checker, area, lan) &&
              lsdb_live(checker->instance, former_lsa(checker, area, lan))))
            report_absent_lan(checker, area, lan);
}

static void find_absent_lans(struct checker *checker)
{
    VEC_EACH (const struct area, area, checker->model->areas)
        examine_lans(checker, area);
}

/* The area in which we listened for all of the LSA's life, while its originator was there. */
static const struct area *watched_area(const struct checker *checker,
                                       const struct lsdb_entry *entry)
{
    const struct router *router = model_router(checker->model, entry->key.adv_router);
    for (size_t i = 0; router && i < router->attachment_count; i++) {
        const struct area *area = router->attachments[i].area;
        const struct lsdb_area *seen = map_find(&checker->instance->areas, &area->id);
        if (entry->carriers & seen->carrier_bit && seen->continuity.last_adjacent &&
            seen->continuity.broken < entry->copies->first_seen &&
            router_is_current(checker, area, router->id))
            return area;
    }
    return NULL;
}

static void find_aged_lsas(struct checker *checker)
{
    struct map batches = batches_new(checker);
    struct map dropped = map_make(checker->scratch, sizeof(uint32_t), sizeof(uint32_t));
    MAP_EACH (const struct outage, outage, &checker->watch->history->outages)
        if (outage->instance == checker->instance)
            map_intern(&dropped, &outage->latest.neighbor, NULL);
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
        if (!entry->copies || lsdb_live(checker->instance, entry) || !entry_aged_out(entry) ||
            lsa_scope(checker->model->version, (uint16_t)entry->key.type) == SCOPE_LINK ||
            lsa_kind_of_type(checker->model->version, (uint16_t)entry->key.type)->role ==
                ROLE_NETWORK)
            continue;
        const struct area *area = watched_area(checker, entry);
        if (area)
            batch_add(&batches, area, entry);
    }
    MAP_EACH (const struct batch, batch, &batches) {
        struct finding *finding = finding_of_batch(checker, "lsa-aged-out", batch);
        finding->spans_areas = true;
        finding_evidence(finding, "It is reachable, but it neither refreshed nor withdrew %s.",
                         lsa_subject_words(checker, batch->lsa));
        if (batch->count > 1)
            finding_evidence(finding, "The same applies to %s.",
                             count_words(checker, batch->count - 1, "more LSA"));
        finding_consequence(finding, "The LSA aged out, and its routes are gone.");
        finding_needs_whole(finding, batch->key.area);
        if (!finding->doubt && map_find(&dropped, &batch->router))
            finding_doubt(finding, "the router lost an adjacency, and may have been cut off");
    }
}

static const struct check checks[] = {
    {"network-lsa-missing", SEVERITY_ERROR, "RFC 2328 12.4.2", find_absent_lans,
     "A DR and its neighbors have transit links to a LAN, and its network-LSA is missing or "
     "flushed.",
     "Reset the DR's interface, and check that no other router has its address."},
    {"lsa-aged-out", SEVERITY_WARNING, "RFC 2328 12.4, 14", find_aged_lsas,
     "A reachable router's LSA reached MaxAge, and was neither refreshed nor withdrawn.",
     "Check the originator's load and refresh interval, and the flooding of its LSAs."},
    {0},
};

const struct check_family database_absent_checks = {"Database", checks, false};
