#include "libspf/model/subnets.h"

#include "libparse/ospf/lsa_types.h"

static const struct node *holder(const struct area *area, const struct advert *advert,
                                 const struct node *likely)
{
    if (advert->kind != ADVERT_STUB)
        return NULL;
    return likely && likely->id == advert->target ? likely : area_node(area, advert->target);
}

/* A counting sort. */
struct stub_index stub_index_of(struct pool *pool, const struct model *model,
                                const struct area *area)
{
    struct stub_index index = {model, area, POOL_ARRAY(pool, size_t, area->nodes.count + 2), NULL,
                               POOL_ARRAY(pool, bool, area->nodes.count)};
    const struct node *node = NULL;
    VEC_EACH (const struct advert, advert, area->adverts)
        if ((node = holder(area, advert, node)))
            index.first[node - area->nodes.at + 2]++;
    for (size_t i = 0; i < area->nodes.count; i++)
        index.first[i + 2] += index.first[i + 1];
    index.stubs = POOL_ARRAY(pool, const struct advert *, index.first[area->nodes.count + 1]);
    VEC_EACH (const struct advert, advert, area->adverts)
        if ((node = holder(area, advert, node)))
            index.stubs[index.first[node - area->nodes.at + 1]++] = advert;
    return index;
}

static int compare_stub_with(const void *stub, const void *prefix)
{
    return prefix_compare(&(*(const struct advert *const *)stub)->prefix, prefix);
}

static int compare_stubs(const void *left, const void *right)
{
    return compare_stub_with(left, &(*(const struct advert *const *)right)->prefix);
}

static int compare_stub_beyond(const void *stub, const void *prefix)
{
    return prefix_covers(prefix, &(*(const struct advert *const *)stub)->prefix) ? -1 : 1;
}

struct stub_list stubs_within(struct stub_list stubs, const struct ip_prefix *prefix)
{
    size_t before = VEC_LOWER_BOUND(stubs, prefix, compare_stub_with);
    if (before == stubs.count)
        return (struct stub_list){0};
    struct stub_list rest = {stubs.at + before, stubs.count - before};
    rest.count = VEC_LOWER_BOUND(rest, prefix, compare_stub_beyond);
    return rest;
}

struct stub_list stubs_on(const struct stub_index *index, uint32_t router)
{
    const struct node *node = area_node(index->area, router);
    if (!node)
        return (struct stub_list){0};
    ptrdiff_t position = node - index->area->nodes.at;
    const size_t *first = &index->first[position];
    if (!index->sorted[position]) {
        sort_array(index->stubs + first[0], first[1] - first[0], sizeof *index->stubs,
                   compare_stubs);
        index->sorted[position] = true;
    }
    return (struct stub_list){index->stubs + first[0], first[1] - first[0]};
}

void stub_index_complete(const struct stub_index *index)
{
    VEC_EACH (const struct node, node, index->area->nodes)
        (void)stubs_on(index, node->id);
}

bool subnets_include(const struct subnets *subnets, const struct ip_prefix *prefix)
{
    return VEC_FIND(*subnets, prefix, compare_leading_prefixes) != NULL;
}

struct search {
    struct item_sink sink;
    struct pool *pool;
    const struct stub_index *index;
    struct subnets found;
};

/* RFC 2328 12.4.1.1: a numbered link's stub is its subnet, or the neighbor's address. */
static void search_by_address(struct search *search, const struct link *link)
{
    struct ip_address near = address_ipv4(link->interface_id);
    bool has_far = link->reverse && !interface_is_invented(link->reverse->interface_id);
    struct ip_address far = has_far ? address_ipv4(link->reverse->interface_id) : near;
    if (link->interface_id < IF_INDEX_LIMIT)
        return;
    struct stub_list stubs = stubs_on(search->index, link->router);
    for (unsigned length = family_bits(FAMILY_IPV4) + 1; length-- > 0 && !search->found.count;) {
        struct ip_prefix prefix = prefix_make(far, length);
        if (prefix_holds(&prefix, &near) != is_host_prefix(&prefix) &&
            VEC_FIND(stubs, &prefix, compare_stub_with))
            VEC_PUSH(search->pool, search->found, prefix);
    }
}

static void take_item(struct item_sink *sink, const struct item *item)
{
    struct search *search = (struct search *)sink;
    if (item->kind == ITEM_PREFIX)
        VEC_PUSH(search->pool, search->found, item->prefix.prefix);
}

/* False if the capture has none for this end of the link. */
static bool search_link_lsas(struct search *search, const struct link *link)
{
    static const uint16_t types[] = {V3_LSA_LINK, V3_LSA_EXTENDED_LINK, V3_LSA_MT_LINK};
    const struct lsdb_instance *instance = search->index->model->instance;
    bool any = false;
    for (size_t i = 0; link && i < COUNT_OF(types); i++) {
        struct lsa_key key = {search->index->area->id, types[i], link->interface_id, link->router};
        const struct lsdb_entry *entry = map_find(&instance->entries, &key);
        const struct lsa_copy *copy = entry ? lsdb_live(instance, entry) : NULL;
        if (!copy)
            continue;
        struct lsa lsa = copy_lsa(copy);
        lsa_read(&lsa, &instance->context, &search->sink, NULL);
        any = true;
    }
    return any;
}

/* A link's prefix is advertised at the link's cost, which tells parallel links apart. */
static struct subnets stubs_priced_as(const struct search *search, const struct link *link)
{
    struct subnets priced = {0};
    struct stub_list stubs = stubs_on(search->index, link->router);
    for (size_t i = 0; i < stubs.count; i++) {
        const struct metric *cost = link_metric(link, stubs.at[i]->metric.topology, false);
        if (cost && cost->value == stubs.at[i]->metric.value)
            VEC_PUSH(search->pool, priced, stubs.at[i]->prefix);
    }
    VEC_SORT_UNIQUE(priced, compare_leading_prefixes);
    return priced;
}

static void search_both_ends(struct search *search, const struct link *link)
{
    struct subnets near = stubs_priced_as(search, link);
    struct subnets far = stubs_priced_as(search, link->reverse);
    VEC_EACH (const struct ip_prefix, prefix, near)
        if (!is_host_prefix(prefix) && subnets_include(&far, prefix))
            VEC_PUSH(search->pool, search->found, *prefix);
    search->found.guessed = search->found.count > 0;
}

struct subnets link_subnets(struct pool *pool, const struct stub_index *index,
                            const struct link *link)
{
    struct search search = {.sink = {take_item}, .pool = pool, .index = index};
    if (link->type != LINK_POINT_TO_POINT)
        return search.found;
    bool invented = interface_is_invented(link->interface_id) && link->reverse;
    if (!invented && index->model->version == 2)
        search_by_address(&search, link);
    else if (invented || (!search_link_lsas(&search, link) &&
                          !search_link_lsas(&search, link->reverse) && link->reverse))
        search_both_ends(&search, link);
    VEC_SORT_UNIQUE(search.found, compare_leading_prefixes);
    return search.found;
}
