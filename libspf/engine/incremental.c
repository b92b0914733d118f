#include "libspf/engine/incremental.h"

#include "libspf/engine/repeated_hellos.h"

enum { UNUSED_ALLOWED = 1024 /* beyond one for each LSA */ };

/* Half the size of an lsa_copy, which also says when and where it was seen. */
struct kept_lsa {
    struct lsa_header header;
    uint8_t bytes[];
};

/* An LSA as the model has it. */
struct applied_lsa {
    struct lsa_key key;
    bool noted, listed; /* in `noted` and in `area_lsas` */
    const struct lsdb_entry
        *entry;            /* the database may free it while it is neither live nor noted */
    struct kept_lsa *copy; /* our own; NULL if it is not live */
    /* AS scope alone. */
    struct advert *adverts;
    size_t advert_count;
    uint64_t carriers; /* as counted in `carried_externals` */
};

/* A router's AS-external LSAs count one by one, unless it has used several encodings. */
struct external_origin {
    uint32_t router;
    bool mixed, changed;
    const struct lsa_kind *kind;
};

struct chosen_lsas {
    struct chosen_lsa *at;
    size_t count, capacity;
};

static struct lsa_copy copy_of(struct kept_lsa *kept)
{
    return (struct lsa_copy){.header = kept->header, .bytes = kept->bytes};
}

static void choose(struct pool *pool, struct chosen_lsas *lsas, const struct applied_lsa *applied)
{
    struct lsa_copy *copy = POOL_NEW(pool, struct lsa_copy);
    *copy = copy_of(applied->copy);
    VEC_PUSH(pool, *lsas, (struct chosen_lsa){applied->entry, copy});
}

static bool has_as_scope(const struct incremental *state, const struct lsa_key *key)
{
    return lsa_scope(state->instance->context.version, (uint16_t)key->type) == SCOPE_AS;
}

static size_t area_position(const struct incremental *state, uint32_t id)
{
    return VEC_LOWER_BOUND(state->areas, &id, compare_u32);
}

void incremental_note_lsa(struct incremental *state, const struct lsdb_entry *entry)
{
    struct applied_lsa *applied = map_intern(&state->lsas, &entry->key, NULL);
    applied->entry = entry;
    if (!applied->noted)
        VEC_PUSH(state->pool, state->noted, applied);
    applied->noted = true;
}

bool incremental_note_hello(struct incremental *state, const struct ospf_packet *hello)
{
    if (hello_is_repeated(state->instance, &state->disagreeing, hello))
        return false;
    size_t position = area_position(state, hello->area);
    if (position < state->areas.count)
        state->area_rebuilt[position] = true;
    state->hellos_changed = true;
    return true;
}

static void note_all(struct incremental *state)
{
    for (size_t bit = 0; bit < CARRIERS; bit++)
        state->next_expiry[bit] = INT64_MAX;
    MAP_EACH (const struct lsdb_entry, entry, &state->instance->entries)
        if (entry->copies || state->versions)
            incremental_note_lsa(state, entry);
}

bool incremental_expiry_is_due(const struct incremental *state)
{
    MAP_EACH (const struct lsdb_area, area, &state->instance->areas)
        if (area->clock >= state->next_expiry[__builtin_ctzll(area->carrier_bit)])
            return true;
    return false;
}

static void note_expiry(struct incremental *state, const struct lsdb_entry *entry,
                        const struct lsa_copy *live)
{
    int64_t end = copy_expiry(live);
    for (uint64_t bits = entry->carriers; bits; bits &= bits - 1) {
        int64_t *next = &state->next_expiry[__builtin_ctzll(bits)];
        *next = end < *next ? end : *next;
    }
}

/* The younger of two OSPFv2 network-LSAs with one id counts, so there a refresh matters. */
static bool has_rival_lan(const struct incremental *state, const struct lsa_key *key)
{
    if (state->instance->context.version != 2 ||
        lsa_kind_of_type(2, (uint16_t)key->type)->role != ROLE_NETWORK)
        return false;
    const struct area *area = &state->areas.at[area_position(state, key->area)];
    size_t second = VEC_LOWER_BOUND(area->lans, &key->id, compare_u32) + 1;
    return second < area->lans.count && area->lans.at[second].id == key->id;
}

static bool differs(const struct incremental *state, const struct applied_lsa *applied,
                    const struct lsa_copy *live)
{
    if (!applied->copy || !live)
        return applied->copy || live;
    struct lsa lsa = copy_lsa(live);
    struct lsa_copy kept = copy_of(applied->copy);
    return !copy_says_same(&kept, &lsa) || has_rival_lan(state, &applied->key) ||
           (applied->advert_count && applied->carriers != applied->entry->carriers);
}

static void keep_copy(struct incremental *state, struct applied_lsa *applied,
                      const struct lsa_copy *live)
{
    if (!live) {
        pool_release(applied->copy);
        applied->copy = NULL;
        return;
    }
    applied->copy =
        pool_resize(state->pool, applied->copy, 1, sizeof *applied->copy + live->header.length);
    applied->copy->header = live->header;
    memcpy(applied->copy->bytes, live->bytes, live->header.length);
}

static void withdraw_adverts(struct incremental *state, struct applied_lsa *applied)
{
    for (size_t i = 0; i < applied->advert_count; i++) {
        struct advert *advert = &applied->adverts[i];
        advert->withdrawn = true;
        state->topology_externals[advert->metric.topology]--;
        VEC_PUSH(state->pool, state->change.withdrawn, advert);
    }
    for (; applied->carriers; applied->carriers &= applied->carriers - 1)
        state->carried_externals[__builtin_ctzll(applied->carriers)]--;
    state->unused += applied->advert_count;
    applied->advert_count = 0;
}

/* They are copied out of an excerpt. */
static void add_adverts(struct incremental *state, const struct advert *adverts, size_t count)
{
    static const struct advert_extra no_extra;
    struct applied_lsa *applied = map_find(&state->lsas, &adverts->lsa->key);
    applied->adverts = pool_copy(state->pool, adverts, count * sizeof *adverts);
    applied->advert_count = count;
    for (struct advert *advert = applied->adverts; advert < applied->adverts + count; advert++) {
        const struct advert_extra *extra = advert->extra;
        advert->extra = extra->tag || extra->source.length || extra->forwarding.family
                            ? pool_copy(state->pool, extra, sizeof *extra)
                            : &no_extra;
        state->topology_externals[advert->metric.topology]++;
        VEC_PUSH(state->pool, state->change.added, advert);
    }
    applied->carriers = applied->entry->carriers;
    for (uint64_t bits = applied->carriers; bits; bits &= bits - 1)
        state->carried_externals[__builtin_ctzll(bits)]++;
}

/* True if the LSA counts together with all the others of its router. */
static bool mark_mixed_origin(struct incremental *state, const struct applied_lsa *applied)
{
    if (state->instance->context.version == 2)
        return false;
    struct external_origin *origin = map_intern(&state->origins, &applied->key.adv_router, NULL);
    if (applied->copy) {
        struct lsa_copy kept = copy_of(applied->copy);
        struct lsa lsa = copy_lsa(&kept);
        const struct lsa_kind *kind = lsa_kind(3, &lsa);
        if (kind->role == ROLE_UNKNOWN || kind->role == ROLE_INFORMATION)
            return false;
        origin->mixed |= origin->kind && origin->kind != kind;
        origin->kind = kind;
    }
    origin->changed = origin->mixed;
    return origin->mixed;
}

static void add_mixed_origins(struct incremental *state)
{
    MAP_EACH (struct applied_lsa, applied, &state->lsas) {
        const struct external_origin *origin = map_find(&state->origins, &applied->key.adv_router);
        if (origin && origin->changed && applied->copy && has_as_scope(state, &applied->key))
            incremental_note_lsa(state, applied->entry);
    }
    MAP_EACH (struct external_origin, origin, &state->origins)
        origin->changed = false;
}

static void mark_area(struct incremental *state, struct applied_lsa *applied)
{
    size_t position = area_position(state, applied->key.area);
    state->area_rebuilt[position] = true;
    if (!applied->listed)
        VEC_PUSH(state->pool, state->area_lsas[position], applied);
    applied->listed = true;
}

/* Marks the areas that changed, and leaves in `noted` the AS-scope LSAs to read again. */
static void find_changes(struct incremental *state)
{
    size_t kept = 0;
    bool mixed = false;
    for (size_t i = 0; i < state->noted.count; i++) {
        struct applied_lsa *applied = state->noted.at[i];
        const struct lsa_copy *live =
            state->versions ? state->versions->current(state->versions, applied->entry)
                            : lsdb_live(state->instance, applied->entry);
        applied->noted = false;
        state->unused += !live;
        if (live && !state->versions)
            note_expiry(state, applied->entry, live);
        if (!differs(state, applied, live))
            continue;
        const struct lsa_copy *newest = applied->entry->copies;
        state->aged_out |= !live && newest && newest->header.age < MAX_AGE;
        keep_copy(state, applied, live);
        if (has_as_scope(state, &applied->key)) {
            mixed |= mark_mixed_origin(state, applied);
            applied->noted = true;
            state->noted.at[kept++] = applied;
        } else {
            mark_area(state, applied);
        }
    }
    state->noted.count = kept;
    if (mixed)
        add_mixed_origins(state);
}

static void update_externals(struct incremental *state)
{
    if (!state->noted.count)
        return;
    struct pool *scratch = pool_new(state->pool);
    struct chosen_lsas lsas = {0};
    for (size_t i = 0; i < state->noted.count; i++) {
        struct applied_lsa *applied = state->noted.at[i];
        applied->noted = false;
        withdraw_adverts(state, applied);
        if (applied->copy)
            choose(scratch, &lsas, applied);
    }
    state->noted.count = 0;
    const struct adverts *adverts =
        &model_excerpt(scratch, state->instance, &state->settings, lsas.at, lsas.count)->externals;
    for (size_t first = 0, end = 0; first < adverts->count; first = end) {
        while (end < adverts->count && adverts->at[end].lsa == adverts->at[first].lsa)
            end++;
        add_adverts(state, &adverts->at[first], end - first);
    }
    pool_free(scratch);
}

static uint64_t external_carriers(const struct incremental *state)
{
    uint64_t carriers = 0;
    for (unsigned bit = 0; bit < CARRIERS; bit++)
        carriers |= (uint64_t)(state->carried_externals[bit] > 0) << bit;
    return carriers;
}

/* An area's kind is inferred, among other things, from whether it carries externals. */
static void mark_areas_of(struct incremental *state, uint64_t carriers)
{
    MAP_EACH (const struct lsdb_area, area, &state->instance->areas)
        if (area->carrier_bit & carriers && area->id != BACKBONE)
            state->area_rebuilt[area_position(state, area->id)] = true;
}

static struct pool *replace_pool(struct incremental *state, struct pool *old)
{
    VEC_PUSH(state->pool, state->retired, old);
    return pool_new(state->pool);
}

static void rebuild_area(struct incremental *state, size_t position)
{
    struct pool *scratch = pool_new(state->pool);
    struct chosen_lsas lsas = {0};
    for (size_t i = 0; i < state->area_lsas[position].count; i++) {
        const struct applied_lsa *applied = state->area_lsas[position].at[i];
        /* The database's copy has its age. */
        const struct lsa_copy *live =
            applied->copy && !state->versions ? lsdb_live(state->instance, applied->entry) : NULL;
        if (live)
            VEC_PUSH(scratch, lsas, (struct chosen_lsa){applied->entry, live});
        else if (applied->copy && state->versions)
            choose(scratch, &lsas, applied);
    }
    struct area *area = &state->areas.at[position];
    state->area_pools[position] = replace_pool(state, state->area_pools[position]);
    *area = model_build_area(state->area_pools[position], state->instance, &state->settings,
                             area->id, lsas.at, lsas.count, external_carriers(state));
    pool_free(scratch);
}

static void update_areas(struct incremental *state)
{
    for (size_t i = 0; i < state->areas.count; i++)
        if (state->area_rebuilt[i])
            rebuild_area(state, i);
    state->model =
        model_of_areas(replace_pool(state, state->model ? state->model->pool : NULL),
                       state->instance, &state->settings, state->areas.at, state->areas.count);
}

void incremental_update(struct incremental *state)
{
    uint64_t carriers = external_carriers(state);
    state->aged_out = false;
    if (state->hellos_changed)
        state->disagreeing =
            disagreeing_routers(replace_pool(state, state->disagreeing.pool), state->instance);
    state->hellos_changed = false;
    if (incremental_expiry_is_due(state))
        note_all(state);
    find_changes(state);
    update_externals(state);
    mark_areas_of(state, carriers ^ external_carriers(state));
    bool rebuilding = !state->model || memchr(state->area_rebuilt, 1, state->areas.count);
    if (rebuilding)
        update_areas(state);
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        struct kept_topology *kept = &state->topologies[id];
        if (!kept->topology ||
            (!rebuilding && topology_patch(kept->pool, kept->topology, &state->change)))
            continue;
        struct pool *pool = replace_pool(state, kept->pool);
        *kept = (struct kept_topology){
            pool, topology_update(pool, kept->topology, state->model, id, &state->change), NULL};
    }
}

void incremental_finish(struct incremental *state)
{
    while (state->retired.count)
        pool_free(state->retired.at[--state->retired.count]);
    memset(state->area_rebuilt, false, state->areas.count);
    state->change.added.count = state->change.withdrawn.count = 0;
}

bool incremental_can_update(const struct incremental *state)
{
    return state->areas.count == map_count(&state->instance->areas) &&
           state->family == topology_family(&state->instance->context, 0) &&
           state->unused <= map_count(&state->instance->entries) + UNUSED_ALLOWED;
}

struct incremental *incremental_new(struct pool *parent, const struct lsdb_instance *instance,
                                    const struct settings *settings)
{
    return incremental_of_versions(parent, instance, settings, NULL);
}

struct incremental *incremental_of_versions(struct pool *parent,
                                            const struct lsdb_instance *instance,
                                            const struct settings *settings,
                                            struct lsa_versions *versions)
{
    struct pool *pool = pool_new(parent);
    struct incremental *state = POOL_NEW(pool, struct incremental);
    state->pool = pool;
    state->instance = instance;
    state->versions = versions;
    state->family = topology_family(&instance->context, 0);
    state->settings = *settings;
    state->settings.no_dst_src = pool_copy(
        pool, settings->no_dst_src, settings->no_dst_src_count * sizeof *settings->no_dst_src);
    state->settings.no_mt =
        pool_copy(pool, settings->no_mt, settings->no_mt_count * sizeof *settings->no_mt);
    state->settings.router_rfc1583 =
        pool_copy(pool, settings->router_rfc1583,
                  settings->router_rfc1583_count * sizeof *settings->router_rfc1583);
    state->lsas = MAP_OF(pool, struct applied_lsa, key);
    state->origins = MAP_OF(pool, struct external_origin, router);
    MAP_EACH (const struct lsdb_area, area, &instance->areas)
        VEC_PUSH(pool, state->areas, (struct area){.id = area->id});
    VEC_SORT(state->areas, compare_u32);
    state->change.area_pools = state->area_pools =
        POOL_ARRAY(pool, struct pool *, state->areas.count);
    state->change.area_rebuilt = state->area_rebuilt = POOL_ARRAY(pool, bool, state->areas.count);
    state->area_lsas = POOL_ARRAY(pool, struct applied_lsas, state->areas.count);
    memset(state->area_rebuilt, true, state->areas.count);
    state->hellos_changed = true;
    incremental_update(state); /* an expiry is due at time 0, so it reads every LSA */
    incremental_finish(state);
    return state;
}

struct kept_topology *incremental_topology(struct incremental *state, unsigned id)
{
    struct kept_topology *kept = &state->topologies[id];
    if (kept->topology)
        return kept;
    struct model_change all = {.area_pools = state->area_pools};
    kept->pool = pool_new(state->pool);
    MAP_EACH (const struct applied_lsa, applied, &state->lsas)
        for (size_t i = 0; i < applied->advert_count; i++)
            VEC_PUSH(kept->pool, all.added, &applied->adverts[i]);
    kept->topology = topology_update(kept->pool, NULL, state->model, id, &all);
    pool_release((void *)all.added.at);
    return kept;
}

bool incremental_has_topology(const struct incremental *state, unsigned id)
{
    return state->model->has_topology[id] || state->topology_externals[id] > 0;
}
