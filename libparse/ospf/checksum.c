#include "libparse/ospf/checksum.h"

#include <arpa/inet.h>

#include "libparse/ospf/fletcher.h"
#include "libparse/ospf/lsa.h"

/* RFC 2328 12.1.7: the age is left out. */
enum { AGE_SIZE = 2, CHECKSUM_OFFSET = 16 };

static uint16_t fold(uint64_t sum)
{
    sum = (sum & UINT32_MAX) + (sum >> 32);
    for (int i = 0; i < 3; i++)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    return (uint16_t)sum;
}

enum { BLOCK = 16 };

/* Two sums side by side, which compilers keep in one vector register. */
typedef uint64_t sum_pair __attribute__((vector_size(BLOCK)));

static inline sum_pair load_block(const uint8_t *bytes)
{
    sum_pair block;
    memcpy(&block, bytes, sizeof block);
    return block;
}

static inline sum_pair add_halves(sum_pair block)
{
    return (block & UINT32_MAX) + (block >> 32);
}

/*
 * RFC 1071 2(B): the sum can be taken in the machine's byte order and swapped once. The last block
 * overlaps the one before it, and is masked, so that no loop depends on the size of the rest.
 */
uint32_t internet_sum(const uint8_t *bytes, size_t size)
{
    static const uint8_t mask[2 * BLOCK] = {[BLOCK] = 255, 255, 255, 255, 255, 255, 255, 255,
                                            255,           255, 255, 255, 255, 255, 255, 255};
    size_t whole = size < BLOCK ? 0 : size - size % 2, at = 0;
    sum_pair sums = {0, 0};
    for (; at + BLOCK < whole; at += BLOCK)
        sums += add_halves(load_block(bytes + at));
    if (whole)
        sums += add_halves(load_block(bytes + whole - BLOCK) & load_block(mask + (whole - at)));
    uint32_t total = ntohs(fold(sums[0] + sums[1]));
    for (at = whole; at < size; at++)
        total += at % 2 ? bytes[at] : (uint32_t)bytes[at] << 8;
    return total;
}

uint16_t internet_checksum(uint64_t sum)
{
    return (uint16_t)~fold(sum);
}

/* No LSA is long enough to overflow 64 bits, so the modulo is left to the caller. */
static struct fletcher fletcher_sums(const uint8_t *bytes, size_t size)
{
    struct fletcher sums = {0, 0};
    size_t at = 0;
    for (; size - at >= 8; at += 8) {
        struct fletcher word = fletcher_words(big_endian_64(bytes + at), 0);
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
