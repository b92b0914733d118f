#include "libspf/analysis/loops/majority.h"

#include "libspf/analysis/loops/modes.h"
#include "libspf/spf/trace.h"

/* Each router of the minority costs two tables on one thread. */
enum { ROUTERS_FOR_EACH_OF_MINORITY = 4 };

/* Gives the number of routers that change their mode. */
static size_t adopt_majority(struct pool *pool, struct area *area, const struct graph **graphs)
{
    size_t set = 0, count = area->nodes.count;
    VEC_EACH (const struct node, node, area->nodes)
        set += node_mode(node);
    bool mode = 2 * set > count;
    const struct node *model = area->nodes.at;
    while (node_mode(model) != mode)
        model++;
    area->nodes.at = pool_copy(pool, area->nodes.at, count * sizeof *area->nodes.at);
    VEC_EACH (struct node, node, area->nodes) {
        if (node_mode(node) == mode)
            continue;
        node->excluding = model->excluding;
        node->no_mt = model->no_mt;
        node->upgraded = model->upgraded;
    }
    graphs[!mode] = graphs[mode];
    return mode ? count - set : set;
}

static void attach_routers(struct pool *pool, struct model *copy, const struct model *model)
{
    copy->routers.at =
        pool_copy(pool, model->routers.at, model->routers.count * sizeof(struct router));
    VEC_EACH (struct router, router, copy->routers) {
        struct attachment *in =
            pool_copy(pool, router->attachments, router->attachment_count * sizeof *in);
        for (size_t i = 0; i < router->attachment_count; i++) {
            struct area *area = &copy->areas.at[in[i].area - model->areas.at];
            in[i].node = &area->nodes.at[in[i].node - in[i].area->nodes.at];
            in[i].area = area;
        }
        router->attachments = in;
    }
}

const struct topology *in_majority_modes(struct pool *pool, const struct topology *topology)
{
    const struct model *model = topology->model;
    bool agree = true;
    for (size_t i = 0; i < model->areas.count; i++)
        agree &= modes_agree_on_graph(topology->graphs[i]);
    if (agree)
        return topology;
    struct topology *majority = pool_copy(pool, topology, sizeof *topology);
    struct model *copy = pool_copy(pool, model, sizeof *model);
    size_t minority = 0;
    majority->model = copy;
    majority->graphs =
        pool_copy(pool, topology->graphs, model->areas.count * sizeof *topology->graphs);
    copy->areas.at = pool_copy(pool, model->areas.at, model->areas.count * sizeof(struct area));
    for (size_t i = 0; i < model->areas.count; i++)
        if (topology->graphs[i][0] != topology->graphs[i][1])
            minority += adopt_majority(pool, &copy->areas.at[i], majority->graphs[i]);
    attach_routers(pool, copy, model);
    return minority * ROUTERS_FOR_EACH_OF_MINORITY > model->routers.count ? topology : majority;
}

static bool same_modes(const struct router *a, const struct router *b)
{
    for (size_t i = 0; i < a->attachment_count; i++)
        if (node_mode(a->attachments[i].node) != node_mode(b->attachments[i].node))
            return false;
    return true;
}

static bool hops_are_among(const struct next_hops *some, const struct next_hops *all)
{
    VEC_EACH (const struct next_hop, hop, *some) {
        bool found = !hop->has_router;
        VEC_EACH (const struct next_hop, other, *all)
            found |= other->has_router && other->router == hop->router;
        if (!found)
            return false;
    }
    return true;
}

static bool forwards_alike(struct calculation *own, struct calculation *usual,
                           const struct packet_class *class)
{
    struct decision a =
        forward_from_match(own, class->matches.at[0], &class->address, &class->source);
    struct decision b =
        forward_from_match(usual, class->matches.at[0], &class->address, &class->source);
    return a.action == b.action && a.destination == b.destination && a.route.type == b.route.type &&
           (a.action != ACTION_FORWARD ||
            hops_are_among(route_next_hops(own, &a.route), route_next_hops(usual, &b.route)));
}

void mark_minority_classes(struct pool *pool, const struct topology *topology,
                           const struct topology *majority, struct packet_classes *classes)
{
    struct calculation *own = calculation_new(pool, topology),
                       *usual = calculation_new(pool, majority);
    for (size_t i = 0; i < topology->model->routers.count; i++) {
        const struct router *router = &topology->model->routers.at[i];
        if (same_modes(router, &majority->model->routers.at[i]))
            continue;
        calculation_run(own, router->id);
        calculation_run(usual, router->id);
        VEC_EACH (struct packet_class, class, *classes)
            class->safe_within_areas =
                class->safe_within_areas && forwards_alike(own, usual, class);
    }
}
