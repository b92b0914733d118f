#include "cli/answers/lsa_gist.h"

#include "libparse/ospf/lsa_opaque.h"
#include "libparse/ospf/packet_walk.h"

enum { LISTED_TOPOLOGIES = 8 };

struct gist {
    struct out *out;
    const struct lsa_digest *digest;
    bool begun;
};

static struct out *phrase(struct gist *gist, const char *words)
{
    out_text(gist->out, gist->begun ? ", " : "");
    out_text(gist->out, words);
    gist->begun = true;
    return gist->out;
}

static const struct item *first_item(const struct gist *gist, enum item_kind kind)
{
    return gist->digest->counts[kind] ? &gist->digest->first[kind] : NULL;
}

static void write_count(struct gist *gist, enum item_kind kind, const char *noun)
{
    if (gist->digest->counts[kind])
        out_count(phrase(gist, ""), gist->digest->counts[kind], noun);
}

static void write_router(struct gist *gist, const struct item_router *router)
{
    static const struct flag_name roles[] = {
        {ROUTER_B, "ABR"},
        {ROUTER_E, "ASBR"},
        {ROUTER_V, "virtual link end"},
        {ROUTER_NT, "NSSA translator"},
        {ROUTER_H, "host router"},
    };
    write_count(gist, ITEM_LINK, "link");
    write_count(gist, ITEM_PREFIX, "stub");
    if (!gist->begun)
        phrase(gist, "no links");
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        if (router->flags & roles[i].bit)
            phrase(gist, roles[i].name);
}

static void write_metric(struct gist *gist, const char *label, const struct item_metric *metric)
{
    if (metric->value == LS_INFINITY)
        phrase(gist, "unreachable");
    else
        out_number(phrase(gist, label), metric->value);
}

static void write_prefix(struct out *out, const struct item_prefix *prefix)
{
    out_prefix(out, &prefix->prefix);
    if (prefix->source.address.family) {
        out_text(out, " from ");
        out_prefix(out, &prefix->source);
    }
}

static void write_prefixes(struct gist *gist, enum lsa_role role, const struct item *item)
{
    const struct item_prefix *prefix = &item->prefix;
    size_t count = gist->digest->counts[ITEM_PREFIX];
    if (count > 1 && gist->out->whole) {
        write_count(gist, ITEM_PREFIX, "prefix");
        return;
    }
    write_prefix(phrase(gist, ""), prefix);
    if (count > 1) {
        out_text(gist->out, " and ");
        out_number(gist->out, count - 1);
        out_text(gist->out, " more");
    } else if (role == ROLE_EXTERNAL || role == ROLE_NSSA) {
        write_metric(gist, prefix->type2 ? "type 2 metric " : "type 1 metric ", &item->metric);
    } else if (role != ROLE_LINK) {
        write_metric(gist, "metric ", &item->metric);
    }
    if (count == 1 && prefix->forwarding.family)
        out_address(phrase(gist, "via "), &prefix->forwarding);
    if (count == 1 && prefix->tag)
        out_number(phrase(gist, "tag "), prefix->tag);
    if (role == ROLE_NSSA && prefix->options & PREFIX_P)
        phrase(gist, "P bit");
}

static void write_topologies(struct gist *gist)
{
    size_t count = 0;
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!gist->digest->topologies[id] || (++count > LISTED_TOPOLOGIES && !gist->out->whole))
            continue;
        out_text(gist->out, count == 1 ? " [MT " : " ");
        out_number(gist->out, id);
    }
    out_text(gist->out, count > LISTED_TOPOLOGIES && !gist->out->whole ? " ...]" : "]");
}

struct lister {
    struct item_sink sink;
    struct out *out;
    const char *joint; /* before the next entry */
    bool has_routers, has_prefixes;
    struct ip_prefix last_prefix, last_source;
    uint32_t last_neighbor;
};

static struct out *next_entry(struct lister *lister)
{
    out_text(lister->out, lister->joint);
    lister->joint = ", ";
    return lister->out;
}

/* A link or a prefix is an item for each of its topologies. */
static void list_item(struct item_sink *sink, const struct item *item)
{
    struct lister *lister = (struct lister *)sink;
    const struct item_prefix *prefix = &item->prefix;
    if (item->kind == ITEM_ATTACHED_ROUTER && lister->has_routers) {
        out_router(next_entry(lister), item->attached_router);
    } else if (item->kind == ITEM_LINK && lister->has_routers && item->link.type != LINK_TRANSIT &&
               item->link.neighbor != lister->last_neighbor) {
        out_router(next_entry(lister), lister->last_neighbor = item->link.neighbor);
    } else if (item->kind == ITEM_PREFIX && lister->has_prefixes &&
               (prefix_compare(&prefix->prefix, &lister->last_prefix) ||
                prefix_compare(&prefix->source, &lister->last_source))) {
        lister->last_prefix = prefix->prefix;
        lister->last_source = prefix->source;
        write_prefix(next_entry(lister), prefix);
    }
}

void out_lsa_members(struct out *out, const struct listed_lsa *listed,
                     const struct lsa_context *context, const struct lsa_digest *digest)
{
    struct lsa lsa = copy_lsa(listed->copy);
    struct lister lister = {.sink = {list_item},
                            .out = out,
                            .joint = ": ",
                            .has_routers = true,
                            .has_prefixes =
                                digest->counts[ITEM_PREFIX] > 1 || digest->counts[ITEM_ROUTER]};
    if (lister.has_prefixes || digest->counts[ITEM_ATTACHED_ROUTER])
        lsa_read(&lsa, context, &lister.sink, NULL);
}

void out_carried_prefixes(struct out *out, const struct ospf_packet *packet,
                          const struct lsa_context *context)
{
    struct lister lister = {
        .sink = {list_item}, .out = out, .joint = "; prefixes: ", .has_prefixes = true};
    if (packet->type != PACKET_UPDATE || packet->error.status != READ_OK)
        return;
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa lsa; packet_next_lsa(&walk, &lsa);)
        lsa_read(&lsa, context, &lister.sink, NULL);
}

/* RFC 5250 3: the first byte of the id tells what an opaque LSA is. */
static void write_opaque_type(struct gist *gist, uint32_t id)
{
    const char *name = opaque_type_name(id >> 24);
    if (name)
        phrase(gist, name);
    else
        out_number(phrase(gist, "opaque type "), id >> 24);
}

void out_lsa_gist(struct out *out, uint8_t version, const struct listed_lsa *listed,
                  const struct lsa_digest *digest)
{
    struct gist gist = {.out = out, .digest = digest};
    const struct lsa_header *header = &listed->copy->header;
    const struct item *router = first_item(&gist, ITEM_ROUTER);
    const struct item *network = first_item(&gist, ITEM_NETWORK);
    const struct item *address = first_item(&gist, ITEM_INTERFACE_ADDRESS);
    const struct item *prefix = first_item(&gist, ITEM_PREFIX);
    const struct item *border = first_item(&gist, ITEM_BORDER_ROUTER);
    const struct item *name = first_item(&gist, ITEM_HOST_NAME);
    if (version == 2 && listed->kind->role == ROLE_INFORMATION)
        write_opaque_type(&gist, header->id);
    if (network && network->network.prefix.address.family)
        out_prefix(phrase(&gist, ""), &network->network.prefix);
    write_count(&gist, ITEM_ATTACHED_ROUTER, "router");
    if (address)
        out_address(phrase(&gist, ""), &address->interface_address);
    if (router)
        write_router(&gist, &router->router);
    else if (prefix)
        write_prefixes(&gist, listed->kind->role, prefix);
    if (border) {
        out_router(phrase(&gist, "ASBR "), border->border_router.router);
        write_metric(&gist, "metric ", &border->metric);
    }
    if (name)
        out_untrusted_bytes(phrase(&gist, "host name "), name->host_name.bytes,
                            strnlen((const char *)name->host_name.bytes, name->host_name.size));
    if (!gist.begun)
        out_count(phrase(&gist, ""), header->length, "byte");
    if (header->do_not_age && !lsa_is_inferred(header))
        phrase(&gist, "DoNotAge");
    if (digest->has_other_topologies)
        write_topologies(&gist);
}
