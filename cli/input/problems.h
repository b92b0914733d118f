/* Tells the user what the libraries report about bad input. */
#ifndef CLI_INPUT_PROBLEMS_H
#define CLI_INPUT_PROBLEMS_H

#include "cli/command.h"
#include "libparse/base/problem.h"

struct problems {
    struct invocation *invocation; /* an unreadable file sets its `input_failed` */
    const char *const *paths;      /* what a frame_ref's file counts */
    bool show_all;                 /* rather than the first few of each kind */
    uint64_t counts[PROBLEM_KINDS];
};

/* Prints "file: frame N: cause". `problems` must outlive the reporter. */
struct reporter problems_reporter(struct problems *problems);
/* Says how many were not shown. */
void problems_finish(const struct problems *problems);

/* The path, or "standard input" for "-". */
const char *input_name(const char *path);

#endif
