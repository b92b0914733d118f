/* A route's costs and next hops, as every command shows them. */
#ifndef CLI_ANSWERS_NEXT_HOPS_H
#define CLI_ANSWERS_NEXT_HOPS_H

#include "cli/output/table.h"
#include "libspf/spf/labels.h"

/* Each as "core2 via 10.1.0.2", or "attached". */
void out_next_hops(struct out *out, const struct next_hops *hops, const char *separator);
json_t *json_next_hops(const struct next_hops *hops);

/* The same with each one's label, as in "core2 via 10.1.0.2, label 16006". `labels` may be NULL. */
json_t *json_labelled_hops(const struct next_hops *hops, const struct hop_label *labels);
/* In text, a line for each. */
void cell_labelled_hops(struct table *table, const struct next_hops *hops,
                        const struct hop_label *labels);

/* "cost", and "type2_cost" if the route has one. */
void json_put_costs(json_t *object, enum route_type type, uint32_t cost, uint32_t type2_cost);

#endif
