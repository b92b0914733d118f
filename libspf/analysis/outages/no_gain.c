/*
 * A loss can give a router a route: an ABR that is cut off from the backbone uses other summaries,
 * a range without networks discards no more, an ABR that withdraws its summary takes another's, and
 * a forwarding address falls to another match. This file rules each of those out. Links may go only
 * where another path remains, and costs may change only where they choose no area.
 */
#include "libspf/analysis/outages/flaps.h"
#include "libspf/model/sets.h"
#include "libspf/spf/range.h"
#include "libspf/spf/topology_steps.h"

struct gain_search {
    const struct incremental *state;
    struct route_presence *const *presences;
    struct map cut;   /* struct vertex_pair */
    bool may_uncover; /* an LSA of another encoding may count instead of a changed one */
};

/* A vertex pair, the lower first, between which a link went. */
struct vertex_pair {
    uint32_t area, low, high;
};

static struct vertex_pair pair_of(size_t area, uint32_t a, uint32_t b)
{
    return (struct vertex_pair){(uint32_t)area, a < b ? a : b, a < b ? b : a};
}

/* Costs below `limit` are all usable. */
static bool are_alike_metrics(const struct metric *a, const struct metric *b, uint32_t limit)
{
    return (a->value == b->value || (a->value < limit && b->value < limit)) &&
           a->topology == b->topology && a->use == b->use;
}

static bool has_link(const struct area *excerpt, const struct link *link)
{
    VEC_EACH (const struct link, other, excerpt->links) {
        bool same = other->type == link->type && other->neighbor == link->neighbor &&
                    other->interface_id == link->interface_id &&
                    other->neighbor_interface_id == link->neighbor_interface_id &&
                    other->metric_count == link->metric_count;
        for (uint32_t i = 0; same && i < link->metric_count; i++)
            same = are_alike_metrics(&other->metrics[i], &link->metrics[i], UINT16_MAX);
        if (same)
            return true;
    }
    return false;
}

/* The two are offered by one vertex, and count for the same routers. */
static bool are_alike(const struct advert *a, const struct advert *b)
{
    return a->kind == b->kind && a->options == b->options && a->target == b->target &&
           a->lan_id == b->lan_id && are_alike_metrics(&a->metric, &b->metric, LS_INFINITY) &&
           !prefix_compare(&a->extra->source, &b->extra->source);
}

static bool has_advert(const struct area *excerpt, const struct advert *advert)
{
    VEC_EACH (const struct advert, other, excerpt->adverts)
        if (!prefix_compare(&other->prefix, &advert->prefix) && are_alike(other, advert))
            return true;
    return false;
}

static bool is_network_of_two_areas(const struct destination *destination)
{
    const struct candidate *first = destination->candidates;
    for (uint32_t i = 1; i < destination->candidate_count; i++) {
        if (first[i].advert->kind > ADVERT_STUB)
            break;
        if (first[i].area != first->area)
            return true;
    }
    return false;
}

static bool holds_forwarding_address(const struct topology *topology,
                                     const struct ip_prefix *prefix)
{
    size_t next = VEC_LOWER_BOUND(topology->forwarding_addresses, &prefix->address,
                                  compare_forwarding_addresses);
    return next < topology->forwarding_addresses.count &&
           prefix_holds(prefix, &topology->forwarding_addresses.at[next]);
}

static bool keeps_range(const struct topology *topology, const struct area *after,
                        const struct advert *gone, const struct destination *range)
{
    VEC_EACH (const struct advert, kept, after->adverts) {
        const struct destination *network =
            topology_find(topology, &kept->prefix, &kept->extra->source);
        if (network && !is_network_of_two_areas(network) && are_alike(kept, gone) &&
            prefix_covers(&range->prefix, &kept->prefix))
            return true;
    }
    return false;
}

/* Only a router that summarizes a destination can gain it when an advertisement goes. */
static bool some_abr_lacks(const struct route_presence *presence,
                           const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct advert *advert = destination->candidates[i].advert;
        if (advert->kind == ADVERT_SUMMARY &&
            route_presence_lacks(presence, advert->adv_router, destination))
            return true;
    }
    return false;
}

static bool may_go(const struct gain_search *search, unsigned id, const struct area *after,
                   const struct advert *gone)
{
    const struct topology *topology = search->state->topologies[id].topology;
    if (!topology || !metric_in_topology(&gone->metric, id))
        return true;
    if (gone->kind == ADVERT_ASBR)
        return false;
    const struct destination *destination =
        topology_find(topology, &gone->prefix, &gone->extra->source);
    if (!destination)
        return true;
    for (const struct destination *outer = destination->shorter; outer; outer = outer->shorter)
        if (gone->kind <= ADVERT_STUB && may_be_range(topology, outer) &&
            (is_network_of_two_areas(destination) || !keeps_range(topology, after, gone, outer)))
            return false;
    return !holds_forwarding_address(topology, &gone->prefix) &&
           !some_abr_lacks(search->presences[id], destination);
}

/* Whether more than its own summaries depends on the range's being active. */
static bool range_hides_routes(const struct topology *topology, const struct destination *range)
{
    return range->candidates->advert->kind != ADVERT_SUMMARY ||
           range->candidates[range->candidate_count - 1].advert->kind != ADVERT_SUMMARY ||
           holds_forwarding_address(topology, &range->prefix);
}

/* An ABR uses the cheaper area for a network of two. That may decide whether another route exists.
 */
static bool costs_may_add_routes(const struct topology *topology)
{
    VEC_EACH (const struct destination, network, topology->destinations) {
        if (!is_network_of_two_areas(network))
            continue;
        if (holds_forwarding_address(topology, &network->prefix))
            return true;
        for (const struct destination *outer = network->shorter; outer; outer = outer->shorter)
            if (may_be_range(topology, outer) && range_hides_routes(topology, outer))
                return true;
    }
    return false;
}

/*
 * A virtual link may be down. Costs then choose among the summaries of several areas, which matters
 * to a forwarding address if one of them is a stub area or an NSSA.
 */
static bool is_attached(const struct graph *backbone, const struct router *abr)
{
    bool normal = true;
    for (size_t i = 0; i < abr->attachment_count; i++)
        normal &= abr->attachments[i].area->kind == AREA_NORMAL;
    uint32_t vertex = router_vertex(backbone->area, abr->id);
    if (vertex == NO_VERTEX)
        return false;
    for (uint32_t at = backbone->first_edge[vertex]; at < backbone->first_edge[vertex + 1]; at++)
        if (normal || backbone->links[at]->type != LINK_VIRTUAL)
            return true;
    return false;
}

/* Its remaining links and their costs decide which summaries it uses (RFC 3509 2.2). */
static bool has_detached_abr(const struct topology *topology)
{
    const struct model *model = topology->model;
    const struct area *backbone = model_area(model, BACKBONE);
    VEC_EACH (const struct router, router, model->routers)
        for (size_t mode = 0; router->attachment_count > 1 && mode < 2; mode++)
            if (!backbone ||
                !is_attached(topology->graphs[backbone - model->areas.at][mode], router))
                return true;
    return false;
}

static bool has_other_paths(struct pool *pool, const struct graph *graph, const struct map *cut,
                            const struct vertex_pair *pair)
{
    uint32_t *sets = sets_new(pool, graph->vertex_count);
    bool was_edge = false;
    for (uint32_t from = 0; from < graph->vertex_count; from++)
        for (uint32_t at = graph->first_edge[from]; at < graph->first_edge[from + 1]; at++) {
            struct vertex_pair ends = pair_of(pair->area, from, graph->edges[at].to);
            was_edge |= ends.low == pair->low && ends.high == pair->high;
            if (graph->transit[ends.low] && graph->transit[ends.high] &&
                graph->links[at]->type != LINK_VIRTUAL && !map_find(cut, &ends))
                sets_join(sets, ends.low, ends.high);
        }
    return !was_edge || sets_find(sets, pair->low) == sets_find(sets, pair->high);
}

static bool is_part_of(const struct area *after, const struct area *before)
{
    const struct node *node = after->nodes.at, *old = before->nodes.at;
    bool part =
        after->nodes.count == before->nodes.count &&
        (!after->nodes.count || (node->flags == old->flags && node->options == old->options));
    VEC_EACH (const struct link, link, after->links)
        part = part && has_link(before, link);
    VEC_EACH (const struct advert, advert, after->adverts)
        part = part && has_advert(before, advert);
    return part;
}

/* Its router would lose the address, and then use the externals that name it. */
static bool has_forwarding_address(const struct incremental *state, const struct link *link)
{
    const struct ip_prefix hosts[] = {prefix_host(link->ipv4), prefix_host(link->ipv6)};
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        for (size_t i = 0; state->topologies[id].topology && i < COUNT_OF(hosts); i++)
            if (holds_forwarding_address(state->topologies[id].topology, &hosts[i]))
                return true;
    return false;
}

/* An excerpt does not know a LAN's DR, so the link is looked up in the whole area. */
static bool cut_link(struct gain_search *search, const struct area *area, const struct link *gone)
{
    const struct node *node = area_node(area, gone->router);
    for (size_t i = 0; node && i < node->link_count; i++) {
        const struct link *link = &node->links[i];
        if (link->type != gone->type ||
            (link->type == LINK_TRANSIT ? link->neighbor_interface_id != gone->neighbor_interface_id
                                        : link->neighbor != gone->neighbor))
            continue;
        if (has_forwarding_address(search->state, link))
            return false;
        struct vertex_pair pair = pair_of((size_t)(area - search->state->model->areas.at),
                                          router_vertex(area, node->id), far_vertex(area, link));
        (void)map_intern(&search->cut, &pair, NULL);
    }
    return true;
}

static bool is_summary(enum lsa_role role)
{
    return role == ROLE_INTER_AREA_PREFIX || role == ROLE_INTER_AREA_ROUTER;
}

static const struct area *excerpt_of(struct pool *pool, const struct incremental *state,
                                     const struct lsdb_entry *entry, const struct lsa_copy *copy)
{
    struct chosen_lsa chosen = {entry, copy};
    return model_excerpt(pool, state->instance, &state->settings, &chosen, copy ? 1 : 0)->areas.at;
}

/* Adds the links that went to `cut`. */
static bool only_withdraws(struct gain_search *search, const struct changed_lsa *lsa)
{
    const struct incremental *state = search->state;
    const struct lsa_key *key = &lsa->entry->key;
    enum lsa_role role = lsa_kind_of_type(state->model->version, (uint16_t)key->type)->role;
    const struct area *area = model_area(state->model, key->area);
    const struct lsa_copy *live = lsdb_live(state->instance, lsa->entry);
    search->may_uncover |= is_summary(role) || !live;
    if (!area ||
        !(is_summary(role) || role == ROLE_INTRA_AREA_PREFIX || (live && role == ROLE_ROUTER)))
        return false;
    struct pool *pool = pool_new(state->pool);
    const struct area *before = excerpt_of(pool, state, lsa->entry, &lsa->applied),
                      *after = excerpt_of(pool, state, lsa->entry, live);
    bool only = is_part_of(after, before);
    VEC_EACH (const struct advert, advert, before->adverts)
        for (unsigned id = has_advert(after, advert) ? TOPOLOGIES : 0; only && id < TOPOLOGIES;
             id++)
            only = may_go(search, id, after, advert);
    VEC_EACH (const struct link, link, before->links)
        only = only && (has_link(after, link) || cut_link(search, area, link));
    pool_free(pool);
    return only;
}

static bool has_newer_encodings(const struct lsdb_instance *instance)
{
    MAP_EACH (const struct lsdb_entry, entry, &instance->entries)
        if (lsa_kind_of_type(3, (uint16_t)entry->key.type)->encoding != ENCODING_ORDINARY)
            return true;
    return false;
}

bool changes_add_no_route(const struct incremental *state, struct route_presence *const *presences,
                          const struct map *changed)
{
    struct pool *pool = pool_new(state->pool);
    struct gain_search search = {
        state, presences,
        .cut = map_make(pool, sizeof(struct vertex_pair), sizeof(struct vertex_pair))};
    bool none = true;
    MAP_EACH (const struct changed_lsa, lsa, changed)
        none = none && only_withdraws(&search, lsa);
    if (none && search.may_uncover && state->model->version == 3)
        none = !has_newer_encodings(state->instance);
    for (unsigned id = 0; none && id < TOPOLOGIES; id++) {
        const struct topology *topology = state->topologies[id].topology;
        if (!topology)
            continue;
        none = !has_detached_abr(topology) && !costs_may_add_routes(topology);
        MAP_EACH (const struct vertex_pair, pair, &search.cut)
            for (size_t mode = 0; mode < 2; mode++)
                none = none &&
                       has_other_paths(pool, topology->graphs[pair->area][mode], &search.cut, pair);
    }
    pool_free(pool);
    return none;
}
