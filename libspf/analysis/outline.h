/* A router's shortest-path trees as the rows of an outline, and how a link stands in a topology. */
#ifndef LIBSPF_ANALYSIS_OUTLINE_H
#define LIBSPF_ANALYSIS_OUTLINE_H

#include "libspf/spf/calculation.h"

enum outline_kind {
    OUTLINE_ROOT,        /* the root, in one of its areas */
    OUTLINE_REACHED,     /* a router or LAN, under the parent that is fewest hops from the root */
    OUTLINE_EQUAL_COST,  /* the same again, under another parent or over a parallel link */
    OUTLINE_UNREACHABLE, /* a heading for the area's routers that the tree lacks */
    OUTLINE_OTHER_AREA,  /* a heading for those of an area that the root is not in */
    OUTLINE_LISTED,      /* a router under either heading */
};

struct outline_row {
    enum outline_kind kind;
    const struct area *area;
    const struct node *node; /* this, `lan` or, in a heading, neither */
    const struct lan *lan;
    uint32_t cost;
    uint32_t depth, parent; /* the parent is a row */
    uint32_t children;
    bool last; /* among its parent's */
};

struct outline {
    struct outline_row *at; /* each before its children; the root's areas first */
    size_t count, capacity;
};

/* Of one area, or with NULL of all. The pool owns the result, which points into the model. */
struct outline outline_of(struct pool *pool, const struct calculation *calculation,
                          const uint32_t *area);

enum link_use {
    LINK_USED,
    LINK_ONE_SIDED, /* it has a metric, and fails the two-way check */
    LINK_EXCLUDED,  /* it has none in this topology */
};

struct link_standing {
    enum link_use use;
    uint32_t metric;
};

/* `graph` is that of the link's area in `topology`, in the mode of most of its routers. */
struct link_standing link_standing(const struct graph *graph, unsigned topology,
                                   const struct link *link);

#endif
