/* What one router does with a packet. */
#include "libspf/spf/split_subnet.h"
#include "libspf/spf/stages.h"
#include "libspf/spf/trace.h"
#include "libspf/spf/translation.h"

/* The root's own externals for one destination. */
struct own_externals {
    const struct candidate *external, *nssa;
};

static struct own_externals find_own_externals(const struct calculation *calculation,
                                               const struct destination *destination)
{
    struct own_externals own = {0};
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind >= ADVERT_NSSA &&
            screen_advert(calculation, candidate) == VERDICT_OWN)
            *(candidate->advert->kind == ADVERT_NSSA ? &own.nssa : &own.external) = candidate;
    }
    return own;
}

/* The external by which the root has a route outside OSPF, or NULL. */
static const struct candidate *own_exit(const struct calculation *calculation,
                                        const struct destination *destination)
{
    struct own_externals own = find_own_externals(calculation, destination);
    if (own.external &&
        !translation_source(calculation->topology, destination, own.external->advert))
        return own.external;
    if (!own.nssa)
        return NULL;
    /* A border router's NSSA default only draws traffic to it (RFC 3101 2.7). */
    const struct tree *tree = calculation->tree_of_area[own.nssa->area];
    bool border = tree->area->nodes.at[tree->root].flags & ROUTER_B;
    return border && destination->prefix.length == 0 ? NULL : own.nssa;
}

/* Another router's external that sends the traffic to one of the root's addresses, or NULL. */
static const struct advert *delegated_exit(const struct calculation *calculation,
                                           const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->forwarding != NO_INDEX &&
            owns_forwarding_address(calculation, candidate->forwarding) &&
            screen_advert(calculation, candidate) == VERDICT_CHOSEN)
            return candidate->advert;
    }
    return NULL;
}

/* The router other than its advertiser that has an external's forwarding address, or NULL. */
static const struct next_hop *named_router(const struct calculation *calculation,
                                           const struct candidate *candidate)
{
    if (candidate->forwarding == NO_INDEX || candidate->advert->metric.value >= LS_INFINITY)
        return NULL;
    const struct next_hop *hop = &calculation->forwarding_paths[candidate->forwarding].forwarder;
    return hop->has_router && hop->router != candidate->advert->adv_router ? hop : NULL;
}

/*
 * An ASBR's route outside OSPF leads to its forwarding address (RFC 2328 2.3). That is the end,
 * unless a router has the address and another external names a different router.
 */
static bool hands_on(const struct calculation *calculation, const struct destination *destination,
                     const struct candidate *own)
{
    const struct next_hop *next = named_router(calculation, own);
    if (!next || calculation->forwarding_paths[own->forwarding].path.type == ROUTE_NONE)
        return false;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct next_hop *other = named_router(calculation, &destination->candidates[i]);
        if (other && other->router != next->router)
            return true;
    }
    return false;
}

static struct path path_to_forwarding_address(struct calculation *calculation,
                                              const struct candidate *own)
{
    struct path path = calculation->forwarding_paths[own->forwarding].path;
    struct selection selection = selection_begin(calculation, own, 1, NULL);
    add_external_metric(&path, own->advert);
    selection_offer(&selection, own, &path);
    return selection.best;
}

/* Whether the route's only next hop is a forwarding address on another LAN than the root's. */
static bool forwards_to_wrong_lan(struct calculation *calculation, const struct path *route)
{
    if (!route->forwarder || route_next_hops(calculation, route)->count != 1)
        return false;
    const struct ip_address *address = &route->forwarder->address;
    const struct destination *subnet = topology_match(calculation->topology, NULL, address, NULL);
    return subnet &&
           address_on_other_lan(calculation->topology, subnet, calculation->root, address);
}

static struct path exit_path(const struct advert *advert)
{
    struct path path = {0};
    add_external_metric(&path, advert);
    return path;
}

/* Whether the prefix is on one of the root's own interfaces. */
static bool is_connected(const struct calculation *calculation, const struct area *area,
                         const struct advert *advert)
{
    if (advert->kind != ADVERT_LAN)
        return advert->kind == ADVERT_STUB && advert->target == calculation->root;
    const struct lan *lan = area_lan(area, advert->lan_id, advert->target);
    return lan && area_link_to_lan(area, calculation->root, lan);
}

static struct path connected_path(const struct calculation *calculation, const struct tree *tree,
                                  const struct advert *advert)
{
    struct path path = tree_path(calculation, tree, tree->root);
    path.advert = advert;
    return path;
}

/* RFC 4915 4.4: an interface outside the default topology keeps its connected route in it. */
static void take_connected_route(const struct calculation *calculation,
                                 const struct destination *destination, struct path *route)
{
    if (calculation->topology->id || (route->type == ROUTE_INTRA && route->hops[0] & HOP_ATTACHED))
        return;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind > ADVERT_STUB)
            return;
        const struct tree *tree = calculation->tree_of_area[candidate->area];
        if (tree && tree->area->nodes.at[tree->root].excluding &&
            is_connected(calculation, tree->area, candidate->advert)) {
            *route = connected_path(calculation, tree, candidate->advert);
            return;
        }
    }
}

/* An exit replaces `route`. ACTION_NO_ROUTE means: try a shorter match. */
static enum action action_for(struct calculation *calculation,
                              const struct destination *destination,
                              const struct ip_address *address, struct path *route)
{
    if (route->type == ROUTE_INTRA && route->hops[0] & HOP_ATTACHED)
        return address_on_other_lan(calculation->topology, destination, calculation->root, address)
                   ? ACTION_WRONG_LAN
                   : ACTION_DELIVER;
    const struct candidate *own = own_exit(calculation, destination);
    if (own && hands_on(calculation, destination, own)) {
        *route = path_to_forwarding_address(calculation, own);
        return ACTION_FORWARD;
    }
    const struct advert *exit = own ? own->advert : NULL;
    if (!exit && route->type == ROUTE_NONE)
        exit = delegated_exit(calculation, destination);
    if (exit) {
        *route = exit_path(exit);
        return ACTION_EXIT;
    }
    if (forwards_to_wrong_lan(calculation, route))
        return ACTION_WRONG_LAN;
    if (route->type != ROUTE_NONE)
        return route->type == ROUTE_DISCARD ? ACTION_DISCARD : ACTION_FORWARD;
    return origin_beyond_capture(calculation, destination) ||
                   exit_beyond_capture(calculation, destination)
               ? ACTION_BEYOND_CAPTURE
               : ACTION_NO_ROUTE;
}

static bool is_split_here(const struct calculation *calculation, const struct destination *subnet)
{
    const struct topology *topology = calculation->topology;
    return other_lan(topology, subnet, lan_of_router(topology, subnet, calculation->root));
}

struct decision forward_from_match(struct calculation *calculation, const struct destination *match,
                                   const struct ip_address *address,
                                   const struct ip_address *source)
{
    struct doubt doubt = {0};
    for (; match; match = topology_match(calculation->topology, match, address, source)) {
        struct path route = route_to(calculation, match);
        doubt = first_doubt(doubt, route_doubt(calculation, match, &route));
        take_connected_route(calculation, match, &route);
        enum action action = action_for(calculation, match, address, &route);
        if (action == ACTION_BEYOND_CAPTURE)
            doubt = (struct doubt){.reason = DOUBT_AREA_UNSEEN, .router = calculation->root};
        if (action != ACTION_NO_ROUTE)
            return (struct decision){action, match, route,
                                     first_doubt(doubt, longer_match_doubt(calculation, match)),
                                     action == ACTION_DELIVER && is_split_here(calculation, match)};
    }
    return (struct decision){.action = calculation->beyond_capture ? ACTION_BEYOND_CAPTURE
                                                                   : ACTION_NO_ROUTE,
                             .route = {.type = ROUTE_NONE},
                             .doubt = first_doubt(doubt, table_doubt(calculation))};
}

/* The same in MT-OSPFv3, where such a prefix is no destination of the default topology. */
static void prefer_connected_prefix(const struct calculation *calculation, const struct tree *tree,
                                    const struct ip_address *address, struct decision *decision)
{
    VEC_EACH (const struct advert, advert, tree->area->adverts) {
        if (advert->metric.topology && prefix_holds(&advert->prefix, address) &&
            !advert->extra->source.length && decision->action != ACTION_DELIVER &&
            (!decision->destination ||
             decision->destination->prefix.length <= advert->prefix.length) &&
            is_connected(calculation, tree->area, advert))
            *decision = (struct decision){.action = ACTION_DELIVER,
                                          .route = connected_path(calculation, tree, advert)};
    }
}

struct decision forward_matched_packet(struct calculation *calculation,
                                       const struct destination *match,
                                       const struct ip_address *address,
                                       const struct ip_address *source)
{
    const struct topology *topology = calculation->topology;
    struct decision decision = forward_from_match(calculation, match, address, source);
    for (size_t i = 0; !topology->id && i < calculation->tree_count; i++) {
        const struct tree *tree = &calculation->trees[i];
        if (tree->area->nodes.at[tree->root].encodings == 1U << ENCODING_MT)
            prefer_connected_prefix(calculation, tree, address, &decision);
    }
    return decision;
}

struct decision forward_packet(struct calculation *calculation, const struct ip_address *address,
                               const struct ip_address *source)
{
    return forward_matched_packet(
        calculation, topology_match(calculation->topology, NULL, address, source), address, source);
}
