/* The load on the links, as text and as data. */
#ifndef CLI_ANSWERS_LOAD_TEXT_H
#define CLI_ANSWERS_LOAD_TEXT_H

#include "cli/answers/doubt.h"
#include "cli/query/load_query.h"

/* "2.5G" with demands, and else a number of units. */
struct short_text rate_text(const struct load *load, double rate);
/* The share of the link's capacity, or a negative number if there is none to compare with. */
double utilization(const struct load *load, const struct load_link *link, double rate);
/* "85%" */
void out_utilization(struct out *out, double share);
/* Whether a demand is not delivered, or a link is over its capacity. */
bool load_is_bad(const struct load *load);
/* The links' positions, the fullest first; there are as many as links. */
size_t *links_by_load(struct pool *pool, const struct load *load);

/* `most` is the number of links to list. */
void write_loads(struct out *out, const struct loads *loads, size_t most);
/* The lines of that which say how much is delivered, and what becomes of the rest. */
void write_traffic_ends(struct out *out, const struct load *load);
/* load_data.c: JSON or CSV. */
void write_load_data(struct out *out, const struct loads *loads);
/* "router core1", "link core1 - core2" or "LAN 10.1.0.0/24". */
void out_worst_failure(struct out *out, const struct failure *failure);

#endif
