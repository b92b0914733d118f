/* RFC 3101 3.1 and 3.2: who translates an NSSA's type 7 LSAs into type 5, and which. */
#include "libspf/spf/translation.h"
#include "libspf/whatif/editing.h"

/* One NSSA in one topology. */
struct nssa {
    struct editing *editing;
    struct pool *pool;
    struct calculation *before, *now;
    uint32_t area;                /* among the model's */
    VEC(uint32_t) translators;    /* as captured, sorted */
    struct adverts *originated;   /* added to the model when all NSSAs are done */
    struct judgement *judgements; /* room for any destination's */
};

static bool is_better(const struct path *a, const struct path *b)
{
    if (a->type != b->type)
        return a->type < b->type;
    return a->type2_cost != b->type2_cost ? a->type2_cost < b->type2_cost : a->cost < b->cost;
}

/* The type 7 LSA that the root would translate for a destination, or NULL. */
static const struct advert *source_for(const struct nssa *nssa, struct calculation *calculation,
                                       const struct destination *destination)
{
    struct path best = {.type = ROUTE_NONE};
    if (!destination || !calculation->tree_of_area[nssa->area])
        return NULL;
    route_explained(calculation, destination, nssa->judgements);
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct judgement *judgement = &nssa->judgements[i];
        if (destination->candidates[i].area != nssa->area ||
            !is_translatable(destination->candidates[i].advert))
            continue;
        if (judgement->verdict == VERDICT_OWN || judgement->verdict == VERDICT_FORWARDING_OWN)
            return destination->candidates[i].advert;
        if (is_better(&judgement->path, &best))
            best = judgement->path;
    }
    return best.advert;
}

static const struct destination *find_like(const struct calculation *calculation,
                                           const struct advert *advert)
{
    return topology_find(calculation->topology, &advert->prefix, &advert->extra->source);
}

static bool has_external_from(const struct destination *destination, uint32_t router)
{
    for (uint32_t i = 0; i < destination->candidate_count; i++)
        if (destination->candidates[i].advert->kind == ADVERT_EXTERNAL &&
            destination->candidates[i].advert->adv_router == router)
            return true;
    return false;
}

/* How many type 7 routes a type 5 LSA could be the range of (RFC 3101 3.2 (3)). */
static size_t count_aggregated(const struct nssa *nssa, struct calculation *calculation,
                               const struct advert *type5)
{
    const struct topology *topology = calculation->topology;
    size_t count = 0;
    if (type5->prefix.length == 0) /* spares a walk of the whole table */
        return 0;
    for (size_t i =
             VEC_LOWER_BOUND(topology->destinations, &type5->prefix, compare_leading_prefixes);
         i < topology->destinations.count &&
         prefix_covers(&type5->prefix, &topology->destinations.at[i].prefix);
         i++) {
        const struct destination *inner = &topology->destinations.at[i];
        const struct advert *type7 = has_external_from(inner, calculation->root)
                                         ? NULL
                                         : source_for(nssa, calculation, inner);
        count += type7 && translates(type5, type7, &topology->model->areas.at[nssa->area]);
    }
    return count;
}

/* If a type 5 LSA of the root of `before` is a translation, the type 7 that it had installed. */
static const struct advert *installed_source(const struct nssa *nssa, const struct advert *type5)
{
    const struct destination *destination = find_like(nssa->before, type5);
    return destination && translation_source(nssa->before->topology, destination, type5)
               ? source_for(nssa, nssa->before, destination)
               : NULL;
}

static bool is_roots_external(const struct calculation *calculation, const struct advert *advert)
{
    return advert->adv_router == calculation->root &&
           advert->metric.topology == calculation->topology->id;
}

static bool was_translating(const struct nssa *nssa)
{
    VEC_EACH (const struct advert, type5, nssa->editing->base->externals)
        if (is_roots_external(nssa->before, type5) &&
            (installed_source(nssa, type5) || count_aggregated(nssa, nssa->before, type5)))
            return true;
    return false;
}

static bool has_b_bit(const struct nssa *nssa, const struct calculation *calculation)
{
    const struct tree *tree = calculation->tree_of_area[nssa->area];
    return tree && tree->area->nodes.at[tree->root].flags & ROUTER_B;
}

/* Whether the root is in the NSSA and in some area that takes type 5 LSAs. */
static bool is_border(const struct nssa *nssa, const struct calculation *calculation)
{
    return has_b_bit(nssa, calculation) && calculation->takes_externals;
}

/* RFC 3101 3.1; one that was seen to translate goes on, whatever its id. */
static bool wins_election(const struct nssa *nssa, const struct calculation *calculation)
{
    const struct tree *tree = calculation->tree_of_area[nssa->area];
    VEC_EACH (const struct node, rival, tree->area->nodes) {
        if (rival->id == calculation->root || !(rival->flags & ROUTER_B) ||
            tree->distance[rival - tree->area->nodes.at] == UNREACHABLE)
            continue;
        bool outranks = rival->flags & ROUTER_NT || rival->id > calculation->root ||
                        VEC_FIND(nssa->translators, &rival->id, compare_u32);
        const struct boundary_router *asbr =
            topology_boundary_router(calculation->topology, rival->id);
        bool reached =
            asbr &&
            calculation->boundary_paths[asbr - calculation->topology->boundary_routers.at].type !=
                ROUTE_NONE;
        for (size_t i = 0; i < calculation->tree_count; i++) {
            const struct tree *other = &calculation->trees[i];
            uint32_t vertex = router_vertex(other->area, rival->id);
            reached |= other->area->kind == AREA_NORMAL && vertex != NO_VERTEX &&
                       other->distance[vertex] != UNREACHABLE;
        }
        if (outranks && reached)
            return false;
    }
    return true;
}

static void follow_translation(const struct nssa *nssa, struct advert *type5)
{
    const struct advert *before = installed_source(nssa, type5);
    /* A translator that we see in no normal area has one that the capture lacks. */
    bool border =
        nssa->before->takes_externals ? is_border(nssa, nssa->now) : has_b_bit(nssa, nssa->now);
    if (!before) {
        if (count_aggregated(nssa, nssa->before, type5) &&
            (!border || !count_aggregated(nssa, nssa->now, type5)))
            type5->metric.value = WITHDRAWN;
        return;
    }
    const struct advert *now =
        border ? source_for(nssa, nssa->now, find_like(nssa->now, type5)) : NULL;
    if (!now) {
        type5->metric.value = WITHDRAWN;
        return;
    }
    if (now->adv_router != before->adv_router) {
        type5->metric.value = now->metric.value;
        type5->type2 = now->type2;
    }
    if (now->extra != before->extra && type5->extra->forwarding.family != FAMILY_NONE)
        type5->extra = now->extra;
}

static void start_translating(const struct nssa *nssa)
{
    struct editing *editing = nssa->editing;
    uint32_t root = nssa->now->root;
    size_t count = nssa->originated->count;
    VEC_EACH (const struct destination, destination, nssa->now->topology->destinations) {
        const struct advert *source = source_for(nssa, nssa->now, destination);
        if (!source || source->adv_router == root || has_external_from(destination, root))
            continue;
        struct advert type5 = *source;
        type5.kind = ADVERT_EXTERNAL;
        type5.adv_router = type5.target = root;
        type5.options &= (uint8_t)~PREFIX_P;
        VEC_PUSH(nssa->pool, *nssa->originated, type5);
    }
    if (nssa->originated->count == count)
        return;
    assume(editing, ASSUMED_TRANSLATOR, root, editing->model->areas.at[nssa->area].id, NULL);
    VEC_EACH (struct area, area, editing->model->areas) {
        uint32_t vertex = router_vertex(area, root);
        if (vertex != NO_VERTEX && area->kind != AREA_STUB)
            area->nodes.at[vertex].flags |= ROUTER_E;
    }
}

static void translate(struct nssa *nssa)
{
    const struct area *area = &nssa->editing->base->areas.at[nssa->area];
    VEC_EACH (const struct node, node, area->nodes) {
        if (!(node->flags & ROUTER_B))
            continue;
        calculation_run(nssa->before, node->id);
        if (was_translating(nssa))
            VEC_PUSH(nssa->pool, nssa->translators, node->id);
    }
    VEC_EACH (const struct node, node, area->nodes) {
        if (!(node->flags & ROUTER_B))
            continue;
        calculation_run(nssa->before, node->id);
        calculation_run(nssa->now, node->id);
        if (VEC_FIND(nssa->translators, &node->id, compare_u32)) {
            VEC_EACH (struct advert, type5, nssa->editing->model->externals)
                if (is_roots_external(nssa->now, type5) && type5->metric.value != WITHDRAWN)
                    follow_translation(nssa, type5);
        } else if (is_border(nssa, nssa->now) && wins_election(nssa, nssa->now) &&
                   !wins_election(nssa, nssa->before)) {
            start_translating(nssa);
        }
    }
}

static bool has_type7(const struct model *model, unsigned topology)
{
    VEC_EACH (const struct area, area, model->areas)
        VEC_EACH (const struct advert, advert, area->adverts)
            if (is_translatable(advert) && advert->metric.topology == topology)
                return true;
    return false;
}

static size_t most_candidates(const struct topology *topology, size_t most)
{
    VEC_EACH (const struct destination, destination, topology->destinations)
        most = destination->candidate_count > most ? destination->candidate_count : most;
    return most;
}

/* For the routers that `translate` asks: it needs no prefix of an area that none of them is in. */
static struct calculation *translators_calculation(struct pool *pool, const struct editing *editing,
                                                   const struct model *model, unsigned topology)
{
    bool *wanted = POOL_ARRAY(pool, bool, model->areas.count);
    VEC_EACH (const struct area, area, editing->base->areas) {
        if (area->kind != AREA_NSSA)
            continue;
        wanted[area - editing->base->areas.at] = true;
        VEC_EACH (const struct node, node, area->nodes) {
            const struct router *abr =
                node->flags & ROUTER_B ? model_router(model, node->id) : NULL;
            for (size_t i = 0; abr && i < abr->attachment_count; i++)
                wanted[abr->attachments[i].area - model->areas.at] = true;
        }
    }
    return calculation_new(
        pool, topology_of_areas(pool, model, topology, editing->no_shortcuts ? NULL : wanted));
}

bool translate_nssas(struct editing *editing, unsigned topology)
{
    if (!has_type7(editing->base, captured_topology(editing, topology)))
        return false;
    struct pool *pool = pool_new(editing->scratch);
    struct adverts *externals = writable_adverts(editing, NULL), originated = {0};
    struct nssa common = {.editing = editing,
                          .pool = pool,
                          .before = translators_calculation(pool, editing, editing->base,
                                                            captured_topology(editing, topology)),
                          .now = translators_calculation(pool, editing, editing->model, topology),
                          .originated = &originated};
    common.judgements = POOL_ARRAY(
        pool, struct judgement,
        most_candidates(common.now->topology, most_candidates(common.before->topology, 0)));
    for (common.area = 0; common.area < editing->base->areas.count; common.area++) {
        struct nssa nssa = common;
        if (editing->base->areas.at[nssa.area].kind == AREA_NSSA)
            translate(&nssa);
    }
    VEC_EACH (const struct advert, type5, originated)
        VEC_PUSH(editing->pool, *externals, *type5);
    remove_withdrawn(editing);
    pool_free(pool);
    return originated.count > 0;
}
