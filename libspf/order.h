/* Pieces of comparison functions. */
#ifndef LIBSPF_ORDER_H
#define LIBSPF_ORDER_H

#include "libparse/base/problem.h"
#include "libparse/base/vec.h"

/* The first of several orders that is not 0, or 0. All of them are evaluated. */
#define FIRST_ORDER(...)                                                                           \
    first_order((const int[]){__VA_ARGS__}, COUNT_OF(((const int[]){__VA_ARGS__})))

static inline int first_order(const int *orders, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (orders[i])
            return orders[i];
    return 0;
}

/* For arrays of struct frame_ref. */
static inline int compare_frame_refs(const void *left, const void *right)
{
    const struct frame_ref *a = left, *b = right;
    return a->file != b->file ? ORDER(a->file, b->file) : ORDER(a->number, b->number);
}

#endif
