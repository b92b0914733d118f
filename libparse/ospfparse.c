#include "libparse/ospfparse.h"

#include "libparse/guard.h"
#include "libparse/ospf/packet_walk.h"
#include "libparse/visit.h"

struct ospfparse_packet {
    struct ospfparse_reader *owner;
    const struct ospf_packet *packet;
    struct short_text source, destination;
};

struct ospfparse_reader {
    struct guard guard;
    struct reader *reader;            /* NULL for a buffer */
    const struct ospf_packet *unread; /* a buffer's packet */
    struct ospfparse_packet current;
};

static void open_files(void *object, void *files)
{
    struct ospfparse_reader *self = object;
    self->reader = guard_open(&self->guard, files);
}

struct ospfparse_reader *ospfparse_open(const char *const *paths, size_t path_count,
                                        ospfparse_problem_fn *on_problem, void *context)
{
    struct ospfparse_reader *self = guard_new(sizeof *self, on_problem, context);
    (void)guard_run(self, open_files, &(struct file_list){paths, path_count});
    return self;
}

/* What is reported about a buffer has no path and no frame number. */
static const char *no_paths[] = {""};
static const struct frame no_frame = {.ref.kind = SOURCE_CALLER};

struct packet_buffer {
    const void *bytes;
    size_t size;
    const char *source, *destination;
};

static void read_addresses(struct pool *pool, const struct packet_buffer *buffer,
                           struct datagram *ip)
{
    if (!buffer->source && !buffer->destination)
        return;
    if (!buffer->source || !buffer->destination || !address_parse(buffer->source, &ip->source) ||
        !address_parse(buffer->destination, &ip->destination) ||
        ip->source.family != ip->destination.family)
        pool_refuse(pool, "the source and the destination are not IP addresses of one family");
}

static void open_buffer(void *object, void *argument)
{
    struct ospfparse_reader *self = object;
    const struct packet_buffer *buffer = argument;
    struct pool *pool = self->guard.pool;
    self->guard.paths = no_paths;
    struct datagram *ip = POOL_NEW(pool, struct datagram);
    read_addresses(pool, buffer, ip);
    if (!buffer->size)
        pool_refuse(pool, "the buffer is empty");
    uint8_t *copy = POOL_ARRAY(pool, uint8_t, buffer->size);
    memcpy(copy, buffer->bytes, buffer->size);
    ip->payload = cursor_over(copy, buffer->size, buffer->size);
    struct ospf_packet *packet = POOL_NEW(pool, struct ospf_packet);
    bool has_header = packet_read(&no_frame, ip, packet);
    packet_report(packet, &self->guard.reporter);
    if (!has_header)
        pool_refuse(pool, "no OSPF header: field '%s' at offset %zu %s", packet->error.field,
                    packet->error.offset, packet->error.cause);
    self->unread = packet;
}

struct ospfparse_reader *ospfparse_open_packet(const void *bytes, size_t size, const char *source,
                                               const char *destination,
                                               ospfparse_problem_fn *on_problem, void *context)
{
    struct ospfparse_reader *self = guard_new(sizeof *self, on_problem, context);
    (void)guard_run(self, open_buffer, &(struct packet_buffer){bytes, size, source, destination});
    return self;
}

static void read_next(void *object, void *unused)
{
    struct ospfparse_reader *self = object;
    const struct ospf_packet *packet = self->reader ? reader_next(self->reader) : self->unread;
    self->unread = NULL;
    (void)unused;
    self->current.packet = packet;
    if (!packet)
        return;
    self->current = (struct ospfparse_packet){self, packet, address_text(&packet->ip->source),
                                              address_text(&packet->ip->destination)};
    if (self->guard.on_problem)
        packet_verify_list(packet, NULL, &self->guard.reporter);
}

const struct ospfparse_packet *ospfparse_next(struct ospfparse_reader *reader)
{
    return guard_run(reader, read_next, NULL) && reader->current.packet ? &reader->current : NULL;
}

const char *ospfparse_error(const struct ospfparse_reader *reader)
{
    return guard_error(reader);
}

void ospfparse_close(struct ospfparse_reader *reader)
{
    guard_free(reader);
}

size_t ospfparse_packet_file(const struct ospfparse_packet *packet)
{
    return packet->packet->frame->ref.file;
}

uint32_t ospfparse_packet_frame(const struct ospfparse_packet *packet)
{
    return packet->packet->frame->ref.number;
}

int64_t ospfparse_packet_time(const struct ospfparse_packet *packet)
{
    return packet->packet->frame->time;
}

const char *ospfparse_packet_source(const struct ospfparse_packet *packet)
{
    return packet->source.text;
}

const char *ospfparse_packet_destination(const struct ospfparse_packet *packet)
{
    return packet->destination.text;
}

unsigned ospfparse_packet_version(const struct ospfparse_packet *packet)
{
    return packet->packet->version;
}

unsigned ospfparse_packet_type(const struct ospfparse_packet *packet)
{
    return packet->packet->type;
}

unsigned ospfparse_packet_instance(const struct ospfparse_packet *packet)
{
    return packet->packet->instance;
}

uint32_t ospfparse_packet_router(const struct ospfparse_packet *packet)
{
    return packet->packet->router;
}

uint32_t ospfparse_packet_area(const struct ospfparse_packet *packet)
{
    return packet->packet->area;
}

static void visit_current(void *object, void *visitor)
{
    const struct ospfparse_reader *self = object;
    visit_fields(self->guard.pool, self->current.packet, visitor);
}

bool ospfparse_visit_fields(const struct ospfparse_packet *packet, ospfparse_field_fn *on_field,
                            void *context)
{
    return guard_run(packet->owner, visit_current, &(struct field_visitor){on_field, context});
}

void ospfparse_visit_lsas(const struct ospfparse_packet *packet, ospfparse_lsa_fn *on_lsa,
                          void *context)
{
    if (packet->packet->type != PACKET_UPDATE)
        return;
    struct packet_walk walk = packet_walk(packet->packet);
    for (struct lsa lsa; packet_next_lsa(&walk, &lsa);)
        on_lsa(context, take_bytes(&lsa.bytes, lsa.header.length), lsa.header.length);
}

struct lsa_buffer {
    const void *bytes;
    size_t size;
    unsigned version, instance;
    struct field_visitor visitor;
    bool sound;
};

/* Fails the guard unless the buffer holds exactly as many bytes as the LSA's header announces. */
static struct lsa whole_lsa(struct pool *pool, const struct lsa_buffer *buffer)
{
    if (buffer->version != 2 && buffer->version != 3)
        pool_refuse(pool, "the version is neither 2 nor 3");
    if (buffer->instance > UINT8_MAX)
        pool_refuse(pool, "the instance is above 255");
    if (buffer->size < LSA_HEADER_SIZE)
        pool_refuse(pool, "%zu bytes are less than an LSA header", buffer->size);
    struct lsa lsa = lsa_from_bytes((uint8_t)buffer->version, buffer->bytes, buffer->size);
    if (lsa.header.length != buffer->size)
        pool_refuse(pool, "field 'length' is %u, and the buffer has %zu bytes", lsa.header.length,
                    buffer->size);
    return lsa;
}

static void decode_lsa(void *object, void *argument)
{
    struct guard *guard = object;
    struct lsa_buffer *buffer = argument;
    guard->paths = no_paths;
    struct lsa lsa = whole_lsa(guard->pool, buffer);
    struct lsa_context context = {(uint8_t)buffer->version, (uint8_t)buffer->instance, NULL,
                                  AF_BIT_UNSEEN};
    context.af_bit = lsa_af_bit(context.version, context.instance, &lsa);
    buffer->sound = lsa_verify(&lsa, &no_frame.ref, &context, &guard->reporter);
    if (buffer->visitor.on_field)
        visit_lsa_fields(guard->pool, &lsa, &context, &buffer->visitor);
}

bool ospfparse_decode_lsa(const void *bytes, size_t size, unsigned version, unsigned instance,
                          ospfparse_field_fn *on_field, ospfparse_problem_fn *on_problem,
                          void *context)
{
    struct guard *guard = guard_new(sizeof *guard, on_problem, context);
    struct lsa_buffer buffer = {bytes, size, version, instance, {on_field, context}, false};
    bool finished = guard_run(guard, decode_lsa, &buffer);
    if (!finished && on_problem)
        on_problem(context, "", 0, "malformed-lsa", guard_error(guard));
    guard_free(guard);
    return finished && buffer.sound;
}
