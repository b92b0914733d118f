/* What one router does with a packet. */
#include "libspf/spf/stages.h"
#include "libspf/spf/trace.h"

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

/* RFC 3101 3.2. The forwarding address is copied, or zeroed by configuration. */
static bool is_translation(const struct calculation *calculation,
                           const struct destination *destination, struct own_externals own)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *original = &destination->candidates[i];
        if (original->advert->kind != ADVERT_NSSA || !(original->advert->options & PREFIX_P) ||
            screen_advert(calculation, original) != VERDICT_CHOSEN)
            continue;
        if (own.external->forwarding == NO_INDEX ? !own.nssa
                                                 : own.external->forwarding == original->forwarding)
            return true;
    }
    return false;
}

/* The external by which the root has a route outside OSPF, or NULL. */
static const struct advert *own_exit(const struct calculation *calculation,
                                     const struct destination *destination)
{
    struct own_externals own = find_own_externals(calculation, destination);
    if (own.external && !is_translation(calculation, destination, own))
        return own.external->advert;
    if (!own.nssa)
        return NULL;
    /* A border router's NSSA default only draws traffic to it (RFC 3101 2.7). */
    const struct tree *tree = calculation->tree_of_area[own.nssa->area];
    bool border = tree->area->nodes.at[tree->root].flags & ROUTER_B;
    return border && destination->prefix.length == 0 ? NULL : own.nssa->advert;
}

/* Another router's external that sends the traffic to one of the root's addresses, or NULL. */
static const struct advert *delegated_exit(const struct calculation *calculation,
                                           const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->forwarding != NO_INDEX &&
            calculation->forwarding_paths[candidate->forwarding].own &&
            screen_advert(calculation, candidate) == VERDICT_CHOSEN)
            return candidate->advert;
    }
    return NULL;
}

static struct path exit_path(const struct advert *advert)
{
    return (struct path){.type = advert->type2 ? ROUTE_EXT2 : ROUTE_EXT1,
                         .cost = advert->type2 ? 0 : advert->metric.value,
                         .type2_cost = advert->type2 ? advert->metric.value : 0,
                         .advert = advert};
}

struct decision forward_by(struct calculation *calculation, const struct destination *destination)
{
    struct path route = route_to(calculation, destination);
    if (route.type == ROUTE_INTRA && route.hops[0] & HOP_ATTACHED)
        return (struct decision){ACTION_DELIVER, destination, route};
    const struct advert *exit = own_exit(calculation, destination);
    if (!exit && route.type == ROUTE_NONE)
        exit = delegated_exit(calculation, destination);
    if (exit)
        return (struct decision){ACTION_EXIT, destination, exit_path(exit)};
    if (route.type != ROUTE_NONE)
        return (struct decision){route.type == ROUTE_DISCARD ? ACTION_DISCARD : ACTION_FORWARD,
                                 destination, route};
    if (origin_beyond_capture(calculation, destination))
        return (struct decision){ACTION_BEYOND_CAPTURE, destination, route};
    return (struct decision){ACTION_NO_ROUTE, NULL, route};
}

struct decision forward_packet(struct calculation *calculation, const struct ip_address *address,
                               const struct ip_address *source)
{
    for (const struct destination *match = NULL;
         (match = topology_match(calculation->topology, match, address, source));) {
        struct decision decision = forward_by(calculation, match);
        if (decision.action != ACTION_NO_ROUTE)
            return decision;
    }
    return (struct decision){calculation->beyond_capture ? ACTION_BEYOND_CAPTURE : ACTION_NO_ROUTE,
                             NULL,
                             {.type = ROUTE_NONE}};
}

bool table_is_partial(struct calculation *calculation)
{
    if (calculation->beyond_capture || calculation->tree_count <= 1)
        return calculation->beyond_capture;
    VEC_EACH (const struct destination, destination, calculation->topology->destinations)
        if (origin_beyond_capture(calculation, destination) &&
            route_to(calculation, destination).type == ROUTE_NONE)
            return true;
    return false;
}
