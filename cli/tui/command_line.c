/* The command line that gives what a view shows. */
#include "cli/options/arguments.h"
#include "cli/summary/summary.h"
#include "cli/tui/keys.h"

struct command_line {
    struct out *out;
    const struct world *world;
    struct option_set taken;
    bool ignores_time;
};

void command_line_begin(struct command_line *line, const char *command)
{
    out_printf(line->out, "ospfscope %s", command);
    line->taken = command_options(line->out->pool, command_named(command));
}

/* An option that the command does not take is left out. */
void command_line_add(struct command_line *line, const char *option, const char *value)
{
    VEC_EACH (const struct titled_option, taken, line->taken.all) {
        if (strcmp(taken->spec->name, option) != 0)
            continue;
        out_printf(line->out, " --%s", option);
        if (value)
            write_shell_word(line->out, value);
    }
}

void command_line_add_root(struct command_line *line, const char *option)
{
    if (line->world->has_root)
        command_line_add(line, option, id_text(line->world->root).text);
}

void command_line_add_area(struct command_line *line)
{
    if (line->world->has_area)
        command_line_add(line, "area", id_text(line->world->area).text);
}

void command_line_ignore_time(struct command_line *line)
{
    line->ignores_time = true;
}

bool trials_are_in_every_topology(const struct world *world)
{
    VEC_EACH (const struct trial, trial, world->trials)
        if (trial->edit.one_topology)
            return false;
    return true;
}

void command_line_add_topology(struct command_line *line)
{
    if (line->world->topology || !trials_are_in_every_topology(line->world))
        command_line_add(line, "topology", number_text(line->world->topology).text);
}

static void add_world(struct command_line *line)
{
    const struct world *world = line->world;
    if (world->end->session->networks.count > 1 || world->end->session->packets_not_selected) {
        command_line_add(line, "ospf", number_text(world->version).text);
        command_line_add(line, "instance", number_text(world->instance).text);
    }
    if (world->time_option && !line->ignores_time)
        command_line_add(line, "at", world->time_option);
    VEC_EACH (const struct trial, trial, world->trials)
        if (!trial->edit.one_topology || trial->edit.topology == world->topology)
            command_line_add(line, what_if_options.options[trial->edit.kind].name, trial->value);
}

/* The options that no key changes, and the files. */
static void add_inputs(struct command_line *line, const struct invocation *invocation)
{
    static const char *const changing[] = {"router",    "topology",    "area",
                                           "ospf",      "instance",    "at",
                                           "fail-link", "fail-router", "set-cost"};
    VEC_EACH (const struct option_value, value, invocation->options) {
        size_t i = 0;
        while (i < COUNT_OF(changing) && strcmp(changing[i], value->spec->name) != 0)
            i++;
        if (i == COUNT_OF(changing))
            command_line_add(line, value->spec->name, value->spec->argument ? value->text : NULL);
    }
    for (size_t i = 0; i < invocation->files.count; i++)
        write_shell_word(line->out, invocation->files.at[i]);
}

void show_command_line(struct browser *browser, size_t which)
{
    struct pool *pool = pool_new(browser->pool);
    struct command_line line = {.out = out_to_memory(pool, NULL), .world = browser->world};
    (void)which;
    if (browser_obstacle(browser))
        command_line_begin(&line, "summary");
    else
        browser_page(browser)->view->command(browser, &line);
    add_world(&line);
    add_inputs(&line, browser->invocation);
    out_text(browser->message, out_string(line.out));
    pool_free(pool);
}
