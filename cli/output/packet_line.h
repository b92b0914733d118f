/* A packet on one line. */
#ifndef CLI_OUTPUT_PACKET_LINE_H
#define CLI_OUTPUT_PACKET_LINE_H

#include "cli/output/out.h"
#include "libparse/ospf/packet.h"

/* Lines stream, so a column is as wide as its widest value so far. */
struct packet_lines;

/* The pool of `out` owns it. With `paths`, which frames' files count, each line names its file. */
struct packet_lines *packet_lines_new(struct out *out, const char *const *paths);
/* Aligned with the lines before it, and ending with the packet's gist. */
void packet_line(struct packet_lines *lines, const struct ospf_packet *packet);
/* To stand above all the fields: with the date and where it was captured, and no gist. */
void packet_heading(struct packet_lines *lines, const struct ospf_packet *packet);

/* What the body says, in a few words. */
void out_packet_gist(struct out *out, const struct ospf_packet *packet);

#endif
