#include "libspf/analysis/grouping.h"
#include "libspf/analysis/listing.h"

/* The links of all routers, by the interface that they leave from. */
struct interface_links {
    struct interface_links_key {
        uint32_t area, router, interface_id;
    } key;
    VEC(const struct link *) links;
};

const char *segment_kind_name(enum segment_kind kind)
{
    static const char *const names[] = {
        [SEGMENT_UNKNOWN] = "unknown",
        [SEGMENT_POINT_TO_POINT] = "point-to-point",
        [SEGMENT_POINT_TO_MULTIPOINT] = "point-to-multipoint",
        [SEGMENT_BROADCAST] = "broadcast",
        [SEGMENT_NBMA] = "nbma",
        [SEGMENT_HYBRID] = "hybrid",
        [SEGMENT_VIRTUAL] = "virtual",
        [SEGMENT_SHAM] = "sham",
    };
    return names[kind];
}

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
    return member->interface->hello.dr && member_describes(member, LINK_POINT_TO_POINT);
}

static int compare_router(const void *member, const void *router)
{
    return ORDER(((const struct member *)member)->interface->router, *(const uint32_t *)router);
}

const struct member *segment_member(const struct segment *segment, uint32_t router)
{
    return VEC_FIND(segment->members, &router, compare_router);
}

const struct adjacency *member_adjacency(const struct member *member, uint32_t neighbor)
{
    return VEC_FIND(member->adjacencies, &neighbor, compare_u32);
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

/* Virtual, sham and unnumbered links share an address or have none, so the neighbour tells. */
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
    enum { LINK_LSA = 0x0008, EXTENDED_LINK_LSA = 0x8028, MT_LINK_LSA = 0x9008 };
    static const uint32_t types[] = {LINK_LSA, EXTENDED_LINK_LSA, MT_LINK_LSA};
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

static int compare_members(const void *left, const void *right)
{
    const struct ospf_interface *a = ((const struct member *)left)->interface;
    const struct ospf_interface *b = ((const struct member *)right)->interface;
    if (a->router != b->router)
        return ORDER(a->router, b->router);
    int order = ORDER(b->packets.last.time, a->packets.last.time);
    return order ? order : ORDER(a->index, b->index);
}

static unsigned authority(const struct member *member)
{
    const struct ospf_interface *own = member->interface;
    const bool marks[] = {own->hellos.count > 0, !member->silent, own->listed.count > 0,
                          interface_role(own) == ELECTED_DR, member->prefix.length > 0};
    unsigned score = 0;
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        score = score * 2 + marks[i];
    return score;
}

/* What the members show of a segment's type. */
struct signs {
    bool dr, hybrid, transit, multicast, many, adjacent;
};

static struct signs signs_of(const struct segment *segment)
{
    struct signs signs = {0};
    VEC_EACH (const struct member, member, segment->members) {
        const struct ospf_interface *own = member->interface;
        if (member->silent && !segment->lead->silent)
            continue;
        signs.dr |= own->hello.dr != 0;
        signs.hybrid |= member_is_hybrid(member);
        signs.transit |= member_describes(member, LINK_TRANSIT);
        signs.multicast |= own->multicasts || !own->hellos.count;
        signs.many |= own->listed.count > 1;
        /* Past the Wait timer, an eligible router would have elected one (RFC 2328 9.3). */
        signs.adjacent |= member_describes(member, LINK_POINT_TO_POINT) ||
                          (own->dds.count && own->hellos.last.time > own->dds.last.time) ||
                          (own->hello.priority && own->same_dr.count &&
                           sightings_duration(&own->same_dr) > interface_dead_time(own));
    }
    return signs;
}

static enum segment_kind kind_of(const struct segment *segment)
{
    const struct ospf_interface *lead = segment->lead->interface;
    if (lead->far_end.family) {
        bool direct = member_describes(segment->lead, LINK_POINT_TO_POINT);
        if (!direct && lead->area == BACKBONE)
            return SEGMENT_VIRTUAL;
        return lead->hop_limit > 1 ? SEGMENT_SHAM : SEGMENT_POINT_TO_POINT;
    }
    struct signs signs = signs_of(segment);
    if (signs.hybrid)
        return SEGMENT_HYBRID;
    if (signs.dr || signs.transit)
        return signs.multicast ? SEGMENT_BROADCAST : SEGMENT_NBMA;
    if (!signs.adjacent)
        return SEGMENT_UNKNOWN;
    return signs.many || !signs.multicast ? SEGMENT_POINT_TO_MULTIPOINT : SEGMENT_POINT_TO_POINT;
}

static const struct lan *lan_of(const struct segment *segment)
{
    const struct ospf_interface *lead = segment->lead->interface;
    if (interface_role(lead) == ELECTED_DR) {
        bool v2 = lead->instance->context.version == 2;
        return area_lan(segment->lead->area, v2 ? lead->hello.dr : lead->hello.interface_id,
                        lead->router);
    }
    const struct link *link = first_link(segment->lead, LINK_TRANSIT, 0);
    return link ? area_lan(segment->lead->area, link->neighbor_interface_id, link->neighbor) : NULL;
}

static void describe(struct segment *segment, const struct neighbors *neighbors)
{
    VEC_SORT(segment->members, compare_members);
    VEC_EACH (const struct member, member, segment->members) {
        int64_t clock = neighbors_clock(neighbors, member->interface);
        if (clock > segment->clock)
            segment->clock = clock;
    }
    VEC_EACH (struct member, member, segment->members) {
        member->silent = interface_is_silent(member->interface, segment->clock);
        if (!segment->lead || authority(member) > authority(segment->lead))
            segment->lead = member;
    }
    segment->area = segment->lead->interface->area;
    segment->kind = kind_of(segment);
    segment->lan = lan_of(segment);
    segment->prefix = segment->lead->prefix;
    VEC_EACH (const struct member, member, segment->members)
        if (!segment->prefix.length)
            segment->prefix = member->prefix;
    if (!segment->prefix.length && segment->lan)
        segment->prefix = segment->lan->prefix;
}

static int compare_segments(const void *left, const void *right)
{
    const struct segment *a = left, *b = right;
    if (a->area != b->area)
        return ORDER(a->area, b->area);
    int order = prefix_compare(&a->prefix, &b->prefix);
    return order ? order : compare_members(a->members.at, b->members.at);
}

struct segments segments_of(struct pool *pool, const struct neighbors *neighbors,
                            const struct model *model)
{
    struct pool *scratch = pool_new(pool);
    struct map index = index_links(scratch, model);
    VEC(struct member) members = {0};
    for (size_t i = 0; i < neighbors->interfaces.count; i++) {
        const struct ospf_interface *own = neighbors->interfaces.at[i];
        if (own->instance != model->instance || (!own->hellos.count && !own->neighbors.count))
            continue;
        struct member member = {own, model_area(model, own->area), .prefix = prefix_of(own)};
        member.node = area_node(member.area, own->router);
        find_links(pool, &index, &member);
        VEC_PUSH(scratch, members, member);
    }
    const uint32_t *groups = group_members(scratch, members.at, members.count);
    struct segment *by_group = POOL_ARRAY(scratch, struct segment, members.count);
    for (size_t i = 0; i < members.count; i++)
        VEC_PUSH(pool, by_group[groups[i]].members, members.at[i]);
    struct segments segments = {0};
    for (size_t i = 0; i < members.count; i++) {
        if (by_group[i].members.count) {
            describe(&by_group[i], neighbors);
            pair_members(pool, &by_group[i]);
            VEC_PUSH(pool, segments, by_group[i]);
        }
    }
    VEC_SORT(segments, compare_segments);
    pool_free(scratch);
    return segments;
}
