#include "libparse/link/link.h"

#include "libparse/link/layer.h"

struct link_decoder {
    struct reporter reporter;
};

/* The commonest first. Every step consumes bytes, so a descent ends. */
static const struct layer {
    enum layer_space space;
    uint16_t number;
    layer_step *step;
} layers[] = {
    {BY_LINK_TYPE, LINKTYPE_ETHERNET, step_ethernet},
    {BY_ETHERTYPE, ETHERTYPE_IPV4, step_ipv4},
    {BY_ETHERTYPE, ETHERTYPE_IPV6, step_ipv6},
    {BY_ETHERTYPE, ETHERTYPE_CUSTOMER_VLAN, step_vlan},
    {BY_ETHERTYPE, ETHERTYPE_SERVICE_VLAN, step_vlan},
    {BY_ETHERTYPE, ETHERTYPE_STACKED_VLAN_1, step_vlan},
    {BY_ETHERTYPE, ETHERTYPE_STACKED_VLAN_2, step_vlan},
    {BY_ETHERTYPE, ETHERTYPE_STACKED_VLAN_3, step_vlan},
    {BY_IP_PROTOCOL, PROTOCOL_IPV6_FRAGMENT, step_ipv6_fragment},
};

static const char *const skip_texts[SKIP_REASONS] = {
    [SKIP_NONE] = "not skipped",
    [SKIP_OTHER_TRAFFIC] = "other traffic",
    [SKIP_UNKNOWN_LINK_TYPE] = "of an unsupported link type",
    [SKIP_TRUNCATED] = "cut short by the snap length",
    [SKIP_MALFORMED] = "with a malformed header",
    [SKIP_FRAGMENT] = "IP fragments",
};

const char *skip_reason_text(enum skip_reason reason)
{
    return reason < SKIP_REASONS ? skip_texts[reason] : "skipped";
}

static const struct layer *find_layer(enum layer_space space, uint16_t number)
{
    for (size_t row = 0; row < COUNT_OF(layers); row++)
        if (layers[row].number == number && layers[row].space == space)
            return &layers[row];
    return NULL;
}

static bool is_ospf(enum layer_space space, uint16_t number)
{
    return space == BY_IP_PROTOCOL && number == PROTOCOL_OSPF;
}

bool layer_is_known(enum layer_space space, uint16_t number)
{
    return is_ospf(space, number) || find_layer(space, number);
}

enum skip_reason report_lost_packet(const struct descent *descent, enum skip_reason reason,
                                    const char *cause)
{
    report_problem(&descent->decoder->reporter,
                   reason == SKIP_TRUNCATED ? PROBLEM_TRUNCATED : PROBLEM_MALFORMED_PACKET,
                   descent->frame->ref, "an OSPF packet is lost: %s", cause);
    return reason;
}

struct link_decoder *link_decoder_new(struct pool *pool, struct reporter reporter)
{
    struct link_decoder *decoder = POOL_NEW(pool, struct link_decoder);
    decoder->reporter = reporter;
    return decoder;
}

enum skip_reason link_decode(struct link_decoder *decoder, const struct frame *frame,
                             struct datagram *datagram)
{
    struct descent descent = {.in = cursor_over(frame->bytes, frame->captured, frame->length),
                              .space = BY_LINK_TYPE,
                              .number = frame->link_type,
                              .datagram = datagram,
                              .frame = frame,
                              .decoder = decoder};
    *datagram = (struct datagram){0};
    while (!is_ospf(descent.space, descent.number)) {
        const struct layer *layer = find_layer(descent.space, descent.number);
        if (!layer)
            return descent.space == BY_LINK_TYPE ? SKIP_UNKNOWN_LINK_TYPE : SKIP_OTHER_TRAFFIC;
        enum skip_reason reason = layer->step(&descent);
        if (reason != SKIP_NONE)
            return reason;
    }
    const struct cursor *in = &descent.in;
    datagram->payload = cursor_over(in->bytes + in->at, cursor_available(in), cursor_left(in));
    return SKIP_NONE;
}
