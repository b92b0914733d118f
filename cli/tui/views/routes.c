/* Routes: the root's table, what changed in it, and why a route is what it is. */
#include "cli/answers/doubt.h"
#include "cli/answers/next_hops.h"
#include "cli/answers/why_text.h"
#include "cli/tui/browser.h"
#include "libspf/analysis/diff/diff_doubt.h"
#include "libspf/words.h"

#define UNCHANGED ROUTE_CHANGE_KINDS

struct route_key {
    struct ip_prefix prefix, source;
    bool lookup; /* the user gave an address */
};

struct routes {
    struct calculation *calculation;
    struct calculation *earlier; /* NULL if nothing is compared */
    VEC(struct route_difference) rows;
    struct route_key missing; /* the selection, where there is no such route */
    struct kept_route stand_in;
};

static const struct route_difference *change_at(const struct pane *pane, size_t row)
{
    return &((const struct routes *)pane->data)->rows.at[row];
}

static const struct kept_route *route_at(const struct pane *pane, size_t row)
{
    return changed_route(change_at(pane, row));
}

static void add_row(struct pane *pane, struct route_difference change)
{
    if (state_shows_area(pane_state(pane), changed_route(&change)->area))
        VEC_PUSH(pane->pool, ((struct routes *)pane->data)->rows, change);
}

/* The changes are in the table's order, with the lost routes among them. */
static void add_rows(struct pane *pane, const struct compared_table *table,
                     const struct route_diff *diff)
{
    size_t next = 0;
    for (size_t i = 0; i <= table->count; i++) {
        const struct kept_route *route = i < table->count ? &table->at[i] : NULL;
        for (; next < diff->changes.count && !diff->changes.at[next].after; next++) {
            if (route && prefix_compare(&diff->changes.at[next].before->prefix, &route->prefix) > 0)
                break;
            add_row(pane, diff->changes.at[next]);
        }
        if (route && next < diff->changes.count && diff->changes.at[next].after == route)
            add_row(pane, diff->changes.at[next++]);
        else if (route)
            add_row(pane, (struct route_difference){UNCHANGED, route, route});
    }
}

static struct route_key key_at(const struct pane *pane, size_t row)
{
    const struct routes *routes = pane->data;
    const struct kept_route *route = route_at(pane, row);
    return route == &routes->stand_in ? routes->missing
                                      : (struct route_key){route->prefix, *route->source, false};
}

static struct row_key route_key(const struct pane *pane, size_t row)
{
    struct route_key key = key_at(pane, row);
    return row_key_of(&key, sizeof key);
}

/* The selected prefix keeps a row when its route goes, so that Enter can tell why. */
static void keep_selection(struct pane *pane)
{
    struct routes *routes = pane->data;
    const struct topology *topology = routes->calculation->topology;
    struct route_key *missing = &routes->missing;
    memcpy(missing, &pane->wanted, sizeof *missing);
    if (!pane->has_wanted || pane_find(pane, pane->wanted) != NO_ROW ||
        missing->prefix.address.family != model_family(topology->model, topology->id))
        return;
    const struct destination *known = topology_find(topology, &missing->prefix, &missing->source);
    if (known && !missing->lookup && pane_state(pane)->has_area) {
        struct path route = route_to(routes->calculation, known);
        if (route_listed(&route))
            return;
    }
    routes->stand_in = (struct kept_route){
        .prefix = missing->prefix, .type = ROUTE_NONE, .source = &missing->source};
    size_t row = 0;
    while (row < pane->count && prefix_compare(&route_at(pane, row)->prefix, &missing->prefix) < 0)
        row++;
    VEC_PUSH(pane->pool, routes->rows, (struct route_difference){0});
    memmove(routes->rows.at + row + 1, routes->rows.at + row,
            (pane->count++ - row) * sizeof *routes->rows.at);
    routes->rows.at[row] = (struct route_difference){UNCHANGED, NULL, &routes->stand_in};
}

static void write_title(struct pane *pane, size_t count, const struct route_diff *diff,
                        bool compared)
{
    static const char *const words[] = {[ROUTE_LOST] = "lost",
                                        [ROUTE_GAINED] = "gained",
                                        [ROUTE_MOVED] = "moved",
                                        [ROUTE_COST_CHANGED] = "with a new cost"};
    const struct browse_state *state = pane_state(pane);
    enum earlier_kind earlier = state_earlier_kind(state);
    const char *joint = ": ";
    out_count(pane->title, count, "route");
    out_text(pane->title, " of ");
    out_router_brief(pane->title, state->root);
    if (state->has_area)
        out_printf(pane->title, ", %zu shown", pane->count);
    pane->title_count_size = out_size(pane->title);
    if (earlier != EARLIER_NONE) {
        out_text(pane->title, compared ? ", against " : "; no table to compare with from ");
        out_earlier(pane->title, state, earlier);
    }
    for (size_t kind = 0; kind < ROUTE_CHANGE_KINDS; kind++) {
        if (!diff->counts[kind])
            continue;
        out_text(pane->title, joint);
        out_grouped(pane->title, diff->counts[kind]);
        out_printf(pane->title, " %s", words[kind]);
        joint = ", ";
    }
    out_text(pane->title, compared && !diff->changes.count ? ": none changed" : "");
    if (table_doubt(((struct routes *)pane->data)->calculation).reason)
        out_text(pane->title, " (some may be missing)");
}

static void fill_routes(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    struct routes *routes = pane->data = POOL_NEW(pane->pool, struct routes);
    routes->calculation = state_calculation(state, pane->pool);
    struct compared_table table = route_table_keep(pane->pool, routes->calculation);
    struct route_diff diff = {0};
    struct network *earlier = state_earlier_network(pane_state(pane));
    bool compared = earlier && model_router(earlier->captured, state->root);
    if (compared) {
        routes->earlier = calculation_new(pane->pool, network_topology(earlier, state->topology));
        calculation_run(routes->earlier, state->root);
        struct compared_table before = route_table_keep(pane->pool, routes->earlier);
        diff = route_diff(pane->pool, &before, &table);
    }
    add_rows(pane, &table, &diff);
    pane->count = routes->rows.count;
    write_title(pane, table.count, &diff, compared);
    keep_selection(pane);
    pane->headings = "\tPrefix\tSource\tType\tArea\t>Cost\t>Was\t>Type 2\tNext hops";
    struct doubt doubt = table_doubt(routes->calculation);
    pane->when_empty = doubt.reason
                           ? "The input shows no routes, but there may be some: w tells why."
                           : "There are no routes: w tells why a prefix has none.";
}

static void write_way(struct out *out, const struct pane *pane,
                      const struct route_difference *change)
{
    const struct kept_route *route = changed_route(change);
    out_printf(out, "%s\t", route_type_name(route->type));
    if (out->whole || state_network(pane_state(pane))->model->areas.count > 1)
        out_short(out, area_id_text(route->area));
    out_printf(out, "\t%s\t", change->after ? number_text(route->cost).text : "-");
    if (change->kind != UNCHANGED && change->before)
        out_styled(out, STYLE_DIM, number_text(change->before->cost).text);
    out_printf(out, "\t%s\t", route->type == ROUTE_EXT2 ? number_text(route->type2_cost).text : "");
    if (change->after)
        out_next_hops(out, route->hops, ", ");
    if (change->before && (change->kind == ROUTE_MOVED || !change->after)) {
        out_styled(out, STYLE_WARNING, change->after ? "  was " : "was ");
        out_next_hops(out, change->before->hops, ", ");
    }
}

static struct doubt row_doubt(const struct pane *pane, size_t row)
{
    return changed_route_doubt(((const struct routes *)pane->data)->calculation,
                               route_at(pane, row));
}

/* A change may only be something that the earlier input lacks. */
static struct doubt earlier_doubt(const struct pane *pane, size_t row)
{
    return change_at(pane, row)->kind == UNCHANGED
               ? ((struct doubt){0})
               : changed_route_doubt(((const struct routes *)pane->data)->earlier,
                                     route_at(pane, row));
}

static const char *explain_doubt(const struct pane *pane, size_t row, struct pool *pool)
{
    struct calculation *calculation = ((const struct routes *)pane->data)->calculation;
    const struct model *model = calculation->topology->model;
    struct doubt own = row == NO_ROW ? ((struct doubt){0}) : row_doubt(pane, row);
    if (own.reason)
        return doubt_text(pool, model, own);
    struct doubt then = row == NO_ROW ? ((struct doubt){0}) : earlier_doubt(pane, row);
    if (then.reason)
        return pool_printf(
            pool, "the earlier route is not known, because %s",
            doubt_text(pool, ((const struct routes *)pane->data)->earlier->topology->model, then));
    struct doubt others = table_doubt(calculation);
    return others.reason ? pool_printf(pool, "%sroutes may be missing, because %s",
                                       row == NO_ROW ? "" : "this row is certain, but other ",
                                       doubt_text(pool, model, others))
                         : NULL;
}

static void write_route(const struct pane *pane, size_t row, struct out *out)
{
    const struct route_difference *change = change_at(pane, row);
    const struct kept_route *route = changed_route(change);
    if (change->kind != UNCHANGED)
        out_styled(out, change->after ? STYLE_WARNING : STYLE_ERROR,
                   route_change_name(change->kind));
    bool uncertain = row_doubt(pane, row).reason || earlier_doubt(pane, row).reason;
    out_text(out, uncertain && change->kind != UNCHANGED ? " " : "");
    out_row_doubt(out, uncertain);
    out_char(out, '\t');
    out_styled(out, STYLE_NAME, prefix_text(&route->prefix).text);
    out_char(out, '\t');
    if (route->source->length)
        out_prefix(out, route->source);
    out_char(out, '\t');
    if (route->type != ROUTE_NONE) {
        write_way(out, pane, change);
        return;
    }
    out_text(out, "\t\t\t\t\t");
    out_styled(out, STYLE_ERROR,
               key_at(pane, row).lookup ? "an address to look up"
               : uncertain              ? "no route in the input"
                                        : "no route");
}

static bool route_changed(const struct pane *pane, size_t row)
{
    return change_at(pane, row)->kind != UNCHANGED;
}

static void route_target(const struct pane *pane, size_t row, struct target *target)
{
    target->prefix = route_at(pane, row)->prefix;
    target->source = *route_at(pane, row)->source;
}

static uint32_t rank_by_cost(const struct pane *pane, size_t row)
{
    return route_at(pane, row)->cost;
}

static uint32_t rank_by_type(const struct pane *pane, size_t row)
{
    return route_at(pane, row)->type;
}

static uint32_t rank_by_next_hop(const struct pane *pane, size_t row)
{
    const struct next_hops *hops = route_at(pane, row)->hops;
    return hops && hops->count ? hops->at->router : 0;
}

static uint32_t rank_by_change(const struct pane *pane, size_t row)
{
    return change_at(pane, row)->kind;
}

static struct why_question selected_question(const struct pane *routes)
{
    struct route_key key = key_at(routes, pane_row(routes));
    return (struct why_question){.prefix = key.prefix, .lookup = key.lookup, .source = key.source};
}

static void fill_why(struct pane *pane)
{
    struct calculation *calculation = ((struct routes *)pane->parent->data)->calculation;
    struct why_question question = selected_question(pane->parent);
    question.withdrawals = state_captured_networks(pane->browser->state)->withdrawals;
    struct explanation explanation = why_explain(pane->pool, calculation, &question);
    out_text(pane->title, "Why");
    out_doubt_mark(pane->title, explanation.doubt);
    write_explanation(pane->text, calculation, &question, &explanation);
}

void show_route(struct browser *browser, const struct ip_prefix *prefix, bool lookup)
{
    struct route_key key = {.prefix = *prefix, .lookup = lookup};
    const struct model *model = state_final_model(browser->state);
    if (prefix->address.family != model_family(model, browser->state->topology)) {
        browser_say(browser, "This topology has no IPv%d routes", prefix->address.family);
        return;
    }
    browser->state->has_area = false;
    browser_changed(browser);
    browser_jump_to(browser, VIEW_ROUTES, row_key_of(&key, sizeof key));
    browser_page(browser)->opened = true;
}

static void command(const struct browser *browser, struct command_line *line)
{
    const struct page *page = &browser->pages[VIEW_ROUTES];
    bool explains = page->opened && pane_row(page->panes[0]) != NO_ROW;
    command_line_begin(line, explains ? "why" : "routes");
    command_line_add_root(line, "router");
    command_line_add_topology(line);
    command_line_add_area(line);
    if (!explains)
        return;
    struct why_question question = selected_question(page->panes[0]);
    command_line_add(line, "to",
                     question.lookup ? address_text(&question.prefix.address).text
                                     : prefix_text(&question.prefix).text);
    if (question.source.length)
        command_line_add(line, "source", prefix_text(&question.source).text);
}

static const struct sort_order orders[] = {
    {"prefix", NULL},           {"cost", rank_by_cost},
    {"type", rank_by_type},     {"next hop", rank_by_next_hop},
    {"change", rank_by_change}, {0},
};

static const struct pane_type table = {.fill = fill_routes,
                                       .write = write_route,
                                       .key = route_key,
                                       .target = route_target,
                                       .changed = route_changed,
                                       .doubt = explain_doubt,
                                       .enter_does = "explain",
                                       .orders = orders};
static const struct pane_type why = {.fill = fill_why};

const struct view routes_view = {.name = "Routes",
                                 .needs = NEEDS_ROOT,
                                 .panes = {&table, &why},
                                 .opens_on_enter = true,
                                 .beside_from = 160,
                                 .narrow.first = 45,
                                 .wide.first = 55,
                                 .command = command};
