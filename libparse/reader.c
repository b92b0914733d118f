#include "libparse/reader.h"

struct reader {
    struct capture *capture;
    struct link_decoder *decoder;
    struct reporter reporter;
    struct reader_counts counts;
    struct datagram datagram;
    struct ospf_packet packet;
};

struct reader *reader_open(struct pool *pool, const struct reader_options *options)
{
    struct reader *reader = POOL_NEW(pool, struct reader);
    reader->reporter = options->capture.reporter;
    reader->decoder = link_decoder_new(pool, reader->reporter);
    reader->capture = capture_open(pool, &options->capture);
    return reader;
}

static void report_read_error(const struct reader *reader, const struct frame *frame)
{
    const struct read_error *error = &reader->packet.error;
    const char *field = error->field ? error->field : "header";
    if (error->status == READ_TRUNCATED)
        report_problem(&reader->reporter, PROBLEM_TRUNCATED, frame->ref,
                       "the capture cut an OSPF packet at offset %zu (%s); "
                       "capture whole frames with tcpdump -s 0",
                       error->offset, field);
    else
        report_problem(&reader->reporter, PROBLEM_MALFORMED_PACKET, frame->ref,
                       "malformed OSPF packet at offset %zu (%s): %s", error->offset, field,
                       error->cause ? error->cause : "it is too short");
}

static enum skip_reason read_packet(struct reader *reader, const struct frame *frame)
{
    struct ospf_packet *packet = &reader->packet;
    bool has_header = packet_read(frame, &reader->datagram, packet);
    if (packet->error.status != READ_OK)
        report_read_error(reader, frame);
    if (!has_header)
        return packet->error.status == READ_TRUNCATED ? SKIP_TRUNCATED : SKIP_MALFORMED;
    if (packet->checksum == CHECKSUM_BAD)
        report_problem(&reader->reporter, PROBLEM_PACKET_CHECKSUM, frame->ref,
                       "bad checksum in the %s packet from router %s",
                       packet_type_name(packet->type), id_text(packet->router).text);
    return SKIP_NONE;
}

const struct ospf_packet *reader_next(struct reader *reader)
{
    for (const struct frame *frame; (frame = capture_next(reader->capture));) {
        reader->counts.frames++;
        enum skip_reason reason = link_decode(reader->decoder, frame, &reader->datagram);
        if (reason == SKIP_NONE)
            reason = read_packet(reader, frame);
        if (reason == SKIP_NONE) {
            reader->counts.packets++;
            return &reader->packet;
        }
        reader->counts.skipped[reason]++;
    }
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
