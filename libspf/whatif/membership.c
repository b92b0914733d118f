/* Which topologies a link or a prefix is in. */
#include "libspf/whatif/planning.h"

/* In OSPFv2 it is MT-ID 0 that a link can gain or lose, never TOS 0 (RFC 4915 4.5). */
static bool is_optional_metric(const struct metric *metric, unsigned topology)
{
    return metric->topology == topology && (metric->use == USE_ALWAYS || metric->use == USE_IF_MT ||
                                            metric->use == USE_IF_EXCLUDING);
}

static bool link_has_topology(const struct link *link, unsigned topology)
{
    for (uint32_t i = 0; link && i < link->metric_count; i++)
        if (is_optional_metric(&link->metrics[i], topology))
            return true;
    return false;
}

bool node_has_topology(const struct node *node, unsigned topology)
{
    for (size_t i = 0; node && i < node->link_count; i++)
        if (link_has_topology(&node->links[i], topology))
            return true;
    return false;
}

/* Of a thing's metrics, the one of the lowest rank is its default cost. */
static unsigned default_rank(const struct metric *metric, const struct node *owner)
{
    return metric_counts(metric, 0, owner && owner->excluding) ? 1 : metric->topology ? 3 : 2;
}

static void note_mt_lsas(const struct planning *planning, struct node *node)
{
    if (node && planning->model->version == 3)
        node->encodings |= 1U << ENCODING_MT;
}

static void add_link_metric(struct planning *planning, struct link *link, const struct node *owner,
                            struct metric like)
{
    struct metric *metrics = POOL_ARRAY(planning->pool, struct metric, link->metric_count + 1);
    const struct metric *best = link->metrics;
    uint32_t count = 0;
    for (uint32_t i = 0; i < link->metric_count; i++) {
        const struct metric *metric = &link->metrics[i];
        if (default_rank(metric, owner) < default_rank(best, owner))
            best = metric;
        if (metric->topology != like.topology || metric->use != USE_NEVER)
            metrics[count++] = *metric;
    }
    like.value = best->value;
    metrics[count++] = like;
    link->metrics = metrics;
    link->metric_count = count;
}

static bool lan_has_topology(const struct area *area, const struct advert *prefix,
                             unsigned topology)
{
    const struct lan *lan = area_lan(area, prefix->lan_id, prefix->target);
    for (size_t i = 0; lan && i < lan->routers.count; i++)
        if (link_has_topology(area_link_to_lan(area, lan->routers.at[i], lan), topology))
            return true;
    return false;
}

/* The MT-OSPFv3 draft, 13: the DR if it is switched, else the highest capable router, or NULL. */
static const struct node *mt_dr(const struct planning *planning, const struct area *area,
                                const struct advert *prefix)
{
    const struct lan *lan = area_lan(area, prefix->lan_id, prefix->target);
    const struct node *dr = area_node(model_area(planning->captured, area->id), lan->dr);
    for (size_t i = lan->routers.count; !(dr && is_switched(planning->model, dr)) && i-- > 0;)
        if (is_capable(planning, lan->routers.at[i]) && area_node(area, lan->routers.at[i]))
            return area_node(area, lan->routers.at[i]);
    return dr;
}

/* The advertisements that differ only in their topology. */
struct subject {
    struct subject_key {
        uint32_t area, adv_router, target, lan_id;
        struct ip_prefix prefix, source;
        uint8_t kind;
    } key;
    unsigned rank; /* of its default cost */
    bool present;
};

static struct subject *subject_of(struct map *subjects, const struct area *area,
                                  const struct advert *advert)
{
    struct subject_key key;
    memset(&key, 0, sizeof key);
    key.area = area ? area->id : 0;
    key.adv_router = advert->kind == ADVERT_LAN ? 0 : advert->adv_router;
    key.target = advert->target;
    key.lan_id = advert->lan_id;
    key.prefix = advert->prefix;
    key.source = advert->extra->source;
    key.kind = advert->kind;
    return map_intern(subjects, &key, NULL);
}

static void copy_advert(struct planning *planning, struct area *area, struct advert advert,
                        struct metric like)
{
    if (advert.kind != ADVERT_ASBR &&
        advert.prefix.address.family != model_family(planning->model, like.topology))
        return;
    if (advert.kind == ADVERT_LAN && like.topology) {
        if (!lan_has_topology(area, &advert, like.topology))
            return;
        const struct node *speaker = mt_dr(planning, area, &advert);
        if (!speaker)
            return;
        advert.adv_router = speaker->id;
        advert.lsa = speaker->lsa;
    }
    like.value = advert.metric.value;
    advert.metric = like;
    add_advert(planning->pool, adverts_in(planning, area), advert);
    if (area)
        note_mt_lsas(planning, writable_node(area, advert.adv_router));
}

static void add_adverts_like(struct planning *planning, const struct selection *selection,
                             struct metric like)
{
    struct pool *pool = pool_new(planning->scratch);
    struct map subjects = MAP_OF(pool, struct subject, key);
    for (int copying = 0; copying <= 1; copying++) {
        VEC_EACH (const struct selected, selected, selection->adverts) {
            struct area *area = selected->area;
            struct advert *advert = selected_advert(planning, selected);
            if (advert->metric.value >= LS_INFINITY)
                continue;
            if (advert->metric.use == USE_NEVER && like.topology == 0)
                advert->metric.use = USE_ALWAYS;
            struct subject *subject = subject_of(&subjects, area, advert);
            bool stub = area && advert->kind == ADVERT_STUB;
            unsigned rank =
                default_rank(&advert->metric, stub ? area_node(area, advert->target) : NULL);
            if (!copying) {
                subject->present |= is_optional_metric(&advert->metric, like.topology);
                subject->rank = subject->rank && subject->rank < rank ? subject->rank : rank;
            } else if (!subject->present && rank == subject->rank) {
                subject->present = advert->metric.topology != 0;
                copy_advert(planning, area, *advert, like);
            }
        }
    }
    pool_free(pool);
}

void add_metrics_like(struct planning *planning, const struct selection *selection,
                      struct metric like)
{
    VEC_EACH (const struct selected, selected, selection->links) {
        struct link *link = selected_link(selected);
        struct node *owner = writable_node(selected->area, link->router);
        if (!link->metric_count || link_has_topology(link, like.topology))
            continue;
        add_link_metric(planning, link, owner, like);
        note_mt_lsas(planning, owner);
    }
    add_adverts_like(planning, selection, like);
    planning->editing->touched[like.topology] = true;
}

/* False if the metric is to go. */
static bool stays(const struct planning *planning, struct metric *metric, unsigned topology)
{
    if (!is_optional_metric(metric, topology))
        return true;
    metric->use = USE_NEVER;
    return topology == 0 && planning->model->version == 3;
}

void remove_metrics(struct planning *planning, const struct selection *selection, unsigned topology)
{
    VEC_EACH (const struct selected, selected, selection->links) {
        struct link *link = selected_link(selected);
        uint32_t count = link->metric_count;
        link->metrics = pool_copy(planning->pool, link->metrics, count * sizeof *link->metrics);
        link->metric_count = 0;
        for (uint32_t i = 0; i < count; i++)
            if (stays(planning, &link->metrics[i], topology))
                link->metrics[link->metric_count++] = link->metrics[i];
    }
    VEC_EACH (const struct selected, selected, selection->adverts) {
        struct advert *advert = selected_advert(planning, selected);
        if (advert->kind == ADVERT_LAN && lan_has_topology(selected->area, advert, topology))
            continue;
        if (!stays(planning, &advert->metric, topology))
            advert->metric.value = WITHDRAWN;
    }
    const struct area *done = NULL;
    VEC_EACH (const struct selected, selected, selection->adverts) {
        if (selected == selection->adverts.at || selected->area != done)
            drop_withdrawn(adverts_in(planning, selected->area));
        done = selected->area;
    }
    planning->editing->touched[topology] = true;
}

/* No LSA of a plain network shows capability, and to add a topology there says that it has it. */
static void presume_capable(struct planning *planning, const struct edit *edit)
{
    VEC_EACH (const struct area, area, planning->model->areas)
        VEC_EACH (const struct node, node, area->nodes)
            if (in_scope(edit, area, node->id))
                make_capable(planning, node->id);
    assume(planning->editing, ASSUMED_CAPABLE, 0, 0, NULL);
}

struct refusal add_topology(struct planning *planning, const struct edit *edit)
{
    if (edit->topology == 0 || (planning->model->version == 2 && edit->topology >= V2_TOPOLOGIES))
        return refused(REFUSED_TOPOLOGY_ID);
    if (planning->capability_unknown)
        presume_capable(planning, edit);
    struct refusal refusal = require_capable_in_scope(planning, edit);
    if (refusal.reason)
        return refusal;
    struct pool *pool = pool_new(planning->scratch);
    struct selection selection = select_scope(planning, pool, edit, false);
    add_metrics_like(planning, &selection, (struct metric){.topology = edit->topology});
    planning->model->has_topology[edit->topology] = true;
    planning->editing->added[edit->topology] = true;
    pool_free(pool);
    return refusal;
}

struct refusal remove_topology(struct planning *planning, const struct edit *edit)
{
    if (edit->topology == 0)
        return refused(REFUSED_TOPOLOGY_ID);
    if (!planning->model->has_topology[edit->topology])
        return refused(REFUSED_NO_TOPOLOGY);
    struct refusal refusal = require_capable_in_scope(planning, edit);
    if (refusal.reason)
        return refusal;
    struct pool *pool = pool_new(planning->scratch);
    struct selection selection = select_scope(planning, pool, edit, false);
    remove_metrics(planning, &selection, edit->topology);
    planning->model->has_topology[edit->topology] = edit->scope != IN_NETWORK;
    pool_free(pool);
    return refusal;
}

static struct refusal router_may(struct planning *planning, const struct edit *edit,
                                 const struct area *area, uint32_t router)
{
    const struct node *node = area_node(area, router);
    bool joins = edit->kind == EDIT_JOIN_LINK;
    if (edit->topology == 0 && !joins && node && !is_switched(planning->model, node))
        return (struct refusal){REFUSED_NOT_EXCLUDING, router, area->id};
    if (edit->topology && joins && !planning->capability_unknown && !is_capable(planning, router))
        return (struct refusal){REFUSED_NOT_CAPABLE, router, area->id};
    return refused(REFUSED_NOT);
}

/* Keeps the parts that can change. The capable routers of a LAN may join without the others. */
static struct refusal narrow(struct planning *planning, const struct edit *edit,
                             struct selection *selection)
{
    struct refusal last = refused(REFUSED_NO_MATCH);
    if (!planning->model->has_topology[edit->topology])
        return refused(REFUSED_NO_TOPOLOGY);
    size_t kept = 0, stubs = 0;
    VEC_EACH (const struct selected, selected, selection->links) {
        const struct link *link = selected_link(selected);
        struct refusal refusal = router_may(planning, edit, selected->area, link->router);
        if (!refusal.reason)
            selection->links.at[kept++] = *selected;
        else if (link->type == LINK_TRANSIT && refusal.reason == REFUSED_NOT_CAPABLE)
            last = refusal;
        else
            return refusal;
    }
    selection->links.count = kept;
    VEC_EACH (const struct selected, selected, selection->adverts) {
        const struct advert *advert = selected_advert(planning, selected);
        if (advert->kind != ADVERT_STUB)
            continue;
        struct refusal refusal = router_may(planning, edit, selected->area, advert->adv_router);
        if (refusal.reason)
            return refusal;
        stubs++;
    }
    return kept || stubs ? refused(REFUSED_NOT) : last;
}

/* Each router on what joined sets its cost onto it. */
static void set_costs(struct planning *planning, struct pool *pool, const struct edit *edit)
{
    struct selection selection = select_named(planning, pool, edit);
    VEC_EACH (const struct selected, selected, selection.links) {
        struct link *link = selected_link(selected);
        link->metrics =
            pool_copy(planning->pool, link->metrics, link->metric_count * sizeof *link->metrics);
        for (uint32_t i = 0; i < link->metric_count; i++)
            if (link->metrics[i].topology == edit->topology)
                link->metrics[i].value = edit->cost;
    }
    VEC_EACH (const struct selected, selected, selection.adverts) {
        struct advert *stub = selected_advert(planning, selected);
        bool own_address = selection.links.count && !stub->metric.value;
        if (stub->kind == ADVERT_STUB && stub->metric.topology == edit->topology && !own_address)
            stub->metric.value = edit->cost;
    }
}

struct refusal join_link(struct planning *planning, const struct edit *edit)
{
    struct pool *pool = pool_new(planning->scratch);
    struct selection selection = select_named(planning, pool, edit);
    struct refusal refusal = narrow(planning, edit, &selection);
    bool zero = edit->topology == 0 && planning->model->version == 2;
    if (edit->topology == 0) /* the other routers' links are always in it (RFC 4915 4.2) */
        keep_in_mode(planning, &selection, true);
    if (!refusal.reason)
        add_metrics_like(planning, &selection,
                         (struct metric){0, edit->topology, zero ? USE_IF_EXCLUDING : USE_ALWAYS});
    if (!refusal.reason && edit->cost)
        set_costs(planning, pool, edit);
    pool_free(pool);
    return refusal;
}

struct refusal leave_link(struct planning *planning, const struct edit *edit)
{
    struct pool *pool = pool_new(planning->scratch);
    struct selection selection = select_named(planning, pool, edit);
    struct refusal refusal = narrow(planning, edit, &selection);
    if (!refusal.reason)
        remove_metrics(planning, &selection, edit->topology);
    pool_free(pool);
    return refusal;
}
