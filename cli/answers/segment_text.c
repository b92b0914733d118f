#include "cli/answers/segment_text.h"

#include "cli/answers/adjacencies.h"
#include "cli/answers/labels.h"
#include "libparse/ospf/names.h"
#include "libspf/words.h"

enum { INDENT = 2 };

static const struct column columns[] = {
    {"link", NULL, COLUMN_DATA_ONLY},
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"type", NULL, COLUMN_DATA_ONLY},
    {"router", "Router", 0},
    {"address", "Address", 0},
    {"prefix", "Prefix", 0},
    {"area", "Area", 0},
    {"interface_id", "Id", COLUMN_RIGHT},
    {"role", "Role", 0},
    {"priority", "Pri", COLUMN_RIGHT},
    {"dr", NULL, COLUMN_DATA_ONLY},
    {"bdr", NULL, COLUMN_DATA_ONLY},
    {"hello_interval", "Hello", COLUMN_RIGHT},
    {"dead_interval", "Dead", COLUMN_RIGHT},
    {"options", "Options", 0},
    {"mtu", "MTU", COLUMN_RIGHT},
    {"auth", "Auth", 0},
    {"key_id", "Key", COLUMN_RIGHT},
    {"hellos", "Hellos", COLUMN_RIGHT},
    {"first_frame", "First", COLUMN_RIGHT},
    {"last_frame", "Last", COLUMN_RIGHT},
    {"silent", "Silent since", 0},
    {"neighbors", "Neighbors", 0},
};

struct segment_writer segment_writer_make(struct out *out, bool verbose)
{
    struct segment_writer writer = {out, table_new(out, columns, COUNT_OF(columns)),
                                    .text = out->format == FORMAT_TEXT, .verbose = verbose};
    table_indent(writer.table, INDENT);
    return writer;
}

const char *role_text(const struct ospf_interface *interface, bool text)
{
    static const char *const roles[][2] = {[ELECTED_NOTHING] = {"drother", "DROther"},
                                           [ELECTED_BDR] = {"bdr", "BDR"},
                                           [ELECTED_DR] = {"dr", "DR"}};
    return interface->hello.dr ? roles[interface_role(interface)][text] : NULL;
}

const char *segment_type_text(const struct segment *segment)
{
    return segment->kind == SEGMENT_UNKNOWN ? "no DR" : segment_kind_name(segment->kind);
}

static void cell_options(const struct segment_writer *writer,
                         const struct ospf_interface *interface)
{
    const struct flag_name *v3 = interface->mt_bit ? v3_option_names : v3_lls_option_names;
    const struct flag_name *flag = interface->instance->context.version == 2 ? v2_option_names : v3;
    json_t *list = table_is_json(writer->table) ? json_array() : NULL;
    struct out *words = list ? NULL : cell_open(writer->table);
    for (const char *separator = ""; flag->name; flag++) {
        if (!(interface->options & flag->bit))
            continue;
        if (list)
            json_push(list, json_text(flag->name));
        else
            out_printf(words, "%s%s", separator, flag->name);
        separator = " ";
    }
    if (list)
        cell_custom(writer->table, NULL, list);
    else
        cell_close(writer->table);
}

static void cells_of_hello(const struct segment_writer *writer,
                           const struct ospf_interface *interface)
{
    struct table *table = writer->table;
    const struct hello *hello = &interface->hello;
    bool heard = interface->hellos.count > 0;
    cell_number_if(table, heard && interface->instance->context.version == 3, hello->interface_id);
    cell_text(table, role_text(interface, writer->text));
    cell_number_if(table, heard && (hello->dr || !writer->text), hello->priority);
    cell_text(table, hello->dr ? id_text(hello->dr).text : NULL);
    cell_text(table, hello->bdr ? id_text(hello->bdr).text : NULL);
    cell_number_if(table, heard, hello->hello_interval);
    cell_number_if(table, heard, hello->dead_interval);
    cell_options(writer, interface);
}

static void cells_of_activity(const struct segment_writer *writer, const struct member *member)
{
    struct table *table = writer->table;
    const struct ospf_interface *interface = member->interface;
    bool wanted = writer->verbose || !writer->text;
    cell_number_if(table, wanted, interface->hellos.count);
    cell_number_if(table, wanted, interface->packets.first.frame.number);
    cell_number_if(table, wanted, interface->packets.last.frame.number);
    cell_style(table, STYLE_WARNING);
    if (writer->text)
        cell_text(table, member->silent ? clock_text(interface->hellos.last.time, 0).text : NULL);
    else
        cell_boolean(table, member->silent);
}

/* Text leaves out what the link's title has said. */
static void write_member(const struct segment_writer *writer, const struct segment *segment,
                         const struct member *member)
{
    struct table *table = writer->table;
    const struct ospf_interface *interface = member->interface;
    const struct authentication *auth = &interface->auth;
    bool own_prefix = !writer->text || prefix_compare(&member->prefix, &segment->prefix) != 0;
    bool own_area = !writer->text || interface->area != segment->area;
    cell_number(table, writer->links);
    cell_number(table, interface->instance->context.version);
    cell_number(table, interface->instance->context.instance);
    cell_text(table, segment_kind_name(segment->kind));
    cell_router(table, interface->router);
    cell_address(table, &interface->address);
    cell_prefix(table, own_prefix ? &member->prefix : &(struct ip_prefix){0});
    if (own_area)
        cell_area(table, interface->area);
    else
        cell_absent(table);
    cells_of_hello(writer, interface);
    cell_number_if(table, interface->dds.count > 0, interface->mtu);
    cell_text(table, auth->type != AUTH_NONE || !writer->text ? auth_type_text(auth->type) : NULL);
    cell_number_if(table, auth_is_cryptographic(auth), auth->key_id);
    cells_of_activity(writer, member);
    if (!writer->omits_neighbors)
        cell_adjacencies(table, member, writer->verbose);
    table_end_row(table);
}

void write_cost_matrix(struct out *out, const struct segment *segment, const struct model *model,
                       unsigned topology, size_t indent)
{
    struct pool *pool = pool_new(out->pool);
    struct column *heads = POOL_ARRAY(pool, struct column, segment->members.count + 1);
    heads[0] = (struct column){"from", "Cost from \\ to", 0};
    if (topology)
        heads[0].heading =
            pool_printf(pool, "Cost in topology %s", topology_text(model, topology).text);
    for (size_t i = 0; i < segment->members.count; i++) {
        struct out *name = out_to_memory(pool, out);
        out_router_brief(name, segment->members.at[i].interface->router);
        heads[i + 1] = (struct column){"to", out_string(name), COLUMN_RIGHT};
    }
    struct table *table = table_new(out, heads, segment->members.count + 1);
    table_indent(table, indent);
    VEC_EACH (const struct member, from, segment->members) {
        out_router_brief(cell_open(table), from->interface->router);
        cell_close(table);
        VEC_EACH (const struct member, to, segment->members) {
            const struct link *link = member_link_to(from, to->interface->router);
            const struct metric *cost =
                link ? link_metric(link, topology, from->node->excluding) : NULL;
            cell_text(table, cost ? number_text(cost->value).text : "-");
        }
        table_end_row(table);
    }
    table_finish(table);
    pool_free(pool);
}

static void write_matrices(const struct segment_writer *writer, const struct segment *segment,
                           const struct model *model)
{
    bool used[TOPOLOGIES] = {false};
    table_flush(writer->table);
    if (segment->members.count > WIDEST_MATRIX) {
        out_text(writer->out, "\n  Too many routers for a matrix of costs; --json has them.\n");
        return;
    }
    VEC_EACH (const struct member, member, segment->members)
        for (size_t i = 0; i < member->links.count; i++)
            for (uint32_t k = 0; k < member->links.at[i]->metric_count; k++)
                used[member->links.at[i]->metrics[k].topology] = true;
    for (unsigned topology = 0; topology < TOPOLOGIES; topology++)
        if (used[topology]) {
            out_char(writer->out, '\n');
            write_cost_matrix(writer->out, segment, model, topology, INDENT);
        }
}

void write_segment(struct segment_writer *writer, const struct segment *segment,
                   const struct model *model)
{
    bool named = segment->prefix.address.family != FAMILY_NONE;
    table_section(writer->table, "Link %s%s%s: %s, area %s, %s", number_text(++writer->links).text,
                  named ? ", " : "", named ? prefix_text(&segment->prefix).text : "",
                  segment_type_text(segment), area_id_text(segment->area).text,
                  instance_text(model).text);
    VEC_EACH (const struct member, member, segment->members)
        write_member(writer, segment, member);
    if (writer->text && segment->kind == SEGMENT_HYBRID)
        write_matrices(writer, segment, model);
}

void write_interfaces(struct out *out, const struct segment *segment)
{
    struct segment_writer writer = {out, table_new(out, columns, COUNT_OF(columns)), .text = true,
                                    .omits_neighbors = true};
    VEC_EACH (const struct member, member, segment->members)
        write_member(&writer, segment, member);
    table_finish(writer.table);
}
