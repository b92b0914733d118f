/* The command line that gives what a view shows. */
#include "cli/options/arguments.h"
#include "cli/summary/summary.h"
#include "cli/tui/keys.h"

struct command_line {
    struct out *out;
    const struct browse_state *state;
    struct option_set taken;
    bool ignores_time, uses_whole_plan;
    bool has_topology; /* which confines the what-if options to it */
    bool compares_topologies;
    bool may_differ; /* the options put an edit in too few topologies */
};

void command_line_begin(struct command_line *line, const char *command)
{
    out_printf(line->out, "ospfscope %s", command);
    line->taken = command_options(line->out->pool, command_named(command));
}

static bool takes(const struct command_line *line, const char *option)
{
    VEC_EACH (const struct titled_option, taken, line->taken.all)
        if (strcmp(taken->spec->name, option) == 0)
            return true;
    return false;
}

/* An option that the command does not take is left out. */
void command_line_add(struct command_line *line, const char *option, const char *value)
{
    if (!takes(line, option))
        return;
    out_printf(line->out, " --%s", option);
    if (value)
        write_shell_word(line->out, value);
    line->has_topology |= strcmp(option, "topology") == 0 && value && strcmp(value, "all") != 0;
}

void command_line_add_root(struct command_line *line, const char *option)
{
    if (line->state->has_root)
        command_line_add(line, option, id_text(line->state->root).text);
}

void command_line_add_area(struct command_line *line)
{
    if (line->state->has_area)
        command_line_add(line, "area", id_text(line->state->area).text);
}

void command_line_ignore_time(struct command_line *line)
{
    line->ignores_time = true;
}

void command_line_compare_topologies(struct command_line *line)
{
    line->compares_topologies = true;
}

void command_line_use_whole_plan(struct command_line *line)
{
    line->uses_whole_plan = true;
}

/* The present edits, as some steps of the plan's file and those that come after them. */
struct split_edits {
    size_t saved_steps;
    struct plan_edits rest;
};

static struct split_edits split_edits(struct pool *pool, const struct browse_state *state)
{
    struct split_edits split = {0, state_networks(state)->edits};
    const struct plan *file = state->plan_file ? &state->plan_file->plan : NULL;
    for (size_t steps = file ? file->count : 0; steps; steps--) {
        struct plan_edits saved = plan_edits(pool, file, steps);
        if (steps > state->step || !saved.count || edits_in_common(saved, split.rest) < saved.count)
            continue;
        split.saved_steps = steps;
        split.rest.at += saved.count;
        split.rest.count -= saved.count;
        break;
    }
    return split;
}

bool user_edits_are_in_every_topology(const struct browse_state *state)
{
    struct pool *pool = pool_new(state->pool);
    struct plan_edits rest = split_edits(pool, state).rest;
    pool_free(pool);
    VEC_EACH (const struct edit, edit, rest)
        if (edit->one_topology)
            return false;
    return true;
}

void command_line_add_topology(struct command_line *line)
{
    if (line->state->topology || !user_edits_are_in_every_topology(line->state))
        command_line_add(line, "topology", number_text(line->state->topology).text);
}

void command_line_narrow_to_topology(struct command_line *line)
{
    if (!line->state->simulated || !user_edits_are_in_every_topology(line->state))
        command_line_add(line, "topology", number_text(line->state->topology).text);
}

static void add_state(struct command_line *line)
{
    const struct browse_state *state = line->state;
    if (state->end->session->engine->networks.count > 1 ||
        state->end->session->packets_not_selected) {
        command_line_add(line, "ospf", number_text(state->version).text);
        command_line_add(line, "instance", number_text(state->instance).text);
    }
    if (state->time_option && !line->ignores_time)
        command_line_add(line, "at", state->time_option);
    if (state->before && state->before->time_option && takes(line, "before"))
        command_line_add(line, "since", state->before->time_option);
}

/* Virtual links and DRs are shared by all topologies, so an edit in one may show in another. */
static bool may_affect_other_topologies(const struct browse_state *state, const struct edit *edit)
{
    const struct network *network = state_network(state);
    if (!network)
        return false;
    VEC_EACH (const struct area, area, network->captured->areas) {
        VEC_EACH (const struct link, link, area->links)
            if (link->type == LINK_VIRTUAL)
                return true;
        VEC_EACH (const struct lan, lan, area->lans)
            if (edit->kind == EDIT_FAIL_ROUTER && lan->dr == edit->router)
                return true;
    }
    return false;
}

/* False if no option says the same. An edit of another instance or topology is left out. */
static bool add_edit(struct command_line *line, struct edit edit)
{
    if (!edit_is_for(&edit, line->state->version, line->state->instance))
        return true;
    if (edit.kind > EDIT_ADD_LINK || edit.scope != IN_NETWORK || edit.one_interface)
        return false;
    bool is_left_out =
        edit.one_topology && (!line->has_topology || edit.topology != line->state->topology);
    bool is_confined = !edit.one_topology && line->has_topology;
    if (is_left_out || is_confined)
        line->may_differ |= !line->has_topology || line->compares_topologies ||
                            may_affect_other_topologies(line->state, &edit);
    if (is_left_out)
        return true;
    struct out *text = out_to_memory(line->out->pool, NULL);
    edit.one_topology = edit.one_instance = false;
    edit.version = 0;
    out_plan_line(text, &(struct plan_line){.kind = PLAN_EDIT, .edit = edit});
    command_line_add(line, edit_forms[edit.kind].word, strchr(out_string(text), ' ') + 1);
    return true;
}

/* False if it takes a plan file that is not written yet. */
static bool add_edits(struct command_line *line)
{
    const struct browse_state *state = line->state;
    if (!takes(line, "plan") || !state->draft->plan.count)
        return true;
    if (line->uses_whole_plan) {
        if (state_plan_is_saved(state))
            command_line_add(line, "plan", state->plan_path);
        return state_plan_is_saved(state);
    }
    struct split_edits split = split_edits(line->out->pool, state);
    if (split.saved_steps) {
        command_line_add(line, "plan", state->plan_path);
        command_line_add(line, "step", number_text(split.saved_steps).text);
    }
    VEC_EACH (const struct edit, edit, split.rest)
        if (!add_edit(line, *edit))
            return false;
    return true;
}

/* The options that no key changes, and the files. */
static void add_inputs(struct command_line *line, const struct invocation *invocation)
{
    static const char *const changing[] = {
        "router",      "topology", "area",  "ospf",     "instance",  "at",   "fail-link",
        "fail-router", "set-cost", "drain", "add-link", "fail-srlg", "plan", "step"};
    VEC_EACH (const struct option_value, value, invocation->options) {
        size_t i = 0;
        while (i < COUNT_OF(changing) && strcmp(changing[i], value->spec->name) != 0)
            i++;
        bool is_time = strcmp(value->spec->name, "before") == 0 && line->state->before &&
                       line->state->before->time_option;
        if (i == COUNT_OF(changing) && !is_time)
            command_line_add(line, value->spec->name, value->spec->argument ? value->text : NULL);
    }
    for (size_t i = 0; i < invocation->files.count; i++)
        write_shell_word(line->out, invocation->files.at[i]);
}

void show_command_line(struct browser *browser, size_t which)
{
    struct pool *pool = pool_new(browser->pool);
    struct command_line line = {.out = out_to_memory(pool, NULL), .state = browser->state};
    (void)which;
    if (browser_obstacle(browser))
        command_line_begin(&line, "summary");
    else
        browser_page(browser)->view->command(browser, &line);
    add_state(&line);
    bool is_true = add_edits(&line);
    add_inputs(&line, browser->invocation);
    if (!is_true)
        out_text(browser->message, "Save the plan first, with W: no option gives these edits");
    else if (line.may_differ)
        out_padded(browser->message,
                   "Save the plan first, with W. Without it, the answer may differ:",
                   (size_t)browser->screen.width);
    out_text(browser->message, is_true ? out_string(line.out) : "");
    pool_free(pool);
}
