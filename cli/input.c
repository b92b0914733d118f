#include "cli/input.h"

#include <poll.h>
#include <unistd.h>

static const struct option_spec options[] = {
    {"jobs", 'j', "N", "use at most N threads (default: one for each core)", false},
    {"show-secrets", 0, NULL, "show passwords, which are otherwise masked", false},
    {0},
};

const struct option_group input_options = {.title = "Input", .options = options};

struct input *input_of_files(struct invocation *invocation, const char *const *paths, size_t count)
{
    struct input *input = POOL_NEW(invocation->pool, struct input);
    input->problems = (struct problems){.invocation = invocation, .paths = paths};
    input->options.capture = (struct capture_options){
        .paths = paths,
        .path_count = count,
        .reporter = problems_reporter(&input->problems),
    };
    for (size_t i = 0; i < count; i++)
        if (strcmp(paths[i], "-") == 0)
            input->from_pipe = lseek(STDIN_FILENO, 0, SEEK_CUR) < 0;
    return input;
}

struct input *input_new(struct invocation *invocation)
{
    return input_of_files(invocation, invocation->files.at, invocation->files.count);
}

void input_keep_pace(const struct input *input, struct out *out)
{
    struct pollfd source = {.fd = STDIN_FILENO, .events = POLLIN};
    if (input->from_pipe && poll(&source, 1, 0) == 0)
        out_flush(out);
}

/* "no OSPF in 12 frames (10 other traffic, 2 ...)" */
static const char *contents_text(struct pool *pool, const struct reader_counts *counts)
{
    if (!counts->frames)
        return "no OSPF packets: the capture has no frames";
    struct out *text = out_to_memory(pool, NULL);
    out_text(text, "no OSPF packets in ");
    out_count(text, counts->frames, "frame");
    const char *joint = ": ";
    for (enum skip_reason reason = SKIP_NONE + 1; reason < SKIP_REASONS; reason++) {
        if (!counts->skipped[reason])
            continue;
        out_text(text, joint);
        out_grouped(text, counts->skipped[reason]);
        out_printf(text, " %s", skip_reason_text(reason));
        joint = ", ";
    }
    return out_string(text);
}

bool input_finish(const struct input *input, const struct reader *reader)
{
    problems_finish(&input->problems);
    const struct reader_counts *counts = reader_counts(reader);
    if (counts->packets)
        return true;
    const struct capture_options *files = &input->options.capture;
    size_t readable = files->path_count - (size_t)input->problems.counts[PROBLEM_UNREADABLE_FILE];
    if (!readable)
        return false;
    struct pool *pool = input->problems.invocation->pool;
    const char *name = pool_printf(pool, "%zu files", readable);
    for (size_t i = 0; readable == 1 && i < files->path_count; i++)
        if (capture_file(reader_capture(reader), i)->format)
            name = input_name(files->paths[i]);
    say_warning("%s: %s", name, contents_text(pool, counts));
    if (counts->frames == counts->skipped[SKIP_OTHER_TRAFFIC])
        say_note("to capture OSPF: tcpdump -i INTERFACE -w ospf.pcap proto 89");
    return false;
}
