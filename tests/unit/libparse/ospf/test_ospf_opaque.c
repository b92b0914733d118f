/* Opaque LSAs and their OSPFv3 counterparts, laid out from the RFCs' figures. */
#include "tests/support/sample.h"

/* 1.25e8 bytes per second, as a float. */
#define GIGABIT "4cee6b28"
#define FOUR_GIGABITS GIGABIT GIGABIT GIGABIT GIGABIT
#define ADDRESS_9 "20010db8 00000000 00000000 00000009"

static struct sample opaque(void **state, uint8_t type, const char *body)
{
    return sample_v2(state, 0x42, 10, (uint32_t)type << 24 | 5, body);
}

static const char *sound_fields(struct sample lsa)
{
    assert_string_equal(lsa.problems, "");
    return lsa.fields;
}

static void te_links(void **state)
{
    const char *fields = sound_fields(
        opaque(state, 1,
               "0002 0050  0001 0001 02000000  0002 0004 0a000009  0003 0008 0a000001 0a000002"
               "0005 0004 00010000  0006 0004" GIGABIT "0009 0004 00000005  001b 0004 80 0003e8"
               "001c 0008 00 000001 00 000002  001e 0004 00 0f4240"));
    assert_has(fields, "opaque_type=te opaque_id=5 ");
    assert_has(fields, "link_type=multi-access ");
    assert_has(fields, "addresses=10.0.0.1 addresses=10.0.0.2 ");
    assert_has(fields, "metric=65536 ");
    assert_has(fields, "name=max-bandwidth length=4 bytes_per_second=125000000 ");
    assert_has(fields, "groups=0x00000005 ");
    assert_has(fields, "anomalous=true microseconds=1000 ");
    assert_has(fields, "anomalous=false min_microseconds=1 max_microseconds=2 ");
    assert_has(fields, "percent=3 ");
}

static void gmpls_links(void **state)
{
    const char *fields = sound_fields(
        opaque(state, 1,
               "0002 0050  000b 0008 00000001 00000002  000e 0004 10000000"
               "0010 0008 00000007 00000008"
               "000f 002c 01 02 0000" FOUR_GIGABITS FOUR_GIGABITS "3f800000 05dc 0000"));
    assert_has(fields, "local_id=1 remote_id=2 ");
    assert_has(fields, "protection=0x10 (dedicated-1+1) ");
    assert_has(fields, "srlgs=7 srlgs=8 ");
    assert_has(fields, "switching_capability=psc-1 encoding=2 ");
    assert_has(fields, "min_bytes_per_second=1 mtu=1500 ");
}

static void te_in_ospfv3(void **state)
{
    assert_has(sound_fields(sample_v3(state, 0, 0xA00A, "0003 0010" ADDRESS_9)),
               "address=2001:db8::9 ");
    const char *fields = sound_fields(
        sample_v3(state, 0, 0xA00A, "0002 0020  0012 0008 00000006 02020202  0014 0010" ADDRESS_9));
    assert_has(fields, "neighbor_interface_id=6 neighbor=2.2.2.2 ");
    assert_has(fields, "addresses=2001:db8::9 ");
}

static void grace(void **state)
{
    const char *body = "0001 0004 00000078  0002 0001 01000000  0003 0004 0a000001";
    const char *fields = sound_fields(sample_v2(state, 0x42, 9, 0x03000000, body));
    assert_has(fields, "seconds=120 ");
    assert_has(fields, "reason=software-restart ");
    assert_has(fields, "address=10.0.0.1 ");
    assert_has(sound_fields(sample_v3(state, 0, 0x000B, "0001 0004 00000078")), "seconds=120 ");
}

static void router_information_yields_name_and_capabilities(void **state)
{
    const char *body = "0001 0004 81000000  0007 0005 636f726531 000000";
    const char *items = "capabilities 81000000; name core1 (5); ";
    assert_yields(opaque(state, 4, body), items);
    assert_yields(sample_v3(state, 0, 0x800C, body), items);
    assert_yields(sample_v3(state, 0, 0xA00C, body), items);
    assert_yields(sample_v3(state, 0, 0xC00C, body), items);
    assert_has(opaque(state, 4, body).fields, "(graceful-restart host-router) ");
    assert_yields(opaque(state, 4, "0007 0004 72310000"), "name r1 (2); ");
    assert_yields(opaque(state, 4, "0007 0004 00000000"), "");
}

static void segment_routing_capabilities(void **state)
{
    const char *fields = sound_fields(opaque(state, 4,
                                             "0008 0002 00800000  000c 0002 010a0000"
                                             "0009 000c 001f40 00  0001 0003 003e80 00"));
    assert_has(fields, "algorithms=0 algorithms=128 ");
    assert_has(fields, "msd_type=1 depth=10 ");
    assert_has(fields,
               "range_size=8000 sub_tlvs: sub_tlvs: type=1 name=sid-label length=3 label=16000 ");
}

static void sids_have_an_mt_id(void **state)
{
    const char *fields = sound_fields(
        opaque(state, 7, "0001 0014 01 20 00 40 0a000001  0002 0008 40 00 20 01 00000064"));
    assert_has(fields, "route_type=intra-area ");
    assert_has(fields, "flags=0x40 (N) prefix=10.0.0.1/32 ");
    assert_has(fields, "flags=0x40 (NP) mt_id=32 algorithm=1 index=100 ");
    fields = sound_fields(opaque(state, 8,
                                 "0001 0030 02 000000 0a000009 0a000001"
                                 "0002 0007 60 00 21 05 003a98 00"
                                 "0003 000c 80 00 22 00 02020202 00000007  0004 0004 23 00 0009"));
    assert_has(fields, "link_type=transit link_id=10.0.0.9 link_data=10.0.0.1 ");
    assert_has(fields, "flags=0x60 (V L) mt_id=33 weight=5 label=15000 ");
    assert_has(fields, "flags=0x80 (B) mt_id=34 weight=0 neighbor=2.2.2.2 index=7 ");
    assert_has(fields, "mt_id=35 metric=9 ");
}

static void a_default_route_may_have_no_address(void **state)
{
    assert_has(sound_fields(opaque(state, 7, "0001 0010 05000000 0002 0008 00000000 00000064")),
               "index=100 ");
    const char *fields =
        sound_fields(opaque(state, 7, "0001 0014 05000000 00000000 0002 0008 00000000 00000064"));
    assert_has(fields, "prefix=0.0.0.0/0 sub_tlvs: sub_tlvs: type=2 ");
}

static void what_is_unknown_is_bytes(void **state)
{
    assert_has(sound_fields(opaque(state, 200, "cafe0000")),
               "opaque_type=200 opaque_id=5 body=cafe0000 ");
    assert_has(sound_fields(opaque(state, 4, "8001 0002 cafe0000")),
               "name=unknown length=2 value=cafe ");
}

static void a_bad_value_is_odd_and_bad_framing_is_malformed(void **state)
{
    struct sample lsa = opaque(state, 4, "0001 0001 ab000000  0007 0002 72310000");
    assert_string_equal(lsa.items, "name r1 (2); ");
    assert_has(lsa.fields, "value=ab ");
    assert_has(lsa.problems, "field 'length' at offset 50 is below the minimum");
    assert_has(opaque(state, 1, "0002 0008 0006 0004 7fc00000").problems, "is not a finite number");
    assert_refused(opaque(state, 4, "0007 0005 72310000"), "field 'length' at offset 50");
    assert_refused(opaque(state, 7, "0001 000c 01200000 0a000001 0002 0008"), "at offset 62");
    assert_refused(opaque(state, 8, "7777 0000 0000"), "fewer bytes than a TLV header");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SAMPLE_TEST(te_links),
        SAMPLE_TEST(gmpls_links),
        SAMPLE_TEST(te_in_ospfv3),
        SAMPLE_TEST(grace),
        SAMPLE_TEST(router_information_yields_name_and_capabilities),
        SAMPLE_TEST(segment_routing_capabilities),
        SAMPLE_TEST(sids_have_an_mt_id),
        SAMPLE_TEST(a_default_route_may_have_no_address),
        SAMPLE_TEST(what_is_unknown_is_bytes),
        SAMPLE_TEST(a_bad_value_is_odd_and_bad_framing_is_malformed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
