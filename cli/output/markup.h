/* Text that stays text in HTML, in SVG and in Graphviz's HTML-like labels. */
#ifndef CLI_OUTPUT_MARKUP_H
#define CLI_OUTPUT_MARKUP_H

#include "cli/output/out.h"

/* Untrusted text, as content or as a quoted attribute. Controls show as they do on a terminal. */
void out_markup(struct out *out, const char *text);
/* The same in a label of Graphviz, which also gives a meaning to backslashes. */
void out_label(struct out *out, const char *text);
/* What a writer to memory holds for a terminal, with each style as a span of its own class. */
void out_styled_markup(struct out *out, struct out *styled);

#endif
