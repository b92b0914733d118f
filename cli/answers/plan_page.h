/* A step of a plan, as text and as JSON. */
#ifndef CLI_ANSWERS_PLAN_PAGE_H
#define CLI_ANSWERS_PLAN_PAGE_H

#include "cli/answers/findings.h"
#include "libspf/analysis/plan/steps.h"

/* The lost prefixes that the step does not allow. One that several topologies lose counts once. */
size_t count_unexpected_prefixes(struct pool *parent, const struct step_result *result);
/* "ok", or "fails: 2 lost prefixes, 1 loop"; with the mark of doubt. */
void out_step_verdict(struct out *out, const struct step_result *result);
/* All but its title. Each list has at most `most_rows`. */
void out_step(struct out *out, const struct step_result *result,
              const struct finding_setting *setting, size_t most_rows);
json_t *json_step(struct out *scratch, const struct step_result *result,
                  const struct finding_setting *setting);

/* "the path avoids core3", or "" if it holds. */
const char *expectation_fault(const struct expectation_result *result);

#endif
