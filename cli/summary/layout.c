#include "cli/summary/summary.h"

enum { LABEL_WIDTH = 12, WIDEST = 100 };

struct out *fact_begin(const struct out *out)
{
    struct out *text = out_to_memory(pool_new(out->pool), out);
    text->color = false;
    return text;
}

/* A fact with no text is left out. */
void fact_end(struct out *out, const char *label, enum style style, struct out *text)
{
    if (out_size(text) && out->delimited) {
        out_printf(out, "%c%c", MARK_ROW, MARK_CELL);
        out_styled(out, style, label);
        out_char(out, MARK_CELL);
        out_paragraph(out, 0, out_string(text));
        out_char(out, MARK_ROW_END);
    } else if (out_size(text)) {
        out_spaces(out, SUMMARY_INDENT);
        out_style(out, style);
        out_padded(out, label, LABEL_WIDTH);
        out_style(out, STYLE_PLAIN);
        size_t width = out->width;
        out->width = out->columns < WIDEST ? out->columns : WIDEST;
        out_wrapped(out, SUMMARY_INDENT + LABEL_WIDTH, SUMMARY_INDENT + LABEL_WIDTH,
                    out_string(text));
        out->width = width;
    }
    pool_free(text->pool);
}

struct out *fact_item(struct out *text)
{
    if (out_size(text) && text->at[-1] != ' ')
        out_text(text, ", ");
    return text;
}

struct table *summary_table(struct out *out, const struct column *columns, size_t count)
{
    out_char(out, '\n');
    struct table *table = table_new(out, columns, count);
    table_indent(table, SUMMARY_INDENT);
    return table;
}

void summary_table_finish(struct out *out, struct table *table, size_t total)
{
    size_t rows = table_finish(table);
    if (rows >= total)
        return;
    out_spaces(out, SUMMARY_INDENT);
    out_text(out, "and ");
    out_grouped(out, total - rows);
    out_text(out, " more\n");
}

void cell_grouped(struct table *table, uint64_t count)
{
    out_grouped(cell_open(table), count);
    cell_close(table);
}
