/* compare: where a router's printed table differs from what the database gives. */
#include <strings.h>

#include "cli/answers/comparison.h"
#include "cli/answers/doubt.h"
#include "cli/input/table_file.h"
#include "cli/query/lookup.h"
#include "cli/query/senders.h"

/* One family of one printed table, against one router's routes. */
struct pairing {
    const struct printed_table *table;
    uint32_t router;
    enum family family;
    const struct model *model;
    struct comparison comparison;
};

struct compare_run {
    struct session *session;
    const char *path;
    const struct printed_tables *file;
    struct topology_choice topology;
    VEC(struct pairing) pairings; /* one for each router and family */
};

/* By the table's title, its prompt, or an address of the router's own that it lists. */
static bool find_owner(const struct session *session, const struct printed_table *table,
                       uint32_t *router)
{
    if (table->has_router && find_router(session, id_text(table->router).text, router))
        return true;
    if (*table->host && find_router(session, table->host, router))
        return true;
    VEC_EACH (const struct printed_route, route, table->routes) {
        bool attached =
            (route->metric.shown && !route->metric.value && route->types == PRINTED_INTRA) ||
            (route->hops.count == 1 && route->hops.at[0].attached);
        if ((route->protocol == PROTOCOL_CONNECTED ||
             (route->protocol == PROTOCOL_OSPF && attached)) &&
            route->prefix.length == family_bits(route->prefix.address.family) &&
            find_router(session, address_text(&route->prefix.address).text, router))
            return true;
    }
    return false;
}

/* Of two tables of one VRF the later counts. Of two VRFs, the one with more of OSPF's prefixes. */
static bool is_better(const struct pairing *later, const struct pairing *earlier)
{
    if (strcmp(later->table->vrf, earlier->table->vrf) == 0 && !later->table->filtered &&
        later->comparison.shared)
        return true;
    return later->comparison.shared > earlier->comparison.shared;
}

static void keep_pairing(struct compare_run *run, const struct pairing *pairing)
{
    VEC_EACH (struct pairing, kept, run->pairings) {
        if (kept->router != pairing->router || kept->family != pairing->family)
            continue;
        bool better = is_better(pairing, kept);
        if (kept->table != pairing->table)
            say_note(
                "%s: the table at line %u is ignored; the same router's table at line %u is used",
                run->path, (better ? kept : pairing)->table->line,
                (better ? pairing : kept)->table->line);
        else
            better = pairing->comparison.shared > kept->comparison.shared;
        if (better)
            *kept = *pairing;
        return;
    }
    VEC_PUSH(run->session->pool, run->pairings, *pairing);
}

static void pair_family(struct compare_run *run, struct pairing pairing)
{
    struct pool *pool = run->session->pool;
    bool paired = false;
    VEC_EACH (const struct network, network, run->session->engine->networks)
        for (unsigned id = 0; id < TOPOLOGIES; id++) {
            if (!chooses_topology(&run->topology, network->model, id) ||
                !knows_router(network, pairing.router))
                continue;
            const struct topology *topology = network_topology_in(pool, network, id);
            if (topology->destinations.count &&
                topology->destinations.at->prefix.address.family != pairing.family &&
                VEC_LAST(topology->destinations)->prefix.address.family != pairing.family)
                continue;
            pairing.model = network->model;
            pairing.comparison =
                compare_table(pool, topology, pairing.router, pairing.table, pairing.family);
            keep_pairing(run, &pairing);
            paired = true;
        }
    if (!paired)
        say_warning("%s: the IPv%d table at line %u is ignored, because the database gives its "
                    "router no routes of that family",
                    run->path, (int)pairing.family, pairing.table->line);
}

static void pair_table(struct compare_run *run, const struct printed_table *table, uint32_t router)
{
    if (table->ipv4)
        pair_family(run, (struct pairing){.table = table, .router = router, .family = FAMILY_IPV4});
    if (table->ipv6)
        pair_family(run, (struct pairing){.table = table, .router = router, .family = FAMILY_IPV6});
}

static void pair_all(struct compare_run *run)
{
    const struct session *session = run->session;
    uint32_t router;
    VEC_EACH (const struct printed_table, table, run->file->tables) {
        if (find_owner(session, table, &router)) {
            pair_table(run, table, router);
        } else if (table->has_router || *table->host) {
            say_warning("%s: the table at line %u was printed by %s, but no router-LSA matches "
                        "that router; if it has another name or id, use --router",
                        run->path, table->line,
                        table->has_router ? id_text(table->router).text : table->host);
        } else if (find_printing_router(session, &router)) {
            say_note("%s: the table at line %u is assumed to belong to %s, which printed the "
                     "database; choose another with --router",
                     run->path, table->line, router_text(session->db->names, router).text);
            pair_table(run, table, router);
        } else {
            say_warning("%s: cannot tell which router printed the table at line %u; use --router",
                        run->path, table->line);
        }
    }
}

/* The router's own tables; if none is known as its own, all that one prompt printed. */
static void pair_router(struct compare_run *run, uint32_t router)
{
    const struct printed_table *first = run->file->tables.at;
    bool found = false, one_host = true;
    uint32_t owner;
    VEC_EACH (const struct printed_table, table, run->file->tables) {
        one_host &= strcmp(table->host, first->host) == 0;
        found |= find_owner(run->session, table, &owner) && owner == router;
    }
    if (!found && !one_host)
        die("%s has the tables of several routers, and none is known to belong to %s; use --names "
            "to give the router the name in its prompt",
            run->path, id_text(router).text);
    VEC_EACH (const struct printed_table, table, run->file->tables) {
        bool known = find_owner(run->session, table, &owner);
        if (!found && known)
            say_warning("%s: the table at line %u seems to belong to %s", run->path, table->line,
                        router_text(run->session->db->names, owner).text);
        if (!found || (known ? owner == router : one_host))
            pair_table(run, table, router);
    }
}

static void write_pairing(const struct compare_run *run, struct table *table,
                          const struct pairing *pairing)
{
    const struct invocation *invocation = run->session->invocation;
    const struct comparison *comparison = &pairing->comparison;
    const size_t *counts = comparison->counts;
    bool all = invocation->out->format != FORMAT_TEXT || option_flag(invocation, "all");
    table_section(table, "IPv%d table of %s%s%s: %zu same, %zu different, %zu missing, %zu extra",
                  (int)pairing->family, router_text(run->session->db->names, pairing->router).text,
                  *pairing->table->vrf ? ", VRF " : "", pairing->table->vrf, counts[AGREEMENT_SAME],
                  counts[AGREEMENT_DIFFERS], counts[AGREEMENT_MISSING], counts[AGREEMENT_EXTRA]);
    VEC_EACH (const struct compared_route, row, comparison->routes)
        if (all || row->agreement != AGREEMENT_SAME)
            write_compared_route(table, pairing->router, comparison, row);
    table_flush(table);
    if (pairing->table->filtered)
        say_note("the router's command printed only some routes, so only those are compared");
}

/* A table that names no VRF may be of any, so it serves when none names the one asked for. */
static const struct printed_tables *tables_of_vrf(struct pool *pool, const char *path,
                                                  const struct printed_tables *file,
                                                  const char *vrf)
{
    struct printed_tables *chosen = POOL_NEW(pool, struct printed_tables);
    const char *const names[] = {vrf, ""};
    for (size_t i = 0; i < COUNT_OF(names) && !chosen->tables.count; i++)
        VEC_EACH (const struct printed_table, table, file->tables)
            if (strcasecmp(table->vrf, names[i]) == 0)
                VEC_PUSH(pool, chosen->tables, *table);
    if (!chosen->tables.count)
        die("%s has no table of the VRF '%s'", path, vrf);
    return chosen;
}

static enum exit_status run(struct invocation *invocation)
{
    const char *path = option_text(invocation, "table"),
               *router = option_text(invocation, "router");
    if (!path)
        die("compare needs --table FILE, the routing table that a router printed");
    if (!invocation->files.count && strcmp(path, "-") == 0)
        die("standard input can be read only once; give the database as a FILE");
    struct compare_run run = {.path = path, .file = table_file_read(invocation->pool, path)};
    const char *vrf = option_text(invocation, "vrf");
    if (vrf)
        run.file = tables_of_vrf(invocation->pool, path, run.file, vrf);
    run.session =
        invocation->files.count ? session_new(invocation) : session_of_files(invocation, &path, 1);
    session_load(run.session);
    session_warn_of_gaps(run.session);
    run.topology = topologies_given(run.session, "0");
    if (router && strcmp(router, "all") != 0)
        pair_router(&run, require_router(run.session, "router", router));
    else
        pair_all(&run);
    if (!run.pairings.count)
        die("%s: no table could be compared", path);
    struct table *table = comparison_table_new(invocation->out);
    bool same = true;
    struct first_doubt first = {0};
    VEC_EACH (const struct pairing, pairing, run.pairings) {
        write_pairing(&run, table, pairing);
        same &= pairing->comparison.counts[AGREEMENT_SAME] == pairing->comparison.routes.count;
        VEC_EACH (const struct compared_route, row, pairing->comparison.routes)
            if (row->agreement != AGREEMENT_SAME)
                keep_doubt(&first, pairing->model, row->doubt);
    }
    table_finish(table);
    warn_of_doubt(invocation->pool, &first);
    return same ? STATUS_OK : STATUS_BAD_NEWS;
}

static const struct option_spec options[] = {
    {"table", 0, "FILE", "the routing table that a router printed", false},
    {"all", 0, NULL, "in text output, also list the routes that match", false},
    {0},
};

const struct command compare_command = {
    .name = "compare",
    .summary = "where a router's printed table differs from the computed one",
    .description =
        "Compares the output of a command such as 'show ip route' with the table computed from the "
        "database, and gives the likely cause of each difference. Without --router, the prompt in "
        "the file identifies the router. Without a FILE, it reads the database from the table's "
        "file. The exit status is 1 if any route differs.",
    .example = "ospfscope compare --table captures/mt-v2-table.txt captures/mt-v2.pcap",
    .options = options,
    .groups = {&router_options, &topology_options, &selection_options, &network_options,
               &output_options},
    .files_optional = true,
    .run = run,
};
