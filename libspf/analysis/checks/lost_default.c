/* An area that had a default route and has none left, and an NSSA that is given none. */
#include "libspf/analysis/checks/checker.h"
#include "libspf/analysis/listing.h"
#include "libspf/spf/evidence.h"
#include "libspf/spf/route.h"

/* What became of one source of the default route. */
struct default_loss {
    const struct lsdb_entry *lsa; /* NULL if none was lost */
    struct ip_prefix prefix;
    const char *fate;
    struct frame_ref frame; /* of the withdrawal, if it was one */
    bool needs_settling;
};

static const struct destination *default_of(const struct topology *topology)
{
    const struct ip_prefix prefix = {.address.family =
                                         (uint8_t)model_family(topology->model, topology->id)};
    return topology_find(topology, &prefix, NULL);
}

/* The advertisement that gives the router its default route, or that it originates; or NULL. */
static const struct advert *default_source(struct pool *pool, const struct topology *topology,
                                           uint32_t root)
{
    const struct destination *destination = default_of(topology);
    if (!destination)
        return NULL;
    struct pool *scratch = pool_new(pool);
    struct calculation *calculation = calculation_new(scratch, topology);
    struct judgement *judgements =
        POOL_ARRAY(scratch, struct judgement, destination->candidate_count);
    const struct advert *source = NULL;
    calculation_run(calculation, root);
    (void)route_explained(calculation, destination, judgements);
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct advert *advert = destination->candidates[i].advert;
        if (judgements[i].verdict == VERDICT_CHOSEN ||
            judgements[i].verdict == VERDICT_FORWARDING_OWN ||
            (advert->adv_router == root && advert->metric.value != LS_INFINITY))
            source = advert;
    }
    pool_free(scratch);
    return source;
}

/* The router that speaks for the area: in its largest part and in the topology, and no ABR if any.
 */
static const struct node *typical_router(struct checker *checker, const struct area *area,
                                         unsigned id)
{
    const uint32_t *island = area_evidence(checker, area)->island;
    const struct graph *graph =
        checker_topology(checker, id)->graphs[area - checker->model->areas.at][area->excluding];
    uint32_t largest = main_vertex(checker, area);
    const struct node *typical = NULL;
    for (uint32_t vertex = 0; largest != NO_VERTEX && vertex < area->nodes.count; vertex++) {
        if (island[vertex] != island[largest] ||
            (!vertex_has_edges(graph, vertex) && (id || vertex_has_edges(graph, largest))))
            continue;
        if (!typical || (typical->flags & ROUTER_B && !(area->nodes.at[vertex].flags & ROUTER_B)))
            typical = &area->nodes.at[vertex];
    }
    return typical;
}

static bool floods_in(const struct checker *checker, const struct area *area,
                      const struct lsdb_entry *lsa)
{
    return lsa_scope(checker->model->version, (uint16_t)lsa->key.type) == SCOPE_AS
               ? area->kind == AREA_NORMAL
               : lsa->key.area == area->id;
}

static bool is_advertised(const struct topology *topology, const struct lsdb_entry *lsa)
{
    const struct destination *destination = default_of(topology);
    for (uint32_t i = 0; destination && i < destination->candidate_count; i++)
        if (destination->candidates[i].advert->lsa == lsa &&
            destination->candidates[i].advert->metric.value != LS_INFINITY)
            return true;
    return false;
}

static struct default_loss latest_withdrawal(struct checker *checker, const struct area *area,
                                             unsigned id)
{
    const struct former_default *latest = NULL;
    MAP_EACH (const struct former_default, former, &checker->watch->history->former_defaults)
        if (former->instance == checker->instance && former->key.topology == id &&
            floods_in(checker, area, former->key.lsa) && (!latest || former->time > latest->time) &&
            !is_advertised(checker_topology(checker, id), former->key.lsa))
            latest = former;
    if (!latest)
        return (struct default_loss){0};
    bool aged = !lsdb_live(checker->instance, latest->key.lsa) && entry_aged_out(latest->key.lsa);
    return (struct default_loss){latest->key.lsa, latest->prefix,
                                 aged ? "its LSA aged out" : "its LSA no longer has it",
                                 latest->frame, false};
}

/* Whether we saw the router go: an adjacency, its router-LSA, or a summary of the path to it. */
static bool was_seen_to_go(const struct checker *checker, const struct area *area, uint32_t router)
{
    struct finding_subject subject = about_adverts(router);
    const struct subject_finding *claim = map_find(&checker->causes, &subject);
    if (claim && claim->finding->severity > SEVERITY_NOTE)
        return true;
    MAP_EACH (const struct lsdb_entry, entry, &checker->instance->entries) {
        if (entry->key.area != area->id || !entry->copies || entry->copies->header.age < MAX_AGE)
            continue;
        struct lsa lsa = copy_lsa(entry->copies);
        enum lsa_role role = lsa_kind(checker->model->version, &lsa)->role;
        if (role == ROLE_ROUTER && entry->key.adv_router == router)
            return true;
        if (role != ROLE_INTER_AREA_ROUTER)
            continue;
        struct lsa_digest digest = lsa_digest(&lsa, &checker->instance->context, NULL);
        if (digest.counts[ITEM_BORDER_ROUTER] &&
            digest.first[ITEM_BORDER_ROUTER].border_router.router == router)
            return true;
    }
    return false;
}

/* A default that a working router advertises in vain is a fault with its own check. */
static struct default_loss dead_source(struct checker *checker, const struct area *area,
                                       unsigned id)
{
    const struct destination *destination = default_of(checker_topology(checker, id));
    struct default_loss loss = {0};
    for (uint32_t i = 0; destination && i < destination->candidate_count; i++) {
        const struct advert *advert = destination->candidates[i].advert;
        uint32_t router = advert->adv_router;
        bool in_area = destination->candidates[i].area != NO_INDEX;
        if (advert->metric.value == LS_INFINITY || !floods_in(checker, area, advert->lsa) ||
            (in_area ? router_is_current(checker, area, router) : router_is_alive(checker, router)))
            continue;
        bool seen = was_seen_to_go(checker, area, router);
        if (seen || (model_router(checker->model, router) && !loss.lsa))
            loss = (struct default_loss){advert->lsa, advert->prefix, "it is no longer reachable",
                                         .needs_settling = !seen};
    }
    return loss;
}

static struct default_loss loss_by_what_if(struct checker *checker, const struct topology *captured,
                                           uint32_t root)
{
    const struct advert *source =
        captured ? default_source(checker->scratch, captured, root) : NULL;
    if (!source)
        return (struct default_loss){0};
    return (struct default_loss){
        .lsa = source->lsa, .prefix = source->prefix, .fate = "the what-if removes that route"};
}

/* Only the database as a whole shows that there is no other default. */
static void needs_no_other_default(struct finding *finding, const struct area *area,
                                   const struct node *root)
{
    const struct checker *checker = finding->checker;
    finding_needs_vertices(finding, area);
    if (area->kind == AREA_NORMAL)
        finding_takes_doubt(finding, area_doubt(checker->model, area->id, GROUP_EXTERNALS));
    else if (other_areas_missing(model_router(checker->model, root->id)))
        finding_doubt(finding, "%s is also in an area that the input lacks",
                      router_words(checker, root->id));
}

/* An external that no router of the area originates, the default route first; or NULL. */
static const struct advert *external_beyond(const struct checker *checker, const struct area *area,
                                            unsigned id)
{
    const struct advert *found = NULL;
    VEC_EACH (const struct advert, advert, checker->model->externals)
        if (advert->metric.topology == id && advert->metric.value != LS_INFINITY &&
            (!advert->prefix.length || !area_node(area, advert->adv_router)) &&
            (!found || advert->prefix.length < found->prefix.length))
            found = advert;
    return found;
}

static void examine_nssa(struct checker *checker, const struct area *area, const struct node *root,
                         unsigned id)
{
    VEC(uint32_t) abrs = {0};
    VEC_EACH (const struct node, node, area->nodes)
        if (node->flags & ROUTER_B && router_is_current(checker, area, node->id))
            VEC_PUSH(checker->scratch, abrs, node->id);
    const struct advert *external = external_beyond(checker, area, id);
    bool unseen = area_doubt(checker->model, BACKBONE, GROUP_EXTERNALS).reason &&
                  !whole_area_doubt(checker->model, area->id).reason;
    if (!abrs.count || root->flags & ROUTER_B || (!external && !unseen))
        return;
    struct finding *finding = finding_in_area(checker, "nssa-no-default", area->id);
    if (id)
        finding_topology(finding, id);
    finding_headline(finding, "%s", involve_all(finding, abrs.at, abrs.count));
    finding_evidence(finding, "No ABR gives the NSSA a default route that its routers can use.");
    if (external)
        finding_evidence(finding, "Normal areas have %s from %s.",
                         involve_prefix(finding, &external->prefix),
                         router_words(checker, external->adv_router));
    finding_consequence(finding, "Type 5 LSAs do not enter an NSSA, so its routers cannot reach "
                                 "external destinations beyond it.");
    finding_cite(finding, area_node(area, abrs.at[0])->lsa);
    finding_follows(finding, about_reach(area->id, id));
    finding_needs_whole(finding, area);
}

static void examine_area(struct checker *checker, const struct area *area, unsigned id,
                         const struct topology *captured)
{
    const struct node *root = typical_router(checker, area, id);
    if (!root || default_source(checker->scratch, checker_topology(checker, id), root->id))
        return;
    struct default_loss loss = loss_by_what_if(checker, captured, root->id);
    if (!loss.lsa)
        loss = latest_withdrawal(checker, area, id);
    if (!loss.lsa)
        loss = dead_source(checker, area, id);
    if (!loss.lsa && area->kind == AREA_NSSA)
        examine_nssa(checker, area, root, id);
    if (!loss.lsa)
        return;
    struct finding *finding = finding_in_area(checker, "default-route-lost", area->id);
    finding->spans_areas = true;
    if (id)
        finding_topology(finding, id);
    finding_headline(finding, "%s of %s", involve_prefix(finding, &loss.prefix),
                     involve(finding, loss.lsa->key.adv_router));
    finding_evidence(finding, "That router originated the default route, and %s.", loss.fate);
    finding_consequence(finding, "No other default route is left, so packets that match no more "
                                 "specific prefix are dropped.");
    if (loss.frame.number)
        frames_add(&finding->frames, loss.frame);
    else
        finding_cite(finding, loss.lsa);
    if (area->id != BACKBONE)
        finding_follows(finding, about_reach(area->id, 0));
    needs_no_other_default(finding, area, root);
    for (size_t i = 0; loss.needs_settling && i < area->nodes.count; i++)
        finding_needs_settled(finding, area, area->nodes.at[i].lsa);
}

static void examine_topology(struct checker *checker, unsigned id)
{
    const struct model *unedited = checker->model->unedited;
    struct pool *pool = pool_new(checker->scratch);
    const struct topology *captured = unedited ? topology_build(pool, unedited, id) : NULL;
    bool had_default = default_of(checker_topology(checker, id)) ||
                       (captured && default_of(captured)) ||
                       map_count(&checker->watch->history->former_defaults);
    VEC_EACH (const struct area, area, checker->model->areas)
        if (had_default || area->kind == AREA_NSSA)
            examine_area(checker, area, id, captured);
    pool_free(pool);
}

static void find_lost_default(struct checker *checker)
{
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        if (!id || checker->model->has_topology[id])
            examine_topology(checker, id);
}

static const struct check checks[] = {
    {"default-route-lost", SEVERITY_WARNING, "RFC 2328 2.3, 16.4", find_lost_default,
     "An area's only default route was withdrawn or became unreachable, or a what-if removes it.",
     "Restore its source, and let a second router originate the default route."},
    {"nssa-no-default", SEVERITY_NOTE, "RFC 3101 2.7", NULL,
     "An NSSA has no default route, and so no route to the externals of other areas.",
     "If this is not intended, make its ABRs originate a default route into it."},
    {0},
};

const struct check_family lost_default_checks = {"Losses", checks, false};
