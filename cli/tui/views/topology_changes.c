/* How the links of the present topology differ from those that the views compare with. */
#include "cli/tui/views/topology.h"

const struct model *earlier_model(const struct pane *pane)
{
    const struct network *earlier = state_earlier_network(pane_state(pane));
    return earlier && earlier->captured->routers.count ? earlier->model : NULL;
}

/* A LAN may have another DR by now, so a transit link is known by its interface alone. */
static const struct link *same_link_in(const struct area *area, const struct link *link)
{
    const struct node *node = area ? area_node(area, link->router) : NULL;
    for (size_t i = 0; node && i < node->link_count; i++) {
        const struct link *other = &node->links[i];
        if (other->type == link->type && other->interface_id == link->interface_id &&
            (link->type == LINK_TRANSIT || other->neighbor == link->neighbor))
            return other;
    }
    return NULL;
}

static const struct metric *metric_in(const struct area *area, const struct link *link,
                                      unsigned topology)
{
    link = same_link_in(area, link);
    return link ? link_metric(link, topology, area->excluding) : NULL;
}

struct link_change link_change_of(const struct model *earlier, const struct area *area,
                                  const struct link *link, unsigned topology)
{
    const struct metric *now = link_metric(link, topology, area->excluding);
    const struct metric *then =
        earlier ? metric_in(model_area(earlier, area->id), link, topology) : now;
    if (!now || !then)
        return (struct link_change){now ? "gained" : then ? "lost" : NULL, 0};
    return (struct link_change){now->value == then->value ? NULL : "cost", then->value};
}

const struct link *next_link_gone(const struct model *earlier, const struct area *area,
                                  uint32_t router, unsigned topology, size_t *position)
{
    const struct area *old = earlier ? model_area(earlier, area->id) : NULL;
    const struct node *node = old ? area_node(old, router) : NULL;
    while (node && *position < node->link_count) {
        const struct link *link = &node->links[(*position)++];
        if (link_metric(link, topology, old->excluding) && !same_link_in(area, link))
            return link;
    }
    return NULL;
}

bool links_changed(const struct model *earlier, const struct area *area, const struct node *node,
                   unsigned topology)
{
    size_t position = 0;
    for (size_t i = 0; earlier && i < node->link_count; i++)
        if (link_change_of(earlier, area, &node->links[i], topology).word)
            return true;
    return next_link_gone(earlier, area, node->id, topology, &position) != NULL;
}
