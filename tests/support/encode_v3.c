/* OSPFv3: RFC 5340 A.4, and its IPv4 family of RFC 5838. Only the default metrics have a place. */
#include "tests/support/encoding.h"

enum { IPV4_UNICAST_INSTANCE = 64, PRIORITY = 1 };
enum { EXTERNAL_T = 0x01, EXTERNAL_F = 0x02, EXTERNAL_E = 0x04 };

static const uint16_t ls_types[LSA_ROLES] = {
    [ROLE_ROUTER] = 0x2001,
    [ROLE_NETWORK] = 0x2002,
    [ROLE_INTER_AREA_PREFIX] = 0x2003,
    [ROLE_INTER_AREA_ROUTER] = 0x2004,
    [ROLE_EXTERNAL] = 0x4005,
    [ROLE_NSSA] = 0x2007,
    [ROLE_LINK] = 0x0008,
    [ROLE_INTRA_AREA_PREFIX] = 0x2009,
};

/* A router in the area for which it is originating. */
struct origin {
    struct encoder *encoder;
    const struct plan_router *router;
    uint32_t area;
};

static uint32_t options_of(const struct encoder *encoder, const struct plan_router *router,
                           uint32_t area)
{
    uint32_t options = area_options(encoder->plan, area);
    if (encoder->encoding->family == FAMILY_IPV4)
        options |= V3_OPTION_AF;
    else if (!(router->flags & PLAN_NO_V6))
        options |= V3_OPTION_V6;
    return options | (router->flags & PLAN_NO_R ? 0U : V3_OPTION_R);
}

static struct octets *begin(const struct origin *origin, enum lsa_role role, uint32_t id)
{
    struct lsa_header header = {.type = ls_types[role], .id = id, .adv_router = origin->router->id};
    return &begin_lsa(origin->encoder, role, origin->area, header)->body;
}

static void put_options(struct octets *out, const struct origin *origin, unsigned first_byte)
{
    put_number(out, 1, first_byte);
    put_number(out, 3, options_of(origin->encoder, origin->router, origin->area));
}

static void put_prefix(struct octets *out, const struct origin *origin, struct ip_prefix prefix,
                       unsigned options, uint32_t metric)
{
    prefix = encoded_prefix(origin->encoder->encoding, prefix);
    put_number(out, 1, prefix.length);
    put_number(out, 1, options);
    put_number(out, 2, metric);
    put_octets(out, prefix.address.bytes, ((size_t)prefix.length + 31) / 32 * 4);
}

static struct octets *begin_router(const struct origin *origin, uint32_t id)
{
    struct octets *out = begin(origin, ROLE_ROUTER, id);
    put_options(out, origin, plan_router_bits(origin->encoder->plan, origin->router, origin->area));
    return out;
}

static void put_interface(struct octets *out, const struct plan_link *link,
                          const struct plan_end *own)
{
    VEC_EACH (const struct plan_end, end, link->ends) {
        if (link->kind == PLAN_LAN ? end != link->ends.at : end == own)
            continue;
        put_number(out, 1, link_type_of(link));
        put_number(out, 1, 0);
        put_number(out, 2, plan_cost(link, own, end)->at[0].value);
        put_number(out, 4, own->interface_id);
        put_number(out, 4, end->interface_id);
        put_number(out, 4, end->router->id);
    }
}

static bool advertises(const struct origin *origin, const struct plan_link *link,
                       const struct plan_end *end)
{
    return link->area == origin->area && end->router == origin->router && !end->silent;
}

static void encode_links(const struct origin *origin)
{
    struct octets *out = begin_router(origin, 0);
    VEC_EACH (const struct plan_link, link, origin->encoder->plan->links) {
        VEC_EACH (const struct plan_end, end, link->ends) {
            if (!advertises(origin, link, end))
                continue;
            if (origin->router->flags & PLAN_SPLIT)
                out = begin_router(origin, end->interface_id);
            put_interface(out, link, end);
        }
    }
}

static void encode_link_lsa(const struct origin *origin, const struct plan_link *link,
                            const struct plan_end *end)
{
    uint32_t ipv4 = plan_address(link, end);
    struct ip_address address =
        origin->encoder->encoding->family == FAMILY_IPV4 ? address_ipv4(ipv4) : link_local(ipv4);
    struct octets *out = begin(origin, ROLE_LINK, end->interface_id);
    put_options(out, origin, PRIORITY);
    put_octets(out, address.bytes, sizeof address.bytes);
    put_number(out, 4, link->prefix.address.family ? 1 : 0);
    if (link->prefix.address.family)
        put_prefix(out, origin, link->prefix, 0, 0);
}

/* Prefixes on their way into an intra-area-prefix-LSA. */
struct prefix_list {
    struct octets bytes;
    size_t count;
};

static void list_prefix(struct prefix_list *list, const struct origin *origin,
                        struct ip_prefix prefix, unsigned options, uint32_t metric)
{
    list->bytes.pool = origin->encoder->plan->pool;
    list->count++;
    put_prefix(&list->bytes, origin, prefix, options, metric);
}

static void encode_prefixes(const struct origin *origin, enum lsa_role referenced, uint32_t id,
                            const struct prefix_list *list)
{
    struct octets *out = begin(origin, ROLE_INTRA_AREA_PREFIX, id);
    put_number(out, 2, list->count);
    put_number(out, 2, ls_types[referenced]);
    put_number(out, 4, id);
    put_number(out, 4, origin->router->id);
    put_octets(out, list->bytes.at, list->bytes.count);
}

static void encode_interface(const struct origin *origin, const struct plan_link *link,
                             const struct plan_end *end, struct prefix_list *list)
{
    encode_link_lsa(origin, link, end);
    if (link->kind == PLAN_P2MP || link->kind == PLAN_HYBRID)
        list_prefix(list, origin, prefix_host(address_ipv4(plan_address(link, end))), PREFIX_LA, 0);
    if (link->kind == PLAN_HYBRID || (link->kind == PLAN_P2P && link->prefix.address.family))
        list_prefix(list, origin, link->prefix, 0, end->metric.at[0].value);
}

static void encode_router(struct encoder *encoder, const struct plan_router *router, uint32_t area)
{
    struct origin origin = {encoder, router, area};
    struct prefix_list list = {0};
    encode_links(&origin);
    VEC_EACH (const struct plan_link, link, encoder->plan->links)
        VEC_EACH (const struct plan_end, end, link->ends)
            if (link->kind != PLAN_VIRTUAL && advertises(&origin, link, end))
                encode_interface(&origin, link, end, &list);
    VEC_EACH (const struct plan_advert, stub, encoder->plan->adverts)
        if (stub->kind == ADVERT_STUB && stub->area == area && stub->router == router)
            list_prefix(&list, &origin, stub->prefix, stub->options, stub->metric.at[0].value);
    if (list.count)
        encode_prefixes(&origin, ROLE_ROUTER, 0, &list);
}

static void encode_lan(struct encoder *encoder, const struct plan_link *lan)
{
    const struct plan_end *dr = lan->ends.at;
    struct origin origin = {encoder, dr->router, lan->area};
    struct octets *out = begin(&origin, ROLE_NETWORK, dr->interface_id);
    put_options(out, &origin, 0);
    put_attached_routers(out, lan);
    struct prefix_list list = {0};
    list_prefix(&list, &origin, lan->prefix, 0, 0);
    encode_prefixes(&origin, ROLE_NETWORK, dr->interface_id, &list);
}

static void put_external(struct octets *out, const struct origin *origin,
                         const struct plan_advert *advert)
{
    const struct plan_value *value = advert->metric.at;
    struct ip_address forwarding = encoded_address(origin->encoder->encoding, value->forwarding);
    put_number(out, 1,
               (value->type1 ? 0U : EXTERNAL_E) | (forwarding.family ? EXTERNAL_F : 0U) |
                   (advert->tag ? EXTERNAL_T : 0U));
    put_number(out, 3, value->value);
    put_prefix(out, origin, advert->prefix, advert->options, 0);
    if (forwarding.family)
        put_octets(out, forwarding.bytes, sizeof forwarding.bytes);
    if (advert->tag)
        put_number(out, 4, advert->tag);
}

static void encode_advert(struct encoder *encoder, const struct plan_advert *advert)
{
    struct origin origin = {encoder, advert->router, advert->area};
    struct octets *out =
        begin(&origin, advert_role(advert), advert->id ? advert->id : advert->serial);
    if (advert->kind == ADVERT_SUMMARY) {
        put_number(out, 4, advert->metric.at[0].value);
        put_prefix(out, &origin, advert->prefix, advert->options, 0);
    } else if (advert->kind == ADVERT_ASBR) {
        put_number(out, 4, options_of(encoder, advert->asbr, BACKBONE));
        put_number(out, 4, advert->metric.at[0].value);
        put_number(out, 4, advert->asbr->id);
    } else {
        put_external(out, &origin, advert);
    }
}

const struct encoding encoding_v3 = {
    "v3", 3, 0, FAMILY_IPV6, options_of, encode_router, encode_lan, encode_advert,
};

const struct encoding encoding_v3_ipv4 = {
    "v3-ipv4",     3,          IPV4_UNICAST_INSTANCE, FAMILY_IPV4, options_of,
    encode_router, encode_lan, encode_advert,
};
