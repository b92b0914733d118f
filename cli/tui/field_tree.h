/* A packet's or LSA's fields as rows that fold, marked against an earlier version's. */
#ifndef CLI_TUI_FIELD_TREE_H
#define CLI_TUI_FIELD_TREE_H

#include "cli/tui/pane.h"
#include "libparse/ospf/field.h"

enum field_change { FIELD_SAME, FIELD_ADDED, FIELD_CHANGED, FIELD_REMOVED };

struct field_node {
    const char *name;  /* NULL in a list */
    const char *value; /* ready to show; a group's sums it up */
    size_t offset, size;
    bool is_group, is_list;
    bool identifies; /* it tells its record from others in a list */
    VEC(struct field_node *) children;
    /* Of the rows. */
    size_t depth;
    bool has_siblings;
    uint64_t key;
    enum field_change change;
    const char *old_value;
};

/* Describe to `sink`. The pool of `like` owns the tree. */
struct field_tree {
    struct field_sink sink;
    struct out *text;
    unsigned topology; /* whose metrics the summary of a record gives */
    struct field_node root;
    VEC(struct field_node *) open;
};

struct field_tree *field_tree_new(const struct out *like);
/* Fills a pane with the tree, marked against `before` unless that is NULL. */
void field_tree_show(struct pane *pane, struct field_tree *tree, struct field_tree *before);
/* After that, puts a group of lines above the fields. The texts are ready to show. */
void field_tree_put_first(struct pane *pane, const char *name, const char *value,
                          const char *const *lines, size_t count);

/* For that pane's type. */
const struct field_node *field_at(const struct pane *pane, size_t row);
void write_field(const struct pane *pane, size_t row, struct out *out);
struct row_key field_key(const struct pane *pane, size_t row);
bool field_starts_folded(const struct pane *pane, size_t row);
bool field_changed(const struct pane *pane, size_t row);
size_t field_depth(const struct pane *pane, size_t row);

#define FIELD_PANE(filler)                                                                         \
    {                                                                                              \
        .fill = (filler), .write = write_field, .key = field_key, .depth = field_depth,            \
        .starts_folded = field_starts_folded, .enter = pane_toggle_fold, .changed = field_changed, \
        .whole_headings = "\tField\tValue\tWas"                                                    \
    }

#endif
