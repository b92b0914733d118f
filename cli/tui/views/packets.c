/* Packets: the list, the selected one's fields, and its bytes. */
#include "cli/answers/lsa_gist.h"
#include "cli/output/fields.h"
#include "cli/output/packet_line.h"
#include "cli/tui/browser.h"
#include "cli/tui/field_tree.h"
#include "cli/tui/no_packets.h"
#include "cli/tui/views/database.h"
#include "libspf/words.h"

enum { ROOM_FOR_ADDRESSES = 110, ROOM_FOR_16_BYTES = 72, BYTES_IN_A_GROUP = 8, DECIMALS = 3 };

static size_t position_at(const struct pane *pane, size_t row)
{
    return ((const uint32_t *)pane->data)[row];
}

static const struct recorded *recorded_at(const struct pane *pane, size_t row)
{
    return &pane_state(pane)->recording->packets.at[position_at(pane, row)];
}

static const struct ospf_packet *packet_at(const struct pane *pane, size_t row)
{
    return recording_packet(pane_state(pane)->recording, position_at(pane, row));
}

/* A packet too damaged to belong to any instance is shown with each. */
static bool is_of_instance(const struct browse_state *state, const struct recorded *packet)
{
    return (packet->version == state->version && packet->instance == state->instance) ||
           !session_network(state->end->session, packet->version, packet->instance);
}

static void fill_packets(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct recording *recording = state->recording;
    uint32_t *positions = pane->data = POOL_ARRAY(pane->pool, uint32_t, state->cut.packets);
    for (uint32_t i = 0; i < state->cut.packets; i++)
        if (cut_includes(state->cut, recording, i) &&
            is_of_instance(state, &recording->packets.at[i]) &&
            state_shows_area(state, recording->packets.at[i].area))
            positions[pane->count++] = i;
    out_count(pane->title, pane->count, "packet");
    out_text(pane->title, state->time_option ? " so far" : "");
    pane->title_count_size = out_size(pane->title);
    pane->headings = ">File\t>Frame\tTime\tSource\tDestination\tType\tRouter\tArea\tContents";
    pane->when_empty = has_only_printouts(state) ? NO_PACKETS_TEXT : "There is no OSPF packet.";
}

/* NULL if the database has no such instance. */
static const struct lsa_context *context_of(const struct pane *pane,
                                            const struct ospf_packet *packet)
{
    const struct lsdb *db = pane_state(pane)->end->session->db;
    for (size_t i = 0; i < db->instances.count; i++) {
        const struct lsa_context *context = &db->instances.at[i]->context;
        if (context->version == packet->version && context->instance == packet->instance)
            return context;
    }
    return NULL;
}

static void write_packet(const struct pane *pane, size_t row, struct out *out)
{
    const struct ospf_packet *packet = packet_at(pane, row);
    const struct model *model = state_final_model(pane_state(pane));
    if (pane->browser->invocation->files.count > 1)
        out_number(out, packet->frame->ref.file + 1);
    out_char(out, '\t');
    out_number(out, packet->frame->ref.number);
    out_char(out, '\t');
    out_styled(out, STYLE_DIM, clock_text(packet->frame->time, DECIMALS).text);
    for (size_t end = 0; end < 2; end++) {
        out_char(out, '\t');
        if (out->whole || pane_width(pane) >= ROOM_FOR_ADDRESSES)
            out_address(out, end ? &packet->ip->destination : &packet->ip->source);
    }
    out_char(out, '\t');
    out_text(out, packet_type_name(packet->type));
    out_char(out, '\t');
    out_style(out, STYLE_NAME);
    out_router_brief(out, packet->router);
    out_char(out, '\t');
    if (out->whole || (model && model->areas.count > 1))
        out_short(out, area_id_text(packet->area));
    out_char(out, '\t');
    out_packet_gist(out, packet);
    if (out->whole && context_of(pane, packet))
        out_carried_prefixes(out, packet, context_of(pane, packet));
}

static struct row_key packet_key(const struct pane *pane, size_t row)
{
    return ROW_KEY((uint32_t)position_at(pane, row));
}

static void packet_target(const struct pane *pane, size_t row, struct target *target)
{
    *target = (struct target){.has_router = true, .router = recorded_at(pane, row)->router};
}

static uint32_t rank_by_type(const struct pane *pane, size_t row)
{
    return recorded_at(pane, row)->type;
}

static uint32_t rank_by_router(const struct pane *pane, size_t row)
{
    return recorded_at(pane, row)->router;
}

static uint32_t rank_by_length(const struct pane *pane, size_t row)
{
    return recorded_at(pane, row)->length;
}

/* Whatever in the header would hide the packet gives way. */
void show_frame(struct browser *browser, struct frame_ref frame)
{
    struct browse_state *state = browser->state;
    if (frame.kind == SOURCE_LINE) {
        show_printed_lsa(browser, frame);
        return;
    }
    if (frame.kind == SOURCE_BASELINE) {
        browser_say(browser, "This is frame %u of the baseline, whose packets are not kept",
                    frame.number);
        return;
    }
    size_t position = recording_find(state->recording, frame);
    if (position == SIZE_MAX) {
        browser_say(browser, "Frame %u holds no OSPF packet that can be read", frame.number);
        return;
    }
    const struct recorded *packet = &state->recording->packets.at[position];
    if (!is_of_instance(state, packet))
        state_choose_instance(state, packet->version, packet->instance);
    if (!cut_includes(state->cut, state->recording, position))
        (void)state_go_to_time(state, NULL);
    state->has_area &= state->area == packet->area;
    browser_changed(browser);
    browser_jump_to(browser, VIEW_PACKETS, ROW_KEY((uint32_t)position));
    browser_page(browser)->focus = 0;
}

static void describe(const struct pane *packets, struct field_sink *sink)
{
    const struct lsdb *db = pane_state(packets)->end->session->db;
    struct ospf_packet packet = *packet_at(packets, pane_row(packets));
    if (context_of(packets, &packet))
        packet.af_bit = context_of(packets, &packet)->af_bit;
    packet_describe(&packet, db->ipv4_topologies, sink);
}

static void fill_fields(struct pane *pane)
{
    struct field_tree *tree = field_tree_new(pane->text);
    describe(pane->parent, &tree->sink);
    field_tree_show(pane, tree, NULL);
    const struct ospf_packet *packet = packet_at(pane->parent, pane_row(pane->parent));
    out_printf(pane->title, "%s > %s", address_text(&packet->ip->source).text,
               address_text(&packet->ip->destination).text);
    if (packet->ip->vlan)
        out_printf(pane->title, ", VLAN %u", packet->ip->vlan);
    if (packet->frame->interface_name) {
        out_text(pane->title, ", on ");
        out_untrusted(pane->title, packet->frame->interface_name);
    }
}

struct dump {
    const struct cursor *payload;
    const char *digits; /* with the secrets masked */
    const struct field_node *marked;
    size_t row_size;
};

static const char *mark_for(const struct dump *dump, size_t first, size_t last)
{
    bool marked = first >= dump->marked->offset && last - dump->marked->offset < dump->marked->size;
    return marked ? STYLE_CODE_MARKED : "\033[0m";
}

static void write_bytes(struct out *out, const struct dump *dump, size_t start)
{
    size_t size = dump->payload->captured;
    out_printf(out, STYLE_CODE_DIM "%04zx ", start);
    for (size_t at = start; at < start + dump->row_size; at++) {
        out_text(out, at > start && at < size ? mark_for(dump, at - 1, at) : "\033[0m");
        out_text(out, at > start && at % BYTES_IN_A_GROUP == 0 ? "  " : " ");
        out_text(out, at < size ? mark_for(dump, at, at) : "");
        out_bytes(out, at < size ? dump->digits + 2 * at : "  ", 2);
    }
    out_styled(out, STYLE_PLAIN, "  ");
    for (size_t at = start; at < start + dump->row_size && at < size; at++) {
        uint8_t byte = dump->digits[2 * at] == '*' ? '*' : dump->payload->bytes[at];
        out_text(out, mark_for(dump, at, at));
        out_char(out, (char)(byte > ' ' && byte <= '~' ? byte : '.'));
    }
    out_char(out, '\n');
}

static void fill_bytes(struct pane *pane)
{
    const struct pane *packets = pane->parent->parent;
    struct hex_dump *hex = hex_dump_new(pane->text);
    describe(packets, hex_dump_begin(hex));
    struct dump dump = {.payload = &packet_at(packets, pane_row(packets))->ip->payload,
                        .marked = field_at(pane->parent, pane_row(pane->parent)),
                        .row_size = BYTES_IN_A_GROUP};
    dump.row_size *= pane_width(pane) >= ROOM_FOR_16_BYTES ? 2 : 1;
    dump.digits = hex_dump_digits(hex, dump.payload->bytes, dump.payload->captured);
    for (size_t start = 0; start < dump.payload->captured; start += dump.row_size)
        write_bytes(pane->text, &dump, start);
    size_t row = dump.marked->offset / dump.row_size, above = pane_height(pane) / 3;
    pane->cursor = row > above ? row - above : 0;
    out_count(pane->title, dump.marked->size, "byte");
    out_printf(pane->title, " at %zu, of %zu", dump.marked->offset, dump.payload->captured);
}

static void command(const struct browser *browser, struct command_line *line)
{
    const struct page *page = &browser->pages[VIEW_PACKETS];
    command_line_begin(line, "decode");
    command_line_add_area(line);
    if (!page->focus || pane_row(page->panes[0]) == NO_ROW)
        return;
    const struct recorded *packet = recorded_at(page->panes[0], pane_row(page->panes[0]));
    command_line_add(line, "hex", NULL);
    command_line_add(line, "frame", number_text(packet->frame.number).text);
}

static const struct sort_order orders[] = {
    {"time", NULL},
    {"type", rank_by_type},
    {"router", rank_by_router},
    {"length", rank_by_length},
    {0},
};

static const struct pane_type list = {.fill = fill_packets,
                                      .write = write_packet,
                                      .key = packet_key,
                                      .target = packet_target,
                                      .enter_does = "fields",
                                      .orders = orders};
static const struct pane_type fields = FIELD_PANE(fill_fields);
static const struct pane_type bytes = {.fill = fill_bytes};

const struct view packets_view = {.name = "Packets",
                                  .panes = {&list, &fields, &bytes},
                                  .beside_from = 190,
                                  .narrow = {45, 49},
                                  .wide = {61, 60},
                                  .command = command};
