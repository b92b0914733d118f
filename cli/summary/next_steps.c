/* Command lines that can be pasted as they are. */
#include "cli/options/arguments.h"
#include "cli/summary/summary.h"
#include "libspf/analysis/inventory.h"

enum { QUOTED_FILES = 3 };

#define PLAIN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:@"

struct next_steps {
    struct table *table;
    const struct invocation *invocation;
};

static bool is_plain(const char *word)
{
    return *word && !word[strspn(word, PLAIN_CHARACTERS)];
}

void write_shell_word(struct out *out, const char *word)
{
    const char *quote = is_plain(word) ? "" : "'";
    out_printf(out, " %s", quote);
    while (*word) {
        size_t length = strcspn(word, "'");
        out_untrusted_bytes(out, word, length);
        out_text(out, word[length] ? "'\\''" : "");
        word += length + (word[length] != '\0');
    }
    out_text(out, quote);
}

/* The options that shaped this summary, as far as the command takes them, and the files. */
static void write_inputs(struct out *out, const struct invocation *invocation,
                         const struct command *command)
{
    struct option_set taken = command_options(out->pool, command);
    VEC_EACH (const struct option_value, value, invocation->options) {
        VEC_EACH (const struct titled_option, option, taken.all) {
            if (option->spec != value->spec || !option->spec->argument ||
                strcmp(option->title, "Output") == 0)
                continue;
            out_printf(out, " --%s", value->spec->name);
            write_shell_word(out, value->text);
        }
    }
    if (invocation->files.count > QUOTED_FILES)
        out_text(out, " FILE...");
    for (size_t i = 0; i < invocation->files.count && invocation->files.count <= QUOTED_FILES; i++)
        write_shell_word(out, invocation->files.at[i]);
}

static void advise(const struct next_steps *steps, const char *purpose, const char *name,
                   const char *options)
{
    const struct command *command = command_named(name);
    cell_text(steps->table, purpose);
    cell_style(steps->table, STYLE_NAME);
    struct out *line = cell_open(steps->table);
    out_printf(line, "ospfscope %s%s", name, options);
    write_inputs(line, steps->invocation, command);
    cell_close(steps->table);
    table_end_row(steps->table);
}

static const char *router_word(const struct model *model, uint32_t router)
{
    const char *name = names_find(model->instance->names, router);
    bool usable = names_suffice(model->instance->names, router) && is_plain(name) && *name != '-' &&
                  strcmp(name, "all") != 0 && !strchr(name, ':');
    return pool_printf(model->pool, "%s", usable ? name : id_text(router).text);
}

static void advise_on_routes(const struct next_steps *steps, const struct model *model)
{
    uint32_t first = default_router(model, NULL)->id;
    uint32_t last = VEC_LAST(model->routers)->id;
    uint32_t other = last == first ? model->routers.at[0].id : last;
    const char *from = router_word(model, first);
    advise(steps, "a router's table", "routes", pool_printf(model->pool, " --router %s", from));
    if (other != first)
        advise(steps, "a packet's path", "path",
               pool_printf(model->pool, " --from %s --to %s", from, router_word(model, other)));
    if (has_other_topologies(model)) {
        advise(steps, "each topology", "topologies", "");
        advise(steps, "the migration's stage", "audit", "");
    }
}

void summarize_next_steps(struct out *out, const struct session *session)
{
    static const struct column columns[] = {{0}, {0}};
    const struct model *largest = session->engine->networks.at[0].model;
    VEC_EACH (const struct network, network, session->engine->networks)
        if (network->model->routers.count > largest->routers.count)
            largest = network->model;
    out_char(out, '\n');
    out_styled(out, STYLE_HEADING, "Next");
    struct next_steps steps = {summary_table(out, columns, COUNT_OF(columns)), session->invocation};
    if (largest->routers.count) {
        advise_on_routes(&steps, largest);
        advise(&steps, "the database", "lsdb", "");
    } else if (reader_counts(session->reader)->packets) {
        advise(&steps, "the neighbors", "neighbors", "");
        advise(&steps, "every field", "decode", " -v");
    }
    advise(&steps, "the findings", "check", "");
    advise(&steps, "the full-screen view", "browse", "");
    (void)table_finish(steps.table);
}
