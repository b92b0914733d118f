/* Each link's own address, which is its neighbors' next hop. */
#include "libspf/model/building.h"

struct interface_key {
    uint32_t area, router;
    uint32_t id; /* the interface id; for an unnumbered OSPFv2 link, the neighbor */
};

struct interface {
    struct interface_key key;
    struct ip_address ipv4, ipv6;
    const struct speaker *speaker;
};

struct link_prefix {
    struct interface_key interface;
    struct ip_prefix prefix;
    uint8_t padding[2];
};

static struct interface_key interface_of(const struct live_lsa *lsa)
{
    const struct lsa_key *key = &lsa->entry->key;
    return (struct interface_key){key->area, key->adv_router, key->id};
}

void interfaces_begin(struct building *building)
{
    building->interfaces = MAP_OF(building->scratch, struct interface, key);
    building->link_prefixes =
        map_make(building->scratch, sizeof(struct link_prefix), sizeof(struct link_prefix));
}

static void fill_address(struct ip_address *ipv4, struct ip_address *ipv6,
                         const struct ip_address *address)
{
    struct ip_address *place = address->family == FAMILY_IPV4 ? ipv4 : ipv6;
    if (place->family == FAMILY_NONE && !address_is_zero(address))
        *place = *address;
}

void interfaces_note_address(struct building *building, const struct live_lsa *lsa,
                             const struct ip_address *address)
{
    struct interface_key key = interface_of(lsa);
    struct interface *interface = map_intern(&building->interfaces, &key, NULL);
    fill_address(&interface->ipv4, &interface->ipv6, address);
}

void interfaces_note_prefix(struct building *building, const struct live_lsa *lsa,
                            const struct ip_prefix *prefix)
{
    map_intern(&building->link_prefixes,
               &(struct link_prefix){.interface = interface_of(lsa), .prefix = *prefix}, NULL);
}

bool interfaces_has_prefix(const struct building *building, const struct area *area,
                           const struct link *link, const struct ip_prefix *prefix)
{
    struct link_prefix key = {.interface = {area->id, link->router, link->interface_id},
                              .prefix = *prefix};
    return map_find(&building->link_prefixes, &key) != NULL;
}

/* Where no LSA gives the address, the source of the Hellos does (RFC 5340 4.8.2). */
static void note_speaker(struct building *building, const struct speaker *speaker)
{
    struct interface_key key = {speaker->key.area, speaker->key.router, speaker->key.interface_id};
    if (building->model->version == 2) {
        bool unnumbered = speaker->hello.mask == 0 || speaker->hello.mask == UINT32_MAX;
        if (!unnumbered || speaker->neighbors.count != 1)
            return;
        key.id = speaker->neighbors.at[0];
    }
    struct interface *interface = map_intern(&building->interfaces, &key, NULL);
    if (!interface->speaker || speaker->time > interface->speaker->time)
        interface->speaker = speaker;
}

static void address_link(const struct building *building, const struct area *area,
                         struct link *link)
{
    bool v2 = building->model->version == 2;
    if (v2 && link->interface_id >= IF_INDEX_LIMIT) {
        link->ipv4 = address_ipv4(link->interface_id);
        return;
    }
    struct interface_key key = {area->id, link->router, v2 ? link->neighbor : link->interface_id};
    const struct interface *interface = map_find(&building->interfaces, &key);
    if (!interface)
        return;
    link->ipv4 = interface->ipv4;
    link->ipv6 = interface->ipv6;
    if (interface->speaker)
        fill_address(&link->ipv4, &link->ipv6, &interface->speaker->key.address);
}

void interfaces_address_links(struct building *building)
{
    MAP_EACH (const struct speaker, speaker, &building->model->instance->speakers)
        note_speaker(building, speaker);
    VEC_EACH (struct area, area, building->model->areas)
        VEC_EACH (struct link, link, area->links)
            address_link(building, area, link);
}
