#include "libspf/analysis/load/links.h"

/* The address comes first, so that the areas of a multi-area link (RFC 5185) share one key. */
static struct load_link_key key_of(const struct link *link, bool off_lan)
{
    uint32_t interface = link->multi_area && link->ipv4.family == FAMILY_IPV4
                             ? address_as_u32(&link->ipv4)
                             : link->interface_id;
    if (link->type == LINK_TRANSIT)
        return (struct load_link_key){link->router, 0, interface,
                                      off_lan ? LOAD_FROM_LAN : LOAD_TO_LAN};
    return (struct load_link_key){link->router, link->neighbor, interface,
                                  link->type == LINK_VIRTUAL ? LOAD_VIRTUAL : LOAD_LINK};
}

static struct ip_prefix prefix_of(struct pool *pool, const struct stub_index *stubs,
                                  const struct link *link)
{
    const struct lan *lan = link->type == LINK_TRANSIT ? link_lan(stubs->area, link) : NULL;
    if (link->type != LINK_POINT_TO_POINT)
        return lan ? lan->prefix : (struct ip_prefix){0};
    struct subnets subnets = link_subnets(pool, stubs, link);
    return subnets.count ? subnets.at[0] : (struct ip_prefix){0};
}

static void add_links(struct pool *pool, struct map *links, const struct model *model, bool down)
{
    VEC_EACH (const struct area, area, model->areas) {
        struct stub_index stubs = stub_index_of(pool, model, area);
        VEC_EACH (const struct link, link, area->links)
            for (int off_lan = 0; off_lan < (link->type == LINK_TRANSIT ? 2 : 1); off_lan++) {
                struct load_link_key key = key_of(link, off_lan);
                bool added = false;
                struct load_link *entry = map_intern(links, &key, &added);
                if (added)
                    *entry = (struct load_link){key, area, link, prefix_of(pool, &stubs, link),
                                                .down = down};
            }
    }
}

void list_load_links(struct pool *pool, struct load *load)
{
    struct pool *scratch = pool_new(pool);
    load->links = MAP_OF(pool, struct load_link, key);
    add_links(scratch, &load->links, load->after, false);
    if (load->before != load->after)
        add_links(scratch, &load->links, load->before, true);
    pool_free(scratch);
}

uint32_t locate_load_link(const struct map *links, const struct link *link, bool off_lan)
{
    if (!link)
        return 0;
    struct load_link_key key = key_of(link, off_lan);
    return map_locate(links, &key);
}

static bool has_address(const struct link *link, const struct ip_address *address)
{
    return link && address->family != FAMILY_NONE &&
           (!address_compare(&link->ipv4, address) || !address_compare(&link->ipv6, address));
}

static bool leads_to_address(const struct map *links, const struct link *link,
                             const struct next_hop *hop)
{
    if (link->type == LINK_POINT_TO_POINT && has_address(link->reverse, &hop->address))
        return true;
    if (link->type != LINK_TRANSIT && (!hop->has_router || hop->router != link->neighbor))
        return false;
    uint32_t place = locate_load_link(links, link, false);
    const struct load_link *entry = place ? map_at(links, place - 1) : NULL;
    return entry && entry->prefix.length && prefix_holds(&entry->prefix, &hop->address);
}

/* A router may have several interfaces on one LAN. */
static const struct link *far_interface(const struct area *area, const struct lan *lan,
                                        const struct next_hop *hop)
{
    size_t count = 0;
    const struct link *first = area_links_to(area, hop->router, LINK_TRANSIT, lan->dr, &count);
    for (size_t i = 0; i < count; i++)
        if (link_leads_to(&first[i], lan) && has_address(&first[i], &hop->address))
            return &first[i];
    return area_link_to_lan(area, hop->router, lan);
}

struct hop_links links_of_hop(const struct map *links, const struct calculation *calculation,
                              const struct next_hop *hop)
{
    for (size_t i = 0; i < calculation->tree_count; i++) {
        const struct tree *tree = &calculation->trees[i];
        const struct graph *graph = tree->graph;
        for (uint32_t at = graph->first_edge[tree->root]; at < graph->first_edge[tree->root + 1];
             at++) {
            const struct link *link = graph->links[at];
            if (hop->link ? link != hop->link : !leads_to_address(links, link, hop))
                continue;
            const struct lan *lan =
                link->type == LINK_TRANSIT && hop->has_router ? link_lan(tree->area, link) : NULL;
            return (struct hop_links){
                locate_load_link(links, link, false),
                lan ? locate_load_link(links, far_interface(tree->area, lan, hop), true) : 0};
        }
    }
    return (struct hop_links){0};
}

void set_link_capacity(struct map *links, const struct link *link, double capacity)
{
    for (int off_lan = 0; off_lan < 2; off_lan++) {
        struct load_link_key key = key_of(link, off_lan);
        struct load_link *entry = map_find(links, &key);
        if (entry)
            entry->capacity = capacity;
    }
}
