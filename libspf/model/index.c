/* A model's order, what is derived from it, and the lookups that rely on both. */
#include "libspf/model/building.h"

static int compare_link_ends(const void *left, const void *right)
{
    const struct link *a = left, *b = right;
    if (a->router != b->router)
        return ORDER(a->router, b->router);
    return a->type != b->type ? ORDER(a->type, b->type) : ORDER(a->neighbor, b->neighbor);
}

static int compare_link_interfaces(const void *left, const void *right)
{
    const struct link *a = left, *b = right;
    int order = compare_link_ends(a, b);
    return order ? order : ORDER(a->interface_id, b->interface_id);
}

int compare_links(const void *left, const void *right)
{
    const struct link *a = left, *b = right;
    int order = compare_link_interfaces(a, b);
    if (!order)
        order = ORDER(a->neighbor_interface_id, b->neighbor_interface_id);
    if (!order)
        order = ORDER(a->lsa->key.type, b->lsa->key.type);
    return order ? order : ORDER(a->lsa->key.id, b->lsa->key.id);
}

int compare_lans(const void *left, const void *right)
{
    const struct lan *a = left, *b = right;
    return a->id != b->id ? ORDER(a->id, b->id) : ORDER(a->dr, b->dr);
}

static int compare_owned_addresses(const void *left, const void *right)
{
    return address_compare(left, right);
}

static int compare_owners(const void *left, const void *right)
{
    const struct owned_address *a = left, *b = right;
    int order = address_compare(&a->address, &b->address);
    if (!order)
        order = ORDER(b->on_interface, a->on_interface);
    return order ? order : ORDER(a->router, b->router);
}

const struct area *model_area(const struct model *model, uint32_t id)
{
    return VEC_FIND(model->areas, &id, compare_u32);
}

const struct router *model_router(const struct model *model, uint32_t id)
{
    return VEC_FIND(model->routers, &id, compare_u32);
}

const struct owned_address *model_owner(const struct model *model, const struct ip_address *address)
{
    return VEC_FIND(model->addresses, address, compare_owned_addresses);
}

const struct node *area_node(const struct area *area, uint32_t id)
{
    return VEC_FIND(area->nodes, &id, compare_u32);
}

const struct lan *area_lan(const struct area *area, uint32_t id, uint32_t dr)
{
    struct lan key = {.id = id, .dr = dr};
    return VEC_FIND(area->lans, &key, compare_lans);
}

const struct metric *link_metric(const struct link *link, unsigned topology, bool excluding)
{
    for (uint32_t i = 0; i < link->metric_count; i++)
        if (metric_counts(&link->metrics[i], topology, excluding))
            return &link->metrics[i];
    return NULL;
}

const struct lan *link_lan(const struct area *area, const struct link *link)
{
    return link->type == LINK_TRANSIT ? area_lan(area, link->neighbor_interface_id, link->neighbor)
                                      : NULL;
}

const struct link *area_link_to_lan(const struct area *area, uint32_t router, const struct lan *lan)
{
    size_t count = 0;
    const struct link *links = area_links_to(area, router, LINK_TRANSIT, lan->dr, &count);
    for (size_t i = 0; i < count; i++)
        if (links[i].neighbor_interface_id == lan->id)
            return &links[i];
    return NULL;
}

bool lan_lists(const struct lan *lan, uint32_t router)
{
    return VEC_FIND(lan->routers, &router, compare_u32) != NULL;
}

static int compare_link_ends_upper(const void *element, const void *key)
{
    return compare_link_ends(element, key) <= 0 ? -1 : 1;
}

const struct link *area_links_to(const struct area *area, uint32_t router, uint8_t type,
                                 uint32_t neighbor, size_t *count)
{
    struct link key = {.router = router, .type = type, .neighbor = neighbor};
    const struct link *first = VEC_FIND(area->links, &key, compare_link_ends);
    *count = 0;
    if (first) {
        size_t rest = area->links.count - (size_t)(first - area->links.at);
        bool alone = rest == 1 || compare_link_ends(first + 1, &key) != 0;
        *count = alone ? 1 : lower_bound(first, rest, sizeof key, &key, compare_link_ends_upper);
    }
    return first;
}

enum family model_family(const struct model *model, unsigned topology)
{
    return topology_family(&model->instance->context, (uint8_t)topology);
}

const char *area_kind_name(enum area_kind kind)
{
    static const char *const names[] = {"normal", "stub", "nssa"};
    return names[kind];
}

/*
 * Of parallel links, OSPFv3 names the far interface. In OSPFv2 the far address is the one in the
 * same subnet, which is the one that shares most leading bits.
 */
static const struct link *find_reverse(const struct model *model, const struct area *area,
                                       const struct link *link)
{
    size_t count = 0;
    const struct link *back = area_links_to(area, link->neighbor, link->type, link->router, &count);
    if (count <= 1)
        return back;
    struct link key = *back;
    key.interface_id = model->version == 2 ? link->interface_id : link->neighbor_interface_id;
    size_t above = lower_bound(back, count, sizeof key, &key, compare_link_interfaces);
    if (above == 0 || above == count)
        return above ? &back[count - 1] : back;
    uint32_t below_by = back[above - 1].interface_id ^ key.interface_id;
    return below_by < (back[above].interface_id ^ key.interface_id) ? &back[above - 1]
                                                                    : &back[above];
}

void index_area(const struct model *model, struct area *area)
{
    VEC_SORT(area->nodes, compare_u32);
    VEC_SORT(area->lans, compare_lans);
    VEC_SORT(area->links, compare_links);
    size_t at = 0;
    VEC_EACH (struct node, node, area->nodes) {
        at = VEC_LOWER_BOUND(area->links, &node->id, compare_u32);
        node->links = at < area->links.count ? &area->links.at[at] : NULL;
        for (node->link_count = 0; at < area->links.count && area->links.at[at].router == node->id;
             at++)
            node->link_count++;
    }
    VEC_EACH (struct link, link, area->links)
        link->reverse = link->type == LINK_TRANSIT ? NULL : find_reverse(model, area, link);
    poll_capabilities(model, area);
}

static int compare_attachments(const void *left, const void *right)
{
    const struct attachment *a = left, *b = right;
    return a->node->id != b->node->id ? ORDER(a->node->id, b->node->id)
                                      : ORDER(a->area->id, b->area->id);
}

static void index_routers(struct model *model)
{
    VEC(struct attachment) all = {0};
    VEC_EACH (const struct area, area, model->areas)
        VEC_EACH (const struct node, node, area->nodes)
            VEC_PUSH(model->pool, all, (struct attachment){area, node});
    VEC_SORT(all, compare_attachments);
    model->routers.count = 0;
    VEC_EACH (const struct attachment, attachment, all) {
        if (!model->routers.count || VEC_LAST(model->routers)->id != attachment->node->id)
            VEC_PUSH(model->pool, model->routers,
                     (struct router){.id = attachment->node->id, .attachments = attachment});
        VEC_LAST(model->routers)->attachment_count++;
    }
    VEC_EACH (struct router, router, model->routers)
        router->standard_abr = is_standard_abr(model, router);
}

static void note_address(struct model *model, const struct ip_address *address, bool on_interface,
                         uint32_t router)
{
    if (address->family != FAMILY_NONE)
        VEC_PUSH(model->pool, model->addresses,
                 (struct owned_address){*address, on_interface, router});
}

/* One stable pass of a radix sort, by a byte of the address. */
static void distribute(struct owned_address *into, const struct owned_address *from, size_t count,
                       size_t byte)
{
    size_t first[UINT8_MAX + 2] = {0};
    for (size_t i = 0; i < count; i++)
        first[((const uint8_t *)&from[i].address)[byte] + 1]++;
    for (size_t value = 0; value < UINT8_MAX; value++)
        first[value + 1] += first[value];
    for (size_t i = 0; i < count; i++)
        into[first[((const uint8_t *)&from[i].address)[byte]]++] = from[i];
}

/* As VEC_SORT_UNIQUE. Each update of a model sorts all addresses, whose bytes mostly agree. */
static void sort_addresses(struct model *model)
{
    struct owned_address *all = model->addresses.at;
    size_t count = model->addresses.count;
    if (!count)
        return;
    struct owned_address *room = pool_resize(model->pool, NULL, count, sizeof *all);
    struct owned_address *from = all, *into = room;
    uint8_t varying[sizeof all->address] = {0};
    for (size_t i = 0; i < count; i++) {
        varying[0] |= all[i].address.family ^ all->address.family;
        for (size_t byte = 0; byte < sizeof all->address.bytes; byte++) /* one vector operation */
            varying[1 + byte] |= all[i].address.bytes[byte] ^ all->address.bytes[byte];
    }
    for (size_t byte = sizeof varying; byte--;) {
        if (!varying[byte])
            continue;
        distribute(into, from, count, byte);
        from = into;
        into = from == all ? room : all;
    }
    model->addresses.count = 0;
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && memcmp(&from[end], &from[first], sizeof all->address) == 0)
            end++;
        size_t kept = end - first == 1
                          ? 1
                          : sort_unique(&from[first], end - first, sizeof *all, compare_owners);
        for (size_t i = 0; i < kept; i++)
            all[model->addresses.count++] = from[first + i];
    }
    pool_release(room);
}

static void index_addresses(struct model *model)
{
    model->addresses.count = 0;
    VEC_EACH (const struct area, area, model->areas) {
        VEC_EACH (const struct link, link, area->links) {
            note_address(model, &link->ipv4, true, link->router);
            note_address(model, &link->ipv6, true, link->router);
        }
        VEC_EACH (const struct advert, advert, area->adverts)
            if (advert->kind == ADVERT_STUB && is_host_prefix(&advert->prefix))
                note_address(model, &advert->prefix.address, advert->options & PREFIX_LA,
                             advert->target);
    }
    MAP_EACH (const struct speaker, speaker, &model->instance->speakers)
        if (model_router(model, speaker->key.router))
            note_address(model, &speaker->key.address, true, speaker->key.router);
    sort_addresses(model);
}

static void index_topologies(struct model *model)
{
    memset(model->has_topology, 0, sizeof model->has_topology);
    model->has_topology[0] = true;
    VEC_EACH (const struct area, area, model->areas) {
        VEC_EACH (const struct link, link, area->links)
            for (uint32_t i = 0; i < link->metric_count; i++)
                model->has_topology[link->metrics[i].topology] = true;
        VEC_EACH (const struct advert, advert, area->adverts)
            model->has_topology[advert->metric.topology] = true;
    }
    VEC_EACH (const struct advert, advert, model->externals)
        model->has_topology[advert->metric.topology] = true;
}

void index_across_areas(struct model *model)
{
    index_routers(model);
    if (!model->unedited)
        index_multi_area_links(model);
    index_addresses(model);
    index_topologies(model);
}

void model_index(struct model *model)
{
    VEC_EACH (struct area, area, model->areas)
        index_area(model, area);
    index_across_areas(model);
}
