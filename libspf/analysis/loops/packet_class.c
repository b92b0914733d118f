#include "libspf/analysis/loops/packet_class.h"

#include "libspf/analysis/loops/modes.h"
#include "libspf/bounds.h"
#include "libspf/spf/equivalence.h"
#include "libspf/spf/range.h"
#include "libspf/spf/route.h"

/* Packets whose matches so far are in the same groups share one of these. */
struct match_sequence {
    struct {
        uint32_t before, group;
    } key;
    uint32_t id;       /* from 1 */
    uint32_t position; /* among the classes, from 1, if some packet's matches end here */
};

struct classifier {
    struct pool *pool, *scratch;
    const struct topology *topology;
    struct packet_classes classes;
    uint32_t *group; /* of each destination: the same for equivalent ones */
    bool *at_risk;   /* of each destination */
    struct map match_sequences;
    struct destinations matches;
};

/*
 * Take an area whose routers share one graph. Each forwards along a shortest path to the best
 * advertiser of the longest match that it reaches. A next hop that is in no other area reaches that
 * advertiser too, so its route is of a better rank, or cheaper by the link's cost. The packet
 * therefore goes on until it is delivered or meets an ABR, and returns only over links of no cost.
 * A virtual link is its ABRs' matter (transit.h). With one area it counts as a real link.
 */
static bool is_uniform(const struct topology *topology, const struct graph *const graphs[2])
{
    const struct graph *graph = graphs[0];
    for (uint32_t edge = 0; edge < graph->first_edge[graph->router_count]; edge++)
        if (graph->links[edge]->type == LINK_VIRTUAL && topology->model->areas.count > 1 &&
            model_router(topology->model, graph->links[edge]->router)->attachment_count == 1)
            return false;
    return modes_agree_on_graph(graphs);
}

/* Then neighbors reach the same networks, and so have the same match for a forwarding address. */
static bool is_one_area_of_transit_routers(const struct topology *topology)
{
    bool all =
        topology->model->areas.count == 1 && topology->graphs[0][0] == topology->graphs[0][1];
    for (uint32_t vertex = 0; all && vertex < topology->graphs[0][0]->router_count; vertex++)
        all = topology->graphs[0][0]->transit[vertex];
    return all;
}

/* RFC 2328 16.4.1 ranks an ASBR of the area above one beyond it, if the router is so set. */
static bool may_depend_on_rfc1583(const struct topology *topology,
                                  const struct destination *destination)
{
    if (topology->model->version != 2 || destination->candidate_count == 1 ||
        !topology->model->areas.count || VEC_LAST(topology->model->areas)->id == BACKBONE)
        return false;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct candidate *candidate = &destination->candidates[i];
        if (candidate->advert->kind == ADVERT_EXTERNAL &&
            (candidate->forwarding != NO_INDEX ||
             topology->boundary_routers.at[candidate->vertex].summary_count))
            return true;
    }
    return false;
}

/* Whether the packet leaves OSPF at the forwarding address: a host's, or the advertiser's own. */
static bool leaves_at_forwarding_address(const struct model *model, const struct advert *advert)
{
    const struct owned_address *owner = model_owner(model, &advert->extra->forwarding);
    return !owner || owner->router == advert->adv_router;
}

/* That argument needs a destination that all routers judge alike, and that its advertiser takes. */
static bool is_plain(const struct topology *topology, const struct destination *destination,
                     bool same_reach)
{
    bool type5 = false, type7 = false;
    if (destination_source(destination)->length && topology->model->settings.no_dst_src_count)
        return false;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct advert *advert = destination->candidates[i].advert;
        type5 |= advert->kind == ADVERT_EXTERNAL;
        type7 |= advert->kind == ADVERT_NSSA;
        if (!topology->id && advert->kind == ADVERT_EXTERNAL &&
            metric_depends_on_mt(&advert->metric))
            return false;
        if (destination->candidates[i].forwarding == NO_INDEX && !(advert->options & PREFIX_P))
            continue;
        if (!same_reach || !leaves_at_forwarding_address(topology->model, advert))
            return false;
    }
    return !(type5 && type7) &&
           modes_agree_on_candidates(topology, destination->candidates,
                                     destination->candidate_count) &&
           !may_depend_on_rfc1583(topology, destination);
}

/* Marks the destinations that it does not cover, and those within them. Gives their number. */
static size_t mark_risks(const struct topology *topology, bool *at_risk)
{
    const struct destination *all = topology->destinations.at;
    bool uniform = true, same_reach = is_one_area_of_transit_routers(topology);
    size_t count = 0;
    for (size_t area = 0; area < topology->model->areas.count; area++)
        uniform &= is_uniform(topology, topology->graphs[area]);
    VEC_EACH (const struct boundary_router, asbr, topology->boundary_routers)
        uniform &= modes_agree_on_candidates(topology, asbr->summaries, asbr->summary_count);
    for (size_t i = 0; i < topology->destinations.count; i++) {
        at_risk[i] = !uniform || !is_plain(topology, &all[i], same_reach) ||
                     (all[i].shorter && at_risk[all[i].shorter - all]);
        count += at_risk[i];
    }
    return count;
}

/* All else that the calculation asks of a destination. */
static unsigned prefix_kind(const struct destination *destination)
{
    return (destination->prefix.length > 0) + 2U * (destination_source(destination)->length > 0);
}

static int compare_for_grouping(const void *left, const void *right)
{
    const struct destination *a = *(const struct destination *const *)left;
    const struct destination *b = *(const struct destination *const *)right;
    int order = ORDER(prefix_kind(a), prefix_kind(b));
    return order ? order : compare_candidate_lists(a, lowest_metric(a), b, lowest_metric(b));
}

static void group_destinations(struct classifier *classifier)
{
    const struct topology *topology = classifier->topology;
    struct destinations sorted = {0};
    uint32_t groups = 0;
    classifier->group = POOL_ARRAY(classifier->scratch, uint32_t, topology->destinations.count);
    VEC_EACH (const struct destination, destination, topology->destinations) {
        if (may_be_range(topology, destination))
            classifier->group[destination - topology->destinations.at] = ++groups;
        else
            VEC_PUSH(classifier->scratch, sorted, destination);
    }
    VEC_SORT(sorted, compare_for_grouping);
    for (size_t i = 0; i < sorted.count; i++) {
        groups += i == 0 || compare_for_grouping(&sorted.at[i - 1], &sorted.at[i]) != 0;
        classifier->group[sorted.at[i] - topology->destinations.at] = groups;
    }
}

static struct ip_address last_address(const struct ip_prefix *prefix)
{
    struct ip_address address = prefix->address;
    for (unsigned bit = prefix->length; bit < family_bits(address.family); bit++)
        address.bytes[bit / 8] |= (uint8_t)(0x80U >> bit % 8);
    return address;
}

/* False if the address wrapped round. */
static bool increment(struct ip_address *address)
{
    for (unsigned byte = family_bits(address->family) / 8; byte-- > 0;)
        if (++address->bytes[byte])
            return true;
    return false;
}

/* The first address of a destination that no longer prefix takes from this source, if any. */
static bool own_address(const struct topology *topology, const struct destination *destination,
                        const struct ip_address *source, struct ip_address *address)
{
    *address = destination->prefix.address;
    for (const struct destination *inner = destination + 1;
         inner <= VEC_LAST(topology->destinations) &&
         address_compare(&inner->prefix.address, address) <= 0;
         inner++) {
        const struct ip_prefix *from = destination_source(inner);
        if (!prefix_holds(&inner->prefix, address) || (from->length && !prefix_holds(from, source)))
            continue;
        *address = last_address(&inner->prefix);
        if (!increment(address) || !prefix_holds(&destination->prefix, address))
            return false;
    }
    return true;
}

static void classify_packet(struct classifier *classifier, const struct destination *best,
                            struct ip_address source)
{
    const struct topology *topology = classifier->topology;
    struct packet_class class = {.source = source};
    struct match_sequence *match_sequence = NULL;
    if (!own_address(topology, best, &source, &class.address))
        return;
    classifier->matches.count = 0;
    const struct destination *match = best;
    do {
        struct match_sequence wanted = {
            .key = {match_sequence ? match_sequence->id : 0,
                    classifier->group[match - topology->destinations.at]}};
        match_sequence = map_intern(&classifier->match_sequences, &wanted.key, NULL);
        if (!match_sequence->id)
            match_sequence->id = (uint32_t)map_count(&classifier->match_sequences);
        VEC_PUSH(classifier->scratch, classifier->matches, match);
    } while ((match = topology_match(topology, match, &class.address, &source)));
    if (!match_sequence->position) {
        for (size_t i = 0; i < classifier->matches.count; i++)
            VEC_PUSH(classifier->pool, class.matches, classifier->matches.at[i]);
        class.safe_within_areas = true;
        VEC_PUSH(classifier->pool, classifier->classes, class);
        match_sequence->position = (uint32_t)classifier->classes.count;
    }
    struct packet_class *shared = &classifier->classes.at[match_sequence->position - 1];
    shared->safe_within_areas &= !classifier->at_risk[best - topology->destinations.at];
    if (!shared->members.count || *VEC_LAST(shared->members) != best)
        VEC_PUSH(classifier->pool, shared->members, best);
}

/* Longer sources seldom cover both ends of a source prefix. */
static void classify_source(struct classifier *classifier, const struct destination *best,
                            const struct ip_prefix *source)
{
    classify_packet(classifier, best, source->address);
    if (source->length)
        classify_packet(classifier, best, last_address(source));
}

/* Its own source, and each narrower one that a shorter destination tells apart. */
static void classify_destination(struct classifier *classifier, const struct destination *best)
{
    const struct ip_prefix *own = destination_source(best);
    size_t sources = 0;
    classify_source(classifier, best, own);
    for (const struct destination *outer = best->shorter; outer && sources < LIMIT_TRACED_SOURCES;
         outer = outer->shorter) {
        const struct ip_prefix *source = destination_source(outer);
        if (source->length > own->length && (!own->length || prefix_covers(own, source))) {
            classify_source(classifier, best, source);
            sources++;
        }
    }
}

struct packet_classes classes_at_risk(struct pool *pool, const struct topology *topology, bool all)
{
    struct classifier classifier = {.pool = pool, .scratch = pool_new(pool), .topology = topology};
    all |= topology->model->areas.count > 1;
    classifier.at_risk = POOL_ARRAY(classifier.scratch, bool, topology->destinations.count);
    classifier.match_sequences = MAP_OF(classifier.scratch, struct match_sequence, key);
    if (mark_risks(topology, classifier.at_risk) || all)
        group_destinations(&classifier);
    for (size_t i = 0; i < topology->destinations.count; i++)
        if (classifier.at_risk[i] || all)
            classify_destination(&classifier, &topology->destinations.at[i]);
    pool_free(classifier.scratch);
    return classifier.classes;
}

static bool receives_advert(const struct calculation *calculation,
                            const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        uint32_t area = destination->candidates[i].area;
        if (area == NO_INDEX || calculation->tree_of_area[area])
            return true;
    }
    return false;
}

static bool summarizes_into_backbone(const struct calculation *calculation,
                                     const struct destination *destination)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct advert *advert = destination->candidates[i].advert;
        if (advert->kind == ADVERT_SUMMARY && advert->adv_router == calculation->root &&
            advert->lsa->key.area == BACKBONE)
            return true;
    }
    return false;
}

/*
 * Rank routes by the match, longest first; then intra-area, inter-area in the backbone, inter-area
 * elsewhere, external; then by cost. Let each border router have, for the first match that it hears
 * of, an intra-area route, or a backbone route by other routers' summaries alone. It hears of any
 * match by which a neighbor sends it a packet, so its route is of a better rank than the
 * neighbor's, or by the same advertisements and cheaper. The router that it forwards to shares
 * the area of its route, and the same holds there. So the rank improves at every hop.
 */
bool class_keeps_to_hierarchy(struct calculation *calculation, enum transit_role role,
                              const struct packet_class *class)
{
    if (role == TRANSIT_BROKEN)
        return false;
    for (size_t i = 0; i < class->matches.count; i++) {
        const struct destination *match = class->matches.at[i];
        if (!receives_advert(calculation, match))
            continue;
        struct path route = route_to(calculation, match);
        bool keeps =
            route.type == ROUTE_INTRA || (route.type == ROUTE_INTER && route.area->id == BACKBONE &&
                                          !summarizes_into_backbone(calculation, match));
        return keeps && (role == TRANSIT_NONE || route_crosses_safely(calculation, match));
    }
    return true;
}
