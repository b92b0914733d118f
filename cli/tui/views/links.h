/* What the Links view's two panes share. */
#ifndef CLI_TUI_VIEWS_LINKS_H
#define CLI_TUI_VIEWS_LINKS_H

#include "cli/tui/browser.h"
#include "libspf/analysis/link_list.h"
#include "libspf/analysis/load/load.h"

/* One direction of a link. */
struct link_row {
    const struct area *area;
    struct paired_link listed; /* with the sending end first */
    bool off_lan;              /* it leads from the LAN to the only end */
    bool down;                 /* it is gone, so it is of the model that is compared with */
    uint32_t place;            /* among the load's links, from 1 */
};

struct link_rows {
    struct link_row *at;
    size_t count, capacity;
    const struct load *load;
    bool has_fractions;                  /* so every load gets two decimals */
    const struct topology_load *traffic; /* of the chosen topology; NULL if it has none */
};

static inline const struct link_rows *link_rows_of(const struct pane *list)
{
    return list->data;
}

static inline const struct load_link *load_link_of(const struct link_rows *rows,
                                                   const struct link_row *row)
{
    return map_at(&rows->load->links, row->place - 1);
}

/* In another topology than the chosen one. */
static inline bool has_other_traffic(const struct link_rows *rows)
{
    return rows->load->topologies.count > (rows->traffic != NULL);
}

/* The router that sends, or with `end` 1 the one that receives; or "LAN". */
void out_link_end(struct out *out, const struct browse_state *state, const struct link_row *row,
                  size_t end);

/* link_detail.c */
extern const struct pane_type link_detail_pane;

#endif
