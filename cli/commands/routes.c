/* routes: a router's table. */
#include "cli/answers/next_hops.h"
#include "cli/query/lookup.h"
#include "libspf/analysis/inventory.h"
#include "libspf/spf/fib.h"
#include "libspf/spf/trace.h"

struct lister {
    struct session *session;
    struct table *table;
    struct router_choice routers;
    struct topology_choice topologies;
    bool fib;
    struct ip_prefix within; /* of no family for all */
    VEC(uint32_t) partial;   /* the routers whose tables lack an area */
};

static const struct column columns[] = {
    {"router", NULL, COLUMN_DATA_ONLY},
    {"version", NULL, COLUMN_DATA_ONLY},
    {"instance", NULL, COLUMN_DATA_ONLY},
    {"topology", NULL, COLUMN_DATA_ONLY},
    {"prefix", "Prefix", 0},
    {"source", "Source", 0},
    {"type", "Type", 0},
    {"area", "Area", 0},
    {"cost", "Cost", COLUMN_RIGHT},
    {"type2_cost", "Type 2", COLUMN_RIGHT},
    {"nexthops", "Next hops", 0},
    {"adv_router", NULL, COLUMN_DATA_ONLY},
    {"tag", "Tag", COLUMN_RIGHT},
    {"derived", "Entry", 0},
};

static void cell_derived(const struct lister *lister, bool derived)
{
    if (!lister->fib)
        cell_absent(lister->table);
    else if (lister->session->invocation->out->format != FORMAT_TEXT)
        cell_boolean(lister->table, derived);
    else
        cell_text(lister->table, derived ? "derived" : NULL);
}

static bool is_wanted(const struct lister *lister, const struct ip_prefix *prefix)
{
    return lister->within.address.family == FAMILY_NONE ||
           prefixes_overlap(&lister->within, prefix);
}

static void write_route(const struct lister *lister, struct calculation *calculation,
                        const struct fib_entry *entry)
{
    struct table *table = lister->table;
    const struct topology *topology = calculation->topology;
    if (!is_wanted(lister, &entry->destination->prefix))
        return;
    struct path route = route_to(calculation, entry->destination);
    if (!route_listed(&route) || !selects_area(&lister->session->selection, route.area->id))
        return;
    cell_id(table, calculation->root);
    cell_number(table, topology->model->version);
    cell_number(table, topology->model->instance_id);
    cell_number(table, topology->id);
    cell_style(table, entry->derived ? STYLE_DIM : STYLE_NAME);
    cell_prefix(table, &entry->destination->prefix);
    cell_prefix(table, entry->source);
    cell_text(table, route_type_name(route.type));
    cell_id(table, route.area->id);
    cell_number(table, route.cost);
    cell_number_if(table, route.type == ROUTE_EXT2, route.type2_cost);
    cell_next_hops(table, route_next_hops(calculation, &route));
    cell_id(table, route.advert->adv_router);
    cell_number_if(table, route.advert->extra->tag != 0, route.advert->extra->tag);
    cell_derived(lister, entry->derived);
    table_end_row(table);
}

static void write_title(const struct lister *lister, const struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    table_section(lister->table, "Routes of %s: %s, topology %s",
                  router_text(lister->session->db->names, calculation->root).text,
                  instance_text(topology->model).text,
                  topology_text(topology->model, topology->id).text);
}

static void write_table(const struct lister *lister, struct calculation *calculation)
{
    struct pool *pool = pool_new(calculation->pool);
    write_title(lister, calculation);
    if (lister->fib) {
        struct fib fib = fib_of(pool, calculation);
        VEC_EACH (const struct fib_entry, entry, fib)
            write_route(lister, calculation, entry);
    } else {
        VEC_EACH (const struct destination, destination, calculation->topology->destinations)
            write_route(lister, calculation,
                        &(struct fib_entry){destination, destination_source(destination), false});
    }
    pool_free(pool);
}

static bool is_chosen(const struct lister *lister, const struct router *router)
{
    const struct selection *selection = &lister->session->selection;
    return (lister->routers.all || router->id == lister->routers.id) &&
           (!selection->has_area || router_in_area(router, selection->area));
}

/* One topology at a time is in memory. */
static void write_topology(struct lister *lister, const struct model *model, unsigned id)
{
    struct pool *pool = pool_new(lister->session->pool);
    struct calculation *calculation = NULL;
    VEC_EACH (const struct router, router, model->routers) {
        if (!is_chosen(lister, router))
            continue;
        if (!calculation)
            calculation = calculation_new(pool, topology_build(pool, model, id));
        calculation_run(calculation, router->id);
        write_table(lister, calculation);
        if (table_is_partial(calculation))
            VEC_PUSH(lister->session->pool, lister->partial, router->id);
    }
    pool_free(pool);
}

static void warn_of_partial_tables(struct lister *lister)
{
    VEC_SORT_UNIQUE(lister->partial, compare_u32);
    size_t count = lister->partial.count;
    if (!count)
        return;
    struct session *session = lister->session;
    say_warning(
        "%s%s an area that the capture lacks; some routes are missing, and others may differ",
        router_text(session->db->names, lister->partial.at[0]).text,
        count == 1 ? " borders" : pool_printf(session->pool, " and %zu more border", count - 1));
}

static enum exit_status run(struct invocation *invocation)
{
    struct lister lister = {.within = prefix_given(invocation),
                            .fib = option_flag(invocation, "fib"),
                            .session = session_new(invocation)};
    session_load(lister.session);
    require_known_area(lister.session);
    session_warn_of_gaps(lister.session);
    lister.topologies = topologies_given(lister.session, "0");
    lister.routers = routers_given(lister.session);
    lister.table = table_new(invocation->out, columns, COUNT_OF(columns));
    VEC_EACH (const struct network, network, lister.session->networks)
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (chooses_topology(&lister.topologies, network->model, id))
                write_topology(&lister, network->model, id);
    if (!table_finish(lister.table) && !lister.routers.none)
        say_note("there are no such routes; 'ospfscope why' tells the reason for a prefix");
    warn_of_partial_tables(&lister);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"prefix", 0, "PREFIX", "only routes that hold this prefix or lie within it", false},
    {"fib", 0, NULL, "add the entries that ambiguous dst/src routes require", false},
    {0},
};

const struct command routes_command = {
    .name = "routes",
    .summary = "any router's table, in any topology",
    .description = "Computes the OSPF routing table that a router had at the end of the capture, "
                   "in the default topology unless told another. Without --router it takes the "
                   "router that sent most packets. For a type 2 external, Cost is the way to its "
                   "exit and Type 2 the external metric, which counts first.",
    .example = "ospfscope routes --router core1 captures/mt-v2.pcap\n"
               "ospfscope routes --router all --topology all --json captures/mt-v2.pcap",
    .options = options,
    .groups = {&router_options, &topology_options, &selection_options, &network_options,
               &output_options},
    .run = run,
};
