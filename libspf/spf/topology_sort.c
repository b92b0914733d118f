/* Two ways to the order of compare_prefix_candidates that are faster than qsort. */
#include "libspf/radix.h"
#include "libspf/spf/topology_steps.h"

/* The candidates of one prefix. */
struct bucket {
    struct ip_prefix prefix;
    uint32_t count, end;
};

static int compare_buckets(const void *left, const void *right)
{
    return prefix_compare(&(*(struct bucket *const *)left)->prefix,
                          &(*(struct bucket *const *)right)->prefix);
}

/* They come by area, so nearly in order, which suits an insertion sort unless they are many. */
static void sort_bucket(struct candidate *at, size_t count)
{
    enum { MANY = 256 };
    if (count > MANY) {
        sort_array(at, count, sizeof *at, compare_prefix_candidates);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        struct candidate moved = at[i];
        size_t to = i;
        for (; to && compare_prefix_candidates(&at[to - 1], &moved) > 0; to--)
            at[to] = at[to - 1];
        at[to] = moved;
    }
}

static void sort_by_buckets(struct gathering *in)
{
    struct pool *scratch = pool_new(in->pool);
    struct map buckets = MAP_OF(scratch, struct bucket, prefix);
    size_t count = in->prefixes.count;
    struct candidate *at = in->prefixes.at;
    uint32_t *places = POOL_ARRAY(scratch, uint32_t, count), near = 0, end = 0;
    for (size_t i = 0; i < count; i++) {
        const struct ip_prefix *prefix = &at[i].advert->prefix;
        /* Each ABR tends to list the prefixes in one order, which spares a hash. */
        struct bucket *bucket = map_at(&buckets, near);
        bool is_next = bucket && memcmp(&bucket->prefix, prefix, sizeof *prefix) == 0;
        near = is_next ? near + 1 : map_locate(&buckets, prefix);
        bucket = near ? map_at(&buckets, near - 1) : NULL;
        if (!bucket) {
            bucket = map_intern(&buckets, prefix, NULL);
            near = (uint32_t)map_count(&buckets);
        }
        bucket->count++;
        places[i] = near - 1;
    }
    VEC(struct bucket *) sorted = {0};
    MAP_EACH (struct bucket, bucket, &buckets)
        VEC_PUSH(scratch, sorted, bucket);
    sort_array((void *)sorted.at, sorted.count, sizeof(struct bucket *), compare_buckets);
    for (size_t i = 0; i < sorted.count; end += sorted.at[i++]->count)
        sorted.at[i]->end = end;
    struct candidate *ordered = pool_resize(in->pool, NULL, count, sizeof *ordered);
    for (size_t i = 0; i < count; i++)
        ordered[((struct bucket *)map_at(&buckets, places[i]))->end++] = at[i];
    for (size_t i = 0; i < sorted.count; i++)
        sort_bucket(ordered + sorted.at[i]->end - sorted.at[i]->count, sorted.at[i]->count);
    pool_release(at);
    in->prefixes = (struct candidates){ordered, count, count};
    /* Far fewer than the candidates, for each of which there would otherwise be room. */
    VEC_RESERVE(in->pool, in->topology->destinations, sorted.count);
    pool_free(scratch);
}

/* In the order of the prefixes: a bit for the family, and the first 31 of the address. */
static uint32_t leading_bits(const struct candidate *candidate)
{
    const struct ip_address *address = &candidate->advert->prefix.address;
    return (uint32_t)(address->family == FAMILY_IPV6) << 31 | address_as_u32(address) >> 1;
}

/* A radix sort by the leading bits, which leaves only small groups to compare. */
static void sort_by_digits(struct gathering *in)
{
    size_t count = in->prefixes.count;
    struct candidate *at = in->prefixes.at;
    struct keyed_place *keys = pool_resize(in->pool, NULL, 2 * count, sizeof *keys);
    for (size_t i = 0; i < count; i++)
        keys[i] = (struct keyed_place){leading_bits(&at[i]), (uint32_t)i};
    const struct keyed_place *sorted = radix_sort(keys, keys + count, count);
    struct candidate *ordered = pool_resize(in->pool, NULL, count, sizeof *ordered);
    for (size_t i = 0; i < count; i++)
        ordered[i] = at[sorted[i].place];
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && sorted[end].key == sorted[first].key)
            end++;
        sort_bucket(ordered + first, end - first);
    }
    pool_release(keys);
    pool_release(at);
    in->prefixes = (struct candidates){ordered, count, count};
}

void sort_gathered(struct gathering *in, bool prefixes_repeat)
{
    if (prefixes_repeat)
        sort_by_buckets(in);
    else if (in->prefixes.count)
        sort_by_digits(in);
}
