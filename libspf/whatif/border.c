/* RFC 2328 12.4.3, with RFC 3509 2.2 for a router that has lost the backbone. */
#include "libspf/whatif/border.h"

#include "libspf/spf/inter_area.h"
#include "libspf/spf/range.h"

struct range {
    struct ip_prefix prefix;
    uint32_t area; /* the id of the one whose networks it stands for */
};

/* A route that is calculated on first use, and then serves all of the router's areas. */
struct lazy_route {
    const struct destination *destination; /* NULL if that side lacks it */
    uint32_t networks; /* how many of its candidates, the first, are intra-area */
    bool known;
    struct path path;
};

/* One destination, as one router sees it. */
struct subject {
    struct lazy_route before, now;
    bool remote;
};

/* A router's summaries into one area. */
struct origination {
    struct editing *editing;
    struct pool *pool, *scratch;
    struct summaries *summaries;
    struct calculation *before, *now;
    uint32_t area; /* among the model's */
    VEC(struct range) ranges;
    bool sent_any, withheld_any; /* of what the rules called for, before */
    struct summaries fresh;      /* those that they newly call for */
};

/* What a route makes its router say, if no range or filter is in the way. */
struct offer {
    bool routed;
    enum route_type type;
    uint32_t area, route_cost;
    uint32_t cost; /* LS_INFINITY if it is not advertised */
};

static const struct area *target_area(const struct origination *origination,
                                      const struct calculation *calculation)
{
    return calculation->tree_of_area[origination->area]->area;
}

static struct offer offer_of(const struct origination *origination,
                             const struct calculation *calculation, const struct path *route)
{
    struct offer offer = {.cost = LS_INFINITY};
    if (route->type > ROUTE_INTER)
        return offer;
    const struct area *area = target_area(origination, calculation);
    offer = (struct offer){true, route->type, route->area->id, route->cost, LS_INFINITY};
    if (summarizes_route(calculation, route, area) && !leaves_through(calculation, route, area))
        offer.cost = route->cost;
    return offer;
}

static struct offer offer_for(const struct origination *origination,
                              struct calculation *calculation, struct lazy_route *route)
{
    if (!route->known || origination->editing->no_shortcuts) {
        route->known = true;
        route->path = route->destination ? route_to(calculation, route->destination)
                                         : (struct path){.type = ROUTE_NONE};
        if (route->path.hops == calculation->route_hops)
            route->path.hops = pool_copy(origination->scratch, route->path.hops,
                                         calculation->words * sizeof *route->path.hops);
    }
    return offer_of(origination, calculation, &route->path);
}

static const struct advert *own_summary(const struct origination *origination,
                                        const struct candidate *candidates, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const struct advert *advert = candidates[i].advert;
        if (candidates[i].area == origination->area &&
            advert->adv_router == origination->now->root &&
            (advert->kind == ADVERT_SUMMARY || advert->kind == ADVERT_ASBR))
            return advert;
    }
    return NULL;
}

static void add_summary(struct origination *origination, struct summaries *list,
                        struct summary summary)
{
    summary.area = origination->area;
    summary.router = origination->now->root;
    VEC_PUSH(list == &origination->fresh ? origination->scratch : origination->pool, *list,
             summary);
}

static void keep(struct origination *origination, const struct advert *sent)
{
    add_summary(origination, origination->summaries,
                (struct summary){.like = sent, .cost = sent->metric.value});
}

/* A dead router's LSAs stay in the database, where nothing explains them and nobody uses them. */
static bool had_neighbors(const struct origination *origination)
{
    for (size_t i = 0; i < origination->before->tree_count; i++)
        if (origination->before->trees[i].reached > 0)
            return true;
    return false;
}

static void note(const struct origination *origination, enum assumption_kind kind)
{
    uint32_t area =
        kind == ASSUMED_UNSEEN_ORIGIN ? 0 : target_area(origination, origination->now)->id;
    if (had_neighbors(origination))
        assume(origination->editing, kind, origination->now->root, area, NULL);
}

/* The networks inside a range that its router reaches within one area. */
struct components {
    size_t count;
    uint32_t area, lowest, highest;
};

/* `area` may be NULL, for that of the first one found. */
static struct components component_costs(const struct origination *origination,
                                         struct calculation *calculation,
                                         const struct destination *range, const uint32_t *area)
{
    const struct area *into = target_area(origination, calculation);
    struct components found = {.lowest = UINT32_MAX, .area = area ? *area : 0};
    for (const struct destination *inner = NULL;
         (inner = range_component(calculation, range, into, inner));) {
        struct path route = route_to(calculation, inner);
        if ((area || found.count) && route.area->id != found.area)
            continue;
        found.count++;
        found.area = route.area->id;
        found.lowest = route.cost < found.lowest ? route.cost : found.lowest;
        found.highest = route.cost > found.highest ? route.cost : found.highest;
    }
    return found;
}

/* RFC 2328 12.4.3 takes the highest cost, RFC 1583 the lowest, and operators set their own. */
static bool follow_range(struct origination *origination, const struct advert *sent,
                         const struct destination *old, const struct destination *range)
{
    struct components before = component_costs(origination, origination->before, old, NULL);
    if (!before.count)
        return false;
    VEC_PUSH(origination->scratch, origination->ranges, (struct range){sent->prefix, before.area});
    struct components now = component_costs(origination, origination->now, range, &before.area);
    struct summary summary = {.like = sent, .cost = sent->metric.value};
    enum assumption_kind rule = ASSUMED_RANGE_FIXED;
    if (summary.cost == before.highest) {
        rule = ASSUMED_RANGE_HIGHEST;
        summary.cost = now.highest;
    } else if (summary.cost == before.lowest) {
        rule = ASSUMED_RANGE_LOWEST;
        summary.cost = now.lowest;
    }
    if (now.count != before.count || now.lowest != before.lowest || now.highest != before.highest)
        assume(origination->editing, rule, origination->now->root, before.area, &sent->prefix);
    if (now.count)
        add_summary(origination, origination->summaries, summary);
    return true;
}

/* Ranges come before what they cover. The backbone's do not apply in a transit area. */
static bool is_in_range(const struct origination *origination,
                        const struct calculation *calculation, const struct offer *offer,
                        const struct advert *subject)
{
    if (!subject || offer->type != ROUTE_INTRA ||
        (offer->area == BACKBONE &&
         calculation->tree_of_area[origination->area]->transit_capability))
        return false;
    VEC_EACH (const struct range, range, origination->ranges)
        if (range->area == offer->area && prefix_covers(&range->prefix, &subject->prefix))
            return true;
    return false;
}

static bool same_offer(const struct offer *a, const struct offer *b)
{
    return a->routed == b->routed && a->type == b->type && a->area == b->area &&
           a->route_cost == b->route_cost && a->cost == b->cost;
}

/* For a destination that the router had a route to, or did not advertise. */
static void follow_route(struct origination *origination, const struct advert *sent,
                         struct offer before, struct offer now, struct summary subject)
{
    if (is_in_range(origination, origination->before, &before, subject.like))
        before.cost = sent ? before.cost : LS_INFINITY;
    if (is_in_range(origination, origination->now, &now, subject.like))
        now.cost = sent && now.type == before.type ? now.cost : LS_INFINITY;
    bool same = same_offer(&before, &now);
    subject.cost = now.cost;
    origination->sent_any |= sent && subject.like;
    if (sent && same) {
        keep(origination, sent);
    } else if (sent && now.cost < LS_INFINITY) {
        add_summary(origination, origination->summaries,
                    (struct summary){.like = sent, .cost = now.cost});
    } else if (!sent && before.cost < LS_INFINITY) {
        origination->withheld_any |= subject.like != NULL;
        if (!same && now.cost < LS_INFINITY &&
            target_area(origination, origination->now)->kind == AREA_NORMAL)
            note(origination, ASSUMED_FILTER);
    } else if (!sent && now.cost < LS_INFINITY) {
        add_summary(origination, &origination->fresh, subject);
    }
}

struct new_prefix {
    struct ip_prefix key[2]; /* with its source */
    const struct advert *advert;
};

/* The base's advertisements stay in place while the copy's are replaced, so one of those is kept.
 */
static const struct advert *lasting_advert(struct editing *editing, const struct destination *old,
                                           const struct destination *destination)
{
    if (old)
        return old->candidates->advert;
    const struct advert *advert = destination->candidates->advert;
    struct ip_prefix key[] = {advert->prefix, advert->extra->source};
    if (!editing->new_prefixes.pool)
        editing->new_prefixes = MAP_OF(editing->scratch, struct new_prefix, key);
    struct new_prefix *kept = map_intern(&editing->new_prefixes, key, NULL);
    if (!kept->advert)
        kept->advert = pool_copy(editing->scratch, advert, sizeof *advert);
    return kept->advert;
}

static struct lazy_route lazy_route_to(const struct destination *destination)
{
    struct lazy_route route = {.destination = destination};
    while (destination && route.networks < destination->candidate_count &&
           destination->candidates[route.networks].advert->kind <= ADVERT_STUB)
        route.networks++;
    return route;
}

/* Whether a destination is a network, but of none of the router's own areas. */
static bool is_remote_network(const struct calculation *calculation, const struct lazy_route *route)
{
    for (uint32_t i = 0; i < route->networks; i++)
        if (calculation->tree_of_area[route->destination->candidates[i].area])
            return false;
    return route->networks > 0;
}

static void follow_destination(struct origination *origination, struct subject *subject)
{
    const struct destination *old = subject->before.destination;
    const struct destination *destination = subject->now.destination;
    bool remote = subject->remote && !origination->editing->no_shortcuts;
    if (remote && origination->editing->intra_area_round)
        return;
    const struct advert *sent =
        old ? own_summary(origination, old->candidates, old->candidate_count) : NULL;
    if (remote && !sent && target_area(origination, origination->now)->id == BACKBONE &&
        is_remote_network(origination->before, &subject->before))
        return;
    bool stub_default = destination->prefix.length == 0 &&
                        target_area(origination, origination->now)->kind != AREA_NORMAL;
    /* RFC 4915 4.5: a prefix that was not in the default topology may have joined it. */
    if (sent && sent->metric.value >= LS_INFINITY &&
        !offer_for(origination, origination->before, &subject->before).routed &&
        offer_for(origination, origination->now, &subject->now).cost < LS_INFINITY)
        sent = NULL;
    if (sent && (stub_default || sent->metric.value >= LS_INFINITY)) {
        keep(origination, sent);
        if (stub_default && origination->before->backbone_connection &&
            !origination->now->backbone_connection)
            note(origination, ASSUMED_DEFAULT_STAYS);
        return;
    }
    struct offer before = offer_for(origination, origination->before, &subject->before);
    if (!sent || before.routed) {
        follow_route(
            origination, sent, before, offer_for(origination, origination->now, &subject->now),
            (struct summary){.like = lasting_advert(origination->editing, old, destination)});
    } else if (!follow_range(origination, sent, old, destination)) {
        keep(origination, sent);
        note(origination, ASSUMED_UNSEEN_ORIGIN);
    }
}

static struct offer offer_for_asbr(const struct origination *origination,
                                   const struct calculation *calculation,
                                   const struct boundary_router *asbr)
{
    if (!asbr || asbr->id == calculation->root)
        return (struct offer){.cost = LS_INFINITY};
    return offer_of(
        origination, calculation,
        &calculation->boundary_paths[asbr - calculation->topology->boundary_routers.at]);
}

static void follow_asbr(struct origination *origination, const struct boundary_router *asbr)
{
    const struct boundary_router *old =
        topology_boundary_router(origination->before->topology, asbr->id);
    const struct advert *sent =
        old ? own_summary(origination, old->summaries, old->summary_count) : NULL;
    struct offer before = offer_for_asbr(origination, origination->before, old);
    if (sent && !before.routed) {
        keep(origination, sent);
        note(origination, ASSUMED_UNSEEN_ORIGIN);
    } else {
        follow_route(origination, sent, before, offer_for_asbr(origination, origination->now, asbr),
                     (struct summary){.asbr = asbr->id});
    }
}

static bool looks_totally_stubby(const struct origination *origination)
{
    return origination->withheld_any && !origination->sent_any &&
           target_area(origination, origination->now)->kind != AREA_NORMAL;
}

/* The router sent nothing into the area for the subjects from `sent_end` on. */
static void fill_origination(struct origination *origination, struct subject *subjects,
                             size_t sent_end)
{
    const struct topology *topology = origination->now->topology;
    bool normal = target_area(origination, origination->now)->kind == AREA_NORMAL;
    for (size_t i = 0; i < topology->destinations.count; i++) {
        if (i >= sent_end && looks_totally_stubby(origination) &&
            !origination->editing->no_shortcuts)
            break;
        follow_destination(origination, &subjects[i]);
    }
    VEC_EACH (const struct boundary_router, asbr, topology->boundary_routers)
        if (normal)
            follow_asbr(origination, asbr);
    bool totally_stubby = looks_totally_stubby(origination);
    VEC_EACH (const struct summary, summary, origination->fresh)
        if (!totally_stubby)
            VEC_PUSH(origination->pool, *origination->summaries, *summary);
}

/* Both topologies list destinations in one order, and mostly the same ones. */
struct subject *subjects_of(struct pool *pool, const struct topology *before,
                            const struct topology *now)
{
    struct subject *subjects = POOL_ARRAY(pool, struct subject, now->destinations.count);
    for (size_t i = 0, next = 0; i < now->destinations.count; i++) {
        const struct destination *destination = &now->destinations.at[i];
        const struct ip_prefix *source = destination_source(destination);
        const struct destination *old =
            next < before->destinations.count ? &before->destinations.at[next] : NULL;
        if (!old || source->length || destination_source(old)->length ||
            prefix_compare(&old->prefix, &destination->prefix))
            old = topology_find(before, &destination->prefix, source);
        if (old)
            next = (size_t)(old - before->destinations.at) + 1;
        subjects[i].before = lazy_route_to(old);
        subjects[i].now = lazy_route_to(destination);
    }
    return subjects;
}

/* Turns the subjects to the root. For each stub area and NSSA, it gives their `sent_end`. */
static size_t *begin_router(struct pool *pool, const struct calculation *now,
                            struct subject *subjects)
{
    const struct topology *topology = now->topology;
    size_t *sent_ends = POOL_ARRAY(pool, size_t, topology->model->areas.count);
    bool any_stub = false;
    for (size_t i = 0; i < now->tree_count; i++)
        any_stub |= now->trees[i].area->kind != AREA_NORMAL;
    for (size_t i = 0; i < topology->destinations.count; i++) {
        struct subject *subject = &subjects[i];
        const struct destination *old = subject->before.destination;
        subject->before.known = subject->now.known = false;
        subject->remote = is_remote_network(now, &subject->now);
        for (uint32_t k = 0; any_stub && old && k < old->candidate_count; k++) {
            const struct candidate *candidate = &old->candidates[k];
            if (candidate->area != NO_INDEX && now->tree_of_area[candidate->area] &&
                candidate->advert->kind == ADVERT_SUMMARY &&
                candidate->advert->adv_router == now->root)
                sent_ends[candidate->area] = i + 1;
        }
    }
    return sent_ends;
}

void list_summaries(struct editing *editing, struct pool *pool, struct calculation *before,
                    struct calculation *now, struct subject *subjects, struct summaries *summaries)
{
    struct pool *scratch = pool_new(pool);
    const size_t *sent_ends = begin_router(scratch, now, subjects);
    for (size_t i = 0; i < now->tree_count; i++) {
        const struct tree *tree = &now->trees[i];
        struct origination origination = {
            .editing = editing,
            .pool = pool,
            .scratch = scratch,
            .summaries = summaries,
            .before = before,
            .now = now,
            .area = (uint32_t)(tree->area - now->topology->model->areas.at)};
        if (tree->area->nodes.at[tree->root].flags & ROUTER_B)
            fill_origination(&origination, subjects, sent_ends[origination.area]);
    }
    pool_free(scratch);
}
