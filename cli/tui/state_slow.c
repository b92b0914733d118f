#include "cli/tui/state_slow.h"

#include "cli/answers/failure_text.h"
#include "cli/tui/job.h"

struct slow_analyses {
    const struct failures *failures[TOPOLOGIES];
    const struct load *loads[TOPOLOGIES];
};

struct topology_job {
    struct browse_state *state;
    unsigned topology;
};

static size_t network_position(const struct browse_state *state, const struct network_set *set)
{
    return (size_t)(state_network_in(state, set) - set->session->engine->networks.at);
}

static struct slow_analyses *slow_analyses_of(const struct browse_state *state)
{
    struct network_set *set = state_networks(state);
    if (!set->slow) {
        set->slow_pool = pool_new(set->session->pool);
        set->slow =
            POOL_ARRAY(set->slow_pool, struct slow_analyses, set->session->engine->networks.count);
    }
    return &set->slow[network_position(state, set)];
}

static const struct failures *failures_in(struct browse_state *state, unsigned topology);

static void try_failures(void *context, struct pool *pool)
{
    const struct topology_job *job = context;
    const struct model *model = state_network(job->state)->model;
    struct failures_request request = {job->topology, job->state->end->session->jobs,
                                       job_progress_add, true};
    job_progress(0, model->routers.count);
    struct failures failures = failures_of(pool, model, request);
    if (job->topology && cuts_any_pair(&failures))
        failures_compare(pool, &failures, failures_in(job->state, 0));
    slow_analyses_of(job->state)->failures[job->topology] =
        pool_copy(pool, &failures, sizeof failures);
}

static const struct failures *failures_in(struct browse_state *state, unsigned topology)
{
    if (!slow_analyses_of(state)->failures[topology])
        (void)state_run_job(state, state_networks(state)->slow_pool, "Trying failures",
                            try_failures, &(struct topology_job){state, topology});
    return slow_analyses_of(state)->failures[topology];
}

const struct failures *state_failures(struct browse_state *state)
{
    return failures_in(state, state->topology);
}

/* The files may name the routers and topologies that a plan adds. */
void state_read_load_files(struct browse_state *state)
{
    struct session session = *(state->past ? state->end : state_networks(state))->session;
    struct loads files = {0};
    session.pool = state->pool;
    if (load_is_asked(session.invocation))
        files = loads_given_unrouted(&session);
    state->load_files = pool_copy(state->pool, &files, sizeof files);
}

static const struct demands *demands_of(const struct browse_state *state)
{
    size_t position = network_position(state, state->end);
    const struct loads *files = state->load_files;
    return position < files->of_networks.count ? files->of_networks.at[position]->request.demands
                                               : NULL;
}

struct load_job {
    struct browse_state *state;
    unsigned topology;
    bool against_capture;
    const struct load *load;
};

static void spread_load(void *context, struct pool *pool)
{
    struct load_job *job = context;
    const struct browse_state *state = job->state;
    const struct network *earlier = job->against_capture ? NULL : state_earlier_network(job->state);
    struct network network = *state_network(state);
    if (!job->against_capture)
        network.captured = earlier ? earlier->model : network.model;
    struct load_request request = {demands_of(state), .jobs = state->end->session->jobs};
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        request.topologies[id] =
            (request.demands || id == job->topology) &&
            (network.model->has_topology[id] || network.captured->has_topology[id]);
    struct load *load = load_of(pool, &network, &request);
    set_capacities(pool, load, state->load_files);
    load->request.jobs = jobs_for_worst(state->end->session, load);
    if (state->load_files->has_worst)
        load_find_worst(pool, load, job_progress);
    job->load = load;
}

const struct load *state_link_load(struct browse_state *state, struct pool *pool)
{
    enum earlier_kind kind = state_earlier_kind(state);
    struct load_job job = {state, demands_of(state) ? 0 : state->topology,
                           kind == EARLIER_NONE || kind == EARLIER_CAPTURE ||
                               (kind == EARLIER_STEP && state->step == 1),
                           NULL};
    job.load = job.against_capture ? slow_analyses_of(state)->loads[job.topology] : NULL;
    if (job.load)
        return job.load;
    (void)state_run_job(state, job.against_capture ? state_networks(state)->slow_pool : pool,
                        "Calculating the load", spread_load, &job);
    if (job.against_capture)
        slow_analyses_of(state)->loads[job.topology] = job.load;
    return job.load;
}

static void find_outages(void *context, struct pool *pool)
{
    struct browse_state *state = context;
    const struct engine *engine = state->end->session->engine;
    struct pool *scratch = pool_new(pool);
    struct lsdb *db = engine_new_like(scratch, engine)->db;
    struct outage_tracker *tracker = outage_tracker_new(pool, db, &engine->settings, NULL);
    state_replay(state, db, (struct cut){state->recording->packets.count, TIME_LIMIT});
    struct outage_list list = outage_tracker_finish(tracker);
    pool_free(scratch);
    state->outages = pool_copy(pool, &list, sizeof list);
}

const struct outage_list *state_outages(struct browse_state *state)
{
    if (!state->outages) {
        if (state_is_large(state)) /* the search holds a second database and its models */
            network_set_forget_slow(state_networks(state));
        state_make_room(state, NULL);
        (void)job_run(state->pool, "Finding the outages", find_outages, state);
    }
    return state->outages;
}
