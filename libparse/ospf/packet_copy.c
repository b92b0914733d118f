#include "libparse/ospf/packet_copy.h"

#include <string.h>

/* The tags are followed by the frame's bytes, and those by a reassembled payload. */
struct packet_block {
    struct ospf_packet packet;
    struct frame frame;
    struct datagram ip;
    struct tag tags[];
};

/* Past the frame's end if the payload was reassembled from fragments. */
static size_t payload_offset(const struct ospf_packet *packet)
{
    return (uintptr_t)packet->ip->payload.bytes - (uintptr_t)packet->frame->bytes;
}

static bool is_reassembled(const struct ospf_packet *packet)
{
    return payload_offset(packet) >= packet->frame->captured;
}

size_t packet_copy_size(const struct ospf_packet *packet)
{
    return sizeof(struct packet_block) + packet->ip->tag_count * sizeof(struct tag) +
           packet->frame->captured + (is_reassembled(packet) ? packet->ip->payload.captured : 0);
}

const struct ospf_packet *packet_copy(void *room, const struct ospf_packet *packet)
{
    const struct frame *frame = packet->frame;
    const struct datagram *ip = packet->ip;
    struct packet_block *block = room;
    block->packet = *packet;
    block->frame = *frame;
    block->ip = *ip;
    for (size_t i = 0; i < ip->tag_count; i++)
        block->tags[i] = ip->tags[i];
    uint8_t *bytes = memcpy(block->tags + ip->tag_count, frame->bytes, frame->captured);
    block->frame.bytes = bytes;
    block->ip.tags = block->tags;
    block->ip.payload.bytes =
        is_reassembled(packet)
            ? memcpy(bytes + frame->captured, ip->payload.bytes, ip->payload.captured)
            : bytes + payload_offset(packet);
    block->packet.frame = &block->frame;
    block->packet.ip = &block->ip;
    if (packet->list.bytes)
        block->packet.list.bytes = block->ip.payload.bytes;
    return &block->packet;
}
