/* One command line, from its words to its output. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "cli/command.h"

/* `invocation` is zero but for its pool. NULL ends the words, which lack the program's name. */
enum exit_status program_run(struct invocation *invocation, char *const *words);

#endif
