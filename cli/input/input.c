#include "cli/input/input.h"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/input/keys_file.h"
#include "cli/input/names_file.h"
#include "cli/input/printed_text.h"
#include "cli/progress.h"

static const struct option_spec options[] = {
    {"baseline", 0, "FILE",
     "an earlier capture or export that gives the starting database; its LSAs do not age", true},
    {"filter", 0, "BPF", "only the frames that this tcpdump expression matches", false},
    {"interface", 0, "NAME|N", "only the frames of these pcapng interfaces", true},
    {"jobs", 'j', "N", "use at most N threads (default: one for each core, up to 8)", false},
    {"names", 0, "FILE", "router names, as a hosts file or as CSV of id and name", true},
    {"keys", 0, "FILE",
     "verify authentication with these keys, one per line: [PREFIX] [ALGORITHM] [KEY-ID] KEY",
     false},
    {"show-secrets", 0, NULL, "show passwords, which are otherwise masked", false},
    {0},
};

const struct option_group input_options = {.title = "Input", .options = options};

static void add_filter(struct input *input, const struct invocation *invocation)
{
    input->interfaces = option_words(invocation, "interface");
    struct filter_options filter = {option_text(invocation, "filter"), input->interfaces.at,
                                    input->interfaces.count, input->options.capture.reporter};
    if (!filter.expression && !filter.interface_count)
        return;
    const char *error = NULL;
    input->options.filter = filter_new(pool_new(invocation->pool), &filter, &error);
    if (error)
        die("--filter '%s': %s; 'man pcap-filter' has the syntax", filter.expression, error);
}

void input_read_lists(struct invocation *invocation)
{
    struct text_list names = option_list(invocation, "names");
    for (size_t i = 0; i < names.count; i++)
        names_file_read(invocation->pool, names.at[i], invocation->names);
    const char *keys = option_text(invocation, "keys");
    if (keys)
        invocation->keys = keys_file_read(invocation->pool, keys);
}

static int64_t total_size(const struct capture_options *files)
{
    int64_t size = 0;
    for (size_t i = 0; i < files->path_count; i++) {
        struct stat status;
        if (strcmp(files->paths[i], "-") == 0 || strncmp(files->paths[i], "/dev/", 5) == 0 ||
            stat(files->paths[i], &status) != 0 || !S_ISREG(status.st_mode))
            return -1;
        size += status.st_size;
    }
    return size;
}

const char *const *with_baselines(const struct invocation *invocation, const char *const *paths,
                                  size_t count)
{
    struct text_list baselines = option_list(invocation, "baseline");
    const char **all = POOL_ARRAY(invocation->pool, const char *, count + baselines.count);
    for (size_t i = 0; i < count + baselines.count; i++)
        all[i] = i < count ? paths[i] : baselines.at[i - count];
    return all;
}

struct input *input_of_files(struct invocation *invocation, const char *const *paths, size_t count)
{
    paths = with_baselines(invocation, paths, count);
    struct input *input = POOL_NEW(invocation->pool, struct input);
    input->problems = (struct problems){.invocation = invocation, .paths = paths};
    input->options.capture = (struct capture_options){
        .paths = paths,
        .path_count = count,
        .on_read = progress_add,
        .reporter = problems_reporter(&input->problems),
        .waiter = &input->waiter,
    };
    input->printouts = printouts_new(invocation->pool, &input->options.capture);
    if (invocation->printed_text)
        input->printouts->sink.keeper = printed_text_keeper(invocation->printed_text, paths);
    add_filter(input, invocation);
    input->options.keys = invocation->keys;
    input->size = total_size(&input->options.capture);
    progress_stage("reading", input->size > 0 ? NULL : "byte",
                   input->size > 0 ? (uint64_t)input->size : 0);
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

static void say_missing_interfaces(const struct input *input)
{
    const struct frame_filter *filter = input->options.filter;
    for (size_t i = 0; i < input->interfaces.count; i++)
        if (!filter_found_interface(filter, i))
            say_warning("no frame is from interface '%s'; the capture has %s",
                        input->interfaces.at[i], filter_seen_interfaces(filter));
}

static void say_snap_loss(struct pool *pool, const struct reader_counts *counts)
{
    struct out *text = out_to_memory(pool, NULL);
    out_count(text, counts->cut_packets, "OSPF packet");
    if (counts->cut_lsas) {
        out_text(text, ": the complete LSAs are used, but not the other ");
        out_grouped(text, counts->cut_lsas);
    }
    say_warning("a snap length of %zu bytes cut %s; capture whole frames with tcpdump -s 0",
                counts->snap_length, out_string(text));
}

static void warn_of_unverified(const struct reader_counts *counts, enum auth_status status,
                               const char *why)
{
    unsigned long long count = counts->authentication[status];
    if (count)
        say_warning("%llu authenticated %s used unverified, as %s", count,
                    count == 1 ? "packet was" : "packets were", why);
}

static void note_deviations(const struct reader_counts *counts)
{
    static const char *const forms[AUTH_DEVIATIONS] = {
        [DEVIATION_HOST_ORDER] = "the protocol id in host byte order, as FRR before 9.1 sends it",
        [DEVIATION_SHORT_BLOCK] = "FRR's form of HMAC-MD5, which has a block of 16 bytes",
    };
    for (size_t i = 0; i < AUTH_DEVIATIONS; i++)
        if (counts->deviations[i])
            say_note("%llu OSPFv3 %s verified with %s; a router that follows RFC 7166 rejects "
                     "such packets",
                     (unsigned long long)counts->deviations[i],
                     counts->deviations[i] == 1 ? "packet was" : "packets were", forms[i]);
}

bool input_finish(const struct input *input, const struct reader *reader)
{
    problems_finish(&input->problems);
    const struct reader_counts *counts = reader_counts(reader);
    if (counts->frames)
        say_missing_interfaces(input);
    if (counts->cut_packets)
        say_snap_loss(input->problems.invocation->pool, counts);
    warn_of_unverified(counts, AUTH_NO_KEY, "no key has the right id, algorithm and prefix");
    warn_of_unverified(counts, AUTH_CUT, "the capture cut the digest off");
    warn_of_unverified(counts, AUTH_UNKNOWN_ALGORITHM, "ospfscope cannot verify the algorithm");
    note_deviations(counts);
    progress_stage("calculating", NULL, 0);
    if (counts->packets || (input->printouts->files && !counts->frames))
        return true;
    const struct capture_options *files = &input->options.capture;
    size_t readable = files->path_count - input->printouts->files -
                      (size_t)input->problems.counts[PROBLEM_UNREADABLE_FILE];
    if (!readable)
        return input->printouts->files;
    struct pool *pool = input->problems.invocation->pool;
    const char *name = pool_printf(pool, "%zu files", readable);
    for (size_t i = 0; readable == 1 && i < files->path_count; i++)
        if (capture_file(reader_capture(reader), i)->frames ||
            (!counts->frames && capture_file(reader_capture(reader), i)->format))
            name = input_name(files->paths[i]);
    say_warning("%s: %s", name, contents_text(pool, counts));
    if (counts->frames == counts->skipped[SKIP_OTHER_TRAFFIC])
        say_note("to capture OSPF: tcpdump -i INTERFACE -w ospf.pcap proto 89");
    return input->printouts->files;
}

void input_require_packets(const struct input *input, const struct reader *reader,
                           const char *command)
{
    if (input->printouts->files &&
        input->printouts->files == capture_file_count(reader_capture(reader)))
        die("%s needs packets, and a printout has none; add a capture, or see 'ospfscope lsdb'",
            command);
}
