/*
 * The shortcut for plain updates and acks, against the reader of any packet; and a patched copy,
 * against the packet that it stands for.
 */
#include <glob.h>

#include "libparse/ospf/packet_copy.h"
#include "libparse/ospf/packet_general.h"
#include "libparse/reader.h"
#include "tests/support/frame_list.h"
#include "tests/support/unit.h"

enum { PACKETS_OF_A_FILE = 150, DAMAGED_SIZE = 32 };

static bool same_errors(const struct read_error *a, const struct read_error *b)
{
    return a->status == b->status && a->offset == b->offset && a->field == b->field &&
           a->cause == b->cause;
}

#define SAME(field) (a->field == b->field)

static bool same_places(const struct cursor *a, const struct cursor *b)
{
    return SAME(at) && SAME(captured) && SAME(end) && SAME(status) && !a->bytes == !b->bytes &&
           (!a->bytes || !memcmp(a->bytes, b->bytes, a->captured));
}

static bool same_frames(const struct frame *a, const struct frame *b)
{
    return SAME(ref.file) && SAME(ref.number) && SAME(ref.kind) && SAME(time) && SAME(interface) &&
           SAME(interface_name) && SAME(link_type) && SAME(big_endian) && SAME(captured) &&
           SAME(length) && !memcmp(a->bytes, b->bytes, a->captured);
}

static bool same_datagrams(const struct datagram *a, const struct datagram *b)
{
    return !address_compare(&a->source, &b->source) &&
           !address_compare(&a->destination, &b->destination) && SAME(hop_limit) && SAME(vlan) &&
           !memcmp(a->source_mac, b->source_mac, sizeof a->source_mac) && SAME(tag_count) &&
           !memcmp(a->tags, b->tags, a->tag_count * sizeof *a->tags) &&
           same_places(&a->payload, &b->payload);
}

static bool same_packets(const struct ospf_packet *a, const struct ospf_packet *b)
{
    return same_frames(a->frame, b->frame) && same_datagrams(a->ip, b->ip) && SAME(version) &&
           SAME(type) && SAME(instance) && SAME(length) && SAME(router) && SAME(area) &&
           SAME(checksum) && SAME(auth.status) && SAME(auth.type) && SAME(auth.key_id) &&
           SAME(auth.sequence) && SAME(auth.digest_size) && SAME(auth.digest_offset) &&
           SAME(options) && SAME(has_lls) && SAME(mt_bit) && SAME(af_bit) && SAME(hello.mask) &&
           SAME(hello.dead_interval) && SAME(hello.dr) && SAME(dd.sequence) && SAME(dd.flags) &&
           SAME(lsa_count) && same_places(&a->list, &b->list) &&
           same_errors(&a->error, &b->error) && same_errors(&a->oddity, &b->oddity);
}

static void compare(const struct ospf_packet *sample, const uint8_t *bytes, size_t captured,
                    size_t size)
{
    struct datagram ip = *sample->ip;
    struct ospf_packet quick, general;
    ip.payload = cursor_over(bytes, captured, size);
    if (packet_read(sample->frame, &ip, &quick) !=
            packet_read_general(sample->frame, &ip, &general) ||
        !same_packets(&quick, &general))
        give_up("the readers differ on %zu of %zu bytes, version %u, type %u", captured, size,
                general.version, general.type);
}

/* With each bit of its start flipped, and cut there: by the capture, by IP, and by the sender. */
static void compare_variants(struct pool *pool, const struct ospf_packet *sample)
{
    size_t size = sample->ip->payload.captured;
    uint8_t *bytes = pool_copy(pool, sample->ip->payload.bytes, size);
    compare(sample, bytes, size, size);
    for (size_t bit = 0; bit / 8 < size && bit / 8 < DAMAGED_SIZE; bit++) {
        bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        compare(sample, bytes, size, size);
        bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    for (size_t cut = 0; cut < size && cut <= DAMAGED_SIZE; cut++) {
        compare(sample, bytes, cut, size);
        compare(sample, bytes, cut, cut);
    }
    for (uint8_t length = 0; length < size && length <= DAMAGED_SIZE; length++) {
        bytes[2] = 0;
        bytes[3] = length;
        compare(sample, bytes, length, length);
        compare(sample, bytes, size, size);
    }
}

static glob_t sample_files(void)
{
    glob_t files;
    assert_int_equal(glob("captures/*.pcap*", 0, NULL, &files), 0);
    assert_int_equal(glob("tests/data/*.pcap", GLOB_APPEND, NULL, &files), 0);
    return files;
}

static void samples_and_their_variants_read_alike(void **state)
{
    (void)state;
    struct pool *pool = unit_pool();
    size_t plain[PACKET_ACK + 1] = {0};
    glob_t files = sample_files();
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *path = files.gl_pathv[i];
        struct reader_options options = {.capture = {.paths = &path, .path_count = 1}};
        struct reader *reader = reader_open(pool, &options);
        size_t varied = 0;
        for (const struct ospf_packet *packet; (packet = reader_next(reader));) {
            const struct cursor *payload = &packet->ip->payload;
            compare(packet, payload->bytes, payload->captured, payload->end);
            if (varied++ >= PACKETS_OF_A_FILE)
                continue;
            compare_variants(pool, packet);
            plain[packet->type] += packet->version == 2 && packet->auth.type == AUTH_NONE;
        }
    }
    assert_true(plain[PACKET_UPDATE] > 0 && plain[PACKET_ACK] > 0);
    globfree(&files);
    pool_free(pool);
}

struct patching {
    struct pool *pool;
    struct link_decoder *decoder;
    uint64_t seed;
    struct ospf_packet *copies[PACKET_ACK + 1]; /* of the latest packet of each type */
    size_t patched;
};

static void patch_or_copy(struct patching *test, const struct frame *frame)
{
    struct datagram ip;
    struct ospf_packet packet;
    if (link_decode(test->decoder, frame, &ip) != SKIP_NONE || !packet_read(frame, &ip, &packet))
        return;
    struct ospf_packet **copy = &test->copies[packet.type];
    if (*copy && packet_resembles(&packet, *copy)) {
        struct packet_patch patch;
        packet_make_patch(&patch, pool_alloc(test->pool, 1, frame->captured), &packet);
        packet_apply_patch(*copy, &patch);
        test->patched++;
    } else {
        *copy = packet_copy(pool_alloc(test->pool, 1, packet_copy_size(&packet)), &packet);
    }
    if (!same_packets(*copy, &packet))
        give_up("the copy of frame %u differs from it", frame->ref.number);
}

/* The frame, then the same with one thing changed, and then the frame again. */
static void patch_variant(struct patching *test, const struct frame *frame)
{
    enum { HEADERS_SIZE = 100, KINDS = 12 };
    struct frame variant = *frame;
    uint8_t *bytes = pool_copy(test->pool, frame->bytes, frame->captured);
    size_t kind = random_below(&test->seed, KINDS), at = random_below(&test->seed, HEADERS_SIZE);
    variant.bytes = bytes;
    variant.ref.file += kind == 0;
    variant.interface += kind == 1;
    variant.interface_name = kind == 2 ? "other" : frame->interface_name;
    variant.length += kind == 3;
    variant.captured -= kind == 4 && frame->captured;
    if (kind > 4 && at < frame->captured)
        bytes[at] ^= (uint8_t)(1U << random_below(&test->seed, 8));
    patch_or_copy(test, frame);
    patch_or_copy(test, &variant);
    patch_or_copy(test, frame);
}

static void a_patched_copy_equals_the_packet(void **state)
{
    (void)state;
    struct pool *pool = unit_pool();
    struct patching test = {pool, link_decoder_new(pool, (struct reporter){0}, NULL), .seed = 89};
    glob_t files = sample_files();
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *path = files.gl_pathv[i];
        struct capture *capture =
            capture_open(pool, &(struct capture_options){.paths = &path, .path_count = 1});
        for (const struct frame *frame; (frame = capture_next(capture));)
            patch_variant(&test, frame);
    }
    assert_true(test.patched > 1000);
    globfree(&files);
    pool_free(pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(samples_and_their_variants_read_alike),
                                       cmocka_unit_test(a_patched_copy_equals_the_packet)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
