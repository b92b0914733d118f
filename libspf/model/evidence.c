#include "libspf/model/evidence.h"

#include "libspf/lsdb/drift.h"
#include "libspf/lsdb/duplicate_id.h"
#include "libspf/lsdb/printed.h"
#include "libspf/model/cut_off.h"
#include "libspf/model/unseen_areas.h"

#define ALL_GROUPS ((1U << LSA_GROUPS) - 1)

/* In seconds. By then the DR has had time to follow a router-LSA with its network-LSA. */
enum { SETTLED_AGE = 60 };

/* Groups are bits here. */
struct area_record {
    enum proof proof;
    unsigned missing;
    unsigned missing_by_id; /* all that they lack is in `missing_ids` */
    bool open_graph;        /* some link or Hello leads to what has no LSA */
    bool before_break;      /* a router- or network-LSA was last seen before updates were missed */
    bool ended_early;
    const bool *cut_off;   /* by node; NULL until it is needed */
    uint32_t duplicate_id; /* or 0 */
};

/* An OSPFv2 summary or external, whose id tells its prefix but for the length. */
struct missing_id {
    uint32_t area, group, id;
};

/* A router that is known to be in an area, and has no router-LSA there. */
struct absent_router {
    uint32_t router, area;
};

struct model_evidence {
    const struct model *model;
    struct area_record *areas;
    struct area_record externals;
    VEC(struct missing_id) missing_ids; /* sorted */
    struct map absent_routers;
    const struct completeness *completeness; /* NULL if only its gaps were searched for */
    const bool *unseen_areas;  /* by router; NULL if each is worked out when it is needed */
    enum choice *asked_unseen; /* then, by router: the answers so far */
    bool virtual_links;
    bool drifted; /* the areas that only the baseline has may be out of date */
};

static struct area_record *record_of(const struct model_evidence *evidence, uint32_t id)
{
    const struct area *area = model_area(evidence->model, id);
    return area ? &evidence->areas[area - evidence->model->areas.at] : NULL;
}

static enum proof find_proof(const struct lsdb_instance *instance, const struct lsdb_area *area)
{
    const struct continuity *seen = &area->continuity;
    if (seen->from_caller)
        return PROOF_CALLER;
    if (seen->exchanged)
        return PROOF_EXCHANGE;
    if (seen->snapshot)
        return PROOF_SNAPSHOT;
    if (continuity_spans_refresh(seen, area->first_time))
        return PROOF_REFRESH;
    if (seen->broken || instance->missed.count)
        return PROOF_NONE;
    if (printed_area(instance, area->id))
        return PROOF_PRINTOUT;
    return seen->whole_baseline ? PROOF_BASELINE : PROOF_NONE;
}

bool lan_is_known_absent(const struct lsdb_instance *instance, uint32_t area,
                         const struct link *link)
{
    const struct lsdb_area *seen = map_find(&instance->areas, &area);
    const struct lsa_copy *witness = link->lsa->copies;
    enum proof proof = find_proof(instance, seen);
    bool whole = proof == PROOF_PRINTOUT ? printed_whole(instance, area, ROLE_NETWORK)
                                         : proof == PROOF_EXCHANGE || proof == PROOF_REFRESH;
    return whole && !lsa_is_inferred(&witness->header) &&
           copy_age(witness, seen->clock) >= SETTLED_AGE;
}

/* Flooding reaches us only while the captured link has an adjacency. */
static bool ended_early(const struct lsdb_area *area, int64_t end)
{
    const struct continuity *seen = &area->continuity;
    int64_t last =
        seen->last_update > seen->last_adjacent ? seen->last_update : seen->last_adjacent;
    if (area->clock == end && seen->last_adjacent == 0)
        return false;
    return seen->hello_interval && last + allowed_silence(seen->hello_interval) < end;
}

static unsigned groups_of_type(uint8_t version, uint16_t type)
{
    static const unsigned groups[LSA_ROLES] = {
        [ROLE_ROUTER] = 1U << GROUP_GRAPH | 1U << GROUP_PREFIXES,
        [ROLE_NETWORK] = 1U << GROUP_GRAPH | 1U << GROUP_PREFIXES,
        [ROLE_INTRA_AREA_PREFIX] = 1U << GROUP_PREFIXES,
        [ROLE_INTER_AREA_PREFIX] = 1U << GROUP_SUMMARIES,
        [ROLE_INTER_AREA_ROUTER] = 1U << GROUP_ASBR_SUMMARIES,
        [ROLE_NSSA] = 1U << GROUP_NSSA,
        [ROLE_EXTERNAL] = 1U << GROUP_EXTERNALS,
    };
    return type ? groups[lsa_kind_of_type(version, type)->role] : ALL_GROUPS;
}

/* Where the packets show the whole database, a router that only says Hello is not in it. */
static void note_graph_gap(struct model_evidence *evidence, const struct gap *gap)
{
    struct area_record *record = record_of(evidence, gap->area);
    record->open_graph = true;
    if (!gap->lsa && record->proof != PROOF_NONE)
        return;
    record->missing |= 1U << GROUP_GRAPH | 1U << GROUP_PREFIXES;
    if (gap->kind == GAP_ROUTER)
        ((struct absent_router *)map_intern(&evidence->absent_routers, &gap->router, NULL))->area =
            gap->area;
}

static void note_lsa_gap(struct pool *pool, struct model_evidence *evidence, const struct gap *gap)
{
    uint8_t version = evidence->model->version;
    bool named = gap->kind == GAP_UNSEEN_LSA || gap->kind == GAP_OUTDATED_LSA;
    unsigned groups = groups_of_type(version, named ? (uint16_t)gap->lsa->key.type : gap->type);
    bool by_id = named && version == 2 &&
                 groups & (1U << GROUP_SUMMARIES | 1U << GROUP_NSSA | 1U << GROUP_EXTERNALS);
    for (uint32_t group = 0; group < LSA_GROUPS; group++) {
        bool external = group == GROUP_EXTERNALS;
        struct area_record *record =
            external ? &evidence->externals : record_of(evidence, gap->area);
        if (!record || !(groups & 1U << group))
            continue;
        *(by_id ? &record->missing_by_id : &record->missing) |= 1U << group;
        if (by_id)
            VEC_PUSH(pool, evidence->missing_ids,
                     (struct missing_id){external ? 0 : gap->area, group, gap->lsa->key.id});
    }
}

static int compare_missing_ids(const void *left, const void *right)
{
    const struct missing_id *a = left, *b = right;
    if (a->area != b->area)
        return ORDER(a->area, b->area);
    return a->group != b->group ? ORDER(a->group, b->group) : ORDER(a->id, b->id);
}

static bool predates(const struct lsdb_entry *lsa, int64_t time)
{
    return lsa->copies->baseline || lsa->copies->last_seen <= time;
}

static void gather_area(struct model_evidence *evidence, const struct area *area, int64_t end)
{
    const struct lsdb_instance *instance = evidence->model->instance;
    const struct lsdb_area *seen = map_find(&instance->areas, &area->id);
    struct area_record *record = record_of(evidence, area->id);
    record->proof = area->nodes.count ? find_proof(instance, seen) : PROOF_NONE;
    record->ended_early = seen->clock ? ended_early(seen, end) : evidence->drifted;
    record->duplicate_id = duplicate_id_in(instance, seen);
    record->open_graph = !area->nodes.count;
    VEC_EACH (const struct node, node, area->nodes) {
        record->before_break |= predates(node->lsa, seen->continuity.broken);
        evidence->virtual_links |= node->flags & ROUTER_V;
    }
    VEC_EACH (const struct lan, lan, area->lans)
        record->before_break |= predates(lan->lsa, seen->continuity.broken);
    VEC_EACH (const struct link, link, area->links)
        evidence->virtual_links |= link->type == LINK_VIRTUAL;
    struct area_record *externals = &evidence->externals;
    if (area->kind == AREA_NORMAL && record->proof && (!externals->proof || externals->ended_early))
        *externals = (struct area_record){record->proof, .ended_early = record->ended_early};
}

static struct model_evidence *gather_records(const struct model *model,
                                             const struct completeness *completeness)
{
    struct pool *pool = model->pool;
    struct model_evidence *evidence = POOL_NEW(pool, struct model_evidence);
    evidence->model = model;
    evidence->areas = POOL_ARRAY(pool, struct area_record, model->areas.count);
    evidence->absent_routers = MAP_OF(pool, struct absent_router, router);
    int64_t end = 0;
    bool uncaptured = false;
    MAP_EACH (const struct lsdb_area, area, &model->instance->areas) {
        end = area->clock > end ? area->clock : end;
        uncaptured |= !area->clock;
    }
    evidence->drifted = end && uncaptured && has_drifted(model->instance);
    VEC_EACH (const struct area, area, model->areas)
        gather_area(evidence, area, end);
    VEC_EACH (const struct gap, gap, completeness->gaps) {
        if (gap->kind == GAP_ROUTER || gap->kind == GAP_LAN)
            note_graph_gap(evidence, gap);
        else
            note_lsa_gap(pool, evidence, gap);
    }
    VEC_SORT(evidence->missing_ids, compare_missing_ids);
    return evidence;
}

void model_gather_evidence(struct model *model)
{
    model->evidence = NULL; /* a copy of a model has that of the original */
    struct completeness completeness = model_completeness(model->pool, model);
    struct model_evidence *evidence = gather_records(model, &completeness);
    evidence->completeness = pool_copy(model->pool, &completeness, sizeof completeness);
    evidence->unseen_areas = find_unseen_areas(model->pool, model);
    for (size_t i = 0; i < model->areas.count; i++)
        evidence->areas[i].cut_off = find_cut_off_routers(model->pool, model, &model->areas.at[i]);
    model->evidence = evidence;
}

void model_gather_evidence_on_demand(struct model *model)
{
    struct pool *scratch = pool_new(model->pool);
    struct completeness gaps = model_gaps(scratch, model);
    struct model_evidence *evidence = gather_records(model, &gaps);
    evidence->asked_unseen = POOL_ARRAY(model->pool, enum choice, model->routers.count);
    model->evidence = evidence;
    pool_free(scratch);
}

const struct completeness *recorded_completeness(const struct model *model)
{
    return model->evidence ? model->evidence->completeness : NULL;
}

static const struct area_record *group_record(const struct model_evidence *evidence, uint32_t area,
                                              enum lsa_group group)
{
    static const struct area_record unknown = {.open_graph = true};
    const struct area_record *record =
        group == GROUP_EXTERNALS ? &evidence->externals : record_of(evidence, area);
    return record ? record : &unknown;
}

enum proof area_proof(const struct model *model, uint32_t area, enum lsa_group group)
{
    if (!model->evidence)
        return PROOF_CALLER;
    const struct area_record *record = group_record(model->evidence, area, group);
    return (record->missing | record->missing_by_id) & 1U << group ? PROOF_NONE : record->proof;
}

/* An OSPFv2 router has one LSA, with all its links and prefixes: if none leads further, no more. */
static bool graph_is_closed(const struct model *model, const struct area_record *record)
{
    return model->version == 2 && !record->open_graph && !record->before_break;
}

struct doubt unnamed_doubt(const struct model *model, uint32_t area, enum lsa_group group)
{
    if (!model->evidence)
        return (struct doubt){0};
    const struct area_record *record = group_record(model->evidence, area, group);
    enum doubt_reason reason = record->ended_early ? DOUBT_ENDED_EARLY : DOUBT_NONE;
    if (record->missing & 1U << group)
        reason = DOUBT_LSAS_MISSING;
    else if (!record->proof && !(group <= GROUP_PREFIXES && graph_is_closed(model, record)))
        reason = DOUBT_NO_PROOF;
    return reason ? (struct doubt){reason, group, area, 0} : (struct doubt){0};
}

struct doubt named_doubt(const struct model *model, uint32_t area, enum lsa_group group,
                         uint32_t first_id, uint32_t last_id)
{
    const struct model_evidence *evidence = model->evidence;
    struct missing_id key = {group == GROUP_EXTERNALS ? 0 : area, group, first_id};
    size_t count = evidence ? evidence->missing_ids.count : 0, low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare_missing_ids(&evidence->missing_ids.at[middle], &key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    key.id = last_id;
    if (low < count && compare_missing_ids(&evidence->missing_ids.at[low], &key) <= 0)
        return (struct doubt){DOUBT_LSAS_MISSING, group, area, 0};
    return (struct doubt){0};
}

bool has_named_doubts(const struct model *model)
{
    return model->evidence && model->evidence->missing_ids.count;
}

struct doubt area_doubt(const struct model *model, uint32_t area, enum lsa_group group)
{
    return first_doubt(named_doubt(model, area, group, 0, UINT32_MAX),
                       unnamed_doubt(model, area, group));
}

struct doubt database_doubt(const struct model *model)
{
    struct doubt doubt = {0};
    VEC_EACH (const struct area, area, model->areas)
        for (enum lsa_group group = 0; group < LSA_GROUPS; group++)
            if (group != GROUP_EXTERNALS || area->kind == AREA_NORMAL)
                doubt = first_doubt(doubt, area_doubt(model, area->id, group));
    return doubt;
}

bool router_is_cut_off(const struct model *model, uint32_t area, uint32_t router)
{
    const struct area *captured = model->evidence ? model_area(model->evidence->model, area) : NULL;
    const struct node *node = captured ? area_node(captured, router) : NULL;
    if (!node)
        return false;
    const struct model *whole = model->evidence->model;
    struct area_record *record = record_of(model->evidence, area);
    if (!record->cut_off)
        record->cut_off = find_cut_off_routers(whole->pool, whole, captured);
    return record->cut_off[node - captured->nodes.at];
}

struct doubt duplicate_id_doubt(const struct model *model, uint32_t area)
{
    uint32_t id =
        model->evidence ? group_record(model->evidence, area, GROUP_GRAPH)->duplicate_id : 0;
    return id ? (struct doubt){DOUBT_DUPLICATE_ID, GROUP_GRAPH, area, id} : (struct doubt){0};
}

static bool shows_unseen_area(const struct model_evidence *evidence, const struct router *router)
{
    const struct model *model = evidence->model;
    if (evidence->unseen_areas)
        return evidence->unseen_areas[router - model->routers.at];
    enum choice *answer = &evidence->asked_unseen[router - model->routers.at];
    if (*answer == CHOICE_INFER)
        *answer = has_unseen_area(model->pool, model, router) ? CHOICE_ON : CHOICE_OFF;
    return *answer == CHOICE_ON;
}

struct doubt unseen_area_doubt(const struct model *model, uint32_t router)
{
    const struct model_evidence *evidence = model->evidence;
    const struct router *known = model_router(evidence ? evidence->model : model, router);
    const struct absent_router *absent =
        evidence ? map_find(&evidence->absent_routers, &router) : NULL;
    if (absent)
        return (struct doubt){DOUBT_LSAS_MISSING, GROUP_GRAPH, absent->area, router};
    bool unseen = !known     ? evidence && !model_router(model, router)
                  : evidence ? shows_unseen_area(evidence, known)
                             : other_areas_missing(known);
    return unseen ? (struct doubt){.reason = DOUBT_AREA_UNSEEN, .router = router}
                  : (struct doubt){0};
}

struct doubt router_doubt(const struct model *model, uint32_t router)
{
    struct doubt doubt = unseen_area_doubt(model, router);
    const struct router *known = model_router(model, router);
    for (size_t i = 0; known && i < known->attachment_count; i++) {
        uint32_t area = known->attachments[i].area->id;
        if (router_is_cut_off(model, area, router))
            return (struct doubt){DOUBT_CUT_OFF, GROUP_GRAPH, area, router};
        doubt = first_doubt(doubt, first_doubt(area_doubt(model, area, GROUP_GRAPH),
                                               area_doubt(model, area, GROUP_PREFIXES)));
    }
    return doubt;
}

bool has_virtual_links(const struct model *model)
{
    return model->evidence && model->evidence->virtual_links;
}
