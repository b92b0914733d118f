/* Ethernet II and IEEE 802.1Q tags. */
#include "libparse/link/layer.h"

enum { MAC_SIZE = 6, VLAN_ID_MASK = 0x0FFF };

enum skip_reason step_ethernet(struct descent *descent)
{
    struct cursor *in = &descent->in;
    cursor_skip(in, MAC_SIZE);
    const uint8_t *source = take_bytes(in, MAC_SIZE);
    if (source)
        memcpy(descent->datagram->source_mac, source, MAC_SIZE);
    return descend(descent, BY_ETHERTYPE, take_u16(in));
}

enum skip_reason step_vlan(struct descent *descent)
{
    uint16_t id = take_u16(&descent->in) & VLAN_ID_MASK;
    if (id) /* a tag with id 0 gives only a priority */
        descent->datagram->vlan = id;
    return descend(descent, BY_ETHERTYPE, take_u16(&descent->in));
}
