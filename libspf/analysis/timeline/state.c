/* The timeline's records, and the way of a packet through it. */
#include "libparse/ospf/packet_walk.h"
#include "libspf/analysis/timeline/followed_tables.h"
#include "libspf/analysis/timeline/stages.h"

struct instance_state *instance_state_of(struct timeline *timeline,
                                         const struct lsdb_instance *instance)
{
    for (size_t i = 0; i < timeline->instances.count; i++)
        if (timeline->instances.at[i]->instance == instance)
            return timeline->instances.at[i];
    struct pool *pool = timeline->pool;
    struct instance_state *ospf = POOL_NEW(pool, struct instance_state);
    *ospf = (struct instance_state){
        .instance = instance,
        .timeline = timeline,
        .lsas = map_make(pool, sizeof(void *), sizeof(struct known_lsa)),
        .flushed = map_make(pool, sizeof(void *), sizeof(void *)),
        .origins = MAP_OF(pool, struct origin_state, key),
        .lans = MAP_OF(pool, struct lan_state, key),
        .subnets = MAP_OF(pool, struct subnet_state, prefix),
        .pairs = MAP_OF(pool, struct router_pair_state, key),
        .routers = MAP_OF(pool, struct router_state, id),
        .areas = MAP_OF(pool, struct area_state, id),
    };
    VEC_PUSH(pool, timeline->instances, ospf);
    return ospf;
}

struct router_state *router_record(struct instance_state *ospf, uint32_t router)
{
    return map_intern(&ospf->routers, &router, NULL);
}

struct origin_state *origin_record(struct instance_state *ospf, uint32_t area, uint32_t router,
                                   enum origin_part part)
{
    bool added = false;
    struct origin_state *origin =
        map_intern(&ospf->origins, &(struct origin_key){area, router, part}, &added);
    origin->ospf = ospf;
    if (added && part == PART_GRAPH) {
        struct router_state *state = router_record(ospf, router);
        VEC_PUSH(ospf->timeline->pool, state->origins, origin);
    }
    return origin;
}

struct router_pair_state *pair_record(struct instance_state *ospf, uint32_t area, uint32_t one,
                                      uint32_t other)
{
    struct pair_key key = {area, one < other ? one : other, one < other ? other : one};
    return map_intern(&ospf->pairs, &key, NULL);
}

struct lan_state *lan_record(struct instance_state *ospf, uint32_t area, uint32_t id, uint32_t dr)
{
    bool v2 = ospf->instance->context.version == 2;
    struct lan_state *lan =
        v2 && ospf->instance->has_inferred ? inferred_lan_holding(ospf, area, id) : NULL;
    if (!lan)
        lan = map_intern(&ospf->lans, &(struct lan_key){area, id, v2 ? 0 : dr}, NULL);
    if (!v2) {
        lan->dr = dr;
        lan->has_dr = true;
    }
    return lan;
}

void note_owner(struct timeline *timeline, const struct ip_address *address, uint32_t router)
{
    struct address_owner *owner = map_intern(&timeline->owners, address, NULL);
    owner->router = router;
    names_claim(timeline->db->names, router, address);
}

int64_t failure_detection_time(const struct instance_state *ospf)
{
    const int64_t usual = 40 * SECOND;
    int64_t dead = ospf->dead_time ? ospf->dead_time : usual;
    return QUIET_TIME + (dead < usual ? dead : usual);
}

static void advance(struct timeline *timeline, int64_t time)
{
    timeline->now = time;
    if (timeline->queue.count && time >= timeline->step_due)
        take_step(timeline);
}

/* Something was heard in an area. */
static void pass_time(struct instance_state *ospf, uint32_t area, struct sighting at)
{
    struct timeline *timeline = ospf->timeline;
    int64_t time = at.time;
    advance(timeline, time);
    watch_area(ospf, area, at);
    /* The second test keeps a clock that was set back from stopping the reviews. */
    if (time >= timeline->next_review || time < timeline->next_review - LONGEST_PENDING) {
        timeline->next_review = time + STEP_TIME;
        review_pending_events(timeline, false);
    }
}

static void on_packet(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                      const struct ospf_packet *packet)
{
    struct instance_state *ospf = instance_state_of((struct timeline *)observer, instance);
    int64_t time = packet->frame->time;
    pass_time(ospf, packet->area, sighting_of(packet));
    router_record(ospf, packet->router)->heard = time;
    if (packet->type == PACKET_HELLO) {
        followed_note_hello(ospf, packet);
        take_hello(ospf, packet);
    } else if (packet->type == PACKET_DD) {
        struct packet_walk walk = packet_walk(packet);
        router_record(ospf, packet->router)->described = time;
        ((struct area_state *)map_intern(&ospf->areas, &packet->area, NULL))->described = time;
        for (struct lsa_header header; packet_next_header(&walk, &header);)
            if (header.adv_router == packet->router)
                look_for_restart(ospf, packet->area, sighting_of(packet), &header);
    }
}

static void on_lsa(struct lsdb_observer *observer, const struct lsa_event *event)
{
    struct instance_state *ospf = instance_state_of((struct timeline *)observer, event->instance);
    if (!event->packet && !source_is_baseline(event->source.kind))
        pass_time(ospf, event->area, sighting_of_lsa(event));
    take_lsa_event(ospf, event);
    followed_note_arrival(ospf, event->entry);
}

struct timeline *timeline_new(struct pool *parent, struct lsdb *db, const struct settings *settings,
                              struct timeline_listener *listener)
{
    struct pool *pool = pool_new(parent);
    struct timeline *timeline = POOL_NEW(pool, struct timeline);
    *timeline = (struct timeline){.observer = {.packet = on_packet, .lsa = on_lsa},
                                  .hellos = {{take_neighbor_event}, timeline},
                                  .pool = pool,
                                  .db = db,
                                  .settings = settings,
                                  .listener = listener,
                                  .owners = MAP_OF(pool, struct address_owner, address)};
    struct neighbors *neighbors = neighbors_new(pool);
    neighbors->listener = &timeline->hellos.listener;
    lsdb_observe(db, &timeline->observer);
    lsdb_observe(db, &neighbors->observer);
    return timeline;
}

void timeline_follow(struct timeline *timeline, const char *router, const char *topology_name,
                     unsigned topology)
{
    timeline->follow.router = router;
    timeline->follow.topology_name = topology_name;
    timeline->follow.topology = topology;
}

void timeline_tick(struct timeline *timeline)
{
    /* A step that the last tick found waiting has had its second. */
    if (timeline->queue.count && timeline->step_waited)
        take_step(timeline);
    timeline->step_waited = timeline->queue.count;
    timeline->ticks++;
    review_pending_events(timeline, false);
}

void timeline_finish(struct timeline *timeline)
{
    take_step(timeline);
    for (size_t i = 0; i < timeline->instances.count; i++)
        sweep_aged(timeline->instances.at[i], true);
    review_pending_events(timeline, true);
}

void timeline_free(const struct timeline *timeline)
{
    pool_free(timeline->pool);
}

const struct timeline_counts *timeline_counts(const struct timeline *timeline)
{
    return &timeline->counts;
}

static bool is_router(const struct timeline *timeline, uint32_t router)
{
    for (size_t i = 0; i < timeline->instances.count; i++)
        if (map_find(&timeline->instances.at[i]->routers, &router))
            return true;
    return false;
}

bool timeline_find_router(const struct timeline *timeline, const char *text, uint32_t *router)
{
    if (id_parse(text, router) && is_router(timeline, *router))
        return true;
    struct ip_address address;
    const struct address_owner *owner =
        address_parse(text, &address) ? map_find(&timeline->owners, &address) : NULL;
    if (owner) {
        *router = owner->router;
        return true;
    }
    struct pool *pool = pool_new(timeline->pool);
    size_t count = 0, found = 0;
    const uint32_t *named = names_match(pool, timeline->db->names, text, &count);
    for (size_t i = 0; i < count; i++) {
        if (is_router(timeline, named[i])) {
            *router = named[i];
            found++;
        }
    }
    pool_free(pool);
    return found == 1;
}
