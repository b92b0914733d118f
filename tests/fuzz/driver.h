/* Runs the program's own commands inside libFuzzer's process. */
#ifndef TESTS_FUZZ_DRIVER_H
#define TESTS_FUZZ_DRIVER_H

#include <stddef.h>
#include <stdint.h>

/* A file that a command can read, and that leaves nothing on disk. */
struct memory_file {
    int descriptor;
    char path[32];
};

/* Replaces the contents. `file` starts as zeros. */
void memory_file_fill(struct memory_file *file, const void *bytes, size_t size);

/* Words are parted by spaces. The word FILE stands for `capture`, and KEYS for some keys. */
void run_command(const char *line, struct memory_file *capture);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#endif
