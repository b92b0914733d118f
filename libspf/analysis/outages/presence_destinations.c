/* Which destinations an update may have given to a router or taken from it. */
#include "libspf/analysis/outages/presence_state.h"
#include "libspf/spf/range.h"

/* True if they differ. */
static bool replace_words(struct words *kept, struct words new)
{
    bool differ = !same_words(kept, &new);
    pool_release(kept->at);
    *kept = new;
    return differ;
}

static int compare_with_destination(const struct numbered_destination *numbered,
                                    const struct destination *destination)
{
    const struct ip_prefix *prefix = &numbered->key.prefix;
    /* Nearly all are equal, and the compiler inlines a test for that alone. */
    bool same = memcmp(prefix, &destination->prefix, sizeof *prefix) == 0;
    int order = same ? 0 : prefix_compare(prefix, &destination->prefix);
    if (order || destination->prefix.address.family == FAMILY_IPV4)
        return order;
    return compare_source_prefixes(&numbered->key.source, destination_source(destination));
}

static struct numbered_destination *number_destination(struct route_presence *presence,
                                                       const struct destination *destination)
{
    struct destination_key key = {destination->prefix, *destination_source(destination)};
    bool added = false;
    struct numbered_destination *numbered = map_intern(&presence->destinations, &key, &added);
    if (added)
        numbered->number = (uint32_t)map_count(&presence->destinations) - 1;
    return numbered;
}

static bool has_changed_candidate(const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (destination->candidates[i].changed)
            return true;
    return false;
}

static void examine_router(struct presence_update *update, uint32_t id)
{
    const struct model *model = update->topology->model;
    const struct router *router = model_router(model, id);
    if (router)
        update->examined[router - model->routers.at] = true;
}

/* What an ABR makes of its own summary depends on whether any area holds the network. */
static void examine_advertisers(struct presence_update *update,
                                const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        examine_router(update, destination->candidates[i].advert->adv_router);
}

static void note_origin(struct presence_update *update, struct numbered_destination *numbered)
{
    const struct advert *first = numbered->current ? numbered->current->candidates->advert : NULL;
    numbered->origin = numbered->next_origin;
    if (!first)
        return;
    if (numbered->internal != (first->kind <= ADVERT_STUB))
        examine_advertisers(update, numbered->current);
    numbered->internal = first->kind <= ADVERT_STUB;
    numbered->next_origin = first->adv_router;
}

static void touch_gone(struct presence_update *update, struct numbered_destination *numbered)
{
    numbered->current = NULL;
    note_origin(update, numbered);
    VEC_PUSH(update->pool, update->touched, numbered);
}

static void touch_externals(struct presence_update *update, const struct advert_list *adverts)
{
    const struct topology *topology = update->topology;
    for (size_t i = 0; i < adverts->count; i++) {
        const struct advert *advert = adverts->at[i];
        const struct destination *destination =
            topology_find(topology, &advert->prefix, &advert->extra->source);
        update->examines_all |= advert->metric.topology == topology->id;
        if (destination)
            VEC_PUSH(update->pool, update->touched,
                     update->presence->order.at[destination - topology->destinations.at]);
    }
}

/* What a candidate's vertex refers to, and all that the calculation reads of it but its links. */
static struct words describe_vertices(struct pool *pool, const struct area *area)
{
    struct words words = {0};
    VEC_PUSH(pool, words, (uint32_t)area->nodes.count);
    VEC_EACH (const struct node, node, area->nodes) {
        VEC_PUSH(pool, words, node->id);
        VEC_PUSH(pool, words, node->flags * 2U + node_mode(node));
    }
    VEC_EACH (const struct lan, lan, area->lans) {
        VEC_PUSH(pool, words, lan->id);
        VEC_PUSH(pool, words, lan->dr);
    }
    return words;
}

/* Gives a flag for each area. */
static const bool *find_changed_vertices(const struct presence_update *update)
{
    struct route_presence *presence = update->presence;
    const struct model *model = update->topology->model;
    bool *changed = POOL_ARRAY(update->pool, bool, model->areas.count);
    for (size_t i = 0; i < model->areas.count; i++) {
        if (i == presence->vertices.count)
            VEC_PUSH(presence->pool, presence->vertices, (struct words){0});
        if (!update->change || update->change->area_rebuilt[i])
            changed[i] = replace_words(&presence->vertices.at[i],
                                       describe_vertices(presence->pool, &model->areas.at[i]));
    }
    return changed;
}

/* Only whether a metric is finite decides whether there is a route. */
static bool differ_in_cost_alone(const struct candidate *old, const struct candidate *new)
{
    const struct advert *a = old->advert, *b = new->advert;
    return old->area == new->area && old->vertex == new->vertex &&
           old->forwarding == new->forwarding &&
           (a == b || (a->kind == b->kind && a->adv_router == b->adv_router &&
                       a->options == b->options && a->metric.use == b->metric.use &&
                       (a->metric.value < LS_INFINITY) == (b->metric.value < LS_INFINITY)));
}

static bool is_offered_as_before(const struct destination *old, const struct destination *new,
                                 const bool *changed_vertices)
{
    bool same = old->candidate_count == new->candidate_count;
    for (uint32_t i = 0; same && i < new->candidate_count; i++) {
        const struct candidate *candidate = &new->candidates[i];
        same = differ_in_cost_alone(&old->candidates[i], candidate) &&
               (candidate->area == NO_INDEX || !changed_vertices[candidate->area]);
    }
    return same;
}

/* The old destinations and the new have the same order. A patch does not mark what it changes. */
static void match_destinations(struct presence_update *update)
{
    struct route_presence *presence = update->presence;
    const struct topology *topology = update->topology;
    const bool *changed_vertices = find_changed_vertices(update);
    struct numbered_list old = presence->order;
    bool patched = update->change && topology == presence->topology;
    size_t next = 0;
    presence->order = (struct numbered_list){0};
    VEC_RESERVE(presence->pool, presence->order, topology->destinations.count);
    VEC_EACH (const struct destination, destination, topology->destinations) {
        int order = 1;
        while (next < old.count &&
               (order = compare_with_destination(old.at[next], destination)) < 0)
            touch_gone(update, old.at[next++]);
        struct numbered_destination *numbered =
            order ? number_destination(presence, destination) : old.at[next++];
        bool range =
            destination_has_inner(topology, destination) && may_be_range(topology, destination);
        bool anew = order || !update->change || range;
        bool marked = !anew && !patched && has_changed_candidate(destination);
        if (anew || numbered->range ||
            (marked && !is_offered_as_before(numbered->current, destination, changed_vertices)))
            VEC_PUSH(update->pool, update->touched, numbered);
        numbered->current = destination;
        numbered->range = range;
        VEC_PUSH(presence->pool, presence->order, numbered);
        if (anew || marked)
            note_origin(update, numbered);
    }
    while (next < old.count)
        touch_gone(update, old.at[next++]);
    pool_release((void *)old.at);
    presence->topology = topology;
}

/* True if one of them has another owner, which matters to those two routers alone. */
static bool match_forwarding_addresses(struct presence_update *update)
{
    struct route_presence *presence = update->presence;
    struct words addresses = {0}, owners = {0};
    VEC_EACH (const struct ip_address, address, update->topology->forwarding_addresses) {
        const struct owned_address *owner = model_owner(update->topology->model, address);
        uint32_t words[sizeof address->bytes / sizeof(uint32_t)];
        memcpy(words, address->bytes, sizeof words);
        for (size_t i = 0; i < COUNT_OF(words); i++)
            VEC_PUSH(presence->pool, addresses, words[i]);
        VEC_PUSH(presence->pool, owners, owner ? owner->router : 0);
    }
    update->addresses_changed = replace_words(&presence->addresses, addresses);
    update->examines_all |= update->addresses_changed;
    for (size_t i = 0; !update->addresses_changed && i < owners.count; i++) {
        if (owners.at[i] == presence->owners.at[i])
            continue;
        examine_router(update, owners.at[i]);
        examine_router(update, presence->owners.at[i]);
    }
    return replace_words(&presence->owners, owners) || update->addresses_changed;
}

static void note_own_external(struct route_presence *presence, uint32_t router, uint32_t number)
{
    struct own_externals *own = map_intern(&presence->own_externals, &router, NULL);
    bitset_put(presence->pool, &own->destinations, number, true);
}

static void note_own_externals(struct route_presence *presence, const struct numbered_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const struct destination *destination = list->at[i]->current;
        for (uint32_t k = 0; destination && k < destination->candidate_count; k++) {
            const struct candidate *candidate = &destination->candidates[k];
            if (candidate->advert->kind >= ADVERT_NSSA)
                note_own_external(presence, candidate->advert->adv_router, list->at[i]->number);
            if (candidate->forwarding != NO_INDEX)
                note_own_external(presence, presence->owners.at[candidate->forwarding],
                                  list->at[i]->number);
        }
    }
}

void find_touched_destinations(struct presence_update *update)
{
    struct route_presence *presence = update->presence;
    match_destinations(update);
    if (update->change) {
        touch_externals(update, &update->change->added);
        touch_externals(update, &update->change->withdrawn);
    }
    bool owners_changed = match_forwarding_addresses(update);
    note_own_externals(presence, owners_changed ? &presence->order : &update->touched);
}
