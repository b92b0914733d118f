/* RFC 5185: an interface of one area that also carries point-to-point links of other areas. */
#include "libspf/model/building.h"
#include "libspf/model/subnets.h"

struct owner_search {
    const struct model *model;
    struct pool *pool;
    struct stub_index *stubs; /* by area, made on first use */
    struct map hello_sources;
};

struct hello_source {
    uint32_t router, address;
};

static bool is_numbered(const struct model *model, const struct link *link)
{
    return model->version == 2 && link->interface_id >= IF_INDEX_LIMIT;
}

bool links_share_interface(const struct model *model, const struct link *a, const struct link *b)
{
    bool direct = a->type == LINK_POINT_TO_POINT && b->type == LINK_POINT_TO_POINT;
    if (a->router != b->router || a->lsa->key.area == b->lsa->key.area || a->type == LINK_VIRTUAL ||
        b->type == LINK_VIRTUAL || (direct ? a->neighbor != b->neighbor : a->type == b->type))
        return false;
    if (is_numbered(model, a) && is_numbered(model, b))
        return a->ipv4.family != FAMILY_NONE && address_compare(&a->ipv4, &b->ipv4) == 0;
    return a->interface_id && a->interface_id == b->interface_id &&
           !interface_is_invented(a->interface_id);
}

static bool sends_hellos_from(const struct owner_search *search, uint32_t router, uint32_t address)
{
    return map_find(&search->hello_sources, &(struct hello_source){router, address}) != NULL;
}

/* A multi-area adjacency is never a transit link, and has no stub link (2.7). */
static bool is_primary(struct owner_search *search, const struct area *area,
                       const struct link *link)
{
    if (link->type == LINK_TRANSIT || sends_hellos_from(search, link->router, link->interface_id))
        return true;
    struct stub_index *stubs = &search->stubs[area - search->model->areas.at];
    if (!stubs->area)
        *stubs = stub_index_of(search->pool, search->model, area);
    return link_subnets(search->pool, stubs, link).count > 0;
}

/*
 * The link of another area that shows `link`'s Link Data to be the neighbor's address, or NULL.
 * If the prefix is suppressed and no Hello tells, the lower area is taken to have the interface.
 */
static const struct link *neighbors_primary(struct owner_search *search, const struct area *area,
                                            const struct link *link, const struct area **found)
{
    const struct router *neighbor = model_router(search->model, link->neighbor);
    for (size_t i = 0; neighbor && i < neighbor->attachment_count; i++) {
        const struct attachment *in = &neighbor->attachments[i];
        for (size_t k = 0; in->area != area && k < in->node->link_count; k++) {
            const struct link *other = &in->node->links[k];
            if (other->interface_id != link->interface_id || other->type == LINK_VIRTUAL ||
                (other->type == LINK_POINT_TO_POINT && other->neighbor != link->router))
                continue;
            *found = in->area;
            if (in->area->id < area->id || is_primary(search, in->area, other))
                return other;
        }
    }
    return NULL;
}

/* 2.7 has the neighbor's address as Link Data, though some routers give their own. */
static void correct_address(struct owner_search *search, const struct area *area, struct link *link)
{
    const struct area *primary_area = NULL;
    const struct link *primary = neighbors_primary(search, area, link, &primary_area);
    if ((!primary && !sends_hellos_from(search, link->neighbor, link->interface_id)) ||
        is_primary(search, area, link))
        return;
    const struct lan *lan = primary ? link_lan(primary_area, primary) : NULL;
    const struct link *own = lan       ? area_link_to_lan(primary_area, link->router, lan)
                             : primary ? primary->reverse
                                       : link->reverse;
    bool known = own && is_numbered(search->model, own) && own->interface_id != link->interface_id;
    link->ipv4 = known ? address_ipv4(own->interface_id) : (struct ip_address){0};
    link->address_derived = true;
}

/* An OSPFv3 multi-area adjacency has no link-LSA (4), so its address is that of the interface. */
static void match_interface(struct model *model, const struct router *router, struct link *link)
{
    for (size_t i = 0; i < router->attachment_count; i++) {
        const struct attachment *in = &router->attachments[i];
        struct link *links = model->areas.at[in->area - model->areas.at].links.at;
        for (size_t k = 0; in->area->id != link->lsa->key.area && k < in->node->link_count; k++) {
            struct link *other = &links[&in->node->links[k] - links];
            if (!links_share_interface(model, link, other))
                continue;
            link->multi_area = other->multi_area = true;
            if (link->ipv4.family != FAMILY_NONE || link->ipv6.family != FAMILY_NONE)
                continue;
            link->ipv4 = other->ipv4;
            link->ipv6 = other->ipv6;
            link->address_derived = true;
        }
    }
}

/* An area may outlast the update of another, on which these were based. */
static void reset_link(const struct model *model, struct link *link)
{
    if (link->address_derived) {
        link->ipv4 = link->ipv6 = (struct ip_address){0};
        if (is_numbered(model, link))
            link->ipv4 = address_ipv4(link->interface_id);
    }
    link->multi_area = link->address_derived = false;
}

static void visit_links(struct model *model, struct owner_search *search, bool addresses)
{
    VEC_EACH (const struct router, router, model->routers) {
        for (size_t k = 0; k < router->attachment_count; k++) {
            const struct area *area = router->attachments[k].area;
            const struct node *node = router->attachments[k].node;
            bool border = node->flags & ROUTER_B || router->attachment_count > 1;
            for (size_t i = 0; border && i < node->link_count; i++) {
                struct link *link = &area->links.at[&node->links[i] - area->links.at];
                if (link->type != LINK_POINT_TO_POINT)
                    continue;
                if (!addresses)
                    match_interface(model, router, link);
                else if (is_numbered(model, link))
                    correct_address(search, area, link);
            }
        }
    }
}

void index_multi_area_links(struct model *model)
{
    struct pool *pool = pool_new(model->pool);
    struct owner_search search = {
        model, pool, POOL_ARRAY(pool, struct stub_index, model->areas.count),
        map_make(pool, sizeof(struct hello_source), sizeof(struct hello_source))};
    MAP_EACH (const struct speaker, speaker, &model->instance->speakers)
        if (model->version == 2)
            map_intern(
                &search.hello_sources,
                &(struct hello_source){speaker->key.router, address_as_u32(&speaker->key.address)},
                NULL);
    VEC_EACH (struct area, area, model->areas)
        VEC_EACH (struct link, link, area->links)
            reset_link(model, link);
    visit_links(model, &search, true);
    visit_links(model, &search, false);
    pool_free(pool);
}
