/* One step through a frame's headers. A new link type or tunnel is a step and a row in link.c. */
#ifndef LIBPARSE_LINK_LAYER_H
#define LIBPARSE_LINK_LAYER_H

#include "libparse/link/link.h"

/* The registries by which one header names the next. */
enum layer_space { BY_LINK_TYPE, BY_ETHERTYPE, BY_IP_PROTOCOL };

enum { LINKTYPE_ETHERNET = 1 };

enum ethertype {
    ETHERTYPE_IPV4 = 0x0800,
    ETHERTYPE_CUSTOMER_VLAN = 0x8100,
    ETHERTYPE_IPV6 = 0x86DD,
    ETHERTYPE_SERVICE_VLAN = 0x88A8,
    ETHERTYPE_STACKED_VLAN_1 = 0x9100, /* these three are vendors' from before 802.1ad */
    ETHERTYPE_STACKED_VLAN_2 = 0x9200,
    ETHERTYPE_STACKED_VLAN_3 = 0x9300,
};

enum ip_protocol { PROTOCOL_IPV6_FRAGMENT = 44, PROTOCOL_OSPF = 89 };

struct descent {
    struct cursor in; /* stands at the header that `space` and `number` name */
    enum layer_space space;
    uint16_t number;
    struct datagram *datagram;
    const struct frame *frame;
    struct link_decoder *decoder;
};

/* Reads one header, notes in the datagram what it tells, and names the next header. */
typedef enum skip_reason layer_step(struct descent *descent);

layer_step step_ethernet, step_vlan, step_ipv4, step_ipv6, step_ipv6_fragment;

/* How a step ends: it names the next header, unless its own could not be read. */
static inline enum skip_reason descend(struct descent *descent, enum layer_space space,
                                       uint16_t number)
{
    if (!cursor_ok(&descent->in))
        return descent->in.status == READ_TRUNCATED ? SKIP_TRUNCATED : SKIP_MALFORMED;
    descent->space = space;
    descent->number = number;
    return SKIP_NONE;
}

/* Whether a step, or OSPF itself, goes by this number. */
bool layer_is_known(enum layer_space space, uint16_t number);

/* Reports why a frame that says it holds OSPF is lost, and gives `reason` back. */
enum skip_reason report_lost_packet(const struct descent *descent, enum skip_reason reason,
                                    const char *cause);

#endif
