#include "libspf/model/completeness.h"

#include "libparse/ospf/lsa_types.h"
#include "libspf/lsdb/printed.h"
#include "libspf/model/evidence.h"

struct gap_key {
    uint32_t kind, area, router, lan_id;
};

struct gap_search {
    struct pool *pool;
    const struct lsdb_instance *instance;
    struct completeness result;
    struct map known; /* struct gap_key */
    bool has_read_lsas;
};

static void add_gap(struct gap_search *search, struct gap gap)
{
    bool added = true;
    if (gap.kind == GAP_ROUTER || gap.kind == GAP_LAN)
        map_intern(&search->known, &(struct gap_key){gap.kind, gap.area, gap.router, gap.lan_id},
                   &added);
    if (!added)
        return;
    VEC_PUSH(search->pool, search->result.gaps, gap);
    search->result.counts[gap.kind]++;
}

/* Whether the LSA that a DD, request or ack named would be live now, had we seen it. */
static bool mention_current(const struct lsdb_instance *instance, const struct lsdb_entry *entry)
{
    const struct lsa_mention *mention = &entry->mention;
    return mention->frame.number != 0 && mention->age < MAX_AGE &&
           mention->time + (MAX_AGE - mention->age) * SECOND > lsdb_clock(instance, entry);
}

static bool mention_newer(const struct lsdb_entry *entry)
{
    struct lsa_header named = entry->copies->header;
    named.sequence = entry->mention.sequence;
    if (!entry->mention.has_sequence || lsa_compare_instances(&named, &entry->copies->header) <= 0)
        return false;
    /* A restarted router's lower numbers may be the present ones. */
    return entry->mention.time + SECOND > entry->copies->first_seen;
}

/* A router or LAN whose LSA we saw go is gone, not missing. OSPFv2 then knows no DR for the LAN. */
static void rule_out_gap(struct gap_search *search, uint8_t version, const struct lsa_key *key)
{
    enum lsa_role role = lsa_kind_of_type(version, (uint16_t)key->type)->role;
    struct gap_key router = {GAP_ROUTER, key->area, key->adv_router, 0};
    struct gap_key lan = {GAP_LAN, key->area, version == 2 ? 0 : key->adv_router, key->id};
    if (role == ROLE_ROUTER || role == ROLE_NETWORK)
        map_intern(&search->known, role == ROLE_ROUTER ? &router : &lan, NULL);
}

/* Counts the LSA, or rules out its gap if it is gone. */
static void read_lsa(struct gap_search *search, const struct lsdb_entry *entry)
{
    if (lsdb_live(search->instance, entry)) {
        search->result.live_lsas++;
    } else if (entry->copies) {
        search->result.aged_out_lsas += entry->copies->header.age < MAX_AGE;
        rule_out_gap(search, search->instance->context.version, &entry->key);
    }
}

static void add_graph_gap(struct gap_search *search, struct gap gap)
{
    if (!search->has_read_lsas)
        MAP_EACH (const struct lsdb_entry, entry, &search->instance->entries)
            read_lsa(search, entry);
    search->has_read_lsas = true;
    add_gap(search, gap);
}

static void search_entry(struct gap_search *search, const struct lsdb_instance *instance,
                         const struct lsdb_entry *entry)
{
    if (mention_current(instance, entry) && (!entry->copies || mention_newer(entry)))
        add_gap(search, (struct gap){.kind = entry->copies ? GAP_OUTDATED_LSA : GAP_UNSEEN_LSA,
                                     .area = entry->key.area,
                                     .router = entry->key.adv_router,
                                     .lsa = entry,
                                     .frame = entry->mention.frame});
}

static void expect_router(struct gap_search *search, const struct area *area, uint32_t router,
                          struct gap gap)
{
    gap.kind = GAP_ROUTER;
    gap.area = area->id;
    gap.router = router;
    if (!area_node(area, router))
        add_graph_gap(search, gap);
}

static struct gap witnessed_by(const struct lsdb_entry *lsa)
{
    return (struct gap){.lsa = lsa, .frame = lsa->copies->frame};
}

static void expect_lan(struct gap_search *search, const struct area *area, const struct link *link)
{
    struct gap gap = witnessed_by(link->lsa);
    gap.kind = GAP_LAN;
    gap.area = area->id;
    gap.router = link->neighbor;
    gap.lan_id = link->neighbor_interface_id;
    if (!area_lan(area, gap.lan_id, gap.router) &&
        !lan_is_known_absent(search->instance, area->id, link))
        add_graph_gap(search, gap);
}

static void search_area(struct gap_search *search, const struct area *area)
{
    VEC_EACH (const struct link, link, area->links) {
        if (link->type == LINK_TRANSIT)
            expect_lan(search, area, link);
        else if (!link->reverse)
            expect_router(search, area, link->neighbor, witnessed_by(link->lsa));
    }
    VEC_EACH (const struct lan, lan, area->lans)
        VEC_EACH (const uint32_t, router, lan->routers)
            expect_router(search, area, *router, witnessed_by(lan->lsa));
}

/* A capture on top may have brought the LSA since. */
static void search_unprinted(struct gap_search *search, const struct lsdb_instance *instance)
{
    VEC_EACH (const struct unprinted_lsa, lsa, instance->printed->unprinted) {
        const struct lsdb_entry *entry = map_find(&instance->entries, &lsa->key);
        if (!entry || !entry->copies)
            add_gap(search, (struct gap){.kind = GAP_UNPRINTED_LSA,
                                         .area = lsa->key.area,
                                         .router = lsa->key.adv_router,
                                         .lsa_id = lsa->key.id,
                                         .type = (uint16_t)lsa->key.type,
                                         .frame = lsa->line});
    }
}

/* `witness` implies LSAs of this role, and no printout shows that there are none. */
static void expect_type(struct gap_search *search, const struct model *model,
                        const struct area *area, enum lsa_role role,
                        const struct lsdb_entry *witness)
{
    static const uint16_t types[LSA_ROLES][2] = {
        [ROLE_INTER_AREA_PREFIX] = {V2_LSA_SUMMARY, V3_LSA_INTER_AREA_PREFIX},
        [ROLE_INTER_AREA_ROUTER] = {V2_LSA_ASBR_SUMMARY, V3_LSA_INTER_AREA_ROUTER},
        [ROLE_EXTERNAL] = {V2_LSA_EXTERNAL, V3_LSA_EXTERNAL},
        [ROLE_NSSA] = {V2_LSA_NSSA, V3_LSA_NSSA},
        [ROLE_INTRA_AREA_PREFIX] = {0, V3_LSA_INTRA_AREA_PREFIX},
    };
    struct gap gap = witnessed_by(witness);
    gap.kind = GAP_UNPRINTED_TYPE;
    gap.area = role == ROLE_EXTERNAL ? 0 : area->id;
    gap.type = types[role][model->version == 3];
    gap.router = witness->key.adv_router;
    if (!gap.type || printed_whole(model->instance, area->id, role))
        return;
    bool added = false;
    map_intern(&search->known, &(struct gap_key){gap.kind, gap.area, 0, gap.type}, &added);
    if (added)
        add_gap(search, gap);
}

static void search_types(struct gap_search *search, const struct model *model,
                         const struct area *area)
{
    const struct lsdb_entry *has[ADVERT_ASBR + 1] = {0};
    VEC_EACH (const struct advert, advert, area->adverts)
        has[advert->kind] = advert->lsa;
    bool lacks_externals = area->kind == AREA_NORMAL && !model->externals.count;
    bool has_abr = false;
    VEC_EACH (const struct node, node, area->nodes) {
        bool is_abr = node->flags & ROUTER_B, is_asbr = node->flags & ROUTER_E;
        has_abr |= is_abr;
        if (is_abr && !has[ADVERT_SUMMARY])
            expect_type(search, model, area, ROLE_INTER_AREA_PREFIX, node->lsa);
        if (is_asbr && lacks_externals)
            expect_type(search, model, area, ROLE_EXTERNAL, node->lsa);
        if (is_asbr && !is_abr && area->kind != AREA_NORMAL && !has[ADVERT_NSSA])
            expect_type(search, model, area, ROLE_NSSA, node->lsa);
        if (!has[ADVERT_STUB] && !has[ADVERT_LAN])
            expect_type(search, model, area, ROLE_INTRA_AREA_PREFIX, node->lsa);
    }
    if (has[ADVERT_ASBR] && lacks_externals)
        expect_type(search, model, area, ROLE_EXTERNAL, has[ADVERT_ASBR]);
    if (has_abr && !has[ADVERT_ASBR] && area->kind == AREA_NORMAL)
        VEC_EACH (const struct advert, external, model->externals)
            if (!model_router(model, external->adv_router))
                expect_type(search, model, area, ROLE_INTER_AREA_ROUTER, external->lsa);
}

static struct completeness search_model(struct pool *pool, const struct model *model, bool count)
{
    if (model->unedited) /* what a what-if took away is not missing from the capture */
        model = model->unedited;
    struct pool *scratch = pool_new(pool);
    struct gap_search search = {
        .pool = pool,
        .instance = model->instance,
        .known = map_make(scratch, sizeof(struct gap_key), sizeof(struct gap_key)),
        .has_read_lsas = count};
    MAP_EACH (const struct lsdb_entry, entry, &model->instance->entries) {
        if (count)
            read_lsa(&search, entry);
        search_entry(&search, model->instance, entry);
    }
    VEC_EACH (const struct area, area, model->areas)
        search_area(&search, area);
    if (model->instance->printed)
        search_unprinted(&search, model->instance);
    VEC_EACH (const struct area, area, model->areas)
        if (printed_area(model->instance, area->id))
            search_types(&search, model, area);
    MAP_EACH (const struct speaker, speaker, &model->instance->speakers)
        expect_router(&search, model_area(model, speaker->key.area), speaker->key.router,
                      (struct gap){.frame = speaker->frame});
    pool_free(scratch);
    return search.result;
}

struct completeness model_completeness(struct pool *pool, const struct model *model)
{
    const struct completeness *known = recorded_completeness(model);
    return known ? *known : search_model(pool, model, true);
}

struct completeness model_gaps(struct pool *pool, const struct model *model)
{
    return search_model(pool, model, false);
}
