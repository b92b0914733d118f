/* Turns what is wrong with a packet or LSA into messages. Offsets count from the OSPF header. */
#include <stdio.h>

#include "libparse/ospf/lsa_header.h"
#include "libparse/ospf/packet.h"
#include "libparse/ospf/packet_walk.h"

enum { PACKET_CHECKSUM_OFFSET = 12 };

#define NOT_USED "; the LSA is not used"

struct problem_subject {
    char text[128];
};

static struct problem_subject packet_subject(const struct ospf_packet *packet)
{
    struct problem_subject subject = {"OSPF packet"};
    if (packet->router)
        snprintf(subject.text, sizeof subject.text, "%s from %s", packet_type_name(packet->type),
                 id_text(packet->router).text);
    return subject;
}

static struct problem_subject lsa_subject(uint8_t version, const struct lsa *lsa)
{
    struct problem_subject subject;
    const struct lsa_header *header = &lsa->header;
    snprintf(subject.text, sizeof subject.text,
             version == 2 ? "%s-LSA (type %u) %s of %s" : "%s-LSA (type 0x%04x) %s of %s",
             lsa_kind(version, lsa)->name, header->type, id_text(header->id).text,
             id_text(header->adv_router).text);
    return subject;
}

/* As `kind`, unless it is the capture's fault. */
static void report_error(struct frame_ref source, const struct reporter *reporter,
                         enum problem_kind kind, const char *subject,
                         const struct read_error *error)
{
    report_problem(reporter, error->status == READ_TRUNCATED ? PROBLEM_TRUNCATED : kind, source,
                   "%s: field '%s' at offset %zu %s%s", subject, error->field, error->offset,
                   error->cause, kind == PROBLEM_MALFORMED_LSA ? NOT_USED : "");
}

void packet_report(const struct ospf_packet *packet, const struct reporter *reporter)
{
    if (packet->error.status != READ_OK)
        report_error(packet->frame->ref, reporter, PROBLEM_MALFORMED_PACKET,
                     packet_subject(packet).text, &packet->error);
    if (packet->oddity.cause)
        report_error(packet->frame->ref, reporter, PROBLEM_ODDITY, packet_subject(packet).text,
                     &packet->oddity);
    if (packet->checksum == CHECKSUM_BAD)
        report_error(packet->frame->ref, reporter, PROBLEM_PACKET_CHECKSUM,
                     packet_subject(packet).text,
                     &(struct read_error){READ_MALFORMED, PACKET_CHECKSUM_OFFSET, "checksum",
                                          "does not match the packet"});
}

/* The LSA that ended an update's walk, by name if its header is there. */
static struct problem_subject walk_subject(const struct packet_walk *walk)
{
    const struct ospf_packet *packet = walk->packet;
    struct cursor in = walk->in;
    in.status = READ_OK;
    const uint8_t *header = take_bytes(&in, LSA_HEADER_SIZE);
    if (packet->type != PACKET_UPDATE || !header)
        return packet_subject(packet);
    struct lsa lsa = lsa_from_bytes(packet->version, header, LSA_HEADER_SIZE);
    return lsa_subject(packet->version, &lsa);
}

void packet_report_walk(const struct packet_walk *walk, const struct reporter *reporter)
{
    const struct ospf_packet *packet = walk->packet;
    if (walk->error.status != READ_OK)
        report_error(packet->frame->ref, reporter, PROBLEM_MALFORMED_PACKET,
                     walk_subject(walk).text, &walk->error);
    else if (packet->type == PACKET_UPDATE && walk->count == packet->lsa_count &&
             cursor_left(&walk->in))
        report_problem(reporter, PROBLEM_ODDITY, packet->frame->ref,
                       "%s: %zu bytes at offset %zu follow the %u LSAs that it announces",
                       packet_subject(packet).text, cursor_left(&walk->in), walk->in.at,
                       packet->lsa_count);
}

static void report_lsa_checksum(uint8_t version, const struct lsa *lsa, struct frame_ref source,
                                const struct reporter *reporter)
{
    struct problem_subject subject = lsa_subject(version, lsa);
    struct cursor in = lsa->bytes;
    const uint8_t *bytes = take_bytes(&in, lsa->header.length);
    if (!bytes)
        report_problem(reporter, PROBLEM_TRUNCATED, source,
                       "%s at offset %zu is cut off by the capture", subject.text, lsa->bytes.at);
    else
        report_problem(reporter, PROBLEM_LSA_CHECKSUM, source,
                       "%s: field 'checksum' at offset %zu is 0x%04x and should be 0x%04x" NOT_USED,
                       subject.text, lsa->bytes.at + LSA_CHECKSUM_OFFSET, lsa->header.checksum,
                       lsa_checksum(bytes, lsa->header.length));
}

bool lsa_verify(const struct lsa *lsa, const struct frame_ref *source,
                const struct lsa_context *context, const struct reporter *reporter)
{
    if (!lsa_checksum_ok(lsa)) {
        report_lsa_checksum(context->version, lsa, *source, reporter);
        return false;
    }
    struct read_error fault = lsa_validate(lsa, context);
    bool sound = fault.status == READ_OK;
    if (fault.cause)
        report_error(*source, reporter, sound ? PROBLEM_ODDITY : PROBLEM_MALFORMED_LSA,
                     lsa_subject(context->version, lsa).text, &fault);
    return sound;
}

void packet_verify_list(const struct ospf_packet *packet, const bool *ipv4_topologies,
                        const struct reporter *reporter)
{
    struct packet_walk walk = packet_walk(packet);
    if (packet->type == PACKET_UPDATE) {
        struct lsa_context context = {packet->version, packet->instance, ipv4_topologies,
                                      packet->af_bit};
        for (struct lsa lsa; packet_next_lsa(&walk, &lsa);)
            (void)lsa_verify(&lsa, &packet->frame->ref, &context, reporter);
    } else if (packet->type == PACKET_HELLO) {
        for (uint32_t neighbor; packet_next_neighbor(&walk, &neighbor);)
            continue;
    } else {
        for (struct lsa_header header; packet_next_header(&walk, &header);)
            continue;
    }
    packet_report_walk(&walk, reporter);
}
