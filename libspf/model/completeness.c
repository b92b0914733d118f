#include "libspf/model/completeness.h"

struct gap_key {
    uint32_t kind, area, router, lan_id;
};

struct survey {
    struct pool *pool;
    struct completeness result;
    struct map known; /* struct gap_key */
};

static void add_gap(struct survey *survey, struct gap gap)
{
    bool added = true;
    if (gap.kind == GAP_ROUTER || gap.kind == GAP_LAN)
        map_intern(&survey->known, &(struct gap_key){gap.kind, gap.area, gap.router, gap.lan_id},
                   &added);
    if (!added)
        return;
    VEC_PUSH(survey->pool, survey->result.gaps, gap);
    survey->result.counts[gap.kind]++;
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

static void survey_entry(struct survey *survey, const struct lsdb_instance *instance,
                         const struct lsdb_entry *entry)
{
    survey->result.live_lsas += lsdb_live(instance, entry) != NULL;
    if ((!entry->copies || mention_newer(entry)) && mention_current(instance, entry))
        add_gap(survey, (struct gap){.kind = entry->copies ? GAP_OUTDATED_LSA : GAP_UNSEEN_LSA,
                                     .area = entry->key.area,
                                     .router = entry->key.adv_router,
                                     .lsa = entry,
                                     .frame = entry->mention.frame});
}

/* An LSA that we saw flushed is gone, not missing. Link State ID 0 is OSPFv3's usual choice. */
static bool ever_seen(const struct model *model, const struct lsdb_entry *witness,
                      struct lsa_key key)
{
    const uint32_t function_mask = 0xF;
    if (model->version != 2)
        key.type |= witness ? witness->key.type & ~function_mask : 0x2000U;
    const struct lsdb_entry *entry = map_find(&model->instance->entries, &key);
    return entry && entry->copies;
}

static void expect_router(struct survey *survey, const struct model *model, const struct area *area,
                          uint32_t router, struct gap gap)
{
    struct lsa_key key = {area->id, 1, model->version == 2 ? router : 0, router};
    gap.kind = GAP_ROUTER;
    gap.area = area->id;
    gap.router = router;
    if (!area_node(area, router) && !ever_seen(model, gap.lsa, key))
        add_gap(survey, gap);
}

static struct gap witnessed_by(const struct lsdb_entry *lsa)
{
    return (struct gap){.lsa = lsa, .frame = lsa->copies->frame};
}

static void expect_lan(struct survey *survey, const struct model *model, const struct area *area,
                       const struct link *link)
{
    struct gap gap = witnessed_by(link->lsa);
    gap.kind = GAP_LAN;
    gap.area = area->id;
    gap.router = link->neighbor;
    gap.lan_id = link->neighbor_interface_id;
    if (area_lan(area, gap.lan_id, gap.router))
        return;
    struct lsa_key key = {area->id, 2, gap.lan_id, gap.router};
    if (model->version == 2) {
        struct ip_address address = address_ipv4(gap.lan_id);
        const struct owned_address *owner = model_owner(model, &address);
        key.adv_router = owner ? owner->router : 0;
    }
    if (!ever_seen(model, link->lsa, key))
        add_gap(survey, gap);
}

static void survey_area(struct survey *survey, const struct model *model, const struct area *area)
{
    VEC_EACH (const struct link, link, area->links) {
        if (link->type == LINK_TRANSIT)
            expect_lan(survey, model, area, link);
        else if (!link->reverse)
            expect_router(survey, model, area, link->neighbor, witnessed_by(link->lsa));
    }
    VEC_EACH (const struct lan, lan, area->lans)
        VEC_EACH (const uint32_t, router, lan->routers)
            expect_router(survey, model, area, *router, witnessed_by(lan->lsa));
}

struct completeness model_completeness(struct pool *pool, const struct model *model)
{
    struct pool *scratch = pool_new(pool);
    struct survey survey = {
        .pool = pool, .known = map_make(scratch, sizeof(struct gap_key), sizeof(struct gap_key))};
    MAP_EACH (const struct lsdb_entry, entry, &model->instance->entries)
        survey_entry(&survey, model->instance, entry);
    VEC_EACH (const struct area, area, model->areas)
        survey_area(&survey, model, area);
    MAP_EACH (const struct speaker, speaker, &model->instance->speakers)
        expect_router(&survey, model, model_area(model, speaker->key.area), speaker->key.router,
                      (struct gap){.frame = speaker->frame});
    pool_free(scratch);
    return survey.result;
}
