#include "cli/input/rate_file.h"

#include <ctype.h>
#include <strings.h>

#include "cli/input/text_file.h"
#include "cli/message.h"
#include "cli/options/options.h"

enum { MOST_WARNINGS = 10, MOST_TITLES = 10 };
enum rate_column { FROM, TO, RATE, TOPOLOGY, COLUMNS };

#define NO_COLUMN SIZE_MAX
#define HIGHEST_RATE 1e18

struct rate_file {
    const char *example;
    rate_row_fn *take;
    void *context;
    size_t columns[COLUMNS];
    bool has_heading;
    double unit; /* of a bare number, which the heading may give */
    size_t used, skipped;
};

/* "M", "Gbps", "kbit/s" or "MB/s", in bits per second; 0 for anything else. */
static double unit_of(const char *text)
{
    static const char prefixes[] = "kmgt";
    static const double factors[] = {1e3, 1e6, 1e9, 1e12};
    const char *prefix = *text ? strchr(prefixes, tolower((unsigned char)*text)) : NULL;
    double factor = prefix ? factors[prefix - prefixes] : 1;
    text += prefix != NULL;
    if (!strcmp(text, "B") || !strcmp(text, "B/s") || !strcmp(text, "Bps"))
        return factor * 8;
    for (const char *const *word = CHOICES("", "b", "bps", "b/s", "bit", "bit/s", "bits/s"); *word;
         word++)
        if (!strcasecmp(text, *word))
            return factor;
    return 0;
}

/* A comma groups thousands if three digits follow it, and else is a decimal point. */
bool parse_rate(const char *text, double bare_unit, double *rate)
{
    char digits[64] = "", *end = NULL;
    for (size_t size = 0; *text; text++) {
        if (size + 1 == sizeof digits)
            return false;
        if (*text == ',' && (strspn(text + 1, "0123456789") != 3 || !strcmp(digits, "0")))
            digits[size++] = '.';
        else if (!strchr(", _", *text))
            digits[size++] = *text;
    }
    if (!*digits || !strchr("0123456789.", *digits) || strpbrk(digits, "xX"))
        return false;
    double number = strtod(digits, &end), unit = *end ? unit_of(end) : bare_unit;
    *rate = number * unit;
    return end != digits && unit > 0 && *rate <= HIGHEST_RATE;
}

static struct text_cells cells_of(struct pool *pool, const char *line)
{
    struct text_cells best = {0};
    for (const char *separator = TEXT_SEPARATORS; *separator != ' '; separator++) {
        struct text_cells cells = text_cells(pool, line, *separator);
        if (cells.count >= best.count)
            best = cells;
    }
    if (best.count > 1)
        return best;
    struct text_cells words = text_cells(pool, line, ' '), cells = {0};
    double rate = 0;
    for (size_t i = 0; i < words.count; i++)
        if (i > 1 && unit_of(words.at[i]) > 0 && parse_rate(words.at[i - 1], 1, &rate))
            *VEC_LAST(cells) = pool_printf(pool, "%s%s", words.at[i - 1], words.at[i]);
        else
            VEC_PUSH(pool, cells, words.at[i]);
    return cells;
}

/* Whether it heads the rates, as "rate", "Mbps" and "Traffic (Gbit/s)" do. */
static bool heads_rates(struct pool *pool, const char *cell, double *unit)
{
    size_t length = strcspn(cell, " _([");
    const char *rest = cell + length + strspn(cell + length, " _([");
    bool named = text_is_one_of(pool_printf(pool, "%.*s", (int)length, cell),
                                CHOICES("rate", "traffic", "demand", "load", "volume", "bandwidth",
                                        "bw", "capacity", "speed"));
    double found =
        named ? unit_of(pool_printf(pool, "%.*s", (int)strcspn(rest, ")]"), rest)) : unit_of(cell);
    if (!named && (found <= 0 || length < 3))
        return false;
    *unit = found > 0 ? found : 1;
    return true;
}

static bool take_heading(struct pool *pool, struct rate_file *file, struct text_cells cells)
{
    size_t columns[COLUMNS] = {NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN};
    for (size_t i = 0; i < cells.count; i++) {
        const char *cell = cells.at[i];
        if (text_is_one_of(cell, CHOICES("from", "source", "src", "ingress", "link", "prefix")) &&
            columns[FROM] == NO_COLUMN)
            columns[FROM] = i;
        else if (text_is_one_of(cell, CHOICES("to", "destination", "dest", "dst", "target",
                                              "egress", "neighbor")))
            columns[TO] = i;
        else if (text_is_one_of(cell, CHOICES("topology", "mt", "mtid")))
            columns[TOPOLOGY] = i;
        else if (columns[RATE] == NO_COLUMN && heads_rates(pool, cell, &file->unit))
            columns[RATE] = i;
    }
    if (columns[RATE] == NO_COLUMN)
        return false;
    /* With other words for the two ends, the columns are in their usual order. */
    if (columns[FROM] != NO_COLUMN && (columns[TO] != NO_COLUMN || cells.count == 2)) {
        memcpy(file->columns, columns, sizeof columns);
        file->has_heading = true;
    }
    return true;
}

static const char *cell_at(struct text_cells cells, size_t column)
{
    return column < cells.count ? cells.at[column] : "";
}

static const char *take_line(struct pool *pool, struct rate_file *file, const char *line)
{
    struct text_cells cells = cells_of(pool, line);
    if (!cells.count || !strncasecmp(line, "sep=", 4) || !strncmp(line, "```", 3))
        return NULL;
    bool one_end = !file->has_heading && cells.count == 2;
    const char *rate = cell_at(cells, one_end ? 1 : file->columns[RATE]);
    struct rate_row row = {cell_at(cells, file->columns[FROM]),
                           one_end ? "" : cell_at(cells, file->columns[TO]),
                           cell_at(cells, file->columns[TOPOLOGY]), 0};
    if (!parse_rate(rate, file->unit, &row.rate)) {
        if (!strpbrk(line, "0123456789") && take_heading(pool, file, cells))
            return NULL;
        return *rate && !one_end ? pool_printf(pool, "'%s' is not a rate such as 10M or 2.5G", rate)
                                 : pool_printf(pool, "expected a line such as '%s'", file->example);
    }
    const char *complaint = file->take(file->context, &row);
    file->used += !complaint;
    /* cppcheck-suppress returnDanglingLifetime ; a complaint never points into the row */
    return complaint;
}

/* The lines above a heading are titles, unless they have a rate. */
static size_t count_titles(struct pool *pool, struct text_lines lines)
{
    for (size_t i = 0; i < lines.count && i < MOST_TITLES; i++) {
        struct text_cells cells = cells_of(pool, lines.at[i].text);
        struct rate_file trial = {0};
        double rate = 0;
        if (take_heading(pool, &trial, cells) && trial.has_heading)
            return i;
        if (parse_rate(cell_at(cells, RATE), 1, &rate))
            break;
    }
    return 0;
}

size_t rate_file_read(struct pool *pool, const char *path, const char *example, rate_row_fn *take,
                      void *context)
{
    struct pool *scratch = pool_new(pool);
    struct rate_file file = {example, take, context, {FROM, TO, RATE, TOPOLOGY}, .unit = 1};
    struct text_lines lines = text_file_read(scratch, path);
    for (size_t i = count_titles(scratch, lines); i < lines.count; i++) {
        const struct text_line *line = &lines.at[i];
        struct pool *cells = pool_new(scratch);
        const char *complaint = take_line(cells, &file, line->text);
        if (complaint && ++file.skipped <= MOST_WARNINGS)
            say_warning("%s: line %zu: skipped: %s", path, line->number, complaint);
        pool_free(cells);
    }
    if (file.skipped > MOST_WARNINGS)
        say_warning("%s: and %zu more lines were skipped", path, file.skipped - MOST_WARNINGS);
    if (!file.used)
        die("%s: no line can be used; a valid line is '%s'", path, example);
    pool_free(scratch);
    return file.skipped;
}
