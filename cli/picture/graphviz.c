#include "cli/picture/graphviz.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/message.h"

extern char **environ;

enum { STREAMS = 3, CHUNK = 1 << 14, LONGEST_COMPLAINT = 300 };

static _Noreturn void cannot_run(int error)
{
    die("cannot run dot: %s", strerror(error));
}

/* Gives the child's end of a pipe to one of its standard streams. */
static int open_stream(int stream, struct pollfd *ours)
{
    int ends[2];
    if (pipe(ends) != 0)
        cannot_run(errno);
    bool feeds = stream == STDIN_FILENO;
    *ours = (struct pollfd){.fd = ends[feeds], .events = feeds ? POLLOUT : POLLIN};
    (void)fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    (void)fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    (void)fcntl(ours->fd, F_SETFL, O_NONBLOCK);
    return ends[!feeds];
}

static void close_stream(struct pollfd *stream)
{
    (void)close(stream->fd);
    stream->fd = -1;
}

/* Gives 0 or an error number. */
static int start(char *format_option, pid_t *child, struct pollfd *streams)
{
    char program[] = "dot";
    char *const arguments[] = {program, format_option, NULL};
    int theirs[STREAMS];
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        cannot_run(error);
    for (int i = 0; i < STREAMS; i++) {
        theirs[i] = open_stream(i, &streams[i]);
        error = error ? error : posix_spawn_file_actions_adddup2(&actions, theirs[i], i);
    }
    (void)signal(SIGCHLD, SIG_DFL); /* or there may be no status to wait for */
    error = error ? error : posix_spawnp(child, program, &actions, NULL, arguments, environ);
    (void)posix_spawn_file_actions_destroy(&actions);
    for (int i = 0; i < STREAMS; i++) {
        (void)close(theirs[i]);
        if (error)
            close_stream(&streams[i]);
    }
    return error;
}

static bool has_ended(ssize_t moved)
{
    return moved == 0 || (moved < 0 && errno != EAGAIN && errno != EINTR);
}

static size_t feed(struct pollfd *stream, const char *bytes, size_t size)
{
    ssize_t written = stream->revents ? write(stream->fd, bytes, size) : 0;
    if (stream->revents && (has_ended(written) || written == (ssize_t)size))
        close_stream(stream);
    return written > 0 ? (size_t)written : 0;
}

static void drain(struct pollfd *stream, struct out *sink)
{
    if (!stream->revents)
        return;
    char bytes[CHUNK];
    ssize_t size = read(stream->fd, bytes, sizeof bytes);
    if (size > 0)
        out_bytes(sink, bytes, (size_t)size);
    else if (has_ended(size))
        close_stream(stream);
}

/* All three at once: dot may fill one pipe before it has emptied another. */
static void exchange(struct pollfd *streams, const struct out *source, struct out *result,
                     struct out *complaints)
{
    size_t sent = 0;
    while (streams[0].fd >= 0 || streams[1].fd >= 0 || streams[2].fd >= 0) {
        if (poll(streams, STREAMS, -1) < 0) {
            if (errno != EINTR)
                cannot_run(errno);
            continue;
        }
        sent += feed(&streams[STDIN_FILENO], source->start + sent, out_size(source) - sent);
        drain(&streams[STDOUT_FILENO], result);
        drain(&streams[STDERR_FILENO], complaints);
    }
}

static const char *failure(struct pool *pool, int status, const char *complaints)
{
    const char *how = "gave no output";
    if (WIFSIGNALED(status))
        how = pool_printf(pool, "was ended by signal %d", WTERMSIG(status));
    else if (WEXITSTATUS(status))
        how = pool_printf(pool, "failed with status %d", WEXITSTATUS(status));
    const char *error = strstr(complaints, "Error");
    const char *line = error ? error : complaints;
    size_t length = strcspn(line, "\n");
    return pool_printf(pool, "Graphviz's dot %s%s%.*s", how, length ? ": " : "",
                       length < LONGEST_COMPLAINT ? (int)length : LONGEST_COMPLAINT, line);
}

const char *graphviz_run(const char *format, const struct out *source, struct out *result)
{
    struct pool *pool = result->pool;
    struct pollfd streams[STREAMS];
    pid_t child = 0;
    int error = start(pool_printf(pool, "-T%s", format), &child, streams);
    if (error == ENOENT)
        return "Graphviz is not installed (there is no dot on PATH)";
    if (error)
        return pool_printf(pool, "Graphviz's dot cannot be run: %s", strerror(error));
    struct out *complaints = out_to_memory(pool, NULL);
    exchange(streams, source, result, complaints);
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            cannot_run(errno);
    return status == 0 && out_size(result) ? NULL : failure(pool, status, out_string(complaints));
}
