/* An LSA's items become nodes, links, LANs and advertisements. */
#include "libspf/model/building.h"

enum { IPV6_UNICAST_INSTANCES = 32 /* RFC 5838 2.1 */ };

struct collector {
    struct item_sink sink;
    struct building *building;
    struct model *model;
    const struct live_lsa *lsa;
    struct item_reference reference;
    uint64_t seen[TOPOLOGIES / 64]; /* the MT-IDs of the current link or prefix */
    struct link *link;              /* whose metrics are being gathered */
    struct metric *metrics;
};

static const struct advert_extra no_extra;

/* False for a metric that routers ignore: RFC 4915 3.4, 3.7 and 4.5. */
static bool admit_metric(struct collector *in, const struct item_metric *item,
                         struct metric *metric)
{
    if (item->first)
        memset(in->seen, 0, sizeof in->seen);
    *metric = (struct metric){item->value, item->topology, USE_ALWAYS};
    if (item->tagged) {
        uint64_t *word = &in->seen[item->topology / 64], bit = UINT64_C(1) << item->topology % 64;
        if (*word & bit)
            return false;
        *word |= bit;
    }
    if (in->lsa->kind->encoding == ENCODING_MT)
        metric->use = USE_IF_MT;
    if (in->model->version != 2)
        return true;
    if (item->topology != 0)
        return item->topology < V2_TOPOLOGIES;
    if (in->lsa->kind->role != ROLE_ROUTER)
        return !item->tagged;
    metric->use = item->tagged ? USE_IF_EXCLUDING : USE_UNLESS_EXCLUDING;
    return true;
}

static void take_router(struct collector *in, const struct item_router *router)
{
    const struct model *model = in->model;
    bool v2 = model->version == 2;
    struct node node = {.id = in->lsa->entry->key.adv_router,
                        .flags = router->flags,
                        .options = router->options,
                        .transit = v2 || router->options & V3_OPTION_R,
                        .routes_ipv6 = v2 || router->options & V3_OPTION_V6 ||
                                       (model->instance_id >= IPV6_UNICAST_INSTANCES &&
                                        router->options & V3_OPTION_AF),
                        .lsa = in->lsa->entry};
    VEC_PUSH(model->pool, in->lsa->area->nodes, node);
}

static void finish_link(struct collector *in)
{
    if (in->link)
        in->link->metrics =
            pool_copy(in->model->pool, in->metrics, in->link->metric_count * sizeof *in->metrics);
    in->link = NULL;
}

static void begin_link(struct collector *in, const struct item_link *item)
{
    finish_link(in);
    if (item->type != LINK_POINT_TO_POINT && item->type != LINK_TRANSIT &&
        item->type != LINK_VIRTUAL)
        return;
    struct link link = {.router = in->lsa->entry->key.adv_router,
                        .type = item->type,
                        .neighbor = item->neighbor,
                        .interface_id = item->interface_id,
                        .neighbor_interface_id = item->neighbor_interface_id,
                        .lsa = in->lsa->entry};
    VEC_PUSH(in->model->pool, in->lsa->area->links, link);
    in->link = VEC_LAST(in->lsa->area->links);
}

static void take_link(struct collector *in, const struct item *item)
{
    struct metric metric;
    if (item->metric.first)
        begin_link(in, &item->link);
    if (!admit_metric(in, &item->metric, &metric) || !in->link ||
        in->link->metric_count > TOPOLOGIES)
        return;
    if (metric.topology == 0 && !precedence_admits_default(in->building, in->lsa, NULL))
        metric.use = USE_UNLESS_MT;
    in->metrics[in->link->metric_count++] = metric;
}

static void take_network(struct collector *in, const struct item_network *network)
{
    const struct lsdb_entry *entry = in->lsa->entry;
    struct lan lan = {.id = entry->key.id,
                      .dr = entry->key.adv_router,
                      .mt_only = in->lsa->kind->encoding == ENCODING_MT,
                      .lsa = entry};
    if (!is_host_prefix(&network->prefix)) /* RFC 6860: a host mask hides the network */
        lan.prefix = network->prefix;
    VEC_PUSH(in->model->pool, in->lsa->area->lans, lan);
    struct advert advert = {.prefix = network->prefix,
                            .kind = ADVERT_LAN,
                            .sole_origin = true,
                            .metric = {.use = USE_IN_EVERY_TOPOLOGY},
                            .adv_router = lan.dr,
                            .target = lan.dr,
                            .lan_id = lan.id,
                            .extra = &no_extra,
                            .lsa = entry};
    if (lan.prefix.address.family != FAMILY_NONE)
        VEC_PUSH(in->model->pool, in->lsa->area->adverts, advert);
}

static void attach_to_reference(const struct collector *in, struct advert *advert)
{
    struct area *area = in->lsa->area;
    advert->target = in->reference.adv_router;
    if (in->reference.to_router)
        return;
    advert->kind = ADVERT_LAN;
    advert->lan_id = in->reference.id;
    if (in->lsa->kind->encoding == ENCODING_MT && !area_lan(area, advert->lan_id, advert->target))
        advert->lan_id = mt_dr_lan(in->building, area, advert);
    const struct lan *found = area_lan(area, advert->lan_id, advert->target);
    if (!found || advert->extra->source.address.family != FAMILY_NONE)
        return;
    struct ip_prefix *name = &area->lans.at[found - area->lans.at].prefix;
    if (name->address.family == FAMILY_NONE || prefix_compare(&advert->prefix, name) > 0)
        *name = advert->prefix;
}

static const struct advert_extra *extra_of(struct pool *pool, const struct item_prefix *item)
{
    struct advert_extra extra = {.forwarding = item->forwarding, .tag = item->tag};
    if (item->source.length > 0) /* ::/0 and no source are the same */
        extra.source = item->source;
    if (!extra.source.length && extra.forwarding.family == FAMILY_NONE && !extra.tag)
        return &no_extra;
    return pool_copy(pool, &extra, sizeof extra);
}

static void take_advert(struct collector *in, const struct item *item)
{
    static const uint8_t kinds[LSA_ROLES] = {[ROLE_ROUTER] = ADVERT_STUB,
                                             [ROLE_INTRA_AREA_PREFIX] = ADVERT_STUB,
                                             [ROLE_INTER_AREA_PREFIX] = ADVERT_SUMMARY,
                                             [ROLE_INTER_AREA_ROUTER] = ADVERT_ASBR,
                                             [ROLE_NSSA] = ADVERT_NSSA,
                                             [ROLE_EXTERNAL] = ADVERT_EXTERNAL};
    const struct live_lsa *lsa = in->lsa;
    uint32_t router = lsa->entry->key.adv_router;
    unsigned kind = kinds[lsa->kind->role];
    struct advert advert = {.kind = kind & ADVERT_KIND_MASK,
                            .adv_router = router,
                            .target = router,
                            .extra = &no_extra,
                            .lsa = lsa->entry};
    if (!admit_metric(in, &item->metric, &advert.metric))
        return;
    if (item->kind == ITEM_BORDER_ROUTER) {
        advert.target = item->border_router.router;
    } else {
        advert.prefix = item->prefix.prefix;
        advert.options = item->prefix.options;
        advert.type2 = item->prefix.type2;
        advert.extra = extra_of(in->model->pool, &item->prefix);
    }
    if (lsa->kind->role == ROLE_INTRA_AREA_PREFIX) {
        if (!in->reference.to_router && !in->reference.to_network)
            return;
        attach_to_reference(in, &advert);
    }
    struct adverts *adverts = lsa->area ? &lsa->area->adverts : &in->model->externals;
    if (advert.metric.topology == 0 && !precedence_admits_default(in->building, lsa, &advert))
        advert.metric.use = USE_UNLESS_MT;
    VEC_PUSH(in->model->pool, *adverts, advert);
}

static void take_item(struct item_sink *sink, const struct item *item)
{
    struct collector *in = (struct collector *)sink;
    if (item->kind == ITEM_ROUTER)
        take_router(in, &item->router);
    else if (item->kind == ITEM_LINK)
        take_link(in, item);
    else if (item->kind == ITEM_NETWORK)
        take_network(in, &item->network);
    else if (item->kind == ITEM_ATTACHED_ROUTER)
        VEC_PUSH(in->model->pool, VEC_LAST(in->lsa->area->lans)->routers, item->attached_router);
    else if (item->kind == ITEM_REFERENCE)
        in->reference = item->reference;
    else if (item->kind == ITEM_INTERFACE_ADDRESS)
        interfaces_note_address(in->building, in->lsa, &item->interface_address);
    else if (item->kind == ITEM_PREFIX && in->lsa->kind->role == ROLE_LINK)
        interfaces_note_prefix(in->building, in->lsa, &item->prefix.prefix);
    else if (item->kind == ITEM_PREFIX || item->kind == ITEM_BORDER_ROUTER)
        take_advert(in, item);
}

static bool carries_routes(const struct model *model, const struct live_lsa *lsa)
{
    const struct lsa_key *key = &lsa->entry->key;
    enum lsa_role role = lsa->kind->role;
    if (role == ROLE_ROUTER && model->version == 2)
        return key->id == key->adv_router; /* RFC 2328 12.1.4: no router would look it up */
    return role != ROLE_UNKNOWN && role != ROLE_INFORMATION &&
           (role == ROLE_EXTERNAL) == !lsa->area;
}

void collect_lsa(struct building *building, const struct live_lsa *lsa)
{
    if (!carries_routes(building->model, lsa))
        return;
    struct metric metrics[TOPOLOGIES + 1];
    struct collector in = {.sink = {take_item},
                           .building = building,
                           .model = building->model,
                           .lsa = lsa,
                           .metrics = metrics};
    struct lsa bytes = copy_lsa(lsa->copy);
    lsa_read(&bytes, &in.model->instance->context, &in.sink, NULL);
    finish_link(&in);
}
