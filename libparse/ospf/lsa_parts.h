/* The pieces of LSA bodies that several families of formats share. */
#ifndef LIBPARSE_OSPF_LSA_PARTS_H
#define LIBPARSE_OSPF_LSA_PARTS_H

#include "libparse/ospf/dissect.h"

enum { V3_ADDRESS_SIZE = 16, IPV4_ADDRESS_SIZE = 4 };

/* The family of what has no MT-ID (RFC 5838 2.1). */
static inline enum family instance_family(const struct dissector *d)
{
    return topology_family(d->context, 0);
}

/* RFC 5340 A.4.1: the address takes whole words. */
static inline size_t v3_prefix_size(uint8_t length)
{
    return ((size_t)length + 31) / 32 * 4;
}

/* "link_type"; an unknown one is an oddity. */
uint8_t field_link_type(struct dissector *d);
/* "options", the three bytes of RFC 5340 A.2. */
uint32_t field_v3_options(struct dissector *d);
/* "prefix_options", RFC 5340 A.4.1.1. */
uint8_t field_prefix_options(struct dissector *d);
/* "forwarding_address", in a field of `size` bytes. Of no family if it is zero. */
struct ip_address field_forwarding_address(struct dissector *d, enum family family, size_t size);

/* "prefix_length"; above 128 it is malformed. */
uint8_t field_prefix_length(struct dissector *d);
/*
 * The address words of an OSPFv3 prefix (RFC 5340 A.4.1), shown as `name`. One that is too long
 * for IPv4 is an oddity and is not to be routed on (RFC 5838 2.3): it is returned with no family.
 */
struct ip_prefix field_v3_prefix(struct dissector *d, const char *name, enum family family,
                                 uint8_t length);
/* Yields an ITEM_PREFIX, unless its prefix has no family. */
void yield_prefix(struct dissector *d, const struct item *item);

/* "attached_routers", to the end of the region; yields each. */
void read_attached_routers(struct dissector *d);
/* The referenced type, id and router of RFC 5340 A.4.10; yields them. */
void read_reference(struct dissector *d);
/* "interface_address", in a field of `size` bytes; yields it. */
void read_interface_address(struct dissector *d, enum family family, size_t size);

/* An OSPFv3 external's "flags", and the "metric_type" that they give. */
uint32_t field_external_flags(struct dissector *d, const struct flag_name *names,
                              struct item_prefix *prefix);
/* The three optional fields that end RFC 5340 A.4.7. */
void read_external_tail(struct dissector *d, uint32_t flags, uint32_t referenced_type,
                        enum family family, struct item_prefix *prefix);

#endif
