#include "libspf/spf/equivalence.h"

#include "libspf/order.h"
#include "libspf/spf/range.h"

static uint32_t above(const struct advert *advert, uint32_t base)
{
    return advert->metric.value >= LS_INFINITY ? UINT32_MAX : advert->metric.value - base;
}

int compare_without_forwarding(const struct candidate *left, uint32_t left_base,
                               const struct candidate *right, uint32_t right_base)
{
    const struct advert *a = left->advert, *b = right->advert;
    return FIRST_ORDER(ORDER(a->adv_router, b->adv_router), ORDER(a->target, b->target),
                       ORDER(left->area, right->area), ORDER(left->vertex, right->vertex),
                       ORDER(a->kind, b->kind), ORDER(a->options, b->options),
                       ORDER(a->type2, b->type2), ORDER(a->sole_origin, b->sole_origin),
                       ORDER(a->metric.use, b->metric.use),
                       ORDER(above(a, left_base), above(b, right_base)));
}

int compare_candidates(const struct candidate *left, uint32_t left_base,
                       const struct candidate *right, uint32_t right_base)
{
    int order = compare_without_forwarding(left, left_base, right, right_base);
    return order ? order
                 : address_compare(&left->advert->extra->forwarding,
                                   &right->advert->extra->forwarding);
}

static uint32_t count_of(const struct destination *destination)
{
    return destination ? destination->candidate_count : 0;
}

int compare_candidate_lists(const struct destination *a, uint32_t a_base,
                            const struct destination *b, uint32_t b_base)
{
    int order = ORDER(count_of(a), count_of(b));
    for (uint32_t i = 0; !order && a && b && i < a->candidate_count; i++)
        order = compare_candidates(&a->candidates[i], a_base, &b->candidates[i], b_base);
    return order;
}

uint32_t lowest_metric(const struct destination *destination)
{
    uint32_t lowest = LS_INFINITY;
    for (uint32_t i = 0; i < count_of(destination); i++)
        if (destination->candidates[i].advert->metric.value < lowest)
            lowest = destination->candidates[i].advert->metric.value;
    return lowest;
}

bool prefix_affects_route(const struct topology *topology, const struct destination *destination)
{
    return !destination->prefix.length || destination_source(destination)->length ||
           may_be_range(topology, destination);
}
