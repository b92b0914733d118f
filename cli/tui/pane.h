/*
 * A list of rows with a selection. Its type says what the rows are; folding, sorting, searching and
 * columns are the same for all, and only the rows on the screen are ever put into words.
 */
#ifndef CLI_TUI_PANE_H
#define CLI_TUI_PANE_H

#include "cli/output/out.h"
#include "cli/tui/filter.h"
#include "cli/tui/screen.h"
#include "libparse/base/map.h"

#define NO_ROW SIZE_MAX

enum { INPUT_SIZE = 256 };

struct browser;
struct pane;
struct target;

/* What a row is about, whichever position it has when the pane is next filled. */
struct row_key {
    uint8_t bytes[40];
};

/* The bytes must have no padding. */
struct row_key row_key_of(const void *bytes, size_t size);
#define ROW_KEY(...) row_key_of((uint32_t[]){__VA_ARGS__}, sizeof((uint32_t[]){__VA_ARGS__}))

struct sort_order {
    const char *name; /* NULL ends a table, whose first row is the order of filling */
    uint32_t (*rank)(const struct pane *pane, size_t row);
};

/* All but `fill` may be NULL. */
struct pane_type {
    /* Sets `count` and `data`, or else writes lines to `text`. */
    void (*fill)(struct pane *pane);
    /*
     * One line, with a tab between cells. A pane without it shows `text`, and has no selection.
     * With `out->whole` it is for the filter, a search or a file: it leaves out nothing for lack of
     * room, and there may be no selection.
     */
    void (*write)(const struct pane *pane, size_t row, struct out *out);
    struct row_key (*key)(const struct pane *pane, size_t row);
    /* Makes the rows a tree that folds, by their keys. */
    size_t (*depth)(const struct pane *pane, size_t row);
    bool (*starts_folded)(const struct pane *pane, size_t row);
    /* The router, link or prefix that other keys act on. */
    void (*target)(const struct pane *pane, size_t row, struct target *target);
    void (*enter)(struct pane *pane, size_t row);
    const char *enter_does; /* in the footer */
    const struct sort_order *orders;
    /* Whether the row is marked as changed, and so stays under "changed only". */
    bool (*changed)(const struct pane *pane, size_t row);
    /*
     * Why the row is uncertain and what would settle it, or NULL. The foot of the pane shows it for
     * the selected row, which may be NO_ROW. `write` gives such a row an out_row_doubt.
     */
    const char *(*doubt)(const struct pane *pane, size_t row, struct pool *pool);
    const char *whole_headings; /* of the whole rows of a pane that shows no headings */
};

struct fold {
    struct row_key key;
    bool folded;
};

struct row_list {
    uint32_t *at;
    size_t count, capacity;
};

struct pane_filter {
    char text[INPUT_SIZE];
    bool typing, changed_only;

    /* Renewed by each filling, and by each change to those. */
    struct pool *pool; /* NULL while there is no filter */
    const struct filter *terms;
    struct out *line;
    uint8_t *matches;  /* for each row, an enum match_quality */
    bool *above_match; /* for each row of a tree */
    size_t tested, counts[WHOLE_MATCH + 1];
    struct map folds; /* the pane's own come back when the filter goes */
};

struct pane {
    const struct pane_type *type;
    struct browser *browser;
    struct pane *parent; /* whose selection this one is about, or NULL */
    bool leads;          /* another is about this one's */
    bool is_picker;      /* a dialog's list, whose filter is the line below it */
    struct rect rect;

    /* Renewed by each filling. */
    struct pool *pool;
    void *data;
    size_t count;
    size_t suggested; /* the row to select if the user's choice is not there, or NO_ROW */
    struct out *title, *text;
    size_t title_count_size; /* the title's first bytes, which a filter's own count replaces */
    const char *headings;    /* with tabs between them, and '>' before one that is aligned right */
    size_t column_to_show;   /* from 1: it is scrolled into sight once */
    const char *when_empty;
    VEC(const char *) lines; /* of `text` */
    struct row_list shown;   /* the rows, as sorted, folded and filtered */
    VEC(size_t) widths;      /* of the columns; they grow as rows are drawn */
    int doubt_lines;         /* at the foot; they grow likewise */

    bool stale;
    size_t cursor, top; /* among `shown` */
    size_t shift;       /* columns scrolled off to the left */
    bool overflows;     /* to the right, when last drawn */
    bool has_wanted;
    struct row_key wanted; /* the user's choice, which is selected again whenever it is there */
    size_t order;
    bool reversed;
    struct map folds;
    struct pane_filter filter;
    bool must_show_wanted; /* at the next filling, a filter that hides it goes */
};

/* The pool owns the pane, which starts stale. */
struct pane *pane_new(struct pool *pool, const struct pane_type *type, struct browser *browser);
/* `like` gives its writers their settings. */
void pane_fill(struct pane *pane, const struct out *like);

/* The selected row, or NO_ROW. */
size_t pane_row(const struct pane *pane);
/* The rows that fit, and the columns that each has. */
size_t pane_height(const struct pane *pane);
size_t pane_width(const struct pane *pane);
void pane_write(const struct pane *pane, size_t row, struct out *out);

/* To a position among those shown, or the nearest. */
void pane_select(struct pane *pane, size_t position);
void pane_move(struct pane *pane, long rows);
/* Moves the window, and the selection only as far as it has to. */
void pane_scroll(struct pane *pane, long rows);
/* The row with that key, be it shown or not; or NO_ROW. */
size_t pane_find(const struct pane *pane, struct row_key key);
/* Selects that row once the pane is filled again, and unfolds what hides it. */
void pane_want(struct pane *pane, struct row_key key);

void pane_sort(struct pane *pane, size_t order, bool reversed);
/* Selects a row, which may be NO_ROW, and unfolds what hides it. */
void pane_reveal(struct pane *pane, size_t row);
/* Lists the rows to show anew, after the filter has tested more. */
void pane_arrange(struct pane *pane);
/* As they would be shown with nothing folded. */
struct row_list pane_unfolded_rows(const struct pane *pane, struct pool *pool);

/* pane_filter.c. A row with no styles and no drawing of a tree; `scratch` is a writer to memory. */
char *pane_whole_row(const struct pane *pane, size_t row, struct out *scratch);
char *pane_plain_row(const struct pane *pane, size_t row, struct out *scratch); /* as shortened */
/* Three more cells of a whole row, for what a sentence is about. `area` may be NULL. */
void out_whole_subjects(struct out *out, const uint32_t *area, const uint32_t *routers,
                        size_t count, const struct ip_prefix *prefix);
struct column_names pane_columns(const struct pane *pane, struct pool *pool);
bool pane_column_is_numeric(const struct pane *pane, size_t column);
void pane_set_filter(struct pane *pane, const char *text, bool typing, bool changed_only);
/* Tests the first rows, or else drops the filter if it hides `must_show`, which may be NO_ROW. */
void pane_start_filter(struct pane *pane, size_t must_show);
bool pane_is_filtered(const struct pane *pane);
/* Whether rows are left to test. The next tests some for 5 ms, and the last all, within a job. */
bool pane_is_filtering(const struct pane *pane);
void pane_test_rows(struct pane *pane);
void pane_finish_filter(struct pane *pane);
/* A row of a tree is also listed if one below it passes. */
bool pane_row_passes(const struct pane *pane, size_t row);
bool pane_row_is_listed(const struct pane *pane, size_t row);
/* "7 of 53,050: lost" */
void out_pane_filter(struct out *out, const struct pane *pane);

bool pane_is_folded(const struct pane *pane, size_t row);
/* Folds the selected row or goes to its parent; unfolds it or goes to its first child. */
void pane_fold(struct pane *pane);
void pane_unfold(struct pane *pane);
/* `row` is the selected one. */
void pane_toggle_fold(struct pane *pane, size_t row);

/* pane_draw.c: a title line, the headings if there are any, and the rows. */
void pane_draw(struct pane *pane, bool focused, const char *needle);
/* The mark of an uncertain row: "?", and in a whole row the word. Nothing if it is sure. */
void out_row_doubt(struct out *out, bool uncertain);
/* The position that is drawn on a line of the screen, or NO_ROW. */
size_t pane_position_at(const struct pane *pane, int y);

#endif
