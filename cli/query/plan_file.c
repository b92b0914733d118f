#include "cli/query/plan_file.h"

#include <strings.h>

#include "cli/input/text_file.h"
#include "cli/query/senders.h"
#include "libspf/analysis/checks/finding.h"

enum { ERRORS_SAID = 20 };

/* What follows the keyword, without a comment or quotes. NULL if the line has another keyword. */
static const char *text_after(struct pool *pool, const char *line, const char *keyword)
{
    size_t length = strlen(keyword);
    line += strspn(line, " \t;,\"");
    if (strncasecmp(line, keyword, length) != 0 || !strchr(" \t;,:\"", line[length]))
        return NULL;
    line += length + strspn(line + length, " \t;,:\"");
    length = 0;
    while (line[length] && (line[length] != '#' || (length && !strchr(" \t", line[length - 1]))))
        length++;
    while (length && strchr(" \t;,\"", line[length - 1]))
        length--;
    return pool_printf(pool, "%.*s", (int)length, line);
}

const char *plan_step_title(struct pool *pool, const char *line)
{
    return text_after(pool, line, "step");
}

/* Lines before the first `step` are a step with no title. */
static const char *add_line(const struct session *session, struct plan *plan,
                            const struct text_line *text)
{
    struct pool *pool = session->pool;
    const char *version = text_after(pool, text->text, "version");
    if (version)
        return strcmp(version, "1") == 0 ? NULL : "expected 'version 1', the only one that is read";
    const char *title = plan_step_title(pool, text->text);
    if (title || !plan->count)
        VEC_PUSH(
            pool, *plan,
            (struct plan_step){.title = title ? title : "", .number = title ? text->number : 0});
    if (title)
        return NULL;
    struct plan_line line = {.number = text->number};
    const char *error = plan_line_parse(session, text->text + strspn(text->text, " \t,"), &line);
    VEC_PUSH(pool, VEC_LAST(*plan)->lines, line);
    return error;
}

const char *plan_parse(const struct session *session, const char *text, struct plan *plan)
{
    struct text_lines lines = text_lines_of(session->pool, pool_printf(session->pool, "%s", text));
    const char *error = NULL;
    for (size_t i = 0; !error && i < lines.count; i++)
        error = add_line(session, plan, &lines.at[i]);
    return error;
}

static struct plan require_plan(const struct session *session, const char *path, const char *text)
{
    struct plan plan = {0};
    struct text_lines lines = text_lines_of(session->pool, pool_printf(session->pool, "%s", text));
    size_t errors = 0;
    VEC_EACH (const struct text_line, line, lines) {
        const char *error = add_line(session, &plan, line);
        if (error && ++errors > ERRORS_SAID)
            die("%s: too many bad lines; is this a plan?", path);
        if (error)
            say_error("%s:%zu: %s", path, line->number, error);
    }
    if (errors)
        give_up_quietly();
    if (!plan.count)
        die("%s: the plan has no step; 'ospfscope plan --help' shows how to write one", path);
    return plan;
}

struct chosen_plan plan_given(const struct session *session)
{
    const struct invocation *invocation = session->invocation;
    struct chosen_plan chosen = {.path = option_text(invocation, "plan")};
    if (!chosen.path && option_flag(invocation, "step"))
        die("--step needs --plan FILE");
    if (!chosen.path)
        return chosen;
    chosen.text = text_file_whole(session->pool, chosen.path);
    chosen.plan = require_plan(session, chosen.path, chosen.text);
    int64_t last = (int64_t)chosen.plan.count;
    chosen.steps = (size_t)option_number(invocation, "step", 0, last, last);
    return chosen;
}

static const char *miss_text(const struct edit *edit)
{
    unsigned parts = edit_forms[edit->kind].required;
    if (parts & PART_SRLG)
        return "no link is in that SRLG";
    if (edit->one_interface)
        return "no link joins these routers on this interface";
    if (edit->scope == IN_AREA && parts & (PART_LINK | PART_ROUTER_LINK))
        return "no link joins these routers in this area";
    if (edit->scope == IN_AREA)
        return "the input has no router in this area";
    if (parts & (PART_ROUTER | PART_SCOPE | PART_PAIR))
        return "the router has no link or prefix";
    if (parts & PART_ID)
        return "no router would change";
    return edit->prefix.address.family == FAMILY_NONE ? "no link joins these routers"
           : edit->kind == EDIT_SET_COST              ? "the router has no link with this prefix"
                                                      : "no link has this prefix";
}

const char *refusal_text(const struct session *session, const struct edit *edit,
                         struct refusal refusal)
{
    struct pool *pool = session->pool;
    struct short_text router = id_text(refusal.router), area = area_words(refusal.area);
    const char *name = router_name(session->invocation->out, refusal.router);
    name = name ? name : router.text;
    switch (refusal.reason) {
    case REFUSED_NOT_CAPABLE:
        return refusal.router
                   ? pool_printf(pool, "%s shows no MT capability; upgrade it first", name)
                   : "no router there shows MT capability; upgrade them first";
    case REFUSED_NOT_EXCLUDING:
        return pool_printf(pool, "%s has not been switched in %s; switch the area first", name,
                           area.text);
    case REFUSED_NO_TOPOLOGY:
        return pool_printf(pool, "no router has topology %u; add it first", edit->topology);
    case REFUSED_TOPOLOGY_ID:
        return pool_printf(pool, "topology %u cannot be added or removed", edit->topology);
    case REFUSED_NO_COMMON_AREA:
        return "the routers have no area in common";
    case REFUSED_NOT_FAILED:
        return "no earlier line fails or drains it";
    default:
        return pool_printf(pool, "%s%s%s; 'ospfscope %s' lists the links", miss_text(edit),
                           edit->version || edit->one_instance ? " in that OSPF instance" : "",
                           edit->one_topology ? " in that topology" : "",
                           edit->kind == EDIT_FAIL_SRLG ? "links" : "lsdb -v");
    }
}

static const char *line_refusal(const struct session *session, const char *path,
                                const struct plan_line *line, struct refusal refusal)
{
    struct out *text = out_to_memory(session->pool, session->invocation->out);
    out_plan_line(text, line);
    return pool_printf(session->pool, "%s:%zu: %s: %s", path, line->number, out_string(text),
                       refusal_text(session, &line->edit, refusal));
}

bool edit_is_unselected(const struct session *session, const struct edit *edit)
{
    for (uint8_t version = 2; version <= 3; version++)
        for (unsigned instance = 0; instance <= UINT8_MAX; instance++)
            if (edit_is_for(edit, version, instance) &&
                selects_instance(&session->selection, version, (uint8_t)instance))
                return false;
    return true;
}

/* An instance that lacks what a line names is not meant by it. */
struct edit_result edit_result_of(const struct session *session, const struct edit *edit,
                                  const struct what_if *outcomes, size_t position)
{
    struct edit_result result = {.refusal.reason = REFUSED_NO_MATCH};
    bool unknown = false;
    if (edit_is_unselected(session, edit))
        return result;
    for (size_t i = 0; i < session->engine->networks.count; i++) {
        const struct network *network = &session->engine->networks.at[i];
        result.applied |= outcomes[i].matched[position];
        unknown |= unknown_table_doubt(network, edit->router).reason ||
                   unknown_table_doubt(network, edit->neighbor).reason;
        if (outcomes[i].refusals[position].reason > REFUSED_NO_MATCH) {
            result.refusal = outcomes[i].refusals[position];
            result.refuser = network->captured;
        }
    }
    result.is_error = !result.applied && (result.refuser || !unknown);
    return result;
}

static void require_line_applied(const struct session *session, const char *path,
                                 const struct plan_line *line, const struct what_if *outcomes,
                                 size_t position)
{
    struct edit_result result = edit_result_of(session, &line->edit, outcomes, position);
    if (result.is_error)
        die("%s", line_refusal(session, path, line, result.refusal));
    if (result.refuser)
        say_warning("%s (in %s only)", line_refusal(session, path, line, result.refusal),
                    instance_text(result.refuser).text);
    else if (!result.applied && !edit_is_unselected(session, &line->edit))
        say_warning("%s:%zu: the line changes nothing here: the input lacks the router-LSA", path,
                    line->number);
}

void require_plan_applied(const struct session *session, const struct chosen_plan *chosen,
                          const struct what_if *outcomes)
{
    size_t position = 0;
    for (size_t i = 0; i < chosen->steps; i++)
        VEC_EACH (const struct plan_line, line, chosen->plan.at[i].lines)
            if (line->kind == PLAN_EDIT)
                require_line_applied(session, chosen->path, line, outcomes, position++);
}
