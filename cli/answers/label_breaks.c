#include "cli/answers/label_breaks.h"

#include "cli/answers/labels.h"

static const struct {
    const char *key, *text;
} reasons[] = {
    [BREAK_NO_SR] = {"no-sr", "does not run segment routing"},
    [BREAK_BEYOND_SRGB] = {"beyond-srgb", "has an SRGB that is too small for SID index"},
    [BREAK_NO_SID] = {"no-sid", "has no SID for the route that it uses"},
};

static void write_break(struct out *out, const struct label_break *at)
{
    bool first = at->router == at->from->router;
    out_styled(out, STYLE_WARNING, first ? "The packet gets no label" : "The labelled path breaks");
    if (!first) {
        out_text(out, " after ");
        out_router_brief(out, at->from->router);
    }
    out_text(out, ": ");
    out_router_brief(out, at->router);
    out_printf(out, " %s", reasons[at->reason].text);
    if (at->reason == BREAK_BEYOND_SRGB)
        out_printf(out, " %u", at->from->labels.index);
}

static const struct prefix_sid *conflict_of(const struct trace *trace)
{
    const struct trace_step *first = trace->steps.count ? trace->steps.at[0] : NULL;
    if (!first || !first->labels.hops || first->decision.action != ACTION_FORWARD)
        return NULL;
    return conflicting_sid(first->decision.route.area, first->labels.sid);
}

void write_label_breaks(struct out *out, const struct traced *traced, bool name_topology)
{
    const struct topology *topology = traced->question.topology;
    const struct prefix_sid *conflict = conflict_of(traced->trace);
    if (traced->trace->label_breaks.count || conflict)
        out_char(out, '\n');
    if (conflict) {
        out_styled(out, STYLE_WARNING, "Labelled packets may go elsewhere");
        out_printf(out, ": SID index %u is also used for %s.\n", conflict->sid.value,
                   prefix_text(&conflict->prefix).text);
    }
    VEC_EACH (const struct label_break, at, traced->trace->label_breaks) {
        write_break(out, at);
        if (name_topology)
            out_printf(out, ", in topology %s", topology_text(topology->model, topology->id).text);
        out_text(out, ".\n");
    }
}

void json_put_label_breaks(json_t *object, const struct trace *trace)
{
    const struct prefix_sid *conflict = conflict_of(trace);
    if (conflict)
        json_put(object, "sid_conflict", json_text(prefix_text(&conflict->prefix).text));
    if (!trace->label_breaks.count)
        return;
    json_t *list = json_array();
    VEC_EACH (const struct label_break, at, trace->label_breaks) {
        json_t *entry = json_object();
        json_put(entry, "from", json_id(at->from->router));
        json_put(entry, "router", json_id(at->router));
        json_put(entry, "reason", json_text(reasons[at->reason].key));
        json_push(list, entry);
    }
    json_put(object, "label_breaks", list);
}

static void out_label_between(struct out *out, const struct trace_step *step, uint32_t next)
{
    for (size_t i = 0; step->labels.hops && i < step->next_hops.count; i++) {
        const struct hop_label *label = &step->labels.hops[i];
        if (step->next_hops.at[i].router != next)
            continue;
        if (label->state == LABEL_KNOWN)
            out_number(out, label->value);
        else
            out_text(out, label->state == LABEL_UNKNOWN ? "unknown" : "none");
        return;
    }
    out_text(out, "none");
}

void cell_path_labels(struct table *table, const struct trace_path *path)
{
    struct out *out = cell_open(table);
    bool labelled = false;
    for (size_t i = 0; i < path->steps.count; i++)
        labelled |= path->steps.at[i]->labels.hops != NULL;
    for (size_t i = 1; labelled && i < path->steps.count; i++) {
        out_text(out, i > 1 ? " > " : "");
        out_label_between(out, path->steps.at[i - 1], path->steps.at[i]->router);
    }
    cell_close(table);
}
