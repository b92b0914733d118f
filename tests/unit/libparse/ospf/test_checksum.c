/* The fast forms of both checksums, held to the byte-by-byte definitions. */
#include "libparse/ospf/checksum.h"
#include "libparse/ospf/fletcher.h"
#include "tests/support/frame_list.h"
#include "tests/support/unit.h"

enum { LONGEST = 300 };

static void fill_randomly(uint64_t *seed, uint8_t *bytes, size_t size)
{
    bool all_ones = random_below(seed, 8) == 0;
    for (size_t i = 0; i < size; i++)
        bytes[i] = all_ones ? UINT8_MAX : (uint8_t)random_below(seed, UINT8_MAX + 1);
}

/* RFC 1071 1. */
static void the_internet_sum_is_that_of_16_bit_words(void **state)
{
    (void)state;
    uint64_t seed = 1071;
    uint8_t bytes[LONGEST];
    for (size_t round = 0; round < 10 * (size_t)LONGEST; round++) {
        size_t size = round % LONGEST;
        fill_randomly(&seed, bytes, size);
        uint32_t sum = 0;
        for (size_t at = 0; at < size; at++) {
            sum += at % 2 ? bytes[at] : (uint32_t)bytes[at] << 8;
            sum = (sum & UINT16_MAX) + (sum >> 16);
        }
        assert_int_equal(internet_checksum(internet_sum(bytes, size)), (uint16_t)~sum);
    }
}

/* RFC 905 B.4, without the age. RFC 2328 12.1.7 rules a checksum of zero out. */
static bool is_sound(const uint8_t *bytes, size_t size)
{
    unsigned c0 = 0, c1 = 0;
    for (size_t at = 2; at < size; at++) {
        c0 = (c0 + bytes[at]) % 255;
        c1 = (c1 + c0) % 255;
    }
    return !c0 && !c1 && (bytes[LSA_CHECKSUM_OFFSET] || bytes[LSA_CHECKSUM_OFFSET + 1]);
}

static void put_u16(uint8_t *bytes, size_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}

static void a_refresh_is_verified_by_its_twin_as_by_all_its_bytes(void **state)
{
    (void)state;
    uint64_t seed = 905;
    for (size_t size = LSA_HEADER_SIZE; size < LONGEST; size += 69) {
        uint8_t twin[LONGEST], refresh[LONGEST];
        fill_randomly(&seed, twin, size);
        put_u16(twin + LSA_LENGTH_OFFSET, size);
        put_u16(twin + LSA_CHECKSUM_OFFSET, lsa_checksum(twin, size));
        assert_true(is_sound(twin, size));
        memcpy(refresh, twin, size);
        fill_randomly(&seed, refresh + LSA_SEQUENCE_OFFSET, sizeof(uint32_t));
        size_t sound = 0;
        for (size_t checksum = 0; checksum <= UINT16_MAX; checksum++) {
            put_u16(refresh + LSA_CHECKSUM_OFFSET, checksum);
            bool fits = lsa_checksum_fits_twin(refresh, twin);
            assert_int_equal(fits, is_sound(refresh, size));
            sound += fits;
        }
        assert_true(sound > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_internet_sum_is_that_of_16_bit_words),
        cmocka_unit_test(a_refresh_is_verified_by_its_twin_as_by_all_its_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
