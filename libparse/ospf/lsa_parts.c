#include "libparse/ospf/lsa_parts.h"

#include "libparse/ospf/lsa_types.h"
#include "libparse/ospf/names.h"

uint8_t field_link_type(struct dissector *d)
{
    uint8_t type = (uint8_t)field_enum(d, "link_type", 1, link_type_names);
    bool reserved = type == LINK_STUB && d->context->version == 3;
    if (type < LINK_POINT_TO_POINT || type > LINK_VIRTUAL || reserved)
        note_oddity(d, d->in.at - 1, "link_type", "is not a defined type; the link is not used");
    return type;
}

uint32_t field_v3_options(struct dissector *d)
{
    return field_flags(d, "options", 3, v3_option_names);
}

uint8_t field_prefix_options(struct dissector *d)
{
    return (uint8_t)field_flags(d, "prefix_options", 1, prefix_option_names);
}

struct ip_address field_forwarding_address(struct dissector *d, enum family family, size_t size)
{
    static const uint8_t zero[sizeof(uint32_t)];
    if (!d->fields && size == sizeof zero && cursor_available(&d->in) >= size &&
        !memcmp(d->in.bytes + d->in.at, zero, sizeof zero)) { /* as in most externals */
        cursor_skip(&d->in, size);
        return (struct ip_address){0};
    }
    struct ip_address address = field_address(d, "forwarding_address", family, size);
    if (address_is_zero(&address))
        address.family = FAMILY_NONE;
    return address;
}

uint8_t field_prefix_length(struct dissector *d)
{
    uint8_t length = field_u8(d, "prefix_length");
    if (length > family_bits(FAMILY_IPV6))
        note_malformed(d, d->in.at - 1, "prefix_length", "is above 128");
    return length;
}

struct ip_prefix field_v3_prefix(struct dissector *d, const char *name, enum family family,
                                 uint8_t length)
{
    size_t size = v3_prefix_size(length);
    bool fits = length <= family_bits(family);
    const uint8_t *bytes = field_take(d, name, size);
    struct ip_prefix prefix =
        prefix_make(address_from(fits ? family : FAMILY_IPV6, bytes, size), length);
    show_prefix(d, name, size, &prefix);
    if (fits)
        return prefix;
    note_oddity(d, d->in.at - size, name, "is too long for IPv4; it is not used (RFC 5838 2.3)");
    return (struct ip_prefix){0};
}

void yield_prefix(struct dissector *d, const struct item *item)
{
    if (item->prefix.prefix.address.family != FAMILY_NONE)
        yield(d, item);
}

void read_attached_routers(struct dissector *d)
{
    struct item item = {.kind = ITEM_ATTACHED_ROUTER};
    open_list(d, "attached_routers");
    while (bytes_left(d)) {
        item.attached_router = field_router(d, "attached_router");
        yield(d, &item);
    }
    close_group(d);
}

/* MT-OSPFv3 section 13 refers to a network-LSA by its function code alone. */
static enum lsa_role referenced_role(const struct dissector *d, uint16_t type)
{
    enum { E_ROUTER_WITHOUT_U = 0x2021, E_NETWORK_WITHOUT_U = 0x2022 };
    bool bare = d->header->type & V3_TYPE_T_BIT && type <= V2_LSA_NETWORK;
    /* An RFC 8362 body has no count before the type. Sent without the U bit, it names its like. */
    struct cursor count = d->in;
    count.at -= 2 * sizeof type;
    if ((type == E_ROUTER_WITHOUT_U || type == E_NETWORK_WITHOUT_U) &&
        !(d->header->type & V3_TYPE_U_BIT) && !take_u16(&count))
        type |= V3_TYPE_U_BIT;
    return lsa_kind_of_type(bare ? 2 : 3, type)->role;
}

void read_reference(struct dissector *d)
{
    struct item item = {.kind = ITEM_REFERENCE};
    item.reference.type = (uint16_t)field_hex(d, "referenced_type", 2);
    enum lsa_role role = referenced_role(d, item.reference.type);
    item.reference.to_router = role == ROLE_ROUTER;
    item.reference.to_network = role == ROLE_NETWORK;
    if (role != ROLE_ROUTER && role != ROLE_NETWORK)
        note_oddity(d, d->in.at - 2, "referenced_type", "names neither a router nor a network");
    item.reference.id = field_id(d, "referenced_id");
    item.reference.adv_router = field_router(d, "referenced_adv_router");
    yield(d, &item);
}

void read_interface_address(struct dissector *d, enum family family, size_t size)
{
    struct item item = {.kind = ITEM_INTERFACE_ADDRESS};
    item.interface_address = field_address(d, "interface_address", family, size);
    yield(d, &item);
}

uint32_t field_external_flags(struct dissector *d, const struct flag_name *names,
                              struct item_prefix *prefix)
{
    uint32_t flags = field_flags(d, "flags", 1, names);
    prefix->type2 = flags & EXTERNAL_E;
    show_number(d, "metric_type", 1, prefix->type2 ? 2 : 1);
    return flags;
}

void read_external_tail(struct dissector *d, uint32_t flags, uint32_t referenced_type,
                        enum family family, struct item_prefix *prefix)
{
    prefix->forwarding = flags & EXTERNAL_F ? field_forwarding_address(d, family, V3_ADDRESS_SIZE)
                                            : (struct ip_address){0};
    prefix->tag = flags & EXTERNAL_T ? field_u32(d, "tag") : 0;
    if (referenced_type)
        (void)field_id(d, "referenced_id");
}
