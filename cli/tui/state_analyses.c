/* Answers that take too long to work out for every key. */
#include "cli/tui/state.h"

#include "cli/tui/job.h"
#include "libspf/analysis/timeline/event_log.h"

/* More are built only when they are shown, since each is as large as a routing table. */
enum { PREPARED_TOPOLOGIES = 8 };

struct cached_analysis {
    bool listed, audited;
    struct listing listing;
    struct audit audit;
    struct census *censuses[TOPOLOGIES];
};

static struct cached_analysis *cache_of(const struct browse_state *state, struct network_set *set)
{
    const struct session *session = set->session;
    if (!set->caches)
        set->caches =
            POOL_ARRAY(session->pool, struct cached_analysis, session->engine->networks.count);
    return &set->caches[state_network_in(state, set) - session->engine->networks.at];
}

const struct census *state_census(const struct browse_state *state, unsigned topology)
{
    struct network_set *set = state_networks(state);
    struct census **census = &cache_of(state, set)->censuses[topology];
    if (!*census) {
        *census = POOL_NEW(set->session->pool, struct census);
        **census = census_of(set->session->pool, network_topology(state_network(state), topology));
    }
    return *census;
}

static void audit_network(void *context, struct pool *pool)
{
    const struct browse_state *state = context;
    struct network_set *set = state_networks(state);
    cache_of(state, set)->audit =
        audit_model(pool, state_network(state)->model, set->diagnosis->watch);
}

const struct audit *state_audit(const struct browse_state *state)
{
    struct network_set *set = state_networks(state);
    struct cached_analysis *cache = cache_of(state, set);
    if (!cache->audited)
        cache->audited = job_run(set->session->pool, "Auditing", audit_network, (void *)state);
    return &cache->audit;
}

const struct listing *state_listing(const struct browse_state *state)
{
    struct network_set *set = state_captured_networks(state);
    struct cached_analysis *cache = cache_of(state, set);
    if (!cache->listed)
        cache->listing =
            list_lsas(set->session->pool, state_network_in(state, set)->model->instance);
    cache->listed = true;
    return &cache->listing;
}

const struct diagnosis *state_diagnosis(const struct browse_state *state)
{
    struct network_set *set = state_networks(state);
    if (!set->diagnosed) {
        set->diagnosis->options.has_area = false;
        diagnosis_run(set->diagnosis);
    }
    set->diagnosed = true;
    return set->diagnosis;
}

const struct event_log *state_event_log(struct browse_state *state)
{
    if (state->event_log)
        return state->event_log;
    struct pool *pool = pool_new(state->pool), *scratch = pool_new(pool);
    struct event_log *event_log = event_log_new(pool);
    struct lsdb *db = engine_new_like(scratch, state->end->session->engine)->db;
    struct timeline *timeline =
        timeline_new(scratch, db, &state->end->session->engine->settings, &event_log->listener);
    struct cut all = {state->recording->packets.count, TIME_LIMIT};
    if (state_replay(state, db, all, "Finding the events")) {
        timeline_finish(timeline);
        state->event_log = event_log;
    }
    pool_free(state->event_log ? scratch : pool);
    return state->event_log;
}

bool state_prepare(const struct browse_state *state)
{
    struct network *network = state_network(state);
    struct topology_list list = state_topologies(state);
    for (size_t i = 0; network && i < list.count && i < PREPARED_TOPOLOGIES; i++)
        if (!network->topologies[list.ids[i]])
            return network_topology(network, list.ids[i]) != NULL;
    return network && !cache_of(state, state_captured_networks(state))->listed &&
           state_listing(state);
}
