/* Only a Hello says which interface sent it: unnumbered and OSPFv3 ones may share an address. */
#include "libspf/lsdb/tracker_match.h"

/* An interface by all that its Hellos tell of it. */
struct identity {
    struct identity_key {
        struct address_key sender;
        uint32_t interface_id, peer;
        struct ip_address far_end;
        uint8_t padding[3];
    } key;
    struct ospf_interface *interface;
};

void match_begin_senders(struct tracker *tracker)
{
    tracker->senders = MAP_OF(tracker->pool, struct holders, key);
    tracker->addresses = MAP_OF(tracker->pool, struct holders, key);
    tracker->identities = MAP_OF(tracker->pool, struct identity, key);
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
    struct address_key key = match_address_key(tracker, 0, &interface->address);
    struct holders *holders = map_intern(&tracker->addresses, &key, NULL);
    VEC_PUSH(tracker->pool, holders->interfaces, interface);
    VEC_PUSH(tracker->pool, sender->interfaces, interface);
    VEC_PUSH(tracker->pool, neighbors->interfaces, interface);
    return interface;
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

/* The one neighbor that an unnumbered interface's Hello lists, or 0. */
static uint32_t sole_listed(const struct ospf_packet *packet)
{
    struct packet_walk walk = packet_walk(packet);
    uint32_t first = 0, second = 0;
    return packet_next_neighbor(&walk, &first) && !packet_next_neighbor(&walk, &second) ? first : 0;
}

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
    struct identity_key key = {sender->key, hello->interface_id, peer, far_end, {0}};
    struct identity *identity = map_intern(&tracker->identities, &key, NULL);
    if (identity->interface && (peer || !unnumbered))
        return identity->interface;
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
    identity->interface = interface;
    interface->far_end = far_end;
    if (peer)
        interface->track->peer = peer;
    return interface;
}

static struct ospf_interface *sender_among_several(const struct tracker *tracker,
                                                   const struct holders *sender)
{
    enum { KNOWS_ADDRESSEE = 2, HERE = 4, FAR_END = 8 };
    const struct ip_address *destination = &tracker->packet->ip->destination;
    const struct holders *holders = match_destination(tracker);
    struct choice_of_interface choice = {0};
    for (size_t i = search_start(sender->interfaces.count); i < sender->interfaces.count; i++) {
        struct ospf_interface *interface = sender->interfaces.at[i];
        bool known = holders->interfaces.count &&
                     match_knows(tracker, interface, holders->interfaces.at[0]->router);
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
    struct address_key key = match_address_key(tracker, packet->router, &packet->ip->source);
    struct holders *sender = map_intern(&tracker->senders, &key, NULL);
    if (packet->type == PACKET_HELLO)
        return sender_of_hello(tracker, sender);
    if (sender->interfaces.count > 1)
        return sender_among_several(tracker, sender);
    return sender->interfaces.count ? sender->interfaces.at[0] : add_interface(tracker, sender);
}
