/* What an edit names is looked up in the base model, and changed at the same place in the copy. */
#include "libspf/model/sr_te.h"
#include "libspf/whatif/editing.h"

/* One edit, in one area. */
struct area_edit {
    struct editing *editing;
    const struct edit *edit;
    const struct area *area; /* the base's; NULL for AS scope */
    bool matched;
    /* If the edit is only to list the stubs that it would withdraw: */
    const struct stub_index *stubs;
    struct withdrawn_adverts *listed;
};

static bool is_failure(const struct area_edit *change)
{
    return change->edit->kind != EDIT_SET_COST;
}

static const struct stub_index *stub_index(const struct area_edit *change)
{
    if (change->listed)
        return change->stubs;
    struct editing *editing = change->editing;
    struct stub_index *index = &editing->stubs[change->area - editing->base->areas.at];
    if (!index->area)
        *index = stub_index_of(editing->scratch, editing->base, change->area);
    return index;
}

static struct subnets subnets_of(const struct area_edit *change, const struct link *link)
{
    return link_subnets(change->editing->scratch, stub_index(change), link);
}

static struct link *edited_link(const struct area_edit *change, const struct link *link)
{
    return &edited_area(change->editing, change->area)->links.at[link - change->area->links.at];
}

static bool survives(const struct area_edit *change, const struct link *link)
{
    if (change->listed)
        return link->metric_count && link != change->edit->link &&
               link != change->edit->link->reverse;
    const struct link *edited = edited_link(change, link);
    for (uint32_t i = 0; i < edited->metric_count; i++)
        if (edit_covers(change->edit, edited->metrics[i].topology))
            return true;
    return false;
}

static void change_metrics(struct area_edit *change, const struct link *link)
{
    struct link *edited = edited_link(change, link);
    struct metric *metrics = POOL_ARRAY(change->editing->pool, struct metric, edited->metric_count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < edited->metric_count; i++) {
        struct metric metric = edited->metrics[i];
        if (edit_covers(change->edit, metric.topology)) {
            if (is_failure(change))
                continue;
            metric.value = change->edit->cost;
        }
        metrics[kept++] = metric;
    }
    edited->metrics = metrics;
    edited->metric_count = kept;
    for (uint32_t i = 0; i < link->metric_count; i++)
        change->matched |= edit_covers(change->edit, link->metrics[i].topology);
}

static void change_advert(struct area_edit *change, const struct advert *advert)
{
    if (!edit_covers(change->edit, advert->metric.topology))
        return;
    const struct adverts *all =
        change->area ? &change->area->adverts : &change->editing->base->externals;
    struct advert *edited = &writable_adverts(change->editing, change->area)->at[advert - all->at];
    if (edited->metric.value != WITHDRAWN)
        edited->metric.value = is_failure(change) ? WITHDRAWN : change->edit->cost;
    change->matched = true;
}

/* Point-to-multipoint and hybrid interfaces advertise their own address, at no cost. */
static bool is_own_address(const struct advert *stub, const struct subnets *subnets)
{
    if (!is_host_prefix(&stub->prefix) || stub->metric.value != 0)
        return false;
    VEC_EACH (const struct ip_prefix, subnet, *subnets)
        if (!is_host_prefix(subnet) && prefix_covers(subnet, &stub->prefix))
            return true;
    return false;
}

/* An interface with other neighbors stays as it is when one adjacency changes. */
static bool serves_others(const struct area_edit *change, const struct link *link)
{
    const struct node *node = area_node(change->area, link->router);
    for (size_t i = 0; node && i < node->link_count; i++) {
        const struct link *other = &node->links[i];
        if (other->type == link->type && other->interface_id == link->interface_id &&
            other->neighbor != link->neighbor)
            return true;
    }
    return false;
}

/* Whether a parallel link that is still up may be the one that has this prefix. */
static bool may_be_parallel(const struct area_edit *change, const struct link *link,
                            const struct ip_prefix *prefix)
{
    if (change->edit->kind != EDIT_FAIL_SRLG && !change->edit->link &&
        !change->edit->one_interface && change->edit->prefix.address.family == FAMILY_NONE)
        return false; /* an edit that names routers takes all the links between them */
    size_t count = 0;
    const struct link *parallel =
        area_links_to(change->area, link->router, link->type, link->neighbor, &count);
    for (size_t i = 0; is_failure(change) && i < count; i++) {
        if (!survives(change, &parallel[i]))
            continue;
        struct subnets subnets = subnets_of(change, &parallel[i]);
        if (subnets_include(&subnets, prefix))
            return true;
    }
    return false;
}

/* The prefixes that a link's router has on it. */
static void change_stubs(struct area_edit *change, const struct link *link, bool whole_interface)
{
    struct subnets subnets = subnets_of(change, link);
    bool shared = subnets.count && !whole_interface && serves_others(change, link);
    struct stub_list stubs = stubs_on(stub_index(change), link->router);
    if (shared && !(change->editing->base->version == 2 && is_host_prefix(subnets.at)))
        return; /* all but the stub for this neighbor's address stays */
    VEC_EACH (const struct ip_prefix, subnet, subnets) {
        struct stub_list within = stubs_within(stubs, subnet);
        for (size_t i = 0; i < within.count; i++) {
            const struct advert *stub = within.at[i];
            bool on_link = stub->prefix.length == subnet->length ||
                           (is_failure(change) && is_own_address(stub, &subnets));
            if (!on_link || may_be_parallel(change, link, &stub->prefix))
                continue;
            if (change->listed) {
                VEC_PUSH(change->editing->scratch, *change->listed, stub);
                continue;
            }
            change_advert(change, stub);
            if (subnets.guessed)
                assume(change->editing, ASSUMED_SUBNET, 0, change->area->id, &stub->prefix);
        }
    }
}

void list_withdrawn_stubs(struct pool *pool, const struct model *model,
                          const struct stub_index *stubs, const struct edit *failure,
                          const struct link *link, struct withdrawn_adverts *list)
{
    struct editing editing = {.scratch = pool, .base = model};
    struct area_edit change = {&editing, failure, stubs->area, .stubs = stubs, .listed = list};
    change_stubs(&change, link, false);
    if (failure->link && link->reverse)
        change_stubs(&change, link->reverse, false);
}

/* One direction of an adjacency. */
static void change_end(struct area_edit *change, const struct link *link, bool whole_interface)
{
    change_metrics(change, link);
    change_stubs(change, link, whole_interface);
}

/* A LAN that no link leads to is removed with its prefixes. */
static void change_lan(struct area_edit *change, const struct lan *lan)
{
    VEC_EACH (const struct link, link, change->area->links)
        if (lan && link_leads_to(link, lan) &&
            (is_failure(change) || link->router == change->edit->router))
            change_metrics(change, link);
}

static void change_link(struct area_edit *change, const struct link *link, bool whole_interface)
{
    if (link->type == LINK_TRANSIT) {
        change_lan(change, link_lan(change->area, link));
        return;
    }
    change_end(change, link, whole_interface);
    if (is_failure(change) && link->reverse)
        change_end(change, link->reverse, whole_interface);
}

/* Whether a prefix could be the subnet of the link's interface: it holds none of its others. */
static bool may_be_subnet(const struct area_edit *change, const struct link *link)
{
    const struct ip_prefix *prefix = &change->edit->prefix;
    if (!prefix_holds(prefix, &link->ipv4))
        return false;
    VEC_EACH (const struct owned_address, owned, change->editing->base->addresses)
        if (owned->router == link->router && owned->on_interface &&
            prefix_holds(prefix, &owned->address) && address_compare(&owned->address, &link->ipv4))
            return false;
    return true;
}

/* RFC 6860: the LAN's prefix is in no LSA, but its routers' addresses are. */
static bool is_named_hidden_lan(const struct area_edit *change, const struct link *link)
{
    const struct lan *lan = link_lan(change->area, link);
    return lan && lan->prefix.address.family == FAMILY_NONE && may_be_subnet(change, link);
}

static bool is_named_link(const struct area_edit *change, const struct link *link)
{
    const struct edit *edit = change->edit;
    struct subnets subnets = subnets_of(change, link);
    if (subnets_include(&subnets, &edit->prefix))
        return true;
    /* No LSA has the subnet of an OSPFv2 point-to-multipoint segment, nor a suppressed one. */
    return !subnets.count && link->reverse && (is_failure(change) || !link->multi_area) &&
           prefix_holds(&edit->prefix, &link->ipv4) &&
           prefix_holds(&edit->prefix, &link->reverse->ipv4) &&
           (serves_others(change, link) ||
            (may_be_subnet(change, link) && may_be_subnet(change, link->reverse)));
}

static void withdraw_own_address(struct area_edit *change, struct ip_prefix subnet, uint32_t router)
{
    struct subnets subnets = {.at = &subnet, .count = 1};
    struct stub_list stubs = stubs_within(stubs_on(stub_index(change), router), &subnet);
    for (size_t i = 0; i < stubs.count; i++)
        if (is_own_address(stubs.at[i], &subnets))
            change_advert(change, stubs.at[i]);
}

static void change_by_prefix(struct area_edit *change)
{
    const struct edit *edit = change->edit;
    VEC_EACH (const struct advert, advert, change->area->adverts) {
        if (prefix_compare(&advert->prefix, &edit->prefix) != 0)
            continue;
        if (advert->kind == ADVERT_LAN)
            change_lan(change, area_lan(change->area, advert->lan_id, advert->target));
        else if (advert->kind == ADVERT_STUB &&
                 (is_failure(change) || advert->target == edit->router))
            change_advert(change, advert);
    }
    VEC_EACH (const struct link, link, change->area->links) {
        if (!is_failure(change) && link->router != edit->router)
            continue;
        if (is_named_hidden_lan(change, link))
            change_link(change, link, true);
        if (link->type != LINK_POINT_TO_POINT || !is_named_link(change, link))
            continue;
        change_link(change, link, true);
        if (is_failure(change)) {
            withdraw_own_address(change, edit->prefix, link->router);
            withdraw_own_address(change, edit->prefix, link->neighbor);
        }
    }
}

enum closeness { DIRECTLY, ACROSS_A_SHARED_LAN, VIRTUALLY, CLOSENESSES };

static void change_between(struct area_edit *change, enum closeness closeness)
{
    const struct edit *edit = change->edit;
    const struct node *node = area_node(change->area, edit->router);
    for (size_t i = 0; node && i < node->link_count; i++) {
        const struct link *link = &node->links[i];
        const struct lan *lan = link_lan(change->area, link);
        bool joins = link->type == LINK_TRANSIT ? lan && lan_lists(lan, edit->neighbor)
                                                : link->neighbor == edit->neighbor;
        enum closeness own = link->type == LINK_VIRTUAL      ? VIRTUALLY
                             : lan && lan->routers.count > 2 ? ACROSS_A_SHARED_LAN
                                                             : DIRECTLY;
        joins &= !edit->one_interface || link->interface_id == edit->interface_id;
        if (!joins || own != closeness || (own == VIRTUALLY && !is_failure(change)))
            continue;
        change_link(change, link, false);
        if (lan && own == ACROSS_A_SHARED_LAN && is_failure(change))
            assume(change->editing, ASSUMED_WHOLE_LAN, 0, change->area->id, &lan->prefix);
    }
}

static void withdraw_routers_adverts(struct area_edit *change, const struct adverts *adverts)
{
    VEC_EACH (const struct advert, advert, *adverts)
        if (depends_on_router(advert, change->edit->router))
            change_advert(change, advert);
}

/* Its LANs carry on without it. */
static void fail_router(struct area_edit *change)
{
    uint32_t router = change->edit->router;
    VEC_EACH (const struct link, link, change->area->links)
        if (link->router == router)
            change_metrics(change, link);
        else if (link->type != LINK_TRANSIT && link->neighbor == router)
            change_end(change, link, false);
    withdraw_routers_adverts(change, &change->area->adverts);
}

bool link_in_srlg(const struct link *link, uint32_t srlg)
{
    return link->te && VEC_FIND(link->te->srlgs, &srlg, compare_u32);
}

/* A LAN of more than two routers loses only the interfaces that are in the group. */
static void fail_srlg(struct area_edit *change)
{
    VEC_EACH (const struct link, link, change->area->links) {
        if (!link_in_srlg(link, change->edit->srlg))
            continue;
        const struct lan *lan = link_lan(change->area, link);
        if (link->type == LINK_TRANSIT && (!lan || lan->routers.count > 2))
            change_metrics(change, link);
        else
            change_link(change, link, false);
    }
}

static void change_area(struct area_edit *change, enum closeness closeness)
{
    const struct edit *edit = change->edit;
    if (edit->kind == EDIT_FAIL_ROUTER) {
        fail_router(change);
    } else if (edit->kind == EDIT_FAIL_SRLG) {
        fail_srlg(change);
    } else if (edit->link) {
        VEC_EACH (const struct link, link, change->area->links)
            if (link == edit->link)
                change_link(change, link, false);
    } else if (edit->prefix.address.family != FAMILY_NONE) {
        change_by_prefix(change);
    } else if (edit->router != edit->neighbor &&
               (edit->scope != IN_AREA || edit->area == change->area->id)) {
        change_between(change, closeness);
    }
}

static bool failed_in_other_area(const struct area_edit *change, const struct link *link)
{
    const struct model *base = change->editing->base;
    const struct router *router = model_router(base, link->router);
    for (size_t i = 0; router && i < router->attachment_count; i++) {
        const struct node *node = router->attachments[i].node;
        struct area_edit there = *change;
        there.area = router->attachments[i].area;
        for (size_t k = 0; k < node->link_count; k++) {
            const struct link *other = &node->links[k];
            if (links_share_interface(base, link, other) && !survives(&there, other) &&
                edited_link(&there, other)->metric_count < other->metric_count)
                return true;
        }
    }
    return false;
}

/* RFC 5185: the adjacencies of all areas on an interface fail together. */
static void fail_multi_area_links(struct area_edit change)
{
    VEC_EACH (const struct area, area, change.editing->base->areas) {
        change.area = area;
        VEC_EACH (const struct link, link, area->links)
            if (link->multi_area && link->type == LINK_POINT_TO_POINT &&
                failed_in_other_area(&change, link))
                change_link(&change, link, false);
    }
}

bool apply_edit(struct editing *editing, const struct edit *edit)
{
    struct area_edit change = {.editing = editing, .edit = edit};
    for (unsigned closeness = 0; closeness < CLOSENESSES && !change.matched; closeness++) {
        VEC_EACH (const struct area, area, editing->base->areas) {
            change.area = area;
            change_area(&change, closeness);
        }
    }
    if ((edit->kind == EDIT_FAIL_LINK || edit->kind == EDIT_FAIL_SRLG) && change.matched)
        fail_multi_area_links(change);
    if (edit->kind != EDIT_FAIL_ROUTER || !model_router(editing->base, edit->router))
        return change.matched;
    change.area = NULL;
    withdraw_routers_adverts(&change, &editing->base->externals);
    if (!edit->one_topology)
        VEC_PUSH(editing->scratch, editing->failed_routers, edit->router);
    return change.matched || !edit->one_topology;
}
