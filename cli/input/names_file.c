#include "cli/input/names_file.h"

#include "cli/input/text_file.h"
#include "cli/message.h"
#include "cli/options/options.h"

enum { MOST_WARNINGS = 10 };

#define NO_COLUMN SIZE_MAX

struct names_file {
    const char *path;
    struct names *names;
    size_t given, warnings;
    bool has_heading;
    size_t name_column;
};

struct name_row {
    struct ip_address address; /* of no family if the line has none */
    const char *name;
};

/* A spreadsheet or an inventory may pad an id with zeros, or give it as a /32. */
static bool parse_address(const char *cell, struct ip_address *address)
{
    char plain[sizeof(struct short_text)] = "";
    size_t length = strcspn(cell, "/%");
    for (size_t i = 0, size = 0; i < length && length < sizeof plain; i++) {
        bool leads = size == 0 || plain[size - 1] == '.';
        if (!leads || cell[i] != '0' || cell[i + 1] < '0' || cell[i + 1] > '9')
            plain[size++] = cell[i];
    }
    return address_parse(plain, address);
}

static const char *name_beside(const struct names_file *file, struct text_cells cells,
                               size_t address)
{
    if (file->name_column != NO_COLUMN && file->name_column != address)
        return file->name_column < cells.count ? cells.at[file->name_column] : "";
    struct ip_address another;
    for (size_t i = address + 1; i < cells.count; i++)
        if (*cells.at[i] && !parse_address(cells.at[i], &another))
            return cells.at[i];
    return address ? cells.at[address - 1] : "";
}

static struct name_row split_row(struct pool *pool, const struct names_file *file, const char *line)
{
    struct name_row row = {0};
    for (const char *separator = TEXT_SEPARATORS; *separator; separator++) {
        struct text_cells cells = text_cells(pool, line, *separator);
        for (size_t i = 0; i < cells.count; i++) {
            if (!parse_address(cells.at[i], &row.address))
                continue;
            /* In a hosts file, aliases follow the name. */
            if (*separator == '\t' && i == 0 && !file->has_heading)
                cells = text_cells(pool, line, ' ');
            row.name = name_beside(file, cells, i);
            return row;
        }
    }
    return (struct name_row){0};
}

static void take_heading(struct pool *pool, struct names_file *file, const char *line)
{
    file->has_heading = true;
    for (const char *separator = TEXT_SEPARATORS; *separator != ' '; separator++) {
        struct text_cells cells = text_cells(pool, line, *separator);
        for (size_t i = 0; i < cells.count && cells.count > 2; i++)
            if (text_is_one_of(cells.at[i],
                               CHOICES("name", "hostname", "routername", "devicename")))
                file->name_column = i;
    }
}

/* Such a line is a row with a mistyped id, and no title. */
static bool has_dotted_numbers(const char *line)
{
    size_t dots = 0;
    for (; line[0] && line[1]; line++)
        dots += line[0] == '.' && line[1] >= '0' && line[1] <= '9';
    return dots >= 2;
}

static void complain(struct names_file *file, const struct text_line *line, const char *complaint)
{
    if (++file->warnings <= MOST_WARNINGS)
        say_warning("%s: line %zu: %s", file->path, line->number, complaint);
}

static void take_line(struct pool *pool, struct names_file *file, const struct text_line *line)
{
    struct name_row row = split_row(pool, file, line->text);
    if (!row.name && !file->given && !has_dotted_numbers(line->text)) {
        take_heading(pool, file, line->text);
    } else if (!row.name) {
        complain(file, line, "skipped, as it has no router id or address");
    } else if (!*row.name) {
        complain(file, line, pool_printf(pool, "%s has no name", address_text(&row.address).text));
    } else {
        file->given++;
        const char *earlier = names_give(file->names, &row.address, row.name);
        if (earlier && strcmp(earlier, row.name) != 0)
            complain(file, line,
                     pool_printf(pool, "%s is already named '%s', and keeps that name",
                                 address_text(&row.address).text, earlier));
    }
}

void names_file_read(struct pool *pool, const char *path, struct names *names)
{
    struct pool *scratch = pool_new(pool);
    struct names_file file = {.path = path, .names = names, .name_column = NO_COLUMN};
    struct text_lines lines = text_file_read(scratch, path);
    VEC_EACH (const struct text_line, line, lines) {
        struct pool *cells = pool_new(scratch);
        take_line(cells, &file, line);
        pool_free(cells);
    }
    if (file.warnings > MOST_WARNINGS)
        say_warning("%s: and %zu more lines were not used", path, file.warnings - MOST_WARNINGS);
    if (!file.given)
        die("%s: no names in it; a line is '10.0.0.1 core1' or '10.0.0.1,core1'", path);
    pool_free(scratch);
}
