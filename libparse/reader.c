#include "libparse/reader.h"

#include "libparse/ospf/packet_walk.h"

struct reader {
    struct capture *capture;
    struct frame_filter *filter;
    struct link_decoder *decoder;
    struct reporter reporter;
    struct keyring *keys;
    struct reader_counts counts;
    struct datagram datagram;
    struct ospf_packet packet;
    enum af_bit af_bits[UINT8_MAX + 1]; /* by OSPFv3 instance */
};

static bool is_sound_packet(const struct frame *frame, const struct datagram *datagram)
{
    struct ospf_packet packet;
    return packet_read(frame, datagram, &packet) && packet.error.status == READ_OK &&
           (packet.checksum == CHECKSUM_GOOD || packet.checksum == CHECKSUM_UNUSED);
}

struct reader *reader_open(struct pool *pool, const struct reader_options *options)
{
    struct reader *reader = POOL_NEW(pool, struct reader);
    reader->reporter = options->capture.reporter;
    reader->decoder = link_decoder_new(pool, reader->reporter, is_sound_packet);
    reader->filter = options->filter;
    reader->keys = options->keys;
    reader->capture = capture_open(pool, &options->capture);
    return reader;
}

static void count_cut_packet(struct reader_counts *counts, const struct ospf_packet *packet)
{
    counts->cut_packets++;
    if (packet->frame->captured > counts->snap_length)
        counts->snap_length = packet->frame->captured;
    if (packet->type != PACKET_UPDATE)
        return;
    uint32_t lost = packet->lsa_count;
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa lsa; lost && packet_next_lsa(&walk, &lsa);)
        lost--;
    counts->cut_lsas += lost;
}

static enum skip_reason read_packet(struct reader *reader, const struct frame *frame)
{
    struct ospf_packet *packet = &reader->packet;
    bool has_header = packet_read(frame, &reader->datagram, packet);
    if (instance_may_be_ipv4(packet->version, packet->instance)) {
        enum af_bit *known = &reader->af_bits[packet->instance];
        packet->af_bit = *known = af_bit_merge(*known, packet->af_bit);
    }
    packet_report(packet, &reader->reporter);
    const struct cursor *payload = &reader->datagram.payload;
    if (payload->captured < payload->end && (!has_header || payload->captured < packet->length))
        count_cut_packet(&reader->counts, packet);
    if (!has_header)
        return packet->error.status == READ_TRUNCATED ? SKIP_TRUNCATED : SKIP_MALFORMED;
    return SKIP_NONE;
}

static void authenticate(struct reader *reader)
{
    struct auth_verdict verdict = keyring_verify(reader->keys, &reader->packet, &reader->reporter);
    reader->packet.auth.status = verdict.status;
    reader->counts.authentication[verdict.status]++;
    for (size_t i = 0; i < AUTH_DEVIATIONS; i++)
        reader->counts.deviations[i] += verdict.deviates[i];
}

const struct ospf_packet *reader_next(struct reader *reader)
{
    for (const struct frame *frame; (frame = capture_next(reader->capture));) {
        reader->counts.frames++;
        enum skip_reason reason = reader->filter && !filter_accepts(reader->filter, frame)
                                      ? SKIP_FILTERED
                                      : link_decode(reader->decoder, frame, &reader->datagram);
        if (reason == SKIP_NONE)
            reason = read_packet(reader, frame);
        if (reason == SKIP_NONE) {
            reader->counts.packets++;
            if (reader->keys)
                authenticate(reader);
            return &reader->packet;
        }
        reader->counts.skipped[reason]++;
    }
    link_finish(reader->decoder, reader->counts.skipped);
    return NULL;
}

const struct reader_counts *reader_counts(const struct reader *reader)
{
    return &reader->counts;
}

const struct capture *reader_capture(const struct reader *reader)
{
    return reader->capture;
}
