#include "libspf/bounds.h"
#include "libspf/model/building.h"
#include "libspf/model/mt_capability.h"
#include "libspf/words.h"

/* Prefixes refer to routers and LANs, so those come first. */
enum round { ROUND_MT_GRAPH, ROUND_GRAPH, ROUND_MT_PREFIXES, ROUND_PREFIXES };

static enum round round_of(const struct lsa_kind *kind)
{
    bool mt = kind->encoding == ENCODING_MT;
    if (kind->role == ROLE_ROUTER || kind->role == ROLE_NETWORK || kind->role == ROLE_LINK)
        return mt ? ROUND_MT_GRAPH : ROUND_GRAPH;
    return mt ? ROUND_MT_PREFIXES : ROUND_PREFIXES;
}

static void list_areas(struct model *model)
{
    MAP_EACH (const struct lsdb_area, area, &model->instance->areas)
        VEC_PUSH(model->pool, model->areas, (struct area){.id = area->id});
    VEC_SORT(model->areas, compare_u32);
}

static void list_lsa(struct building *building, const struct lsdb_entry *entry,
                     const struct lsa_copy *copy)
{
    struct model *model = building->model;
    struct lsa lsa = copy_lsa(copy);
    struct live_lsa live = {entry, copy, lsa_kind(model->version, &lsa), NULL};
    if (lsa_scope(model->version, lsa.header.type) != SCOPE_AS)
        live.area = &model->areas.at[VEC_LOWER_BOUND(model->areas, &entry->key.area, compare_u32)];
    VEC_PUSH(building->scratch, building->lsas, live);
}

static void collect_round(struct building *building, enum round round)
{
    VEC_EACH (const struct live_lsa, lsa, building->lsas)
        if (round_of(lsa->kind) == round && precedence_admits(building, lsa))
            collect_lsa(building, lsa);
}

static int compare_sources(const struct lsdb_entry *a, const struct lsdb_entry *b)
{
    return a->key.type != b->key.type ? ORDER(a->key.type, b->key.type)
                                      : ORDER(a->key.id, b->key.id);
}

static int compare_fragments(const void *left, const void *right)
{
    const struct node *a = left, *b = right;
    return a->id != b->id ? ORDER(a->id, b->id) : compare_sources(a->lsa, b->lsa);
}

/* It adds its flags, as a router may be an ASBR in other topologies only. */
static void merge_encoding(const struct building *building, const struct area *area,
                           struct node *node, const struct node *second)
{
    node->flags |= second->flags;
    if (lsa_kind_of_type(3, (uint16_t)second->lsa->key.type)->encoding != ENCODING_MT)
        return;
    if (precedence_replaces_router(building, area->id, node->id)) {
        node->options = second->options;
        node->transit = second->transit;
        node->routes_ipv6 = second->routes_ipv6;
    }
    node->mt_differs = second->transit != node->transit;
}

/* RFC 5340 4.8.1: a router's LSAs are fragments of one, with the bits of the smallest id. */
static void merge_nodes(const struct building *building, struct area *area)
{
    size_t kept = 0;
    uint32_t previous_type = 0;
    VEC_SORT(area->nodes, compare_fragments);
    VEC_EACH (struct node, fragment, area->nodes) {
        uint32_t type = fragment->lsa->key.type;
        if (!kept || area->nodes.at[kept - 1].id != fragment->id) {
            fragment->encodings = precedence_encodings(building, area->id, fragment->id);
            area->nodes.at[kept++] = *fragment;
        } else if (type != previous_type) {
            merge_encoding(building, area, &area->nodes.at[kept - 1], fragment);
        }
        previous_type = type;
    }
    area->nodes.count = kept;
}

static int compare_lan_versions(const void *left, const void *right)
{
    const struct lan *a = left, *b = right;
    int order = compare_lans(a, b);
    return order ? order : compare_sources(b->lsa, a->lsa);
}

/* Of one LAN in two encodings, the later design counts. */
static void merge_lans(struct area *area)
{
    size_t kept = 0;
    VEC_SORT(area->lans, compare_lan_versions);
    VEC_EACH (struct lan, lan, area->lans) {
        VEC_SORT_UNIQUE(lan->routers, compare_u32);
        if (!kept || compare_lans(&area->lans.at[kept - 1], lan) != 0)
            area->lans.at[kept++] = *lan;
        else
            area->lans.at[kept - 1].mt_only &= lan->mt_only;
    }
    area->lans.count = kept;
}

static bool same_adjacency(const struct link *a, const struct link *b)
{
    return a->router == b->router && a->type == b->type && a->neighbor == b->neighbor &&
           a->interface_id == b->interface_id &&
           a->neighbor_interface_id == b->neighbor_interface_id;
}

static void add_metrics(struct pool *pool, struct link *link, const struct link *more)
{
    struct metric *metrics =
        POOL_ARRAY(pool, struct metric, link->metric_count + more->metric_count);
    memcpy(metrics, link->metrics, link->metric_count * sizeof *metrics);
    link->metrics = metrics;
    for (uint32_t i = 0; i < more->metric_count; i++)
        if (!link_metric(link, more->metrics[i].topology, more->metrics[i].use == USE_UNLESS_MT))
            metrics[link->metric_count++] = more->metrics[i];
}

/* A link that two encodings describe, each for some topologies, is one link. */
static void merge_links(struct pool *pool, struct area *area)
{
    size_t kept = 0;
    VEC_SORT(area->links, compare_links);
    VEC_EACH (const struct link, link, area->links) {
        struct link *last = kept ? &area->links.at[kept - 1] : NULL;
        if (last && same_adjacency(last, link) && last->lsa->key.type != link->lsa->key.type)
            add_metrics(pool, last, link);
        else
            area->links.at[kept++] = *link;
    }
    area->links.count = kept;
}

enum { RIVALS_WEIGHED = 16 };

struct interface_claim {
    uint32_t router, address;
};

/* An LSA left by a DR's former router id shares its id with the true one, so weigh them. */
static uint32_t dr_of(const struct area *area, const struct map *claims, const struct link *link)
{
    uint32_t id = link->neighbor_interface_id, dr = 0;
    size_t first = VEC_LOWER_BOUND(area->lans, &id, compare_u32);
    int best = -1;
    for (size_t i = first; i < area->lans.count && i < first + RIVALS_WEIGHED; i++) {
        const struct lan *lan = &area->lans.at[i];
        if (lan->id != id)
            break;
        int score = 4 * (map_find(claims, &(struct interface_claim){lan->dr, id}) != NULL) +
                    2 * lan_lists(lan, link->router);
        const struct lan *rival = best < 0 ? NULL : area_lan(area, id, dr);
        score += rival && lan->lsa->copies->birth > rival->lsa->copies->birth;
        if (score > best) {
            best = score & ~1;
            dr = lan->dr;
        }
    }
    return dr;
}

static bool lan_is_inferred(const struct lan *lan)
{
    return lsa_is_inferred(&lan->lsa->copies->header);
}

/*
 * An inferred LSA has a LAN's prefix in place of its DR's address. So an inferred link leads to a
 * LAN with that prefix, a real one if it can; and a real link leads to the inferred LAN that holds
 * its DR's address, unless a real LAN has that id.
 */
static void link_by_prefix(const struct area *area, struct link *link)
{
    uint32_t id = link->neighbor_interface_id;
    struct ip_address address = address_ipv4(id);
    bool inferred = interface_is_invented(link->interface_id);
    size_t first = VEC_LOWER_BOUND(area->lans, &id, compare_u32);
    int best = -1;
    if (!inferred && link->neighbor)
        return;
    for (size_t i = first < RIVALS_WEIGHED ? 0 : first - RIVALS_WEIGHED;
         i < area->lans.count && i < first + RIVALS_WEIGHED; i++) {
        const struct lan *lan = &area->lans.at[i];
        if (!prefix_holds(&lan->prefix, &address) || (!inferred && !lan_is_inferred(lan)))
            continue;
        int score = 4 * lan_lists(lan, link->router) + 2 * !lan_is_inferred(lan) +
                    (address_compare(&lan->prefix.address, &address) == 0);
        if (score > best) {
            best = score;
            link->neighbor = lan->dr;
            link->neighbor_interface_id = lan->id;
        }
    }
}

/* An OSPFv2 transit link names its LAN by the DR's address alone. */
static void name_drs(struct pool *scratch, struct area *area)
{
    struct map claims =
        map_make(scratch, sizeof(struct interface_claim), sizeof(struct interface_claim));
    VEC_EACH (const struct link, link, area->links)
        if (link->type == LINK_TRANSIT && link->interface_id == link->neighbor_interface_id)
            map_intern(&claims, &(struct interface_claim){link->router, link->interface_id}, NULL);
    VEC_EACH (struct link, link, area->links)
        if (link->type == LINK_TRANSIT)
            link->neighbor = dr_of(area, &claims, link);
}

static void settle_graphs(const struct building *building)
{
    struct model *model = building->model;
    VEC_EACH (struct area, area, model->areas) {
        merge_nodes(building, area);
        if (area->nodes.count > LIMIT_ROUTERS)
            pool_refuse(model->pool, "more than %d routers in area %s", LIMIT_ROUTERS,
                        area_id_text(area->id).text);
        merge_lans(area);
        if (model->version == 2)
            name_drs(building->scratch, area);
        if (model->version == 2 && model->instance->has_inferred)
            VEC_EACH (struct link, link, area->links)
                if (link->type == LINK_TRANSIT)
                    link_by_prefix(area, link);
        merge_links(model->pool, area);
    }
}

static struct building begin(struct pool *pool, const struct lsdb_instance *instance,
                             const struct settings *settings)
{
    struct model *model = POOL_NEW(pool, struct model);
    *model = (struct model){.pool = pool,
                            .instance = instance,
                            .settings = *settings,
                            .version = instance->context.version,
                            .instance_id = instance->context.instance};
    return (struct building){.model = model, .scratch = pool_new(pool)};
}

static void reserve_externals(const struct building *building)
{
    size_t count = 0;
    VEC_EACH (const struct live_lsa, lsa, building->lsas)
        count += lsa->kind->role == ROLE_EXTERNAL;
    VEC_RESERVE(building->model->pool, building->model->externals, count);
}

static void collect_all(struct building *building)
{
    reserve_externals(building);
    precedence_collect(building);
    mt_dr_collect(building);
    interfaces_begin(building);
    collect_round(building, ROUND_MT_GRAPH);
    collect_round(building, ROUND_GRAPH);
    settle_graphs(building);
    collect_round(building, ROUND_MT_PREFIXES);
    collect_round(building, ROUND_PREFIXES);
    collect_sr_te(building);
}

static uint64_t carriers_of_externals(const struct model *model)
{
    uint64_t carriers = 0;
    VEC_EACH (const struct advert, advert, model->externals)
        carriers |= advert->lsa->carriers;
    return carriers;
}

static void complete_areas(struct building *building, uint64_t external_carriers)
{
    collect_all(building);
    apply_capabilities(building);
    interfaces_address_links(building);
    infer_settings(building, external_carriers | carriers_of_externals(building->model));
    mark_routers_without_mt(building->model);
    pool_free(building->scratch);
}

static struct model *complete(struct building *building)
{
    complete_areas(building, 0);
    model_index(building->model);
    return building->model;
}

struct model *model_build(struct pool *pool, const struct lsdb_instance *instance,
                          const struct settings *settings)
{
    struct building building = begin(pool, instance, settings);
    list_areas(building.model);
    VEC_RESERVE(building.scratch, building.lsas, map_count(&instance->entries));
    MAP_EACH (const struct lsdb_entry, entry, &instance->entries) {
        const struct lsa_copy *copy = lsdb_live(instance, entry);
        if (copy)
            list_lsa(&building, entry, copy);
    }
    return complete(&building);
}

struct model *model_excerpt(struct pool *pool, const struct lsdb_instance *instance,
                            const struct settings *settings, const struct chosen_lsa *lsas,
                            size_t count)
{
    struct building building = begin(pool, instance, settings);
    VEC_PUSH(pool, building.model->areas, (struct area){.id = count ? lsas->entry->key.area : 0});
    for (size_t i = 0; i < count; i++)
        list_lsa(&building, lsas[i].entry, lsas[i].copy);
    collect_all(&building);
    pool_free(building.scratch);
    return building.model;
}

struct area model_build_area(struct pool *pool, const struct lsdb_instance *instance,
                             const struct settings *settings, uint32_t id,
                             const struct chosen_lsa *lsas, size_t count,
                             uint64_t external_carriers)
{
    struct building building = begin(pool, instance, settings);
    VEC_PUSH(pool, building.model->areas, (struct area){.id = id});
    for (size_t i = 0; i < count; i++)
        list_lsa(&building, lsas[i].entry, lsas[i].copy);
    complete_areas(&building, external_carriers);
    index_area(building.model, building.model->areas.at);
    return building.model->areas.at[0];
}

struct model *model_of_areas(struct pool *pool, const struct lsdb_instance *instance,
                             const struct settings *settings, struct area *areas, size_t count)
{
    struct building building = begin(pool, instance, settings);
    pool_free(building.scratch);
    building.model->areas.at = areas;
    building.model->areas.count = building.model->areas.capacity = count;
    index_across_areas(building.model);
    return building.model;
}
