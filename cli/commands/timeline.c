/* timeline: what happened when. */
#include <time.h>

#include "cli/answers/events.h"
#include "cli/query/lookup.h"
#include "libspf/model/topology_names.h"

enum { TOP_SOURCES = 20 };

struct narrator {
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
    uint64_t shown, hidden;
    uint64_t general; /* of those shown, the ones that name no topology */
    int64_t next_tick;
};

static bool is_in_period(struct narrator *narrator, const struct event *event)
{
    const struct capture *capture = reader_capture(narrator->session->reader);
    struct frame frame = {.ref = event->frame, .time = event->time};
    bool early = narrator->since.kind != MOMENT_NONE &&
                 moment_compare(&narrator->since, capture, &frame) < 0;
    return moment_compare(&narrator->until, capture, &frame) <= 0 && !early;
}

static bool is_in_topology(const struct topology_choice *choice, const struct event *event)
{
    unsigned id = choice->id;
    return choice->all || ((!choice->name || topology_named(event->version, choice->name, &id)) &&
                           event_involves_topology(event, id));
}

static bool is_wanted(struct narrator *narrator, const struct event *event)
{
    uint32_t router = 0;
    if (!is_in_period(narrator, event) || !narrator->kinds[event->kind] ||
        (event->has_area && !selects_area(&narrator->session->selection, event->area)))
        return false;
    if (narrator->router && (!timeline_find_router(narrator->timeline, narrator->router, &router) ||
                             !event_involves_router(event, router)))
        return false;
    return is_in_topology(&narrator->topology, event) &&
           (narrator->prefix.address.family == FAMILY_NONE ||
            event_involves_prefix(event, narrator->session->db, &narrator->prefix));
}

static void tell(struct narrator *narrator, const struct event *event)
{
    narrator->shown++;
    narrator->general += event_involves_topology(event, TOPOLOGIES);
    struct short_text instance = instance_id_text(event->version, event->instance);
    if (narrator->top)
        churn_add(&narrator->churn, event);
    else if (narrator->table)
        event_row(narrator->table, event, narrator->followed != NULL);
    else
        out_event(narrator->out, event,
                  narrator->session->db->instances.count > 1 ? instance.text : NULL);
}

static void take_event(struct timeline_listener *listener, const struct event *event)
{
    struct narrator *narrator = (struct narrator *)listener;
    if (!is_wanted(narrator, event)) {
        narrator->hidden++;
    } else if (narrator->prefix.address.family == FAMILY_NONE) {
        tell(narrator, event);
    } else {
        struct pool *pool = pool_new(narrator->session->pool);
        struct event narrowed = event_narrowed(pool, event, &narrator->prefix);
        tell(narrator, &narrowed);
        pool_free(pool);
    }
}

/* A quiet pipe stops the capture's clock, so ours must stand in. */
static void keep_pace(void *context)
{
    struct narrator *narrator = context;
    struct timespec clock = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    int64_t now = clock.tv_sec * SECOND + clock.tv_nsec;
    if (now >= narrator->next_tick) {
        narrator->next_tick = now + SECOND;
        timeline_tick(narrator->timeline);
    }
    out_flush(narrator->out);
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

static void read_options(struct narrator *narrator, const struct invocation *invocation)
{
    const char *router = option_text(invocation, "router");
    const char *topology = option_text(invocation, "topology");
    narrator->top = option_flag(invocation, "top");
    narrator->router = router && strcmp(router, "all") != 0 ? router : NULL;
    narrator->followed = option_text(invocation, "routes");
    narrator->prefix = prefix_given(invocation);
    narrator->topology = parse_topology("topology", topology ? topology : "all");
    narrator->since = require_moment("since", option_text(invocation, "since"));
    narrator->until = require_moment("until", option_text(invocation, "until"));
    kinds_given(invocation, narrator->kinds);
    if (narrator->top && narrator->followed)
        die("--top lists no events for --routes to add to; choose one of them");
}

static void follow(const struct narrator *narrator, const struct invocation *invocation)
{
    const struct topology_choice *choice = &narrator->topology;
    bool all = choice->all && option_flag(invocation, "topology");
    timeline_follow(narrator->timeline, narrator->followed, choice->name,
                    all ? TOPOLOGIES : choice->id);
}

static const char *unless_seen(const struct timeline *timeline, const char *text)
{
    uint32_t router = 0;
    return text && !timeline_find_router(timeline, text, &router) ? text : NULL;
}

/* What the timeline never met may be a mistake, which the models can put into words. */
static void require_selection(const struct narrator *narrator)
{
    struct session *session = narrator->session;
    const char *router = unless_seen(narrator->timeline, narrator->router);
    const char *followed = unless_seen(narrator->timeline, narrator->followed);
    bool topology = !narrator->topology.all && narrator->shown == narrator->general;
    if (router || followed || topology || session->selection.has_area)
        session_build(session);
    require_known_area(session);
    if (router)
        (void)require_router(session, "router", router);
    if (followed)
        (void)require_router(session, "routes", followed);
    if (topology)
        (void)topologies_given(session, "all");
}

static void write_totals(const struct narrator *narrator)
{
    const struct timeline_counts *counts = timeline_counts(narrator->timeline);
    struct out *text = out_to_memory(narrator->session->pool, NULL);
    out_count(text, narrator->shown, "event");
    if (narrator->hidden) {
        out_text(text, " of ");
        out_grouped(text, narrator->shown + narrator->hidden);
    }
    out_text(text, "; not listed: ");
    out_count(text, counts->refreshes, "refresh");
    out_text(text, ", ");
    out_count(text, counts->duplicates, "duplicate");
    if (counts->unrouted) {
        out_text(text, ", ");
        out_count(text, counts->unrouted, "minor change");
    }
    out_styled(narrator->out, STYLE_DIM, out_string(text));
    out_char(narrator->out, '\n');
}

static enum exit_status run(struct invocation *invocation)
{
    struct narrator narrator = {.listener = {take_event}, .out = invocation->out};
    read_options(&narrator, invocation);
    struct session *session = narrator.session = session_new(invocation);
    narrator.timeline =
        timeline_new(session->pool, session->db, &session->settings, &narrator.listener);
    narrator.churn = churn_make(session->pool);
    if (narrator.followed)
        follow(&narrator, invocation);
    if (!narrator.top && narrator.out->format != FORMAT_TEXT)
        narrator.table = event_table_new(narrator.out, narrator.followed != NULL);
    session->input->waiter = (struct waiter){keep_pace, &narrator};
    while (session_step(session))
        continue;
    session->input->waiter = (struct waiter){0};
    timeline_finish(narrator.timeline);
    if (!session_end_reading(session))
        give_up_quietly();
    require_selection(&narrator);
    if (narrator.table)
        table_finish(narrator.table);
    churn_rank(&narrator.churn);
    if (narrator.top)
        write_churn(narrator.out, &narrator.churn, TOP_SOURCES);
    if (narrator.out->format == FORMAT_TEXT)
        write_totals(&narrator);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"router", 'r', "R", "only events that involve this router", false},
    {"prefix", 0, "PREFIX", "only events on a prefix that holds this one or lies in it", false},
    {"kind", 0, "KIND,...", "only events of these kinds", true},
    {"since", 0, "TIME", "only events from this time on; TIME is as for --at", false},
    {"until", 0, "TIME", "only events up to this time", false},
    {"top", 0, NULL, "rank the links, prefixes and routers by their events", false},
    {"routes", 0, "R", "add what each event did to this router's table", false},
    {0},
};

const struct command timeline_command = {
    .name = "timeline",
    .summary = "what happened when",
    .description =
        "Tells what changed in the network, an event a line, in UTC. Both ends of a link "
        "make one event, with the summaries and adjacency changes that went with it. "
        "Refreshes and duplicates are only counted. From a pipe it reports within a few "
        "seconds: tcpdump -U -w - proto 89 | ospfscope timeline -\n\n"
        "The kinds are database, link-down, link-up, cost-change, topology-join, "
        "topology-leave, exclusion-change, prefix-added, prefix-withdrawn, dr-change, "
        "adjacency, role-change, router-lost, router-up and router-restart.",
    .example = "ospfscope timeline captures/events.pcap\n"
               "ospfscope timeline --since +60 --routes edge1 captures/events.pcap",
    .options = options,
    .groups = {&topology_options, &selection_options, &settings_options, &output_options},
    .run = run,
};
