#include "libparse/ospfparse.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "libparse/reader.h"
#include "libparse/visit.h"

struct ospfparse_packet {
    struct ospfparse_reader *owner;
    const struct ospf_packet *packet;
    struct short_text source, destination;
};

struct ospfparse_reader {
    struct pool *pool;
    struct reader *reader;
    const char **paths;
    struct reporter reporter;
    ospfparse_problem_fn *on_problem;
    void *context;
    struct ospfparse_packet current;
    jmp_buf *escape; /* that of the entry point now running */
    char error[1024];
    bool failed;
};

static const char *const problem_codes[PROBLEM_KINDS] = {
    [PROBLEM_UNREADABLE_FILE] = "unreadable-file",
    [PROBLEM_DAMAGED_FILE] = "damaged-file",
    [PROBLEM_TRUNCATED] = "truncated",
    [PROBLEM_MALFORMED_PACKET] = "malformed-packet",
    [PROBLEM_PACKET_CHECKSUM] = "packet-checksum",
    [PROBLEM_MALFORMED_LSA] = "malformed-lsa",
    [PROBLEM_LSA_CHECKSUM] = "lsa-checksum",
    [PROBLEM_AUTHENTICATION] = "authentication",
    [PROBLEM_ODDITY] = "oddity",
    [PROBLEM_SKIPPED] = "skipped",
};

static void give_up(void *context, const char *reason)
{
    struct ospfparse_reader *self = context;
    (void)snprintf(self->error, sizeof self->error, "%s", reason);
    self->failed = true;
    longjmp(*self->escape, 1);
}

/* Runs `work` so that a failure of the pool comes back here. False if the reader has failed. */
static bool guarded(struct ospfparse_reader *self, void (*work)(struct ospfparse_reader *, void *),
                    void *argument)
{
    if (!self || self->failed)
        return false;
    jmp_buf escape;
    jmp_buf *outer = self->escape;
    self->escape = &escape;
    if (setjmp(escape) == 0)
        work(self, argument);
    self->escape = outer;
    return !self->failed;
}

static void pass_problem(void *context, const struct problem *problem)
{
    struct ospfparse_reader *self = context;
    const char *path = self->paths[problem->frame.file];
    /* Kept in case no file turns out to be readable. */
    if (problem->kind == PROBLEM_UNREADABLE_FILE && !self->error[0])
        (void)snprintf(self->error, sizeof self->error, "%s: %s", path, problem->message);
    if (self->on_problem)
        self->on_problem(self->context, path, problem->frame.number, problem_codes[problem->kind],
                         problem->message);
}

static void open_files(struct ospfparse_reader *self, void *argument)
{
    const struct reader_options *options = argument;
    size_t count = options->capture.path_count;
    if (!count)
        pool_refuse(self->pool, "no file was given");
    self->paths = POOL_ARRAY(self->pool, const char *, count);
    for (size_t at = 0; at < count; at++)
        self->paths[at] = pool_printf(self->pool, "%s", options->capture.paths[at]);
    self->reader = reader_open(self->pool, options);
    for (size_t at = 0; at < count; at++)
        if (capture_file(reader_capture(self->reader), at)->format)
            return;
    self->failed = true;
}

struct ospfparse_reader *ospfparse_open(const char *const *paths, size_t path_count,
                                        ospfparse_problem_fn *on_problem, void *context)
{
    struct ospfparse_reader *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (struct ospfparse_reader){.pool = pool_root(give_up, self),
                                      .reporter = {pass_problem, self},
                                      .on_problem = on_problem,
                                      .context = context};
    if (!self->pool) {
        free(self);
        return NULL;
    }
    struct reader_options options = {
        .capture = {.paths = paths, .path_count = path_count, .reporter = self->reporter}};
    guarded(self, open_files, &options);
    return self;
}

static void read_next(struct ospfparse_reader *self, void *unused)
{
    (void)unused;
    const struct ospf_packet *packet = reader_next(self->reader);
    self->current.packet = packet;
    if (!packet)
        return;
    self->current = (struct ospfparse_packet){self, packet, address_text(&packet->ip->source),
                                              address_text(&packet->ip->destination)};
    if (self->on_problem)
        packet_verify_list(packet, NULL, &self->reporter);
}

const struct ospfparse_packet *ospfparse_next(struct ospfparse_reader *reader)
{
    return guarded(reader, read_next, NULL) && reader->current.packet ? &reader->current : NULL;
}

const char *ospfparse_error(const struct ospfparse_reader *reader)
{
    if (!reader)
        return "out of memory";
    return reader->failed ? reader->error : NULL;
}

void ospfparse_close(struct ospfparse_reader *reader)
{
    if (reader)
        pool_free(reader->pool);
    free(reader);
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

static void visit_current(struct ospfparse_reader *self, void *visitor)
{
    visit_fields(self->pool, self->current.packet, visitor);
}

bool ospfparse_visit_fields(const struct ospfparse_packet *packet, ospfparse_field_fn *on_field,
                            void *context)
{
    return guarded(packet->owner, visit_current, &(struct field_visitor){on_field, context});
}
