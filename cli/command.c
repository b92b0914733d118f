#include "cli/command.h"

/* Weak, so that the program links with whichever commands it is built from. */
#define COMMAND(name) extern const struct command name##_command __attribute__((weak));
#include "cli/commands.def"
#undef COMMAND

static const struct command *const commands[] = {
#define COMMAND(name) &name##_command,
#include "cli/commands.def"
#undef COMMAND
};

const struct command *command_at(size_t position)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (commands[i] && position-- == 0)
            return commands[i];
    return NULL;
}

const struct command *command_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (commands[i] && strcmp(commands[i]->name, name) == 0)
            return commands[i];
    return NULL;
}
