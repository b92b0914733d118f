/* Timeline: a histogram over the events, and the keys that move every view in time. */
#include "cli/answers/events.h"
#include "cli/tui/keys.h"
#include "cli/tui/no_packets.h"
#include "libspf/analysis/inventory.h"
#include "libspf/analysis/timeline/event_log.h"
#include "libspf/analysis/timeline/histogram.h"

enum { BAR_LINES = 3, MOST_BARS = 1000, EIGHTHS = 8, DECIMALS = 3, MICROSECOND = 1000 };

struct events {
    const struct kept_event **at;
    size_t count, capacity;
};

static bool is_shown(const struct browse_state *state, const struct kept_event *kept)
{
    const struct event *event = &kept->event;
    return event->version == state->version && event->instance == state->instance &&
           (!event->has_area || state_shows_area(state, event->area)) &&
           (!state->topology || kept_event_involves(kept, state->topology));
}

static struct events shown_events(struct browse_state *state, struct pool *pool)
{
    const struct event_log *event_log = state_event_log(state);
    struct events events = {0};
    for (size_t i = 0; event_log && i < event_log->events.count; i++)
        if (is_shown(state, &event_log->events.at[i]))
            VEC_PUSH(pool, events, &event_log->events.at[i]);
    return events;
}

static const struct kept_event *event_at(const struct pane *pane, size_t row)
{
    return ((const struct kept_event *const *)pane->data)[row];
}

/* Positive if the event is not over at the present moment. --at goes by microseconds. */
static int compare_with_now(const struct browse_state *state, const struct event *event)
{
    return state->time_option ? ORDER(event->settled / MICROSECOND, state->time / MICROSECOND) : -1;
}

static void fill_events(struct pane *pane)
{
    struct events events = shown_events(pane_state(pane), pane->pool);
    pane->data = events.at;
    pane->count = events.count;
    pane->headings = "\tTime\tKind\tEvent";
    pane->when_empty = pane_state(pane)->event_log
                           ? "There is no event here."
                           : "Cancelled. Come back to this view to try again.";
    if (has_only_printouts(pane_state(pane)))
        pane->when_empty = NO_PACKETS_TEXT;
    out_count(pane->title, pane->count, "event");
    pane->title_count_size = out_size(pane->title);
}

/* The message names only the first few. */
static void write_subjects(struct out *out, const struct event *event)
{
    const struct ip_prefix *last = &event->prefix;
    out_whole_subjects(out, event->has_area ? &event->area : NULL, event->routers.at,
                       event->routers.count, last);
    VEC_EACH (const struct change, change, event->changes) {
        if (!change->prefix.address.family || prefix_compare(&change->prefix, last) == 0 ||
            prefix_compare(&change->prefix, &event->prefix) == 0)
            continue;
        out_text(out, last->address.family ? ", " : "");
        out_prefix(out, last = &change->prefix);
    }
}

static void write_event(const struct pane *pane, size_t row, struct out *out)
{
    const struct event *event = &event_at(pane, row)->event;
    int order = compare_with_now(pane_state(pane), event);
    out_styled(out, STYLE_HEADING, order == 0 ? "now" : "");
    out_char(out, '\t');
    out_styled(out, STYLE_DIM, clock_text(event->time, DECIMALS).text);
    out_char(out, '\t');
    out_styled(out, order > 0 ? STYLE_DIM : event_style(event->kind), event_kind_name(event->kind));
    out_char(out, '\t');
    out_style(out, order > 0 ? STYLE_DIM : STYLE_PLAIN);
    out_untrusted(out, event->message);
    if (out->whole)
        write_subjects(out, event);
}

static struct row_key key_of(const struct browse_state *state, const struct kept_event *kept)
{
    return ROW_KEY((uint32_t)(kept - state->event_log->events.at));
}

static struct row_key event_key(const struct pane *pane, size_t row)
{
    return key_of(pane_state(pane), event_at(pane, row));
}

static uint32_t rank_by_router(const struct pane *pane, size_t row)
{
    const struct event *event = &event_at(pane, row)->event;
    return event->routers.count ? event->routers.at[0] : 0;
}

static uint32_t rank_by_kind(const struct pane *pane, size_t row)
{
    return event_at(pane, row)->event.kind;
}

static void event_target(const struct pane *pane, size_t row, struct target *target)
{
    *target = (struct target){.has_router = event_at(pane, row)->event.routers.count > 0,
                              .router = rank_by_router(pane, row),
                              .prefix = event_at(pane, row)->event.prefix};
}

bool travel(struct browser *browser, const char *time_option)
{
    struct browse_state *state = browser->state;
    const char *left = state->time_option;
    int64_t left_time = state->time;
    bool arrived = state_go_to_time(state, time_option);
    if (arrived)
        state_compare_with_moment(state, left, left_time);
    browser_changed(browser);
    return arrived;
}

static void travel_to_event(struct browser *browser, const struct kept_event *kept)
{
    const struct event *event = &kept->event;
    struct browse_state *state = browser->state;
    if (!travel(browser, pool_printf(state->pool, "@%s", unix_time_text(event->settled).text)))
        return;
    int64_t before = event->time - SECOND / 1000;
    state_compare_with_moment(state, pool_printf(state->pool, "@%s", unix_time_text(before).text),
                              before);
    size_t packet = recording_find(state->recording, event->frame);
    if (packet != SIZE_MAX)
        pane_want(browser->pages[VIEW_PACKETS].panes[0], ROW_KEY((uint32_t)packet));
    pane_want(browser->pages[VIEW_TIMELINE].panes[0], key_of(state, kept));
    if (browser->view != VIEW_TIMELINE)
        browser_say(browser, "%s: %s", event_kind_name(event->kind), event->message);
}

static void enter_event(struct pane *pane, size_t row)
{
    travel_to_event(pane->browser, event_at(pane, row));
}

void step_in_time(struct browser *browser, size_t which)
{
    struct pool *scratch = pool_new(browser->pool);
    struct events events = shown_events(browser->state, scratch);
    const struct kept_event *nearest = NULL;
    int side = which ? -1 : 1;
    for (size_t i = 0; i < events.count; i++)
        if (compare_with_now(browser->state, &events.at[i]->event) == side &&
            (!nearest || ORDER(events.at[i]->event.settled, nearest->event.settled) == -side))
            nearest = events.at[i];
    pool_free(scratch);
    if (nearest)
        travel_to_event(browser, nearest);
    else if (side > 0 && browser->state->time_option && browser->state->event_log)
        (void)travel(browser, NULL);
    else if (has_only_printouts(browser->state))
        browser_say(browser, NO_PACKETS_TEXT);
    else if (browser->state->event_log)
        browser_say(browser,
                    side > 0 ? "This is the end of the capture" : "There is no earlier event");
}

static bool take_time(struct browser *browser, const char *text)
{
    bool to_end = strcmp(text, "end") == 0;
    if (!to_end && moment_parse(text).kind == MOMENT_NONE)
        return false;
    (void)travel(browser, to_end ? NULL : text);
    return true;
}

void pick_time(struct browser *browser, size_t which)
{
    static const struct pane_type list = {
        .fill = fill_events, .write = write_event, .enter = enter_event};
    static const struct question question = {"Filter, HH:MM, +SECONDS, -SECONDS, frame:N, or end: ",
                                             &list, take_time, "a time or an event"};
    (void)which;
    if (has_only_printouts(browser->state))
        browser_say(browser, NO_PACKETS_TEXT);
    else
        dialog_open(browser, &question);
}

static void write_metric(struct out *out, uint32_t metric)
{
    out_printf(out, "\t%s", metric == NO_METRIC ? "-" : number_text(metric).text);
}

static void fill_changes(struct pane *pane)
{
    const struct kept_event *kept = event_at(pane->parent, pane_row(pane->parent));
    struct out *out = pane->text;
    out_time(pane->title, kept->event.time, DECIMALS);
    if (kept->event.frame.number)
        out_printf(pane->title, ", frame %u", kept->event.frame.number);
    out_paragraph(out, 0, kept->event.message);
    if (kept->change_count)
        out_text(out, "\n" STYLE_CODE_DIM "Router\t" STYLE_CODE_DIM "Advertises\t" STYLE_CODE_DIM
                      "MT\t" STYLE_CODE_DIM "Before\t" STYLE_CODE_DIM "After\n");
    VEC_EACH (const struct change, change, kept->event.changes) {
        out_router_brief(out, change->router);
        out_printf(out, "\t%s", subject_name(change->subject));
        if (change->prefix.address.family != FAMILY_NONE)
            out_printf(out, " %s", prefix_text(&change->prefix).text);
        if (change->source.length)
            out_printf(out, " from %s", prefix_text(&change->source).text);
        if (change->neighbor) {
            out_text(out, " to ");
            out_router_brief(out, change->neighbor);
        }
        out_printf(out, "\t%u", change->topology);
        write_metric(out, change->before);
        write_metric(out, change->after);
        out_char(out, '\n');
    }
    if (kept->change_count > kept->event.changes.count)
        out_printf(out, "and %zu more\n", kept->change_count - kept->event.changes.count);
}

/* The histogram's bins, empty ones too, each as many columns wide as fit. */
struct plot {
    int64_t first, period; /* `first` counts periods since 1970 */
    size_t bars, columns, selected;
    uint64_t *counts, most;
};

static size_t bar_of(const struct plot *plot, int64_t time)
{
    int64_t bar = time / plot->period - plot->first;
    return bar < 0 ? 0 : (size_t)bar < plot->bars ? (size_t)bar : plot->bars - 1;
}

static struct plot plot_of(struct pane *pane, const struct pane *events, struct traffic traffic)
{
    size_t room = pane_width(pane) < 2 ? 2 : pane_width(pane);
    struct histogram histogram = {0};
    struct plot plot = {.selected = SIZE_MAX};
    room = room < MOST_BARS ? room : MOST_BARS;
    for (size_t row = 0; row < events->count; row++)
        histogram_add(pane->pool, &histogram, event_at(events, row)->event.time,
                      event_at(events, row)->event.kind);
    plot.period = histogram_fit(&histogram, traffic.first_time, traffic.last_time, room);
    plot.first = traffic.first_time / plot.period;
    plot.bars = (size_t)(traffic.last_time / plot.period - plot.first) + 1;
    plot.columns = room / plot.bars;
    plot.counts = POOL_ARRAY(pane->pool, uint64_t, plot.bars);
    VEC_EACH (const struct bin, bin, histogram.bins) {
        uint64_t *count = &plot.counts[bar_of(&plot, bin->start)];
        for (size_t kind = 0; kind < EVENT_KINDS; kind++)
            *count += bin->counts[kind];
        plot.most = *count > plot.most ? *count : plot.most;
    }
    if (pane_row(events) != NO_ROW)
        plot.selected = bar_of(&plot, event_at(events, pane_row(events))->event.time);
    return plot;
}

static void write_bars(struct out *out, const struct plot *plot, size_t line)
{
    static const char *const blocks[] = {" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    for (size_t column = 0; column < plot->bars * plot->columns; column++) {
        size_t bar = column / plot->columns;
        uint64_t count = plot->counts[bar];
        uint64_t height = count ? 1 + count * (BAR_LINES * EIGHTHS - 1) / plot->most : 0;
        height -= height < line * EIGHTHS ? height : line * EIGHTHS;
        out_styled(out, bar == plot->selected ? STYLE_WARNING : STYLE_NAME,
                   blocks[height < EIGHTHS ? height : EIGHTHS]);
    }
    out_char(out, '\n');
}

/* The axis is solid up to the present moment, and points at the selected event. */
static void fill_histogram(struct pane *pane)
{
    const struct browse_state *state = pane_state(pane);
    struct traffic traffic = traffic_of(state->end->session->db);
    struct plot plot = plot_of(pane, pane->browser->pages[VIEW_TIMELINE].panes[0], traffic);
    out_printf(pane->title, "Events from %s to %s, at most %s in %s",
               clock_text(traffic.first_time, 0).text, clock_text(traffic.last_time, 0).text,
               number_text(plot.most).text, duration_text(plot.period).text);
    for (size_t line = BAR_LINES; line--;)
        write_bars(pane->text, &plot, line);
    for (size_t column = 0; column < plot.bars * plot.columns; column++) {
        size_t bar = column / plot.columns;
        if (bar == plot.selected && column % plot.columns == plot.columns / 2)
            out_styled(pane->text, STYLE_WARNING, "▲");
        else
            out_styled(pane->text, STYLE_DIM, bar <= bar_of(&plot, state->time) ? "─" : "·");
    }
}

static void command(const struct browser *browser, struct command_line *line)
{
    command_line_begin(line, "timeline");
    command_line_add_area(line);
    if (browser->state->topology)
        command_line_add_topology(line);
    command_line_ignore_time(line);
}

static const struct sort_order orders[] = {
    {"time", NULL}, {"kind", rank_by_kind}, {"router", rank_by_router}, {0}};

static const struct pane_type list = {.fill = fill_events,
                                      .whole_headings =
                                          "\tTime\tKind\tEvent\tArea\tRouters\tPrefixes",
                                      .write = write_event,
                                      .key = event_key,
                                      .target = event_target,
                                      .enter = enter_event,
                                      .enter_does = "go to time",
                                      .orders = orders};
static const struct pane_type changes = {.fill = fill_changes};
static const struct pane_type histogram = {.fill = fill_histogram};

const struct view timeline_view = {.name = "Timeline",
                                   .panes = {&list, &changes},
                                   .strip = &histogram,
                                   .strip_lines = BAR_LINES + 2,
                                   .beside_from = 160,
                                   .narrow.first = 60,
                                   .wide.first = 62,
                                   .command = command};
