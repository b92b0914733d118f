#include "cli/tui/field_tree.h"

#include "cli/output/fields.h"

enum { SUMMARY_VALUES = 3 };

struct rows {
    VEC(struct field_node *) nodes;
    bool marked;
};

/* Which of two versions' nodes are the same one. */
struct pairing {
    uint64_t key;
    struct field_node *node;
    uint64_t repeats;
    bool paired;
};

static bool is_among(const char *name, const char *const *names)
{
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

/* Whether the field tells one record of a list from another. */
static bool identifies(const struct field *field)
{
    static const char *const numbers[] = {"mt_id", "interface_id", NULL};
    static const char *const labels[] = {"name", "link_type", NULL};
    switch (field->type) {
    case FIELD_ID:
    case FIELD_ROUTER:
    case FIELD_ADDRESS:
    case FIELD_PREFIX:
        return true;
    default:
        return field->name && (is_among(field->name, numbers) || is_among(field->name, labels));
    }
}

static struct field_node *add_node(struct field_tree *tree, const char *name, size_t offset)
{
    struct field_node *parent = *VEC_LAST(tree->open);
    struct field_node *node = POOL_NEW(tree->text->pool, struct field_node);
    *node = (struct field_node){.name = name, .value = "", .offset = offset};
    if (parent->is_list)
        node->name = NULL;
    VEC_PUSH(tree->text->pool, parent->children, node);
    return node;
}

static void take_field(struct field_sink *sink, const struct field *field)
{
    struct field_tree *tree = (struct field_tree *)sink;
    struct field_node *node = add_node(tree, field->name, field->offset);
    out_clear(tree->text);
    out_field_value(tree->text, field);
    node->value = pool_printf(tree->text->pool, "%s", out_string(tree->text));
    node->size = field->size;
    node->identifies = identifies(field);
}

static void open_group(struct field_sink *sink, const char *name, enum group_type type,
                       size_t offset)
{
    struct field_tree *tree = (struct field_tree *)sink;
    struct field_node *node = add_node(tree, name, offset);
    node->is_group = true;
    node->is_list = type == GROUP_LIST;
    VEC_PUSH(tree->text->pool, tree->open, node);
}

static const char *value_named(const struct field_node *record, const char *name)
{
    for (size_t i = 0; i < record->children.count; i++)
        if (record->children.at[i]->name && strcmp(record->children.at[i]->name, name) == 0)
            return record->children.at[i]->value;
    return NULL;
}

/* From the list of MT metrics or of sub-TLVs that a link or prefix has; or NULL. */
static const char *metric_in(const struct field_node *record, unsigned topology)
{
    for (size_t i = 0; i < record->children.count; i++) {
        const struct field_node *list = record->children.at[i];
        for (size_t k = 0; list->is_list && k < list->children.count; k++) {
            const char *id = value_named(list->children.at[k], "mt_id");
            if (id && strtoul(id, NULL, 10) == topology)
                return value_named(list->children.at[k], "metric");
        }
    }
    return NULL;
}

static void summarize_topology(struct out *text, const struct field_node *record, unsigned topology)
{
    const char *metric = metric_in(record, topology), *joint = out_size(text) ? ", " : "";
    if (metric)
        out_printf(text, "%sMT %u metric %s", joint, topology, metric);
    else if (topology && value_named(record, "metric"))
        out_printf(text, "%snot in MT %u", joint, topology);
}

static void summarize(struct out *text, const struct field_node *record, unsigned topology)
{
    size_t values = 0, first = 0;
    bool names_topology = value_named(record, "mt_id") != NULL;
    /* A stub link's prefix says all that its id and data before it do. */
    for (size_t i = 0; i < record->children.count; i++)
        if (strcmp(record->children.at[i]->name, "prefix") == 0 &&
            strcmp(record->children.at[0]->name, "link_id") == 0)
            first = i;
    for (size_t i = first; i < record->children.count; i++) {
        const struct field_node *child = record->children.at[i];
        bool is_metric = (!topology || names_topology) && strcmp(child->name, "metric") == 0;
        if (child->is_group || (!is_metric && (!child->identifies || values++ >= SUMMARY_VALUES)))
            continue;
        out_text(text, out_size(text) ? ", " : "");
        if (!child->value[strspn(child->value, "0123456789")])
            out_printf(text, "%s ", child->name);
        out_text(text, child->value);
    }
    if (!names_topology)
        summarize_topology(text, record, topology);
}

static void close_group(struct field_sink *sink, size_t end_offset)
{
    struct field_tree *tree = (struct field_tree *)sink;
    struct field_node *node = tree->open.at[--tree->open.count];
    node->size = end_offset > node->offset ? end_offset - node->offset : 0;
    out_clear(tree->text);
    if (node->is_list)
        out_printf(tree->text, "(%zu)", node->children.count);
    else
        summarize(tree->text, node, tree->topology);
    node->value = pool_printf(tree->text->pool, "%s", out_string(tree->text));
}

struct field_tree *field_tree_new(const struct out *like)
{
    struct field_tree *tree = POOL_NEW(like->pool, struct field_tree);
    tree->sink = (struct field_sink){take_field, open_group, close_group};
    tree->text = out_to_memory(like->pool, like);
    VEC_PUSH(like->pool, tree->open, &tree->root);
    return tree;
}

/* FNV-1a. Two keys that collide can only misplace a mark or a fold. */
static uint64_t hashed(uint64_t hash, const char *text)
{
    do
        hash = (hash ^ (uint8_t)*text) * UINT64_C(0x100000001B3);
    while (*text++);
    return hash;
}

/* A node is known by its parent and its name; one in a list, by what identifies it. */
static uint64_t identity(const struct field_node *parent, const struct field_node *node)
{
    uint64_t key = hashed(parent->key + 1, node->name ? node->name : "");
    if (!node->name && !node->is_group)
        return hashed(key, node->value);
    for (size_t i = 0; !node->name && i < node->children.count; i++)
        if (node->children.at[i]->identifies)
            key = hashed(key, node->children.at[i]->value);
    return key;
}

static void assign_keys(struct map *pairings, const struct field_node *parent, size_t depth)
{
    for (size_t i = 0; i < parent->children.count; i++) {
        struct field_node *node = parent->children.at[i];
        uint64_t key = identity(parent, node);
        node->key = key + ((struct pairing *)map_intern(pairings, &key, NULL))->repeats++;
        node->depth = depth;
        node->has_siblings = parent->children.count > 1;
        ((struct pairing *)map_intern(pairings, &node->key, NULL))->node = node;
        assign_keys(pairings, node, depth + 1);
    }
}

static void add_removed(struct pane *pane, struct field_node *node)
{
    node->change = FIELD_REMOVED;
    VEC_PUSH(pane->pool, ((struct rows *)pane->data)->nodes, node);
    for (size_t i = 0; i < node->children.count; i++)
        add_removed(pane, node->children.at[i]);
}

static enum field_change compare(const struct field_node *node, const struct field_node *old)
{
    /* These differ between any two versions. */
    static const char *const header_fields[] = {"age", "seq", "checksum", "length", NULL};
    if (!old)
        return FIELD_ADDED;
    bool ignored = node->is_group || (!node->depth && is_among(node->name, header_fields));
    return ignored || strcmp(node->value, old->value) == 0 ? FIELD_SAME : FIELD_CHANGED;
}

/* Gives whether anything below `parent` differs from what is below `old`, which may be NULL. */
static bool add_rows(struct pane *pane, const struct field_node *parent,
                     const struct field_node *old, const struct map *earlier)
{
    struct rows *rows = pane->data;
    bool differs = false;
    for (size_t i = 0; i < parent->children.count; i++) {
        struct field_node *node = parent->children.at[i];
        struct pairing *pairing = map_find(earlier, &node->key);
        const struct field_node *before = pairing ? pairing->node : NULL;
        node->change = rows->marked ? compare(node, before) : FIELD_SAME;
        if (before) {
            pairing->paired = true;
            node->old_value = node->change ? before->value : NULL;
        }
        VEC_PUSH(pane->pool, rows->nodes, node);
        if (add_rows(pane, node, before, earlier) && !node->change)
            node->change = FIELD_CHANGED;
        differs |= node->change != FIELD_SAME;
    }
    for (size_t i = 0; old && i < old->children.count; i++) {
        const struct pairing *pairing = map_find(earlier, &old->children.at[i]->key);
        if (!pairing->paired)
            add_removed(pane, old->children.at[i]);
        differs |= !pairing->paired;
    }
    return differs;
}

/* A count or a length only follows from another change. */
static bool is_news(const struct field_node *node)
{
    if (node->change != FIELD_CHANGED)
        return node->change != FIELD_SAME;
    return node->name && !node->is_group && !strstr(node->name, "count") &&
           !strstr(node->name, "length");
}

void field_tree_show(struct pane *pane, struct field_tree *tree, struct field_tree *before)
{
    struct map present = MAP_OF(pane->pool, struct pairing, key);
    struct map earlier = MAP_OF(pane->pool, struct pairing, key);
    struct rows *rows = pane->data = POOL_NEW(pane->pool, struct rows);
    rows->marked = before != NULL;
    assign_keys(&present, &tree->root, 0);
    if (before)
        assign_keys(&earlier, &before->root, 0);
    (void)add_rows(pane, &tree->root, before ? &before->root : NULL, &earlier);
    pane->count = rows->nodes.count;
    for (size_t row = pane->count; rows->marked && row--;)
        if (is_news(rows->nodes.at[row]))
            pane->suggested = row;
}

void field_tree_put_first(struct pane *pane, const char *name, const char *value,
                          const char *const *lines, size_t count)
{
    struct rows *rows = pane->data, fields = *rows;
    struct field_node *nodes = POOL_ARRAY(pane->pool, struct field_node, count + 1);
    *rows = (struct rows){.marked = fields.marked};
    for (size_t i = 0; i <= count; i++) {
        nodes[i] = (struct field_node){
            .name = i ? NULL : name, .value = i ? lines[i - 1] : value, .depth = i > 0, .key = i};
        VEC_PUSH(pane->pool, rows->nodes, &nodes[i]);
        if (i)
            VEC_PUSH(pane->pool, nodes->children, &nodes[i]);
    }
    for (size_t i = 0; i < fields.nodes.count; i++)
        VEC_PUSH(pane->pool, rows->nodes, fields.nodes.at[i]);
    pane->count = rows->nodes.count;
    pane->suggested = 0;
}

const struct field_node *field_at(const struct pane *pane, size_t row)
{
    return ((const struct rows *)pane->data)->nodes.at[row];
}

static void write_whole_field(const struct field_node *node, struct out *out)
{
    static const char *const marks[] = {[FIELD_SAME] = "",
                                        [FIELD_ADDED] = "added",
                                        [FIELD_CHANGED] = "changed",
                                        [FIELD_REMOVED] = "removed"};
    out_printf(out, "%s\t%s\t%s\t%s", marks[node->change], node->name ? node->name : "",
               node->value, node->old_value ? node->old_value : "");
}

bool field_changed(const struct pane *pane, size_t row)
{
    return field_at(pane, row)->change != FIELD_SAME;
}

void write_field(const struct pane *pane, size_t row, struct out *out)
{
    static const struct {
        const char *mark;
        enum style style;
    } marks[] = {[FIELD_SAME] = {" ", STYLE_PLAIN},
                 [FIELD_ADDED] = {"+", STYLE_GOOD},
                 [FIELD_CHANGED] = {"~", STYLE_WARNING},
                 [FIELD_REMOVED] = {"-", STYLE_ERROR}};
    const struct field_node *node = field_at(pane, row);
    enum style style = marks[node->change].style;
    if (out->whole) {
        write_whole_field(node, out);
        return;
    }
    if (((const struct rows *)pane->data)->marked)
        out_styled(out, style, marks[node->change].mark);
    out_spaces(out, 2 * node->depth);
    out_styled(out, STYLE_DIM,
               !node->children.count       ? "  "
               : pane_is_folded(pane, row) ? "▸ "
                                           : "▾ ");
    if (node->name) {
        out_styled(out, node->change ? style : STYLE_NAME, node->name);
        out_char(out, ' ');
    }
    out_styled(out, style, node->value);
    if (node->old_value)
        out_printf(out, " (was %s)", node->old_value);
}

struct row_key field_key(const struct pane *pane, size_t row)
{
    return row_key_of(&field_at(pane, row)->key, sizeof(uint64_t));
}

/* One of several records in a list is a line, unless something changed within it. */
bool field_starts_folded(const struct pane *pane, size_t row)
{
    const struct field_node *node = field_at(pane, row);
    return !node->name && node->change != FIELD_CHANGED && (node->has_siblings || node->change);
}

size_t field_depth(const struct pane *pane, size_t row)
{
    return field_at(pane, row)->depth;
}
