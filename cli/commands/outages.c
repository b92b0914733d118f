/* outages: which prefixes which routers lost, from when to when, and why. */
#include "cli/answers/outage_list.h"
#include "cli/progress.h"
#include "cli/query/lookup.h"
#include "cli/query/rfc1583.h"
#include "libspf/analysis/outages/flaps.h"
#include "libspf/model/topology_names.h"

/* What is left of a screen of 24 lines, after the totals and the notes. */
enum { SCREEN_LINES = 17 };

struct outage_query {
    struct outage_scope scope;
    struct session *session;
    struct moment since;
    struct topology_choice topology;
};

static bool has_begun(struct outage_scope *scope, const struct frame *frame)
{
    struct outage_query *query = (struct outage_query *)scope;
    return query->since.kind == MOMENT_NONE ||
           moment_compare(&query->since, reader_capture(query->session->reader), frame) >= 0;
}

static bool has_topology(struct outage_scope *scope, uint8_t version, unsigned topology)
{
    const struct topology_choice *choice = &((struct outage_query *)scope)->topology;
    unsigned id = choice->id;
    return choice->all ||
           ((!choice->name || topology_named(version, choice->name, &id)) && id == topology);
}

/* Names and addresses tell which router is meant only once the packets have shown them. */
static void read_packets(const struct outage_query *query, const struct timeline *timeline)
{
    struct session *session = query->session;
    struct text_list words = option_words(session->invocation, "no-dst-src");
    uint32_t *routers = POOL_ARRAY(session->pool, uint32_t, words.count);
    struct rfc1583_names names = rfc1583_names(session);
    struct text_list no_mt_words = option_words(session->invocation, "no-mt");
    uint32_t *no_mt = POOL_ARRAY(session->pool, uint32_t, no_mt_words.count);
    for (size_t known = 0, named = 0; session_step(session);) {
        while (named < no_mt_words.count &&
               timeline_find_router(timeline, no_mt_words.at[named], &no_mt[named]))
            engine_set_no_mt(session->engine, no_mt, ++named);
        resolve_rfc1583(session, &names, timeline);
        while (known < words.count &&
               timeline_find_router(timeline, words.at[known], &routers[known]))
            engine_set_no_dst_src(session->engine, routers, ++known);
        if (named == no_mt_words.count && known == words.count && rfc1583_is_resolved(&names) &&
            moment_is_placed(&query->since))
            break;
    }
    session_take_rest(session);
}

/* Settings that name routers take effect in mid-reading, which the log would not show. */
static void find_earlier_flaps(struct outage_query *query)
{
    struct invocation *invocation = query->session->invocation;
    if (query->since.kind == MOMENT_NONE || query->session->input->size < 0 ||
        option_flag(invocation, "no-mt") || option_flag(invocation, "no-dst-src") ||
        option_flag(invocation, "rfc1583"))
        return;
    messages_mute(true);
    struct outage_query first = {.session = session_new(invocation), .since = query->since};
    first.session->at = query->session->at;
    query->scope.flaps = flap_log_new(query->session->pool, first.session->db);
    for (const struct ospf_packet *packet; (packet = session_step(first.session));) {
        query->scope.start = packet->frame->time;
        if (has_begun(&first.scope, packet->frame))
            break;
    }
    pool_free(first.session->pool);
    messages_mute(false);
    progress_stage("reading", NULL, (uint64_t)query->session->input->size);
}

static void narrow(const struct outage_query *query, const struct timeline *timeline,
                   struct outage_list *list)
{
    const struct session *session = query->session;
    const char *text = option_text(session->invocation, "router");
    uint32_t router = 0;
    if (!list->count)
        (void)topologies_given(session, "all");
    if (!text || strcmp(text, "all") == 0)
        return;
    if (!timeline_find_router(timeline, text, &router))
        router = require_router(session, "router", text);
    outages_of_router(session->pool, list, router);
}

static enum exit_status run(struct invocation *invocation)
{
    const char *topology = option_text(invocation, "topology");
    const char *until = option_text(invocation, "until");
    struct ip_prefix prefix = prefix_given(invocation);
    struct outage_query query = {{.has_begun = has_begun, .has_topology = has_topology},
                                 .since = require_moment("since", option_text(invocation, "since")),
                                 .topology =
                                     parse_topology("topology", topology ? topology : "all")};
    if (until && option_flag(invocation, "at"))
        die("--until and --at mean the same here; give one of them");
    struct session *session = query.session = session_new(invocation);
    input_require_packets(session->input, session->reader, "outages");
    if (until)
        session->at = require_moment("until", until);
    find_earlier_flaps(&query);
    struct outage_tracker *tracker =
        outage_tracker_new(session->pool, session->db, &session->engine->settings, &query.scope);
    read_packets(&query, outage_tracker_timeline(tracker));
    struct outage_list list = outage_tracker_finish(tracker);
    if (!session_finish(session))
        give_up_quietly();
    narrow(&query, outage_tracker_timeline(tracker), &list);
    if (prefix.address.family != FAMILY_NONE)
        outages_of_prefix(&list, &prefix);
    struct out *out = invocation->out;
    if (out->format != FORMAT_TEXT)
        write_outage_rows(out, &list);
    else if (!write_outages(out, session, &list, option_flag(invocation, "all") ? 0 : SCREEN_LINES))
        out_styled(out, STYLE_DIM, "--all lists every prefix and router.\n");
    write_outage_doubt(out, session, &list);
    session_warn_of_gaps(session);
    return STATUS_OK;
}

static const struct option_spec options[] = {
    {"since", 0, "TIME", "hide outages that ended before this time (written as for --at)", false},
    {"until", 0, "TIME", "read no packet after this time", false},
    {"router", 'r', "R", "only the routes that this router lost", false},
    {"prefix", 0, "PREFIX", "only prefixes that contain this one or are inside it", false},
    {"all", 0, NULL, "list every cause, prefix and router, not only the worst", false},
    {0},
};

const struct command outages_command = {
    .name = "outages",
    .summary = "which routers lost which prefixes, for how long, and why",
    .description = "Follows every router's table through the capture, in every topology, and lists "
                   "each prefix that routers lost. It gives the start and the end, the less "
                   "specific route that took over, and the timeline event that caused the loss. "
                   "Text output groups outages by cause, the worst first. It does not count the "
                   "table of a router that is down, or the start-up of the network.",
    .example = "ospfscope outages captures/events.pcap\n"
               "ospfscope outages --since +60 --router edge1 captures/events.pcap",
    .options = options,
    .groups = {&topology_options, &instance_options, &settings_options, &output_options},
    .run = run,
};
