/* Keys that fail links and routers, change costs and move through the plan, and their header line.
 */
#include "cli/tui/keys.h"
#include "cli/tui/link_edits.h"
#include "cli/tui/plan_verdicts.h"

static void write_edit(struct out *out, const struct plan_line *line)
{
    const struct edit *edit = &line->edit;
    if (line->kind != PLAN_EDIT || edit->kind > EDIT_SET_COST || edit->kind == EDIT_FAIL_SRLG ||
        edit->one_interface || edit->scope == IN_AREA) {
        out_plan_line(out, line);
        return;
    }
    bool by_prefix = edit->prefix.address.family != FAMILY_NONE;
    if (edit->kind == EDIT_SET_COST)
        out_text(out, "cost from ");
    else if (edit->kind == EDIT_FAIL_LINK)
        out_text(out, by_prefix ? "link " : "link from ");
    if (edit->kind != EDIT_FAIL_LINK || !by_prefix) {
        out_router_brief(out, edit->router);
        out_text(out, edit->kind == EDIT_FAIL_ROUTER ? "" : " to ");
    }
    if (by_prefix)
        out_prefix(out, &edit->prefix);
    else if (edit->kind != EDIT_FAIL_ROUTER)
        out_router_brief(out, edit->neighbor);
    if (edit->kind == EDIT_SET_COST)
        out_printf(out, " is %u", edit->cost);
    else
        out_text(out, " is down");
    if (edit->one_topology)
        out_printf(out, " in topology %u", edit->topology);
    if (edit->version)
        out_printf(out, " in OSPFv%u", edit->version);
    if (edit->one_instance)
        out_printf(out, "%s instance %u", edit->version ? "" : " in", edit->instance);
}

/* Anything but one step without a title, which is what x and c make. */
static bool has_steps(const struct browse_state *state)
{
    const struct plan *plan = &state->draft->plan;
    return plan->count > 1 || state->plan_path || *plan->at[0].title || !state->step;
}

bool has_plan_header(const struct browse_state *state)
{
    return state->draft->plan.count || state->before;
}

void out_plan_header(struct out *out, const struct browse_state *state)
{
    const struct plan *plan = &state->draft->plan;
    if (!plan->count) {
        out_styled(out, STYLE_NOTE, " COMPARED WITH  ");
        out_earlier(out, state, EARLIER_BEFORE);
        return;
    }
    out_styled(out, state->step ? STYLE_ERROR : STYLE_NOTE,
               state->step ? " SIMULATION  " : " PLAN  ");
    if (has_steps(state)) {
        out_style(out, STYLE_HEADING);
        out_printf(out, "step %zu of %zu", state->step, plan->count);
        out_styled(out, STYLE_PLAIN, state->step ? "  " : "  as captured");
    }
    if (!state->step)
        return;
    const struct plan_step *step = &plan->at[state->step - 1];
    const char *joint = *step->title ? ": " : "";
    out_untrusted(out, step->title);
    for (size_t i = step->lines.count; i--;) {
        if (step->lines.at[i].kind != PLAN_EDIT)
            continue;
        out_text(out, joint);
        write_edit(out, &step->lines.at[i]);
        joint = "; ";
    }
}

static void try_out(struct browser *browser, struct edit edit)
{
    const char *error = NULL;
    if (!state_add_edit(browser->state, &edit, &error) && error)
        browser_say(browser, "That would change nothing%s",
                    edit.one_topology ? ": the link is not in this topology" : "");
    else if (browser->state->step < browser->state->draft->plan.count)
        warn_of_refused_line(browser);
    plan_changed(browser);
}

void fail_selection(struct browser *browser, size_t which)
{
    struct target target = browser_target(browser);
    (void)which;
    if (target.link)
        try_out(browser, edit_of_shown_link(browser->state, &target, EDIT_FAIL_LINK));
    else if (target.has_router)
        try_out(browser, (struct edit){.kind = EDIT_FAIL_ROUTER, .router = target.router});
    else if (target.has_srlg)
        try_out(browser, (struct edit){.kind = EDIT_FAIL_SRLG, .srlg = target.srlg});
    else
        browser_say(browser, "Select a router or a link that is up, as in Topology or Links");
}

static bool take_cost(struct browser *browser, const char *text)
{
    const struct browse_state *state = browser->state;
    struct target target = browser_target(browser);
    int64_t cost = 0;
    if (!number_parse(text, &cost) || cost < 1 || cost > UINT16_MAX)
        return false;
    struct edit edit = edit_of_shown_link(state, &target, EDIT_SET_COST);
    edit.cost = (uint16_t)cost;
    edit.one_topology = state_topologies(state).count > 1;
    edit.topology = (uint8_t)state->topology;
    try_out(browser, edit);
    return true;
}

void ask_cost(struct browser *browser, size_t which)
{
    static const struct question question = {"New cost: ", NULL, take_cost,
                                             "a cost from 1 to 65535"};
    const struct link *link = browser_target(browser).link;
    (void)which;
    if (link && link->type == LINK_VIRTUAL)
        browser_say(browser, "A virtual link has the cost of its path: change a link on that path");
    else if (link)
        dialog_open(browser, &question);
    else
        browser_say(browser, "Select a link that is up, as in Topology or Links");
}

void undo_edit(struct browser *browser, size_t which)
{
    struct browse_state *state = browser->state;
    struct draft *last = state->draft;
    (void)which;
    if (!last->earlier) {
        browser_say(browser, "There is nothing to undo%s",
                    state->step ? "; the comma key goes back one step of the plan" : "");
        return;
    }
    if (state_go_to_step(state, last->earlier, last->earlier_step))
        pool_free(last->pool);
    plan_changed(browser);
}

void go_to_step(struct browser *browser, size_t step)
{
    struct browse_state *state = browser->state;
    if (state_go_to_step(state, state->draft, step) && !state->earlier_is_chosen)
        state->earlier_kind = EARLIER_STEP;
    plan_changed(browser);
}

void step_in_plan(struct browser *browser, size_t which)
{
    const struct browse_state *state = browser->state;
    if (!state->draft->plan.count)
        browser_say(browser, "There is no plan: e begins one, and --plan opens one");
    else if (which && !state->step)
        browser_say(browser, "This is step 0, the network as captured");
    else if (!which && state->step == state->draft->plan.count)
        browser_say(browser, "This is the last step: e adds another");
    else
        go_to_step(browser, which ? state->step - 1 : state->step + 1);
}

void cycle_earlier(struct browser *browser, size_t which)
{
    struct browse_state *state = browser->state;
    enum earlier_kind kind = state_earlier_kind(state);
    (void)which;
    if (kind == EARLIER_NONE) {
        browser_say(browser, "There is nothing to compare with: no edit, jump in time or --before");
        return;
    }
    do
        kind = (kind + 1) % EARLIER_NONE;
    while (!state_has_earlier(state, kind));
    state->earlier_kind = kind;
    state->earlier_is_chosen = kind == EARLIER_BEFORE || kind == EARLIER_CAPTURE;
    out_text(browser->message, "Changes are marked against ");
    out_earlier(browser->message, state, kind);
    browser_changed(browser);
}

static void fill_edits(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    out_text(pane->title, "Simulation");
    pane->when_empty = "Nothing is simulated: x fails a link or router, and e has other edits.";
    for (size_t i = 0; i < state->step; i++) {
        const struct plan_step *step = &state->draft->plan.at[i];
        if (has_steps(state)) {
            out_printf(pane->text, "Step %zu  ", i + 1);
            out_untrusted(pane->text, step->title);
            out_char(pane->text, '\n');
        }
        VEC_EACH (const struct plan_line, line, step->lines) {
            out_text(pane->text, has_steps(state) ? "  " : "");
            write_edit(pane->text, line);
            out_char(pane->text, '\n');
        }
    }
    if (state_networks(state)->assumptions.count)
        out_text(pane->text, "\nIt is assumed that\n");
    VEC_EACH (const struct assumption, assumption, state_networks(state)->assumptions) {
        out_text(pane->text, "  ");
        out_assumption(pane->text, assumption);
        out_char(pane->text, '\n');
    }
}

void show_edits(struct browser *browser, size_t which)
{
    static const struct pane_type list = {.fill = fill_edits};
    static const struct question question = {.list = &list};
    (void)which;
    dialog_open(browser, &question);
}
