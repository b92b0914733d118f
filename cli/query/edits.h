/* The what-if options, --plan among them. */
#ifndef CLI_QUERY_EDITS_H
#define CLI_QUERY_EDITS_H

#include "cli/query/plan_file.h"

extern const struct option_group what_if_options;

bool edits_given(const struct invocation *invocation);
/* What one of those options says, in every topology. False for any other option. */
bool edit_of_option(const struct session *session, const struct option_value *value,
                    struct edit *edit);
/*
 * Gives each network the model that the options lead to, and notes what had to be assumed. An
 * option that names nothing ends the run.
 */
void apply_edits_given(struct session *session);
/* The same for a plan alone. */
void apply_plan(struct session *session, const struct chosen_plan *chosen);
/* Ends the run where apply_plan would, but changes no network and notes no assumption. */
void check_plan(const struct session *session, const struct chosen_plan *chosen);
void say_assumptions(const struct session *session, const struct what_if *outcome);

/* A sentence with no full stop, such as "core1 (10.0.0.1) takes over as DR of 10.1.0.0/24". */
void out_assumption(struct out *out, const struct assumption *assumption);

#endif
