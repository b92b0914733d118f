#include "libspf/analysis/listing.h"

static int compare_listed(const void *left, const void *right)
{
    const struct listed_lsa *first = left, *second = right;
    const struct lsa_key *a = &first->entry->key, *b = &second->entry->key;
    if ((first->scope == SCOPE_AS) != (second->scope == SCOPE_AS))
        return first->scope == SCOPE_AS ? 1 : -1;
    if (a->area != b->area)
        return ORDER(a->area, b->area);
    if ((a->type & FUNCTION_CODE) != (b->type & FUNCTION_CODE))
        return ORDER(a->type & FUNCTION_CODE, b->type & FUNCTION_CODE);
    if (a->type != b->type)
        return ORDER(a->type, b->type);
    return a->id != b->id ? ORDER(a->id, b->id) : ORDER(a->adv_router, b->adv_router);
}

struct listing list_lsas(struct pool *pool, const struct lsdb_instance *instance)
{
    struct listing listing = {0};
    uint8_t version = instance->context.version;
    MAP_EACH (const struct lsdb_entry, entry, &instance->entries) {
        const struct lsa_copy *copy = lsdb_live(instance, entry);
        if (!copy)
            continue;
        struct lsa lsa = copy_lsa(copy);
        VEC_PUSH(pool, listing,
                 (struct listed_lsa){.entry = entry,
                                     .copy = copy,
                                     .kind = lsa_kind(version, &lsa),
                                     .scope = lsa_scope(version, lsa.header.type),
                                     .age = copy_age(copy, lsdb_clock(instance, entry))});
    }
    VEC_SORT(listing, compare_listed);
    return listing;
}

struct lsa listed_lsa_now(const struct listed_lsa *listed, uint8_t *bytes)
{
    struct lsa_copy now = *listed->copy;
    now.bytes = memcpy(bytes, now.bytes, now.header.length);
    now.header.age = (uint16_t)listed->age;
    unsigned age_field = listed->age | (now.header.do_not_age ? DO_NOT_AGE : 0);
    bytes[0] = (uint8_t)(age_field >> 8);
    bytes[1] = (uint8_t)age_field;
    return copy_lsa(&now);
}

struct digest_sink {
    struct item_sink sink;
    const struct ip_prefix *wanted;
    bool of_one_topology;
    unsigned topology;
    bool counted; /* the link, prefix or ASBR whose metrics are being read */
    struct lsa_digest digest;
};

static bool is_wanted(const struct ip_prefix *wanted, const struct item *item)
{
    if (!wanted || (item->kind != ITEM_PREFIX && item->kind != ITEM_NETWORK))
        return false;
    const struct ip_prefix *prefix =
        item->kind == ITEM_PREFIX ? &item->prefix.prefix : &item->network.prefix;
    return prefixes_overlap(prefix, wanted);
}

static void digest_item(struct item_sink *sink, const struct item *item)
{
    struct digest_sink *digester = (struct digest_sink *)sink;
    struct lsa_digest *digest = &digester->digest;
    digest->has_wanted_prefix |= is_wanted(digester->wanted, item);
    if (item->kind == ITEM_LINK || item->kind == ITEM_PREFIX || item->kind == ITEM_BORDER_ROUTER) {
        digest->has_metrics = digest->topologies[item->metric.topology] = true;
        digest->has_other_topologies |= item->metric.topology != 0;
        digester->counted &= !item->metric.first;
        if (digester->counted ||
            (digester->of_one_topology && item->metric.topology != digester->topology))
            return;
        digester->counted = true;
    }
    if ((size_t)item->kind < ITEM_KINDS && digest->counts[item->kind]++ == 0)
        digest->first[item->kind] = *item;
}

struct lsa_digest lsa_digest(const struct lsa *lsa, const struct lsa_context *context,
                             const struct ip_prefix *wanted)
{
    struct digest_sink digester = {.sink = {digest_item}, .wanted = wanted};
    lsa_read(lsa, context, &digester.sink, NULL);
    return digester.digest;
}

struct lsa_digest lsa_digest_in(const struct lsa *lsa, const struct lsa_context *context,
                                unsigned topology)
{
    struct digest_sink digester = {
        .sink = {digest_item}, .of_one_topology = true, .topology = topology};
    lsa_read(lsa, context, &digester.sink, NULL);
    return digester.digest;
}

/* All topologies share the network-LSAs (RFC 4915 3.6). */
bool lsa_serves_topology(const struct listed_lsa *listed, const struct lsa_digest *digest,
                         unsigned topology)
{
    if (digest->has_metrics)
        return digest->topologies[topology];
    return topology == 0 || listed->kind->role == ROLE_NETWORK;
}

bool lsa_is_in_area(const struct lsdb_instance *instance, const struct listed_lsa *listed,
                    uint32_t area)
{
    if (listed->scope != SCOPE_AS)
        return listed->entry->key.area == area;
    const struct lsdb_area *heard = map_find(&instance->areas, &area);
    return heard && heard->carrier_bit & listed->entry->carriers;
}
