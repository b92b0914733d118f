/* A fixture for tests that write capture files byte by byte and read them back. */
#ifndef TESTS_SUPPORT_FILE_BENCH_H
#define TESTS_SUPPORT_FILE_BENCH_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "libparse/base/vec.h"
#include "libparse/capture/capture.h"

#define PCAP_MICROSECONDS 0xA1B2C3D4U
#define PCAP_NANOSECONDS 0xA1B23C4DU

struct file_bench {
    struct pool *pool;
    const char *directory;
    bool big_endian;
    VEC(uint8_t) bytes; /* the file being written */
    VEC(const char *) paths;
    VEC(struct problem) problems;
};

int bench_setup(void **state);
int bench_teardown(void **state);
#define BENCH_TEST(test) cmocka_unit_test_setup_teardown(test, bench_setup, bench_teardown)

/* An integer of `size` bytes, in the bench's byte order. */
void bench_put(struct file_bench *bench, uint64_t value, size_t size);
/* Pairs of hex digits, with any spaces between them. */
void bench_hex(struct file_bench *bench, const char *hex);
void bench_pcap_header(struct file_bench *bench, uint32_t magic, uint32_t link_type);
void bench_pcap_frame(struct file_bench *bench, uint32_t seconds, uint32_t fraction,
                      const char *hex);
/* Moves the bytes to a new file, and adds that to `paths`. */
void bench_save(struct file_bench *bench);

/* It adds to `problems`. */
struct reporter bench_reporter(struct file_bench *bench);
struct capture *bench_open(struct file_bench *bench);
void bench_expect_problem(const struct file_bench *bench, size_t position, enum problem_kind kind,
                          const char *words);

#endif
