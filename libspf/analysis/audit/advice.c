#include "libspf/analysis/audit/advice.h"

#define SAY(list, ...) VEC_PUSH(checker->pool, list, pool_printf(checker->pool, __VA_ARGS__))

/* What is true of the instance as a whole. */
struct overview {
    size_t mt_areas; /* other than the backbone, with some capable router */
    size_t areas_not_ready;
    const struct area_audit *backbone; /* or NULL */
};

static void advise_on_stage(const struct checker *checker, struct area_audit *audit)
{
    bool v2 = audit->model->version == 2;
    const char *gradual = v2 ? "RFC 4915 6 (1)" : "MT-OSPFv3 19";
    size_t lacking = audit->routers.count - audit->capable;
    if (audit->stage == STAGE_NON_MT)
        SAY(audit->advice,
            "Routers can be upgraded one at a time: they keep working with the others in the "
            "default topology (%s).",
            gradual);
    else if (lacking)
        SAY(audit->advice,
            "Upgrade the %s no MT capability. Until then, other topologies need paths around such "
            "routers, and every link must stay in the default topology (%s).",
            lacking == 1 ? "router that shows" : "routers that show", gradual);
    if (lacking && v2)
        SAY(audit->advice,
            "A router without MT capability can lose default-topology routes once others advertise "
            "MT-ID metrics: stock FRR 8.4 misreads such router-LSAs. Check the software and the "
            "table of %s no capability.",
            lacking == 1 ? "the router that shows" : "each router that shows");
    if (lacking && v2)
        SAY(audit->advice, "A router does not show its MT capability until it has a topology. To "
                           "make it visible, give one of its links or prefixes an MT-ID metric.");
    if (audit->stage == STAGE_NON_MT && v2)
        SAY(audit->advice, "A new area that has only MT routers can be in exclusion mode from the "
                           "start (RFC 4915 6 (2)).");
    if (audit->stage == STAGE_EXCLUSION_MIXED)
        SAY(audit->advice, "Finish the switch or undo it: routers in different modes reject each "
                           "other's Hellos (RFC 4915 4.3).");
    if (audit->stage == STAGE_MT && v2)
        SAY(audit->advice, "Exclusion mode is needed only to take links out of the default "
                           "topology, and then on every router of the area (RFC 4915 6).");
}

static void advise_on_backbone(const struct checker *checker, struct area_audit *audit,
                               const struct overview *overview)
{
    const struct area_audit *backbone = overview->backbone;
    if (audit == backbone && overview->mt_areas > 1 && !audit_meets(backbone, STAGE_MT))
        SAY(audit->advice,
            "Upgrade the backbone first: %zu other areas have MT routers, and only the backbone "
            "can connect their topologies (RFC 4915 6 (3)).",
            overview->mt_areas);
    VEC_EACH (const struct audit_topology, topology, audit->topologies) {
        if (topology->id && topology->reach == REACH_CUT && audit != backbone)
            SAY(audit->advice,
                "Topology %u is in other areas too. To reach them, it must be on "
                "this area's ABRs, in the backbone and in the summaries (RFC 4915 6).",
                topology->id);
    }
}

/* RFC 2328 10.4: on a LAN, each router is adjacent to the DR and the Backup. */
static size_t count_adjacencies(const struct checker *checker, const struct area *area)
{
    size_t count = 0;
    VEC_EACH (const struct link, link, area->links)
        count += link->reverse && link->router < link->neighbor &&
                 router_is_current(checker, area, link->router);
    VEC_EACH (const struct lan, lan, area->lans)
        if (lan->routers.count > 1 && router_is_current(checker, area, lan->dr))
            count += 2 * lan->routers.count - 3;
    return count;
}

static void cost_metrics(const struct checker *checker, struct area_audit *audit)
{
    size_t ends = 0, bare = 0, virtual_ends = 0;
    VEC_EACH (const struct link, link, audit->area->links) {
        bool current = router_is_current(checker, audit->area, link->router);
        ends += current;
        bare += current && !link_metric(link, 0, true);
    }
    VEC_EACH (const struct node, node, audit->area->nodes)
        virtual_ends += (node->flags & ROUTER_V) != 0;
    if (bare)
        SAY(audit->switch_cost,
            "After the switch, the default topology uses only MT-ID 0 metrics. They are not needed "
            "before it (%zu of %zu link ends have none). After the switch, check that every link "
            "has one, unless you want to exclude it (RFC 4915 4.5).",
            bare, ends);
    if (virtual_ends && audit->area->id != BACKBONE)
        SAY(audit->switch_cost,
            "Virtual links cross this area. They go down during the switch, and need a path in its "
            "default topology afterwards (RFC 4915 3.3).");
}

static bool has_demand_circuit(const struct checker *checker, const struct area *area)
{
    MAP_EACH (const struct speaker, speaker, &checker->instance->speakers)
        if (speaker->key.area == area->id && speaker->options & OPTION_DC)
            return true;
    return false;
}

static void cost_exclusion(const struct checker *checker, struct area_audit *audit)
{
    size_t adjacencies = count_adjacencies(checker, audit->area);
    SAY(audit->switch_cost,
        "Each adjacency drops when one end has switched and the other has not followed within the "
        "dead interval, and stays down until both ends have switched (RFC 4915 4.3).");
    if (adjacencies)
        SAY(audit->switch_cost,
            "This affects %s, in all topologies. Plan a maintenance window%s, and management "
            "access to each router that does not depend on this area.",
            count_words(checker, adjacencies, "adjacency"),
            audit->area->id == BACKBONE && audit->model->areas.count > 1
                ? " in which the other areas may lose routes to each other"
                : "");
    cost_metrics(checker, audit);
    if (has_demand_circuit(checker, audit->area))
        SAY(audit->switch_cost,
            "Demand circuits must stop suppressing Hellos for a dead interval, or an adjacency can "
            "stay up although the modes differ (RFC 4915 5.1).");
}

static void cost_compatibility(const struct checker *checker, struct area_audit *audit,
                               const struct overview *overview)
{
    size_t elsewhere = overview->areas_not_ready - !audit->ready;
    SAY(audit->switch_cost,
        "No adjacency drops. Each router floods the default topology again in extended LSAs and "
        "flushes its ordinary ones, so they can switch one at a time (MT-OSPFv3 15).");
    if (elsewhere)
        SAY(audit->switch_cost,
            "The setting applies to a whole router and its external LSAs, and %s %s not ready. "
            "Leave RFC2740Compatibility on at this area's ABRs and ASBRs (MT-OSPFv3 appendix A).",
            count_words(checker, elsewhere, "other area"), elsewhere == 1 ? "is" : "are");
}

void audit_advise(const struct checker *checker, struct audit *audit)
{
    struct overview overview = {0};
    VEC_EACH (const struct area_audit, area, *audit) {
        if (area->area->id == BACKBONE)
            overview.backbone = area;
        else
            overview.mt_areas += area->capable > 0;
        overview.areas_not_ready += !area->ready;
    }
    VEC_EACH (struct area_audit, area, *audit) {
        area->doubt = whole_area_doubt(area->model, area->area->id);
        advise_on_stage(checker, area);
        advise_on_backbone(checker, area, &overview);
        if (area->in_mode == area->routers.count)
            continue;
        if (area->model->version == 2)
            cost_exclusion(checker, area);
        else
            cost_compatibility(checker, area, &overview);
    }
}
