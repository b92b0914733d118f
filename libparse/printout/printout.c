/* Hands each line to the vendor whose form it has, and keeps track of titles and prompts. */
#include "libparse/printout/printout.h"

#include "libparse/printout/command.h"
#include "libparse/printout/date.h"
#include "libparse/printout/deliver.h"
#include "libparse/printout/lines.h"
#include "libparse/printout/vendor.h"

static const struct vendor *const vendors[] = {
#define VENDOR(name) &vendor_##name,
#include "libparse/printout/vendors.def"
#undef VENDOR
};

/* Patterns are filed by their first two characters, so that a line is compared with few. */
enum { BUCKETS = 256 };

struct indexed_pattern {
    const char *pattern;
    const struct vendor *vendor;
    const struct label *label; /* NULL for a sign */
};

struct printout_reader {
    struct pool *pool;
    struct delivery *delivery;
    VEC(struct indexed_pattern) signs[BUCKETS], labels[BUCKETS];
    char command[WORD_SIZE];
    bool answered; /* a title has named the router since that command */
    void *state;
};

static size_t bucket_of(const char *text)
{
    if (!*text)
        return 0;
    unsigned first = (unsigned char)scan_lower(*text);
    return (first * 37 + (unsigned char)scan_lower(*scan_blanks(text + 1))) % BUCKETS;
}

static size_t largest_state(void)
{
    size_t size = 1;
    for (size_t i = 0; i < COUNT_OF(vendors); i++)
        if (vendors[i]->state_size > size)
            size = vendors[i]->state_size;
    return size;
}

struct printout_reader *printout_reader_new(struct pool *pool, const struct printout_sink *sink)
{
    struct printout_reader *reader = POOL_NEW(pool, struct printout_reader);
    reader->pool = pool;
    reader->delivery = delivery_new(pool, sink);
    reader->state = pool_alloc(pool, 1, largest_state());
    for (size_t i = 0; i < COUNT_OF(vendors); i++) {
        const struct vendor *vendor = vendors[i];
        for (const char *const *sign = vendor->signs; sign && *sign; sign++)
            VEC_PUSH(pool, reader->signs[bucket_of(*sign)],
                     (struct indexed_pattern){*sign, vendor, NULL});
        for (const struct label *label = vendor->labels; label && label->pattern; label++)
            VEC_PUSH(pool, reader->labels[bucket_of(label->pattern)],
                     (struct indexed_pattern){label->pattern, vendor, label});
    }
    return reader;
}

static void forget_titles(struct parser *parser)
{
    parser->place.has_area = false;
    parser->place.area = 0;
    parser->place.area_name = parser->place.interface = "";
    parser->section_type = 0;
}

void parser_process(struct parser *parser, uint8_t version, const char *process, const char *vrf)
{
    draft_end(parser);
    forget_titles(parser);
    const char *after_default = scan_pattern(vrf, "default");
    parser->place.version = version;
    parser->place.process = parser_keep(parser, process);
    parser->place.vrf = parser_keep(parser, after_default && !*after_default ? "" : vrf);
    parser->place.has_router = false;
}

void parser_area(struct parser *parser, uint32_t area)
{
    draft_end(parser);
    forget_titles(parser);
    parser->place.area = area;
    parser->place.has_area = true;
}

void parser_section(struct parser *parser, uint16_t type)
{
    const struct printout_sink *sink = &parser->delivery->sink;
    draft_end(parser);
    parser->section_type = lsa_type_in_version(parser->place.version, type);
    if (sink->section)
        sink->section(sink->context, &parser->place, parser->section_type, parser->line);
}

void parser_router(struct parser *parser, uint32_t router)
{
    struct printout_place *place = &parser->place;
    parser->reader->answered = true;
    if (place->has_router && place->router == router)
        return;
    place->router = router;
    place->has_router = true;
    if (*place->host)
        deliver_name(parser->delivery, place, router, place->host);
}

static void finish_vendor(struct parser *parser)
{
    if (parser->vendor && parser->vendor->finish)
        parser->vendor->finish(parser);
    draft_end(parser);
}

static const struct vendor *base_of(const struct vendor *vendor)
{
    while (vendor && vendor->base)
        vendor = vendor->base;
    return vendor;
}

void parser_vendor(struct parser *parser, const struct vendor *vendor)
{
    if (vendor == parser->vendor)
        return;
    if (base_of(vendor) != base_of(parser->vendor)) {
        finish_vendor(parser);
        parser_process(parser, 2, NULL, NULL);
        /* One command prints one form, so this is another router's paste, with no prompt. */
        if (parser->command_gave_lsa || parser->reader->answered)
            parser->place.host = parser_keep(parser, "");
    }
    parser->vendor = vendor;
    parser->place.vendor = &vendor->about;
    memset(parser->state, 0, vendor->state_size);
}

/* The rest of the text after one label and its value, or NULL if the vendor has no such label. */
static const char *read_label(struct parser *parser, const struct vendor *vendor, const char *text)
{
    size_t bucket = bucket_of(text);
    VEC_EACH (const struct indexed_pattern, row, parser->reader->labels[bucket]) {
        const char *value = row->vendor == vendor ? scan_pattern(text, row->pattern) : NULL;
        if (!value)
            continue;
        if (row->label->read)
            value = row->label->read(parser, value);
        else
            value = row->label->field ? draft_read(parser, row->label->field, value) : NULL;
        return value ? value : "";
    }
    return NULL;
}

bool parser_read_labels(struct parser *parser, const char *text)
{
    bool matched = false;
    while (text) {
        while (*text == ' ' || *text == '\t' || *text == ',')
            text++;
        const char *rest = NULL;
        for (const struct vendor *v = parser->vendor; v && *text && !rest; v = v->base)
            rest = read_label(parser, v, text);
        matched |= rest != NULL;
        text = rest;
    }
    return matched;
}

static bool offer_line(struct parser *parser, const char *text)
{
    for (const struct vendor *vendor = parser->vendor; vendor; vendor = vendor->base) {
        if (vendor->read_line && vendor->read_line(parser, text))
            return true;
        const char *rest =
            vendor->labels && !vendor->applies_labels ? read_label(parser, vendor, text) : NULL;
        if (rest && *rest)
            parser_read_labels(parser, rest);
        if (rest || (vendor->read_unlabelled && vendor->read_unlabelled(parser, text)))
            return true;
    }
    return false;
}

static void read_command(struct parser *parser, const char *command)
{
    size_t length = strnlen(command, sizeof parser->reader->command - 1);
    finish_vendor(parser);
    parser->command_gave_lsa = false;
    /* An answer that ran to its end shows the type that was asked for, even with no such LSA. */
    if (parser->reader->answered && !parser->place.has_area && !parser->section_type)
        command_section(parser);
    parser->reader->answered = false;
    if (!length)
        return;
    memcpy(parser->reader->command, command, length);
    parser->reader->command[length] = '\0';
    forget_titles(parser);
    parser->outside_lsa_reported = false;
}

static void read_prompt(struct parser *parser, const struct printed_line *line)
{
    read_command(parser, line->command ? line->command : "");
    const char *host = parser_keep(parser, line->host);
    if (host != parser->place.host)
        parser->place.has_router = false;
    parser->place.host = host;
}

/* True if another vendor took it. */
static bool read_other_line(struct parser *parser, const char *text)
{
    const struct printout_sink *sink = &parser->delivery->sink;
    for (size_t i = 0; i < COUNT_OF(vendors); i++)
        if (vendors[i] != parser->vendor && vendors[i]->claims && vendors[i]->claims(text)) {
            parser_vendor(parser, vendors[i]);
            return offer_line(parser, text);
        }
    int64_t time;
    if (!strncmp(text, "show ", strlen("show ")))
        read_command(parser, text);
    else if (sink->time && printed_time(text, &time))
        sink->time(sink->context, time, parser->line);
    return false;
}

/* True if a vendor took it. */
static bool read_line(struct parser *parser, const struct printed_line *line)
{
    bool in_body = tlvs_expected(parser);
    uint32_t first_line = parser->draft.line.number;
    if (in_body && tlvs_read_line(parser, line->text))
        return true;
    size_t bucket = bucket_of(line->text);
    VEC_EACH (const struct indexed_pattern, sign, parser->reader->signs[bucket])
        if (!line->continues && scan_pattern(line->text, sign->pattern)) {
            parser_vendor(parser, sign->vendor);
            break;
        }
    bool taken = offer_line(parser, line->text) || read_other_line(parser, line->text);
    if (in_body && tlvs_expected(parser) && parser->draft.line.number == first_line)
        tlvs_skip_line(parser, line->text);
    return taken;
}

void printout_read(struct printout_reader *reader, struct line_reader *lines, uint32_t file)
{
    struct parser parser = {.pool = pool_new(reader->pool),
                            .state = reader->state,
                            .line = {.file = file, .kind = SOURCE_LINE},
                            .command = reader->command,
                            .reader = reader,
                            .delivery = reader->delivery};
    struct line_keeper *keeper = reader->delivery->sink.keeper;
    reader->command[0] = '\0';
    reader->answered = false;
    reader->delivery->checksums_held = reader->delivery->checksums_failed = 0;
    parser.place.vendor = &vendors[0]->about;
    parser.place.host = parser_keep(&parser, "");
    parser_process(&parser, 2, NULL, NULL);
    for (const struct printed_line *line; (line = lines_next(lines));) {
        parser.line.number = line->number;
        parser.indent = line->indent;
        parser.continues = line->continues;
        parser.unended = line->unended;
        if (line->host)
            read_prompt(&parser, line);
        bool taken = !line->host && read_line(&parser, line);
        if (keeper && !line->continues)
            keeper->line(keeper, parser.line, line->indent, line->text, taken);
    }
    parser.at_end = true;
    finish_vendor(&parser);
    pool_free(parser.pool);
}

void printout_finish(struct printout_reader *reader)
{
    deliver_waiting(reader->delivery);
}
