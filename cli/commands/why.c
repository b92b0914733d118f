/* why: the reasons for a route, or for its absence. */
#include "cli/answers/doubt.h"
#include "cli/answers/next_hops.h"
#include "cli/answers/why_text.h"
#include "cli/query/lookup.h"
#include "cli/query/senders.h"

struct why_writer {
    struct out *out;
    struct table *table; /* CSV */
    struct why_question question;
    struct router_choice routers;
    bool to_router; /* each topology then has an address of its own for `router` */
    uint32_t router;
    size_t answers;
    struct first_doubt doubt;
};

static void put_pair(json_t *object, const struct ip_prefix *prefix, const struct ip_prefix *source)
{
    json_put(object, "prefix", json_prefix(prefix));
    json_put_prefix(object, "source", source);
}

static void put_path(json_t *object, const struct path *path)
{
    if (!route_listed(path))
        return;
    json_put(object, "type", json_text(route_type_name(path->type)));
    json_put_costs(object, path->type, path->cost, path->type2_cost);
}

static json_t *json_candidate(const struct reasoning *reasoning)
{
    const struct advert *advert = reasoning->advert;
    json_t *object = json_object();
    json_put(object, "adv_router", json_id(advert->adv_router));
    json_put(object, "kind", json_text(advert_kind_name((enum advert_kind)advert->kind)));
    if (reasoning->area)
        json_put(object, "area", json_id(reasoning->area->id));
    put_pair(object, &advert->prefix, &advert->extra->source);
    put_path(object, &reasoning->path);
    json_put(object, "verdict", json_text(reasoning->verdict));
    json_put(object, "reason", json_text(reasoning->reason));
    if (reasoning->withdrawal)
        json_put(object, "time", json_time(reasoning->withdrawal->time));
    if (reasoning->reference)
        json_put(object, "reference", json_text(reasoning->reference));
    return object;
}

static void write_json(const struct why_writer *writer, const struct calculation *calculation,
                       const struct explanation *explanation)
{
    const struct topology *topology = calculation->topology;
    const struct ip_prefix *to = &writer->question.prefix;
    json_t *object = json_object(), *routes = json_array(), *candidates = json_array();
    json_put(object, "router", json_id(calculation->root));
    json_put(object, "version", json_unsigned(topology->model->version));
    json_put(object, "instance", json_unsigned(topology->model->instance_id));
    json_put(object, "topology", json_unsigned(topology->id));
    json_put(object, "to", writer->question.lookup ? json_address(&to->address) : json_prefix(to));
    json_put_prefix(object, "source", &writer->question.source);
    json_put(object, "installed", json_boolean(explanation->routes.count > 0));
    json_put(object, "uncertain", json_boolean(explanation->doubt.reason != DOUBT_NONE));
    VEC_EACH (const struct explained_route, installed, explanation->routes) {
        json_t *route = json_object();
        put_pair(route, &installed->destination->prefix,
                 destination_source(installed->destination));
        put_path(route, &installed->route);
        json_put(route, "nexthops", json_next_hops(&installed->next_hops));
        if (installed->other_rfc1583) {
            json_t *other = json_object();
            put_path(other, &installed->other_rfc1583->route);
            json_put(other, "nexthops", json_next_hops(&installed->other_rfc1583->next_hops));
            json_put(route, "depends_on_rfc1583", json_true());
            json_put(route, "other_rfc1583", other);
        }
        json_push(routes, route);
    }
    json_put(object, "routes", routes);
    VEC_EACH (const struct reasoning, reasoning, explanation->candidates)
        json_push(candidates, json_candidate(reasoning));
    json_put(object, "candidates", candidates);
    json_emit_with_times(writer->out, object);
}

static const struct column columns[] = {
    {.key = "router"},    {.key = "version"}, {.key = "instance"}, {.key = "topology"},
    {.key = "prefix"},    {.key = "source"},  {.key = "kind"},     {.key = "adv_router"},
    {.key = "area"},      {.key = "verdict"}, {.key = "reason"},   {.key = "time"},
    {.key = "uncertain"},
};

static void begin_row(struct table *table, const struct calculation *calculation)
{
    cell_id(table, calculation->root);
    cell_number(table, calculation->topology->model->version);
    cell_number(table, calculation->topology->model->instance_id);
    cell_number(table, calculation->topology->id);
}

static void write_csv(struct table *table, const struct calculation *calculation,
                      const struct explanation *explanation)
{
    VEC_EACH (const struct reasoning, reasoning, explanation->candidates) {
        const struct advert *advert = reasoning->advert;
        begin_row(table, calculation);
        cell_prefix(table, &advert->prefix);
        cell_prefix(table, &advert->extra->source);
        cell_text(table, advert_kind_name((enum advert_kind)advert->kind));
        cell_id(table, advert->adv_router);
        cell_text(table, reasoning->area ? id_text(reasoning->area->id).text : NULL);
        cell_text(table, reasoning->verdict);
        cell_text(table, reasoning->reason);
        if (reasoning->withdrawal)
            cell_time(table, reasoning->withdrawal->time);
        else
            cell_absent(table);
        cell_doubt(table, explanation->doubt);
        table_end_row(table);
    }
    /* No row at all would say that there is surely no advertisement. */
    if (explanation->candidates.count || !explanation->doubt.reason)
        return;
    enum { QUESTION_COLUMNS = 4 };
    begin_row(table, calculation);
    for (size_t i = QUESTION_COLUMNS; i + 1 < COUNT_OF(columns); i++)
        cell_absent(table);
    cell_doubt(table, explanation->doubt);
    table_end_row(table);
}

static void answer(struct why_writer *writer, struct calculation *calculation)
{
    struct pool *pool = pool_new(calculation->pool);
    struct explanation explanation = why_explain(pool, calculation, &writer->question);
    (void)keep_doubt(&writer->doubt, calculation->topology->model, explanation.doubt);
    if (writer->table) {
        write_csv(writer->table, calculation, &explanation);
    } else if (writer->out->format == FORMAT_JSON) {
        write_json(writer, calculation, &explanation);
    } else {
        out_text(writer->out, writer->answers ? "\n" : "");
        write_explanation(writer->out, calculation, &writer->question, &explanation);
    }
    writer->answers++;
    pool_free(pool);
}

/* False if the topology has no such destination to ask about. */
static bool aim(struct why_writer *writer, struct network *network, unsigned topology)
{
    if (writer->to_router) {
        struct trace_question probe = {.topology = network_topology(network, topology)};
        trace_aim_at_router(&probe, writer->router);
        writer->question.prefix = prefix_host(probe.to);
    }
    return model_family(network->model, topology) == writer->question.prefix.address.family;
}

static void ask_topology(struct why_writer *writer, const struct network *network,
                         const struct topology *topology)
{
    struct calculation *calculation = calculation_new(topology->model->pool, topology);
    VEC_EACH (const struct router, router, topology->model->routers) {
        if (writer->routers.all || router->id == writer->routers.id) {
            calculation_run(calculation, router->id);
            answer(writer, calculation);
        }
    }
    /* A router that is known only from its packets. */
    uint32_t id = writer->routers.id;
    if (!writer->routers.all && !model_router(topology->model, id) && knows_router(network, id)) {
        calculation_run(calculation, id);
        answer(writer, calculation);
    }
}

static struct why_question question_given(const struct invocation *invocation)
{
    const char *to = option_text(invocation, "to"), *source = option_text(invocation, "source");
    struct why_question question = {0};
    if (!to)
        die("why needs --to, with a prefix or an address");
    if (!prefix_parse(to, &question.prefix) && strpbrk(to, "/:"))
        die("--to takes a prefix, an address or a router's name, not '%s'", to);
    if (source && !prefix_parse(source, &question.source))
        die("--source takes a prefix or an address, not '%s'", source);
    if (source && question.prefix.address.family != FAMILY_NONE &&
        question.source.address.family != question.prefix.address.family)
        die("--source and --to are of different address families");
    question.lookup = !strchr(to, '/');
    return question;
}

static enum exit_status run(struct invocation *invocation)
{
    struct why_writer writer = {.out = invocation->out, .question = question_given(invocation)};
    enum family family = writer.question.prefix.address.family;
    struct session *session = session_new(invocation);
    struct withdrawals *withdrawals = withdrawals_new(
        session->pool, session->db, &session->engine->settings, writer.question.prefix);
    session_load(session);
    withdrawals_finish(withdrawals);
    writer.question.withdrawals = withdrawals;
    session_warn_of_gaps(session);
    writer.to_router = family == FAMILY_NONE;
    if (writer.to_router)
        writer.router = require_router(session, "to", option_text(invocation, "to"));
    struct topology_choice topologies = topologies_given(session, "0");
    writer.routers = routers_given(session);
    if (writer.out->format == FORMAT_CSV)
        writer.table = table_new(writer.out, columns, COUNT_OF(columns));
    VEC_EACH (struct network, network, session->engine->networks)
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (chooses_topology(&topologies, network->model, id) && aim(&writer, network, id))
                ask_topology(&writer, network, network_topology(network, id));
    if (!writer.answers && writer.to_router)
        die("%s advertises no address in the chosen topology", option_text(invocation, "to"));
    if (!writer.answers)
        die("no such router has an IPv%d table in the chosen topology", family);
    if (writer.table)
        (void)table_finish(writer.table);
    if (writer.out->format != FORMAT_TEXT)
        warn_of_doubt(session->pool, &writer.doubt);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"to", 0, "PREFIX|ADDRESS",
     "a prefix, or all prefixes that contain an address or a named router", false},
    {"source", 0, "PREFIX|ADDRESS", "the source, for dst/src routes", false},
    {0},
};

const struct command why_command = {
    .name = "why",
    .summary = "why a router has this route to a prefix, or has none",
    .description =
        "Lists every advertisement that could give the route, with the rule of the route "
        "calculation that chose or rejected it. If the advertising router is unreachable, it names "
        "the link where the SPF tree stops. It also shows what was withdrawn and when, and which "
        "ABR sends no summary or translation. Without --router, it uses the router that printed "
        "the database or sent the most packets.",
    .example = "ospfscope why --router edge1 --to 203.0.113.9 captures/events.pcap\n"
               "ospfscope why -r edge1 -t multicast --to 203.0.113.0/24 captures/mt-v2.pcap",
    .options = options,
    .groups = {&router_options, &topology_options, &instance_options, &network_options,
               &output_options},
    .run = run,
};
