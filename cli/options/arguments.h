/* From the command line to an invocation. */
#ifndef CLI_OPTIONS_ARGUMENTS_H
#define CLI_OPTIONS_ARGUMENTS_H

#include "cli/command.h"

enum request { REQUEST_RUN, REQUEST_HELP, REQUEST_VERSION };

/*
 * Fills in the command, files and options from `words`, which end with NULL. Bad usage ends the
 * run. The command is NULL when the help asked for is the program's.
 */
enum request arguments_parse(struct invocation *invocation, char *const *words);

struct titled_option {
    const char *title;
    const struct option_spec *spec;
};

struct option_set {
    VEC(struct titled_option) all;
};

/* Each option that the command takes, once; the pool owns the result. */
struct option_set command_options(struct pool *pool, const struct command *command);

#endif
