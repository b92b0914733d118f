/* The lines of printouts, kept so that an LSA can be shown as its router printed it. */
#ifndef CLI_INPUT_PRINTED_TEXT_H
#define CLI_INPUT_PRINTED_TEXT_H

#include "libparse/printout/printout.h"

struct kept_line {
    uint32_t number;
    unsigned indent;
    const char *text; /* untrusted; NULL if it is no part of an LSA, or may hold a password */
    bool too_long;    /* and so not kept either */
};

struct kept_lines {
    const struct kept_line *at;
    size_t count;
};

struct printed_text;

struct printed_text *printed_text_new(struct pool *pool);
/* For one reading of these files. The paths must last as long as the text. */
struct line_keeper *printed_text_keeper(struct printed_text *text, const char *const *paths);
/* Those of the LSA that begins at that line, without the empty ones. `path` is among `paths`. */
struct kept_lines printed_text_of_lsa(const struct printed_text *text, const char *path,
                                      uint32_t first_line);

#endif
