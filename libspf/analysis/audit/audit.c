#include "libspf/analysis/audit/advice.h"
#include "libspf/analysis/audit/reach.h"
#include "libspf/analysis/census.h"
#include "libspf/analysis/checks/mt.h"

/* An audit goes by the same evidence as the checks, so that they agree on who is alive. */
struct audit_builder {
    struct checker checker;
    const uint32_t *only;
    struct map capabilities;
    struct area_audit *areas; /* one for each of the model's */
    const struct census *censuses[TOPOLOGIES];
    const enum area_reach *reaches[TOPOLOGIES];
};

static struct area_audit *audit_of(const struct audit_builder *builder, uint32_t area)
{
    const struct model *model = builder->checker.model;
    return &builder->areas[model_area(model, area) - model->areas.at];
}

static void enrol(struct audit_builder *builder, struct area_audit *audit, uint32_t id,
                  bool in_mode)
{
    const struct capability *capability = map_find(&builder->capabilities, &id);
    struct audit_router router = {
        .id = id, .has_lsa = area_node(audit->area, id) != NULL, .in_mode = in_mode};
    if (capability) {
        router.sign = capability->sign;
        router.frame = capability->frame;
    }
    VEC_PUSH(builder->checker.pool, audit->routers, router);
}

static void enrol_described(struct audit_builder *builder, struct area_audit *audit)
{
    const struct area *area = audit->area;
    VEC_EACH (const struct node, node, area->nodes)
        if (router_is_current(&builder->checker, area, node->id))
            enrol(builder, audit, node->id, node->excluding || compatibility_is_off(node));
}

static bool is_enrolled(struct map *others, uint32_t area, uint32_t router)
{
    bool added = false;
    map_intern(others, (uint32_t[]){area, router}, &added);
    return !added;
}

/* Its Hellos are in the capture, but a what-if took it out. */
static bool has_failed(const struct model *model, uint32_t area, uint32_t router)
{
    const struct area *unedited = model->unedited ? model_area(model->unedited, area) : NULL;
    return unedited && (area_node(unedited, router) ||
                        (model_router(model->unedited, router) && !model_router(model, router)));
}

/* Those with no router-LSA count too. One that was not even heard takes the mode of the area. */
static void enrol_others(struct audit_builder *builder)
{
    const struct checker *checker = &builder->checker;
    const struct model *model = checker->model;
    struct map others = map_make(checker->scratch, sizeof(uint32_t[2]), sizeof(uint32_t[2]));
    MAP_EACH (const struct speaker, speaker, &checker->instance->speakers) {
        struct area_audit *audit = audit_of(builder, speaker->key.area);
        uint32_t id = speaker->key.router;
        bool by_hellos = model->version == 2 && model->settings.exclusion == CHOICE_INFER;
        if (!area_node(audit->area, id) && speaker_is_current(checker, speaker) &&
            !has_failed(model, audit->area->id, id) && !is_enrolled(&others, audit->area->id, id))
            enrol(builder, audit, id, by_hellos ? speaker->mt_bit : audit->area->excluding);
    }
    VEC_EACH (const struct gap, gap, checker->completeness.gaps) {
        if (gap->kind != GAP_ROUTER || !gap->lsa)
            continue;
        struct area_audit *audit = audit_of(builder, gap->area);
        if (router_is_current(checker, audit->area, gap->lsa->key.adv_router) &&
            !has_failed(model, gap->area, gap->router) &&
            !is_enrolled(&others, gap->area, gap->router))
            enrol(builder, audit, gap->router, audit->area->excluding);
    }
}

static enum stage stage_of(const struct area_audit *audit)
{
    size_t routers = audit->routers.count;
    bool v2 = audit->model->version == 2;
    if (audit->in_mode == routers)
        return v2 ? STAGE_EXCLUSION : STAGE_EXTENDED_ONLY;
    if (audit->in_mode && v2)
        return STAGE_EXCLUSION_MIXED;
    return audit->capable == routers ? STAGE_MT : audit->capable ? STAGE_MIXED : STAGE_NON_MT;
}

/* The mode of most of the capable routers. On a tie, the way is forward. */
static bool prevailing_mode(const struct area_audit *audit)
{
    size_t by_mode[2] = {0};
    VEC_EACH (const struct audit_router, router, audit->routers)
        by_mode[router->in_mode] += router->sign != SIGN_NONE;
    return by_mode[true] >= by_mode[false];
}

/* In OSPFv3, routers may differ in RFC2740Compatibility once all are capable (section 15). */
static void judge(struct pool *pool, struct area_audit *audit)
{
    bool mode = prevailing_mode(audit);
    VEC_SORT(audit->routers, compare_u32);
    VEC_EACH (struct audit_router, router, audit->routers) {
        audit->capable += router->sign != SIGN_NONE;
        audit->in_mode += router->in_mode;
        if (router->sign == SIGN_NONE)
            router->blocking = BLOCKS_BY_CAPABILITY;
        else if (audit->model->version == 2 && router->in_mode != mode)
            router->blocking = BLOCKS_BY_MODE;
        if (router->blocking)
            VEC_PUSH(pool, audit->blockers, router->id);
    }
    audit->stage = stage_of(audit);
    audit->ready = !audit->blockers.count;
}

static void list_topologies(struct audit_builder *builder, struct area_audit *audit)
{
    struct checker *checker = &builder->checker;
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (!audit->model->has_topology[id])
            continue;
        const struct area_coverage *coverage = checker_coverage(checker, audit->area, id);
        if (!builder->censuses[id]) {
            builder->censuses[id] = census_by_area(checker->scratch, checker_topology(checker, id));
            builder->reaches[id] = reach_by_routes(checker, id, builder->only);
        }
        const struct census *census = &builder->censuses[id][audit->area - audit->model->areas.at];
        if (coverage->routers || id == 0)
            VEC_PUSH(checker->pool, audit->topologies,
                     (struct audit_topology){
                         (uint8_t)id, coverage->routers, census->links, census->prefixes,
                         coverage->islands,
                         builder->reaches[id][audit->area - audit->model->areas.at]});
    }
}

static const struct membership *memberships_of(struct checker *checker,
                                               const struct area_audit *audit, uint32_t router)
{
    struct membership *all = POOL_ARRAY(checker->pool, struct membership, audit->topologies.count);
    uint32_t vertex = router_vertex(audit->area, router);
    for (size_t i = 0; vertex != NO_VERTEX && i < audit->topologies.count; i++) {
        const struct area_coverage *coverage =
            checker_coverage(checker, audit->area, audit->topologies.at[i].id);
        const uint32_t *first_edge = coverage->graph->first_edge;
        all[i] = (struct membership){coverage->presence[vertex],
                                     first_edge[vertex + 1] - first_edge[vertex]};
    }
    return all;
}

static bool is_outside_default(struct checker *checker, const struct area *area, uint32_t router)
{
    uint32_t vertex = router_vertex(area, router);
    return vertex != NO_VERTEX && node_is_adjacent(checker, area, vertex) &&
           checker_coverage(checker, area, 0)->presence[vertex] != PRESENCE_LINKED;
}

static bool both_ends_have(const struct area *area, const struct link *link, unsigned id)
{
    return link_metric(link, id, area->excluding) &&
           (!link->reverse || link_metric(link->reverse, id, area->excluding));
}

static void list_excluded_links(const struct checker *checker, struct area_audit *audit)
{
    const struct area *area = audit->area;
    VEC_EACH (const struct link, link, area->links) {
        if (both_ends_have(area, link, 0) || (link->reverse && link->router > link->neighbor) ||
            !link_is_two_way(area, link) || !router_is_current(checker, area, link->router))
            continue;
        struct excluded_link excluded = {.link = link, .lan = link_lan(area, link)};
        VEC_EACH (const struct audit_topology, topology, audit->topologies)
            if (both_ends_have(area, link, topology->id))
                VEC_PUSH(checker->pool, excluded.topologies, topology->id);
        VEC_PUSH(checker->pool, audit->excluded_links, excluded);
    }
}

static void add_details(struct audit_builder *builder, struct area_audit *area)
{
    struct checker *checker = &builder->checker;
    list_topologies(builder, area);
    VEC_EACH (struct audit_router, router, area->routers) {
        router->memberships = memberships_of(checker, area, router->id);
        router->outside_default = is_outside_default(checker, area->area, router->id);
    }
    list_excluded_links(checker, area);
}

struct audit audit_area(struct pool *pool, const struct model *model,
                        const struct check_observers *watch, const uint32_t *only)
{
    struct audit_builder builder = {.checker = {.pool = pool,
                                                .scratch = pool_new(pool),
                                                .model = model,
                                                .instance = model->instance,
                                                .watch = watch},
                                    .only = only};
    struct checker *checker = &builder.checker;
    struct audit audit = {0};
    checker_gather_evidence(checker);
    builder.capabilities = capabilities_of(checker->scratch, model);
    builder.areas = POOL_ARRAY(checker->scratch, struct area_audit, model->areas.count);
    for (size_t i = 0; i < model->areas.count; i++) {
        builder.areas[i] = (struct area_audit){.model = model, .area = &model->areas.at[i]};
        enrol_described(&builder, &builder.areas[i]);
    }
    enrol_others(&builder);
    for (size_t i = 0; i < model->areas.count; i++) {
        struct area_audit *area = &builder.areas[i];
        if (!area->routers.count)
            continue;
        judge(pool, area);
        if (!only || area->area->id == *only)
            add_details(&builder, area);
        VEC_PUSH(pool, audit, *area);
    }
    audit_advise(checker, &audit);
    pool_free(checker->scratch);
    size_t kept = 0; /* the advice needed the stages of all */
    VEC_EACH (const struct area_audit, area, audit)
        if (!only || area->area->id == *only)
            audit.at[kept++] = *area;
    audit.count = kept;
    return audit;
}

struct audit audit_model(struct pool *pool, const struct model *model,
                         const struct check_observers *watch)
{
    return audit_area(pool, model, watch, NULL);
}

bool audit_meets(const struct area_audit *audit, enum stage stage)
{
    bool all_capable = audit->capable == audit->routers.count;
    switch (stage) {
    case STAGE_NON_MT:
        return true;
    case STAGE_MIXED:
        return audit->capable > 0;
    case STAGE_MT:
        return all_capable;
    case STAGE_EXCLUSION_MIXED:
        return audit->stage == stage || audit->stage == STAGE_EXCLUSION;
    default:
        return audit->stage == stage && all_capable;
    }
}

void audit_checks(struct pool *pool, struct check_list *list)
{
    static const char *const titles[] = {"Forwarding", "Multi-topology", "Exclusion mode"};
    for (size_t i = 0; check_family_at(i); i++) {
        const struct check_family *family = check_family_at(i);
        bool wanted = false;
        for (size_t k = 0; k < COUNT_OF(titles); k++)
            wanted |= strcmp(family->title, titles[k]) == 0;
        for (const struct check *check = family->checks; wanted && check->code; check++)
            VEC_PUSH(pool, *list, check);
    }
}

const char *stage_name(enum stage stage)
{
    static const char *const names[STAGES] = {"non-mt",          "mixed",     "mt",
                                              "exclusion-mixed", "exclusion", "extended-only"};
    return names[stage];
}

const char *mode_name(const struct model *model)
{
    return model->version == 2 ? "exclusion mode" : "RFC2740Compatibility off";
}
