/* What only Hellos and exchanges show: adjacency states, elections and the MT bit. */
#include "libspf/analysis/timeline/stages.h"

static bool is_loss(unsigned before, unsigned after)
{
    return after < before && after <= (before == NEIGHBOR_FULL ? NEIGHBOR_EXSTART : NEIGHBOR_INIT);
}

/* Whether the interface has flooded to this neighbor, which takes an adjacency (RFC 2328 13.3). */
static bool has_flooded(const struct ospf_neighbor *neighbor)
{
    return neighbor && neighbor->interface->updates.count &&
           neighbor->interface->neighbors.count == 1;
}

static size_t dd_count(const struct ospf_neighbor *neighbor)
{
    return neighbor && neighbor->history->exchange ? neighbor->history->exchange->dds.count : 0;
}

/* Hellos prove no more than 2-Way of an adjacency that formed before the capture began. */
static bool was_full(struct instance_state *ospf, const struct neighbor_event *event)
{
    const struct ospf_neighbor *neighbor = event->neighbor, *reverse = neighbor->reverse;
    const struct ospf_interface *interface = event->interface;
    bool restarts = event->after == NEIGHBOR_EXSTART;
    if (event->before != NEIGHBOR_TWO_WAY || event->after > NEIGHBOR_EXSTART ||
        dd_count(neighbor) + dd_count(reverse) > restarts)
        return false;
    if (has_flooded(neighbor) || has_flooded(reverse))
        return true;
    /* A router that has just been elected forms adjacencies that it did not have. */
    if (!restarts && interface->updates.count && reverse && reverse->interface->updates.count &&
        (interface_role(interface) || interface_role(reverse->interface)))
        return true;
    struct origin_key key = {interface->area, interface->router, PART_GRAPH};
    const struct origin_state *origin = map_find(&ospf->origins, &key);
    return !restarts && origin && links_between(origin, SUBJECT_LINK, neighbor->router);
}

/* All the states that an adjacency passes on its way up, or on its way down, are one event. */
static void take_state(struct instance_state *ospf, const struct neighbor_event *event)
{
    const struct ospf_interface *interface = event->interface;
    struct router_pair_state *pair =
        pair_record(ospf, interface->area, interface->router, event->neighbor->router);
    struct pending_event *last = pair->adjacency.pending;
    unsigned before = was_full(ospf, event) ? NEIGHBOR_FULL : event->before;
    bool loss = is_loss(before, event->after);
    if (last && last->open && loss != last->is_loss && (loss || event->after > event->before)) {
        last->due = event->at.time;
        pair->adjacency.pending = NULL;
    }
    struct pending_event *pending = pending_at(ospf, &pair->adjacency, EVENT_ADJACENCY, event->at);
    if (!pending->event.routers.count) {
        pending->before = before;
        pending->is_loss = loss;
        pending->event.prefix = interface_subnet(interface);
        pending_add_router(pending, interface->router);
        pending_add_router(pending, event->neighbor->router);
        pending_set_area(pending, interface->area);
    }
    pending->after = event->after;
    if (loss && before == NEIGHBOR_FULL) {
        pair->left_full = event->at.time;
        ((struct area_state *)map_intern(&ospf->areas, &interface->area, NULL))->lost_adjacency =
            true;
    } else if (event->after == NEIGHBOR_FULL) {
        pending->down_since = pair->left_full;
    }
    bool at_rest = event->after == NEIGHBOR_FULL || event->after == NEIGHBOR_DOWN;
    pending_extend(pending, event->at.time, at_rest ? QUIET_TIME : failure_detection_time(ospf));
}

static void take_election(struct instance_state *ospf, const struct neighbor_event *event)
{
    const struct ospf_interface *interface = event->interface;
    bool v2 = ospf->instance->context.version == 2;
    uint32_t id = v2 ? address_as_u32(&interface->address) : interface->hello.interface_id;
    struct lan_state *lan = lan_record(ospf, interface->area, id, interface->router);
    /* Its LSAs may have said so before its next Hello. */
    if (lan->live && lan->dr == interface->router &&
        event->at.time - lan->link.time > failure_detection_time(ospf) &&
        event->at.time - lan->election.time < failure_detection_time(ospf))
        return;
    lan->has_dr = true;
    lan->dr = interface->router;
    if (v2)
        lan->prefix = interface_subnet(interface);
    struct pending_event *pending = pending_at(ospf, &lan->election, EVENT_DR_CHANGE, event->at);
    pending->lan = lan;
    if (!pending->former) {
        pending->basis = BASIS_HELLOS;
        pending_extend(pending, event->at.time, failure_detection_time(ospf));
    }
    pending_set_area(pending, interface->area);
}

void take_neighbor_event(struct neighbor_listener *listener, const struct neighbor_event *event)
{
    struct timeline *timeline = ((struct hello_listener *)listener)->timeline;
    struct instance_state *ospf = instance_state_of(timeline, event->interface->instance);
    if (event->kind == NEIGHBOR_EVENT_STATE && event->after == NEIGHBOR_FULL)
        note_exchange(ospf, event->interface->area, event->at.time);
    /* Between two files the Hellos did not stop: the capture did. */
    bool resuming = event->at.time < ospf->resumed ||
                    (event->at.time < ospf->resumed + failure_detection_time(ospf) &&
                     event->kind == NEIGHBOR_EVENT_STATE && event->after <= NEIGHBOR_TWO_WAY);
    if (event->initial || (ospf->resumed && resuming))
        return;
    if (event->kind == NEIGHBOR_EVENT_STATE)
        take_state(ospf, event);
    else if (event->kind == NEIGHBOR_EVENT_ROLE && event->after == ELECTED_DR)
        take_election(ospf, event);
}

struct pending_event *note_exclusion(const struct origin_state *origin, bool on, struct sighting at)
{
    struct area_state *area = map_intern(&origin->ospf->areas, &origin->key.area, NULL);
    if (area->exclusion.pending && area->exclusion.pending->after != on)
        area->exclusion.pending = NULL;
    struct pending_event *pending =
        pending_at(origin->ospf, &area->exclusion, EVENT_EXCLUSION_CHANGE, at);
    pending->after = on;
    pending_add_router(pending, origin->key.router);
    pending_set_area(pending, origin->key.area);
    pending_extend(pending, at.time, 2 * QUIET_TIME); /* the others' next Hellos */
    return pending;
}

/* RFC 4915 4.2. A router that has it on for some interfaces only is taken as it was first heard. */
static void take_mt_bit(struct instance_state *ospf, const struct ospf_packet *packet)
{
    struct area_state *area = map_intern(&ospf->areas, &packet->area, NULL);
    struct origin_state *origin = origin_record(ospf, packet->area, packet->router, PART_GRAPH);
    struct speaker_key key = {
        .router = packet->router, .area = packet->area, .address = packet->ip->source};
    const struct speaker *speaker = map_find(&ospf->instance->speakers, &key);
    enum choice mode = packet->mt_bit ? CHOICE_ON : CHOICE_OFF;
    struct sighting at = {packet->frame->time, packet->frame->ref};
    area->mt_bit = mode;
    if (!origin->mt_bit)
        origin->mt_bit = mode;
    if (origin->mt_bit == mode || !speaker || speaker->mt_bit == packet->mt_bit ||
        at.time < speaker->time)
        return;
    origin->mt_bit = mode;
    note_exclusion(origin, packet->mt_bit, at);
    origin->switched = true;
    origin_enqueue(origin, at);
}

void take_hello(struct instance_state *ospf, const struct ospf_packet *packet)
{
    int64_t dead = (packet->hello.dead_interval & UINT16_MAX) * SECOND;
    if (dead > ospf->dead_time)
        ospf->dead_time = dead;
    if (!map_find(&ospf->timeline->owners, &packet->ip->source))
        note_owner(ospf->timeline, &packet->ip->source, packet->router);
    router_record(ospf, packet->router)->last_hello = packet->frame->time;
    review_return(ospf, packet->router, sighting_of(packet));
    if (packet->version == 2)
        take_mt_bit(ospf, packet);
}
