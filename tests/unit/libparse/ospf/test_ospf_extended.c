/* RFC 8362's LSAs and the TC-LSAs, which share function codes, laid out from their figures. */
#include "tests/support/sample.h"

#define DB8 "20010db8"
#define ADDRESS_9 DB8 "00000000 00000000 00000009"
#define PREFIX "00 000007 20 00 0000" DB8
#define LINK "01 00 000a 00000005 00000006 02020202"

static void each_lsa_yields_what_its_ordinary_twin_does(void **state)
{
    assert_yields(sample_v3(state, 0, 0xA021, "01 000013  0001 0010" LINK),
                  "router 1 13; link 1 2.2.2.2 5>6 =10; ");
    assert_yields(sample_v3(state, 0, 0xA022, "00 000013  0002 0008 01010101 02020202"),
                  "network 13; attached 1.1.1.1; attached 2.2.2.2; ");
    assert_yields(sample_v3(state, 0, 0xA023, "0003 000c" PREFIX), "2001:db8::/32 =7; ");
    assert_yields(sample_v3(state, 0, 0xA024, "0004 000c 00 000013 00 000007 09090909"),
                  "border 9.9.9.9 13 =7; ");
    assert_yields(sample_v3(state, 0, 0x8028, "01 000013  0007 0010" ADDRESS_9 "0006 000c" PREFIX),
                  "address 2001:db8::9; 2001:db8::/32 =7; ");
    assert_yields(
        sample_v3(state, 0, 0xA029, "0000 a022 00000005 02020202  0006 0008 00 010000 00 02 0000"),
        "on network 5 2.2.2.2; ::/0 options 2 =65536; ");
}

/* Sections 3.10 to 3.12. */
static void the_first_forwarding_address_of_the_right_family_counts(void **state)
{
    const char *body = "0005 0034 04 000014 00 00 0000  0002 0004 0a000009  0001 0010" ADDRESS_9
                       "0003 0004 00000007  0003 0004 00000008";
    assert_string_equal(sample_v3(state, 0, 0xC025, body).items,
                        "::/0 via 2001:db8::9 tag 7 e2 =20; ");
    assert_string_equal(sample_v3(state, 64, 0xA027, body).items,
                        "0.0.0.0/0 via 10.0.0.9 tag 7 e2 =20; ");
}

/* Sections 4 and 5. */
static void a_missing_short_or_overlong_tlv_is_malformed(void **state)
{
    assert_refused(sample_v3(state, 0, 0xA022, "00 000013"), "lacks the required attached");
    assert_refused(sample_v3(state, 0, 0xA023, "0006 000c" PREFIX), "lacks the required");
    assert_refused(sample_v3(state, 0, 0xA024, ""), "lacks the required");
    assert_refused(sample_v3(state, 0, 0xC025, "7777 0000"), "lacks the required");
    assert_refused(sample_v3(state, 64, 0x8028, "01 000113 0007 0010" ADDRESS_9), "lacks the link");
    assert_refused(sample_v3(state, 0, 0xA021, "00 000013 0001 0008 01 00 000a 00000005"),
                   "field 'neighbor_interface_id' at offset 56");
    assert_refused(sample_v3(state, 0, 0xA021, "00 000013 7777 0008 00000000"),
                   "field 'length' at offset 46 announces more");
    assert_refused(sample_v3(state, 0, 0xC025, "0005 0014" PREFIX "0001 0004" DB8),
                   "field 'length' at offset 58 is below the minimum");
}

static void unknown_misplaced_and_repeated_tlvs_are_passed_by(void **state)
{
    struct sample lsa = sample_v3(state, 0, 0xA023,
                                  "8000 0003 abcdef00  0001 0004 ffffffff  0003 000c" PREFIX
                                  "0003 0008 00 000001 00 00 0000");
    assert_string_equal(lsa.items, "2001:db8::/32 =7; ");
    assert_has(lsa.fields, "type=32768 name=unknown length=3 value=abcdef ");
    assert_has(lsa.fields, "ignored=not for this LSA value=ffffffff ");
    assert_has(lsa.fields, "ignored=repeated ");
    assert_yields(sample_v3(state, 0, 0xA021, "00 000013"), "router 0 13; ");
}

/* RFC 8666. */
static void segment_routing_is_shown_and_cannot_spoil_a_route(void **state)
{
    struct sample lsa = sample_v3(
        state, 0, 0xA021, "00 000013  0001 0020" LINK "0006 000b 60 02 0000 03030303 f03e80 00");
    assert_has(lsa.fields, "flags=0x60 (V L) weight=2 neighbor=3.3.3.3 label=16000 ");
    lsa = sample_v3(state, 0, 0xA029,
                    "0000 a021 00000000 01010101  0009 0018 20 01 0010 00 000000" DB8
                    "0004 0008 20 01 0000 00000064");
    assert_yields(lsa, "on router 0 1.1.1.1; ");
    assert_has(lsa.fields, "range_size=16 flags=0x00 prefix=2001:db8::/32 ");
    assert_has(lsa.fields, "flags=0x20 (M) algorithm=1 index=100 ");
    lsa = sample_v3(state, 0, 0xA023, "0003 0014" PREFIX "0004 0002 abcd0000");
    assert_string_equal(lsa.items, "2001:db8::/32 =7; ");
    assert_has(lsa.problems, "does not fit");
}

#define SOURCE "30 00 0000" DB8 "000a0000 00000000 00000000"
#define TC_BODY "0002 2001 00000000 01010101  00 00 0001  20 00 0002" DB8
#define TC_ITEMS                                                                                   \
    "on router 0 1.1.1.1; ::/0 from 2001:db8:a::/48 =1; 2001:db8::/32 from 2001:db8:a::/48 =2; "

static void the_source_qualifies_every_destination(void **state)
{
    assert_yields(sample_v3(state, 0, 0x2029, TC_BODY "0001 0014" SOURCE), TC_ITEMS);
    assert_yields(sample_v3(state, 0, 0x2023, PREFIX "0001 0014" SOURCE),
                  "2001:db8::/32 from 2001:db8:a::/48 =7; ");
    assert_yields(sample_v3(state, 0, 0x4025, "06 000014 00 00 0000" ADDRESS_9 "0001 0014" SOURCE),
                  "::/0 from 2001:db8:a::/48 via 2001:db8::9 e2 =20; ");
}

static void the_source_tlv_comes_in_several_forms(void **state)
{
    assert_yields(sample_v3(state, 0, 0x2029, TC_BODY "0100 1400" SOURCE "0200 0400 00000000"),
                  TC_ITEMS);
    assert_yields(sample_v3(state, 0, 0x2029, TC_BODY "8001 0014" SOURCE), TC_ITEMS);
    assert_yields(sample_v3(state, 0, 0x2029, TC_BODY "0001 000c 30 00 0000" DB8 "000a0000"),
                  TC_ITEMS);
    assert_yields(sample_v3(state, 0, 0xA029, TC_BODY "0001 0014" SOURCE), TC_ITEMS);
}

static void irregular_sources(void **state)
{
    struct sample lsa =
        sample_v3(state, 0, 0x2029, TC_BODY "0001 0014" SOURCE "0001 0004 00 00 0000");
    assert_string_equal(lsa.items, TC_ITEMS);
    assert_has(lsa.problems, "repeats the source");
    lsa = sample_v3(state, 0, 0x2023, PREFIX "0100 1400" SOURCE "0200 0400 39300000");
    assert_has(lsa.fields, "flow_label=12345 ");
    assert_string_equal(lsa.problems, "");
    assert_refused(sample_v3(state, 0, 0x2023, PREFIX "0001 0008 30 00 0000" DB8),
                   "field 'source'");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SAMPLE_TEST(each_lsa_yields_what_its_ordinary_twin_does),
        SAMPLE_TEST(the_first_forwarding_address_of_the_right_family_counts),
        SAMPLE_TEST(a_missing_short_or_overlong_tlv_is_malformed),
        SAMPLE_TEST(unknown_misplaced_and_repeated_tlvs_are_passed_by),
        SAMPLE_TEST(segment_routing_is_shown_and_cannot_spoil_a_route),
        SAMPLE_TEST(the_source_qualifies_every_destination),
        SAMPLE_TEST(the_source_tlv_comes_in_several_forms),
        SAMPLE_TEST(irregular_sources),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
