#include "libspf/spf/topology_steps.h"

#include "libspf/cancel.h"

int compare_source_prefixes(const struct ip_prefix *a, const struct ip_prefix *b)
{
    if (a == b)
        return 0;
    return a->length != b->length ? ORDER(a->length, b->length) : prefix_compare(a, b);
}

static int compare_destinations(const struct advert *a, const struct advert *b)
{
    int order = prefix_compare(&a->prefix, &b->prefix);
    return order ? order : compare_source_prefixes(&a->extra->source, &b->extra->source);
}

/* A total order, so that the result cannot depend on the order in which LSAs were read. */
static int compare_origins(const struct candidate *left, const struct candidate *right)
{
    const struct advert *a = left->advert, *b = right->advert;
    if (a->kind != b->kind)
        return ORDER(a->kind, b->kind);
    if (left->area != right->area)
        return ORDER(left->area, right->area);
    if (a->lan_id != b->lan_id)
        return ORDER(b->lan_id, a->lan_id); /* RFC 2328 16.1 (4) prefers the larger */
    if (a->adv_router != b->adv_router)
        return ORDER(a->adv_router, b->adv_router);
    if (a->lsa->key.type != b->lsa->key.type)
        return ORDER(a->lsa->key.type, b->lsa->key.type);
    if (a->lsa->key.id != b->lsa->key.id)
        return ORDER(a->lsa->key.id, b->lsa->key.id);
    return ORDER((uintptr_t)a, (uintptr_t)b); /* in one LSA: its own order */
}

int compare_prefix_candidates(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    int order = compare_destinations(a->advert, b->advert);
    return order ? order : compare_origins(a, b);
}

static int compare_asbr_candidates(const void *left, const void *right)
{
    const struct candidate *a = left, *b = right;
    int order = ORDER(a->advert->target, b->advert->target);
    return order ? order : compare_origins(a, b);
}

int compare_forwarding_addresses(const void *left, const void *right)
{
    return address_compare(left, right);
}

void note_boundary_router(struct gathering *in, uint32_t id)
{
    struct topology *topology = in->topology;
    /* A few routers originate most externals, so this spares most of them a second entry. */
    uint32_t *place = &in->noted_routers[id * UINT32_C(0x9E3779B1) >> 24];
    if (*place && topology->boundary_routers.at[*place - 1].id == id)
        return;
    VEC_PUSH(in->pool, topology->boundary_routers, (struct boundary_router){.id = id});
    *place = (uint32_t)topology->boundary_routers.count;
}

static uint32_t vertex_of(struct gathering *in, const struct area *area,
                          const struct advert *advert)
{
    if (advert->kind == ADVERT_LAN)
        return lan_vertex(area, advert->lan_id, advert->target);
    uint32_t router = advert->kind == ADVERT_STUB ? advert->target : advert->adv_router;
    if (in->latest_vertex >= area->nodes.count || area->nodes.at[in->latest_vertex].id != router)
        in->latest_vertex = router_vertex(area, router);
    return in->latest_vertex;
}

void gather_advert(struct gathering *in, const struct area *area, const struct advert *advert)
{
    struct topology *topology = in->topology;
    if (!metric_in_topology(&advert->metric, topology->id))
        return;
    struct candidate candidate = {.advert = advert,
                                  .area = area ? (uint32_t)(area - topology->model->areas.at)
                                               : NO_INDEX,
                                  .vertex = area ? vertex_of(in, area, advert) : NO_VERTEX,
                                  .forwarding = NO_INDEX,
                                  .changed = true};
    struct candidates *list = advert->kind == ADVERT_ASBR ? &in->asbr_summaries : &in->prefixes;
    VEC_PUSH(in->pool, *list, candidate);
    if (advert->kind == ADVERT_EXTERNAL || advert->kind == ADVERT_ASBR)
        note_boundary_router(in, advert->target);
    if (advert->extra->forwarding.family != FAMILY_NONE)
        VEC_PUSH(in->pool, topology->forwarding_addresses, advert->extra->forwarding);
}

static size_t count_in_topology(const struct adverts *adverts, unsigned topology)
{
    size_t count = 0;
    VEC_EACH (const struct advert, advert, *adverts)
        count += metric_in_topology(&advert->metric, topology);
    return count;
}

static void reserve_candidates(struct gathering *in, const bool *wanted)
{
    const struct topology *topology = in->topology;
    size_t count = count_in_topology(&topology->model->externals, topology->id);
    VEC_EACH (const struct area, area, topology->model->areas)
        if (!wanted || wanted[area - topology->model->areas.at])
            count += count_in_topology(&area->adverts, topology->id);
    VEC_RESERVE(in->pool, in->prefixes, count);
}

static void index_boundary_routers(struct gathering *in)
{
    struct topology *topology = in->topology;
    VEC_SORT_UNIQUE(topology->boundary_routers, compare_u32);
    VEC_SORT(in->asbr_summaries, compare_asbr_candidates);
    VEC_EACH (const struct candidate, summary, in->asbr_summaries) {
        size_t at =
            VEC_LOWER_BOUND(topology->boundary_routers, &summary->advert->target, compare_u32);
        struct boundary_router *router = &topology->boundary_routers.at[at];
        if (router->summary_count++ == 0)
            router->summaries = summary;
    }
}

void resolve_exit(const struct topology *topology, struct candidate *candidate)
{
    const struct advert *advert = candidate->advert;
    if (advert->kind == ADVERT_EXTERNAL)
        candidate->vertex =
            (uint32_t)VEC_LOWER_BOUND(topology->boundary_routers, &advert->target, compare_u32);
    if (advert->extra->forwarding.family != FAMILY_NONE)
        candidate->forwarding =
            (uint32_t)VEC_LOWER_BOUND(topology->forwarding_addresses, &advert->extra->forwarding,
                                      compare_forwarding_addresses);
}

void link_destination(const struct topology *topology, struct destination *destination)
{
    size_t position = (size_t)(destination - topology->destinations.at);
    const struct destination *previous = position ? &topology->destinations.at[position - 1] : NULL;
    while (previous && !prefix_covers(&previous->prefix, &destination->prefix))
        previous = previous->shorter;
    destination->shorter = previous;
}

static void index_destinations(struct gathering *in)
{
    struct topology *topology = in->topology;
    if (!topology->destinations.capacity)
        VEC_RESERVE(in->pool, topology->destinations, in->prefixes.count);
    VEC_EACH (struct candidate, candidate, in->prefixes) {
        if (ADVERTS_AHEAD < VEC_LAST(in->prefixes) - candidate)
            prefetch_bytes(candidate[ADVERTS_AHEAD].advert, sizeof(struct advert));
        resolve_exit(topology, candidate);
        if (candidate == in->prefixes.at ||
            compare_destinations(candidate[-1].advert, candidate->advert) != 0)
            VEC_PUSH(
                in->pool, topology->destinations,
                (struct destination){.prefix = candidate->advert->prefix, .candidates = candidate});
        VEC_LAST(topology->destinations)->candidate_count++;
    }
    VEC_EACH (struct destination, destination, topology->destinations)
        link_destination(topology, destination);
}

void index_gathered(struct gathering *in)
{
    VEC_SORT_UNIQUE(in->topology->forwarding_addresses, compare_forwarding_addresses);
    index_boundary_routers(in);
    index_destinations(in);
}

/* Whether MT-OSPFv3 LSAs give the area any part of the default topology. */
static bool default_depends_on_mt(const struct area *area)
{
    VEC_EACH (const struct link, link, area->links)
        for (uint32_t i = 0; i < link->metric_count; i++)
            if (link->metrics[i].topology == 0 && metric_depends_on_mt(&link->metrics[i]))
                return true;
    VEC_EACH (const struct advert, advert, area->adverts)
        if (advert->metric.topology == 0 && metric_depends_on_mt(&advert->metric))
            return true;
    VEC_EACH (const struct lan, lan, area->lans)
        if (lan->mt_only)
            return true;
    return false;
}

static bool needs_second_graph(const struct topology *topology, const struct graph *first)
{
    const struct area *area = first->area;
    bool v2 = topology->model->version == 2;
    for (uint32_t vertex = 0; vertex < first->router_count; vertex++) {
        if (node_mode(&area->nodes.at[vertex]) == area->excluding)
            continue;
        if (topology->id == 0)
            return v2 || default_depends_on_mt(area);
        if (!v2 && vertex_has_edges(first, vertex))
            return true;
    }
    return false;
}

void build_area_graphs(struct pool *pool, struct topology *topology, const struct area *area)
{
    const struct model *model = topology->model;
    const struct graph **pair = topology->graphs[area - model->areas.at];
    pair[0] = pair[1] = graph_build(pool, model, area, topology->id, area->excluding);
    if (needs_second_graph(topology, pair[0]))
        pair[!area->excluding] = graph_build(pool, model, area, topology->id, !area->excluding);
}

struct topology *topology_empty(struct pool *pool, const struct model *model, unsigned id)
{
    struct topology *topology = POOL_NEW(pool, struct topology);
    topology->model = model;
    topology->id = (uint8_t)id;
    topology->graphs = pool_alloc(pool, model->areas.count, sizeof *topology->graphs);
    return topology;
}

struct topology *topology_of_graphs(struct pool *pool, const struct model *model, unsigned id)
{
    struct topology *topology = topology_empty(pool, model, id);
    VEC_EACH (const struct area, area, model->areas)
        build_area_graphs(pool, topology, area);
    return topology;
}

struct topology *topology_of_areas(struct pool *pool, const struct model *model, unsigned id,
                                   const bool *wanted)
{
    cancel_point(); /* none later, since the pool may be that of a network which stays */
    struct gathering in = {.pool = pool, .topology = topology_of_graphs(pool, model, id)};
    reserve_candidates(&in, wanted);
    VEC_EACH (const struct area, area, model->areas) {
        bool whole = !wanted || wanted[area - model->areas.at];
        VEC_EACH (const struct advert, advert, area->adverts)
            if (whole || advert->kind == ADVERT_ASBR)
                gather_advert(&in, area, advert);
    }
    size_t internal = in.prefixes.count;
    VEC_EACH (const struct advert, advert, model->externals)
        gather_advert(&in, NULL, advert);
    sort_gathered(&in, model->areas.count > 1 && 2 * internal > in.prefixes.count);
    index_gathered(&in);
    return in.topology;
}

struct topology *topology_build(struct pool *pool, const struct model *model, unsigned id)
{
    return topology_of_areas(pool, model, id, NULL);
}

static int compare_with_advert(const void *element, const void *key)
{
    return compare_destinations(((const struct destination *)element)->candidates->advert, key);
}

size_t destination_position(const struct topology *topology, const struct advert *advert)
{
    return VEC_LOWER_BOUND(topology->destinations, advert, compare_with_advert);
}

const struct destination *topology_find(const struct topology *topology,
                                        const struct ip_prefix *prefix,
                                        const struct ip_prefix *source)
{
    struct advert_extra extra = {0};
    if (source && source->length > 0)
        extra.source = *source;
    struct advert key = {.prefix = *prefix, .extra = &extra};
    return VEC_FIND(topology->destinations, &key, compare_with_advert);
}

const struct boundary_router *topology_boundary_router(const struct topology *topology, uint32_t id)
{
    return VEC_FIND(topology->boundary_routers, &id, compare_u32);
}

static int compare_start_with_address(const void *element, const void *key)
{
    return address_compare(&((const struct destination *)element)->prefix.address, key) <= 0 ? -1
                                                                                             : 1;
}

static bool matches(const struct destination *destination, const struct ip_address *address,
                    const struct ip_address *source)
{
    const struct ip_prefix *from = destination_source(destination);
    return prefix_holds(&destination->prefix, address) &&
           (from->length == 0 || (source && prefix_holds(from, source)));
}

const struct destination *topology_match(const struct topology *topology,
                                         const struct destination *after,
                                         const struct ip_address *address,
                                         const struct ip_address *source)
{
    const struct destination *next = after ? after->shorter : NULL;
    if (!after) {
        /* Whatever holds the address also holds the last prefix that starts at or before it. */
        size_t end = VEC_LOWER_BOUND(topology->destinations, address, compare_start_with_address);
        next = end ? &topology->destinations.at[end - 1] : NULL;
    }
    while (next && !matches(next, address, source))
        next = next->shorter;
    return next;
}
