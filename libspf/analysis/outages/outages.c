/* Follows the database in steps, and notes when each route went and came back. */
#include "libspf/analysis/outages/outages.h"

#include "libparse/ospf/packet_walk.h"
#include "libspf/analysis/outages/causes.h"
#include "libspf/analysis/outages/flaps.h"
#include "libspf/analysis/outages/route_presence.h"
#include "libspf/cancel.h"
#include "libspf/spf/evidence.h"
#include "libspf/spf/route.h"

#define FIRST_SEQUENCE 0x80000001U

/* The outages of one destination that have not ended. */
struct open_outages {
    const struct numbered_destination *subject;
    VEC(struct outage) outages;
};

struct followed_topology {
    struct followed_instance *ospf;
    uint8_t id;
    struct route_presence *presence;
    struct map open; /* struct open_outages */
};

struct followed_instance {
    const struct lsdb_instance *instance;
    struct outage_tracker *tracker;
    struct incremental *state; /* NULL before the first update */
    struct followed_topology *topologies[TOPOLOGIES];
    size_t open_count;
    bool in_step, announced, aged_out;
    bool has_evidence; /* it is gathered only for an update that loses a route */
    int64_t step_time;
    /* LSAs seen for the first time take no route away, so they wait for the next step. */
    bool has_first_sights;
    int64_t sight_time;
    int64_t sight_expiry; /* when the oldest LSA that the state has yet to get ages out; or 0 */
    struct pending_changes pending;
};

struct outage_tracker {
    struct lsdb_observer observer;
    struct pool *pool, *work; /* the latter is freed at the end */
    const struct settings *settings;
    struct outage_scope *scope;
    struct timeline *timeline;
    struct event_log *log;
    struct map instances, routers;
    struct outage_list list;
};

static bool takes_over(const struct destination *other, const struct destination_key *lost)
{
    return other->prefix.length <= lost->prefix.length &&
           destination_source(other)->length <= lost->source.length;
}

/* The root's own area range discards what it holds, so nothing shorter takes over. */
static struct ip_prefix covering_prefix(struct calculation *calculation,
                                        const struct destination_key *lost)
{
    const struct ip_address *source = lost->source.length ? &lost->source.address : NULL;
    for (const struct destination *match = NULL;
         (match = topology_match(calculation->topology, match, &lost->prefix.address, source));) {
        if (!takes_over(match, lost))
            continue;
        struct path route = route_to(calculation, match);
        if (route.type == ROUTE_DISCARD)
            break;
        if (route_listed(&route))
            return match->prefix;
    }
    return (struct ip_prefix){0};
}

static struct doubt doubt_of(struct followed_instance *ospf, const struct presence_change *change)
{
    if (!ospf->has_evidence)
        model_gather_evidence_on_demand(ospf->state->model);
    ospf->has_evidence = true;
    if (!change->destination)
        return route_doubt(change->calculation, NULL, NULL);
    struct path route = route_to(change->calculation, change->destination);
    return route_doubt(change->calculation, change->destination, &route);
}

static void begin_outage(struct followed_topology *followed, const struct presence_change *change)
{
    struct followed_instance *ospf = followed->ospf;
    struct outage_tracker *tracker = ospf->tracker;
    const struct destination_key *key = &change->subject->key;
    struct outage outage = {.version = ospf->instance->context.version,
                            .instance = ospf->instance->context.instance,
                            .topology = followed->id,
                            .prefix = key->prefix,
                            .source = key->source,
                            .covered_by = covering_prefix(change->calculation, key),
                            .from = ospf->step_time,
                            .to = NOT_ENDED,
                            .doubt = doubt_of(ospf, change),
                            .doubt_root = change->calculation->root,
                            .origin = change->subject->origin,
                            .announced = ospf->announced && !ospf->aged_out};
    outage.uncertain = outage.doubt.reason != DOUBT_NONE || ospf->aged_out;
    struct open_outages *open = map_intern(&followed->open, &change->subject, NULL);
    VEC_EACH (struct outage, other, open->outages) {
        if (compare_outages(other, &outage) == 0) {
            bitset_add_all(tracker->pool, &other->routers, change->routers);
            if (outage.doubt_root < other->doubt_root) {
                other->doubt = outage.doubt;
                other->doubt_root = outage.doubt_root;
            }
            return;
        }
    }
    bitset_add_all(tracker->pool, &outage.routers, change->routers);
    VEC_PUSH(tracker->work, open->outages, outage);
    ospf->open_count++;
}

/* The classes of routers come one by one, so their part may belong with one that has just ended. */
static void add_ended(struct outage_tracker *tracker, struct open_outages *open,
                      const struct outage *ended)
{
    VEC_EACH (struct outage, other, open->outages) {
        if (compare_outages(other, ended) == 0) {
            bitset_add_all(tracker->pool, &other->routers, &ended->routers);
            pool_release(ended->routers.at);
            return;
        }
    }
    VEC_PUSH(tracker->work, open->outages, *ended);
}

static void end_outages(struct followed_topology *followed, const struct presence_change *change)
{
    struct followed_instance *ospf = followed->ospf;
    struct open_outages *open = map_find(&followed->open, &change->subject);
    for (size_t i = 0; open && i < open->outages.count; i++) {
        struct outage ended = open->outages.at[i];
        if (ended.to != NOT_ENDED)
            continue;
        ended.routers =
            bitset_take(ospf->tracker->pool, &open->outages.at[i].routers, change->routers);
        ended.to = ospf->in_step ? ospf->step_time : ospf->sight_time;
        ended.to = ended.to < ended.from ? ended.from : ended.to;
        ended.uncertain |= !ospf->in_step; /* the route was back before we overheard it */
        if (ended.routers.count)
            add_ended(ospf->tracker, open, &ended);
    }
}

static void take_change(void *context, const struct presence_change *change)
{
    struct followed_topology *followed = context;
    if (!change->lost)
        end_outages(followed, change);
    else if (followed->ospf->in_step)
        begin_outage(followed, change);
}

/* A map_filter_fn that moves the outages which have ended into the list. */
static bool keep_open(void *context, void *record)
{
    struct followed_instance *ospf = context;
    struct open_outages *open = record;
    size_t kept = 0;
    VEC_EACH (const struct outage, outage, open->outages) {
        if (outage->to != NOT_ENDED)
            VEC_PUSH(ospf->tracker->pool, ospf->tracker->list, *outage);
        else if (bitset_size(&outage->routers))
            open->outages.at[kept++] = *outage;
        else
            pool_release(outage->routers.at);
    }
    open->outages.count = kept;
    ospf->open_count += kept;
    if (!kept)
        pool_release(open->outages.at);
    return kept;
}

static struct followed_topology *follow_topology(struct followed_instance *ospf, unsigned id)
{
    struct outage_tracker *tracker = ospf->tracker;
    struct outage_scope *scope = tracker->scope;
    if (!incremental_has_topology(ospf->state, id) ||
        (scope && scope->has_topology &&
         !scope->has_topology(scope, ospf->instance->context.version, id)))
        return NULL;
    struct followed_topology *followed = POOL_NEW(tracker->work, struct followed_topology);
    *followed = (struct followed_topology){
        ospf, (uint8_t)id,
        route_presence_new(tracker->work, &tracker->routers, take_change, followed),
        MAP_OF(tracker->work, struct open_outages, subject)};
    if (scope && scope->area)
        route_presence_keep_to(followed->presence, *scope->area);
    return followed;
}

static void update_topologies(struct followed_instance *ospf, const struct model_change *change)
{
    ospf->has_evidence = false;
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        bool known = ospf->topologies[id] != NULL;
        if (!known)
            ospf->topologies[id] = follow_topology(ospf, id);
        if (ospf->topologies[id])
            route_presence_update(ospf->topologies[id]->presence,
                                  incremental_topology(ospf->state, id)->topology,
                                  known ? change : NULL);
    }
    ospf->open_count = 0;
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        if (ospf->topologies[id])
            (void)map_filter(&ospf->topologies[id]->open, keep_open, ospf);
}

static void update(struct followed_instance *ospf)
{
    const struct outage_tracker *tracker = ospf->tracker;
    struct incremental *state = ospf->state;
    if (state && incremental_can_update(state) &&
        settings_equal(&state->settings, tracker->settings)) {
        incremental_update(state);
        ospf->aged_out = state->aged_out;
        update_topologies(ospf, &state->change);
        incremental_finish(state);
    } else {
        ospf->aged_out = state && incremental_expiry_is_due(state);
        pool_free(state ? state->pool : NULL);
        ospf->state = incremental_new(tracker->work, ospf->instance, tracker->settings);
        cancel_point();
        update_topologies(ospf, NULL);
    }
    ospf->in_step = ospf->announced = ospf->has_first_sights = false;
    ospf->sight_expiry = 0;
    pending_changes_clear(&ospf->pending);
}

static bool may_skip_step(const struct followed_instance *ospf)
{
    const struct outage_scope *scope = ospf->tracker->scope;
    if (!scope || !scope->flaps ||
        !settings_equal(&ospf->state->settings, ospf->tracker->settings) ||
        !begins_earlier_flap(scope->flaps, ospf->state, &ospf->pending, scope->start))
        return false;
    struct route_presence *presences[TOPOLOGIES];
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        presences[id] = ospf->topologies[id] ? ospf->topologies[id]->presence : NULL;
    return changes_add_no_route(ospf->state, presences, &ospf->pending.lsas);
}

static void end_step(struct followed_instance *ospf)
{
    if (may_skip_step(ospf)) {
        ospf->in_step = ospf->announced = ospf->has_first_sights = false;
        ospf->tracker->scope->skipped_steps++;
    } else {
        update(ospf);
    }
}

static bool is_news(const struct followed_instance *ospf, uint32_t area, const struct lsa *lsa)
{
    const struct lsdb_instance *instance = ospf->instance;
    struct lsa_key key = lsa_key_of(instance->context.version, area, &lsa->header);
    const struct lsdb_entry *entry = map_find(&instance->entries, &key);
    const struct lsa_copy *live = entry ? lsdb_live(instance, entry) : NULL;
    if (lsa->header.age >= MAX_AGE)
        return live || instance->has_inferred;
    if (live)
        return !copy_says_same(live, lsa);
    if (entry && entry->copies && entry->copies->header.age >= MAX_AGE)
        return true;
    /* A young LSA may be what ends an outage. */
    enum { YOUNG_AGE = 15 };
    return instance->has_inferred || (ospf->open_count && lsa->header.age <= YOUNG_AGE &&
                                      lsa->header.sequence - FIRST_SEQUENCE < 2);
}

static bool carries_news(const struct followed_instance *ospf, const struct ospf_packet *packet)
{
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa lsa; packet->type == PACKET_UPDATE && packet_next_lsa(&walk, &lsa);)
        if (is_news(ospf, packet->area, &lsa))
            return true;
    return false;
}

static void begin_step(struct followed_instance *ospf, int64_t time)
{
    if (ospf->in_step)
        return;
    if (!ospf->state || ospf->has_first_sights)
        update(ospf);
    ospf->in_step = true;
    ospf->step_time = time;
}

static void note_start(struct outage_tracker *tracker, const struct frame *frame)
{
    struct outage_scope *scope = tracker->scope;
    bool earliest = !tracker->list.start || (frame->time && frame->time < tracker->list.start);
    if (earliest && (!scope || !scope->has_begun || scope->has_begun(scope, frame)))
        tracker->list.start = frame->time ? frame->time : 1;
}

static void take_packet(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                        const struct ospf_packet *packet)
{
    struct outage_tracker *tracker = (struct outage_tracker *)observer;
    int64_t now = packet->frame->time;
    note_start(tracker, packet->frame);
    struct followed_instance *ospf = map_intern(&tracker->instances, &instance, NULL);
    ospf->tracker = tracker;
    if (!ospf->in_step && ospf->sight_expiry && now >= ospf->sight_expiry)
        update(ospf); /* while the LSA is still live */
    if (!ospf->in_step && ospf->state && incremental_expiry_is_due(ospf->state)) {
        ospf->in_step = true;
        ospf->step_time = tracker->list.end;
    }
    if (ospf->in_step && llabs(now - ospf->step_time) > OUTAGE_STEP)
        end_step(ospf);
    if (now > tracker->list.end)
        tracker->list.end = now;
    if (!ospf->in_step && carries_news(ospf, packet))
        begin_step(ospf, now);
    if (packet->type != PACKET_HELLO || !ospf->state ||
        !incremental_note_hello(ospf->state, packet))
        return;
    /* A first Hello corrects what was inferred. A later one tells of a change. */
    struct speaker_key key = {packet->router, packet->area, packet->hello.interface_id,
                              .address = packet->ip->source};
    const struct speaker *speaker = map_find(&instance->speakers, &key);
    if (speaker && speaker->options != packet->options) {
        begin_step(ospf, now);
        (void)incremental_note_hello(ospf->state, packet);
    } else {
        ospf->has_first_sights = true;
        ospf->sight_time = now;
    }
}

static void note_expiry(struct followed_instance *ospf, const struct lsa_event *event)
{
    int64_t expiry = event->time + (MAX_AGE - event->after->header.age - 1) * SECOND;
    if (!ospf->sight_expiry || expiry < ospf->sight_expiry)
        ospf->sight_expiry = expiry;
}

static void take_lsa(struct lsdb_observer *observer, const struct lsa_event *event)
{
    struct outage_tracker *tracker = (struct outage_tracker *)observer;
    struct followed_instance *ospf = map_find(&tracker->instances, &event->instance);
    if (ospf && event->arrival == ARRIVAL_NEW && event->after)
        note_expiry(ospf, event);
    if (ospf && tracker->scope && tracker->scope->flaps)
        pending_changes_add(tracker->work, &ospf->pending, event);
    if (!ospf || !ospf->state)
        return;
    incremental_note_lsa(ospf->state, event->entry);
    ospf->announced |= event->arrival == ARRIVAL_CHANGE || event->arrival == ARRIVAL_FLUSH;
    if (event->arrival == ARRIVAL_NEW) {
        ospf->has_first_sights = true;
        ospf->sight_time = event->time;
    }
}

struct outage_tracker *outage_tracker_new(struct pool *pool, struct lsdb *db,
                                          const struct settings *settings,
                                          struct outage_scope *scope)
{
    struct outage_tracker *tracker = POOL_NEW(pool, struct outage_tracker);
    struct pool *work = pool_new(pool);
    *tracker =
        (struct outage_tracker){.observer = {.packet = take_packet, .lsa = take_lsa},
                                .pool = pool,
                                .work = work,
                                .settings = settings,
                                .scope = scope,
                                .log = event_log_new(pool),
                                .instances = MAP_OF(work, struct followed_instance, instance),
                                .routers = MAP_OF(work, struct numbered_router, id)};
    tracker->timeline = timeline_new(db->pool, db, settings, &tracker->log->listener);
    lsdb_observe(db, &tracker->observer);
    return tracker;
}

const struct timeline *outage_tracker_timeline(const struct outage_tracker *tracker)
{
    return tracker->timeline;
}

static void list_open(struct outage_tracker *tracker, const struct followed_topology *followed)
{
    MAP_EACH (const struct open_outages, open, &followed->open)
        VEC_EACH (const struct outage, outage, open->outages)
            VEC_PUSH(tracker->pool, tracker->list, *outage);
}

static void drop_earlier_outages(struct outage_list *list)
{
    size_t kept = 0;
    VEC_EACH (const struct outage, outage, *list)
        if (list->start && outage->to >= list->start)
            list->at[kept++] = *outage;
    list->count = kept;
}

struct outage_list outage_tracker_finish(struct outage_tracker *tracker)
{
    timeline_finish(tracker->timeline);
    MAP_EACH (struct followed_instance, ospf, &tracker->instances) {
        if (ospf->in_step || (ospf->has_first_sights && ospf->open_count))
            update(ospf);
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (ospf->topologies[id])
                list_open(tracker, ospf->topologies[id]);
    }
    MAP_EACH (const struct numbered_router, router, &tracker->routers)
        VEC_PUSH(tracker->pool, tracker->list.routers, router->id);
    tracker->observer = (struct lsdb_observer){0};
    pool_free(tracker->work);
    explain_outages(tracker->pool, &tracker->list, tracker->log); /* it may end some */
    if (tracker->scope && tracker->scope->has_begun)
        drop_earlier_outages(&tracker->list);
    return tracker->list;
}
