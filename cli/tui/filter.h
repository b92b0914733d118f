/* What is typed at the filter's prompt: terms, which must all match. docs/browse.md has the rules.
 */
#ifndef CLI_TUI_FILTER_H
#define CLI_TUI_FILTER_H

#include "cli/tui/word.h"

struct filter;

/* The names of a pane's columns. */
struct column_names {
    const char **at;
    size_t count, capacity;
};

struct filter_setting {
    struct column_names columns;
    const struct names *names;
    bool typing; /* the last term may be unfinished */
};

/* The pool owns both. Any text is a filter. A search is a filter of one term, taken literally. */
struct filter *filter_parse(struct pool *pool, const char *text,
                            const struct filter_setting *setting);
struct filter *filter_of_search(struct pool *pool, const char *text, const struct names *names);
/* A sentence, untrusted, about a term that may not do what was meant; or NULL. */
const char *filter_remark(const struct filter *filter);
/* `row` has tabs between its cells and no styles. It is changed. */
enum match_quality filter_match(const struct filter *filter, char *row);

/* filter_compare.c: numbers with their units, times of day and addresses. In lower case. */
bool is_comparable(const char *value);
/* `relation` is of the characters <, > and =. False if the cell has no value of that kind. */
bool cell_compares(const char *cell, const char *relation, const char *value);

#endif
