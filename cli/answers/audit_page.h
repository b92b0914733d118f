/* An area's audit, as text and as JSON. */
#ifndef CLI_ANSWERS_AUDIT_PAGE_H
#define CLI_ANSWERS_AUDIT_PAGE_H

#include "cli/output/json.h"
#include "libspf/analysis/audit/migration.h"

/* "MT bit in Hellos" and the like. */
const char *audit_sign_words(const struct area_audit *audit, const struct audit_router *router);

/* Each list has at most `most_rows`. `migration` may be NULL. */
void out_area_audit(struct out *out, const struct area_audit *audit,
                    const struct migration *migration, size_t most_rows);
/* The same, without the table of routers. */
void out_area_verdict(struct out *out, const struct area_audit *audit,
                      const struct migration *migration, size_t most_rows);
json_t *json_topology_change(const struct topology_change *change);
json_t *json_area_audit(const struct area_audit *audit, const struct migration *migration);

#endif
