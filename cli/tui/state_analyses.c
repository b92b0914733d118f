/* Answers that take too long to work out for every key. */
#include "cli/tui/state.h"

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
            POOL_ARRAY(set->cache_pool, struct cached_analysis, session->engine->networks.count);
    return &set->caches[state_network_in(state, set) - session->engine->networks.at];
}

const struct census *state_census(const struct browse_state *state, unsigned topology)
{
    struct network_set *set = state_networks(state);
    struct census **census = &cache_of(state, set)->censuses[topology];
    if (!*census) {
        struct census counted =
            census_of(set->cache_pool, network_topology(state_network(state), topology));
        *census = pool_copy(set->cache_pool, &counted, sizeof counted);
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

const struct audit *state_audit(struct browse_state *state)
{
    struct network_set *set = state_networks(state);
    struct cached_analysis *cache = cache_of(state, set);
    if (!cache->audited)
        cache->audited = state_run_job(state, set->cache_pool, "Auditing", audit_network, state);
    return &cache->audit;
}

const struct listing *state_listing(const struct browse_state *state)
{
    struct network_set *set = state_captured_networks(state);
    struct cached_analysis *cache = cache_of(state, set);
    if (!cache->listed)
        cache->listing = list_lsas(set->cache_pool, state_network_in(state, set)->model->instance);
    cache->listed = true;
    return &cache->listing;
}

static void check_networks(void *diagnosis, struct pool *pool)
{
    diagnosis_run_in(pool, diagnosis);
}

const struct diagnosis *state_diagnosis(struct browse_state *state)
{
    struct network_set *set = state_networks(state);
    set->diagnosis->options.has_area = false;
    if (!set->diagnosed)
        set->diagnosed =
            state_run_job(state, set->session->pool, "Checking", check_networks, set->diagnosis);
    return set->diagnosis;
}

static void find_events(void *context, struct pool *pool)
{
    struct browse_state *state = context;
    struct pool *scratch = pool_new(pool);
    struct event_log *event_log = event_log_new(pool);
    struct lsdb *db = engine_new_like(scratch, state->end->session->engine)->db;
    struct timeline *timeline =
        timeline_new(scratch, db, &state->end->session->engine->settings, &event_log->listener);
    state_replay(state, db, (struct cut){state->recording->packets.count, TIME_LIMIT});
    timeline_finish(timeline);
    pool_free(scratch);
    state->event_log = event_log;
}

const struct event_log *state_event_log(struct browse_state *state)
{
    if (!state->event_log)
        (void)state_run_job(state, state->pool, "Finding the events", find_events, state);
    return state->event_log;
}

bool state_prepare(const struct browse_state *state)
{
    struct network *network = state_is_short_of_room(state) ? NULL : state_network(state);
    struct topology_list list = state_topologies(state);
    for (size_t i = 0; network && i < list.count && i < PREPARED_TOPOLOGIES; i++)
        if (!network->topologies[list.ids[i]])
            return network_topology(network, list.ids[i]) != NULL;
    return network && !cache_of(state, state_captured_networks(state))->listed &&
           state_listing(state);
}
