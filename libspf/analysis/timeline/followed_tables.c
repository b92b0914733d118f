#include "libspf/analysis/timeline/followed_tables.h"

#include "libspf/analysis/timeline/stages.h"
#include "libspf/engine/incremental.h"
#include "libspf/model/topology_names.h"
#include "libspf/spf/locality.h"

struct followed_tables {
    struct lsa_versions versions;
    struct instance_state *ospf;
    struct pool *copies; /* during an update */
    bool before;         /* the update leaves out the queued changes */
    struct incremental *state;
    uint32_t router;
    struct table_set *tables;        /* NULL while they are out of date */
    struct near_addresses addresses; /* in the tables' pool */
    bool local;                      /* see table_is_local */
    bool skipped;                    /* the latest step was not wanted */
};

static const struct lsa_copy *known_version(struct lsa_versions *versions,
                                            const struct lsdb_entry *entry)
{
    const struct followed_tables *followed = (struct followed_tables *)versions;
    const struct known_lsa *known = map_find(&followed->ospf->lsas, (const void *)&entry);
    return known ? known_chosen(followed->copies, known, followed->before).copy : NULL;
}

static bool is_followed(const struct instance_state *ospf, unsigned topology)
{
    const struct timeline *timeline = ospf->timeline;
    unsigned id = timeline->follow.topology;
    if (timeline->follow.topology_name &&
        !topology_named(ospf->instance->context.version, timeline->follow.topology_name, &id))
        return false;
    return id == TOPOLOGIES || id == topology;
}

static bool can_update(const struct followed_tables *followed)
{
    return followed->state && incremental_can_update(followed->state) &&
           settings_equal(&followed->state->settings, followed->ospf->timeline->settings);
}

static void update_state(struct followed_tables *followed, bool before)
{
    const struct timeline *timeline = followed->ospf->timeline;
    followed->copies = pool_new(timeline->pool);
    followed->before = before;
    if (can_update(followed)) {
        incremental_update(followed->state);
        incremental_finish(followed->state);
    } else {
        pool_free(followed->state ? followed->state->pool : NULL);
        followed->state = incremental_of_versions(timeline->pool, followed->ospf->instance,
                                                  timeline->settings, &followed->versions);
    }
    pool_free(followed->copies);
}

static void calculate(struct followed_tables *followed, bool before)
{
    update_state(followed, before);
    struct pool *pool = pool_new(followed->ospf->timeline->pool);
    followed->tables = POOL_NEW(pool, struct table_set);
    followed->tables->pool = pool;
    followed->local = true;
    followed->addresses = (struct near_addresses){0};
    followed->skipped = false;
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!incremental_has_topology(followed->state, id) || !is_followed(followed->ospf, id))
            continue;
        struct calculation *calculation =
            calculation_new(pool_new(pool), incremental_topology(followed->state, id)->topology);
        calculation_run(calculation, followed->router);
        followed->tables->of[id] = route_table_keep(pool, calculation);
        followed->local = followed->local && table_is_local(calculation);
        add_near_addresses(pool, calculation, &followed->addresses);
        pool_free(calculation->pool);
    }
}

static void forget(struct followed_tables *followed)
{
    pool_free(followed->tables ? followed->tables->pool : NULL);
    followed->tables = NULL;
}

/* False if the packets have not yet told which router is meant. */
static bool catch_up(struct followed_tables *followed)
{
    const struct timeline *timeline = followed->ospf->timeline;
    uint32_t router = 0;
    if (!timeline_find_router(timeline, timeline->follow.router, &router))
        return false;
    if (router != followed->router)
        forget(followed);
    followed->router = router;
    if (!followed->tables)
        calculate(followed, true);
    return true;
}

static void note_lsa(const struct followed_tables *followed, const struct lsdb_entry *entry)
{
    if (followed->state)
        incremental_note_lsa(followed->state, entry);
}

void followed_learn(struct instance_state *ospf, const struct lsdb_entry *entry)
{
    if (!ospf->tables)
        return;
    forget(ospf->tables);
    ospf->tables->skipped = false;
    note_lsa(ospf->tables, entry);
}

/* Even a duplicate may show that one more area carries externals. */
void followed_note_arrival(struct instance_state *ospf, const struct lsdb_entry *entry)
{
    if (ospf->tables &&
        lsa_scope(ospf->instance->context.version, (uint16_t)entry->key.type) == SCOPE_AS)
        note_lsa(ospf->tables, entry);
}

void followed_note_hello(struct instance_state *ospf, const struct ospf_packet *hello)
{
    struct followed_tables *followed = ospf->tables;
    if (!followed)
        return;
    /* New options may be an event, and what held before them cannot be calculated later. */
    struct speaker_key key = {hello->router, hello->area, hello->hello.interface_id,
                              .address = hello->ip->source};
    const struct speaker *speaker = map_find(&ospf->instance->speakers, &key);
    if (followed->skipped && speaker && speaker->options != hello->options)
        (void)catch_up(followed);
    if (followed->state)
        (void)incremental_note_hello(followed->state, hello);
}

static bool is_stepping(const struct instance_state *ospf, const struct origin_state *origin)
{
    return origin->ospf == ospf && (origin->dirty.count || origin->switched);
}

static bool holds_address(uint8_t version, const uint8_t *lsa, const struct ip_address *address)
{
    size_t length = lsa ? lsa_from_bytes(version, lsa, LSA_HEADER_SIZE).header.length : 0;
    size_t size = family_bits(address->family) / 8;
    for (size_t at = LSA_HEADER_SIZE; at + size <= length; at++)
        if (memcmp(lsa + at, address->bytes, size) == 0)
            return true;
    return false;
}

/* A router owns what its LSAs hold, and while it has any, the sources of its Hellos. */
static bool may_change_owner(const struct origin_state *origin, const struct ip_address *address)
{
    uint8_t version = origin->ospf->instance->context.version;
    for (size_t i = 0; origin->key.part == PART_GRAPH && i < origin->lsas.count; i++) {
        const struct known_lsa *known = origin->lsas.at[i];
        if (holds_address(version, known->now, address) ||
            (known->dirty &&
             (!known->was || !known->now || holds_address(version, known->was, address))))
            return true;
    }
    return false;
}

static bool may_change_tables(const struct followed_tables *followed,
                              const struct origin_state *origin)
{
    VEC_EACH (const struct ip_address, address, followed->addresses)
        if (may_change_owner(origin, address))
            return true;
    return !followed->local || !can_update(followed) || followed->state->hellos_changed ||
           origin->key.part == PART_EXTERNAL ||
           lsa_is_near(followed->state->model, followed->router, origin->key.area,
                       origin->key.router);
}

static struct followed_tables *followed_of(struct instance_state *ospf)
{
    if (!ospf->tables) {
        ospf->tables = POOL_NEW(ospf->timeline->pool, struct followed_tables);
        *ospf->tables = (struct followed_tables){.versions = {known_version}, .ospf = ospf};
    }
    return ospf->tables;
}

const struct table_set *followed_step(struct instance_state *ospf, bool wanted)
{
    const struct timeline *timeline = ospf->timeline;
    bool stepping = false, changing = false;
    for (size_t i = 0; i < timeline->queue.count; i++)
        stepping |= is_stepping(ospf, timeline->queue.at[i]);
    if (!stepping)
        return NULL;
    struct followed_tables *followed = followed_of(ospf);
    followed->skipped = !wanted;
    if (wanted && !catch_up(followed))
        forget(followed);
    for (size_t i = 0; i < timeline->queue.count; i++) {
        const struct origin_state *origin = timeline->queue.at[i];
        if (!is_stepping(ospf, origin))
            continue;
        for (size_t k = 0; k < origin->dirty.count; k++)
            note_lsa(followed, origin->dirty.at[k]->entry);
        changing |= followed->tables && may_change_tables(followed, origin);
    }
    if (changing && !wanted)
        forget(followed);
    if (!changing || !wanted)
        return NULL;
    const struct table_set *before = followed->tables;
    calculate(followed, false);
    return before;
}

const struct table_set *followed_now(const struct instance_state *ospf)
{
    return ospf->tables->tables;
}
