#include "cli/output/csv.h"

static bool is_negative_number(const char *text, size_t size)
{
    for (size_t i = 1; i < size; i++)
        if ((text[i] < '0' || text[i] > '9') && text[i] != '.')
            return false;
    return text[0] == '-';
}

static bool is_formula(const char *text, size_t size)
{
    while (size && *text == ' ') {
        text++;
        size--;
    }
    return size && (*text == '=' || *text == '+' || *text == '-' || *text == '@') &&
           !is_negative_number(text, size);
}

/* Semicolons too, at which spreadsheets split in many locales. */
static bool needs_quotes(const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (text[i] == ',' || text[i] == '"' || text[i] == ';' || text[i] == '\n')
            return true;
    return false;
}

void csv_field(struct out *out, const char *text, size_t size)
{
    bool quoted = needs_quotes(text, size);
    if (quoted)
        out_char(out, '"');
    if (is_formula(text, size))
        out_char(out, '\'');
    if (!quoted) {
        out_bytes(out, text, size);
        return;
    }
    for (size_t i = 0; i < size; i++) {
        if (text[i] == '\n')
            out_text(out, "; ");
        else if (text[i] == '"')
            out_text(out, "\"\"");
        else
            out_char(out, text[i]);
    }
    out_char(out, '"');
}
