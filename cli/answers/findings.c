#include "cli/answers/findings.h"

#include "cli/answers/advice.h"
#include "cli/answers/doubt.h"
#include "cli/answers/labels.h"
#include "cli/output/table.h"
#include "libspf/words.h"

enum { INDENT = 2, EFFECTS_NAMED = 8 };

enum style severity_style(enum severity severity)
{
    static const enum style styles[SEVERITIES] = {STYLE_NOTE, STYLE_WARNING, STYLE_ERROR};
    return styles[severity];
}

static const char *headline_of(struct pool *pool, const struct finding *finding,
                               const struct finding_setting *setting)
{
    struct out *text = out_to_memory(pool, NULL);
    out_text(text, finding->headline);
    if (finding->has_area)
        out_printf(text, ", %s", area_words(finding->area).text);
    if (finding->has_topology)
        out_printf(text, ", topology %u", finding->topology);
    if (setting->several_instances)
        out_printf(text, ", %s", instance_id_text(finding->version, finding->instance).text);
    return out_string(text);
}

/* The distinct codes of what follows from a finding. */
static size_t effect_codes(const struct finding *finding, const char *codes[EFFECTS_NAMED])
{
    size_t count = 0;
    for (size_t i = 0; i < finding->effects.count && count < EFFECTS_NAMED; i++) {
        size_t at = 0;
        codes[count] = finding->effects.at[i]->check->code;
        while (codes[at] != codes[count])
            at++;
        count += at == count;
    }
    return count;
}

static const char *body_of(struct pool *pool, const struct finding *finding)
{
    struct out *text = out_to_memory(pool, NULL);
    const char *codes[EFFECTS_NAMED];
    size_t count = effect_codes(finding, codes);
    out_printf(text, "%s%s%s", finding->evidence, *finding->consequence ? " " : "",
               finding->consequence);
    for (size_t i = 0; i < count; i++)
        out_printf(text, "%s%s%s", i ? list_joint(i, count) : " This also explains ", codes[i],
                   i + 1 == count ? "." : "");
    if (finding->doubt)
        out_printf(text, " Missing data could explain this: %s.", finding->doubt);
    if (finding->lack.reason)
        out_printf(text, " To be sure, %s.",
                   doubt_remedy(text->pool, finding->model, finding->lack));
    return out_string(text);
}

static bool are_alike(const struct frame_ref *a, const struct frame_ref *b)
{
    return (a->kind == SOURCE_LINE) == (b->kind == SOURCE_LINE);
}

static void write_frames(struct out *text, const struct frames *frames, const char *const *paths)
{
    bool more = frames->total > frames->count;
    for (size_t i = 0; i < frames->count; i++) {
        const struct frame_ref *frame = &frames->at[i];
        out_text(text, list_joint(i, frames->count + more));
        bool several = i + 1 < frames->count ? are_alike(frame, frame + 1) : more;
        if (!i || !are_alike(frame - 1, frame))
            out_printf(text, "%s%s ", source_noun(frame), several ? "s" : "");
        out_number(text, frame->number);
        if (paths && (i + 1 == frames->count || frame[1].file != frame->file))
            out_printf(text, " of %s", paths[frame->file]);
    }
    if (more) {
        out_text(text, " and ");
        out_grouped(text, frames->total - frames->count);
        out_text(text, " more");
    }
}

static const char *footnote_of(struct pool *pool, const struct finding *finding,
                               const struct finding_setting *setting)
{
    struct out *text = out_to_memory(pool, NULL);
    bool printed = finding->frames.count && finding->frames.at[0].kind == SOURCE_LINE;
    if (finding->standing != STANDING_EVENT &&
        !((printed || setting->planned) && finding->standing == STANDING_HOLDS))
        out_text(text, finding->standing == STANDING_OVER
                           ? "no longer present at the end of the capture; "
                           : "still present at the end of the capture; ");
    if (finding->frames.count) {
        write_frames(text, &finding->frames, setting->paths);
        out_text(text, "; ");
    }
    out_text(text, finding->reference);
    return out_string(text);
}

struct finding_words finding_words(struct pool *pool, const struct finding *finding,
                                   const struct finding_setting *setting)
{
    return (struct finding_words){headline_of(pool, finding, setting), body_of(pool, finding),
                                  finding_advice(pool, finding),
                                  footnote_of(pool, finding, setting)};
}

void out_finding_headline(struct out *out, size_t indent, const struct finding *finding,
                          const struct finding_setting *setting)
{
    struct pool *scratch = pool_new(out->pool);
    const char *severity = severity_name(finding->severity);
    out_spaces(out, indent);
    out_styled(out, severity_style(finding->severity), severity);
    out_spaces(out, INDENT);
    out_styled(out, STYLE_NAME, finding->check->code);
    out_spaces(out, INDENT);
    size_t column = indent + strlen(severity) + INDENT + strlen(finding->check->code) + INDENT;
    out_wrapped(out, column, indent + INDENT + INDENT, headline_of(scratch, finding, setting));
    pool_free(scratch);
}

static void out_finding(struct out *out, const struct finding *finding,
                        const struct finding_setting *setting)
{
    struct pool *scratch = pool_new(out->pool);
    size_t indent = setting->indent + INDENT;
    out_finding_headline(out, setting->indent, finding, setting);
    out_paragraph(out, indent, body_of(scratch, finding));
    out_paragraph(out, indent, finding_advice(scratch, finding));
    out_style(out, STYLE_DIM);
    out_paragraph(out, indent, footnote_of(scratch, finding, setting));
    out_style(out, STYLE_PLAIN);
    pool_free(scratch);
}

void out_findings_tally(struct out *out, const struct findings *findings)
{
    size_t kinds = 0, written = 0;
    for (size_t severity = 0; severity < SEVERITIES; severity++)
        kinds += findings->counts[severity] != 0;
    if (!kinds)
        out_text(out, "no findings");
    for (size_t severity = SEVERITIES; severity-- > 0;) {
        if (findings->counts[severity]) {
            out_text(out, list_joint(written++, kinds));
            out_count(out, findings->counts[severity], severity_name((enum severity)severity));
        }
    }
}

static void write_text(struct out *out, const struct findings *findings,
                       const struct finding_setting *setting, size_t most_of_a_code)
{
    for (size_t i = 0, run = 0; i < findings->count; i++) {
        const struct finding *finding = findings->at[i];
        if (++run <= most_of_a_code) {
            out_finding(out, finding, setting);
            out_char(out, '\n');
        }
        if (i + 1 < findings->count && findings->at[i + 1]->check == finding->check)
            continue;
        if (run > most_of_a_code)
            out_printf(out, "%*sand %zu more; 'ospfscope check --only %s' shows them all\n\n",
                       (int)setting->indent, "", run - most_of_a_code, finding->check->code);
        run = 0;
    }
}

static const char *message_of(struct pool *pool, const struct finding *finding,
                              const struct finding_setting *setting)
{
    return pool_printf(pool, "%s: %s", headline_of(pool, finding, setting), body_of(pool, finding));
}

static void put_frames(json_t *object, const struct frames *frames, const char *const *paths)
{
    json_t *numbers = json_array(), *files = paths ? json_array() : NULL;
    json_t *lines = NULL;
    for (size_t i = 0; i < frames->count; i++) {
        if (frames->at[i].kind == SOURCE_LINE && paths) {
            json_t *line = json_object();
            json_put(line, "file", json_text(paths[frames->at[i].file]));
            json_put(line, "line", json_unsigned(frames->at[i].number));
            json_push(lines = lines ? lines : json_array(), line);
            continue;
        }
        json_push(numbers, json_unsigned(frames->at[i].number));
        if (files)
            json_push(files, json_text(paths[frames->at[i].file]));
    }
    json_put(object, "frames", numbers);
    if (files)
        json_put(object, "files", files);
    if (lines)
        json_put(object, "lines", lines);
    json_put(object, "more_frames", json_unsigned(frames->total - frames->count));
}

json_t *json_finding(struct pool *pool, const struct finding *finding,
                     const struct finding_setting *setting)
{
    struct pool *scratch = pool_new(pool);
    json_t *object = json_object(), *explains = json_array();
    const char *codes[EFFECTS_NAMED];
    for (size_t i = 0, count = effect_codes(finding, codes); i < count; i++)
        json_push(explains, json_text(codes[i]));
    json_put(object, "code", json_text(finding->check->code));
    json_put(object, "severity", json_text(severity_name(finding->severity)));
    json_put(object, "version", json_unsigned(finding->version));
    json_put(object, "instance", json_unsigned(finding->instance));
    json_put(object, "routers", json_ids(finding->routers.at, finding->routers.count));
    json_put(object, "area", finding->has_area ? json_id(finding->area) : json_null());
    if (finding->other_areas.count)
        json_put(object, "other_areas",
                 json_ids(finding->other_areas.at, finding->other_areas.count));
    json_put(object, "topology",
             finding->has_topology ? json_unsigned(finding->topology) : json_null());
    json_put_prefix(object, "prefix", &finding->prefix);
    put_frames(object, &finding->frames, setting->paths);
    json_put(object, "ongoing", json_boolean(finding->standing == STANDING_HOLDS));
    json_put(object, "uncertain", json_boolean(finding->doubt));
    json_put(object, "explains", explains);
    json_put(object, "message", json_text(message_of(scratch, finding, setting)));
    json_put(object, "remedy", json_text(finding_advice(scratch, finding)));
    json_put(object, "reference", json_text(finding->reference));
    pool_free(scratch);
    return object;
}

static void write_row(struct pool *pool, struct table *table, const struct finding *finding,
                      const struct finding_setting *setting)
{
    const struct frames *frames = &finding->frames;
    cell_text(table, finding->check->code);
    cell_text(table, severity_name(finding->severity));
    cell_number(table, finding->version);
    cell_number(table, finding->instance);
    cell_ids(table, finding->routers.at, finding->routers.count);
    cell_text(table, finding->has_area ? id_text(finding->area).text : NULL);
    cell_text(table, finding->has_topology ? number_text(finding->topology).text : NULL);
    cell_prefix(table, &finding->prefix);
    struct out *cell = cell_open(table);
    for (size_t i = 0; i < frames->count; i++) {
        out_text(cell, i ? " " : "");
        if (setting->paths)
            out_untrusted(cell, pool_printf(pool, "%s:", setting->paths[frames->at[i].file]));
        out_number(cell, frames->at[i].number);
    }
    cell_close(table);
    cell_number(table, frames->total - frames->count);
    cell_boolean(table, finding->standing == STANDING_HOLDS);
    cell_boolean(table, finding->doubt != NULL);
    cell_text(table, message_of(pool, finding, setting));
    cell_text(table, finding_advice(pool, finding));
    cell_text(table, finding->reference);
    table_end_row(table);
}

static void write_csv(struct out *out, const struct findings *findings,
                      const struct finding_setting *setting)
{
    static const struct column columns[] = {
        {.key = "code"},    {.key = "severity"},    {.key = "version"},   {.key = "instance"},
        {.key = "routers"}, {.key = "area"},        {.key = "topology"},  {.key = "prefix"},
        {.key = "frames"},  {.key = "more_frames"}, {.key = "ongoing"},   {.key = "uncertain"},
        {.key = "message"}, {.key = "remedy"},      {.key = "reference"},
    };
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    for (size_t i = 0; i < findings->count; i++) {
        struct pool *scratch = pool_new(out->pool);
        write_row(scratch, table, findings->at[i], setting);
        pool_free(scratch);
    }
    table_finish(table);
}

void out_findings(struct out *out, const struct findings *findings,
                  const struct finding_setting *setting, size_t most_of_a_code)
{
    if (out->format == FORMAT_TEXT)
        write_text(out, findings, setting, most_of_a_code);
    else if (out->format == FORMAT_CSV)
        write_csv(out, findings, setting);
    else
        for (size_t i = 0; i < findings->count; i++)
            json_emit(out, json_finding(out->pool, findings->at[i], setting));
}
