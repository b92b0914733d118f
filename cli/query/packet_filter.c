#include "cli/query/packet_filter.h"

#include "cli/options/suggest.h"

static const struct option_spec options[] = {
    {"router", 'r', "R", "only packets that this router sent, by its id, name or address", false},
    {"type", 0, "TYPE,...", "only hello, dd, request, update or ack packets", true},
    {"frame", 0, "N[-M],...", "only these frames, numbered as in Wireshark", true},
    {0},
};

const struct option_group packet_filter_options = {"Selection", options, {&selection_options}};

struct frame_range {
    int64_t first, last;
};

struct packet_filter {
    struct input_selection selection;
    unsigned types; /* bit 1 << enum packet_type; 0 for all */
    VEC(struct frame_range) frames;
    const char *router;       /* NULL for all */
    struct ip_address sender; /* of no family if that is a name */
    const struct names *names;
    bool sender_seen;
    struct suggestion nearest_sender;
    uint64_t offered, passed;
};

static unsigned types_given(const struct invocation *invocation)
{
    struct text_list words = option_words(invocation, "type");
    unsigned types = 0;
    for (size_t i = 0; i < words.count; i++) {
        int64_t type = 0;
        if (!number_parse(words.at[i], &type) || type < PACKET_HELLO || type > PACKET_ACK)
            type =
                PACKET_HELLO + require_choice("type", words.at[i],
                                              CHOICES("hello", "dd", "request", "update", "ack"));
        types |= 1U << type;
    }
    return types;
}

static struct frame_range require_range(struct pool *pool, const char *word)
{
    size_t length = strcspn(word, "-");
    const char *first = pool_printf(pool, "%.*s", (int)length, word);
    const char *last = word[length] ? word + length + 1 : first;
    struct frame_range range = {0, UINT32_MAX};
    if (!number_parse(first, &range.first) || (*last && !number_parse(last, &range.last)) ||
        range.first > range.last)
        die("--frame takes frames such as 7, 10-20 or 100-, not '%s'", word);
    return range;
}

struct packet_filter *packet_filter_new(const struct invocation *invocation)
{
    struct pool *pool = invocation->pool;
    struct packet_filter *filter = POOL_NEW(pool, struct packet_filter);
    filter->selection = selection_given(invocation);
    filter->types = types_given(invocation);
    struct text_list frames = option_words(invocation, "frame");
    for (size_t i = 0; i < frames.count; i++)
        VEC_PUSH(pool, filter->frames, require_range(pool, frames.at[i]));
    const char *router = option_text(invocation, "router");
    if (router && strcmp(router, "all") != 0) {
        filter->router = router;
        filter->names = invocation->names;
        if (!address_parse(router, &filter->sender))
            filter->sender = (struct ip_address){0};
        filter->nearest_sender = suggestion_for(router);
    }
    return filter;
}

bool packet_filter_needs_names(const struct packet_filter *filter)
{
    return filter->router && !filter->sender.family;
}

static bool passes_sender(struct packet_filter *filter, const struct ospf_packet *packet)
{
    struct ip_address id = address_ipv4(packet->router);
    const char *name = filter->sender.family ? NULL : names_find(filter->names, packet->router);
    bool sent = name ? name_is_like(name, filter->router)
                     : address_compare(&filter->sender, &id) == 0 ||
                           address_compare(&filter->sender, &packet->ip->source) == 0;
    filter->sender_seen |= sent;
    if (!filter->sender_seen)
        suggestion_offer(&filter->nearest_sender, name ? name : id_text(packet->router).text);
    return sent;
}

static bool passes_frame(const struct packet_filter *filter, uint32_t number)
{
    VEC_EACH (const struct frame_range, range, filter->frames)
        if (number >= range->first && number <= range->last)
            return true;
    return !filter->frames.count;
}

bool packet_filter_passes(struct packet_filter *filter, const struct ospf_packet *packet)
{
    bool passes = (!filter->router || passes_sender(filter, packet)) &&
                  selects_instance(&filter->selection, packet->version, packet->instance) &&
                  selects_area(&filter->selection, packet->area) &&
                  (!filter->types || filter->types & 1U << packet->type) &&
                  passes_frame(filter, packet->frame->ref.number);
    filter->offered++;
    filter->passed += passes;
    return passes;
}

void packet_filter_finish(struct packet_filter *filter)
{
    if (filter->passed || !filter->offered)
        return;
    if (filter->router && !filter->sender_seen)
        die("no packet is from %s%s", filter->nearest_sender.typed,
            suggestion_hint(&filter->nearest_sender, ""));
    say_note("no OSPF packet matches the selection; the capture has %llu",
             (unsigned long long)filter->offered);
}
