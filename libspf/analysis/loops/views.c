#include "libspf/analysis/loops/views.h"

#include "libspf/spf/equivalence.h"
#include "libspf/spf/range.h"

struct hashed_column {
    uint64_t hash;
    uint32_t column; /* from 1 */
};

static int compare_attachments(const void *left, const void *right)
{
    const struct router *a = *(const struct router *const *)left;
    const struct router *b = *(const struct router *const *)right;
    int order = ORDER(a->attachment_count, b->attachment_count);
    for (size_t i = 0; !order && i < a->attachment_count; i++)
        order = ORDER(a->attachments[i].area->id, b->attachments[i].area->id);
    return order;
}

static bool holds_router(const struct area_views *views, const struct area_view *view, uint32_t id)
{
    const struct model *model = views->topology->model;
    const struct router *router = model_router(model, id);
    return router && views->view_of[router - model->routers.at] == (size_t)(view - views->all.at);
}

/*
 * Internal routers reach a forwarding address beyond their area by the first summary that matches
 * it, so that summary names its group. An address within the area is a group of its own.
 */
static uint32_t address_group(const struct area_views *views, const struct area_view *view,
                              uint32_t index)
{
    const struct topology *topology = views->topology;
    const struct ip_address *address = &topology->forwarding_addresses.at[index];
    const struct owned_address *owner = model_owner(topology->model, address);
    const struct destination *best = topology_match(topology, NULL, address, NULL), *summary = NULL;
    size_t area = (size_t)(view->first->attachments->area - topology->model->areas.at);
    if (owner && holds_router(views, view, owner->router))
        return index;
    for (const struct destination *match = best; match;
         match = topology_match(topology, match, address, NULL)) {
        for (uint32_t i = 0; i < match->candidate_count; i++) {
            const struct candidate *candidate = &match->candidates[i];
            if (candidate->area == area && candidate->advert->kind <= ADVERT_STUB)
                return index;
            if (candidate->area == area && candidate->advert->kind == ADVERT_SUMMARY && !summary)
                summary = match;
        }
    }
    /* exit_beyond_capture reads the best match. */
    size_t group =
        summary ? 2 * (size_t)(summary - topology->destinations.at) + 1 + (summary == best) : 0;
    return (uint32_t)(topology->forwarding_addresses.count + group);
}

/* It takes a few routers to repay the lookups. */
static void group_addresses(struct pool *pool, struct area_views *views)
{
    size_t count = views->topology->forwarding_addresses.count;
    VEC_EACH (struct area_view, view, views->all) {
        if (!count || !view_is_internal(view) || view->routers.count == 1)
            continue;
        uint32_t *groups = POOL_ARRAY(pool, uint32_t, count);
        for (uint32_t i = 0; i < count; i++)
            groups[i] = address_group(views, view, i);
        view->address_groups = groups;
    }
}

struct area_views *area_views_new(struct pool *pool, const struct topology *topology,
                                  const bool *absent)
{
    const struct model *model = topology->model;
    struct area_views *views = POOL_NEW(pool, struct area_views);
    VEC(const struct router *) sorted = {0};
    views->topology = topology;
    views->view_of = POOL_ARRAY(pool, uint32_t, model->routers.count);
    for (uint32_t i = 0; i < model->routers.count; i++) {
        views->view_of[i] = NO_INDEX;
        if (absent && absent[i])
            continue;
        VEC_PUSH(pool, views->routers, i);
        VEC_PUSH(pool, sorted, &model->routers.at[i]);
    }
    VEC_SORT(sorted, compare_attachments);
    for (size_t i = 0; i < sorted.count; i++) {
        uint32_t position = (uint32_t)(sorted.at[i] - model->routers.at);
        if (!i || compare_attachments(&sorted.at[i - 1], &sorted.at[i]))
            VEC_PUSH(pool, views->all, (struct area_view){.first = sorted.at[i]});
        struct area_view *view = VEC_LAST(views->all);
        VEC_PUSH(pool, view->routers, position);
        views->view_of[position] = (uint32_t)views->all.count - 1;
    }
    group_addresses(pool, views);
    return views;
}

void area_views_begin(struct pool *pool, struct area_views *views)
{
    pool_free(views->batch);
    views->batch = pool_new(pool);
    views->hashes = MAP_OF(views->batch, struct hashed_column, hash);
    VEC_EACH (struct area_view, view, views->all) {
        memset(&view->columns, 0, sizeof view->columns);
        memset(&view->column_of, 0, sizeof view->column_of);
    }
}

/* What the routers of a view receive for one destination. */
struct received {
    const struct area *areas;
    const struct router *router;
    const struct candidate *next, *end;
    uint32_t lowest;                /* metric */
    const uint32_t *address_groups; /* NULL if one of the routers may originate an external */
};

/* A translator's decision goes by the type 7 LSAs of any area. */
static bool is_received(const struct received *received, const struct candidate *candidate)
{
    return candidate->advert->kind >= (received->address_groups ? ADVERT_EXTERNAL : ADVERT_NSSA) ||
           router_is_in(received->router, &received->areas[candidate->area]);
}

/* NULL after the last. */
static const struct candidate *next_received(struct received *received)
{
    while (received->next < received->end)
        if (is_received(received, received->next++))
            return received->next - 1;
    return NULL;
}

static bool originates_external(const struct area_views *views, const struct area_view *view,
                                const struct destination *destination)
{
    for (uint32_t i = destination->candidate_count;
         i-- && destination->candidates[i].advert->kind >= ADVERT_NSSA;)
        if (holds_router(views, view, destination->candidates[i].advert->adv_router))
            return true;
    return false;
}

static uint32_t forwarding_of(const struct received *received, const struct candidate *candidate)
{
    return received->address_groups && candidate->forwarding != NO_INDEX
               ? received->address_groups[candidate->forwarding]
               : candidate->forwarding;
}

static struct received received_in(const struct area_views *views, const struct area_view *view,
                                   const struct destination *destination)
{
    struct received received = {views->topology->model->areas.at,
                                view->first,
                                destination->candidates,
                                destination->candidates + destination->candidate_count,
                                LS_INFINITY,
                                view->address_groups};
    if (view->address_groups && originates_external(views, view, destination))
        received.address_groups = NULL;
    const struct candidate *first = NULL, *last = NULL;
    for (const struct candidate *candidate; (candidate = next_received(&received));) {
        first = first ? first : candidate;
        last = candidate;
        if (candidate->advert->metric.value < received.lowest)
            received.lowest = candidate->advert->metric.value;
    }
    received.next = first ? first : received.end;
    received.end = last ? last + 1 : received.end;
    return received;
}

static uint64_t mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 32;
}

/* Whether it is a network of a captured area, which explains any router's summary of it. */
static bool is_network(const struct destination *destination)
{
    return destination->candidates->advert->kind <= ADVERT_STUB;
}

/* A collision only costs a column. */
static uint64_t hash_class(const struct area_views *views, const struct area_view *view,
                           const struct packet_class *class)
{
    uint64_t hash = mix(1, view->first->id);
    for (size_t i = 0; i < class->matches.count; i++) {
        const struct destination *match = class->matches.at[i];
        if (prefix_affects_route(views->topology, match)) {
            hash = mix(hash, (uint64_t)(match - views->topology->destinations.at) + 2);
            continue;
        }
        struct received received = received_in(views, view, match);
        hash = mix(hash, is_network(match));
        for (const struct candidate *candidate; (candidate = next_received(&received));) {
            const struct advert *advert = candidate->advert;
            hash =
                mix(hash, (uint64_t)candidate->vertex << 32 | forwarding_of(&received, candidate));
            hash = mix(hash, (uint64_t)advert->kind << 32 | candidate->area);
            hash = mix(hash, (advert->metric.value - received.lowest) << 1 | advert->type2);
        }
    }
    return hash;
}

static bool matches_look_alike(const struct area_views *views, const struct area_view *view,
                               const struct destination *a, const struct destination *b)
{
    const struct topology *topology = views->topology;
    if (a == b)
        return true;
    if (prefix_affects_route(topology, a) || prefix_affects_route(topology, b) ||
        is_network(a) != is_network(b))
        return false;
    struct received left = received_in(views, view, a), right = received_in(views, view, b);
    for (;;) {
        const struct candidate *x = next_received(&left), *y = next_received(&right);
        if (!x || !y)
            return !x && !y;
        if (compare_without_forwarding(x, left.lowest, y, right.lowest) ||
            forwarding_of(&left, x) != forwarding_of(&right, y))
            return false;
    }
}

static bool classes_look_alike(const struct area_views *views, const struct area_view *view,
                               const struct packet_class *a, const struct packet_class *b)
{
    bool alike = a->matches.count == b->matches.count;
    for (size_t i = 0; alike && i < a->matches.count; i++)
        alike = matches_look_alike(views, view, a->matches.at[i], b->matches.at[i]);
    return alike;
}

size_t area_views_add(struct area_views *views, const struct packet_class *class, bool apart)
{
    size_t bytes = 0;
    VEC_EACH (struct area_view, view, views->all) {
        uint64_t hash = hash_class(views, view, class);
        struct hashed_column *known = map_intern(&views->hashes, &hash, NULL);
        if (apart || !known->column || known->column > view->columns.count ||
            !classes_look_alike(views, view, view->columns.at[known->column - 1].class, class)) {
            VEC_PUSH(views->batch, view->columns, (struct view_column){.class = class});
            known->column = (uint32_t)view->columns.count;
            bytes += view->routers.count * sizeof(uint16_t) +
                     2 * (sizeof(struct view_column) + sizeof *known);
        }
        VEC_PUSH(views->batch, view->column_of, (uint16_t)(known->column - 1));
        bytes += sizeof(uint16_t);
    }
    return bytes;
}
