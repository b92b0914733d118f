/* A stable sort by 32-bit keys, for lists on which qsort would take too long. */
#ifndef LIBSPF_RADIX_H
#define LIBSPF_RADIX_H

#include <stddef.h>
#include <stdint.h>

struct keyed_place {
    uint32_t key, place;
};

/* `from` and `spare` both have `count` elements. Gives the one that holds the result. */
struct keyed_place *radix_sort(struct keyed_place *from, struct keyed_place *spare, size_t count);

#endif
