#include "cli/query/te_query.h"

#include "cli/input/rate_file.h"
#include "cli/query/senders.h"

static const struct option_spec options[] = {
    {"metric", 0, "igp|te|delay", "the metric to minimize (default with a constraint: te)", false},
    {"include-any", 0, "MASK", "only links with one of these affinity bits", false},
    {"include-all", 0, "MASK", "only links with all of these affinity bits", false},
    {"exclude-any", 0, "MASK", "only links with none of these affinity bits", false},
    {"bandwidth", 0, "RATE", "only links with this much unreserved bandwidth, such as 2G", false},
    {"priority", 0, "0..7", "the setup priority for --bandwidth (default: 7)", false},
    {0},
};

const struct option_group te_query_options = {
    .title = "TE constraints (the path that a head end computes within an area)",
    .options = options};

const char *const path_metric_names[] = {"igp", "te", "delay", NULL};

bool te_query_given(const struct invocation *invocation)
{
    for (const struct option_spec *spec = options; spec->name; spec++)
        if (option_flag(invocation, spec->name))
            return true;
    return false;
}

static uint32_t mask_given(const struct invocation *invocation, const char *name)
{
    const char *text = option_text(invocation, name);
    if (!text)
        return 0;
    bool hex = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    const char *digits = hex ? text + 2 : text;
    unsigned long long mask = strtoull(digits, NULL, hex ? 16 : 10);
    if (!*digits || digits[strspn(digits, hex ? "0123456789abcdefABCDEF" : "0123456789")] ||
        mask > UINT32_MAX)
        die("--%s takes a mask of 32 bits, such as 0x5, not '%s'", name, text);
    return (uint32_t)mask;
}

static struct te_request request_given(const struct invocation *invocation)
{
    struct te_request request = {
        .metric = (enum path_metric)option_choice(invocation, "metric", path_metric_names,
                                                  PATH_METRIC_TE),
        .include_any = mask_given(invocation, "include-any"),
        .include_all = mask_given(invocation, "include-all"),
        .exclude_any = mask_given(invocation, "exclude-any"),
        .priority = (unsigned)option_number(invocation, "priority", 0, TE_PRIORITIES - 1,
                                            TE_PRIORITIES - 1)};
    const char *bandwidth = option_text(invocation, "bandwidth");
    if (bandwidth && !parse_rate(bandwidth, 1, &request.bandwidth))
        die("--bandwidth takes a rate in bit/s, such as 500M, not '%s'", bandwidth);
    if (!bandwidth && option_flag(invocation, "priority"))
        die("--priority needs --bandwidth");
    if (option_flag(invocation, "source") || option_flag(invocation, "fallback"))
        die("--source and --fallback do not apply to a TE path");
    return request;
}

static bool find_tail(const struct path_query *query, const struct network *network, uint32_t *tail)
{
    const struct owned_address *owned = model_owner(network->captured, &query->to);
    bool named = query->names_router && knows_router(network, query->router);
    *tail = !named && owned ? owned->router : query->router;
    return named || owned;
}

static bool any_found(const struct te_answers *answers)
{
    VEC_EACH (const struct te_answer, answer, *answers)
        if (answer->path.outcome == TE_FOUND)
            return true;
    return false;
}

struct te_answers te_answers_given(struct session *session)
{
    struct te_request request = request_given(session->invocation);
    struct path_query query = path_query_given(session);
    struct topology_choice topologies = topologies_given(session, "0");
    struct te_answers best = {0};
    size_t instances = 0;
    request.from = query.from;
    VEC_EACH (struct network, network, session->engine->networks) {
        struct te_answers answers = {0};
        if (!knows_router(network, query.from) || !find_tail(&query, network, &request.to))
            continue;
        for (unsigned id = 0; id < TOPOLOGIES; id++) {
            if (!chooses_topology(&topologies, network->model, id))
                continue;
            const struct topology *topology = network_topology(network, id);
            VEC_PUSH(session->pool, answers,
                     (struct te_answer){topology, request,
                                        te_path_find(session->pool, topology, &request)});
        }
        instances += answers.count > 0;
        if (!best.count || (!any_found(&best) && any_found(&answers)))
            best = answers;
    }
    if (!best.count)
        die("a TE path must end at a router, and '%s' is not a router in an OSPF instance of %s",
            option_text(session->invocation, "to"), option_text(session->invocation, "from"));
    if (instances > 1)
        say_note("showing %s; choose another instance with --ospf and --instance",
                 instance_text(best.at->topology->model).text);
    return best;
}
