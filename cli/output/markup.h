/* Text that stays text in HTML, in SVG and in Graphviz's HTML-like labels. */
#ifndef CLI_OUTPUT_MARKUP_H
#define CLI_OUTPUT_MARKUP_H

#include "cli/output/out.h"

/* Untrusted text, as content or as a quoted attribute. Controls show as they do on a terminal. */
void out_markup(struct out *out, const char *text);
/* The same in a label of Graphviz, which also gives a meaning to backslashes. */
void out_label(struct out *out, const char *text);

/*
 * What is written for a terminal, as HTML: write to what `begin` gives, and pass that to `end`.
 * Tables become tables, a line that starts as a heading becomes one, and any other a paragraph.
 */
struct out *page_begin(const struct out *out);
void page_end(struct out *out, struct out *page);

#endif
