#include "libparse/ospfparse.h"

#include "libparse/guard.h"
#include "libparse/visit.h"

struct ospfparse_packet {
    struct ospfparse_reader *owner;
    const struct ospf_packet *packet;
    struct short_text source, destination;
};

struct ospfparse_reader {
    struct guard guard;
    struct reader *reader;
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

static void read_next(void *object, void *unused)
{
    struct ospfparse_reader *self = object;
    const struct ospf_packet *packet = reader_next(self->reader);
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
