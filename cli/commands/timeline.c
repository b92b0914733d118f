/* timeline: what happened when. */
#include <time.h>

#include "cli/answers/events.h"
#include "cli/progress.h"
#include "cli/query/lookup.h"
#include "cli/query/rfc1583.h"
#include "libspf/model/topology_names.h"

enum { TOP_SOURCES = 20, LISTED_UPDATES = 10 };
/* After so many events whose routes were calculated in vain, more are likely. */
enum { WORTH_A_READING = 4 };

struct time_span {
    int64_t from, to;
};

struct event_writer {
    struct timeline_listener listener;
    struct session *session;
    struct out *out;
    struct timeline *timeline;
    struct table *table; /* NULL for text, and with --top */
    struct churn churn;
    bool top, kinds[EVENT_KINDS];
    const char *router, *followed;
    struct ip_prefix prefix;
    struct topology_choice topology;
    struct moment since, until;
    uint64_t shown, hidden, hidden_with_routes;
    uint64_t general; /* of those shown, the ones that name no topology */
    /* Each LSA is refreshed once in the first half hour, which would bury all else in text. */
    bool limits_updates;
    uint64_t updates; /* the events so far that this applies to */
    int64_t next_tick;
    VEC(struct time_span) spans; /* of the wanted events, by another reading; sorted and apart */
};

static int compare_with_period(struct timeline_listener *listener, const struct event *event)
{
    struct event_writer *writer = (struct event_writer *)listener;
    const struct capture *capture = reader_capture(writer->session->reader);
    struct frame frame = {.ref = event->frame, .time = event->time};
    if (writer->since.kind != MOMENT_NONE && moment_compare(&writer->since, capture, &frame) < 0)
        return -1;
    return moment_compare(&writer->until, capture, &frame) > 0;
}

static bool period_is_placed(const struct event_writer *writer)
{
    return moment_is_placed(&writer->since) && moment_is_placed(&writer->until);
}

static bool is_in_topology(const struct topology_choice *choice, const struct event *event)
{
    unsigned id = choice->id;
    return choice->all || ((!choice->name || topology_named(event->version, choice->name, &id)) &&
                           event_involves_topology(event, id));
}

static bool is_wanted(struct event_writer *writer, const struct event *event)
{
    uint32_t router = 0;
    if (compare_with_period(&writer->listener, event) != 0 || !writer->kinds[event->kind] ||
        (event->has_area && !selects_area(&writer->session->selection, event->area)))
        return false;
    if (writer->router && (!timeline_find_router(writer->timeline, writer->router, &router) ||
                           !event_involves_router(event, router)))
        return false;
    return is_in_topology(&writer->topology, event) &&
           (writer->prefix.address.family == FAMILY_NONE ||
            event_involves_prefix(event, writer->session->db, &writer->prefix));
}

static void tell(struct event_writer *writer, const struct event *event)
{
    writer->shown++;
    writer->general += event_involves_topology(event, TOPOLOGIES);
    if (writer->limits_updates && event->may_be_refresh && ++writer->updates > LISTED_UPDATES) {
        if (writer->updates == LISTED_UPDATES + 1)
            out_styled(writer->out, STYLE_DIM,
                       "Further lsa-update events may be only refreshes, so they are only counted; "
                       "--all lists them.\n");
        return;
    }
    struct short_text instance = instance_id_text(event->version, event->instance);
    if (writer->top)
        churn_add(&writer->churn, event);
    else if (writer->table)
        event_row(writer->table, event, writer->followed != NULL);
    else
        out_event(writer->out, event,
                  writer->session->db->instances.count > 1 ? instance.text : NULL);
}

static void note_span(struct timeline_listener *listener, const struct event *event)
{
    struct event_writer *writer = (struct event_writer *)listener;
    if (is_wanted(writer, event))
        VEC_PUSH(writer->session->invocation->pool, writer->spans,
                 (struct time_span){event->time, event->settled});
}

static int compare_starts(const void *a, const void *b)
{
    return ORDER(((const struct time_span *)a)->from, ((const struct time_span *)b)->from);
}

static int compare_with_end(const void *span, const void *time)
{
    return ORDER(((const struct time_span *)span)->to, *(const int64_t *)time);
}

/* An event lasts at least as long as any that it takes in. */
static int compare_with_spans(struct timeline_listener *listener, const struct event *event)
{
    const struct event_writer *writer = (struct event_writer *)listener;
    size_t at = VEC_LOWER_BOUND(writer->spans, &event->time, compare_with_end);
    return at < writer->spans.count && writer->spans.at[at].from <= event->time ? 0 : -1;
}

/*
 * A change that the options hide may yet become part of an event that they show, such as a lost
 * router. Only another reading tells in advance.
 */
static void find_wanted_spans(struct event_writer *writer)
{
    const struct invocation *invocation = writer->session->invocation;
    struct event_writer first = *writer;
    first.since = require_moment("since", option_text(invocation, "since"));
    first.until = require_moment("until", option_text(invocation, "until"));
    messages_mute(true);
    struct session *session = first.session = session_new(writer->session->invocation);
    first.listener = (struct timeline_listener){.event = note_span};
    first.timeline =
        timeline_new(session->pool, session->db, &session->engine->settings, &first.listener);
    while (!period_is_placed(&first) && session_step(session))
        continue;
    session_take_rest(session);
    timeline_finish(first.timeline);
    pool_free(session->pool);
    messages_mute(false);
    progress_stage("reading", NULL, (uint64_t)writer->session->input->size);
    VEC_SORT(first.spans, compare_starts);
    VEC_EACH (const struct time_span, span, first.spans) {
        struct time_span *last = writer->spans.count ? VEC_LAST(writer->spans) : NULL;
        if (!last || last->to < span->from)
            VEC_PUSH(writer->session->pool, writer->spans, *span);
        else if (last->to < span->to)
            last->to = span->to;
    }
    writer->listener.compare_with_period = compare_with_spans;
}

static void take_event(struct timeline_listener *listener, const struct event *event)
{
    struct event_writer *writer = (struct event_writer *)listener;
    if (!is_wanted(writer, event)) {
        writer->hidden++;
        if (event->routes.count && ++writer->hidden_with_routes == WORTH_A_READING &&
            writer->session->input->size >= 0)
            find_wanted_spans(writer);
    } else if (writer->prefix.address.family == FAMILY_NONE) {
        tell(writer, event);
    } else {
        struct pool *pool = pool_new(writer->session->pool);
        struct event narrowed = event_narrowed(pool, event, &writer->prefix);
        tell(writer, &narrowed);
        pool_free(pool);
    }
}

/* A quiet pipe stops the capture's clock, so ours must stand in. */
static void keep_pace(void *context)
{
    struct event_writer *writer = context;
    struct timespec clock = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    int64_t now = clock.tv_sec * SECOND + clock.tv_nsec;
    if (now >= writer->next_tick) {
        writer->next_tick = now + SECOND;
        timeline_tick(writer->timeline);
    }
    out_flush(writer->out);
}

static void kinds_given(const struct invocation *invocation, bool *kinds)
{
    const char *names[EVENT_KINDS + 1];
    struct text_list words = option_words(invocation, "kind");
    for (unsigned kind = 0; kind <= EVENT_KINDS; kind++)
        names[kind] = event_kind_name(kind);
    for (unsigned kind = 0; kind < EVENT_KINDS; kind++)
        kinds[kind] = !words.count;
    for (size_t i = 0; i < words.count; i++)
        kinds[require_choice("kind", words.at[i], names)] = true;
}

static void read_options(struct event_writer *writer, const struct invocation *invocation)
{
    const char *router = option_text(invocation, "router");
    const char *topology = option_text(invocation, "topology");
    writer->top = option_flag(invocation, "top");
    writer->router = router && strcmp(router, "all") != 0 ? router : NULL;
    writer->followed = option_text(invocation, "routes");
    writer->prefix = prefix_given(invocation);
    writer->topology = parse_topology("topology", topology ? topology : "all");
    writer->since = require_moment("since", option_text(invocation, "since"));
    writer->until = require_moment("until", option_text(invocation, "until"));
    kinds_given(invocation, writer->kinds);
    writer->limits_updates = writer->out->format == FORMAT_TEXT && !writer->top &&
                             !writer->router && writer->prefix.address.family == FAMILY_NONE &&
                             !option_flag(invocation, "kind") && !option_flag(invocation, "all");
    if (writer->top && writer->followed)
        die("--top cannot be used with --routes; choose one of them");
}

static void follow(struct event_writer *writer, const struct invocation *invocation)
{
    const struct topology_choice *choice = &writer->topology;
    bool all = choice->all && option_flag(invocation, "topology");
    if (writer->since.kind != MOMENT_NONE || writer->until.kind != MOMENT_NONE)
        writer->listener.compare_with_period = compare_with_period;
    if (invocation->keys)
        writer->session->jobs = 1; /* another reading would share them with a reader's thread */
    timeline_follow(writer->timeline, writer->followed, choice->name,
                    all ? TOPOLOGIES : choice->id);
}

static const char *unless_seen(const struct timeline *timeline, const char *text)
{
    uint32_t router = 0;
    return text && !timeline_find_router(timeline, text, &router) ? text : NULL;
}

static bool lacks_area(const struct session *session)
{
    for (size_t i = 0; i < session->db->instances.count; i++)
        if (map_find(&session->db->instances.at[i]->areas, &session->selection.area))
            return false;
    return session->selection.has_area;
}

/* What the timeline never met may be a mistake, which the models can put into words. */
static void require_selection(const struct event_writer *writer)
{
    struct session *session = writer->session;
    const char *router = unless_seen(writer->timeline, writer->router);
    const char *followed = unless_seen(writer->timeline, writer->followed);
    bool topology = !writer->topology.all && writer->shown == writer->general;
    if (router || followed || topology || lacks_area(session)) {
        session_build(session);
        require_known_area(session);
    }
    if (router)
        (void)require_router(session, "router", router);
    if (followed)
        (void)require_router(session, "routes", followed);
    if (topology)
        (void)topologies_given(session, "all");
}

static void write_totals(const struct event_writer *writer)
{
    const struct timeline_counts *counts = timeline_counts(writer->timeline);
    struct out *text = out_to_memory(writer->session->pool, NULL);
    out_count(text, writer->shown, "event");
    if (writer->hidden) {
        out_text(text, " of ");
        out_grouped(text, writer->shown + writer->hidden);
    }
    out_text(text, "; not listed: ");
    if (writer->updates > LISTED_UPDATES) {
        out_count(text, writer->updates - LISTED_UPDATES, "lsa-update event");
        out_text(text, ", ");
    }
    out_count(text, counts->refreshes, "refresh");
    out_text(text, ", ");
    out_count(text, counts->duplicates, "duplicate");
    if (counts->unrouted) {
        out_text(text, ", ");
        out_count(text, counts->unrouted, "minor change");
    }
    out_styled(writer->out, STYLE_DIM, out_string(text));
    out_char(writer->out, '\n');
}

static enum exit_status run(struct invocation *invocation)
{
    struct event_writer writer = {.listener = {.event = take_event}, .out = invocation->out};
    read_options(&writer, invocation);
    struct session *session = writer.session = session_new(invocation);
    input_require_packets(session->input, session->reader, "timeline");
    writer.timeline =
        timeline_new(session->pool, session->db, &session->engine->settings, &writer.listener);
    writer.churn = churn_make(session->pool);
    if (writer.followed)
        follow(&writer, invocation);
    if (!writer.top && writer.out->format != FORMAT_TEXT)
        writer.table = event_table_new(writer.out, writer.followed != NULL);
    session->input->waiter = (struct waiter){keep_pace, &writer};
    struct rfc1583_names names = rfc1583_names(session);
    while (!(period_is_placed(&writer) && rfc1583_is_resolved(&names)) && session_step(session))
        resolve_rfc1583(session, &names, writer.timeline);
    session_take_rest(session);
    session->input->waiter = (struct waiter){0};
    timeline_finish(writer.timeline);
    if (!session_end_reading(session))
        give_up_quietly();
    if (!rfc1583_is_resolved(&names))
        session_build(session); /* it refuses an unknown router */
    require_selection(&writer);
    if (writer.table)
        table_finish(writer.table);
    churn_rank(&writer.churn);
    if (writer.top)
        write_churn(writer.out, &writer.churn, TOP_SOURCES);
    if (writer.out->format == FORMAT_TEXT)
        write_totals(&writer);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"router", 'r', "R", "only events that involve this router", false},
    {"prefix", 0, "PREFIX", "only events on a prefix that contains this one or is inside it",
     false},
    {"kind", 0, "KIND,...", "only events of these kinds", true},
    {"since", 0, "TIME", "only events from this time on (written as for --at)", false},
    {"until", 0, "TIME", "only events up to this time", false},
    {"top", 0, NULL, "rank the links, prefixes and routers by their number of events", false},
    {"all", 0, NULL, "list every lsa-update event, not only the first ten", false},
    {"routes", 0, "R", "add what each event did to this router's table", false},
    {0},
};

const struct command timeline_command = {
    .name = "timeline",
    .summary = "what happened when",
    .description =
        "Lists what changed in the network, one event per line, with times in UTC. Changes with "
        "one cause are one event: for example, both ends of a link, with the resulting summaries "
        "and adjacency changes. Refreshes and duplicates are only counted. From a pipe, it reports "
        "each event within a few seconds.\n\n"
        "The kinds are database, link-down, link-up, cost-change, topology-join, topology-leave, "
        "exclusion-change, prefix-added, prefix-withdrawn, dr-change, adjacency, role-change, "
        "router-lost, router-up, router-restart, sr-change, te-change, opaque-change and "
        "lsa-update, which is a new instance of an LSA whose previous instance was not captured.",
    .example = "ospfscope timeline captures/events.pcap\n"
               "ospfscope timeline --since +60 --routes edge1 captures/events.pcap\n"
               "tcpdump -i eth0 -U -w - proto 89 | ospfscope timeline -",
    .options = options,
    .groups = {&topology_options, &selection_options, &settings_options, &output_options},
    .run = run,
};
