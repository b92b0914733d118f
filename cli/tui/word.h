/* Finding what the user typed in a row. A number or an address matches whole. */
#ifndef CLI_TUI_WORD_H
#define CLI_TUI_WORD_H

#include "libspf/lsdb/names.h"

enum match_quality {
    NO_MATCH,
    UNFINISHED_MATCH, /* it may match once more is typed, as 10.0.0.4 may become 10.0.0.40 */
    WHOLE_MATCH,
};

struct word;

/* The pool owns it. It may hold spaces. A router's name stands for its id too, and the reverse. */
struct word *word_new(struct pool *pool, const char *text, const struct names *names);
/* `text` is in lower case, and has no styles. */
enum match_quality word_find(const struct word *word, const char *text);
/* How well `word` matches at `at`, where a line has it, by the characters on either side. */
enum match_quality word_match_at(const char *word, const char *line, const char *at);

/* In place, and only ASCII. Gives `text`. */
char *lower_case(char *text);
/* In place: a whole row as the screen has it, with spaces for tabs and no id after a name. */
char *without_ids(char *text);

#endif
