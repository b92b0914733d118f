/* An explanation of a route, as text. */
#ifndef CLI_ANSWERS_WHY_TEXT_H
#define CLI_ANSWERS_WHY_TEXT_H

#include "cli/output/out.h"
#include "libspf/analysis/why/why.h"

/* The answer, and then a paragraph for each advertisement, wrapped at the writer's width. */
void write_explanation(struct out *out, const struct calculation *calculation,
                       const struct why_question *question, const struct explanation *explanation);

#endif
