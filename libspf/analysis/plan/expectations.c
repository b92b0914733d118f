#include "libspf/analysis/plan/expectations.h"

struct path_search {
    struct pool *pool;
    const struct model *model;
    const struct expectation *expectation;
    const struct trace *trace;
    struct map failed; /* steps from which no such path goes on */
    struct expectation_result *result;
};

static bool link_has_prefix(struct pool *pool, const struct model *model, const struct link *link,
                            const struct ip_prefix *prefix)
{
    if (prefix_holds(prefix, &link->ipv4) || prefix_holds(prefix, &link->ipv6))
        return true;
    const struct router *router = model_router(model, link->router);
    for (size_t i = 0; router && i < router->attachment_count; i++) {
        const struct area *area = router->attachments[i].area;
        const struct node *node = router->attachments[i].node;
        if (!node->links || link < node->links || link >= node->links + node->link_count)
            continue;
        if (link->type == LINK_TRANSIT) {
            VEC_EACH (const struct advert, advert, area->adverts)
                if (advert->kind == ADVERT_LAN && advert->target == link->neighbor &&
                    advert->lan_id == link->neighbor_interface_id &&
                    prefix_covers(prefix, &advert->prefix))
                    return true;
            return false;
        }
        struct stub_index stubs = stub_index_of(pool, model, area);
        struct subnets subnets = link_subnets(pool, &stubs, link);
        return subnets_include(&subnets, prefix);
    }
    return false;
}

/* Whether the step, or its hop to `next` if that is not NULL, is what must be avoided. */
static bool is_avoided(const struct path_search *search, const struct trace_step *step,
                       const struct trace_step *next)
{
    const struct edit *avoided = &search->expectation->avoided;
    if (search->expectation->avoids == AVOID_ROUTER)
        return step->router == avoided->router;
    if (avoided->prefix.address.family == FAMILY_NONE)
        return next && ((step->router == avoided->router && next->router == avoided->neighbor) ||
                        (step->router == avoided->neighbor && next->router == avoided->router));
    VEC_EACH (const struct next_hop, hop, step->next_hops)
        if (next && hop->has_router && hop->router == next->router && hop->link &&
            link_has_prefix(search->pool, search->model, hop->link, &avoided->prefix))
            return true;
    return false;
}

/*
 * Looks among all paths, of which the trace lists only some, for one with that fault. A delivered
 * trace has no cycle. The path is left in the result.
 */
static bool find_path(struct path_search *search, const struct trace_step *step,
                      enum expectation_verdict fault)
{
    struct expectation_result *result = search->result;
    bool first_visit = false, by_via = fault == EXPECTATION_MISSES_VIA;
    if (fault != EXPECTATION_HOLDS) {
        (void)map_intern(&search->failed, (const void *)&step, &first_visit);
        if (!first_visit || (by_via && step->router == search->expectation->via))
            return false;
    }
    VEC_PUSH(search->pool, result->path, step->router);
    for (size_t i = 0; i < step->onward.count || !i; i++) {
        const struct trace_step *next = step->onward.count ? step->onward.at[i] : NULL;
        bool hit = fault == EXPECTATION_USES_AVOIDED && is_avoided(search, step, next);
        if (next ? find_path(search, next, hit ? EXPECTATION_HOLDS : fault)
                 : hit || fault != EXPECTATION_USES_AVOIDED)
            return true;
    }
    result->path.count--;
    return false;
}

static bool has_fault(struct path_search *search, enum expectation_verdict fault)
{
    search->failed = map_make(search->pool, sizeof(void *), sizeof(void *));
    search->result->verdict = fault;
    return find_path(search, search->trace->steps.at[0], fault);
}

/* A router id that is also somebody's address means the address. */
static bool pose(const struct expectation *expectation, struct network *network,
                 struct trace_question *question)
{
    const struct model *captured = network->captured;
    bool same_family = expectation->to.family == model_family(captured, expectation->topology);
    bool to_router = expectation->names_router && model_router(captured, expectation->router) &&
                     (!same_family || !model_owner(captured, &expectation->to));
    if (!model_router(captured, expectation->from) || !(to_router || same_family) ||
        (expectation->topology && !network->model->has_topology[expectation->topology]))
        return false;
    *question =
        (struct trace_question){.topology = network_topology(network, expectation->topology),
                                .from = expectation->from,
                                .to = expectation->to};
    if (to_router)
        trace_aim_at_router(question, expectation->router);
    return true;
}

static struct expectation_result try_in(struct pool *pool, const struct plan_line *line,
                                        const struct trace_question *question)
{
    const struct trace *trace = trace_packet(pool, question);
    struct expectation_result result = {.line = line,
                                        .model = question->topology->model,
                                        .outcome = trace->outcome,
                                        .doubt = trace->doubt};
    struct path_search search = {pool, result.model, &line->expectation, trace, .result = &result};
    if (trace->outcome != OUTCOME_DELIVERED) {
        result.verdict = EXPECTATION_NOT_DELIVERED;
        for (size_t i = 0; trace->paths.count && i < trace->paths.at->steps.count; i++)
            VEC_PUSH(pool, result.path, trace->paths.at->steps.at[i]->router);
    } else if (!(line->expectation.has_via && has_fault(&search, EXPECTATION_MISSES_VIA)) &&
               !(line->expectation.avoids && has_fault(&search, EXPECTATION_USES_AVOIDED))) {
        (void)has_fault(&search, EXPECTATION_HOLDS);
    }
    return result;
}

struct expectation_result try_expectation(struct pool *pool, const struct engine *engine,
                                          const struct plan_line *line)
{
    struct expectation_result result = {.line = line, .verdict = EXPECTATION_NO_NETWORK};
    VEC_EACH (struct network, network, engine->networks) {
        struct trace_question question;
        if (!pose(&line->expectation, network, &question))
            continue;
        struct expectation_result here = try_in(pool, line, &question);
        if (here.verdict != EXPECTATION_HOLDS)
            return here;
        if (!result.doubt.reason)
            result = here;
    }
    return result;
}
