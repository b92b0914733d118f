/* Keeps the memory of a large network low, by freeing what can be worked out again. */
#include "cli/memory.h"
#include "cli/tui/job.h"
#include "cli/tui/state.h"

bool state_is_large(const struct browse_state *state)
{
    return database_is_large(state->end->session->db);
}

void network_set_clear_caches(struct network_set *set)
{
    pool_free(set->cache_pool);
    set->cache_pool = pool_new(set->session->pool);
    set->caches = NULL;
    set->migrated = NULL;
    VEC_EACH (struct network, network, set->session->engine->networks) {
        network->pool = set->cache_pool;
        memset(network->topologies, 0, sizeof network->topologies);
    }
}

void network_set_forget_slow(struct network_set *set)
{
    pool_free(set->slow_pool);
    set->slow_pool = NULL;
    set->slow = NULL;
}

void state_make_room(struct browse_state *state, const struct network_set *needed)
{
    state->panes_are_stale = true;
    if (!state_is_large(state))
        return;
    network_set_free(&state->spare);
    if (state->moment_set != needed)
        network_set_free(&state->moment_set);
    struct network_set *sets[] = {state->end, state->past, state->simulated, state->before,
                                  state->moment_set};
    for (size_t i = 0; i < COUNT_OF(sets); i++)
        if (sets[i] && (!needed || sets[i] != state_networks(state)))
            network_set_clear_caches(sets[i]);
    if (state->past && state->simulated)
        network_set_forget_slow(state->end);
    return_freed_memory();
}

bool state_is_short_of_room(const struct browse_state *state)
{
    return state_is_large(state) && state->past &&
           (state->moment_set || state->before || state->simulated);
}

struct pool *state_run_job(struct browse_state *state, struct pool *parent, const char *doing,
                           void (*run)(void *context, struct pool *pool), void *context)
{
    state_make_room(state, state_networks(state));
    return job_run(parent, doing, run, context);
}
