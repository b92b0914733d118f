/* A packet with its frame and datagram in one block, which outlasts the reader's next step. */
#ifndef LIBPARSE_OSPF_PACKET_COPY_H
#define LIBPARSE_OSPF_PACKET_COPY_H

#include "libparse/ospf/packet.h"

size_t packet_copy_size(const struct ospf_packet *packet);
/* `room` has that size, and is aligned for a pointer. */
struct ospf_packet *packet_copy(void *room, const struct ospf_packet *packet);

/*
 * A copy's structs are twice the size of the usual packet, and the next packet from that sender
 * mostly differs in these fields alone. A patch turns a copy into such a packet.
 */
struct packet_patch {
    const uint8_t *frame_bytes; /* never NULL */
    int64_t time;
    uint32_t frame_number, frame_size, lsa_count;
    uint16_t length;
};

/* Whether a patch can turn the copy into the packet. */
bool packet_resembles(const struct ospf_packet *packet, const struct ospf_packet *copy);
/* `room` takes the captured bytes of the frame. */
void packet_make_patch(struct packet_patch *patch, void *room, const struct ospf_packet *packet);
void packet_apply_patch(struct ospf_packet *copy, const struct packet_patch *patch);

#endif
