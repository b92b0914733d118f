/* plan --suggest: writes a plan file. */
#include "cli/answers/doubt.h"
#include "cli/planning/modes.h"
#include "cli/query/lookup.h"
#include "cli/query/plan_file.h"
#include "libspf/analysis/plan/suggestion.h"

static const struct option_spec options[] = {
    {"suggest", 0, "exclusion", "write a plan for the switch to exclusion mode, with a rollback",
     false},
    {"from", 0, "R", "with --suggest: the router from which you manage the others", false},
    {"verify", 0, "AFTER", "compare the planned network with this later input", true},
    {0},
};

const struct option_group plan_mode_options = {.title = "Writing and verifying a plan",
                                               .options = options};

/* Untrusted. */
static const char *named_router(const struct out *like, uint32_t router)
{
    struct out *out = out_to_memory(like->pool, like);
    out->color = false;
    out_router(out, router);
    return out_string(out);
}

static void write_comment(struct out *out, const char *text)
{
    enum { WIDTH = 78 };
    struct out *lines = out_to_memory(out->pool, out);
    lines->width = WIDTH;
    out_paragraph(lines, 0, text);
    for (const char *at = out_string(lines); *at;) {
        size_t length = strcspn(at, "\n");
        out_text(out, "# ");
        out_bytes(out, at, length);
        out_char(out, '\n');
        at += length + (at[length] != '\0');
    }
}

static void say_obstacle(const struct out *out, uint32_t from, const struct obstacle *obstacle)
{
    static const char *const ends[] = {[OUTCOME_DELIVERED] = "end",
                                       [OUTCOME_UNREACHABLE] = "have no route",
                                       [OUTCOME_BLACKHOLE] = "are dropped",
                                       [OUTCOME_LOOP] = "loop"};
    const char *own = named_router(out, from), *other = named_router(out, obstacle->router);
    const char *failure =
        pool_printf(out->pool, "packets from %s to %s %s at %s", obstacle->answer ? other : own,
                    obstacle->answer ? own : other, ends[obstacle->outcome],
                    named_router(out, obstacle->ends_at));
    if (obstacle->outcome == OUTCOME_DELIVERED)
        say_error("cannot find an order: the input shows no chain of adjacencies from %s to %s. An "
                  "area between them is missing from it, or is only partly switched",
                  own, other);
    else if (obstacle->from_start)
        say_error("there is no safe order: even before the first switch, %s. Fix that first; "
                  "'ospfscope path' shows where they go",
                  failure);
    else
        say_error("found no safe order: once %s is switched, %s. Choose another --from, or plan "
                  "console access to %s",
                  named_router(out, obstacle->switched), failure, other);
}

static void write_introduction(struct out *out, const struct model *model, uint32_t from,
                               const struct suggestion *suggestion)
{
    struct pool *pool = out->pool;
    size_t last = suggestion->forward_steps;
    write_comment(out, pool_printf(pool,
                                   "%s, managed from %s. The migration is complete after step %zu.",
                                   model->version == 2 ? "Exclusion mode in OSPFv2"
                                                       : "RFC2740Compatibility off in OSPFv3",
                                   named_router(out, from), last));
    write_comment(
        out,
        model->version == 2
            ? "A switched router is cut off until its neighbors are switched too (RFC 4915 4.3), "
              "so the steps with allow-lost cause an outage. The step that ends an outage must "
              "restore all routes. Routers that are not switched yet stay reachable. After each "
              "router, wait for the dead interval."
            : "Once all routers are upgraded, they can be switched in any order, with no loss.");
    VEC_EACH (const uint32_t, router, suggestion->phases.isolated)
        write_comment(out,
                      pool_printf(pool, "%s has no adjacency, so it is not included in the order.",
                                  named_router(out, *router)));
    VEC_EACH (const struct router, router, model->routers)
        if (model->version == 2 && other_areas_missing(router))
            write_comment(out,
                          pool_printf(pool,
                                      "Uncertain: %s is also in an area that the input lacks. The "
                                      "routers there are not in this plan, and may be cut off.",
                                      named_router(out, router->id)));
    struct doubt doubt = database_doubt(model);
    if (doubt.reason != DOUBT_NONE)
        write_comment(out, pool_printf(pool, "Uncertain: %s", doubt_text(pool, model, doubt)));
}

static void write_suggestion(struct out *out, const struct suggestion *suggestion)
{
    for (size_t i = 0; i < suggestion->plan.count; i++) {
        out_char(out, '\n');
        if (i == suggestion->forward_steps)
            out_text(out, "# Rollback.\n\n");
        out_plan(out, &(struct plan){.at = &suggestion->plan.at[i], .count = 1});
    }
}

static void check_options(const struct invocation *invocation)
{
    static const char *const others[] = {"plan", "step", "verify"};
    (void)option_choice(invocation, "suggest", CHOICES("exclusion"), 0);
    if (!option_flag(invocation, "from"))
        die("--suggest needs --from R, the router from which you manage the others");
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (option_flag(invocation, others[i]))
            die("--suggest writes a new plan, and cannot be used with --%s", others[i]);
    if (invocation->out->format != FORMAT_TEXT)
        die("--suggest writes a plan file, which is text");
}

/* A plan's lines act on every instance, and each would need its own order. */
static struct network *only_network(const struct session *session, uint32_t from)
{
    if (session->engine->networks.count > 1)
        die("the input has %zu OSPF instances; choose one with --ospf or --instance, and give the "
            "same option with the plan",
            session->engine->networks.count);
    struct network *network = session->engine->networks.at;
    if (!session->engine->networks.count || !model_router(network->model, from))
        die("--from: the input has no router-LSA of %s", id_text(from).text);
    return network;
}

enum exit_status suggest_plan(struct invocation *invocation)
{
    check_options(invocation);
    struct out *out = invocation->out;
    struct session *session = session_new(invocation);
    session_load(session);
    session_warn_of_gaps(session);
    uint32_t from = require_router(session, "from", option_text(invocation, "from"));
    struct network *network = only_network(session, from);
    struct suggestion suggestion =
        suggest_exclusion(session->pool, network_topology(network, 0), from);
    if (suggestion.phases.obstacle.found) {
        say_obstacle(out, from, &suggestion.phases.obstacle);
        warn_of_doubt(session->pool,
                      &(struct first_doubt){network->model, database_doubt(network->model)});
        return STATUS_BAD_NEWS;
    }
    if (!suggestion.plan.count) {
        write_comment(out, "There is nothing to plan: every connected router is switched already.");
        return STATUS_OK;
    }
    write_introduction(out, network->model, from, &suggestion);
    write_suggestion(out, &suggestion);
    return STATUS_OK;
}
