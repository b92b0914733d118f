/* What the Database view's panes share. */
#ifndef CLI_TUI_VIEWS_DATABASE_H
#define CLI_TUI_VIEWS_DATABASE_H

#include "cli/tui/browser.h"

extern const struct pane_type versions_pane, lsa_fields_pane;

/* Jumps to the LSA that begins at that line of a printout. */
void show_printed_lsa(struct browser *browser, struct frame_ref line);

static inline const struct lsdb_instance *instance_of(const struct pane *pane)
{
    return state_network(pane_state(pane))->captured->instance;
}

static inline const struct listed_lsa *lsa_at(const struct pane *pane, size_t row)
{
    return ((const struct listed_lsa *const *)pane->data)[row];
}

#endif
