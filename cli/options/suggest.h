/* The nearest match for a mistyped word: offer each candidate, then take the hint. */
#ifndef CLI_OPTIONS_SUGGEST_H
#define CLI_OPTIONS_SUGGEST_H

#include <stdbool.h>
#include <stddef.h>

enum { LONGEST_SUGGESTION = 80 };

struct suggestion {
    const char *typed;
    bool found; /* a candidate was near enough to be what was meant */
    size_t distance;
    char best[LONGEST_SUGGESTION + 1];
    char hint[LONGEST_SUGGESTION + 32];
};

struct suggestion suggestion_for(const char *typed);
/* The candidate is copied. Of equally near ones, the first stays. */
void suggestion_offer(struct suggestion *suggestion, const char *candidate);
/* "; did you mean '<prefix><best>'?" or "", to end a message with. The suggestion owns it. */
const char *suggestion_hint(struct suggestion *suggestion, const char *prefix);

#endif
