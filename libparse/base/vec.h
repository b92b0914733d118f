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

/* Room for so many elements in all, which spares a large array its steps of growth. */
#define VEC_RESERVE(pool, vec, total)                                                              \
    do {                                                                                           \
        if ((total) > (vec).capacity) {                                                            \
            (vec).capacity = (total);                                                              \
            (vec).at = pool_resize(pool, (vec).at, (vec).capacity, sizeof *(vec).at);              \
        }                                                                                          \
    } while (0)

/* VEC_EACH (const struct link, link, area->links) makes `link` point at each element in turn. */
/* `vec` is evaluated at every step, so it must not be a call that does work. */
#define VEC_EACH(type, name, vec)                                                                  \
    for (type *name = (vec).at; name && name < (vec).at + (vec).count; name++)

#define VEC_LAST(vec) (&(vec).at[(vec).count - 1])
#define VEC_SORT(vec, compare) sort_array((vec).at, (vec).count, sizeof *(vec).at, compare)

/* In a sorted array, the position of the first element that is not less than the key. */
#define VEC_LOWER_BOUND(vec, key, compare)                                                         \
    lower_bound((vec).at, (vec).count, sizeof *(vec).at, key, compare)
/* In a sorted array, the first element equal to the key, or NULL. */
#define VEC_FIND(vec, key, compare)                                                                \
    find_sorted((vec).at, (vec).count, sizeof *(vec).at, key, compare)
/* Sorts, and keeps the first of each run of equal elements. */
#define VEC_SORT_UNIQUE(vec, compare)                                                              \
    ((vec).count = sort_unique((vec).at, (vec).count, sizeof *(vec).at, compare))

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

static inline size_t sort_unique(void *at, size_t count, size_t size,
                                 int (*compare)(const void *, const void *))
{
    char *bytes = at;
    size_t kept = 0;
    sort_array(at, count, size, compare);
    for (size_t i = 0; i < count; i++)
        if (!kept || compare(bytes + (kept - 1) * size, bytes + i * size) != 0)
            memmove(bytes + kept++ * size, bytes + i * size, size);
    return kept;
}

static inline size_t lower_bound(const void *at, size_t count, size_t size, const void *key,
                                 int (*compare)(const void *element, const void *key))
{
    size_t low = 0;
    for (; count > 1; count -= count / 2) /* with no branch to mispredict */
        low += count / 2 &
               -(size_t)(compare((const char *)at + (low + count / 2 - 1) * size, key) < 0);
    return low + (count && compare((const char *)at + low * size, key) < 0);
}

static inline const void *find_sorted(const void *at, size_t count, size_t size, const void *key,
                                      int (*compare)(const void *element, const void *key))
{
    size_t position = lower_bound(at, count, size, key, compare);
    const char *element = position < count ? (const char *)at + position * size : NULL;
    return element && compare(element, key) == 0 ? element : NULL;
}

/* For arrays of uint32_t, and of records that begin with one. */
static inline int compare_u32(const void *a, const void *b)
{
    return ORDER(*(const uint32_t *)a, *(const uint32_t *)b);
}

#endif
