#include "libspf/analysis/listing.h"

/* RFC 5340 A.4.2.1: the type without its U and scope bits. OSPFv2's types are below the mask. */
enum { FUNCTION_CODE = 0x1FFF };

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

struct digester {
    struct item_sink sink;
    struct lsa_digest digest;
};

static void digest_item(struct item_sink *sink, const struct item *item)
{
    struct lsa_digest *digest = &((struct digester *)sink)->digest;
    bool has_metrics =
        item->kind == ITEM_LINK || item->kind == ITEM_PREFIX || item->kind == ITEM_BORDER_ROUTER;
    if (has_metrics && !item->metric.first)
        return;
    if (digest->counts[item->kind]++ == 0)
        digest->first[item->kind] = *item;
}

struct lsa_digest lsa_digest(const struct lsa *lsa, const struct lsa_context *context)
{
    struct digester digester = {.sink = {digest_item}};
    lsa_read(lsa, context, &digester.sink, NULL);
    return digester.digest;
}
