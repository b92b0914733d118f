/* Arrays that grow, in a pool. A zeroed one is empty. Growth moves the elements. */
#ifndef LIBPARSE_BASE_VEC_H
#define LIBPARSE_BASE_VEC_H

#include <stdlib.h>
#include <string.h>

#include "libparse/base/pool.h"

#define VEC(type)                                                                                  \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

/* Appends a value, which may be a compound literal. `vec` is evaluated more than once. */
#define VEC_PUSH(pool, vec, ...)                                                                   \
    do {                                                                                           \
        (vec).at = vec_room(pool, (vec).at, (vec).count, &(vec).capacity, sizeof *(vec).at);       \
        (vec).at[(vec).count] = (__VA_ARGS__);                                                     \
        (vec).count++;                                                                             \
    } while (0)

/* VEC_EACH (const struct link, link, area->links) makes `link` point at each element in turn. */
#define VEC_EACH(type, name, vec)                                                                  \
    for (type *name = (vec).at; name && name < (vec).at + (vec).count; name++)

#define VEC_LAST(vec) (&(vec).at[(vec).count - 1])
#define VEC_SORT(vec, compare) sort_array((vec).at, (vec).count, sizeof *(vec).at, compare)

/* -1, 0 or 1, for comparison functions. */
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static inline void *vec_room(struct pool *pool, void *at, size_t count, size_t *capacity,
                             size_t size)
{
    if (at && count < *capacity)
        return at;
    *capacity = count < 4 ? 4 : count * 2;
    return pool_resize(pool, at, *capacity, size);
}

static inline void sort_array(void *at, size_t count, size_t size,
                              int (*compare)(const void *, const void *))
{
    if (count > 1)
        qsort(at, count, size, compare);
}

#endif
