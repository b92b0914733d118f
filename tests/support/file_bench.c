#include "tests/support/file_bench.h"

#include <stdio.h>
#include <unistd.h>

static void fail_test(void *context, const char *reason)
{
    (void)context;
    fail_msg("%s", reason);
}

int bench_setup(void **state)
{
    struct pool *pool = pool_root(fail_test, NULL);
    struct file_bench *bench = POOL_NEW(pool, struct file_bench);
    const char *parent = getenv("TMPDIR");
    bench->pool = pool;
    bench->directory = mkdtemp(pool_printf(pool, "%s/ospfscope-XXXXXX", parent ? parent : "/tmp"));
    *state = bench;
    return bench->directory ? 0 : -1;
}

static const char *file_path(const struct file_bench *bench, size_t position)
{
    return pool_printf(bench->pool, "%s/%zu", bench->directory, position);
}

int bench_teardown(void **state)
{
    struct file_bench *bench = *state;
    for (size_t at = 0; at < bench->paths.count; at++)
        unlink(file_path(bench, at));
    int status = rmdir(bench->directory);
    pool_free(bench->pool);
    return status;
}

void bench_put(struct file_bench *bench, uint64_t value, size_t size)
{
    for (size_t at = 0; at < size; at++)
        VEC_PUSH(bench->pool, bench->bytes,
                 (uint8_t)(value >> 8 * (bench->big_endian ? size - 1 - at : at)));
}

void bench_hex(struct file_bench *bench, const char *hex)
{
    for (hex += strspn(hex, " "); *hex; hex += 2 + strspn(hex + 2, " "))
        bench_put(bench, strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16), 1);
}

void bench_pcap_header(struct file_bench *bench, uint32_t magic, uint32_t link_type)
{
    bench_put(bench, magic, 4);
    bench_put(bench, 2, 2);
    bench_put(bench, 4, 2);
    bench_put(bench, 0, 8);
    bench_put(bench, 2, 4); /* a false snap length, which must cut nothing */
    bench_put(bench, link_type, 4);
}

void bench_pcap_frame(struct file_bench *bench, uint32_t seconds, uint32_t fraction,
                      const char *hex)
{
    size_t digits = 0;
    for (const char *at = hex; *at; at++)
        digits += *at != ' ';
    bench_put(bench, seconds, 4);
    bench_put(bench, fraction, 4);
    bench_put(bench, digits / 2, 4);
    bench_put(bench, digits / 2, 4);
    bench_hex(bench, hex);
}

void bench_save(struct file_bench *bench)
{
    const char *path = file_path(bench, bench->paths.count);
    FILE *file = fopen(path, "wb");
    if (!file)
        pool_refuse(bench->pool, "cannot write %s", path);
    if (bench->bytes.count)
        assert_int_equal(fwrite(bench->bytes.at, bench->bytes.count, 1, file), 1);
    assert_int_equal(fclose(file), 0);
    bench->bytes.count = 0;
    VEC_PUSH(bench->pool, bench->paths, path);
}

static void keep_problem(void *context, const struct problem *problem)
{
    struct file_bench *bench = context;
    struct problem copy = *problem;
    copy.message = pool_printf(bench->pool, "%s", problem->message);
    VEC_PUSH(bench->pool, bench->problems, copy);
}

struct reporter bench_reporter(struct file_bench *bench)
{
    return (struct reporter){keep_problem, bench};
}

struct capture *bench_open(struct file_bench *bench)
{
    return capture_open(bench->pool, &(struct capture_options){.paths = bench->paths.at,
                                                               .path_count = bench->paths.count,
                                                               .reporter = bench_reporter(bench)});
}

void bench_expect_problem(const struct file_bench *bench, size_t position, enum problem_kind kind,
                          const char *words)
{
    assert_true(position < bench->problems.count);
    const struct problem *problem = &bench->problems.at[position];
    if (!strstr(problem->message, words))
        fail_msg("\"%s\" does not say \"%s\"", problem->message, words);
    assert_int_equal(problem->kind, kind);
}
