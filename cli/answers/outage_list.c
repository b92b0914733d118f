#include "cli/answers/outage_list.h"

#include "cli/answers/doubt.h"
#include "cli/answers/events.h"

enum { SETS_SHOWN = 4, ROUTERS_NAMED = 3, INDENT = 2, DAY = 86400 };

static const struct column columns[] = {
    {"prefix", NULL, 0},     {"source", NULL, 0},  {"version", NULL, 0},    {"instance", NULL, 0},
    {"topology", NULL, 0},   {"routers", NULL, 0}, {"from", NULL, 0},       {"to", NULL, 0},
    {"covered_by", NULL, 0}, {"cause", NULL, 0},   {"cause_kind", NULL, 0}, {"cause_time", NULL, 0},
    {"uncertain", NULL, 0},
};

static void cell_null(struct table *table)
{
    cell_custom(table, NULL, json_null());
}

static void write_row(struct pool *pool, struct table *table, const struct outage *outage,
                      const struct router_ids *ids)
{
    const struct event *cause = outage->cause;
    cell_prefix(table, &outage->prefix);
    cell_prefix(table, &outage->source);
    cell_number(table, outage->version);
    cell_number(table, outage->instance);
    cell_number(table, outage->topology);
    cell_ids(table, ids->at, ids->count);
    cell_time(table, outage->from);
    if (outage->to == NOT_ENDED)
        cell_null(table);
    else
        cell_time(table, outage->to);
    if (outage->covered_by.address.family == FAMILY_NONE)
        cell_null(table);
    else
        cell_prefix(table, &outage->covered_by);
    if (cause) {
        cell_text(table, pool_printf(pool, "%s: %s", event_kind_name(cause->kind), cause->message));
        cell_text(table, event_kind_name(cause->kind));
        cell_time(table, cause->time);
    } else {
        cell_null(table);
        cell_absent(table);
        cell_absent(table);
    }
    cell_boolean(table, outage->uncertain);
    table_end_row(table);
}

void write_outage_rows(struct out *out, const struct outage_list *list)
{
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    VEC_EACH (const struct outage, outage, *list) {
        struct pool *pool = pool_new(out->pool);
        struct router_ids ids = {0};
        outage_routers(pool, list, outage, &ids);
        write_row(pool, table, outage, &ids);
        pool_free(pool);
    }
    table_finish(table);
}

struct outage_writer {
    struct pool *pool;
    const struct outage_list *list;
    bool all, names_instances;
    bool abridged;
    struct out *line;
    struct router_ids ids;
};

static void write_routers(struct outage_writer *writer, const struct outage *outage)
{
    struct out *line = writer->line;
    outage_routers(writer->pool, writer->list, outage, &writer->ids);
    size_t count = writer->ids.count;
    if (count > ROUTERS_NAMED && !writer->all) {
        out_count(line, count, "router");
        writer->abridged = true;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        out_text(line, !i ? "" : i + 1 < count ? ", " : " and ");
        out_router_brief(line, writer->ids.at[i]);
    }
}

static void write_prefixes(struct outage_writer *writer, const struct outage_set *set)
{
    struct out *line = writer->line;
    for (size_t i = 0; i < (writer->all ? set->prefixes : 1); i++) {
        const struct outage *outage = set->members[i];
        out_text(line, i ? ", " : "");
        out_prefix(line, &outage->prefix);
        if (outage->source.length)
            out_printf(line, " from %s", prefix_text(&outage->source).text);
    }
    if (!writer->all && set->prefixes > 1) {
        out_text(line, " and ");
        out_grouped(line, set->prefixes - 1);
        out_text(line, " more");
        writer->abridged = true;
    }
}

static void write_set(struct outage_writer *writer, struct out *out, const struct outage_set *set)
{
    const struct outage *outage = set->members[0];
    struct out *line = writer->line;
    out_clear(line);
    write_prefixes(writer, set);
    if (outage->topology)
        out_printf(line, " in topology %u", outage->topology);
    out_text(line, ": lost by ");
    write_routers(writer, outage);
    if (outage->to == NOT_ENDED)
        out_printf(line, " at %s, not restored", clock_text(outage->from, 0).text);
    else
        out_printf(
            line, " from %s to %s (%s)", clock_text(outage->from, 0).text,
            (outage->to - outage->from < DAY * SECOND ? clock_text : time_text)(outage->to, 0).text,
            duration_text(outage->to - outage->from).text);
    if (outage->covered_by.address.family != FAMILY_NONE)
        out_printf(line, "; %s took over", prefix_text(&outage->covered_by).text);
    out_text(line, outage->uncertain ? " (" DOUBT_WORD ")" : "");
    out_spaces(out, INDENT);
    out_wrapped(out, INDENT, (size_t)2 * INDENT, out_string(line));
}

static void write_group(struct outage_writer *writer, struct out *out,
                        const struct outage_group *group)
{
    const struct outage *first = group->sets.at->members[0];
    const struct event *cause = group->cause;
    struct short_text time = time_text(cause ? cause->time : first->from, 0);
    const char *kind = cause ? event_kind_name(cause->kind) : "unknown cause";
    out_printf(out, "\n%s  ", time.text);
    out_styled(out, cause ? event_style(cause->kind) : STYLE_WARNING, kind);
    out_text(out, "  ");
    out_clear(writer->line);
    if (writer->names_instances)
        out_printf(writer->line, "%s: ", instance_id_text(first->version, first->instance).text);
    out_text(writer->line, cause ? cause->message : "the timeline has no event at this time");
    out_wrapped(out, time.length + strlen(kind) + 4, (size_t)2 * INDENT, out_string(writer->line));
    size_t shown =
        writer->all || group->sets.count <= SETS_SHOWN ? group->sets.count : SETS_SHOWN - 1;
    size_t rest = 0;
    for (size_t i = 0; i < group->sets.count; i++) {
        if (i < shown)
            write_set(writer, out, &group->sets.at[i]);
        else
            rest += group->sets.at[i].prefixes;
    }
    if (rest) {
        out_text(out, "  and ");
        out_count(out, rest, "more outage");
        out_char(out, '\n');
        writer->abridged = true;
    }
}

static void write_totals(struct out *out, const struct outage_list *list, size_t causes)
{
    size_t open = 0;
    VEC_EACH (const struct outage, outage, *list)
        open += outage->to == NOT_ENDED;
    out_count(out, list->count, "outage");
    out_text(out, " from ");
    out_count(out, causes, "cause");
    out_text(out, causes > 1 ? ", the worst first; " : "; ");
    if (open) {
        out_grouped(out, open);
        out_text(out, open == 1 ? " has not ended." : " have not ended.");
    } else {
        out_text(out, list->count == 1 ? "it has ended." : "all have ended.");
    }
    out_text(out, " Times are in UTC.\n");
}

static size_t count_lines(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += *text == '\n';
    return count;
}

bool write_outages(struct out *out, const struct session *session, const struct outage_list *list,
                   size_t lines)
{
    if (!list->count) {
        out_text(out, list->start ? "No outage was seen.\n"
                                  : "No outage was seen: there is no packet in this period.\n");
        return true;
    }
    struct pool *pool = pool_new(session->pool);
    struct outage_groups groups = outages_by_cause(pool, list);
    struct outage_writer writer = {pool, list, !lines, session->db->instances.count > 1,
                                   .line = out_to_memory(pool, NULL)};
    struct out *text = out_to_memory(pool, out);
    size_t shown = 0;
    writer.line->names = session->db->names;
    write_totals(out, list, groups.count);
    for (size_t used = 0; shown < groups.count; shown++) {
        out_clear(text);
        write_group(&writer, text, &groups.at[shown]);
        used += count_lines(out_string(text));
        if (lines && shown && used > lines)
            break;
        out_text(out, out_string(text));
    }
    if (shown < groups.count) {
        out_text(out, "\nNot shown: ");
        out_count(out, groups.count - shown, "more cause");
        out_text(out, ".\n");
    }
    bool whole = shown == groups.count && !writer.abridged;
    pool_free(pool);
    return whole;
}

const char flooding_doubt[] = "an LSA aged out or was first seen late, so the capture may have "
                              "missed its flooding. To be sure, capture with no gap.";

void write_outage_doubt(struct out *out, const struct session *session,
                        const struct outage_list *list)
{
    bool uncertain = false;
    VEC_EACH (const struct outage, outage, *list) {
        const struct network *network = session_network(session, outage->version, outage->instance);
        uncertain |= outage->uncertain;
        if (network && outage->doubt.reason != DOUBT_NONE) {
            write_doubt(out, network->captured, outage->doubt);
            return;
        }
    }
    if (uncertain && out->format == FORMAT_TEXT)
        out_paragraph(out, 0, pool_printf(out->pool, "Uncertain: %s", flooding_doubt));
}
