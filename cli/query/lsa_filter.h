/* Which LSAs of a database a command line asks for. */
#ifndef CLI_QUERY_LSA_FILTER_H
#define CLI_QUERY_LSA_FILTER_H

#include "cli/session.h"
#include "libspf/analysis/listing.h"

/* --type, --id, --adv-router, --prefix and --topology, with --ospf, --instance and --area. */
extern const struct option_group lsa_filter_options;

struct lsa_filter;

/* For a session that has been loaded, whose pool owns it. */
struct lsa_filter *lsa_filter_new(const struct session *session);
/* If the LSA passes, `digest` is its digest. */
bool lsa_filter_passes(const struct lsa_filter *filter, const struct model *model,
                       const struct listed_lsa *listed, struct lsa_digest *digest);

#endif
