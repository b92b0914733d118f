/*
 * A loss can give a router a route: an ABR that is cut off from the backbone uses other summaries,
 * a range without networks discards no more, and a forwarding address falls to another match. None
 * of that happens if links only go where another path remains, and only plain networks go with
 * them.
 */
#include "libspf/analysis/outages/flaps.h"
#include "libspf/model/sets.h"
#include "libspf/spf/range.h"

/* A vertex pair, the lower first, between which a link went. */
struct vertex_pair {
    uint32_t area, low, high;
};

static struct vertex_pair pair_of(size_t area, uint32_t a, uint32_t b)
{
    return (struct vertex_pair){(uint32_t)area, a < b ? a : b, a < b ? b : a};
}

static bool same_metric(const struct metric *a, const struct metric *b)
{
    return a->value == b->value && a->topology == b->topology && a->use == b->use;
}

static bool has_link(const struct area *excerpt, const struct link *link)
{
    VEC_EACH (const struct link, other, excerpt->links) {
        bool same = other->type == link->type && other->neighbor == link->neighbor &&
                    other->interface_id == link->interface_id &&
                    other->neighbor_interface_id == link->neighbor_interface_id &&
                    other->metric_count == link->metric_count;
        for (uint32_t i = 0; same && i < link->metric_count; i++)
            same = same_metric(&other->metrics[i], &link->metrics[i]);
        if (same)
            return true;
    }
    return false;
}

/* The two are networks of one vertex that count for the same routers. */
static bool are_alike(const struct advert *a, const struct advert *b)
{
    return a->kind == b->kind && a->options == b->options && a->target == b->target &&
           a->lan_id == b->lan_id && a->metric.topology == b->metric.topology &&
           a->metric.use == b->metric.use && !prefix_compare(&a->extra->source, &b->extra->source);
}

static bool has_advert(const struct area *excerpt, const struct advert *advert)
{
    VEC_EACH (const struct advert, other, excerpt->adverts)
        if (!prefix_compare(&other->prefix, &advert->prefix) && are_alike(other, advert) &&
            same_metric(&other->metric, &advert->metric))
            return true;
    return false;
}

/* One area has it as a network, and nobody as a summary or an external. */
static bool is_plain(const struct destination *destination)
{
    const struct candidate *first = destination->candidates;
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (first[i].advert->kind > ADVERT_STUB || first[i].area != first->area)
            return false;
    return true;
}

static bool keeps_range(const struct topology *topology, const struct area *after,
                        const struct advert *gone, const struct destination *range)
{
    VEC_EACH (const struct advert, kept, after->adverts) {
        const struct destination *network =
            topology_find(topology, &kept->prefix, &kept->extra->source);
        if (network && is_plain(network) && are_alike(kept, gone) &&
            prefix_covers(&range->prefix, &kept->prefix))
            return true;
    }
    return false;
}

static bool may_go(const struct topology *topology, const struct area *after,
                   const struct advert *gone)
{
    const struct destination *network =
        topology_find(topology, &gone->prefix, &gone->extra->source);
    if (!network || !metric_in_topology(&gone->metric, topology->id))
        return true;
    VEC_EACH (const struct ip_address, address, topology->forwarding_addresses)
        if (prefix_holds(&gone->prefix, address))
            return false;
    for (const struct destination *outer = network->shorter; outer; outer = outer->shorter)
        if (may_be_range(topology, outer) && !keeps_range(topology, after, gone, outer))
            return false;
    return is_plain(network);
}

/* Its owner may change with the router's LSA, and costs may decide which area an ABR uses for it.
 */
static bool may_move(const struct topology *topology, const struct ip_address *forwarding,
                     uint32_t router)
{
    const struct owned_address *owner = model_owner(topology->model, forwarding);
    for (const struct destination *match = NULL;
         (match = topology_match(topology, match, forwarding, NULL));)
        for (uint32_t i = 0; i < match->candidate_count; i++)
            if (match->candidates[i].advert->kind <= ADVERT_STUB &&
                match->candidates[i].area != match->candidates->area)
                return true;
    return owner && owner->router == router;
}

/* Its remaining links and their costs decide which summaries it uses (RFC 3509 2.2). */
static bool has_detached_abr(const struct topology *topology)
{
    const struct model *model = topology->model;
    const struct area *backbone = model_area(model, BACKBONE);
    VEC_EACH (const struct router, router, model->routers)
        for (size_t mode = 0; router->attachment_count > 1 && mode < 2; mode++)
            if (!backbone || !vertex_has_edges(topology->graphs[backbone - model->areas.at][mode],
                                               router_vertex(backbone, router->id)))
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
            if (graph->transit[ends.low] && graph->transit[ends.high] && !map_find(cut, &ends))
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

/* An excerpt does not know a LAN's DR, so the link is looked up in the whole area. */
static void cut_link(const struct model *model, const struct area *area, const struct link *gone,
                     struct map *cut)
{
    const struct node *node = area_node(area, gone->router);
    for (size_t i = 0; node && i < node->link_count; i++) {
        const struct link *link = &node->links[i];
        struct vertex_pair pair = pair_of((size_t)(area - model->areas.at),
                                          router_vertex(area, node->id), far_vertex(area, link));
        if (link->type == gone->type &&
            (link->type == LINK_TRANSIT ? link->neighbor_interface_id == gone->neighbor_interface_id
                                        : link->neighbor == gone->neighbor))
            (void)map_intern(cut, &pair, NULL);
    }
}

/* Adds the links that went to `cut`. */
static bool only_withdraws(const struct incremental *state, const struct topology *topology,
                           const struct changed_lsa *lsa, struct map *cut)
{
    const struct lsa_key *key = &lsa->entry->key;
    enum lsa_role role = lsa_kind_of_type(state->model->version, (uint16_t)key->type)->role;
    const struct area *area = model_area(state->model, key->area);
    struct chosen_lsa versions[] = {{lsa->entry, &lsa->applied},
                                    {lsa->entry, lsdb_live(state->instance, lsa->entry)}};
    if (!area || !versions[1].copy || (role != ROLE_ROUTER && role != ROLE_INTRA_AREA_PREFIX))
        return false;
    const struct area *before =
        model_excerpt(cut->pool, state->instance, &state->settings, &versions[0], 1)->areas.at;
    const struct area *after =
        model_excerpt(cut->pool, state->instance, &state->settings, &versions[1], 1)->areas.at;
    bool only = is_part_of(after, before);
    VEC_EACH (const struct advert, advert, before->adverts)
        only = only && (has_advert(after, advert) || may_go(topology, after, advert));
    VEC_EACH (const struct ip_address, address, topology->forwarding_addresses)
        only = only && !may_move(topology, address, key->adv_router);
    VEC_EACH (const struct link, link, before->links)
        if (!has_link(after, link))
            cut_link(state->model, area, link, cut);
    return only;
}

bool changes_add_no_route(const struct incremental *state, const struct map *changed)
{
    struct pool *pool = pool_new(state->pool);
    struct map cut = map_make(pool, sizeof(struct vertex_pair), sizeof(struct vertex_pair));
    bool none = true;
    for (unsigned id = 0; none && id < TOPOLOGIES; id++) {
        const struct topology *topology = state->topologies[id].topology;
        if (!topology)
            continue;
        none = !has_detached_abr(topology);
        MAP_EACH (const struct changed_lsa, lsa, changed)
            none = none && only_withdraws(state, topology, lsa, &cut);
        MAP_EACH (const struct vertex_pair, pair, &cut)
            for (size_t mode = 0; mode < 2; mode++)
                none =
                    none && has_other_paths(pool, topology->graphs[pair->area][mode], &cut, pair);
    }
    pool_free(pool);
    return none;
}
