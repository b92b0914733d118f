/* Hellos that a description cannot give: a test changes each on its way out. */
#ifndef TESTS_SUPPORT_TALK_H
#define TESTS_SUPPORT_TALK_H

#include "tests/support/net.h"

typedef void packet_edit(struct wire_packet *packet);

struct talk {
    const char *router, *neighbor; /* the sender, and one router on the link */
    packet_edit *edit;             /* may be NULL */
    uint32_t interface;            /* of the capture */
};

/* One packet, and a Hello every ten seconds up to and including `to`. */
void talk_once(struct net *net, double time, enum packet_type type, struct talk talk);
void talk_hellos(struct net *net, int from, int to, struct talk talk);
/* Hellos of A and B on their link, each with its edit. */
void talk_both(struct net *net, int from, int to, packet_edit *a, packet_edit *b);
/* Puts the frames in the order of their times, and numbers them again. */
struct net *talk_sorted(struct net *net);

void edit_alone(struct wire_packet *packet); /* it lists no neighbor */

#endif
