/* What makes `audit` exit with 1. Each function warns of the reasons that the report lacks. */
#ifndef CLI_QUERY_GATE_H
#define CLI_QUERY_GATE_H

#include "cli/query/diagnosis.h"
#include "libspf/analysis/audit/migration.h"

struct gate {
    enum stage required; /* STAGES if none is */
    bool no_loss;
    VEC(struct ip_prefix) allowed; /* may be lost, or leave the default topology */
    struct out *reasons;           /* takes the warnings in place of standard error; may be NULL */
};

/* From --require, --no-loss and --allow-lost. */
struct gate gate_given(const struct invocation *invocation);
/* `migration` may be NULL. */
bool gate_passes_area(const struct gate *gate, const struct area_audit *audit,
                      const struct migration *migration, const struct findings *findings);
bool gate_passes_findings(const struct gate *gate, const struct findings *findings);

#endif
