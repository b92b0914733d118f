#include "libparse/base/problem.h"

#include <stdio.h>

void report_problem(const struct reporter *reporter, enum problem_kind kind, struct frame_ref frame,
                    const char *format, ...)
{
    if (!reporter->report)
        return;
    char message[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    reporter->report(reporter->context, &(struct problem){kind, frame, message});
}
