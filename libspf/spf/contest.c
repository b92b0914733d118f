/* The order of preference among paths, and the merging of equal ones. */
#include "libspf/spf/stages.h"

struct contest contest_begin(struct calculation *calculation, const struct candidate *candidates,
                             size_t count, struct judgement *judgements)
{
    calculation->route_forwarders.count = 0;
    return (struct contest){.calculation = calculation,
                            .candidates = candidates,
                            .count = count,
                            .judgements = judgements,
                            .room = calculation->route_hops,
                            .best = {.type = ROUTE_NONE}};
}

/* Negative if `a` is better; `rule` is the one that decided. RFC 2328 11 and 16.4 (6). */
static int compare_paths(const struct path *a, const struct path *b, enum verdict *rule)
{
    *rule = VERDICT_WORSE_TYPE;
    if (a->type != b->type)
        return ORDER(a->type, b->type);
    *rule = VERDICT_WORSE_TYPE2_COST;
    if (a->type2_cost != b->type2_cost)
        return ORDER(a->type2_cost, b->type2_cost);
    *rule = VERDICT_WORSE_ASBR_PATH;
    if (a->non_backbone_intra != b->non_backbone_intra)
        return a->non_backbone_intra ? -1 : 1;
    *rule = VERDICT_WORSE_COST;
    return ORDER(a->cost, b->cost);
}

static void note_forwarder(struct calculation *calculation, const struct path *path)
{
    if (path->forwarder)
        VEC_PUSH(calculation->results, calculation->route_forwarders, path->forwarder);
}

static void merge_hops(struct contest *contest, const struct path *path)
{
    for (size_t word = 0; word < contest->calculation->words; word++)
        contest->room[word] = contest->best.hops[word] | path->hops[word];
    contest->best.hops = contest->room;
    note_forwarder(contest->calculation, path);
}

/* RFC 3101 2.5 (6e). */
static uint64_t equivalent_priority(const struct advert *advert)
{
    uint64_t rank = advert->kind == ADVERT_EXTERNAL ? 1 : advert->options & PREFIX_P ? 2 : 0;
    return rank << 32 | advert->adv_router;
}

/* Of two tied paths, the one that gives way to the other; NULL if they share the traffic. */
static const struct candidate *yielding(const struct candidate *held, const struct candidate *rival)
{
    if (!held || !rival)
        return NULL;
    if (held->advert->sole_origin && rival->advert->sole_origin && held->area == rival->area)
        return rival;
    if (held->forwarding == NO_INDEX || held->forwarding != rival->forwarding)
        return NULL;
    return equivalent_priority(rival->advert) > equivalent_priority(held->advert) ? held : rival;
}

static void settle_tie(struct contest *contest, const struct candidate *candidate,
                       const struct path *path)
{
    const struct candidate *loser = yielding(contest->winner, candidate);
    if (!loser) {
        merge_hops(contest, path);
        return;
    }
    if (contest->judgements)
        contest->judgements[loser - contest->candidates].verdict = VERDICT_EQUIVALENT;
    if (loser != candidate) {
        contest->winner = candidate;
        contest->best.advert = path->advert;
    }
}

void contest_offer(struct contest *contest, const struct candidate *candidate,
                   const struct path *path)
{
    enum verdict rule = VERDICT_CHOSEN;
    if (contest->judgements && candidate)
        contest->judgements[candidate - contest->candidates] =
            (struct judgement){VERDICT_CHOSEN, *path};
    int order = compare_paths(path, &contest->best, &rule);
    if (order == 0) {
        settle_tie(contest, candidate, path);
    } else if (order < 0) {
        contest->best = *path;
        contest->winner = candidate;
        contest->calculation->route_forwarders.count = 0;
        note_forwarder(contest->calculation, path);
    }
}

void contest_judge(const struct contest *contest)
{
    for (size_t i = 0; contest->judgements && i < contest->count; i++) {
        struct judgement *judgement = &contest->judgements[i];
        enum verdict rule = VERDICT_CHOSEN;
        if (judgement->path.type == ROUTE_NONE)
            continue;
        if (contest->best.type == ROUTE_DISCARD)
            judgement->verdict = VERDICT_OWN_RANGE;
        else if (compare_paths(&judgement->path, &contest->best, &rule) != 0)
            judgement->verdict = rule;
    }
}
