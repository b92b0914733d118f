/* How a plan's line names a selected link. */
#ifndef CLI_TUI_LINK_EDITS_H
#define CLI_TUI_LINK_EDITS_H

#include "cli/tui/view.h"

/* An edit of that kind for the target's link, and for no parallel one. */
struct edit edit_of_link(const struct browse_state *state, const struct target *target,
                         enum edit_kind kind);
/* The same, for the shown OSPF instance alone. */
struct edit edit_of_shown_link(const struct browse_state *state, const struct target *target,
                               enum edit_kind kind);
/* The link's subnet; of no family if it has none, or none that is certain. */
struct ip_prefix subnet_of_target(const struct browse_state *state, const struct target *target);

#endif
