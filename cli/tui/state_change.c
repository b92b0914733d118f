/* The networks at an earlier time of the capture. */
#include "cli/tui/job.h"
#include "cli/tui/state.h"
#include "libspf/cancel.h"

enum { PACKETS_BETWEEN_REPORTS = 64 };

struct network_set *network_set_like(struct pool *pool, const struct network_set *other)
{
    struct network_set *set = POOL_NEW(pool, struct network_set);
    set->session = pool_copy(pool, other->session, sizeof *other->session);
    set->session->pool = pool;
    return set;
}

void network_set_free(struct network_set **set)
{
    if (*set)
        pool_free((*set)->session->pool);
    *set = NULL;
}

/* What the printouts and baselines prove is in no LSA, and holds at every moment. */
static void share_proofs(struct lsdb_instance *instance, const struct lsdb_instance *end)
{
    instance->printed = end->printed;
    MAP_EACH (struct lsdb_area, area, &instance->areas) {
        const struct lsdb_area *whole = map_find(&end->areas, &area->id);
        area->continuity.whole_baseline = whole && whole->continuity.whole_baseline;
    }
}

static void replay_baseline(const struct browse_state *state, struct lsdb *db, int64_t time,
                            size_t *next_lsa)
{
    const struct lsdb *end = state->end->session->db;
    recording_replay_lsas(state->recording, db, (struct cut){0, time}, next_lsa);
    for (size_t i = 0; i < db->instances.count; i++)
        for (size_t k = 0; k < end->instances.count; k++)
            if (db->instances.at[i]->context.version == end->instances.at[k]->context.version &&
                db->instances.at[i]->context.instance == end->instances.at[k]->context.instance)
                share_proofs(db->instances.at[i], end->instances.at[k]);
}

void state_replay(const struct browse_state *state, struct lsdb *db, struct cut cut)
{
    size_t next_lsa = 0;
    replay_baseline(state, db, cut.time, &next_lsa);
    for (size_t i = 0; i < cut.packets; i++) {
        recording_replay_lsas(state->recording, db, (struct cut){i, cut.time}, &next_lsa);
        if (i % PACKETS_BETWEEN_REPORTS == 0)
            job_progress(i, cut.packets);
        if (cut_includes(cut, state->recording, i))
            lsdb_add(db, recording_packet(state->recording, i));
    }
    recording_replay_lsas(state->recording, db, cut, &next_lsa);
}

/* The packets that --at would let through. */
static struct cut cut_at(const struct browse_state *state, struct moment *moment)
{
    const struct capture *capture = reader_capture(state->end->session->reader);
    struct cut cut = {0};
    moment_place(moment, capture);
    VEC_EACH (const struct recorded, packet, state->recording->packets) {
        struct frame frame = {.ref = packet->frame, .time = packet->time};
        if (moment_compare(moment, capture, &frame) > 0)
            continue;
        cut.packets = (size_t)(packet - state->recording->packets.at) + 1;
        cut.time = packet->time > cut.time ? packet->time : cut.time;
    }
    return cut;
}

static void place_in_time(const struct browse_state *state, struct network_set *set)
{
    struct moment moment = moment_parse(set->time_option);
    set->cut = cut_at(state, &moment);
    set->time = moment.kind == MOMENT_TIME ? moment.value : set->cut.time;
}

struct replay_job {
    const struct browse_state *state;
    const char *time_option;
    struct network_set *set;
};

static void replay(void *context, struct pool *pool)
{
    struct replay_job *job = context;
    const struct browse_state *state = job->state;
    struct network_set *set = job->set = network_set_like(pool, state->end);
    struct session *session = set->session;
    set->time_option = job->time_option;
    place_in_time(state, set);
    session_use_engine(session, engine_new_like(pool, state->end->session->engine));
    set->diagnosis = diagnosis_new(session);
    set->withdrawals =
        withdrawals_new(pool, session->db, &session->engine->settings, (struct ip_prefix){0});
    state_replay(state, session->db, set->cut);
    withdrawals_finish(set->withdrawals);
    cancel_point();
    engine_commit(session->engine);
    cancel_point();
    network_set_clear_caches(set);
}

struct network_set *state_networks_at(const struct browse_state *state, const char *time_option)
{
    struct replay_job job = {state, pool_printf(state->pool, "%s", time_option), NULL};
    return job_run(state->pool, "Replaying", replay, &job) ? job.set : NULL;
}

/* The networks that it leaves are kept to compare with, in place of those that were kept before. */
bool state_go_to_time(struct browse_state *state, const char *time_option)
{
    network_set_free(&state->spare);
    network_set_free(&state->moment_set);
    state_make_room(state, NULL);
    if (!time_option)
        place_in_time(state, state->end);
    struct network_set *past = time_option ? state_networks_at(state, time_option) : NULL;
    struct network_set *captured = time_option ? past : state->end;
    struct network_set *set =
        captured ? state_simulate(state, captured, state->draft, state->step) : NULL;
    if (!set) {
        network_set_free(&past);
        return false;
    }
    state_use_simulation(state, set);
    state->moment_set = state->past;
    state->past = past;
    state->cut = captured->cut;
    state->time = captured->time;
    state->time_option = captured->time_option;
    return true;
}
