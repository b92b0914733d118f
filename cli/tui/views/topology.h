/* What the Topology view's two panes share. */
#ifndef CLI_TUI_VIEWS_TOPOLOGY_H
#define CLI_TUI_VIEWS_TOPOLOGY_H

#include "cli/tui/browser.h"
#include "libspf/analysis/outline.h"

extern const struct pane_type links_pane;

static inline const struct outline_row *tree_row_at(const struct pane *tree, size_t row)
{
    return (const struct outline_row *)tree->data + row;
}

/* A key of the tree is one of these, the area, and then the router, or the LAN's id and DR. */
enum { KEY_ROUTER, KEY_LAN, KEY_HEADING };

struct row_key tree_key_of_router(uint32_t area, uint32_t router);
void out_lan(struct out *out, const struct lan *lan);

#endif
