#include "tests/support/unit.h"

#include <stdio.h>
#include <stdlib.h>

void give_up(const char *format, ...)
{
    char message[4096];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    fail_msg("%s", message);
    abort();
}

static void refuse(void *context, const char *reason)
{
    (void)context;
    give_up("the pool refused: %s", reason);
}

struct pool *unit_pool(void)
{
    struct pool *pool = pool_root(refuse, NULL);
    if (!pool)
        give_up("no memory for a pool");
    return pool;
}
