/* The links of the router or LAN that is selected in the tree, with a cost for each topology. */
#include "cli/tui/views/topology.h"

/* In a narrower pane, the "-" for a cost says enough. */
enum { ROOM_FOR_REMARKS = 70 };

struct links {
    const struct area *area;
    const struct lan *lan; /* whose routers' links these are, or NULL */
    VEC(const struct link *) all;
    size_t present; /* the others are gone, and are of `earlier_area` */
    const struct area *earlier_area;
    struct topology_list topologies;
    const struct graph *graphs[TOPOLOGIES];
};

static void gather_links(struct pane *pane, struct links *links, const struct node *node)
{
    for (size_t i = 0; node && i < node->link_count; i++)
        if (!links->lan || link_leads_to(&node->links[i], links->lan))
            VEC_PUSH(pane->pool, links->all, &node->links[i]);
}

/* A topology that is not built yet is not worth building for its graph alone. */
static const struct graph *graph_of(struct pane *pane, const struct area *area, unsigned id)
{
    const struct network *network = state_network(pane_state(pane));
    const struct topology *topology = network->topologies[id];
    return topology ? topology->graphs[area - network->model->areas.at][area->excluding]
                    : graph_build(pane->pool, network->model, area, id, area->excluding);
}

static void gather_links_gone(struct pane *pane, struct links *links, uint32_t router)
{
    const struct model *earlier = tree_earlier(pane->parent);
    unsigned topology = pane_state(pane)->topology;
    size_t position = 0;
    links->earlier_area = earlier ? model_area(earlier, links->area->id) : NULL;
    for (const struct link *link;
         (link = next_link_gone(earlier, links->area, router, topology, &position));)
        VEC_PUSH(pane->pool, links->all, link);
}

static void fill_links(struct pane *pane)
{
    const struct outline_row *row = tree_row_at(pane->parent, pane_row(pane->parent));
    struct links *links = pane->data = POOL_NEW(pane->pool, struct links);
    struct out *headings = out_to_memory(pane->pool, NULL);
    *links = (struct links){
        .area = row->area, .lan = row->lan, .topologies = state_topologies(pane_state(pane))};
    if (!row->node && !row->lan)
        return;
    out_text(pane->title, row->node ? "Links of " : "Links to the ");
    if (row->node)
        out_router(pane->title, row->node->id);
    else
        out_lan(pane->title, row->lan);
    gather_links(pane, links, row->node);
    for (size_t i = 0; row->lan && i < row->lan->routers.count; i++)
        gather_links(pane, links, area_node(row->area, row->lan->routers.at[i]));
    links->present = links->all.count;
    if (row->node)
        gather_links_gone(pane, links, row->node->id);
    out_text(headings, row->node ? "Neighbor" : "Router");
    for (size_t i = 0; i < links->topologies.count; i++) {
        unsigned id = links->topologies.ids[i];
        links->graphs[i] = graph_of(pane, row->area, id);
        if (links->topologies.count == 1)
            out_text(headings, "\t>Cost");
        else
            out_printf(headings, i == links->topologies.chosen ? "\t>[MT %u]" : "\t>MT %u", id);
    }
    out_text(headings, "\tInterface");
    pane->headings = out_string(headings);
    pane->count = links->all.count;
    pane->when_empty = "It has no links.";
}

static const struct link *link_at(const struct pane *pane, size_t row)
{
    return ((const struct links *)pane->data)->all.at[row];
}

static bool is_gone(const struct pane *pane, size_t row)
{
    return row >= ((const struct links *)pane->data)->present;
}

static void write_far_end(struct out *out, const struct pane *pane, size_t row)
{
    const struct links *links = pane->data;
    const struct link *link = link_at(pane, row);
    const struct lan *lan = link_lan(is_gone(pane, row) ? links->earlier_area : links->area, link);
    if (links->lan || link->type != LINK_TRANSIT) {
        out_style(out, STYLE_NAME);
        out_router_brief(out, links->lan ? link->router : link->neighbor);
        out_style(out, STYLE_DIM);
        out_text(out, link->type == LINK_VIRTUAL ? " virtual" : "");
        out_text(out, links->lan && links->lan->dr == link->router ? " DR" : "");
    } else if (lan) {
        out_lan(out, lan);
    } else {
        out_text(out, "LAN with no LSA");
    }
}

static void write_interface(struct out *out, const struct browse_state *state,
                            const struct link *link)
{
    bool ipv4 = model_family(state_network(state)->model, state->topology) == FAMILY_IPV4;
    const struct ip_address *address = ipv4 ? &link->ipv4 : &link->ipv6;
    if (address->family != FAMILY_NONE)
        out_address(out, address);
    else
        out_printf(out, "id %u", link->interface_id);
}

/* Only exclusion mode excludes a link, and only from the default topology (RFC 4915 4.1). */
static void write_remark(struct out *out, const struct pane *pane, enum link_use use)
{
    unsigned topology = pane_state(pane)->topology;
    bool roomy = out->whole || pane_width(pane) >= ROOM_FOR_REMARKS;
    const struct area *area = ((const struct links *)pane->data)->area;
    if (use == LINK_ONE_SIDED) {
        const struct model *model = state_network(pane_state(pane))->model;
        bool uncertain = area_doubt(model, area->id, GROUP_GRAPH).reason;
        out_styled(out, STYLE_WARNING, uncertain ? "one-sided " : "one-sided");
        out_row_doubt(out, uncertain);
    } else if (use == LINK_EXCLUDED && roomy && !topology && area->excluding) {
        out_text(out, "excluded");
    } else if (use == LINK_EXCLUDED && roomy) {
        out_printf(out, "not in topology %u", topology);
    }
}

static struct link_change change_at(const struct pane *pane, size_t row)
{
    if (is_gone(pane, row))
        return (struct link_change){"lost", 0};
    return link_change_of(tree_earlier(pane->parent), ((const struct links *)pane->data)->area,
                          link_at(pane, row), pane_state(pane)->topology);
}

static bool link_changed(const struct pane *pane, size_t row)
{
    return change_at(pane, row).word != NULL;
}

static void write_link(const struct pane *pane, size_t row, struct out *out)
{
    const struct links *links = pane->data;
    const struct link *link = link_at(pane, row);
    enum link_use use = LINK_USED;
    struct link_change change = change_at(pane, row);
    write_far_end(out, pane, row);
    out_style(out, STYLE_WARNING);
    if (change.word && change.earlier_cost)
        out_printf(out, " was %u", change.earlier_cost);
    else if (change.word)
        out_printf(out, " %s", change.word);
    for (size_t i = 0; i < links->topologies.count; i++) {
        struct link_standing standing =
            is_gone(pane, row) ? ((struct link_standing){.use = LINK_EXCLUDED})
                               : link_standing(links->graphs[i], links->topologies.ids[i], link);
        out_char(out, '\t');
        if (standing.use == LINK_EXCLUDED) {
            out_styled(out, STYLE_DIM, "-");
        } else {
            out_style(out, standing.use == LINK_ONE_SIDED ? STYLE_ERROR : STYLE_PLAIN);
            out_printf(out, standing.use == LINK_ONE_SIDED ? "!%u" : "%u", standing.metric);
        }
        use = i == links->topologies.chosen ? standing.use : use;
    }
    out_char(out, '\t');
    out_style(out, STYLE_PLAIN);
    write_interface(out, pane_state(pane), link);
    out_char(out, '\t');
    if (!is_gone(pane, row))
        write_remark(out, pane, use);
}

static struct row_key link_key(const struct pane *pane, size_t row)
{
    const struct link *link = link_at(pane, row);
    return ROW_KEY(link->router, link->type, link->neighbor, link->interface_id);
}

static void link_target(const struct pane *pane, size_t row, struct target *target)
{
    const struct links *links = pane->data;
    const struct link *link = link_at(pane, row);
    *target = (struct target){.has_router = links->lan || link->type != LINK_TRANSIT,
                              .router = links->lan ? link->router : link->neighbor,
                              .area = links->area,
                              .link = is_gone(pane, row) ? NULL : link};
}

static void walk_link(struct pane *pane, size_t row)
{
    struct target far;
    link_target(pane, row, &far);
    struct row_key key =
        far.has_router
            ? tree_key_of_router(far.area->id, far.router)
            : ROW_KEY(KEY_LAN, far.area->id, link_at(pane, row)->neighbor_interface_id, far.router);
    if (pane_find(pane->parent, key) == NO_ROW)
        browser_say(pane->browser, far.has_router ? "The neighbor has no router-LSA in this area"
                                                  : "The root's tree does not reach that LAN");
    else
        browser_jump_to(pane->browser, VIEW_TOPOLOGY, key);
}

const struct pane_type links_pane = {.fill = fill_links,
                                     .write = write_link,
                                     .key = link_key,
                                     .target = link_target,
                                     .changed = link_changed,
                                     .enter = walk_link,
                                     .enter_does = "follow"};
