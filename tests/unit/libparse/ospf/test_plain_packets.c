/* The shortcut for plain updates and acks, against the reader of any packet. */
#include <glob.h>

#include "libparse/ospf/packet_general.h"
#include "libparse/reader.h"
#include "tests/support/unit.h"

enum { PACKETS_OF_A_FILE = 150, DAMAGED_SIZE = 32 };

static bool same_errors(const struct read_error *a, const struct read_error *b)
{
    return a->status == b->status && a->offset == b->offset && a->field == b->field &&
           a->cause == b->cause;
}

static bool same_packets(const struct ospf_packet *a, const struct ospf_packet *b)
{
#define SAME(field) (a->field == b->field)
    return SAME(frame) && SAME(ip) && SAME(version) && SAME(type) && SAME(instance) &&
           SAME(length) && SAME(router) && SAME(area) && SAME(checksum) && SAME(auth.status) &&
           SAME(auth.type) && SAME(auth.key_id) && SAME(auth.sequence) && SAME(auth.digest_size) &&
           SAME(auth.digest_offset) && SAME(options) && SAME(has_lls) && SAME(mt_bit) &&
           SAME(af_bit) && SAME(hello.mask) && SAME(hello.dead_interval) && SAME(dd.sequence) &&
           SAME(lsa_count) && SAME(list.bytes) && SAME(list.at) && SAME(list.captured) &&
           SAME(list.end) && SAME(list.status) && same_errors(&a->error, &b->error) &&
           same_errors(&a->oddity, &b->oddity);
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

static void samples_and_their_variants_read_alike(void **state)
{
    (void)state;
    struct pool *pool = unit_pool();
    size_t plain[PACKET_ACK + 1] = {0};
    glob_t files;
    assert_int_equal(glob("captures/*.pcap*", 0, NULL, &files), 0);
    assert_int_equal(glob("tests/data/*.pcap", GLOB_APPEND, NULL, &files), 0);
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

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(samples_and_their_variants_read_alike)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
