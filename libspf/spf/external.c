/* AS-external and NSSA paths: RFC 2328 16.4 as RFC 3101 2.5 extends it. */
#include "libspf/spf/stages.h"

/* Makes a way to an exit outlast its selection, and ranks it by RFC 2328 16.4.1. */
static struct path keep_exit_path(struct calculation *calculation, struct path path)
{
    if (path.type > ROUTE_INTER)
        return (struct path){.type = ROUTE_NONE};
    if (path.hops == calculation->route_hops)
        path.hops =
            pool_copy(calculation->results, path.hops, calculation->words * sizeof *path.hops);
    path.non_backbone_intra =
        !calculation->rfc1583 && path.type == ROUTE_INTRA && path.area->id != BACKBONE;
    return path;
}

/* RFC 2328 16.4 (3): each area has its own entry; a tie goes to the largest area id. */
static struct path path_to_asbr(struct calculation *calculation, const struct boundary_router *asbr)
{
    struct path best = {.type = ROUTE_NONE};
    for (size_t i = 0; i < calculation->tree_count; i++) {
        if (calculation->trees[i].area->kind != AREA_NORMAL)
            continue;
        struct selection selection =
            selection_begin(calculation, asbr->summaries, asbr->summary_count, NULL);
        offer_asbr_paths(&selection, &calculation->trees[i], asbr->id);
        struct path path = keep_exit_path(calculation, selection.best);
        if (path.type == ROUTE_NONE)
            continue;
        bool same_rank = path.non_backbone_intra == best.non_backbone_intra;
        if (best.type == ROUTE_NONE ||
            (same_rank ? path.cost <= best.cost : path.non_backbone_intra))
            best = path;
    }
    return best;
}

/* What is the same for all roots about each forwarding address. */
struct address_lookups {
    size_t destinations, replaced; /* of the topology: a patch that moves a match changes one */
    struct address_lookup {
        const struct destination *match, *shorter_match;
        const struct owned_address *owner;
    } at[];
};

static const struct address_lookups *look_up_addresses(struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    struct address_lookups *lookups = calculation->lookups;
    size_t count = topology->forwarding_addresses.count;
    if (lookups && lookups->destinations == topology->destinations.count &&
        lookups->replaced == topology->replaced)
        return lookups;
    if (!lookups)
        lookups = pool_alloc(calculation->pool, 1, sizeof *lookups + count * sizeof *lookups->at);
    lookups->destinations = topology->destinations.count;
    lookups->replaced = topology->replaced;
    for (size_t i = 0; i < count; i++) {
        const struct ip_address *address = &topology->forwarding_addresses.at[i];
        const struct destination *match = topology_match(topology, NULL, address, NULL);
        lookups->at[i] = (struct address_lookup){
            match, match ? topology_match(topology, match, address, NULL) : NULL,
            model_owner(topology->model, address)};
    }
    return calculation->lookups = lookups;
}

static struct path internal_path(struct calculation *calculation, const struct destination *match)
{
    struct selection selection =
        selection_begin(calculation, match->candidates, match->candidate_count, NULL);
    offer_internal_paths(&selection, match);
    return selection.best;
}

/* By the first match from `match` on that has a route. */
static struct path path_from_match(struct calculation *calculation, const struct destination *match,
                                   const struct ip_address *address)
{
    struct path path = {.type = ROUTE_NONE};
    while (match && (path = internal_path(calculation, match)).type == ROUTE_NONE)
        match = topology_match(calculation->topology, match, address, NULL);
    return keep_exit_path(calculation, path);
}

/* The addresses are sorted, so those within one range or default route share its path in turn. */
static void resolve_forwarding(struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    const struct address_lookup *lookup = look_up_addresses(calculation)->at;
    const struct destination *shared_match = NULL;
    struct path shared = {.type = ROUTE_NONE};
    for (size_t i = 0; i < topology->forwarding_addresses.count; i++, lookup++) {
        const struct ip_address *address = &topology->forwarding_addresses.at[i];
        const struct owned_address *owner = lookup->owner;
        struct forwarding_path *resolved = &calculation->forwarding_paths[i];
        struct path path = lookup->match ? internal_path(calculation, lookup->match)
                                         : (struct path){.type = ROUTE_NONE};
        if (path.type == ROUTE_NONE && lookup->shorter_match != shared_match) {
            shared_match = lookup->shorter_match;
            shared = path_from_match(calculation, shared_match, address);
        }
        resolved->forwarder = (struct next_hop){
            .has_router = owner != NULL, .router = owner ? owner->router : 0, .address = *address};
        resolved->path = path.type == ROUTE_NONE ? shared : keep_exit_path(calculation, path);
        if (resolved->path.type != ROUTE_NONE && resolved->path.hops[0] & HOP_ATTACHED)
            resolved->path.forwarder = &resolved->forwarder;
    }
}

void resolve_exits(struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    size_t routers = topology->boundary_routers.count,
           addresses = topology->forwarding_addresses.count;
    calculation->boundary_paths = POOL_ARRAY(calculation->results, struct path, routers);
    calculation->forwarding_paths =
        POOL_ARRAY(calculation->results, struct forwarding_path, addresses);
    for (size_t i = 0; i < routers; i++)
        calculation->boundary_paths[i] =
            path_to_asbr(calculation, &topology->boundary_routers.at[i]);
    if (addresses)
        resolve_forwarding(calculation);
}

static enum verdict reach_asbr(const struct calculation *calculation,
                               const struct candidate *candidate, struct path *path)
{
    if (!calculation->takes_externals)
        return VERDICT_NO_EXTERNALS;
    *path = calculation->boundary_paths[candidate->vertex];
    if (path->type != ROUTE_NONE)
        return VERDICT_CHOSEN;
    struct path plain = route_to_router(calculation, candidate->advert->adv_router);
    return plain.type != ROUTE_NONE && plain.area->kind == AREA_NORMAL ? VERDICT_NOT_BOUNDARY
                                                                       : VERDICT_UNREACHABLE;
}

/* RFC 3101 2.5 (3). A border router that imports no summaries originates a summary default. */
static bool refuses_default(const struct selection *selection, const struct candidate *candidate,
                            const struct tree *tree)
{
    if (candidate->advert->prefix.length > 0 ||
        !(tree->area->nodes.at[tree->root].flags & ROUTER_B))
        return false;
    for (const struct candidate *other = selection->candidates;
         other->advert->kind <= ADVERT_SUMMARY; other++)
        if (other->advert->kind == ADVERT_SUMMARY && other->area == candidate->area &&
            other->advert->adv_router == selection->calculation->root)
            return true;
    return !(candidate->advert->options & PREFIX_P);
}

static enum verdict reach_nssa_asbr(const struct selection *selection,
                                    const struct candidate *candidate, struct path *path)
{
    struct calculation *calculation = selection->calculation;
    const struct tree *tree = calculation->tree_of_area[candidate->area];
    *path = keep_exit_path(calculation, tree_path(calculation, tree, candidate->vertex));
    if (path->type == ROUTE_NONE)
        return VERDICT_UNREACHABLE;
    if (!(tree->area->nodes.at[candidate->vertex].flags & ROUTER_E))
        return VERDICT_NOT_BOUNDARY;
    return refuses_default(selection, candidate, tree) ? VERDICT_NSSA_DEFAULT : VERDICT_CHOSEN;
}

/* `path` comes in as the way to the ASBR, and leaves as the way to its forwarding address. */
static enum verdict reach_forwarding(const struct calculation *calculation,
                                     const struct candidate *candidate, struct path *path)
{
    const struct path *way = &calculation->forwarding_paths[candidate->forwarding].path;
    if (way->type == ROUTE_NONE)
        return VERDICT_FORWARDING_UNRESOLVED;
    if (candidate->advert->kind == ADVERT_NSSA ? way->type != ROUTE_INTRA || way->area != path->area
                                               : way->area->kind != AREA_NORMAL)
        return VERDICT_FORWARDING_UNRESOLVED;
    *path = *way;
    return owns_forwarding_address(calculation, candidate->forwarding) ? VERDICT_FORWARDING_OWN
                                                                       : VERDICT_CHOSEN;
}

void add_external_metric(struct path *path, const struct advert *advert)
{
    path->advert = advert;
    path->type = advert->type2 ? ROUTE_EXT2 : ROUTE_EXT1;
    *(advert->type2 ? &path->type2_cost : &path->cost) += advert->metric.value;
}

static void offer_external(struct selection *selection, const struct candidate *candidate)
{
    const struct calculation *calculation = selection->calculation;
    const struct advert *advert = candidate->advert;
    struct path path = {.type = ROUTE_NONE};
    enum verdict verdict = screen_advert(calculation, candidate);
    if (verdict == VERDICT_CHOSEN)
        verdict = advert->kind == ADVERT_NSSA ? reach_nssa_asbr(selection, candidate, &path)
                                              : reach_asbr(calculation, candidate, &path);
    if (verdict == VERDICT_CHOSEN && candidate->forwarding != NO_INDEX)
        verdict = reach_forwarding(calculation, candidate, &path);
    if (verdict != VERDICT_CHOSEN) {
        selection_reject(selection, candidate, verdict);
        return;
    }
    add_external_metric(&path, advert);
    if (selection->best.type == ROUTE_DISCARD)
        selection_reject(selection, candidate, VERDICT_OWN_RANGE);
    else
        selection_offer(selection, candidate, &path);
}

void offer_external_paths(struct selection *selection)
{
    for (size_t i = 0; i < selection->count; i++)
        if (selection->candidates[i].advert->kind >= ADVERT_NSSA)
            offer_external(selection, &selection->candidates[i]);
}
