/* The topology after a change to the model, without sorting again what has not changed. */
#include "libspf/spf/topology_steps.h"

/* A patch may move every destination, so past this many one pass over them all is cheaper. */
enum { PATCH_LIMIT = 32 };

static bool is_kept(const struct model_change *change, const struct candidate *candidate)
{
    return candidate->area == NO_INDEX ? !change->withdrawn.count || !candidate->advert->withdrawn
                                       : !change->area_rebuilt[candidate->area];
}

/* Which of the old topology's boundary routers and forwarding addresses are still referred to. */
struct kept_exits {
    bool *routers, *addresses;
};

/* Gives the number of candidates that stay. */
static size_t keep_exits(struct gathering *in, const struct topology *old,
                         const struct model_change *change)
{
    struct kept_exits exits = {POOL_ARRAY(in->pool, bool, old->boundary_routers.count),
                               POOL_ARRAY(in->pool, bool, old->forwarding_addresses.count)};
    size_t count = 0;
    VEC_EACH (const struct destination, destination, old->destinations) {
        for (uint32_t i = 0; i < destination->candidate_count; i++) {
            const struct candidate *candidate = &destination->candidates[i];
            if (!is_kept(change, candidate))
                continue;
            count++;
            if (candidate->area == NO_INDEX)
                exits.routers[candidate->vertex] = true;
            if (candidate->forwarding != NO_INDEX)
                exits.addresses[candidate->forwarding] = true;
        }
    }
    for (size_t i = 0; i < old->forwarding_addresses.count; i++)
        if (exits.addresses[i])
            VEC_PUSH(in->pool, in->topology->forwarding_addresses, old->forwarding_addresses.at[i]);
    VEC_EACH (const struct boundary_router, router, old->boundary_routers) {
        if (exits.routers[router - old->boundary_routers.at])
            note_boundary_router(in, router->id);
        for (uint32_t i = 0; i < router->summary_count; i++)
            if (is_kept(change, &router->summaries[i]))
                gather_advert(in, &in->topology->model->areas.at[router->summaries[i].area],
                              router->summaries[i].advert);
    }
    return count;
}

/* Both are sorted, and `into` has the room. */
static void merge_candidates(struct candidate *into, size_t count, const struct candidate *more,
                             size_t more_count)
{
    for (; more_count; more_count--) {
        const struct candidate *last = &more[more_count - 1];
        size_t below = lower_bound(into, count, sizeof *into, last, compare_prefix_candidates);
        memmove(&into[below + more_count], &into[below], (count - below) * sizeof *into);
        into[below + more_count - 1] = *last;
        count = below;
    }
}

static void gather_changed(struct gathering *in, const struct topology *old,
                           const struct model_change *change)
{
    const struct model *model = in->topology->model;
    for (size_t i = 0; i < model->areas.count; i++) {
        const struct area *area = &model->areas.at[i];
        if (old && !change->area_rebuilt[i]) {
            memcpy(in->topology->graphs[i], old->graphs[i], sizeof old->graphs[i]);
            continue;
        }
        build_area_graphs(change->area_pools[i], in->topology, area);
        VEC_EACH (const struct advert, advert, area->adverts)
            gather_advert(in, area, advert);
    }
    for (size_t i = 0; i < change->added.count; i++)
        gather_advert(in, NULL, change->added.at[i]);
    VEC_SORT(in->prefixes, compare_prefix_candidates);
}

/* The old destinations and the added candidates are walked side by side. */
struct merge {
    struct topology *topology;
    const struct model_change *change;
    struct candidate *room; /* for those of the next destination */
    struct candidate *added, *added_end;
    bool exits_moved;
};

static bool same_exits(const struct topology *a, const struct topology *b)
{
    bool same = a->boundary_routers.count == b->boundary_routers.count &&
                a->forwarding_addresses.count == b->forwarding_addresses.count;
    for (size_t i = 0; same && i < a->boundary_routers.count; i++)
        same = a->boundary_routers.at[i].id == b->boundary_routers.at[i].id;
    for (size_t i = 0; same && i < a->forwarding_addresses.count; i++)
        same = !address_compare(&a->forwarding_addresses.at[i], &b->forwarding_addresses.at[i]);
    return same;
}

/* Of the next added candidate's destination and an advertisement's. Positive if none is left. */
static int compare_added(const struct merge *merge, const struct ip_prefix *prefix,
                         const struct candidate *other)
{
    if (merge->added == merge->added_end)
        return 1;
    const struct advert *advert = merge->added->advert;
    int order = prefix_compare(&advert->prefix, prefix);
    return order ? order
                 : compare_source_prefixes(&advert->extra->source, &other->advert->extra->source);
}

static uint32_t keep_candidates(const struct merge *merge, const struct destination *old)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < old->candidate_count; i++) {
        if (!is_kept(merge->change, &old->candidates[i]))
            continue;
        merge->room[kept] = old->candidates[i];
        merge->room[kept].changed = false;
        if (merge->exits_moved)
            resolve_exit(merge->topology, &merge->room[kept]);
        kept++;
    }
    if (kept && kept < old->candidate_count)
        merge->room->changed = true;
    return kept;
}

/* `count` candidates are in the room already. With `joined`, the next added ones are its too. */
static void add_destination(struct merge *merge, const struct ip_prefix *prefix, uint32_t count,
                            bool joined)
{
    struct topology *topology = merge->topology;
    if (joined) {
        const struct candidate *first = merge->added;
        do
            resolve_exit(topology, merge->added++);
        while (compare_added(merge, prefix, first) == 0);
        merge_candidates(merge->room, count, first, (size_t)(merge->added - first));
        count += (uint32_t)(merge->added - first);
    }
    struct destination *destination = &topology->destinations.at[topology->destinations.count++];
    *destination = (struct destination){*prefix, count, merge->room, NULL};
    link_destination(topology, destination);
    merge->room += count;
}

static int compare_with_prefix(const void *element, const void *key)
{
    return prefix_compare(&((const struct destination *)element)->prefix, key);
}

/* How many of the old destinations come before the next added candidate's prefix. */
static size_t count_before_added(const struct merge *merge, const struct topology *old)
{
    return merge->added == merge->added_end
               ? old->destinations.count
               : VEC_LOWER_BOUND(old->destinations, &merge->added->advert->prefix,
                                 compare_with_prefix);
}

static void merge_destinations(struct merge *merge, const struct topology *old)
{
    size_t before = count_before_added(merge, old);
    VEC_EACH (const struct destination, destination, old->destinations) {
        /* Only the advertisements that stay are sure to be readable. */
        const struct candidate *kept = destination->candidates,
                               *end = kept + destination->candidate_count;
        while (kept < end && !is_kept(merge->change, kept))
            kept++;
        if (kept == end)
            continue;
        if ((size_t)(destination - old->destinations.at) < before) {
            add_destination(merge, &destination->prefix, keep_candidates(merge, destination),
                            false);
            continue;
        }
        int order = 0;
        while ((order = compare_added(merge, &destination->prefix, kept)) < 0)
            add_destination(merge, &merge->added->advert->prefix, 0, true);
        add_destination(merge, &destination->prefix, keep_candidates(merge, destination),
                        order == 0);
        before = count_before_added(merge, old);
    }
    while (merge->added < merge->added_end)
        add_destination(merge, &merge->added->advert->prefix, 0, true);
}

struct topology *topology_update(struct pool *pool, const struct topology *old,
                                 const struct model *model, unsigned id,
                                 const struct model_change *change)
{
    static const struct topology none;
    struct gathering in = {.pool = pool, .topology = topology_empty(pool, model, id)};
    gather_changed(&in, old, change);
    old = old ? old : &none;
    struct candidates added = in.prefixes;
    in.prefixes = (struct candidates){0};
    size_t count = keep_exits(&in, old, change) + added.count;
    index_gathered(&in); /* with no prefixes, the exits alone */
    size_t most = old->destinations.count + added.count;
    VEC_RESERVE(pool, in.topology->destinations, most + most / 8 + PATCH_LIMIT);
    struct merge merge = {in.topology,
                          change,
                          pool_resize(pool, NULL, count + 1, sizeof *merge.room),
                          added.at,
                          added.count ? added.at + added.count : added.at,
                          !same_exits(old, in.topology)};
    merge_destinations(&merge, old);
    pool_release(added.at);
    return in.topology;
}

/* After the destinations from `position` on have moved by `step`, because `prefix` came or went. */
static void relink(struct topology *topology, size_t position, ptrdiff_t step,
                   const struct ip_prefix *prefix)
{
    struct destination *first = topology->destinations.at + position,
                       *end = topology->destinations.at + topology->destinations.count;
    const struct destination *moved = step > 0 ? first : first + 1;
    for (struct destination *next = first; next < end; next++)
        if (next->shorter && next->shorter >= moved)
            next->shorter += step;
    for (struct destination *next = first; next < end && prefix_covers(prefix, &next->prefix);
         next++)
        link_destination(topology, next);
}

static void add_external(struct pool *pool, struct topology *topology, const struct advert *advert)
{
    size_t position = destination_position(topology, advert);
    struct destination *destination = &topology->destinations.at[position];
    if (!topology_find(topology, &advert->prefix, &advert->extra->source)) {
        memmove(destination + 1, destination,
                (topology->destinations.count++ - position) * sizeof *destination);
        *destination = (struct destination){.prefix = advert->prefix};
        relink(topology, position, 1, &advert->prefix);
    }
    struct candidate added = {.advert = advert, .area = NO_INDEX, .forwarding = NO_INDEX};
    resolve_exit(topology, &added);
    uint32_t count = destination->candidate_count++;
    struct candidate *candidates = POOL_ARRAY(pool, struct candidate, count + 1);
    for (uint32_t i = 0; i < count; i++)
        candidates[i] = destination->candidates[i];
    merge_candidates(candidates, count, &added, 1);
    destination->candidates = candidates;
    topology->replaced += count + 1;
}

static void withdraw_external(struct topology *topology, const struct advert *advert)
{
    size_t position = destination_position(topology, advert);
    struct destination *destination = &topology->destinations.at[position];
    struct candidate *candidates = (struct candidate *)destination->candidates;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (candidates[i].advert != advert)
            candidates[kept++] = candidates[i];
    destination->candidate_count = kept;
    if (kept)
        return;
    memmove(destination, destination + 1,
            (--topology->destinations.count - position) * sizeof *destination);
    relink(topology, position, -1, &advert->prefix);
}

/* A calculation has a path to each exit that its topology knew, and to no other. */
static bool knows_exit(const struct topology *topology, const struct advert *advert)
{
    const struct ip_address *address = &advert->extra->forwarding;
    return topology_boundary_router(topology, advert->target) &&
           (address->family == FAMILY_NONE ||
            VEC_FIND(topology->forwarding_addresses, address, compare_forwarding_addresses));
}

bool topology_patch(struct pool *pool, struct topology *topology, const struct model_change *change)
{
    const struct advert_list *added = &change->added, *withdrawn = &change->withdrawn;
    if (added->count > PATCH_LIMIT || withdrawn->count > PATCH_LIMIT ||
        topology->destinations.count + added->count > topology->destinations.capacity ||
        topology->replaced > topology->destinations.capacity)
        return false;
    for (size_t i = 0; i < added->count; i++)
        if (added->at[i]->metric.topology == topology->id && !knows_exit(topology, added->at[i]))
            return false;
    for (size_t i = 0; i < added->count; i++)
        if (added->at[i]->metric.topology == topology->id)
            add_external(pool, topology, added->at[i]);
    for (size_t i = 0; i < withdrawn->count; i++)
        if (withdrawn->at[i]->metric.topology == topology->id)
            withdraw_external(topology, withdrawn->at[i]);
    return true;
}
