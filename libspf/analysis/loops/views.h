/*
 * Routers that are attached to the same areas have one view: they receive the same advertisements.
 * Classes that differ only in what they do not receive need one decision from each of them.
 */
#ifndef LIBSPF_ANALYSIS_LOOPS_VIEWS_H
#define LIBSPF_ANALYSIS_LOOPS_VIEWS_H

#include "libspf/analysis/loops/packet_class.h"

/* The classes that look alike in a view share a column. */
struct view_column {
    const struct packet_class *class; /* the first of them */
    bool probed, faulty;              /* for the search: of the paths within the view */
};

struct area_view {
    const struct router *first;
    VEC(uint32_t) routers;          /* their positions among the model's */
    const uint32_t *address_groups; /* NULL, or equal for forwarding addresses that look alike */
    VEC(struct view_column) columns;
    VEC(uint16_t) column_of; /* each class, in the order in which they were added */
};

struct area_views {
    const struct topology *topology;
    VEC(struct area_view) all;
    VEC(uint32_t) routers; /* the positions of all that are not absent */
    uint32_t *view_of;     /* each of the model's routers; NO_INDEX if it is absent */
    struct pool *batch;    /* holds the columns */
    struct map hashes;
};

static inline bool router_is_in(const struct router *router, const struct area *area)
{
    const struct attachment *first = router->attachments;
    size_t count = router->attachment_count;
    for (; count > 1; count -= count / 2)
        first += first[count / 2].area <= area ? count / 2 : 0;
    return count && first->area == area;
}

/* Whether its routers are internal routers. */
static inline bool view_is_internal(const struct area_view *view)
{
    return view->first->attachment_count == 1;
}

/* `absent` may be NULL. The pool owns the result. */
struct area_views *area_views_new(struct pool *pool, const struct topology *topology,
                                  const bool *absent);
/* Forgets the classes so far. Call it before the first, too. */
void area_views_begin(struct pool *pool, struct area_views *views);
/* Gives the bytes that its columns take, with their decisions. With `apart`, it shares none. */
size_t area_views_add(struct area_views *views, const struct packet_class *class, bool apart);

#endif
