/*
 * Authentication, and what lies between the end of an OSPF packet and the end of its IP payload.
 * This describes digests and finds them; it verifies none.
 */
#ifndef LIBPARSE_OSPF_TRAILER_H
#define LIBPARSE_OSPF_TRAILER_H

#include "libparse/ospf/dissect.h"
#include "libparse/ospf/packet.h"

/* OSPFv2's AuType and the eight bytes after it. */
void read_v2_authentication(struct dissector *d, struct ospf_packet *packet);

/*
 * From the end of the packet: a digest, an LLS block and an authentication trailer, as far as
 * they are there. Sets `auth`, `has_lls` and `mt_bit`. A fault here leaves the packet sound.
 */
void read_trailers(struct dissector *d, struct ospf_packet *packet);

#endif
