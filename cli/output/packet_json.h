/* Packets as JSON lines. That costs far more than reading them, so threads share the work. */
#ifndef CLI_OUTPUT_PACKET_JSON_H
#define CLI_OUTPUT_PACKET_JSON_H

#include "cli/output/out.h"
#include "libparse/ospf/packet.h"

struct packet_json_options {
    const char *const *paths; /* NULL, or what frames' files count: each line then names its own */
    const bool *ipv4_topologies;
    bool with_bytes;
    unsigned jobs; /* with one, each line is written at once */
};

struct packet_json;

/* The pool of `out` owns it. */
struct packet_json *packet_json_new(struct out *out, struct packet_json_options options);
void packet_json_add(struct packet_json *writer, const struct ospf_packet *packet);
/* Writes the lines that are still waiting. */
void packet_json_flush(struct packet_json *writer);

#endif
