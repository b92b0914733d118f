#include "libspf/lsdb/tracker.h"

/* A sweep looks at every interface, so it waits for a packet for each so many of them. */
enum { INTERFACES_SWEPT_PER_PACKET = 16 };

void sightings_add(struct sightings *seen, struct sighting sighting)
{
    if (!seen->count || sighting.time < seen->first.time)
        seen->first = sighting;
    if (!seen->count || sighting.time >= seen->last.time)
        seen->last = sighting;
    seen->count++;
}

bool sightings_go_on(const struct sightings *run, int64_t now)
{
    int64_t gap = run->count > 1 ? sightings_duration(run) / (int64_t)(run->count - 1) : 0;
    int64_t idle = now - run->last.time;
    return run->count && idle <= 4 * STALL_TIME && (idle <= STALL_TIME || idle <= 2 * gap);
}

uint32_t tracker_packet_size(const struct tracker *tracker)
{
    enum { IPV4_HEADER = 20, IPV6_HEADER = 40 };
    const struct datagram *ip = tracker->packet->ip;
    return (uint32_t)cursor_left(&ip->payload) +
           (ip->source.family == FAMILY_IPV6 ? IPV6_HEADER : IPV4_HEADER);
}

int64_t interface_dead_time(const struct ospf_interface *interface)
{
    enum { LONGEST = 4 * UINT16_MAX }; /* so that sums of times cannot overflow */
    uint32_t seconds = interface->hello.dead_interval;
    return (seconds < LONGEST ? seconds : LONGEST) * SECOND;
}

bool interface_is_silent(const struct ospf_interface *interface, int64_t now)
{
    if (!interface->hellos.count || (interface->options & OPTION_DC && !interface->hello.dr))
        return false; /* RFC 1793 3.2.2 */
    if (!interface->silent && interface_is_restarting(interface, now))
        return false;
    return now > interface->hellos.last.time + interface_dead_time(interface) + COPY_WINDOW;
}

enum election_role interface_role(const struct ospf_interface *interface)
{
    bool v2 = interface->instance->context.version == 2;
    uint32_t self = v2 ? address_as_u32(&interface->address) : interface->router;
    if (self && interface->hello.dr == self)
        return ELECTED_DR;
    return self && interface->hello.bdr == self ? ELECTED_BDR : ELECTED_NOTHING;
}

struct ip_prefix interface_subnet(const struct ospf_interface *interface)
{
    unsigned length = mask_length(interface->hello.mask);
    return length && length < 32 ? prefix_make(interface->address, length) : (struct ip_prefix){0};
}

bool interface_seen_at(const struct ospf_interface *interface, const struct capture_point *place)
{
    VEC_EACH (const struct capture_point, known, interface->places)
        if (memcmp(known, place, sizeof *place) == 0)
            return true;
    return false;
}

bool interfaces_share_place(const struct ospf_interface *a, const struct ospf_interface *b)
{
    VEC_EACH (const struct capture_point, place, a->places)
        if (interface_seen_at(b, place))
            return true;
    return false;
}

/* A router that restarts cannot say that it has lost a neighbor which does not help it. */
static bool was_given_up(const struct ospf_neighbor *neighbor)
{
    const struct ospf_neighbor *helper = neighbor->reverse;
    return helper && !helper->listed &&
           helper->history->losses->last.time > neighbor->interface->hellos.last.time &&
           interface_is_restarting(neighbor->interface, helper->history->losses->last.time);
}

/* A router starts an exchange as soon as it hears a neighbor, ahead of its own next Hello. */
bool neighbor_is_heard(const struct ospf_neighbor *neighbor)
{
    if (!neighbor || neighbor->interface->silent || was_given_up(neighbor))
        return false;
    return neighbor->listed ||
           (neighbor->history->exchange &&
            neighbor->history->exchange->dds.last.time >= neighbor->interface->hellos.last.time);
}

/* NULL unless it has a DD from after the neighbors last lost each other. */
static const struct exchange *current_exchange(const struct ospf_neighbor *neighbor,
                                               const struct ospf_neighbor *other)
{
    if (!neighbor || !neighbor->history->exchange || !neighbor->history->exchange->dds.count)
        return NULL;
    int64_t time = neighbor->history->exchange->dds.last.time;
    bool lost = time < neighbor->history->losses->last.time ||
                (other && time < other->history->losses->last.time);
    return lost ? NULL : neighbor->history->exchange;
}

static bool is_starting(const struct exchange *exchange)
{
    return exchange && exchange->dd.flags & DD_INIT;
}

static bool is_loading(const struct exchange *exchange)
{
    return exchange->asking.count && (!exchange->answered || exchange->refusals > 1);
}

enum neighbor_state neighbor_state(const struct ospf_neighbor *neighbor,
                                   const struct ospf_neighbor *reverse)
{
    bool hears = neighbor_is_heard(neighbor), heard = neighbor_is_heard(reverse);
    if ((!hears && !heard) || neighbor->interface->silent ||
        (reverse && reverse->interface->silent))
        return NEIGHBOR_DOWN;
    const struct exchange *own = current_exchange(neighbor, reverse);
    const struct exchange *other = current_exchange(reverse, neighbor);
    if (!own && !other)
        return hears && heard ? NEIGHBOR_TWO_WAY : NEIGHBOR_INIT;
    if (is_starting(own) || is_starting(other))
        return NEIGHBOR_EXSTART;
    if (!own || !other || !exchange_is_done(own, other))
        return NEIGHBOR_EXCHANGE;
    return is_loading(own) || is_loading(other) ? NEIGHBOR_LOADING : NEIGHBOR_FULL;
}

const char *neighbor_state_name(enum neighbor_state state)
{
    static const char *const names[] = {"down",     "init",    "2-way", "exstart",
                                        "exchange", "loading", "full"};
    return names[state];
}

void tracker_tell(const struct tracker *tracker, const struct neighbor_event *event)
{
    struct neighbor_listener *listener = tracker->neighbors->listener;
    if (listener)
        listener->event(listener, event);
}

static bool asked_again(const struct ospf_neighbor *neighbor)
{
    return neighbor && neighbor->history->exchange && neighbor->history->exchange->asking.count > 1;
}

static bool listed_from_the_start(const struct ospf_neighbor *neighbor)
{
    return !neighbor ||
           (neighbor->listed && !neighbor->history->losses->count &&
            neighbor->history->listings->first.time == neighbor->interface->hellos.first.time);
}

void tracker_review(const struct tracker *tracker, struct ospf_neighbor *neighbor,
                    struct sighting at)
{
    struct ospf_neighbor *reverse = neighbor->reverse;
    enum neighbor_state before = neighbor->reported, after = neighbor_state(neighbor, reverse);
    /* RFC 3623 3: a helper keeps the adjacency, whatever the state of the new exchange. */
    if (reverse && before >= NEIGHBOR_TWO_WAY && after >= NEIGHBOR_TWO_WAY &&
        (interface_is_restarting(neighbor->interface, at.time) ||
         interface_is_restarting(reverse->interface, at.time)))
        return;
    /* Requests may follow the last DD; only one that needs repeating takes back a Full. */
    if (before == NEIGHBOR_FULL && after == NEIGHBOR_LOADING && !asked_again(neighbor) &&
        !asked_again(reverse))
        return;
    neighbor->reported = (uint8_t)after;
    if (reverse)
        reverse->reported = (uint8_t)after;
    if (before == after)
        return;
    bool initial = before < after && after <= NEIGHBOR_TWO_WAY && listed_from_the_start(neighbor) &&
                   listed_from_the_start(reverse);
    tracker_tell(tracker, &(struct neighbor_event){NEIGHBOR_EVENT_STATE, at, neighbor->interface,
                                                   neighbor, before, after, initial});
}

/* Each file has its own clock: that one has ended says nothing of the routers in it. */
static void advance_clock(struct tracker *tracker)
{
    uint32_t number = tracker->now.frame.file;
    while (tracker->files.count <= number)
        VEC_PUSH(tracker->pool, tracker->files, (struct file_track){0});
    struct file_track *file = &tracker->files.at[number];
    const struct neighbors *neighbors = tracker->neighbors;
    if (!file->clock)
        file->start = tracker->now.time;
    if (tracker->now.time > file->clock)
        file->clock = tracker->now.time;
    if (++file->packets_since_sweep * INTERFACES_SWEPT_PER_PACKET < neighbors->interfaces.count ||
        tracker->now.time < file->next_sweep)
        return;
    file->packets_since_sweep = 0;
    file->next_sweep = tracker->now.time + SECOND;
    for (size_t i = 0; i < neighbors->interfaces.count; i++)
        if (neighbors->interfaces.at[i]->packets.last.frame.file == number)
            track_silence(tracker, neighbors->interfaces.at[i]);
}

int64_t neighbors_clock(const struct neighbors *neighbors, const struct ospf_interface *interface)
{
    return neighbors->tracker->files.at[interface->packets.last.frame.file].clock;
}

static void track_packet(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                         const struct ospf_packet *packet)
{
    static void (*const by_type[PACKET_TYPES])(struct tracker *, struct ospf_interface *) = {
        [PACKET_HELLO] = track_hello,
        [PACKET_DD] = track_dd,
        [PACKET_REQUEST] = track_request,
        [PACKET_UPDATE] = track_update,
    };
    struct tracker *tracker = ((struct neighbors *)observer)->tracker;
    const struct frame *frame = packet->frame;
    tracker->instance = instance;
    tracker->packet = packet;
    tracker->now = (struct sighting){frame->time, frame->ref};
    tracker->place = (struct capture_point){frame->ref.file, frame->interface, packet->ip->vlan,
                                            frame->link_type};
    advance_clock(tracker);
    struct ospf_interface *interface = match_sender(tracker);
    if (!interface)
        return;
    if (!interface_seen_at(interface, &tracker->place) && interface->places.count < LIMIT_PLACES)
        VEC_PUSH(tracker->pool, interface->places, tracker->place);
    track_authentication(tracker, interface);
    sightings_add(&interface->packets, tracker->now);
    if (by_type[packet->type])
        by_type[packet->type](tracker, interface);
}

struct neighbors *neighbors_new(struct pool *pool)
{
    struct neighbors *neighbors = POOL_NEW(pool, struct neighbors);
    neighbors->observer.packet = track_packet;
    neighbors->tracker = POOL_NEW(pool, struct tracker);
    neighbors->tracker->pool = pool;
    neighbors->tracker->neighbors = neighbors;
    match_begin(neighbors->tracker);
    return neighbors;
}
