/* Which packets a command line asks for. */
#ifndef CLI_QUERY_PACKET_FILTER_H
#define CLI_QUERY_PACKET_FILTER_H

#include "cli/command.h"
#include "libparse/ospf/packet.h"

/* --router, --type and --frame, with --ospf, --instance and --area. */
extern const struct option_group packet_filter_options;

struct packet_filter;

/* The invocation's pool owns it. */
struct packet_filter *packet_filter_new(const struct invocation *invocation);
/* Whether --router is a name, which the invocation's names must then come to know. */
bool packet_filter_needs_names(const struct packet_filter *filter);
bool packet_filter_passes(struct packet_filter *filter, const struct ospf_packet *packet);
/* At the end of the input: says why, if there were packets and none passed. */
void packet_filter_finish(struct packet_filter *filter);

#endif
