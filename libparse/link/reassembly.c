/*
 * The latest packets are kept in a ring. One stays there when it is complete, so that a mirror's
 * second copy of a fragment is not taken for the start of a packet that never completes.
 */
#include "libparse/link/reassembly.h"

#include <inttypes.h>

enum {
    PACKET_LIMIT = 1024,
    MEMORY_LIMIT = 8 * 1024 * 1024,
    LARGEST_PACKET = 65535,
    LIFETIME_SECONDS = 60, /* RFC 8200 4.5 */
};

/* It has no padding. The capture interface is no part of it: a bundle's members share a link. */
struct packet_key {
    uint32_t id;
    uint32_t circuit; /* a digest of the tags */
    struct ip_address source, destination;
    uint16_t protocol;
};

struct pending {
    struct packet_key key;
    struct frame_ref first_frame;
    int64_t time;
    uint8_t *bytes;
    uint8_t *present; /* a flag for each FRAGMENT_UNIT */
    size_t extent;    /* where the furthest fragment ends */
    size_t captured;  /* where the first byte is that a snap length cut off */
    size_t units;     /* how many are present */
    uint64_t frames;  /* those counted as SKIP_FRAGMENT */
    bool has_last, was_complete;
    bool foreign; /* its first fragment shows that it is other traffic */
    bool guessed; /* it was found inside ESP */
};

struct reassembly {
    struct pool *pool;
    const struct reporter *reporter;
    size_t oldest, next; /* they only grow; a packet's place is its number modulo the limit */
    size_t memory;
    uint64_t recounted[SKIP_REASONS];
    uint32_t ids[PACKET_LIMIT]; /* apart from the packets, so that a search stays in the cache */
    struct pending packets[PACKET_LIMIT];
    uint8_t whole[LARGEST_PACKET];
};

static size_t units_of(size_t size)
{
    return (size + FRAGMENT_UNIT - 1) / FRAGMENT_UNIT;
}

static enum skip_reason skip_reason_of(const struct pending *packet)
{
    if (packet->foreign)
        return SKIP_OTHER_TRAFFIC;
    if (packet->was_complete)
        return SKIP_FRAGMENT;
    return packet->guessed ? SKIP_ENCRYPTED : SKIP_INCOMPLETE;
}

/* Settles what the packet's frames were, and leaves it empty under the same key. */
static void retire(struct reassembly *reassembly, struct pending *packet, const char *cause)
{
    enum skip_reason reason = skip_reason_of(packet);
    reassembly->recounted[reason] += packet->frames;
    if (reason == SKIP_INCOMPLETE && packet->frames && packet->key.protocol == PROTOCOL_OSPF)
        report_problem(reassembly->reporter, PROBLEM_SKIPPED, packet->first_frame,
                       "a fragmented OSPF packet from %s is lost: %s",
                       address_text(&packet->key.source).text, cause);
    reassembly->memory -= packet->extent;
    pool_release(packet->bytes);
    pool_release(packet->present);
    *packet = (struct pending){.key = packet->key};
}

static void retire_oldest(struct reassembly *reassembly, const char *cause)
{
    retire(reassembly, &reassembly->packets[reassembly->oldest++ % PACKET_LIMIT], cause);
}

static struct pending *find_packet(struct reassembly *reassembly, const struct packet_key *key)
{
    const char *crowded = "the reassembly buffer filled up before its other fragments arrived";
    while (reassembly->memory > MEMORY_LIMIT)
        retire_oldest(reassembly, crowded);
    for (size_t number = reassembly->next; number > reassembly->oldest; number--) {
        size_t place = (number - 1) % PACKET_LIMIT;
        if (reassembly->ids[place] == key->id &&
            memcmp(&reassembly->packets[place].key, key, sizeof *key) == 0)
            return &reassembly->packets[place];
    }
    if (reassembly->next - reassembly->oldest == PACKET_LIMIT)
        retire_oldest(reassembly, crowded);
    size_t place = reassembly->next++ % PACKET_LIMIT;
    reassembly->ids[place] = key->id;
    reassembly->packets[place].key = *key;
    return &reassembly->packets[place];
}

static struct packet_key key_of(const struct datagram *datagram, struct fragment fragment)
{
    uint32_t circuit = 0;
    for (size_t at = 0; at < datagram->tag_count; at++)
        circuit = circuit * 0x9E3779B1U + tag_value(&datagram->tags[at]);
    return (struct packet_key){fragment.id, circuit, datagram->source, datagram->destination,
                               fragment.protocol};
}

/* Whether the fragment agrees with what is known of the packet. If not, its id was used again. */
static bool belongs(const struct pending *packet, struct fragment fragment, struct cursor in)
{
    size_t end = fragment.offset + cursor_left(&in);
    if ((packet->has_last && end > packet->extent) || (fragment.last && end < packet->extent))
        return false;
    size_t known = packet->captured < packet->extent ? packet->captured : packet->extent;
    for (size_t at = fragment.offset; at < known && cursor_available(&in); at++) {
        uint8_t byte = take_u8(&in);
        if ((packet->was_complete || packet->present[at / FRAGMENT_UNIT]) &&
            packet->bytes[at] != byte)
            return false;
    }
    return true;
}

static void extend(struct reassembly *reassembly, struct pending *packet, size_t extent)
{
    size_t units = units_of(packet->extent);
    packet->bytes = pool_resize(reassembly->pool, packet->bytes, extent, 1);
    packet->present = pool_resize(reassembly->pool, packet->present, units_of(extent), 1);
    memset(packet->present + units, 0, units_of(extent) - units);
    reassembly->memory += extent - packet->extent;
    packet->extent = extent;
}

static void store(struct reassembly *reassembly, struct pending *packet, struct fragment fragment,
                  struct cursor in)
{
    size_t end = fragment.offset + cursor_left(&in), captured = cursor_available(&in);
    if (end > packet->extent)
        extend(reassembly, packet, end);
    memcpy(packet->bytes + fragment.offset, in.bytes + in.at, captured);
    if (fragment.offset + captured < end && fragment.offset + captured < packet->captured)
        packet->captured = fragment.offset + captured;
    packet->has_last |= fragment.last;
    for (size_t unit = fragment.offset / FRAGMENT_UNIT; unit < units_of(end); unit++) {
        packet->units += !packet->present[unit];
        packet->present[unit] = true;
    }
}

/* Most fragments on a mirror port are of UDP that is no tunnel. */
static bool shows_other_traffic(struct layer_walk walk, struct fragment fragment)
{
    return !fragment.offset && fragment.protocol == PROTOCOL_UDP &&
           step_udp(&walk) == SKIP_OTHER_TRAFFIC;
}

static struct pending *packet_for(struct reassembly *reassembly, const struct layer_walk *walk,
                                  struct fragment fragment)
{
    const struct frame *frame = walk->frame;
    struct packet_key key = key_of(walk->datagram, fragment);
    struct pending *packet = find_packet(reassembly, &key);
    if (imaxabs(frame->time - packet->time) > LIFETIME_SECONDS * SECOND)
        retire(reassembly, packet, "some of its fragments are missing");
    else if (!belongs(packet, fragment, walk->in))
        retire(reassembly, packet, "a later fragment with the same id conflicts with it");
    if (!packet->extent)
        *packet = (struct pending){.key = key,
                                   .first_frame = frame->ref,
                                   .time = frame->time,
                                   .captured = LARGEST_PACKET,
                                   .guessed = walk->guessing};
    packet->foreign |= shows_other_traffic(*walk, fragment);
    return packet;
}

/* The copy outlasts the packet's place in the ring, which a fragment inside it may take. */
static struct cursor take_whole(struct reassembly *reassembly, struct pending *packet)
{
    struct cursor whole = cursor_over(reassembly->whole, packet->captured, packet->extent);
    memcpy(reassembly->whole, packet->bytes, whole.captured);
    memset(packet->present, 0, packet->units);
    packet->units = 0;
    packet->was_complete = true;
    return whole;
}

static struct reassembly *reassembly_of(struct link_decoder *decoder)
{
    if (!decoder->reassembly) {
        decoder->reassembly = POOL_NEW(decoder->pool, struct reassembly);
        decoder->reassembly->pool = decoder->pool;
        decoder->reassembly->reporter = &decoder->reporter;
    }
    return decoder->reassembly;
}

enum skip_reason reassemble(struct layer_walk *walk, struct fragment fragment)
{
    size_t size = cursor_left(&walk->in);
    if (!size || fragment.offset + size > LARGEST_PACKET ||
        (!fragment.last && size % FRAGMENT_UNIT))
        return fragment.protocol == PROTOCOL_OSPF
                   ? report_lost_packet(walk, SKIP_MALFORMED, "a fragment's size is impossible")
                   : SKIP_MALFORMED;
    struct reassembly *reassembly = reassembly_of(walk->decoder);
    struct pending *packet = packet_for(reassembly, walk, fragment);
    store(reassembly, packet, fragment, walk->in);
    if (!packet->has_last || packet->units < units_of(packet->extent)) {
        packet->frames++;
        return SKIP_FRAGMENT;
    }
    if (fragment.protocol == PROTOCOL_GRE || fragment.protocol == PROTOCOL_IPV4 ||
        fragment.protocol == PROTOCOL_IPV6)
        note_tunnel(walk);
    walk->addresses_at = 0;
    walk->in = take_whole(reassembly, packet);
    return descend(walk, BY_IP_PROTOCOL, fragment.protocol);
}

void reassembly_finish(struct reassembly *reassembly, uint64_t skipped[SKIP_REASONS])
{
    while (reassembly->oldest < reassembly->next)
        retire_oldest(reassembly, "some of its fragments are missing");
    for (size_t reason = 0; reason < SKIP_REASONS; reason++) {
        skipped[SKIP_FRAGMENT] -= reassembly->recounted[reason];
        skipped[reason] += reassembly->recounted[reason];
        reassembly->recounted[reason] = 0;
    }
}
