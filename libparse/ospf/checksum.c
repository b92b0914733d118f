#include "libparse/ospf/checksum.h"

#include <arpa/inet.h>

#include "libparse/ospf/lsa.h"

/* RFC 2328 12.1.7: the age is left out. */
enum { AGE_SIZE = 2, CHECKSUM_OFFSET = 16, FLETCHER_MODULUS = 255 };

static uint16_t fold(uint64_t sum)
{
    sum = (sum & UINT32_MAX) + (sum >> 32);
    for (int i = 0; i < 3; i++)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    return (uint16_t)sum;
}

static inline uint64_t add_halves(const uint8_t *bytes)
{
    uint32_t halves[2];
    memcpy(halves, bytes, sizeof halves);
    return (uint64_t)halves[0] + halves[1];
}

/* RFC 1071 2(B): the sum can be taken in the machine's byte order and swapped once. */
uint32_t internet_sum(const uint8_t *bytes, size_t size)
{
    uint64_t sum = 0;
    size_t at = 0;
    for (; size - at >= 16; at += 16)
        sum += add_halves(bytes + at) + add_halves(bytes + at + 8);
    for (uint32_t word; size - at >= sizeof word; at += sizeof word) {
        memcpy(&word, bytes + at, sizeof word);
        sum += word;
    }
    uint32_t total = ntohs(fold(sum));
    for (; at < size; at++)
        total += at % 2 ? bytes[at] : (uint32_t)bytes[at] << 8;
    return total;
}

uint16_t internet_checksum(uint64_t sum)
{
    return (uint16_t)~fold(sum);
}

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
 * spread over 16-bit lanes, a multiplication gathers such a weighted sum in the top lane.
 */
static inline struct fletcher fletcher_word(uint64_t word)
{
    const uint64_t lanes = 0x00FF00FF00FF00FF, ones = 0x0001000100010001;
    const uint64_t even_weights = 0x0002000400060008, odd_weights = 0x0001000300050007;
    uint64_t even = word >> 8 & lanes, odd = word & lanes;
    return (struct fletcher){(even + odd) * ones >> 48,
                             (even * even_weights + odd * odd_weights) >> 48};
}

/* No LSA is long enough to overflow 64 bits, so the modulo is left to the caller. */
static struct fletcher fletcher_sums(const uint8_t *bytes, size_t size)
{
    struct fletcher sums = {0, 0};
    size_t at = 0;
    for (; size - at >= 8; at += 8) {
        struct fletcher word = fletcher_word(big_endian_64(bytes + at));
        sums.c1 += 8 * sums.c0 + word.c1;
        sums.c0 += word.c0;
    }
    for (; at < size; at++) {
        sums.c0 += bytes[at];
        sums.c1 += sums.c0;
    }
    return sums;
}

bool lsa_checksum_ok(const struct lsa *lsa)
{
    struct cursor in = lsa->bytes;
    size_t size = lsa->header.length;
    const uint8_t *bytes = take_bytes(&in, size);
    /* RFC 2328 12.1.7: a checksum of zero is a failure. */
    if (!bytes || size < LSA_HEADER_SIZE || lsa->header.checksum == 0)
        return false;
    struct fletcher sums = fletcher_sums(bytes + AGE_SIZE, size - AGE_SIZE);
    return sums.c0 % FLETCHER_MODULUS == 0 && sums.c1 % FLETCHER_MODULUS == 0;
}

/* The sums are linear, and the twin's are 0. So the bytes that differ must add the same to both. */
bool lsa_checksum_fits_twin(const struct lsa *lsa, const uint8_t *twin)
{
    enum { SEQUENCE_OFFSET = 12 };
    struct cursor in = cursor_copy(&lsa->bytes);
    const uint8_t *bytes = take_bytes(&in, lsa->header.length);
    if (!bytes || lsa->header.checksum == 0)
        return false;
    /* Modulo 255, a byte's complement is its negative. */
    struct fletcher ours = fletcher_word(big_endian_64(bytes + SEQUENCE_OFFSET));
    struct fletcher theirs = fletcher_word(~big_endian_64(twin + SEQUENCE_OFFSET));
    return (uint32_t)(ours.c0 + theirs.c0) % FLETCHER_MODULUS == 0 &&
           (uint32_t)(ours.c1 + theirs.c1) % FLETCHER_MODULUS == 0;
}

/* In 1 to 255, for a checksum byte is never 0. */
static unsigned checksum_byte(int64_t value)
{
    int64_t rest = value % FLETCHER_MODULUS;
    return (unsigned)(rest > 0 ? rest : rest + FLETCHER_MODULUS);
}

/* RFC 905 annex B, after taking the present checksum out of the sums. */
uint16_t lsa_checksum(const uint8_t *bytes, size_t size)
{
    struct fletcher sums = fletcher_sums(bytes + AGE_SIZE, size - AGE_SIZE);
    int64_t weight = (int64_t)size - CHECKSUM_OFFSET;
    int64_t x = bytes[CHECKSUM_OFFSET], y = bytes[CHECKSUM_OFFSET + 1];
    int64_t c0 = (int64_t)sums.c0 - x - y;
    int64_t c1 = (int64_t)sums.c1 - weight * x - (weight - 1) * y;
    return (uint16_t)(checksum_byte((weight - 1) * c0 - c1) << 8 | checksum_byte(c1 - weight * c0));
}
