/* What follows from a description. */
#include "tests/support/plan.h"

struct plan_router *plan_find_router(const struct plan *plan, const char *name)
{
    for (size_t i = 0; i < plan->routers.count; i++)
        if (!strcmp(plan->routers.at[i]->name, name))
            return plan->routers.at[i];
    return NULL;
}

const struct plan_end *plan_end_of(const struct plan_link *link, const struct plan_router *router)
{
    VEC_EACH (const struct plan_end, end, link->ends)
        if (end->router == router)
            return end;
    return NULL;
}

const struct plan_metric *plan_cost(const struct plan_link *link, const struct plan_end *from,
                                    const struct plan_end *to)
{
    VEC_EACH (const struct plan_cost, cost, link->costs)
        if (cost->from == from->router && cost->to == to->router)
            return &cost->metric;
    return &from->metric;
}

struct plan_metric plan_free_of_cost(struct pool *pool, struct plan_metric metric)
{
    metric.at = pool_copy(pool, metric.at, metric.count * sizeof *metric.at);
    VEC_EACH (struct plan_value, value, metric)
        value->value = 0;
    return metric;
}

struct plan_metric plan_topologies(struct pool *pool, const struct plan_link *link)
{
    bool used[TOPOLOGIES] = {true};
    struct plan_metric metric = {0};
    VEC_EACH (const struct plan_end, end, link->ends)
        VEC_EACH (const struct plan_value, value, end->metric)
            used[value->topology] = true;
    for (unsigned topology = 0; topology < TOPOLOGIES; topology++)
        if (used[topology])
            VEC_PUSH(pool, metric, (struct plan_value){.topology = (uint8_t)topology});
    return metric;
}

unsigned plan_area_flags(const struct plan *plan, uint32_t area)
{
    VEC_EACH (const struct plan_area, known, plan->areas)
        if (known->id == area)
            return known->flags;
    return 0;
}

static bool has_interface(const struct plan *plan, const struct plan_router *router, uint32_t area)
{
    VEC_EACH (const struct plan_link, link, plan->links)
        if (link->area == area && plan_end_of(link, router))
            return true;
    VEC_EACH (const struct plan_advert, advert, plan->adverts)
        if (advert->kind == ADVERT_STUB && advert->area == area && advert->router == router)
            return true;
    return false;
}

static size_t count_areas(const struct plan *plan, const struct plan_router *router)
{
    size_t count = 0;
    VEC_EACH (const struct plan_area, area, plan->areas)
        count += has_interface(plan, router, area->id);
    return count;
}

bool plan_attached(const struct plan *plan, const struct plan_router *router, uint32_t area)
{
    return has_interface(plan, router, area) ||
           (router->home_area == area && !count_areas(plan, router));
}

unsigned plan_router_bits(const struct plan *plan, const struct plan_router *router, uint32_t area)
{
    unsigned bits = count_areas(plan, router) > 1 ? ROUTER_B : 0;
    VEC_EACH (const struct plan_advert, advert, plan->adverts) {
        if (advert->router != router)
            continue;
        if (advert->kind == ADVERT_SUMMARY || advert->kind == ADVERT_ASBR)
            bits |= ROUTER_B;
        else if (advert->kind != ADVERT_STUB && !(plan_area_flags(plan, area) & PLAN_STUB_AREA))
            bits |= ROUTER_E;
    }
    VEC_EACH (const struct plan_link, link, plan->links)
        if (link->kind == PLAN_VIRTUAL && link->transit_area == area && plan_end_of(link, router))
            bits |= ROUTER_V;
    return (bits | router->set_bits) & ~router->cleared_bits;
}

uint32_t plan_address(const struct plan_link *link, const struct plan_end *end)
{
    if (link->prefix.address.family != FAMILY_IPV4)
        return end->router->id;
    return address_as_u32(&link->prefix.address) + (uint32_t)(end - link->ends.at) + 1;
}
