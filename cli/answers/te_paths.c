#include "cli/answers/te_paths.h"

#include "cli/answers/doubt.h"
#include "cli/answers/link_values.h"
#include "libspf/analysis/checks/finding.h"
#include "libspf/model/sr_te.h"

static const char *const metric_words[] = {"IGP cost", "TE metric", "delay"};

static void out_left_out(struct out *out, const struct te_path *path)
{
    static const char *const reasons[LINK_VERDICTS] = {NULL, "with no TE LSA", "with no delay",
                                                       "by affinity", "for too little bandwidth"};
    size_t all = 0, said = 0;
    for (size_t i = 0; i < LINK_VERDICTS; i++)
        all += path->verdicts[i];
    for (size_t i = LINK_QUALIFIES + 1; i < LINK_VERDICTS; i++) {
        if (!path->verdicts[i])
            continue;
        if (!said++)
            out_printf(out, " Excluded, out of %zu link directions:", all);
        out_printf(out, "%s %zu %s", said > 1 ? "," : "", path->verdicts[i], reasons[i]);
    }
    out_text(out, said ? "." : "");
}

static void out_no_common_area(struct out *out, const struct te_answer *answer)
{
    const struct model *model = answer->topology->model;
    uint32_t ends[] = {answer->request.from, answer->request.to};
    for (size_t i = 0; i < 2; i++) {
        if (model_router(model, ends[i]))
            continue;
        out_router_brief(out, ends[i]);
        out_text(out, model->unedited && model_router(model->unedited, ends[i])
                          ? " is down or has no link left."
                          : " has no router-LSA in the input.");
        return;
    }
    out_text(out, "The two routers share no area, and a head end sees only the links of its own "
                  "areas. Ask for a path to an ABR, or leave out --metric and the constraints.");
}

/* Sentences: why there is no path, and what was left out. */
static const char *explain(struct out *like, const struct te_answer *answer)
{
    const struct te_path *path = &answer->path;
    struct out *out = out_to_memory(like->pool, like);
    out->color = false;
    if (path->outcome == TE_NO_COMMON_AREA)
        out_no_common_area(out, answer);
    else if (path->outcome == TE_COST_TOO_HIGH)
        out_text(out, "No path has a total below 2,147,483,647, which counts as unreachable.");
    else if (path->outcome == TE_NO_PATH && path->verdicts[LINK_LACKS_TE] &&
             !sr_te_of(answer->topology->model, path->area)->te_links.count)
        out_printf(out, "No link meets the constraints: the input has no TE LSA of %s.",
                   area_words(path->area->id).text);
    else if (path->outcome == TE_NO_PATH)
        out_text(out, path->verdicts[LINK_QUALIFIES]
                          ? "The links that meet the constraints do not connect the two routers."
                          : "No link meets the constraints.");
    out_left_out(out, path);
    const char *text = out_string(out);
    return text + (*text == ' ');
}

static void out_routers(struct out *out, const struct te_routers *routers)
{
    for (size_t i = 0; i < routers->count; i++) {
        out_text(out, i ? " > " : "");
        out_router_brief(out, routers->at[i]);
    }
}

static void write_hops(struct out *out, const struct te_answer *answer)
{
    static const struct column columns[] = {{"router", "Router", 0},
                                            {"address", "Interface", 0},
                                            {"next", "Next router", 0},
                                            {"cost", "Link", COLUMN_RIGHT},
                                            {"total", "Total", COLUMN_RIGHT}};
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    table_indent(table, 2);
    VEC_EACH (const struct te_hop, hop, answer->path.hops) {
        cell_router(table, hop->link->router);
        cell_address(table, link_address(answer->topology->model, hop->link));
        cell_router(table, hop->next);
        cell_number(table, hop->cost);
        cell_number(table, hop->total);
        table_end_row(table);
    }
    (void)table_finish(table);
}

static void write_text(struct out *out, const struct te_answer *answer)
{
    const struct te_path *path = &answer->path;
    const struct model *model = answer->topology->model;
    const char *metric = metric_words[answer->request.metric], *remark = explain(out, answer);
    out_text(out, "From ");
    out_router(out, answer->request.from);
    out_text(out, " to ");
    out_router(out, answer->request.to);
    out_printf(out, " by %s: %s, ", metric, instance_text(model).text);
    if (path->area)
        out_printf(out, "%s, ", area_words(path->area->id).text);
    out_printf(out, "topology %s\n", topology_text(model, answer->topology->id).text);
    if (path->outcome == TE_FOUND) {
        write_hops(out, answer);
        out_styled(out, STYLE_GOOD, "Found");
        out_printf(out, ", with a total %s of %u%s", metric, path->cost,
                   answer->request.metric == PATH_METRIC_DELAY ? " us" : "");
    } else {
        out_styled(out, STYLE_ERROR, "No path");
    }
    out_doubt_mark(out, path->doubt);
    out_char(out, '\n');
    VEC_EACH (const struct te_routers, routers, path->paths) {
        out_spaces(out, 2);
        out_routers(out, routers);
        out_char(out, '\n');
    }
    if (path->more_paths)
        out_text(out, "  ... and more paths with the same total\n");
    if (*remark)
        out_paragraph(out, 0, remark);
}

static const char *outcome_of(const struct te_path *path)
{
    return outcome_name(path->outcome == TE_FOUND ? OUTCOME_DELIVERED : OUTCOME_UNREACHABLE);
}

static json_t *json_hop(const struct model *model, const struct te_hop *hop)
{
    json_t *object = json_object();
    json_put(object, "router", json_id(hop->link->router));
    json_put_address(object, "address", link_address(model, hop->link));
    json_put(object, "neighbor", json_id(hop->next));
    json_put(object, "cost", json_unsigned(hop->cost));
    return object;
}

static void write_json(struct out *out, const struct te_answer *answer)
{
    const struct te_path *path = &answer->path;
    const struct model *model = answer->topology->model;
    json_t *object = json_object(), *paths = json_array(), *links = json_array();
    json_put(object, "version", json_unsigned(model->version));
    json_put(object, "instance", json_unsigned(model->instance_id));
    json_put(object, "topology", json_unsigned(answer->topology->id));
    json_put(object, "from", json_id(answer->request.from));
    json_put(object, "to", json_id(answer->request.to));
    json_put(object, "metric", json_text(path_metric_names[answer->request.metric]));
    if (path->area)
        json_put(object, "area", json_id(path->area->id));
    json_put(object, "outcome", json_text(outcome_of(path)));
    json_put(object, "cost", path->outcome == TE_FOUND ? json_unsigned(path->cost) : json_null());
    if (path->outcome != TE_FOUND)
        json_put(object, "reason", json_text(explain(out, answer)));
    VEC_EACH (const struct te_routers, routers, path->paths)
        json_push(paths, json_ids(routers->at, routers->count));
    VEC_EACH (const struct te_hop, hop, path->hops)
        json_push(links, json_hop(model, hop));
    json_put(object, "paths", paths);
    json_put(object, "more_paths", json_boolean(path->more_paths));
    json_put(object, "links", links);
    json_put(object, "incomplete", json_boolean(path->doubt.reason));
    json_emit(out, object);
}

static void write_csv(struct out *out, const struct te_answers *answers)
{
    static const struct column columns[] = {
        {.key = "version"}, {.key = "instance"}, {.key = "topology"},   {.key = "outcome"},
        {.key = "cost"},    {.key = "path"},     {.key = "incomplete"}, {.key = "reason"}};
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    VEC_EACH (const struct te_answer, answer, *answers) {
        const struct te_path *path = &answer->path;
        for (size_t i = 0; i == 0 || i < path->paths.count; i++) {
            cell_number(table, answer->topology->model->version);
            cell_number(table, answer->topology->model->instance_id);
            cell_number(table, answer->topology->id);
            cell_text(table, outcome_of(path));
            cell_number_if(table, path->outcome == TE_FOUND, path->cost);
            struct out *cell = cell_open(table);
            if (path->paths.count)
                out_routers(cell, &path->paths.at[i]);
            cell_close(table);
            cell_boolean(table, path->doubt.reason);
            cell_text(table, path->outcome == TE_FOUND ? NULL : explain(out, answer));
            table_end_row(table);
        }
    }
    (void)table_finish(table);
}

bool write_te_answers(struct out *out, struct te_answers answers)
{
    struct first_doubt first = {0};
    bool found = true;
    if (out->format == FORMAT_CSV)
        write_csv(out, &answers);
    VEC_EACH (const struct te_answer, answer, answers) {
        if (out->format == FORMAT_JSON) {
            write_json(out, answer);
        } else if (out->format == FORMAT_TEXT) {
            out_text(out, answer == answers.at ? "" : "\n");
            write_text(out, answer);
        }
        keep_doubt(&first, answer->topology->model, answer->path.doubt);
        found &= answer->path.outcome == TE_FOUND;
    }
    write_doubt(out, first.model, first.doubt);
    return found;
}
