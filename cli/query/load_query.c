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
    {"load", 0, NULL, "draw each link's load; the options below imply it", false},
    {0},
};

const struct option_group drawn_load_options = {
    .title = "Load", .options = drawn_options, .includes = {&load_options}};

struct load_reader {
    const struct session *session;
    struct demands *demands; /* for each network */
    struct loads *loads;
    struct map one_way; /* the links whose own direction has had a line */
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

/* A line sets both directions, unless the other has its own. */
static const char *take_capacity(void *context, const struct rate_row *row)
{
    struct load_reader *reader = context;
    struct ip_prefix prefix = {0};
    uint32_t from = 0, to = 0;
    const char *last = *row->to ? row->to : row->from, *error = NULL;
    bool by_prefix = strchr(last, '/') && prefix_parse(last, &prefix), found = false;
    if (row->rate <= 0 || (!by_prefix && !*row->to))
        return "a capacity needs two routers or a prefix, and a rate above 0";
    if (*row->to)
        error = look_up_router(reader->session, row->from, &from);
    if (!error && !by_prefix)
        error = look_up_router(reader->session, row->to, &to);
    if (error)
        return error;
    VEC_EACH (struct load *const, load, reader->loads->of_networks)
        MAP_EACH (struct load_link, link, &(*load)->links) {
            bool named = by_prefix ? !prefix_compare(&link->prefix, &prefix) &&
                                         (!*row->to || link->key.router == from)
                                   : runs_between(link, from, to);
            uintptr_t key = (uintptr_t)link;
            if (named)
                (void)map_intern(&reader->one_way, &key, NULL);
            if (named || (runs_between(link, to, from) && !map_find(&reader->one_way, &key)))
                link->capacity = row->rate;
            found |= named;
        }
    return found ? NULL : "the network has no such link";
}

static struct load *load_of_network(const struct session *session, const struct network *network,
                                    const struct demands *demands)
{
    const char *text = option_text(session->invocation, "topology");
    struct topology_choice choice = parse_topology("topology", text ? text : "all");
    struct load_request request = {demands, .jobs = session->jobs};
    for (unsigned id = 0; id < TOPOLOGIES; id++)
        request.topologies[id] = chooses_topology(&choice, network->model, id) ||
                                 chooses_topology(&choice, network->captured, id);
    return load_of(session->pool, network, &request);
}

static void show_progress(uint64_t done, uint64_t total)
{
    progress_stage("trying failures", "failure", total);
    progress_set(done);
}

static void find_worst(const struct session *session, struct load *load)
{
    if (load->topologies.count && load->after->routers.count > MANY_ROUTERS)
        say_note("--worst fails each link and router in turn, which takes long with "
                 "%zu routers; --fail-link tries one",
                 load->after->routers.count);
    progress_stage("listing failures", NULL, 0);
    load_find_worst(session->pool, load, show_progress);
}

bool load_is_asked(const struct invocation *invocation)
{
    bool asked = option_flag(invocation, "load");
    for (const struct option_spec *spec = options; spec->name; spec++)
        asked |= option_flag(invocation, spec->name);
    return asked;
}

struct loads loads_given(const struct session *session)
{
    struct pool *pool = session->pool;
    size_t count = session->engine->networks.count;
    const char *demands = option_text(session->invocation, "demands");
    const char *capacities = option_text(session->invocation, "capacities");
    struct loads loads = {.has_worst = option_flag(session->invocation, "worst")};
    struct load_reader reader = {session, POOL_ARRAY(pool, struct demands, count), &loads,
                                 map_make(pool, sizeof(uintptr_t), sizeof(uintptr_t)), false};
    if (capacities && !demands)
        die("--capacities needs --demands: without that, the load is in units and not in bit/s");
    if (demands)
        loads.skipped_demands =
            rate_file_read(pool, demands, "edge1,dc2,10M", take_demand, &reader);
    for (size_t i = 0; i < count; i++)
        VEC_PUSH(pool, loads.of_networks,
                 load_of_network(session, &session->engine->networks.at[i],
                                 demands ? &reader.demands[i] : NULL));
    if (capacities)
        (void)rate_file_read(pool, capacities, "core1,core2,10G", take_capacity, &reader);
    for (size_t i = 0; loads.has_worst && i < count; i++)
        find_worst(session, loads.of_networks.at[i]);
    return loads;
}
