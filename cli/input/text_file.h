/* A user's text file, however an editor or a spreadsheet saved it. */
#ifndef CLI_INPUT_TEXT_FILE_H
#define CLI_INPUT_TEXT_FILE_H

#include <stdbool.h>

#include "libparse/base/vec.h"

struct text_line {
    size_t number;
    const char *text; /* UTF-8, trimmed */
};

struct text_lines {
    struct text_line *at;
    size_t count, capacity;
};

/*
 * All of it as UTF-8, from UTF-8 or UTF-16; a byte that is not UTF-8 is read as Windows-1252, which
 * holds Latin-1. A file that is unreadable, huge or no text ends the run. The pool owns all
 * results.
 */
char *text_file_whole(struct pool *pool, const char *path);
/* The lines that are neither blank nor a comment. It cuts up the text. */
struct text_lines text_lines_of(struct pool *pool, char *text);
/* Both of those. */
struct text_lines text_file_read(struct pool *pool, const char *path);

/* What may separate a line's cells, in the order to try them. A space stands for any blanks. */
#define TEXT_SEPARATORS ",;\t "

struct text_cells {
    const char **at;
    size_t count, capacity;
};

/* Trimmed and unquoted, up to a # that follows a blank, and without empty ones at the end. */
struct text_cells text_cells(struct pool *pool, const char *line, char separator);
/* Whether the cell is one of the words, which end with NULL, but for case and punctuation. */
bool text_is_one_of(const char *cell, const char *const *words);

#endif
