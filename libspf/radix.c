#include "libspf/radix.h"

static void sort_by_digit(const struct keyed_place *from, struct keyed_place *to, size_t count,
                          unsigned shift)
{
    size_t next[UINT8_MAX + 2] = {0};
    for (size_t i = 0; i < count; i++)
        next[(from[i].key >> shift & UINT8_MAX) + 1]++;
    for (size_t digit = 0; digit <= UINT8_MAX; digit++)
        next[digit + 1] += next[digit];
    for (size_t i = 0; i < count; i++)
        to[next[from[i].key >> shift & UINT8_MAX]++] = from[i];
}

struct keyed_place *radix_sort(struct keyed_place *from, struct keyed_place *spare, size_t count)
{
    uint32_t differing = 0;
    for (size_t i = 0; i < count; i++)
        differing |= from[i].key ^ from[0].key;
    for (unsigned shift = 0; shift < 32 && differing >> shift; shift += 8) {
        sort_by_digit(from, spare, count, shift);
        struct keyed_place *sorted = spare;
        spare = from;
        from = sorted;
    }
    return from;
}
