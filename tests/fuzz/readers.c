/* Any bytes as a file: containers, framings, packets and LSAs, and the writers of their fields. */
#include "libparse/base/pool.h"
#include "tests/fuzz/driver.h"

static const char *const commands[] = {
    "decode FILE",
    "decode --hex --keys KEYS --ipv4-topology 32 FILE",
    "decode --hex --json FILE",
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static struct memory_file capture;
    memory_file_fill(&capture, bytes, size);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        run_command(commands[i], &capture);
    return 0;
}
