/* cmocka, with the headers that must come before it. */
#ifndef TESTS_SUPPORT_UNIT_H
#define TESTS_SUPPORT_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "libparse/base/pool.h"

/* Fails the running test. Unlike fail_msg, it is known not to return. */
_Noreturn void give_up(const char *format, ...) PRINTF_LIKE(1, 2);
/* A root pool that fails the test when it refuses. The caller frees it. */
struct pool *unit_pool(void);

#endif
