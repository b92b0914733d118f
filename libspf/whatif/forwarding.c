/* RFC 3101 2.3: an NSSA's ASBR gives one of its own addresses, and another if that goes down. */
#include "libspf/whatif/editing.h"

/* The longest of the area's networks that holds an address, or NULL. */
static const struct advert *network_of(const struct area *area, const struct ip_address *address,
                                       unsigned topology)
{
    const struct advert *best = NULL;
    VEC_EACH (const struct advert, advert, area->adverts)
        if (advert->kind <= ADVERT_STUB && metric_in_topology(&advert->metric, topology) &&
            prefix_holds(&advert->prefix, address) &&
            (!best || advert->prefix.length > best->prefix.length))
            best = advert;
    return best;
}

static bool is_router_id(const struct advert *stub)
{
    return stub->prefix.address.family == FAMILY_IPV4 &&
           address_as_u32(&stub->prefix.address) == stub->target;
}

/* The longest, then the router id, then the lowest: a model's advertisements have no order. */
static bool is_preferred(const struct advert *a, const struct advert *b)
{
    if (a->prefix.length != b->prefix.length)
        return a->prefix.length > b->prefix.length;
    return is_router_id(a) != is_router_id(b) ? is_router_id(a)
                                              : prefix_compare(&a->prefix, &b->prefix) < 0;
}

/* A loopback, else an interface; OSPFv3 may show no more of one than its prefix. */
static struct ip_address another_address(const struct area *area, const struct advert *type7)
{
    const struct advert *stub = NULL;
    VEC_EACH (const struct advert, advert, area->adverts)
        if (advert->kind == ADVERT_STUB && advert->target == type7->adv_router &&
            advert->metric.topology == type7->metric.topology &&
            (!stub || is_preferred(advert, stub)))
            stub = advert;
    if (stub && is_host_prefix(&stub->prefix))
        return stub->prefix.address;
    const struct node *node = area_node(area, type7->adv_router);
    for (size_t i = 0; node && i < node->link_count; i++) {
        const struct link *link = &node->links[i];
        const struct lan *lan = link_lan(area, link);
        if (link->ipv4.family == type7->prefix.address.family &&
            network_of(area, &link->ipv4, type7->metric.topology))
            return link->ipv4;
        if (lan && !stub && lan->prefix.address.family == type7->prefix.address.family)
            return lan->prefix.address;
    }
    return stub ? stub->prefix.address : (struct ip_address){0};
}

/* Of no family if the address stands, is another's, or cannot be replaced. */
static struct ip_address replacement(const struct editing *editing, const struct area *area,
                                     const struct advert *type7)
{
    const struct ip_address *address = &type7->extra->forwarding;
    const struct owned_address *owner = model_owner(editing->base, address);
    bool own = owner ? owner->router == type7->adv_router : editing->base->version == 3;
    unsigned topology = type7->metric.topology;
    if (!own || network_of(area, address, topology) ||
        !network_of(model_area(editing->base, area->id), address, topology))
        return (struct ip_address){0};
    return another_address(area, type7);
}

struct choice_made {
    struct choice_key {
        uint32_t router;
        struct ip_address address;
        uint8_t topology, padding[2];
    } key;
    struct ip_address replacement;
};

static void replace_in_area(struct editing *editing, const struct area *area)
{
    struct map choices = MAP_OF(editing->scratch, struct choice_made, key);
    for (size_t i = 0; i < area->adverts.count; i++) {
        const struct advert *advert = &area->adverts.at[i];
        if (advert->kind != ADVERT_NSSA || advert->extra->forwarding.family == FAMILY_NONE)
            continue;
        struct choice_key key = {
            advert->adv_router, advert->extra->forwarding, advert->metric.topology, {0}};
        bool first = false;
        struct choice_made *choice = map_intern(&choices, &key, &first);
        if (first)
            choice->replacement = replacement(editing, area, advert);
        if (choice->replacement.family == FAMILY_NONE)
            continue;
        if (first)
            assume(editing, ASSUMED_NEW_FORWARDING, advert->adv_router, area->id, NULL);
        struct advert_extra *extra = pool_copy(editing->pool, advert->extra, sizeof *extra);
        extra->forwarding = choice->replacement;
        writable_adverts(editing, area)->at[i].extra = extra;
    }
}

void replace_forwarding_addresses(struct editing *editing)
{
    VEC_EACH (const struct area, area, editing->model->areas)
        if (area->kind == AREA_NSSA)
            replace_in_area(editing, area);
}
