/*
 * Seeded random networks of three areas, with many ASBRs, forwarding addresses that routers own,
 * translated type 7 LSAs and ranges. A few of their summaries are false.
 */
#ifndef TESTS_SUPPORT_EXIT_NET_H
#define TESTS_SUPPORT_EXIT_NET_H

#include "tests/support/net.h"

/*
 * The description, in the pool. A `variation` other than 0 changes some costs, and spoils
 * `faults` statements. Most faults withdraw a link or a prefix, with or without its summaries.
 */
const char *exit_net_text(struct pool *pool, uint64_t seed, uint64_t variation, size_t faults);

#endif
