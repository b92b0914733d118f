/* The file of -o, of which a run has one. It appears whole or not at all. */
#ifndef CLI_OUTPUT_FILE_H
#define CLI_OUTPUT_FILE_H

#include <limits.h>

#include "cli/output/out.h"

/* A temporary file, and the file beside it whose place it is to take. */
struct replacement {
    char temporary[PATH_MAX], destination[PATH_MAX];
};

/* Creates the temporary file for a regular or new file. Gives its descriptor, or -1 and errno. */
int replacement_open(struct replacement *names, const char *path);

/* Whether writing `path` would replace `input`, which may be "-". The second then ends the run. */
bool output_file_replaces(const char *path, const char *input);
void output_file_spare(const char *path, const char *input);
/* Writes to a temporary file beside `path`, but directly to a device or a pipe. */
struct out *output_file_open(struct pool *pool, const char *path);
/* Whether there is a temporary file. An exit or a fatal signal removes it. */
bool output_file_pending(void);
/* Puts the temporary file, if there is one, in its place. */
void output_file_commit(struct out *out);

#endif
