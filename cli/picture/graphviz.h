/* Runs Graphviz's dot, found on PATH, with no shell. */
#ifndef CLI_PICTURE_GRAPHVIZ_H
#define CLI_PICTURE_GRAPHVIZ_H

#include "cli/output/out.h"

/*
 * Turns the DOT in `source` into `format`, such as "svg", in `result`; both are writers to memory.
 * Gives NULL, or else what went wrong: an untrusted clause in the result's pool.
 */
const char *graphviz_run(const char *format, const struct out *source, struct out *result);

#endif
