#include "cli/tui/world.h"

#include "libspf/analysis/inventory.h"

struct scene *world_captured_scene(const struct world *world)
{
    return world->past ? world->past : world->end;
}

struct scene *world_scene(const struct world *world)
{
    return world->simulated ? world->simulated : world_captured_scene(world);
}

struct network *world_network_in(const struct world *world, const struct scene *scene)
{
    return session_network(scene->session, world->version, world->instance);
}

struct network *world_network(const struct world *world)
{
    return world_network_in(world, world_scene(world));
}

const struct model *world_final_model(const struct world *world)
{
    const struct network *network = world_network_in(world, world->end);
    return network ? network->model : NULL;
}

struct topology_list world_topologies(const struct world *world)
{
    const struct model *final = world_final_model(world);
    const struct network *network = world_network(world);
    struct topology_list list = {0};
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (id == world->topology)
            list.chosen = list.count;
        if (!id || id == world->topology || (final && final->has_topology[id]) ||
            (network && network->model->has_topology[id]))
            list.ids[list.count++] = (uint8_t)id;
    }
    return list;
}

struct calculation *world_calculation(const struct world *world, struct pool *pool)
{
    struct calculation *calculation =
        calculation_new(pool, network_topology(world_network(world), world->topology));
    calculation_run(calculation, world->root);
    return calculation;
}

static void settle_root(struct world *world)
{
    const struct model *model = world_final_model(world);
    const struct router *root = world->has_root ? model_router(model, world->root) : NULL;
    if (root && (!world->has_area || router_in_area(root, world->area)))
        return;
    const struct router *busiest = busiest_router(model, world->has_area ? &world->area : NULL);
    root = busiest ? busiest : root;
    world->has_root = root != NULL;
    world->root = root ? root->id : 0;
}

void world_choose_instance(struct world *world, uint8_t version, uint8_t instance)
{
    world->version = version;
    world->instance = instance;
    const struct model *model = world_final_model(world);
    if (!model->has_topology[world->topology])
        world->topology = 0;
    world->has_area &= model_area(model, world->area) != NULL;
    settle_root(world);
}

void world_choose_area(struct world *world, bool has_area, uint32_t area)
{
    world->has_area = has_area;
    world->area = area;
    settle_root(world);
}

/* The first of the model's that the choice covers, or TOPOLOGIES. */
static unsigned first_topology(const struct topology_choice *choice, const struct model *model)
{
    unsigned id = 0;
    while (id < TOPOLOGIES && !chooses_topology(choice, model, id))
        id++;
    return id;
}

/* Of the instances, the first that has the most of what the options ask for. */
static void start_from_options(struct world *world, const struct session *session)
{
    const char *router = option_text(session->invocation, "router");
    struct topology_choice topologies = topologies_given(session, "0");
    require_known_area(session);
    world->has_root = router != NULL;
    world->root = router ? require_router(session, "router", router) : 0;
    world->has_area = session->selection.has_area;
    world->area = session->selection.area;
    const struct model *best = session->networks.at->model;
    int most = 0;
    VEC_EACH (const struct network, network, session->networks) {
        const struct model *model = network->model;
        int score = (router ? model_router(model, world->root) != NULL : model->routers.count > 0) +
                    (first_topology(&topologies, model) < TOPOLOGIES) +
                    (world->has_area && model_area(model, world->area));
        best = score > most ? model : best;
        most = score > most ? score : most;
    }
    world->topology = first_topology(&topologies, best) % TOPOLOGIES;
    world_choose_instance(world, best->version, best->instance_id);
}

static void try_options(struct world *world, const struct session *session)
{
    bool everywhere = topologies_given(session, "all").all;
    VEC_EACH (const struct option_value, value, session->invocation->options) {
        struct trial trial = {.value = value->text};
        if (!edit_of_option(session, value, &trial.edit))
            continue;
        trial.edit.one_topology = !everywhere;
        trial.edit.topology = (uint8_t)world->topology;
        if (!world_try(world, &trial))
            die("--%s %s matches nothing in the network; 'ospfscope lsdb -v' lists the links",
                value->spec->name, value->text);
    }
}

struct world *world_load(struct invocation *invocation)
{
    struct session *session = session_new(invocation);
    struct world *world = POOL_NEW(invocation->pool, struct world);
    world->pool = invocation->pool;
    world->recording = recording_new(session->db);
    world->end = POOL_NEW(session->pool, struct scene);
    *world->end = (struct scene){.session = session, .diagnosis = diagnosis_new(session)};
    session->at.kind = MOMENT_NONE;
    session->ignores_edits = session->shows_domains = true;
    bool has_ospf = session_read(session);
    if (!has_ospf && invocation->input_failed)
        give_up_quietly();
    (void)world_travel(world, option_text(invocation, "at"));
    if (has_ospf) {
        start_from_options(world, session);
        try_options(world, session);
    }
    while (world_prepare(world))
        continue;
    (void)world_diagnosis(world);
    if (world_network(world))
        (void)world_audit(world);
    return world;
}
