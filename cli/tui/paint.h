/* Between screen.c and paint.c. */
#ifndef CLI_TUI_PAINT_H
#define CLI_TUI_PAINT_H

/* Once curses has started: finds out what the terminal and the locale can show. */
void paint_start(void);

#endif
