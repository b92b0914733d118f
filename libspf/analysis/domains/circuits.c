#include "libspf/analysis/domains/circuits.h"

#include "libparse/ospf/packet_walk.h"

enum { CIRCUIT_LIMIT = 16384, SIGHTING_LIMIT = 256 };

struct link_digest {
    struct item_sink sink;
    uint32_t router, links, balance;
    bool has_adjacency;
};

struct circuit_table *circuit_table_new(struct pool *pool, const struct lsdb *db)
{
    struct circuit_table *table = POOL_NEW(pool, struct circuit_table);
    *table = (struct circuit_table){
        .pool = pool, .db = db, .instances = MAP_OF(pool, struct instance_circuits, key)};
    return table;
}

struct circuit *circuit_group(struct circuit *circuit)
{
    for (; circuit->parent; circuit = circuit->parent)
        if (circuit->parent->parent)
            circuit->parent = circuit->parent->parent;
    return circuit;
}

static void join(struct circuit *one, struct circuit *other)
{
    one = circuit_group(one);
    other = circuit_group(other);
    if (one->position < other->position)
        other->parent = one;
    else if (one != other)
        one->parent = other;
}

/* Whether the instance is a known one; the circuit then joins the group that carried it. */
static bool recognize(const struct sighted_lsa *sighted, struct circuit *circuit,
                      const struct lsa_header *header)
{
    VEC_EACH (const struct lsa_sighting, sighting, sighted->sightings)
        if (sighting->sequence == header->sequence && sighting->checksum == header->checksum) {
            join(sighting->circuit, circuit);
            return true;
        }
    return false;
}

static uint32_t mix(uint32_t first, uint32_t second)
{
    uint64_t product = ((uint64_t)first << 32 | second) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)((product ^ product >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32);
}

static void digest_link(struct item_sink *sink, const struct item *item)
{
    struct link_digest *digest = (struct link_digest *)sink;
    const struct item_link *link = &item->link;
    uint32_t router = digest->router;
    if (item->kind == ITEM_ATTACHED_ROUTER) {
        digest->links += mix(router, item->attached_router);
        digest->balance -= mix(item->attached_router, 0);
    } else if (item->kind == ITEM_LINK && item->metric.first) {
        digest->links += mix(mix(router, link->interface_id), link->neighbor);
        digest->balance += link->type == LINK_TRANSIT
                               ? mix(router, 0)
                               : mix(router, link->neighbor) - mix(link->neighbor, router);
    } else {
        return;
    }
    digest->has_adjacency = true;
}

static void remember(struct pool *pool, struct sighted_lsa *sighted, struct lsa_sighting latest)
{
    size_t kept = 0;
    VEC_EACH (const struct lsa_sighting, sighting, sighted->sightings)
        if (circuit_group(sighting->circuit) != circuit_group(latest.circuit))
            sighted->sightings.at[kept++] = *sighting;
    sighted->sightings.count = kept;
    if (kept < SIGHTING_LIMIT)
        VEC_PUSH(pool, sighted->sightings, latest);
}

/*
 * Where two VRFs have the same router ids, their network-LSAs and the router-LSAs without an
 * adjacency may well be the same too. So those join no circuits.
 */
static void sight_lsa(struct circuit_table *table, struct circuit *circuit, uint32_t area,
                      const struct lsa *lsa, int64_t time)
{
    const struct lsa_header *header = &lsa->header;
    struct lsa_context context = {.version = table->instance->key.version,
                                  .instance = table->instance->key.instance};
    enum lsa_role role = lsa_kind(context.version, lsa)->role;
    if (role != ROLE_ROUTER && role != ROLE_NETWORK)
        return;
    span_extend(&circuit->flooding, (struct span){time, time});
    struct lsa_key key = lsa_key_of(context.version, area, header);
    const struct sighted_lsa *sighted = map_find(&table->instance->lsas, &key);
    if (sighted && role == ROLE_ROUTER && recognize(sighted, circuit, header))
        return;
    struct link_digest digest = {.sink = {digest_link}, .router = header->adv_router};
    if (lsa_checksum_ok(lsa) && lsa_read(lsa, &context, &digest.sink, NULL).status == READ_OK &&
        digest.has_adjacency)
        remember(table->pool, map_intern(&table->instance->lsas, &key, NULL),
                 (struct lsa_sighting){circuit, header->sequence, digest.links, digest.balance,
                                       header->checksum});
}

/* A label or a tunnel carries one direction only. The acks tie it to the other. */
static void sight_header(struct circuit_table *table, const struct ospf_packet *packet,
                         const struct lsa_header *header)
{
    if (lsa_kind_of_type(packet->version, header->type)->role != ROLE_ROUTER)
        return;
    struct lsa_key key = lsa_key_of(packet->version, packet->area, header);
    const struct sighted_lsa *sighted = map_find(&table->instance->lsas, &key);
    if (sighted)
        recognize(sighted, table->circuit, header);
}

static void note_sender(struct circuit_table *table, const struct circuit *circuit, uint32_t router)
{
    struct circuit_sender sender = {{(uint32_t)circuit->position, router}};
    map_intern(&table->instance->senders, &sender.key, NULL);
}

/* Nothing is recorded until a second circuit shows. All in the database then came over the first.
 */
static void catch_up(struct circuit_table *table, const struct lsdb_instance *instance)
{
    struct circuit *first = map_at(&table->instance->circuits, 0);
    MAP_EACH (const struct sender, sender, &instance->senders)
        note_sender(table, first, sender->router);
    MAP_EACH (const struct lsdb_entry, entry, &instance->entries)
        if (entry->copies) {
            struct lsa lsa = copy_lsa(entry->copies);
            sight_lsa(table, first, entry->key.area, &lsa, entry->copies->first_seen);
        }
}

static void choose_instance(struct circuit_table *table, const struct ospf_packet *packet)
{
    const uint8_t key[] = {packet->version, packet->instance};
    bool added = false;
    struct instance_circuits *instance = map_intern(&table->instances, key, &added);
    if (added) {
        instance->circuits = MAP_OF(table->pool, struct circuit, key);
        instance->lsas = MAP_OF(table->pool, struct sighted_lsa, key);
        instance->senders = MAP_OF(table->pool, struct circuit_sender, key);
    }
    table->instance = instance;
}

static struct circuit *add_circuit(struct circuit_table *table, const struct circuit_key *key,
                                   const struct ospf_packet *packet)
{
    const struct frame *frame = packet->frame;
    size_t position = map_count(&table->instance->circuits);
    if (position == CIRCUIT_LIMIT)
        return NULL;
    VEC_EACH (struct lsdb_instance *, instance, table->db->instances)
        if (position == 1 && (*instance)->context.version == packet->version &&
            (*instance)->context.instance == packet->instance)
            catch_up(table, *instance);
    struct circuit *circuit = map_intern(&table->instance->circuits, key, NULL);
    circuit->position = position;
    circuit->interface = frame->interface_name && !strchr(frame->interface_name, ',')
                             ? pool_printf(table->pool, "%s", frame->interface_name)
                             : pool_printf(table->pool, "%u", frame->interface);
    circuit->active = circuit->flooding = EMPTY_SPAN;
    return circuit;
}

/* A name goes before a number, which may differ between sections and files. */
static void choose_circuit(struct circuit_table *table, const struct ospf_packet *packet)
{
    const struct frame *frame = packet->frame;
    struct circuit_key key = {.interface = frame->interface_name ? 0 : frame->interface,
                              .link_type = frame->link_type,
                              .tag_count = (uint32_t)packet->ip->tag_count};
    for (const char *letter = frame->interface_name; letter && *letter; letter++)
        key.interface = (key.interface ^ (uint8_t)*letter) * UINT64_C(0x100000001B3);
    for (size_t at = 0; at < key.tag_count; at++)
        key.tags[at] = packet->ip->tags[at];
    choose_instance(table, packet);
    table->circuit = map_find(&table->instance->circuits, &key);
    if (!table->circuit)
        table->circuit = add_circuit(table, &key, packet);
    table->file = frame->ref.file;
    table->interface = frame->interface;
}

static bool came_the_same_way(const struct circuit_table *table, const struct ospf_packet *packet)
{
    const struct datagram *ip = packet->ip;
    return table->circuit && table->file == packet->frame->ref.file &&
           table->interface == packet->frame->interface &&
           table->instance->key.version == packet->version &&
           table->instance->key.instance == packet->instance &&
           table->circuit->key.tag_count == ip->tag_count &&
           (!ip->tag_count ||
            !memcmp(table->circuit->key.tags, ip->tags, ip->tag_count * sizeof *ip->tags));
}

static void sight_contents(struct circuit_table *table, const struct ospf_packet *packet)
{
    struct packet_walk walk = packet_walk(packet);
    struct lsa lsa;
    note_sender(table, table->circuit, packet->router);
    while (packet->type == PACKET_UPDATE && packet_next_lsa(&walk, &lsa))
        sight_lsa(table, table->circuit, packet->area, &lsa, packet->frame->time);
    while ((packet->type == PACKET_DD || packet->type == PACKET_ACK) &&
           packet_next_header(&walk, &lsa.header))
        sight_header(table, packet, &lsa.header);
}

void circuit_table_add(struct circuit_table *table, const struct ospf_packet *packet)
{
    if (packet->error.status != READ_OK || packet->auth.status == AUTH_BAD)
        return;
    if (!came_the_same_way(table, packet))
        choose_circuit(table, packet);
    struct circuit *circuit = table->circuit;
    if (!circuit)
        return;
    circuit->packets++;
    circuit->has_exchange |= packet->type == PACKET_DD;
    span_extend(&circuit->active, (struct span){packet->frame->time, packet->frame->time});
    if (map_count(&table->instance->circuits) > 1)
        sight_contents(table, packet);
}
