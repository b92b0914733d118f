#include "cli/tui/save.h"

#include <errno.h>
#include <signal.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/input/file_kind.h"
#include "cli/output/file.h"
#include "cli/tui/job.h"

struct save_job {
    struct browser *browser;
    FILE *file;
    const char *written;
};

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot + 1, extension) == 0;
}

/* With "~/" as a shell would have it. */
static const char *path_of(struct pool *pool, const char *name)
{
    const char *home = getenv("HOME");
    return home && strncmp(name, "~/", 2) == 0 ? pool_printf(pool, "%s%s", home, name + 1) : name;
}

/* Any option's value may name a file to read, as that of --names does. */
static bool is_input(const struct invocation *invocation, const char *path)
{
    for (size_t i = 0; i < invocation->files.count; i++)
        if (output_file_replaces(path, invocation->files.at[i]))
            return true;
    VEC_EACH (const struct option_value, value, invocation->options)
        if (output_file_replaces(path, value->text))
            return true;
    return false;
}

/* What `path` is, if that forbids writing it; or NULL. */
static const char *obstacle(const struct browser *browser, struct pool *pool, const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return S_ISDIR(status.st_mode) ? "a directory" : "not a regular file";
    if (is_input(browser->invocation, path))
        return "an input";
    const char *kind = file_kind_of(pool, path).name;
    if (!kind && (has_extension(path, "pcap") || has_extension(path, "pcapng")))
        return "a name for a capture";
    return kind;
}

static void write_in_job(void *context, struct pool *pool)
{
    struct save_job *job = context;
    struct browser *browser = job->browser;
    job->written = browser->saving->write(browser, pool, job->file, browser->saved_name);
}

/* Gives 0 or an errno, and ECANCELED if the user cancelled. Closes the descriptor. */
static int write_file(struct save_job *job, struct pool *pool, int descriptor)
{
    job->file = fdopen(descriptor, "w");
    if (!job->file) {
        int error = errno;
        (void)close(descriptor);
        return error;
    }
    /* Past a limit on file sizes, a write must fail and not end the program. */
    void (*handler)(int) = signal(SIGXFSZ, SIG_IGN);
    int error = job_run(pool, "Saving", write_in_job, job) ? 0 : ECANCELED;
    if (!error && (fflush(job->file) != 0 || ferror(job->file)))
        error = errno ? errno : EIO;
    if (fclose(job->file) != 0 && !error)
        error = errno;
    (void)signal(SIGXFSZ, handler);
    return error;
}

static void save(struct browser *browser, struct pool *pool, const char *path)
{
    struct save_job job = {.browser = browser};
    struct replacement *names = POOL_NEW(pool, struct replacement);
    int descriptor = replacement_open(names, path);
    int error = descriptor < 0 ? errno : write_file(&job, pool, descriptor);
    if (!error && rename(names->temporary, names->destination) != 0)
        error = errno;
    if (error && descriptor >= 0)
        (void)unlink(names->temporary);
    if (error)
        browser_say(browser, "Cannot write %s: %s", browser->saved_name, strerror(error));
    else
        browser_say(browser, "Saved %s to %s", job.written, browser->saved_name);
    if (!error && browser->saving->saved)
        browser->saving->saved(browser, path);
}

static bool take_consent(struct browser *browser, const char *text);

static void try_to_save(struct browser *browser, bool may_replace)
{
    static const struct question replace = {.prompt = "The file exists. Replace it? (y/n) ",
                                            .typed = take_consent};
    struct pool *pool = pool_new(browser->pool);
    const char *path = path_of(pool, browser->saved_name);
    const char *what = obstacle(browser, pool, path);
    if (what)
        browser_say(browser, "Not saved: %s is %s", browser->saved_name, what);
    else if (!may_replace && access(path, F_OK) == 0)
        dialog_ask(browser, &replace, (struct typing){.takes_one_key = true});
    else
        save(browser, pool, path);
    pool_free(pool);
}

static bool take_consent(struct browser *browser, const char *text)
{
    if (strcasecmp(text, "y") == 0)
        try_to_save(browser, true);
    else
        browser_say(browser, "Not saved: %s is unchanged", browser->saved_name);
    return true;
}

bool save_as(struct browser *browser, const char *name)
{
    name += strspn(name, " ");
    size_t size = strlen(name);
    while (size && name[size - 1] == ' ')
        size--;
    (void)snprintf(browser->saved_name, sizeof browser->saved_name, "%.*s", (int)size, name);
    if (size)
        try_to_save(browser, false);
    return true;
}

void save_ask(struct browser *browser, const struct saving *saving)
{
    browser->saving = saving;
    dialog_ask(browser, &saving->question, (struct typing){.remembers = true});
}
