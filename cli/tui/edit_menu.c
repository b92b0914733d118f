/* The menu of a plan's lines for the selection. It also takes any line that is typed. */
#include "cli/tui/keys.h"
#include "cli/tui/link_edits.h"
#include "cli/tui/plan_verdicts.h"
#include "libspf/analysis/inventory.h"

/* What the user must still type into a line. */
enum blank { BLANK_NONE, BLANK_TITLE, BLANK_COST, BLANK_NEIGHBOR, BLANK_TOPOLOGY };

static bool fill_blank(struct browser *browser, const char *text);

static const struct {
    const char *word;
    struct question question;
} blanks[] = {
    [BLANK_NONE] = {.word = ""},
    [BLANK_TITLE] = {"TITLE", {.prompt = "Title of the step: ", .typed = fill_blank}},
    [BLANK_COST] = {"COST", {.prompt = "Cost: ", .typed = fill_blank}},
    [BLANK_NEIGHBOR] = {"ROUTER=COST", {.prompt = "Other router=cost: ", .typed = fill_blank}},
    [BLANK_TOPOLOGY] = {"ID", {.prompt = "MT-ID or name: ", .typed = fill_blank}},
};

struct offer {
    const char *start;
    enum blank blank;
    const char *end, *means;
};

struct menu {
    const struct browse_state *state;
    struct pool *pool;
    struct out *text;
    VEC(struct offer) offers;
};

static const char *const meanings[EDIT_FORMS] = {
    [EDIT_FAIL_LINK] = "take it down",          [EDIT_FAIL_ROUTER] = "take it down",
    [EDIT_FAIL_SRLG] = "take it down",          [EDIT_SET_COST] = "change the cost",
    [EDIT_DRAIN] = "move traffic away",         [EDIT_ADD_LINK] = "a new link",
    [EDIT_RESTORE_LINK] = "bring it back",      [EDIT_RESTORE_ROUTER] = "bring it back",
    [EDIT_UPGRADE] = "make MT-capable",         [EDIT_ADD_TOPOLOGY] = "a new topology",
    [EDIT_REMOVE_TOPOLOGY] = "drop a topology", [EDIT_JOIN_LINK] = "join a topology",
    [EDIT_LEAVE_LINK] = "leave a topology",     [EDIT_SWITCH] = "exclusion mode on",
    [EDIT_SWITCH_BACK] = "exclusion mode off",
};

static const char *text_of(struct menu *menu, struct plan_line line)
{
    out_clear(menu->text);
    out_plan_line(menu->text, &line);
    return pool_printf(menu->pool, "%s", out_string(menu->text));
}

static void offer(struct menu *menu, struct offer new)
{
    VEC_EACH (const struct offer, old, menu->offers)
        if (strcmp(old->start, new.start) == 0 && strcmp(old->end, new.end) == 0)
            return;
    VEC_PUSH(menu->pool, menu->offers, new);
}

static void offer_line(struct menu *menu, struct plan_line line, const char *means)
{
    offer(menu, (struct offer){text_of(menu, line), BLANK_NONE, "", means});
}

static const char *meaning_of(const struct menu *menu, enum edit_kind kind)
{
    if (kind >= EDIT_SWITCH && menu->state->version == 3)
        return kind == EDIT_SWITCH ? "compatibility off" : "compatibility on";
    return meanings[kind];
}

static void offer_edit(struct menu *menu, struct edit edit, enum edit_kind kind)
{
    edit.kind = kind;
    offer_line(menu, (struct plan_line){.edit = edit}, meaning_of(menu, kind));
}

/* The line is written with a cost of 1, which the blank replaces. */
static void offer_with_cost(struct menu *menu, struct edit edit, enum edit_kind kind)
{
    edit.kind = kind;
    edit.cost = 1;
    const char *text = text_of(menu, (struct plan_line){.edit = edit});
    const char *cost = strchr(text, '=') + 1;
    offer(menu, (struct offer){pool_printf(menu->pool, "%.*s", (int)(cost - text), text),
                               BLANK_COST, cost + 1, meanings[kind]});
}

static struct edit in_topology(struct edit edit, unsigned topology)
{
    edit.one_topology = true;
    edit.topology = (uint8_t)topology;
    return edit;
}

/* The present topology comes first. Without a link, it is not known where the prefix is. */
static void offer_membership(struct menu *menu, const struct target *target, struct edit edit)
{
    struct topology_list list = state_topologies(menu->state);
    for (size_t i = 0; i < list.count; i++) {
        unsigned id = list.ids[(list.chosen + i) % list.count];
        bool is_in = target->link && link_metric(target->link, id, target->area->excluding);
        if (!is_in) {
            offer_edit(menu, in_topology(edit, id), EDIT_JOIN_LINK);
            offer_with_cost(menu, in_topology(edit, id), EDIT_JOIN_LINK);
        }
        if (is_in || !target->link)
            offer_edit(menu, in_topology(edit, id), EDIT_LEAVE_LINK);
    }
}

static void offer_loss(struct menu *menu, struct ip_prefix prefix)
{
    if (prefix.address.family != FAMILY_NONE)
        offer_line(menu, (struct plan_line){.kind = PLAN_ALLOW_LOST, .allowed = prefix},
                   "allow its loss");
}

static void offer_for_link(struct menu *menu, const struct target *target)
{
    const struct browse_state *state = menu->state;
    struct edit edit = edit_of_link(state, target, EDIT_FAIL_LINK);
    if (state_topologies(state).count > 1)
        offer_with_cost(menu, in_topology(edit, state->topology), EDIT_SET_COST);
    offer_with_cost(menu, edit, EDIT_SET_COST);
    offer_membership(menu, target, edit);
    offer_edit(menu, edit, EDIT_FAIL_LINK);
    offer_loss(menu, subnet_of_target(state, target));
}

static void offer_for_prefix(struct menu *menu, const struct target *target)
{
    struct edit edit = {.prefix = target->prefix};
    offer_loss(menu, target->prefix);
    offer_line(menu,
               (struct plan_line){.kind = PLAN_EXPECT,
                                  .expectation = {.from = menu->state->root,
                                                  .to = target->prefix.address,
                                                  .topology = (uint8_t)menu->state->topology}},
               "must hold");
    offer_membership(menu, target, edit);
    offer_edit(menu, edit, EDIT_FAIL_LINK);
}

static void offer_modes(struct menu *menu, struct edit edit)
{
    offer_edit(menu, edit, EDIT_UPGRADE);
    offer_edit(menu, edit, EDIT_SWITCH);
    offer_edit(menu, edit, EDIT_SWITCH_BACK);
}

static void offer_for_router(struct menu *menu, uint32_t router)
{
    struct edit edit = {.kind = EDIT_DRAIN, .router = router};
    const char *name = strchr(text_of(menu, (struct plan_line){.edit = edit}), ' ') + 1;
    offer_edit(menu, edit, EDIT_DRAIN);
    offer_edit(menu, edit, EDIT_FAIL_ROUTER);
    offer(menu, (struct offer){pool_printf(menu->pool, "add-link %s,", name), BLANK_NEIGHBOR, "",
                               meanings[EDIT_ADD_LINK]});
    offer_modes(menu, (struct edit){.scope = ON_ROUTER, .router = router});
}

/* For the whole network, or for the area of the edit. */
static void offer_topologies(struct menu *menu, struct edit edit)
{
    struct topology_list list = state_topologies(menu->state);
    edit.kind = EDIT_ADD_TOPOLOGY;
    const char *area = strstr(text_of(menu, (struct plan_line){.edit = edit}), " area");
    offer(menu, (struct offer){"add-topology ", BLANK_TOPOLOGY, area ? area : "",
                               meanings[EDIT_ADD_TOPOLOGY]});
    for (size_t i = 1; i < list.count; i++) {
        edit.topology = list.ids[i];
        offer_edit(menu, edit, EDIT_REMOVE_TOPOLOGY);
    }
}

/* The selection's area or else the header's, or those of the router, or all. */
static void offer_for_areas(struct menu *menu, const struct target *target)
{
    const struct model *model = state_network(menu->state)->model;
    const struct router *router = target->has_router ? model_router(model, target->router) : NULL;
    VEC_EACH (const struct area, area, model->areas) {
        if (target->area ? area->id != target->area->id
                         : !state_shows_area(menu->state, area->id) ||
                               (router && !router_in_area(router, area->id)))
            continue;
        struct edit edit = {.scope = IN_AREA, .area = area->id};
        offer_modes(menu, edit);
        if (model->areas.count > 1)
            offer_topologies(menu, edit);
    }
    offer_topologies(menu, (struct edit){0});
}

static void offer_expectations(struct menu *menu, const struct path_query *query,
                               const struct target *target)
{
    struct plan_line line = {.kind = PLAN_EXPECT,
                             .expectation = {.from = menu->state->root,
                                             .names_router = query->names_router,
                                             .router = query->router,
                                             .to = query->to,
                                             .topology = (uint8_t)menu->state->topology}};
    struct plan_line via = line, avoiding = line;
    offer_line(menu, line, "must hold");
    if (!target->link && (!target->has_router || target->router == menu->state->root ||
                          (query->names_router && target->router == query->router)))
        return;
    via.expectation.has_via = true;
    via.expectation.via = target->router;
    avoiding.expectation.avoids = target->link ? AVOID_LINK : AVOID_ROUTER;
    avoiding.expectation.avoided = target->link ? edit_of_link(menu->state, target, EDIT_FAIL_LINK)
                                                : (struct edit){.router = target->router};
    offer_line(menu, via, "must hold");
    offer_line(menu, avoiding, "must hold");
}

/* What is down is in no view, so these do not depend on the selection. */
static void offer_restoring(struct menu *menu)
{
    VEC(struct edit) down = {0};
    VEC_EACH (const struct edit, edit, state_networks(menu->state)->edits) {
        struct edit restore = *edit;
        bool restores = edit->kind == EDIT_RESTORE_LINK || edit->kind == EDIT_RESTORE_ROUTER;
        if (edit->kind == EDIT_FAIL_LINK)
            restore.kind = EDIT_RESTORE_LINK;
        else if (edit->kind == EDIT_FAIL_ROUTER || edit->kind == EDIT_DRAIN)
            restore.kind = EDIT_RESTORE_ROUTER;
        else if (!restores)
            continue;
        size_t kept = 0;
        VEC_EACH (const struct edit, other, down)
            if (!edits_are_equal(other, &restore))
                down.at[kept++] = *other;
        down.count = kept;
        if (!restores)
            VEC_PUSH(menu->pool, down, restore);
    }
    VEC_EACH (const struct edit, edit, down)
        offer_edit(menu, *edit, edit->kind);
}

static void fill_menu(struct pane *pane)
{
    struct browser *browser = pane->browser;
    const struct browse_state *state = browser->state;
    struct target target = browser_target(browser);
    struct menu menu = {state, pane->pool, .text = out_to_memory(pane->pool, NULL)};
    menu.text->names = browser->like->names;
    if (browser->view == VIEW_PATH && browser_open_panes(browser))
        offer_expectations(&menu, &browser->query, &target);
    if (target.link)
        offer_for_link(&menu, &target);
    else if (target.prefix.address.family != FAMILY_NONE)
        offer_for_prefix(&menu, &target);
    if (target.has_srlg)
        offer_edit(&menu, (struct edit){.srlg = target.srlg}, EDIT_FAIL_SRLG);
    if (target.has_router)
        offer_for_router(&menu, target.router);
    offer(&menu, (struct offer){"step ", BLANK_TITLE, "", "begin a new step"});
    offer_restoring(&menu);
    offer_for_areas(&menu, &target);
    offer_line(&menu, (struct plan_line){.kind = PLAN_ALLOW_TEMPORARY}, "allow an outage");
    out_printf(pane->title, "Add to %sstep %zu of the plan", state->step ? "" : "a new ",
               state->step ? state->step : 1);
    pane->data = menu.offers.at;
    pane->count = menu.offers.count;
    pane->when_empty = "Enter adds the line as it is typed.";
}

static void write_offer(const struct pane *pane, size_t row, struct out *out)
{
    const struct offer *offer = &((const struct offer *)pane->data)[row];
    out_styled(out, STYLE_DIM, offer->means);
    out_char(out, '\t');
    out_styled(out, STYLE_PLAIN, offer->start);
    out_styled(out, STYLE_NAME, blanks[offer->blank].word);
    out_text(out, offer->end);
}

static void add_line(struct browser *browser, const char *line)
{
    struct browse_state *state = browser->state;
    const char *error = NULL;
    size_t steps = state->draft->plan.count;
    if (state_add_line(state, line, &error)) {
        state->draft->last_planned = ++state->planned_edits;
        browser_say(browser, "%s step %zu: %s",
                    steps < state->draft->plan.count ? "Began" : "Added to", state->step, line);
        if (state->step < state->draft->plan.count)
            warn_of_refused_line(browser);
    } else if (error) {
        browser_say(browser, "Not added: %s", error);
    }
    plan_changed(browser);
}

static bool fill_blank(struct browser *browser, const char *text)
{
    add_line(browser, pool_printf(browser->pool, "%s%s%s", browser->unfinished_line.start, text,
                                  browser->unfinished_line.end));
    return true;
}

static void choose_offer(struct pane *pane, size_t row)
{
    struct browser *browser = pane->browser;
    const struct offer *offer = &((const struct offer *)pane->data)[row];
    if (offer->blank == BLANK_NONE) {
        add_line(browser, offer->start);
        return;
    }
    browser->unfinished_line.start = pool_printf(browser->pool, "%s", offer->start);
    browser->unfinished_line.end = pool_printf(browser->pool, "%s", offer->end);
    dialog_open(browser, &blanks[offer->blank].question);
}

/* Text that is no whole line is a filter, as long as a row has it. */
static bool take_line(struct browser *browser, const char *text)
{
    struct session session = *browser->state->end->session;
    struct plan plan = {0};
    session.pool = browser->dialog.pool;
    bool is_whole = !plan_parse(&session, text, &plan) && plan.count &&
                    (plan.at->lines.count || *plan.at->title);
    if (!is_whole && pane_row(browser->dialog.pane) != NO_ROW)
        return false;
    add_line(browser, text);
    return true;
}

void pick_edit(struct browser *browser, size_t which)
{
    static const struct pane_type list = {
        .fill = fill_menu, .write = write_offer, .enter = choose_offer};
    static const struct question question = {"Filter, or any plan line: ", &list, take_line, NULL};
    (void)which;
    if (state_network(browser->state))
        dialog_open(browser, &question);
    else
        browser_say(browser, "There is no network to edit");
}
