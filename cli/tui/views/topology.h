/* What the Topology view's two panes share. */
#ifndef CLI_TUI_VIEWS_TOPOLOGY_H
#define CLI_TUI_VIEWS_TOPOLOGY_H

#include "cli/tui/browser.h"
#include "libspf/analysis/outline.h"

extern const struct pane_type links_pane;

struct tree_rows {
    const struct outline_row *at;
    const struct model *earlier; /* to compare with, or NULL */
};

static inline const struct outline_row *tree_row_at(const struct pane *tree, size_t row)
{
    return &((const struct tree_rows *)tree->data)->at[row];
}

static inline const struct model *tree_earlier(const struct pane *tree)
{
    return ((const struct tree_rows *)tree->data)->earlier;
}

/* A key of the tree is one of these, the area, and then the router, or the LAN's id and DR. */
enum { KEY_ROUTER, KEY_LAN, KEY_HEADING };

struct row_key tree_key_of_router(uint32_t area, uint32_t router);
void out_lan(struct out *out, const struct lan *lan);

/* topology_changes.c. Nothing has changed against an `earlier` model of NULL. */
const struct model *earlier_model(const struct pane *pane);

struct link_change {
    const char *word; /* "gained", "lost", "cost", or NULL */
    uint32_t earlier_cost;
};

struct link_change link_change_of(const struct model *earlier, const struct area *area,
                                  const struct link *link, unsigned topology);
/* In turn, the router's earlier links that it has in no topology now. `position` starts at 0. */
const struct link *next_link_gone(const struct model *earlier, const struct area *area,
                                  uint32_t router, unsigned topology, size_t *position);
bool links_changed(const struct model *earlier, const struct area *area, const struct node *node,
                   unsigned topology);

#endif
