/*
 * Only a Hello says which interface sent it, and no packet names the router that it is for.
 * Unnumbered and OSPFv3 interfaces may even share one address.
 */
#include "libspf/lsdb/tracker.h"

struct address_key {
    uint32_t instance, area;
    uint32_t router; /* 0 in the map of all that have an address */
    struct ip_address address;
    uint8_t padding[3];
};

struct holders {
    struct address_key key;
    VEC(struct ospf_interface *) interfaces;
};

/* One router's records of another, on all their links. */
struct pair {
    struct pair_key {
        uint32_t instance, area, from, to;
    } key;
    VEC(struct ospf_neighbor *) records;
};

struct record {
    struct record_key {
        uint32_t interface, router;
    } key;
    struct ospf_neighbor neighbor;
};

void match_begin(struct tracker *tracker)
{
    tracker->routers = MAP_OF(tracker->pool, struct router_track, key);
    tracker->senders = MAP_OF(tracker->pool, struct holders, key);
    tracker->addresses = MAP_OF(tracker->pool, struct holders, key);
    tracker->pairs = MAP_OF(tracker->pool, struct pair, key);
    tracker->records = MAP_OF(tracker->pool, struct record, key);
}

static uint32_t instance_key(const struct tracker *tracker)
{
    return (uint32_t)tracker->packet->version << 8 | tracker->packet->instance;
}

static struct address_key address_key(const struct tracker *tracker, uint32_t router,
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

static const struct pair *find_pair(const struct tracker *tracker, uint32_t from, uint32_t to)
{
    static const struct pair none;
    struct pair_key key = {instance_key(tracker), tracker->packet->area, from, to};
    const struct pair *pair = map_find(&tracker->pairs, &key);
    return pair ? pair : &none;
}

static bool is_remote(const struct ospf_interface *interface)
{
    return interface->far_end.family != FAMILY_NONE;
}

static bool subnet_holds(const struct ospf_interface *owner, const struct ospf_interface *other)
{
    struct ip_prefix subnet = interface_subnet(owner);
    return subnet.address.family && prefix_holds(&subnet, &other->address);
}

/* How much speaks for two interfaces being on one link; 0 if they cannot be. */
static unsigned affinity(const struct ospf_interface *a, const struct ospf_interface *b)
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

static unsigned bond(const struct ospf_neighbor *neighbor)
{
    const struct ospf_neighbor *reverse = neighbor->reverse;
    return reverse && !reverse->interface->silent
               ? affinity(neighbor->interface, reverse->interface)
               : 0;
}

void match_reverse(struct tracker *tracker, struct ospf_neighbor *neighbor)
{
    const struct pair *pair = find_pair(tracker, neighbor->router, neighbor->interface->router);
    struct ospf_neighbor *best = NULL;
    unsigned best_affinity = bond(neighbor);
    for (size_t i = search_start(pair->records.count); i < pair->records.count; i++) {
        struct ospf_neighbor *other = pair->records.at[i];
        unsigned strength = affinity(neighbor->interface, other->interface);
        if (strength > best_affinity && !other->interface->silent && strength > bond(other)) {
            best = other;
            best_affinity = strength;
        }
    }
    if (!best)
        return;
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
    bool added = false;
    struct record *record =
        map_intern(&tracker->records, &(struct record_key){interface->index, router}, &added);
    struct ospf_neighbor *neighbor = &record->neighbor;
    if (!added)
        return neighbor;
    if (map_count(&tracker->records) > LIMIT_NEIGHBORS)
        pool_refuse(tracker->pool, "more than %d neighbours; select a part of the capture",
                    LIMIT_NEIGHBORS);
    neighbor->interface = interface;
    neighbor->router = router;
    neighbor->index = tracker->neighbors->neighbor_count++;
    struct pair_key key = {instance_key(tracker), interface->area, interface->router, router};
    struct pair *pair = map_intern(&tracker->pairs, &key, NULL);
    struct router_track *heard = match_router(tracker, router);
    VEC_PUSH(tracker->pool, pair->records, neighbor);
    VEC_PUSH(tracker->pool, heard->heard_by, neighbor);
    VEC_PUSH(tracker->pool, interface->neighbors, neighbor);
    match_reverse(tracker, neighbor);
    return neighbor;
}

static struct ospf_interface *add_interface(struct tracker *tracker, struct holders *sender)
{
    const struct ospf_packet *packet = tracker->packet;
    struct neighbors *neighbors = tracker->neighbors;
    if (neighbors->interfaces.count >= LIMIT_INTERFACES)
        pool_refuse(tracker->pool, "more than %d interfaces; select a part of the capture",
                    LIMIT_INTERFACES);
    struct ospf_interface *interface = POOL_NEW(tracker->pool, struct ospf_interface);
    interface->instance = tracker->instance;
    interface->index = (uint32_t)neighbors->interfaces.count;
    interface->router = packet->router;
    interface->area = packet->area;
    interface->address = packet->ip->source;
    memcpy(interface->mac, packet->ip->source_mac, sizeof interface->mac);
    interface->track = POOL_NEW(tracker->pool, struct interface_track);
    interface->track->router = match_router(tracker, packet->router);
    struct address_key key = address_key(tracker, 0, &interface->address);
    struct holders *holders = map_intern(&tracker->addresses, &key, NULL);
    VEC_PUSH(tracker->pool, holders->interfaces, interface);
    VEC_PUSH(tracker->pool, sender->interfaces, interface);
    VEC_PUSH(tracker->pool, neighbors->interfaces, interface);
    return interface;
}

/* Picks the interface with the highest score above 0. */
struct choice_of_interface {
    struct ospf_interface *best;
    unsigned score;
    bool tied;
};

static void offer(struct choice_of_interface *choice, struct ospf_interface *interface,
                  unsigned score)
{
    if (score > choice->score)
        *choice = (struct choice_of_interface){interface, score, false};
    else if (score && score == choice->score)
        choice->tied = true;
}

/* Virtual and sham links have no mask (RFC 2328 9.5) or a global address (RFC 5340 2.5). */
static bool comes_from_afar(const struct tracker *tracker, const struct holders *sender)
{
    const struct datagram *ip = tracker->packet->ip;
    if (address_is_multicast(&ip->destination))
        return false;
    if (tracker->packet->version == 3)
        return ip->source.family == FAMILY_IPV6 &&
               (ip->source.bytes[0] != 0xFE || (ip->source.bytes[1] & 0xC0) != 0x80);
    return !tracker->packet->hello.mask && (ip->hop_limit > 1 || !sender->interfaces.count ||
                                            !sender->interfaces.at[0]->multicasts);
}

/* The one neighbour that an unnumbered interface's Hello lists, or 0. */
static uint32_t sole_listed(const struct ospf_packet *packet)
{
    struct packet_walk walk = packet_walk(packet);
    uint32_t first = 0, second = 0;
    return packet_next_neighbor(&walk, &first) && !packet_next_neighbor(&walk, &second) ? first : 0;
}

enum { UNFIT, FITS, FITS_HERE, FITS_EXACTLY };

static unsigned unnumbered_fit(const struct tracker *tracker,
                               const struct ospf_interface *interface, uint32_t peer)
{
    bool here = interface_seen_at(interface, &tracker->place);
    if (interface->track->peer == peer)
        return peer || here ? FITS_EXACTLY : UNFIT;
    return here && (!peer || !interface->track->peer) ? FITS_HERE : UNFIT;
}

static struct ospf_interface *sender_of_hello(struct tracker *tracker, struct holders *sender)
{
    const struct ospf_packet *packet = tracker->packet;
    const struct hello *hello = &packet->hello;
    bool remote = comes_from_afar(tracker, sender);
    struct ip_address far_end = remote ? packet->ip->destination : (struct ip_address){0};
    bool unnumbered = packet->version == 2 && !remote && !hello->dr &&
                      (hello->mask == 0 || hello->mask == UINT32_MAX);
    uint32_t peer = unnumbered ? sole_listed(packet) : 0;
    struct choice_of_interface choice = {0};
    for (size_t i = search_start(sender->interfaces.count); i < sender->interfaces.count; i++) {
        struct ospf_interface *interface = sender->interfaces.at[i];
        if (!interface->hellos.count)
            offer(&choice, interface, FITS);
        else if (address_compare(&interface->far_end, &far_end) == 0 &&
                 interface->hello.interface_id == hello->interface_id)
            offer(&choice, interface,
                  unnumbered ? unnumbered_fit(tracker, interface, peer)
                             : (interface->track->peer ? UNFIT : FITS_EXACTLY));
    }
    bool found = choice.best && (!choice.tied || choice.score == FITS_EXACTLY);
    struct ospf_interface *interface = found ? choice.best : add_interface(tracker, sender);
    interface->far_end = far_end;
    if (peer)
        interface->track->peer = peer;
    return interface;
}

static const struct holders *holders_of_destination(const struct tracker *tracker)
{
    static const struct holders none;
    struct address_key key = address_key(tracker, 0, &tracker->packet->ip->destination);
    const struct holders *holders = map_find(&tracker->addresses, &key);
    return holders ? holders : &none;
}

static bool knows(const struct tracker *tracker, const struct ospf_interface *interface,
                  uint32_t router)
{
    return map_find(&tracker->records, &(struct record_key){interface->index, router}) != NULL;
}

static struct ospf_interface *sender_among_several(const struct tracker *tracker,
                                                   const struct holders *sender)
{
    enum { KNOWS_ADDRESSEE = 2, HERE = 4, FAR_END = 8 };
    const struct ip_address *destination = &tracker->packet->ip->destination;
    const struct holders *holders = holders_of_destination(tracker);
    struct choice_of_interface choice = {0};
    for (size_t i = search_start(sender->interfaces.count); i < sender->interfaces.count; i++) {
        struct ospf_interface *interface = sender->interfaces.at[i];
        bool known = holders->interfaces.count &&
                     knows(tracker, interface, holders->interfaces.at[0]->router);
        if (is_remote(interface))
            offer(&choice, interface,
                  address_compare(&interface->far_end, destination) ? UNFIT : FAR_END);
        else if (!interface->silent)
            offer(&choice, interface,
                  FITS + (known ? KNOWS_ADDRESSEE : 0U) +
                      (interface_seen_at(interface, &tracker->place) ? HERE : 0U));
    }
    return choice.tied ? NULL : choice.best;
}

struct ospf_interface *match_sender(struct tracker *tracker)
{
    const struct ospf_packet *packet = tracker->packet;
    struct address_key key = address_key(tracker, packet->router, &packet->ip->source);
    struct holders *sender = map_intern(&tracker->senders, &key, NULL);
    if (packet->type == PACKET_HELLO)
        return sender_of_hello(tracker, sender);
    if (sender->interfaces.count > 1)
        return sender_among_several(tracker, sender);
    return sender->interfaces.count ? sender->interfaces.at[0] : add_interface(tracker, sender);
}

static struct ospf_interface *addressee_of_unicast(const struct tracker *tracker,
                                                   const struct ospf_interface *sender)
{
    enum { ACQUAINTED = 32 };
    const struct holders *holders = holders_of_destination(tracker);
    struct choice_of_interface choice = {0};
    for (size_t i = search_start(holders->interfaces.count); i < holders->interfaces.count; i++) {
        struct ospf_interface *other = holders->interfaces.at[i];
        bool acquainted =
            knows(tracker, sender, other->router) || knows(tracker, other, sender->router);
        if (other->router != sender->router &&
            (choice.best ? choice.best->router : 0) != other->router)
            offer(&choice, other,
                  FITS + (acquainted ? ACQUAINTED : 0U) +
                      (other->silent ? 0 : affinity(sender, other)));
    }
    return choice.tied ? NULL : choice.best;
}

/* On a point-to-point link that has yet to list it, the neighbour is whoever lists the sender. */
static struct ospf_interface *addressee_of_multicast(const struct ospf_interface *sender)
{
    const struct router_track *router = sender->track->router;
    struct choice_of_interface choice = {0};
    for (size_t i = search_start(router->heard_by.count); i < router->heard_by.count; i++) {
        const struct ospf_neighbor *other = router->heard_by.at[i];
        if (other->listed && (!other->reverse || other->reverse->interface == sender))
            offer(&choice, other->interface, affinity(sender, other->interface));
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
