/* Which of a pane's rows pass its filter. A long list is tested a slice at a time. */
#include <stdio.h>
#include <time.h>

#include "cli/tui/job.h"
#include "cli/tui/pane.h"
#include "libspf/words.h"

enum { ROWS_BETWEEN_CLOCKS = 8 };

#define SLICE (CLOCKS_PER_SEC / 200)

/* The bytes of a character that draws a tree: U+2500 to U+25FF, or an ellipsis. Else 0. */
static size_t drawing_size(const char *text)
{
    const unsigned char *bytes = (const unsigned char *)text;
    bool draws = bytes[0] == 0xE2 && ((bytes[1] >= 0x94 && bytes[1] <= 0x97 && bytes[2]) ||
                                      strncmp(text, "…", strlen("…")) == 0);
    return draws ? strlen("─") : 0;
}

static void remove_styles(char *text)
{
    char *to = strchr(text, '\033');
    for (const char *at = to; at && (*to = *at); at += *at != '\0') {
        if (*at == '\033')
            at += strcspn(at, "m");
        else
            to++;
    }
}

/* A line of text keeps its indentation. */
static void remove_drawing(char *text, bool indents)
{
    char *to = text;
    for (const char *at = text; *at;) {
        for (size_t size; (size = *at == ' ' ? 1 : drawing_size(at)); at += size)
            if (indents)
                *to++ = ' ';
        size_t size = strcspn(at, "\t");
        size += at[size] != '\0';
        memmove(to, at, size);
        to += size;
        at += size;
    }
    *to = '\0';
}

static char *row_text(const struct pane *pane, size_t row, bool whole, struct out *scratch)
{
    scratch->whole = whole;
    scratch->color = false;
    out_clear(scratch);
    pane_write(pane, row, scratch);
    (void)out_string(scratch);
    remove_styles(scratch->start);
    remove_drawing(scratch->start, !pane->type->write);
    return scratch->start;
}

char *pane_whole_row(const struct pane *pane, size_t row, struct out *scratch)
{
    return row_text(pane, row, true, scratch);
}

char *pane_plain_row(const struct pane *pane, size_t row, struct out *scratch)
{
    return row_text(pane, row, false, scratch);
}

void out_whole_subjects(struct out *out, const uint32_t *area, const uint32_t *routers,
                        size_t count, const struct ip_prefix *prefix)
{
    out_printf(out, "\t%s\t", area ? area_id_text(*area).text : "");
    for (size_t i = 0; i < count; i++) {
        out_text(out, i ? ", " : "");
        out_router(out, routers[i]);
    }
    out_char(out, '\t');
    if (prefix->address.family != FAMILY_NONE)
        out_prefix(out, prefix);
}

static const char *whole_headings(const struct pane *pane)
{
    return pane->type->whole_headings ? pane->type->whole_headings : pane->headings;
}

bool pane_column_is_numeric(const struct pane *pane, size_t column)
{
    const char *at = whole_headings(pane);
    while (column--)
        at += strcspn(at, "\t") + 1;
    return *at == '>';
}

struct column_names pane_columns(const struct pane *pane, struct pool *pool)
{
    struct column_names names = {0};
    for (const char *at = whole_headings(pane); at && *at; at += *at != '\0') {
        at += *at == '>';
        size_t size = strcspn(at, "\t");
        char *name = pool_printf(pool, "%.*s", (int)size, at);
        remove_styles(name);
        VEC_PUSH(pool, names, *name ? name : names.count ? "Remark" : "Mark");
        at += size;
    }
    return names;
}

bool pane_is_filtered(const struct pane *pane)
{
    return *pane->filter.text || pane->filter.changed_only;
}

bool pane_is_filtering(const struct pane *pane)
{
    return pane->filter.pool && !pane->stale && pane->filter.tested < pane->count;
}

/* Unfinished terms count only while no row matches them as they are. */
static enum match_quality least_match(const struct pane_filter *filter)
{
    return filter->counts[WHOLE_MATCH] ? WHOLE_MATCH : UNFINISHED_MATCH;
}

bool pane_row_passes(const struct pane *pane, size_t row)
{
    return !pane->filter.pool || pane->filter.matches[row] >= least_match(&pane->filter);
}

bool pane_row_is_listed(const struct pane *pane, size_t row)
{
    return pane_row_passes(pane, row) || pane->filter.above_match[row];
}

static void mark_ancestors(struct pane *pane)
{
    size_t wanted_below = 0; /* the next row of a lesser depth is above a match */
    for (size_t row = pane->count; pane->type->depth && row--;) {
        size_t depth = pane->type->depth(pane, row);
        pane->filter.above_match[row] = depth < wanted_below;
        if (pane_row_is_listed(pane, row))
            wanted_below = depth;
    }
}

static enum match_quality test_row(const struct pane *pane, size_t row)
{
    const struct pane_filter *filter = &pane->filter;
    if (filter->changed_only && !pane->type->changed(pane, row))
        return NO_MATCH;
    return *filter->text ? filter_match(filter->terms, pane_whole_row(pane, row, filter->line))
                         : WHOLE_MATCH;
}

void pane_test_rows(struct pane *pane)
{
    struct pane_filter *filter = &pane->filter;
    for (clock_t start = clock(); filter->tested < pane->count;) {
        enum match_quality match = test_row(pane, filter->tested);
        filter->matches[filter->tested++] = (uint8_t)match;
        filter->counts[match]++;
        if (filter->tested % ROWS_BETWEEN_CLOCKS == 0 && clock() - start >= SLICE)
            break;
    }
    mark_ancestors(pane);
}

void pane_finish_filter(struct pane *pane)
{
    if (!pane_is_filtering(pane))
        return;
    while (pane_is_filtering(pane)) {
        job_progress(pane->filter.tested, pane->count);
        pane_test_rows(pane);
    }
    pane_arrange(pane);
}

static void forget_pool(void *filter)
{
    ((struct pane_filter *)filter)->pool = NULL;
}

void pane_start_filter(struct pane *pane, size_t must_show)
{
    struct pane_filter *filter = &pane->filter;
    pool_free(filter->pool);
    if (!pane_is_filtered(pane))
        return;
    filter->pool = pool_new(pane->pool);
    pool_on_free(filter->pool, forget_pool, filter);
    struct filter_setting setting = {pane_columns(pane, filter->pool), pane->text->names,
                                     filter->typing};
    filter->terms = filter_parse(filter->pool, filter->text, &setting);
    filter->line = out_to_memory(filter->pool, pane->text);
    filter->matches = POOL_ARRAY(filter->pool, uint8_t, pane->count);
    filter->above_match = POOL_ARRAY(filter->pool, bool, pane->count);
    filter->folds = MAP_OF(filter->pool, struct fold, key);
    filter->tested = 0;
    memset(filter->counts, 0, sizeof filter->counts);
    if (must_show == NO_ROW || test_row(pane, must_show)) {
        pane_test_rows(pane);
        return;
    }
    *filter->text = '\0';
    filter->changed_only = false;
    pool_free(filter->pool);
}

void pane_set_filter(struct pane *pane, const char *text, bool typing, bool changed_only)
{
    struct pane_filter *filter = &pane->filter;
    if (text != filter->text)
        (void)snprintf(filter->text, sizeof filter->text, "%s", text + strspn(text, " "));
    filter->typing = typing;
    filter->changed_only = changed_only;
    size_t row = pane_row(pane);
    pane_start_filter(pane, NO_ROW);
    pane->cursor = pane->top = 0;
    if (pane_is_filtered(pane) || row == NO_ROW)
        pane_arrange(pane);
    else
        pane_reveal(pane, typing && pane->has_wanted ? pane_find(pane, pane->wanted) : row);
}

void out_pane_filter(struct out *out, const struct pane *pane)
{
    const struct pane_filter *filter = &pane->filter;
    size_t count = filter->counts[least_match(filter)];
    out_grouped(out, count);
    out_text(out, " of ");
    out_grouped(out, pane->count);
    out_text(out, pane_is_filtering(pane) ? " so far: " : ": ");
    if (filter->changed_only)
        out_text(out, *filter->text ? "changed, " : "changed");
    out_untrusted(out, filter->text);
    out_text(out, count && least_match(filter) == UNFINISHED_MATCH ? "…" : "");
}
