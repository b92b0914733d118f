/* What one end says of its link, as text and as JSON. */
#ifndef CLI_ANSWERS_LINK_VALUES_H
#define CLI_ANSWERS_LINK_VALUES_H

#include "cli/output/json.h"
#include "libspf/analysis/link_list.h"

enum link_value {
    VALUE_TE_METRIC,
    VALUE_DELAY,
    VALUE_MIN_DELAY,
    VALUE_MAX_DELAY,
    VALUE_MAX_BANDWIDTH,
    VALUE_RESERVABLE_BANDWIDTH,
    VALUE_UNRESERVED_BANDWIDTH,
    VALUE_RESIDUAL_BANDWIDTH,
    VALUE_AVAILABLE_BANDWIDTH,
    VALUE_UTILIZED_BANDWIDTH,
    VALUE_AFFINITY,
    VALUE_SRLGS,
    VALUE_ADJACENCY_SIDS,
    LINK_VALUES
};

struct link_value_name {
    const char *key, *neighbor_key, *heading;
};

extern const struct link_value_name link_value_names[LINK_VALUES];

/* Nothing, or NULL, if the link lacks the value. CSV has bare numbers, as JSON does. */
void out_link_value(struct out *out, enum format format, const struct area *area,
                    const struct link *link, enum link_value value);
json_t *json_link_value(const struct area *area, const struct link *link, enum link_value value);

/* The router's own address on the link, in the instance's family if it has both. */
const struct ip_address *link_address(const struct model *model, const struct link *link);
/* NULL if the link is NULL, or not in the topology. */
const struct metric *link_cost(const struct area *area, const struct link *link, unsigned topology);
/* "DR core1", "virtual", "one-sided"; nothing for a plain link. */
void out_link_remark(struct out *out, const struct area *area, const struct paired_link *listed);
/* "2.5G" */
void out_bits_per_second(struct out *out, double rate);

#endif
