/* The ABRs whose own LSAs show that they are in an area where we have no router-LSA of theirs. */
#ifndef LIBSPF_MODEL_UNSEEN_AREAS_H
#define LIBSPF_MODEL_UNSEEN_AREAS_H

#include "libspf/model/model.h"

bool router_is_abr(const struct router *router);
/* Whether the router is an ABR of which the capture has only one area. */
bool other_areas_missing(const struct router *router);
/* A flag for each of the model's routers. The pool owns the array. */
bool *find_unseen_areas(struct pool *pool, const struct model *model);
/* One of those flags, at a cost that mostly follows the router's own areas. */
bool has_unseen_area(struct pool *pool, const struct model *model, const struct router *router);

#endif
