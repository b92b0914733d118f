#include "libspf/spf/trace.h"

#include "libspf/model/sr_te_evidence.h"
enum mark { UNMARKED, ON_PATH, FINISHED };

struct tracer {
    struct pool *pool, *scratch;
    const struct trace_question *question;
    struct trace *trace;
    struct calculation *calculation, *fallback;
    struct map steps; /* struct trace_step, by router */
};

/* A step on the way down, and how many of its branches have been tried. */
struct descent {
    struct trace_step *step;
    size_t tried;
};

struct descents {
    struct descent *at;
    size_t count, capacity;
};

static struct trace_step *step_at(struct tracer *tracer, uint32_t router)
{
    bool added = false;
    struct trace_step *step = map_intern(&tracer->steps, &router, &added);
    if (added)
        VEC_PUSH(tracer->pool, tracer->trace->steps, step);
    return step;
}

static const struct ip_address *source_of(const struct trace_question *question)
{
    return question->source.family != FAMILY_NONE ? &question->source : NULL;
}

struct decision trace_decide(struct calculation *calculation, const struct trace_question *question,
                             const struct destination *match)
{
    if (question->to_router) {
        bool there = calculation->root == question->router;
        struct path route = route_to_router(calculation, question->router);
        if (route.type != ROUTE_NONE)
            return (struct decision){there ? ACTION_DELIVER : ACTION_FORWARD, NULL, route,
                                     there ? ((struct doubt){0}) : router_path_doubt(calculation),
                                     false};
    }
    return forward_matched_packet(calculation, match, &question->to, source_of(question));
}

static struct decision decide(struct calculation *calculation,
                              const struct trace_question *question, uint32_t router)
{
    calculation_run(calculation, router);
    return trace_decide(
        calculation, question,
        topology_match(calculation->topology, NULL, &question->to, source_of(question)));
}

/* From a LAN to one of its routers: 0, but for RFC 8042. */
static uint32_t cost_off_lan(const struct graph *graph, uint32_t lan, uint32_t router)
{
    uint32_t vertex = router_vertex(graph->area, router);
    for (uint32_t edge = graph->first_edge[lan]; edge < graph->first_edge[lan + 1]; edge++)
        if (graph->edges[edge].to == vertex)
            return graph->edges[edge].cost;
    return 0;
}

static uint32_t hop_cost(const struct calculation *calculation, const struct next_hop *hop)
{
    for (size_t i = 0; hop->has_router && hop->link && i < calculation->tree_count; i++) {
        const struct graph *graph = calculation->trees[i].graph;
        uint32_t root = calculation->trees[i].root;
        for (uint32_t at = graph->first_edge[root]; at < graph->first_edge[root + 1]; at++) {
            const struct edge *edge = &graph->edges[at];
            if (graph->links[at] == hop->link)
                return edge->cost + (edge->to < graph->router_count
                                         ? 0
                                         : cost_off_lan(graph, edge->to, hop->router));
        }
    }
    /* With no link, it is a forwarding address on one of the root's own networks. */
    for (size_t i = 0; hop->has_router && i < calculation->topology->forwarding_addresses.count;
         i++)
        if (!address_compare(&calculation->forwarding_paths[i].forwarder.address, &hop->address))
            return calculation->forwarding_paths[i].path.cost;
    return 0;
}

static void look_up_route(struct tracer *tracer, struct trace_step *step)
{
    struct calculation *calculation = tracer->calculation;
    step->decision = decide(calculation, tracer->question, step->router);
    if (!step->decision.destination && step->decision.route.type == ROUTE_NONE &&
        tracer->fallback) {
        struct decision second = decide(tracer->fallback, tracer->question, step->router);
        step->fell_back = second.destination || second.route.type != ROUTE_NONE;
        if (step->fell_back) {
            second.doubt = first_doubt(step->decision.doubt, second.doubt);
            step->decision = second;
            calculation = tracer->fallback;
        }
    }
    const struct next_hops *hops = route_next_hops(calculation, &step->decision.route);
    step->hop_costs = POOL_ARRAY(tracer->pool, uint32_t, hops->count);
    for (size_t i = 0; i < hops->count; i++) {
        VEC_PUSH(tracer->pool, step->next_hops, hops->at[i]);
        step->hop_costs[i] = hop_cost(calculation, &hops->at[i]);
    }
    step->labels = route_labels(tracer->pool, calculation, step->decision.destination,
                                &step->decision.route, hops);
    step->decision.route.hops = NULL;
    step->decision.route.forwarder = NULL;
    tracer->trace->doubt = first_doubt(tracer->trace->doubt, step->decision.doubt);
    tracer->trace->incomplete |= step->decision.action == ACTION_BEYOND_CAPTURE;
}

/* The hops are sorted, so those to one neighbor stand together. */
static void branch_out(struct tracer *tracer, struct trace_step *step)
{
    if (step->decision.action != ACTION_FORWARD)
        return;
    VEC_EACH (const struct next_hop, hop, step->next_hops) {
        struct trace_step *next = hop->has_router ? step_at(tracer, hop->router) : NULL;
        if (!step->onward.count || *VEC_LAST(step->onward) != next)
            VEC_PUSH(tracer->pool, step->onward, next);
    }
}

static enum outcome outcome_at_end(const struct trace_step *step, bool first)
{
    if (step->decision.action <= ACTION_EXIT)
        return OUTCOME_DELIVERED;
    return first && step->decision.action != ACTION_WRONG_LAN ? OUTCOME_UNREACHABLE
                                                              : OUTCOME_BLACKHOLE;
}

static int compare_worst_first(const void *left, const void *right)
{
    const struct trace_step *a = *(struct trace_step *const *)left,
                            *b = *(struct trace_step *const *)right;
    if (!a || !b)
        return ORDER(!a, !b);
    return a->outcome != b->outcome ? ORDER(b->outcome, a->outcome) : ORDER(a->router, b->router);
}

/* To the next router; with NULL, to the end of a path that has no more routers. */
static uint32_t step_cost(const struct trace_step *step, const struct trace_step *next)
{
    uint32_t cost = UINT32_MAX;
    for (size_t i = 0; next && i < step->next_hops.count; i++) {
        const struct next_hop *hop = &step->next_hops.at[i];
        if (hop->has_router && hop->router == next->router && step->hop_costs[i] < cost)
            cost = step->hop_costs[i];
    }
    return next ? cost : step->decision.route.cost;
}

static struct travelled_costs travelled_from(const struct trace_step *step)
{
    struct travelled_costs all = {UINT64_MAX, 0};
    for (size_t i = 0; i == 0 || i < step->onward.count; i++) {
        const struct trace_step *next = step->onward.count ? step->onward.at[i] : NULL;
        uint64_t cost = step_cost(step, next);
        uint64_t lowest = cost + (next ? next->travelled.lowest : 0);
        uint64_t highest = cost + (next ? next->travelled.highest : 0);
        all.lowest = lowest < all.lowest ? lowest : all.lowest;
        all.highest = highest > all.highest ? highest : all.highest;
    }
    return all;
}

static void sum_up(struct trace_step *step, bool first)
{
    step->travelled = travelled_from(step);
    step->outcome = outcome_at_end(step, first);
    step->path_count = step->onward.count == 0;
    for (size_t i = 0; i < step->onward.count; i++) {
        const struct trace_step *next = step->onward.at[i];
        bool ends = !next || next->mark == ON_PATH;
        enum outcome outcome = !next ? OUTCOME_DELIVERED : ends ? OUTCOME_LOOP : next->outcome;
        if (outcome > step->outcome)
            step->outcome = outcome;
        if (__builtin_add_overflow(step->path_count, ends ? 1 : next->path_count,
                                   &step->path_count))
            step->path_count = UINT64_MAX;
    }
    step->mark = FINISHED;
}

static void descend(struct pool *pool, struct descents *stack, struct trace_step *step)
{
    step->mark = ON_PATH;
    VEC_PUSH(pool, *stack, (struct descent){step, 0});
}

/* Depth first, each router once: an edge back to a router on the way down is a loop. */
static void judge_steps(struct tracer *tracer)
{
    struct descents stack = {0};
    descend(tracer->scratch, &stack, tracer->trace->steps.at[0]);
    while (stack.count) {
        struct descent *top = VEC_LAST(stack);
        if (top->tried == top->step->onward.count) {
            sum_up(top->step, --stack.count == 0);
            continue;
        }
        struct trace_step *next = top->step->onward.at[top->tried++];
        if (next && next->mark == UNMARKED)
            descend(tracer->scratch, &stack, next);
    }
}

static void list_path(struct tracer *tracer, const struct descents *stack,
                      const struct trace_step *again)
{
    struct trace_path path = {
        again ? OUTCOME_LOOP : outcome_at_end(VEC_LAST(*stack)->step, stack->count == 1), {0}, 0};
    VEC_EACH (const struct descent, descent, *stack)
        VEC_PUSH(tracer->pool, path.steps, descent->step);
    for (size_t i = 0; i < stack->count; i++)
        path.travelled_cost +=
            step_cost(stack->at[i].step, i + 1 < stack->count ? stack->at[i + 1].step : NULL);
    if (again)
        VEC_PUSH(tracer->pool, path.steps, again);
    VEC_PUSH(tracer->pool, tracer->trace->paths, path);
}

/* True if it listed them all. */
static bool list_paths(struct tracer *tracer)
{
    struct descents stack = {0};
    descend(tracer->scratch, &stack, tracer->trace->steps.at[0]);
    while (stack.count) {
        struct descent *top = VEC_LAST(stack);
        size_t branches = top->step->onward.count;
        if (top->tried == (branches ? branches : 1)) {
            top->step->mark = FINISHED;
            stack.count--;
            continue;
        }
        if (tracer->trace->paths.count == TRACE_LISTED_PATHS)
            return false;
        struct trace_step *next = branches ? top->step->onward.at[top->tried] : NULL;
        top->tried++;
        if (next && next->mark != ON_PATH)
            descend(tracer->scratch, &stack, next);
        else
            list_path(tracer, &stack, next);
    }
    return true;
}

/* Whether a router that is sent a label surely has no SID to go on with. */
static bool lacks_sid(const struct model *model, const struct trace_step *step)
{
    const struct decision *decision = &step->decision;
    return decision->action == ACTION_FORWARD && !step->labels.sid && !decision->doubt.reason &&
           decision->route.area &&
           !sr_te_doubt(model, decision->route.area, SR_TE_PREFIX_SIDS).reason;
}

static void add_label_break(struct tracer *tracer, struct label_break at)
{
    struct trace *trace = tracer->trace;
    if (!trace->label_breaks.count || VEC_LAST(trace->label_breaks)->from != at.from ||
        VEC_LAST(trace->label_breaks)->router != at.router)
        VEC_PUSH(tracer->pool, trace->label_breaks, at);
}

static void add_breaks_after(struct tracer *tracer, const struct trace_step *step)
{
    for (size_t i = 0; step->labels.hops && i < step->next_hops.count; i++) {
        const struct hop_label *label = &step->labels.hops[i];
        uint32_t next = step->next_hops.at[i].router;
        if (label->state == LABEL_NO_SR)
            add_label_break(tracer, (struct label_break){step, next, BREAK_NO_SR});
        else if (label->state == LABEL_BEYOND_SRGB)
            add_label_break(tracer, (struct label_break){step, next, BREAK_BEYOND_SRGB});
        else if (label->state == LABEL_KNOWN && label->value >= LABEL_FIRST_FREE &&
                 lacks_sid(tracer->question->topology->model, step_at(tracer, next)))
            add_label_break(tracer, (struct label_break){step, next, BREAK_NO_SID});
    }
}

static void find_label_breaks(struct tracer *tracer)
{
    const struct trace *trace = tracer->trace;
    const struct trace_step *first = trace->steps.at[0];
    if (first->labels.root_lacks_sr && first->decision.action == ACTION_FORWARD)
        add_label_break(tracer, (struct label_break){first, first->router, BREAK_NO_SR});
    for (size_t i = 0; first->labels.sid && i < trace->steps.count; i++)
        if (trace->steps.at[i]->decision.action == ACTION_FORWARD)
            add_breaks_after(tracer, trace->steps.at[i]);
}

struct trace *trace_packet(struct pool *pool, const struct trace_question *question)
{
    struct trace *trace = POOL_NEW(pool, struct trace);
    struct tracer tracer = {.pool = pool,
                            .scratch = pool_new(pool),
                            .question = question,
                            .trace = trace,
                            .steps = MAP_OF(pool, struct trace_step, router)};
    tracer.calculation = calculation_new(tracer.scratch, question->topology);
    if (question->fallback)
        tracer.fallback = calculation_new(tracer.scratch, question->fallback);
    const struct trace_step *first = step_at(&tracer, question->from);
    for (size_t i = 0; i < trace->steps.count; i++) {
        look_up_route(&tracer, trace->steps.at[i]);
        branch_out(&tracer, trace->steps.at[i]);
    }
    trace->doubt = first_doubt(trace->doubt, question->aim_doubt);
    find_label_breaks(&tracer);
    judge_steps(&tracer);
    for (size_t i = 0; i < trace->steps.count; i++)
        VEC_SORT(trace->steps.at[i]->onward, compare_worst_first);
    trace->outcome = first->outcome;
    /* Among loops the sum is only a lower bound. */
    trace->path_count =
        first->path_count > TRACE_LISTED_PATHS ? first->path_count : TRACE_LISTED_PATHS + 1;
    if (list_paths(&tracer))
        trace->path_count = trace->paths.count;
    pool_free(tracer.scratch);
    return trace;
}

enum { SCORE_ROUTER_ID = 3 };

/* How well a destination stands for a router; 0 if anyone else has it attached too. */
static int target_score(const struct destination *destination, uint32_t router)
{
    const struct ip_prefix *prefix = &destination->prefix;
    if (destination_source(destination)->length > 0 ||
        destination->candidates->advert->kind != ADVERT_STUB)
        return 0;
    for (uint32_t i = 0; i < destination->candidate_count; i++) {
        const struct advert *advert = destination->candidates[i].advert;
        if (advert->kind == ADVERT_STUB &&
            (advert->target != router || advert->options & PREFIX_NU))
            return 0;
    }
    if (!is_host_prefix(prefix))
        return 1;
    return prefix->address.family == FAMILY_IPV4 && address_as_u32(&prefix->address) == router
               ? SCORE_ROUTER_ID
               : 2;
}

static bool owned_by_another(const struct model *model, const struct ip_address *address,
                             uint32_t router)
{
    const struct owned_address *owner = model_owner(model, address);
    return owner && owner->router != router;
}

static void offer_aim(struct trace_question *question, const struct topology *topology,
                      const struct destination *destination, int *best)
{
    const struct ip_address *address = &destination->prefix.address;
    int score = target_score(destination, question->router);
    if (score > *best && !owned_by_another(topology->model, address, question->router) &&
        topology_match(topology, NULL, address, NULL) == destination) {
        *best = score;
        question->to = *address;
    }
}

static int aim_at_prefix(struct trace_question *question, const struct topology *topology)
{
    int best = 0;
    VEC_EACH (const struct destination, destination, topology->destinations)
        offer_aim(question, topology, destination, &best);
    return best;
}

static void offer_address(struct trace_question *question, const struct owned_address *owned)
{
    if (question->to.family == FAMILY_NONE && owned->router == question->router &&
        topology_match(question->topology, NULL, &owned->address, NULL))
        question->to = owned->address;
}

static void finish_aim(struct trace_question *question, int score)
{
    const struct model *model = question->topology->model;
    question->aim_doubt =
        score == SCORE_ROUTER_ID ? ((struct doubt){0}) : router_doubt(model, question->router);
    question->to_router =
        !score && !(question->fallback && aim_at_prefix(question, question->fallback));
}

void trace_aim_at_router(struct trace_question *question, uint32_t router)
{
    question->router = router;
    question->to = (struct ip_address){0};
    finish_aim(question, aim_at_prefix(question, question->topology));
    VEC_EACH (const struct owned_address, owned, question->topology->model->addresses)
        offer_address(question, owned);
}

struct trace_question *trace_aim_at_routers(struct pool *pool, const struct topology *topology)
{
    const struct model *model = topology->model;
    const struct router *routers = model->routers.at;
    struct trace_question *questions =
        POOL_ARRAY(pool, struct trace_question, model->routers.count);
    int *scores = POOL_ARRAY(pool, int, model->routers.count);
    for (size_t i = 0; i < model->routers.count; i++)
        questions[i] = (struct trace_question){.topology = topology, .router = routers[i].id};
    VEC_EACH (const struct destination, destination, topology->destinations) {
        const struct router *owner = model_router(model, destination->candidates->advert->target);
        if (owner)
            offer_aim(&questions[owner - routers], topology, destination, &scores[owner - routers]);
    }
    for (size_t i = 0; i < model->routers.count; i++)
        finish_aim(&questions[i], scores[i]);
    VEC_EACH (const struct owned_address, owned, model->addresses) {
        const struct router *owner = model_router(model, owned->router);
        if (owner)
            offer_address(&questions[owner - routers], owned);
    }
    return questions;
}

const char *outcome_name(enum outcome outcome)
{
    static const char *const names[] = {"delivered", "unreachable", "blackhole", "loop"};
    return names[outcome];
}
