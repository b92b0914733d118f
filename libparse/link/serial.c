/* PPP, Cisco HDLC and Frame Relay. */
#include "libparse/link/layer.h"

enum { CISCO_UNICAST = 0x0F00, CISCO_BROADCAST = 0x8F00, PPP_ALL_STATIONS = 0xFF03 };

/* RFC 1661 2 and RFC 1662 3.1, compressed or not. The same link types may hold Cisco HDLC. */
enum skip_reason step_ppp(struct descent *descent)
{
    struct cursor *in = &descent->in;
    uint16_t address_and_control = peek_u16(*in, 0);
    if (address_and_control == CISCO_UNICAST || address_and_control == CISCO_BROADCAST)
        return step_cisco_hdlc(descent);
    if (address_and_control == PPP_ALL_STATIONS)
        cursor_skip(in, 2);
    return descend(descent, BY_PPP_PROTOCOL, peek_u8(*in) & 1 ? take_u8(in) : take_u16(in));
}

enum skip_reason step_directed_ppp(struct descent *descent)
{
    cursor_skip(&descent->in, 1);
    return step_ppp(descent);
}

/* RFC 2516 4. */
enum skip_reason step_pppoe(struct descent *descent)
{
    note_tag(descent, TAG_PPPOE_SESSION, 0x0000FFFF);
    cursor_skip(&descent->in, 6); /* version, type, code, session and length */
    return step_ppp(descent);
}

enum skip_reason step_cisco_hdlc(struct descent *descent)
{
    cursor_skip(&descent->in, 2); /* address and control */
    return descend(descent, BY_ETHERTYPE, take_u16(&descent->in));
}

/* RFC 2427 3. Cisco's encapsulation has an ethertype where that has its control field. */
enum skip_reason step_frame_relay(struct descent *descent)
{
    enum { ADDRESS_ENDS = 0x01, LONGEST_ADDRESS = 4 };
    struct cursor *in = &descent->in;
    note_tag(descent, TAG_DLCI, 0xFCF00000);
    cursor_skip(in, 1);
    for (size_t size = 2; !(take_u8(in) & ADDRESS_ENDS) && size < LONGEST_ADDRESS; size++)
        continue;
    if (peek_u8(*in) != UNNUMBERED_INFORMATION)
        return descend(descent, BY_ETHERTYPE, take_u16(in));
    cursor_skip(in, 1);
    uint8_t nlpid_or_padding = take_u8(in);
    return descend(descent, BY_NLPID, nlpid_or_padding ? nlpid_or_padding : take_u8(in));
}
