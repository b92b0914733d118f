/* routes: a router's table. */
#include "cli/answers/doubt.h"
#include "cli/answers/next_hops.h"
#include "cli/progress.h"
#include "cli/query/lookup.h"
#include "cli/query/senders.h"
#include "libspf/analysis/inventory.h"
#include "libspf/parallel.h"
#include "libspf/spf/fib.h"
#include "libspf/spf/rfc1583.h"
#include "libspf/spf/trace.h"

struct route_writer {
    struct session *session;
    struct table *table;
    struct router_choice routers;
    struct topology_choice topologies;
    bool fib;
    struct ip_prefix within; /* of no family for all */
    struct first_doubt doubt;
    struct doubt partial; /* whether the table in hand may lack routes */
    bool assumed_rfc1583; /* some route depends on a setting that was not given */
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
    {"uncertain", "", 0},
    {"depends_on_rfc1583", "", 0},
    {"partial_table", NULL, COLUMN_DATA_ONLY},
    {"sid", "SID", COLUMN_RIGHT},
};

static void cell_derived(const struct route_writer *writer, bool derived)
{
    if (!writer->fib)
        cell_absent(writer->table);
    else if (writer->session->invocation->out->format != FORMAT_TEXT)
        cell_boolean(writer->table, derived);
    else
        cell_text(writer->table, derived ? "derived" : NULL);
}

static void cell_rfc1583(struct route_writer *writer, struct calculation *calculation,
                         const struct destination *destination, const struct path *route)
{
    struct path other;
    if (!route_depends_on_rfc1583(calculation, destination, route, &other)) {
        cell_absent(writer->table);
        return;
    }
    cell_style(writer->table, STYLE_WARNING);
    cell_flag(writer->table, true,
              calculation->rfc1583 ? "if RFC 1583 is on" : "if RFC 1583 is off");
    writer->assumed_rfc1583 |= !option_text(writer->session->invocation, "rfc1583");
}

static bool is_wanted(const struct route_writer *writer, const struct ip_prefix *prefix)
{
    return writer->within.address.family == FAMILY_NONE ||
           prefixes_overlap(&writer->within, prefix);
}

static void write_route(struct route_writer *writer, struct calculation *calculation,
                        const struct fib_entry *entry)
{
    struct table *table = writer->table;
    const struct topology *topology = calculation->topology;
    if (!is_wanted(writer, &entry->destination->prefix))
        return;
    struct path route = route_to(calculation, entry->destination);
    if (!route_listed(&route) || !selects_area(&writer->session->selection, route.area->id))
        return;
    cell_id(table, calculation->root);
    cell_number(table, topology->model->version);
    cell_number(table, topology->model->instance_id);
    cell_number(table, topology->id);
    cell_style(table, entry->derived ? STYLE_DIM : STYLE_NAME);
    cell_prefix(table, &entry->destination->prefix);
    cell_prefix(table, entry->source);
    cell_text(table, route_type_name(route.type));
    cell_area(table, route.area->id);
    cell_number(table, route.cost);
    cell_number_if(table, route.type == ROUTE_EXT2, route.type2_cost);
    const struct next_hops *hops = route_next_hops(calculation, &route);
    struct route_labels labels =
        route_labels(calculation->results, calculation, entry->destination, &route, hops);
    cell_labelled_hops(table, hops, labels.hops);
    cell_id(table, route.advert->adv_router);
    cell_number_if(table, route.advert->extra->tag != 0, route.advert->extra->tag);
    cell_derived(writer, entry->derived);
    struct doubt doubt = route_doubt(calculation, entry->destination, &route);
    if (entry->derived) /* a missing route for this very pair would take its place */
        doubt = first_doubt(doubt, writer->partial);
    cell_doubt(table, keep_doubt(&writer->doubt, topology->model, doubt));
    cell_rfc1583(writer, calculation, entry->destination, &route);
    if (writer->partial.reason)
        cell_boolean(table, true);
    else
        cell_absent(table);
    cell_number_if(table, labels.hops != NULL, labels.index);
    table_end_row(table);
}

static void write_title(struct route_writer *writer, struct calculation *calculation)
{
    const struct topology *topology = calculation->topology;
    const struct model *model = topology->model;
    writer->partial = keep_doubt(&writer->doubt, model, table_doubt(calculation));
    table_section(writer->table, "Routes of %s: %s, topology %s%s",
                  router_text(writer->session->db->names, calculation->root).text,
                  instance_text(model).text, topology_text(model, topology->id).text,
                  writer->partial.reason ? " (some may be missing)" : "");
}

struct fib_writer {
    struct route_writer *writer;
    struct calculation *calculation;
};

static void write_fib_entry(void *context, const struct fib_entry *entry)
{
    const struct fib_writer *fib = context;
    write_route(fib->writer, fib->calculation, entry);
}

static void write_range(struct route_writer *writer, struct calculation *calculation, size_t first,
                        size_t end)
{
    const struct topology *topology = calculation->topology;
    for (size_t i = first; i < end && i < topology->destinations.count; i++) {
        const struct destination *destination = &topology->destinations.at[i];
        prefetch_bytes(advert_ahead(topology, destination), sizeof(struct advert));
        write_route(writer, calculation,
                    &(struct fib_entry){destination, destination_source(destination), false});
    }
}

/* A long table is made in slices, so many at a time, by threads with a calculation each. */
enum { SLICE = 4096, SLICES = 8 };

struct slices {
    const struct calculation *original;
    struct calculation *calculations[SLICES];
    size_t workers, first;
    struct route_writer writers[SLICES];
};

struct slice_worker {
    struct slices *slices;
    struct calculation *calculation;
};

static void *prepare_slices(void *context, struct pool *pool)
{
    struct slices *slices = context;
    struct slice_worker worker = {slices, slices->calculations[slices->workers++]};
    return pool_copy(pool, &worker, sizeof worker);
}

static void write_slice(void *context, size_t slice)
{
    const struct slice_worker *worker = context;
    size_t first = worker->slices->first + slice * SLICE;
    if (!worker->calculation->results)
        calculation_run(worker->calculation, worker->slices->original->root);
    write_range(&worker->slices->writers[slice], worker->calculation, first, first + SLICE);
}

static void write_slices(struct route_writer *writer, struct calculation *calculation)
{
    struct pool *pool = pool_new(writer->session->pool);
    struct slices slices = {.original = calculation, .calculations = {calculation}};
    for (size_t i = 1; i < SLICES && i < writer->session->jobs; i++)
        slices.calculations[i] = calculation_new(pool_new(pool), calculation->topology);
    for (size_t count = calculation->topology->destinations.count; slices.first < count;) {
        size_t items = 0;
        for (; items < SLICES && slices.first + items * SLICE < count; items++) {
            slices.writers[items] = *writer;
            slices.writers[items].table = table_fork(writer->table);
        }
        slices.workers = 0;
        work_run(pool, &(struct work){items, writer->session->jobs, &slices, prepare_slices,
                                      write_slice, NULL});
        for (size_t i = 0; i < items; i++, slices.first += SLICE) {
            table_join(writer->table, slices.writers[i].table);
            keep_doubt(&writer->doubt, slices.writers[i].doubt.model,
                       slices.writers[i].doubt.doubt);
            writer->assumed_rfc1583 |= slices.writers[i].assumed_rfc1583;
        }
    }
    pool_free(pool);
}

static void write_table(struct route_writer *writer, struct calculation *calculation)
{
    write_title(writer, calculation);
    if (writer->fib)
        fib_visit(calculation, write_fib_entry, &(struct fib_writer){writer, calculation});
    else if (calculation->topology->destinations.count > 2 * (size_t)SLICE)
        write_slices(writer, calculation);
    else
        write_range(writer, calculation, 0, SIZE_MAX);
}

static bool is_chosen(const struct route_writer *writer, const struct router *router)
{
    const struct input_selection *selection = &writer->session->selection;
    return (writer->routers.all || router->id == writer->routers.id) &&
           (!selection->has_area || router_in_area(router, selection->area));
}

/* One topology at a time is in memory. */
static void write_topology(struct route_writer *writer, const struct network *network, unsigned id)
{
    struct pool *pool = pool_new(writer->session->pool);
    struct calculation *calculation = NULL;
    if (writer->routers.all)
        progress_stage("calculating routes", NULL, network->model->routers.count);
    VEC_EACH (const struct router, router, network->model->routers) {
        progress_add(1);
        if (!is_chosen(writer, router))
            continue;
        if (!calculation)
            calculation = calculation_new(pool, network_topology_in(pool, network, id));
        calculation_run(calculation, router->id);
        write_table(writer, calculation);
    }
    if (!writer->routers.all && !writer->routers.none)
        keep_doubt(&writer->doubt, network->model,
                   unknown_table_doubt(network, writer->routers.id));
    pool_free(pool);
}

static void explain_empty_table(const struct route_writer *writer)
{
    if (writer->doubt.doubt.reason)
        say_note("the input shows no such routes, but there may be some");
    else
        say_note("there are no such routes; 'ospfscope why' gives the reason for a prefix");
}

static enum exit_status run(struct invocation *invocation)
{
    struct route_writer writer = {.within = prefix_given(invocation),
                                  .fib = option_flag(invocation, "fib"),
                                  .session = session_new(invocation)};
    session_load(writer.session);
    require_known_area(writer.session);
    session_warn_of_gaps(writer.session);
    writer.topologies = topologies_given(writer.session, "0");
    writer.routers = routers_given(writer.session);
    writer.table = table_new(invocation->out, columns, COUNT_OF(columns));
    VEC_EACH (const struct network, network, writer.session->engine->networks)
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (chooses_topology(&writer.topologies, network->model, id))
                write_topology(&writer, network, id);
    if (!table_finish(writer.table) && !writer.routers.none)
        explain_empty_table(&writer);
    if (writer.assumed_rfc1583 && invocation->out->format == FORMAT_TEXT)
        say_note("some routes depend on RFC1583Compatibility, which is assumed to be on, as in "
                 "IOS. FRR, BIRD and NX-OS default to off. Set it with --rfc1583 [R=]off");
    warn_of_doubt(writer.session->pool, &writer.doubt);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"prefix", 0, "PREFIX", "only routes that contain this prefix or are inside it", false},
    {"fib", 0, NULL, "add the entries that ambiguous dst/src routes require", false},
    {0},
};

const struct command routes_command = {
    .name = "routes",
    .summary = "any router's table, in any topology",
    .description =
        "Computes the OSPF routing table that a router had at the end of the capture, in the "
        "default topology unless you choose another. Without --router, it uses the router that "
        "printed the database or sent the most packets. For a type 2 external, Cost is the cost to "
        "the ASBR or forwarding address. Type 2 is the external metric, which is compared first.",
    .example = "ospfscope routes --router core1 captures/mt-v2.pcap\n"
               "ospfscope routes --router all --topology all --json captures/mt-v2.pcap",
    .options = options,
    .groups = {&router_options, &topology_options, &selection_options, &network_options,
               &output_options},
    .run = run,
};
