/* A timeline's events, each written as it comes, and the ranking of their sources. */
#ifndef CLI_ANSWERS_EVENTS_H
#define CLI_ANSWERS_EVENTS_H

#include "cli/output/table.h"
#include "libspf/analysis/timeline/churn.h"

/* For JSON and CSV. With `routes`, rows have what the event did to the followed router. */
struct table *event_table_new(struct out *out, bool routes);
void event_row(struct table *table, const struct event *event, bool routes);
enum style event_style(enum event_kind kind);
/* One line, and a few more for its routes. `instance` is NULL where it goes without saying. */
void out_event(struct out *out, const struct event *event, const char *instance);

/* In text, only the first `most`. */
void write_churn(struct out *out, const struct churn *churn, size_t most);

#endif
