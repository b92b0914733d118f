#include "cli/output/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/message.h"

enum { READ_WRITE_FOR_ALL = 0666, PERMISSION_BITS = 0777 };

/* Static, for the signal handler. */
static struct replacement output;
static volatile sig_atomic_t pending;

static void discard(void)
{
    if (pending)
        (void)unlink(output.temporary);
    pending = false;
}

static void discard_and_end(int number)
{
    discard();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void discard_at_the_end(void)
{
    static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    (void)atexit(discard);
    for (size_t i = 0; i < COUNT_OF(fatal); i++)
        if (signal(fatal[i], discard_and_end) == SIG_IGN)
            (void)signal(fatal[i], SIG_IGN);
}

static _Noreturn void cannot_write(const char *path)
{
    die("cannot write %s: %s", path, strerror(errno));
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool output_file_replaces(const char *path, const char *input)
{
    struct stat target;
    struct stat source;
    int failed = strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &source) : stat(input, &source);
    return !failed && stat(path, &target) == 0 && S_ISREG(target.st_mode) &&
           same_file(&source, &target);
}

void output_file_spare(const char *path, const char *input)
{
    if (output_file_replaces(path, input))
        die("%s is an input; give -o another file", path);
}

static mode_t usual_mode(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return READ_WRITE_FOR_ALL & ~mask;
}

int replacement_open(struct replacement *names, const char *path)
{
    char *temporary = names->temporary, *destination = names->destination;
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists && access(path, W_OK) != 0)
        return -1;
    /* Through a symbolic link, it is the link's target that is replaced. */
    if (!realpath(path, destination) &&
        (errno != ENOENT || !*path || snprintf(destination, PATH_MAX, "%s", path) >= PATH_MAX))
        return -1;
    const char *slash = strrchr(destination, '/');
    int folder = slash ? (int)(slash - destination) + 1 : 0;
    if (snprintf(temporary, PATH_MAX, "%.*s.ospfscope-XXXXXX", folder, destination) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return -1;
    }
    int descriptor = mkstemp(temporary);
    /* Some file systems have no modes. */
    if (descriptor >= 0)
        (void)fchmod(descriptor, exists ? status.st_mode & PERMISSION_BITS : usual_mode());
    return descriptor;
}

static int open_temporary(const char *path)
{
    discard_at_the_end();
    int descriptor = replacement_open(&output, path);
    pending = descriptor >= 0;
    return descriptor;
}

static int open_descriptor(const char *path)
{
    struct stat status;
    struct stat standard;
    if (stat(path, &status) != 0)
        return open_temporary(path);
    /* As with /dev/stdout: replacing the file would lose what the shell has put there. */
    if (fstat(STDOUT_FILENO, &standard) == 0 && same_file(&status, &standard))
        return STDOUT_FILENO;
    if (!S_ISREG(status.st_mode))
        return open(path, O_WRONLY | O_CLOEXEC);
    return open_temporary(path);
}

struct out *output_file_open(struct pool *pool, const char *path)
{
    int descriptor = open_descriptor(path);
    if (descriptor < 0)
        cannot_write(path);
    return out_to_descriptor(pool, descriptor, path);
}

bool output_file_pending(void)
{
    return pending;
}

void output_file_commit(struct out *out)
{
    out_flush(out);
    if (pending &&
        (close(out->descriptor) != 0 || rename(output.temporary, output.destination) != 0))
        cannot_write(out->name);
    pending = false;
}
