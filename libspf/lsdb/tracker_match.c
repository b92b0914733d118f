/* No packet names the router that it is for, nor the link on which it hears another. */
#include "libspf/lsdb/tracker_match.h"

/* One router's records of another, on all their links; kept only if it has several. */
struct pair {
    struct pair_key {
        uint32_t instance, area, from, to;
    } key;
    VEC(struct ospf_neighbor *) records;
};

/* So many neighbors are found without a hash table. */
enum { FEW_NEIGHBORS = 8 };
enum { POSITION_BITS = 24, POSITION_MASK = (1 << POSITION_BITS) - 1 };
_Static_assert((long)LIMIT_NEIGHBORS <= (long)POSITION_MASK, "a slot must hold any position");

void match_begin(struct tracker *tracker)
{
    tracker->routers = MAP_OF(tracker->pool, struct router_track, key);
    tracker->never = POOL_NEW(tracker->pool, struct sightings);
    match_begin_senders(tracker);
    tracker->pairs = MAP_OF(tracker->pool, struct pair, key);
    tracker->no_history = POOL_NEW(tracker->pool, struct neighbor_history);
    *tracker->no_history =
        (struct neighbor_history){tracker->never, tracker->never, .shared = true};
}

/*
 * The router's slot, or the free one where it belongs. A map would double a neighbor's memory.
 * `tag` is what the slot has above the position: bits of the hash, which spare reading records.
 */
static uint32_t *slot_of(const struct tracker *tracker, const struct ospf_interface *interface,
                         uint32_t router, uint32_t *tag)
{
    const struct interface_track *track = interface->track;
    uint32_t hash = map_hash(tracker->routers.seed, &router, sizeof router);
    *tag = hash << POSITION_BITS;
    for (size_t at = (size_t)((uint64_t)hash * track->slot_count >> 32);; at++) {
        at = at == track->slot_count ? 0 : at;
        uint32_t *slot = &track->slots[at], position = *slot ^ *tag;
        if (!*slot ||
            (position <= POSITION_MASK && interface->neighbors.at[position - 1]->router == router))
            return slot;
    }
}

/* Enters the neighbors that the table lacks. */
static void fill_slots(const struct tracker *tracker, const struct ospf_interface *interface)
{
    struct interface_track *track = interface->track;
    size_t slot_count = interface->neighbors.capacity * 3 / 2;
    if (slot_count != track->slot_count) {
        track->slots = pool_resize(tracker->pool, track->slots, slot_count, sizeof *track->slots);
        memset(track->slots, 0, slot_count * sizeof *track->slots);
        track->slot_count = slot_count;
        track->entered = 0;
    }
    while (track->entered < interface->neighbors.count) {
        uint32_t tag = 0, router = interface->neighbors.at[track->entered++]->router;
        uint32_t *slot = slot_of(tracker, interface, router, &tag);
        *slot = tag | (uint32_t)track->entered;
    }
}

void match_release_slots(struct interface_track *track)
{
    pool_release(track->slots);
    track->slots = NULL;
    track->slot_count = 0;
}

static struct ospf_neighbor *find_record(const struct tracker *tracker,
                                         const struct ospf_interface *interface, uint32_t router)
{
    if (interface->neighbors.count > FEW_NEIGHBORS) {
        fill_slots(tracker, interface);
        uint32_t tag = 0, position = *slot_of(tracker, interface, router, &tag) & POSITION_MASK;
        return position ? interface->neighbors.at[position - 1] : NULL;
    }
    for (size_t i = 0; i < interface->neighbors.count; i++)
        if (interface->neighbors.at[i]->router == router)
            return interface->neighbors.at[i];
    return NULL;
}

static void note_heard(const struct tracker *tracker, struct router_track *heard,
                       struct ospf_neighbor *neighbor)
{
    if (heard->times_heard < SEARCH_DEPTH)
        VEC_PUSH(tracker->pool, heard->heard_by, neighbor);
    heard->heard_by.at[heard->times_heard++ % SEARCH_DEPTH] = neighbor;
}

static uint32_t instance_key(const struct tracker *tracker)
{
    return (uint32_t)tracker->packet->version << 8 | tracker->packet->instance;
}

struct address_key match_address_key(const struct tracker *tracker, uint32_t router,
                                     const struct ip_address *address)
{
    return (struct address_key){
        instance_key(tracker), tracker->packet->area, router, *address, {0}};
}

struct router_track *match_router(struct tracker *tracker, uint32_t router)
{
    struct router_key key = {instance_key(tracker), tracker->packet->area, router};
    return map_intern(&tracker->routers, &key, NULL);
}

static struct pair_key pair_key(const struct tracker *tracker, uint32_t from, uint32_t to)
{
    return (struct pair_key){instance_key(tracker), tracker->packet->area, from, to};
}

static void add_to_pair(struct tracker *tracker, struct ospf_neighbor *neighbor)
{
    struct pair_key key = pair_key(tracker, neighbor->interface->router, neighbor->router);
    struct pair *pair = map_intern(&tracker->pairs, &key, NULL);
    VEC_PUSH(tracker->pool, pair->records, neighbor);
}

static void index_record(struct tracker *tracker, struct ospf_neighbor *neighbor)
{
    struct router_track *own = neighbor->interface->track->router;
    if (!own->first)
        own->first = neighbor->interface;
    if (!own->has_pairs && own->first != neighbor->interface) {
        own->has_pairs = true;
        for (size_t i = 0; i < own->first->neighbors.count; i++)
            add_to_pair(tracker, own->first->neighbors.at[i]);
    }
    if (own->has_pairs)
        add_to_pair(tracker, neighbor);
}

static bool subnet_holds(const struct ospf_interface *owner, const struct ospf_interface *other)
{
    struct ip_prefix subnet = interface_subnet(owner);
    return subnet.address.family && prefix_holds(&subnet, &other->address);
}

/* How much speaks for two interfaces being on one link; 0 if they cannot be. */
static unsigned link_score(const struct ospf_interface *a, const struct ospf_interface *b)
{
    enum { POSSIBLE = 1, SAME_DR = 2, SAME_PLACE = 4, BY_ADDRESS = 8 };
    if (is_remote(a) || is_remote(b)) {
        bool facing = address_compare(&a->far_end, &b->address) == 0;
        return is_remote(a) && is_remote(b) ? POSSIBLE + (facing ? BY_ADDRESS : 0U) : 0;
    }
    if (subnet_holds(a, b) || subnet_holds(b, a))
        return BY_ADDRESS * 2;
    bool same_place = interfaces_share_place(a, b);
    bool numbered = interface_subnet(a).length && interface_subnet(b).length;
    /* RFC 2328 8.2: only the ends of a point-to-point link may be in different subnets. */
    if (numbered && (!same_place || a->hello.dr || b->hello.dr))
        return 0;
    return POSSIBLE + (same_place ? SAME_PLACE : 0U) + (a->hello.dr == b->hello.dr ? SAME_DR : 0U);
}

static unsigned current_score(const struct ospf_neighbor *neighbor)
{
    const struct ospf_neighbor *reverse = neighbor->reverse;
    return reverse && !reverse->interface->silent
               ? link_score(neighbor->interface, reverse->interface)
               : 0;
}

/* The best of some records of the other side, if it is better than what either has. */
static struct ospf_neighbor *better_reverse(const struct ospf_neighbor *neighbor,
                                            struct ospf_neighbor *const *records, size_t count)
{
    struct ospf_neighbor *best = NULL;
    unsigned best_score = current_score(neighbor);
    for (size_t i = search_start(count); i < count; i++) {
        struct ospf_neighbor *other = records[i];
        unsigned strength = link_score(neighbor->interface, other->interface);
        if (strength > best_score && !other->interface->silent && strength > current_score(other)) {
            best = other;
            best_score = strength;
        }
    }
    return best;
}

static struct ospf_neighbor *find_reverse(struct tracker *tracker,
                                          const struct ospf_neighbor *neighbor)
{
    const struct router_track *other = match_router(tracker, neighbor->router);
    uint32_t own = neighbor->interface->router;
    if (other->has_pairs) {
        struct pair_key key = pair_key(tracker, neighbor->router, own);
        const struct pair *pair = map_find(&tracker->pairs, &key);
        return pair ? better_reverse(neighbor, pair->records.at, pair->records.count) : NULL;
    }
    if (!other->first || neighbor->reverse)
        return NULL;
    struct ospf_neighbor *record = find_record(tracker, other->first, own);
    return record ? better_reverse(neighbor, &record, 1) : NULL;
}

void match_reverse(struct tracker *tracker, struct ospf_neighbor *neighbor)
{
    struct ospf_neighbor *best = find_reverse(tracker, neighbor);
    if (!best)
        return;
    unsettle(neighbor);
    unsettle(best);
    if (neighbor->reverse)
        neighbor->reverse->reverse = NULL;
    if (best->reverse)
        best->reverse->reverse = NULL;
    neighbor->reverse = best;
    best->reverse = neighbor;
    if (best->reported > neighbor->reported)
        neighbor->reported = best->reported;
}

struct ospf_neighbor *match_neighbor(struct tracker *tracker, struct ospf_interface *interface,
                                     uint32_t router)
{
    struct ospf_neighbor *neighbor = find_record(tracker, interface, router);
    if (neighbor)
        return neighbor;
    if (++tracker->neighbors->neighbor_count > LIMIT_NEIGHBORS)
        pool_refuse(tracker->pool, "more than %d neighbors; select a part of the capture",
                    LIMIT_NEIGHBORS);
    neighbor = POOL_NEW(tracker->pool, struct ospf_neighbor);
    neighbor->interface = interface;
    neighbor->router = router;
    neighbor->history = tracker->no_history;
    index_record(tracker, neighbor);
    note_heard(tracker, match_router(tracker, router), neighbor);
    VEC_PUSH(tracker->pool, interface->neighbors, neighbor);
    if (!interface->listed.capacity)
        interface->listed.at = interface->neighbors.at;
    match_reverse(tracker, neighbor);
    return neighbor;
}

const struct holders *match_destination(const struct tracker *tracker)
{
    static const struct holders none;
    struct address_key key = match_address_key(tracker, 0, &tracker->packet->ip->destination);
    const struct holders *holders = map_find(&tracker->addresses, &key);
    return holders ? holders : &none;
}

bool match_knows(const struct tracker *tracker, const struct ospf_interface *interface,
                 uint32_t router)
{
    return find_record(tracker, interface, router) != NULL;
}

static struct ospf_interface *addressee_of_unicast(const struct tracker *tracker,
                                                   const struct ospf_interface *sender)
{
    enum { ACQUAINTED = 32 };
    const struct holders *holders = match_destination(tracker);
    struct choice_of_interface choice = {0};
    for (size_t i = search_start(holders->interfaces.count); i < holders->interfaces.count; i++) {
        struct ospf_interface *other = holders->interfaces.at[i];
        bool acquainted = match_knows(tracker, sender, other->router) ||
                          match_knows(tracker, other, sender->router);
        if (other->router != sender->router &&
            (choice.best ? choice.best->router : 0) != other->router)
            offer(&choice, other,
                  FITS + (acquainted ? ACQUAINTED : 0U) +
                      (other->silent ? 0 : link_score(sender, other)));
    }
    return choice.tied ? NULL : choice.best;
}

/* On a point-to-point link that has yet to list it, the neighbor is whoever lists the sender. */
static struct ospf_interface *addressee_of_multicast(const struct ospf_interface *sender)
{
    const struct router_track *router = sender->track->router;
    struct choice_of_interface choice = {0};
    for (size_t i = 0; i < router->heard_by.count; i++) {
        const struct ospf_neighbor *other = router->heard_by.at[i];
        if (other->listed && (!other->reverse || other->reverse->interface == sender))
            offer(&choice, other->interface, link_score(sender, other->interface));
    }
    return choice.tied ? NULL : choice.best;
}

struct ospf_neighbor *match_addressee(struct tracker *tracker, struct ospf_interface *sender)
{
    const struct ospf_interface *other = NULL;
    if (!address_is_multicast(&tracker->packet->ip->destination))
        other = addressee_of_unicast(tracker, sender);
    else if (!sender->listed.count)
        other = addressee_of_multicast(sender);
    if (other)
        return match_neighbor(tracker, sender, other->router);
    return sender->listed.count == 1 ? sender->listed.at[0] : NULL;
}
