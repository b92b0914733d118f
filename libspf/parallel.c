#include "libspf/parallel.h"

#include <signal.h>

#include "libspf/cancel.h"

/* The workers recurse nowhere, and the default would count against a limit on address space. */
enum { STACK_SIZE = 1 << 20 };

struct worker {
    const struct work *work;
    atomic_size_t *next_item;
    const atomic_bool *cancelled;
    void *state;
    pthread_t thread;
    bool started;
};

static void take_items(void *argument)
{
    const struct worker *worker = argument;
    for (size_t item; (item = atomic_fetch_add(worker->next_item, 1)) < worker->work->items;) {
        cancel_point();
        worker->work->perform(worker->state, item);
    }
}

static void *perform_items(void *argument)
{
    const struct worker *worker = argument;
    (void)cancellable_run(worker->cancelled, take_items, argument);
    return NULL;
}

bool thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    (void)pthread_attr_setstacksize(&attributes, STACK_SIZE);
    bool started = pthread_create(thread, &attributes, run, argument) == 0;
    (void)pthread_attr_destroy(&attributes);
    return started;
}

bool thread_start_without_signals(pthread_t *thread, void *(*run)(void *), void *argument)
{
    sigset_t all, before;
    (void)sigfillset(&all);
    (void)pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = thread_start(thread, run, argument);
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

/* If a thread cannot be had, the others do its share. */
void work_run(struct pool *pool, const struct work *work)
{
    size_t count = work->jobs < work->items ? work->jobs : work->items;
    count += count == 0;
    atomic_size_t next_item = 0;
    struct pool *crew = pool_new(pool);
    struct worker *workers = POOL_ARRAY(crew, struct worker, count);
    for (size_t i = 0; i < count; i++)
        workers[i] = (struct worker){.work = work,
                                     .next_item = &next_item,
                                     .cancelled = cancel_flag(),
                                     .state = work->prepare(work->context, pool_new(crew))};
    for (size_t i = 1; i < count; i++)
        workers[i].started = thread_start(&workers[i].thread, perform_items, &workers[i]);
    (void)perform_items(workers);
    for (size_t i = 1; i < count; i++)
        if (workers[i].started)
            (void)pthread_join(workers[i].thread, NULL);
    cancel_point();
    for (size_t i = 0; work->gather && i < count; i++)
        work->gather(work->context, workers[i].state);
    pool_free(crew);
}
