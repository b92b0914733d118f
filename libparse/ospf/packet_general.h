#ifndef LIBPARSE_OSPF_PACKET_GENERAL_H
#define LIBPARSE_OSPF_PACKET_GENERAL_H

#include "libparse/ospf/packet.h"

/* packet_read without its shortcut for plain updates and acks. The result is the same. */
bool packet_read_general(const struct frame *frame, const struct datagram *ip,
                         struct ospf_packet *packet);

#endif
