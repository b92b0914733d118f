#include "cli/output/packet_line.h"

#include "cli/input/problems.h"
#include "libparse/ospf/packet_walk.h"
#include "libspf/words.h"

enum { GAP = 2, NAMED_LSAS = 2, TIME_DECIMALS = 6, FRAME_DIGITS = 5, LONGEST_TYPE = 7 };
enum { USUAL_IPV4 = 13, USUAL_IPV6 = 25 };
enum line_column { FILE_NAME, SOURCE, DESTINATION, INSTANCE, ROUTER, AREA, LINE_COLUMNS };

struct packet_lines {
    struct out *out;
    struct out *cell; /* to memory */
    const char *const *paths;
    size_t widths[LINE_COLUMNS];
};

static void write_elected(struct out *out, const struct ospf_packet *packet, const char *role,
                          uint32_t elected)
{
    if (!elected)
        return;
    out_text(out, role);
    (packet->version == 2 ? out_id : out_router_brief)(out, elected);
}

static void write_neighbors(struct out *out, const struct ospf_packet *packet)
{
    struct packet_walk walk = packet_walk(packet);
    for (uint32_t neighbor; packet_next_neighbor(&walk, &neighbor);) {
        out_text(out, walk.count > 1 ? ", " : "; neighbors: ");
        out_router(out, neighbor);
    }
}

static void write_hello(struct out *out, struct packet_walk *walk)
{
    const struct hello *hello = &walk->packet->hello;
    for (uint32_t neighbor; packet_next_neighbor(walk, &neighbor);)
        continue;
    out_count(out, walk->count, "neighbor");
    out_text(out, ", timers ");
    out_number(out, hello->hello_interval);
    out_char(out, '/');
    out_number(out, hello->dead_interval);
    write_elected(out, walk->packet, ", DR ", hello->dr);
    write_elected(out, walk->packet, ", BDR ", hello->bdr);
    if (out->whole)
        write_neighbors(out, walk->packet);
}

static void write_dd(struct out *out, struct packet_walk *walk)
{
    const struct database_description *dd = &walk->packet->dd;
    for (struct lsa_header header; packet_next_header(walk, &header);)
        continue;
    out_text(out, "seq ");
    out_number(out, dd->sequence);
    out_text(out, dd->flags & DD_MASTER ? ", master" : ", slave");
    out_text(out, dd->flags & DD_INIT ? ", init" : "");
    out_text(out, dd->flags & DD_MORE ? ", more" : "");
    out_text(out, ", MTU ");
    out_number(out, dd->mtu);
    out_text(out, ", ");
    out_count(out, walk->count, "header");
}

/* The kind of the next LSA that the packet carries or names, or NULL. */
static const struct lsa_kind *next_lsa(struct packet_walk *walk, struct lsa *lsa)
{
    uint8_t version = walk->packet->version;
    if (walk->packet->type == PACKET_UPDATE)
        return packet_next_lsa(walk, lsa) ? lsa_kind(version, lsa) : NULL;
    return packet_next_header(walk, &lsa->header) ? lsa_kind_of_type(version, lsa->header.type)
                                                  : NULL;
}

static void write_lsas(struct out *out, struct packet_walk *walk)
{
    struct lsa lsa;
    for (const struct lsa_kind *kind; (kind = next_lsa(walk, &lsa));) {
        if (walk->count > NAMED_LSAS && !out->whole)
            continue;
        out_text(out, walk->count > 1 ? ", " : "");
        out_text(out, kind->name);
        /* An OSPFv3 Link State ID is a mere serial number. */
        if (walk->packet->version == 2) {
            out_char(out, ' ');
            out_id(out, lsa.header.id);
        }
        if (walk->packet->version != 2 || out->whole) {
            out_text(out, " of ");
            out_router_brief(out, lsa.header.adv_router);
        }
        if (lsa.header.age >= MAX_AGE)
            out_text(out, " (flush)");
    }
    if (!walk->count)
        out_text(out, "no LSAs");
    if (walk->count > NAMED_LSAS && !out->whole) {
        out_text(out, " and ");
        out_number(out, walk->count - NAMED_LSAS);
        out_text(out, " more");
    }
}

void out_packet_gist(struct out *out, const struct ospf_packet *packet)
{
    enum read_status status = packet->error.status;
    if (status == READ_OK) {
        struct packet_walk walk = packet_walk(packet);
        if (packet->type == PACKET_HELLO)
            write_hello(out, &walk);
        else if (packet->type == PACKET_DD)
            write_dd(out, &walk);
        else
            write_lsas(out, &walk);
        if (packet->type == PACKET_DD && out->whole && walk.count) {
            out_text(out, ": ");
            walk = packet_walk(packet);
            write_lsas(out, &walk);
        }
        status = walk.error.status;
        out_text(out, status == READ_OK ? "" : " ");
    }
    if (status != READ_OK)
        out_styled(out, STYLE_ERROR, status == READ_TRUNCATED ? "[cut short]" : "[malformed]");
    if (packet->checksum == CHECKSUM_BAD)
        out_styled(out, STYLE_ERROR, " [bad checksum]");
    if (packet->auth.status == AUTH_BAD)
        out_styled(out, STYLE_ERROR, " [bad authentication]");
}

struct packet_lines *packet_lines_new(struct out *out, const char *const *paths)
{
    struct packet_lines *lines = POOL_NEW(out->pool, struct packet_lines);
    *lines = (struct packet_lines){out, out_to_memory(out->pool, out), paths, {0}};
    lines->widths[SOURCE] = lines->widths[DESTINATION] = lines->widths[ROUTER] = USUAL_IPV4;
    return lines;
}

/* Writes what `cell` holds, padded, and empties it. */
static void end_cell(struct packet_lines *lines, enum line_column column, size_t gap)
{
    size_t width = text_width(lines->cell->start, out_size(lines->cell));
    if (width > lines->widths[column])
        lines->widths[column] = width;
    out_bytes(lines->out, lines->cell->start, out_size(lines->cell));
    out_spaces(lines->out, lines->widths[column] - width + gap);
    out_clear(lines->cell);
}

static void write_version(struct out *out, const struct ospf_packet *packet)
{
    out_text(out, packet->version == 2 ? "v2" : "v3");
    if (packet->instance) {
        out_char(out, '/');
        out_number(out, packet->instance);
    }
}

static void write_ends(struct packet_lines *lines, const struct datagram *ip)
{
    if (ip->source.family == FAMILY_IPV6 && lines->widths[SOURCE] < USUAL_IPV6)
        lines->widths[SOURCE] = lines->widths[DESTINATION] = USUAL_IPV6;
    out_address(lines->cell, &ip->source);
    end_cell(lines, SOURCE, 1);
    out_text(lines->out, "> ");
    out_address(lines->cell, &ip->destination);
    end_cell(lines, DESTINATION, GAP);
}

void packet_line(struct packet_lines *lines, const struct ospf_packet *packet)
{
    struct out *out = lines->out;
    if (lines->paths) {
        out_untrusted(lines->cell, input_name(lines->paths[packet->frame->ref.file]));
        end_cell(lines, FILE_NAME, 1);
    }
    struct short_text number = number_text(packet->frame->ref.number);
    out_spaces(out, number.length < FRAME_DIGITS ? (size_t)FRAME_DIGITS - number.length : 0);
    out_short(out, number);
    out_spaces(out, GAP);
    out_styled(out, STYLE_DIM, clock_text(packet->frame->time, TIME_DECIMALS).text);
    out_spaces(out, GAP);
    write_ends(lines, packet->ip);
    write_version(lines->cell, packet);
    end_cell(lines, INSTANCE, 1);
    const char *type = packet_type_name(packet->type);
    out_styled(out, STYLE_NAME, type);
    out_spaces(out, LONGEST_TYPE - strlen(type) + GAP);
    out_styled(out, STYLE_DIM, "router ");
    out_router_brief(lines->cell, packet->router);
    end_cell(lines, ROUTER, GAP);
    out_styled(out, STYLE_DIM, "area ");
    out_short(lines->cell, area_id_text(packet->area));
    end_cell(lines, AREA, GAP);
    out_packet_gist(out, packet);
    out_char(out, '\n');
}

static void write_place(struct packet_lines *lines, const struct ospf_packet *packet)
{
    struct out *out = lines->out;
    if (packet->ip->vlan) {
        out_styled(out, STYLE_DIM, "  vlan ");
        out_number(out, packet->ip->vlan);
    }
    if (packet->frame->interface_name) {
        out_styled(out, STYLE_DIM, "  on ");
        out_untrusted(out, packet->frame->interface_name);
    }
    if (lines->paths) {
        out_styled(out, STYLE_DIM, "  in ");
        out_untrusted(out, input_name(lines->paths[packet->frame->ref.file]));
    }
}

void packet_heading(struct packet_lines *lines, const struct ospf_packet *packet)
{
    struct out *out = lines->out;
    out_style(out, STYLE_HEADING);
    out_text(out, "Frame ");
    out_number(out, packet->frame->ref.number);
    out_text(out, packet->version == 2 ? "  OSPFv2 " : "  OSPFv3 ");
    out_text(out, packet_type_name(packet->type));
    out_styled(out, STYLE_DIM, "  router ");
    out_router(out, packet->router);
    out_styled(out, STYLE_DIM, "  area ");
    out_short(out, area_id_text(packet->area));
    out_spaces(out, GAP);
    out_address(out, &packet->ip->source);
    out_text(out, " > ");
    out_address(out, &packet->ip->destination);
    out_styled(out, STYLE_DIM, "  ttl ");
    out_number(out, packet->ip->hop_limit);
    out_spaces(out, GAP);
    out_time(out, packet->frame->time, TIME_DECIMALS);
    write_place(lines, packet);
    out_char(out, '\n');
}
