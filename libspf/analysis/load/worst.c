/* Each link's highest load under any single failure. */
#include "libspf/analysis/load/baseline.h"
#include "libspf/parallel.h"

/* So many results wait to be compared in the failures' order. */
enum { FAILURES_AT_ONCE = 32 };

struct offered_topology {
    unsigned id; /* of the topology that carries it */
    struct offered_traffic offered;
    const struct routed_traffic *usual;
    const struct baseline *baseline; /* or NULL */
};

struct worst_job {
    struct load load; /* with one job, since each thread has a failure of its own */
    VEC(struct offered_topology) topologies;
    const struct failure *failures;
    struct routed_traffic sums[FAILURES_AT_ONCE];
};

struct worst_worker {
    struct pool *pool;
    struct worst_job *job;
};

static int compare_serials(const void *left, const void *right)
{
    return ORDER(((const struct failure *)left)->serial, ((const struct failure *)right)->serial);
}

static struct failures list_failures(struct pool *pool, const struct load *load)
{
    struct pool *scratch = pool_new(pool);
    struct failures all = {0};
    VEC_EACH (const struct topology_load, one, load->topologies) {
        unsigned id = load->after->has_topology[one->id] ? one->id : 0;
        struct failures some = failures_untried(scratch, load->after, id);
        VEC_EACH (const struct failure, failure, some)
            VEC_PUSH(scratch, all, *failure);
    }
    VEC_SORT_UNIQUE(all, compare_serials);
    all.at = pool_copy(pool, all.at, all.count * sizeof *all.at);
    all.capacity = all.count;
    pool_free(scratch);
    return all;
}

static void *prepare(void *context, struct pool *pool)
{
    return pool_copy(pool, &(struct worst_worker){pool, context}, sizeof(struct worst_worker));
}

static void try_failure(void *state, size_t item)
{
    const struct worst_worker *worker = state;
    struct worst_job *job = worker->job;
    const struct load *load = &job->load;
    struct edit edit = element_failure(&job->failures[item].element);
    struct pool *pool = pool_new(worker->pool);
    const struct model *model = NULL;
    VEC_EACH (const struct offered_topology, one, job->topologies) {
        struct routed_traffic traffic = traffic_new(pool, load);
        traffic_add(load, &traffic, one->usual);
        struct pool *scratch = pool_new(pool);
        if (!one->baseline ||
            !reroute_traffic(scratch, one->baseline, &job->failures[item], traffic.links)) {
            model = model ? model : what_if_apply(pool, load->after, &edit, 1).model;
            traffic = spread_traffic(scratch, load, topology_build(scratch, model, one->id),
                                     &one->offered);
        }
        traffic_add(load, &job->sums[item], &traffic);
        pool_free(scratch);
    }
    pool_free(pool);
}

static void keep_worst(struct load *load, const struct routed_traffic *sum,
                       const struct failure *failure)
{
    load->total.after.doubt = first_doubt(load->total.after.doubt, sum->doubt);
    for (size_t i = 0; i < map_count(&load->links); i++) {
        struct load_link *link = map_at(&load->links, i);
        if (!load_exceeds(sum->links[i], link->worst))
            continue;
        link->worst = sum->links[i];
        link->worst_has_failure = true;
        link->worst_failure = *failure;
    }
}

static void list_topologies(struct pool *pool, const struct load *load, struct worst_job *job)
{
    VEC_EACH (const struct topology_load, one, load->topologies)
        VEC_PUSH(pool, job->topologies,
                 (struct offered_topology){load->after->has_topology[one->id] ? one->id : 0U,
                                           offered_in(pool, load, one->id), &one->after, NULL});
    VEC_EACH (struct offered_topology, one, job->topologies)
        if (!load->request.no_shortcuts)
            one->baseline = baseline_of(pool, load, one->id, &one->offered);
}

void load_find_worst(struct pool *pool, struct load *load,
                     void (*progress)(uint64_t done, uint64_t total))
{
    for (size_t i = 0; i < map_count(&load->links); i++)
        ((struct load_link *)map_at(&load->links, i))->worst = load->total.after.links[i];
    struct failures failures = list_failures(pool, load);
    struct pool *scratch = pool_new(pool);
    struct worst_job job = {.load = *load};
    job.load.request.jobs = 1;
    load->failures = failures.count;
    list_topologies(scratch, load, &job);
    for (size_t first = 0; first < failures.count; first += FAILURES_AT_ONCE) {
        size_t left = failures.count - first,
               count = left < FAILURES_AT_ONCE ? left : FAILURES_AT_ONCE;
        struct pool *sums = pool_new(scratch);
        if (progress)
            progress(first, failures.count);
        job.failures = failures.at + first;
        for (size_t i = 0; i < count; i++)
            job.sums[i] = traffic_new(sums, load);
        work_run(sums, &(struct work){count, load->request.jobs, &job, prepare, try_failure, NULL});
        for (size_t i = 0; i < count; i++)
            keep_worst(load, &job.sums[i], &job.failures[i]);
        pool_free(sums);
    }
    pool_free(scratch);
}
