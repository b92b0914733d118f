#include "libspf/cancel.h"
#include "libspf/parallel.h"
#include "tests/support/unit.h"

enum { ITEMS = 100, NEVER = ITEMS };

struct trial {
    struct pool *pool;
    unsigned jobs;
    size_t cancelling_item;
    atomic_bool cancelled;
    atomic_size_t begun, finished;
    bool gathered, returned;
};

static void *prepare(void *trial, struct pool *pool)
{
    (void)pool;
    return trial;
}

/* The later items wait for the cancel, so the counts do not depend on the threads' speed. */
static void perform(void *context, size_t item)
{
    struct trial *trial = context;
    trial->begun++;
    if (item == trial->cancelling_item)
        trial->cancelled = true;
    while (item > trial->cancelling_item && !trial->cancelled)
        continue;
    if (item >= trial->cancelling_item)
        cancel_point();
    trial->finished++;
}

static void gather(void *trial, void *worker)
{
    (void)worker;
    ((struct trial *)trial)->gathered = true;
}

static void run_work(void *context)
{
    struct trial *trial = context;
    work_run(trial->pool, &(struct work){ITEMS, trial->jobs, trial, prepare, perform, gather});
    trial->returned = true;
}

static void work_that_is_not_cancelled_runs_to_its_end(void **state)
{
    (void)state;
    struct trial trial = {.pool = unit_pool(), .jobs = 3, .cancelling_item = NEVER};
    assert_true(cancellable_run(&trial.cancelled, run_work, &trial));
    assert_int_equal(trial.finished, ITEMS);
    assert_true(trial.gathered && trial.returned);
    pool_free(trial.pool);
}

static void every_worker_stops_and_nothing_is_gathered(void **state)
{
    (void)state;
    for (unsigned jobs = 1; jobs <= 4; jobs++) {
        struct trial trial = {.pool = unit_pool(), .jobs = jobs, .cancelling_item = 10};
        assert_false(cancellable_run(&trial.cancelled, run_work, &trial));
        assert_in_range(trial.begun, 1, 10 + jobs);
        assert_in_range(trial.finished, 10 + 1 - jobs, 10);
        assert_false(trial.gathered || trial.returned);
        pool_free(trial.pool);
    }
}

static void a_cancel_point_does_nothing_afterwards(void **state)
{
    (void)state;
    struct trial trial = {.pool = unit_pool(), .cancelling_item = 0};
    assert_false(cancellable_run(&trial.cancelled, run_work, &trial));
    assert_null(cancel_flag());
    run_work(&trial);
    assert_int_equal(trial.finished, ITEMS);
    pool_free(trial.pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(work_that_is_not_cancelled_runs_to_its_end),
        cmocka_unit_test(every_worker_stops_and_nothing_is_gathered),
        cmocka_unit_test(a_cancel_point_does_nothing_afterwards),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
