#include "cli/tui/link_edits.h"

struct ip_prefix subnet_of_target(const struct browse_state *state, const struct target *target)
{
    const struct link *link = target->link;
    if (link->type != LINK_POINT_TO_POINT) {
        const struct lan *lan = link_lan(target->area, link);
        return lan ? lan->prefix : (struct ip_prefix){0};
    }
    struct pool *scratch = pool_new(state->pool);
    struct stub_index stubs = stub_index_of(scratch, state_network(state)->model, target->area);
    struct subnets subnets = link_subnets(scratch, &stubs, link);
    struct ip_prefix subnet =
        subnets.count && !subnets.guessed ? subnets.at[0] : (struct ip_prefix){0};
    pool_free(scratch);
    return subnet;
}

/* In all areas, and across LANs too. */
static size_t count_links_between(const struct model *model, uint32_t from, uint32_t to)
{
    const struct router *router = model_router(model, from);
    size_t count = 0;
    for (size_t i = 0; router && i < router->attachment_count; i++) {
        const struct attachment *in = &router->attachments[i];
        for (size_t k = 0; k < in->node->link_count; k++) {
            const struct link *link = &in->node->links[k];
            const struct lan *lan = link_lan(in->area, link);
            count += link->type == LINK_TRANSIT ? lan && lan_lists(lan, to) : link->neighbor == to;
        }
    }
    return count;
}

/* As on a point-to-multipoint segment, or with an adjacency in each of several areas. */
static bool shares_interface(const struct target *target)
{
    const struct link *link = target->link;
    const struct node *node = area_node(target->area, link->router);
    size_t count = 0;
    for (size_t i = 0; i < node->link_count; i++)
        count += node->links[i].interface_id == link->interface_id;
    return count > 1 || link->multi_area;
}

static uint32_t far_router(const struct target *target)
{
    const struct lan *lan = link_lan(target->area, target->link);
    for (size_t i = 0; lan && i < lan->routers.count; i++)
        if (lan->routers.at[i] != target->link->router)
            return lan->routers.at[i];
    return target->link->neighbor;
}

/* A LAN that is split has two DRs, or a router that takes it for a stub network. */
static bool is_split(const struct model *model, const struct lan *lan)
{
    VEC_EACH (const struct area, area, model->areas)
        VEC_EACH (const struct advert, advert, area->adverts)
            if ((advert->kind == ADVERT_STUB ||
                 (advert->kind == ADVERT_LAN &&
                  area_lan(area, advert->lan_id, advert->target) != lan)) &&
                prefix_compare(&advert->prefix, &lan->prefix) == 0)
                return true;
    return false;
}

/* The simplest that is exact: a LAN's prefix, the two routers, the subnet, or the interface. */
struct edit edit_of_link(const struct browse_state *state, const struct target *target,
                         enum edit_kind kind)
{
    const struct network *network = state_network(state);
    const struct link *link = target->link;
    struct edit edit = {.kind = kind, .router = link->router, .neighbor = far_router(target)};
    bool alone = count_links_between(network->model, edit.router, edit.neighbor) <= 1 &&
                 count_links_between(network->captured, edit.router, edit.neighbor) <= 1;
    const struct lan *lan = link_lan(target->area, link);
    if (lan ? lan->routers.count < 2 || !is_split(network->model, lan)
            : !alone && !shares_interface(target))
        edit.prefix = subnet_of_target(state, target);
    if (alone || edit.prefix.address.family != FAMILY_NONE)
        return edit;
    edit.one_interface = true;
    edit.interface_id = link->interface_id;
    if (model_router(network->model, link->router)->attachment_count > 1) {
        edit.scope = IN_AREA;
        edit.area = target->area->id;
    }
    return edit;
}

struct edit edit_of_shown_link(const struct browse_state *state, const struct target *target,
                               enum edit_kind kind)
{
    struct edit edit = edit_of_link(state, target, kind);
    VEC_EACH (const struct network, other, state->end->session->engine->networks) {
        if (other->model->version != state->version) {
            edit.version = state->version;
        } else if (other->model->instance_id != state->instance) {
            edit.one_instance = true;
            edit.instance = state->instance;
        }
    }
    return edit;
}
