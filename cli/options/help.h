/* What --help prints. */
#ifndef CLI_OPTIONS_HELP_H
#define CLI_OPTIONS_HELP_H

#include "cli/command.h"

void help_program(struct out *out);
void help_command(struct out *out, const struct command *command);

#endif
