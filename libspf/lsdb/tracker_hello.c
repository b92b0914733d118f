/* What a Hello says of its interface, and whom it lists (RFC 2328 9.5 and 10.5). */
#include "libspf/lsdb/tracker.h"

enum { PASSWORD_OFFSET = 16 };

static struct hello_terms terms_of(const struct ospf_packet *packet)
{
    uint32_t binding = OPTION_E | OPTION_N | (packet->version == 2 ? V2_OPTION_MT : V3_OPTION_AF);
    struct hello_terms terms = {.mask = packet->hello.mask,
                                .dead_interval = packet->hello.dead_interval,
                                .key_id = packet->auth.key_id,
                                .options = packet->options & binding,
                                .hello_interval = packet->hello.hello_interval,
                                .auth_type = packet->auth.type};
    /* RFC 7166 2.1: the bit tells of a trailer even where the capture has cut it off. */
    if (packet->version == 3 && packet->options & V3_OPTION_AT)
        terms.auth_type = AUTH_CRYPTOGRAPHIC;
    if (packet->auth.type == AUTH_SIMPLE) {
        struct cursor in = packet->ip->payload;
        cursor_skip(&in, PASSWORD_OFFSET);
        const uint8_t *password = take_bytes(&in, sizeof terms.password);
        if (password)
            memcpy(terms.password, password, sizeof terms.password);
    }
    return terms;
}

static void tell(const struct tracker *tracker, const struct ospf_interface *interface,
                 enum neighbor_event_kind kind, bool initial)
{
    tracker_tell(tracker,
                 &(struct neighbor_event){kind, tracker->now, interface, .initial = initial});
}

/* Terms that come back soon, as two keys do in a rollover, go on with their period. */
static void note_terms(const struct tracker *tracker, struct ospf_interface *interface)
{
    struct hello_terms terms = terms_of(tracker->packet);
    struct hello_period *current = NULL;
    VEC_EACH (struct hello_period, period, interface->periods) {
        bool recent =
            tracker->now.time - period->hellos.last.time <= interface_dead_time(interface);
        if (memcmp(&period->terms, &terms, sizeof terms) == 0 &&
            (recent || period->replaced == TIME_LIMIT))
            current = period;
        else if (period->replaced == TIME_LIMIT)
            period->replaced = tracker->now.time;
    }
    bool changed = !current && interface->periods.count;
    if (!current) {
        if (interface->periods.count == LIMIT_HELLO_PERIODS)
            memmove(interface->periods.at, interface->periods.at + 1,
                    --interface->periods.count * sizeof *current);
        VEC_PUSH(tracker->pool, interface->periods, (struct hello_period){.terms = terms});
        current = VEC_LAST(interface->periods);
    }
    current->replaced = TIME_LIMIT;
    sightings_add(&current->hellos, tracker->now);
    if (changed)
        tell(tracker, interface, NEIGHBOR_EVENT_TERMS, false);
}

/* From here on its listings and losses are its own. */
static void stop_sharing(const struct tracker *tracker, struct ospf_neighbor *neighbor)
{
    if (neighbor->history->losses != tracker->never)
        return;
    struct neighbor_history *history = own_history(tracker, neighbor);
    history->listings = pool_copy(tracker->pool, history->listings, sizeof *history->listings);
    history->losses = POOL_NEW(tracker->pool, struct sightings);
}

static void drop(const struct tracker *tracker, struct ospf_neighbor *neighbor, struct sighting at)
{
    stop_sharing(tracker, neighbor);
    unsettle(neighbor);
    neighbor->listed = false;
    sightings_add(neighbor->history->losses, at);
    if (neighbor->history->exchange)
        neighbor->history->exchange->asking.count = 0;
    tracker_review(tracker, neighbor, at);
}

void track_silence(const struct tracker *tracker, struct ospf_interface *interface)
{
    if (interface->silent || !interface_is_silent(interface, tracker->now.time))
        return;
    struct sighting at = interface->hellos.last;
    at.time += interface_dead_time(interface);
    if (interface_is_restarting(interface, at.time))
        at.time = interface->grace.end;
    interface->silent = true;
    tracker_tell(tracker,
                 &(struct neighbor_event){NEIGHBOR_EVENT_SILENT, at, .interface = interface});
    for (size_t i = 0; i < interface->listed.count; i++)
        drop(tracker, interface->listed.at[i], at);
    interface->listed.count = 0;
    interface->same_dr.count = 0;
}

/* A Hello to one neighbor need not list the others, nor the first ones of a restart any. */
static bool may_be_left_out(const struct tracker *tracker, const struct ospf_neighbor *neighbor)
{
    const struct ip_address *destination = &tracker->packet->ip->destination;
    if (interface_is_restarting(neighbor->interface, tracker->now.time))
        return neighbor->reverse && neighbor->reverse->listed;
    return !address_is_multicast(destination) && neighbor->reverse &&
           address_compare(&neighbor->reverse->interface->address, destination) != 0 &&
           tracker->now.time - neighbor->history->listings->last.time <
               interface_dead_time(neighbor->interface);
}

/* Call it before writing to `listed`, which may be the start of `neighbors`. */
static void own_listed(const struct tracker *tracker, struct ospf_interface *interface)
{
    size_t count = interface->listed.count;
    if (interface->listed.capacity)
        return;
    interface->listed.at = NULL;
    interface->listed.count = 0;
    for (size_t i = 0; i < count; i++)
        VEC_PUSH(tracker->pool, interface->listed, interface->neighbors.at[i]);
}

static void add_listed(const struct tracker *tracker, struct ospf_neighbor *neighbor)
{
    struct ospf_interface *interface = neighbor->interface;
    if (!interface->listed.capacity &&
        interface->neighbors.at[interface->listed.count] == neighbor) {
        interface->listed.at = interface->neighbors.at;
        interface->listed.count++;
        return;
    }
    own_listed(tracker, interface);
    VEC_PUSH(tracker->pool, interface->listed, neighbor);
}

static void drop_unlisted(const struct tracker *tracker, struct ospf_interface *interface)
{
    size_t kept = 0;
    for (size_t i = 0; i < interface->listed.count; i++) {
        struct ospf_neighbor *neighbor = interface->listed.at[i];
        if (!neighbor->in_this_hello)
            stop_sharing(tracker, neighbor);
        if (neighbor->in_this_hello || interface->list_cut || may_be_left_out(tracker, neighbor)) {
            interface->listed.at[kept++] = neighbor;
        } else {
            own_listed(tracker, interface);
            drop(tracker, neighbor, tracker->now);
        }
    }
    interface->listed.count = kept;
}

/* `newcomers` is the history of those that this Hello is the first ever to list, or NULL. */
static void begin_listing(const struct tracker *tracker, struct ospf_neighbor *neighbor,
                          struct neighbor_history **newcomers)
{
    if (neighbor->history->listings == tracker->never) {
        if (!*newcomers) {
            *newcomers = pool_copy(tracker->pool, tracker->no_history, sizeof **newcomers);
            (*newcomers)->listings = POOL_NEW(tracker->pool, struct sightings);
        }
        if (neighbor->history->shared)
            neighbor->history = *newcomers;
        else
            neighbor->history->listings = (*newcomers)->listings;
    }
    *neighbor->history->listings = (struct sightings){.first = tracker->now};
    neighbor->listed = true;
    add_listed(tracker, neighbor);
}

static void review_listed(const struct tracker *tracker, struct ospf_neighbor *neighbor)
{
    if (neighbor->history->exchange &&
        !sightings_go_on(&neighbor->history->exchange->asking, tracker->now.time))
        neighbor->history->exchange->refusals = 0;
    tracker_review(tracker, neighbor, tracker->now);
}

/* Time alone cannot change this; what can calls unsettle. */
static bool rests_in_two_way(const struct ospf_neighbor *neighbor)
{
    const struct ospf_neighbor *reverse = neighbor->reverse;
    return neighbor->reported == NEIGHBOR_TWO_WAY && !neighbor->history->exchange && reverse &&
           reverse->listed && !reverse->history->exchange;
}

/* Also notes what a repeat of this Hello would have to do, if that is worth it. */
static void count_listings(const struct tracker *tracker, struct ospf_interface *interface,
                           bool unchanged)
{
    struct interface_track *track = interface->track;
    track->repeat.valid = unchanged && !interface->list_cut;
    track->repeat.listings.count = 0;
    for (size_t i = 0; i < interface->listed.count; i++) {
        struct ospf_neighbor *neighbor = interface->listed.at[i];
        struct sightings *listings = neighbor->history->listings;
        track->repeat.valid &= neighbor->in_this_hello;
        if (!neighbor->in_this_hello)
            continue;
        neighbor->in_this_hello = false;
        if (!listings->count ||
            memcmp(&listings->last.frame, &tracker->now.frame, sizeof tracker->now.frame) != 0) {
            sightings_add(listings, tracker->now);
            VEC_PUSH(tracker->pool, track->repeat.listings, listings);
        }
    }
}

static void note_listed(struct tracker *tracker, struct ospf_interface *interface, bool new_dr)
{
    struct packet_walk walk = packet_walk(tracker->packet);
    struct neighbor_history *newcomers = NULL;
    bool unchanged = true;
    interface->track->repeat.unsettled.count = 0;
    VEC_RESERVE(tracker->pool, tracker->listed, cursor_available(&walk.in) / sizeof(uint32_t));
    size_t count = packet_take_neighbors(&walk, tracker->listed.at);
    if (!interface->neighbors.count)
        VEC_RESERVE(tracker->pool, interface->neighbors, count);
    for (size_t i = 0; i < count; i++) {
        uint32_t router = tracker->listed.at[i];
        if (router == interface->router) {
            sightings_add(&interface->lists_own, tracker->now);
            unchanged = false;
            continue;
        }
        struct ospf_neighbor *neighbor =
            i < interface->listed.count ? interface->listed.at[i] : NULL;
        if (!neighbor || neighbor->router != router) {
            neighbor = match_neighbor(tracker, interface, router);
            unchanged &= neighbor->listed;
        }
        if (new_dr || !neighbor->listed)
            match_reverse(tracker, neighbor);
        if (!neighbor->listed)
            begin_listing(tracker, neighbor, &newcomers);
        neighbor->in_this_hello = true;
        review_listed(tracker, neighbor);
        if (unchanged && !rests_in_two_way(neighbor)) /* in the Hello's order, as events are told */
            VEC_PUSH(tracker->pool, interface->track->repeat.unsettled, neighbor);
    }
    interface->list_cut = walk.error.status != READ_OK;
    drop_unlisted(tracker, interface);
    count_listings(tracker, interface, unchanged);
    interface->lists_several |= interface->listed.count > 1;
}

/* So that a quiet LAN costs its Hellos, and not its pairs of routers. */
static void note_list(struct tracker *tracker, struct ospf_interface *interface, bool new_dr)
{
    struct interface_track *track = interface->track;
    struct cursor in = tracker->packet->list;
    size_t size = cursor_left(&in);
    const uint8_t *list = size ? take_bytes(&in, size) : NULL;
    if (list && !new_dr && track->repeat.valid && size == track->repeat.list.count &&
        memcmp(list, track->repeat.list.at, size) == 0) {
        for (size_t i = 0; i < track->repeat.listings.count; i++)
            sightings_add(track->repeat.listings.at[i], tracker->now);
        for (size_t i = 0; i < track->repeat.unsettled.count; i++)
            review_listed(tracker, track->repeat.unsettled.at[i]);
        return;
    }
    note_listed(tracker, interface, new_dr);
    track->repeat.valid &= list != NULL;
    if (!list || !track->repeat.valid)
        return;
    if (2 * interface->listed.count > interface->neighbors.count) /* so it costs about one Hello */
        match_release_slots(track);
    VEC_RESERVE(tracker->pool, track->repeat.list, size);
    memcpy(track->repeat.list.at, list, size);
    track->repeat.list.count = size;
}

void track_hello(struct tracker *tracker, struct ospf_interface *interface)
{
    const struct ospf_packet *packet = tracker->packet;
    bool first = !interface->hellos.count;
    if (!first && tracker->now.time < interface->hellos.last.time) {
        interface->hellos.count++;
        return;
    }
    track_silence(tracker, interface);
    bool returned = interface->silent, new_dr = interface->hello.dr != packet->hello.dr;
    enum election_role before = interface_role(interface);
    sightings_add(&interface->hellos, tracker->now);
    interface->silent = false;
    interface->hello = packet->hello;
    interface->hello_size = tracker_packet_size(tracker);
    interface->options = packet->options;
    interface->has_lls = packet->has_lls;
    interface->mt_bit = packet->mt_bit;
    interface->hop_limit = packet->ip->hop_limit;
    interface->multicasts |= address_is_multicast(&packet->ip->destination);
    int64_t running = tracker->now.time - tracker->files.at[tracker->now.frame.file].start;
    bool initial = first && running <= (packet->hello.hello_interval + 1) * SECOND;
    if (first || returned)
        tell(tracker, interface, NEIGHBOR_EVENT_HEARD, initial);
    note_terms(tracker, interface);
    enum election_role after = interface_role(interface);
    if (before != after && !interface_is_restarting(interface, tracker->now.time))
        tracker_tell(tracker, &(struct neighbor_event){NEIGHBOR_EVENT_ROLE, tracker->now, interface,
                                                       NULL, before, after, first});
    note_list(tracker, interface, new_dr);
    if (new_dr || !interface->listed.count)
        interface->same_dr.count = 0;
    if (interface->listed.count)
        sightings_add(&interface->same_dr, tracker->now);
}
