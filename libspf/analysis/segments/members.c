/* What the database says of each interface that sent Hellos. */
#include "libparse/ospf/lsa_types.h"
#include "libspf/analysis/listing.h"
#include "libspf/analysis/segments/grouping.h"

/* The links of all routers, by the interface that they leave from. */
struct interface_links {
    struct interface_links_key {
        uint32_t area, router, interface_id;
    } key;
    VEC(const struct link *) links;
};

struct stubs {
    const struct advert **at; /* by router and prefix */
    size_t count, capacity;
};

static int compare_link_to(const void *element, const void *key)
{
    const struct link *a = *(const struct link *const *)element, *b = key;
    return a->type != b->type ? ORDER(a->type, b->type) : ORDER(a->neighbor, b->neighbor);
}

static const struct link *first_link(const struct member *member, enum link_type type,
                                     uint32_t least_neighbor)
{
    struct link key = {.type = (uint8_t)type, .neighbor = least_neighbor};
    size_t at = VEC_LOWER_BOUND(member->links, &key, compare_link_to);
    return at < member->links.count && member->links.at[at]->type == type ? member->links.at[at]
                                                                          : NULL;
}

const struct link *member_transit_link(const struct member *member)
{
    return first_link(member, LINK_TRANSIT, 0);
}

bool member_describes(const struct member *member, enum link_type type)
{
    return first_link(member, type, 0) != NULL;
}

const struct link *member_link_to(const struct member *member, uint32_t neighbor)
{
    const struct link *link = first_link(member, LINK_POINT_TO_POINT, neighbor);
    if (!link)
        link = first_link(member, LINK_VIRTUAL, neighbor);
    return link && link->neighbor == neighbor ? link : NULL;
}

bool member_is_hybrid(const struct member *member)
{
    /* Under a DR that is not hybrid, it may link to nobody: only its stubs give it away. */
    bool stubs_alone = member->interface->hello.mask && member->interface->listed.count &&
                       member->advertises_host && member->advertises_prefix && !member->links.count;
    return member->interface->hello.dr &&
           (member_describes(member, LINK_POINT_TO_POINT) || stubs_alone);
}

static struct map index_links(struct pool *pool, const struct model *model)
{
    struct map index = MAP_OF(pool, struct interface_links, key);
    VEC_EACH (const struct area, area, model->areas) {
        VEC_EACH (const struct link, link, area->links) {
            struct interface_links_key key = {area->id, link->router, link->interface_id};
            struct interface_links *found = map_intern(&index, &key, NULL);
            VEC_PUSH(pool, found->links, link);
        }
    }
    return index;
}

/* Virtual, sham and unnumbered links share an address or have none, so the neighbor tells. */
static void find_links_by_neighbor(struct pool *pool, struct member *member)
{
    const struct ospf_interface *own = member->interface;
    uint32_t neighbor = (*VEC_LAST(own->neighbors))->router;
    size_t count = 0;
    const struct link *links =
        area_links_to(member->area, own->router, LINK_VIRTUAL, neighbor, &count);
    if (!count || !own->far_end.family)
        links = area_links_to(member->area, own->router, LINK_POINT_TO_POINT, neighbor, &count);
    for (size_t i = 0; i < count && !member->links.count; i++)
        if (own->far_end.family || links[i].interface_id < IF_INDEX_LIMIT ||
            links[i].interface_id == address_as_u32(&own->address))
            VEC_PUSH(pool, member->links, &links[i]);
}

static void find_links(struct pool *pool, const struct map *index, struct member *member)
{
    const struct ospf_interface *own = member->interface;
    bool v2 = own->instance->context.version == 2;
    if (!v2 || interface_subnet(own).length || own->hello.dr || own->neighbors.count > 1) {
        struct interface_links_key key = {
            own->area, own->router, v2 ? address_as_u32(&own->address) : own->hello.interface_id};
        const struct interface_links *found = map_find(index, &key);
        for (size_t i = 0; found && i < found->links.count; i++)
            if (found->links.at[i]->type != LINK_VIRTUAL || own->far_end.family)
                VEC_PUSH(pool, member->links, found->links.at[i]);
    }
    if (v2 && !member->links.count && own->neighbors.count == 1)
        find_links_by_neighbor(pool, member);
}

static struct ip_prefix prefix_of(const struct ospf_interface *own)
{
    static const uint32_t types[] = {V3_LSA_LINK, V3_LSA_EXTENDED_LINK, V3_LSA_MT_LINK};
    const struct lsdb_instance *instance = own->instance;
    for (size_t i = 0; instance->context.version == 3 && i < COUNT_OF(types); i++) {
        struct lsa_key key = {own->area, types[i], own->hello.interface_id, own->router};
        const struct lsdb_entry *entry = map_find(&instance->entries, &key);
        const struct lsa_copy *copy = entry ? lsdb_live(instance, entry) : NULL;
        if (!copy)
            continue;
        struct lsa lsa = copy_lsa(copy);
        struct lsa_digest digest = lsa_digest(&lsa, &instance->context, NULL);
        if (digest.counts[ITEM_PREFIX])
            return digest.first[ITEM_PREFIX].prefix.prefix;
    }
    return interface_subnet(own);
}

static int compare_stubs(const void *left, const void *right)
{
    const struct advert *a = *(const struct advert *const *)left;
    const struct advert *b = *(const struct advert *const *)right;
    return a->target != b->target ? ORDER(a->target, b->target)
                                  : prefix_compare(&a->prefix, &b->prefix);
}

static void list_stubs(struct pool *pool, const struct model *model, struct stubs *stubs)
{
    VEC_EACH (const struct area, area, model->areas)
        VEC_EACH (const struct advert, advert, area->adverts)
            if (advert->kind == ADVERT_STUB)
                VEC_PUSH(pool, *stubs, advert);
    VEC_SORT_UNIQUE(*stubs, compare_stubs);
}

/* OSPFv3 packets do not show the global address, so any within the prefix will do. */
static void find_stubs(const struct stubs *stubs, struct member *member)
{
    const struct ospf_interface *own = member->interface;
    const struct advert *key = &(struct advert){.prefix = member->prefix, .target = own->router};
    struct ip_prefix host = prefix_host(own->address);
    for (size_t i = VEC_LOWER_BOUND(*stubs, &key, compare_stubs);
         i < stubs->count && !member->advertises_host; i++) {
        const struct ip_prefix *stub = &stubs->at[i]->prefix;
        if (stubs->at[i]->target != own->router || !prefix_covers(&member->prefix, stub))
            break;
        member->advertises_prefix |= stub->length == member->prefix.length;
        member->advertises_host =
            own->hello.mask ? prefix_compare(stub, &host) == 0 : is_host_prefix(stub);
    }
}

struct members members_of(struct pool *pool, struct pool *scratch,
                          const struct neighbors *neighbors, const struct model *model)
{
    struct map index = index_links(scratch, model);
    struct stubs stubs = {0};
    list_stubs(scratch, model, &stubs);
    struct members members = {0};
    for (size_t i = 0; i < neighbors->interfaces.count; i++) {
        const struct ospf_interface *own = neighbors->interfaces.at[i];
        if (own->instance != model->instance || (!own->hellos.count && !own->neighbors.count))
            continue;
        struct member member = {own, model_area(model, own->area), .prefix = prefix_of(own)};
        member.node = area_node(member.area, own->router);
        find_links(pool, &index, &member);
        if (own->hello.dr && member.prefix.length)
            find_stubs(&stubs, &member);
        VEC_PUSH(scratch, members, member);
    }
    return members;
}
