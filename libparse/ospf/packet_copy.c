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

struct ospf_packet *packet_copy(void *room, const struct ospf_packet *packet)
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

/* Sound and whole, in one frame, and with nothing after it in the payload. */
static inline bool is_regular(const struct ospf_packet *packet)
{
    const struct cursor *payload = &packet->ip->payload;
    return packet->error.status == READ_OK && !packet->oddity.cause && !is_reassembled(packet) &&
           packet->frame->captured == packet->frame->length &&
           packet->frame->captured <= UINT32_MAX && payload->captured == packet->length &&
           payload->end == packet->length;
}

static bool same_span(const void *a, const void *b, size_t first, size_t end)
{
    return memcmp((const char *)a + first, (const char *)b + first, end - first) == 0;
}

static bool same_source(const struct frame *a, const struct frame *b)
{
    return a->ref.file == b->ref.file && a->ref.kind == b->ref.kind &&
           a->interface == b->interface && a->interface_name == b->interface_name &&
           a->link_type == b->link_type && a->big_endian == b->big_endian;
}

static bool same_envelope(const struct datagram *a, const struct datagram *b)
{
    return same_span(a, b, 0, offsetof(struct datagram, payload)) && a->tag_count == b->tag_count &&
           (!a->tag_count || same_span(a->tags, b->tags, 0, a->tag_count * sizeof *a->tags));
}

/* Bytes of padding that differ cost no more than a new copy. */
bool packet_resembles(const struct ospf_packet *packet, const struct ospf_packet *copy)
{
    return is_regular(packet) && is_regular(copy) &&
           payload_offset(packet) == payload_offset(copy) &&
           same_source(packet->frame, copy->frame) && same_envelope(packet->ip, copy->ip) &&
           same_span(packet, copy, offsetof(struct ospf_packet, version),
                     offsetof(struct ospf_packet, length));
}

void packet_make_patch(struct packet_patch *patch, void *room, const struct ospf_packet *packet)
{
    const struct frame *frame = packet->frame;
    *patch = (struct packet_patch){
        room,          frame->time, frame->ref.number, (uint32_t)frame->captured, packet->lsa_count,
        packet->length};
    memcpy(room, frame->bytes, frame->captured);
}

void packet_apply_patch(struct ospf_packet *copy, const struct packet_patch *patch)
{
    struct packet_block *block = (struct packet_block *)copy;
    copy->list.bytes = block->ip.payload.bytes = patch->frame_bytes + payload_offset(copy);
    copy->list.captured = copy->list.end = patch->length;
    copy->length = patch->length;
    copy->lsa_count = patch->lsa_count;
    block->ip.payload.captured = block->ip.payload.end = patch->length;
    block->frame.bytes = patch->frame_bytes;
    block->frame.captured = block->frame.length = patch->frame_size;
    block->frame.time = patch->time;
    block->frame.ref.number = patch->frame_number;
}
