/* Outages as rows, and as text grouped by cause. */
#ifndef CLI_ANSWERS_OUTAGE_LIST_H
#define CLI_ANSWERS_OUTAGE_LIST_H

#include "cli/session.h"
#include "libspf/analysis/outages/outages.h"

/* JSON or CSV. */
void write_outage_rows(struct out *out, const struct outage_list *list);
/* The worst, in about so many lines; with 0, every prefix. True if it left nothing out. */
bool write_outages(struct out *out, const struct session *session, const struct outage_list *list,
                   size_t lines);
/* Why one is uncertain that has no `doubt`. */
extern const char flooding_doubt[];
/* Why some are uncertain, if any is. The session's networks are built. */
void write_outage_doubt(struct out *out, const struct session *session,
                        const struct outage_list *list);

#endif
