#include "libparse/ospf/packet_list.h"

#include <arpa/inet.h>

#include "libparse/ospf/lsa_header.h"
#include "libparse/ospf/packet_walk.h"

/* RFC 2328 A.3.4, RFC 5340 A.3.4. */
static void read_request(struct dissector *d, uint8_t version, struct lsa_header *header)
{
    *header = (struct lsa_header){0};
    field_reserved(d, version == 2 ? 0 : 2);
    header->type = field_lsa_type(d, version, version == 2 ? 4 : 2, NULL);
    header->id = field_id(d, "id");
    header->adv_router = field_router(d, "adv_router");
}

static void read_entry(struct dissector *d, const struct ospf_packet *packet,
                       struct lsa_header *header)
{
    if (packet->type == PACKET_REQUEST)
        read_request(d, packet->version, header);
    else
        read_lsa_header(d, packet->version, NULL, header);
}

static bool advance(struct packet_walk *walk, const struct dissector *d)
{
    walk->in = d->in;
    walk->error = d->error;
    walk->count += dissect_ok(d);
    return dissect_ok(d);
}

bool packet_next_neighbor(struct packet_walk *walk, uint32_t *router)
{
    if (!cursor_left(&walk->in))
        return false;
    struct dissector d = {.in = walk->in};
    *router = field_router(&d, "neighbor");
    return advance(walk, &d);
}

uint32_t packet_take_neighbors(struct packet_walk *walk, uint32_t *routers)
{
    size_t count = cursor_available(&walk->in) / sizeof *routers;
    const uint8_t *bytes = count ? take_bytes(&walk->in, count * sizeof *routers) : NULL;
    for (size_t i = 0; bytes && routers && i < count; i++) {
        memcpy(&routers[i], bytes + i * sizeof *routers, sizeof *routers);
        routers[i] = ntohl(routers[i]);
    }
    walk->count += (uint32_t)count;
    uint32_t broken = 0;
    (void)packet_next_neighbor(walk, &broken); /* sets the error if a part of one is left */
    return (uint32_t)count;
}

bool packet_walk_entry(struct packet_walk *walk, struct lsa_header *header)
{
    struct dissector d = {.in = walk->in};
    read_entry(&d, walk->packet, header);
    return advance(walk, &d);
}

bool packet_walk_fail_lsa(struct packet_walk *walk)
{
    struct dissector d = {.in = walk->in};
    size_t length_offset = d.in.at + LSA_LENGTH_OFFSET;
    if (!bytes_left(&d))
        note_malformed(&d, walk->packet->list.at - sizeof walk->packet->lsa_count, "lsa_count",
                       "announces more LSAs than there are");
    struct lsa_header header;
    read_lsa_header(&d, walk->packet->version, NULL, &header);
    if (header.length < LSA_HEADER_SIZE)
        note_malformed(&d, length_offset, "length", "is less than an LSA header's size");
    (void)region_enter(&d, (size_t)header.length - LSA_HEADER_SIZE, length_offset, "length");
    (void)field_take(&d, "body", bytes_left(&d));
    walk->error = d.error;
    cursor_fail(&walk->in, d.error.status);
    return false;
}

/* What there is of the LSA that ended an update's walk. It stays out of the list of whole ones. */
static void describe_incomplete_lsa(struct dissector *d, uint8_t version)
{
    struct lsa_header header;
    open_record(d, "incomplete_lsa");
    read_lsa_header(d, version, NULL, &header);
    if (cursor_available(&d->in))
        field_bytes(d, "unread", FIELD_BYTES, cursor_available(&d->in));
    close_group(d);
}

static struct read_error describe_lsas(struct dissector *d, const struct ospf_packet *packet,
                                       const bool *ipv4_topologies)
{
    struct lsa_context context = {packet->version, packet->instance, ipv4_topologies,
                                  packet->af_bit};
    struct packet_walk walk = packet_walk(packet);
    open_list(d, "lsas");
    for (struct lsa lsa; packet_next_lsa(&walk, &lsa);) {
        open_record(d, NULL);
        (void)lsa_read(&lsa, &context, NULL, d->fields);
        d->in = walk.in;
        close_group(d);
    }
    close_group(d);
    if (walk.error.status != READ_OK && cursor_available(&d->in))
        describe_incomplete_lsa(d, packet->version);
    else if (walk.error.status == READ_OK && cursor_available(&d->in))
        field_bytes(d, "unread", FIELD_BYTES, cursor_available(&d->in));
    return walk.error;
}

static void describe_neighbors(struct dissector *d)
{
    open_list(d, "neighbors");
    while (bytes_left(d))
        (void)field_router(d, "neighbor");
    close_group(d);
}

static void describe_entries(struct dissector *d, const struct ospf_packet *packet)
{
    open_list(d, packet->type == PACKET_REQUEST ? "requests" : "headers");
    while (bytes_left(d)) {
        struct lsa_header header;
        open_record(d, NULL);
        read_entry(d, packet, &header);
        close_group(d);
    }
    close_group(d);
}

struct read_error packet_describe_list(const struct ospf_packet *packet,
                                       const bool *ipv4_topologies, struct field_sink *fields)
{
    struct dissector d = {.in = packet->list, .fields = fields};
    if (packet->type == PACKET_UPDATE)
        return describe_lsas(&d, packet, ipv4_topologies);
    if (packet->type == PACKET_HELLO)
        describe_neighbors(&d);
    else
        describe_entries(&d, packet);
    return d.error;
}
