#include "cli/program.h"

#include <unistd.h>

#include "cli/input/file_kind.h"
#include "cli/input/input.h"
#include "cli/options/arguments.h"
#include "cli/options/help.h"
#include "cli/output/file.h"
#include "cli/output/style.h"
#include "cli/progress.h"

static bool wants_color(const struct invocation *invocation, bool terminal)
{
    enum { AUTO, ALWAYS, NEVER };
    int when = option_choice(invocation, "color", CHOICES("auto", "always", "never"), AUTO);
    styles_use_256_colors(environment_has_256_colors());
    return when == ALWAYS || (when == AUTO && terminal && environment_allows_color());
}

static enum format chosen_format(const struct invocation *invocation)
{
    bool json = option_flag(invocation, "json");
    bool csv = option_flag(invocation, "csv");
    if (json && csv)
        die("choose one of --json and --csv");
    if (json)
        return FORMAT_JSON;
    return csv ? FORMAT_CSV : FORMAT_TEXT;
}

/* Any other option's value may name a file to read, as that of --names does. */
static void protect_inputs(const struct invocation *invocation, const char *path)
{
    for (size_t i = 0; i < invocation->files.count; i++)
        output_file_spare(path, invocation->files.at[i]);
    VEC_EACH (const struct option_value, value, invocation->options)
        if (strcmp(value->spec->name, "output") != 0)
            output_file_spare(path, value->text);
}

/* The shell turns "-o a*.pcap" into an output and inputs. A capture cannot be made again. */
static void protect_recordings(const struct invocation *invocation, const char *path)
{
    if (option_flag(invocation, "force"))
        return;
    struct file_kind kind = file_kind_of(invocation->pool, path);
    if (kind.name && !(kind.is_capture && invocation->command == command_named("export")))
        die("%s is %s; give -o another file, or --force to replace it", path, kind.name);
}

static void open_output(struct invocation *invocation)
{
    enum format format = chosen_format(invocation);
    const char *path = option_text(invocation, "output");
    struct out *out = NULL;
    if (path && strcmp(path, "-") != 0) {
        protect_inputs(invocation, path);
        protect_recordings(invocation, path);
        out = output_file_open(invocation->pool, path);
    } else {
        out = out_to_descriptor(invocation->pool, STDOUT_FILENO, "standard output");
    }
    out->format = format;
    out->color = wants_color(invocation, out->terminal) && format == FORMAT_TEXT;
    out->show_secrets = option_flag(invocation, "show-secrets");
    out->names = invocation->names = names_new(invocation->pool);
    messages_accompany(out, wants_color(invocation, isatty(STDERR_FILENO)));
    invocation->out = out;
}

static enum exit_status run(struct invocation *invocation, char *const *words)
{
    enum request request = *words ? arguments_parse(invocation, words) : REQUEST_HELP;
    if (!*words) {
        invocation->out = out_to_descriptor(invocation->pool, STDERR_FILENO, "standard error");
        help_program(invocation->out);
        return STATUS_TROUBLE;
    }
    open_output(invocation);
    if (request == REQUEST_RUN) {
        input_read_lists(invocation);
        progress_start();
        enum exit_status status = invocation->command->run(invocation);
        progress_stop();
        return invocation->input_failed ? STATUS_TROUBLE : status;
    }
    if (request == REQUEST_VERSION)
        out_text(invocation->out, "ospfscope " OSPFSCOPE_VERSION "\n");
    else if (invocation->command)
        help_command(invocation->out, invocation->command);
    else
        help_program(invocation->out);
    return STATUS_OK;
}

enum exit_status program_run(struct invocation *invocation, char *const *words)
{
    enum exit_status status = run(invocation, words);
    out_flush(invocation->out);
    if (status != STATUS_TROUBLE)
        output_file_commit(invocation->out);
    else if (output_file_pending())
        say_note("%s was not written", invocation->out->name);
    messages_accompany(NULL, false);
    return status;
}
