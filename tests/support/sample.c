#include "tests/support/sample.h"

#include <arpa/inet.h>
#include <stdlib.h>

#include "libparse/ospf/packet_walk.h"
#include "libparse/visit.h"
#include "tests/support/wire.h"

enum { ROUTER = 0x01010101, DEEPEST = 16, MOST_NAMES = 32 };

struct transcript {
    struct item_sink sink;
    struct pool *pool;
    const char *text;
};

#define SAY(out, format, ...)                                                                      \
    ((out)->text = pool_printf((out)->pool, "%s" format, (out)->text, __VA_ARGS__))

int sample_setup(void **state)
{
    *state = unit_pool();
    return 0;
}

int sample_teardown(void **state)
{
    pool_free(*state);
    return 0;
}

void check_has(const char *text, const char *part, const char *file, int line)
{
    if (!strstr(text, part))
        give_up("%s:%d: \"%s\" is not in \"%s\"", file, line, part, text);
}

static void say_prefix(struct transcript *out, const struct item_prefix *prefix)
{
    SAY(out, "%s", prefix_text(&prefix->prefix).text);
    if (prefix->source.address.family != FAMILY_NONE)
        SAY(out, " from %s", prefix_text(&prefix->source).text);
    if (prefix->options)
        SAY(out, " options %x", prefix->options);
    if (prefix->forwarding.family != FAMILY_NONE)
        SAY(out, " via %s", address_text(&prefix->forwarding).text);
    if (prefix->tag)
        SAY(out, " tag %u", prefix->tag);
    SAY(out, "%s", prefix->type2 ? " e2" : "");
}

/* "+" marks a metric that is not the first of its link, prefix or border router. */
static void say_destination(struct transcript *out, const struct item *item)
{
    const struct item_link *link = &item->link;
    SAY(out, "%s", item->metric.first ? "" : "+");
    if (item->kind == ITEM_LINK)
        SAY(out, "link %u %s %x>%x", link->type, id_text(link->neighbor).text, link->interface_id,
            link->neighbor_interface_id);
    else if (item->kind == ITEM_PREFIX)
        say_prefix(out, &item->prefix);
    else
        SAY(out, "border %s %x", id_text(item->border_router.router).text,
            item->border_router.options);
    if (item->metric.tagged)
        SAY(out, " mt%u", item->metric.topology);
    SAY(out, " =%u", item->metric.value);
}

static void on_item(struct item_sink *sink, const struct item *item)
{
    struct transcript *out = (struct transcript *)sink;
    const struct item_reference *reference = &item->reference;
    if (item->kind >= ITEM_SR_ALGORITHM) /* the model's tests see these */
        return;
    if (item->kind == ITEM_ROUTER)
        SAY(out, "router %x %x", item->router.flags, item->router.options);
    else if (item->kind == ITEM_NETWORK && item->network.prefix.address.family != FAMILY_NONE)
        SAY(out, "network %x %s", item->network.options, prefix_text(&item->network.prefix).text);
    else if (item->kind == ITEM_NETWORK)
        SAY(out, "network %x", item->network.options);
    else if (item->kind == ITEM_ATTACHED_ROUTER)
        SAY(out, "attached %s", id_text(item->attached_router).text);
    else if (item->kind == ITEM_REFERENCE)
        SAY(out, "on %s%s %u %s", reference->to_router ? "router" : "",
            reference->to_network ? "network" : "", reference->id,
            id_text(reference->adv_router).text);
    else if (item->kind == ITEM_INTERFACE_ADDRESS)
        SAY(out, "address %s", address_text(&item->interface_address).text);
    else if (item->kind == ITEM_HOST_NAME)
        SAY(out, "name %.*s (%zu)", (int)item->host_name.size, (const char *)item->host_name.bytes,
            item->host_name.size);
    else if (item->kind == ITEM_CAPABILITIES)
        SAY(out, "capabilities %x", item->capabilities);
    else
        say_destination(out, item);
    SAY(out, "%s", "; ");
}

static void on_field(void *context, const char *name, unsigned depth, const char *value)
{
    (void)depth;
    SAY((struct transcript *)context, "%s%s%s ", name ? name : "", value ? "=" : ":",
        value ? value : "");
}

static void on_problem(void *context, const struct problem *problem)
{
    SAY((struct transcript *)context, "%s\n", problem->message);
}

/* Holds a description to field.h: groups close, names are unique, and ranges lie in the bytes. */
struct referee {
    struct field_sink sink;
    size_t captured, depth;
    struct {
        enum group_type type;
        const char *names[MOST_NAMES];
        size_t count;
    } groups[DEEPEST];
};

static void note_name(struct referee *referee, const char *name)
{
    const char **names = referee->groups[referee->depth].names;
    size_t *count = &referee->groups[referee->depth].count;
    if (referee->groups[referee->depth].type == GROUP_LIST)
        return;
    for (size_t at = 0; at < *count; at++)
        assert_string_not_equal(names[at], name);
    assert_true(*count < MOST_NAMES);
    names[(*count)++] = name;
}

static void referee_field(struct field_sink *sink, const struct field *field)
{
    struct referee *referee = (struct referee *)sink;
    note_name(referee, field->name);
    assert_true(!field->size || field->offset + field->size <= referee->captured);
}

static void referee_open(struct field_sink *sink, const char *name, enum group_type type,
                         size_t offset)
{
    (void)offset;
    struct referee *referee = (struct referee *)sink;
    note_name(referee, name);
    assert_true(++referee->depth < DEEPEST);
    referee->groups[referee->depth].type = type;
    referee->groups[referee->depth].count = 0;
}

static void referee_close(struct field_sink *sink, size_t end_offset)
{
    (void)end_offset;
    assert_true(((struct referee *)sink)->depth-- > 0);
}

static struct datagram datagram_of(const uint8_t *bytes, size_t captured, size_t size)
{
    struct datagram ip = {.payload = cursor_over(bytes, captured, size),
                          .source = address_ipv4(0x0A000001),
                          .destination = address_ipv4(0xE0000005)};
    if (bytes[0] == 3) {
        ip.source.family = ip.destination.family = FAMILY_IPV6;
        inet_pton(AF_INET6, "fe80::1", ip.source.bytes);
        inet_pton(AF_INET6, "ff02::5", ip.destination.bytes);
    }
    return ip;
}

/* On a copy of just the captured bytes, so that ASan sees any step beyond them. */
static void describe_strictly(const struct octets *wire, size_t captured)
{
    uint8_t *bytes = malloc(captured);
    assert_non_null(bytes);
    struct datagram ip = datagram_of(memcpy(bytes, wire->at, captured), captured, wire->count);
    struct referee referee = {{referee_field, referee_open, referee_close}, .captured = captured};
    struct ospf_packet packet;
    if (packet_read(&(struct frame){0}, &ip, &packet))
        packet_describe(&packet, NULL, &referee.sink);
    assert_int_equal(referee.depth, 0);
    free(bytes);
}

static void cut_and_damage(struct octets *wire)
{
    static const uint8_t changes[] = {0x01, 0x02, 0x04, 0x10, 0x80, 0xFF};
    for (size_t at = 0; at < wire->count; at++) {
        describe_strictly(wire, at + 1);
        for (size_t change = 0; change < COUNT_OF(changes); change++) {
            wire->at[at] ^= changes[change];
            describe_strictly(wire, wire->count);
            wire->at[at] ^= changes[change];
        }
    }
}

static const char *items_of(struct pool *pool, const struct ospf_packet *packet)
{
    struct transcript items = {{on_item}, pool, ""};
    struct lsa_context context = {packet->version, packet->instance, NULL, packet->af_bit};
    struct packet_walk walk = packet_walk(packet);
    for (struct lsa lsa; packet_next_lsa(&walk, &lsa);)
        if (lsa_read(&lsa, &context, &items.sink, NULL).status != READ_OK)
            return "refused";
    return items.text;
}

static struct sample read_sample(struct pool *pool, struct octets *wire)
{
    struct transcript fields = {.pool = pool, .text = ""}, problems = fields;
    struct reporter reporter = {on_problem, &problems};
    struct datagram ip = datagram_of(wire->at, wire->count, wire->count);
    struct frame frame = {0};
    struct sample sample = {.items = ""};
    bool has_header = packet_read(&frame, &ip, &sample.packet);
    packet_report(&sample.packet, &reporter);
    if (has_header) {
        packet_verify_list(&sample.packet, NULL, &reporter);
        visit_fields(pool, &sample.packet, &(struct field_visitor){on_field, &fields});
        sample.items = items_of(pool, &sample.packet);
    }
    sample.packet.frame = NULL;
    sample.packet.ip = NULL;
    sample.fields = fields.text;
    sample.problems = problems.text;
    cut_and_damage(wire);
    return sample;
}

static struct octets from_hex(struct pool *pool, const char *hex)
{
    struct octets bytes = {.pool = pool};
    for (hex += strspn(hex, " "); *hex; hex += strspn(hex, " ")) {
        assert_true(hex[1] && hex[1] != ' ');
        put_number(&bytes, 1, strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16));
        hex += 2;
    }
    return bytes;
}

struct sample sample_packet(void **state, const char *hex)
{
    struct octets wire = from_hex(*state, hex);
    return read_sample(*state, &wire);
}

static struct sample sample_update(struct pool *pool, uint8_t version, uint8_t instance,
                                   struct lsa_header header, const char *body)
{
    enum { ETHERNET_SIZE = 14, IPV4_SIZE = 20, IPV6_SIZE = 40 };
    header.adv_router = ROUTER;
    header.sequence = INITIAL_SEQUENCE;
    struct wire_lsa lsa = {.header = header, .body = from_hex(pool, body)};
    struct wire_packet update = {.version = version,
                                 .type = PACKET_UPDATE,
                                 .instance = instance,
                                 .router = ROUTER,
                                 .source = datagram_of(&version, 1, 1).source,
                                 .lsas = &lsa,
                                 .lsa_count = 1};
    struct octets wire = wire_frame(pool, &update);
    size_t headers = ETHERNET_SIZE + (version == 2 ? IPV4_SIZE : IPV6_SIZE);
    wire.at += headers;
    wire.count -= headers;
    return read_sample(pool, &wire);
}

struct sample sample_v2(void **state, uint8_t options, uint8_t type, uint32_t id, const char *body)
{
    struct lsa_header header = {.id = id, .type = type, .options = options};
    return sample_update(*state, 2, 0, header, body);
}

struct sample sample_v3(void **state, uint8_t instance, uint16_t type, const char *body)
{
    return sample_update(*state, 3, instance, (struct lsa_header){.type = type}, body);
}
