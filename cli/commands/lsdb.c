/* lsdb: the live LSAs, as a router would list them. */
#include "cli/answers/inferred_lsa.h"
#include "cli/answers/lsa_gist.h"
#include "cli/output/fields.h"
#include "cli/output/table.h"
#include "cli/query/lsa_filter.h"
#include "libparse/ospf/lsa_header.h"
#include "libspf/words.h"

enum { INDENT = 2, PRINTOUT_COLUMNS = 2 };

struct lsa_writer {
    struct out *out;
    const struct invocation *invocation;
    const char *const *paths;
    const struct printouts *printouts;
    const struct lsa_filter *filter;
    bool verbose;
    struct table *table;
    struct text_fields *text;
    struct json_fields *json;
    uint8_t *bytes; /* room for one LSA */
    size_t live, shown;
    const struct model *model;
    const struct listed_lsa *previous; /* of that model's, the one shown last */
};

static const struct column columns[] = {
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"area", NULL, COLUMN_DATA_ONLY},
    {"type", NULL, COLUMN_DATA_ONLY},
    {"name", NULL, COLUMN_DATA_ONLY},
    {"id", "Link State ID", 0},
    {"adv_router", "Advertising router", 0},
    {"age", "Age", COLUMN_RIGHT},
    {"seq", "Sequence", 0},
    {"checksum", "Checksum", 0},
    {"length", NULL, COLUMN_DATA_ONLY},
    {"frame", NULL, COLUMN_DATA_ONLY},
    {"details", "Contents", 0},
    {"file", NULL, COLUMN_DATA_ONLY},
    {"line", NULL, COLUMN_DATA_ONLY},
};

static bool starts_section(const struct listed_lsa *previous, const struct listed_lsa *listed)
{
    return !previous || previous->kind != listed->kind ||
           previous->entry->key.type != listed->entry->key.type ||
           previous->entry->key.area != listed->entry->key.area;
}

static void write_section(struct lsa_writer *writer, const struct listed_lsa *listed)
{
    const struct lsa_key *key = &listed->entry->key;
    bool everywhere = listed->scope == SCOPE_AS;
    table_section(writer->table,
                  writer->model->version == 2 ? "%s, %s%s: %s-LSAs (type %u)"
                                              : "%s, %s%s: %s-LSAs (type 0x%04x)",
                  instance_text(writer->model).text, everywhere ? "AS scope" : "area ",
                  everywhere ? "" : area_id_text(key->area).text, listed->kind->name, key->type);
}

static void cell_hex(struct table *table, uint32_t number, size_t digits)
{
    struct out *cell = cell_open(table);
    out_text(cell, "0x");
    out_hex(cell, number, digits);
    cell_close(table);
}

static bool is_printed(const struct listed_lsa *listed)
{
    return listed->copy->frame.kind == SOURCE_LINE;
}

static const struct unproven_lsa *unproven(const struct lsa_writer *writer,
                                           const struct listed_lsa *listed)
{
    return is_printed(listed) ? printouts_unproven(writer->printouts, listed->copy) : NULL;
}

/* The age, the sequence number and the checksum, as far as the source has them. */
static void write_instance(struct lsa_writer *writer, const struct listed_lsa *listed)
{
    struct table *table = writer->table;
    const struct lsa_header *header = &listed->copy->header;
    const struct unproven_lsa *doubt = unproven(writer, listed);
    if (lsa_is_inferred(header)) {
        cell_absent(table);
        cell_absent(table);
    } else {
        cell_number(table, listed->age);
        cell_hex(table, header->sequence, 8);
    }
    cell_style(table, STYLE_DIM);
    if (lsa_is_inferred(header) || (doubt && doubt->checksum == PRINTED_CHECKSUM_ABSENT))
        cell_absent(table);
    else
        cell_hex(table, doubt ? doubt->printed : header->checksum, 4);
}

static void write_row(struct lsa_writer *writer, const struct listed_lsa *listed,
                      const struct lsa_digest *digest)
{
    struct table *table = writer->table;
    const struct lsa_header *header = &listed->copy->header;
    cell_number(table, writer->model->version);
    cell_number(table, writer->model->instance_id);
    if (listed->scope == SCOPE_AS)
        cell_absent(table);
    else
        cell_id(table, listed->entry->key.area);
    cell_number(table, header->type);
    cell_text(table, listed->kind->name);
    if (lsa_id_is_invented(writer->model->version, header))
        cell_absent(table);
    else
        cell_id(table, header->id);
    cell_style(table, STYLE_NAME);
    cell_router(table, header->adv_router);
    write_instance(writer, listed);
    cell_number(table, header->length);
    if (is_printed(listed))
        cell_absent(table);
    else
        cell_number(table, listed->copy->frame.number);
    out_lsa_gist(cell_open(table), writer->model->version, listed, digest);
    cell_close(table);
    if (is_printed(listed) && writer->printouts->files) {
        cell_text(table, writer->paths[listed->copy->frame.file]);
        cell_number(table, listed->copy->frame.number);
    } else if (writer->printouts->files) {
        cell_absent(table);
        cell_absent(table);
    }
    table_end_row(table);
}

static void describe(const struct lsa_writer *writer, const struct listed_lsa *listed,
                     struct field_sink *sink)
{
    struct lsa lsa = listed_lsa_now(listed, writer->bytes);
    const struct unproven_lsa *doubt = unproven(writer, listed);
    if (doubt && doubt->checksum == PRINTED_CHECKSUM_FAILS) {
        writer->bytes[LSA_CHECKSUM_OFFSET] = (uint8_t)(doubt->printed >> 8);
        writer->bytes[LSA_CHECKSUM_OFFSET + 1] = (uint8_t)doubt->printed;
        lsa.header.checksum = doubt->printed;
    }
    describe_known_fields(&lsa, &writer->model->instance->context, sink);
}

static void write_json(struct lsa_writer *writer, const struct listed_lsa *listed)
{
    static const char *const checksum_fields[] = {"checksum", "checksum_status", NULL};
    const struct frame_ref *frame = &listed->copy->frame;
    const struct unproven_lsa *doubt = unproven(writer, listed);
    bool no_checksum = doubt && doubt->checksum != PRINTED_CHECKSUM_FAILS &&
                       !lsa_is_inferred(&listed->copy->header);
    struct json_fields *json = writer->json;
    struct field_sink *sink = json_fields_begin(json, no_checksum ? checksum_fields : NULL);
    out_number(json_fields_key(json, "version"), writer->model->version);
    out_number(json_fields_key(json, "instance"), writer->model->instance_id);
    if (listed->scope != SCOPE_AS)
        out_json_text(json_fields_key(json, "area"), id_text(listed->entry->key.area).text);
    if (writer->invocation->files.count > 1 || frame->file || is_printed(listed))
        out_json_text(json_fields_key(json, "file"), writer->paths[frame->file]);
    out_number(json_fields_key(json, is_printed(listed) ? "line" : "frame"), frame->number);
    if (!is_printed(listed))
        json_fields_time(json, listed->copy->first_seen);
    describe(writer, listed, sink);
    json_fields_end(json);
}

static void write_lsa(struct lsa_writer *writer, const struct listed_lsa *listed,
                      const struct lsa_digest *digest)
{
    if (writer->out->format == FORMAT_JSON) {
        write_json(writer, listed);
        return;
    }
    if (starts_section(writer->previous, listed))
        write_section(writer, listed);
    if (writer->verbose) {
        describe(writer, listed, text_fields_begin(writer->text, INDENT));
        text_fields_end(writer->text);
    } else {
        write_row(writer, listed, digest);
    }
}

static void list_instance(struct lsa_writer *writer, const struct model *model)
{
    struct listing listing = list_lsas(model->pool, model->instance);
    writer->model = model;
    writer->previous = NULL;
    writer->live += listing.count;
    VEC_EACH (const struct listed_lsa, listed, listing) {
        struct lsa_digest digest;
        if (!lsa_filter_passes(writer->filter, model, listed, &digest))
            continue;
        write_lsa(writer, listed, &digest);
        writer->previous = listed;
        writer->shown++;
    }
}

static enum exit_status run(struct invocation *invocation)
{
    struct out *out = invocation->out;
    bool verbose = option_flag(invocation, "verbose");
    if (verbose && out->format == FORMAT_CSV)
        die("--csv has one row for each LSA; for every field, use --json");
    struct session *session = session_new(invocation);
    session_load(session);
    struct lsa_writer writer = {
        .out = out,
        .invocation = invocation,
        .paths = session->input->problems.paths,
        .printouts = session->input->printouts,
        .filter = lsa_filter_new(session),
        .verbose = verbose,
        .text = text_fields_new(out),
        .json = json_fields_new(out),
        .bytes = pool_alloc(session->pool, UINT16_MAX, 1),
    };
    writer.table = table_new(out, columns,
                             COUNT_OF(columns) - (writer.printouts->files ? 0 : PRINTOUT_COLUMNS));
    table_indent(writer.table, INDENT);
    VEC_EACH (const struct network, network, session->engine->networks)
        list_instance(&writer, network->model);
    (void)table_finish(writer.table);
    if (writer.live && !writer.shown)
        say_note("none of the %zu LSAs in the database matches the selection", writer.live);
    session_warn_of_gaps(session);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"verbose", 'v', NULL, "show every field", false},
    {0},
};

const struct command lsdb_command = {
    .name = "lsdb",
    .summary = "the link-state database; every field with -v",
    .description =
        "Lists the newest instance of each LSA, by area and type, as 'show ip ospf database' would "
        "at the end of the capture. Flushed LSAs are left out. [MT 0 32] gives the topologies in "
        "which an LSA has metrics; only its first metric is shown. --json always has every field.",
    .example = "ospfscope lsdb captures/multi-area-v2.pcapng\n"
               "ospfscope lsdb -v --type router --adv-router core1 captures/mt-v2.pcap\n"
               "ospfscope lsdb --prefix 198.51.100.70 captures/multi-area-v2.pcapng",
    .options = options,
    .groups = {&lsa_filter_options, &database_options, &output_options},
    .run = run,
};
