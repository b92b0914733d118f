#include "cli/tui/state.h"

#include "libspf/analysis/inventory.h"

struct network_set *state_captured_networks(const struct browse_state *state)
{
    return state->past ? state->past : state->end;
}

struct network_set *state_networks(const struct browse_state *state)
{
    return state->simulated ? state->simulated : state_captured_networks(state);
}

struct network *state_network_in(const struct browse_state *state, const struct network_set *set)
{
    return session_network(set->session, state->version, state->instance);
}

struct network *state_network(const struct browse_state *state)
{
    return state_network_in(state, state_networks(state));
}

const struct model *state_final_model(const struct browse_state *state)
{
    const struct network *network = state_network_in(state, state->end);
    return network ? network->model : NULL;
}

struct topology_list state_topologies(const struct browse_state *state)
{
    const struct model *final = state_final_model(state);
    const struct network *network = state_network(state);
    struct topology_list list = {0};
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        if (id == state->topology)
            list.chosen = list.count;
        if (!id || id == state->topology || (final && final->has_topology[id]) ||
            (network && network->model->has_topology[id]))
            list.ids[list.count++] = (uint8_t)id;
    }
    return list;
}

struct calculation *state_calculation(const struct browse_state *state, struct pool *pool)
{
    struct calculation *calculation =
        calculation_new(pool, network_topology(state_network(state), state->topology));
    calculation_run(calculation, state->root);
    return calculation;
}

static void settle_root(struct browse_state *state)
{
    const struct model *model = state_final_model(state);
    const struct router *root = state->has_root ? model_router(model, state->root) : NULL;
    if (root && (!state->has_area || router_in_area(root, state->area)))
        return;
    if (state->has_root && !root && packets_sent(model, state->root))
        return; /* its table is unknown, and the views say so */
    const struct router *usual = default_router(model, state->has_area ? &state->area : NULL);
    root = usual ? usual : root;
    state->has_root = root != NULL;
    state->root = root ? root->id : 0;
}

void state_choose_instance(struct browse_state *state, uint8_t version, uint8_t instance)
{
    state->version = version;
    state->instance = instance;
    const struct model *model = state_final_model(state);
    if (!model->has_topology[state->topology])
        state->topology = 0;
    state->has_area &= model_area(model, state->area) != NULL;
    settle_root(state);
}

void state_choose_area(struct browse_state *state, bool has_area, uint32_t area)
{
    state->has_area = has_area;
    state->area = area;
    settle_root(state);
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
static void start_from_options(struct browse_state *state, const struct session *session)
{
    const char *router = option_text(session->invocation, "router");
    struct topology_choice topologies = topologies_given(session, "0");
    require_known_area(session);
    state->has_root = router != NULL;
    state->root = router ? require_router(session, "router", router) : 0;
    state->has_area = session->selection.has_area;
    state->area = session->selection.area;
    const struct model *best = session->engine->networks.at->model;
    int most = 0;
    VEC_EACH (const struct network, network, session->engine->networks) {
        const struct model *model = network->model;
        int score = (router ? model_router(model, state->root) != NULL : model->routers.count > 0) +
                    (first_topology(&topologies, model) < TOPOLOGIES) +
                    (state->has_area && model_area(model, state->area));
        best = score > most ? model : best;
        most = score > most ? score : most;
    }
    state->topology = first_topology(&topologies, best) % TOPOLOGIES;
    state_choose_instance(state, best->version, best->instance_id);
}

struct browse_state *state_load(struct invocation *invocation)
{
    struct session *session = session_new(invocation);
    struct browse_state *state = POOL_NEW(invocation->pool, struct browse_state);
    state->pool = invocation->pool;
    state->recording = recording_new(session->db);
    state->end = POOL_NEW(session->pool, struct network_set);
    *state->end = (struct network_set){.session = session, .diagnosis = diagnosis_new(session)};
    state->end->withdrawals = withdrawals_new(session->pool, session->db,
                                              &session->engine->settings, (struct ip_prefix){0});
    session->at.kind = MOMENT_NONE;
    session->ignores_edits = session->shows_domains = true;
    bool has_ospf = session_read(session);
    if (!has_ospf && invocation->input_failed)
        give_up_quietly();
    withdrawals_finish(state->end->withdrawals);
    network_set_clear_caches(state->end);
    state->draft = draft_new(state->pool, session, NULL);
    (void)state_go_to_time(state, option_text(invocation, "at"));
    if (has_ospf) {
        start_from_options(state, session);
        state_add_edits_given(state);
        state_load_before(state);
    }
    while (state_prepare(state))
        continue;
    (void)state_diagnosis(state);
    if (state_network(state))
        (void)state_audit(state);
    return state;
}
