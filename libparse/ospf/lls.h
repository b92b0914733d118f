/* Link-local signaling: the block that may follow a Hello or DD (RFC 5613). */
#ifndef LIBPARSE_OSPF_LLS_H
#define LIBPARSE_OSPF_LLS_H

#include "libparse/ospf/dissect.h"
#include "libparse/ospf/packet.h"

enum { LLS_HEADER_SIZE = 4 };

/* The size of the block that the packet's options announce, or 0 if none can start here. */
size_t lls_size(const struct dissector *d, const struct ospf_packet *packet);
/*
 * True if the block is sound. A fault in it is only an oddity of `d`, which goes on after it.
 * Under cryptographic authentication the block has no checksum.
 */
bool read_lls(struct dissector *d, size_t size, uint8_t version, bool authenticated);

#endif
