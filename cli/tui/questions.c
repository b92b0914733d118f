/* Keys that ask for a path or for an explanation. */
#include "cli/tui/choices.h"

/* An address that is a router's id too is for path_query_question to judge. */
static void show_path(struct browser *browser, struct ip_address to, bool names_router,
                      uint32_t router)
{
    browser->query.to = to;
    browser->query.names_router = names_router;
    browser->query.router = router;
    browser->pages[VIEW_PATH].panes[0]->stale = true;
    switch_view(browser, VIEW_PATH);
}

/* The routers, and then the root's topology's prefixes. */
static void fill_destinations(struct pane *pane)
{
    struct network *network = state_network(pane_state(pane));
    pane->count = present_model(pane_state(pane))->routers.count;
    out_text(pane->title, "Destination");
    pane->when_empty = "No router or prefix matches. Type any address and press Enter.";
    if (network)
        pane->count += network_topology(network, pane_state(pane)->topology)->destinations.count;
}

/* NULL for a router's row. */
static const struct ip_prefix *prefix_at(const struct pane *pane, size_t row)
{
    const struct browse_state *state = pane_state(pane);
    size_t routers = present_model(state)->routers.count;
    if (row < routers)
        return NULL;
    return &network_topology(state_network(state), state->topology)
                ->destinations.at[row - routers]
                .prefix;
}

static void write_destination(const struct pane *pane, size_t row, struct out *out)
{
    const struct ip_prefix *prefix = prefix_at(pane, row);
    if (prefix)
        out_prefix(out, prefix);
    else
        write_router_choice(pane, row, out);
}

static void choose_destination(struct pane *pane, size_t row)
{
    const struct ip_prefix *prefix = prefix_at(pane, row);
    show_path(pane->browser, prefix ? prefix->address : (struct ip_address){0}, !prefix,
              prefix ? 0 : present_model(pane_state(pane))->routers.at[row].id);
}

static bool take_destination(struct browser *browser, const char *text)
{
    struct ip_prefix prefix;
    uint32_t id = 0;
    if (!prefix_parse(text, &prefix))
        return false;
    bool is_id = id_parse(text, &id);
    show_path(browser, prefix.address, is_id, id);
    return true;
}

void pick_destination(struct browser *browser, size_t which)
{
    static const struct pane_type list = {
        .fill = fill_destinations, .write = write_destination, .enter = choose_destination};
    static const struct question question = {"Name or address: ", &list, take_destination,
                                             "a router or an address"};
    (void)which;
    ask_about_network(browser, &question);
}

void path_to_selection(struct browser *browser, size_t which)
{
    struct target target = browser_target(browser);
    bool by_prefix = target.prefix.address.family != FAMILY_NONE;
    if (by_prefix)
        browser->query.source = target.source.address;
    if (by_prefix || target.has_router)
        show_path(browser, target.prefix.address, !by_prefix, by_prefix ? 0 : target.router);
    else
        pick_destination(browser, which);
}

static bool take_source(struct browser *browser, const char *text)
{
    struct ip_prefix source = {0};
    if (*text && !prefix_parse(text, &source))
        return false;
    browser->query.source = source.address;
    show_path(browser, browser->query.to, browser->query.names_router, browser->query.router);
    return true;
}

void ask_source(struct browser *browser, size_t which)
{
    static const struct question question = {"Source address (empty for none): ", NULL, take_source,
                                             "an address"};
    (void)which;
    ask_about_network(browser, &question);
}

static bool take_prefix(struct browser *browser, const char *text)
{
    struct ip_prefix prefix;
    if (!prefix_parse(text, &prefix))
        return false;
    show_route(browser, &prefix, !strchr(text, '/'));
    return true;
}

void ask_why(struct browser *browser, size_t which)
{
    static const struct question question = {"Explain the route to: ", NULL, take_prefix,
                                             "a prefix or an address"};
    (void)which;
    ask_about_network(browser, &question);
}
