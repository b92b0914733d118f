#include "cli/output/out.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/message.h"
#include "cli/progress.h"

enum { BUFFER_SIZE = 1 << 16, FIRST_MEMORY_SIZE = 256 };
enum { NARROWEST = 40, USUAL_WIDTH = 80, WIDEST = 100, USUAL_COLUMNS = 144 };

static void fit_window(struct out *out)
{
    struct winsize window = {0};
    if (ioctl(out->descriptor, TIOCGWINSZ, &window) != 0 || window.ws_col < NARROWEST)
        return;
    out->columns = window.ws_col;
    out->width = window.ws_col < WIDEST ? window.ws_col : WIDEST;
}

static void resize(struct out *out, size_t capacity)
{
    size_t used = out->start ? out_size(out) : 0;
    out->start = pool_resize(out->pool, out->start, capacity, 1);
    out->at = out->start + used;
    out->end = out->start + capacity;
}

struct out *out_to_descriptor(struct pool *pool, int descriptor, const char *name)
{
    struct out *out = POOL_NEW(pool, struct out);
    *out = (struct out){.pool = pool,
                        .descriptor = descriptor,
                        .name = name,
                        .terminal = isatty(descriptor),
                        .width = USUAL_WIDTH,
                        .columns = USUAL_COLUMNS};
    out->to_file = !out->terminal && lseek(descriptor, 0, SEEK_CUR) >= 0;
    fit_window(out);
    resize(out, BUFFER_SIZE);
    return out;
}

struct out *out_to_memory(struct pool *pool, const struct out *like)
{
    struct out *out = POOL_NEW(pool, struct out);
    *out = like ? *like : (struct out){.width = USUAL_WIDTH, .columns = USUAL_COLUMNS};
    out->pool = pool;
    out->descriptor = -1;
    out->start = NULL;
    resize(out, FIRST_MEMORY_SIZE);
    return out;
}

static void write_bytes(const struct out *out, const char *bytes, size_t size)
{
    while (size) {
        ssize_t written = write(out->descriptor, bytes, size);
        if (written >= 0) {
            bytes += written;
            size -= (size_t)written;
        } else if (errno == EAGAIN || errno == EINTR) {
            (void)poll(&(struct pollfd){.fd = out->descriptor, .events = POLLOUT}, 1, -1);
        } else if (!out->name) {
            return;
        } else if (errno == EPIPE) {
            exit(STATUS_OK); /* the reader, such as head, has all it wants */
        } else {
            die("cannot write %s: %s", out->name, strerror(errno));
        }
    }
}

static void write_all(const struct out *out, const char *bytes, size_t size)
{
    bool direct = out->terminal || out->descriptor == STDERR_FILENO;
    bool may_show = size && !out->to_file && (direct || !progress_ignores_pipes());
    if (may_show)
        progress_hide();
    write_bytes(out, bytes, size);
    if (may_show)
        progress_unhide();
}

void out_flush(struct out *out)
{
    if (out->descriptor < 0)
        return;
    size_t size = out_size(out);
    out_clear(out); /* first, because the message about a failure flushes too */
    write_all(out, out->start, size);
}

void out_overflow(struct out *out, const void *bytes, size_t size)
{
    if (out->descriptor < 0)
        resize(out, 2 * (out_size(out) + size));
    out_flush(out);
    if (size > (size_t)(out->end - out->at)) {
        write_all(out, bytes, size);
        return;
    }
    memcpy(out->at, bytes, size);
    out->at += size;
}

const char *out_string(struct out *out)
{
    out_char(out, '\0');
    out->at--;
    return out->start;
}

void out_printf(struct out *out, const char *format, ...)
{
    struct pool *scratch = pool_new(out->pool);
    va_list arguments;
    va_start(arguments, format);
    out_text(out, pool_vprintf(scratch, format, arguments));
    va_end(arguments);
    pool_free(scratch);
}

void out_spaces(struct out *out, size_t count)
{
    static const char spaces[] = "                                ";
    const size_t run = sizeof spaces - 1;
    /* A copy of constant size needs no call; the excess is overwritten. */
    if (count <= run && run <= (size_t)(out->end - out->at)) {
        memcpy(out->at, spaces, run);
        out->at += count;
        return;
    }
    for (; count > run; count -= run)
        out_bytes(out, spaces, run);
    out_bytes(out, spaces, count);
}
