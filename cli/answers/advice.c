#include "cli/answers/advice.h"

static const struct {
    const char *code, *sentence;
} by_code[] = {
    {"auth-failed", "This check uses the keys in --keys."},
    {"black-hole", "'ospfscope why' explains a router's route."},
    {"dst-src-ambiguous", "'ospfscope routes --fib' shows the entries."},
    {"dst-src-loop", "--no-dst-src names the routers that lack it."},
    {"exclusion-inactive", "'ospfscope audit' shows whether the area is ready."},
    {"forwarding-loop", "'ospfscope why' explains a router's route."},
    {"malformed-lsa", "'ospfscope decode -v' shows the frames."},
    {"malformed-packet", "'ospfscope decode -v' shows the frames."},
    {"rfc1583-mix", "--rfc1583 R=on|off gives the analysis each router's setting."},
};

static const char *const by_input[USER_INPUTS] = {
    [INPUT_KEYS] = "--keys shows which key signed a packet.",
    [INPUT_EXCLUSION] = "--exclusion sets the mode that this analysis assumes.",
    [INPUT_IPV4_TOPOLOGY] = "If the topology carries IPv4, name it with --ipv4-topology.",
};

static const char *append(struct pool *pool, const char *text, const char *sentence)
{
    return sentence ? pool_printf(pool, "%s %s", text, sentence) : text;
}

static const char *sentence_for(const struct check *check)
{
    for (size_t i = 0; i < COUNT_OF(by_code); i++)
        if (strcmp(by_code[i].code, check->code) == 0)
            return by_code[i].sentence;
    return NULL;
}

const char *check_advice(struct pool *pool, const struct check *check)
{
    return append(pool, check->remedy, sentence_for(check));
}

const char *finding_advice(struct pool *pool, const struct finding *finding)
{
    const char *sentence = sentence_for(finding->check);
    if (finding->suspect_route.to.family)
        sentence = pool_printf(pool, "Run 'ospfscope why --router %s --to %s --topology %u'.",
                               id_text(finding->suspect_route.router).text,
                               address_text(&finding->suspect_route.to).text, finding->topology);
    return append(pool, append(pool, finding->remedy, sentence), by_input[finding->depends_on]);
}
