/* The events of the timeline: a plot of them all, and a list of the latest. */
#include <inttypes.h>

#include "cli/report/report.h"
#include "libspf/analysis/inventory.h"
#include "libspf/analysis/timeline/histogram.h"

enum { LISTED_EVENTS = 300, MOST_OPEN_EVENTS = 20 };
enum { FEWEST_BARS = 30, MOST_BARS = 150, MOST_TICKS = 7, DAY = 86400 };
enum { WIDTH = 1000, HEIGHT = 190, LEFT = 48, RIGHT = 960, TOP = 12, BOTTOM = 164 };

enum event_class { GROUP_LOSS, GROUP_CHANGE, GROUP_GAIN, GROUP_ADJACENCY, GROUPS };

static const struct {
    const char *class, *words;
} groups[GROUPS] = {
    [GROUP_LOSS] = {"error", "down, lost or withdrawn"},
    [GROUP_CHANGE] = {"warning", "changed"},
    [GROUP_GAIN] = {"good", "up or added"},
    [GROUP_ADJACENCY] = {"dim", "adjacency states"},
};

static enum event_class group_of(enum event_kind kind)
{
    switch (kind) {
    case EVENT_ROUTER_LOST:
    case EVENT_ROUTER_RESTART:
    case EVENT_LINK_DOWN:
    case EVENT_TOPOLOGY_LEAVE:
    case EVENT_PREFIX_WITHDRAWN:
        return GROUP_LOSS;
    case EVENT_DATABASE:
    case EVENT_ROUTER_UP:
    case EVENT_LINK_UP:
    case EVENT_TOPOLOGY_JOIN:
    case EVENT_PREFIX_ADDED:
        return GROUP_GAIN;
    case EVENT_ADJACENCY:
        return GROUP_ADJACENCY;
    default:
        return GROUP_CHANGE;
    }
}

struct event_section {
    struct timeline_listener listener;
    const struct session *session;
    struct timeline *timeline;
    struct histogram histogram;
    struct span span;
    uint64_t total;
    struct out *rows[LISTED_EVENTS]; /* a ring of the latest, as HTML */
};

static void take_event(struct timeline_listener *listener, const struct event *event)
{
    struct event_section *event_section = (struct event_section *)listener;
    const struct session *session = event_section->session;
    if (event->has_area && !selects_area(&session->selection, event->area))
        return;
    histogram_add(session->pool, &event_section->histogram, event->time, event->kind);
    span_extend(&event_section->span, (struct span){event->time, event->time});
    struct out **slot = &event_section->rows[event_section->total++ % LISTED_EVENTS];
    struct out *row = *slot = *slot ? *slot : out_to_memory(session->pool, NULL);
    out_clear(row);
    out_printf(row, "<tr><td>%s<td class=\"%s\">%s<td>", time_text(event->time, 3).text,
               groups[group_of(event->kind)].class, event_kind_name(event->kind));
    if (session->db->instances.count > 1)
        out_printf(row, "%s: ", instance_id_text(event->version, event->instance).text);
    out_markup(row, event->message);
    out_char(row, '\n');
}

struct event_section *event_section_new(struct session *session)
{
    struct event_section *event_section = POOL_NEW(session->pool, struct event_section);
    event_section->listener.event = take_event;
    event_section->session = session;
    event_section->span = EMPTY_SPAN;
    event_section->timeline = timeline_new(session->pool, session->db, &session->engine->settings,
                                           &event_section->listener);
    return event_section;
}

void event_section_finish(struct event_section *event_section)
{
    timeline_finish(event_section->timeline);
    timeline_free(event_section->timeline);
}

struct event_chart {
    int64_t width, first, bars; /* `first` counts widths since 1970 */
    uint64_t tallest;
};

/* Gives the sum. */
static uint64_t group_counts(const struct bin *bin, uint64_t *counts)
{
    uint64_t sum = 0;
    memset(counts, 0, GROUPS * sizeof *counts);
    for (enum event_kind kind = 0; kind < EVENT_KINDS; kind++) {
        counts[group_of(kind)] += bin->counts[kind];
        sum += bin->counts[kind];
    }
    return sum;
}

static double x_of(const struct event_chart *plot, int64_t bar)
{
    return LEFT + (double)(RIGHT - LEFT) * (double)bar / (double)plot->bars;
}

static void write_bar(struct out *out, const struct event_chart *plot, const struct bin *bin)
{
    uint64_t counts[GROUPS];
    (void)group_counts(bin, counts);
    double y = BOTTOM, step = x_of(plot, 1) - LEFT;
    out_printf(out, "<g class=\"bar\"><title>%s", time_text(bin->start, 0).text);
    for (enum event_kind kind = 0; kind < EVENT_KINDS; kind++)
        if (bin->counts[kind])
            out_printf(out, "\n%" PRIu64 " %s", bin->counts[kind], event_kind_name(kind));
    out_text(out, "</title>");
    for (size_t group = 0; group < GROUPS; group++) {
        if (!counts[group])
            continue;
        double height = (double)(BOTTOM - TOP) * (double)counts[group] / (double)plot->tallest;
        height = height < 2 ? 2 : height; /* a lone failure shows beside a storm */
        y -= height;
        out_printf(out, "<rect class=\"%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
                   groups[group].class, x_of(plot, bin->start / plot->width - plot->first), y,
                   step - 1, height);
    }
    out_text(out, "</g>\n");
}

/* In bars. */
static int64_t tick_spacing(const struct event_chart *plot)
{
    static const int64_t round_seconds[] = {5,   10,   15,   30,   60,    120,   300,   600,
                                            900, 1800, 3600, 7200, 10800, 21600, 43200, DAY};
    int64_t seconds = plot->width / SECOND, least = (plot->bars + MOST_TICKS - 1) / MOST_TICKS;
    for (size_t i = 0; i < COUNT_OF(round_seconds); i++)
        if (round_seconds[i] % seconds == 0 && round_seconds[i] / seconds >= least)
            return round_seconds[i] / seconds;
    int64_t day = seconds < DAY ? DAY / seconds : 1;
    return (least + day - 1) / day * day;
}

static void write_axes(struct out *out, const struct event_chart *plot)
{
    enum { DATE = sizeof "1970-01-01" - 1, MINUTE = sizeof "1970-01-01 00:00" - 1 };
    for (int half = 0; half <= 2; half++) {
        int y = BOTTOM - half * (BOTTOM - TOP) / 2;
        out_printf(out,
                   "<path d=\"M%d %dH%d\"/><text x=\"%d\" y=\"%d\" text-anchor=\"end\">%" PRIu64
                   "</text>\n",
                   LEFT, y, RIGHT, LEFT - 8, y + 4, plot->tallest / 2 * (uint64_t)half);
    }
    int64_t seconds = plot->width / SECOND, spacing = tick_spacing(plot);
    for (int64_t bar = 0; bar < plot->bars; bar++) {
        int64_t time = 0;
        if ((plot->first + bar) % spacing == 0 &&
            !__builtin_mul_overflow(plot->first + bar, plot->width, &time))
            out_printf(out,
                       "<path d=\"M%.1f %dv5\"/><text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">"
                       "%.*s</text>\n",
                       x_of(plot, bar), BOTTOM, x_of(plot, bar), BOTTOM + 19,
                       seconds * spacing >= DAY ? DATE : MINUTE,
                       (seconds * plot->bars > DAY ? time_text : clock_text)(time, 0).text);
    }
}

static void write_plot(struct out *out, struct event_section *event_section)
{
    struct traffic traffic = traffic_of(event_section->session->db);
    struct histogram *histogram = &event_section->histogram;
    struct span span = event_section->span;
    span_extend(&span, (struct span){traffic.first_time, traffic.last_time});
    struct event_chart plot = {.width = histogram_fit(histogram, span.first, span.last, MOST_BARS)};
    plot.first = span.first / plot.width;
    plot.bars = span.last / plot.width - plot.first + 1;
    plot.bars = plot.bars < FEWEST_BARS ? FEWEST_BARS : plot.bars;
    VEC_EACH (const struct bin, bin, histogram->bins) {
        uint64_t counts[GROUPS], sum = group_counts(bin, counts);
        plot.tallest = sum > plot.tallest ? sum + sum % 2 : plot.tallest;
    }
    out_printf(out,
               "<figure><svg class=\"plot\" viewBox=\"0 0 %d %d\" role=\"img\" "
               "aria-label=\"Events over time\">\n",
               WIDTH, HEIGHT);
    write_axes(out, &plot);
    VEC_EACH (const struct bin, bin, histogram->bins)
        write_bar(out, &plot, bin);
    out_printf(out, "</svg>\n<figcaption><span>Events per %s (UTC):</span>",
               duration_text(plot.width).text);
    for (size_t group = 0; group < GROUPS; group++)
        out_printf(out, "<span><i class=\"swatch %s\"></i>%s</span>", groups[group].class,
                   groups[group].words);
    out_text(out, "</figcaption></figure>\n");
}

void report_changes(struct out *out, const struct report *report)
{
    struct event_section *event_section = report->event_section;
    uint64_t total = event_section->total,
             first = total > LISTED_EVENTS ? total - LISTED_EVENTS : 0;
    if (!total) {
        out_text(out, "<p>Nothing changed during the capture.</p>\n");
        return;
    }
    write_plot(out, event_section);
    out_printf(out, "<details%s><summary>", total <= MOST_OPEN_EVENTS ? " open" : "");
    if (first)
        out_printf(out, "The last %d of ", LISTED_EVENTS);
    out_count(out, total, "event");
    out_text(out, "</summary>\n<table class=\"events\"><tr><th>Time (UTC)<th>Kind<th>Event\n");
    for (uint64_t i = first; i < total; i++)
        out_text(out, out_string(event_section->rows[i % LISTED_EVENTS]));
    out_text(out, "</table></details>\n");
}
