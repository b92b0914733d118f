/* The other programs of the shell's pipeline. */
#ifndef CLI_PIPELINE_H
#define CLI_PIPELINE_H

#include <stdbool.h>

/* Whether one of them may write to a terminal before its input ends. True without Linux's /proc. */
bool pipeline_may_show_output(void);

#endif
