/* The steps of the LSA checksum that every refresh takes, and which are therefore inline. */
#ifndef LIBPARSE_OSPF_FLETCHER_H
#define LIBPARSE_OSPF_FLETCHER_H

#include "libparse/ospf/lsa_header.h"

enum { FLETCHER_MODULUS = 255 };

struct fletcher {
    uint64_t c0, c1;
};

static inline uint64_t big_endian_64(const uint8_t *p)
{
    return (uint64_t)p[0] << 56 | (uint64_t)p[1] << 48 | (uint64_t)p[2] << 40 |
           (uint64_t)p[3] << 32 | (uint64_t)p[4] << 24 | (uint64_t)p[5] << 16 |
           (uint64_t)p[6] << 8 | p[7];
}

/*
 * Eight bytes at once: they add their sum to c0, and 8 b0 + 7 b1 + ... + b7 to c1. With the bytes
 * spread over 16-bit lanes, a multiplication gathers such a weighted sum in the top lane. The lanes
 * have room for the sums of two words.
 */
static inline struct fletcher fletcher_words(uint64_t a, uint64_t b)
{
    const uint64_t lanes = 0x00FF00FF00FF00FF, ones = 0x0001000100010001;
    const uint64_t even_weights = 0x0002000400060008, odd_weights = 0x0001000300050007;
    uint64_t even = (a >> 8 & lanes) + (b >> 8 & lanes), odd = (a & lanes) + (b & lanes);
    return (struct fletcher){(even + odd) * ones >> 48,
                             (even * even_weights + odd * odd_weights) >> 48};
}

/* By the inverse of 255 modulo 2^32: for the operator %, gcc would divide here. */
static inline bool is_multiple_of_255(uint32_t value)
{
    return value * UINT32_C(0xFEFEFEFF) <= UINT32_MAX / FLETCHER_MODULUS;
}

/*
 * As lsa_checksum_ok, for an LSA that differs from a sound twin only in its age, sequence number
 * and checksum. The sums are linear, and the twin's are 0. So the bytes that differ must add the
 * same to both. Modulo 255, a byte's complement is its negative.
 */
DISSECT_INLINE bool lsa_checksum_fits_twin(const uint8_t *bytes, const uint8_t *twin)
{
    struct fletcher sums = fletcher_words(big_endian_64(bytes + LSA_SEQUENCE_OFFSET),
                                          ~big_endian_64(twin + LSA_SEQUENCE_OFFSET));
    return is_multiple_of_255((uint32_t)sums.c0) && is_multiple_of_255((uint32_t)sums.c1) &&
           (bytes[LSA_CHECKSUM_OFFSET] || bytes[LSA_CHECKSUM_OFFSET + 1]);
}

#endif
