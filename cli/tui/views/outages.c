/* Outages: the events by which routers lost routes, and the routes that each one took. */
#include "cli/answers/doubt.h"
#include "cli/answers/events.h"
#include "cli/answers/failure_text.h"
#include "cli/answers/outage_list.h"
#include "cli/tui/browser.h"
#include "cli/tui/state_slow.h"
#include "libspf/analysis/inventory.h"

enum { ROUTERS_NAMED = 2 };

/* The outages of one cause. */
struct cause_row {
    const struct event *cause; /* or NULL */
    VEC(const struct outage *) outages;
    struct bitset routers;
    int64_t time, longest;          /* which is NOT_ENDED if one of them has not */
    const struct outage *uncertain; /* the first that is, or NULL */
};

struct cause_rows {
    struct cause_row *at;
    size_t count, capacity;
    struct outage_list list; /* those that the header chooses */
    size_t root;             /* its position among the list's routers */
};

static const struct cause_rows *causes_of(const struct pane *pane)
{
    return (pane->parent ? pane->parent : pane)->data;
}

static const struct cause_row *cause_at(const struct pane *pane, size_t row)
{
    return &causes_of(pane)->at[row];
}

static const struct outage *outage_at(const struct pane *pane, size_t row)
{
    return ((const struct cause_row *)pane->data)->outages.at[row];
}

static int64_t duration_of(const struct outage *outage)
{
    return outage->to == NOT_ENDED ? NOT_ENDED : outage->to - outage->from;
}

static bool overlap(const struct bitset *a, const struct bitset *b)
{
    for (size_t word = 0; word < a->count; word++)
        if (bitset_word(a, word) & bitset_word(b, word))
            return true;
    return false;
}

/* With an area, the outages that one of its routers had. */
static void choose_outages(struct pane *pane, struct cause_rows *rows)
{
    const struct browse_state *state = pane_state(pane);
    const struct outage_list *all = state_outages(pane->browser->state);
    struct bitset in_area = {0};
    rows->list = *all;
    rows->list.at = NULL;
    rows->list.count = rows->list.capacity = 0;
    rows->root = all->routers.count;
    for (size_t i = 0; state_final_model(state) && i < all->routers.count; i++) {
        const struct router *router = model_router(state_final_model(state), all->routers.at[i]);
        bitset_put(pane->pool, &in_area, i, router && router_in_area(router, state->area));
        rows->root = all->routers.at[i] == state->root ? i : rows->root;
    }
    VEC_EACH (const struct outage, outage, *all)
        if (outage->version == state->version && outage->instance == state->instance &&
            state_shows_topology(state, outage->topology) &&
            (!state->has_area || overlap(&outage->routers, &in_area)))
            VEC_PUSH(pane->pool, rows->list, *outage);
}

static struct cause_row cause_row_of(struct pool *pool, const struct outage_group *group)
{
    struct cause_row row = {.cause = group->cause};
    VEC_EACH (const struct outage_set, set, group->sets) {
        const struct outage *first = set->members[0];
        for (size_t i = 0; i < set->prefixes; i++)
            VEC_PUSH(pool, row.outages, set->members[i]);
        if (set == group->sets.at)
            row.time = row.cause ? row.cause->time : first->from;
        bitset_add_all(pool, &row.routers, &first->routers);
        row.longest = duration_of(first) > row.longest ? duration_of(first) : row.longest;
        row.uncertain = !row.uncertain && first->uncertain ? first : row.uncertain;
    }
    return row;
}

static void fill_causes(struct pane *pane)
{
    struct cause_rows *rows = pane->data = POOL_NEW(pane->pool, struct cause_rows);
    pane->headings = "\t\tTime\t>Outages\t>Routers\t>Longest\tCause";
    pane->when_empty = "Outages are found in packets, and a printout has none. Add a capture.";
    if (!pane_state(pane)->recording->packets.count)
        return;
    choose_outages(pane, rows);
    struct outage_groups groups = outages_by_cause(pane->pool, &rows->list);
    VEC_EACH (const struct outage_group, group, groups)
        VEC_PUSH(pane->pool, *rows, cause_row_of(pane->pool, group));
    pane->count = rows->count;
    pane->when_empty = "No outage was seen here.";
    out_count(pane->title, rows->list.count, "outage");
    out_text(pane->title, " from ");
    out_count(pane->title, rows->count, "cause");
    out_text(pane->title, pane_state(pane)->simulated ? ", as captured" : "");
}

/* At the moment that the header has chosen. */
static bool is_present(const struct browse_state *state, const struct outage *outage)
{
    return state->time_option && outage->from <= state->time && state->time < outage->to;
}

static void write_marks(struct out *out, bool uncertain, bool present)
{
    out_row_doubt(out, uncertain);
    out_char(out, '\t');
    out_styled(out, STYLE_HEADING, present ? "now" : "");
    out_char(out, '\t');
}

static void write_duration(struct out *out, int64_t duration)
{
    if (duration == NOT_ENDED)
        out_styled(out, STYLE_ERROR, "not back");
    else
        out_duration(out, duration);
}

static void write_cause_words(struct out *out, const struct event *cause)
{
    out_styled(out, cause ? event_style(cause->kind) : STYLE_WARNING,
               cause ? event_kind_name(cause->kind) : "unknown");
    out_text(out, ": ");
    out_untrusted(out, cause ? cause->message : "the timeline has no event at this time");
}

static void write_cause(const struct pane *pane, size_t position, struct out *out)
{
    const struct cause_row *row = cause_at(pane, position);
    bool present = false;
    for (size_t i = 0; pane_state(pane)->time_option && !present && i < row->outages.count; i++)
        present = is_present(pane_state(pane), row->outages.at[i]);
    write_marks(out, row->uncertain, present);
    out_printf(out, "%s\t%zu\t%zu\t", clock_text(row->time, 0).text, row->outages.count,
               bitset_size(&row->routers));
    write_duration(out, row->longest);
    out_char(out, '\t');
    write_cause_words(out, row->cause);
}

static uint32_t rank_by_time(const struct pane *pane, size_t row)
{
    int64_t since = cause_at(pane, row)->time - causes_of(pane)->list.start;
    return since < 0 ? 0 : (uint32_t)(since / OUTAGE_STEP);
}

static uint32_t longest_first(int64_t duration)
{
    return duration / OUTAGE_STEP < UINT32_MAX ? UINT32_MAX - (uint32_t)(duration / OUTAGE_STEP)
                                               : 0;
}

static uint32_t rank_by_longest(const struct pane *pane, size_t row)
{
    return longest_first(cause_at(pane, row)->longest);
}

static uint32_t rank_by_count(const struct pane *pane, size_t row)
{
    return UINT32_MAX - (uint32_t)cause_at(pane, row)->outages.count;
}

static uint32_t rank_by_routers(const struct pane *pane, size_t row)
{
    return UINT32_MAX - (uint32_t)bitset_size(&cause_at(pane, row)->routers);
}

static struct row_key cause_key(const struct pane *pane, size_t position)
{
    const struct cause_row *row = cause_at(pane, position);
    return row_key_of((int64_t[]){row->time, (intptr_t)row->cause}, 2 * sizeof(int64_t));
}

static const char *doubt_of(const struct pane *pane, const struct outage *outage, struct pool *pool)
{
    if (!outage || !outage->uncertain)
        return NULL;
    return outage->doubt.reason == DOUBT_NONE
               ? flooding_doubt
               : doubt_text(pool, state_final_model(pane_state(pane)), outage->doubt);
}

/* The routes are lost once the step in which the outage began has been applied. */
static bool go_to_outage(struct browser *browser, const struct outage *outage)
{
    int64_t step = duration_of(outage) / 2 < OUTAGE_STEP ? duration_of(outage) / 2 : OUTAGE_STEP;
    const struct browse_state *state = browser->state;
    const char *time = pool_printf(state->pool, "@%s", unix_time_text(outage->from + step).text);
    return (state->time_option && strcmp(state->time_option, time) == 0) || travel(browser, time);
}

static void enter_cause(struct pane *pane, size_t row)
{
    if (go_to_outage(pane->browser, cause_at(pane, row)->outages.at[0]))
        browser_page(pane->browser)->focus = 1;
}

static void fill_outages(struct pane *pane)
{
    const struct cause_row *row = cause_at(pane, pane_row(pane->parent));
    pane->data = (void *)row;
    pane->count = row->outages.count;
    pane->headings = "\t\tPrefix\t>MT\tFrom\t>Lasted\tLost by\tTook over";
    write_cause_words(pane->title, row->cause);
}

/* A long list names only the root. */
static void write_routers(const struct pane *pane, const struct outage *outage, struct out *out)
{
    size_t count = bitset_size(&outage->routers);
    if (count > ROUTERS_NAMED && !out->whole) {
        bool has_root = bitset_has(&outage->routers, causes_of(pane)->root);
        if (has_root)
            out_router_or_root(out, pane_state(pane), pane_state(pane)->root);
        out_printf(out, has_root ? " and %zu more" : "%zu routers", count - has_root);
        return;
    }
    struct pool *scratch = pool_new(pane->pool);
    struct router_ids ids = {0};
    outage_routers(scratch, &causes_of(pane)->list, outage, &ids);
    out_some_routers(out, ids.at, ids.count, ROUTERS_NAMED);
    pool_free(scratch);
}

static void write_outage(const struct pane *pane, size_t row, struct out *out)
{
    const struct outage *outage = outage_at(pane, row);
    write_marks(out, outage->uncertain, is_present(pane_state(pane), outage));
    out_prefix(out, &outage->prefix);
    if (outage->source.length)
        out_printf(out, " from %s", prefix_text(&outage->source).text);
    out_printf(out, "\t%u\t%s\t", outage->topology, clock_text(outage->from, 0).text);
    write_duration(out, duration_of(outage));
    out_char(out, '\t');
    write_routers(pane, outage, out);
    out_char(out, '\t');
    if (outage->covered_by.address.family != FAMILY_NONE)
        out_prefix(out, &outage->covered_by);
}

static uint32_t rank_by_duration(const struct pane *pane, size_t row)
{
    return longest_first(duration_of(outage_at(pane, row)));
}

static uint32_t rank_by_topology(const struct pane *pane, size_t row)
{
    return outage_at(pane, row)->topology;
}

static struct row_key outage_key(const struct pane *pane, size_t row)
{
    const struct outage *outage = outage_at(pane, row);
    struct row_key key = row_key_of(&outage->prefix, sizeof outage->prefix);
    memcpy(key.bytes + sizeof outage->prefix, &outage->from, sizeof outage->from);
    key.bytes[sizeof key.bytes - 1] = outage->topology;
    return key;
}

static void outage_target(const struct pane *pane, size_t row, struct target *target)
{
    const struct outage *outage = outage_at(pane, row);
    *target = (struct target){.prefix = outage->prefix, .source = outage->source};
}

static const char *outage_doubt(const struct pane *pane, size_t row, struct pool *pool)
{
    return doubt_of(pane, row == NO_ROW ? NULL : outage_at(pane, row), pool);
}

/* At the root, or if that kept the route, at a router that lost it. */
static void explain_outage(struct pane *pane, size_t row)
{
    struct browse_state *state = pane->browser->state;
    const struct outage *outage = outage_at(pane, row);
    struct router_ids ids = {0};
    outage_routers(pane->pool, &causes_of(pane)->list, outage, &ids);
    if (!go_to_outage(pane->browser, outage))
        return;
    if (ids.count && !VEC_FIND(ids, &state->root, compare_u32)) {
        state->root = ids.at[0];
        browser_say(pane->browser, "The root is now %s, which lost this route",
                    router_text(pane->browser->like->names, state->root).text);
    }
    state->topology = outage->topology;
    show_route(pane->browser, &outage->prefix, false);
}

static void command(const struct browser *browser, struct command_line *line)
{
    command_line_begin(line, "outages");
    command_line_add(line, "all", NULL);
    if (browser->state->topology)
        command_line_add_topology(line);
    command_line_ignore_time(line);
}

static const struct sort_order cause_orders[] = {
    {"severity", NULL},           {"time", rank_by_time},        {"outages", rank_by_count},
    {"routers", rank_by_routers}, {"duration", rank_by_longest}, {0}};
static const struct sort_order outage_orders[] = {
    {"severity", NULL}, {"topology", rank_by_topology}, {"duration", rank_by_duration}, {0}};

static const struct pane_type causes = {.fill = fill_causes,
                                        .write = write_cause,
                                        .key = cause_key,
                                        .enter = enter_cause,
                                        .enter_does = "go to time",
                                        .orders = cause_orders};
static const struct pane_type outages = {.fill = fill_outages,
                                         .write = write_outage,
                                         .key = outage_key,
                                         .target = outage_target,
                                         .enter = explain_outage,
                                         .enter_does = "explain",
                                         .doubt = outage_doubt,
                                         .orders = outage_orders};

const struct view outages_view = {.name = "Outages",
                                  .panes = {&causes, &outages},
                                  .beside_from = 190,
                                  .narrow.first = 50,
                                  .wide.first = 56,
                                  .command = command};
