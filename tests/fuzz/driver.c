#define _GNU_SOURCE /* for memfd_create */
#include "tests/fuzz/driver.h"

#include <setjmp.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/program.h"
#include "libparse/capture/capture.h"
#include "libparse/capture/source.h"

enum { MOST_WORDS = 32 };

/* Those of tests/data/authentication.pcap. */
static const char keys_text[] = "md5 7 md5-69556659\nsimple pw16299\n"
                                "hmac-sha-256 21 sha-503477913637\n";

static jmp_buf escape;
static bool running;
static uint8_t *frame_bytes;

/* The linker sends the program's calls of three functions to these wrappers. */
_Noreturn void __real_exit(int status);
_Noreturn void __wrap_exit(int status);
__typeof__(capture_next) __real_capture_next, __wrap_capture_next;
__typeof__(source_open) __real_source_open, __wrap_source_open;

/* ASan maps a large buffer afresh each time, which would take half of a run. */
struct source *__wrap_source_open(struct pool *pool, const char *path, bool frugal,
                                  const struct waiter *waiter)
{
    (void)frugal;
    return __real_source_open(pool, path, true, waiter);
}

/* A refusal ends the command, and not the fuzzer. */
void __wrap_exit(int status)
{
    if (running)
        longjmp(escape, 1);
    __real_exit(status);
}

/* In the reader's large buffer, ASan would not see a read past the frame or after its time. */
const struct frame *__wrap_capture_next(struct capture *capture)
{
    static struct frame copy;
    const struct frame *frame = __real_capture_next(capture);
    if (!frame)
        return NULL;
    free(frame_bytes);
    frame_bytes = malloc(frame->captured);
    copy = *frame;
    copy.bytes = frame_bytes;
    if (frame->captured)
        memcpy(frame_bytes, frame->bytes, frame->captured);
    return &copy;
}

void memory_file_fill(struct memory_file *file, const void *bytes, size_t size)
{
    if (!file->path[0]) {
        file->descriptor = memfd_create("input", 0);
        (void)snprintf(file->path, sizeof file->path, "/proc/self/fd/%d", file->descriptor);
    }
    if (ftruncate(file->descriptor, 0) != 0 ||
        pwrite(file->descriptor, bytes, size, 0) != (ssize_t)size)
        abort();
}

/* No input this small should pass a limit, or ask for more memory than there is. */
static _Noreturn void crash(void *context, const char *reason)
{
    (void)context;
    (void)reason;
    abort();
}

static char *keys_path(void)
{
    static struct memory_file keys;
    if (!keys.path[0])
        memory_file_fill(&keys, keys_text, strlen(keys_text));
    return keys.path;
}

void run_command(const char *line, struct memory_file *capture)
{
    static struct invocation invocation;
    invocation = (struct invocation){.pool = pool_root(crash, NULL)};
    char *words[MOST_WORDS + 1] = {0};
    char *rest = pool_printf(invocation.pool, "%s", line);
    for (size_t at = 0; rest && at < MOST_WORDS; at++) {
        words[at] = strsep(&rest, " ");
        if (strcmp(words[at], "FILE") == 0)
            words[at] = capture->path;
        else if (strcmp(words[at], "KEYS") == 0)
            words[at] = keys_path();
    }
    running = true;
    if (setjmp(escape) == 0)
        (void)program_run(&invocation, words);
    running = false;
    messages_accompany(NULL, false);
    pool_free(invocation.pool);
}
