/* The expected bytes follow RFC 2328 A.4 and RFC 5340 A.4, with checksums computed apart. */
#include <stdio.h>
#include <string.h>

#include "libparse/printout/lines.h"
#include "libparse/printout/printout.h"
#include "tests/support/unit.h"
#include "tests/unit/libparse/printout/cisco_samples.h"

struct heard {
    unsigned lsas, holding, sections, listed, unread, damaged, damaged_line;
    char hex[256], place[128], name[64];
    const char *cause;
    int64_t time;
};

static void hear_lsa(void *context, const struct printed_lsa *lsa)
{
    struct heard *heard = context;
    const struct printout_place *place = &lsa->place;
    heard->lsas++;
    heard->holding += lsa->checksum == PRINTED_CHECKSUM_HOLDS;
    for (size_t i = 0; i < lsa->size && 2 * i + 3 <= sizeof heard->hex; i++)
        (void)snprintf(heard->hex + 2 * i, 3, "%02x", lsa->bytes[i]);
    (void)snprintf(heard->place, sizeof heard->place, "%s|%s|%s|%x|%u|%u-%u", place->vendor->name,
                   place->process, place->vrf, place->router, place->area, lsa->line.number,
                   lsa->last_line);
}

static void hear_name(void *context, uint32_t router, const char *name)
{
    struct heard *heard = context;
    (void)snprintf(heard->name, sizeof heard->name, "%s=%x", name, router);
}

static void hear_section(void *context, const struct printout_place *place, uint16_t type,
                         struct frame_ref line)
{
    (void)place, (void)type, (void)line;
    ((struct heard *)context)->sections++;
}

static void hear_listed(void *context, const struct printout_place *place,
                        const struct lsa_header *header, struct frame_ref line)
{
    (void)place, (void)line;
    ((struct heard *)context)->listed += header->adv_router == 0x0A000001;
}

static void hear_unread(void *context, const struct printout_place *place, const char *name,
                        struct frame_ref line)
{
    (void)place, (void)line;
    ((struct heard *)context)->unread += !strcmp(name, "opaque");
}

static void hear_damaged(void *context, const struct printout_place *place,
                         const struct lsa_header *header, struct frame_ref line, const char *cause)
{
    struct heard *heard = context;
    (void)place, (void)header;
    heard->damaged++;
    heard->damaged_line = line.number;
    heard->cause = cause;
}

static void hear_time(void *context, int64_t time, struct frame_ref line)
{
    (void)line;
    ((struct heard *)context)->time = time;
}

static struct heard read_files(const char *first, const char *second)
{
    struct heard heard = {.cause = ""};
    struct printout_sink sink = {.context = &heard,
                                 .lsa = hear_lsa,
                                 .name = hear_name,
                                 .section = hear_section,
                                 .listed = hear_listed,
                                 .unread = hear_unread,
                                 .damaged = hear_damaged,
                                 .time = hear_time};
    struct pool *pool = unit_pool();
    struct printout_reader *reader = printout_reader_new(pool, &sink);
    printout_read(reader, lines_of_bytes(pool, first, strlen(first)), 0);
    printout_read(reader, lines_of_bytes(pool, second, strlen(second)), 1);
    printout_finish(reader);
    pool_free(pool);
    return heard;
}

/* Reads `text` with its first `old` replaced, and then a second file. */
static struct heard read_edited(const char *text, const char *old, const char *new,
                                const char *second)
{
    char edited[2048];
    const char *at = strstr(text, old);
    if (!at)
        give_up("no %s in the text", old);
    (void)snprintf(edited, sizeof edited, "%.*s%s%s", (int)(at - text), text, new,
                   at + strlen(old));
    return read_files(edited, second);
}

static const struct {
    const char *text, *hex;
} samples[] = {
    {V2 ROUTER, "000723010a0000010a00000180000002cbdf0034030000020a0000020a0100010101000a20000005"
                "0a010000fffffffc0300000a"},
    {V2 NETWORK, "800720020a0200010a00000180000002917a0020ffffff000a0000010a000002"},
    {V2 SUMMARY, "0e1082030a0300000a000001800000025b2d0020ffff00000000000b2000000c"},
    {V2 ASBR, "000722040a0000090a000001800000025abf001c0000000000000003"},
    {V2 EXTERNAL, "00072205c00002000a000001800000022a9c0024ffffff00800000140000000000000009"},
    {V2 NSSA, "00072807c00002000a0000018000000216260024ffffff00000000140a01000100000000"},
    {V3 ROUTER_3,
     "00072001000000000a0000018000000283540028010000330200000400000005000000060a000002"},
    {V3 NETWORK_3, "00072002000000060a0000018000000232ac0020000001330a0000010a000002"},
    {V3 INTER_PREFIX_3, "00072003000000010a0000018000000220e600240000000b3000000020010db800010000"},
    {V3 INTER_ROUTER_3, "00072004000000010a00000180000002697b002000000033000000020a000009"},
    {V3 EXTERNAL_3, "00074005000000010a00000180000002e6010024050000142000000020010db800000000"},
    {V3 NSSA_3, "00072007000000010a00000180000002e6260030020000142008000020010db820010db800000000"
                "0000000000000001"},
    {V3 LINK_3, "00070008000000050a00000180000002e38f003402000033fe800000000000000000000000000001"
                "000000012000000020010db8"},
    {V3 PREFIX_3, "00072009000000000a00000180000002e082003c00022001000000000a0000012000000a20010db8"
                  "8002000020010db8000000000000000000000001"},
};

static void each_type_is_rebuilt_to_its_bytes(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        struct heard heard = read_files(samples[i].text, "");
        assert_string_equal(heard.cause, "");
        assert_string_equal(heard.hex, samples[i].hex);
        assert_int_equal(heard.holding, 1);
    }
}

static void a_lost_line_never_gives_another_lsa_in_silence(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        const char *text = samples[i].text;
        for (const char *line = strstr(text, "LS age"); *line; line = strchr(line, '\n') + 1) {
            char edited[2048];
            (void)snprintf(edited, sizeof edited, "%.*s%s", (int)(line - text), text,
                           strchr(line, '\n') + 1);
            struct heard heard = read_files(edited, "");
            assert_int_equal(heard.lsas + heard.damaged, 1);
            if (heard.holding)
                assert_string_equal(heard.hex, samples[i].hex);
        }
    }
}

static void bad_values_are_reported_with_their_cause(void **state)
{
    (void)state;
    static const char *const edits[][4] = {
        {V2 ROUTER, "Metrics: 10", "Metrics: 65536", "too large"},
        {V2 ROUTER, "Metrics: 10", "Metrics: 1O", "metric cannot be read"},
        {V2 ROUTER, "Links: 2", "Links: 3", "fewer entries"},
        {V2 ROUTER, "metrics: 1", "metrics: 2", "printed count"},
        {V2 ROUTER, "10.1.0.1", "10.1.0.256", "data cannot be read"},
        {V2 NETWORK, "Length: 32", "Length: 36", "printed length"},
        {V2 NETWORK, "/24", "/33", "mask cannot be read"},
        {V2 EXTERNAL, "Metric Type: 2", "Metric Type: 3", "neither 1 nor 2"},
        {V3 PREFIX_3, "Length: 128", "Length: 129", "out of range"},
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        struct heard heard = read_edited(edits[i][0], edits[i][1], edits[i][2], "");
        assert_int_equal(heard.lsas, 0);
        assert_non_null(strstr(heard.cause, edits[i][3]));
    }
    assert_int_equal(read_edited(V2 NETWORK, "/24", "/33", "").damaged_line, 11);
}

static void an_anonymised_lsa_is_used(void **state)
{
    (void)state;
    struct heard heard = read_edited(V2 NETWORK, "10.2.0.1", "10.77.3.1", "");
    assert_int_equal(heard.lsas, 1);
    assert_int_equal(heard.holding, 0);
}

static void unprinted_flags_are_found_by_the_checksum(void **state)
{
    (void)state;
    struct heard heard = read_edited(V2 ROUTER, "Area Border Router\nAS Boundary Router\n", "", "");
    assert_string_equal(heard.hex, samples[0].hex);
}

static void the_e_bit_of_nx_os_is_read_without_the_checksum(void **state)
{
    (void)state;
    enum { FLAGS_DIGIT = 2 * LSA_HEADER_SIZE };
    struct heard heard =
        read_edited(V2 ROUTER, "0xCBDF\nLength: 52\nArea Border Router\nAS Boundary Router",
                    "0x1234\nLength: 52\nAS border router", "");
    assert_memory_equal(heard.hex + FLAGS_DIGIT, "02", 2);
}

static void no_bits_are_guessed_in_an_anonymised_text(void **state)
{
    (void)state;
    char text[8192] = V2;
    for (size_t i = 0, size = strlen(V2); i <= 10; i++, size = strlen(text))
        (void)snprintf(text + size, sizeof text - size, "%s", NETWORK);
    /* Only the last keeps its addresses; its checksum holds only if the E bit is guessed. */
    char *at = text;
    for (int i = 0; i < 10 && (at = strstr(at, "10.2.0.1")); i++)
        at[3] = '7';
    struct heard heard = read_files(text, V2 NETWORK);
    assert_int_equal(heard.lsas, 12);
    assert_int_equal(heard.holding, 1);
}

static void aristas_mask_is_read(void **state)
{
    (void)state;
    assert_int_equal(read_edited(V2 SUMMARY, "Network Mask: /16", "Mask: 255.255.0.0", "").holding,
                     1);
}

static void vendors_and_processes_are_told_by_the_text(void **state)
{
    (void)state;
    static const char *const forms[][2] = {
        {"r7#show ip ospf database network\n" V2 NETWORK, "Cisco IOS|1||a000007|1|4-14"},
        {"RP/0/RP0/CPU0:r7#show ospf database network\n" V2 NETWORK,
         "Cisco IOS-XR|1||a000007|1|4-14"},
        {"OSPF Router with ID (10.0.0.7) (Process ID a, VRF red)\n" NETWORK,
         "Cisco IOS-XR|a|red|a000007|1|3-13"},
        {V2 "OSPF Router with ID (10.0.0.8) (Process ID b VRF default)\n" NETWORK,
         "Cisco NX-OS|b||a000008|1|4-14"},
        {"OSPF Router with ID(10.0.0.7) (Instance ID 9) (VRF red)\n" NETWORK,
         "Arista EOS|9|red|a000007|1|3-13"},
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        assert_string_equal(read_files(forms[i][0], "").place, forms[i][1]);
    assert_string_equal(read_files(forms[0][0], "").name, "r7=a000007");
}

static void a_later_file_resolves_a_host_name(void **state)
{
    (void)state;
    const char *router = V2 "LS age: 1\nLS Type: Router Links\nLink State ID: 10.0.0.2\n"
                            "Advertising Router: edge-2\nLS Seq Number: 80000001\n";
    struct heard heard = read_edited(V2 NETWORK, "10.0.0.2", "edge-2", router);
    assert_int_equal(heard.holding, 1);
    assert_string_equal(heard.name, "edge-2=a000002");
    heard = read_edited(V2 NETWORK, "10.0.0.2", "edge-2", "");
    assert_int_equal(heard.lsas, 0);
    assert_non_null(strstr(heard.cause, "host name"));
}

static void listings_empty_sections_unread_types_and_the_time_are_told(void **state)
{
    (void)state;
    struct heard heard =
        read_files("*01:46:40.000 UTC Sun Sep 9 2001\n" V2 "Router Link States (Area 0)\n"
                   "Link ID ADV Router Age Seq# Checksum Link count\n"
                   "10.0.0.1 10.0.0.1 5 (DNA) 0x80000002 0x001234 2\n"
                   "Net Link States (Area 0)\nType-10 Opaque Link Area Link States (Area 0)\n"
                   "LS age: 1\nLS Type: Opaque Area Link\nLength: 28\nLength: 4\nLS age: 2\n"
                   "LS Type: Opaque Area Link\n",
                   "");
    assert_int_equal(heard.listed, 1);
    assert_int_equal(heard.sections, 2);
    assert_int_equal(heard.unread, 2);
    assert_int_equal(heard.lsas + heard.damaged, 0);
    assert_int_equal(heard.time, 1000000000 * SECOND);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_type_is_rebuilt_to_its_bytes),
        cmocka_unit_test(a_lost_line_never_gives_another_lsa_in_silence),
        cmocka_unit_test(bad_values_are_reported_with_their_cause),
        cmocka_unit_test(an_anonymised_lsa_is_used),
        cmocka_unit_test(unprinted_flags_are_found_by_the_checksum),
        cmocka_unit_test(the_e_bit_of_nx_os_is_read_without_the_checksum),
        cmocka_unit_test(no_bits_are_guessed_in_an_anonymised_text),
        cmocka_unit_test(aristas_mask_is_read),
        cmocka_unit_test(vendors_and_processes_are_told_by_the_text),
        cmocka_unit_test(a_later_file_resolves_a_host_name),
        cmocka_unit_test(listings_empty_sections_unread_types_and_the_time_are_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
