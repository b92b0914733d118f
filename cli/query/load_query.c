#include "cli/query/load_query.h"

#include "cli/input/rate_file.h"
#include "cli/progress.h"
#include "cli/query/lookup.h"
#include "libspf/model/topology_names.h"

enum { MANY_ROUTERS = 300 };

static const struct option_spec options[] = {
    {"demands", 0, "FILE", "a CSV of from, to, rate and optionally topology", false},
    {"capacities", 0, "FILE", "a CSV of from, to and rate, or of a link's prefix and rate", false},
    {"worst", 0, NULL, "each link's highest load under any single failure", false},
    {0},
};

const struct option_group load_options = {.title = "Load", .options = options};

static const struct option_spec drawn_options[] = {
    {"load", 0, NULL, "draw each link's load; the options below turn this on", false},
    {0},
};

const struct option_group drawn_load_options = {
    .title = "Load", .options = drawn_options, .includes = {&load_options}};

struct load_reader {
    const struct session *session;
    struct demands *demands; /* for each network */
    struct loads *loads;
    bool warned_of_copies;
};

static bool either_has_router(const struct network *network, uint32_t router)
{
    return model_router(network->captured, router) || model_router(network->model, router);
}

static bool either_has_topology(const struct network *network, unsigned id)
{
    return network->captured->has_topology[id] || network->model->has_topology[id];
}

/* A router's id is the router; any other address is itself. */
static const char *look_up_target(const struct session *session, const char *text,
                                  struct traffic_target *to)
{
    struct ip_address address;
    if (strchr(text, '/') && prefix_parse(text, &to->prefix))
        return NULL;
    if (!address_parse(text, &address))
        return look_up_router(session, text, &to->router);
    if (address.family != FAMILY_IPV4 || !find_router(session, text, &to->router) ||
        to->router != address_as_u32(&address))
        *to = (struct traffic_target){prefix_host(address), 0};
    return NULL;
}

static bool find_topology(const struct network *network, const char *text, unsigned *id)
{
    char *end = NULL;
    double number = strtod(text, &end); /* a spreadsheet may write 32.0 */
    if (*end)
        return topology_named(network->model->version, text, id) &&
               either_has_topology(network, *id);
    if (!(number >= 0 && number < TOPOLOGIES))
        return false;
    *id = (unsigned)number;
    return number <= *id && either_has_topology(network, *id);
}

static bool carries(const struct network *network, const struct demand *demand)
{
    enum family family = demand->to.prefix.address.family;
    return either_has_router(network, demand->from) &&
           (family == FAMILY_NONE ? either_has_router(network, demand->to.router)
                                  : family == model_family(network->model, demand->topology));
}

static const char *take_demand(void *context, const struct rate_row *row)
{
    struct load_reader *reader = context;
    const struct session *session = reader->session;
    struct demand demand = {.rate = row->rate};
    if (!*row->from || !*row->to)
        return "a demand needs from, to and a rate";
    const char *error = look_up_router(session, row->from, &demand.from);
    if (!error)
        error = look_up_target(session, row->to, &demand.to);
    if (error)
        return error;
    size_t with_topology = 0, carriers = 0;
    for (size_t i = 0; i < session->engine->networks.count; i++) {
        const struct network *network = &session->engine->networks.at[i];
        unsigned id = 0;
        if (!find_topology(network, row->topology, &id))
            continue;
        with_topology++;
        demand.topology = (uint8_t)id;
        if (!carries(network, &demand))
            continue;
        VEC_PUSH(session->pool, reader->demands[i], demand);
        carriers++;
    }
    if (carriers > 1 && !reader->warned_of_copies) {
        say_note("a demand counts in each instance that can carry it; choose one with --ospf and "
                 "--instance");
        reader->warned_of_copies = true;
    }
    if (!with_topology)
        return pool_printf(session->pool, "the network has no topology '%s'", row->topology);
    return carriers ? NULL : "no instance has both ends, in that address family";
}

/* Whether the link is the way from one router to the other, or a part of it. */
static bool runs_between(const struct load_link *link, uint32_t from, uint32_t to)
{
    if (link->link->type != LINK_TRANSIT)
        return link->key.router == from && link->key.neighbor == to;
    const struct lan *lan = link_lan(link->area, link->link);
    return lan && from != to && lan_lists(lan, from) && lan_lists(lan, to) &&
           link->key.router == (link->key.kind == LOAD_TO_LAN ? from : to);
}

static bool names_link(const struct capacity *capacity, const struct load_link *link)
{
    if (capacity->prefix.address.family == FAMILY_NONE)
        return runs_between(link, capacity->from, capacity->to);
    return !prefix_compare(&link->prefix, &capacity->prefix) &&
           (!capacity->has_from || link->key.router == capacity->from);
}

/* A line sets both directions, unless the other has its own. */
void set_capacities(struct pool *pool, struct load *load, const struct loads *given)
{
    bool *has_own_line = POOL_ARRAY(pool, bool, map_count(&load->links));
    VEC_EACH (const struct capacity, capacity, given->capacities)
        for (size_t i = 0; i < map_count(&load->links); i++) {
            struct load_link *link = map_at(&load->links, i);
            bool named = names_link(capacity, link);
            has_own_line[i] |= named;
            if (named || (!has_own_line[i] && runs_between(link, capacity->to, capacity->from)))
                link->capacity = capacity->rate;
        }
}

static const char *take_capacity(void *context, const struct rate_row *row)
{
    struct load_reader *reader = context;
    struct capacity capacity = {.has_from = *row->to, .rate = row->rate};
    struct ip_prefix prefix;
    const char *last = *row->to ? row->to : row->from, *error = NULL;
    bool by_prefix = strchr(last, '/') && prefix_parse(last, &prefix);
    if (row->rate <= 0 || (!by_prefix && !*row->to))
        return "a capacity needs two routers or a prefix, and a rate above 0";
    if (by_prefix)
        capacity.prefix = prefix;
    if (*row->to)
        error = look_up_router(reader->session, row->from, &capacity.from);
    if (!error && !by_prefix)
        error = look_up_router(reader->session, row->to, &capacity.to);
    if (error)
        return error;
    VEC_PUSH(reader->session->pool, reader->loads->capacities, capacity);
    VEC_EACH (struct load *const, load, reader->loads->of_networks)
        MAP_EACH (const struct load_link, link, &(*load)->links)
            if (names_link(&capacity, link))
                return NULL;
    return "the network has no such link";
}

static struct load *load_of_network(const struct session *session, const struct network *network,
                                    const struct demands *demands, bool routes)
{
    const char *text = option_text(session->invocation, "topology");
    struct topology_choice choice = parse_topology("topology", text ? text : "all");
    struct load_request request = {demands, .jobs = session->jobs};
    for (unsigned id = 0; routes && id < TOPOLOGIES; id++)
        request.topologies[id] = chooses_topology(&choice, network->model, id) ||
                                 chooses_topology(&choice, network->captured, id);
    return load_of(session->pool, network, &request);
}

static void show_progress(uint64_t done, uint64_t total)
{
    progress_stage("trying failures", "failure", total);
    progress_set(done);
}

unsigned jobs_for_worst(const struct session *session, const struct load *load)
{
    enum { LARGE_NETWORK = 1000, FEW_JOBS = 3 };
    bool limited = load->after->routers.count > LARGE_NETWORK && session->jobs > FEW_JOBS &&
                   !option_text(session->invocation, "jobs");
    return limited ? FEW_JOBS : session->jobs;
}

static void find_worst(const struct session *session, struct load *load)
{
    if (load->topologies.count && load->after->routers.count > MANY_ROUTERS)
        say_note("--worst fails each link and router in turn, which is slow with %zu routers; "
                 "--fail-link tries one",
                 load->after->routers.count);
    progress_stage("listing failures", NULL, 0);
    load->request.jobs = jobs_for_worst(session, load);
    load_find_worst(session->pool, load, show_progress);
}

bool load_is_asked(const struct invocation *invocation)
{
    bool asked = option_flag(invocation, "load");
    for (const struct option_spec *spec = options; spec->name; spec++)
        asked |= option_flag(invocation, spec->name);
    return asked;
}

static struct loads read_loads(const struct session *session, bool routes)
{
    struct pool *pool = session->pool;
    size_t count = session->engine->networks.count;
    const char *demands = option_text(session->invocation, "demands");
    const char *capacities = option_text(session->invocation, "capacities");
    struct loads loads = {.has_worst = option_flag(session->invocation, "worst")};
    struct load_reader reader = {session, POOL_ARRAY(pool, struct demands, count), &loads, false};
    if (capacities && !demands)
        die("--capacities needs --demands: without that, the load is in units and not in bit/s");
    if (demands)
        loads.skipped_demands =
            rate_file_read(pool, demands, "edge1,dc2,10M", take_demand, &reader);
    for (size_t i = 0; i < count; i++)
        VEC_PUSH(pool, loads.of_networks,
                 load_of_network(session, &session->engine->networks.at[i],
                                 demands ? &reader.demands[i] : NULL, routes));
    if (capacities)
        (void)rate_file_read(pool, capacities, "core1,core2,10G", take_capacity, &reader);
    return loads;
}

struct loads loads_given_unrouted(const struct session *session)
{
    return read_loads(session, false);
}

struct loads loads_given(const struct session *session)
{
    struct loads loads = read_loads(session, true);
    VEC_EACH (struct load *const, load, loads.of_networks) {
        set_capacities(session->pool, *load, &loads);
        if (loads.has_worst)
            find_worst(session, *load);
    }
    return loads;
}
