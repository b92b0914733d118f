/* Pools, maps, cursors and addresses. */
#include "libparse/base/address.h"
#include "libparse/base/cursor.h"
#include "libparse/base/map.h"
#include "tests/support/file_bench.h"

static void double_it(void *number)
{
    *(int *)number *= 2;
}

static void add_one(void *number)
{
    *(int *)number += 1;
}

static void a_pool_frees_its_children_and_runs_the_latest_cleanup_first(void **state)
{
    const struct file_bench *bench = *state;
    struct pool *parent = pool_new(bench->pool), *child = pool_new(parent);
    int number = 1;
    pool_on_free(child, double_it, &number);
    pool_on_free(child, add_one, &number);
    pool_free(parent);
    assert_int_equal(number, 4);
}

static void jump_back(void *escape, const char *reason)
{
    assert_string_equal(reason, "out of memory");
    longjmp(*(jmp_buf *)escape, 1);
}

static void an_overflowing_size_goes_to_the_failure_handler(void **state)
{
    (void)state;
    jmp_buf escape;
    struct pool *volatile pool = pool_root(jump_back, &escape);
    if (setjmp(escape) == 0) {
        pool_alloc(pool_new(pool), SIZE_MAX / 4 + 2, 4);
        fail();
    }
    pool_free(pool);
}

static void map_records_stay_in_place_and_in_order(void **state)
{
    struct record {
        uint32_t key[3], value;
    };
    const struct file_bench *bench = *state;
    struct map map = MAP_OF(bench->pool, struct record, key);
    const uint32_t absent[3] = {1, 0, 0};
    assert_null(map_find(&map, absent));
    const struct record *first = map_intern(&map, (uint32_t[3]){0}, NULL);
    for (uint32_t at = 0; at < 5000; at++) {
        bool added = false;
        struct record *record = map_intern(&map, (uint32_t[3]){0, 0, at}, &added);
        assert_int_equal(added, at > 0);
        assert_int_equal(record->value, 0);
        record->value = at;
    }
    uint32_t count = 0;
    MAP_EACH (const struct record, record, &map) {
        assert_int_equal(record->value, count++);
        assert_ptr_equal(map_find(&map, record->key), record);
    }
    assert_int_equal(count, 5000);
    assert_ptr_equal(map_at(&map, 0), first);
    assert_null(map_find(&map, absent));
}

static const uint8_t counting[] = {1, 2, 3, 4, 5, 6};

static void a_cursor_tells_truncated_from_malformed_and_stays_failed(void **state)
{
    (void)state;
    struct cursor cut = cursor_over(counting, 6, 8), whole = cursor_over(counting, 6, 6);
    assert_int_equal(take_u32(&cut), 0x01020304);
    assert_int_equal(take_u32(&cut), 0);
    assert_int_equal(cut.status, READ_TRUNCATED);
    assert_int_equal(take_u24(&whole), 0x010203);
    assert_int_equal(take_u32(&whole), 0);
    assert_int_equal(take_u8(&whole), 0);
    assert_int_equal(whole.status, READ_MALFORMED);
    assert_int_equal(whole.at, 3);
}

static void an_inner_cursor_keeps_to_its_part(void **state)
{
    (void)state;
    struct cursor outer = cursor_over(counting, 6, 6);
    struct cursor inner = take_cursor(&outer, 2);
    assert_int_equal(take_u16(&inner), 0x0102);
    assert_null(take_bytes(&inner, 1));
    assert_int_equal(take_u8(&outer), 3);
    assert_int_equal(take_cursor(&outer, 4).status, READ_MALFORMED);
}

static struct ip_prefix prefix_of(const char *text)
{
    struct ip_prefix prefix;
    assert_true(prefix_parse(text, &prefix));
    return prefix;
}

static void prefixes_are_read_and_written(void **state)
{
    (void)state;
    static const char *const good[][2] = {{"10.1.255.3/17", "10.1.128.0/17"},
                                          {"192.0.2.100", "192.0.2.100/32"},
                                          {"1.2.3.4/0", "0.0.0.0/0"},
                                          {"2001:DB8:0:ffff::1/52", "2001:db8:0:f000::/52"}};
    static const char *const bad[] = {"", "10.0.0", "10.0.0.0/", "10.0.0.0/33", "::/129", "::/-1"};
    struct ip_prefix prefix;
    for (size_t at = 0; at < COUNT_OF(good); at++) {
        prefix = prefix_of(good[at][0]);
        struct short_text text = prefix_text(&prefix);
        assert_string_equal(text.text, good[at][1]);
    }
    for (size_t at = 0; at < COUNT_OF(bad); at++)
        assert_false(prefix_parse(bad[at], &prefix));
}

static bool covers(const char *outer, const char *inner)
{
    struct ip_prefix a = prefix_of(outer), b = prefix_of(inner);
    return prefix_covers(&a, &b);
}

static void prefixes_cover_by_bits_and_family(void **state)
{
    (void)state;
    assert_true(covers("10.0.0.0/9", "10.127.0.0/16"));
    assert_false(covers("10.0.0.0/9", "10.128.0.0/16"));
    assert_false(covers("10.0.0.0/9", "10.0.0.0/8"));
    assert_false(covers("::/0", "10.0.0.0/8"));
    assert_int_equal(mask_of_length(20), 0xFFFFF000);
    for (unsigned length = 0; length <= 32; length++)
        assert_int_equal(mask_length(mask_of_length(length)), length);
}

static void a_lower_bound_is_the_count_of_smaller_elements(void **state)
{
    (void)state;
    const uint32_t sorted[] = {1, 3, 3, 3, 4, 7, 9, 9, 12, 13, 13};
    for (size_t count = 0; count <= COUNT_OF(sorted); count++)
        for (uint32_t key = 0; key < 15; key++) {
            size_t smaller = 0;
            for (size_t i = 0; i < count; i++)
                smaller += sorted[i] < key;
            assert_int_equal(lower_bound(sorted, count, sizeof key, &key, compare_u32), smaller);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        BENCH_TEST(a_pool_frees_its_children_and_runs_the_latest_cleanup_first),
        cmocka_unit_test(an_overflowing_size_goes_to_the_failure_handler),
        BENCH_TEST(map_records_stay_in_place_and_in_order),
        cmocka_unit_test(a_cursor_tells_truncated_from_malformed_and_stays_failed),
        cmocka_unit_test(an_inner_cursor_keeps_to_its_part),
        cmocka_unit_test(a_lower_bound_is_the_count_of_smaller_elements),
        cmocka_unit_test(prefixes_are_read_and_written),
        cmocka_unit_test(prefixes_cover_by_bits_and_family),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
