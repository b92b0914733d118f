#include "libspf/analysis/plan/suggestion.h"

#include "libspf/model/mt_capability.h"
#include "libspf/words.h"

enum { EXPECTED_ROUTERS = 6 }; /* in one step */

struct writer {
    struct pool *pool;
    const struct topology *topology;
    const struct model *model;
    uint32_t from;
    enum edit_kind kind; /* EDIT_SWITCH, and then EDIT_SWITCH_BACK */
    struct plan plan;
    size_t expected; /* routers, in the last step */
};

static void add_step(struct writer *writer, const char *title)
{
    VEC_PUSH(writer->pool, writer->plan, (struct plan_step){.title = title});
    writer->expected = 0;
}

static void add_line(struct writer *writer, struct plan_line line)
{
    VEC_PUSH(writer->pool, VEC_LAST(writer->plan)->lines, line);
}

static void add_edit(struct writer *writer, enum edit_kind kind, enum edit_scope scope, uint32_t id)
{
    struct edit edit = {.kind = kind, .scope = scope};
    *(scope == IN_AREA ? &edit.area : &edit.router) = id;
    add_line(writer, (struct plan_line){.kind = PLAN_EDIT, .edit = edit});
}

static void expect_both_ways(struct writer *writer, uint32_t router)
{
    uint32_t ends[] = {writer->from, router};
    if (router == writer->from || writer->expected++ >= EXPECTED_ROUTERS)
        return;
    for (size_t i = 0; i < 2; i++)
        add_line(writer, (struct plan_line){.kind = PLAN_EXPECT,
                                            .expectation = {.from = ends[i],
                                                            .router = ends[1 - i],
                                                            .names_router = true}});
}

static const char *area_name(const struct writer *writer, uint32_t id)
{
    return pool_printf(writer->pool, "%s", area_id_text(id).text);
}

static const char *verb(const struct writer *writer)
{
    return writer->kind == EDIT_SWITCH ? "Switch" : "Switch back";
}

static void write_upgrades(struct writer *writer)
{
    struct map capabilities = capabilities_of(writer->pool, writer->model);
    add_step(writer, "Upgrade the routers that show no MT capability");
    VEC_EACH (const struct area, area, writer->model->areas) {
        VEC(uint32_t) routers = {0};
        size_t capable = 0;
        VEC_EACH (const struct node, node, area->nodes) {
            struct capability *capability = map_intern(&capabilities, &node->id, NULL);
            if (capability->sign == SIGN_NONE)
                VEC_PUSH(writer->pool, routers, node->id);
            else
                capable += capability->sign != SIGN_PLANNED;
            capability->sign = capability->sign ? capability->sign : SIGN_PLANNED;
        }
        if (routers.count && !capable)
            add_edit(writer, EDIT_UPGRADE, IN_AREA, area->id);
        for (size_t i = 0; capable && i < routers.count; i++)
            add_edit(writer, EDIT_UPGRADE, ON_ROUTER, routers.at[i]);
    }
    writer->plan.count -= !VEC_LAST(writer->plan)->lines.count;
}

/* "area 1", "areas 0, 2 and 3" or "12 areas". */
static const char *areas_text(const struct writer *writer, const struct phase *phase)
{
    enum { LISTED = 4 };
    const char *list = NULL, *last = NULL;
    size_t count = 0;
    for (size_t i = 0; i < writer->model->areas.count; i++) {
        if (!phase->areas[i] || count++ >= LISTED)
            continue;
        list = list ? pool_printf(writer->pool, "%s, %s", list, last) : last;
        last = area_name(writer, writer->model->areas.at[i].id);
    }
    return count > LISTED ? pool_printf(writer->pool, "%zu areas", count)
           : list         ? pool_printf(writer->pool, "areas %s and %s", list, last)
                          : pool_printf(writer->pool, "area %s", last);
}

/* The routers whose turn is next come first. */
static void expect_from_rank(struct writer *writer, const struct phase *phase, unsigned highest)
{
    for (unsigned rank = highest; rank >= RANK_LAST; rank--) {
        for (size_t i = 0; i < writer->model->routers.count; i++)
            if (phase->ranks[i] == rank)
                expect_both_ways(writer, writer->model->routers.at[i].id);
        if (is_large(writer->model))
            return;
    }
}

/* A large network has one step for many ranks, so its lines are in the order of the work. */
static void write_ranks(struct writer *writer, const struct phase *phase, unsigned highest,
                        unsigned lowest)
{
    for (unsigned rank = highest; rank >= lowest; rank--)
        for (size_t i = 0; i < writer->model->routers.count; i++)
            if (phase->ranks[i] == rank)
                add_edit(writer, writer->kind, ON_ROUTER, writer->model->routers.at[i].id);
    if (!VEC_LAST(writer->plan)->lines.count) {
        writer->plan.count--;
        return;
    }
    /* A switched router loses every route beyond the switched ones, whatever the order. */
    add_line(writer, (struct plan_line){.kind = PLAN_ALLOW_TEMPORARY});
    expect_from_rank(writer, phase, lowest - 1);
}

static void write_phase(struct writer *writer, const struct phase *phase)
{
    const struct model *model = writer->model;
    const char *areas = areas_text(writer, phase);
    unsigned ranks = phase->highest - RANK_LAST;
    if (is_large(model) && ranks) {
        add_step(writer,
                 pool_printf(writer->pool, "%s routers of %s, in this order", verb(writer), areas));
        write_ranks(writer, phase, phase->highest, RANK_LAST + 1);
    }
    for (unsigned i = 0; !is_large(model) && i < ranks; i++) {
        add_step(writer, pool_printf(writer->pool, "%s %s, part %u of %u", verb(writer), areas,
                                     i + 1, ranks + 1));
        write_ranks(writer, phase, phase->highest - i, phase->highest - i);
    }
    add_step(writer, pool_printf(writer->pool, "%s the rest of %s", verb(writer), areas));
    for (size_t i = 0; i < model->areas.count; i++)
        if (phase->areas[i])
            add_edit(writer, writer->kind, IN_AREA, model->areas.at[i].id);
    expect_from_rank(writer, phase, phase->highest);
}

/* Capable routers read both kinds of LSA, so no order is needed (MT-OSPFv3 draft 15 and 19). */
static void write_v3_area(struct writer *writer, const struct area *area)
{
    bool switched = true;
    VEC_EACH (const struct node, node, area->nodes)
        switched &= compatibility_is_off(node);
    if (switched)
        return;
    add_step(writer, pool_printf(writer->pool, "Turn RFC2740Compatibility %s in area %s",
                                 writer->kind == EDIT_SWITCH ? "off" : "on again",
                                 area_name(writer, area->id)));
    add_edit(writer, writer->kind, IN_AREA, area->id);
    VEC_EACH (const struct node, node, area->nodes)
        if (writer->expected < EXPECTED_ROUTERS &&
            !obstacle_between(writer->pool, writer->topology, writer->from, node->id).found)
            expect_both_ways(writer, node->id);
}

/* The engineer's router is the last to change each time, so the way back has the same order. */
static void write_switches(struct writer *writer, const struct phases *phases, enum edit_kind kind)
{
    writer->kind = kind;
    VEC_EACH (const struct phase, phase, phases->list)
        write_phase(writer, phase);
    for (size_t i = 0; writer->model->version == 3 && i < writer->model->areas.count; i++)
        write_v3_area(writer, &writer->model->areas.at[i]);
}

struct suggestion suggest_exclusion(struct pool *pool, const struct topology *topology,
                                    uint32_t from)
{
    struct writer writer = {
        .pool = pool, .topology = topology, .model = topology->model, .from = from};
    struct suggestion suggestion = {0};
    if (writer.model->version == 2)
        suggestion.phases = find_phases(pool, topology, from);
    if (suggestion.phases.obstacle.found)
        return suggestion;
    write_upgrades(&writer);
    size_t upgrades = writer.plan.count;
    write_switches(&writer, &suggestion.phases, EDIT_SWITCH);
    if (writer.plan.count == upgrades)
        return suggestion;
    suggestion.forward_steps = writer.plan.count;
    write_switches(&writer, &suggestion.phases, EDIT_SWITCH_BACK);
    suggestion.plan = writer.plan;
    return suggestion;
}
