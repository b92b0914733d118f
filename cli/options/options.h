/* Options are tables, and their values are looked up by long name. A bad value ends the run. */
#ifndef CLI_OPTIONS_OPTIONS_H
#define CLI_OPTIONS_OPTIONS_H

#include <stdbool.h>

#include "libparse/base/vec.h"

enum { MAX_OPTION_GROUPS = 10 };

struct invocation;

struct option_spec {
    const char *name;     /* without its dashes; NULL ends a table */
    char letter;          /* the short form, or 0 */
    const char *argument; /* what --help calls the value; NULL for a flag */
    const char *help;
    bool repeatable;
};

struct option_group {
    const char *title;                 /* its heading in --help; groups may share one */
    const struct option_spec *options; /* may be NULL */
    const struct option_group *includes[MAX_OPTION_GROUPS];
};

struct option_value {
    const struct option_spec *spec;
    const char *text; /* "" for a flag */
};

struct text_list {
    const char **at;
    size_t count;
};

/* Whether the option was given. One that the command does not take never is. */
bool option_flag(const struct invocation *invocation, const char *name);
/* NULL if not given. */
const char *option_text(const struct invocation *invocation, const char *name);
/* Every value of a repeatable option, in the invocation's pool. */
struct text_list option_list(const struct invocation *invocation, const char *name);
/* The same, with each value split at its commas. */
struct text_list option_words(const struct invocation *invocation, const char *name);
int64_t option_number(const struct invocation *invocation, const char *name, int64_t least,
                      int64_t most, int64_t fallback);
/* The value's position among `choices`, which end with NULL. */
int option_choice(const struct invocation *invocation, const char *name, const char *const *choices,
                  int fallback);
#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The same checks, for one word or part of the value of option `name`. */
int64_t require_number(const char *name, const char *text, int64_t least, int64_t most);
int require_choice(const char *name, const char *text, const char *const *choices);
/* Decimal digits and nothing else. */
bool number_parse(const char *text, int64_t *number);
/* An area or a Link State ID, as 1 or as 0.0.0.1. */
bool id_or_number_parse(const char *text, uint32_t *id);

#endif
