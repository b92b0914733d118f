#include "cli/options/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, substitutions and swaps of neighbors, each counting one. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_SUGGESTION + 1] = {{0}};
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        const size_t *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            row[j] = least(least(above[j], row[j - 1]) + 1,
                           above[j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                row[j] = least(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

struct suggestion suggestion_for(const char *typed)
{
    return (struct suggestion){.typed = typed};
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate)
{
    size_t typed = strlen(suggestion->typed);
    size_t length = strlen(candidate);
    if (typed > LONGEST_SUGGESTION || length > LONGEST_SUGGESTION)
        return;
    size_t distance = edit_distance(suggestion->typed, typed, candidate, length);
    bool abbreviated = typed >= 3 && strncasecmp(suggestion->typed, candidate, typed) == 0;
    if (abbreviated)
        distance = least(distance, 1);
    if (distance > (typed + 1) / 3 || (suggestion->found && distance >= suggestion->distance))
        return;
    suggestion->found = true;
    suggestion->distance = distance;
    memcpy(suggestion->best, candidate, length + 1);
}

const char *suggestion_hint(struct suggestion *suggestion, const char *prefix)
{
    if (suggestion->found)
        (void)snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean '%.8s%s'?",
                       prefix, suggestion->best);
    return suggestion->hint;
}
