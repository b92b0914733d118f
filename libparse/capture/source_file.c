/* The source for files, pipes and standard input. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "libparse/capture/source.h"

enum { READ_SIZE = 128 * 1024, LOW_RESOURCE_READ_SIZE = 16 * 1024 };

struct file_source {
    struct source source;
    const char *path;
    const struct waiter *waiter;
    int descriptor; /* -1 while closed */
    bool borrowed;  /* standard input is not ours to close */
    struct stat identity;
    off_t offset;
    char error[128];
};

static void fail(struct file_source *file, const char *action)
{
    char cause[96] = "unknown error";
    (void)strerror_r(errno, cause, sizeof cause);
    (void)snprintf(file->error, sizeof file->error, "cannot %s: %s", action, cause);
    file->source.error = file->error;
}

static void close_file(void *resource)
{
    struct file_source *file = resource;
    if (file->descriptor >= 0 && !file->borrowed)
        close(file->descriptor);
    file->descriptor = -1;
}

static bool open_file(struct file_source *file, struct stat *status)
{
    file->descriptor = file->borrowed ? STDIN_FILENO : open(file->path, O_RDONLY | O_CLOEXEC);
    if (file->descriptor >= 0 && fstat(file->descriptor, status) == 0)
        return true;
    if (errno == ENOENT)
        file->source.error = "no such file";
    else
        fail(file, "open");
    return false;
}

static void await_bytes(const struct file_source *file)
{
    enum { PATIENCE_MS = 200 };
    const struct waiter *waiter = file->waiter;
    struct pollfd pipe = {.fd = file->descriptor, .events = POLLIN};
    if (!waiter || !waiter->waiting || S_ISREG(file->identity.st_mode))
        return;
    do
        waiter->waiting(waiter->context);
    while (poll(&pipe, 1, PATIENCE_MS) == 0);
}

static size_t fetch_open(struct source *source, uint8_t *into, size_t size)
{
    struct file_source *file = (struct file_source *)source;
    await_bytes(file);
    for (;;) {
        ssize_t got = read(file->descriptor, into, size);
        if (got > 0 && source->on_read)
            source->on_read((uint64_t)got);
        if (got >= 0)
            return (size_t)got;
        if (errno == EAGAIN) { /* whoever made the pipe left it non-blocking */
            (void)poll(&(struct pollfd){.fd = file->descriptor, .events = POLLIN}, 1, -1);
        } else if (errno != EINTR) {
            fail(file, "read");
            return 0;
        }
    }
}

static bool reopen_file(struct file_source *file)
{
    struct stat status;
    if (!open_file(file, &status))
        return false;
    if (status.st_dev != file->identity.st_dev || status.st_ino != file->identity.st_ino)
        file->source.error = "the file was replaced while it was being read";
    else if (lseek(file->descriptor, file->offset, SEEK_SET) < 0)
        fail(file, "seek");
    return !file->source.error;
}

static size_t fetch_closed(struct source *source, uint8_t *into, size_t size)
{
    struct file_source *file = (struct file_source *)source;
    size_t got = reopen_file(file) ? fetch_open(source, into, size) : 0;
    file->offset += (off_t)got;
    close_file(file);
    return got;
}

struct source *source_open(struct pool *pool, const char *path, bool low_resource,
                           const struct waiter *waiter)
{
    struct file_source *file = POOL_NEW(pool, struct file_source);
    struct source *source = &file->source;
    *source = (struct source){.fetch = fetch_open,
                              .pool = pool,
                              .read_size = low_resource ? LOW_RESOURCE_READ_SIZE : READ_SIZE};
    file->path = path;
    file->waiter = waiter;
    file->descriptor = -1;
    file->borrowed = strcmp(path, "-") == 0;
    pool_on_free(pool, close_file, file);
    if (!open_file(file, &file->identity))
        return source;
    if (S_ISDIR(file->identity.st_mode))
        source->error = "is a directory; give the capture files in it";
    else if (isatty(file->descriptor))
        source->error = "is a terminal; name a capture file, or pipe one in";
    /* On the BSDs, opening /dev/fd/N again shares the first opening's position. */
    source->repeatable = S_ISREG(file->identity.st_mode) && !file->borrowed &&
                         strncmp(path, "/dev/", strlen("/dev/")) != 0;
    if (low_resource && source->repeatable) {
        close_file(file);
        source->fetch = fetch_closed;
    }
    return source;
}
