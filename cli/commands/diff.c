/* diff: what differs between two captures, two times or two topologies. */
#include "cli/answers/differences.h"
#include "cli/query/edits.h"
#include "cli/query/lookup.h"
#include "libspf/analysis/diff/attribute_diff.h"
#include "libspf/analysis/diff/diff_doubt.h"
#include "libspf/analysis/diff/shortlists.h"

struct totals {
    size_t database, routes[ROUTE_CHANGE_KINDS], uncertain;
    VEC(uint32_t) routers; /* whose routes differ; with repeats */
};

struct comparison {
    const struct network *networks[2]; /* the instance being compared, old and new; or NULL */
    struct invocation *invocation;
    struct session *old, *new; /* may be the same */
    struct topology_choice topologies, against;
    bool of_topologies;
    struct router_choice routers;
    struct diff_rows rows;
    bool only_counts; /* the totals come first, and the rows are too many to hold */
    struct totals totals;
    struct first_doubt first_doubt;
};

static struct session *load(struct session *session)
{
    session_load(session);
    session_warn_of_gaps(session);
    return session;
}

static struct session *load_old(struct invocation *invocation, struct text_list files)
{
    struct session *session = session_of_files(invocation, files.at, files.count);
    session->at = require_moment("since", option_text(invocation, "since"));
    session->ignores_edits = true;
    return load(session);
}

static struct session *load_new(struct invocation *invocation, struct text_list files)
{
    struct session *session = session_of_files(invocation, files.at, files.count);
    session->edits_all_topologies = option_flag(invocation, "against");
    if (option_flag(invocation, "until"))
        session->at = require_moment("until", option_text(invocation, "until"));
    return load(session);
}

static void load_sides(struct comparison *comparison)
{
    struct invocation *invocation = comparison->invocation;
    struct text_list old = option_list(invocation, "before");
    struct text_list new = {invocation->files.at, invocation->files.count};
    bool since = option_flag(invocation, "since");
    if (option_flag(invocation, "at") && option_flag(invocation, "until"))
        die("--at and --until both give the later time; choose one");
    if (!old.count && since) {
        old = new;
    } else if (!old.count && !comparison->of_topologies && new.count == 2) {
        old = (struct text_list){new.at++, --new.count};
    } else if (!old.count && !comparison->of_topologies && !edits_given(invocation)) {
        die("diff compares two files, or one network with --since TIME, --against TOPOLOGY or a "
            "what-if option; see 'ospfscope diff --help'");
    }
    if (reads_a_pipe(old) && reads_a_pipe(new))
        die("standard input cannot be read twice; save it to a file");
    comparison->old = old.count ? load_old(invocation, old) : NULL;
    comparison->new = load_new(invocation, new);
    if (!comparison->old)
        comparison->old = comparison->new;
}

static bool has_topology(const struct session *session, const struct topology_choice *choice)
{
    VEC_EACH (const struct network, network, session->engine->networks)
        for (unsigned id = 0; id < TOPOLOGIES; id++)
            if (chooses_topology(choice, network->model, id))
                return true;
    return false;
}

/* A router or a topology need only be on one side. */
static void choose(struct comparison *comparison)
{
    const struct invocation *invocation = comparison->invocation;
    const char *router = option_text(invocation, "router");
    const char *topology = option_text(invocation, "topology");
    topology = topology ? topology : comparison->of_topologies ? "0" : "all";
    comparison->topologies = parse_topology("topology", topology);
    if (!has_topology(comparison->old, &comparison->topologies))
        require_topology(comparison->new, "topology", topology);
    if (comparison->of_topologies) {
        comparison->against =
            require_topology(comparison->new, "against", option_text(invocation, "against"));
        if (comparison->topologies.all || comparison->against.all)
            die("--against compares one topology with one other, not with all");
    }
    comparison->routers.none = !router;
    if (router && !find_router(comparison->old, router, &comparison->routers.id))
        comparison->routers = routers_given(comparison->new);
}

static struct calculation *calculation_for(struct pool *pool, const struct network *network,
                                           struct diff_side side)
{
    return side.model ? calculation_new(pool, network_topology_in(pool, network, side.topology))
                      : NULL;
}

static struct compared_table table_for(struct pool *pool, struct calculation *calculation,
                                       uint32_t router)
{
    if (!calculation)
        return (struct compared_table){0};
    calculation_run(calculation, router);
    return route_table_keep(pool, calculation);
}

static struct route_diff diff_for(struct pool *pool, const struct shortlists *shortlists,
                                  struct calculation *const sides[2], uint32_t router)
{
    if (shortlists)
        return shortlisted_diff(pool, shortlists, sides, router);
    struct compared_table before = table_for(pool, sides[0], router);
    struct compared_table after = table_for(pool, sides[1], router);
    return route_diff(pool, &before, &after);
}

/* Gives the later side's doubt, or else the earlier's. */
static struct doubt count_doubt(struct comparison *comparison, const struct diff_side sides[2],
                                const struct doubt doubts[2])
{
    size_t side = doubts[1].reason != DOUBT_NONE;
    comparison->totals.uncertain += doubts[side].reason != DOUBT_NONE;
    return keep_doubt(&comparison->first_doubt,
                      sides[side].model ? sides[side].model : sides[!side].model, doubts[side]);
}

/* A side has no model if it lacks the topology, which only a whole database shows. */
static const struct model *model_of(const struct comparison *comparison, size_t side)
{
    return comparison->networks[side] ? comparison->networks[side]->model : NULL;
}

static void take_route_change(struct comparison *comparison, const struct diff_side sides[2],
                              struct calculation *const calculations[2], uint32_t router,
                              const struct route_difference *change)
{
    struct doubt doubts[2];
    for (size_t i = 0; i < 2; i++) {
        const struct model *model = model_of(comparison, i);
        doubts[i] = !model            ? ((struct doubt){.reason = DOUBT_NO_PROOF})
                    : calculations[i] ? changed_route_doubt(calculations[i], changed_route(change))
                                      : database_doubt(model);
    }
    struct doubt doubt = count_doubt(comparison, sides, doubts);
    comparison->totals.routes[change->kind]++;
    if (!comparison->only_counts)
        write_route_change(&comparison->rows, router, change, doubt);
}

static void take_difference(struct comparison *comparison, const struct diff_side sides[2],
                            const struct difference *difference)
{
    const struct doubt doubts[2] = {
        fact_doubt(model_of(comparison, 0), difference->before, difference->after),
        fact_doubt(model_of(comparison, 1), difference->after, difference->before)};
    struct doubt doubt = count_doubt(comparison, sides, doubts);
    comparison->totals.database++;
    if (!comparison->only_counts)
        write_difference(&comparison->rows, difference, doubt);
}

static void compare_routes(struct comparison *comparison, struct pool *pool,
                           const struct diff_side sides[2], const char *title)
{
    VEC(uint32_t) routers = {0};
    struct out *name = comparison->rows.words;
    for (size_t i = 0; i < 2 && !comparison->routers.none; i++)
        for (size_t at = 0; sides[i].model && at < sides[i].model->routers.count; at++)
            if (comparison->routers.all ||
                sides[i].model->routers.at[at].id == comparison->routers.id)
                VEC_PUSH(pool, routers, sides[i].model->routers.at[at].id);
    if (!VEC_SORT_UNIQUE(routers, compare_u32))
        return;
    struct calculation *old = calculation_for(pool, comparison->networks[0], sides[0]),
                       *new = calculation_for(pool, comparison->networks[1], sides[1]);
    const struct shortlists *shortlists = NULL;
    if (routers.count > 1 && old && new && !comparison->of_topologies) {
        struct route_classes classes = route_classes_between(pool, old->topology, new->topology);
        shortlists = shortlists_of(pool, old->topology, new->topology, &classes);
    }
    VEC_EACH (const uint32_t, router, routers) {
        struct pool *scratch = pool_new(pool);
        struct route_diff diff =
            diff_for(scratch, shortlists, (struct calculation *[]){old, new}, *router);
        out_clear(name);
        out_router(name, *router);
        if (diff.changes.count && comparison->only_counts)
            VEC_PUSH(comparison->invocation->pool, comparison->totals.routers, *router);
        else if (diff.changes.count)
            table_section(comparison->rows.table, "Routes of %s: %s", out_string(name), title);
        VEC_EACH (const struct route_difference, change, diff.changes)
            take_route_change(comparison, sides, (struct calculation *[]){old, new}, *router,
                              change);
        pool_free(scratch);
    }
}

static void compare_topologies(struct comparison *comparison, const struct diff_side sides[2])
{
    struct pool *pool = pool_new(comparison->invocation->pool);
    const struct model *model = sides[1].model ? sides[1].model : sides[0].model;
    struct diff_rows *rows = &comparison->rows;
    rows->version = model->version;
    rows->instance = model->instance_id;
    rows->topology = sides[0].topology;
    rows->against = sides[1].topology;
    const char *title = pool_printf(pool, "%s, topology %s", instance_text(model).text,
                                    topology_text(model, rows->topology).text);
    if (comparison->of_topologies)
        title = pool_printf(pool, "%s before and %s after", title,
                            topology_text(model, rows->against).text);
    struct pool *scratch = pool_new(pool);
    struct differences differences = model_diff(scratch, sides[0], sides[1]);
    if (differences.count && !comparison->only_counts)
        table_section(rows->table, "Database: %s", title);
    VEC_EACH (const struct difference, difference, differences)
        take_difference(comparison, sides, difference);
    pool_free(scratch);
    compare_routes(comparison, pool, sides, title);
    pool_free(pool);
}

static const struct model *if_chosen(const struct topology_choice *choice,
                                     const struct network *network, unsigned id)
{
    return network && chooses_topology(choice, network->model, id) ? network->model : NULL;
}

/* What is not a SID holds in every topology. */
static void compare_attributes(struct comparison *comparison, const struct model *old,
                               const struct network *new)
{
    struct pool *pool = pool_new(comparison->invocation->pool);
    struct attribute_changes changes =
        attribute_diff(pool, old, new->model->unedited ? new->model->unedited : new->model);
    struct diff_rows *rows = &comparison->rows;
    size_t written = 0;
    rows->version = old->version;
    rows->instance = old->instance_id;
    VEC_EACH (const struct attribute_change, change, changes) {
        if ((change->kind == ATTRIBUTE_PREFIX_SID || change->kind == ATTRIBUTE_ADJACENCY_SID) &&
            !comparison->topologies.all &&
            !chooses_topology(&comparison->topologies, new->model, change->topology))
            continue;
        /* What was flushed may have come back under another opaque id, and not been heard. */
        struct doubt doubt = {0};
        if (!change->after.present)
            doubt = keep_doubt(&comparison->first_doubt, new->model, database_doubt(new->model));
        comparison->totals.uncertain += doubt.reason != DOUBT_NONE;
        comparison->totals.database++;
        if (comparison->only_counts)
            continue;
        if (!written++)
            table_section(rows->table, "Segment routing, TE and opaque LSAs: %s",
                          instance_text(old).text);
        rows->topology = rows->against = change->topology;
        write_attribute_change(rows, change, doubt);
    }
    pool_free(pool);
}

static void compare_instances(struct comparison *comparison, const struct network *old,
                              const struct network *new)
{
    comparison->networks[0] = old;
    comparison->networks[1] = new;
    for (unsigned id = 0; id < TOPOLOGIES; id++) {
        struct diff_side sides[2] = {{if_chosen(&comparison->topologies, old, id), id},
                                     {if_chosen(&comparison->topologies, new, id), id}};
        if (!sides[0].model && !sides[1].model)
            continue;
        if (!comparison->of_topologies)
            compare_topologies(comparison, sides);
        for (unsigned other = 0; comparison->of_topologies && other < TOPOLOGIES; other++) {
            sides[1] = (struct diff_side){if_chosen(&comparison->against, new, other), other};
            if (sides[1].model)
                compare_topologies(comparison, sides);
        }
    }
    if (old && new && !comparison->of_topologies)
        compare_attributes(comparison, old->model, new);
}

static void compare_all(struct comparison *comparison)
{
    VEC_EACH (struct network, old, comparison->old->engine->networks) {
        const struct network *new =
            session_network(comparison->new, old->model->version, old->model->instance_id);
        compare_instances(comparison, comparison->of_topologies ? old : network_unedited(old), new);
    }
    VEC_EACH (const struct network, new, comparison->new->engine->networks)
        if (!session_network(comparison->old, new->model->version, new->model->instance_id))
            compare_instances(comparison, NULL, new);
}

static void write_totals(struct comparison *comparison)
{
    struct out *out = comparison->invocation->out;
    struct totals *totals = &comparison->totals;
    comparison->only_counts = true;
    compare_all(comparison);
    comparison->only_counts = false;
    if (!totals->database && !totals->routers.count)
        return;
    out_styled(out, STYLE_HEADING, "Totals: ");
    out_count(out, totals->database, "difference");
    out_text(out, " in the database; the routes of ");
    (void)VEC_SORT_UNIQUE(totals->routers, compare_u32);
    out_count(out, totals->routers.count, "router");
    out_printf(out, " differ\n  Routes: %zu lost, %zu gained, %zu moved, %zu with a new cost\n",
               totals->routes[ROUTE_LOST], totals->routes[ROUTE_GAINED],
               totals->routes[ROUTE_MOVED], totals->routes[ROUTE_COST_CHANGED]);
    if (totals->uncertain)
        out_printf(out, "  Uncertain: %zu of these\n", totals->uncertain);
    out_char(out, '\n');
}

/* What-if options change the later side, or both if those are two topologies of one network. */
static enum exit_status run(struct invocation *invocation)
{
    struct comparison comparison = {.invocation = invocation,
                                    .of_topologies = option_flag(invocation, "against")};
    load_sides(&comparison);
    choose(&comparison);
    comparison.rows = (struct diff_rows){.out = invocation->out,
                                         .words = out_to_memory(invocation->pool, invocation->out),
                                         .table = diff_table(invocation->out)};
    comparison.rows.words->color = false;
    if (comparison.routers.all && invocation->out->format == FORMAT_TEXT)
        write_totals(&comparison);
    compare_all(&comparison);
    size_t count = table_finish(comparison.rows.table);
    write_doubt(invocation->out, comparison.first_doubt.model, comparison.first_doubt.doubt);
    if (count)
        return STATUS_BAD_NEWS;
    if (invocation->out->format == FORMAT_TEXT)
        out_text(invocation->out, "No differences.\n");
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"since", 0, "TIME", "compare with the network at this earlier time", false},
    {"until", 0, "TIME", "the later time; the same as --at (default: the end)", false},
    {"before", 0, "OLD", "compare the FILEs with this earlier capture", true},
    {"against", 0, "ID|NAME", "compare --topology (default: 0) with this topology", false},
    {0},
};

const struct command diff_command = {
    .name = "diff",
    .summary = "what differs between two captures, times or topologies",
    .description =
        "Compares routers, links, metrics, prefixes, SIDs and TE attributes. With --router, it "
        "also compares that router's routes. Give two files, the earlier one first, or give one "
        "network with --since, --against or a what-if option. LSA ages and sequence numbers are "
        "ignored. The exit status is 1 if anything differs.",
    .example = "ospfscope diff captures/mt-v2.pcap captures/mt-exclusion.pcap\n"
               "ospfscope diff --against multicast captures/mt-v2.pcap\n"
               "ospfscope diff --fail-link core1,dc1 --router edge1 captures/mt-v2.pcap",
    .options = options,
    .groups = {&router_options, &topology_options, &instance_options, &network_options,
               &output_options},
    .run = run,
};
