/* Writing a file from the screen. It appears whole or not at all, and no error ends the run. */
#ifndef CLI_TUI_SAVE_H
#define CLI_TUI_SAVE_H

#include <stdio.h>

#include "cli/tui/browser.h"

struct saving {
    struct question question;
    /* Runs as a job, with its pool. Gives what it wrote, as "7 rows". `path` is only a name. */
    const char *(*write)(struct browser *browser, struct pool *pool, FILE *file, const char *path);
    void (*saved)(struct browser *browser, const char *path); /* once it is in place; may be NULL */
};

#define SAVING(words, writer)                                                                      \
    {                                                                                              \
        {.prompt = (words), .typed = save_as}, (writer), NULL                                      \
    }

/* `saving` is static. It refuses an input or a capture, and asks before it replaces a file. */
void save_ask(struct browser *browser, const struct saving *saving);
bool save_as(struct browser *browser, const char *name);

bool has_extension(const char *path, const char *extension);

#endif
