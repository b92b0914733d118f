/* The processes that the printouts show, and how well they were read. */
#include "cli/summary/summary.h"

enum { LISTED_PROCESSES = 64 };

static void write_checksums(struct out *out, const struct printouts *printouts)
{
    static const char *const words[] = {[PRINTED_CHECKSUM_HOLDS] = "correct",
                                        [PRINTED_CHECKSUM_FAILS] = "wrong",
                                        [PRINTED_CHECKSUM_ABSENT] = "not printed",
                                        [PRINTED_CHECKSUM_UNPROVABLE] = "cannot be confirmed"};
    struct out *text = fact_begin(out);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (!printouts->checksums[i])
            continue;
        out_printf(fact_item(text), "%s in ", words[i]);
        out_count(text, printouts->checksums[i], "LSA");
    }
    fact_end(out, "Checksums",
             printouts->checksums[PRINTED_CHECKSUM_FAILS] ? STYLE_WARNING : STYLE_NAME, text);
}

static void describe_process(struct out *text, const struct printouts *printouts,
                             const struct printed_process *process, bool all_used)
{
    out_untrusted(text, process_text(text->pool, process));
    out_text(text, ": ");
    out_count(text, process->forms[PRINTED_BODY], "LSA");
    if (process->place.vendor)
        out_printf(text, " (%s)", process->place.vendor->name);
    if (process->used) {
        out_text(text, all_used ? "" : "; used");
        return;
    }
    out_text(text, "; not used, choose it with ");
    out_untrusted(text, process_options_text(text->pool, printouts, process));
}

void summarize_printouts(struct out *out, const struct printouts *printouts)
{
    size_t count = printouts->processes.count, shown = 0;
    bool all_used = true;
    for (size_t i = 0; i < count; i++)
        all_used &= printouts->processes.at[i]->used;
    struct out *text = fact_begin(out);
    for (size_t i = 0; i < count; i++) {
        if (i >= LISTED_PROCESSES && printouts->processes.at[i]->network != i)
            continue;
        out_text(text, shown++ ? "\n" : "");
        describe_process(text, printouts, printouts->processes.at[i], all_used);
    }
    if (shown < count)
        out_printf(text, "\nand %zu more, of the same networks", count - shown);
    fact_end(out, count > 1 ? "Processes" : "Process", STYLE_NAME, text);
    write_checksums(out, printouts);
    text = fact_begin(out);
    out_text(text, unread_types_text(text->pool, printouts));
    fact_end(out, "Not read", STYLE_NAME, text);
}

static void put_if_given(json_t *object, const char *key, const char *text)
{
    if (*text)
        json_put(object, key, json_text(text));
}

static json_t *process_json(const struct printed_process *process, const char *const *paths)
{
    const struct printout_place *place = &process->place;
    json_t *object = json_object(), *unread = json_object();
    json_put(object, "version", json_unsigned(place->version));
    put_if_given(object, "vendor", place->vendor ? place->vendor->name : "");
    put_if_given(object, "process", place->process);
    put_if_given(object, "vrf", place->vrf);
    put_if_given(object, "name", place->host);
    if (place->has_router)
        json_put(object, "router", json_id(place->router));
    json_put(object, "file", json_text(paths[process->first_line.file]));
    json_put(object, "line", json_unsigned(process->first_line.number));
    json_put(object, "network", json_unsigned(process->network + 1));
    json_put(object, "used", json_boolean(process->used));
    json_put(object, "lsas", json_unsigned(process->forms[PRINTED_BODY]));
    json_put(object, "headers", json_unsigned(process->forms[PRINTED_ROW]));
    VEC_EACH (const struct printed_tally, type, process->unread)
        json_put(unread, type->name, json_unsigned(type->count));
    json_put(object, "unread", unread);
    return object;
}

void summarize_printouts_json(json_t *object, const struct input *input)
{
    if (!input->printouts->files)
        return;
    json_t *processes = json_array();
    for (size_t i = 0; i < input->printouts->processes.count; i++)
        json_push(processes,
                  process_json(input->printouts->processes.at[i], input->problems.paths));
    json_put(object, "processes", processes);
}
