/* The selected LSA's versions, and one version's fields and printed lines. */
#include <limits.h>

#include "cli/answers/inferred_lsa.h"
#include "cli/input/printed_text.h"
#include "cli/tui/field_tree.h"
#include "cli/tui/views/database.h"

/* It has one of the two. */
struct version_row {
    const struct lsa_version *captured;
    const struct lsa_input *given; /* by a printout or a baseline */
};

struct version_rows {
    struct version_row *at;
    size_t count, capacity;
};

static const struct version_row *version_at(const struct pane *pane, size_t row)
{
    return (const struct version_row *)pane->data + row;
}

static struct lsa given_lsa(const struct lsa_input *input)
{
    return lsa_from_bytes(input->version, input->bytes, input->size);
}

static struct lsa_key given_key(const struct lsa_input *input)
{
    struct lsa lsa = given_lsa(input);
    return lsa_key_of(input->version, input->area, &lsa.header);
}

static bool is_same_source(struct frame_ref a, struct frame_ref b)
{
    return a.file == b.file && a.number == b.number;
}

/* Newest first. A baseline gives an LSA of AS scope once for each area. */
static void add_given(struct pool *pool, struct version_rows *rows, const struct lsa_input *input)
{
    struct lsa_header header = given_lsa(input).header;
    size_t at = rows->count;
    if (at && VEC_LAST(*rows)->given &&
        is_same_source(VEC_LAST(*rows)->given->source, input->source))
        return;
    VEC_PUSH(pool, *rows, (struct version_row){0});
    for (; at && rows->at[at - 1].given; at--) {
        struct lsa_header other = given_lsa(rows->at[at - 1].given).header;
        if (lsa_compare_instances(&header, &other) <= 0)
            break;
        rows->at[at] = rows->at[at - 1];
    }
    rows->at[at] = (struct version_row){.given = input};
}

static void fill_versions(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct lsa_key *key = &lsa_at(pane->parent, pane_row(pane->parent))->entry->key;
    struct version_rows rows = {0};
    for (const struct lsa_version *version =
             recording_latest(state->recording, &instance_of(pane)->context, key);
         version; version = recording_previous(state->recording, version))
        if (cut_includes(state->cut, state->recording, version->packet))
            VEC_PUSH(pane->pool, rows, (struct version_row){.captured = version});
    VEC_EACH (const struct recorded_lsa, recorded, state->recording->lsas) {
        const struct lsa_input *input = &recorded->input;
        struct lsa_key other = given_key(input);
        if (memcmp(&other, key, sizeof other) == 0 && input->version == state->version &&
            input->instance == state->instance)
            add_given(pane->pool, &rows, input);
    }
    pane->data = rows.at;
    pane->count = rows.count;
    pane->headings = state->recording->packets.count ? "Time\tSequence\tArrival\t>Frame"
                                                     : "Time\tSequence\tArrival\t>Place";
    pane->when_empty = "No version of this LSA is in the input up to this time.";
    out_count(pane->title, pane->count, "version");
}

static void write_given(const struct lsa_input *input, struct out *out)
{
    struct lsa_header header = given_lsa(input).header;
    if (lsa_is_inferred(&header))
        out_text(out, "\t\tinferred");
    else
        out_printf(out, "\t%08x\t%s", header.sequence,
                   input->source.kind == SOURCE_LINE ? "printed" : "baseline");
    out_printf(out, "\t%s%u", input->source.kind == SOURCE_LINE ? "line " : "",
               input->source.number);
}

static void write_version(const struct pane *pane, size_t row, struct out *out)
{
    static const struct {
        const char *word;
        enum style style;
    } arrivals[] = {[ARRIVAL_REFRESH] = {"refresh", STYLE_DIM},
                    [ARRIVAL_NEW] = {"new", STYLE_GOOD},
                    [ARRIVAL_CHANGE] = {"change", STYLE_WARNING},
                    [ARRIVAL_FLUSH] = {"flush", STYLE_ERROR}};
    const struct recording *recording = pane_state(pane)->recording;
    const struct lsa_version *version = version_at(pane, row)->captured;
    if (!version) {
        write_given(version_at(pane, row)->given, out);
        return;
    }
    const struct recorded *packet = &recording->packets.at[version->packet];
    out_printf(out, "%s\t%08x\t", clock_text(packet->time, 0).text,
               recording_lsa(recording, version).header.sequence);
    out_styled(out, arrivals[version->arrival].style, arrivals[version->arrival].word);
    out_printf(out, "\t%u", packet->frame.number);
}

static struct row_key source_key(struct frame_ref source)
{
    return ROW_KEY(source.file, source.number, true);
}

static struct row_key version_key(const struct pane *pane, size_t row)
{
    const struct version_row *version = version_at(pane, row);
    return version->given ? source_key(version->given->source)
                          : ROW_KEY(version->captured->packet, version->captured->offset);
}

/* A printed version's lines get the whole screen. */
static void show_source(struct pane *pane, size_t row)
{
    const struct recording *recording = pane_state(pane)->recording;
    const struct version_row *version = version_at(pane, row);
    if (version->given && version->given->source.kind == SOURCE_LINE) {
        browser_page(pane->browser)->focus++;
        browser_page(pane->browser)->zoomed = true;
        return;
    }
    show_frame(pane->browser, version->given
                                  ? version->given->source
                                  : recording->packets.at[version->captured->packet].frame);
}

void show_printed_lsa(struct browser *browser, struct frame_ref line)
{
    struct browse_state *state = browser->state;
    VEC_EACH (const struct recorded_lsa, recorded, state->recording->lsas) {
        const struct lsa_input *input = &recorded->input;
        if (!is_same_source(input->source, line) || input->version != state->version ||
            input->instance != state->instance)
            continue;
        struct lsa_key key = given_key(input);
        state->has_area &= state->area == input->area;
        state->topology = 0;
        browser_changed(browser);
        browser_jump_to(browser, VIEW_DATABASE, row_key_of(&key, sizeof key));
        pane_want(browser_page(browser)->panes[1], source_key(line));
        return;
    }
    browser_say(browser, "No LSA that could be read begins at line %u of the printout",
                line.number);
}

static struct field_tree *describe(struct pane *pane, size_t row)
{
    struct field_tree *tree = field_tree_new(pane->text);
    const struct version_row *version = version_at(pane->parent, row);
    struct lsa lsa = version->given ? given_lsa(version->given)
                                    : recording_lsa(pane_state(pane)->recording, version->captured);
    tree->topology = pane_state(pane)->topology;
    describe_known_fields(&lsa, &instance_of(pane)->context, &tree->sink);
    return tree;
}

static const char *line_text(struct pane *pane, const struct kept_line *line, unsigned margin,
                             int digits)
{
    struct out *out = out_to_memory(pane->pool, pane->text);
    out_style(out, STYLE_DIM);
    out_printf(out, "%*u ", digits, line->number);
    if (!line->text) {
        out_text(out, line->too_long ? "(too long to show)" : "(hidden: it may hold a password)");
        return out_string(out);
    }
    out_style(out, STYLE_PLAIN);
    out_spaces(out, line->indent - margin);
    for (const char *at = line->text; *at; at += *at == '\t') {
        size_t size = strcspn(at, "\t");
        out_untrusted_bytes(out, at, size);
        at += size;
        out_text(out, *at ? " " : "");
    }
    return out_string(out);
}

static void add_printed_lines(struct pane *pane, struct frame_ref source)
{
    const char *path = pane_state(pane)->end->session->input->problems.paths[source.file];
    struct kept_lines lines =
        printed_text_of_lsa(pane->browser->invocation->printed_text, path, source.number);
    uint32_t last = lines.count ? lines.at[lines.count - 1].number : source.number;
    const char **texts = POOL_ARRAY(pane->pool, const char *, lines.count);
    unsigned margin = UINT_MAX;
    for (size_t i = 0; i < lines.count; i++)
        if (lines.at[i].text && lines.at[i].indent < margin)
            margin = lines.at[i].indent;
    for (size_t i = 0; i < lines.count; i++)
        texts[i] = line_text(pane, &lines.at[i], margin, (int)number_text(last).length);
    struct out *name = out_to_memory(pane->pool, pane->text);
    out_untrusted(name, input_name(path));
    field_tree_put_first(pane, "printed", out_string(name), texts, lines.count);
    const char *slash = strrchr(out_string(name), '/');
    out_clear(pane->title);
    out_printf(pane->title, last > source.number ? "%s:%u-%u" : "%s:%u",
               slash ? slash + 1 : out_string(name), source.number, last);
}

static void fill_fields(struct pane *pane)
{
    size_t version = pane_row(pane->parent);
    const struct lsa_input *given = version_at(pane->parent, version)->given;
    bool has_earlier = version + 1 < pane->parent->count;
    struct field_tree *tree = describe(pane, version);
    field_tree_show(pane, tree, has_earlier ? describe(pane, version + 1) : NULL);
    out_text(pane->title, has_earlier ? "Fields and changes" : "Fields");
    if (given && given->source.kind == SOURCE_LINE)
        add_printed_lines(pane, given->source);
}

const struct pane_type versions_pane = {.fill = fill_versions,
                                        .write = write_version,
                                        .key = version_key,
                                        .enter = show_source,
                                        .enter_does = "source"};
const struct pane_type lsa_fields_pane = FIELD_PANE(fill_fields);
