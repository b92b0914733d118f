/* decode: the packets themselves, as they are read. */
#include "cli/input/name_scan.h"
#include "cli/output/fields.h"
#include "cli/output/packet_line.h"
#include "cli/output/table.h"
#include "cli/query/packet_filter.h"
#include "cli/session.h"

enum { DUMP_INDENT = 2 };

struct decoder {
    struct out *out;
    const char *const *paths;
    const bool *ipv4_topologies;
    bool several_files, verbose;
    uint64_t shown;
    struct packet_lines *lines;
    struct text_fields *text;
    struct json_fields *json;
    struct hex_dump *dump; /* NULL without -x */
    struct table *table;   /* CSV */
};

static const struct column columns[] = {
    {.key = "frame"},   {.key = "time"},     {.key = "src"},     {.key = "dst"},
    {.key = "version"}, {.key = "instance"}, {.key = "type"},    {.key = "router"},
    {.key = "area"},    {.key = "length"},   {.key = "details"}, {.key = "file"},
};

static void write_text(struct decoder *decoder, const struct ospf_packet *packet)
{
    static const char *const in_heading[] = {"version", "type", "router", "area", NULL};
    if (!decoder->verbose) {
        packet_line(decoder->lines, packet);
        return;
    }
    if (decoder->shown)
        out_char(decoder->out, '\n');
    packet_heading(decoder->lines, packet);
    packet_describe(packet, decoder->ipv4_topologies,
                    text_fields_below(decoder->text, 0, in_heading));
    text_fields_end(decoder->text);
    if (!decoder->dump)
        return;
    packet_describe(packet, decoder->ipv4_topologies, hex_dump_begin(decoder->dump));
    hex_dump_write(decoder->dump, packet->ip->payload.bytes, packet->ip->payload.captured,
                   DUMP_INDENT);
}

static void write_json(struct decoder *decoder, const struct ospf_packet *packet)
{
    const struct frame *frame = packet->frame;
    const struct datagram *ip = packet->ip;
    struct json_fields *json = decoder->json;
    struct field_sink *sink = json_fields_begin(json, NULL);
    if (decoder->several_files)
        out_json_text(json_fields_key(json, "file"), decoder->paths[frame->ref.file]);
    out_number(json_fields_key(json, "frame"), frame->ref.number);
    json_fields_time(json, frame->time);
    if (frame->interface_name)
        out_json_text(json_fields_key(json, "interface"), frame->interface_name);
    if (ip->vlan)
        out_number(json_fields_key(json, "vlan"), ip->vlan);
    out_json_text(json_fields_key(json, "src"), address_text(&ip->source).text);
    out_json_text(json_fields_key(json, "dst"), address_text(&ip->destination).text);
    out_number(json_fields_key(json, "ttl"), ip->hop_limit);
    packet_describe(packet, decoder->ipv4_topologies, sink);
    if (decoder->dump) {
        size_t size = ip->payload.captured;
        packet_describe(packet, decoder->ipv4_topologies, hex_dump_begin(decoder->dump));
        out_json_text_bytes(json_fields_key(json, "bytes"),
                            hex_dump_digits(decoder->dump, ip->payload.bytes, size), 2 * size);
    }
    json_fields_end(json);
}

static void write_csv(struct decoder *decoder, const struct ospf_packet *packet)
{
    struct table *table = decoder->table;
    cell_number(table, packet->frame->ref.number);
    cell_time(table, packet->frame->time);
    cell_address(table, &packet->ip->source);
    cell_address(table, &packet->ip->destination);
    cell_number(table, packet->version);
    cell_number(table, packet->instance);
    cell_text(table, packet_type_name(packet->type));
    cell_id(table, packet->router);
    cell_id(table, packet->area);
    cell_number(table, packet->length);
    out_packet_gist(cell_open(table), packet);
    cell_close(table);
    cell_text(table, decoder->paths[packet->frame->ref.file]);
    table_end_row(table);
}

static void write_packet(struct decoder *decoder, const struct ospf_packet *packet)
{
    if (decoder->out->format == FORMAT_JSON)
        write_json(decoder, packet);
    else if (decoder->out->format == FORMAT_CSV)
        write_csv(decoder, packet);
    else
        write_text(decoder, packet);
    decoder->shown++;
}

static struct decoder decoder_for(const struct invocation *invocation)
{
    struct out *out = invocation->out;
    bool hex = option_flag(invocation, "hex");
    bool several_files = invocation->files.count > 1;
    bool *ipv4_topologies = POOL_ARRAY(invocation->pool, bool, TOPOLOGIES);
    ipv4_topologies_given(invocation, ipv4_topologies);
    struct decoder decoder = {
        .ipv4_topologies = ipv4_topologies,
        .out = out,
        .paths = invocation->files.at,
        .several_files = several_files,
        .verbose = hex || option_flag(invocation, "verbose"),
        .lines = packet_lines_new(out, several_files ? invocation->files.at : NULL),
        .text = text_fields_new(out),
        .json = json_fields_new(out),
        .dump = hex ? hex_dump_new(out) : NULL,
    };
    if (out->format != FORMAT_CSV)
        return decoder;
    if (decoder.verbose)
        die("--csv has one row for each packet; for every field, use --json");
    decoder.table = table_new(out, columns, COUNT_OF(columns));
    return decoder;
}

static enum exit_status run(struct invocation *invocation)
{
    struct packet_filter *filter = packet_filter_new(invocation);
    struct moment at = require_moment("at", option_text(invocation, "at"));
    struct decoder decoder = decoder_for(invocation);
    struct input *input = input_new(invocation);
    input->problems.show_all = true;
    bool by_name = packet_filter_needs_names(filter);
    bool named = by_name || invocation->out->format == FORMAT_TEXT;
    if (named)
        names_scan_ahead(invocation, input, by_name);
    struct reader *reader = reader_open(invocation->pool, &input->options);
    input_require_packets(input, reader, "decode");
    if (input->printouts->files)
        say_note("printouts have no packets; only the captures are shown");
    if (option_flag(invocation, "baseline"))
        say_note("a baseline's packets are not shown; give it as a FILE to see them");
    uint64_t too_late = 0;
    for (const struct ospf_packet *packet; (packet = reader_next(reader));) {
        if (named)
            names_from_packet(invocation->names, packet);
        if (moment_compare(&at, reader_capture(reader), packet->frame) > 0) {
            too_late++;
        } else if (packet_filter_passes(filter, packet)) {
            packet_verify_list(packet, decoder.ipv4_topologies, &input->options.capture.reporter);
            write_packet(&decoder, packet);
        }
        input_keep_pace(input, invocation->out);
    }
    if (!input_finish(input, reader))
        return STATUS_TROUBLE;
    if (too_late == reader_counts(reader)->packets)
        say_note("there is no OSPF packet at or before that time");
    packet_filter_finish(filter);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"verbose", 'v', NULL, "show every field", false},
    {"hex", 'x', NULL, "show every field, and the packet's bytes", false},
    {0},
};

const struct command decode_command = {
    .name = "decode",
    .summary = "packets: a line each, every field with -v, the bytes too with -x",
    .description =
        "Shows each OSPF packet as it is read: its frame, the time in UTC, its addresses, its "
        "version (and instance, unless that is 0), type, router and area, and a summary of its "
        "body. --json always has every field. Each fault in a packet gets a warning.",
    .example = "ospfscope decode captures/mt-v2.pcap\n"
               "ospfscope decode -v --type update --router core1 captures/mt-v2.pcap\n"
               "tcpdump -i eth0 -U -w - proto 89 | ospfscope decode -",
    .options = options,
    .groups = {&packet_filter_options, &database_options, &output_options},
    .run = run,
};
