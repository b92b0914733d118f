/* Findings, as every command shows them. */
#ifndef CLI_ANSWERS_FINDINGS_H
#define CLI_ANSWERS_FINDINGS_H

#include "cli/output/json.h"
#include "libspf/analysis/checks/check.h"

/* What a finding's words depend on, beyond the finding. */
struct finding_setting {
    const char *const *paths; /* of the input files if there are several or a printout, else NULL */
    bool several_instances;   /* each finding then names its own */
    bool planned;             /* of a network that no capture shows yet */
    size_t indent;            /* of text */
};

/* A finding in words, for any layout. All of it is untrusted, and the pool owns it. */
struct finding_words {
    const char *headline; /* with its area, topology and instance */
    const char *body;     /* evidence, consequence, effects and doubt */
    const char *remedy;   /* with the commands and options that help */
    const char *footnote; /* whether it is still present, the frames and the reference */
};

struct finding_words finding_words(struct pool *pool, const struct finding *finding,
                                   const struct finding_setting *setting);
enum style severity_style(enum severity severity);

/* As text: the severity, code and headline alone, or all of it. */
void out_finding_headline(struct out *out, size_t indent, const struct finding *finding,
                          const struct finding_setting *setting);
/* "2 errors, 1 warning and 3 notes", or "no findings". */
void out_findings_tally(struct out *out, const struct findings *findings);

/* In the writer's format. Text has at most `most_of_a_code` of each code, and counts the rest. */
void out_findings(struct out *out, const struct findings *findings,
                  const struct finding_setting *setting, size_t most_of_a_code);
/* The object that `check --json` writes. */
json_t *json_finding(struct pool *pool, const struct finding *finding,
                     const struct finding_setting *setting);

static inline const char *source_noun(const struct frame_ref *source)
{
    return source->kind == SOURCE_LINE ? "line" : "frame";
}

#endif
