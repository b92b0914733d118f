#include "cli/input/recording.h"

#include <errno.h>
#include <unistd.h>

#include "libspf/bounds.h"

/* A read this size is quick for one packet, and saves most of the calls of a replay. */
enum { TAIL_SIZE = 1 << 20, LEAST_READ = 1 << 14 };

/* What precedes each IP payload. It never leaves this process, so it may hold a pointer. */
struct record_head {
    const char *interface_name;
    uint32_t interface, length;
    uint16_t link_type, vlan;
    struct ip_address source, destination;
    uint8_t source_mac[6];
    uint8_t hop_limit, auth_status;
};

/* Of one instance of the recorded database. */
struct version_lists {
    struct {
        uint8_t version, instance;
    } key;
    const struct map *entries;
    VEC(uint32_t) latest; /* by an entry's position: that of its latest version, plus one; or 0 */
};

/* A part of the records, in memory. */
struct record_buffer {
    uint64_t offset;
    size_t size, capacity;
    uint8_t *bytes;
};

struct recorder {
    struct lsdb_observer observer;
    struct pool *pool;
    struct recording *recording;
    struct map version_lists;
    int file;                          /* -1 until the tail first fills */
    struct record_buffer tail, window; /* not yet written; last read */
    struct frame frame;
    struct datagram ip;
    struct ospf_packet packet;
};

static void close_file(void *recorder)
{
    (void)close(((struct recorder *)recorder)->file);
}

static _Noreturn void refuse_file(const struct recorder *recorder)
{
    pool_refuse(recorder->pool, "cannot keep the packets in a temporary file: %s; set TMPDIR",
                strerror(errno));
}

static void open_file(struct recorder *recorder)
{
    const char *folder = getenv("TMPDIR");
    char *path =
        pool_printf(recorder->pool, "%s/ospfscope-XXXXXX", folder && *folder ? folder : "/tmp");
    recorder->file = mkstemp(path);
    if (recorder->file < 0 || unlink(path) != 0)
        refuse_file(recorder);
    pool_on_free(recorder->pool, close_file, recorder);
}

static void write_tail(struct recorder *recorder)
{
    struct record_buffer *tail = &recorder->tail;
    if (recorder->file < 0)
        open_file(recorder);
    for (size_t done = 0; done < tail->size;) {
        ssize_t written = write(recorder->file, tail->bytes + done, tail->size - done);
        if (written < 0 && errno != EINTR)
            refuse_file(recorder);
        done += written < 0 ? 0 : (size_t)written;
    }
    tail->offset += tail->size;
    tail->size = 0;
}

static void reserve(struct pool *pool, struct record_buffer *buffer, size_t capacity)
{
    if (capacity > buffer->capacity)
        buffer->bytes = pool_resize(pool, buffer->bytes, buffer->capacity = capacity, 1);
}

/* Gives the record's offset. */
static uint64_t append(struct recorder *recorder, const struct record_head *head,
                       const struct cursor *payload)
{
    struct record_buffer *tail = &recorder->tail;
    size_t size = sizeof *head + payload->captured;
    if (tail->size + size > tail->capacity)
        write_tail(recorder);
    reserve(recorder->pool, tail, size);
    memcpy(tail->bytes + tail->size, head, sizeof *head);
    memcpy(tail->bytes + tail->size + sizeof *head, payload->bytes, payload->captured);
    tail->size += size;
    return tail->offset + tail->size - size;
}

static void keep_packet(struct lsdb_observer *observer, const struct ospf_packet *packet)
{
    struct recorder *recorder = (struct recorder *)observer;
    const struct frame *frame = packet->frame;
    const struct datagram *ip = packet->ip;
    if (recorder->recording->packets.count == LIMIT_RECORDED)
        pool_refuse(recorder->pool, "more than %d packets; select a part of the capture",
                    LIMIT_RECORDED);
    struct record_head head = {.interface_name = frame->interface_name,
                               .interface = frame->interface,
                               .length = (uint32_t)ip->payload.end,
                               .link_type = frame->link_type,
                               .vlan = ip->vlan,
                               .source = ip->source,
                               .destination = ip->destination,
                               .hop_limit = ip->hop_limit,
                               .auth_status = (uint8_t)packet->auth.status};
    memcpy(head.source_mac, ip->source_mac, sizeof head.source_mac);
    VEC_PUSH(recorder->pool, recorder->recording->packets,
             (struct recorded){append(recorder, &head, &ip->payload), frame->time, frame->ref,
                               packet->router, packet->area, packet->length, packet->version,
                               packet->instance, packet->type});
}

static void keep_sound_packet(struct lsdb_observer *observer, const struct lsdb_instance *instance,
                              const struct ospf_packet *packet)
{
    (void)instance;
    keep_packet(observer, packet);
}

static uint32_t *latest_of(struct recorder *recorder, const struct lsa_event *event)
{
    const struct lsdb_instance *instance = event->instance;
    struct version_lists wanted = {.key = {instance->context.version, instance->context.instance}};
    struct version_lists *lists = map_intern(&recorder->version_lists, &wanted.key, NULL);
    lists->entries = &instance->entries;
    while (lists->latest.count < map_count(lists->entries))
        VEC_PUSH(recorder->pool, lists->latest, 0);
    return &lists->latest.at[map_locate(lists->entries, &event->entry->key) - 1];
}

static void keep_lsa(struct recorder *recorder, const struct lsa_event *event)
{
    struct cursor in = event->carried->bytes;
    size_t size = event->carried->header.length;
    const uint8_t *bytes = take_bytes(&in, size);
    if (!bytes)
        return;
    struct lsa_input input = {.version = event->instance->context.version,
                              .instance = event->instance->context.instance,
                              .area = event->area,
                              .time = event->time,
                              .source = event->source,
                              .bytes = pool_copy(recorder->pool, bytes, size),
                              .size = size};
    VEC_PUSH(recorder->pool, recorder->recording->lsas,
             (struct recorded_lsa){recorder->recording->packets.count, input});
}

void recording_replay_lsas(const struct recording *recording, struct lsdb *db, struct cut cut,
                           size_t *next)
{
    for (; *next < recording->lsas.count && recording->lsas.at[*next].packets_before <= cut.packets;
         ++*next) {
        const struct lsa_input *input = &recording->lsas.at[*next].input;
        if (source_is_baseline(input->source.kind) || input->time <= cut.time)
            (void)lsdb_add_lsa(db, input); /* it was accepted before */
    }
}

static void keep_version(struct lsdb_observer *observer, const struct lsa_event *event)
{
    struct recorder *recorder = (struct recorder *)observer;
    struct recording *recording = recorder->recording;
    if (event->arrival == ARRIVAL_REPLACED)
        return;
    if (!event->packet) {
        keep_lsa(recorder, event);
        return;
    }
    if (event->arrival == ARRIVAL_DUPLICATE || event->arrival == ARRIVAL_OLDER)
        return;
    if (recording->versions.count == LIMIT_RECORDED)
        pool_refuse(recorder->pool, "more than %d versions of LSAs; select a part of the capture",
                    LIMIT_RECORDED);
    uint32_t *latest = latest_of(recorder, event);
    VEC_PUSH(recorder->pool, recording->versions,
             (struct lsa_version){(uint32_t)recording->packets.count - 1, *latest,
                                  (uint16_t)event->carried->bytes.at, (uint8_t)event->arrival});
    *latest = (uint32_t)recording->versions.count;
}

struct recording *recording_new(struct lsdb *db)
{
    struct recording *recording = POOL_NEW(db->pool, struct recording);
    struct recorder *recorder = recording->recorder = POOL_NEW(db->pool, struct recorder);
    *recorder = (struct recorder){
        .observer = {.packet = keep_sound_packet, .lsa = keep_version, .refused = keep_packet},
        .pool = db->pool,
        .recording = recording,
        .version_lists = MAP_OF(db->pool, struct version_lists, key),
        .file = -1};
    reserve(db->pool, &recorder->tail, TAIL_SIZE);
    lsdb_observe(db, &recorder->observer);
    return recording;
}

static const uint8_t *fetch(struct recorder *recorder, uint64_t offset, size_t size)
{
    struct record_buffer *window = &recorder->window;
    if (offset >= recorder->tail.offset)
        return recorder->tail.bytes + (offset - recorder->tail.offset);
    if (offset < window->offset || offset + size > window->offset + window->size) {
        reserve(recorder->pool, window, size > LEAST_READ ? size : LEAST_READ);
        ssize_t got = pread(recorder->file, window->bytes, window->capacity, (off_t)offset);
        if (got < (ssize_t)size)
            refuse_file(recorder);
        window->offset = offset;
        window->size = (size_t)got;
    }
    return window->bytes + (offset - window->offset);
}

const struct ospf_packet *recording_packet(const struct recording *recording, size_t position)
{
    struct recorder *recorder = recording->recorder;
    const struct recorded *recorded = &recording->packets.at[position];
    uint64_t end = recorded == VEC_LAST(recording->packets)
                       ? recorder->tail.offset + recorder->tail.size
                       : recorded[1].offset;
    size_t size = (size_t)(end - recorded->offset);
    const uint8_t *bytes = fetch(recorder, recorded->offset, size);
    struct record_head head;
    memcpy(&head, bytes, sizeof head);
    recorder->frame = (struct frame){.ref = recorded->frame,
                                     .time = recorded->time,
                                     .interface = head.interface,
                                     .interface_name = head.interface_name,
                                     .link_type = head.link_type};
    recorder->ip = (struct datagram){
        .source = head.source,
        .destination = head.destination,
        .hop_limit = head.hop_limit,
        .vlan = head.vlan,
        .payload = cursor_over(bytes + sizeof head, size - sizeof head, head.length)};
    memcpy(recorder->ip.source_mac, head.source_mac, sizeof head.source_mac);
    (void)packet_read(&recorder->frame, &recorder->ip, &recorder->packet);
    recorder->packet.auth.status = (enum auth_status)head.auth_status;
    return &recorder->packet;
}

size_t recording_find(const struct recording *recording, struct frame_ref frame)
{
    VEC_EACH (const struct recorded, recorded, recording->packets)
        if (recorded->frame.number == frame.number && recorded->frame.file == frame.file)
            return (size_t)(recorded - recording->packets.at);
    return SIZE_MAX;
}

const struct lsa_version *recording_latest(const struct recording *recording,
                                           const struct lsa_context *instance,
                                           const struct lsa_key *key)
{
    struct version_lists wanted = {.key = {instance->version, instance->instance}};
    const struct version_lists *lists = map_find(&recording->recorder->version_lists, &wanted.key);
    size_t place = lists ? map_locate(lists->entries, key) : 0;
    uint32_t latest = place && place <= lists->latest.count ? lists->latest.at[place - 1] : 0;
    return latest ? &recording->versions.at[latest - 1] : NULL;
}

const struct lsa_version *recording_previous(const struct recording *recording,
                                             const struct lsa_version *version)
{
    return version->previous ? &recording->versions.at[version->previous - 1] : NULL;
}

struct lsa recording_lsa(const struct recording *recording, const struct lsa_version *version)
{
    const struct ospf_packet *packet = recording_packet(recording, version->packet);
    const struct cursor *payload = &packet->ip->payload;
    return lsa_from_bytes(packet->version, payload->bytes + version->offset,
                          payload->captured - version->offset);
}
