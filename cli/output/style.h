/* The colours behind the styles of out.h. */
#ifndef CLI_OUTPUT_STYLE_H
#define CLI_OUTPUT_STYLE_H

#include <stdbool.h>

/* Whether styles may use 256 colours, and not 8. Call it before any thread writes. */
void styles_use_256_colors(bool has_them);
/* By TERM and COLORTERM. */
bool environment_has_256_colors(void);

#endif
