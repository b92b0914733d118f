#include "cli/pipeline.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool prints_only_at_end(int process)
{
    static const char *const programs[] = {"wc\n", "sort\n", "md5sum\n", "sha256sum\n"};
    char name[32] = "";
    int file = openat(process, "comm", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool named = read(file, name, sizeof name - 1) > 0, found = false;
    (void)close(file);
    for (size_t i = 0; named && i < sizeof programs / sizeof *programs; i++)
        found |= strcmp(name, programs[i]) == 0;
    return found;
}

/* `process` is its folder in /proc. */
static bool may_show_input(int process)
{
    struct stat in, out, own, null;
    if (fstatat(process, "fd/0", &in, 0) != 0 || fstatat(process, "fd/1", &out, 0) != 0)
        return true;
    if (fstat(STDIN_FILENO, &own) == 0 && own.st_dev == in.st_dev && own.st_ino == in.st_ino)
        return false; /* such as the shell */
    return (S_ISFIFO(in.st_mode) || S_ISSOCK(in.st_mode)) && S_ISCHR(out.st_mode) &&
           (stat("/dev/null", &null) != 0 || null.st_rdev != out.st_rdev) &&
           !prints_only_at_end(process);
}

bool pipeline_may_show_output(void)
{
    DIR *processes = access("/proc/self/fd/2", F_OK) == 0 ? opendir("/proc") : NULL;
    if (!processes)
        return true;
    bool shows = false;
    for (const struct dirent *entry; !shows && (entry = readdir(processes));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        if (id <= 0 || id == getpid() || getpgid(id) != getpgrp())
            continue;
        int process = openat(dirfd(processes), entry->d_name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        if (process < 0)
            continue;
        shows = may_show_input(process);
        (void)close(process);
    }
    (void)closedir(processes);
    return shows;
}
