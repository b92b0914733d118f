/*
 * Packets and LSAs written in hex, and what the readers make of them, in words. Reading a sample
 * also tries every way of cutting it short, and of damaging one byte.
 */
#ifndef TESTS_SUPPORT_SAMPLE_H
#define TESTS_SUPPORT_SAMPLE_H

#include "libparse/ospf/packet.h"
#include "tests/support/unit.h"

struct sample {
    const char *fields;        /* "name=value " for each, and "name: " where a group opens */
    const char *items;         /* an LSA's, such as "10.0.0.0/8 =10; +10.0.0.0/8 mt32 =7; " */
    const char *problems;      /* the messages, each ending in a newline */
    struct ospf_packet packet; /* without its frame and datagram */
};

/* The state is a pool, which owns what is returned. */
int sample_setup(void **state);
int sample_teardown(void **state);
#define SAMPLE_TEST(test) cmocka_unit_test_setup_teardown(test, sample_setup, sample_teardown)

/* An IP payload, sent from 10.0.0.1 to 224.0.0.5 or, in OSPFv3, from fe80::1 to ff02::5. */
struct sample sample_packet(void **state, const char *hex);
/* An LSA of router 1.1.1.1, alone in an update: its body is at offset 48 in OSPFv2, 40 in OSPFv3.
 */
struct sample sample_v2(void **state, uint8_t options, uint8_t type, uint32_t id, const char *body);
struct sample sample_v3(void **state, uint8_t instance, uint16_t type, const char *body);

#define assert_has(text, part) check_has(text, part, __FILE__, __LINE__)
/* The LSA is faultless and yields exactly these items. */
#define assert_yields(lsa, expected)                                                               \
    do {                                                                                           \
        const struct sample checked = (lsa);                                                       \
        assert_string_equal(checked.problems, "");                                                 \
        assert_string_equal(checked.items, expected);                                              \
    } while (0)
/* The LSA is refused, with a message that has these words. */
#define assert_refused(lsa, words)                                                                 \
    do {                                                                                           \
        const struct sample checked = (lsa);                                                       \
        assert_string_equal(checked.items, "refused");                                             \
        assert_has(checked.problems, words);                                                       \
    } while (0)

void check_has(const char *text, const char *part, const char *file, int line);

#endif
