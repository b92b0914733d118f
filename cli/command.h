/*
 * What a command is, and what it is given. Each file in commands/ defines one:
 *
 *     const struct command routes_command = {
 *         .name = "routes",
 *         .summary = "any router's table, in any topology",
 *         .description = "Computes ...",
 *         .example = "ospfscope routes --router 10.0.0.1 capture.pcapng",
 *         .options = options,
 *         .groups = {&router_options, &selection_options, &output_options},
 *         .run = run,
 *     };
 */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include "cli/message.h"
#include "cli/options/option_groups.h"
#include "cli/output/out.h"

struct command {
    const char *name;
    const char *summary;               /* one line, in lower case */
    const char *description;           /* paragraphs, which --help wraps */
    const char *example;               /* one command line or several */
    const struct option_spec *options; /* its own, or NULL; they override a group's */
    const struct option_group *groups[MAX_OPTION_GROUPS]; /* all commands take input_options too */
    bool files_optional;                                  /* it may run with no FILE */
    enum exit_status (*run)(struct invocation *invocation);
};

struct invocation {
    struct pool *pool; /* the root: a failure in it prints the reason and exits with 2 */
    const struct command *command;
    VEC(const char *) files;
    VEC(struct option_value) options; /* in the order given; read them through options.h */
    struct names *names;  /* those of --names; give them to each database, which adds to them */
    struct keyring *keys; /* those of --keys, or NULL */
    struct printed_text *printed_text; /* keeps the lines of printouts; NULL but in browse */
    struct out *out;                   /* flushed and closed when `run` returns */
    bool input_failed;                 /* turns whatever `run` returns into STATUS_TROUBLE */
};

/* NULL past the last one, and for an unknown name. */
const struct command *command_at(size_t position);
const struct command *command_named(const char *name);

#endif
