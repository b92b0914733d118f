#include "cli/query/path_query.h"

#include "cli/query/senders.h"

static const struct option_spec options[] = {
    {"from", 0, "R", "the router where the packet starts", false},
    {"to", 0, "ADDRESS|R", "the destination address or router", false},
    {"source", 0, "ADDRESS", "the source address, for dst/src routes", false},
    {"fallback", 0, NULL, "a router with no route uses the default topology", false},
    {0},
};

const struct option_group path_query_options = {.title = "The packet", .options = options};

/* A prefix stands for its first address. */
static struct ip_address address_given(const char *text)
{
    struct ip_prefix prefix = {0};
    return text && prefix_parse(text, &prefix) ? prefix.address : (struct ip_address){0};
}

static void aim(const struct session *session, const char *text, struct path_query *query)
{
    query->to = address_given(text);
    if (query->to.family != FAMILY_NONE) {
        query->names_router = id_parse(text, &query->router);
        return;
    }
    if (strchr(text, ':') || text[strspn(text, "0123456789./")] == '\0')
        die("--to takes an address or a router, not '%s'", text);
    query->names_router = true;
    query->router = require_router(session, "to", text);
}

struct path_query path_query_given(const struct session *session)
{
    const struct invocation *invocation = session->invocation;
    const char *from = option_text(invocation, "from"), *to = option_text(invocation, "to");
    const char *source = option_text(invocation, "source");
    if (!from || !to)
        die("a path needs --from ROUTER and --to ADDRESS");
    struct path_query query = {.from = require_router(session, "from", from),
                               .source = address_given(source),
                               .fallback = option_flag(invocation, "fallback")};
    aim(session, to, &query);
    if (source && query.source.family == FAMILY_NONE)
        die("--source takes an address, not '%s'", source);
    if (source && !query.names_router && query.source.family != query.to.family)
        die("--source and --to are of different address families");
    return query;
}

/* A router id that is also somebody's address means the address. */
static bool means_router(const struct path_query *query, const struct network *network,
                         enum family family)
{
    return query->names_router && knows_router(network, query->router) &&
           (query->to.family != family || !model_owner(network->captured, &query->to));
}

/* Packets still go to the address that it had. */
static void aim_at_failed_router(struct trace_question *question, struct network *network,
                                 uint32_t router)
{
    struct trace_question before = *question;
    before.topology = network_topology(network_unedited(network), question->topology->id);
    trace_aim_at_router(&before, router);
    before.topology = question->topology;
    *question = before;
}

bool path_query_question(const struct path_query *query, struct network *network, unsigned topology,
                         struct trace_question *question)
{
    const struct model *model = network->captured;
    enum family family = model_family(model, topology);
    bool to_router = means_router(query, network, family);
    if (!knows_router(network, query->from) || (!to_router && query->to.family != family) ||
        (query->source.family != FAMILY_NONE && query->source.family != family))
        return false;
    *question = (struct trace_question){.topology = network_topology(network, topology),
                                        .from = query->from,
                                        .to = query->to,
                                        .source = query->source};
    if (query->fallback && topology != 0 && model_family(model, 0) == family)
        question->fallback = network_topology(network, 0);
    if (to_router && !model_router(network->model, query->router))
        aim_at_failed_router(question, network, query->router);
    else if (to_router)
        trace_aim_at_router(question, query->router);
    return true;
}
