/* Ethernet with its tags, LLC/SNAP and token ring. IP's own length drops a trailing FCS. */
#include "libparse/link/layer.h"

enum { VLAN_ID_MASK = 0x0FFF, SAP_IP = 0x06, SAP_SNAP = 0xAA };

static void take_macs(struct descent *descent)
{
    cursor_skip(&descent->in, MAC_SIZE);
    const uint8_t *source = take_bytes(&descent->in, MAC_SIZE);
    if (source)
        memcpy(descent->datagram->source_mac, source, MAC_SIZE);
}

static enum skip_reason follow_type_or_length(struct descent *descent)
{
    uint16_t type = take_u16(&descent->in);
    return descend(descent, BY_ETHERTYPE, type <= ETHERNET_MAX_LENGTH ? ETHERTYPE_LLC : type);
}

enum skip_reason step_ethernet(struct descent *descent)
{
    take_macs(descent);
    return follow_type_or_length(descent);
}

enum skip_reason step_vlan(struct descent *descent)
{
    uint16_t id = peek_u16(descent->in, 0) & VLAN_ID_MASK;
    if (id) { /* a tag with id 0 gives only a priority */
        descent->datagram->vlan = id;
        note_tag(descent, TAG_VLAN, (uint32_t)VLAN_ID_MASK << 16);
    }
    cursor_skip(&descent->in, sizeof id);
    return follow_type_or_length(descent);
}

/* The I-TAG of IEEE 802.1ah. */
enum skip_reason step_backbone_bridge(struct descent *descent)
{
    note_tag(descent, TAG_SERVICE, 0x00FFFFFF);
    cursor_skip(&descent->in, sizeof(uint32_t));
    return step_ethernet(descent);
}

/* IEEE 802.2. */
enum skip_reason step_llc(struct descent *descent)
{
    struct cursor *in = &descent->in;
    uint8_t service = take_u8(in);
    cursor_skip(in, 1); /* the source's */
    if (take_u8(in) != UNNUMBERED_INFORMATION)
        return pass_by(descent);
    if (service == SAP_IP)
        return descend(descent, BY_ETHERTYPE, ETHERTYPE_IPV4);
    return service == SAP_SNAP ? step_snap(descent) : SKIP_OTHER_TRAFFIC;
}

/* RFC 1042, and bridged Ethernet by RFC 2427 4.2 and RFC 2684 5.2. */
enum skip_reason step_snap(struct descent *descent)
{
    enum { OUI_ETHERTYPE = 0, OUI_BRIDGE_TUNNEL = 0xF8, OUI_IEEE_802_1 = 0x0080C2 };
    enum { ETHERNET_WITH_FCS = 1, ETHERNET_WITHOUT_FCS = 7, ATM_PADDING = 2 };
    uint32_t organization = take_u24(&descent->in);
    uint16_t type = take_u16(&descent->in);
    if (organization == OUI_ETHERTYPE || organization == OUI_BRIDGE_TUNNEL)
        return descend(descent, BY_ETHERTYPE, type);
    if (organization != OUI_IEEE_802_1 ||
        (type != ETHERNET_WITH_FCS && type != ETHERNET_WITHOUT_FCS))
        return pass_by(descent);
    if (descent->space != BY_NLPID)
        cursor_skip(&descent->in, ATM_PADDING);
    return descend(descent, BY_ETHERTYPE, ETHERTYPE_BRIDGED);
}

/* IEEE 802.5. The first bit of the source address announces a source route. */
enum skip_reason step_token_ring(struct descent *descent)
{
    enum { FRAME_TYPE = 0xC0, FRAME_LLC = 0x40, ROUTED = 0x80, ROUTE_SIZE = 0x1F };
    struct cursor *in = &descent->in;
    uint8_t *source = descent->datagram->source_mac;
    cursor_skip(in, 1); /* access control */
    if ((take_u8(in) & FRAME_TYPE) != FRAME_LLC)
        return pass_by(descent);
    take_macs(descent);
    if (source[0] & ROUTED)
        cursor_skip(in, peek_u8(*in) & ROUTE_SIZE);
    source[0] &= ROUTED - 1;
    return step_llc(descent);
}
