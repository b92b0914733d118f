/* The two checksums of OSPF, over bytes in memory. lsa.h declares the LSA's. */
#ifndef LIBPARSE_OSPF_CHECKSUM_H
#define LIBPARSE_OSPF_CHECKSUM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* RFC 1071. The sums of several pieces may be added; only the last may be of odd size. */
uint32_t internet_sum(const uint8_t *bytes, size_t size);
/* The checksum for a sum: 0 if the sum took in a correct checksum field. */
uint16_t internet_checksum(uint64_t sum);

#endif
