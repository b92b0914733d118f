/* path: where a packet goes. */
#include "cli/answers/doubt.h"
#include "cli/answers/label_breaks.h"
#include "cli/answers/next_hops.h"
#include "cli/answers/te_paths.h"
#include "cli/answers/trace_text.h"
#include "cli/query/path_query.h"

struct answers {
    struct traced *at;
    size_t count, capacity;
};

static void put_route(json_t *object, const struct path *route)
{
    if (route_listed(route))
        json_put_costs(object, route->type, route->cost, route->type2_cost);
    else
        json_put(object, "cost", json_null());
}

static json_t *json_step(const struct trace_step *step)
{
    static const char *const actions[] = {
        [ACTION_FORWARD] = "forward",     [ACTION_DELIVER] = "deliver",
        [ACTION_EXIT] = "exit",           [ACTION_BEYOND_CAPTURE] = "unknown",
        [ACTION_DISCARD] = "discard",     [ACTION_NO_ROUTE] = "no-route",
        [ACTION_WRONG_LAN] = "wrong-lan",
    };
    const struct decision *decision = &step->decision;
    json_t *object = json_object();
    json_put(object, "router", json_id(step->router));
    json_put(object, "action", json_text(actions[decision->action]));
    if (decision->destination) {
        const struct ip_prefix *source = destination_source(decision->destination);
        json_put(object, "prefix", json_prefix(&decision->destination->prefix));
        json_put_prefix(object, "source", source);
    }
    if (route_listed(&decision->route)) {
        json_put(object, "type", json_text(route_type_name(decision->route.type)));
        put_route(object, &decision->route);
    }
    if (step->labels.hops)
        json_put(object, "sid", json_unsigned(step->labels.index));
    json_put(object, "nexthops", json_labelled_hops(&step->next_hops, step->labels.hops));
    json_put(object, "uncertain", json_boolean(decision->doubt.reason));
    if (decision->split_subnet)
        json_put(object, "split_subnet", json_true());
    if (step->fell_back)
        json_put(object, "fallback", json_true());
    return object;
}

static json_t *json_paths(const struct trace *trace)
{
    json_t *paths = json_array();
    VEC_EACH (const struct trace_path, path, trace->paths) {
        json_t *routers = json_array();
        for (size_t i = 0; i < path->steps.count; i++)
            json_push(routers, json_id(path->steps.at[i]->router));
        json_push(paths, routers);
    }
    return paths;
}

static void write_json(struct out *out, const struct traced *answer)
{
    const struct trace_question *question = &answer->question;
    const struct trace *trace = answer->trace;
    json_t *object = json_object(), *hops = json_array();
    json_put(object, "version", json_unsigned(question->topology->model->version));
    json_put(object, "instance", json_unsigned(question->topology->model->instance_id));
    json_put(object, "topology", json_unsigned(question->topology->id));
    json_put(object, "from", json_id(question->from));
    json_put(object, "to",
             question->to_router ? json_id(question->router) : json_address(&question->to));
    json_put_address(object, "source", &question->source);
    json_put(object, "outcome", json_text(outcome_name(trace->outcome)));
    put_route(object, &trace->steps.at[0]->decision.route);
    const struct travelled_costs *travelled = &trace->steps.at[0]->travelled;
    bool delivered = trace->outcome == OUTCOME_DELIVERED;
    json_put(object, "travelled_cost", delivered ? json_unsigned(travelled->highest) : json_null());
    if (delivered && travelled->lowest != travelled->highest)
        json_put(object, "lowest_travelled_cost", json_unsigned(travelled->lowest));
    json_put(object, "paths", json_paths(trace));
    json_put(object, "path_count",
             json_unsigned(trace->path_count < INT64_MAX ? trace->path_count : INT64_MAX));
    json_put(object, "incomplete", json_boolean(trace_is_uncertain(trace)));
    for (size_t i = 0; i < trace->steps.count; i++)
        json_push(hops, json_step(trace->steps.at[i]));
    json_put(object, "hops", hops);
    json_put_label_breaks(object, trace);
    json_emit(out, object);
}

static void write_csv(struct out *out, const struct answers *answers)
{
    static const struct column columns[] = {
        {.key = "version"},        {.key = "instance"},   {.key = "topology"},
        {.key = "outcome"},        {.key = "cost"},       {.key = "path"},
        {.key = "travelled_cost"}, {.key = "incomplete"}, {.key = "labels"}};
    struct table *table = table_new(out, columns, COUNT_OF(columns));
    VEC_EACH (const struct traced, answer, *answers) {
        const struct topology *topology = answer->question.topology;
        const struct path *route = &answer->trace->steps.at[0]->decision.route;
        VEC_EACH (const struct trace_path, path, answer->trace->paths) {
            cell_number(table, topology->model->version);
            cell_number(table, topology->model->instance_id);
            cell_number(table, topology->id);
            cell_text(table, outcome_name(path->outcome));
            cell_number_if(table, route_listed(route), route->cost);
            out_trace_path(cell_open(table), path);
            cell_close(table);
            cell_number_if(table, path->outcome == OUTCOME_DELIVERED, path->travelled_cost);
            cell_boolean(table, trace_is_uncertain(answer->trace));
            cell_path_labels(table, path);
            table_end_row(table);
        }
    }
    (void)table_finish(table);
}

static void write_answers(struct out *out, const struct answers *answers)
{
    if (out->format == FORMAT_JSON) {
        VEC_EACH (const struct traced, answer, *answers)
            write_json(out, answer);
    } else if (out->format == FORMAT_CSV) {
        write_csv(out, answers);
    } else if (answers->count == 1) {
        write_trace(out, answers->at);
        return;
    } else {
        write_traces_side_by_side(out, answers->at, answers->count);
    }
    struct first_doubt first = {0};
    VEC_EACH (const struct traced, answer, *answers)
        keep_doubt(&first, answer->question.topology->model, answer->trace->doubt);
    write_doubt(out, first.model, first.doubt);
}

static struct answers ask_network(struct session *session, struct network *network,
                                  const struct path_query *query,
                                  const struct topology_choice *topologies)
{
    struct answers answers = {0};
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        struct traced answer;
        if (!chooses_topology(topologies, network->model, id) ||
            !path_query_question(query, network, id, &answer.question))
            continue;
        answer.trace = trace_packet(session->pool, &answer.question);
        VEC_PUSH(session->pool, answers, answer);
    }
    return answers;
}

static bool has_route(const struct answers *answers)
{
    VEC_EACH (const struct traced, answer, *answers)
        if (answer->trace->outcome != OUTCOME_UNREACHABLE)
            return true;
    return false;
}

/* Of the instances that could carry the packet, the first in which it has a route. */
static struct answers ask(struct session *session)
{
    struct path_query query = path_query_given(session);
    struct topology_choice topologies = topologies_given(session, "0");
    struct answers best = {0};
    size_t carriers = 0;
    VEC_EACH (struct network, network, session->engine->networks) {
        struct answers answers = ask_network(session, network, &query, &topologies);
        carriers += answers.count > 0;
        if (!best.count || (!has_route(&best) && has_route(&answers)))
            best = answers;
    }
    if (!best.count)
        die("%s cannot route this packet in the chosen topology: the address family differs, or "
            "the two routers share no OSPF instance",
            option_text(session->invocation, "from"));
    if (carriers > 1)
        say_note("showing %s; choose another instance with --ospf and --instance",
                 instance_text(best.at->question.topology->model).text);
    return best;
}

static enum exit_status run(struct invocation *invocation)
{
    struct session *session = session_new(invocation);
    session_load(session);
    session_warn_of_gaps(session);
    if (te_query_given(invocation))
        return write_te_answers(invocation->out, te_answers_given(session)) ? STATUS_OK
                                                                            : STATUS_BAD_NEWS;
    struct answers answers = ask(session);
    write_answers(invocation->out, &answers);
    VEC_EACH (const struct traced, answer, answers)
        if (answer->trace->outcome != OUTCOME_DELIVERED)
            return STATUS_BAD_NEWS;
    return STATUS_OK;
}

const struct command path_command = {
    .name = "path",
    .summary = "where a packet goes, hop by hop, by each router's own table",
    .description =
        "Follows a packet hop by hop, using the longest match in each router's own table, along "
        "every ECMP branch. The outcome is that of the worst branch: delivered, unreachable (the "
        "first router has no route), blackhole (a later router has none) or loop. The route cost "
        "is the cost in the first router's table. The path cost is the sum of the link costs along "
        "the path. --topology all shows the topologies side by side. The exit status is 1 unless "
        "the packet is delivered. With --metric or a TE constraint, it shows instead the path that "
        "a TE head end would compute within one area.",
    .example = "ospfscope path --from edge1 --to dc2 --topology all captures/mt-v2.pcap",
    .groups = {&path_query_options, &te_query_options, &topology_options, &instance_options,
               &network_options, &output_options},
    .run = run,
};
