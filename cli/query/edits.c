#include "cli/query/edits.h"

#include "cli/query/lookup.h"
#include "cli/query/senders.h"
#include "libspf/words.h"

static const struct option_spec specs[] = {
    [EDIT_FAIL_LINK] = {"fail-link", 0, "PREFIX|A,B", "a link is down, with its subnet", true},
    [EDIT_FAIL_ROUTER] = {"fail-router", 0, "R", "a router is down, with its links", true},
    [EDIT_FAIL_SRLG] = {"fail-srlg", 0, "N", "every link of a shared risk link group is down",
                        true},
    [EDIT_SET_COST] = {"set-cost", 0, "R,PREFIX|NEIGHBOR=N", "R's outgoing cost on a link is N",
                       true},
    [EDIT_DRAIN] = {"drain", 0, "R",
                    "R advertises the maximum metric, so paths avoid it if they can", true},
    [EDIT_ADD_LINK] = {"add-link", 0, "A,B=COST", "a new link joins two routers", true},
    {"plan", 0, "FILE", "apply a plan's changes, before the options above", false},
    {"step", 0, "N", "only the plan's steps up to N (default: all)", false},
    {0},
};

const struct option_group what_if_options = {.title = "What if", .options = specs};

/* Where %r is the router, %a the area and %p the prefix. */
static const char *const sentences[ASSUMPTION_KINDS] = {
    [ASSUMED_WHOLE_LAN] = "the LAN %p fails for all of its routers",
    [ASSUMED_SUBNET] = "%p is on the link, since both ends advertise it at the link's cost",
    [ASSUMED_NEW_DR] = "%r takes over as DR of %p",
    [ASSUMED_RANGE_HIGHEST] =
        "%r has the range %p for area %a, at the highest cost of the prefixes in it",
    [ASSUMED_RANGE_LOWEST] =
        "%r has the range %p for area %a, at the lowest cost of the prefixes in it",
    [ASSUMED_RANGE_FIXED] = "%r has the range %p for area %a, at a configured cost",
    [ASSUMED_FILTER] = "%r keeps filtering the same routes out of area %a",
    [ASSUMED_UNSEEN_ORIGIN] = "the summaries that %r has from outside the capture do not change",
    [ASSUMED_DEFAULT_STAYS] =
        "%r still sends a default route into area %a after it loses the backbone",
    [ASSUMED_RFC3509] =
        "%r uses the summaries of its other areas after it loses the backbone (RFC 3509)",
    [ASSUMED_VIRTUAL_LINK] = "the virtual link of %r across an uncaptured area does not change",
    [ASSUMED_NOT_BORDER] = "%r leaves area %a, where it has no interface left",
    [ASSUMED_TRANSLATOR] = "%r becomes the translator of NSSA %a, with no type 7 ranges",
    [ASSUMED_NEW_FORWARDING] = "%r picks another forwarding address in NSSA %a",
    [ASSUMED_CAPABLE] =
        "the routers that get a topology are MT-capable, although none shows it yet",
};

void out_assumption(struct out *out, const struct assumption *assumption)
{
    for (const char *at = sentences[assumption->kind]; *at; at++) {
        if (*at != '%')
            out_char(out, *at);
        else if (*++at == 'r')
            out_router(out, assumption->router);
        else if (*at == 'a')
            out_short(out, area_id_text(assumption->area));
        else if (assumption->prefix.address.family != FAMILY_NONE)
            out_prefix(out, &assumption->prefix);
        else
            out_text(out, "(no prefix)");
    }
}

void say_assumptions(const struct session *session, const struct what_if *outcome)
{
    enum { SAID_OF_A_KIND = 5 };
    struct out *text = out_to_memory(session->pool, session->invocation->out);
    size_t counts[ASSUMPTION_KINDS] = {0}, omitted = 0;
    text->color = false;
    VEC_EACH (const struct assumption, assumption, outcome->assumptions) {
        if (++counts[assumption->kind] > SAID_OF_A_KIND) {
            omitted++;
            continue;
        }
        out_clear(text);
        out_assumption(text, assumption);
        say_note("assuming that %s", out_string(text));
    }
    if (omitted)
        say_note("and %zu more assumptions of these kinds", omitted);
}

static _Noreturn void refuse_form(const struct option_value *value)
{
    die("--%s takes %s, not '%s'", value->spec->name, value->spec->argument, value->text);
}

static void read_far_end(const struct session *session, const struct option_value *value,
                         const char *text, struct edit *edit)
{
    const char *error = NULL;
    if (edit->kind == EDIT_ADD_LINK)
        error = look_up_router(session, text, &edit->neighbor);
    else if (!strchr(text, '/'))
        error = look_up_neighbor(session, text, &edit->neighbor);
    else if (!prefix_parse(text, &edit->prefix))
        refuse_form(value);
    if (error)
        die("--%s: %s", value->spec->name, error);
}

static struct edit read_edit(const struct session *session, const struct option_value *value)
{
    const char *name = value->spec->name;
    struct edit edit = {.kind = (enum edit_kind)(value->spec - specs)};
    char *text = pool_printf(session->pool, "%s", value->text);
    unsigned parts = edit_forms[edit.kind].required;
    if (parts & PART_ROUTER) {
        edit.router = require_router(session, name, text);
        return edit;
    }
    if (parts & PART_SRLG) {
        edit.srlg = (uint32_t)require_number(name, text, 0, UINT32_MAX);
        return edit;
    }
    if (parts & PART_COST) {
        char *equals = strrchr(text, '=');
        if (!equals)
            refuse_form(value);
        *equals = '\0';
        edit.cost = (uint16_t)require_number(name, equals + 1, 1, UINT16_MAX);
    }
    char *comma = strchr(text, ',');
    bool by_prefix = strchr(text, '/');
    if (parts & PART_LINK ? (comma != NULL) == by_prefix
                          : !comma || (parts & PART_PAIR && by_prefix))
        refuse_form(value);
    if (comma) {
        *comma = '\0';
        edit.router = require_router(session, name, text);
    }
    read_far_end(session, value, comma ? comma + 1 : text, &edit);
    return edit;
}

static bool is_edit(const struct option_value *value)
{
    for (const struct option_spec *spec = specs; spec <= &specs[EDIT_ADD_LINK]; spec++)
        if (value->spec == spec)
            return true;
    return false;
}

bool edit_of_option(const struct session *session, const struct option_value *value,
                    struct edit *edit)
{
    if (is_edit(value))
        *edit = read_edit(session, value);
    return is_edit(value);
}

bool edits_given(const struct invocation *invocation)
{
    VEC_EACH (const struct option_value, value, invocation->options)
        if (is_edit(value))
            return true;
    return option_flag(invocation, "plan");
}

/* A plan's edits, and then those of the command line in its order. */
struct script {
    struct plan_edits edits;
    size_t planned;
    VEC(const struct option_value *) sources; /* of those that are not planned */
    struct topology_choice topologies;        /* likewise */
    struct what_if *outcomes;                 /* by network */
};

/* In a network that lacks the chosen topology, the options change nothing. */
static void edit_network(struct script *script, struct network *network, struct what_if *outcome)
{
    unsigned id = 0;
    while (id < TOPOLOGIES && !chooses_topology(&script->topologies, network->model, id))
        id++;
    for (size_t i = script->planned; i < script->edits.count; i++) {
        script->edits.at[i].one_topology = !script->topologies.all;
        script->edits.at[i].topology = (uint8_t)id;
    }
    if (id < TOPOLOGIES)
        *outcome = network_edit(network, script->edits.at, script->edits.count);
    else
        outcome->matched = NULL;
}

/* A router that only sent packets has links, but none that we could edit. */
static bool names_unknown_table(const struct session *session, const struct edit *edit)
{
    VEC_EACH (const struct network, network, session->engine->networks)
        if (unknown_table_doubt(network, edit->router).reason ||
            unknown_table_doubt(network, edit->neighbor).reason)
            return true;
    return false;
}

static void require_applied(const struct session *session, const struct script *script,
                            size_t position)
{
    const struct option_value *value = script->sources.at[position - script->planned];
    struct edit edit = script->edits.at[position];
    struct refusal refusal = {.reason = REFUSED_NO_MATCH};
    for (size_t i = 0; i < session->engine->networks.count; i++) {
        const struct what_if *outcome = &script->outcomes[i];
        if (outcome->matched && outcome->matched[position])
            return;
        if (outcome->matched && outcome->refusals[position].reason > REFUSED_NO_MATCH)
            refusal = outcome->refusals[position];
    }
    if (!names_unknown_table(session, &edit))
        die("--%s %s: %s", value->spec->name, value->text, refusal_text(session, &edit, refusal));
    say_warning("--%s %s changes nothing here: the input lacks the router-LSA", value->spec->name,
                value->text);
}

static struct script start_with_plan(struct session *session, const struct chosen_plan *chosen)
{
    struct script script = {.edits = plan_edits(session->pool, &chosen->plan, chosen->steps)};
    size_t networks = session->engine->networks.count;
    script.planned = script.edits.count;
    script.outcomes = POOL_ARRAY(session->pool, struct what_if, networks);
    session_use_engine(session, engine_what_if(session->pool, session->engine));
    for (size_t i = 0; script.planned && i < networks; i++)
        script.outcomes[i] =
            network_edit(&session->engine->networks.at[i], script.edits.at, script.planned);
    require_plan_applied(session, chosen, script.outcomes);
    return script;
}

void check_plan(const struct session *session, const struct chosen_plan *chosen)
{
    struct pool *pool = pool_new(session->pool);
    const struct engine *engine = session->engine;
    struct plan_edits edits = plan_edits(pool, &chosen->plan, chosen->steps);
    struct what_if *outcomes = POOL_ARRAY(pool, struct what_if, engine->networks.count);
    for (size_t i = 0; i < engine->networks.count; i++)
        outcomes[i] = what_if_match(pool, engine->networks.at[i].captured, edits.at, edits.count);
    require_plan_applied(session, chosen, outcomes);
    pool_free(pool);
}

void apply_plan(struct session *session, const struct chosen_plan *chosen)
{
    struct script script = start_with_plan(session, chosen);
    for (size_t i = 0; i < session->engine->networks.count; i++)
        say_assumptions(session, &script.outcomes[i]);
}

void apply_edits_given(struct session *session)
{
    struct chosen_plan chosen = plan_given(session);
    if (!edits_given(session->invocation))
        return;
    struct script script = start_with_plan(session, &chosen);
    VEC_EACH (const struct option_value, value, session->invocation->options) {
        if (!is_edit(value))
            continue;
        VEC_PUSH(session->pool, script.edits, read_edit(session, value));
        VEC_PUSH(session->pool, script.sources, value);
    }
    script.topologies = session->edits_all_topologies || !script.sources.count
                            ? parse_topology("topology", "all")
                            : topologies_given(session, "all");
    for (size_t i = 0; i < session->engine->networks.count; i++) {
        if (script.sources.count)
            edit_network(&script, &session->engine->networks.at[i], &script.outcomes[i]);
        say_assumptions(session, &script.outcomes[i]);
    }
    for (size_t i = script.planned; i < script.edits.count; i++)
        require_applied(session, &script, i);
}
