/* The list that ends every packet, for packet.c. Its walks are declared in packet.h. */
#ifndef LIBPARSE_OSPF_PACKET_LIST_H
#define LIBPARSE_OSPF_PACKET_LIST_H

#include "libparse/ospf/packet.h"

/* Describes the list, and returns what ended it. */
struct read_error packet_describe_list(const struct ospf_packet *packet,
                                       const bool *ipv4_topologies, struct field_sink *fields);

#endif
