/* The words for a single failure. */
#ifndef CLI_ANSWERS_FAILURE_TEXT_H
#define CLI_ANSWERS_FAILURE_TEXT_H

#include "cli/output/out.h"
#include "libspf/analysis/costs/failures.h"

/* "link", "lan", "router" or "srlg"; in text, the last has its number. */
void out_failure_kind(struct out *out, const struct failure *failure);
/* The router that fails, or those at the links that do. `pair` is room for a short answer. */
const uint32_t *failure_routers(const struct failure *failure, uint32_t pair[2], size_t *count);
/* "core1, core2 and 7 more" */
void out_some_routers(struct out *out, const uint32_t *routers, size_t count, size_t most);
/* Or NULL. */
const char *failure_remark(const struct failure *failure);

bool is_single_point(const struct failure *failure);
/* Whether they are worth comparing with those of topology 0. */
bool cuts_any_pair(const struct failures *failures);

#endif
