/* A packet with its frame and datagram in one block, which outlasts the reader's next step. */
#ifndef LIBPARSE_OSPF_PACKET_COPY_H
#define LIBPARSE_OSPF_PACKET_COPY_H

#include "libparse/ospf/packet.h"

size_t packet_copy_size(const struct ospf_packet *packet);
/* `room` has that size, and is aligned for a pointer. */
const struct ospf_packet *packet_copy(void *room, const struct ospf_packet *packet);

#endif
