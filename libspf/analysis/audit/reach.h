/* Whether an area's routes lead to the other areas. */
#ifndef LIBSPF_ANALYSIS_AUDIT_REACH_H
#define LIBSPF_ANALYSIS_AUDIT_REACH_H

#include "libspf/analysis/checks/mt.h"

/*
 * One for each of the model's areas, in the checker's scratch pool. An area that links join to
 * the others is REACH_JOINED only if its routes lead to some prefix of each of them. Unless `only`
 * is NULL, the entries of other areas are not filled in.
 */
const enum area_reach *reach_by_routes(struct checker *checker, unsigned topology,
                                       const uint32_t *only);

#endif
