#include "cli/options/help.h"

#include "cli/options/arguments.h"

enum { STATUS_COLUMN = 5, SUMMARY_COLUMN = 14, HELP_COLUMN = 30 };

static void heading(struct out *out, const char *title)
{
    out_char(out, '\n');
    out_styled(out, STYLE_HEADING, title);
    out_text(out, ":\n");
}

static void entry(struct out *out, const char *term, size_t column, const char *meaning)
{
    size_t used = 2 + strlen(term);
    out_spaces(out, 2);
    out_styled(out, STYLE_NAME, term);
    if (used + 2 > column) {
        out_char(out, '\n');
        used = 0;
    }
    out_spaces(out, column - used);
    out_wrapped(out, column, column, meaning);
}

static void examples(struct out *out, const char *lines)
{
    heading(out, strchr(lines, '\n') ? "Examples" : "Example");
    while (*lines) {
        size_t length = strcspn(lines, "\n");
        out_spaces(out, 2);
        out_bytes(out, lines, length);
        out_char(out, '\n');
        lines += length + (lines[length] != '\0');
    }
}

void help_program(struct out *out)
{
    out_text(out, "Usage: ospfscope [COMMAND] [OPTION...] FILE...\n\n");
    out_paragraph(out, 0,
                  "Rebuilds an OSPF network from packet captures or from the database that a "
                  "router printed, and computes each router's routes. Several files are one "
                  "network, and - is standard input. With no command, it gives the summary.");
#define JOB(title) heading(out, title);
#define COMMAND(name) entry(out, #name, SUMMARY_COLUMN, command_named(#name)->summary);
#include "cli/commands.def"
#undef COMMAND
#undef JOB
    examples(out, "ospfscope captures/core1-database.txt\n"
                  "ospfscope routes --router edge1 captures/mt-v2.pcap");
    heading(out, "Exit status");
    entry(out, "0", STATUS_COLUMN, "success");
    entry(out, "1", STATUS_COLUMN, "a fault, a loss or a difference was found");
    entry(out, "2", STATUS_COLUMN, "bad usage or unreadable input");
    out_char(out, '\n');
    out_paragraph(out, 0,
                  "'ospfscope COMMAND --help' lists a command's options, and 'ospfscope "
                  "--version' gives the version.");
}

static void option_entry(struct out *out, const struct option_spec *spec)
{
    const char letter[] = {'-', spec->letter, ',', '\0'};
    const char *term =
        pool_printf(out->pool, "%3s --%s%s%s", spec->letter ? letter : "", spec->name,
                    spec->argument ? " " : "", spec->argument ? spec->argument : "");
    entry(out, term, HELP_COLUMN,
          pool_printf(out->pool, "%s%s", spec->help, spec->repeatable ? " (repeatable)" : ""));
}

/* Lists the options that share the title of the one at `first`, and strikes them off. */
static void option_section(struct out *out, struct option_set *set, size_t first)
{
    const char *title = set->all.at[first].title;
    heading(out, title);
    VEC_EACH (struct titled_option, option, set->all) {
        if (option->title && strcmp(option->title, title) == 0) {
            option_entry(out, option->spec);
            option->title = NULL;
        }
    }
}

void help_command(struct out *out, const struct command *command)
{
    out_printf(out, "Usage: ospfscope %s [OPTION...] FILE...\n\n", command->name);
    out_paragraph(out, 0, command->description);
    struct option_set set = command_options(out->pool, command);
    for (size_t i = 0; i < set.all.count; i++)
        if (set.all.at[i].title)
            option_section(out, &set, i);
    examples(out, command->example);
}
