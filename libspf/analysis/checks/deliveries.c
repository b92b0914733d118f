#include "libspf/analysis/checks/deliveries.h"

#include "libparse/ospf/packet_walk.h"
#include "libspf/lsdb/baseline.h"

/* Later exchanges are not examined, so that memory does not grow with the capture. */
enum { MOST_DESCRIBED = 1 << 19 };

static void take_description(struct deliveries *deliveries, const struct ospf_packet *packet)
{
    if (packet->dd.flags & DD_INIT || deliveries->described >= MOST_DESCRIBED)
        return;
    VEC(struct lsa_key) lsas = {0};
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa_header header; packet_next_header(&walk, &header);)
        VEC_PUSH(deliveries->pool, lsas, lsa_key_of(packet->version, packet->area, &header));
    deliveries->described += lsas.count + 1;
    if (walk.error.status == READ_OK)
        *(struct description *)map_intern(&deliveries->descriptions, &packet->frame->ref, NULL) =
            (struct description){packet->frame->ref, packet->dd.sequence, (uint32_t)lsas.count,
                                 lsas.at};
}

static void take_ack(struct deliveries *deliveries, const struct lsdb_instance *instance,
                     const struct ospf_packet *packet)
{
    struct acknowledger_key sender = {packet->version, packet->instance, packet->area,
                                      packet->router};
    if (!map_find_sized(&deliveries->acknowledgers, &sender, sizeof sender))
        map_intern(&deliveries->acknowledgers, &sender, NULL);
    if (!map_count(&deliveries->flushes))
        return;
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa_header header; packet_next_header(&walk, &header);) {
        if (header.age < MAX_AGE)
            continue;
        struct lsa_key lsa = lsa_key_of(packet->version, packet->area, &header);
        struct flush_key key = {map_find(&instance->entries, &lsa), packet->router};
        if (key.lsa)
            ((struct flush_record *)map_intern(&deliveries->flushes, &key, NULL))->last_word =
                packet->frame->time;
    }
}

static void take_packet(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                        const struct ospf_packet *packet)
{
    if (packet->type == PACKET_DD)
        take_description((struct deliveries *)observer, packet);
    else if (packet->type == PACKET_ACK)
        take_ack((struct deliveries *)observer, instance, packet);
}

static void take_flush(struct deliveries *deliveries, const struct lsa_event *event)
{
    struct flush_key key = {event->entry, event->packet->router};
    struct flush_record *record = map_intern(&deliveries->flushes, &key, NULL);
    if (!record->sent.frame.number || event->arrival == ARRIVAL_FLUSH) {
        record->instance = event->instance;
        record->source = event->packet->ip->source;
        record->sent = (struct sighting){event->time, event->source};
    }
    record->last_word = event->time;
}

static void take_rival(struct deliveries *deliveries, const struct lsa_event *event)
{
    const struct lsa_header *held = &event->before->header, *came = &event->carried->header;
    const struct lsa_copy *copy = event->entry->copies;
    while (copy && copy->header.checksum != held->checksum)
        copy = copy->next;
    bool is_later = !copy || event->time - came->age * SECOND > copy->birth;
    *(struct rival_instance *)map_intern(&deliveries->rivals, &event->entry, NULL) =
        (struct rival_instance){
            event->entry,
            event->instance,
            event->area,
            came->sequence,
            {(is_later ? held : came)->checksum, (is_later ? came : held)->checksum},
            copy ? copy->frame : (struct frame_ref){0},
            {event->time, event->source}};
}

/* One key may stand for several LSAs of link scope, so those are left out. */
static void take_lsa(struct lsdb_observer *observer, const struct lsa_event *event)
{
    const struct lsa_header *came = &event->carried->header;
    bool is_rival = event->before && event->before->header.sequence == came->sequence &&
                    event->before->header.checksum != came->checksum &&
                    (event->before_seen || !baseline_is_inexact(&event->before->header, came));
    if ((!is_rival && came->age < MAX_AGE) || !event->packet || lsa_is_inferred(came) ||
        lsa_scope(event->instance->context.version, came->type) == SCOPE_LINK)
        return;
    if (came->age >= MAX_AGE)
        take_flush((struct deliveries *)observer, event);
    else
        take_rival((struct deliveries *)observer, event);
}

struct deliveries *deliveries_new(struct lsdb *db)
{
    struct pool *pool = db->pool;
    struct deliveries *deliveries = POOL_NEW(pool, struct deliveries);
    *deliveries = (struct deliveries){
        .observer = {.packet = take_packet, .lsa = take_lsa},
        .pool = pool,
        .rivals = map_make(pool, sizeof(const void *), sizeof(struct rival_instance)),
        .flushes = MAP_OF(pool, struct flush_record, key),
        .descriptions = MAP_OF(pool, struct description, frame),
        .acknowledgers =
            map_make(pool, sizeof(struct acknowledger_key), sizeof(struct acknowledger_key))};
    lsdb_observe(db, &deliveries->observer);
    return deliveries;
}
