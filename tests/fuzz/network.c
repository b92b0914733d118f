/*
 * The database, SPF and the analyses. An input is a pcap file of raw IP whose first frame is a
 * command line; mutator.c changes the other frames.
 */
#include <stdio.h>
#include <stdlib.h>

#include "tests/fuzz/driver.h"

enum { COMMAND_AT = 24 + 16, COMMAND_SIZE = 256 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static struct memory_file capture;
    if (size < COMMAND_AT + COMMAND_SIZE)
        return 0;
    (void)setenv("PATH", "/nowhere", 1); /* Graphviz is not ours to fuzz */
    char line[COMMAND_SIZE];
    (void)snprintf(line, sizeof line, "%.*s", COMMAND_SIZE - 1, (const char *)bytes + COMMAND_AT);
    memory_file_fill(&capture, bytes, size);
    run_command(line, &capture);
    return 0;
}
