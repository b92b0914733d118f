/* Styled text that is broken into lines of a given width. */
#ifndef CLI_TUI_WRAP_H
#define CLI_TUI_WRAP_H

#include "cli/output/out.h"
#include "cli/tui/screen.h"

/*
 * Breaks long lines at spaces, and ends each line. A line with a label goes on below its value.
 * Rows of a table and single words stay whole, and are left to scrolling.
 */
void out_rewrapped(struct out *out, const char *text, size_t width);
/* The lines that the text takes at that width. */
int wrapped_height(struct pool *pool, const char *text, int width);
void draw_wrapped(struct pool *pool, struct rect rect, const char *text);

#endif
