/* Disjoint sets of the numbers below a count. Each set goes by its least number. */
#ifndef LIBSPF_MODEL_SETS_H
#define LIBSPF_MODEL_SETS_H

#include "libparse/base/pool.h"

/* Each number starts alone. The pool owns the array. */
static inline uint32_t *sets_new(struct pool *pool, size_t count)
{
    uint32_t *sets = POOL_ARRAY(pool, uint32_t, count);
    for (uint32_t number = 0; number < count; number++)
        sets[number] = number;
    return sets;
}

static inline uint32_t sets_find(uint32_t *sets, uint32_t number)
{
    while (sets[number] != number) {
        sets[number] = sets[sets[number]];
        number = sets[number];
    }
    return number;
}

static inline void sets_join(uint32_t *sets, uint32_t one, uint32_t other)
{
    uint32_t a = sets_find(sets, one), b = sets_find(sets, other);
    sets[a > b ? a : b] = a > b ? b : a;
}

#endif
