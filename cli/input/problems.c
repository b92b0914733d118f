#include "cli/input/problems.h"

#include "cli/input/read_ahead.h"

enum { SHOWN_OF_A_KIND = 10 };

/* NULL for the kinds that concern a whole file, which are always shown. */
static const char *const kind_names[PROBLEM_KINDS] = {
    [PROBLEM_TRUNCATED] = "packets cut by the snap length",
    [PROBLEM_MALFORMED_PACKET] = "malformed packets",
    [PROBLEM_PACKET_CHECKSUM] = "bad packet checksums",
    [PROBLEM_MALFORMED_LSA] = "malformed LSAs",
    [PROBLEM_LSA_CHECKSUM] = "bad LSA checksums",
    [PROBLEM_AUTHENTICATION] = "failed authentication",
    [PROBLEM_ODDITY] = "irregular fields",
    [PROBLEM_SKIPPED] = "skipped frames",
    [PROBLEM_UNREADABLE_TEXT] = "LSAs that are left out",
};

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static bool is_held_back(const struct problems *problems, size_t kind)
{
    return !problems->show_all && kind_names[kind] && problems->counts[kind] > SHOWN_OF_A_KIND;
}

static void report(void *context, const struct problem *problem)
{
    if (read_ahead_defers(problem))
        return;
    struct problems *problems = context;
    const char *file = input_name(problems->paths[problem->frame.file]);
    problems->counts[problem->kind]++;
    if (is_held_back(problems, problem->kind))
        return;
    if (problem->kind == PROBLEM_UNREADABLE_FILE) {
        problems->invocation->input_failed = true;
        bool text = strstr(problem->message, "no router's OSPF database") != NULL;
        say_error("%s: %s%s", file, problem->message,
                  text ? "; for a routing table, use 'ospfscope compare --table FILE'" : "");
    } else if (problem->frame.number) {
        say_warning("%s: %s %u: %s", file, problem->frame.kind == SOURCE_LINE ? "line" : "frame",
                    problem->frame.number, problem->message);
    } else {
        say_warning("%s: %s", file, problem->message);
    }
}

struct reporter problems_reporter(struct problems *problems)
{
    return (struct reporter){report, problems};
}

void problems_finish(const struct problems *problems)
{
    for (size_t kind = 0; kind < PROBLEM_KINDS; kind++)
        if (is_held_back(problems, kind))
            say_warning(
                "not shown: %llu more about %s%s",
                (unsigned long long)(problems->counts[kind] - SHOWN_OF_A_KIND), kind_names[kind],
                kind == PROBLEM_UNREADABLE_TEXT ? "" : "; 'ospfscope decode' shows them all");
}
