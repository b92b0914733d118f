/* The pickers that change the point of view. */
#include "cli/tui/choices.h"

#include "libspf/analysis/inventory.h"
#include "libspf/words.h"

const struct model *present_model(const struct browse_state *state)
{
    const struct network *network = state_network(state);
    return network && network->captured->routers.count ? network->captured
                                                       : state_final_model(state);
}

void ask_about_network(struct browser *browser, const struct question *question)
{
    if (state_final_model(browser->state))
        dialog_open(browser, question);
    else
        browser_say(browser, "There is nothing to choose from: the input has no OSPF");
}

static const struct model *instance_at(const struct pane *pane, size_t row)
{
    return pane_state(pane)->end->session->engine->networks.at[row].model;
}

static void fill_instances(struct pane *pane)
{
    out_text(pane->title, "Instance");
    pane->count = pane_state(pane)->end->session->engine->networks.count;
    while (instance_at(pane, pane->cursor) != state_final_model(pane_state(pane)))
        pane->cursor++;
}

static void write_instance(const struct pane *pane, size_t row, struct out *out)
{
    out_printf(out, "%s\t", instance_text(instance_at(pane, row)).text);
    out_count(out, instance_at(pane, row)->routers.count, "router");
}

static void choose_instance(struct pane *pane, size_t row)
{
    const struct model *model = instance_at(pane, row);
    state_choose_instance(pane->browser->state, model->version, model->instance_id);
    browser_changed(pane->browser);
}

void pick_instance(struct browser *browser, size_t which)
{
    static const struct pane_type list = {
        .fill = fill_instances, .write = write_instance, .enter = choose_instance};
    static const struct question question = {"Filter: ", &list, NULL, "an instance"};
    (void)which;
    ask_about_network(browser, &question);
}

/* NULL for the first row, which is all of them. */
static const struct area *area_at(const struct pane *pane, size_t row)
{
    return row ? &state_final_model(pane_state(pane))->areas.at[row - 1] : NULL;
}

static void fill_areas(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    out_text(pane->title, "Area");
    pane->count = 1 + state_final_model(state)->areas.count;
    for (size_t row = 1; state->has_area && row < pane->count; row++)
        if (area_at(pane, row)->id == state->area)
            pane->cursor = row;
}

static void write_area(const struct pane *pane, size_t row, struct out *out)
{
    const struct area *area = area_at(pane, row);
    out_text(out, area ? area_id_text(area->id).text : "all");
    if (!area)
        return;
    out_printf(out, "\t%s\t", area->id == BACKBONE ? "backbone" : area_kind_name(area->kind));
    out_count(out, area->nodes.count, "router");
}

static void choose_area(struct pane *pane, size_t row)
{
    state_choose_area(pane->browser->state, row > 0, row ? area_at(pane, row)->id : 0);
    browser_changed(pane->browser);
}

/* As --area takes it, dotted or not. */
static bool take_area(struct browser *browser, const char *text)
{
    struct pane *pane = browser->dialog.pane;
    for (size_t row = 1; row < pane->count; row++) {
        uint32_t id = area_at(pane, row)->id;
        if (strcmp(text, id_text(id).text) == 0 || strcmp(text, number_text(id).text) == 0) {
            choose_area(pane, row);
            return true;
        }
    }
    return false;
}

void pick_area(struct browser *browser, size_t which)
{
    static const struct pane_type list = {
        .fill = fill_areas, .write = write_area, .enter = choose_area};
    static const struct question question = {"Filter: ", &list, take_area, "an area"};
    (void)which;
    ask_about_network(browser, &question);
}

static void fill_topologies(struct pane *pane)
{
    struct topology_list *list = pane->data = POOL_NEW(pane->pool, struct topology_list);
    *list = state_topologies(pane_state(pane));
    out_text(pane->title, "Topology");
    pane->count = list->count;
    pane->cursor = list->chosen;
}

static void write_topology(const struct pane *pane, size_t row, struct out *out)
{
    const struct topology_list *list = pane->data;
    out_short(out, topology_text(state_final_model(pane_state(pane)), list->ids[row]));
}

static void choose_topology(struct pane *pane, size_t row)
{
    const struct topology_list *list = pane->data;
    pane->browser->state->topology = list->ids[row];
    browser_changed(pane->browser);
}

void pick_topology(struct browser *browser, size_t which)
{
    static const struct pane_type list = {
        .fill = fill_topologies, .write = write_topology, .enter = choose_topology};
    static const struct question question = {"Filter: ", &list, NULL, "a topology"};
    (void)which;
    ask_about_network(browser, &question);
}

void cycle_topology(struct browser *browser, size_t which)
{
    struct topology_list list = state_topologies(browser->state);
    if (list.count == 1) {
        browser_say(browser, "There is only the default topology");
        return;
    }
    browser->state->topology = list.ids[(list.chosen + (which ? list.count - 1 : 1)) % list.count];
    browser_changed(browser);
}

static void fill_routers(struct pane *pane)
{
    const struct model *model = present_model(pane_state(pane));
    const struct router *root = model_router(model, pane_state(pane)->root);
    out_text(pane->title, "Root router");
    pane->count = model->routers.count;
    pane->cursor = root ? (size_t)(root - model->routers.at) : 0;
    pane->when_empty = "No router matches.";
}

void write_router_choice(const struct pane *pane, size_t row, struct out *out)
{
    const struct router *router = &present_model(pane_state(pane))->routers.at[row];
    const char *name = router_name(out, router->id);
    out_id(out, router->id);
    out_char(out, '\t');
    out_untrusted(out, name ? name : "");
    out_char(out, '\t');
    out_style(out, STYLE_DIM);
    for (size_t i = 0; i < router->attachment_count; i++) {
        out_text(out, i ? ", " : "");
        out_short(out, area_words(router->attachments[i].area->id));
    }
}

/* The area gives way, if the new root is not in it. */
static void set_root(struct browser *browser, uint32_t id)
{
    struct browse_state *state = browser->state;
    const struct router *router = model_router(present_model(state), id);
    state->has_area &= router && router_in_area(router, state->area);
    state->has_root = true;
    state->root = id;
    browser_changed(browser);
}

static void choose_router(struct pane *pane, size_t row)
{
    set_root(pane->browser, present_model(pane_state(pane))->routers.at[row].id);
}

static bool take_router_address(struct browser *browser, const char *text)
{
    const struct model *model = present_model(browser->state);
    struct ip_address address;
    uint32_t id = 0;
    bool is_id = id_parse(text, &id) && model_router(model, id);
    const struct owned_address *owner =
        address_parse(text, &address) ? model_owner(model, &address) : NULL;
    if (is_id || owner)
        set_root(browser, is_id ? id : owner->router);
    return is_id || owner;
}

void pick_root(struct browser *browser, size_t which)
{
    static const struct pane_type list = {.fill = fill_routers,
                                          .write = write_router_choice,
                                          .enter = choose_router,
                                          .whole_headings = "Id\tName\tArea"};
    static const struct question question = {"Name or address: ", &list, take_router_address,
                                             "a router"};
    (void)which;
    ask_about_network(browser, &question);
}

void root_at_selection(struct browser *browser, size_t which)
{
    struct target target = browser_target(browser);
    (void)which;
    if (target.has_router)
        set_root(browser, target.router);
    else
        browser_say(browser, "Select a router first, or press r to pick one from a list");
}
