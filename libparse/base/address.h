/* Addresses and prefixes of both families, and router ids. None has padding: all suit as keys. */
#ifndef LIBPARSE_BASE_ADDRESS_H
#define LIBPARSE_BASE_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum family { FAMILY_NONE = 0, FAMILY_IPV4 = 4, FAMILY_IPV6 = 6 };

struct ip_address {
    uint8_t family;    /* enum family; a zeroed address is "none" */
    uint8_t bytes[16]; /* IPv4 fills the first four, and the rest is zero */
};

struct ip_prefix {
    struct ip_address address; /* no host bits */
    uint8_t length;
};

struct ip_address address_ipv4(uint32_t value);
/* Copies up to `size` bytes, as many as the family has. NULL gives the zero address. */
struct ip_address address_from(enum family family, const uint8_t *bytes, size_t size);
uint32_t address_as_u32(const struct ip_address *address);
bool address_is_zero(const struct ip_address *address);
bool address_is_multicast(const struct ip_address *address);

static inline unsigned family_bits(unsigned family)
{
    return family == FAMILY_IPV4 ? 32 : 128;
}

static inline int address_compare(const struct ip_address *a, const struct ip_address *b)
{
    return memcmp(a, b, sizeof *a);
}

/* Clears the host bits. A length beyond the family's is cut to it. */
struct ip_prefix prefix_make(struct ip_address address, unsigned length);
struct ip_prefix prefix_host(struct ip_address address);
/* The leading ones of a mask; it is contiguous if mask_of_length gives it back. */
unsigned mask_length(uint32_t mask);
uint32_t mask_of_length(unsigned length);
bool prefix_holds(const struct ip_prefix *prefix, const struct ip_address *address);
bool prefix_covers(const struct ip_prefix *outer, const struct ip_prefix *inner);

static inline bool prefixes_overlap(const struct ip_prefix *a, const struct ip_prefix *b)
{
    return prefix_covers(a, b) || prefix_covers(b, a);
}

/* By family, address and length, so that a prefix comes just before those inside it. */
static inline int prefix_compare(const struct ip_prefix *a, const struct ip_prefix *b)
{
    return memcmp(a, b, sizeof *a);
}

/* Text by value: printf("%s", id_text(router).text). It lasts to the end of that statement. */
struct short_text {
    char text[47];
    uint8_t length;
};

struct short_text id_text(uint32_t id);
struct short_text address_text(const struct ip_address *address);
struct short_text prefix_text(const struct ip_prefix *prefix);

bool id_parse(const char *text, uint32_t *id);
bool address_parse(const char *text, struct ip_address *address);
/* An address with no length is a host prefix. Host bits are cleared. */
bool prefix_parse(const char *text, struct ip_prefix *prefix);

#endif
