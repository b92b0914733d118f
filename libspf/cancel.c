#include "libspf/cancel.h"

#include <setjmp.h>
#include <stddef.h>

struct cancel_scope {
    const atomic_bool *cancelled;
    jmp_buf exit;
};

static _Thread_local struct cancel_scope *innermost;

bool cancellable_run(const atomic_bool *cancelled, void (*run)(void *context), void *context)
{
    if (!cancelled) {
        run(context);
        return true;
    }
    struct cancel_scope scope = {.cancelled = cancelled}, *outer = innermost;
    if (setjmp(scope.exit) != 0) {
        innermost = outer;
        return false;
    }
    innermost = &scope;
    run(context);
    innermost = outer;
    return true;
}

void cancel_point(void)
{
    if (innermost && atomic_load_explicit(innermost->cancelled, memory_order_relaxed))
        longjmp(innermost->exit, 1);
}

const atomic_bool *cancel_flag(void)
{
    return innermost ? innermost->cancelled : NULL;
}
