/* Failures: what each single failure of a link, a LAN, a router or an SRLG would cut off. */
#include "cli/answers/doubt.h"
#include "cli/answers/failure_text.h"
#include "cli/tui/keys.h"
#include "cli/tui/state_slow.h"
#include "libspf/analysis/inventory.h"
#include "libspf/words.h"

enum { ROUTERS_NAMED = 3, WIDEST_CUT_OFF = 16, NAMED_IN_DETAIL = 200 };

struct failure_rows {
    const struct failure **at;
    size_t count, capacity;
    struct doubt doubt; /* any unseen router or prefix changes the counts */
};

static const struct failure *failure_at(const struct pane *pane, size_t row)
{
    return ((const struct failure_rows *)pane->data)->at[row];
}

static bool is_in_area(const struct browse_state *state, const struct failure *failure)
{
    if (!state->has_area || failure->element.area)
        return !state->has_area || failure->element.area->id == state->area;
    uint32_t pair[2];
    size_t count = 0;
    const uint32_t *routers = failure_routers(failure, pair, &count);
    for (size_t i = 0; i < count; i++) {
        const struct router *router = model_router(state_network(state)->model, routers[i]);
        if (router && router_in_area(router, state->area))
            return true;
    }
    return false;
}

static void fill_failures(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    const struct model *model = state_network(state)->model;
    const struct failures *failures = model->has_topology[state->topology]
                                          ? state_failures(pane_state(pane))
                                          : &(struct failures){0};
    struct failure_rows *rows = pane->data = POOL_NEW(pane->pool, struct failure_rows);
    size_t single_points = 0;
    rows->doubt = network_doubt(model);
    VEC_EACH (const struct failure, failure, *failures)
        if (is_in_area(state, failure)) {
            VEC_PUSH(pane->pool, *rows, failure);
            single_points += is_single_point(failure);
        }
    pane->count = rows->count;
    pane->headings = "\tFailure\tWhere\t>Lost routes\tCut off\t>Lost paths\t>Rerouted\t"
                     ">Increase\tSubnet\tNote";
    pane->when_empty = "The LSAs describe no link here that could fail.";
    out_count(pane->title, rows->count, state->simulated ? "further failure" : "possible failure");
    pane->title_count_size = out_size(pane->title);
    out_text(pane->title, ", ");
    out_count(pane->title, single_points, "single point");
    out_text(pane->title, " of failure");
}

static const char *failure_doubt(const struct pane *pane, size_t row, struct pool *pool)
{
    struct doubt doubt = ((const struct failure_rows *)pane->data)->doubt;
    (void)row;
    return doubt.reason == DOUBT_NONE
               ? NULL
               : doubt_text(pool, state_network(pane_state(pane))->model, doubt);
}

static void out_where(struct out *out, const struct failure *failure)
{
    uint32_t pair[2];
    size_t count = 0;
    const uint32_t *routers = failure_routers(failure, pair, &count);
    out_some_routers(out, routers, count, ROUTERS_NAMED);
}

/* Their number, if their names would push the other columns off the screen. */
static void out_cut_off(struct out *out, const struct failure *failure)
{
    size_t start = out_size(out), count = failure->cut_off.count;
    out_some_routers(out, failure->cut_off.at, count, ROUTERS_NAMED);
    if (!out->whole && count > 1 && out_size(out) - start > WIDEST_CUT_OFF) {
        out->at = out->start + start;
        out_count(out, count, "router");
    }
}

static void write_failure(const struct pane *pane, size_t row, struct out *out)
{
    const struct failure *failure = failure_at(pane, row);
    const char *remark = failure_remark(failure);
    out_row_doubt(out, ((const struct failure_rows *)pane->data)->doubt.reason != DOUBT_NONE);
    out_char(out, '\t');
    out_failure_kind(out, failure);
    out_char(out, '\t');
    out_style(out, STYLE_NAME);
    out_where(out, failure);
    out_styled(out, STYLE_PLAIN, "\t");
    out_printf(out, "%s\t", number_text(failure->lost_routes).text);
    out_style(out, STYLE_ERROR);
    out_cut_off(out, failure);
    out_styled(out, STYLE_PLAIN, "\t");
    out_printf(out, "%s\t%s\t%u\t", number_text(failure->damage.cut_pairs).text,
               number_text(failure->damage.rerouted_pairs).text, failure->damage.max_increase);
    if (failure->prefix.address.family != FAMILY_NONE)
        out_prefix(out, &failure->prefix);
    out_char(out, '\t');
    out_styled(out, STYLE_WARNING, remark ? remark : "");
}

static uint32_t highest_first(uint64_t count)
{
    return count < UINT32_MAX ? UINT32_MAX - (uint32_t)count : 0;
}

static uint32_t rank_by_lost_paths(const struct pane *pane, size_t row)
{
    return highest_first(failure_at(pane, row)->damage.cut_pairs);
}

static uint32_t rank_by_rerouted_paths(const struct pane *pane, size_t row)
{
    return highest_first(failure_at(pane, row)->damage.rerouted_pairs);
}

static uint32_t rank_by_increase(const struct pane *pane, size_t row)
{
    return highest_first(failure_at(pane, row)->damage.max_increase);
}

static uint32_t rank_by_kind(const struct pane *pane, size_t row)
{
    return failure_at(pane, row)->element.kind;
}

static struct row_key failure_key(const struct pane *pane, size_t row)
{
    const struct element *element = &failure_at(pane, row)->element;
    if (element->kind == ELEMENT_LINK)
        return ROW_KEY(element->kind, element->area->id, element->link->router,
                       element->link->neighbor, element->link->interface_id);
    if (element->kind == ELEMENT_LAN)
        return ROW_KEY(element->kind, element->area->id, element->lan->dr, element->lan->id);
    return ROW_KEY(element->kind, element->router ? element->router->id : element->srlg);
}

static void failure_target(const struct pane *pane, size_t row, struct target *target)
{
    const struct element *element = &failure_at(pane, row)->element;
    if (element->kind == ELEMENT_ROUTER)
        *target = (struct target){.has_router = true, .router = element->router->id};
    else if (element->kind == ELEMENT_SRLG)
        *target = (struct target){.has_srlg = true, .srlg = element->srlg};
    else
        *target = (struct target){.area = element->area, .link = element->link};
}

/* The root's routes show what the failure does. A root that fails has none. */
static void simulate_failure(struct pane *pane, size_t row)
{
    struct browser *browser = pane->browser;
    const struct router *router = failure_at(pane, row)->element.router;
    bool fails_root = router && router->id == browser->state->root;
    const struct draft *before = browser->state->draft;
    fail_selection(browser, 0);
    if (browser->state->draft != before)
        (void)browser_jump(browser, fails_root ? VIEW_LINKS : VIEW_ROUTES);
}

static void write_fact(struct out *out, struct out *line)
{
    out_paragraph(out, 0, out_string(line));
    out_clear(line);
}

static void write_cut_off(struct out *out, struct out *line, const struct browse_state *state,
                          const struct failure *failure)
{
    if (!failure->cut_off.count)
        return;
    out_text(line, "Cut off: ");
    out_some_routers(line, failure->cut_off.at, failure->cut_off.count, NAMED_IN_DETAIL);
    out_text(line, VEC_FIND(failure->cut_off, &state->root, compare_u32)
                       ? ". This includes the root."
                       : ".");
    write_fact(out, line);
}

static void fill_effects(struct pane *pane)
{
    const struct failure *failure = failure_at(pane->parent, pane_row(pane->parent));
    struct out *out = pane->text, *line = out_to_memory(pane->pool, out);
    line->color = false;
    out_text(pane->title, "Without ");
    out_failure_kind(pane->title, failure);
    out_text(pane->title, failure->element.kind == ELEMENT_SRLG ? ", at " : " ");
    out_where(pane->title, failure);
    if (failure->prefix.address.family != FAMILY_NONE)
        out_printf(pane->title, " on %s", prefix_text(&failure->prefix).text);
    if (failure->element.area)
        out_printf(pane->title, ", area %s", area_id_text(failure->element.area->id).text);
    if (failure_remark(failure)) {
        out_printf(line, "Note: %s.", failure_remark(failure));
        write_fact(out, line);
    }
    out_text(line, "Lost: ");
    out_count(line, failure->lost_routes, "route");
    out_text(line, ", summed over the tables of all routers that stay up.");
    write_fact(out, line);
    out_text(line, "Paths from one router to another: ");
    out_grouped(line, failure->damage.cut_pairs);
    out_text(line, " lost, ");
    out_grouped(line, failure->damage.rerouted_pairs);
    out_text(line, " rerouted.");
    if (failure->damage.max_increase)
        out_printf(line, " A path's cost increases by at most %u.", failure->damage.max_increase);
    write_fact(out, line);
    write_cut_off(out, line, pane_state(pane), failure);
}

static void command(const struct browser *browser, struct command_line *line)
{
    command_line_begin(line, "failures");
    if (browser->state->topology)
        command_line_compare_topologies(line);
    command_line_add(line, "all", NULL);
    command_line_narrow_to_topology(line);
}

static const struct sort_order orders[] = {{"lost routes", NULL},
                                           {"lost paths", rank_by_lost_paths},
                                           {"rerouted paths", rank_by_rerouted_paths},
                                           {"cost increase", rank_by_increase},
                                           {"kind", rank_by_kind},
                                           {0}};

static const struct pane_type list = {.fill = fill_failures,
                                      .write = write_failure,
                                      .key = failure_key,
                                      .target = failure_target,
                                      .enter = simulate_failure,
                                      .enter_does = "simulate",
                                      .doubt = failure_doubt,
                                      .orders = orders};
static const struct pane_type effects = {.fill = fill_effects};

const struct view failures_view = {.name = "Failures",
                                   .needs = NEEDS_INSTANCE,
                                   .panes = {&list, &effects},
                                   .beside_from = 190,
                                   .narrow.first = 72,
                                   .wide.first = 70,
                                   .command = command};
